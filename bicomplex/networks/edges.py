"""Clean a table of multilayer edges: merge directions and repeats, drop loops and zero weights, and say so."""

import numbers
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from bicomplex.errors import InputError
from bicomplex.hints import Array
from bicomplex.spaces.rows import keys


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
    flip = (i > j) if s is t else (s > t) | ((s == t) & (i > j))
    table = np.empty((4, len(i)), np.int32)
    table[0], table[1], table[2], table[3] = (
        np.minimum(s, t),
        np.maximum(s, t),
        np.where(flip, j, i),
        np.where(flip, i, j),
    )
    loops = (s == t) & (i == j)
    zeros = np.zeros_like(loops) if weights is None else (weights == 0) & ~loops
    kept = np.flatnonzero(~(loops | zeros))
    key = keys(table.T, [layers, layers, nodes, nodes])[kept]
    order = np.argsort(key)
    order, key = kept[order], key[order]
    first = np.append(True, key[1:] != key[:-1])[: len(key)]
    disagreeing = 0
    if weights is not None and not first.all():
        edge = np.cumsum(first) - 1
        repeated = np.flatnonzero(~first | np.append(~first[1:], False))
        values = weights[order[repeated]].astype(float)
        order[repeated] = order[repeated][np.lexsort((np.where(values > 0, -values, -np.inf), edge[repeated]))]
        differs = weights[order[repeated]] != weights[order[first]][edge[repeated]]
        disagreeing = len(np.unique(edge[repeated][differs & ~first[repeated]]))
    order = order[first]
    pair = (table[0].astype(np.int64) * layers + table[1])[order]
    starts = np.flatnonzero(np.append(True, pair[1:] != pair[:-1])[: len(pair)])
    ends = np.column_stack([table[2][order], table[3][order]])
    merged = np.ones(len(order)) if weights is None else weights[order]
    groups = zip(pair[starts].tolist(), np.split(ends, starts[1:]), np.split(merged, starts[1:]), strict=False)
    counts = {
        "Loops dropped": int(loops.sum()),
        "Edges of weight 0 dropped": int(zeros.sum()),
        "Repeated or reversed edges merged": len(key) - len(order),
        "Merged edges whose weights differed (the largest is kept)": disagreeing,
    }
    notes = [f"{what}: {count:,}." for what, count in counts.items() if count]
    return {divmod(at, layers): Edges(ends, merged) for at, ends, merged in groups}, notes
