"""Edge tables with a header: CSV, TSV and the like."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, product, takewhile
from typing import NamedTuple

from bicomplex.errors import InputError
from bicomplex.io.assembly import Columns, columns_of
from bicomplex.io.fields import BLANK, BROKEN_CELL, NUMBER, SEPARATORS, Row, content_lines, excerpt, rows
from bicomplex.io.text import Source

_ENDS = [
    pair.split("/")
    for pair in (
        "source/target",
        "from/to",
        "src/dst",
        "src/tgt",
        "src/dest",
        "source/destination",
        "source/dest",
        "origin/destination",
        "origin/dest",
        "sender/receiver",
        "u/v",
        "i/j",
        "start/end",
        "1/2",
        "a/b",
    )
]
_VAGUE_ENDS = ("start", "1", "a")  # these need a noun, as in node1
_NODE = re.compile("(node|actor|vertex)?(id|s)?")
_LAYER = re.compile("(layer|relation|network)(id|name|label|s)?")
_WEIGHT = re.compile("(edge)?weights?")
_PERHAPS_WEIGHT = ("w", "value", "strength")
_WIDEST = 500  # columns that are searched

HEADER_HELP = "Name the columns layer, source, target[, weight], or layer_from, node_from, layer_to, node_to[, weight]."


class Header(NamedTuple):
    """The line that names a table's columns, and the separator that it uses."""

    row: Row
    separator: str


def plain_name(name: object) -> str:
    """Return a column's name without case, blanks or punctuation."""
    return re.sub(r"[\W_]", "", str(name).lower())


def is_layer(name: object) -> bool:
    """Tell whether a column of that name holds the layer."""
    return bool(_LAYER.fullmatch(plain_name(name)))


def end_pairs(names: Sequence[object], *, of_layers: bool = False) -> list[tuple[int, int, int]]:
    """Return (doubt, first, second) for each two columns that are named alike, but for from/to, 1/2 and so on.

    The surest come first: doubt is 0 for plain ends or ids, 1 for their names, and 2 for any other noun.
    """
    plain, found = list(map(plain_name, names[:_WIDEST])), set()
    for (first, name), (word, other) in product(enumerate(plain), _ENDS):
        for match in re.finditer(word if len(word) > 1 else f"{word}(?=(id|name|label)?$)|^{word}(?=node|layer)", name):
            before, after = name[: match.start()], name[match.end() :]
            noun = before + after
            if before + other + after in plain and ("layer" in noun) == of_layers and (noun or word not in _VAGUE_ENDS):
                noun = noun.replace("layer", "")
                doubt = 0 if _NODE.fullmatch(noun) else 1 if _NODE.fullmatch(re.sub("name|label", "", noun)) else 2
                found.add((doubt, first, plain.index(before + other + after)))
    return sorted(found)


def edge_columns(names: Sequence[object], weight: object | None) -> tuple[list[int], int | None]:
    """Return the columns of layer, node, layer and node, and that of the weight if there is one."""
    plain = list(map(plain_name, names))

    def surest(candidates: list[tuple[int, int, int]], what: str) -> tuple[int, int] | None:
        best = [columns for doubt, *columns in candidates if doubt == min(candidates)[0]]
        if len(best) > 1 or any(plain.count(plain[column]) > 1 for columns in best for column in columns):
            listed = " and ".join(repr(names[columns[0]]) for columns in best)
            raise InputError(f"several columns could hold the {what}, such as {listed}. Rename the others.")
        return (best[0][0], best[0][1]) if best else None

    single = [(("layer" not in name) * 2 + (name != "layer"), i, i) for i, name in enumerate(plain) if is_layer(name)]
    nodes = surest(end_pairs(names), "ends of an edge")
    layers = surest(end_pairs(names, of_layers=True) or single, "layer")
    if not (nodes and layers):
        raise InputError(f"no column holds the {'layer' if nodes else 'ends of an edge'}. {HEADER_HELP}")
    order = [layers[0], nodes[0], layers[1], nodes[1]]
    if weight is None:
        found = [
            (not _WEIGHT.fullmatch(n), i, i)
            for i, n in enumerate(plain)
            if _WEIGHT.fullmatch(n) or n in _PERHAPS_WEIGHT
        ]
        return order, (surest(list(found), "weight") or [None])[0]
    if plain.count(plain_name(weight)) != 1:
        raise InputError(f"the weight {weight!r} must be exactly one of the columns {', '.join(map(str, names))}.")
    return order, plain.index(plain_name(weight))


def is_guessed_weight(name: object, weight: object | None) -> bool:
    """Tell whether a column was taken for the weight by a name that may well mean something else."""
    return weight is None and plain_name(name) in _PERHAPS_WEIGHT


def comment_above(source: Source) -> tuple[int, str] | None:
    """Return the comment just above the first row, without its mark or a lead such as "Columns:"."""
    first = next(content_lines(source), (0, ""))[0]
    above = list(takewhile(lambda line: line[0] < first, content_lines(source, ())))
    return (above[-1][0], re.sub(r"^[\s#%]*([\w ]+:\s*)?", "", above[-1][1])) if above else None


