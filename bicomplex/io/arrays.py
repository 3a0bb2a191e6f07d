"""Files that hold an array of numbers: points, their distances, or an image. As text, in a sheet, or as .npy."""

import io
import math
import re
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np
from numpy.lib import format as npy

from bicomplex.errors import FormatError, InputError, require_choice
from bicomplex.hints import Array
from bicomplex.io.format import Request
from bicomplex.io.formats import all_formats
from bicomplex.io.recognition import opened
from bicomplex.io.text.fields import INTEGER, NUMBER, Row, excerpt, weights
from bicomplex.io.text.frames import frame, without_quoted_row_numbers, without_row_names
from bicomplex.io.text.headers import plain_name
from bicomplex.io.text.matrices import number_rows
from bicomplex.io.text.source import Source
from bicomplex.paths import PathLike, as_path
from bicomplex.spaces.rips import looks_like_distances

Meaning: TypeAlias = Literal["points", "distances", "image"]

_NO_COORDINATE = re.compile("(point|row|sample)?(id|index|label|name|class|cluster|group|number)")
_COORDINATE = re.compile("[xyz][0-9]*|(pc|dim|umap|tsne)[0-9]+|lat(itude)?|lon(g|gitude)?")
_AS_GRAPH = "this is read as edges or a network. For an array of numbers, give --as points, distances or image."


class Measured(NamedTuple):
    """What a file's array stands for, or None if it holds none; the array; and what the user should know."""

    meaning: Meaning | None
    array: Array
    notes: tuple[str, ...]


def read_array(
    path: PathLike, meaning: Meaning | None, *, encoding: str | None, sheet: str | None, header: bool
) -> Measured:
    """Read an array. Unless its meaning is given, it is guessed with a note, and edges are left to other readers."""
    if meaning is not None:
        require_choice("--as", meaning, get_args(Meaning))
    source, announced = opened(as_path(path), encoding, sheet)
    if source.data.startswith(npy.MAGIC_PREFIX):
        if header or encoding:
            raise InputError(f"{source.path}: this is no text file, so --header and --encoding do not apply.")
        array = _binary(source)
        return Measured(meaning or _guessed_from_shape(source, array), array, tuple(source.notes))
    if announced and meaning:
        raise source.error(None, "this is neither a table of numbers nor a .npy file. Save it with numpy.save.")
    if meaning is None and (announced or _is_signed(source)):
        return Measured(None, np.zeros(0), ())
    try:
        names, array, is_half = _table(source, header)
    except FormatError:
        if meaning or _starts_as_points(source) or _is_headed_as_points(source):
            raise
        return Measured(None, np.zeros(0), ())
    meaning = meaning or _guessed_from_numbers(source, names, array, is_half)
    if meaning is None:
        return Measured(None, array, (f"{source.path.name}: {_AS_GRAPH}",) * (not names))
    if is_half and meaning != "distances":
        raise source.error(None, "these rows grow longer, as half a matrix of distances does. Give rows of one length.")
    if meaning == "points" and (odd := [name for name in names if _NO_COORDINATE.fullmatch(plain_name(name))]):
        raise source.error(None, f"the column {odd[0]!r} would count as a coordinate. Delete it, or rename it.")
    return Measured(meaning, array, tuple(source.notes))


def _binary(source: Source) -> Array:
    """The size is checked first, since numpy allocates whatever the header asks for."""
    file = io.BytesIO(source.data)
    try:
        read_header = npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
        shape, _, dtype = read_header(file)
    except Exception as error:  # numpy's parser of headers raises many kinds
        raise source.error(None, f"this .npy file is damaged ({error}). Save it again.") from None
    if dtype.kind not in "biuf":
        raise source.error(None, f"this array holds {dtype}, and not real numbers. Convert it with astype(float).")
    if min(shape, default=0) < 0 or math.prod(shape) * dtype.itemsize != len(source.data) - file.tell():
        raise source.error(None, f"this .npy file does not hold the {shape} numbers that it announces. Save it again.")
    array: Array = np.load(io.BytesIO(source.data), allow_pickle=False)
    return array


def _guessed_from_shape(source: Source, array: Array) -> Meaning:
    if looks_like_distances(array):
        source.note("this symmetric square is read as distances. For an image, give --as image.")
        return "distances"
    if array.ndim == 2 and array.shape[1] <= 3 < len(array):
        source.note(f"these {len(array):,} rows are read as points. For an image, give --as image.")
        return "points"
    other = "For points, give --as points." if array.ndim == 2 else "Each axis counts as one of space."
    source.note(f"this array of the shape {array.shape} is read as an image. {other}")
    return "image"


def _is_signed(source: Source) -> bool:
    """Tell whether a text has the sign of a format. An adjacency matrix may be distances, and x, y may be no edge."""
    if frame(source) or _is_headed_as_points(source):
        return bool(source.header) and not _starts_as_points(source)
    try:
        return any(format.sign(source, Request("graph")) for format in all_formats()) and not _starts_as_points(source)
    except FormatError:
        return True


