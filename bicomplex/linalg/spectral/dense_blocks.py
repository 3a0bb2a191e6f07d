"""Many small symmetric eigenproblems at once: blocks of equal size are stacked into one LAPACK call."""

from collections.abc import Iterator
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from bicomplex.errors import LimitError
from bicomplex.hints import Array, Sparse
from bicomplex.linalg.indexing import Groups, spans
from bicomplex.parallel import fan_out
from bicomplex.progress import native

MAX_BLOCK = 10_000
DENSE_PAYS = 800
"""Up to this many rows, a dense solver wins however few eigenpairs are wanted."""

ILL_CONDITIONED = 1e-9
"""Below this ratio to the largest, forming M Mᵀ has cost an eigenvalue half its digits."""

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


class Gram(NamedTuple):
    """M Mᵀ, where `rows` groups the rows of M into blocks that share no column."""

    matrix: Sparse
    transpose: Sparse
    rows: Groups

    def eigenvalues(self, blocks: Array, executor: Executor | None) -> Iterator[tuple[Array, Array]]:
        """Yield some blocks, a stack at a time, with their eigenvalues in ascending rows."""
        stacks = list(self._stacks(blocks))
        solved = _fan_out(stacks, executor, vectors=False)
        return ((members, values) for (members, _, _), (values, _) in zip(stacks, solved, strict=True))

    def eigenpairs(self, blocks: Array, places: Array, executor: Executor | None) -> Eigenpairs:
        """Return, for each i, the eigenpair that has place `places[i]`, ascending, in block `blocks[i]`."""
        distinct, which = np.unique(blocks, return_inverse=True)
        asked, stacks = Groups(which, 0), list(self._stacks(distinct))
        indptr = np.append(0, np.cumsum(self.rows.sizes[blocks]))
        values, data, indices = np.empty(len(blocks)), np.empty(indptr[-1]), np.empty(indptr[-1], np.int32)
        solved = _fan_out(stacks, executor, vectors=True)
        for (members, rows, stack), (spectra, bases) in zip(stacks, solved, strict=True):
            groups = np.searchsorted(distinct, members)
            found, member = spans(asked.starts[groups], asked.starts[groups + 1])
            pair = asked.order[found]
            stored = indptr[pair, None] + np.arange(stack.size)
            values[pair], data[stored] = spectra[member, places[pair]], bases[member, :, places[pair]]
            indices[stored] = rows[member]
        return Eigenpairs(values, sparse.csc_array((data, indices, indptr), (self.matrix.shape[0], len(blocks))))

    def singular(self, block: int | np.integer, *, kernel: bool = False) -> tuple[Array, Array]:
        """Return one block's eigenvalues and vectors, ascending, by an SVD, which keeps twice the small digits.

        Unless `kernel`, there are only as many as the block's shorter side.
        """
        part = self.matrix[self.rows[block]]
        dense = part[:, np.unique(part.indices)].toarray()
        left, singular, _ = np.linalg.svd(dense, full_matrices=kernel and len(dense) > len(dense.T))
        return np.append(np.zeros(left.shape[1] - len(singular)), singular[::-1] ** 2), left[:, ::-1]

    def _stacks(self, blocks: Array) -> Iterator[tuple[Array, Array, Stack]]:
        """Yield each stack with its blocks and their rows."""
        if not len(blocks):
            return
        sizes = self.rows.sizes[blocks]
        order = np.argsort(sizes.astype(np.min_scalar_type(sizes.max())), kind="stable")  # a radix sort, if narrow
        blocks, sizes = blocks[order], sizes[order]
        listed, owner = spans(self.rows.starts[blocks], self.rows.starts[blocks + 1])
        rows, place = self.rows.order[listed], np.empty(self.matrix.shape[0], np.int32)
        place[rows] = listed - self.rows.starts[blocks][owner]
        gram, top = self.matrix[rows] @ self.transpose, 0
        for alike in np.split(blocks, np.flatnonzero(np.diff(sizes)) + 1):
            size = int(self.rows.sizes[alike[0]])
            for members in np.array_split(alike, min(len(alike), 1 + len(alike) * size**2 // _STACK_ENTRIES)):
                bottom = top + len(members) * size
                indptr = gram.indptr[top : bottom + 1]
                stored = slice(indptr[0], indptr[-1])
                stack = Stack(size, gram.data[stored], place.take(gram.indices[stored]), indptr - indptr[0])
                yield members, rows[top:bottom].reshape(-1, size), stack
                top = bottom


def _fan_out(
    stacks: list[tuple[Array, Array, Stack]], executor: Executor | None, *, vectors: bool
) -> list[tuple[Array, Array]]:
    costs = [float(len(members) * (stack.size + 10) ** 3) for members, _, stack in stacks]
    return fan_out(partial(_solve, vectors=vectors), [stack for _, _, stack in stacks], executor, "blocks", costs)


def _solve(stack: Stack, *, vectors: bool) -> tuple[Array, Array]:
    dense = sparse.csr_array(stack[1:], shape=(len(stack.indptr) - 1, stack.size)).toarray()
    blocks = dense.reshape(-1, stack.size, stack.size)
    with native(stack.size > 2_000):
        return np.linalg.eigh(blocks) if vectors else (np.linalg.eigvalsh(blocks), np.zeros(0))
