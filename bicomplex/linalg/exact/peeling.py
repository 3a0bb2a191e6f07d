"""Pivots that are, or come to be, alone in their row or column. Eliminating one only deletes its two lines.

*Lines* are numbered with the columns first and the rows after them.
"""

from typing import NamedTuple

import numpy as np

from bicomplex.hints import Array
from bicomplex.linalg import compiling
from bicomplex.linalg.compiling import step
from bicomplex.linalg.matrix import ExactMatrix, storage


class _State(NamedTuple):
    """A matrix by columns and by rows. `live` holds the live entries of each line, and 0 for a deleted one."""

    column_start: Array
    rows: Array
    eligible: Array
    row_start: Array
    columns: Array
    live: Array
    queue: Array
    pivot_rows: Array
    pivot_columns: Array


def lone_pivots(matrix: ExactMatrix, eligible: Array) -> tuple[Array, Array]:
    """Return the rows and columns of such pivots, in order, among the stored entries that a mask marks."""
    (indptr, rows, _), (height, width) = storage(matrix), matrix.shape
    count = np.concatenate([np.diff(indptr), np.bincount(rows, minlength=height)], dtype=np.int32)
    row_ends = np.cumsum(np.append(count[width:], 0), dtype=np.int64)
    empty = (np.empty(size, np.int32) for size in (matrix.nnz, width + height, min(width, height), min(width, height)))
    state = _State(indptr, rows, eligible, row_ends, next(empty), count, *empty)
    found = compiling.run(_peel, state, max(matrix.nnz, (width + height) // 4))
    return state.pivot_rows[:found].copy(), state.pivot_columns[:found].copy()


def _peel(s: _State) -> int:
    width = len(s.column_start) - 1
    for j in range(width - 1, -1, -1):  # each row fills from its end, which leaves `row_start` at its start
        for at in range(s.column_start[j], s.column_start[j + 1]):
            s.row_start[s.rows[at]] -= 1
            s.columns[s.row_start[s.rows[at]]] = j
    queued = served = found = 0
    for line in range(len(s.live)):
        if s.live[line] == 1:
            s.queue[queued] = line
            queued += 1
    while served < queued:
        line = s.queue[served]
        served += 1
        if s.live[line] != 1:
            continue
        column, at = _last_entry(s, line, width)
        if s.eligible[at]:
            row = s.rows[at]
            s.pivot_rows[found], s.pivot_columns[found] = row, column
            found += 1
            s.live[column] = s.live[width + row] = 0
            if line < width:
                queued = _shorten(s, s.columns, s.row_start[row], s.row_start[row + 1], 0, queued)
            else:
                queued = _shorten(s, s.rows, s.column_start[column], s.column_start[column + 1], width, queued)
    return found


@step
def _last_entry(s: _State, line: int, width: int) -> tuple[int, int]:
    """Return the column of a line's one live entry, and where that column stores it."""
    if line < width:
        column, at = line, s.column_start[line]
        while s.live[width + s.rows[at]] == 0:
            at += 1
    else:
        place = s.row_start[line - width]
        while s.live[s.columns[place]] == 0:
            place += 1
        column = s.columns[place]
        at = s.column_start[column]
        while s.rows[at] != line - width:
            at += 1
    return column, at


@step
def _shorten(s: _State, crossing: Array, first: int, last: int, shift: int, queued: int) -> int:
    """Take an entry from each line that crosses a deleted one, and queue those that have one left."""
    for place in range(first, last):
        line = crossing[place] + shift
        if s.live[line] > 0:
            s.live[line] -= 1
            if s.live[line] == 1:
                s.queue[queued] = line
                queued += 1
    return queued
