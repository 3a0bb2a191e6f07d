"""Loops that run compiled by numba, or interpreted, from one source. numba is imported only for the first.

A kernel takes one state: a named tuple of numbers, and of arrays that it changes in place. It allocates nothing,
and only indexes its arrays from 0, which keeps it quick to compile. Interpreted, it sees Python's own numbers, so
it also serves big integers and fractions.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

import numpy as np

from bicomplex.caching import remembered
from bicomplex.progress import COMPILING, report

Function = TypeVar("Function", bound=Callable[..., Any])

COMPILE_ENTRIES = 12_000
"""With fewer entries than this, interpreting a kernel costs less than loading numba."""

_steps: list[Callable[..., Any]] = []
_registered: dict[Callable[..., Any], Any] = {}
_entries: dict[Any, Any] = {}
_loaded: set[Callable[..., Any]] = set()


def step(function: Function) -> Function:
    """Mark a function that a kernel in the same file calls. numba's cache watches that one file."""
    _steps.append(function)
    return function


def is_worth_compiling(kernel: Callable[..., Any], entries: int) -> bool:
    """Tell whether to run a kernel compiled: for large input, or because it is loaded already."""
    return entries >= COMPILE_ENTRIES or kernel in _loaded


def is_loaded() -> bool:
    """Tell whether this process has run any kernel compiled."""
    return bool(_loaded)


def run(kernel: Callable[[Any], Any], state: Any, entries: int) -> Any:
    """Call a kernel on a state of about that many entries. Compiled or not, it does the same."""
    in_words = not any(isinstance(part, np.ndarray) and part.dtype == object for part in state)
    if in_words and is_worth_compiling(kernel, entries):
        return run_compiled(kernel, state)
    return kernel(state._make(part.data if _holds_words(part) else part for part in state))


def run_compiled(kernel: Callable[[Any], Any], state: Any) -> Any:
    """Call a kernel's machine code, which is cached on disk where any cache folder can be written."""
    from bicomplex.linalg.raw_arrays import raw

    addresses = state._make(raw(part) if _holds_words(part) else part for part in state)
    kinds = tuple(part.dtype for part in state if _holds_words(part))
    _, entry = remembered(_entries, (kernel, kinds), lambda: _compiled(kernel, addresses))
    _loaded.add(kernel)
    with _interrupts_held():
        return entry(addresses)


def _holds_words(part: Any) -> bool:
    return isinstance(part, np.ndarray) and part.dtype != object


def _compiled(kernel: Callable[[Any], Any], state: Any) -> tuple[Any, Any]:
    """Return what owns a kernel's machine code, and its entry, which does not look at types again."""
    import numba
    from numba.core import event
    from numba.extending import register_jitable

    # With no allocation there are no references to count, and no kernel divides by 0.
    options = {"_nrt": False, "error_model": "numpy", "no_rewrites": True, "no_cfunc_wrapper": True}
    for function in list(_steps):
        remembered(_registered, function, partial(register_jitable(forceinline=True, **options), function))
    try:
        dispatcher = numba.njit(cache=True, nogil=True, **options)(kernel)
    except RuntimeError:  # numba found no such folder
        dispatcher = numba.njit(nogil=True, **options)(kernel)
    with event.install_listener("numba:compile", _announcer(event.Listener)):
        try:
            return dispatcher, dispatcher.compile((numba.typeof(state),))  # now, while Ctrl-C can still stop it
        finally:
            report(COMPILING, 1, 1)


def _announcer(listener: Any) -> Any:
    """Return a listener that reports a compilation as it starts. Loading from the cache is none."""
    methods = {"on_start": lambda *_: report(COMPILING, 0, 1), "on_end": lambda *_: None}
    return type("Announcer", (listener,), methods)()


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
