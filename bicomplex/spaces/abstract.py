"""Spaces that are given by face maps. Whatever has cells and faces becomes a chain complex.

The boundary is ∂ = Σ (−1)ⁱ dᵢ. A face may repeat, in which case its coefficients add up, or be degenerate
(None), in which case it counts as 0.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np

from bicomplex.algebra.bigraded import SIDES, BettiVector, as_bidegree, axis, moved
from bicomplex.algebra.cells import NO_CELLS, Cells, as_cells
from bicomplex.algebra.chain_complex import ChainComplex
from bicomplex.algebra.composite_cells import ProductCells
from bicomplex.algebra.double_complex import DoubleComplex, WithDoubleComplex
from bicomplex.algebra.interface import mark_truncated, trusted_complex, trusted_double_complex
from bicomplex.algebra.linear import not_closed
from bicomplex.algebra.spectral_sequence import SpectralSequence
from bicomplex.algebra.weights import values_of, weight_array
from bicomplex.caching import kept
from bicomplex.errors import InputError, InputTypeError, require_integer
from bicomplex.hints import Array, Bidegree, Cell, Chain, Side
from bicomplex.linalg.matrix import ExactMatrix, from_columns, from_entries
from bicomplex.linalg.rings import RingLike, as_ring
from bicomplex.notes import note
from bicomplex.spaces.cohomology_ring import CohomologyRing
from bicomplex.spaces.face_maps import FaceMaps
from bicomplex.spaces.fundamental_group import fundamental_group
from bicomplex.spaces.intersection import intersection_form
from bicomplex.spaces.manifolds import orientation

P = ParamSpec("P")
R = TypeVar("R")


def _of_chain_complex(method: Callable[Concatenate[ChainComplex, P], R]) -> Callable[Concatenate[Any, P], R]:
    """Turn a method of a chain complex into one of a space, with the same arguments and the same help."""

    @wraps(method)
    def delegate(space: Any, /, *arguments: P.args, **options: P.kwargs) -> R:
        return method(space.chain_complex(), *arguments, **options)

    return delegate


class SimplicialSet(ABC):
    """A space with one family of face maps, such as a Δ-complex. Write `dimensions`, `cells` and `face`.

    Examples
    --------
    >>> class Circle(SimplicialSet):
    ...     def dimensions(self): return [0, 1]
    ...     def cells(self, n): return ["loop"] if n else ["point"]
    ...     def face(self, cell, i): return "point"
    >>> Circle().betti_numbers()
    {0: 1, 1: 1}
    """

    truncated_at: int | None = None
    """Set this if the space is a larger one cut off above that dimension. Homology from there on then warns."""

    _lawful = False  # whether ∂∂ = 0 holds by construction

    @abstractmethod
    def dimensions(self) -> Iterable[int]:
        """Return the dimensions that may have cells."""

    @abstractmethod
    def cells(self, n: int) -> Iterable[Cell]:
        """Return the distinct hashable cells of one of those dimensions, in matrix order."""

    @abstractmethod
    def face(self, cell: Any, i: int) -> Cell | None:
        """Return face i of an n-cell, for i = 0 … n, or None if it is degenerate.

        A 0-cell is asked for its face only if −1 is among the dimensions.
        """

    def weight(self, cell: Any) -> Any:
        """Return a cell's positive weight, for Laplacians. Override this to have any but 1."""
        return 1

    def face_table(self, n: int) -> Array:
        """Return the position of face i of cell j at [j, i], or −1. Override this to do all cells at once."""
        cells, faces = self._graded.get(n, NO_CELLS), self._graded.get(n - 1)
        return _tabulated(self.face, cells, faces, n, "face", f"in dimension {n - 1}")

    def chain_complex(self) -> ChainComplex:
        """Return the chain complex, checked for ∂∂ = 0."""
        return self._chain_complex

    def external_product(self, other: Any) -> Any:
        """Return the bisimplicial set of pairs `(a, b)`, with this space's faces on top.

        If the other is itself such a product, or any complex, the result is the double complex of the two.
        """
        return (
            _ExternalProduct(self, other)
            if isinstance(other, SimplicialSet)
            else DoubleComplex.from_tensor(self, other)
        )

    @property
    def f_vector(self) -> tuple[int, ...]:
        """The number of cells in each dimension from 0 up."""
        sizes = {n: len(cells) for n, cells in self._graded.items() if len(cells)}
        return tuple(sizes.get(n, 0) for n in range(max(sizes, default=-1) + 1))

    def is_orientable(self) -> bool:
        """Tell whether a manifold or pseudomanifold, perhaps with a boundary, can be oriented. Others are refused."""
        return orientation(self._face_maps, closed=False) is not None

    def fundamental_cycle(self, ring: RingLike = "ZZ") -> Chain:
        """Return the sum of a closed manifold's top cells, with the signs that make it a cycle.

        The first cell of each piece has +1. Over GF(2), the manifold need not be orientable.
        """
        maps, domain = self._face_maps, as_ring(ring)
        signs, cells = orientation(maps, closed=True), maps.chains.cells(maps.dimension)
        if signs is None and domain.modulus != 2:
            raise InputError(f"This manifold is not orientable, so it has no such cycle over {domain}. Use 'GF(2)'.")
        signs = np.ones(len(cells), int) if signs is None else signs
        return dict(zip(cells, map({1: 1, -1: domain.element(-1)}.__getitem__, signs.tolist()), strict=True))

    def cohomology_ring(self, ring: RingLike = "QQ") -> CohomologyRing:
        """Return the cohomology over ZZ, QQ or GF(p), with Alexander and Whitney's cup product.

        Examples
        --------
        >>> (x,) = bc.examples.projective_plane().cohomology_ring("GF(2)").basis(1)
        >>> x * x, x**3
        (x2_0, 0)
        """
        return CohomologyRing(self._face_maps, ring)

    def intersection_form(self) -> ExactMatrix:
        """Return the cup products of the free generators in the middle degree, on the `fundamental_cycle`.

        The space must be a closed orientable manifold whose dimension is a multiple of 4. It is held to Poincaré
        duality, and a simplicial complex also to having homology spheres as the links of its vertices.
        """
        return self._intersection[0]

    def signature(self) -> int:
        """Return the exact signature of that form. The opposite orientation would give its negative."""
        return self._intersection[1]

    def fundamental_group(self, base: Any = None) -> Any:
        """Return a small presentation of π₁, as a sympy `FpGroup`. `base` is a 0-cell, if there are several pieces.

        Examples
        --------
        >>> bc.examples.projective_plane().fundamental_group().relators
        [g0**2]
        """
        return fundamental_group(self._face_maps, base)

    # A space answers every question that its chain complex does.
    size = _of_chain_complex(ChainComplex.size)
    euler_characteristic = _of_chain_complex(ChainComplex.euler_characteristic)
    boundary = _of_chain_complex(ChainComplex.boundary)
    boundary_of = _of_chain_complex(ChainComplex.boundary_of)
    homology = _of_chain_complex(ChainComplex.homology)
    homology_groups = _of_chain_complex(ChainComplex.homology_groups)
    cohomology = _of_chain_complex(ChainComplex.cohomology)
    relative_homology = _of_chain_complex(ChainComplex.relative_homology)
    betti = _of_chain_complex(ChainComplex.betti)
    betti_numbers = _of_chain_complex(ChainComplex.betti_numbers)
    is_acyclic = _of_chain_complex(ChainComplex.is_acyclic)
    is_cycle = _of_chain_complex(ChainComplex.is_cycle)
    is_boundary = _of_chain_complex(ChainComplex.is_boundary)
    bounding_chain = _of_chain_complex(ChainComplex.bounding_chain)
    coboundary = _of_chain_complex(ChainComplex.coboundary)
    adjoint_coboundary = _of_chain_complex(ChainComplex.adjoint_coboundary)
    inner_product = _of_chain_complex(ChainComplex.inner_product)
    laplacian = _of_chain_complex(ChainComplex.laplacian)
    exact_laplacian = _of_chain_complex(ChainComplex.exact_laplacian)
    spectrum = _of_chain_complex(ChainComplex.spectrum)
    eigenpairs = _of_chain_complex(ChainComplex.eigenpairs)
    eigenspaces = _of_chain_complex(ChainComplex.eigenspaces)
    harmonic_basis = _of_chain_complex(ChainComplex.harmonic_basis)
    hodge_decomposition = _of_chain_complex(ChainComplex.hodge_decomposition)

    @kept
    def _graded(self) -> dict[int, Cells]:
        dimensions = [require_integer("A dimension", n, -1) for n in _listed(self.dimensions(), "dimensions")]
        return {n: as_cells(self.cells(n), f"in dimension {n}") for n in dimensions}

    @kept
    def _chain_complex(self) -> ChainComplex:
        weights = {n: self._weight_array(n) for n in self._graded}
        if self._lawful:
            chains = trusted_complex(self._graded, _detached(self)._boundary, weights)
        else:
            given = {n: array for n, array in weights.items() if array is not None}
            boundaries = _boundaries({n: (self.face_table(n), self._graded.get(n - 1)) for n in self._graded}, "face")
            chains = ChainComplex(boundaries, cells=self._graded, weights=given)
        mark_truncated(chains, self.truncated_at)
        return chains

    @property
    def _face_maps(self) -> FaceMaps:
        return FaceMaps(self.chain_complex(), self._face_positions)

    @kept
    def _intersection(self) -> tuple[ExactMatrix, int]:
        found = intersection_form(self._face_maps)
        self._require_manifold()
        return found

    def _require_manifold(self) -> None:  # noqa: B027
        """Refuse a closed pseudomanifold that is known to be no manifold."""

    def _boundary(self, n: int) -> ExactMatrix:
        return _alternating_sum(self._face_positions(n), len(self._graded.get(n - 1, ())))

    def _face_positions(self, n: int) -> Array:
        return self.face_table(n)

    def _weight_array(self, n: int) -> Array | None:
        return _weighed(self.weight, self._graded[n])


