"""Edge lists with no header: CoMuNe's `layer node node`, and the layouts of muxViz and Infomap."""

import io
import re
import warnings
from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

import numpy as np

from bicomplex.hints import Array
from bicomplex.io.assembly import Columns, Names, assemble, columns_of, counted, read_names, require_width
from bicomplex.io.fields import (
    BLANK,
    INTEGER,
    NUMBER,
    Row,
    as_integer,
    content_lines,
    rows,
    separator_of,
    uncommented,
)
from bicomplex.io.headers import HEADER_HELP
from bicomplex.io.text import Source
from bicomplex.io.titles import first_rows, pass_over_title
from bicomplex.networks.network import MultilayerNetwork


class Layout(NamedTuple):
    """A row's fields, and which of them are the layer, node, layer and node of an edge."""

    shape: str
    order: tuple[int, int, int, int]


COMUNE = Layout("layer node node [weight]", (0, 1, 0, 2))
MUXVIZ = Layout("node layer node layer [weight]", (1, 0, 3, 2))
INFOMAP = Layout("layer node layer node [weight]", (0, 1, 2, 3))
ONE_LAYER = Layout("node node [weight]", (0, 0, 0, 1))  # the caller puts in the layer

FIVE_COLUMNS = (
    "Five columns are `node layer node layer weight` in muxViz and `layer node layer node weight` in Infomap. "
    "Say which, with --format muxviz or --format infomap."
)
_PIECE = 2**19


def read_comune(source: Source) -> MultilayerNetwork:
    """Read `layer node node [weight]`, with its label files and its count line if it has them."""
    nodes, layers = label_files(source)
    sample = first_rows(source)
    first = sample[0] if sample else None
    if not (first and is_count_line(first)):
        if len(sample) > 1 and [len(row.fields) for row in sample] == [3] + [4] * (len(sample) - 1):
            source.note(
                f"line {sample[0].line} alone has no weight. It is read as an edge; if it holds counts, delete it."
            )
        return assemble(source, [read_edges(source, COMUNE)], nodes, layers)
    edges = read_edges(source, COMUNE, first.line + 1)
    used = [(edges.layer_from,), (edges.node_from, edges.node_to)]
    spans = [_span([np.asarray(column) for column in columns]) for columns in used]
    if not all(span and span[1] < span[0] + int(count) for span, count in zip(spans, first.fields, strict=False)):
        source.note(f"line {first.line} is read as a loop, since as counts it would not cover the ids.")
        return assemble(source, [read_edges(source, COMUNE)], nodes, layers)
    source.note(f"line {first.line} is read as the counts of layers and nodes.")
    for names, span, count in zip((layers, nodes), spans, first.fields, strict=False):
        if names.labels is None and span:
            names.labels = counted(source, first.line, span[0], int(count))
    return assemble(source, [edges], nodes, layers)


def read_bare(source: Source, layout: Layout) -> MultilayerNetwork:
    """Read rows of one layout, with any label files."""
    return assemble(source, [read_edges(source, layout)], *label_files(source))


def label_files(source: Source) -> tuple[Names, Names]:
    """Read `X_nodes.txt` and `X_layers.txt`, where they stand beside `X_multiplex.edges` or `X.edges`."""
    stem = re.sub(r"(_multiplex)?\.edges$|_multiplex\.\w+$", "", source.name, flags=re.IGNORECASE)
    found = (source.beside(f"{stem}_{what}.txt") if stem != source.name else None for what in ("nodes", "layers"))
    nodes, layers = (
        read_names(source.companion(path), whole_line=whole) if path else Names()
        for path, whole in zip(found, (False, True), strict=True)
    )
    return nodes, layers


def is_count_line(row: Row) -> bool:
    """Tell whether a row could be `layers nodes nodes`."""
    return len(row.fields) == 3 and all(map(INTEGER.fullmatch, row.fields)) and row.fields[1] == row.fields[2]


