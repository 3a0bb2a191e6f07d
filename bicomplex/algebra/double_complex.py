"""Double complexes: modules C(k, l) with a top boundary that lowers k and a bottom one that lowers l.

Each squares to 0, and the two commute.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from bicomplex.algebra.bigraded import SIDES, BettiVector, Bigraded, as_bidegree, axis, moved
from bicomplex.algebra.boundaries import Boundaries
from bicomplex.algebra.cells import MAX_CELLS, NO_CELLS, Cells, as_cells
from bicomplex.algebra.chain_complex import (
    ChainComplex,
    ComplexLike,
    as_chain_complex,
    check_product,
    joined_weights,
    product_weights,
)
from bicomplex.algebra.composite_cells import ProductCells, TaggedCells
from bicomplex.algebra.linear import (
    Terms,
    implied_cells,
    matrix_of,
    named_matrix,
    note_dropped,
    require_mapping,
    require_zero,
    tagged_matrix,
)
from bicomplex.algebra.spectral_sequence import SpectralSequence
from bicomplex.algebra.weights import weight_array
from bicomplex.caching import kept, remembered
from bicomplex.errors import InputTypeError, require_integer
from bicomplex.hints import Array, Bidegree, Cell, Side
from bicomplex.linalg.matrix import ExactMatrix, identity, kronecker, zeros
from bicomplex.linalg.rings import RingLike, as_field

Builder = Callable[[int, int, Side], ExactMatrix]


class DoubleComplex(Bigraded):
    """A finite double complex.

    Parameters
    ----------
    top, bottom : dict
        The boundaries out of each bidegree (k, l), into (k − 1, l) and into (k, l − 1). Others are 0.
    cells, weights : dict, optional
        By bidegree, and otherwise as for `ChainComplex`.
    total_shift : int
        The total complex has (k, l) in degree k + l + total_shift.
    check : bool
        Whether to verify ∂∂ = 0 on both sides, and that the squares commute.

    Examples
    --------
    >>> D = DoubleComplex(top={(1, 0): [[1]]}, bottom={(0, 1): [[1]]})
    >>> D.betti(0, 1), D.total().betti_numbers()
    (BettiVector(top=1, bottom=0), {0: 0, 1: 1})
    """

    def __init__(
        self,
        top: Mapping[Bidegree, Any] | None = None,
        bottom: Mapping[Bidegree, Any] | None = None,
        *,
        cells: Mapping[Bidegree, Iterable[Cell]] | None = None,
        weights: Mapping[Bidegree, Any] | None = None,
        total_shift: int = 0,
        check: bool = True,
    ) -> None:
        maps, matrices = [], {}
        for side, given in zip(SIDES, (top, bottom), strict=True):
            for (k, l), values in by_bidegree(given, side).items():
                name = f"the {side} boundary at {k, l}"
                matrices[k, l, side] = named_matrix(values, name)
                maps.append((name, (k, l), moved(k, l, side, -1), matrices[k, l, side]))
        known = implied_cells(maps, _cells(cells))
        arrays = {
            at: weight_array(given, known.get(at, NO_CELLS), f"at {at}")
            for at, given in by_bidegree(weights, "weights").items()
        }
        self._adopt(known, partial(_given, matrices, known), arrays, total_shift)
        if check:
            self._check_boundaries()

    @classmethod
    def from_cells(
        cls,
        cells: Mapping[Bidegree, Iterable[Cell]],
        top: Terms,
        bottom: Terms,
        *,
        weights: Mapping[Bidegree, Any] | None = None,
        total_shift: int = 0,
        check: bool = True,
    ) -> "DoubleComplex":
        """Build a double complex from its cells, and two functions that give (face, coefficient) pairs.

        `top` is 0 at the lowest k of `cells`, and `bottom` at the lowest l, as in `ChainComplex.from_cells`.
        """
        known = _cells(cells)
        sides: list[dict[Bidegree, ExactMatrix]] = [{}, {}]
        for side, function, matrices in zip(SIDES, (top, bottom), sides, strict=True):
            lowest = min((at[axis(side)] for at in known), default=0)
            for at in (at for at in known if at[axis(side)] > lowest):
                below = moved(*at, side, -1)
                matrices[at] = matrix_of(
                    function, known[at], known.get(below, NO_CELLS), f"{side} boundary", f"at {below}"
                )
            edge = [cells for at, cells in known.items() if at[axis(side)] == lowest]
            note_dropped(function, edge, known.values(), f"{side} boundary")
        return cls(*sides, cells=known, weights=weights, total_shift=total_shift, check=check)

    @classmethod
    def from_tensor(cls, first: ComplexLike, second: ComplexLike, *, max_cells: int = MAX_CELLS) -> "DoubleComplex":
        """Return Cₖ ⊗ Dₗ, with cells `(a, b)`, ∂ ⊗ 1 on top and 1 ⊗ ∂ at the bottom.

        Its total complex is `first.tensor(second)` once each cell is multiplied by (−1)ˡ.
        """
        a, b = as_chain_complex(first), as_chain_complex(second)
        check_product(a, b, max_cells)
        cells = {(k, l): ProductCells(a.cells(k), b.cells(l)) for k in a.degrees for l in b.degrees}
        weights = {(k, l): product_weights(a, k, b, l) for k, l in cells if a._weights or b._weights}
        sources = a._boundaries, b._boundaries
        return cls._lazy(cells, partial(_tensor_boundary, *sources), weights, 0, sources)

    def _adopt(
        self,
        cells: Mapping[Bidegree, Cells],
        boundary: Builder,
        weights: Mapping[Bidegree, Array | None],
        shift: int,
        sources: Sequence[Boundaries] = (),
    ) -> None:
        self._cells = {at: cells[at] for at in sorted(cells) if cells[at]}
        self._build_boundary, self._weights, self._sources = boundary, weights, sources
        self._total_shift = require_integer("total_shift", shift)
        self._lines: dict[tuple[Side, int], ChainComplex] = {}

    @classmethod
    def _lazy(
        cls,
        cells: Mapping[Bidegree, Cells],
        boundary: Builder,
        weights: Mapping[Bidegree, Array | None],
        shift: int,
        sources: Sequence[Boundaries] = (),
    ) -> "DoubleComplex":
        """Trust a picklable function that gives each boundary between bidegrees that have cells."""
        made = object.__new__(cls)
        made._adopt(cells, boundary, weights, shift, sources)
        return made

    @property
    def bidegrees(self) -> tuple[Bidegree, ...]:
        """The bidegrees that have cells, ascending."""
        return tuple(self._cells)

    @property
    def total_shift(self) -> int:
        """The total degree of (0, 0)."""
        return self._total_shift

    def cells(self, k: int, l: int) -> Cells:
        """Return the cells of a bidegree, in matrix order."""
        return self._cells.get(as_bidegree((k, l)), NO_CELLS)

    def weights(self, k: int, l: int) -> Array:
        """Return the weights of a bidegree's cells as they were given, or ones."""
        return self.row(l).weights(k)

    def row(self, l: int) -> ChainComplex:
        """Return C(•, l) with the top boundary."""
        return self._line(0, l, "top")[0]

    def column(self, k: int) -> ChainComplex:
        """Return C(k, •) with the bottom boundary."""
        return self._line(k, 0, "bottom")[0]

    def total(self) -> ChainComplex:
        """Return the total complex, with cells `((k, l), cell)` and boundary ∂_top + (−1)ᵏ⁺¹ ∂_bottom."""
        return self._total

    def chain_complex(self) -> ChainComplex:
        """Return the total complex, as a space with two sides does."""
        return self._total

    def external_product(self, other: ComplexLike) -> "DoubleComplex":
        """Return the double complex with the total complex on top, and any space or complex below."""
        return DoubleComplex.from_tensor(self, other)

    def betti_numbers(self, ring: RingLike = "QQ") -> dict[Bidegree, BettiVector]:
        """Return the cross-Betti vector of each bidegree that has cells."""
        self.betti(0, 0, ring)
        return {at: self.betti(*at, ring) for at in self.bidegrees}

    def spectral_sequence(self, first: Side = "top", ring: RingLike = "QQ") -> SpectralSequence:
        """Return the spectral sequence whose page 1 is the homology of the side `first`, over a field."""
        field = self._total._ring(as_field(ring, "A spectral sequence"))
        sizes = {at: len(cells) for at, cells in self._cells.items()}
        return SpectralSequence(self._total, sizes, self._total_shift, first, field)

    def _line(self, k: int, l: int, side: Side) -> tuple[ChainComplex, int]:
        along, at = axis(side), as_bidegree((k, l))
        fixed = at[1 - along]
        return remembered(self._lines, (side, fixed), lambda: self._make_line(side, fixed)), at[along]

    def _make_line(self, side: Side, fixed: int) -> ChainComplex:
        mine = {at[axis(side)]: at for at in self._cells if at[1 - axis(side)] == fixed}
        return ChainComplex._lazy(
            {n: self._cells[at] for n, at in mine.items()},
            partial(_along, self._build_boundary, side, fixed),
            {n: self._weights.get(at) for n, at in mine.items()},
            self._sources,
        )

    @kept
    def _total_cells(self) -> dict[int, TaggedCells]:
        degrees = {k + l for k, l in self._cells}
        return {
            n + self._total_shift: TaggedCells({at: cells for at, cells in self._cells.items() if sum(at) == n})
            for n in degrees
        }

    @kept
    def _total(self) -> ChainComplex:
        cells = self._total_cells
        weights = {n: joined_weights([(self.row(l), k) for k, l in cells[n].starts]) for n in cells}
        rows = {l: self.row(l)._boundaries for _, l in self._cells}
        columns = {k: self.column(k)._boundaries for k, _ in self._cells}
        build = partial(_total_boundary, rows, columns, cells)
        return ChainComplex._lazy(cells, build, weights, [*rows.values(), *columns.values()])

    def _check_boundaries(self) -> None:
        for l in sorted({l for _, l in self._cells}):
            self.row(l)._check_boundaries(f"on the top side at ({{}}, {l})".format)
        for k in sorted({k for k, _ in self._cells}):
            self.column(k)._check_boundaries(f"on the bottom side at ({k}, {{}})".format)
        for k, l in self._cells:
            top_first = self.boundary(k - 1, l, "bottom") @ self.boundary(k, l, "top")
            bottom_first = self.boundary(k, l - 1, "top") @ self.boundary(k, l, "bottom")
            failure = f"The square at {k, l} does not commute. Under ∂_bottom ∂_top − ∂_top ∂_bottom"
            remedy = "If your squares anticommute, negate the bottom maps at odd k."
            require_zero(
                top_first - bottom_first,
                self.cells(k, l),
                self.cells(k - 1, l - 1),
                "commuting squares",
                failure,
                remedy,
            )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, DoubleComplex):
            return NotImplemented
        return (self.bidegrees, self.total_shift) == (other.bidegrees, other.total_shift) and all(
            self.cells(*at) == other.cells(*at)
            and np.array_equal(self.weights(*at), other.weights(*at))
            and all(self.boundary(*at, side) == other.boundary(*at, side) for side in SIDES)
            for at in self.bidegrees
        )

    def __hash__(self) -> int:
        return hash(self.bidegrees)

    def __repr__(self) -> str:
        return f"<DoubleComplex with cells { ({at: len(cells) for at, cells in self._cells.items()}) }>"


