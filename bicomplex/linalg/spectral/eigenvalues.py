"""The spectrum of a sum Σ F Fᵀ whose factors have orthogonal images, without forming the sum.

The non-zero eigenvalues are the factors' squared singular values. Each factor splits into blocks, each
block is solved on its smaller side, and its exact rank says how many of its eigenvalues are not zero.
"""

from collections.abc import Sequence
from concurrent.futures import Executor

import numpy as np
from scipy import sparse

from bicomplex.hints import Array, Sparse
from bicomplex.linalg.blocks import Blocks
from bicomplex.linalg.indexing import Groups, offsets, spans
from bicomplex.linalg.spectral.dense_blocks import ILL_CONDITIONED, MAX_BLOCK, Gram, check_block

_ERROR = 16 * np.finfo(float).eps


class Factor:
    """F = diag(row_weights)^−½ · A · diag(anything positive), or its transpose, in blocks of known rank.

    `scaled` is that product before any transposition. `blocks` and their `ranks` are those of A.
    """

    def __init__(self, scaled: Sparse, blocks: Blocks, ranks: Array, row_weights: Array, *, transposed: bool) -> None:
        (row_block, column_block, _), count = blocks, len(ranks)
        by_rows, by_columns = scaled.tocsr(), scaled.T.tocsr()
        sides = (
            Gram(by_rows, by_columns, Groups(row_block, count)),
            Gram(by_columns, by_rows, Groups(column_block, count)),
        )
        self._sides = sides[::-1] if transposed else sides
        self.matrix, self.rows = self._sides[0].matrix, self._sides[0].rows
        self._widths = self._sides[1].rows.sizes
        self._smaller = (self._widths < self.rows.sizes).astype(int)
        self.largest_problem = int(np.minimum(self.rows.sizes, self._widths).max(initial=0))

        # A connected graph with no edge to the ground lacks one dimension, and that kernel vector is known.
        self._balanced = (ranks < sides[0].rows.sizes) & (blocks.are_graph_like and not transposed)
        self.ranks, self.offsets, self._row_weights = ranks, offsets(ranks), row_weights
        self.value_block = np.repeat(np.arange(count), self.ranks)

    def anchors(self) -> Array:
        """Return, for each non-zero eigenvalue, one row of its block."""
        rows: Array = self.rows.order[self.rows.starts[self.value_block]]
        return rows

    def eigenvalues(self, executor: Executor | None) -> Array:
        """Return the non-zero eigenvalues of F Fᵀ: block by block, and ascending within each."""
        values = np.empty(self.offsets[-1])
        for side, gram in enumerate(self._sides):
            blocks = np.flatnonzero((self._smaller == side) & (self.ranks > 0))
            for members, spectra in gram.eigenvalues(blocks, executor):
                found, member = spans(self.offsets[members], self.offsets[members + 1])
                values[found] = spectra[member, found - self.offsets[members + 1][member]]
        for block in self._ill_conditioned(values):
            values[self.offsets[block] : self.offsets[block + 1]] = self._sides[0].singular(block)[0][
                -self.ranks[block] :
            ]
        return values.clip(min=np.finfo(float).tiny)

    def errors(self, values: Array) -> Array:
        """Bound the rounding error of each eigenvalue."""
        longer = np.maximum(self.rows.sizes, self._widths)[self.value_block]
        largest = values[self.offsets[self.value_block + 1] - 1]
        refined = np.flatnonzero(np.isin(self.value_block, self._ill_conditioned(values)))
        largest[refined] = np.sqrt(largest[refined]) * np.sqrt(values[refined])
        bounds: Array = _ERROR * np.sqrt(longer) * largest
        return bounds

    def eigenvectors(self, values: Array, chosen: Array, executor: Executor | None) -> Sparse:
        """Return orthonormal eigenvectors of F Fᵀ for the chosen positions in `values`, in that order."""
        blocks = self.value_block[chosen]
        from_top = self.offsets[blocks + 1] - chosen
        delicate = np.isin(blocks, self._ill_conditioned(values))
        places, parts = [np.zeros(0, int)], [sparse.csc_array((self.matrix.shape[0], 0))]
        for side, gram in enumerate(self._sides):
            mine = np.flatnonzero((self._smaller[blocks] == side) & ~delicate)
            if len(mine):
                ascending = gram.rows.sizes[blocks[mine]] - from_top[mine]
                squares, vectors = gram.eigenpairs(blocks[mine], ascending, executor)
                places.append(mine)
                parts.append(self.matrix @ (vectors @ sparse.diags_array(squares**-0.5)) if side else vectors)
        for block in np.unique(blocks[delicate]):
            places.append(np.flatnonzero(blocks == block))
            left = self._sides[0].singular(block)[1]
            parts.append(embedded(left[:, -from_top[places[-1]]], self.rows[block], self.matrix.shape[0]))
        return sparse.hstack(parts, format="csc")[:, np.argsort(np.concatenate(places))]

    def projection(self, signal: Array) -> Array:
        """Project a vector onto F's image, through its eigenvectors."""
        values = self.eigenvalues(None)
        vectors = self.eigenvectors(values, np.arange(len(values)), None)
        image: Array = vectors @ (vectors.T @ signal)
        return image

    def image_diagonal(self, values: Array, wanted: Array, executor: Executor | None) -> Array:
        """Return the diagonal of the projector onto F's image. It is right at least on the wanted rows."""
        block, rows = self.rows.labels(), self.rows.order
        full = self.ranks == self.rows.sizes
        mass = self._row_weights[rows] if self._balanced.any() else np.ones(len(rows))
        diagonal = np.zeros(self.matrix.shape[0])
        diagonal[rows] = np.where(self._balanced[block], 1 - mass / np.bincount(block, mass)[block], full[block])
        unknown = ~full & ~self._balanced & (np.bincount(block, wanted[rows], len(full)) > 0)
        vectors = self.eigenvectors(values, np.flatnonzero(unknown[self.value_block]), executor)
        total: Array = diagonal + row_squares(vectors)
        return total

    def _ill_conditioned(self, values: Array) -> Array:
        blocks = np.flatnonzero((self.ranks > 1) & (self.rows.sizes * self._widths <= MAX_BLOCK**2))
        least, largest = values[self.offsets[blocks]], values[self.offsets[blocks + 1] - 1]
        return np.extract(least < ILL_CONDITIONED * largest, blocks)


