"""The matrices of a chain complex, each built when it is first asked for, and the field that they are over.

Constructions and reductions refer to these, and never to the complex. So nothing that a complex keeps refers back
to it, and it is freed as soon as it is dropped.
"""

from collections.abc import Callable, Iterable, Mapping, Sized
from typing import Any

from bicomplex.caching import remembered
from bicomplex.errors import InputError
from bicomplex.linalg.matrix import ExactMatrix, assemble, foreign_entry, identity, over, zeros
from bicomplex.linalg.rings import Ring, RingLike, UsualRing, as_field, as_ring

_DEEPEST = 12
"""The most constructions that may wait on one another. The next is carried out at once, so no call goes deep."""


class Ground:
    """What a complex passes on to those that are made from it: any base field, and whether ∂∂ = 0 was checked."""

    def __init__(self, sources: Iterable["Ground"] = (), base: RingLike = None, *, is_checked: bool = True) -> None:
        sources = list(sources)
        bases = {source.base for source in sources if source.base}
        bases |= set() if base is None else {as_field(base, "base")}
        if len(bases) > 1:
            raise InputError(f"Complexes over {' and '.join(sorted(map(str, bases)))} do not mix. Give them one base.")
        self.base: Ring | None = next(iter(bases), None)
        self.is_checked: bool = is_checked and all(source.is_checked for source in sources)
        self.depth: int = 1 + max((source.depth for source in sources), default=0)

    def ring(self, ring: RingLike) -> Ring:
        """Return the ring of that name. A base field takes the place of a default, and allows no other."""
        if self.base is None:
            return as_ring(ring)
        if not isinstance(ring, UsualRing) and as_ring(ring) != self.base:
            raise InputError(
                f"This complex was built over {self.base}, and in any other ring it may be no complex, or a different "
                "one. For another ring, build it again over that."
            )
        return self.base

    def reduced(self, matrix: ExactMatrix) -> ExactMatrix:
        """Return a matrix with its entries in the base field."""
        if self.base and (found := foreign_entry(matrix, self.base)):
            raise InputError(f"The entry {found[2]}, in row {found[0]} and column {found[1]}, is not in {self.base}.")
        return over(matrix, self.base) if self.base else matrix

    def require_real(self, purpose: str) -> None:
        """Refuse what needs real numbers, over a finite field."""
        if self.base and self.base.modulus:
            raise InputError(
                f"A complex over {self.base} has no {purpose}: an inner product needs real numbers, and ∂∂ = 0 is only "
                f"known modulo {self.base.modulus}. Build it with signs and without base."
            )


class Boundaries(Ground):
    """The function n ↦ ∂ₙ.

    `build(n)` must be picklable, and is called only where degrees n and n − 1 both have cells. `sources` are the
    boundaries that it calls in turn.
    """

    def __init__(
        self, cells: Mapping[int, Sized], build: Callable[[int], ExactMatrix], sources: Iterable[Ground] = ()
    ) -> None:
        super().__init__(sources)
        self._sizes = {n: len(listed) for n, listed in cells.items() if len(listed)}
        self._build, self._built = build, dict[int, ExactMatrix]()
        if self.depth > _DEEPEST:
            self._build, self.depth = {n: self(n) for n in self._sizes}.__getitem__, 1

    def size(self, n: int) -> int:
        """Return the number of cells of a degree."""
        return self._sizes.get(n, 0)

    def __call__(self, n: int) -> ExactMatrix:
        shape = self.size(n - 1), self.size(n)
        return remembered(self._built, n, lambda: self.reduced(self._build(n)) if all(shape) else zeros(*shape))

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_built": {}}


def cone_of_multiple(boundary: Boundaries, factor: int, n: int) -> ExactMatrix:
    """Return ∂ₙ of the cone of multiplication by a number, which has the n-cells and then those below."""
    here, below = boundary.size(n), boundary.size(n - 1)
    pieces = [(0, 0, boundary(n)), (0, here, identity(below) * factor), (below, here, -boundary(n - 1))]
    return assemble(pieces, (below + boundary.size(n - 2), here + below))
