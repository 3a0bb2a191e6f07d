"""From the columns of any network file, and the names that it declares, to a network."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from bicomplex.algebra.cells import MAX_CELLS
from bicomplex.errors import FormatError, LimitError
from bicomplex.hints import Array
from bicomplex.io.fields import (
    BLANK,
    BROKEN_CELL,
    INTEGER,
    NUMBER,
    Row,
    content_lines,
    excerpt,
    identifiers,
    note_lookalikes,
    rows,
    separator_of,
    unfloated,
    weights,
)
from bicomplex.io.text import Source
from bicomplex.networks.edges import EdgeRows
from bicomplex.networks.network import MultilayerNetwork
from bicomplex.spaces.labels import Labels, number_integers

Column = Sequence[str] | Array
"""Tokens, or the integers that they plainly are."""

_COORDINATES = ("lat", "long", "lon", "latitude", "longitude", "x", "y")


class Columns(NamedTuple):
    """The edges of one file or section. `line_of(row)` finds a row's line, for a message."""

    source: Source
    layer_from: Column
    node_from: Column
    layer_to: Column
    node_to: Column
    weights: Array | None
    line_of: Callable[[int], int]


@dataclass
class Names:
    """What a file says of its nodes, or of its layers, apart from the edges.

    If `labels` is given, it has every legal id, and comes from `origin`. `more` are tokens that need no edge.
    """

    labels: dict[int, Any] | None = None
    origin: str = ""
    more: list[str] = field(default_factory=list)


def columns_of(source: Source, table: Sequence[Row], order: Sequence[int], separator: str) -> Columns:
    """Take layer, node, layer and node from the given fields of rows, and a weight from the next if it is there."""
    width = max(order) + 1
    for row in table:
        if "" in row.fields[:width] or any("\n" in text for text in row.fields[:width]):
            raise source.error(row.line, "a layer or a node is empty or spans lines. Mend the row, or delete it.")
        for broken in filter(BROKEN_CELL.fullmatch, row.fields[:width]):
            raise source.error(row.line, f"{broken} is a spreadsheet's error, and no label. Mend that cell.")
    taken = {i: [row.fields[i] for row in table] for i in set(order)}
    lines = [row.line for row in table]
    tokens = [row.fields[width] if len(row.fields) > width else "1" for row in table]
    s, i, t, j = (taken[i] for i in order)
    given = weights(source, tokens, lines.__getitem__, separator) if any(row.fields[width:] for row in table) else None
    return Columns(source, s, i, t, j, given, lines.__getitem__)


def require_width(source: Source, row: Row, shape: str, remedy: str = "Mend the line, or delete it.") -> None:
    """Refuse a row that does not have the fields of a shape such as "node node [weight]"."""
    most = len(shape.split())
    if not most - shape.count("[") <= len(row.fields) <= most:
        raise source.error(
            row.line, f"expected `{shape}`, but {excerpt(row.fields)} has {len(row.fields)} fields. {remedy}"
        )


def counted(source: Source, line: int, first: int, count: int) -> dict[int, Any]:
    """Return the ids that a file declares by their number alone, as their own labels."""
    if count > MAX_CELLS:
        raise LimitError(f"{source.path}, line {line}: a count of {count:,} is past the limit of {MAX_CELLS:,}.")
    return {number: number for number in range(first, first + count)}


def read_names(source: Source, *, whole_line: bool) -> Names:
    """Read `id label …` lines. A label with blanks takes the words that the header's other columns leave over.

    With no header to count by, it runs up to any numbers at the end, or with `whole_line` to the very end.
    """
    lines = list(content_lines(source))
    start = next((i for i, (_, line) in enumerate(lines) if re.match(r'\s*"?[+-]?[0-9]+\b', line)), len(lines))
    if start > 1:
        source.note(f"the title above line {lines[start - 1][0]} is skipped.")
    separator = separator_of(lines[start - 1 : start] or lines)
    separator = separator_of(lines) if separator == BLANK and any("\t" in line for _, line in lines) else separator
    table = list(rows(source, separator, lines[max(start - 1, 0) :]))
    header = [name.lower().removeprefix("node") for name in table.pop(0).fields] if start and table else []
    if header[:1] == [""] and len(header) > 2:  # the index that pandas writes
        header, table = header[1:], [Row(row.line, row.fields[1:] or [""]) for row in table]
    counted_by_header = header and all(len(row.fields) >= len(header) for row in table)
    labels: dict[int, Any] = {}
    for row in table:
        words = row.fields[1:2] if separator != BLANK else row.fields[1:]
        if separator == BLANK and counted_by_header:
            words = words[: max(1, len(words) + 2 - len(header))]
        while len(words) > 1 and not (counted_by_header or whole_line) and NUMBER.fullmatch(words[-1]):
            words.pop()
        declare(source, labels, row, None if len(header) > 2 and header[1] in _COORDINATES else " ".join(words))
    return Names(labels, source.path.name)


