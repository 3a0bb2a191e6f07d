"""A few eigenpairs of Σ F Fᵀ, block by block: dense for small blocks, and iterative for large ones."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from bicomplex.errors import ComputationError, LimitError
from bicomplex.hints import Array
from bicomplex.linalg.blocks import components
from bicomplex.linalg.indexing import Groups, spans
from bicomplex.linalg.spectral.dense_blocks import DENSE_PAYS, ILL_CONDITIONED, MAX_BLOCK, Eigenpairs, Gram
from bicomplex.linalg.spectral.eigenvalues import Factor, embedded, row_squares
from bicomplex.linalg.spectral.krylov import extreme_eigenpairs

_UNEVEN = 1e3  # entries that differ by more than this factor make iteration slow to converge


class GramBlocks:
    """The diagonal blocks of Σ F Fᵀ, each with the exact dimension of its kernel."""

    def __init__(self, factors: Sequence[Factor], max_block: int) -> None:
        self._matrix = sparse.hstack([factor.matrix for factor in factors], format="csr")
        self._max_block = max_block
        rows = [factor.rows for factor in factors]
        leaders = [groups.order[np.repeat(groups.starts[:-1], groups.sizes)] for groups in rows]
        block = components(np.concatenate(leaders), np.concatenate([g.order for g in rows]), self._matrix.shape[0])
        self._rows = Groups(block, 0)
        anchors = np.concatenate([factor.anchors() for factor in factors])
        self._nullities = self._rows.sizes - np.bincount(block[anchors], minlength=len(self._rows.sizes))

    def lowest(self, count: int) -> Eigenpairs:
        """Return the `count` lowest eigenpairs, ascending."""
        beyond_kernel = count - self._nullities.sum()
        if beyond_kernel > 0:
            wanted = np.minimum(self._rows.sizes, self._nullities + beyond_kernel)
        else:
            wanted = np.diff(np.cumsum(self._nullities).clip(max=count), prepend=0)
        values, vectors = self._solve(wanted, highest=False)
        return Eigenpairs(values[:count], vectors[:, :count])

    def highest(self, count: int) -> Eigenpairs:
        """Return the `count` highest eigenpairs, ascending."""
        values, vectors = self._solve(np.minimum(self._rows.sizes, count), highest=True)
        return Eigenpairs(values[len(values) - count :], vectors[:, len(values) - count :])

    def _solve(self, wanted: Array, *, highest: bool) -> Eigenpairs:
        """Return the wanted number of pairs from one end of each block, all in ascending order."""
        sizes, nullities = self._rows.sizes, self._nullities
        large = (sizes > self._max_block) | ((sizes > DENSE_PAYS) & (20 * wanted < sizes))
        large &= (wanted > 0) & (sizes > 1)
        if len(bad := np.flatnonzero(large & ((wanted >= sizes - 2) | (wanted * sizes > MAX_BLOCK**2)))):
            raise LimitError(
                f"{wanted[bad[0]]:,} eigenvectors of a block of {sizes[bad[0]]:,} rows need a dense solver, and "
                f"its limit is {self._max_block:,} rows. Ask for fewer, or raise max_block."
            )
        gram, firsts = Gram(self._matrix, self._matrix.T, self._rows), sizes - wanted if highest else 0 * sizes
        # The least eigenvalue that is not 0 shows whether a block is ill-conditioned, so it comes along.
        stops = np.where(wanted > 0, np.maximum(firsts + wanted, np.minimum(nullities + 1, sizes)), firsts)
        places, blocks = spans(firsts, np.where(large, firsts, stops))
        values, vectors = gram.eigenpairs(blocks, places, None)
        traces = np.bincount(self._rows.labels(), row_squares(self._matrix.tocsc())[self._rows.order])
        is_zero, alone = places < nullities[blocks], large.copy()
        alone[blocks[~is_zero & (values < ILL_CONDITIONED * traces[blocks])]] = True
        clear = np.flatnonzero(~alone[blocks] & (places < (firsts + wanted)[blocks]))
        found, zeros = [Eigenpairs(values[clear], vectors[:, clear])], [is_zero[clear]]
        for block in np.flatnonzero(alone):
            chosen = firsts[block] + np.arange(wanted[block])
            zeros.append(chosen < nullities[block])
            pairs = self._iterated(block, zeros[-1], highest) if large[block] else None
            values, vectors = pairs or (part[..., chosen] for part in gram.singular(block, kernel=True))
            found.append(Eigenpairs(values, embedded(vectors, self._rows[block], self._matrix.shape[0])))
        positive = np.concatenate([pairs.values for pairs in found]).clip(min=np.finfo(float).tiny)
        values = np.where(np.concatenate(zeros), 0.0, positive)
        order = np.argsort(values, kind="stable")
        return Eigenpairs(values[order], sparse.hstack([pairs.vectors for pairs in found], format="csc")[:, order])

    def _iterated(self, block: np.integer, zeros: Array, highest: bool) -> tuple[Array, Array] | None:
        """Return a block's pairs by iteration, or None if it is ill-conditioned and a dense solver may have it."""
        part = self._matrix[self._rows[block]]
        size, uneven = part.shape[0], abs(part.data).max() > _UNEVEN * abs(part.data).min()
        if uneven and size <= self._max_block:
            return None
        pairs = extreme_eigenpairs(part[:, np.unique(part.indices)], zeros, highest=highest)
        if pairs is None and size > self._max_block:
            raise ComputationError(
                f"The iterative eigensolver cannot resolve a block of {size:,} rows. For a dense one, raise "
                "max_block to that size."
            )
        return pairs
