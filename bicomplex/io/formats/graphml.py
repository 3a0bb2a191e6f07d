"""GraphML, by networkx. An attribute of the edges may hold their layer."""

from typing import Any

from bicomplex.io.format import Format, Request, Sign
from bicomplex.io.libraries import read_by_networkx, require_one_graph
from bicomplex.io.text.documents import xml_root
from bicomplex.io.text.source import Source


def _sign(source: Source, request: Request) -> Sign | None:
    return Sign.BANNER if xml_root(source) == "graphml" else Sign.NAME if source.suffix == "graphml" else None


def _read(source: Source, request: Request) -> Any:
    require_one_graph(source)
    return read_by_networkx(source, request, "GraphML", lambda networkx: networkx.parse_graphml(source.text.lstrip()))


FORMAT = Format(
    name="graphml", meaning="GraphML", holds=("graph", "network"), options=("weight", "layer"), read=_read, sign=_sign
)