def read_edges(source: Source, layout: Layout, start: int = 1) -> Columns:
    """Read the rows from line `start` on, after any title."""
    separator, sample = separator_of(content_lines(source)), first_rows(source)
    if sample:
        pass_over_title(source, sample[0], layout.shape, start)
        start = max(start, sample[0].line)
    sample = [row for row in sample if row.line >= start]

    def line_of(row: int) -> int:
        return next(islice(content_lines(source, start=start), row, None))[0]

    if sample and (columns := _read_numbers(source, layout, separator, sample[0], line_of)):
        return columns
    table = list(rows(source, separator, uncommented(content_lines(source, start=start))))
    for row in table:
        ambiguous = layout == COMUNE and len(row.fields) == 5 == len(table[0].fields)
        require_width(source, row, layout.shape, *([FIVE_COLUMNS] if ambiguous else []))
    check_ids(source, table, layout)
    return columns_of(source, table, layout.order, separator)


def check_ids(source: Source, table: list[Row], layout: Layout) -> None:
    """Turn ids that were saved as floats back to integers, and refuse stray text among integer ids."""
    for places in (layout.order[::2], layout.order[1::2]):
        tokens = [(row, i) for row in table for i in set(places)]
        for row, i in tokens:
            row.fields[i] = as_integer(row.fields[i])
        strays = [(row, i) for row, i in tokens if not INTEGER.fullmatch(row.fields[i])]
        numeric = strays and all(NUMBER.fullmatch(row.fields[i]) for row, i in strays)
        if strays and (2 * len(strays) <= len(tokens) or numeric):
            row, i = strays[0]
            message = f"expected `{layout.shape}` with integer ids, but found {row.fields[i][:40]!r}. Mend the line."
            raise source.error(row.line, f"{message} If it is a label, add a header. {HEADER_HELP}")


def _read_numbers(
    source: Source, layout: Layout, separator: str, first: Row, line_of: Callable[[int], int]
) -> Columns | None:
    """Read a regular file of plain numbers at numpy's speed. For anything else, return None."""
    ids = max(layout.order) + 1
    weighted = len(first.fields) > ids
    at, tables = 0, []
    for _ in range(first.line - 1):
        at = source.text.index("\n", at) + 1
    while at < len(source.text):  # in pieces that stay in the processor's cache
        end = source.text.find("\n", at + _PIECE) + 1 or len(source.text)
        piece, at = source.text[at:end].encode("utf-8", "replace"), end
        if not piece.isspace():
            if (table := _plain_numbers(piece, separator, ids, weighted)) is None:
                return None
            tables.append(table)
    numbers = np.concatenate([table[0] for table in tables], axis=1)
    taken = dict(enumerate(numbers))
    s, i, t, j = (taken[i] for i in layout.order)
    return Columns(source, s, i, t, j, np.concatenate([table[1] for table in tables]) if weighted else None, line_of)


def _plain_numbers(data: bytes, separator: str, ids: int, weighted: bool) -> tuple[Array, Array] | None:
    """Return the columns of ids, and the weights, if numpy reads these lines just as `rows` would."""
    if data.translate(None, b"0123456789 \t\n.eE-" + separator.encode()):
        return None
    characters = np.frombuffer(b" " + data + b" ", np.uint8)
    zeros = np.flatnonzero(characters == ord("0"))
    before, after = characters[zeros - 1], characters[zeros + 1]
    padded = ((before <= ord(" ")) | (before == ord(separator))) & (ord("0") <= after) & (after <= ord("9"))
    negated = (before == ord("-")) & (characters[zeros - 2] | 32 != ord("e")) & (after != ord("."))
    if (padded | negated).any():  # 007 is a label, and not 7
        return None
    fields = [("ids", np.int32, (ids,)), *[("weight", float, ())] * weighted]
    try:
        with warnings.catch_warnings(action="error"):  # older numpy only warns of 1.5 in an integer column
            delimiter = None if separator == BLANK else separator
            table = np.loadtxt(io.BytesIO(data), fields, comments=None, delimiter=delimiter, ndmin=1)
    except (ValueError, DeprecationWarning):
        return None
    weights = table["weight"].copy() if weighted else np.zeros(0)
    if not np.isfinite(weights).all() or (not weights.all() and re.search(rb"[eE]|0{300}", data)):
        return None  # a weight has overflowed, or may have underflowed
    return table["ids"].T.copy(), weights


def _span(columns: list[Array]) -> tuple[int, int] | None:
    """Return the first id, which is 0 or 1, and the largest, if the columns hold such ids."""
    try:
        ids = np.concatenate(columns).astype(np.int64)
    except (ValueError, OverflowError):
        return None
    return (min(1, int(ids.min())), int(ids.max())) if len(ids) and ids.min() >= 0 else None
