"""Many small symmetric eigenproblems at once: blocks of equal size are stacked into one LAPACK call."""

from collections.abc import Iterator
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from bicomplex.errors import LimitError
from bicomplex.hints import Array, Sparse
from bicomplex.linalg.blocks import Groups
from bicomplex.linalg.matrix import spans
from bicomplex.parallel import fan_out

MAX_BLOCK = 10_000
_STACK_ENTRIES = 1_000_000


class Stack(NamedTuple):
    """Blocks of one size, one below the other, as plain CSR arrays that are cheap to send to a worker."""

    size: int
    data: Array
    indices: Array
    indptr: Array


class Eigenpairs(NamedTuple):
    """Some eigenvalues, and their eigenvectors as the columns of a sparse array."""

    values: Array
    vectors: Sparse


def check_block(size: int, max_block: int) -> None:
    """Refuse a dense eigenproblem that is too large."""
    if size > max_block:
        raise LimitError(
            f"One block needs a dense eigenproblem of {size:,} rows, and the limit is {max_block:,}. Ask for a "
            "partial spectrum with lowest= or highest=, or raise max_block."
        )


def gram_eigenvalues(
    matrix: Sparse, groups: Groups, blocks: Array, executor: Executor | None
) -> Iterator[tuple[Array, Array]]:
    """Yield blocks of M Mᵀ, a stack at a time, with their eigenvalues in ascending rows.

    `groups` holds the rows of each block. Rows of different blocks share no column.
    """
    stacks = list(_stacks(matrix, groups, blocks))
    solved = _fan_out(stacks, executor, vectors=False)
    return ((members, values) for (members, _, _), (values, _) in zip(stacks, solved, strict=True))


def gram_eigenpairs(
    matrix: Sparse, groups: Groups, blocks: Array, places: Array, executor: Executor | None = None
) -> Eigenpairs:
    """Return, for each i, the eigenpair of M Mᵀ that has place `places[i]`, ascending, in block `blocks[i]`."""
    asked = Groups(blocks, len(groups.sizes))
    stacks = list(_stacks(matrix, groups, np.flatnonzero(asked.sizes)))
    indptr = np.append(0, np.cumsum(groups.sizes[blocks]))
    values, data, indices = np.empty(len(blocks)), np.empty(indptr[-1]), np.empty(indptr[-1], np.int32)
    for (members, rows, stack), (spectra, bases) in zip(stacks, _fan_out(stacks, executor, vectors=True), strict=True):
        found, member = spans(asked.starts[members], asked.starts[members + 1])
        pair = asked.order[found]
        stored = indptr[pair, None] + np.arange(stack.size)
        values[pair], data[stored] = spectra[member, places[pair]], bases[member, :, places[pair]]
        indices[stored] = rows[member]
    return Eigenpairs(values, sparse.csc_array((data, indices, indptr), shape=(matrix.shape[0], len(blocks))))


def _stacks(matrix: Sparse, groups: Groups, blocks: Array) -> Iterator[tuple[Array, Array, Stack]]:
    """Yield each stack with its blocks and their rows."""
    if not len(blocks):
        return
    blocks = blocks[np.argsort(groups.sizes[blocks], kind="stable")]
    rows = groups.order[spans(groups.starts[blocks], groups.starts[blocks + 1])[0]]
    part = matrix[rows]
    gram = part @ part.T
    sizes, firsts, counts = np.unique(groups.sizes[blocks], return_index=True, return_counts=True)
    top = 0
    for size, first, count in zip(sizes.tolist(), firsts, counts, strict=True):
        for members in np.array_split(blocks[first : first + count], min(count, 1 + count * size**2 // _STACK_ENTRIES)):
            bottom = top + len(members) * size
            indptr = gram.indptr[top : bottom + 1]
            stored = slice(indptr[0], indptr[-1])
            stack = Stack(size, gram.data[stored], (gram.indices[stored] - top) % size, indptr - indptr[0])
            yield members, rows[top:bottom].reshape(-1, size), stack
            top = bottom


def _fan_out(
    stacks: list[tuple[Array, Array, Stack]], executor: Executor | None, *, vectors: bool
) -> list[tuple[Array, Array]]:
    costs = [float(len(members) * (stack.size + 10) ** 3) for members, _, stack in stacks]
    return fan_out(partial(_solve, vectors=vectors), [stack for _, _, stack in stacks], executor, "blocks", costs)


def _solve(stack: Stack, *, vectors: bool) -> tuple[Array, Array]:
    height = len(stack.indptr) - 1
    dense = np.zeros((height, stack.size))
    dense[np.repeat(np.arange(height), np.diff(stack.indptr)), stack.indices] = stack.data
    blocks = dense.reshape(-1, stack.size, stack.size)
    return np.linalg.eigh(blocks) if vectors else (np.linalg.eigvalsh(blocks), np.zeros(0))
