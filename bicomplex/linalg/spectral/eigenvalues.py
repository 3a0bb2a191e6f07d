"""All the non-zero eigenvalues of a sum Σ F Fᵀ, or those of some blocks, by dense methods. The sum is never formed."""

from collections.abc import Sequence
from concurrent.futures import Executor

import numpy as np
from scipy import sparse

from bicomplex.hints import Array, Sparse
from bicomplex.linalg.spectral.dense_blocks import ILL_CONDITIONED, Eigenpairs, embedded, row_squares
from bicomplex.linalg.spectral.factor import Factor
from bicomplex.linalg.spectral.limits import check_block, check_vectors, most_entries

_ERROR = 16 * np.finfo(float).eps
TINY = np.finfo(float).tiny
"""An eigenvalue that is not 0 is never returned as less than this."""


class DenseSolver:
    """Solves a factor's blocks in stacks, through F Fᵀ or Fᵀ F, and by SVD those where that loses the digits."""

    def __init__(self, factor: Factor, max_block: int) -> None:
        self.factor, self._max_block = factor, max_block
        self._is_solved = (factor.ranks > 0) & ~factor.is_line
        self._fits_svd = self._is_solved & (factor.rows.sizes * factor.widths <= most_entries(max_block))

    def eigenvalues(self, wanted: Array, executor: Executor | None, *, refined: bool = True) -> Array:
        """Return a place for every non-zero eigenvalue, filled in for the blocks that a mask marks.

        Unless they are `refined`, each has an error that is relative to its block's largest.
        """
        factor = self.factor
        values, ends = np.ones(factor.offsets[-1]), factor.offsets[1:]
        if len(lines := np.flatnonzero(wanted & factor.is_line)):
            values[factor.offsets[lines]] = factor.traces()[1][lines]
        for side, gram in enumerate(factor.sides):
            blocks = np.flatnonzero(wanted & (factor.smaller_side == side) & self._is_solved)
            for members, spectra in gram.eigenvalues(blocks, executor):
                back = np.arange(-spectra.shape[1], 0)  # counted from the largest
                is_nonzero = back >= -factor.ranks[members, None]
                values[(ends[members, None] + back)[is_nonzero]] = spectra[is_nonzero]
        for block in np.flatnonzero(self.ill_conditioned(values) & wanted & refined):
            values[factor.offsets[block] : ends[block]] = factor.sides[0].singular_values(block)[-factor.ranks[block] :]
        return values.clip(min=TINY)

    def ill_conditioned(self, values: Array) -> Array:
        """Mark the blocks whose eigenvalues need an SVD."""
        blocks, ends = np.flatnonzero(self._fits_svd), self.factor.offsets
        marked = np.zeros(len(self._fits_svd), bool)
        magnitudes = self.factor.magnitudes(blocks, values[ends[blocks + 1] - 1])
        marked[blocks] = values[ends[blocks]] < ILL_CONDITIONED * magnitudes
        return marked

    def errors(self, values: Array) -> Array:
        """Bound the rounding error of each eigenvalue."""
        factor, block = self.factor, self.factor.value_block
        largest = values[factor.offsets[block + 1] - 1]
        refined = np.flatnonzero(self.ill_conditioned(values)[block])
        largest[refined] = np.sqrt(largest[refined]) * np.sqrt(values[refined])
        bounds: Array = _ERROR * np.sqrt(np.maximum(factor.rows.sizes, factor.widths)[block]) * largest
        return bounds

    def check_room(self, chosen: Array) -> None:
        """Refuse to find the eigenvectors with these numbers if they have too many entries."""
        blocks = self.factor.value_block[chosen]
        entries = np.bincount(blocks, self.factor.rows.sizes[blocks])
        check_vectors(int(entries.max(initial=0)), int(entries.sum()), self._max_block)

    def eigenpairs(self, chosen: Array, executor: Executor | None, delicate: Array | None = None) -> Eigenpairs:
        """Return the eigenvalues with these numbers, in that order, and orthonormal eigenvectors of F Fᵀ.

        `delicate` marks the ill-conditioned blocks, if they are known. Otherwise they show as they are solved.
        """
        self.check_room(chosen)
        factor, blocks = self.factor, self.factor.value_block[chosen]
        from_top, height = factor.offsets[blocks + 1] - chosen, factor.matrix.shape[0]
        by_svd = np.zeros(len(factor.ranks), bool) if delicate is None else delicate.copy()
        values, places, parts = np.empty(len(chosen)), [np.zeros(0, int)], [sparse.csc_array((height, 0))]
        for side, gram in enumerate(factor.sides):
            if not len(mine := np.flatnonzero((factor.smaller_side[blocks] == side) & ~by_svd[blocks])):
                continue
            squares, vectors = gram.eigenpairs(blocks[mine], gram.rows.sizes[blocks[mine]] - from_top[mine], executor)
            if delicate is None:
                by_svd[blocks[mine][squares < ILL_CONDITIONED * factor.bounds[blocks[mine]]]] = True
                by_svd &= self._fits_svd
                clear = np.flatnonzero(~by_svd[blocks[mine]])
                mine, squares, vectors = mine[clear], squares[clear], vectors[:, clear]
            values[mine] = squares = squares.clip(min=TINY)
            places.append(mine)
            parts.append(factor.matrix @ (vectors @ sparse.diags_array(squares**-0.5)) if side else vectors)
        for block in np.unique(blocks[by_svd[blocks]]):
            from bicomplex.linalg.spectral.projection import within_image  # slow to import

            places.append(mine := np.flatnonzero(blocks == block))
            squares, left = factor.sides[0].singular_pairs(block)
            values[mine] = squares[-from_top[mine]].clip(min=TINY)
            left = within_image(factor, block, left[:, -from_top[mine]], self._max_block)
            parts.append(embedded(left, factor.rows[block], height))
        return Eigenpairs(values, sparse.hstack(parts, format="csc")[:, np.argsort(np.concatenate(places))])

    def image_diagonal(self, values: Array, wanted: Array, executor: Executor | None) -> Array:
        """Return the diagonal of the projector onto F's image. It is right at least on the wanted rows."""
        factor = self.factor
        block, rows = factor.rows.labels(), factor.rows.order
        diagonal = np.zeros(factor.matrix.shape[0])
        diagonal[rows] = factor.is_onto[block]
        if len(balanced := rows[factor.is_balanced[block]]):
            diagonal[balanced] = 1 - factor.kernel_shares(balanced)
        unknown = ~factor.is_onto & ~factor.is_balanced & (np.bincount(block, wanted[rows], len(factor.ranks)) > 0)
        if len(on_lines := rows[(unknown & factor.is_line)[block]]):
            squares, traces = factor.traces()
            diagonal[on_lines] = squares[on_lines] / traces[factor.blocks_of(on_lines)]
        if not len(chosen := np.flatnonzero((unknown & self._is_solved)[factor.value_block])):
            return diagonal
        total: Array = diagonal + row_squares(self.eigenpairs(chosen, executor, self.ill_conditioned(values)).vectors)
        return total


