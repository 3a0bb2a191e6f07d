"""Other libraries' objects, in and out. None of those libraries is imported until one of its objects is made."""

import numbers
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from scipy import sparse

from bicomplex.algebra.cells import MAX_CELLS
from bicomplex.algebra.linear import require_mapping
from bicomplex.errors import InputError, InputTypeError
from bicomplex.hints import Sparse
from bicomplex.io.headers import edge_columns, is_guessed_weight
from bicomplex.io.off import polygon_complex
from bicomplex.networks.edges import EdgeRows, weight_column
from bicomplex.networks.network import MultilayerNetwork
from bicomplex.spaces.cross import CrossComplex
from bicomplex.spaces.labels import Labels, encode
from bicomplex.spaces.simplicial import SimplicialComplex
from bicomplex.tables import optional_module


def from_networkx(graph: Any, layer: str = "layer", weight: str = "weight") -> MultilayerNetwork:
    """Return the multiplex of a graph or multigraph whose edges name their layer in an attribute.

    For a graph a layer, use `MultilayerNetwork.from_layers`, and for cliques `SimplicialComplex.from_graph`.
    """
    _require(graph, "a networkx graph", "adj", "edges")
    edges = []
    for u, v, data in graph.edges(data=True):
        if layer not in data:
            raise InputError(f"The edge {u!r}–{v!r} has no attribute {layer!r}. Name the one that holds its layer.")
        edges.append((data[layer], u, data[layer], v, *([data[weight]] if weight in data else [])))
    if edges and weight != "weight" and not any(weight in data for _, _, data in graph.edges(data=True)):
        raise InputError(f"No edge has the attribute {weight!r}. Name the one that holds the weights.")
    return MultilayerNetwork(edges, nodes=_in_order(graph.nodes))


def from_pandas(table: Any, weight: Hashable | None = None) -> MultilayerNetwork:
    """Return the network of a table of edges, whose columns are named as in a CSV file."""
    _require(table, "a pandas DataFrame", "columns", "iloc")
    try:
        order, weights = edge_columns(list(table.columns), weight)
    except InputError as error:
        raise InputError(f"In this table, {error}") from None
    for row, column in np.argwhere(table.iloc[:, order].isna().to_numpy()):
        raise InputError(
            f"Row {table.index[row]} has no {table.columns[order[column]]!r}. Fill it in, or drop the row."
        )
    columns = [table.iloc[:, i].tolist() for i in order]
    if weights is not None and not (
        is_guessed_weight(table.columns[weights], weight) and table.dtypes.iloc[weights].kind == "O"
    ):
        column = table.iloc[:, weights]
        columns.append([None if gap else value for value, gap in zip(column.tolist(), column.isna(), strict=True)])
    return MultilayerNetwork(zip(*columns, strict=True))


def from_adjacency(layers: Mapping[Any, Any], nodes: Iterable[Hashable] | None = None) -> MultilayerNetwork:
    """Return the multiplex with a dense or sparse adjacency matrix for each layer. Entries are weights."""
    require_mapping(layers, "layers", '{"s": matrix, "t": matrix}')
    matrices = [_square(matrix, f"The matrix of layer {name!r}") for name, matrix in layers.items()]
    if len({matrix.shape for matrix in matrices}) != 1:
        raise InputError(f"The layers need matrices of one size, and have {[matrix.shape for matrix in matrices]}.")
    named = [list(matrix.index) for matrix in layers.values() if hasattr(matrix, "iloc")]
    named += [] if nodes is None else [list(nodes)]
    if any(names != named[0] for names in named):
        raise InputError("The layers' tables, and any list of nodes, must name the same nodes. Reindex them alike.")
    return from_supra_adjacency(sparse.block_diag(matrices), layers, named[0] if named else None)


def from_supra_adjacency(
    matrix: Any, layers: int | Iterable[Hashable], nodes: Iterable[Hashable] | None = None
) -> MultilayerNetwork:
    """Return the network of a supra-adjacency matrix, whose rows are layer 0's nodes, then layer 1's, and so on.

    `layers` is their number or their names. A symmetric pair of entries is one edge.
    """
    stored = _square(matrix, "A supra-adjacency matrix")
    names = Labels.listed(range(layers) if isinstance(layers, numbers.Integral) else layers, "layer")  # type: ignore[arg-type]
    size = stored.shape[0] // max(1, len(names))
    labels = Labels(np.arange(size)) if nodes is None else Labels.listed(nodes, "node")
    if len(names) * len(labels) != stored.shape[0]:
        raise InputError(f"{stored.shape[0]} rows are not {len(names)} layers of {len(labels)} nodes each.")
    if (stored != stored.T).nnz == 0:
        stored = sparse.triu(stored)
    (s, i), (t, j) = (np.divmod(ends, max(1, size)) for ends in (stored.row, stored.col))
    return MultilayerNetwork._of(labels, names, EdgeRows(s, i, t, j, weight_column(stored.data)))


def from_pymnet(network: Any) -> MultilayerNetwork:
    """Return a pymnet multilayer or multiplex network of one aspect, with its couplings."""
    _require(network, "a pymnet network", "aspects", "edges")
    if network.aspects != 1:
        raise InputError(f"This network has {network.aspects} aspects, and one is needed. Aggregate or flatten it.")
    edges = [(s, u, t, v, weight) for u, v, s, t, weight in network.edges]
    return MultilayerNetwork(edges, nodes=_in_order(network), layers=_in_order(network.get_layers()))


