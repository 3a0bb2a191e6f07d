"""The frame that pandas and R write around a table: a line of column names, and a column of row names."""

import re

from bicomplex.io.text.fields import BLANK, Row, content_lines, rows
from bicomplex.io.text.source import Source


def frame(source: Source) -> tuple[list[str], list[str]] | None:
    """Return the names of the columns and of the first rows, if the first line starts with an empty corner."""
    if len(source.first_lines) < 2 or not re.match(rf'(""|){re.escape(source.separator)}', source.first_lines[0][1]):
        return None
    top, *body = list(rows(source, source.separator, source.first_lines)) or [Row(1, [])]
    names, index = top.fields[source.separator != BLANK :], [row.fields[0] for row in body]
    if not (
        names and all(names) and all(index) and max((len(row.fields) for row in body), default=0) == len(names) + 1
    ):
        return None
    # Blanks and tabs also indent, so there the row names must count, or repeat the column names.
    counts = any(
        index == [str(i + first) for i in range(len(index))] for first in (0, 1)[: 1 + (source.separator != BLANK)]
    )
    is_square = index == names[: len(index)]
    return (names, index) if source.separator in ",;" or ((counts or is_square) and len(index) > 1) else None


def without_row_names(source: Source) -> Source:
    """Return the text without its first column. Lines keep their numbers."""
    mark = re.escape(source.separator)
    first_field = re.compile(r"^ *\S+" if source.separator == BLANK else rf'^(?:"[^"\n]*"|[^{mark}\n]*){mark}')
    content = dict(content_lines(source))
    if source.separator == BLANK:  # the corner is no field there
        del content[source.first_lines[0][0]]
    return source.holding("".join(f"{first_field.sub('', x) if n in content else x}\n" for n, x in source.lines()))


def without_quoted_row_numbers(source: Source) -> Source:
    """Return the text without the "1", "2", … that R's `write.table` puts before rows. Its header has no corner."""
    top, *body = source.first_lines or [(1, "")]
    if not (body and re.fullmatch(r'("[^"]+"[ \t,;]?)+', top[1].strip())):
        return source
    if not all(re.match(rf'"{i}"[ \t,;]', line) for i, (_, line) in enumerate(body, 1)):
        return source
    header, *table = rows(source, source.separator, source.first_lines)
    if any(len(row.fields) != len(header.fields) + 1 for row in table):
        return source
    number = re.compile(r'^"[0-9]+"[ \t,;]')
    return source.holding("".join(f"{number.sub('', x) if n > top[0] else x}\n" for n, x in source.lines()))


def without_first_line(source: Source) -> Source:
    """Return the text with its first line that is no comment left blank."""
    first = source.first_lines[0][0] if source.first_lines else 0
    return source.holding("".join(f"{'' if number == first else line}\n" for number, line in source.lines()))
