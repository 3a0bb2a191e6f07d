"""Which exact method wins where. No choice here affects a rank or a group, and each depends on the matrix alone."""

SYMPY_SIDE = 12
"""A matrix with no more rows or columns than this goes straight to sympy."""

SYMPY_BITS = 300
"""Even so, a block whose entries have more bits than this in all goes to FLINT: sympy's Smith form inflates them."""

DENSITY = 0.25
DENSE_FLOOR = 1_000
"""A core that is fuller than `DENSITY`, and has more entries than `DENSE_FLOOR`, is left to FLINT."""

DENSE_ENTRIES = 200_000_000
"""The most entries that one dense exact block may have."""


def is_small(shape: tuple[int, int]) -> bool:
    """Tell whether sympy takes the whole matrix."""
    return max(shape) <= SYMPY_SIDE
