"""Edge tables with a header: CSV, TSV and the like."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from bicomplex.errors import InputError
from bicomplex.io.assembly import Columns, columns_of
from bicomplex.io.fields import SEPARATORS, Row, content_lines, excerpt, rows
from bicomplex.io.text import Source

_FROM, _TO = "from source src origin start 1 a i u", "to target tgt dst dest destination end 2 b j v"


def _ends(nouns: str, ends: str) -> set[str]:
    return {name for noun in nouns.split() for end in ends.split() for name in (noun + end, end + noun)}


_ROLES = {
    "layer_from": _ends("layer", _FROM),
    "layer_to": _ends("layer", _TO),
    "node_from": _ends("node actor vertex", _FROM) | {"from", "source", "src", "origin", "sender", "u", "i"},
    "node_to": _ends("node actor vertex", _TO)
    | {"to", "target", "tgt", "dst", "dest", "destination", "receiver", "v", "j"},
    "layer": {"layer", "relation", "network"},
    "weight": {"weight", "edgeweight", "w", "value", "strength"},
}
_BEST = {"layer", "source", "target", "weight", "layerfrom", "layerto", "nodefrom", "nodeto"}

HEADER_HELP = "Name the columns layer, source, target[, weight], or layer_from, node_from, layer_to, node_to[, weight]."


class Header(NamedTuple):
    """The line that names a table's columns, and the separator that it uses."""

    row: Row
    separator: str


def plain_name(name: object) -> str:
    """Return a column's name without case, blanks or punctuation."""
    return re.sub(r"[\W_]", "", str(name).lower())


def role_of(name: object) -> str | None:
    """Return what a column of that name holds."""
    plain = plain_name(name)
    stems = plain, re.sub("(id|name|label|s)$", "", plain)
    return next((role for stem in stems for role, names in _ROLES.items() if stem in names), None)


def edge_columns(names: Sequence[object], weight: object | None) -> tuple[list[int], int | None]:
    """Return the columns of layer, node, layer and node, and that of the weight if there is one."""

    def find(role: str) -> int | None:
        found = [i for i, name in enumerate(names) if role_of(name) == role]
        found = [i for i in found if plain_name(names[i]) in _BEST] or found
        if len(found) > 1:
            raise InputError(f"both {names[found[0]]!r} and {names[found[1]]!r} could be the {role}. Rename one.")
        return found[0] if found else None

    within = find("layer_from") is None and find("layer_to") is None
    roles = ("layer", "node_from", "layer", "node_to") if within else ("layer_from", "node_from", "layer_to", "node_to")
    order = []
    for role in roles:
        if (column := find(role)) is None:
            raise InputError(f"no column holds the {role}. {HEADER_HELP}")
        order.append(column)
    if weight is None:
        return order, find("weight")
    plain = list(map(plain_name, names))
    if plain.count(plain_name(weight)) != 1:
        raise InputError(f"the weight {weight!r} must be exactly one of the columns {', '.join(map(str, names))}.")
    return order, plain.index(plain_name(weight))


def find_header(source: Source) -> Header | None:
    """Look among the first lines for one that names both ends of an edge."""
    for number, line in islice(content_lines(source, ()), 30):
        for separator in SEPARATORS:
            names = [
                name.strip().strip('"').strip()
                for name in re.split(r"\s+" if separator == " " else re.escape(separator), line.strip(" #%"))
            ]
            roles = set(map(role_of, names))
            # Prose such as "flights from A to B" has both words too, so blanks alone must also name a layer.
            sure = {"layer", "layer_from"} & roles or separator != " " or len(names) <= 3
            prose = separator == " " and 2 * sum(role_of(name) is None for name in names) >= len(names)
            if {"node_from", "node_to"} <= roles and sure and not prose and _has_body(source, number, separator, names):
                return Header(next(rows(source, separator, [(number, line.strip(" #%"))])), separator)
    return None


def read_table(source: Source, weight: str | None) -> Columns:
    """Read the edges under a header. Other columns are passed over."""
    found = find_header(source)
    if found is None:
        raise source.error(1, f"no header names the two ends of an edge. {HEADER_HELP}")
    header, separator = found
    try:
        order, weight_column = edge_columns(header.fields, weight)
    except InputError as error:
        raise source.error(header.line, str(error)) from None
    if next(content_lines(source))[0] < header.line:
        source.note(f"the lines above the header, on line {header.line}, are skipped.")
    table, width = [], len(header.fields)
    for row in rows(source, separator, source.lines(header.line + 1), wrapped=True):
        if row.fields == header.fields or (row.fields[0].startswith("#") and len(row.fields) <= max(order)):
            continue
        if not max(order) < len(row.fields) <= width or (separator == " " and len(row.fields) < width):
            message = f"{excerpt(row.fields)} has {len(row.fields)} fields, and the header has {width}."
            raise source.error(row.line, f"{message} Mend the row, and quote any field that holds the separator.")
        fields = row.fields + [""] * (width - len(row.fields))
        table.append(
            Row(row.line, [fields[i] for i in order] + ([] if weight_column is None else [fields[weight_column]]))
        )
    columns = columns_of(source, table, range(4), separator)
    return columns._replace(layer_to=columns.layer_from) if order[0] == order[2] else columns


def _has_body(source: Source, number: int, separator: str, names: Sequence[str]) -> bool:
    """Tell a header from a comment that happens to use its words, and from a facet on vertices u and v."""
    if all(len(name) <= 1 for name in names):
        return False
    below = next(content_lines(source, start=number + 1), None)
    return below is None or separator == " " or separator in below[1]
