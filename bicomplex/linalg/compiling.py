"""Run a kernel as numba compiles it. numba is imported only then."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from bicomplex.caching import remembered

_dispatchers: dict[Callable[..., Any], Any] = {}


def is_loaded(kernel: Callable[..., Any]) -> bool:
    """Tell whether this process has run the kernel compiled."""
    return kernel in _dispatchers


def run_compiled(kernel: Callable[..., Any], *arguments: Any) -> Any:
    """Call a kernel's machine code, which is cached on disk where any cache folder can be written."""
    dispatcher = remembered(_dispatchers, kernel, lambda: _compiled(kernel, arguments))
    with _interrupts_held():
        return dispatcher(*arguments)


def _compiled(kernel: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    import numba

    try:
        dispatcher = numba.njit(cache=True, nogil=True)(kernel)
    except RuntimeError:  # numba found no such folder
        dispatcher = numba.njit(nogil=True)(kernel)
    dispatcher.compile(tuple(map(numba.typeof, arguments)))  # now, while Ctrl-C can still stop it
    return dispatcher


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Deliver a Ctrl-C after the block. While numba hands back arrays, it would turn into a SystemError."""
    if threading.current_thread() is not threading.main_thread() or not callable(signal.getsignal(signal.SIGINT)):
        yield
        return
    held: list[int] = []
    handler = signal.signal(signal.SIGINT, lambda number, _: held.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        if held:
            signal.raise_signal(signal.SIGINT)
