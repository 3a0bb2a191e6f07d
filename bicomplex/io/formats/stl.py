"""STL meshes, as text or binary, by meshio. The file lists no vertices: corners with equal coordinates are one."""

import re

from bicomplex.algebra.chain_complex import ChainComplex
from bicomplex.io.format import Format, Request, Sign
from bicomplex.io.libraries import read_by_meshio
from bicomplex.io.text.source import Source


def _magic(data: bytes) -> bool:
    """Binary STL has no mark but its length: 80 bytes, a count, and 50 bytes a triangle."""
    return len(data) > 84 and len(data) == 84 + 50 * int.from_bytes(data[80:84], "little")


def _sign(source: Source, request: Request) -> Sign | None:
    opens = re.match(r"\s*solid\b[^\n]*\s+(facet\s+normal|endsolid)", source.text, re.IGNORECASE)
    return Sign.BANNER if opens else Sign.NAME if source.suffix == "stl" else None


def _read(source: Source, request: Request) -> ChainComplex:
    if source.data:
        return read_by_meshio(source, "STL", source.data)
    lines = [" ".join(line.lower().split()) for _, line in source.lines() if line.strip()]
    if not (lines and lines[0].startswith("solid") and lines[-1].startswith("endsolid")):
        raise source.error(None, "an STL text runs from `solid` to `endsolid`. This one may be cut short.")
    return read_by_meshio(source, "STL", "\n".join(lines).encode())


FORMAT = Format(name="stl", meaning="an STL mesh", holds=("complex",), read=_read, magic=_magic, sign=_sign)