def find_header(source: Source) -> Header | None:
    """Look among the first lines for one that names both ends of an edge, and failing that in the comment above."""
    lines, comment = list(islice(content_lines(source), 31)), comment_above(source)
    candidates = [*zip(lines[:30], [*lines[1:], None], strict=False), *([(comment, lines[0])] if comment else [])]
    for (line, below), separator in product(candidates, SEPARATORS):
        names = _split(line[1], separator)
        if not (ends := end_pairs(names)):
            continue
        # Prose has "from" and "to" as well, and a facet may have the vertices u and v.
        layered = any(map(is_layer, names)) or end_pairs(names, of_layers=True)
        plain = ends[0][0] == 0 and plain_name(names[ends[0][1]]).isalpha() and len(names[ends[0][1]]) > 1
        if not (layered or (plain and (separator != BLANK or len(names) == 2))):
            continue
        width = len(names) if below is None else len(_split(below[1], separator))
        if width == len(names) or (width > 1 and line != comment and (separator != BLANK or len(names) <= 4)):
            return Header(next(rows(source, separator, [line])), separator)
    return None


def body_rows(source: Source, header: Header, *, labels_first: bool) -> Iterator[Row]:
    """Yield the rows under a header, without comments, rules or repeats of the header.

    `#word` starts a comment too, unless the first column holds labels, which may be hashtags.
    """
    names = list(map(plain_name, header.row.fields))
    if next(content_lines(source))[0] < header.row.line:
        source.note(f"the lines above the header, on line {header.row.line}, are skipped.")
    is_comment = re.compile(r"\s*#([\s#]|$)" if labels_first else rf"\s*(?!{BROKEN_CELL.pattern})#").match
    if comments := [number for number, line in source.lines(header.row.line + 1) if is_comment(line)]:
        source.note(f"rows that start with # are skipped as comments: {len(comments):,}, from line {comments[0]}.")
    lines = (line for line in source.lines(header.row.line + 1) if not is_comment(line[1]))
    for row in rows(source, header.separator, lines, wrapped=True):
        if all(re.fullmatch(":?-{3,}:?|", text) for text in row.fields):  # the rule that databases print
            continue
        if plain_name(row.fields[-1]) not in names or sorted(map(plain_name, row.fields)) != sorted(names):
            yield row
        elif list(map(plain_name, row.fields)) != names:
            raise source.error(row.line, "this second header has the columns in another order. Use one order.")


def read_table(source: Source, weight: str | None) -> Columns:
    """Read the edges under a header. Other columns are passed over."""
    if (header := find_header(source)) is None:
        raise source.error(1, f"no header names the two ends of an edge. {HEADER_HELP}")
    names, separator = header.row.fields, header.separator
    try:
        order, weight_column = edge_columns(names, weight)
    except InputError as error:
        raise source.error(header.row.line, str(error)) from None
    table = []
    for row in body_rows(source, header, labels_first=0 in order[1::2]):
        if not max(order) < len(row.fields) <= len(names) or (separator == BLANK and len(row.fields) < len(names)):
            message = f"{excerpt(row.fields)} has {len(row.fields)} fields, and the header has {len(names)}."
            raise source.error(row.line, f"{message} Mend the row, and quote any field that holds the separator.")
        fields = row.fields + [""] * (len(names) - len(row.fields))
        table.append(Row(row.line, [fields[i] for i in [*order, weight_column] if i is not None]))
    if (
        weight_column is not None
        and is_guessed_weight(names[weight_column], weight)
        and not any(NUMBER.fullmatch(row.fields[4]) for row in table)
    ):
        table = [Row(row.line, row.fields[:4]) for row in table]
    columns = columns_of(source, table, range(4), separator)
    return columns._replace(layer_to=columns.layer_from) if order[0] == order[2] else columns


def read_graph(source: Source) -> list[Row] | None:
    """Return the two ends of each edge of a table that names no layer, or None for any other file."""
    header = find_header(source)
    if header is None or any("layer" in plain_name(name) or is_layer(name) for name in header.row.fields):
        return None
    _, *ends = end_pairs(header.row.fields)[0]
    table = []
    for row in body_rows(source, header, labels_first=0 in ends):
        if not (max(ends) < len(row.fields) <= len(header.row.fields) and all(row.fields[i] for i in ends)):
            raise source.error(row.line, f"{excerpt(row.fields)} does not fit the header. Mend the row.")
        table.append(Row(row.line, list(dict.fromkeys(row.fields[i] for i in ends))))
    return table


def _split(line: str, separator: str) -> list[str]:
    line = re.sub(r'"([^"]*)"', lambda quoted: re.sub(r"\W", "_", quoted[1]), line)
    return line.split() if separator == BLANK else [name.strip() for name in line.split(separator)]