def declare(source: Source, labels: dict[int, Any], row: Row, label: str | None) -> None:
    """Record the label of the id that starts a row. Without one, the id is the label."""
    if not INTEGER.fullmatch(row.fields[0]):
        raise source.error(
            row.line, f"expected `id label`, but {excerpt(row.fields)} has no integer id. Mend the line."
        )
    number = int(row.fields[0])
    if labels.setdefault(number, label or number) != (label or number):
        raise source.error(row.line, f"the id {number} is already {labels[number]!r}. Give each id one label.")


def assemble(source: Source, parts: Sequence[Columns], nodes: Names, layers: Names) -> MultilayerNetwork:
    """Number the nodes and layers of some edges, and clean them."""
    if not (any(len(part.node_from) for part in parts) or nodes.labels or nodes.more):
        raise source.error(None, "there are no edges in this file. Check that it is the right one.")
    node_labels, _, (i, j) = _numbered(source, parts, ("node_from", "node_to"), nodes, "node")
    within = all(part.layer_from is part.layer_to for part in parts)
    layer_labels, ids, (s, *t) = _numbered(source, parts, ("layer_from", "layer_to")[: 2 - within], layers, "layer")
    given = [np.ones(len(part.node_from)) if part.weights is None else part.weights for part in parts]
    weighted = any(part.weights is not None for part in parts)
    edges = EdgeRows(
        s, i, t[0] if t else s, j, (given[0] if len(given) == 1 else np.concatenate(given)) if weighted else None
    )
    return MultilayerNetwork._of(node_labels, layer_labels, edges, ids, source.notes)


def _numbered(
    source: Source, parts: Sequence[Columns], names: Sequence[str], declared: Names, noun: str
) -> tuple[Labels, list[int], list[Array]]:
    """Return the labels, their ids if a table gives any, and the named columns as positions."""
    columns: list[Column] = [getattr(part, name) for name in names for part in parts]
    if columns and not declared.more and all(isinstance(column, np.ndarray) for column in columns):
        distinct, codes = number_integers(np.concatenate(columns))
        if declared.labels is None:
            return Labels(distinct), [], np.split(codes, len(names))
        tokens = list(map(str, distinct.tolist()))
    else:
        flat = [
            token for column in columns for token in (map(str, column) if isinstance(column, np.ndarray) else column)
        ]
        whole = unfloated(source, [*flat, *declared.more])
        flat = [whole.get(token, token) for token in flat] if whole else flat
        found = identifiers([*flat, *(whole.get(token, token) for token in declared.more)])
        tokens = list(found)
        codes = np.fromiter(map({token: i for i, token in enumerate(tokens)}.__getitem__, flat), np.int32, len(flat))
        if declared.labels is None:
            note_lookalikes(source, tokens, f"{noun}s")
            return Labels.listed(found.values()), [], np.split(codes, len(names))
    ids = sorted(declared.labels)
    position = {number: i for i, number in enumerate(ids)}
    places = np.array([position.get(int(token), -1) if INTEGER.fullmatch(token) else -1 for token in tokens], np.int32)
    if (places[codes] < 0).any():
        unknown = np.reshape(places[codes] < 0, (len(names), -1))
        row = int(unknown.any(axis=0).argmax())
        token = tokens[codes.reshape(unknown.shape)[unknown[:, row].argmax(), row]]
        raise _error_at(parts, row, f"the {noun} {token} is not in {declared.origin}. Add it there, or mend this line.")
    labels = _made_distinct(source, [(number, declared.labels[number]) for number in ids], noun)
    return Labels.listed(labels, noun), ids, np.split(places[codes], len(names))


def _error_at(parts: Iterable[Columns], row: int, message: str) -> FormatError:
    for part in parts:
        if row < len(part.node_from):
            break
        row -= len(part.node_from)
    return part.source.error(part.line_of(row), message)


def _made_distinct(source: Source, named: list[tuple[int, Any]], noun: str) -> list[Any]:
    """Different ids are different things, so a label that several share gains each one's id."""
    labels = [label for _, label in named]
    while shared := {text for text, times in Counter(map(str, labels)).items() if times > 1}:
        source.note(f"several {noun}s are labelled {min(shared)!r}, so each such label is followed by its id.")
        labels = [
            f"{label} ({number})" if str(label) in shared else label
            for label, (number, _) in zip(labels, named, strict=True)
        ]
    return labels
