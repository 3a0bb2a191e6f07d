"""Graph-like matrices, whose rank needs only connected components.

A matrix is graph-like if each column is 0, a single ±1, or one +1 and one −1. It is then the incidence
matrix of a graph on its rows and one *ground* vertex, and a spanning forest is a full set of pivots over
every ring.
"""

import numpy as np
from scipy.sparse import csgraph

from bicomplex.hints import Array
from bicomplex.linalg.blocks import components, graph
from bicomplex.linalg.matrix import ExactMatrix, magnitude, storage


def spanning_forest(matrix: ExactMatrix) -> tuple[Array, Array] | None:
    """Return the rows and columns of a full set of pivots, or None if the matrix is not graph-like."""
    indptr, rows, values = storage(matrix)
    lengths = np.diff(indptr)
    if lengths.max(initial=0) > 2 or magnitude(values) > 1:
        return None
    edges = np.flatnonzero(lengths)
    first, last = indptr[edges], indptr[edges + 1] - 1
    if ((values[first] == values[last]) & (first != last)).any():
        return None
    ground = matrix.shape[0]
    tails, heads = rows[first], np.where(first == last, ground, rows[last])

    # One search from the ground reaches everything once each other component has a root tied to it.
    # Breadth first keeps the trees shallow, which leaves the least fill to the next degree.
    component = components(tails, heads, ground + 1)
    roots = np.empty(component.max() + 1, np.int32)
    roots[component[::-1]] = np.arange(ground, -1, -1)
    roots[component[ground]] = ground
    tied = graph(np.append(tails, roots), np.append(heads, np.full(len(roots), ground)), ground + 1)
    parent = csgraph.breadth_first_order(tied, ground, directed=False)[1]
    edge_up = np.full(ground + 1, -1)
    for child, other in ((tails, heads), (heads, tails)):
        in_tree = parent[child] == other
        edge_up[child[in_tree]] = edges[in_tree]
    pivots = np.flatnonzero(edge_up >= 0)
    return pivots, edge_up[pivots]
