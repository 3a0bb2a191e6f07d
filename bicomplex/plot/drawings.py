"""Drawings of complexes: their layers with their hubs, and a chain or a form on its cells."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from bicomplex.algebra.bigraded import SIDES, as_bidegree, axis, opposite
from bicomplex.algebra.interface import signal_as_floats
from bicomplex.errors import InputError, InputTypeError, require_integer
from bicomplex.hints import Array, Bidegree
from bicomplex.networks.hubs import CrossHubs, setting_of
from bicomplex.plot.canvas import GREY, SIGNED, Axes, axes, colour_bar, entitle, leaders
from bicomplex.plot.layout import given_layout, stress_layout
from bicomplex.plot.scene import Layer, LayeredScene, fill_cells, label_vertex, stroke_cells
from bicomplex.plot.spectra import described, require_hubs
from bicomplex.spaces.cross import CrossComplex
from bicomplex.spaces.crossimplices import bidegree_of
from bicomplex.spaces.interface import vertex_count, vertex_table
from bicomplex.spaces.multi import MultiComplex
from bicomplex.spaces.simplicial import SimplicialComplex

Positions = Mapping[Any, Any]
_MAX_LAYERS, _LABELLED = 4, 40


def layers(
    space: CrossComplex | MultiComplex,
    hubs: CrossHubs | None = None,
    stage: float | None = None,
    *,
    positions: Positions | None = None,
    limit: int | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a bicomplex, or a multicomplex's first four layers, one above the other, with triangles filled.

    Parameters
    ----------
    hubs, stage
        The bicomplex's (0,0) hubs are sized by their hubness at the stage, which is by default the lowest, and
        cross-edges are shaded by their intensity.
    positions : dict, optional
        (x, y) within its layer for each `(layer, label)`, or for each label in all layers. A bicomplex's layers
        are "top" and "bottom".
    limit : int, optional
        The most vertices in a layer: by default 16, or 8 in a multicomplex. Those with the most hubness,
        intensity or cross-edges are kept.
    """
    limit = require_integer("limit", (16 if isinstance(space, CrossComplex) else 8) if limit is None else limit, 1)
    if not isinstance(space, CrossComplex | MultiComplex):
        raise InputTypeError(f"Expected a CrossComplex or a MultiComplex, not {type(space).__name__}.")
    if hubs is not None:
        if setting_of(require_hubs(hubs)).space != space or setting_of(hubs).degree != (0, 0):
            raise InputError("The hubs must be those of this bicomplex, at bidegree (0, 0).")
        if len(hubs.stages) or stage is not None:
            return _with_hubs(hubs, float(hubs.stages[0]) if stage is None else stage, positions, limit, ax)
    elif stage is not None:
        raise InputError("A stage needs hubs. Give hubs=bc.cross_hubs(space) too.")
    every = SIDES if isinstance(space, CrossComplex) else space.layers
    names = every[:_MAX_LAYERS]
    spaces = {SIDES: space} if isinstance(space, CrossComplex) else {p: space[p] for p in space if set(p) <= set(names)}
    scores: dict[Any, dict[Any, float]] = {name: {} for name in names}
    for pair, cross in spaces.items():
        for name, side, score in zip(
            pair, SIDES, _vertex_scores(cross, (0, 0), np.ones(cross.size(0, 0))), strict=True
        ):
            for label, value in zip(cross.vertices(side), score.tolist(), strict=True):
                scores[name][label] = scores[name].get(label, 0) + value
    shown = [Layer(name, _best(list(scores[name]), np.array(list(scores[name].values())), limit)) for name in names]
    scene = LayeredScene(shown, spaces, positions)
    ax = axes(ax, 8 + 4 * (len(names) > 2), 0.8 + 2.5 * len(names))
    scene.draw(ax)
    remark = leaders(len(scene.vertices), sum(map(len, scores.values())), "vertices, by most cross-edges")
    entitle(
        ax, "Layers, cross-edges (dashed) and cross-triangles (blue)", remark, leaders(len(names), len(every), "layers")
    )
    return ax