class WithDoubleComplex(Bigraded):
    """Whatever has a double complex has its rows and columns."""

    @abstractmethod
    def double_complex(self) -> DoubleComplex:
        """Return the double complex."""

    def _line(self, k: int, l: int, side: Side) -> tuple[ChainComplex, int]:
        return self.double_complex()._line(k, l, side)


def as_double_complex(space: Any) -> DoubleComplex:
    """Return a double complex as it is, and a space's double complex."""
    found = space.double_complex() if isinstance(space, WithDoubleComplex) else space
    if not isinstance(found, DoubleComplex):
        raise InputTypeError(f"Expected a DoubleComplex or a space that has one, not {type(space).__name__}.")
    return found


def by_bidegree(mapping: Mapping[Bidegree, Any] | None, name: str) -> dict[Bidegree, Any]:
    """Return a mapping whose keys are checked to be bidegrees. None is an empty one."""
    if mapping is None:
        return {}
    require_mapping(mapping, name, "{(1, 0): …}")
    return {as_bidegree(at): value for at, value in mapping.items()}


def _cells(cells: Mapping[Bidegree, Iterable[Cell]] | None) -> dict[Bidegree, Cells]:
    return {at: as_cells(listed, f"at {at}") for at, listed in by_bidegree(cells, "cells").items()}


def _given(
    matrices: Mapping[tuple[int, int, Side], ExactMatrix], cells: Mapping[Bidegree, Cells], k: int, l: int, side: Side
) -> ExactMatrix:
    return matrices.get((k, l, side)) or zeros(len(cells[moved(k, l, side, -1)]), len(cells[k, l]))


def _along(boundary: Builder, side: Side, fixed: int, n: int) -> ExactMatrix:
    return boundary(*moved(fixed, fixed, side, n - fixed), side)


def _total_boundary(
    rows: Mapping[int, Boundaries], columns: Mapping[int, Boundaries], cells: Mapping[int, TaggedCells], n: int
) -> ExactMatrix:
    pieces = []
    for k, l in cells[n].starts:
        bottom = columns[k](l)
        pieces.append(((k - 1, l), (k, l), rows[l](k)))
        pieces.append(((k, l - 1), (k, l), bottom if k % 2 else -bottom))
    return tagged_matrix(pieces, cells[n - 1], cells[n])


def _tensor_boundary(first: Boundaries, second: Boundaries, k: int, l: int, side: Side) -> ExactMatrix:
    if side == "top":
        return kronecker(first(k), identity(second.size(l)))
    return kronecker(identity(first.size(k)), second(l))
