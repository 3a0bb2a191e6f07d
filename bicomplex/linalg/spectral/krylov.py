"""Iterative solvers for one large sparse factor F: the ends of the spectrum of F Fᵀ, and projection.

Krylov methods converge quickly on a small world and slowly on a mesh; sparse LU fills in on a small world
and stays cheap on a mesh. Each solver here tries first the one that suits, and then the other.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh, lsqr, splu

from bicomplex.errors import ComputationError
from bicomplex.hints import Array, Sparse

Operator = Callable[[Array], Array]

_MESH_DEPTH = 60  # steps between rows and columns, beyond which a matrix counts as a mesh
_LONG_COLUMN = 200


def extreme_eigenpairs(factor: Sparse, zeros: Array, *, highest: bool) -> tuple[Array, Array] | None:
    """Return as many eigenpairs of F Fᵀ as `zeros` is long, ascending, or None if they cannot be trusted.

    `zeros` marks the eigenvalues that are known to be 0.
    """
    count = len(zeros)
    if zeros.all():  # one more shows whether the kernel stands clear of the rest
        zeros = np.append(zeros, False)
    bound = _norm_bound(factor)
    factor = factor / np.sqrt(bound)
    transpose = factor.T.tocsr()

    # Each operator is positive definite and has the wanted eigenvectors at its top.
    def by_products() -> Operator:
        sign, shift = (1, 0.01) if highest else (-1, 1.01)
        return lambda x: shift * x + sign * (factor @ (transpose @ x))

    def by_lu() -> Operator:
        solve = _resolvent(factor, -1 - 1e-9 if highest else 1e-7)
        return (lambda x: -solve(x)) if highest else solve

    for operator in (by_lu, by_products) if _is_mesh(factor) else (by_products, by_lu):
        try:
            values, vectors = _deflated_lanczos(operator(), transpose, len(zeros), highest)
        except ArpackError:
            continue
        residual = factor @ (transpose @ vectors) - vectors * values
        if np.linalg.norm(residual, axis=0).max() < 1e-8 and ((values < 1e-14) == zeros).all():
            return values[:count] * bound, vectors[:, :count]
    return None


def projection(factor: Sparse, signal: Array) -> Array:
    """Project a vector onto the image of F. Singular values below 10⁻¹³ of the largest may pass for 0."""
    largest = abs(signal).max(initial=0)
    if not (factor.nnz and largest):
        return np.zeros_like(signal)
    # Scaling the columns keeps the image, and takes their weights out of the condition number.
    peaks = abs(factor).max(axis=0).toarray().ravel()
    factor = factor @ sparse.diags_array(1 / np.where(peaks > 0, peaks, 1))
    factor, signal = factor / np.sqrt(_norm_bound(factor)), signal / largest

    def by_products() -> Operator:
        return lambda rest: lsqr(factor, rest, atol=1e-15, btol=1e-15, conlim=0, iter_lim=2_000)[0]

    def by_lu() -> Operator:
        solve = _resolvent(factor.T, 1e-13)
        return lambda rest: solve(factor.T @ rest)

    rest = signal.copy()
    for method, rounds in ((by_lu, 50), (by_products, 3))[:: 1 if _is_mesh(factor) else -1]:
        least_squares = method()
        for _ in range(rounds):
            step = factor @ least_squares(rest)
            rest -= step
            if max(np.linalg.norm(step), 100 * np.linalg.norm(factor.T @ rest)) <= 1e-11 * np.linalg.norm(signal):
                image: Array = (signal - rest) * largest
                return image
    raise ComputationError("The projection did not converge. Weights that span many magnitudes can cause this.")


def _deflated_lanczos(operator: Operator, transpose: Sparse, count: int, highest: bool) -> tuple[Array, Array]:
    """Run Lanczos away from the best vectors so far, until it finds none better.

    One run sees a repeated eigenvalue only once, unless rounding helps it, so one run is not enough.
    """
    size, random = transpose.shape[1], np.random.default_rng(0)
    values, best, batch, more = np.zeros(0), np.zeros((size, 0)), count, 1

    def away(x: Array) -> Array:
        rest: Array = x - best @ (best.T @ x)
        return rest

    while True:
        deflated = LinearOperator((size, size), lambda x: away(operator(away(x))), dtype=float)
        start, krylov = away(random.standard_normal(size)), min(size, 2 * batch + 30)
        found = eigsh(deflated, batch, which="LA", v0=start, ncv=krylov, maxiter=1_000, tol=1e-11)[1]
        basis = np.linalg.qr(np.hstack([best, found]))[0]
        image = transpose @ basis
        ritz, rotation = np.linalg.eigh(image.T @ image)
        kept = slice(len(ritz) - count, None) if highest else slice(count)
        settled = len(values) == count and abs(ritz[kept] - values).max() < 1e-14
        values, best = ritz[kept], basis @ rotation[:, kept]
        if settled:
            return values, best
        batch, more = min(more, count, size - count), 2 * more


def _norm_bound(factor: Sparse) -> float:
    """Bound the largest eigenvalue of F Fᵀ, by Gershgorin's theorem."""
    absolute = abs(factor)
    return float((absolute @ (absolute.T @ np.ones(factor.shape[0]))).max())


def _resolvent(factor: Sparse, shift: float) -> Operator:
    """Return x ↦ (F Fᵀ + shift)⁻¹ x. A long column would fill the matrix, so it borders it instead."""
    factor = factor.tocsc()
    is_long = np.diff(factor.indptr) > _LONG_COLUMN
    short, long = factor[:, np.flatnonzero(~is_long)], factor[:, np.flatnonzero(is_long)]
    size, border = long.shape
    corner = short @ short.T + shift * sparse.eye_array(size)
    system = sparse.block_array([[corner, long], [long.T, -sparse.eye_array(border)]]) if border else corner
    lu = splu(system.tocsc(), permc_spec="COLAMD", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    return lambda x: lu.solve(np.append(x, np.zeros(border)))[:size]


def _is_mesh(factor: Sparse) -> bool:
    """Tell whether a breadth-first search from the fullest row goes deep."""
    pattern = (factor != 0).tocsr()
    both = sparse.block_array([[None, pattern], [pattern.T, None]], format="csr")
    order, parent = csgraph.breadth_first_order(both, int(np.diff(pattern.indptr).argmax()))
    line = order[-1]
    for _ in range(_MESH_DEPTH):
        line = parent[line] if line >= 0 else line
    return bool(line >= 0)