class BisimplicialSet(WithDoubleComplex):
    """A space with top and bottom face maps. Write `bidegrees`, `cells` and `face`.

    It then has a double complex, and its cross-homology and cross-Laplacians. A subclass whose (k, l)-cells
    have dimension k + l + 1, as crossimplices do, sets `total_shift = 1`.

    Examples
    --------
    >>> class Torus(BisimplicialSet):
    ...     def bidegrees(self): return [(0, 0), (1, 0), (0, 1), (1, 1)]
    ...     def cells(self, k, l): return [(k, l)]
    ...     def face(self, cell, i, side): return (0, cell[1]) if side == "top" else (cell[0], 0)
    >>> Torus().double_complex().total().betti_numbers()
    {0: 1, 1: 2, 2: 1}
    """

    total_shift = 0
    _lawful = False

    @abstractmethod
    def bidegrees(self) -> Iterable[Bidegree]:
        """Return the bidegrees (k, l) that may have cells. Each of k and l is at least −1."""

    @abstractmethod
    def cells(self, k: int, l: int) -> Iterable[Cell]:
        """Return the distinct hashable cells of one of those bidegrees, in matrix order."""

    @abstractmethod
    def face(self, cell: Any, i: int, side: Side) -> Cell | None:
        """Return top face i = 0 … k, or bottom face i = 0 … l, or None if it is degenerate.

        At k = 0 the top face is asked for only if (−1, l) is among the bidegrees, and likewise at l = 0.
        """

    def weight(self, cell: Any) -> Any:
        """Return a cell's positive weight, for Laplacians. Override this to have any but 1."""
        return 1

    def face_table(self, k: int, l: int, side: Side) -> Array:
        """Return the position of face i of cell j at [j, i], or −1. Override this to do all cells at once."""
        below = moved(k, l, side, -1)
        cells, faces, n = self._graded.get((k, l), NO_CELLS), self._graded.get(below), (k, l)[axis(side)]
        return _tabulated(lambda cell, i: self.face(cell, i, side), cells, faces, n, f"{side} face", f"at {below}")

    def double_complex(self) -> DoubleComplex:
        """Return the double complex, checked for ∂∂ = 0 and commuting squares."""
        return self._double_complex

    def chain_complex(self) -> ChainComplex:
        """Return the total complex."""
        return self.double_complex().total()

    def external_product(self, other: Any) -> DoubleComplex:
        """Return the double complex with this space's total complex on top, and any other space or complex below."""
        return DoubleComplex.from_tensor(self, other)

    def betti_numbers(self, ring: RingLike = "QQ") -> dict[Bidegree, BettiVector]:
        """Return the cross-Betti vector of each bidegree that has cells."""
        return self.double_complex().betti_numbers(ring)

    def spectral_sequence(self, first: Side = "top", ring: RingLike = "QQ") -> SpectralSequence:
        """Return the spectral sequence whose page 1 is the homology of the side `first`, over a field."""
        return self.double_complex().spectral_sequence(first, ring)

    @kept
    def _graded(self) -> dict[Bidegree, Cells]:
        bidegrees = [as_bidegree(at) for at in _listed(self.bidegrees(), "bidegrees")]
        require_integer("Each half of a bidegree", min(map(min, bidegrees), default=0), -1)
        return {at: as_cells(self.cells(*at), f"at {at}") for at in bidegrees}

    @kept
    def _double_complex(self) -> DoubleComplex:
        weights = {at: self._weight_array(*at) for at in self._graded}
        if self._lawful:
            return trusted_double_complex(self._graded, _detached(self)._boundary, weights, self.total_shift)
        top, bottom = (
            {at: (self.face_table(*at, side), self._graded.get(moved(*at, side, -1))) for at in self._graded}
            for side in SIDES
        )
        return DoubleComplex(
            _boundaries(top, "top face"),
            _boundaries(bottom, "bottom face"),
            cells=self._graded,
            weights={at: array for at, array in weights.items() if array is not None},
            total_shift=self.total_shift,
        )

    def _boundary(self, k: int, l: int, side: Side) -> ExactMatrix:
        return _alternating_sum(self.face_table(k, l, side), len(self._graded.get(moved(k, l, side, -1), ())))

    def _weight_array(self, k: int, l: int) -> Array | None:
        return _weighed(self.weight, self._graded[k, l])


