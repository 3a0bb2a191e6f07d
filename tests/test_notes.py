"""Whatever is dropped, capped or guessed is said, as a warning of our own class. Any other warning fails a test."""

import warnings
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from itertools import combinations
from math import sqrt

import gudhi
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import toponetx
import xgi
from hypothesis import given

import bicomplex as bc
from bicomplex.spaces.simplicial.listing.face_counts import face_counts

TETRAHEDRON = bc.MultilayerNetwork(
    (*u, *v) for u, v in combinations([(layer, node) for layer in "ab" for node in (1, 2)], 2)
)


def said(match):
    return pytest.warns(bc.BicomplexWarning, match=match)


def test_a_note_points_at_the_caller_and_can_be_made_an_error():
    with said("Loops dropped: 1") as caught:
        bc.MultilayerNetwork.from_layers({"s": [(0, 0), (0, 1)]})
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error", category=bc.BicomplexWarning), pytest.raises(UserWarning):
        bc.SimplicialComplex.from_graph([(0, 0)])


def test_the_default_cap_on_a_clique_lift_is_said_where_it_cuts():
    with said("give max_dim"):
        cut = bc.cross_clique_bicomplex(TETRAHEDRON, "a", "b")
    with said("the truncation's"):
        assert str(cut.chain_complex().homology(2)) == "Z"
    whole = bc.cross_clique_bicomplex(TETRAHEDRON, "a", "b", None)
    assert (whole.chain_complex().homology(2), whole.betti(1, 0).bottom) == (0, 0)
    assert TETRAHEDRON.lift("a", "b", max_dim=2).dimension == 2
    triangle = bc.MultilayerNetwork([("a", 1, "a", 2), ("a", 1, "b", 3), ("a", 2, "b", 3)])
    assert triangle.lift("a", "b").dimension == 2


def test_notes_from_workers_reach_the_caller_once():
    multi = bc.MultiComplex.from_network(TETRAHEDRON)
    with ThreadPoolExecutor(2) as pool, said("truncation") as caught:
        multi.betti_table([(1, 0)], executor=pool)
    assert len(caught) == len({str(warning.message) for warning in caught})


def test_a_truncated_nerve_says_where_its_homology_is_not_the_groups():
    nerve = bc.examples.Nerve(range(3), lambda a, b: (a + b) % 3, max_dim=2)
    assert str(nerve.homology(1)) == "Z/3"
    bc.testing.check_laws(nerve)
    for degree, group in [(2, "Z^2"), (3, "0")]:
        for ask in (nerve.homology, lambda n: nerve.homology(n, reduced=True)):
            with said("the truncation's") as caught:
                assert str(ask(degree)) == group
            assert len(caught) == 1
    with said("the truncation's"):
        nerve.chain_complex().cohomology(2)


def test_a_coboundary_given_as_a_boundary_is_said():
    coboundary = {"v": [("e", -1)], "w": [("e", 1)], "e": []}.get
    with said("The boundary of 'v' has 'e'"):
        bc.ChainComplex.from_cells({0: ["v", "w"], 1: ["e"]}, coboundary)
    with said("The bottom boundary of 'v' has 'e'"):
        bc.DoubleComplex.from_cells({(0, 0): ["v", "w"], (0, 1): ["e"]}, lambda _: [], coboundary)
    faces = {(0, 1): [((1,), 1), ((0,), -1)]}
    for boundary in (faces.get, faces.__getitem__, lambda s: [(s[:i] + s[i + 1 :], (-1) ** i) for i in range(len(s))]):
        assert bc.ChainComplex.from_cells({0: [(0,), (1,)], 1: [(0, 1)]}, boundary).betti(0) == 1


class Edge(bc.BisimplicialSet):
    def __init__(self, face):
        self.face = face

    def bidegrees(self):
        return [(0, 0), (1, 0)]

    def cells(self, k, l):
        return ["edge"] if k else ["point"]

    def face(self, cell, i, side): ...


