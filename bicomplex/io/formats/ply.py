"""PLY meshes, as text or binary, by meshio. A polygon is one 2-cell."""

import re

from bicomplex.algebra.chain_complex import ChainComplex
from bicomplex.io.format import Format, Request, Sign
from bicomplex.io.libraries import read_by_meshio
from bicomplex.io.text.source import Source


def _magic(data: bytes) -> object:
    return re.match(rb"ply\s+(comment[^\n]*\s+)*format binary", data[:4096])


def _sign(source: Source, request: Request) -> Sign | None:
    opens = re.match(r"\s*ply\s+(format|comment)", source.text)
    return Sign.BANNER if opens else Sign.NAME if source.suffix == "ply" else None


def _read(source: Source, request: Request) -> ChainComplex:
    data = source.data or "".join(f"{line.strip()}\n" for _, line in source.lines() if line.strip()).encode()
    if not (end := re.search(rb"(?m)^end_header\r?\n", data)):
        raise source.error(None, "this PLY file has no line end_header. It may be cut short.")
    header, body = data[: end.end()], data[end.end() :]
    announced = sum(map(int, re.findall(rb"(?m)^element \w+ ([0-9]{1,18})", header)))
    if announced > len(body) or (not source.data and announced != body.count(b"\n")):
        raise source.error(None, f"this PLY file announces {announced:,} vertices and faces, but holds another number.")
    header = re.sub(rb"(?m)^element (?!vertex|face)\w+ 0\n(property .*\n)*", b"", header)  # meshio knows no others
    return read_by_meshio(source, "PLY", re.sub(rb"vertex_index\b", b"vertex_indices", header) + body)


FORMAT = Format(name="ply", meaning="a PLY mesh", holds=("complex",), read=_read, magic=_magic, sign=_sign)
