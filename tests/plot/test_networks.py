from itertools import combinations, pairwise

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.quiver import Quiver

import bicomplex as bc
from bicomplex import plot
from tests.plot.test_figures import FIGURE, assert_legible, close_figures  # noqa: F401
from tests.support import shared, with_notes

NETWORK = bc.MultilayerNetwork.from_layers(
    {"s": [(0, 1, 5), (0, 2, 4), (0, 3, 2), (3, 4, 1)], "$t$": [(1, 2, 3), (2, 4, 1)]}
)
LIFT = NETWORK.lift("s", "$t$", symmetric=True)
PLACES = {v: (v, v * v) for v in range(8)}


def column():
    return pyplot.subplots(figsize=(3.4, 3.2), layout="constrained")[1]


def drawn(ax, label):
    return next(artist for artist in ax.collections if artist.get_label() == label)


def words(ax):
    return [text.get_text() for text in ax.texts if text.get_text()]


def vertices_of(ax, label):
    """With PLACES, a vertex is its own x."""
    return sorted(sorted(segment[:, 0].tolist()) for segment in drawn(ax, label).get_segments())


def test_a_link_has_its_cross_edges_triangles_and_a_basis_of_cones():
    ax = plot.link(FIGURE, 1, "top", positions=PLACES | {("bottom", 1): (-1, 0)})
    assert vertices_of(ax, "cross-edges") == [[-1, v] for v in (0, 1, 2, 4, 6)]
    assert vertices_of(ax, "cross-triangles") == [[0, 1], [1, 2]]
    assert vertices_of(ax, "cones") == [[2, 4], [4, 6]]
    assert ax.get_title("left") == "Link of 1: 3 components"


