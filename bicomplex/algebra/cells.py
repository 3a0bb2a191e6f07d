"""The cells of one degree: a read-only sequence that turns chains into vectors and back."""

from abc import abstractmethod
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np

from bicomplex.errors import InputError, InputTypeError, LimitError, NotFoundError
from bicomplex.hints import Array, Cell, Chain, Vector
from bicomplex.linalg.rings import Ring, exact_number

MAX_CELLS = 50_000_000


class Cells(Sequence[Any]):
    """Cells in matrix order. They compare equal to a list of the same cells, and are labelled on demand."""

    @abstractmethod
    def _take(self, positions: Array) -> list[Any]:
        """Return the cells at some positions."""

    @abstractmethod
    def _find(self, cell: Any) -> tuple[int, int] | None:
        """Return a cell's position, and −1 if it is written in the opposite orientation and else 1."""

    def index(self, cell: Any, start: int = 0, stop: int | None = None) -> int:
        """Return a cell's position."""
        position = oriented(self, cell)[0]
        if position not in range(len(self))[start:stop]:
            raise NotFoundError(f"The cell {cell!r} is not in that range of positions.")
        return position

    def __contains__(self, cell: object) -> bool:
        return self._find(cell) is not None

    def __getitem__(self, index: Any) -> Any:
        positions = range(len(self))[index]
        if isinstance(positions, range):
            return self._take(np.arange(positions.start, positions.stop, positions.step))
        return self._take(np.array([positions]))[0]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._take(np.arange(len(self))))

    def __eq__(self, other: object) -> bool:
        return self[:] == list(other) if isinstance(other, Cells | list | tuple | range) else NotImplemented

    def __repr__(self) -> str:
        return repr(self[:]) if len(self) <= 50 else f"{repr(self[:10])[:-1]}, … {len(self) - 10:,} more]"


class ListedCells(Cells):
    """Any distinct hashable objects."""

    def __init__(self, cells: Iterable[Cell], where: str = "") -> None:
        self._cells = cells if isinstance(cells, range) else tuple(cells)
        if isinstance(cells, range):
            return
        try:
            distinct = len(self._positions)
        except TypeError as error:
            raise InputTypeError(f"The cells {where} must be hashable ({error}). Use tuples.") from None
        if distinct < len(self._cells):
            twice = next(cell for i, cell in enumerate(self._cells) if self._positions[cell] != i)
            raise InputError(f"The cell {twice!r} is listed twice {where}. List each cell once.")

    @cached_property
    def _positions(self) -> dict[Cell, int]:
        return {cell: position for position, cell in enumerate(self._cells)}

    def __len__(self) -> int:
        return len(self._cells)

    def _take(self, positions: Array) -> list[Any]:
        return [self._cells[i] for i in positions.tolist()]

    def _find(self, cell: Any) -> tuple[int, int] | None:
        try:
            return self._positions[cell], 1
        except (KeyError, TypeError):
            return None


NO_CELLS = ListedCells(())


class TaggedCells(Cells):
    """A disjoint union, whose cells are `(tag, cell)`. `starts` has the first position of each tag."""

    def __init__(self, parts: Mapping[Any, Cells]) -> None:
        self._parts = dict(parts)
        self._starts = [0, *accumulate(map(len, parts.values()))]
        self._tags = list(parts)
        self.starts = dict(zip(self._tags, self._starts, strict=False))

    def __len__(self) -> int:
        return self._starts[-1]

    def _take(self, positions: Array) -> list[Any]:
        which = np.searchsorted(self._starts, positions, "right") - 1
        found = {
            i: iter(self._parts[self._tags[i]]._take(positions[which == i] - self._starts[i]))
            for i in np.unique(which).tolist()
        }
        return [(self._tags[i], next(found[i])) for i in which.tolist()]

    def _find(self, cell: Any) -> tuple[int, int] | None:
        if not (is_pair(cell) and cell[0] in self._tags and (found := self._parts[cell[0]]._find(cell[1]))):
            return None
        return self.starts[cell[0]] + found[0], found[1]