class GramSpectrum:
    """The non-zero eigenvalues of Σ F Fᵀ, in no useful order.

    Each has its bound in `errors`, and in `anchors` a row of the block that its eigenvector lives on.
    """

    def __init__(self, factors: Sequence[Factor], max_block: int, executor: Executor | None) -> None:
        check_full_spectrum(factors, max_block)
        solvers = [DenseSolver(factor, max_block) for factor in factors]
        self._solved = [(solver, solver.eigenvalues(solver.factor.ranks > 0, executor)) for solver in solvers]
        self.values = np.concatenate([values for _, values in self._solved])
        self.errors = np.concatenate([solver.errors(values) for solver, values in self._solved])
        self.anchors = np.concatenate([factor.anchors() for factor in factors])

    def eigenvectors(self, chosen: Array, executor: Executor | None = None) -> Sparse:
        """Return orthonormal eigenvectors for some ascending positions in `values`."""
        parts, start = [], 0
        for solver, values in self._solved:
            mine = chosen[(start <= chosen) & (chosen < start + len(values))]
            parts.append(solver.eigenpairs(mine - start, executor, solver.ill_conditioned(values)).vectors)
            start += len(values)
        return sparse.hstack(parts, format="csc")

    def kernel_diagonal(self, wanted: Array, executor: Executor | None = None) -> Array:
        """Return the diagonal of the projector onto the kernel on the wanted rows, and 0 on the others."""
        diagonal = 1 - sum(solver.image_diagonal(values, wanted, executor) for solver, values in self._solved)
        return np.where(wanted, diagonal, 0.0)


def check_full_spectrum(factors: Sequence[Factor], max_block: int, *, vectors: bool = False) -> None:
    """Refuse, before any block is solved, a full spectrum that is too large."""
    check_block(max(int(factor.problem_sizes.max(initial=0)) for factor in factors), max_block)
    for factor in factors if vectors else ():
        DenseSolver(factor, max_block).check_room(np.arange(factor.offsets[-1]))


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
