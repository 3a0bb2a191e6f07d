"""The two loops of sparse elimination.

Each is plain Python that numba can compile. Compiled, it works on int64. Interpreted, the same code serves
small matrices, big integers and fractions. Both take a matrix as CSC arrays, and number its *lines* with
the columns first and the rows after them.
"""

import numpy as np

from bicomplex.hints import Array

HALF_WORD = 2**31
"""While entries stay below this, a − b·c fits int64."""


def peel(indptr: Array, indices: Array, eligible: Array, height: int) -> tuple[Array, Array]:
    """Find the eligible pivots that are, or come to be, alone in their row or column.

    Eliminating such a pivot only deletes its two lines, so no arithmetic is needed. `count` holds the
    number of live entries in each line, and 0 for a deleted line. Returns the pivots' rows and columns.
    """
    width = len(indptr) - 1
    count = np.zeros(width + height, np.int32)
    for j in range(width):
        count[j] = indptr[j + 1] - indptr[j]
    for i in indices:
        count[width + i] += 1
    row_start = np.zeros(height + 1, np.int64)
    for i in range(height):
        row_start[i + 1] = row_start[i] + count[width + i]
    filled = row_start[:-1].copy()
    row_columns = np.empty(len(indices), np.int32)
    for j in range(width):
        for at in range(indptr[j], indptr[j + 1]):
            row_columns[filled[indices[at]]] = j
            filled[indices[at]] += 1

    queue = np.empty(width + height, np.int32)
    queued = 0
    for line in range(width + height):
        if count[line] == 1:
            queue[queued] = line
            queued += 1
    pivots = np.empty((2, min(width, height)), np.int32)
    found = served = 0
    while served < queued:
        line = queue[served]
        served += 1
        if count[line] != 1:
            continue
        if line < width:
            column, at = line, indptr[line]
            while count[width + indices[at]] == 0:
                at += 1
        else:
            place = row_start[line - width]
            while count[row_columns[place]] == 0:
                place += 1
            column = row_columns[place]
            at = indptr[column]
            while indices[at] != line - width:
                at += 1
        if not eligible[at]:
            continue
        row = indices[at]
        pivots[0, found], pivots[1, found] = row, column
        found += 1
        count[column] = count[width + row] = 0
        if line < width:
            crossing, first, last, shift = row_columns, row_start[row], row_start[row + 1], 0
        else:
            crossing, first, last, shift = indices, indptr[column], indptr[column + 1], width
        for place in range(first, last):
            other = crossing[place] + shift
            if count[other] > 0:
                count[other] -= 1
                if count[other] == 1:
                    queue[queued] = other
                    queued += 1
    return pivots[0, :found].copy(), pivots[1, :found].copy()