@pytest.mark.filterwarnings("ignore:Some laws were checked on no cell")
def test_a_face_map_with_no_return_is_said():
    class Forgetful(bc.SimplicialSet):
        def dimensions(self):
            return [0, 1]

        def cells(self, n):
            return [n]

        def face(self, cell, i): ...

    for space in (Forgetful(), Edge(lambda *_: None)):
        with said("face is degenerate"):
            bc.testing.check_laws(space)


def test_an_error_in_a_users_function_names_the_cell():
    with pytest.raises(ZeroDivisionError) as raised:
        Edge(lambda cell, i, side: "point" if 1 / (i - 1) else None).double_complex()
    assert raised.value.__notes__ == ["Raised for top face 1 of cell 'edge'."]
    with pytest.raises(KeyError) as raised:
        bc.ChainComplex.from_cells({0: ["v"], 1: ["e"]}, lambda cell: (term for term in [0] if {}[cell]))
    assert raised.value.__notes__ == ["Raised for the boundary of cell 'e'."]
    with pytest.raises(IndexError) as raised:
        bc.SimplicialComplex([(0, 1)], weights=lambda cell: cell[1])
    assert raised.value.__notes__ == ["Raised for the weight of cell (0,)."]


def weighted_paths(folder):
    simplices, cells, hypergraph = toponetx.SimplicialComplex(), toponetx.CellComplex(), xgi.Hypergraph()
    graph = nx.Graph([(0, 1, {"weight": 5}), (1, 2, {"weight": 2})])
    for u, v, weight in graph.edges(data="weight"):
        simplices.add_simplex([u, v], weight=weight)
        cells.add_edge(u, v, weight=weight)
        hypergraph.add_edge([u, v], weight=weight)
    xgi.write_hif(hypergraph, folder / "x.json")
    yield from [(bc.from_toponetx, simplices), (bc.from_toponetx, cells), (bc.from_xgi, hypergraph)]
    yield from [(bc.read_complex, folder / "x.json"), (bc.SimplicialComplex.from_graph, graph)]
    yield bc.SimplicialComplex.from_graph, np.array([[0, 1, 5], [1, 2, 2]])


def test_weights_are_used_on_request_and_otherwise_said(tmp_path):
    for convert, given_ in weighted_paths(tmp_path):
        with said("weighted=True"):
            assert convert(given_).spectrum(0) == pytest.approx([0, 1, 3])
        assert convert(given_, weighted=True).spectrum(0) == pytest.approx([0, 7 - sqrt(19), 7 + sqrt(19)])


def test_hif_round_trips_weights(tmp_path):
    space = bc.SimplicialComplex([(0, 1, 2)], weights={(0,): 2.5, (0, 1): Fraction(1, 3), (0, 1, 2): 2**60 + 1})
    bc.write_hif(space, tmp_path / "x.json")
    assert bc.read_complex(tmp_path / "x.json", weighted=True) == space


def test_dropped_filtration_values_are_said():
    tree = gudhi.SimplexTree()
    tree.insert([0], 0.0), tree.insert([0, 1], 1.0)
    with said("filtration values"):
        assert bc.from_gudhi(tree).facets() == [(0, 1)]


def test_an_infinite_entry_is_no_edge_and_is_named():
    with pytest.raises(bc.InputError, match=r"layer 's' holds inf in row 0, column 1 \('a'–'b'\)"):
        bc.from_adjacency({"s": [[0, np.inf], [np.inf, 0]]}, "ab")
    with said("Infinite weights taken as edges: 1"):
        bc.MultilayerNetwork.from_layers({"s": [(0, 1, np.inf)]})


def test_a_correlation_matrix_is_symmetric_but_has_negative_weights():
    matrix = np.corrcoef(np.random.default_rng(0).normal(size=(12, 30)))
    assert (matrix != matrix.T).any()
    with said("Loops|Negative"):
        notes = bc.from_adjacency({"s": matrix}).notes
    assert notes == ("Loops dropped: 12.", f"Negative weights taken as edges: {(matrix < 0).sum() // 2}.")


