"""Gallery: the cubical complex of a binary image, from cells and a boundary function.

A cell is named by twice the coordinates of its centre, so it extends along the axes where that number is odd.
"""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

import bicomplex as bc

Cube = tuple[int, ...]


def cubical_complex(image: Any) -> bc.ChainComplex:
    """Return the union of the closed pixels (or voxels) that are set.

    Examples
    --------
    >>> cubical_complex([[1, 1, 1], [1, 0, 1], [1, 1, 1]]).betti_numbers()
    {0: 1, 1: 1, 2: 0}
    """
    image = np.asarray(image)
    if not np.isin(image, (0, 1)).all():
        raise bc.InputError("A binary image holds only 0 and 1. Threshold it first, as in `image > 0.5`.")
    pixels = np.argwhere(image).tolist()
    cubes = sorted({cube for pixel in pixels for cube in product(*(range(2 * x, 2 * x + 3) for x in pixel))})
    cells = {n: [cube for cube in cubes if len(_axes(cube)) == n] for n in range(image.ndim + 1)}
    return bc.ChainComplex.from_cells(cells, _boundary)


def _axes(cube: Cube) -> list[int]:
    return [axis for axis, x in enumerate(cube) if x % 2]


def _boundary(cube: Cube) -> Iterator[tuple[Cube, int]]:
    for i, axis in enumerate(_axes(cube)):
        for step in (1, -1):
            yield (*cube[:axis], cube[axis] + step, *cube[axis + 1 :]), (-1) ** i * step
