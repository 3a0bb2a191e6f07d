"""Infomap's multilayer files: sections under `*Vertices`, `*Multilayer`, `*Intra` and `*Inter`."""

import re
from typing import Any

from bicomplex.io.assembly import Names, assemble, columns_of, counted, declare, require_width
from bicomplex.io.edge_lists import COMUNE, INFOMAP, Layout, check_ids, read_bare
from bicomplex.io.fields import BLANK, NUMBER, Row, content_lines, rows, separator_of, uncommented
from bicomplex.io.text import Source
from bicomplex.networks.network import MultilayerNetwork

HEADING = re.compile(r'\s*"?\*\s*([A-Za-z]+)"?[\s,;]*([0-9]{1,18})?')
_LAYOUTS = {
    "multilayer": INFOMAP,
    "multiplex": INFOMAP,
    "intra": COMUNE,
    "inter": Layout("layer node layer [weight]", (0, 1, 2, 1)),
}


def read_infomap(source: Source) -> MultilayerNetwork:
    """Read a file with headings, or bare `layer node layer node [weight]` rows."""
    sections: list[tuple[int, re.Match[str], list[tuple[int, str]]]] = []
    above: list[tuple[int, str]] = []
    for number, line in uncommented(content_lines(source)):
        if heading := HEADING.match(line):
            sections.append((number, heading, []))
        else:
            (sections[-1][2] if sections else above).append((number, line))
    if not sections:
        return read_bare(source, INFOMAP)
    for number, line in above:
        if NUMBER.match(line.strip()):
            raise source.error(number, "this row stands above every heading. Put a heading such as *Intra before it.")
        source.note(f"line {number} is skipped as a title.")
    nodes, parts = Names(), []
    for number, heading, lines in sections:
        name, separator = heading[1].lower(), separator_of(lines)
        table = list(rows(source, separator, lines))
        if name == "vertices":
            labels = nodes.labels or {}
            _declare_vertices(source, labels, table, separator, number, heading[2])
            nodes = Names(labels or None, "*Vertices")
        elif name in _LAYOUTS:
            for row in table:
                require_width(source, row, _LAYOUTS[name].shape, f"Mend the line, or its heading *{heading[1]}.")
            check_ids(source, table, _LAYOUTS[name])
            parts.append(columns_of(source, table, _LAYOUTS[name].order, separator))
        else:
            raise source.error(number, f"*{heading[1]} is no multilayer section. Use *Multilayer, *Intra or *Inter.")
    return assemble(source, parts, nodes, Names())


def _declare_vertices(
    source: Source, labels: dict[int, Any], table: list[Row], separator: str, line: int, count: str | None
) -> None:
    for row in table:
        words = row.fields[1:]
        while len(words) > 1 and (separator != BLANK or NUMBER.fullmatch(words[-1])):  # a weight, or a position
            words.pop()
        declare(source, labels, row, " ".join(words))
    if count and len(labels) != int(count):
        if not all(1 <= number <= int(count) for number in labels):
            raise source.error(line, f"{count} vertices are announced, but {len(labels)} follow. Mend the count.")
        labels |= counted(source, line, 1, int(count)) | labels
