"""Graph-like matrices, whose rank needs only connected components.

A matrix is graph-like if each column is 0, a single ±1, or one +1 and one −1. It is then the incidence
matrix of a graph on its rows and one *ground* vertex, and a spanning forest is a full set of pivots over
every ring.
"""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from bicomplex.hints import Array
from bicomplex.linalg.blocks import graph
from bicomplex.linalg.matrix import ExactMatrix, magnitude, storage


def is_graph_like(matrix: ExactMatrix) -> bool:
    """Tell whether each column is 0, a single ±1, or one +1 and one −1."""
    indptr, _, values = storage(matrix)
    lengths = np.diff(indptr)
    if lengths.max(initial=0) > 2 or magnitude(values) > 1:
        return False
    pairs = indptr[:-1][lengths == 2]
    return not (values.take(pairs) == values.take(pairs + 1)).any()


def spanning_forest(matrix: ExactMatrix) -> tuple[Array, Array]:
    """Return the rows and columns of a full set of pivots of a graph-like matrix."""
    indptr, rows, _ = storage(matrix)
    edges, ground = np.flatnonzero(np.diff(indptr)), matrix.shape[0]
    edge_up = np.full(ground + 1, -1, np.int32)
    if len(edges) == matrix.nnz:  # every edge leads to the ground
        edge_up[rows] = edges
    else:
        first, last = indptr.take(edges), indptr.take(edges + 1) - 1
        tails, heads = rows.take(first), np.where(first < last, rows.take(last), ground)
        parent = _parents(tails, heads, ground)
        for child, other in ((tails, heads), (heads, tails)):
            in_tree = np.flatnonzero(parent.take(child) == other)
            edge_up[child.take(in_tree)] = edges.take(in_tree)
    pivots = np.flatnonzero(edge_up >= 0)
    return pivots, edge_up[pivots]


def _parents(tails: Array, heads: Array, ground: int) -> Array:
    """Search breadth first, since shallow trees leave the least fill to the next degree.

    One search from the ground reaches everything, once each other component has a root tied to it.
    """
    edges = graph(tails, heads, ground + 1)
    count, component = csgraph.connected_components(edges, directed=False)
    roots = np.empty(count, np.int32)
    roots[component[::-1]] = np.arange(ground, -1, -1)
    roots[component[ground]] = ground
    edges.indptr[-1] += count  # the ground is the last row, and no edge's tail
    tied = sparse.csr_array((np.ones(len(tails) + count), np.append(edges.indices, roots), edges.indptr), edges.shape)
    parent: Array = csgraph.breadth_first_order(tied, ground, directed=False)[1]
    return parent
