"""Multilayer networks: undirected graphs on one set of nodes, with edges within and between layers."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, Literal, Self, TypeAlias

import numpy as np

from bicomplex.algebra.cells import is_pair
from bicomplex.algebra.linear import require_mapping
from bicomplex.errors import InputError, NotFoundError, require_choice
from bicomplex.hints import Array
from bicomplex.networks.edges import EdgeRows, Edges, cleaned, weight_column
from bicomplex.networks.lifts import cross_clique_bicomplex, diffusion_bicomplex
from bicomplex.notes import pass_on
from bicomplex.spaces.cross import CrossComplex
from bicomplex.spaces.graphs import as_graph, concatenated
from bicomplex.spaces.labels import Labels, encode, vertex_lists
from bicomplex.spaces.rows import no_rows
from bicomplex.tables import abridged

Lift: TypeAlias = Literal["diffusion", "clique"]


class MultilayerNetwork:
    """A multilayer network. Every node is a vertex of every layer, even one where it has no edge.

    Directions and repeats are merged, keeping the largest weight. Loops and edges of weight 0 are dropped.
    `notes` counts each of those, and each note is also a warning.
    Weights are used only on request. A layer is named by its label, or else by its id in a file.

    Parameters
    ----------
    edges : iterable of (layer, node, layer, node) or (layer, node, layer, node, weight)
    nodes, layers : iterable, optional
        All of them, in the order to use. Otherwise they are ordered as a `SimplicialComplex` orders vertices.

    Examples
    --------
    >>> MultilayerNetwork.from_layers({"rail": [("a", "b")], "road": [("b", "c")]})
    <MultilayerNetwork with 3 nodes, 2 layers and 2 edges>
    """

    def __init__(
        self,
        edges: Iterable[Sequence[Any]] = (),
        *,
        nodes: Iterable[Hashable] | None = None,
        layers: Iterable[Hashable] | None = None,
    ) -> None:
        rows = [tuple(row) for row in vertex_lists(edges, "edge")]
        for row in (row for row in rows if len(row) not in (4, 5)):
            raise InputError(f"An edge is (layer, node, layer, node[, weight]), not {row!r}. See also from_layers.")
        layer_labels, in_layers = encode([layer for row in rows for layer in row[0:4:2]], layers, "layer")
        node_labels, at_nodes = encode([node for row in rows for node in row[1:4:2]], nodes, "node")
        weights = weight_column([row[4] if len(row) == 5 else 1 for row in rows]) if 5 in map(len, rows) else None
        self._adopt(
            node_labels, layer_labels, EdgeRows(in_layers[::2], at_nodes[::2], in_layers[1::2], at_nodes[1::2], weights)
        )

    @classmethod
    def from_layers(
        cls,
        layers: Mapping[Any, Any],
        *,
        interlayer: Mapping[tuple[Any, Any], Any] | None = None,
        nodes: Iterable[Hashable] | None = None,
    ) -> Self:
        """Build a network from a graph for each layer: an edge list, an (m, 2) array or a networkx graph.

        A third column is a weight. `interlayer[s, t]` lists edges (node in s, node in t) in the same ways.
        """
        require_mapping(layers, "layers", '{"s": edges, "t": edges}')
        require_mapping({} if interlayer is None else interlayer, "interlayer", '{("s", "t"): edges}')
        names = Labels.listed(layers, "layer")
        pairs, graphs = [(i, i) for i in range(len(names))], [as_graph(graph) for graph in layers.values()]
        for pair, edges in (interlayer or {}).items():
            if not (is_pair(pair) and pair[0] != pair[1] and all(name in layers for name in pair)):
                raise NotFoundError(f"A key of interlayer is two different layers of {list(layers)}, not {pair!r}.")
            if hasattr(edges, "is_directed") and not edges.is_directed():
                raise InputError(f"An undirected graph does not say which end is in {pair[0]!r}. List the pairs.")
            pairs.append((names.positions[pair[0]], names.positions[pair[1]]))
            graphs.append(as_graph(edges))
        lone = [node for graph in graphs for node in graph.nodes]
        labels, codes = encode(concatenated([lone, *(graph.ends for graph in graphs)]), nodes, "node")
        counts = [len(graph.ends) // 2 for graph in graphs]
        s, t = np.repeat(np.array(pairs, np.int32).reshape(-1, 2), counts, axis=0).T
        weights = None
        if any(graph.weights is not None for graph in graphs):
            given = zip(graphs, counts, strict=True)
            weights = np.concatenate([np.ones(m) if g.weights is None else weight_column(g.weights) for g, m in given])
        notes = [
            f"The third column is 0 in all of layer {name!r}, so that layer is left with no edge. If it is no weight, "
            "but a multigraph's keys, say, leave it out."
            for name, graph in zip(layers, graphs, strict=False)
            if graph.weights is not None and len(graph.weights) and all(weight == 0 for weight in graph.weights)
        ]
        rows = EdgeRows(s, codes[len(lone) :: 2], t, codes[len(lone) + 1 :: 2], weights)
        return cls._of(labels, names, rows, (), notes)

    def _adopt(
        self, nodes: Labels, layers: Labels, rows: EdgeRows, ids: Sequence[int] = (), notes: Iterable[str] = ()
    ) -> None:
        self._nodes, self._layers, self._ids = nodes, layers, ids
        self._edges, cleaning = cleaned(rows, len(layers), len(nodes))
        self._has_weights = rows.weights is not None or not self._edges
        self._notes = tuple(dict.fromkeys([*notes, *cleaning]))
        pass_on(self._notes)

    @classmethod
    def _of(
        cls, nodes: Labels, layers: Labels, rows: EdgeRows, ids: Sequence[int] = (), notes: Iterable[str] = ()
    ) -> Self:
        """Adopt numbered edges. `ids` has the number that a file gives each layer."""
        made = object.__new__(cls)
        made._adopt(nodes, layers, rows, ids, notes)
        return made

    @property
    def nodes(self) -> tuple[Any, ...]:
        """The nodes' labels, in node order."""
        return tuple(self._nodes.array.tolist())

    @property
    def layers(self) -> tuple[Any, ...]:
        """The layers' labels."""
        return tuple(self._layers.array.tolist())

    @property
    def notes(self) -> tuple[str, ...]:
        """What was merged or dropped on the way in."""
        return self._notes

    @property
    def is_multiplex(self) -> bool:
        """Whether no edge joins two different nodes of different layers."""
        return all(s == t or (edges.ends[:, 0] == edges.ends[:, 1]).all() for (s, t), edges in self._edges.items())

    def edges(self, layer: Hashable, other: Hashable | None = None) -> list[tuple[Any, Any]]:
        """Return the edges of a layer, or those (node in `layer`, node in `other`) between two layers."""
        return list(map(tuple, self._nodes.array[self._named(layer, other).ends].tolist()))

    def weights(self, layer: Hashable, other: Hashable | None = None) -> Array:
        """Return the weights of those edges, in the same order. A missing weight is NaN."""
        return self._named(layer, other).weights.copy()

    def lift(
        self,
        top: Hashable,
        bottom: Hashable,
        lift: Lift | None = None,
        *,
        symmetric: bool = False,
        weighted: bool = False,
        max_dim: int | None = None,
    ) -> CrossComplex:
        """Return `diffusion_bicomplex` or `cross_clique_bicomplex`: by default, the first for a multiplex."""
        return self._lifter(lift, symmetric=symmetric, weighted=weighted, max_dim=max_dim)[1](top, bottom)

    def _lifter(
        self, lift: Lift | None, needed_dim: int | None = None, **options: Any
    ) -> tuple[str, Callable[[Any, Any], CrossComplex]]:
        """Return the name of the lift that applies, and a picklable function of two layers that makes it.

        A clique lift that is given no `max_dim` goes as far as `needed_dim`, if that is known.
        """
        name = lift if lift is not None else "diffusion" if self.is_multiplex else "clique"
        require_choice("lift", name, ("diffusion", "clique"))
        if name == "diffusion":
            if options.pop("max_dim") not in (None, 2):
                raise InputError("The diffusion lift has dimension 2. Drop max_dim, or ask for the clique lift.")
            return name, partial(diffusion_bicomplex, self, **options)
        if options.pop("symmetric"):
            raise InputError("The clique lift does not depend on node order. Drop symmetric, or ask for diffusion.")
        if options["max_dim"] is None:
            options["max_dim"] = needed_dim
        return name, partial(cross_clique_bicomplex, self, **{k: v for k, v in options.items() if v is not None})

    def _idle_layers(self) -> frozenset[Hashable]:
        """Return the layers that no edge touches."""
        busy = [layer for pair in self._edges for layer in pair]
        return frozenset(np.delete(self._layers.array, busy).tolist())

    def _layer(self, name: Any) -> int:
        if (position := self._layers.find(name)) is not None:
            return position
        for known in (self.layers, self._ids):
            if str(name) in (texts := list(map(str, known))):
                return texts.index(str(name))
        listed = [
            f"{label}" if number == label else f"{label} ({number})"
            for label, number in zip(self.layers, self._ids or self.layers, strict=True)
        ]
        raise NotFoundError(f"There is no layer {name!r}. The layers are: {abridged(listed) or 'none'}.")

    def _named(self, layer: Hashable, other: Hashable | None) -> Edges:
        return self._between(self._layer(layer), self._layer(layer if other is None else other))

    def _between(self, s: int, t: int) -> Edges:
        ends, weights = self._edges.get((min(s, t), max(s, t)), Edges(no_rows(2), np.zeros(0)))
        if s <= t:
            return Edges(ends, weights)
        order = np.lexsort(ends.T)
        return Edges(ends[order, ::-1], weights[order])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MultilayerNetwork):
            return NotImplemented
        return (self._nodes, self._layers, list(self._edges)) == (
            other._nodes,
            other._layers,
            list(other._edges),
        ) and all(
            np.array_equal(a.ends, b.ends)
            and ((a.weights == b.weights) | (a.weights != a.weights) & (b.weights != b.weights)).all()
            for a, b in zip(self._edges.values(), other._edges.values(), strict=True)
        )

    def __hash__(self) -> int:
        return hash((self.layers, len(self._nodes)))

    def __repr__(self) -> str:
        edges = sum(len(edges.ends) for edges in self._edges.values())
        return f"<MultilayerNetwork with {len(self._nodes):,} nodes, {len(self._layers)} layers and {edges:,} edges>"
