"""A factor that is never formed: F (1 − P), where P projects onto the span of some more rows, N.

Its Gram matrix is the Schur complement F Fᵀ − F Nᵀ (N Nᵀ)⁻¹ N Fᵀ. The rows of N are independent, so no threshold
enters. It gives eigenvalues by every method of the engine, but no eigenvectors.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import sparse

from bicomplex.caching import kept
from bicomplex.hints import Array, Sparse
from bicomplex.linalg.indexing import Groups, ranges
from bicomplex.linalg.spectral.dense_blocks import Gram, Stack, dense_stack
from bicomplex.linalg.spectral.factor import Block, Factor, Ranks
from bicomplex.linalg.spectral.limits import MAX_BLOCK, check_block, check_vectors

_CHUNK = 2_000_000  # entries that are solved for at once
CUT_FROM = 500  # rows from which a block with a large kernel is first cut down to its rank


class SchurFactor(Factor):
    """`new_blocks` has the block of each row of N. `image()` gives a basis of the factor's image, block by block."""

    def __init__(self, old: Sparse, ranks: Ranks, new: Sparse, new_blocks: Array, image: Callable[[], Sparse]) -> None:
        super().__init__(old.tocsc(), ranks, np.ones(old.shape[0]), transposed=False)
        self._gram = _SchurGram(
            self.matrix, self.sides[0].transpose, self.rows, new, Groups(new_blocks, len(self.ranks)), self.ranks
        )
        self.sides, self._image = (self._gram, self.sides[1]), image
        self.smaller_side, self.problem_sizes = np.zeros_like(self.ranks), self.rows.sizes * (self.ranks > 0)
        self.is_line = np.zeros(len(self.ranks), bool)

    def magnitudes(self, blocks: Array, largest: Array) -> Array:
        """Return what rounding errors are relative to. That is not the complement, but what was subtracted."""
        new, squares = self._gram.new_rows, self._gram.new.multiply(self._gram.new).sum(axis=1)
        heaviest = np.zeros(len(self.ranks))
        np.maximum.at(heaviest, new.labels(), squares[new.order])
        magnitudes: Array = 100 * np.maximum(self.bounds, heaviest)[blocks]
        return magnitudes

    def block(self, block: int) -> Block:
        rows, (old, new) = self.rows[block], self._gram.parts(block)
        return _SchurBlock(
            old / np.sqrt(self.bounds[block]),
            len(rows) - int(self.ranks[block]),
            lambda: np.flatnonzero(np.isin(rows, self.independent_rows())),
            new,
            lambda: self._image_basis[rows],
        )

    def assembled(self, max_block: int) -> Sparse:
        """Return the Gram matrix."""
        sizes, total = self.problem_sizes, sparse.csr_array((self.matrix.shape[0],) * 2)
        check_block(int(sizes.max(initial=0)), max_block, "Ask for `spectrum` with lowest= or highest=")
        check_vectors(0, 2 * int(sizes @ sizes), max_block)
        for _, rows, stack in self._gram.stacks(np.flatnonzero(self.ranks)):
            dense = dense_stack(stack)
            dense = (dense + dense.transpose(0, 2, 1)) / 2
            member, i, j = np.nonzero(dense)
            total = total + sparse.csr_array((dense[member, i, j], (rows[member, i], rows[member, j])), total.shape)
        return total

    @kept
    def _image_basis(self) -> Sparse:
        return self._image()


class _SchurGram(Gram):
    def __init__(
        self, matrix: Sparse, transpose: Sparse, rows: Groups, new: Sparse, new_rows: Groups, ranks: Array
    ) -> None:
        super().__init__(matrix, transpose, rows)
        self.new, self.new_rows, self._ranks = new, new_rows, ranks

    def parts(self, block: int | np.integer) -> tuple[Sparse, Sparse]:
        """Return one block's rows of F and of N, on the columns that they use."""
        old, new = self.matrix[self.rows[block]], self.new[self.new_rows[block]]
        used = np.union1d(old.indices, new.indices)
        return old[:, used], new[:, used]

    def stacks(self, blocks: Array) -> Iterator[tuple[Array, Array, Stack]]:
        """The blocks of a stack share no row, so they can share the columns that are solved for."""
        from bicomplex.linalg.spectral.factorisation import inverse_of_gram

        for members, rows, stack in super().stacks(blocks):
            starts = self.new_rows.starts
            new = self.new[self.new_rows.order[ranges(starts[members], starts[members + 1])]]
            across = (self.matrix[rows.ravel()] @ new.T).tocoo()
            folded = sparse.csc_array((across.data, (across.col, across.row % stack.size)), (new.shape[0], stack.size))
            solve, across, less = inverse_of_gram(new).solve, across.tocsr(), np.zeros((rows.size, stack.size))
            touched = np.flatnonzero(np.diff(folded.indptr))
            for part in np.array_split(touched, 1 + len(touched) * new.shape[0] // _CHUNK):
                less[:, part] = across @ solve(folded[:, part].toarray())
            rank = int(self._ranks[members[0]])
            is_worth_cutting = len(members) == 1 and stack.size >= CUT_FROM and rank < 0.85 * stack.size
            yield members, rows, stack._replace(less=less, rank=rank * is_worth_cutting)

    def dense(self, block: int | np.integer) -> Array:
        old, new = self.parts(block)
        return _away_from_rows(new, old.shape[0])(old.T.toarray()).T


class _SchurBlock(Block):
    def __init__(
        self, old: Sparse, nullity: int, rows: Callable[[], Array], new: Sparse, image: Callable[[], Sparse]
    ) -> None:
        super().__init__(old, nullity, rows, partial(np.arange, old.shape[1]))
        self._old, self._new, self._spanning = old, new, image
        self.pattern = sparse.vstack([old, new], format="csr")

    def backward(self, x: Array) -> Array:
        return self._away(super().backward(x).reshape(self._old.shape[1], -1)).reshape(-1, *x.shape[1:])

    def gram_rows(self, rows: Array | None) -> tuple[Sparse, int]:
        old = self._old if rows is None else self._old[rows]
        return sparse.vstack([old, self._new], format="csr"), old.shape[0]

    def spanning(self) -> tuple[Sparse, Callable[[], Array]]:
        basis = self._spanning()
        return basis, partial(np.arange, basis.shape[1])

    @kept
    def _away(self) -> Callable[[Array], Array]:
        return _away_from_rows(self._new, 200)


def _away_from_rows(new: Sparse, uses: int) -> Callable[[Array], Array]:
    from bicomplex.linalg.spectral.projection import LeastSquares

    return LeastSquares(new.T.tocsr(), partial(np.arange, new.shape[0]), uses, MAX_BLOCK, tolerance=1e-14)