def markowitz(
    indptr: Array,
    indices: Array,
    data: Array,
    level: Array,
    modulus: int,
    any_pivot: bool,
    in_words: bool,
    record: bool,
    room: int,
    density: float,
    floor: int,
    budget: int,
) -> tuple[Array, Array, Array, Array, Array, bool]:
    """Eliminate pivots, least fill first, among the entries whose row and column have the same `level`.

    A pivot is ±1, or with `any_pivot` any entry; arithmetic is modulo `modulus` unless that is 0.

    Between pivots, the live columns hold the Schur complement exactly, and `count` is exact for every line.
    A row lists every column that meets it, and perhaps some that no longer do. Lines wait in lists by
    count; one with no eligible entry leaves the lists until an update touches it.

    The loop returns early, with a valid state, when its `room` or `budget` of work is used up, when the
    rest has over `floor` entries and is fuller than `density`, or when `in_words` and an entry has reached
    `HALF_WORD`. The caller goes on from the rest, which also compacts the storage and lets Ctrl-C through.

    Returns the pivots (row, column), the rest's positions and values, the positions and values of the
    eliminated lines as they last stood (if `record`), and whether no eligible entry is left.
    """
    width = len(indptr) - 1
    lines = len(level)
    height = lines - width
    count = np.zeros(lines, np.int32)
    for j in range(width):
        count[j] = indptr[j + 1] - indptr[j]
    for i in indices:
        count[width + i] += 1

    # Columns keep rows and values in one pool; rows keep columns in another.
    start = np.zeros(lines, np.int64)
    capacity = count.copy()
    listed = np.zeros(lines, np.int32)
    pool_row, pool_value = np.empty(room, np.int32), np.empty(room, data.dtype)
    pool_column = np.empty(room, np.int32)
    column_end = row_end = entries = len(indices)
    for line in range(width + 1, lines):
        start[line] = start[line - 1] + count[line - 1]
    for j in range(width):
        start[j] = indptr[j]
        for at in range(indptr[j], indptr[j + 1]):
            line = width + indices[at]
            pool_row[at], pool_value[at] = line, data[at]
            pool_column[start[line] + listed[line]] = j
            listed[line] += 1

    head = np.full(max(width, height) + 1, -1, np.int32)
    after, before = np.empty(lines, np.int32), np.empty(lines, np.int32)
    bucket = np.zeros(lines, np.int32)
    state = np.zeros(2, np.int64)  # the lines in the lists, and a count that none of them is below

    def enlist(line: int, size: int) -> None:
        """Move a line to the list of that size, or to none for size 0."""
        if bucket[line] > 0:
            if before[line] >= 0:
                after[before[line]] = after[line]
            else:
                head[bucket[line]] = after[line]
            if after[line] >= 0:
                before[after[line]] = before[line]
            state[0] -= 1
        bucket[line] = size
        if size > 0:
            before[line], after[line] = -1, head[size]
            if head[size] >= 0:
                before[head[size]] = line
            head[size] = line
            state[0] += 1
            state[1] = min(state[1], size)

    def find(row: int, column: int) -> int:
        """Return where a column stores a row, or −1."""
        at, stop = start[column], start[column] + count[column]
        while at < stop and pool_row[at] != row:
            at += 1
        return at if at < stop else -1

    live_columns = live_rows = 0
    for line in range(lines - 1, -1, -1):
        enlist(line, count[line])
        live_columns += count[line] > 0 and line < width
        live_rows += count[line] > 0 and line >= width

    pivots = np.empty((min(width, height), 2), np.int32)
    log, log_value = np.empty((room * record, 2), np.int32), np.empty(room * record, data.dtype)
    found = logged = 0
    scaled = np.zeros(lines, data.dtype)  # the pivot column over its pivot, by row
    seen = np.full(lines, -1, np.int64)
    targets = np.empty(width, np.int32)
    stamp = 0
    overflowing = False
    while not overflowing and budget > 0 and entries <= max(floor, density * live_rows * live_columns):
        # Search the few shortest lines for the pivot of least fill.
        row = column = -1
        least = np.int64(2**62)
        searched = 0
        while state[0] > 0 and head[state[1]] < 0:
            state[1] += 1
        size, line = state[1], head[state[1]]
        while searched < min(4, state[0]) and least > (size - 1) ** 2:
            if line < 0:
                size += 1
                line = head[size]
                continue
            usable = False
            for place in range(start[line], start[line] + (count[line] if line < width else listed[line])):
                i, j = (pool_row[place], line) if line < width else (line, pool_column[place])
                fill = (np.int64(count[i]) - 1) * (np.int64(count[j]) - 1)
                if level[i] == level[j] and (fill < least or not usable):
                    at = place if line < width else find(i, j)
                    if at >= 0 and (any_pivot or abs(pool_value[at]) == 1):
                        usable = True
                        if fill < least:
                            row, column, least = i, j, fill
            following = after[line]
            if not usable:
                enlist(line, 0)
            searched += usable
            line = following
        if row < 0:
            break

        # Make room for the worst fill first, so that a pivot is never left half done.
        stamp += 1
        touched = 0
        for place in range(start[row], start[row] + listed[row]):
            j = pool_column[place]
            if j != column and count[j] > 0 and seen[j] != stamp:
                seen[j] = stamp
                targets[touched] = j
                touched += 1
        first, last = start[column], start[column] + count[column]
        cramped = record and logged + count[row] + count[column] > room
        for j in targets[:touched]:
            wanted = min(count[j] + count[column] - 2, live_rows)
            if wanted > capacity[j]:
                wanted = min(wanted + wanted // 2, live_rows)
                if column_end + wanted > room:
                    cramped = True
                    break
                for step in range(count[j]):
                    pool_row[column_end + step] = pool_row[start[j] + step]
                    pool_value[column_end + step] = pool_value[start[j] + step]
                start[j], capacity[j] = column_end, wanted
                column_end += wanted
        for i in pool_row[first:last]:
            if i != row and listed[i] + touched > capacity[i]:
                stamp += 1
                kept = 0
                for place in range(start[i], start[i] + listed[i]):
                    j = pool_column[place]
                    if count[j] > 0 and seen[j] != stamp:
                        seen[j] = stamp
                        pool_column[start[i] + kept] = j
                        kept += 1
                listed[i] = kept
                wanted = kept + touched
                if wanted + wanted // 8 > capacity[i]:
                    wanted += wanted // 2
                    if row_end + wanted > room:
                        cramped = True
                        break
                    for step in range(kept):
                        pool_column[row_end + step] = pool_column[start[i] + step]
                    start[i], capacity[i] = row_end, wanted
                    row_end += wanted
        if cramped:
            break

        inverse = pool_value[find(row, column)]
        if modulus:  # by Fermat's little theorem
            power, exponent, inverse = inverse, modulus - 2, 1
            while exponent:
                inverse = inverse * power % modulus if exponent & 1 else inverse
                power, exponent = power * power % modulus, exponent >> 1
        elif abs(inverse) != 1:  # a Fraction
            inverse = inverse**-1
        for at in range(first, last):
            value = pool_value[at] * inverse
            scaled[pool_row[at]] = value % modulus if modulus else value
            if record:
                log[logged, 0], log[logged, 1], log_value[logged] = (pool_row[at] - width, column, pool_value[at])
                logged += 1

        # Subtract from each column of the pivot row its multiple of the pivot column.
        for j in targets[:touched]:
            at = find(row, j)
            if at < 0:
                continue
            factor = pool_value[at]
            if record:
                log[logged, 0], log[logged, 1], log_value[logged] = row - width, j, factor
                logged += 1
            stamp += 1
            end = start[j]
            for at in range(start[j], start[j] + count[j]):
                i, value = pool_row[at], pool_value[at]
                if scaled[i] != 0:
                    seen[i] = stamp
                    value -= factor * scaled[i]
                    value = value % modulus if modulus else value
                    if value == 0:
                        count[i] -= 1
                        continue
                    overflowing |= in_words and abs(value) >= HALF_WORD
                pool_row[end], pool_value[end] = i, value
                end += 1
            for at in range(first, last):
                i = pool_row[at]
                if seen[i] != stamp:
                    value = -factor * scaled[i]
                    value = value % modulus if modulus else value
                    overflowing |= in_words and abs(value) >= HALF_WORD
                    pool_row[end], pool_value[end] = i, value
                    end += 1
                    pool_column[start[i] + listed[i]] = j
                    listed[i] += 1
                    count[i] += 1
            budget -= int(count[j]) + int(count[column])
            entries += end - start[j] - count[j]
            count[j] = end - start[j]
            live_columns -= count[j] == 0
            enlist(j, count[j])
        for i in pool_row[first:last]:
            scaled[i] = 0
            count[i] -= 1
            live_rows -= count[i] == 0
            enlist(i, count[i])
        entries -= count[column]
        count[column] = 0
        live_columns -= 1
        enlist(column, 0)
        pivots[found, 0], pivots[found, 1] = row - width, column
        found += 1

    rest, rest_value = np.empty((entries, 2), np.int32), np.empty(entries, data.dtype)
    end = 0
    for j in range(width):
        for at in range(start[j], start[j] + count[j]):
            rest[end, 0], rest[end, 1], rest_value[end] = pool_row[at] - width, j, pool_value[at]
            end += 1
    return (pivots[:found].copy(), rest, rest_value, log[:logged].copy(), log_value[:logged].copy(), state[0] == 0)
