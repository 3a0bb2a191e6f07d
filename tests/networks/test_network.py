import pickle
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bicomplex as bc
from bicomplex import testing
from tests import reference
from tests.support import with_notes

ROWS = st.lists(st.tuples(*[st.integers(0, 1), st.integers(0, 3)] * 2, st.sampled_from([0, 1, 2, 0.5])), max_size=25)


@given(ROWS, st.randoms())
@with_notes
def test_cleaning_agrees_with_a_dict_and_ignores_row_order(rows, random):
    expected = {}
    for s, i, t, j, weight in rows:
        if weight and (s, i) != (t, j):
            edge = tuple(sorted([(s, i), (t, j)]))
            expected[edge] = max(weight, expected.get(edge, 0))
    network = bc.MultilayerNetwork(rows, layers=[0, 1])
    found = {
        ((s, i), (t, j)): weight
        for s, t in [(0, 0), (0, 1), (1, 1)]
        for (i, j), weight in zip(network.edges(s, t), network.weights(s, t), strict=True)
    }
    assert found == expected
    assert network.edges(1, 0) == sorted((j, i) for i, j in network.edges(0, 1))
    shuffled = bc.MultilayerNetwork(random.sample(rows, len(rows)), layers=[0, 1])
    assert (shuffled, shuffled.notes) == (pickle.loads(pickle.dumps(network)), network.notes)


@with_notes
def test_notes_count_what_was_merged_or_dropped():
    network = bc.MultilayerNetwork.from_layers({"s": [(0, 0), (0, 1, 0), (1, 2, 3), (2, 1, 4), (2, 3), (3, 2)]})
    assert network.notes == (
        "Loops dropped: 1.",
        "Edges of weight 0 dropped: 1.",
        "Repeated or reversed edges merged: 2.",
        "Merged edges whose weights differed (the largest is kept): 1.",
    )
    assert network.nodes == (0, 1, 2, 3)


def test_lists_arrays_and_graphs_give_one_network():
    edges = [(2, 1, 0.5), (1, 7, 1)]
    graph = nx.Graph()
    graph.add_weighted_edges_from(edges)
    first, *others = (
        bc.MultilayerNetwork.from_layers({"s": s, "t": np.array([[7, 2]])}) for s in (edges, np.array(edges), graph)
    )
    assert others == [first, first]
    graph.add_node(9)
    assert bc.MultilayerNetwork.from_layers({"s": graph}).nodes == (1, 2, 7, 9)


@given(testing.multilayer_networks(), st.booleans())
def test_the_diffusion_lift_follows_its_definition(network, symmetric):
    expected = reference.diffusion_generators(network.nodes, network.edges(0), network.edges(1), symmetric)
    assert bc.diffusion_bicomplex(network, 0, 1, symmetric) == bc.CrossComplex(expected)


@given(testing.multilayer_networks(max_nodes=4, interlayer=True), st.integers(0, 4))
def test_the_clique_lift_follows_its_definition(network, max_dim):
    top, bottom = (
        [part for part in reference.subsets(network.nodes) if set(combinations(part, 2)) <= set(network.edges(layer))]
        for layer in (1, 0)
    )
    expected = [(a, b) for a, b in product(top, bottom) if set(product(a, b)) <= set(network.edges(1, 0))]
    assert bc.cross_clique_bicomplex(network, 1, 0, max_dim) == bc.CrossComplex(expected, max_dim=max_dim)


@given(testing.multilayer_networks(max_nodes=4, interlayer=True, weighted=True))
@with_notes
def test_weighted_lifts_put_weights_on_edges_alone(network):
    def weight(s, t, i, j):
        return dict(zip(network.edges(s, t), network.weights(s, t), strict=True))[i, j]

    diffusion = bc.diffusion_bicomplex(network, 1, 0, symmetric=True, weighted=True, cell_weights="one")
    clique = bc.cross_clique_bicomplex(network, 1, 0, weighted=True, cell_weights="one")
    for space in (diffusion, clique):
        for top, bottom in (cell for at in space.bidegrees() for cell in space.cells(*at)):
            if len(top + bottom) != 2:
                expected = 1
            elif top and bottom:
                expected = weight(1, 1, *sorted(top + bottom)) if space is diffusion else weight(1, 0, *top, *bottom)
            else:
                expected = weight(1, 1, *top) if top else weight(0, 0, *bottom)
            assert space.weight((top, bottom)) == expected


def test_a_node_with_no_edge_in_a_layer_is_still_its_vertex():
    network = bc.MultilayerNetwork.from_layers({"s": [("a", "b")], "t": [("b", "c")], "empty": []})
    for lift in ("diffusion", "clique"):
        space = network.lift("s", "empty", lift)
        assert space.vertices("top") == space.vertices("bottom") == ("a", "b", "c")


def test_the_default_lift_depends_on_the_edges_between_layers():
    layers = {"s": [(0, 1)], "t": [(0, 1)], "u": []}
    coupled, general = (
        bc.MultilayerNetwork.from_layers(layers, interlayer={("s", "t"): [e]}) for e in [(0, 0), (0, 1)]
    )
    assert coupled.lift("s", "t") == bc.diffusion_bicomplex(coupled, "s", "t")
    assert general.lift("s", "t") == bc.cross_clique_bicomplex(general, "s", "t")
    directed, undirected = map(bc.MultiComplex.from_network, (coupled, general))
    assert (len(directed), directed.directed, len(undirected), undirected.directed) == (6, True, 3, False)
    assert undirected["t", "s"] == general.lift("t", "s")
    with pytest.raises(bc.InputError, match="Drop symmetric"):
        general.lift("s", "t", symmetric=True)
    with pytest.raises(bc.InputError, match="Drop max_dim"):
        coupled.lift("s", "t", max_dim=3)


@pytest.mark.parametrize("weight", [-1, float("nan"), None])
@with_notes
def test_unusable_weights_matter_only_on_request(weight):
    network = bc.MultilayerNetwork.from_layers(
        {"s": [("a", "b", -5), ("b", "a", weight)], "t": [("a", "b", Fraction(1, 3))]}
    )
    assert bc.diffusion_bicomplex(network, "s", "t").size(0, 0) == 1
    with pytest.raises(bc.InputError, match=r"The edge 'a'–'b' has (no weight|the weight -1)"):
        bc.diffusion_bicomplex(network, "s", "t", weighted=True)


def test_layers_are_named_in_errors():
    network = bc.MultilayerNetwork.from_layers({"s": [(0, 1)], "t": []})
    with pytest.raises(bc.NotFoundError, match=r"^There is no layer 'x'\. The layers are: s, t\.$"):
        bc.diffusion_bicomplex(network, "s", "x")
    with pytest.raises(bc.InputError, match="two different layers"):
        bc.diffusion_bicomplex(network, "s", "s")
