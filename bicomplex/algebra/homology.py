"""Homology, Hₙ = ker ∂ₙ / im ∂ₙ₊₁, over ZZ, QQ and GF(p). Every answer is exact."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Any, Self

import numpy as np

from bicomplex.algebra.boundaries import Boundaries
from bicomplex.algebra.cells import ListedCells, to_chain, to_chains, written
from bicomplex.algebra.graded import Graded
from bicomplex.errors import InputError, require_integer
from bicomplex.hints import Chain, Exact
from bicomplex.linalg.exact.reduction import Reduction
from bicomplex.linalg.exact.subquotient import Subquotient
from bicomplex.linalg.matrix import ExactMatrix, apply
from bicomplex.linalg.rings import QQ, ZZ, Ring, RingLike, as_ring
from bicomplex.notes import note
from bicomplex.progress import track


@dataclass(frozen=True, repr=False, eq=False)
class HomologyGroup:
    """A homology group. Two of them are equal if they are isomorphic over the same ring, and a trivial one is 0.

    Attributes
    ----------
    ring : str
    rank : int
    torsion : tuple of int
        The invariant factors above 1, ascending, so that each divides the next.
    """

    ring: str
    rank: int
    torsion: tuple[int, ...]
    _complex: "WithHomology"
    _degree: int

    @property
    def orders(self) -> tuple[int, ...]:
        """The order of each generator: 0 for a free one, and then the torsion."""
        return (0,) * self.rank + self.torsion

    def generators(self) -> list[Chain]:
        """Return a cycle for each of `orders`, as a dict from cells to coefficients."""
        cells = self._complex.cells(self._degree)
        return to_chains(cells, self._basis().generators()) if self else []

    def coordinates(self, cycle: Mapping[Any, Any]) -> tuple[Exact, ...]:
        """Return the coefficient of each generator in a cycle's class, reduced modulo its order."""
        if boundary := self._complex.boundary_of(self._degree, cycle, self.ring):
            raise InputError(f"This chain has no class, as it is not a cycle: its boundary is {written(boundary)}.")
        found = self._basis().coordinates(self._complex._vector(self._degree, cycle, as_ring(self.ring)))
        return tuple(found.get(i, 0) for i in range(len(self.orders)))

    def _basis(self) -> Subquotient:
        return self._complex._subquotient(self._degree, as_ring(self.ring))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, HomologyGroup):
            return (self.ring, self.rank, self.torsion) == (other.ring, other.rank, other.torsion)
        return not self and other == 0 if isinstance(other, Integral) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.ring, self.rank, self.torsion) if self else 0)

    def __bool__(self) -> bool:
        return bool(self.rank or self.torsion)

    def _summands(self) -> list[tuple[str, int]]:
        cyclic = [(f"(Z/{d})" if n > 1 else f"Z/{d}", n) for d, n in Counter(self.torsion).items()]
        return [(as_ring(self.ring).symbol, self.rank)] * bool(self.rank) + cyclic

    def __repr__(self) -> str:
        return " + ".join(name if n == 1 else f"{name}^{n}" for name, n in self._summands()) or "0"

    def _repr_latex_(self) -> str:
        text = r" \oplus ".join(name if n == 1 else f"{name}^{{{n}}}" for name, n in self._summands()) or "0"
        return f"${text}$".replace("Z", r"\mathbb{Z}").replace("Q", r"\mathbb{Q}").replace("GF", r"\mathrm{GF}")