def test_tables_are_aligned_by_label():
    table = pd.DataFrame([[0, 2**60 + 1, 0.0], [2**60 + 1, 0, 0.5], [0, 0, 0]], [*"abc"], [*"abc"], object)
    table.loc["c", "b"] = 0.5
    network = bc.from_adjacency({"s": table, "t": table.loc[[*"cab"], [*"bca"]]})
    for layer in "st":
        assert (network.edges(layer), network.weights(layer).tolist()) == ([("a", "b"), ("b", "c")], [2**60 + 1, 0.5])
    with pytest.raises(bc.InputError, match="only some have 'c'"):
        bc.from_adjacency({"s": table, "t": table.rename(index={"c": "d"}, columns={"c": "d"})})


def test_of_several_weights_the_largest_stays():
    with said("merged|differed"):
        assert bc.MultilayerNetwork.from_layers({"s": [(0, 1, -5), (0, 1, 0.1)]}).weights("s").tolist() == [0.1]


def test_rows_that_may_be_an_adjacency_matrix_are_said():
    with said("adjacency matrix|Loops"):
        bc.SimplicialComplex.from_graph([[0, 1, 1], [1, 0, 1], [1, 1, 0]])
    with pytest.raises(bc.InputError, match="adjacency matrix"):
        bc.MultilayerNetwork.from_layers({"s": np.ones((4, 4)).tolist()})
    assert len(bc.MultilayerNetwork.from_layers({"s": [(0, 1, 2), (1, 2, 3), (2, 3, 4)]}).edges("s")) == 3


def test_views_of_edges_just_work():
    graph, multigraph = nx.cycle_graph(4), nx.MultiGraph(nx.cycle_graph(4))
    for view in (graph.edges, graph.edges(), graph.edges(data=True), multigraph.edges, multigraph.edges(keys=True)):
        assert bc.SimplicialComplex.from_graph(view) == bc.SimplicialComplex.from_graph(graph)
        assert bc.MultilayerNetwork.from_layers({"s": view}).edges("s") == sorted(graph.edges)
    with said("left with no edge|weight 0") as caught:
        bc.MultilayerNetwork.from_layers({"s": list(multigraph.edges)})
    assert "multigraph's keys" in str(caught[0].message)


def test_exact_input_is_never_rounded_or_unmasked():
    assert bc.ExactMatrix(pd.DataFrame({"a": [2**60 + 1], "b": [2.0]})) == bc.ExactMatrix([[2**60 + 1, 2]])
    masked, edge = np.ma.array([[0, 1]], mask=[[False, True]]), bc.SimplicialComplex([(0, 1)]).chain_complex()
    for call in (
        bc.ExactMatrix,
        lambda array: bc.ExactMatrix(list(array)),
        bc.SimplicialComplex,
        bc.SimplicialComplex.from_graph,
        lambda array: edge.hodge_decomposition(0, array[0]),
        lambda array: bc.ChainComplex({1: [[1, 1]]}, weights={1: array[0] + 1.0}),
    ):
        with pytest.raises(bc.InputError, match="masked entries"):
            call(masked)
    with pytest.raises(bc.InputError, match="a rounded matrix is a different complex"):
        bc.ChainComplex({1: [[np.cos(1), -np.sin(1)], [np.sin(1), np.cos(1)]]})


def test_a_trivial_group_equals_0():
    trivial, integers = (bc.examples.sphere(2).homology(n) for n in (1, 2))
    assert (trivial == 0, 0 in {trivial}, trivial == 1, integers == 0, integers == 1) == (
        True,
        True,
        False,
        False,
        False,
    )


@pytest.mark.filterwarnings("ignore:Some laws were checked on no cell")
def test_the_laws_of_a_chain_map_are_checked():
    assert bc.testing.check_laws(bc.ChainMap.identity(bc.examples.sphere(1)))[-1] == ("∂f = f∂", 6, 0)
    with pytest.raises(bc.InputTypeError, match=r"^There are no laws to check on a list\."):
        bc.testing.check_laws([])


@given(bc.testing.simplicial_complexes(max_vertices=9, max_dim=6))
def test_faces_are_counted_as_they_would_be_listed(space):
    assert face_counts(space.facets(), 6) == [len(space.cells(n)) for n in space.dimensions()]
