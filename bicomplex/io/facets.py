"""Files with one facet a line."""

import re
from collections import Counter
from typing import Any

from bicomplex.io.fields import (
    BLANK,
    INTEGER,
    Row,
    as_integer,
    content_lines,
    identifiers,
    note_lookalikes,
    rows,
    unfloated,
)
from bicomplex.io.headers import read_graph
from bicomplex.io.text import Source

Facets = list[list[Any]]

_DECIMAL = re.compile(r"[+-]?[0-9]*\.[0-9]+([eE][+-]?[0-9]+)?")


def read_facet_lines(source: Source, *, literally: bool) -> Facets:
    """Read one facet a line, or a table of a graph's edges.

    Almost any text could pass for this. So unless `literally`, a title is skipped and unlikely labels are refused.
    """
    table = read_graph(source)
    if table is not None:
        source.note("this table is read as a graph, with one edge a row.")
    else:
        table = _facet_rows(source) if literally else _below_title(source, _facet_rows(source))
    if not table:
        raise source.error(None, "there are no facets in this file. Check that it is the right one.")
    if whole := unfloated(source, (text for row in table for text in row.fields)):
        table = [Row(row.line, [whole.get(text, text) for text in row.fields]) for row in table]
    labels = identifiers(text for row in table for text in row.fields)
    if not literally:
        _question(source, table, [token for token in labels if not INTEGER.fullmatch(token)])
    note_lookalikes(source, labels, "vertices")
    return [distinct_vertices(source, row.line, [labels[text] for text in row.fields]) for row in table]


def vertex_order(facets: Facets) -> list[Any]:
    """Order a file's labels without regard to the order of its rows: integers first, and then text."""
    distinct = {label for facet in facets for label in facet}
    texts = identifiers(label for label in distinct if isinstance(label, str))
    return [*sorted(label for label in distinct if not isinstance(label, str)), *texts]


def distinct_vertices(source: Source, line: int, vertices: list[Any]) -> list[Any]:
    """Return a facet's vertices, refusing a repeat."""
    if len(set(vertices)) < len(vertices):
        twice = Counter(vertices).most_common(1)[0][0]
        raise source.error(
            line, f"this facet has the vertex {twice!r} twice. Mend it, or if this is a network, give --format."
        )
    return vertices


def _facet_rows(source: Source) -> list[Row]:
    """Split each line at its tabs, semicolons or commas, and otherwise at its blanks."""
    table = []
    spaced: set[str] = set()
    for number, text in content_lines(source, ("#", "%", "//")):
        line = (text if '"' in text else re.split(r"\s#", text)[0]).rstrip(" \t,;")
        separator = next((mark for mark in "\t;," if mark in re.sub(r'"[^"]*"', "", line).strip()), BLANK)
        for row in rows(source, separator, [(number, line)]):
            if "" in row.fields and separator != "\t":
                raise source.error(number, "a vertex of this facet is empty. Fill it in, or drop its separator.")
            whole = re.fullmatch(r"[-0-9\s,;]*", line)
            table.append(Row(number, re.findall("[-0-9]+", line) if whole else list(filter(None, row.fields))))
            spaced.update(label for label in table[-1].fields if BLANK in label)
    # Where separators set off labels that hold blanks, a line may be one such label.
    return [
        Row(row.line, [joined]) if (joined := " ".join(row.fields)) in spaced else row for row in table if row.fields
    ]


def _below_title(source: Source, table: list[Row]) -> list[Row]:
    """Skip words above rows of integers, and a header such as `v1,v2,v3` above anything."""
    whole = [all(INTEGER.fullmatch(as_integer(text)) for text in row.fields) for row in table]
    start = whole.index(True) if True in whole[:5] else 0
    worded = all(
        2 * sum(bool(re.search("[A-Za-z]{2}|^[A-Za-z]", t)) for t in row.fields) > len(row.fields)
        for row in table[:start]
    )
    if not (start and worded and all(whole[start:])):
        stem = re.sub("[0-9]+$", "", table[0].fields[0]) if len(table) > 1 and len(table[0].fields) > 1 else ""
        counting = stem and table[0].fields in (
            [f"{stem}{i + first}" for i in range(len(table[0].fields))] for first in (0, 1)
        )
        start = int(
            bool(counting)
            and not any(re.fullmatch(f"{re.escape(stem)}[0-9]+", t) for row in table[1:] for t in row.fields)
        )
    if start:
        source.note(f"the words above line {table[start].line} are skipped as a title. --format facets keeps them.")
    return table[start:]


def _question(source: Source, table: list[Row], words: list[str]) -> None:
    """Refuse labels that are signs of another format, and point out what may not be meant as a vertex."""

    def line_of(token: str) -> int:
        return next(row.line for row in table if token in row.fields)

    for word in words:
        if _DECIMAL.fullmatch(word) or any(word.count(a) != word.count(b) for a, b in ("[]", "{}")):
            message = (
                f"{word[:40]!r} is unlikely to be a vertex. Keep vertices alone, or if it is one, give --format facets."
            )
            raise source.error(line_of(word), message)
    tokens = Counter(text for row in table for text in row.fields)
    if 0 < 2 * sum(tokens[word] for word in words) < tokens.total():
        source.note(f"line {line_of(words[0])} has {words[0][:40]!r} among integers, so every label is read as text.")
    doubts = {
        "line 1 may count the facets": len(table) > 2 and table[0].fields == [str(len(table) - 1)],
        "each line may start with its length": len(table) > 1
        and all(r.fields[0] == str(len(r.fields) - 1) for r in table),
        "-1 may be padding": [token for token in tokens if token.startswith("-")] == ["-1"],
    }
    for doubt in (doubt for doubt, arises in doubts.items() if arises):
        source.note(f"{doubt}, but it is read as a vertex.")
