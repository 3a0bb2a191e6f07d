"""The lowest or highest few non-zero eigenpairs of Σ F Fᵀ. Each block takes the method that costs it least."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy import sparse

from bicomplex.errors import ComputationError
from bicomplex.hints import Array
from bicomplex.linalg.indexing import ranges
from bicomplex.linalg.spectral import costs, lanczos
from bicomplex.linalg.spectral.dense_blocks import ILL_CONDITIONED, Eigenpairs, embedded
from bicomplex.linalg.spectral.eigenvalues import TINY, DenseSolver
from bicomplex.linalg.spectral.factor import Factor
from bicomplex.linalg.spectral.limits import check_block, check_vectors
from bicomplex.linalg.spectral.projection import within_image

_SECONDS_FOR_DIGITS = 1.0  # a dense solver may take this long to resolve what an inverse cannot


class End(NamedTuple):
    """Which eigenvalues are wanted, whether with their vectors, and the limit on dense work."""

    number: int
    highest: bool
    vectors: bool
    max_block: int


def extreme_eigenpairs(factors: Sequence[Factor], end: End) -> Eigenpairs:
    """Return that many non-zero eigenpairs, ascending. Unless `end.vectors`, the vectors are None."""
    if end.number >= sum(factor.offsets[-1] for factor in factors) - 2:  # all but the full spectrum
        largest = max(int(factor.problem_sizes.max(initial=0)) for factor in factors)
        check_block(largest, end.max_block, "Ask for fewer")
    large = [(factor.problem_sizes > min(costs.ALWAYS_DENSE, end.max_block)) & (factor.ranks > 0) for factor in factors]
    found = [_dense(factor, ~mask, end) for factor, mask in zip(factors, large, strict=True)]
    blocks = [
        (factor, int(block)) for factor, mask in zip(factors, large, strict=True) for block in np.flatnonzero(mask)
    ]
    for factor, block in sorted(blocks, key=lambda item: -item[0].bounds[item[1]]):
        values = np.concatenate([pairs.values for pairs in found])
        if not (end.highest and np.count_nonzero(values >= factor.bounds[block]) >= end.number):
            found.append(_one_block(factor, block, end))
    values = np.concatenate([pairs.values for pairs in found])
    order = np.argsort(values, kind="stable")
    order = order[len(order) - end.number :] if end.highest else order[: end.number]
    vectors = sparse.hstack([pairs.vectors for pairs in found], format="csc")[:, order] if end.vectors else None
    return Eigenpairs(values[order], vectors)


def _dense(factor: Factor, wanted: Array, end: End) -> Eigenpairs:
    """Return the eigenpairs at one end of each block that a mask marks."""
    counts = np.where(wanted, np.minimum(factor.ranks, end.number), 0)
    starts = factor.offsets[1:] - counts if end.highest else factor.offsets[:-1]
    chosen, solver = ranges(starts, starts + counts), DenseSolver(factor, end.max_block)
    if end.vectors:
        return solver.eigenpairs(chosen, None)
    return Eigenpairs(solver.eigenvalues(wanted, None, refined=not end.highest)[chosen], None)


def _one_block(factor: Factor, index: int, end: End) -> Eigenpairs:
    size, rank, count = int(factor.problem_sizes[index]), int(factor.ranks[index]), end.number
    is_nearly_all = count >= rank - 2
    if is_nearly_all and size > 2 * count + 2:  # otherwise this is about the size of the answer
        check_block(size, end.max_block, "Ask for fewer")
    if not is_nearly_all and (pairs := _iterated(factor, index, end)):
        vectors = pairs.right if factor.smaller_side[index] else pairs.left
        if end.vectors and pairs.values[0] < ILL_CONDITIONED:
            vectors = within_image(factor, index, vectors, end.max_block)
        embedding = embedded(vectors, factor.rows[index], factor.matrix.shape[0]) if end.vectors else None
        return Eigenpairs((pairs.values * factor.bounds[index]).clip(min=TINY), embedding)
    if size > end.max_block and not is_nearly_all:
        raise ComputationError(
            f"The iterative eigensolver cannot resolve a block of {size:,} rows. For a dense one, raise max_block to "
            f"{size}."
        )
    return _dense(factor, np.arange(len(factor.ranks)) == index, end)


def _iterated(factor: Factor, index: int, end: End) -> lanczos.Triplets | None:
    """Try products for as long as a direct method would take, and then the inverse. None leaves it to LAPACK."""
    block, count = factor.block(index), end.number
    estimate = costs.costs_of(block.pattern, block.pattern.T.tocsr())._replace(rows=block.matrix.shape[0])
    dense = estimate.dense(vectors=end.vectors) if estimate.rows <= end.max_block else np.inf
    inverse = estimate.shift_invert(count)
    steps = estimate.products_within(min(dense, inverse), count)
    if steps or inverse < dense:
        entries = estimate.rows * lanczos.krylov_size(count) + block.matrix.shape[1] * count
        check_vectors(entries // 2, entries, end.max_block)  # in several arrays
    with suppress(ComputationError):  # of a projection
        if steps and (pairs := lanczos.by_products(block, count, end.highest, steps, end.max_block)):
            return pairs
    if inverse < dense and (pairs := lanczos.by_inverse(block, count, end.highest, end.max_block, end.vectors)):
        return pairs if pairs.values[-1] > lanczos.RESOLVED or dense > _SECONDS_FOR_DIGITS else None
    return None
