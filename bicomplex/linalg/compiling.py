"""Loops that run compiled by numba, or interpreted, from one source. numba is imported only for the first.

A kernel takes one state: a named tuple of numbers, and of arrays that it changes in place. It allocates nothing,
which keeps it quick to compile. Interpreted, it sees Python's own numbers, so it also serves big integers and
fractions.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

import numpy as np

from bicomplex.caching import remembered

Function = TypeVar("Function", bound=Callable[..., Any])

COMPILE_ENTRIES = 12_000
"""With fewer entries than this, interpreting a kernel costs less than loading numba."""

_steps: list[Callable[..., Any]] = []
_registered: dict[Callable[..., Any], Any] = {}
_dispatchers: dict[Callable[..., Any], Any] = {}


def step(function: Function) -> Function:
    """Mark a function that a kernel in the same file calls. numba's cache watches that one file."""
    _steps.append(function)
    return function


def is_worth_compiling(kernel: Callable[..., Any], entries: int) -> bool:
    """Tell whether to run a kernel compiled: for large input, or because it is loaded already."""
    return entries >= COMPILE_ENTRIES or kernel in _dispatchers


def run(kernel: Callable[[Any], Any], state: Any, entries: int) -> Any:
    """Call a kernel on a state of about that many entries. Compiled or not, it does the same."""
    in_words = not any(isinstance(part, np.ndarray) and part.dtype == object for part in state)
    if in_words and is_worth_compiling(kernel, entries):
        return run_compiled(kernel, state)
    return kernel(state._make(part.data if _holds_words(part) else part for part in state))


def run_compiled(kernel: Callable[[Any], Any], state: Any) -> Any:
    """Call a kernel's machine code, which is cached on disk where any cache folder can be written."""
    dispatcher = remembered(_dispatchers, kernel, lambda: _compiled(kernel, state))
    with _interrupts_held():
        return dispatcher(state)


def _holds_words(part: Any) -> bool:
    return isinstance(part, np.ndarray) and part.dtype != object


def _compiled(kernel: Callable[[Any], Any], state: Any) -> Any:
    import numba
    from numba.extending import register_jitable

    for function in list(_steps):  # with no allocation there is no need to count references, at every call
        remembered(_registered, function, partial(register_jitable(_nrt=False, forceinline=True), function))
    options = {"nogil": True, "_nrt": False, "no_cfunc_wrapper": True}
    try:
        dispatcher = numba.njit(cache=True, **options)(kernel)
    except RuntimeError:  # numba found no such folder
        dispatcher = numba.njit(**options)(kernel)
    dispatcher.compile((numba.typeof(state),))  # now, while Ctrl-C can still stop it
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
