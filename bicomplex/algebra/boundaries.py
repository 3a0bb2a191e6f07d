"""The matrices of a chain complex, each built when it is first asked for.

Constructions and reductions refer to these, and never to the complex. So nothing that a complex keeps refers back
to it, and it is freed as soon as it is dropped.
"""

from collections.abc import Callable, Iterable, Mapping, Sized
from typing import Any

from bicomplex.caching import remembered
from bicomplex.linalg.matrix import ExactMatrix, zeros

_DEEPEST = 12
"""The most constructions that may wait on one another. The next is carried out at once, so no call goes deep."""


class Boundaries:
    """The function n ↦ ∂ₙ.

    `build(n)` must be picklable, and is called only where degrees n and n − 1 both have cells. `sources` are the
    boundaries that it calls in turn.
    """

    def __init__(
        self, cells: Mapping[int, Sized], build: Callable[[int], ExactMatrix], sources: Iterable["Boundaries"] = ()
    ) -> None:
        self._sizes = {n: len(listed) for n, listed in cells.items() if len(listed)}
        self._build, self._built = build, dict[int, ExactMatrix]()
        self._depth: int = 1 + max((source._depth for source in sources), default=0)
        if self._depth > _DEEPEST:
            self._build, self._depth = {n: self(n) for n in self._sizes}.__getitem__, 1

    def size(self, n: int) -> int:
        """Return the number of cells of a degree."""
        return self._sizes.get(n, 0)

    def __call__(self, n: int) -> ExactMatrix:
        height, width = self.size(n - 1), self.size(n)
        return remembered(self._built, n, lambda: self._build(n) if height and width else zeros(height, width))

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_built": {}}
