"""Formats that networkx or meshio parse for us. Whatever they raise becomes an error that names the file."""

import re
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

from bicomplex.algebra.chain_complex import ChainComplex
from bicomplex.io.assembly import assemble_attributed, both_ways
from bicomplex.io.contents import mesh
from bicomplex.io.format import Request
from bicomplex.io.text.decoding import Text
from bicomplex.io.text.fields import composed
from bicomplex.io.text.names import Names
from bicomplex.tables import optional_module

_BOOKKEEPING = ("id", "networkx_key", "key", "viz")


def read_by_networkx(source: Text, request: Request, name: str, parse: Callable[[ModuleType], Any]) -> Any:
    """Return the graph or the network that `parse(networkx)` gives. Nodes go by their labels, if all have their own."""
    networkx = optional_module("networkx")
    with _blamed_on(source, name):
        graph = parse(networkx)
    labels = {node: composed(str(node)) for node in graph}
    for key in ("label", "name"):
        given = {
            node: composed(str(data[key])) for node, data in graph.nodes(data=True) if data.get(key) not in (None, "")
        }
        if len(set(given.values())) == len(graph):
            labels = given
            break
        if given:
            source.note(f"not every node has a {key} of its own, so that attribute is not used.")
    defaults = graph.graph.get("edge_default")
    edges: list[Any] = [
        (
            0,
            labels[u],
            labels[v],
            {
                str(key): x
                for key, x in ((defaults if isinstance(defaults, dict) else {}) | data).items()
                if key not in _BOOKKEEPING
            },
        )
        for u, v, data in graph.edges(data=True)
    ]
    edges = edges if graph.is_directed() else both_ways(source, edges)
    return assemble_attributed(source, request, edges, Names(more=list(labels.values())))


def require_one_graph(source: Text) -> None:
    """Refuse XML of which networkx would read a part in silence, or that defines entities, which can blow up."""
    if "<!ENTITY" in source.text:
        raise source.error(None, "this XML defines entities, which are not read. Write their text out.")
    if len(re.findall(r"<(?:\w+:)?graph[\s>]", source.text)) > 1:
        raise source.error(None, "this holds several graphs, or nested ones. Write one file a graph.")


def read_by_meshio(source: Text, name: str, data: bytes) -> ChainComplex:
    """Return the mesh that meshio's reader of that name finds in some bytes."""
    reader = getattr(optional_module("meshio"), name.lower())
    with tempfile.TemporaryDirectory() as folder, _blamed_on(source, name):
        Path(folder, "mesh").write_bytes(data)
        found = reader.read(str(Path(folder, "mesh")))
    polygons = [polygon for block in found.cells for polygon in block.data.tolist()]
    for polygon in polygons:
        if not all(0 <= corner < len(found.points) for corner in polygon):
            raise source.error(
                None, f"the face {polygon} has a corner that is not among the {len(found.points)} vertices."
            )
    return mesh(source, len(found.points), polygons)


@contextmanager
def _blamed_on(source: Text, name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of their own code, and not of the file
            yield
    except MemoryError:
        raise
    except Exception as error:
        reason = f"{type(error).__name__}: {error}"[:200].rstrip(": ")
        advice = "Export it again without extra attributes, or in another format."
        raise source.error(None, f"this cannot be read as {name} ({reason}). {advice}") from None
