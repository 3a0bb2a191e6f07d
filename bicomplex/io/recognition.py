"""Which format a file is in. It is read on a positive sign; failing one, on the best fit, with a note."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from bicomplex.errors import FormatError, InputError
from bicomplex.io.format import Fit, Format, Request
from bicomplex.io.formats import all_formats, format_names
from bicomplex.io.text.files import read_bytes
from bicomplex.io.text.frames import frame, without_first_line, without_quoted_row_numbers, without_row_names
from bicomplex.io.text.sheets import is_workbook, sheet_text
from bicomplex.io.text.source import Source
from bicomplex.notes import gathered
from bicomplex.paths import PathLike, as_path


def parsed(
    path: PathLike, name: str | None, request: Request, encoding: str | None, sheet: str | None
) -> tuple[Source, Format, Any]:
    """Return a file, its format, and what its reader finds in it."""
    source, announced = opened(as_path(path), encoding, sheet)
    source = replace(
        source, named_columns=tuple(filter(None, (request.layer, request.weight))), is_directed=request.directed
    )
    named = next((format for format in all_formats() if format.name == name), None)
    if named and announced and announced.holds and named != announced:
        raise source.error(None, f"this is {announced.meaning} in binary, and not in the format {name}. Drop format.")
    if not announced and (named is None or "header" in named.options):
        source = _unframed(source, request)
    chosen = announced or named or _recognised(source, request)
    for option in ("weight", "layer", "record", "header"):
        if getattr(request, option) not in (None, False) and chosen.holds and option not in chosen.options:
            raise InputError(f"{source.path}: {option} does not apply to the format {chosen.name}. Drop it.")
    with gathered():  # a network keeps its own notes
        return source, chosen, chosen.read(source, request)


def _recognised(source: Source, request: Request) -> Format:
    """Return the format of a text, or refuse it."""
    signs, damage = [], None
    for format in all_formats():
        try:
            if sign := format.sign(source, request):
                signs.append((sign, format))
        except FormatError as error:  # what is damage to one format, such as a lone quote, may be fine in another
            damage = damage or error
    if signs:
        return max(signs, key=lambda found: (found[0], _suits(found[1], request)))[1]
    if damage:
        raise damage
    return _best_fit(source, request)


def _best_fit(source: Source, request: Request) -> Format:
    fits = [(fit, format) for format in all_formats() if (fit := format.fit(source, request))]
    if not fits:
        raise source.error(
            None, f"nothing shows which format this is. If it is one of {', '.join(format_names())}, give --format."
        )
    (fit, best), *others = sorted(fits, key=lambda found: (_suits(found[1], request), found[0]), reverse=True)
    rivals = [f"For {format.meaning}, give --format {format.name}." for fit, format in others if fit > Fit.DAMAGED]
    if rivals or fit != Fit.PLAIN:
        advice = " ".join(rivals) or "If that is wrong, give --format."
        source.note(f"nothing settles the format, so it is read as {best.meaning}. {advice}")
    return best


def _suits(format: Format, request: Request) -> bool:
    return request.wanted in (None, *format.holds) or (request.wanted == "complex" and "graph" in format.holds)


def opened(path: Path, encoding: str | None, sheet: str | None) -> tuple[Source, Format | None]:
    """Return a file as text, or as bytes with the format that they announce."""
    source, data = Source(path, encoding=encoding, paths=[path]), read_bytes(path)
    is_sheet = is_workbook(data)
    announced = None if is_sheet else next((format for format in all_formats() if format.magic(data)), None)
    if sheet is not None and not is_sheet:
        raise InputError(f"{path}: this is no xlsx file, so sheet does not apply. Drop it.")
    if encoding is not None and (is_sheet or (announced and announced.holds)):
        raise InputError(f"{path}: this is no text file, so encoding does not apply. Drop it.")
    if announced:
        return replace(source, data=data), announced
    return source.holding(sheet_text(source, data, sheet)) if is_sheet else source.decoded(data), None


def _unframed(source: Source, request: Request) -> Source:
    """Take off a header and row names that say nothing of the format, and that would pass for data."""
    try:
        source = without_quoted_row_numbers(source)
        if not (request.header or frame(source)) or source.header:
            return source
    except InputError:  # not a table, then
        return source
    if any(format.sign(source, request) for format in all_formats() if "header" not in format.options):
        return source
    if frame(source):
        source = without_row_names(source)
        if request.wanted == "network" and not request.header and re.search("[A-Za-z]", source.first_lines[0][1]):
            return source  # the words may contradict the layout
    return without_first_line(source)