class _ExternalProduct(BisimplicialSet):
    def __init__(self, top: SimplicialSet, bottom: SimplicialSet) -> None:
        self._factors = top, bottom

    def bidegrees(self) -> list[Bidegree]:
        return [(k, l) for k in self._factors[0]._graded for l in self._factors[1]._graded]

    def cells(self, k: int, l: int) -> Cells:
        return ProductCells(self._factors[0]._graded.get(k, NO_CELLS), self._factors[1]._graded.get(l, NO_CELLS))

    def face(self, cell: Any, i: int, side: Side) -> Cell | None:
        face = self._factors[axis(side)].face(cell[axis(side)], i)
        return None if face is None else (cell[0], face) if axis(side) else (face, cell[1])

    def weight(self, cell: Any) -> Any:
        return self._factors[0].weight(cell[0]) * self._factors[1].weight(cell[1])

    @kept
    def _double_complex(self) -> DoubleComplex:
        return DoubleComplex.from_tensor(*self._factors)

    def __repr__(self) -> str:
        return f"<external product of {self._factors[0]!r} and {self._factors[1]!r}>"


def _listed(degrees: Any, method: str) -> Iterable[Any]:
    if not isinstance(degrees, Iterable):
        raise InputTypeError(f"{method}() must return a list of all of them, not {degrees!r}.")
    return degrees


