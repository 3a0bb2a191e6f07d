"""Graphs as users give them: edge lists, arrays, or networkx graphs."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from bicomplex.errors import InputError
from bicomplex.hints import Array
from bicomplex.spaces.labels import vertex_lists


class Graph(NamedTuple):
    """Edge j joins `ends[2j]` and `ends[2j + 1]`. `nodes` may name more, and `weights` may be None."""

    nodes: list[Any]
    ends: Sequence[Any] | Array
    weights: Sequence[Any] | Array | None


def as_graph(graph: Any) -> Graph:
    """Read pairs, (u, v, weight) triples, an array of either, or a networkx graph with its "weight"."""
    nodes: list[Any] = []
    if hasattr(graph, "nodes") and hasattr(graph, "adj"):
        nodes, graph = list(graph.nodes), graph.edges(data="weight", default=1)
    elif hasattr(graph, "itertuples"):  # a DataFrame would iterate over its column names
        named = [name for name in ("source", "target", "weight") if name in graph.columns]
        if "weight" in named[:2] or (len(named) < 2 and len(graph.columns) != 2):
            raise InputError("A table of edges needs two columns, or columns named source and target.")
        graph = list((graph[named] if len(named) > 1 else graph).itertuples(index=False, name=None))
    elif _is_adjacency_matrix(graph):
        raise InputError("This looks like an adjacency matrix. Give its edges, or use from_adjacency.")
    elif isinstance(graph, Mapping):
        raise InputError("A graph is a list of edges, an (m, 2) array or a networkx graph, and not a dict.")
    if isinstance(graph, np.ndarray) and graph.ndim == 2 and graph.shape[1] in (2, 3) and graph.dtype.kind in "iuf":
        ends = graph[:, :2].ravel()
        if ends.dtype.kind == "f" and (abs(ends) < 2**53).all() and (ends == ends.round()).all():
            ends = ends.astype(np.int64)
        return Graph(nodes, ends, graph[:, 2] if graph.shape[1] == 3 else None)
    edges = [tuple(edge) for edge in vertex_lists(graph, "edge")]
    for edge in edges:
        if len(edge) not in (2, 3):
            raise InputError(f"An edge is (u, v) or (u, v, weight), not {edge!r}.")
    weights = [edge[2] if len(edge) == 3 else 1 for edge in edges] if 3 in map(len, edges) else None
    return Graph(nodes, [end for edge in edges for end in edge[:2]], weights)


def _is_adjacency_matrix(graph: Any) -> bool:
    """Three weighted edges have the same shape as three nodes' matrix, but are not symmetric with a zero diagonal."""
    if sparse.issparse(graph):
        return True
    if not (isinstance(graph, np.ndarray) and graph.ndim == 2 and graph.shape[0] == graph.shape[1] > 2):
        return False
    return len(graph) > 3 or bool((graph == graph.T).all() and (graph.diagonal() == 0).all())


def concatenated(parts: Sequence[Sequence[Any] | Array]) -> Sequence[Any] | Array:
    """Join runs of labels: as one integer array if they all are such, and otherwise as a list."""
    parts = [part for part in parts if len(part)]
    if parts and all(isinstance(part, np.ndarray) and np.can_cast(part.dtype, np.int64) for part in parts):
        return np.concatenate(parts)
    return [label for part in parts for label in (part.tolist() if isinstance(part, np.ndarray) else part)]
