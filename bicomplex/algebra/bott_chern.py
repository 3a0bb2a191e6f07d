"""Bott–Chern and Aeppli cohomology. Each is the middle homology of three terms, made of the coboundaries δ and δ′.

Bott–Chern   C(k−1, l−1) → C(k, l) → C(k+1, l) ⊕ C(k, l+1)      by δδ′, and then by both
Aeppli       C(k−1, l) ⊕ C(k, l−1) → C(k, l) → C(k+1, l+1)      by both, and then by δδ′
"""

from bicomplex.algebra.bigraded import SIDES, Bigraded, moved
from bicomplex.algebra.boundaries import Ground
from bicomplex.algebra.cells import Cells, ListedCells
from bicomplex.algebra.chain_complex import ChainComplex
from bicomplex.linalg.matrix import ExactMatrix, assemble


def across_square(space: Bigraded, k: int, l: int) -> ExactMatrix:
    """Return δδ′, from (k, l) to (k + 1, l + 1)."""
    return (space.boundary(k + 1, l, "top") @ space.boundary(k + 1, l + 1, "bottom")).T


def bott_chern_terms(space: Bigraded, k: int, l: int, cells: Cells, ground: Ground) -> ChainComplex:
    """Return the three terms, with the cells of (k, l) in degree 0."""
    onward = _side_by_side(*(space.boundary(*moved(k, l, side, 1), side) for side in SIDES)).T
    return _three_terms(across_square(space, k - 1, l - 1), cells, onward, ground)


def aeppli_terms(space: Bigraded, k: int, l: int, cells: Cells, ground: Ground) -> ChainComplex:
    """Return the other three, in the same way."""
    inward = _side_by_side(*(space.boundary(k, l, side).T for side in SIDES))
    return _three_terms(inward, cells, across_square(space, k, l), ground)


def _side_by_side(left: ExactMatrix, right: ExactMatrix) -> ExactMatrix:
    return assemble([(0, 0, left), (0, left.shape[1], right)], (left.shape[0], left.shape[1] + right.shape[1]))


def _three_terms(inward: ExactMatrix, cells: Cells, onward: ExactMatrix, ground: Ground) -> ChainComplex:
    terms = {1: ListedCells(range(inward.shape[1])), 0: cells, -1: ListedCells(range(onward.shape[0]))}
    return ChainComplex._lazy(terms, {1: inward, 0: onward}.__getitem__, {}, [ground])