@pytest.mark.parametrize("size", [0, 1, 3, 30, 400])
def test_a_link_of_any_size_names_its_nodes_or_says_how_many(size):
    cells = [(["hub"], [v]) for v in range(size)] + [(["hub"], edge) for edge in pairwise(range(size // 2))]
    ax = plot.link(bc.CrossComplex([(["hub"], []), *cells]), "hub", ax=column())
    ax.figure.canvas.draw()
    assert len(drawn(ax, "cross-edges").get_segments()) == size
    named = len(words(ax)) - 1
    assert named == size if size < 400 else f"showing {named} of 400 labels" in ax.get_title("left")


@with_notes
@pytest.mark.parametrize(
    ("make", "score", "name"),
    [
        (lambda: bc.cross_hubs(LIFT), None, "persistence"),
        (lambda: bc.cross_hubs(LIFT).ranking[:2], "last_eigenvalue", "last eigenvalue"),
        (lambda: bc.hub_table(NETWORK, symmetric=True), None, "highest persistence in any pair"),
        (lambda: bc.hub_significance(NETWORK, "s", "$t$", symmetric=True, samples=3), None, "observed score"),
        (lambda: bc.persistent_hubs(bc.threshold_filtration(NETWORK, "s", "$t$")), None, "area"),
        (lambda: pd.Series({3: -1.5, 0: 2}), "$gap$", "$gap$"),
    ],
)
def test_a_map_takes_any_hubs_and_names_their_score(make, score, name):
    ax = plot.hub_map(NETWORK, make(), PLACES, score=score)
    discs = drawn(ax, "hubs")
    assert discs.get_offsets()[discs.get_sizes().argmax()].tolist() == [0, 0]
    assert ax.get_title("left") == f"Hubs, sized by {name}"
    assert not any(text.get_parse_math() for text in ax.get_legend().get_texts())
    assert_legible(ax)


def test_a_map_says_what_has_no_position():
    with pytest.warns(bc.BicomplexWarning, match="1 leading hub: 0"):
        ax = plot.hub_map(NETWORK, {0: 3, 1: 2, 2: 1}, {v: PLACES[v] for v in range(1, 5)}, limit=2)
    assert ax.get_title("left").endswith("showing 1 of 3 hubs; no position for 1 node")
    assert [len(layer.get_segments()) for layer in ax.collections[:2]] == [1, 2]
    assert words(ax) == ["1"]


def test_a_matrix_tells_no_cross_edge_from_zero():
    space = bc.CrossComplex([(["a"], ["x", "y"]), (["b"], ["y"])])
    by_cell = {(("a",), ("x",)): 2, (("b",), ("y",)): -1}
    for signal in (by_cell, pd.Series(by_cell), [2, 0, -1]):
        mesh = plot.cross_matrix(space, signal).collections[0]
        assert mesh.get_array().tolist() == [[2, 0], [None, -1]]
    assert max(mesh.to_rgba(0.0)[:3]) < 0.9
    ax = plot.cross_matrix(space, by_cell, limit=1, peak=1, labels={"a": "$A$"})
    assert ax.collections[0].get_array().tolist() == [[2]]
    assert [(text.get_text(), text.get_parse_math()) for text in ax.get_yticklabels()] == [("$A$", False)]
    assert ax.get_title("left").endswith("showing 1 of 3 cross-edges; colours cut at ±1")


def test_a_mesh_with_positions_is_drawn_whole():
    strip = bc.SimplicialComplex((v, v + 1, v + 2) for v in range(100))
    places = {v: (v, v % 2) for v in strip.vertices}
    ax = plot.chain(strip, -np.ones(201), 1, positions=places)
    (arrows,) = (artist for artist in ax.collections if isinstance(artist, Quiver))
    assert arrows.U.tolist() == [u - v for u, v in strip.cells(1)]
    assert (words(ax), ax.get_title("left")) == ([], "Values on edges")
    assert words(plot.chain(strip, np.ones(201), 1, positions=places, labels=[5])) == ["5"]
    assert "showing 9 of 102" in plot.chain(strip, np.ones(201), 1, positions=places, limit=9).get_title("left")


@with_notes
def test_many_layers_are_whole_and_side_by_side():
    network = bc.read_network(shared("data/networks/aarhus/CS-Aarhus_multiplex.edges"))
    ax = plot.layers(bc.MultiComplex.from_network(network), ax=column())
    assert_legible(ax)
    assert [len(edges.get_segments()) for edges in ax.collections[::2]] == [
        len(network.edges(s)) for s in network.layers
    ]
    assert not any(a.get_bbox().overlaps(b.get_bbox()) for a, b in combinations(ax.patches, 2))


def test_large_layers_keep_their_proportions_and_their_hubs_cross_edges():
    space = bc.CrossComplex([([0], [v]) for v in range(40)] + [([1], [0])])
    ax = plot.layers(space, bc.cross_hubs(space), positions={v: (v, v % 2) for v in range(40)})
    width, height = np.ptp(np.asarray(ax.collections[3].get_offsets()), axis=0)
    assert (width / height, ax.get_aspect()) == (pytest.approx(39), 1)
    assert len(ax.collections[-1].get_segments()) == 40
    assert ax.get_title("left").endswith("showing 40 of 41 cross-edges")


def test_a_signal_on_large_layers_shows_its_largest_values():
    space = bc.CrossComplex([([0], [v, v + 1]) for v in range(39)])
    places = {v: (v, v % 2) for v in range(40)}
    ax = plot.chain(space, np.arange(40), (0, 0), positions=places)
    assert ax.get_title("left").endswith("showing the largest 15 of 39")
    assert sorted(words(ax)) == ["0", "37", "38", "39", "bottom", "top"]

    ax = plot.chain(space, {((), (5, 6)): -2}, positions=places)
    (arrow,) = (artist for artist in ax.collections if isinstance(artist, Quiver))
    assert (pytest.approx(-1), pytest.approx(1)) == (39 * arrow.U, 39 * arrow.V)
    assert sorted(words(ax)) == ["5", "6", "bottom"]
    assert plot.chain(space, np.zeros(39), (0, 1), positions=places).get_title("left") == "Values on triangles"


def test_a_large_laplacian_shows_whole_blocks_by_hub():
    space = bc.CrossComplex([([hub], [v]) for hub, degree in {"a": 12, "b": 25, "c": 2}.items() for v in range(degree)])
    ax = plot.heat_map(space, (0, 0), "bottom")
    assert [patch.get_width() for patch in ax.patches] == [25, 12, 2]
    assert [text.get_text() for text in ax.get_yticklabels()] == ["b", "a", "c"]
    assert plot.heat_map(space, (0, 0), "bottom", limit=7).images[0].get_array().shape[:2] == (7, 7)


@with_notes
def test_titles_beside_long_names_take_two_lines():
    network = bc.read_network(shared("data/networks/london/london_transport_multiplex.edges"))
    filtration = bc.threshold_filtration(network, *network.layers[:2], symmetric=True)
    for ax in plot.sweep(filtration, ax=column()), plot.barcodes(filtration.barcode(0, 0, "bottom"), ax=column()):
        assert ax.get_title("left").count("\n") == 1


def test_a_sweep_says_why_it_is_flat():
    plain = bc.MultilayerNetwork.from_layers({"s": [(0, 1, 1), (0, 2, 1), (0, 3, 1)], "t": [(1, 2, 1)]})
    assert "weights do not vary" in plot.sweep(bc.threshold_filtration(plain, "s", "t")).get_title("left")
    assert "flat" not in plot.sweep(bc.threshold_filtration(NETWORK, "s", "$t$")).get_title("left")


@with_notes
def test_the_null_is_smooth_and_titles_are_short():
    network = bc.read_network(shared("data/networks/celegans/celegans_connectome_multiplex.edges"))
    ax = plot.significance(bc.hub_significance(network, 1, 2, symmetric=True, samples=9), ax=column())
    assert (np.diff(ax.lines[0].get_ydata()) > 0).all()
    space = network.lift(1, 2, symmetric=True)
    others = plot.heat_map(space, (0, 0), "bottom", ax=column()), plot.cross_matrix(space, np.ones(1028), ax=column())
    for figure in (ax, *others):
        assert_legible(figure)
        assert figure.get_title("left").count("\n") <= 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plot.link(NETWORK, 0), "Expected a CrossComplex"),
        (lambda: plot.link(LIFT, 9), "no vertex 9 in the top layer"),
        (lambda: plot.link(LIFT, 0, "left"), "side"),
        (lambda: plot.link(LIFT, 0, labels="all"), "labels must be"),
        (lambda: plot.hub_map(LIFT, {0: 1}, PLACES), "Expected a MultilayerNetwork"),
        (lambda: plot.hub_map(NETWORK, [0, 1], PLACES), "dict of scores"),
        (lambda: plot.hub_map(NETWORK, {9: 1}, PLACES), "hub 9 is no node"),
        (lambda: plot.hub_map(NETWORK, {0: np.nan}, PLACES), "finite"),
        (lambda: plot.hub_map(NETWORK, {0: 1}, {"0": (0, 0)}), "any node"),
        (lambda: plot.hub_map(NETWORK, bc.cross_hubs(LIFT), PLACES, score="area"), "persistence"),
        (lambda: plot.cross_matrix(LIFT, [1]), "needs 8 values"),
        (lambda: plot.cross_matrix(LIFT, {}, peak=0), "positive"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(bc.BicomplexError, match=message):
        call()
