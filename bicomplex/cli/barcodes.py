"""The command `barcode`: from a weighted graph or network, points, distances or an image to its bars."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from bicomplex.algebra.barcode import Barcode, longest
from bicomplex.algebra.double_filtration import DoubleFiltration
from bicomplex.algebra.filtration import Filtration
from bicomplex.algebra.interface import order_of
from bicomplex.algebra.levels import value_array
from bicomplex.cli.framework import command
from bicomplex.cli.inputs import Input
from bicomplex.cli.lifting import Lifting
from bicomplex.cli.options import (
    FieldName,
    Limit,
    Plot,
    SideName,
    as_degree,
    as_side,
    chosen_ring,
    reach,
    refuse_flags,
    require_one_pair,
)
from bicomplex.cli.output import Output, draw, objects
from bicomplex.errors import InputError
from bicomplex.io.arrays import Measured
from bicomplex.io.contents import Graph
from bicomplex.linalg.rings import as_field
from bicomplex.networks.network import MultilayerNetwork
from bicomplex.networks.thresholds import threshold_filtration
from bicomplex.progress import track
from bicomplex.spaces.flag import numbered_flag_filtration
from bicomplex.spaces.ordered_cubes import cubical_filtration
from bicomplex.spaces.rips import rips_filtration

_filtering = partial(Option, rich_help_panel="Filtration")


@command
def barcode(
    given: Input,
    lifting: Lifting,
    output: Output,
    meaning: Annotated[
        str | None, _filtering("--as", metavar="KIND", help="What an array holds: points, distances or image.")
    ] = None,
    max_value: Annotated[float | None, _filtering(metavar="R", help="Leave out longer distances.")] = None,
    descending: Annotated[bool, _filtering("--descending", help="High values enter first.")] = False,
    degree: Annotated[
        str | None, Option(metavar="K,L|N", help="Default: 0,0 for layers, and else every degree below --max-dim.")
    ] = None,
    side: SideName = None,
    ring: FieldName = None,
    limit: Limit = None,
    plot: Plot = None,
) -> None:
    """Persistent homology of a weighted graph or network, points, distances, an image or a saved filtration."""
    given.protect(output.path, picture=plot)
    field, is_layered = chosen_ring(ring), lifting.is_given or side is not None or "," in (degree or "")
    as_field(field, "A barcode")
    content = given.read_weighted(meaning, "network" if is_layered else "graph", directed=lifting.directed)
    kind = content.meaning if isinstance(content, Measured) else "graph" if isinstance(content, Graph) else None
    holds = f"{given.file} holds {_NOUNS.get(kind) or f'a {type(content).__name__}'}"
    refuse_flags(holds, {"--max-value": None if kind in ("points", "distances") else max_value})
    refuse_flags(holds, {"--descending": descending and kind not in ("graph", "image")})
    if not isinstance(content, MultilayerNetwork):
        refuse_flags(holds, lifting.flags | {"--max-dim": given.max_dim if kind in (None, "image") else None})
    if isinstance(content, MultilayerNetwork | DoubleFiltration):
        _of_layers(content, given, lifting, output, as_degree(degree or "0,0", 2), side, field, limit, plot)
        return
    refuse_flags(holds, {"--side": side})
    wanted = as_degree(degree, 1)[0] if degree else None
    max_dim = given.max_dim if given.max_dim is not None else 2 if wanted is None else max(1, wanted + 1)
    filtration = _filtration(content, given, max_dim, max_value, descending)
    field = str(order_of(filtration)[0].ring(field))
    found = filtration.barcodes(field) if wanted is None else {wanted: filtration.barcode(wanted, field)}
    if plot is not None:
        from bicomplex.plot import diagram

        draw(plot, partial(diagram, found))
    rows, remarks = _rows(found, output.limit(limit))
    direction = "descending" if filtration.descending else "ascending"
    document = {"filtration": _FILTRATIONS.get(kind, "saved"), "descending": filtration.descending, "ring": field}
    parts = [{"degree": n, "bars": objects(found[n].columns, rows[n])} for n in found]
    caption = [f"{document['filtration']} filtration, {direction}; ring: {field}", *remarks]
    flat = [(n, *row) for n in rows for row in rows[n]]
    output.write(document | {"barcodes": parts}, ("degree", "birth", "death"), flat, caption, "there are no bars")


_NOUNS: dict[Any, str] = {"points": "points", "distances": "distances", "image": "an image", "graph": "one graph"}
_FILTRATIONS: dict[Any, str] = {"points": "Rips", "distances": "Rips", "image": "cubical", "graph": "flag"}


def _filtration(content: Any, given: Input, max_dim: int, max_value: float | None, descending: bool) -> Filtration:
    if isinstance(content, Filtration):
        return content
    if isinstance(content, Measured):
        if content.meaning == "image":
            return cubical_filtration(content.array, descending=descending, max_cells=given.max_cells)
        array: dict[str, Any] = {str(content.meaning): content.array}
        return rips_filtration(max_dim=max_dim, max_value=max_value, max_cells=given.max_cells, **array)
    if not isinstance(content, Graph) or content.weights is None:
        raise InputError(
            f"{given.file} has no weights on edges, so nothing orders its cells. If a header names their "
            "column, give --weight-column NAME, and if the rows are bare, --format edges. For an array, give --as. For "
            "a complex, try `bicomplex homology`."
        )
    nodes, ends, weights = content
    values = value_array(weights, lambda i: f"the edge {tuple(nodes.array[ends[i]].tolist())!r}")
    return numbered_flag_filtration(nodes, ends, values, max_dim, given.max_cells, descending=descending)


def _of_layers(
    content: MultilayerNetwork | DoubleFiltration,
    given: Input,
    lifting: Lifting,
    output: Output,
    at: tuple[int, int],
    side: str | None,
    field: str,
    limit: int | None,
    plot: Path | None,
) -> None:
    if isinstance(content, DoubleFiltration):
        lift, found = None, {("top", "bottom"): content.barcode(*at, as_side(side), field)}
        field = found["top", "bottom"].ring
    else:
        content = lifting.sifted(content)
        lift, pairs, options = lifting.pairs(content, given, reach([at]))
        require_one_pair(plot, len(pairs))
        found = {
            pair: threshold_filtration(content, pair[0], pair[1], lift, **options).barcode(*at, as_side(side), field)
            for pair in track(pairs, "layer pairs", len(pairs))
        }
    if plot is not None:
        from bicomplex.plot import diagram

        draw(plot, partial(diagram, {f"{as_side(side)} side at {at}": bars for bars in found.values()}))
    rows, remarks = _rows(found, output.limit(limit))
    rows = {pair: [(*bar[:2], _hub_text(bar.hub)) for bar in listed] for pair, listed in rows.items()}
    facts = {"side": as_side(side), "k": at[0], "l": at[1], "ring": field}
    documents = {pair: facts | {"bars": objects(found[pair].columns, rows[pair])} for pair in found}
    remarks = [f"{as_side(side)} side at {at}; ring: {field}", *remarks]
    output.write_pairs(lift, documents, ("birth", "death", "hub"), rows, remarks, "there are no bars")


def _rows(found: Mapping[Any, Barcode], most: int | None) -> tuple[dict[Any, list[Any]], list[str]]:
    rows = {key: list(bars[longest(bars, most)]) for key, bars in found.items()}
    is_cut = any(len(rows[key]) < len(bars) for key, bars in found.items())
    return rows, [f"the longest {most} of each barcode; --limit shows more"] * is_cut


def _hub_text(hub: Any) -> str | None:
    return None if hub is None else " ".join(map(str, hub)) if isinstance(hub, tuple) else str(hub)
