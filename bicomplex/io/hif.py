"""The Hypergraph Interchange Format. Each hyperedge is read as a simplex, with all its faces."""

import json
import numbers
from typing import Any

from bicomplex.errors import InputError, InputTypeError
from bicomplex.io.documents import members, typed
from bicomplex.io.facets import Facets
from bicomplex.io.text import PathLike, Source, write_atomically
from bicomplex.spaces.simplicial import SimplicialComplex

_IDS = {"incidences": ("edge", "node"), "nodes": ("node",), "edges": ("edge",)}


def read_hif(source: Source, document: Any) -> Facets:
    """Check a document against HIF's schema, and return its hyperedges and its lone nodes."""
    members(source, document, "A HIF document", ["incidences"], ["network-type", "metadata", "nodes", "edges"])
    typed(source, document.get("metadata", {}), "metadata", dict)
    _one_of(source, document.get("network-type", "asc"), "network-type", ("undirected", "directed", "asc"))
    hyperedges: dict[Any, dict[Any, None]] = {}
    lone, passed_over = [], set()
    for table, ids in _IDS.items():
        for i, item in enumerate(typed(source, document.get(table, []), table, list)):
            place = f"{table}[{i}]"
            members(source, item, place, ids, ["weight", "attrs"] + ["direction"] * (table == "incidences"))
            typed(source, item.get("attrs", {}), f"{place}.attrs", dict)
            _one_of(source, item.get("direction", "head"), f"{place}.direction", ("head", "tail"))
            if typed(source, item.get("weight", 1), f"{place}.weight", float, int) != 1:
                passed_over.add("weights")
            passed_over |= {"directions"} if "direction" in item else set()
            names = {key: _identifier(source, item[key], f"{place}.{key}") for key in ids}
            if table == "nodes":
                lone.append([names["node"]])
            else:
                hyperedges.setdefault(names["edge"], {}).update({names["node"]: None} if "node" in names else {})
    if passed_over:
        source.note(f"{' and '.join(sorted(passed_over))} are not used.")
    if empty := sum(not nodes for nodes in hyperedges.values()):
        source.note(f"hyperedges with no node dropped: {empty:,}.")
    return [list(nodes) for nodes in hyperedges.values()] + lone


def write_hif(space: SimplicialComplex, path: PathLike) -> None:
    """Write a simplicial complex as HIF, with one hyperedge for each facet and for each weighted cell.

    HIF's ids are strings and integers, so the labels must be too. `save` keeps other labels.
    """
    if not isinstance(space, SimplicialComplex):
        raise InputTypeError(
            f"HIF holds a SimplicialComplex, not {type(space).__name__}. A CrossComplex has flatten()."
        )
    ids = {}
    for label in space.vertices:
        if isinstance(label, bool) or not isinstance(label, str | numbers.Integral):
            raise InputError(f"HIF's ids are strings and integers, and {label!r} is neither. Relabel, or use save.")
        ids[label] = label if isinstance(label, str) else int(label)
    weights = {
        cell: float(weight)
        for n in space._weights
        for cell, weight in zip(space.cells(n), space.chain_complex()._float_weights(n), strict=True)
        if weight != 1
    }
    cells = list(dict.fromkeys([*space.facets(), *weights]))
    document = {
        "network-type": "asc",
        "nodes": [{"node": name} for name in ids.values()],
        "edges": [{"edge": i} | ({"weight": weights[cell]} if cell in weights else {}) for i, cell in enumerate(cells)],
        "incidences": [{"edge": i, "node": ids[label]} for i, cell in enumerate(cells) for label in cell],
    }
    write_atomically(path, json.dumps(document) + "\n")


def _identifier(source: Source, value: Any, place: str) -> Any:
    """JSON Schema counts 2.0 as an integer."""
    return typed(source, int(value) if isinstance(value, float) and value.is_integer() else value, place, str, int)


def _one_of(source: Source, value: Any, place: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise source.error(None, f"{place} must be one of {', '.join(choices)}, but is {json.dumps(value)[:40]}.")