def _is_headed_as_points(source: Source) -> bool:
    return any(_are_coordinates(re.findall(r"\w+", line)) for _, line in source.first_lines[:1])


def _are_coordinates(names: list[str]) -> bool:
    """Beside them may stand a column of ids or labels, which is then refused by its name."""
    plain = [name for name in map(plain_name, names) if not _NO_COORDINATE.fullmatch(name)]
    return bool(plain) and all(map(_COORDINATE.fullmatch, plain))


def _starts_as_points(source: Source) -> bool:
    """No edge starts with a number that has decimals."""
    firsts = [row.fields[0] for row in source.first_rows if NUMBER.fullmatch(row.fields[0])]
    has_decimals = sum(not float(text.replace(",", ".")).is_integer() for text in firsts)
    return 2 * has_decimals > len(source.first_rows) and not source.is_named_for_edges


def _table(source: Source, header: bool) -> tuple[list[str], Array, bool]:
    """Return any names of the columns, the numbers, and whether they were the lower half of a square."""
    source = without_quoted_row_numbers(source)
    is_framed = bool(frame(source))
    table = number_rows(without_row_names(source) if is_framed else source)
    start = next((i for i, row in enumerate(table[:5]) if _is_data(row, table[-1])), 0)
    start = max(start, header or is_framed or _is_numbered_heading(source, table))
    above, table = table[:start], table[start:]
    if not table:
        raise source.error(None, "there are no numbers in this file. Check that it is the right one.")
    names = above.pop().fields if above and len(above[-1].fields) == len(table[0].fields) else []
    if above and not names and _are_coordinates(above[-1].fields):
        problem = f"{excerpt(above[-1].fields)} names other columns than the {len(table[0].fields)} below it."
        raise source.error(above[-1].line, f"{problem} Fill them in, or mend the line.")
    is_half = len(table) > 1 and all(len(row.fields) == i for i, row in enumerate(table, 1))
    for line, fields in table:
        if not (is_half or len(fields) == len(table[0].fields)):
            raise source.error(line, f"expected {len(table[0].fields)} numbers, not {excerpt(fields)}. Mend the line.")
    tokens = [token for row in table for token in row.fields]
    lines = np.repeat([row.line for row in table], [len(row.fields) for row in table])
    if all(map(INTEGER.fullmatch, tokens)):
        numbers = np.array(list(map(int, tokens)), object)
    else:
        numbers = weights(source, tokens, lines.item, source.separator, "entry")
        if len(bad := np.flatnonzero(np.isnan(numbers))):
            raise source.error(lines.item(bad[0]), "an entry is missing. Fill it in, or delete the line.")
    for line, fields in above:
        source.note(f"line {line}, {excerpt(fields)}, is skipped as a title.")
    return names, _mirrored(numbers, len(table)) if is_half else numbers.reshape(len(table), -1), is_half


def _is_data(row: Row, last: Row) -> bool:
    """A row whose first entry is damaged is no title."""
    is_number = [bool(NUMBER.fullmatch(text)) for text in row.fields]
    return is_number[0] or (len(row.fields) == len(last.fields) and any(is_number))


def _is_numbered_heading(source: Source, table: list[Row]) -> bool:
    """pandas calls columns 0, 1, 2. Above decimals, that is no row of a table which is not square without it."""
    top = table[0].fields if table else []
    below = [text for row in table[1:20] for text in row.fields]
    is_heading = len(table) != len(top) > 1 and top == list(map(str, range(len(top))))
    if is_heading := is_heading and bool(below) and not any(map(INTEGER.fullmatch, below)):
        source.note(f"line {table[0].line}, {excerpt(top)}, is skipped as the names of the columns.")
    return is_heading


def _mirrored(numbers: Array, rows: int) -> Array:
    """The half has the diagonal if every row ends with 0."""
    has_diagonal = not numbers[np.cumsum(np.arange(1, rows + 1)) - 1].any()
    square = np.zeros((rows + (not has_diagonal),) * 2, numbers.dtype)
    square[np.tril_indices(len(square), 0 if has_diagonal else -1)] = numbers
    return square + square.T


def _guessed_from_numbers(source: Source, names: list[str], array: Array, is_half: bool) -> Meaning | None:
    floats = array.astype(float)
    if is_half or (looks_like_distances(floats) and np.count_nonzero(floats) == floats.size - len(floats)):
        source.note("this matrix is read as distances. For a graph, give --format adjacency.")
        return "distances"
    if _are_coordinates(names):
        return "points"
    if not looks_like_distances(floats) and (floats[:, :2] % 1).any():
        source.note(f"these rows are read as points with {floats.shape[1]} coordinates. For an image, give --as image.")
        return "points"
    return None
