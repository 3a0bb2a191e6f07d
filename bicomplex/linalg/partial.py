"""A few eigenpairs of Σ F Fᵀ, block by block: dense for small blocks, and iterative for large ones."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from bicomplex.errors import LimitError
from bicomplex.hints import Array
from bicomplex.linalg.blocks import Groups, components
from bicomplex.linalg.gram import Factor, embedded
from bicomplex.linalg.iterative import extreme_eigenpairs
from bicomplex.linalg.matrix import spans
from bicomplex.linalg.stacks import MAX_BLOCK, Eigenpairs, Gram

_DENSE_PAYS = 800  # up to this many rows, a dense solver wins however few pairs are wanted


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
        iterative = (sizes > self._max_block) | ((sizes > _DENSE_PAYS) & (20 * wanted < sizes))
        iterative &= (wanted > 0) & (sizes > 1)
        for block in np.flatnonzero(iterative & ((wanted >= sizes - 1) | (wanted * sizes > MAX_BLOCK**2))):
            raise LimitError(
                f"{wanted[block]:,} eigenvectors of a block of {sizes[block]:,} rows need a dense solver, and "
                f"its limit is {self._max_block:,} rows. Ask for fewer, or raise max_block."
            )
        firsts = sizes - wanted if highest else np.zeros_like(sizes)
        places, blocks = spans(firsts, firsts + np.where(iterative, 0, wanted))
        dense = Gram(self._matrix, self._matrix.T, self._rows).eigenpairs(blocks, places, None)
        spectra, bases, zeros = [dense.values], [dense.vectors], [places < nullities[blocks]]
        for block in np.flatnonzero(iterative):
            rows = self._rows[block]
            part = self._matrix[rows]
            zeros.append(firsts[block] + np.arange(wanted[block]) < nullities[block])
            values, vectors = extreme_eigenpairs(part[:, np.unique(part.indices)], zeros[-1], highest=highest)
            spectra.append(values)
            bases.append(embedded(vectors, rows, self._matrix.shape[0]))
        values = np.where(np.concatenate(zeros), 0.0, np.concatenate(spectra).clip(min=np.finfo(float).tiny))
        order = np.argsort(values, kind="stable")
        return Eigenpairs(values[order], sparse.hstack(bases, format="csc")[:, order])
