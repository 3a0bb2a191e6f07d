"""Sets of simplices as tables: int32 arrays with one increasing row a simplex, in lexicographic order."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations, islice
from math import comb

import numpy as np

from bicomplex.algebra.cells import check_size
from bicomplex.hints import Array
from bicomplex.linalg.indexing import run_starts
from bicomplex.progress import track

_CHUNK = 8_000_000  # vertices that are listed before their repeats are removed


def no_rows(width: int) -> Array:
    """Return an empty table."""
    return np.zeros((0, max(width, 0)), np.int32)


def keys(rows: Array, base: int) -> Array:
    """Return one integer a row, ordered as the rows are. Every entry must be below `base`."""
    key, bound = np.zeros(len(rows), np.int64), 1
    for column in rows.T:
        if bound * base >= 2**63:  # replace the keys so far by their ranks, which are small
            distinct, key = np.unique(key, return_inverse=True)
            bound = len(distinct)
        key *= base
        key += column
        bound *= base
    return key


def distinct_rows(rows: Array, base: int) -> Array:
    """Sort rows and drop the repeats."""
    key = keys(rows, base)
    if (key[1:] > key[:-1]).all():
        return rows
    order = np.argsort(key)
    key = key[order]
    distinct: Array = rows.take(order[run_starts(key)], axis=0)
    return distinct


def locate(table: Array, rows: Array, base: int) -> Array:
    """Return the position of each row in a table, or −1."""
    if not len(table):
        return np.full(len(rows), -1)
    if table.shape[1] == 1:
        position = np.full(base, -1, np.int32)
        position[table[:, 0]] = np.arange(len(table))
        return position.take(rows[:, 0])
    if base ** table.shape[1] < 2**63:
        known, wanted = keys(table, base), keys(rows, base)
    else:  # keys that involve ranks compare only if they are made together
        known, wanted = np.split(keys(np.concatenate([table, rows]), base), [len(table)])
    found = np.searchsorted(known, wanted)
    found[known.take(found, mode="clip") != wanted] = -1
    return found


def face_table(cells: Array, faces: Array, dropped: range, base: int) -> Array:
    """Return, for each cell and each dropped column, the position of that face in `faces`."""
    table = np.empty((len(cells), len(dropped)), np.int32)
    for place, column in enumerate(dropped):
        table[:, place] = locate(faces, np.delete(cells, column, axis=1), base)
    return table


def subsets_up_to(size: int, width: int) -> int:
    """Count the non-empty subsets of a set that have at most `width` elements, or at least 2^64 of them."""
    return sum(comb(size, part) for part in range(1, min(size, width, 64) + 1))


def closure(facets: Mapping[int, Array], base: int, max_dim: int | None, max_cells: int) -> list[Array]:
    """Return the table of each dimension of the complex that facets, grouped by width, generate."""
    widest = max((width for width, rows in facets.items() if len(rows)), default=0)
    top = widest if max_dim is None else min(widest, max_dim + 1)
    if sum(len(rows) * subsets_up_to(width, top) for width, rows in facets.items()) > max_cells:
        check_size(_fewest_cells(facets, base, top), max_cells)
    tables: list[Array] = []
    for width in track(range(top, 0, -1), "faces", top):
        sources = [tables[-1], facets.get(width, no_rows(width))] if tables else list(facets.values())
        table = no_rows(width)
        for chunk in _subsets(sources, width):
            table = distinct_rows(np.concatenate([table, chunk]) if len(table) else chunk, base)
            check_size(len(table) + sum(map(len, tables)), max_cells)
        tables.append(table)
    return tables[::-1]


def _subsets(tables: Iterable[Array], width: int) -> Iterator[Array]:
    """Yield the subsets of that width of every row, in chunks of bounded size."""
    for rows in tables:
        choices = combinations(range(rows.shape[1]), width)
        while len(rows) and (some := list(islice(choices, max(1, _CHUNK // (len(rows) * width))))):
            yield rows[:, np.array(some)].reshape(-1, width)


def _fewest_cells(facets: Mapping[int, Array], base: int, top: int) -> int:
    """Bound the closure from below: a face with a vertex that no earlier facet has is a new cell."""
    count, seen = 0, np.zeros(base, bool)
    for width in sorted((width for width in facets if width), reverse=True):
        vertices, first = np.unique(facets[width], return_index=True)
        fresh = np.bincount(np.bincount(first[~seen[vertices]] // width))
        seen[vertices] = True
        for new in np.flatnonzero(fresh).tolist():
            count += int(fresh[new]) * (subsets_up_to(width, top) - subsets_up_to(width - new, top))
    return count
