"""One factor F of a Laplacian Σ F Fᵀ, in connected blocks of known rank.

The factors' images are orthogonal, so the Laplacian's non-zero eigenvalues are their squared singular values. Each
block is solved on its smaller side, F Fᵀ or Fᵀ F, and its exact rank says how many of its eigenvalues are not zero.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bicomplex.caching import kept
from bicomplex.hints import Array, Sparse
from bicomplex.linalg.blocks import Blocks
from bicomplex.linalg.indexing import Groups, offsets
from bicomplex.linalg.spectral.dense_blocks import Gram

Independent = Callable[[], Array]
"""Gives, when asked, as many independent rows or columns as the exact rank."""


class Ranks(NamedTuple):
    """What exact methods know of a matrix: its blocks, the rank of each, and independent rows and columns."""

    blocks: Blocks
    of_block: Array
    rows: Independent
    columns: Independent


class Block:
    """One block M of a factor or of its transpose, with its smaller side as rows, scaled so that M Mᵀ ≤ 1.

    M Mᵀ x is `matrix @ backward(x)`. What its methods cost is read off `pattern`.
    """

    def __init__(self, matrix: Sparse, nullity: int, rows: Independent, columns: Independent) -> None:
        self.matrix = self.pattern = matrix
        self.nullity, self.independent_rows = nullity, rows
        self._transpose, self._independent_columns = matrix.T.tocsr(), columns

    def backward(self, x: Array) -> Array:
        """Return Mᵀ x."""
        image: Array = self._transpose @ x
        return image

    def gram(self, x: Array) -> Array:
        """Return M Mᵀ x."""
        image: Array = self.matrix @ self.backward(x)
        return image

    def gram_rows(self, rows: Array | None) -> tuple[Sparse, int]:
        """Return a matrix, and how many of its first rows stand for those of M, in a system with M Mᵀ on them."""
        matrix = self.matrix if rows is None else self.matrix[rows]
        return matrix, matrix.shape[0]

    def spanning(self) -> tuple[Sparse, Independent]:
        """Return a matrix with M's image, and its independent columns."""
        return self.matrix, self._independent_columns


class Factor:
    """F = diag(row_weights)^−½ · A · diag(anything positive), or its transpose.

    `scaled` is that product before any transposition, and `ranks` are those of A. Non-zero eigenvalues are numbered
    block by block, from `offsets`, and ascending within each.
    """

    def __init__(self, scaled: Sparse, ranks: Ranks, row_weights: Array, *, transposed: bool) -> None:
        by_rows, by_columns, count = scaled.tocsr(), scaled.T.tocsr(), len(ranks.of_block)
        own, other = (1, 0) if transposed else (0, 1)
        labels, independent = (ranks.blocks.of_row, ranks.blocks.of_column), (ranks.rows, ranks.columns)
        grams = Gram(by_rows, by_columns, Groups(labels[0], count)), Gram(by_columns, by_rows, Groups(labels[1], count))
        self.sides, self._independent = (grams[own], grams[other]), (independent[own], independent[other])
        self.matrix, self.rows, self._block_of_row = grams[own].matrix, grams[own].rows, labels[own]
        self.independent_rows, self.independent_columns = self._independent
        self.widths, self.ranks, self.offsets = self.sides[1].rows.sizes, ranks.of_block, offsets(ranks.of_block)
        self.smaller_side = (self.widths < self.rows.sizes).astype(int)
        self.problem_sizes = np.minimum(self.rows.sizes, self.widths) * (self.ranks > 0)
        self.is_line = self.ranks == 1
        self.value_block = np.repeat(np.arange(count, dtype=np.int32), self.ranks)
        self.is_onto = (self.ranks == self.rows.sizes) & (self.ranks > 0)
        # A connected graph with no edge to the ground lacks one dimension, and that kernel vector is known.
        self.is_balanced = ~self.is_onto & (ranks.blocks.are_graph_like and not transposed)
        self._row_weights = row_weights

    def blocks_of(self, rows: Array) -> Array:
        """Return the block of some rows. A row that is 0 may have none, which is −1."""
        blocks: Array = self._block_of_row[rows]
        return blocks

    def anchors(self) -> Array:
        """Return, for each non-zero eigenvalue, one row of its block."""
        rows: Array = self.rows.order[self.rows.starts[self.value_block]]
        return rows

    def kernel_shares(self, rows: Array) -> Array:
        """Return, on all the rows of some balanced blocks, the squares of the unit vectors that F Fᵀ kills."""
        block, mass = self.blocks_of(rows), self._row_weights[rows]
        shares: Array = mass / np.bincount(block, mass)[block]
        return shares

    def traces(self) -> tuple[Array, Array]:
        """Return the diagonal of F Fᵀ, and its sum over each block: the eigenvalue of a block that `is_line`."""
        diagonal, filled = np.zeros(self.matrix.shape[0]), np.diff(self.matrix.indptr) > 0
        diagonal[filled] = np.add.reduceat(self.matrix.data**2, self.matrix.indptr[:-1][filled])
        return diagonal, np.bincount(self._block_of_row + 1, diagonal, len(self.ranks) + 1)[1:]

    def magnitudes(self, blocks: Array, largest: Array) -> Array:
        """Return what the rounding errors of some blocks are relative to, given their largest eigenvalues."""
        return largest

    @kept
    def bounds(self) -> Array:
        """For each block, a bound on its largest eigenvalue: the lower of Gershgorin's for its two sides."""
        absolute, bounds = abs(self.matrix), []
        for gram, matrix in zip(self.sides, (absolute, absolute.T), strict=True):
            sums, largest = matrix @ (matrix.T @ np.ones(matrix.shape[0])), np.zeros(len(self.ranks))
            np.maximum.at(largest, gram.rows.labels(), sums[gram.rows.order])
            bounds.append(largest)
        lower: Array = np.minimum(*bounds)
        return lower

    def block(self, block: int) -> Block:
        """Return one block as an operator on its smaller side."""
        side = int(self.smaller_side[block])
        gram, rows, columns = self.sides[side], self.sides[side].rows[block], self.sides[1 - side].rows[block]
        is_whole = (len(rows), len(columns)) == gram.matrix.shape
        matrix = gram.matrix if is_whole else gram.matrix[rows][:, columns]
        return Block(
            matrix / np.sqrt(self.bounds[block]),
            len(rows) - int(self.ranks[block]),
            lambda: np.flatnonzero(np.isin(rows, self._independent[side]())),
            lambda: np.flatnonzero(np.isin(columns, self._independent[1 - side]())),
        )
