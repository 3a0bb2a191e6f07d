"""Recognise a file by its content and its neighbours, and hand it to the reader of its format."""

import re
import warnings
from itertools import islice
from pathlib import Path
from typing import Any, Literal, NamedTuple

from bicomplex.algebra.cells import MAX_CELLS, check_size
from bicomplex.algebra.chain_complex import ChainComplex
from bicomplex.errors import InputError, LimitError, require_choice, require_integer
from bicomplex.io import infomap, multinet, muxviz, off
from bicomplex.io.assembly import assemble
from bicomplex.io.brackets import BRACKETED, read_brackets
from bicomplex.io.documents import parse, polymake_body, read_polymake
from bicomplex.io.edge_lists import is_count_line, label_files, read_comune
from bicomplex.io.facets import Facets, read_facet_lines, vertex_order
from bicomplex.io.fields import NUMBER, content_lines, separator_of
from bicomplex.io.headers import HEADER_HELP, find_header, plain_name, read_graph, read_table
from bicomplex.io.hif import read_hif
from bicomplex.io.saved import is_saved, read_saved
from bicomplex.io.text import PathLike, Source, read_source
from bicomplex.io.titles import first_rows
from bicomplex.networks.network import MultilayerNetwork
from bicomplex.spaces.cross import CrossComplex
from bicomplex.spaces.simplicial import SimplicialComplex

NETWORK_FORMATS = ("comune", "muxviz", "infomap", "mpx", "csv")
COMPLEX_FORMATS = ("facets", "brackets", "polymake", "off", "hif", "bicomplex")
_UNSUPPORTED = ("obj", "ply", "stl", "gml", "graphml", "gexf", "dot")

Kind = Literal["network", "complex"]


class Reading(NamedTuple):
    """What a file holds, its format, what the user should know of how it was read, and every file that was."""

    content: Any
    format: str
    notes: tuple[str, ...]
    paths: tuple[Path, ...]


def read_network(
    path: PathLike, format: str | None = None, *, weight: str | None = None, encoding: str | None = None
) -> MultilayerNetwork:
    """Read a multilayer network. Its `notes` say what was merged, dropped or skipped.

    Parameters
    ----------
    format : "comune", "muxviz", "infomap", "mpx" or "csv", optional
        By default it is recognised from the content and the neighbouring files.
    weight : str, optional
        The column of a CSV file, or the edge attribute of an mpx file, that holds the weights.
    encoding : str, optional
        For a file with no byte-order mark that is in none of UTF-8, UTF-16 and Windows-1252.
    """
    network: MultilayerNetwork = read(path, format, "network", only=True, weight=weight, encoding=encoding).content
    return network


def read_complex(
    path: PathLike,
    format: str | None = None,
    *,
    max_dim: int | None = None,
    max_cells: int = MAX_CELLS,
    record: str | None = None,
    encoding: str | None = None,
) -> Any:
    """Read a complex: a `SimplicialComplex`, a `ChainComplex` from an OFF mesh, or whatever `save` wrote.

    Anything that was skipped or guessed is reported as a `UserWarning`.

    Parameters
    ----------
    format : "facets", "brackets", "polymake", "off", "hif" or "bicomplex", optional
    max_dim, max_cells
        As for `SimplicialComplex`.
    record : str, optional
        Which to read of a file's several `name=[[…]]` records.
    """
    options: dict[str, Any] = {"max_dim": max_dim, "max_cells": max_cells, "record": record, "encoding": encoding}
    reading = read(path, format, "complex", only=True, **options)
    for note in reading.notes:
        warnings.warn(note, stacklevel=2)
    return reading.content


def read(
    path: PathLike,
    format: str | None = None,
    prefer: Kind | None = None,
    *,
    only: bool = False,
    weight: str | None = None,
    max_dim: int | None = None,
    max_cells: int = MAX_CELLS,
    record: str | None = None,
    encoding: str | None = None,
) -> Reading:
    """Read any file. `prefer` settles whether bare rows are edges or facets, and `only` refuses the other kind.

    `max_dim` and `max_cells` apply to a complex. For a network, they are the caller's to pass to a lift.
    """
    if format is not None:
        require_choice("format", format, NETWORK_FORMATS + COMPLEX_FORMATS)
    source = read_source(path, encoding)
    is_json = format in ("polymake", "hif", "bicomplex") or (not format and re.match(r'\s*\{\s*["}]', source.text))
    document = parse(source) if is_json else None
    name = format or (_json_format(document) if is_json else _text_format(source, prefer))
    kind = "network" if name in NETWORK_FORMATS else "complex"
    if only and kind != prefer:
        raise source.error(
            None, f"this holds a {kind} (format {name}), and not a {prefer}. Use read_{kind}, or give the format."
        )
    for option, value, formats in (("weight", weight, ("csv", "mpx")), ("record", record, ("brackets",))):
        if value is not None and name not in formats:
            raise InputError(f"{source.path}: {option} does not apply to the format {name}. Drop it.")
    if kind == "network":
        network = _network(source, name, weight)
        return Reading(network, name, network.notes, tuple(source.paths))
    if name in ("off", "bicomplex"):
        space = off.read_off(source) if name == "off" else read_saved(source, document, max_cells)
        return Reading(_truncated(source, space, max_dim, max_cells), name, tuple(source.notes), tuple(source.paths))
    facets = _facets(source, document, name, record, literally=format is not None)
    try:
        simplicial = SimplicialComplex(facets, vertices=vertex_order(facets), max_dim=max_dim, max_cells=max_cells)
    except (InputError, LimitError) as error:
        raise type(error)(f"{source.path}: {error}") from None
    if (largest := max(map(len, facets), default=0) - 1) > simplicial.dimension:
        source.note(f"cut from dimension {largest} to {max_dim}, so homology in degree {max_dim} is the truncation's.")
    return Reading(simplicial, name, tuple(source.notes), tuple(source.paths))


