"""One reduction for a whole sequence of matrices Aₙ with Aₙ Aₙ₊₁ = 0.

A pivot of Aₙ pairs off one of its columns with one of its rows. That column is a redundant row of Aₙ₊₁, and
that row is a redundant column of Aₙ₋₁, so each matrix starts with much of its work already done.
"""

from collections.abc import Callable, Collection
from functools import partial
from itertools import chain

import numpy as np

from bicomplex.caching import remembered
from bicomplex.hints import Array, Exact, Vector
from bicomplex.linalg import exact
from bicomplex.linalg.diagonal import invariant_basis, invariant_form
from bicomplex.linalg.elimination import Elimination
from bicomplex.linalg.matrix import ExactMatrix, apply, column, over, restricted, submatrix
from bicomplex.linalg.positions import without
from bicomplex.linalg.rings import QQ, Ring


class Reduction:
    """The eliminations of `matrix(n)`, made in ascending order when first needed.

    A reduction over ZZ serves QQ too, and its matrices may hold fractions if only ranks are asked for.
    """

    def __init__(
        self, matrix: Callable[[int], ExactMatrix], indices: Collection[int], ring: Ring, *, record: bool = False
    ) -> None:
        self._matrix, self._indices, self.ring, self._record = matrix, indices, ring, record
        self._eliminations: dict[int, Elimination] = {}
        self._bases: dict[int, Array] = {}
        self._torsion: dict[int, tuple[int, ...]] = {}

    def elimination(self, n: int) -> Elimination:
        """Return Aₙ, eliminated without the rows that Aₙ₋₁ makes redundant."""
        first = n
        while first not in self._eliminations and first - 1 in self._indices:
            first -= 1
        for m in range(first, n + 1):
            remembered(self._eliminations, m, partial(self._eliminate, m))
        return self._eliminations[n]

    def _eliminate(self, n: int) -> Elimination:
        matrix = self._matrix(n)
        if n - 1 in self._indices:
            rows = without(self._eliminations[n - 1].columns, matrix.shape[0])
            matrix = restricted(matrix, rows, np.ones(matrix.shape[1], bool))
        return Elimination.start(matrix, self.ring, record=self._record).peeled().finished()

    def core(self, n: int) -> ExactMatrix:
        """Return what is left of Aₙ, without the columns that Aₙ₊₁ makes redundant."""
        core = self.elimination(n).core
        if not core.nnz:
            return core
        return restricted(core, np.ones(core.shape[0], bool), without(self.elimination(n + 1).rows, core.shape[1]))

    def column_basis(self, n: int) -> Array:
        """Return columns of Aₙ that are a basis of its image over the ring's field of fractions."""
        field = self.ring if self.ring.is_field else QQ
        return remembered(
            self._bases, n, lambda: np.append(self.elimination(n).columns, exact.column_basis(self.core(n), field))
        )

    def rank(self, n: int) -> int:
        """Return the rank of Aₙ."""
        return len(self.column_basis(n))

    def torsion(self, n: int) -> tuple[int, ...]:
        """Return the invariant factors of Aₙ that are above 1."""
        if self.ring.is_field:
            return ()
        return remembered(self._torsion, n, lambda: invariant_form(exact.cyclic_orders(self.core(n))))


class Subquotient:
    """ker Aₙ / im Aₙ₊₁ with generators: free ones, then ones of ascending finite order.

    The work is done on the *critical* positions, which no pivot took. In a basis that makes the core of
    Aₙ₊₁ diagonal, the first vectors span the torsion, and the free part is the kernel of Aₙ on the rest.
    """

    def __init__(self, reduction: Reduction, n: int) -> None:
        ring = self._ring = reduction.ring
        self._outgoing, self._incoming = reduction.elimination(n), reduction.elimination(n + 1)
        taken = np.append(self._outgoing.columns, self._incoming.rows)
        critical = np.flatnonzero(without(taken, self._outgoing.core.shape[1]))
        self._critical: list[int] = critical.tolist()
        self._place = {position: place for place, position in enumerate(self._critical)}

        self._image = exact.diagonalize(submatrix(reduction.core(n + 1), critical), ring)
        rest = submatrix(self._image.target.vectors, None, np.arange(len(self._image.diagonal), len(critical)))
        self._kernel = exact.diagonalize(over(submatrix(reduction.core(n), None, critical) @ rest, ring), ring)
        self._free = range(len(self._kernel.diagonal), rest.shape[1])
        orders, self._cyclic = invariant_basis([] if ring.is_field else [abs(int(d)) for d in self._image.diagonal])
        self._finite = {i: order for i, order in enumerate(orders) if order > 1}

    def generators(self) -> list[Vector]:
        """Return a vector of the kernel for each generator."""
        shift = len(self._image.diagonal)
        free = ({i + shift: x for i, x in column(self._kernel.source.vectors, j).items()} for j in self._free)
        finite = (column(self._cyclic.vectors, j) for j in self._finite)
        on_critical = (apply(self._image.target.vectors, vector, self._ring) for vector in chain(free, finite))
        return [self._outgoing.lift({self._critical[i]: x for i, x in vector.items()}) for vector in on_critical]

    def coordinates(self, vector: Vector) -> Vector:
        """Return the non-zero coefficients of the generators in the class of a vector of the kernel."""
        head, tail, _ = self._parts(vector)
        free = apply(self._kernel.source.coordinates, tail, self._ring)
        found: Vector = {i - self._free.start: x for i, x in free.items()}
        if self._finite:
            finite = apply(self._cyclic.coordinates, head)
            found |= {j: finite.get(i, 0) % d for j, (i, d) in enumerate(self._finite.items(), len(self._free))}
        return self._ring.vector(found)

    def preimage(self, vector: Vector) -> Vector | None:
        """Return x with Aₙ₊₁ x equal to a vector of the kernel, or None if there is no such x."""
        head, tail, multiples = self._parts(vector)
        solution: dict[int, Exact] = {i: self._ring.quotient(x, self._image.diagonal[i]) for i, x in head.items()}
        if tail or not all(map(self._ring.contains, solution.values())):
            return None
        return self._incoming.lift(apply(self._image.source.vectors, solution, self._ring), multiples)

    def _parts(self, vector: Vector) -> tuple[Vector, Vector, Vector]:
        """Return a vector's coordinates along the diagonal and past it, and what the pivots took."""
        remainder, multiples = self._incoming.project(vector)
        on_critical = {self._place[i]: x for i, x in remainder.items() if i in self._place}
        both = apply(self._image.target.coordinates, on_critical, self._ring).items()
        rank = len(self._image.diagonal)
        return {i: x for i, x in both if i < rank}, {i - rank: x for i, x in both if i >= rank}, multiples
