"""Lists of facets: one a line, or in brackets as GAP, Lutz's library, Macaulay2 and JSON write them."""

import json
import re
from collections import Counter
from typing import Any

from bicomplex.errors import LimitError
from bicomplex.io.fields import BLANK, INTEGER, Row, as_integer, content_lines, identifiers, note_lookalikes, rows
from bicomplex.io.text import Source

Facets = list[list[Any]]

BRACKETED = re.compile(r"\s*(?:[^=\n]*=\s*)?(?:simplicialComplex\s*)?[\[{(]")
_GAP = re.compile(r"(?:[\s,]+|(?:#|--)[^\n]*)*+")
_BETWEEN_RECORDS = re.compile(r"(?:[\s;]+|(?:#|--)[^\n]*)*+")
_FACET = re.compile(r'([\[{(])((?:[^\[\]{}()"#]+|"(?:[^"\\\n]|\\.)*+"|#[^\n]*)*+)([\]})])')
_ITEM = re.compile(r'"(?:[^"\\\n]|\\.)*+"|#[^\n]*|[^\s,"#]+')
_PLAIN = re.compile(r"[0-9\s,]*")
_RANGE = re.compile(r"\s*([0-9]{1,18})\s*\.\.\s*([0-9]{1,18})\s*")
_CLOSING = {"[": "]", "{": "}", "(": ")"}
_LONGEST_RANGE = 10_000


def read_facet_lines(source: Source, *, literally: bool) -> Facets:
    """Read one facet a line. Unless `literally`, words above rows of integers are a title."""
    table = _facet_rows(source)
    if not literally:
        table = _below_title(source, table)
    if not table:
        raise source.error(None, "there are no facets in this file. Check that it is the right one.")
    tokens = Counter(text for row in table for text in row.fields)
    if all(as_integer(token) != token for token in tokens):
        table = [Row(row.line, list(map(as_integer, row.fields))) for row in table]
    elif 0 < 2 * sum(times for token, times in tokens.items() if not INTEGER.fullmatch(token)) < tokens.total():
        line, stray = next((row.line, text) for row in table for text in row.fields if not INTEGER.fullmatch(text))
        source.note(f"line {line} has {stray[:40]!r} among integers, so every label is read as text.")
    labels = identifiers(text for row in table for text in row.fields)
    note_lookalikes(source, labels, "vertices")
    return [_distinct(source, row.line, [labels[text] for text in row.fields]) for row in table]


def _facet_rows(source: Source) -> list[Row]:
    """Split each line at its tabs, semicolons or commas, and otherwise at its blanks."""
    table, spaced = [], set()
    for number, text in content_lines(source):
        line = text if '"' in text else re.split(r"\s#", text)[0]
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
    whole = [all(map(INTEGER.fullmatch, row.fields)) for row in table]
    start = whole.index(True) if True in whole[:5] else 0
    used = {text for row in table[start:] for text in row.fields} if start else set()
    if not (start and all(whole[start:])):
        return table
    if any(not row.fields[0][0].isalpha() or used.intersection(row.fields) for row in table[:start]):
        return table
    source.note(f"the words above line {table[start].line} are skipped as a title. --format facets keeps them.")
    return table[start:]


def read_brackets(source: Source, record: str | None) -> Facets:
    """Read `name = [[…], …]`, or the one of several such records that is named. Nothing is evaluated."""
    text = source.text
    records: dict[str, Facets] = {}
    at = _skip(_BETWEEN_RECORDS, text, 0)
    while at < len(text):
        if not (opening := BRACKETED.match(text, at)):
            if records or (end := text.find("\n", at)) < 0 or re.search(r"[\[\]{}]", text[at:end]):
                raise source.error(
                    source.line_at(at), "expected a list of facets such as [[1,2],[2,3]]. Mend the line."
                )
            source.note(f"line {source.line_at(at)} is skipped as a title.")
            at = _skip(_BETWEEN_RECORDS, text, end)
            continue
        name = opening[0].rpartition("=")[0].rstrip(": \t").strip()
        if name in records:
            raise source.error(
                source.line_at(at), f"a second list is also named {name!r}. Write `name=[[…]]` for each."
            )
        records[name], at = _facet_list(source, opening.end())
        at = _skip(_BETWEEN_RECORDS, text, at)
    if record in records or (record is None and len(records) == 1):
        return records[next(iter(records)) if record is None else record]
    names = ", ".join(list(records)[:10]) + ", …" * (len(records) > 10)
    problem = f"no record is named {record!r}" if record else f"there are {len(records)} complexes here"
    raise source.error(None, f"{problem}. Choose one with --record: {names or 'none'}.")


def vertex_order(facets: Facets) -> list[Any]:
    """Order a file's labels without regard to the order of its rows: integers first, and then text."""
    distinct = {label for facet in facets for label in facet}
    texts = identifiers(label for label in distinct if isinstance(label, str))
    return [*sorted(label for label in distinct if not isinstance(label, str)), *texts]


def _facet_list(source: Source, at: int) -> tuple[Facets, int]:
    """Read facets from just after an opening bracket, and return them with the end of the list."""
    text, opened, facets = source.text, at - 1, []
    while facet := _FACET.match(text, at := _skip(_GAP, text, at)):
        if _CLOSING[facet[1]] != facet[3]:
            break
        vertices = _vertices(source, facet)
        facets.append(
            vertices if len(set(vertices)) == len(vertices) else _distinct(source, source.line_at(at), vertices)
        )
        at = facet.end()
    if text[at : at + 1] != _CLOSING[text[opened]]:
        found = repr(text[at : at + 20].split("\n")[0]) if at < len(text) else "the end of the file"
        message = (
            f"expected a facet such as [1,2,3], or {_CLOSING[text[opened]]}, but found {found}. Check the brackets."
        )
        raise source.error(source.line_at(at), message)
    return facets, at + 1


def _vertices(source: Source, facet: re.Match[str]) -> list[Any]:
    body = facet[2]
    if _PLAIN.fullmatch(body) and len(body) < 300:
        return [word if word[0] == "0" != word else int(word) for word in body.replace(",", " ").split()]
    if span := _RANGE.fullmatch(body):  # GAP prints [1,2,3] as [1..3]
        if int(span[2]) - int(span[1]) > _LONGEST_RANGE:
            raise LimitError(
                f"{source.path}, line {source.line_at(facet.start())}: a range may hold {_LONGEST_RANGE:,} vertices."
            )
        return list(range(int(span[1]), int(span[2]) + 1))
    try:
        return [_vertex(item) for item in _ITEM.findall(body) if not item.startswith("#")]
    except ValueError as error:
        raise source.error(
            source.line_at(facet.start()), f"{error} Write each vertex as an integer or a string."
        ) from None


def _vertex(item: str) -> Any:
    if item.startswith('"'):
        return json.loads(item)
    if quoted := re.fullmatch("'([^']*)'", item):
        return quoted[1]
    if not re.fullmatch(r"-?\w+", item):
        raise ValueError(f"{item[:40]!r} is no label, and nothing is evaluated.")
    return identifiers([item])[item]


def _distinct(source: Source, line: int, vertices: list[Any]) -> list[Any]:
    if len(set(vertices)) < len(vertices):
        twice = Counter(vertices).most_common(1)[0][0]
        raise source.error(
            line, f"this facet has the vertex {twice!r} twice. Mend it, or if this is a network, give --format."
        )
    return vertices


def _skip(pattern: re.Pattern[str], text: str, at: int) -> int:
    match = pattern.match(text, at)
    return match.end() if match else at
