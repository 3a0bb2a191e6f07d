"""Pajek's graphs: `*Vertices`, and `*Edges` or `*Arcs` as pairs, as lists or as a `*Matrix`.

Relations, as in `*Arcs :1 "likes"`, are layers. networkx's reader takes such headings for edges, so this is ours.
"""

import re
from collections.abc import Iterator
from typing import Any

from bicomplex.io.assembly import AttributedEdge, assemble_attributed, both_ways
from bicomplex.io.format import Format, Request, Sign
from bicomplex.io.text.fields import BLANK, NUMBER, Row, excerpt, identifiers, rows, separator_of
from bicomplex.io.text.names import Names, read_vertices
from bicomplex.io.text.sections import Section, headings, sections
from bicomplex.io.text.source import Source

_PAIRS, _LISTS = ("edges", "arcs", "links"), ("edgeslist", "arcslist")
_STYLES = ("c", "w", "p", "s", "a", "ap", "l", "lp", "lr", "lphi", "lc", "la", "fos", "font")  # how an edge is drawn


def _sign(source: Source, request: Request) -> Sign | None:
    """A multilayer section is a stronger sign, of another format."""
    return Sign.HEADER if "vertices" in headings(source) else None


def _read(source: Source, request: Request) -> Any:
    nodes, layers, edges, relations = Names(), Names(), list[AttributedEdge](), dict[str, str]()
    first_mode = 0
    for section in sections(source):
        word = section.word.lower()
        if word == "vertices" and not nodes.origin:
            nodes = read_vertices(source, section.lines, section.line, section.size, one_word=True)
            first_mode = int(modes[1]) if (modes := re.fullmatch(r"\W*[0-9]+\W+([0-9]{1,18})\W*", section.rest)) else 0
        elif word in (*_PAIRS, *_LISTS, "matrix"):
            layer = {}
            if relation := re.match(r':\s*([0-9]+)\s*"?([^"]*)', section.rest):
                layer = {"layer": relations.setdefault(relation[1], relation[2].strip() or relation[1])}
            own = [(line, u, v, {**layer, **more}) for line, u, v, more in _edges(source, section, first_mode)]
            edges += both_ways(source, own) if word.startswith("edges") else own
        elif word != "network" or section.lines or nodes.origin:
            message = f"*{section.word} is not read here. Keep one Pajek network's *Vertices, *Edges and *Arcs."
            raise source.error(section.line, message)
    layers.more += relations.values()
    if nodes.labels:  # networkx writes the node 7 as the label 7
        texts = identifiers(map(str, nodes.labels.values()))
        nodes.labels = {number: texts[str(label)] for number, label in nodes.labels.items()}
    return assemble_attributed(source, request, edges, nodes, layers)


def _edges(source: Source, section: Section, first_mode: int) -> Iterator[AttributedEdge]:
    """After `*Vertices n k`, a matrix has the first k vertices as its rows, and the others as its columns."""
    is_two_mode = len(section.lines) == first_mode
    word, separator = section.word.lower(), separator_of(section.lines)
    for i, row in enumerate(rows(source, separator if separator in ",;" else BLANK, section.lines), 1):
        first, *rest = row.fields
        if word in _LISTS:
            yield from ((row.line, first, other, {}) for other in rest)
        elif word in _PAIRS:
            yield _pair(source, row)
        elif (is_two_mode or len(row.fields) == len(section.lines)) and all(map(NUMBER.fullmatch, row.fields)):
            entries = enumerate(row.fields, 1 + first_mode * is_two_mode)
            yield from ((row.line, str(i), str(j), {"weight": x}) for j, x in entries if re.match("[^eE]*[1-9]", x))
        else:
            raise source.error(row.line, f"{excerpt(row.fields)} is no row of a square matrix. Mend the line.")


def _pair(source: Source, row: Row) -> AttributedEdge:
    """Read `tail head [weight]`, and then any attributes as names and values."""
    ends, rest = row.fields[:2], row.fields[2:]
    weight = rest.pop(0) if rest and NUMBER.fullmatch(rest[0]) else "1"
    if len(ends) < 2 or len(rest) % 2:
        raise source.error(row.line, f"expected `node node [weight]`, not {excerpt(row.fields)}. Mend the line.")
    attributes = {name: value for name, value in zip(rest[::2], rest[1::2], strict=True) if name not in _STYLES}
    return row.line, ends[0], ends[1], {"weight": weight} | attributes


FORMAT = Format(
    name="pajek", meaning="Pajek", holds=("graph", "network"), options=("weight", "layer"), read=_read, sign=_sign
)