def _tabulated(
    face: Callable[[Any, int], Any], cells: Cells, faces: Cells | None, n: int, name: str, where: str
) -> Array:
    """Look up every face of every n-cell. `faces` is None if the space does not list that degree."""
    table = np.full((len(cells), n + 1 if n > 0 or faces is not None else 0), -1, np.int32)
    for j, cell in enumerate(cells):
        for i in range(table.shape[1]):
            try:
                image = face(cell, i)
            except Exception as error:
                error.add_note(f"Raised for {name} {i} of cell {cell!r}.")
                raise
            if image is not None:
                if (found := (faces or NO_CELLS).find(image)) is None:
                    raise not_closed(cell, image, f"{name} {i}", where)
                table[j, i] = found[0]
    return table


def _boundaries(tables: Mapping[Any, tuple[Array, Cells | None]], name: str) -> dict[Any, ExactMatrix]:
    """Return the boundary of each degree, from its table and the cells below, warning if no face is a cell."""
    asked = [table for table, faces in tables.values() if table.size and faces]
    if asked and all((table < 0).all() for table in asked):
        note(f"Every {name} is degenerate (None), so every boundary is 0. Does face() lack a return?")
    return {at: _alternating_sum(table, len(faces or ())) for at, (table, faces) in tables.items()}


def _detached(space: Any) -> Any:
    """Return a twin that shares a space's arrays. A complex may refer to that, and not keep the space alive."""
    return copy(space)


def _alternating_sum(table: Array, height: int) -> ExactMatrix:
    """Return ∂ = Σ (−1)ⁱ dᵢ from a table of faces."""
    count, faces = table.shape
    signs = (-1) ** np.arange(faces)
    if faces and all((table[:, i] > table[:, i + 1]).all() for i in range(faces - 1)) and (table[:, -1] >= 0).all():
        # Simplices in lexicographic order have descending faces, so each column is ready as it stands.
        return from_columns(
            np.arange(0, table.size + 1, faces), table[:, ::-1].ravel(), np.tile(signs[::-1], count), (height, count)
        )
    cells, i = np.nonzero(table >= 0)
    return from_entries(table[cells, i], cells, signs[i], (height, count))


def _weighed(weight: Any, cells: Cells) -> Array | None:
    if getattr(weight, "__func__", None) in (SimplicialSet.weight, BisimplicialSet.weight):
        return None
    return weight_array(values_of(weight, cells), cells, "")