class GramSpectrum:
    """The non-zero eigenvalues of Σ F Fᵀ, in no useful order.

    Each has its bound in `errors`, and in `anchors` a row of the block that its eigenvector lives on.
    """

    def __init__(self, factors: Sequence[Factor], max_block: int, executor: Executor | None) -> None:
        check_block(max(factor.largest_problem for factor in factors), max_block)
        self._solved = [(factor, factor.eigenvalues(executor)) for factor in factors]
        self.values = np.concatenate([values for _, values in self._solved])
        self.errors = np.concatenate([factor.errors(values) for factor, values in self._solved])
        self.anchors = np.concatenate([factor.anchors() for factor in factors])

    def eigenvectors(self, chosen: Array, executor: Executor | None = None) -> Sparse:
        """Return orthonormal eigenvectors for some ascending positions in `values`."""
        parts, start = [], 0
        for factor, values in self._solved:
            mine = chosen[(start <= chosen) & (chosen < start + len(values))]
            parts.append(factor.eigenvectors(values, mine - start, executor))
            start += len(values)
        return sparse.hstack(parts, format="csc")

    def kernel_diagonal(self, wanted: Array, executor: Executor | None = None) -> Array:
        """Return the diagonal of the projector onto the kernel on the wanted rows, and 0 on the others."""
        diagonal = 1 - sum(factor.image_diagonal(values, wanted, executor) for factor, values in self._solved)
        return np.where(wanted, diagonal, 0.0)


def distinct_runs(values: Array, errors: Array) -> Array:
    """Mark each of some sorted values that differs from the one before by more than their errors allow."""
    starts = np.ones(len(values), bool)
    starts[1:] = abs(np.diff(values)) > errors[1:] + errors[:-1]
    return starts


def run_medians(values: Array, starts: Array) -> Array:
    """Return the middle value of each marked run."""
    bounds = np.append(np.flatnonzero(starts), len(values))
    middles: Array = values[(bounds[:-1] + bounds[1:]) // 2]
    return middles


def row_squares(vectors: Sparse) -> Array:
    """Return the squared norm of each row of a CSC array."""
    return np.bincount(vectors.indices, vectors.data**2, vectors.shape[0])


def embedded(vectors: Array, rows: Array, height: int) -> Sparse:
    """Return dense columns on some rows as sparse columns on all of them."""
    count = vectors.shape[1]
    indptr = np.arange(count + 1) * len(rows)
    return sparse.csc_array((vectors.T.ravel(), np.tile(rows, count), indptr), shape=(height, count))
