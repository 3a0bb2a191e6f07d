"""OFF meshes. A polygon is one 2-cell, so a mesh is a cell complex, and the cube is a sphere."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from bicomplex.algebra.chain_complex import ChainComplex
from bicomplex.io.fields import BLANK, INTEGER, NUMBER, Row, content_lines, excerpt, rows
from bicomplex.io.text import Source

KEYWORD = re.compile(r"\s*(?:ST)?C?N?4?OFF(?![A-Za-z_])[\s,;]*(?=[0-9#]|$)", re.IGNORECASE)


def read_off(source: Source) -> ChainComplex:
    """Read the vertices and polygons. Coordinates and colours are checked for shape, and then passed over."""
    lines = [(number, re.sub("[;\t]", BLANK, line.partition("#")[0])) for number, line in content_lines(source)]
    start = next((i for i, (_, line) in enumerate(lines[:5]) if KEYWORD.match(line)), None)
    if start is not None:
        lines = [(lines[start][0], KEYWORD.sub("", lines[start][1], count=1)), *lines[start + 1 :]]
    counts, *table = list(rows(source, BLANK, lines)) or [Row(1, [])]
    if len(counts.fields) not in (2, 3) or not all(
        text.isascii() and text.isdigit() and len(text) < 18 for text in counts.fields
    ):
        raise source.error(counts.line, f"expected the counts `vertices faces edges`, not {excerpt(counts.fields)}.")
    size, faces = map(int, counts.fields[:2])
    if len(table) != size + faces:
        message = f"{size} vertices and {faces} faces are announced, but {len(table)} rows follow. Mend the counts."
        raise source.error(counts.line, message)
    for row in table[:size]:
        if len(row.fields) < 2 or not all(map(NUMBER.fullmatch, row.fields)):
            raise source.error(row.line, f"expected a vertex's coordinates, not {excerpt(row.fields)}. Mend the line.")
    polygons = [_polygon(source, row, size) for row in table[size:]]
    mesh = polygon_complex(range(size), polygons)
    if repeats := sum(len(polygon) > 2 for polygon in polygons) - mesh.size(2):
        source.note(f"repeated polygons merged: {repeats:,}.")
    return mesh


def polygon_complex(vertices: Iterable[Any], polygons: Iterable[Sequence[int]]) -> ChainComplex:
    """Return the cell complex of polygons, given by the positions of their corners. Two corners make an edge."""
    labels = list(vertices)
    cycles = sorted({_least_rotation(polygon) for polygon in polygons if len(polygon) > 1})
    edges = sorted({(min(a, b), max(a, b)) for cycle in cycles for a, b in _sides(cycle)})
    by_degree: list[Sequence[tuple[int, ...]]] = [
        [(i,) for i in range(len(labels))],
        edges,
        [cycle for cycle in cycles if len(cycle) > 2],
    ]
    numbered = ChainComplex.from_cells(dict(enumerate(by_degree)), _boundary)
    cells = {n: [tuple(labels[i] for i in cell) for cell in listed] for n, listed in enumerate(by_degree)}
    return ChainComplex({n: numbered.boundary(n) for n in (1, 2)}, cells=cells, check=False)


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


def _sides(cycle: Sequence[int]) -> Iterator[tuple[int, int]]:
    return zip(cycle, [*cycle[1:], cycle[0]], strict=True)


def _least_rotation(polygon: Sequence[int]) -> tuple[int, ...]:
    first = polygon.index(min(polygon))
    rest = (*polygon[first + 1 :], *polygon[:first])
    return polygon[first], *min(rest, rest[::-1])


def _boundary(cell: tuple[int, ...]) -> list[tuple[tuple[int, ...], int]]:
    if len(cell) == 2:
        return [(cell[1:], 1), (cell[:1], -1)]
    return [((a, b), 1) if a < b else ((b, a), -1) for a, b in _sides(cell)]
