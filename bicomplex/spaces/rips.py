"""Vietoris–Rips filtrations, of points or of their distances."""

import math
import numbers
from typing import Any

import numpy as np
from scipy import sparse

from bicomplex.algebra.cells import MAX_CELLS, check_size
from bicomplex.algebra.filtration import Filtration
from bicomplex.algebra.levels import Value, number_array, value_array
from bicomplex.errors import InputError
from bicomplex.hints import Array, Sparse
from bicomplex.linalg.indexing import run_starts
from bicomplex.notes import note
from bicomplex.spaces.flag import numbered_flag_filtration
from bicomplex.spaces.labels import Labels
from bicomplex.spaces.rows import keys
from bicomplex.spaces.tabled import checked_limits

_FEWER = "Take fewer points, or a lower max_value"


def rips_filtration(
    points: Any = None,
    max_dim: int | None = 2,
    max_value: Value | None = None,
    *,
    distances: Any = None,
    max_cells: int = MAX_CELLS,
) -> Filtration:
    """Return the flag filtration in which the edge (i, j) enters at the distance between i and j.

    Parameters
    ----------
    points : an (n, d) array
        Their distances are Euclidean.
    max_value : number, optional
        Longer edges never enter, so the bars that are still there at this value never end.
    distances : a square matrix, in place of points
        A dense one is symmetric. A sparse one may hold either half or both; a stored 0 is an edge, and a pair that is
        not stored never is. Integers and fractions stay such.
    max_dim, max_cells
        As for `flag_filtration`.

    Examples
    --------
    >>> rips_filtration([(0, 0), (3, 0), (0, 4), (3, 4)]).barcode(1)
    birth  death
        4      5
    """
    if (points is None) == (distances is None):
        raise InputError("Give exactly one of points and distances.")
    if max_value is not None and not (isinstance(max_value, numbers.Real) and float(max_value) >= 0):
        raise InputError(f"max_value must be a number that is at least 0, not {max_value!r}.")
    most, reach = checked_limits(max_dim, max_cells)[1], math.inf if max_value is None else max_value
    if points is not None:
        size, pairs, lengths = _between_points(_coordinates(points), reach, most)
    else:
        size, pairs, lengths = _stored(distances) if sparse.issparse(distances) else _square(distances, reach, most)
    if max_value is not None:
        near = _within(lengths, max_value)
        pairs, lengths = pairs[near], lengths[near]
    return numbered_flag_filtration(Labels(np.arange(size)), pairs, lengths, max_dim, most)


def looks_like_distances(array: Array) -> bool:
    """Tell whether an array is a symmetric square with a zero diagonal, and has more than one entry."""
    is_square = array.ndim == 2 and 1 < len(array) == array.shape[1]
    return is_square and not array.diagonal().any() and bool(np.allclose(array, array.T))


def _coordinates(points: Any) -> Array:
    if sparse.issparse(points):
        raise InputError("Points are a dense array. If this sparse matrix holds distances, give it as distances=.")
    array = number_array(points, "points", lambda at: f"coordinate {at[-1]} of point {at[0]}").astype(float)
    array = array.reshape(0, 1) if array.shape == (0,) else array
    if array.ndim != 2 or not array.shape[1]:
        raise InputError(f"points needs a row a point, and not the shape {array.shape}. On a line, give x[:, None].")
    if len(bad := np.flatnonzero(~(abs(array) < 1e150).all(axis=1))):
        raise InputError(f"Point {bad[0]} is {array[bad[0]].tolist()}. Coordinates must be finite, and below 1e150.")
    if len(array) and 0 < np.ptp(array, axis=0).max() < 1e-140:
        raise InputError("These points are too close for floats to hold their squared distances. Rescale them.")
    if looks_like_distances(array):
        note("These points are a symmetric square with a zero diagonal. If they are distances, give distances=.")
    return array


def _between_points(points: Array, reach: Value, max_cells: int) -> tuple[int, Array, Array]:
    from scipy.spatial import KDTree
    from scipy.spatial.distance import pdist

    size = len(points)
    if reach == math.inf or size < 2:
        check_size(size * (size + 1) // 2, max_cells, _FEWER)
        return size, np.column_stack(np.triu_indices(size, 1)), pdist(points)
    tree, radius = KDTree(points), float(reach) * (1 + 1e-9)  # the tree may round otherwise
    if size * (size + 1) // 2 > max_cells:  # count in runs, so that a hopeless radius shows at once
        found = size
        for run in np.array_split(points, 1 + size * size // (4 * max_cells + 10**6) // 16):
            found += int(tree.query_ball_point(run, radius, return_length=True).sum())
            check_size(found // 2, max_cells, _FEWER)
    pairs = tree.query_pairs(radius, output_type="ndarray")
    squares = sum((axis.take(pairs[:, 0]) - axis.take(pairs[:, 1])) ** 2 for axis in np.ascontiguousarray(points.T))
    return size, pairs, np.sqrt(squares)


def _square(distances: Any, reach: Value, max_cells: int) -> tuple[int, Array, Array]:
    array = number_array(distances, "distances", lambda at: f"the edge {at}")
    array = array.reshape(0, 0) if array.shape == (0,) else array
    _require_square(array.shape)
    _require_zeros(np.arange(len(array)), array.diagonal())
    if len(bad := np.argwhere(array != array.T)):
        raise _two_distances(bad[0], array[tuple(bad[0])], array.T[tuple(bad[0])])
    near = np.triu(_within(array, reach), 1)
    check_size(len(array) + int(np.count_nonzero(near)), max_cells, _FEWER)
    return len(array), np.argwhere(near), array[near]


def _stored(distances: Sparse) -> tuple[int, Array, Array]:
    _require_square(distances.shape)
    stored, size = distances.tocoo(), distances.shape[0]
    pairs = np.sort(np.column_stack([stored.row, stored.col]))
    order = np.argsort(keys(pairs, size))
    pairs = pairs[order]
    lengths = value_array(stored.data[order], lambda i: f"the edge {tuple(pairs[i].tolist())}")
    is_loop, is_first = pairs[:, 0] == pairs[:, 1], run_starts(keys(pairs, size))
    _require_zeros(pairs[is_loop, 0], lengths[is_loop])
    if len(bad := np.flatnonzero(run_starts(lengths) & ~is_first)):
        raise _two_distances(pairs[bad[0]], lengths[bad[0] - 1], lengths[bad[0]])
    return size, pairs[is_first & ~is_loop], lengths[is_first & ~is_loop]


def _within(lengths: Array, reach: Value) -> Array:
    """Compare exactly. numpy would round an integer to compare it with a float."""
    if lengths.dtype.kind == "i" and reach != math.inf:
        reach = min(math.floor(reach), 2**63 - 1)
    near: Array = lengths <= reach
    return near


def _require_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        remedy = "For what pdist gives, use scipy's squareform." if len(shape) == 1 else "Or give it as points."
        raise InputError(f"distances must be a square matrix, and not of the shape {shape}. {remedy}")


def _require_zeros(vertices: Array, lengths: Array) -> None:
    if len(bad := np.flatnonzero(lengths != 0)):
        raise InputError(
            f"The distance from the vertex {vertices[bad[0]]} to itself is {lengths[bad[0]]}, and must be 0. If these "
            "are similarities, use flag_filtration with descending=True."
        )


def _two_distances(pair: Array, first: Value, second: Value) -> InputError:
    return InputError(
        f"The edge {tuple(pair.tolist())} has two distances, {first} and {second}. Make the matrix symmetric, as with "
        "numpy.maximum(D, D.T)."
    )
