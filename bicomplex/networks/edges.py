"""Clean a table of multilayer edges: merge directions and repeats, drop loops and zero weights, and say so."""

import numbers
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from bicomplex.errors import InputError
from bicomplex.hints import Array
from bicomplex.linalg.positions import Groups
from bicomplex.spaces.labels import number_integers


class EdgeRows(NamedTuple):
    """Edges as they were given: four columns of positions, and weights or None."""

    layer_from: Array
    node_from: Array
    layer_to: Array
    node_to: Array
    weights: Array | None


class Edges(NamedTuple):
    """The distinct edges within a layer, or from a layer to a later one, in lexicographic order."""

    ends: Array
    weights: Array


def weight_column(weights: Sequence[Any] | Array) -> Array:
    """Return edge weights as floats, or as they are if a float would round one."""
    if isinstance(weights, np.ndarray) and weights.dtype.kind == "f":
        return weights.astype(float)
    listed = [np.nan if w is None else w for w in (weights.tolist() if isinstance(weights, np.ndarray) else weights)]
    for weight in (weight for weight in listed if not isinstance(weight, numbers.Real)):
        raise InputError(f"The edge weight {weight!r} is not a real number.")
    exact = all(isinstance(weight, float) or (abs(weight) < 2**53 and float(weight) == weight) for weight in listed)
    return np.array(listed, float if exact else object)


def cleaned(rows: EdgeRows, layers: int, nodes: int) -> tuple[dict[tuple[int, int], Edges], list[str]]:
    """Return the edges of each pair of layers that has any, and notes on what was merged or dropped.

    Of several weights for one edge the largest stays, so a file that lists both directions reads as one that
    lists each edge once. A negative or missing weight outranks the others, to be refused if weights are used.
    """
    s, i, t, j, weights = rows
    flip = (s > t) | ((s == t) & (i > j))
    key = np.where(flip, j, i).astype(np.int64) * nodes + np.where(flip, i, j)
    loops = (s == t) & (i == j)
    zeros = np.zeros_like(loops) if weights is None else (weights == 0) & ~loops
    pairs, pair = number_integers(np.minimum(s, t).astype(np.int64) * layers + np.maximum(s, t))
    pair[loops | zeros] = len(pairs)
    groups = Groups(pair.astype(np.min_scalar_type(len(pairs))), len(pairs))  # narrow labels sort in linear time
    edges, repeats, disagreeing = {}, 0, 0
    for group in np.flatnonzero(groups.sizes[: len(pairs)]):
        mine = groups[group]
        distinct, merged, differing = _merged(key[mine], None if weights is None else weights[mine])
        ends = np.empty((len(distinct), 2), np.int32)
        ends[:, 0], ends[:, 1] = np.divmod(distinct, nodes)
        edges[divmod(int(pairs[group]), layers)] = Edges(ends, merged)
        repeats, disagreeing = repeats + len(mine) - len(distinct), disagreeing + differing
    counts = {
        "Loops dropped": int(loops.sum()),
        "Edges of weight 0 dropped": int(zeros.sum()),
        "Repeated or reversed edges merged": repeats,
        "Merged edges whose weights differed (the largest is kept)": disagreeing,
    }
    return edges, [f"{what}: {count:,}." for what, count in counts.items() if count]


def _merged(keys: Array, weights: Array | None) -> tuple[Array, Array, int]:
    """Return the distinct keys, ascending, a weight for each, and how many had several weights."""
    order = None if weights is None else np.argsort(keys)
    keys = np.sort(keys) if order is None else keys[order]
    first = np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))
    if weights is None or len(first) == len(keys):
        return keys[first], np.ones(len(first)) if weights is None else weights[order], 0
    weights = weights[order]
    missing = weights != weights
    weights[missing] = -np.inf
    least, most = np.minimum.reduceat(weights, first), np.maximum.reduceat(weights, first)
    merged = np.where(np.logical_or.reduceat(missing, first), np.nan, np.where(least < 0, least, most))
    return keys[first], merged, int((least != most).sum())