def chain(
    space: SimplicialComplex | CrossComplex,
    values: Any,
    degree: int | Bidegree | None = None,
    *,
    positions: Positions | None = None,
    limit: int | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a generator, a harmonic form or any signal on the vertices, edges or triangles of its complex.

    `values` is a dict by cell, or one value a cell with the `degree` given. An edge's arrow points the way in
    which its value is positive. At most `limit` vertices are shown, where the values are largest: by default
    40, or 16 in each layer of a bicomplex. `positions` is by label, or as for `layers`.
    """
    if not isinstance(space, SimplicialComplex | CrossComplex):
        raise InputTypeError(f"Expected a SimplicialComplex or a CrossComplex, not {type(space).__name__}.")
    if degree is None and not (isinstance(values, Mapping) and values):
        raise InputError("Give one chain as a dict by cell, or else one value a cell and the degree.")
    values = values.toarray().ravel() if hasattr(values, "toarray") else values
    if isinstance(space, CrossComplex):
        at = bidegree_of(next(iter(values))) if degree is None else as_bidegree(degree)
        signal, table = signal_as_floats(space.double_complex().row(at[1]), at[0], values), vertex_table(space, *at)
    else:
        n: Any = len(next(iter(values))) - 1 if degree is None else degree
        signal, table = signal_as_floats(space.chain_complex(), n, values), vertex_table(space, n)
    if not 1 <= table.shape[1] <= 3:
        raise InputError("Only values on vertices, edges and triangles can be drawn.")
    most = require_integer(
        "limit", (16 if isinstance(space, CrossComplex) else _LABELLED) if limit is None else limit, 1
    )
    if isinstance(space, CrossComplex):
        scene, place = _scene_around(space, _vertex_scores(space, at, abs(signal)), most, positions)
        ax, points = axes(ax, 9, 5.8), scene.points
        scene.draw(ax, faint=True)
    else:
        ax = axes(ax, 8, 6.5)
        points, place = _draw_simplicial(ax, space, _scores(table, abs(signal), len(space.vertices)), most, positions)
    _draw_values(ax, points, place[table], signal)
    entitle(
        ax,
        "Values on " + ("vertices", "edges", "triangles")[table.shape[1] - 1],
        leaders(len(points), len(place), "vertices, by largest values"),
    )
    return ax


def _with_hubs(hubs: CrossHubs, stage: float, positions: Positions | None, limit: int, ax: Axes | None) -> Axes:
    space, side, intensities = setting_of(hubs).space, opposite(setting_of(hubs).side), hubs.intensities(stage)
    ends = vertex_table(space, 0, 0)
    hubness = _scores(ends[:, [axis(side)]], intensities, vertex_count(space))
    # Half of the room goes unused in the hubs' layer, so that their discs and their clusters stay apart.
    room = limit if len(space.vertices(side)) <= limit else (limit + 1) // 2
    leading = np.isin(ends[:, axis(side)], np.argsort(-hubness, kind="stable")[:room])
    scores = _vertex_scores(space, (0, 0), intensities * leading)
    scene, place = _scene_around(space, scores, limit, positions)
    sizes = np.full(len(scene.points), 28.0)
    sizes[place[place >= 0]] += 420 * hubness[place >= 0] / hubness.max()
    ax = axes(ax, 9, 5.8)
    scene.draw(ax, sizes, faint=True)
    drawn = np.flatnonzero((place[ends] >= 0).all(axis=1) & (intensities > 0))
    drawn = drawn[np.argsort(intensities[drawn])]
    colours = colour_bar(ax, "viridis_r", 0, intensities.max(), "intensity of a cross-edge")
    stroke_cells(
        ax,
        scene.points[place[ends[drawn]]],
        colours(intensities[drawn]),
        linewidths=1.8 if len(drawn) < 30 else 1,
        zorder=4,
    )
    title = f"Hubs at λ = {stage:.4g}, sized by hubness; {described(hubs)}"
    entitle(ax, title, leaders(len(scene.points), len(place), "vertices: the leading hubs and their clusters' leaders"))
    return ax


def _scores(table: Array, values: Array, size: int) -> Array:
    """Give each vertex the sum of the values of its cells."""
    return np.bincount(table.ravel(), np.repeat(values, table.shape[1]), size)


def _vertex_scores(space: CrossComplex, at: Bidegree, values: Array) -> list[Array]:
    return np.split(_scores(vertex_table(space, *at), values, vertex_count(space)), [len(space.vertices("top"))])


def _best(labels: Sequence[Any], scores: Array, limit: int) -> list[Any]:
    """Return all the labels if they fit, and otherwise the leaders among those that score at all."""
    room = len(labels) if len(labels) <= limit else min(limit, np.count_nonzero(scores) or limit)
    return [labels[i] for i in np.sort(np.argsort(-scores, kind="stable")[:room])]


def _scene_around(
    space: CrossComplex, scores: list[Array], limit: int, positions: Positions | None
) -> tuple[LayeredScene, Array]:
    """Return the scene of the leading vertices, and each vertex's place in it, or −1."""
    shown = [Layer(side, _best(space.vertices(side), score, limit)) for side, score in zip(SIDES, scores, strict=True)]
    scene = LayeredScene(shown, {SIDES: space}, positions)
    return scene, np.array([scene.index.get((side, v), -1) for side in SIDES for v in space.vertices(side)], int)


def _draw_simplicial(
    ax: Axes, space: SimplicialComplex, scores: Array, limit: int, positions: Positions | None
) -> tuple[Array, Array]:
    kept = np.array(_best(range(len(scores)), scores, limit), int)
    place = np.full(len(scores), -1)
    place[kept] = np.arange(len(kept))
    edges, triangles = (
        cells[(cells >= 0).all(axis=1)] for cells in (place[vertex_table(space, 1)], place[vertex_table(space, 2)])
    )
    labels = [label for (label,) in space.cells(0).take(kept)]
    points = stress_layout(len(kept), edges) if positions is None else given_layout(positions, [[v] for v in labels])
    fill_cells(ax, points[triangles], GREY, min(0.15, 6 / (1 + len(triangles))))
    stroke_cells(ax, points[edges], "0.6", linewidths=0.6)
    ax.scatter(*points.T, 14, "0.25", zorder=5)
    for label, point in zip(labels, points, strict=True) if len(labels) <= _LABELLED else ():
        outward = point - points.mean(axis=0)
        label_vertex(ax, label, point, outward if outward.any() else np.array([0, 1]), 3)
    ax.margins(0.1)
    ax.set_aspect("equal", "datalim")
    ax.set_axis_off()
    return points, place


def _draw_values(ax: Axes, points: Array, cells: Array, signal: Array) -> None:
    peak = abs(signal).max(initial=0) or 1
    drawn = np.flatnonzero((cells >= 0).all(axis=1) & (abs(signal) > 1e-9 * peak))
    drawn = drawn[np.argsort(abs(signal[drawn]))]
    corners, values = points[cells[drawn]], signal[drawn]
    if cells.shape[1] == 2:
        colours = colour_bar(ax, "viridis_r", 0, peak, "value along the arrow")
        for (tail, head), value in zip(corners, values, strict=True):
            style = {
                "arrowstyle": "-|>",
                "color": colours(abs(value)),
                "linewidth": 0.6 + 1.6 * abs(value) / peak,
                "shrinkA": 3,
                "shrinkB": 3,
            }
            ax.annotate("", *((head, tail) if value > 0 else (tail, head)), arrowprops=style, zorder=4)
    elif cells.shape[1] == 1:
        ax.scatter(
            *corners[:, 0].T, 110, colour_bar(ax, SIGNED, -peak, peak, "value")(values), edgecolors="0.25", zorder=5.5
        )
    else:
        fill_cells(ax, corners, colour_bar(ax, SIGNED, -peak, peak, "value, in vertex order")(values), 0.9)
