"""OFF meshes. A polygon is one 2-cell, so a mesh is a cell complex, and the cube is a sphere."""

import re

from bicomplex.algebra.chain_complex import ChainComplex
from bicomplex.io.contents import mesh
from bicomplex.io.format import Format, Request, Sign
from bicomplex.io.text.fields import BLANK, INTEGER, NUMBER, Row, content_lines, excerpt, is_count, rows
from bicomplex.io.text.source import Source

_KEYWORD = re.compile(r"\s*(?i:(?:ST)?C?)(?:N?4?(n)?|n4)(?i:OFF)(?![A-Za-z_])[\s,;]*(?=[0-9#]|BINARY|$)")


def _sign(source: Source, request: Request) -> Sign | None:
    if any(_KEYWORD.match(line) for _, line in source.first_lines[:3]):
        return Sign.BANNER
    return Sign.SYNTAX if source.suffix == "off" else None


def _read(source: Source, request: Request) -> ChainComplex:
    """Read the vertices and polygons. Coordinates and colours are checked for shape, and then passed over."""
    lines = [(number, re.sub("[;\t]", BLANK, line.partition("#")[0])) for number, line in content_lines(source)]
    start = next((i for i, (_, line) in enumerate(lines[:5]) if _KEYWORD.match(line)), None)
    if start is not None and (keyword := _KEYWORD.match(lines[start][1])):
        lines = [(lines[start][0], lines[start][1][keyword.end() :]), *lines[start + 1 :]]
        lines = [line for line in lines if line[1].strip()]
        if keyword[1] and lines and len(lines[0][1].split()) in (1, 4):  # nOFF first gives the dimension of space
            lines[0] = lines[0][0], " ".join(lines[0][1].split()[1:])
    counts, *table = list(rows(source, BLANK, lines)) or [Row(1, [])]
    if len(counts.fields) not in (2, 3) or not all(map(is_count, counts.fields)):
        raise source.error(counts.line, f"expected the counts `vertices faces edges`, not {excerpt(counts.fields)}.")
    size, faces = map(int, counts.fields[:2])
    if len(table) != size + faces:
        message = f"{size} vertices and {faces} faces are announced, but {len(table)} rows follow. Mend the counts."
        raise source.error(counts.line, message)
    for row in table[:size]:
        if not all(map(NUMBER.fullmatch, row.fields)):
            raise source.error(row.line, f"expected a vertex's coordinates, not {excerpt(row.fields)}. Mend the line.")
    return mesh(source, size, [_polygon(source, row, size) for row in table[size:]])


def _polygon(source: Source, row: Row, size: int) -> list[int]:
    count = int(row.fields[0]) if INTEGER.fullmatch(row.fields[0]) else 0
    corners = row.fields[1 : 1 + count]
    if (
        count < 1
        or len(corners) < count
        or not all(INTEGER.fullmatch(text) and 0 <= int(text) < size for text in corners)
    ):
        raise source.error(
            row.line, f"expected `n` and then n vertices from 0 to {size - 1}, not {excerpt(row.fields)}."
        )
    if len(set(map(int, corners))) < count:
        raise source.error(row.line, "this polygon has a vertex twice. Split it, or delete it.")
    return list(map(int, corners))


FORMAT = Format(name="off", meaning="an OFF mesh", holds=("complex",), read=_read, sign=_sign)
