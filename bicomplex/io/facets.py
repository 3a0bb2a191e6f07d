"""Lists of facets: one a line, or in brackets as GAP, Lutz's library, Macaulay2 and JSON write them."""

import json
import re
from collections import Counter
from typing import Any

from bicomplex.errors import LimitError
from bicomplex.io.fields import BLANK, INTEGER, Row, content_lines, identifiers, rows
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
    lines = [(number, line if '"' in line else re.split(r"\s#", line)[0]) for number, line in content_lines(source)]
    table = []
    for number, line in lines:
        bare = re.sub(r'"[^"]*"', "", line).strip()
        separator = next((mark for mark in "\t;," if mark in bare), BLANK)
        if re.fullmatch(r"[-0-9\s,;]*", line):
            line, separator = re.sub("[,;]", BLANK, line), BLANK
        table += [(row, separator) for row in rows(source, separator, [(number, line)])]
    # Where separators set off labels that hold blanks, a line without any is one such label.
    spaced = {text for row, separator in table if separator != BLANK for text in row.fields if BLANK in text}
    facets = [
        Row(row.line, [" ".join(row.fields)] if " ".join(row.fields) in spaced else [t for t in row.fields if t])
        for row, _ in table
    ]
    whole = [all(map(INTEGER.fullmatch, row.fields)) for row in facets]
    start = whole.index(True) if True in whole[:5] and not literally else 0
    if (
        start
        and all(whole[start:])
        and all(
            (row.fields[0][0].isalpha() and not INTEGER.fullmatch(row.fields[-1]))
            or len(row.fields) > max(len(r.fields) for r in facets[start:])
            for row in facets[:start]
        )
    ):
        source.note(f"the words above line {facets[start].line} are skipped as a title. --format facets keeps them.")
        facets = facets[start:]
    if not facets:
        raise source.error(None, "there are no facets in this file. Check that it is the right one.")
    labels = identifiers(text for row in facets for text in row.fields)
    return [_distinct(source, row.line, [labels[text] for text in row.fields]) for row in facets]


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
