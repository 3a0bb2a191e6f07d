"""Gephi's GEXF, by networkx. An attribute of the edges may hold their layer."""

import io
import re
from typing import Any

from bicomplex.io.format import Format, Request, Sign
from bicomplex.io.libraries import read_by_networkx, require_one_graph
from bicomplex.io.text.documents import xml_root
from bicomplex.io.text.source import Source


def _sign(source: Source, request: Request) -> Sign | None:
    return Sign.BANNER if xml_root(source) == "gexf" else Sign.NAME if source.suffix == "gexf" else None


def _read(source: Source, request: Request) -> Any:
    require_one_graph(source)
    # networkx knows the versions up to 1.2, and nodes, edges and attributes have not changed since.
    text = re.sub(r'xmlns="[^"]*gexf[^"]*"', 'xmlns="http://www.gexf.net/1.2draft"', source.text.lstrip(), count=1)
    return read_by_networkx(source, request, "GEXF", lambda networkx: networkx.read_gexf(io.StringIO(text)))


FORMAT = Format(
    name="gexf", meaning="GEXF", holds=("graph", "network"), options=("weight", "layer"), read=_read, sign=_sign
)