class ProductCells(Cells):
    """All pairs `(a, b)`, in lexicographic order."""

    def __init__(self, first: Cells, second: Cells) -> None:
        self._first, self._second = first, second

    def __len__(self) -> int:
        return len(self._first) * len(self._second)

    def _take(self, positions: Array) -> list[Any]:
        first, second = np.divmod(positions, len(self._second) or 1)
        return list(zip(self._first._take(first), self._second._take(second), strict=True))

    def _find(self, cell: Any) -> tuple[int, int] | None:
        if is_pair(cell) and (a := self._first._find(cell[0])) and (b := self._second._find(cell[1])):
            return a[0] * len(self._second) + b[0], a[1] * b[1]
        return None


class ChosenCells(Cells):
    """Those of some cells that stand at given ascending positions."""

    def __init__(self, cells: Cells, positions: Array) -> None:
        self._cells, self._chosen = cells, positions

    def __len__(self) -> int:
        return len(self._chosen)

    def _take(self, positions: Array) -> list[Any]:
        return self._cells._take(self._chosen[positions])

    def _find(self, cell: Any) -> tuple[int, int] | None:
        if found := self._cells._find(cell):
            place = bisect_right(self._chosen, found[0]) - 1
            if place >= 0 and self._chosen[place] == found[0]:
                return place, found[1]
        return None


def check_size(count: int, max_cells: int, remedy: str = "Cap the dimension with max_dim") -> None:
    """Refuse a complex that is known to have at least `count` cells, if that is too many."""
    if count > max_cells:
        amount = f"{count:,}" if count < 10**18 else "10^18"
        raise LimitError(
            f"The complex would have at least {amount} cells, and the limit is {max_cells:,}. "
            f"{remedy}, or raise max_cells."
        )


def is_pair(value: Any) -> bool:
    """Tell whether a value is a tuple or a list of two things."""
    return isinstance(value, tuple | list) and len(value) == 2


def as_cells(cells: Iterable[Cell], where: str) -> Cells:
    """Return cells as a `Cells`, checking that they are distinct."""
    if not isinstance(cells, Iterable):
        raise InputTypeError(f"The cells {where} must be a list or another iterable, not {cells!r}.")
    return cells if isinstance(cells, Cells) else ListedCells(cells, where)


def take(cells: Cells, positions: Any) -> list[Any]:
    """Return the cells at some positions."""
    return cells._take(np.asarray(positions, np.int64))


def oriented(cells: Cells, cell: Any, where: str = "here") -> tuple[int, int]:
    """Return a cell's position, and the sign of the orientation in which it is written."""
    found = cells._find(cell)
    if found is None:
        raise NotFoundError(f"There is no cell {cell!r} {where}.")
    return found


def to_vector(cells: Cells, chain: Mapping[Any, Any], ring: Ring, where: str) -> Vector:
    """Return a chain's coefficients by position."""
    if not isinstance(chain, Mapping):
        raise InputTypeError(f"A chain is a dict from cells to coefficients, not {chain!r}.")
    vector: Vector = {}
    for cell, coefficient in chain.items():
        position, sign = oriented(cells, cell, where)
        number = exact_number(coefficient, f"The coefficient of {cell!r}")
        if not ring.contains(number):
            raise InputError(f"The coefficient of {cell!r} is {number}, which is not in {ring}. Use 'QQ'.")
        vector[position] = vector.get(position, 0) + sign * number
    return ring.vector(vector)


def to_chain(cells: Cells, vector: Vector) -> Chain:
    """Return a vector as a chain on its cells."""
    return dict(zip(take(cells, list(vector)), vector.values(), strict=True))


def written(chain: Chain) -> str:
    """Write a chain as a sum, for a message."""
    terms = [f"{coefficient}·{cell!r}" for cell, coefficient in list(chain.items())[:4]]
    return " + ".join(terms + ["…"] * (len(chain) > 4)).replace("+ -", "- ") or "0"