class WithHomology(Graded):
    """The exact methods of `ChainComplex`. A `ring` is "ZZ", "QQ", "GF(p)", or the sympy domain."""

    def betti(self, degree: int, ring: RingLike = "QQ", *, reduced: bool = False) -> int:
        """Return dim ker ∂ₙ − dim im ∂ₙ₊₁, computed exactly.

        Examples
        --------
        >>> bc.examples.projective_plane().chain_complex().betti(1, ring="GF(2)")
        1
        """
        if reduced:
            return self.augmented().betti(degree, ring)
        reduction = self._reduction(self._ring(ring))
        self._note_truncation(require_integer("A degree", degree))
        return self.size(degree) and self.size(degree) - reduction.rank(degree) - reduction.rank(degree + 1)

    def betti_numbers(self, ring: RingLike = "QQ", *, reduced: bool = False) -> dict[int, int]:
        """Return the Betti number of each degree that has cells, and a reduced one in degree −1 that is not 0."""
        self._ring(ring)
        degrees = self._degrees_of_homology(reduced=reduced)
        return {n: self.betti(n, ring, reduced=reduced) for n in track(degrees, "degrees", len(degrees))}

    def homology(self, degree: int, ring: RingLike = "ZZ", *, reduced: bool = False) -> HomologyGroup:
        """Return Hₙ. Its generators are computed only if they are asked for.

        Examples
        --------
        >>> bc.examples.klein_bottle().chain_complex().homology(1)
        Z + Z/2
        """
        if reduced:
            return self.augmented().homology(degree, ring)
        domain = self._ring(ring)
        torsion = self._reduction(ZZ).torsion(degree + 1) if domain == ZZ and self.size(degree) else ()
        return HomologyGroup(str(domain), self.betti(degree, domain), torsion, self, degree)

    def is_acyclic(self, ring: RingLike = "ZZ") -> bool:
        """Tell whether every homology group is 0."""
        domain = self._ring(ring)
        return not any(self.homology(n, domain) for n in self.degrees)

    def is_cycle(self, degree: int, chain: Mapping[Any, Any], ring: RingLike = "ZZ") -> bool:
        """Tell whether a chain's boundary is 0."""
        return not self.boundary_of(degree, chain, ring)

    def is_boundary(self, degree: int, chain: Mapping[Any, Any], ring: RingLike = "ZZ") -> bool:
        """Tell whether a chain is the boundary of another, which `bounding_chain` then gives."""
        return self.bounding_chain(degree, chain, ring) is not None

    def bounding_chain(self, degree: int, chain: Mapping[Any, Any], ring: RingLike = "ZZ") -> Chain | None:
        """Return a chain, one degree up, whose boundary is the given chain, or None if there is none.

        Examples
        --------
        >>> bc.ChainComplex({1: [[2]]}).bounding_chain(0, {0: 6})
        {0: 3}
        """
        domain = self._ring(ring)
        vector = self._vector(degree, chain, domain)
        if apply(self.boundary(degree), vector, domain):
            return None
        preimage = self._subquotient(degree, domain).preimage(vector)
        return None if preimage is None else to_chain(self.cells(degree + 1), preimage)

    def augmented(self) -> Self:
        """Return the complex of reduced homology: one more cell, `()`, is the boundary of each 0-cell."""
        return self._cached("augmented", self._augment)

    def _degrees_of_homology(self, *, reduced: bool) -> tuple[int, ...]:
        return (-1, *self.degrees) if reduced and not self.size(0) else self.degrees

    def _note_truncation(self, degree: int) -> None:
        if self._truncated_at is not None and degree >= self._truncated_at:
            note(
                f"This space is cut off above dimension {self._truncated_at}, so from that degree on its homology "
                "is the truncation's, and not the whole space's. Build it one dimension past the degree that you need."
            )

    def _augment(self) -> Self:
        if self.degrees and self.degrees[0] < 0:
            raise InputError(f"Reduced homology needs degrees from 0 up, and there are cells in {self.degrees[0]}.")
        made = self._derived({-1: ListedCells([()])} | self._cells, self._weights, _augmented_boundary)
        made._truncated_at = self._truncated_at
        if (sums := made.boundary(0) @ made.boundary(1)).nnz:
            cell = self.cells(1)[int(sums.toarray().nonzero()[1][0])]
            raise InputError(f"There is no reduced homology: the boundary of {cell!r} does not sum to 0.")
        return made

    def _reduction(self, ring: Ring, *, record: bool = False) -> Reduction:
        """Ranks over QQ come from the reduction over ZZ. Generators need one that keeps its steps."""
        ring = ZZ if ring == QQ and not record else ring
        return self._cached(
            ("reduction", ring, record), lambda: Reduction(self._boundaries, self._cells, ring, record=record)
        )

    def _subquotient(self, degree: int, ring: Ring) -> Subquotient:
        return self._cached(("basis", degree, ring), lambda: Subquotient(self._reduction(ring, record=True), degree))


def _augmented_boundary(boundary: Boundaries, degree: int) -> ExactMatrix:
    return boundary(degree) if degree else ExactMatrix(np.ones((1, boundary.size(0)), int))
