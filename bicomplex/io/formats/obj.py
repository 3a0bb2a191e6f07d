"""Wavefront OBJ meshes: vertices `v`, polygons `f` and polylines `l`. Vertices count from 0 in the result.

meshio drops polylines, and refuses most files that have textures or normals, so this reader is ours.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from bicomplex.algebra.chain_complex import ChainComplex
from bicomplex.io.contents import mesh
from bicomplex.io.format import Format, Request, Sign
from bicomplex.io.text.fields import INTEGER, NUMBER, Row, content_lines, excerpt
from bicomplex.io.text.source import Source

_LOOKS = ("vt", "vn", "vp", "g", "o", "s", "mg", "mtllib", "usemtl", "p")  # statements that add no cell


def _sign(source: Source, request: Request) -> Sign | None:
    table = [line.split() for _, line in source.first_lines]
    vertices = [words for words in table if words[0] == "v"]
    are_points = vertices and all(len(words) > 3 and NUMBER.fullmatch(words[1]) for words in vertices)
    if are_points and all(words[0] in ("v", "f", "l", *_LOOKS) for words in table):
        return Sign.SYNTAX
    return Sign.NAME if source.suffix == "obj" else None


def _read(source: Source, request: Request) -> ChainComplex:
    size, polygons, highest = 0, list[Sequence[int]](), (0, 0)
    for number, line in content_lines(source.holding(re.sub(r"\\\n", " ", source.text))):
        keyword, *words = line.partition("#")[0].split()
        if keyword == "v" and len(words) > 1 and all(map(NUMBER.fullmatch, words)):
            size += 1
        elif keyword in ("f", "l") and len(words) > 1:
            corners = _corners(source, Row(number, words), size)
            polygons += [corners] if keyword == "f" else pairwise(corners)
            highest = max(highest, (max(corners) + 1, number))
        elif keyword not in _LOOKS:
            raise source.error(number, f"{excerpt([line])} is no OBJ vertex, polygon or line. Curves are not read.")
    if highest[0] > size or not size:
        raise source.error(highest[1], f"this OBJ file has only {size} vertices. Check that it is whole.")
    return mesh(source, size, polygons)


def _corners(source: Source, row: Row, size: int) -> list[int]:
    """A corner is `vertex/texture/normal`. It counts from 1, or if it is negative back from the last vertex so far."""
    numbers = [int(text) if INTEGER.fullmatch(text := word.partition("/")[0]) else 0 for word in row.fields]
    if not all(number and number >= -size for number in numbers):
        raise source.error(row.line, f"expected vertices counted from 1, not {excerpt(row.fields)}. Mend the line.")
    return [number - 1 if number > 0 else size + number for number in numbers]


FORMAT = Format(name="obj", meaning="an OBJ mesh", holds=("complex",), read=_read, sign=_sign)
