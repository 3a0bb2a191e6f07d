"""Conversions, against the real libraries."""

import sys
from itertools import combinations

import networkx as nx
import numpy as np
import pandas as pd
import pymnet
import pytest
import toponetx
import xgi
from hypothesis import given
from scipy import sparse

import bicomplex as bc
from bicomplex import testing
from tests.support import with_notes

NETWORK = bc.MultilayerNetwork.from_layers({"s": [("a", "b", 2)], "t": [("b", "c", 0.5)]})
COUPLED = bc.MultilayerNetwork.from_layers(
    {"s": [("a", "b", 2)], "t": [("b", "c", 0.5)]}, interlayer={("s", "t"): [(v, v) for v in "abc"]}
)
S, T = np.array([[0, 2, 0], [2, 0, 0], [0, 0, 0]]), np.array([[0, 0, 0], [0, 0, 0.5], [0, 0.5, 0]])


def reordered(matrix, cells, space, n):
    order = np.argsort([space.cells(n).index(tuple(sorted(cell))) for cell in cells])
    return np.asarray(matrix)[np.ix_(order, order)].tolist()


@given(testing.simplicial_complexes())
def test_betti_numbers_match_gudhi(space):
    tree = bc.to_gudhi(space)
    assert bc.from_gudhi(tree) == space
    for p in (2, 11):
        tree.compute_persistence(homology_coeff_field=p, persistence_dim_max=True)
        assert tree.betti_numbers() == list(space.betti_numbers(f"GF({p})").values())


def test_gudhi_gets_positions_for_labels_that_it_cannot_hold():
    assert bc.from_gudhi(bc.to_gudhi(bc.SimplicialComplex([("a", "c"), ("b",)]))).facets() == [(1,), (0, 2)]
    assert bc.to_gudhi(bc.examples.kites_figure()).num_vertices() == 12


@given(testing.simplicial_complexes().filter(lambda space: space.dimension > 0))
def test_laplacians_match_toponetx_and_xgi(space):
    theirs, hypergraph = toponetx.SimplicialComplex(space.facets()), xgi.SimplicialComplex()
    hypergraph.add_nodes_from(space.vertices)
    hypergraph.add_simplices_from([facet for facet in space.facets() if len(facet) > 1])
    assert bc.from_toponetx(theirs) == bc.from_xgi(hypergraph) == space
    for n in space.dimensions():
        ours = space.laplacian(n).toarray().tolist()
        assert reordered(theirs.hodge_laplacian_matrix(n).toarray(), map(tuple, theirs.skeleton(n)), space, n) == ours
        matrix, index = xgi.hodge_laplacian(hypergraph, n, index=True)
        cells = [hypergraph.edges.members(index[i]) if n else [index[i]] for i in range(len(index))]
        assert reordered(matrix, cells, space, n) == ours


def test_hypergraphs_and_cell_complexes():
    assert bc.from_xgi(xgi.Hypergraph([range(4)]), max_dim=1) == bc.SimplicialComplex(combinations(range(4), 2))
    cells = toponetx.CellComplex([["a", "b", "c", "d"]])
    cells.add_edge("a", "c")
    assert bc.from_toponetx(cells).betti_numbers() == {0: 1, 1: 1, 2: 0}


@with_notes
def test_networkx_in_and_out():
    graph = nx.MultiGraph([("a", "b", {"layer": "s", "weight": 2}), ("c", "b", {"layer": "t", "weight": 0.5})])
    assert bc.from_networkx(graph) == NETWORK
    out = bc.to_networkx(COUPLED)
    assert (len(out), out.size(), out[("s", "a")][("s", "b")]) == (6, 5, {"weight": 2})
    karate = nx.karate_club_graph()
    assert set(map(frozenset, bc.to_networkx(bc.SimplicialComplex.from_graph(karate)).edges)) == set(
        map(frozenset, karate.edges)
    )
    assert nx.number_connected_components(bc.to_networkx(bc.examples.kites_figure())) == 1


def test_pandas_in_and_out():
    table = pd.DataFrame({"Target": ["b", "b"], "km": [2, 0.5], "layer": ["s", "t"], "source": ["a", "c"]})
    assert bc.from_pandas(table, weight="km") == NETWORK
    by_layer = dict(list(table.rename(columns={"Target": "target", "km": "weight"}).groupby("layer")))
    assert bc.MultilayerNetwork.from_layers(by_layer) == NETWORK
    ranking = bc.cross_hubs(bc.examples.cross_betti_figure()).ranking
    assert list(ranking.to_pandas().itertuples(index=False)) == list(ranking)
    assert list(ranking[:0].to_pandas().columns) == list(ranking.columns)


def test_matrices():
    assert bc.from_adjacency({"s": S, "t": sparse.csr_array(np.triu(T))}, "abc") == NETWORK
    assert (
        bc.from_adjacency({name: pd.DataFrame(m, [*"abc"], [*"abc"]) for name, m in zip("st", (S, T), strict=True)})
        == NETWORK
    )
    supra = bc.from_supra_adjacency(np.block([[S, np.eye(3)], [np.eye(3), T]]), ["s", "t"], "abc")
    assert (supra, supra.notes) == (COUPLED, ())


def test_pymnet():
    multiplex, general = pymnet.MultiplexNetwork(couplings="categorical"), pymnet.MultilayerNetwork(aspects=1)
    multiplex["a", "b", "s"], multiplex["b", "c", "t"] = 2, 0.5
    general["b", "a", "t", "s"] = 3
    assert bc.from_pymnet(multiplex) == COUPLED
    assert bc.from_pymnet(general).edges("s", "t") == [("a", "b")]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bc.from_networkx(nx.path_graph(2)), "no attribute 'layer'"),
        (lambda: bc.from_pandas(pd.DataFrame({"source": [1], "target": [2]})), "no column holds the layer"),
        (
            lambda: bc.from_pandas(pd.DataFrame({"layer": [1], "source": [None], "target": [2]})),
            "Row 0 has no 'source'",
        ),
        (lambda: bc.from_adjacency({"s": S, "t": T[:2]}), "layer 't' must be square"),
        (lambda: bc.from_adjacency({"s": S * np.nan}), "holds NaN"),
        (lambda: bc.from_adjacency({"s": pd.DataFrame(S)}, [1, 0, 2]), "Reindex"),
        (lambda: bc.SimplicialComplex.from_graph(S), "looks like an adjacency matrix"),
        (lambda: bc.MultilayerNetwork.from_layers({"s": pd.DataFrame({"w": [1], "a": [2], "b": [3]})}), "named source"),
        (lambda: bc.from_supra_adjacency(S, 2), "3 rows are not 2 layers"),
        (lambda: bc.from_pymnet(pymnet.MultilayerNetwork(aspects=2)), "2 aspects"),
        (lambda: bc.from_gudhi([(0, 1)]), "Expected a gudhi"),
        (lambda: bc.from_xgi(nx.path_graph(2)), "Expected an XGI"),
        (lambda: bc.to_gudhi(NETWORK), "Expected a SimplicialComplex"),
    ],
)
def test_the_wrong_object_is_named(call, message):
    with pytest.raises(bc.BicomplexError, match=message):
        call()


def test_a_missing_library_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "networkx", None)
    with pytest.raises(ImportError, match="pip install networkx"):
        bc.to_networkx(NETWORK)