def _network(source: Source, name: str, weight: str | None) -> MultilayerNetwork:
    if name == "csv":
        return assemble(source, [read_table(source, weight)], *label_files(source))
    if name == "mpx":
        return multinet.read_multinet(source, weight)
    return {"comune": read_comune, "muxviz": muxviz.read_muxviz, "infomap": infomap.read_infomap}[name](source)


def _facets(source: Source, document: Any, name: str, record: str | None, *, literally: bool) -> Facets:
    if name == "facets":
        return read_facet_lines(source, literally=literally)
    if name == "brackets":
        # The encoding of comments, which old files are full of, is of no interest.
        if all(line.isascii() for _, line in content_lines(source)):
            source.notes.clear()
        return read_brackets(source, record)
    return (read_hif if name == "hif" else read_polymake)(source, document)


def _truncated(source: Source, space: Any, max_dim: int | None, max_cells: int) -> Any:
    if isinstance(space, ChainComplex):
        check_size(sum(map(space.size, space.degrees)), max_cells)
    if max_dim is None:
        return space
    require_integer("max_dim", max_dim, 0)
    if isinstance(space, ChainComplex):
        cut: Any = space.subcomplex({n: space.cells(n) for n in space.degrees if n <= max_dim})
    elif isinstance(space, SimplicialComplex | CrossComplex):
        cut = space.skeleton(max_dim)
    else:
        raise InputError(f"{source.path}: max_dim does not apply to a {type(space).__name__}. Drop it.")
    if cut != space:
        source.note(f"cut to dimension {max_dim}, so homology in that degree is the truncation's.")
    return cut


def _json_format(document: Any) -> str:
    if is_saved(document):
        return "bicomplex"
    return "polymake" if polymake_body(document) is not None or "_ns" in document else "hif"


def _text_format(source: Source, prefer: Kind | None) -> str:
    head = [line for _, line in islice(content_lines(source, ()), 300)]
    content = [line for _, line in islice(content_lines(source, ("#", "%", "--")), 5)]
    suffix = source.name.rpartition(".")[2].lower()
    sections = [line for line in head if multinet.SECTION.fullmatch(line)]
    # `# edges` is also a common comment, so a heading counts only in multinet's own spelling, or over commas.
    spelled = suffix != "edges" and any(re.match(r'\s*"?#[A-Z]{4}', line) for line in sections)
    if (
        suffix == "mpx"
        or spelled
        or (len(sections) > 1 and any("," in line for line in head) and not find_header(source))
    ):
        return "mpx"
    if any(infomap.HEADING.match(line) for line in content):
        return "infomap"
    if any(off.KEYWORD.match(line) for line in content[:3]) or suffix == "off":
        return "off"
    if muxviz.is_config(source):
        return "muxviz"
    if find_header(source):
        return "csv" if prefer == "network" or read_graph(source) is None else "facets"
    if suffix in _UNSUPPORTED or source.text.lstrip().startswith(("<", "version https://git-lfs")):
        raise source.error(
            None, "this is in no format that can be read. Export it as CSV, OFF or HIF, or give --format."
        )
    if any(BRACKETED.match("\n".join(content[i : i + 2])) for i in range(min(3, len(content)))) and suffix != "edges":
        return "brackets"
    return "muxviz" if muxviz.config_naming(source) else _bare_format(source, suffix, prefer)


def _bare_format(source: Source, suffix: str, prefer: Kind | None) -> str:
    """Tell rows of edges from rows of facets, where nothing but their shape and the file's name can."""
    number, line = next(content_lines(source), (1, ""))
    starts_with_id = re.fullmatch("(node|layer)(id|name)", plain_name(re.split(r"[\s,;]", line.strip())[0]))
    if starts_with_id and suffix != "edges" and not re.search("(?i)node.*node.*weight|layer.*node", line):
        raise source.error(number, "this lists nodes or layers. Open the file of edges that goes with it.")
    sample = first_rows(source)
    widths = {len(row.fields) for row in sample}
    if (suffix == "edges" or "_multiplex." in source.name) and not (prefer == "complex" and widths == {2}):
        return "comune"
    loose = sum(
        len(set(row.fields)) < len(row.fields) or bool(re.search(r"[0-9]\.[0-9]", row.fields[-1])) for row in sample
    )
    if prefer == "network" or (
        prefer is None and sample and widths <= {3, 4, 5} and (is_count_line(sample[0]) or 10 * loose > len(sample))
    ):
        if (
            widths == {5}
            or not sample
            or NUMBER.fullmatch(sample[0].fields[0])
            or separator_of(content_lines(source)) == " "
        ):
            if sample and not is_count_line(sample[0]):
                source.note(
                    "each line is read as `layer node node [weight]`. If they are facets, give --format facets."
                )
            return "comune"
        raise source.error(
            sample[0].line, f"nothing says which column is the layer. {HEADER_HELP} Or give --format comune or mpx."
        )
    if prefer is None and widths in ({3}, {4}, {5}):
        source.note("each line is read as a facet. If the lines are edges of a network, give --format.")
    return "facets"
