"""Objects as the JSON of the library's own format."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

from bicomplex.algebra.bigraded import SIDES
from bicomplex.algebra.chain_complex import ChainComplex, as_chain_complex
from bicomplex.algebra.double_complex import DoubleComplex
from bicomplex.algebra.double_filtration import DoubleFiltration
from bicomplex.algebra.filtration import Filtration
from bicomplex.algebra.interface import order_of, truncation_of
from bicomplex.errors import InputTypeError
from bicomplex.io.text.values import encoded
from bicomplex.linalg.matrix import ExactMatrix, to_dict
from bicomplex.networks.layers import layers_of
from bicomplex.networks.network import MultilayerNetwork
from bicomplex.notes import note
from bicomplex.spaces.abstract import SimplicialSet
from bicomplex.spaces.bisimplicial import BisimplicialSet
from bicomplex.spaces.cross import CrossComplex
from bicomplex.spaces.interface import cell_weights, relabelled, vertex_labels
from bicomplex.spaces.labels import Labels
from bicomplex.spaces.multi import MultiComplex
from bicomplex.spaces.ordered_cliques import OrderedCliques
from bicomplex.spaces.ordered_cubes import OrderedCubes
from bicomplex.spaces.simplicial import SimplicialComplex

Saved: TypeAlias = (
    ChainComplex
    | DoubleComplex
    | SimplicialComplex
    | CrossComplex
    | MultiComplex
    | Filtration
    | DoubleFiltration
    | MultilayerNetwork
)


def written(space: Saved) -> dict[str, Any]:
    """Return an object's kind and that kind's fields."""
    if isinstance(space, MultilayerNetwork):
        return _network(space)
    if isinstance(space, Filtration):
        return _filtration(space)
    if isinstance(space, DoubleFiltration):
        double = space.space if isinstance(space.space, DoubleComplex) else space.space.double_complex()
        values = [{"bidegree": at, "values": _values(space.values(*at))} for at in double.bidegrees]
        whole = _whole(space.space, CrossComplex, double)
        return {"kind": "double_filtration", "descending": space.descending, "complex": whole, "bidegrees": values}
    if isinstance(space, ChainComplex):
        degrees = [
            {"degree": n, "boundary": _entries(space.boundary(n))} | _cells(space.cells(n), space.weights(n))
            for n in space.degrees
        ]
        if (cut := truncation_of(space)) is not None:
            note(f"This complex is cut off above degree {cut}. It is saved as it stands, and will not warn of that.")
        return {"kind": "chain", **_base(space), "degrees": degrees}
    if isinstance(space, DoubleComplex):
        bidegrees = [
            {"bidegree": at}
            | {side: _entries(space.boundary(*at, side)) for side in SIDES}
            | _cells(space.cells(*at), space.weights(*at))
            for at in space.bidegrees
        ]
        return {"kind": "double", **_base(space), "total_shift": space.total_shift, "bidegrees": bidegrees}
    if isinstance(space, SimplicialComplex):
        plain = _on_positions(space)
        weights = [pair for n, array in cell_weights(space).items() for pair in _weighted(plain.cells(n), array)]
        return {"kind": "simplicial", "vertices": _values(space.vertices), "facets": plain.facets(), "weights": weights}
    if isinstance(space, CrossComplex):
        cross = _on_positions(space)
        weights = [pair for at, array in cell_weights(space).items() for pair in _weighted(cross.cells(*at), array)]
        layers = {f"{side}_vertices": _values(space.vertices(side)) for side in SIDES}
        return {"kind": "cross", **layers, "facets": cross.maximal_cells(), "weights": weights}
    if isinstance(space, MultiComplex):
        pairs = [{"layers": encoded(pair), "complex": written(cross)} for pair, cross in space.items()]
        return {"kind": "multi", "directed": space.directed, "layers": _values(space.layers), "bicomplexes": pairs}
    if isinstance(space, SimplicialSet | BisimplicialSet):
        raise InputTypeError("A space with its own face maps cannot be saved. Save its chain or double complex.")
    raise InputTypeError(f"A {type(space).__name__} cannot be saved. The call is save(space, path), for a complex.")


def _network(network: MultilayerNetwork) -> dict[str, Any]:
    stored = layers_of(network)
    edges = [
        {"layers": pair, "ends": ends.tolist()}
        | ({"weights": _values(w if w == w else None for w in weights.tolist())} if stored.has_weights else {})
        for pair, (ends, weights) in stored.edges.items()
    ]
    names = {"nodes": _values(network.nodes), "layers": _values(network.layers), "ids": _values(stored.ids)}
    return {"kind": "network", "directed": network.directed, **names, "edges": edges}


def _filtration(filtration: Filtration) -> dict[str, Any]:
    """A flag or cubical filtration is saved as it was given, without its cells."""
    (ordered, scale), direction = order_of(filtration), {"descending": filtration.descending}
    if isinstance(ordered, OrderedCliques):
        graph = {"vertices": _values(ordered.vertices.array), "edges": ordered.edges.tolist()}
        return {"kind": "flag_filtration", **direction, "max_dim": ordered.max_dim, **graph} | {
            "values": _values(scale.of(ordered.edge_levels))
        }
    if isinstance(ordered, OrderedCubes):
        image = {"shape": ordered.pixels.shape, "values": _values(scale.of(ordered.pixels.ravel()))}
        return {"kind": "cubical_filtration", **direction, **image}
    whole = _whole(filtration.space, SimplicialComplex, as_chain_complex(filtration.space))
    values = [{"degree": n, "values": _values(filtration.values(n))} for n in ordered.degrees()]
    return {"kind": "filtration", **direction, "complex": whole, "degrees": values}


def _whole(space: Any, built_in: type, algebraic: ChainComplex | DoubleComplex) -> dict[str, Any]:
    if isinstance(space, built_in):
        return written(space)  # type: ignore[arg-type]
    if space is not algebraic:
        note(f"The filtration is saved on the {type(algebraic).__name__} of its space, without the face maps.")
    return written(algebraic)


def _base(space: ChainComplex | DoubleComplex) -> dict[str, str]:
    return {"base": space.base} if space.base else {}


def _on_positions(space: SimplicialComplex | CrossComplex) -> Any:
    return relabelled(space, *(Labels(np.arange(len(labels))) for labels in vertex_labels(space)))


def _values(values: Iterable[Any]) -> list[Any]:
    return [encoded(value) for value in values]


def _entries(matrix: ExactMatrix) -> list[Any]:
    return [[i, j, encoded(value)] for (i, j), value in to_dict(matrix).items()]


def _cells(cells: Iterable[Any], weights: Any) -> dict[str, Any]:
    return {"cells": _values(cells)} | ({"weights": _values(weights)} if (weights != 1).any() else {})


def _weighted(cells: Iterable[Any], weights: Any) -> list[Any]:
    return [[cell, encoded(weight)] for cell, weight in zip(cells, weights, strict=True) if weight != 1]