def from_gudhi(tree: Any) -> SimplicialComplex:
    """Return the complex of a GUDHI simplex tree. Filtration values are not kept."""
    _require(tree, "a gudhi.SimplexTree", "get_simplices")
    return SimplicialComplex(simplex for simplex, _ in tree.get_simplices())


def from_toponetx(space: Any) -> Any:
    """Return a TopoNetX `SimplicialComplex` as ours, or a regular `CellComplex` as a `ChainComplex`."""
    kinds = {kind.__name__ for kind in type(space).__mro__ if kind.__module__.startswith("toponetx")}
    if "SimplicialComplex" in kinds:
        return SimplicialComplex(tuple(simplex) for simplex in space.simplices)
    if "CellComplex" not in kinds:
        raise InputTypeError(f"Expected a TopoNetX SimplicialComplex or CellComplex, not {type(space).__name__}.")
    labels = Labels.listed(_in_order(space.nodes))
    cycles = [[labels.positions[node] for node in cell] for cell in (*space.edges, *space.cells)]
    made = polygon_complex(labels.array.tolist(), cycles)
    if any(len(set(cycle)) < len(cycle) for cycle in cycles) or made.size(2) != len(space.cells):
        raise InputError("A cell repeats a vertex, or another cell's rim. Build this with ChainComplex.from_cells.")
    return made


def from_xgi(hypergraph: Any, *, max_dim: int | None = None, max_cells: int = MAX_CELLS) -> SimplicialComplex:
    """Return the complex that the edges of an XGI simplicial complex or hypergraph generate."""
    _require(getattr(hypergraph, "edges", hypergraph), "an XGI hypergraph or simplicial complex", "members")
    vertices = _in_order(hypergraph.nodes)
    return SimplicialComplex(hypergraph.edges.members(), vertices=vertices, max_dim=max_dim, max_cells=max_cells)


def to_networkx(space: SimplicialComplex | CrossComplex | MultilayerNetwork) -> Any:
    """Return the vertices and edges, with any weights, as a `networkx.Graph`.

    A crossimplicial complex has the nodes `(side, label)`, and a network `(layer, label)`.
    """
    graph = optional_module("networkx").Graph()
    if isinstance(space, MultilayerNetwork):
        layers, nodes = space.layers, space.nodes
        graph.add_nodes_from((layer, node) for layer in layers for node in nodes)
        for (s, t), (ends, weights) in space._edges.items():
            pairs = zip(ends.tolist(), weights.tolist(), strict=True)
            graph.add_weighted_edges_from(((layers[s], nodes[i]), (layers[t], nodes[j]), w) for (i, j), w in pairs)
        return graph
    flat = _simplicial(space)
    graph.add_nodes_from((v, {"weight": flat.weight((v,))} if 0 in flat._weights else {}) for v in flat.vertices)
    graph.add_edges_from((*edge, {"weight": flat.weight(edge)} if 1 in flat._weights else {}) for edge in flat.cells(1))
    return graph


def to_gudhi(space: SimplicialComplex | CrossComplex) -> Any:
    """Return a `gudhi.SimplexTree` of the cells, without weights.

    GUDHI's vertices are 32-bit integers. If some label is not one, vertex i stands for `space.vertices[i]`.
    """
    flat, tree = _simplicial(space), optional_module("gudhi").SimplexTree()
    fits = all(isinstance(v, numbers.Integral) and 0 <= int(v) < 2**31 for v in flat.vertices)
    names = np.array(flat.vertices if fits else range(len(flat.vertices)), np.int32)
    for table in flat._tables:
        tree.insert_batch(names[table].T, np.zeros(len(table)))
    return tree


def _require(value: Any, expected: str, *attributes: str) -> None:
    if not all(hasattr(value, name) for name in attributes):
        raise InputTypeError(f"Expected {expected}, not {type(value).__name__}.")


def _in_order(labels: Iterable[Hashable]) -> list[Any]:
    ordered: list[Any] = encode(list(labels), None)[0].array.tolist()
    return ordered


def _simplicial(space: Any) -> SimplicialComplex:
    if not isinstance(space, SimplicialComplex | CrossComplex):
        raise InputTypeError(f"Expected a SimplicialComplex or a CrossComplex, not {type(space).__name__}.")
    return space.flatten() if isinstance(space, CrossComplex) else space


def _square(matrix: Any, name: str) -> Sparse:
    if hasattr(matrix, "iloc") and list(matrix.index) != list(matrix.columns):
        raise InputError(f"{name} labels its rows and its columns differently. Reindex them alike.")
    try:
        given = matrix if sparse.issparse(matrix) else np.asarray(matrix.filled(0) if np.ma.isMA(matrix) else matrix)
        stored = sparse.coo_array(given.astype(float, casting="unsafe" if given.dtype == object else "same_kind"))
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold real numbers in rows of equal length ({error}).") from None
    if stored.ndim != 2 or stored.shape[0] != stored.shape[1]:
        raise InputError(f"{name} must be square, and has shape {stored.shape}.")
    if np.isnan(stored.data).any():
        raise InputError(f"{name} holds NaN. Put 0 where there is no edge.")
    stored.sum_duplicates()
    stored.eliminate_zeros()
    return stored
