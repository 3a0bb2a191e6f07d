"""Which exact method wins where. Every choice here affects speed alone, never an answer."""

from collections.abc import Callable
from typing import Any

from bicomplex.linalg.compiling import is_loaded

SYMPY_SIDE = 12
"""A matrix with no more rows or columns than this goes straight to sympy."""

SYMPY_BITS = 300
"""Even so, a block whose entries have more bits than this in all goes to FLINT: sympy's Smith form inflates them."""

COMPILE_ENTRIES = 12_000
"""With fewer entries than this, interpreting a kernel costs less than loading numba."""

DENSITY = 0.25
DENSE_FLOOR = 1_000
"""A core that is fuller than `DENSITY`, and has more entries than `DENSE_FLOOR`, is left to FLINT."""

DENSE_ENTRIES = 200_000_000
"""The most entries that one dense exact block may have."""


def is_small(shape: tuple[int, int]) -> bool:
    """Tell whether sympy takes the whole matrix."""
    return max(shape) <= SYMPY_SIDE


def is_worth_compiling(kernel: Callable[..., Any], entries: int) -> bool:
    """Tell whether to run a kernel compiled: for large input, or because it is loaded already."""
    return entries >= COMPILE_ENTRIES or is_loaded(kernel)
