"""What the proofs share: the cases that they run on, and exact linear algebra from outside the library."""

from functools import cache
from itertools import combinations, permutations

import numpy as np
from hypothesis import settings
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

import bicomplex as bc
from bicomplex import testing

WEIGHTED = testing.cross_complexes(weighted=True)
PLAIN = testing.cross_complexes(max_top=5, max_bottom=5)


@cache
def labelled_complexes(size):
    """Every simplicial complex on exactly the vertices 0 … size − 1, as a set of cells."""
    found = [frozenset(combinations(range(size), 1))]
    for cell in (cell for width in range(2, size + 1) for cell in combinations(range(size), width)):
        found += [cells | {cell} for cells in found if cells.issuperset(combinations(cell, len(cell) - 1))]
    return found


@cache
def up_to_relabelling(tops, bottoms):
    """One bicomplex from each class under permutations within the two layers, as its generators."""
    relabellings = [a + b for a in permutations(range(tops)) for b in permutations(range(tops, tops + bottoms))]
    seen, classes = set(), []
    for cells in labelled_complexes(tops + bottoms):
        if cells not in seen:
            seen.update(frozenset(tuple(sorted(new[v] for v in cell)) for cell in cells) for new in relabellings)
            classes.append([([v for v in c if v < tops], [v - tops for v in c if v >= tops]) for c in sorted(cells)])
    return classes


def small_bicomplexes():
    """Every bicomplex on up to five vertices, up to relabelling and to exchanging the layers.

    Each theorem is checked on both sides, so nothing is lost by the exchange.
    """
    shapes = [(tops, bottoms) for tops in range(3) for bottoms in range(tops, 6 - tops)]
    return (bc.CrossComplex(generators) for shape in shapes for generators in up_to_relabelling(*shape))


def sampled_bicomplexes():
    """For costly checks: those on up to four vertices and a fifth of the others, or in the deep profile all."""
    stride = 5 if settings().derandomize else 1
    for i, space in enumerate(small_bicomplexes()):
        if i % stride == 0 or len(space.vertices("top")) + len(space.vertices("bottom")) < 5:
            yield space


def uneven(space):
    """Give a complex fixed weights that differ from cell to cell."""
    return space.with_weights(lambda cell: 1 + (len(cell[0]) + 2 * sum(cell[0]) + 3 * sum(cell[1])) % 5)


def rational(matrix):
    """Return a dense array or a sympy matrix as a sympy `DomainMatrix` over QQ."""
    entries = matrix.todok() if hasattr(matrix, "todok") else {at: x for at, x in np.ndenumerate(matrix) if x}
    values = {at: QQ(int(x.numerator), int(x.denominator)) for at, x in entries.items()}
    return DomainMatrix.from_dok(values, matrix.shape, QQ)


def columns(chains, cells):
    """Return chains as the columns of a dense array."""
    return np.array([[chain.get(cell, 0) for chain in chains] for cell in cells], object).reshape(
        len(cells), len(chains)
    )
