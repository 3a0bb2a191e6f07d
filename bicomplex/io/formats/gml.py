"""GML, the Graph Modelling Language, by networkx. An attribute of the edges may hold their layer."""

import re
from typing import Any

from bicomplex.io.format import Format, Request, Sign
from bicomplex.io.libraries import read_by_networkx
from bicomplex.io.text.source import Source


def _sign(source: Source, request: Request) -> Sign | None:
    opens = re.search(r"(?m)^\s*graph\s*\[\s*([A-Za-z#]|\]|$)", "\n".join(source.head[:10]))
    return Sign.BANNER if opens else Sign.NAME if source.suffix == "gml" else None


def _read(source: Source, request: Request) -> Any:
    text = re.sub(r"(?<= )NP\.FLOAT[0-9]+\(([^()\s]*)\)$", r"\1", source.text, flags=re.MULTILINE)  # numpy's floats
    if not re.search(r"\bmultigraph\s+1", text):  # or networkx would refuse an edge that is in two layers
        text = re.sub(r"(?m)^\s*graph\s*\[", "graph [ multigraph 1 ", text, count=1)
    return read_by_networkx(source, request, "GML", lambda networkx: networkx.parse_gml(text, label=None))


FORMAT = Format(
    name="gml", meaning="GML", holds=("graph", "network"), options=("weight", "layer"), read=_read, sign=_sign
)
