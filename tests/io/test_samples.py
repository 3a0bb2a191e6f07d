"""The files in `samples/`, each of which could pass for something else."""

import json
from pathlib import Path

import pytest

import bicomplex as bc
from bicomplex.io.reading import read
from tests.cli.running import run
from tests.io.test_networks import edges_of, written

SAMPLES = Path(__file__).with_name("samples")


def groups(name, *flags):
    code, out, err = run("homology", SAMPLES / name, *flags)
    assert code == 0, err
    return [line.split(maxsplit=1)[1] for line in out.splitlines() if line.split()[0].lstrip("-").isdigit()], err


@pytest.mark.parametrize(
    ("name", "expected", "note"),
    [
        ("triangle_comment_header.txt", "Z Z", "weights are not used"),
        ("triangle_node1_node2.csv", "Z Z", "weights are not used"),
        ("triangle_networkx.edgelist", "Z Z", ""),
        ("triangle.adjlist", "Z Z", ""),
        ("triangle_weighted.edges", "Z Z", "read as one graph with rows `node node [weight]`. For a multiplex"),
        ("circle.g", "Z Z", ""),
        ("circle.m2", "Z Z", ""),
        ("circle_quoted.txt", "Z Z", ""),
        ("circle_sage.txt", "Z Z", ""),
        ("sphere_nOFF.off", "Z 0 Z", ""),
        ("accents.txt", "Z", ""),
        ("accents.json", "Z", ""),
        ("matrix.mtx", "(Z/2)^2 0", "Matrix Market matrix is read as a boundary. For a graph, give --format adjacency"),
    ],
)
def test_complexes(name, expected, note):
    found, err = groups(name)
    assert (found, note in err, bool(err)) == (expected.split(), True, bool(note))


@pytest.mark.parametrize("name", ["sphere_xyz.csv", "sphere_pandas.csv"])
def test_a_line_that_may_be_a_header_is_named_with_its_flag(name):
    assert "may be a header, but it is read as a facet. To skip it, give --header." in groups(name)[1]
    assert groups(name, "--header") == (["Z", "0", "Z"], "")
    assert groups(name, "--format", "facets") == (["Z^2", "0", "Z"], "")


def test_the_other_readings_that_notes_name():
    assert len(read(SAMPLES / "triangle_weighted.edges", "comune").content.layers) == 2
    assert groups("matrix.mtx", "--format", "adjacency")[0] == ["Z", "Z"]
    with pytest.warns(bc.BicomplexWarning, match="`node layer node layer`, give --format muxviz"):
        bc.read_network(SAMPLES / "four_columns.edges")
    network = bc.read_network(SAMPLES / "four_columns.edges", "muxviz")
    assert [network.edges(layer) for layer in network.layers] == [[(1, 2), (2, 3), (3, 4)], [(1, 3), (4, 5)]]


@pytest.mark.parametrize(
    ("name", "nodes", "layers", "note"),
    [
        ("ages_multiplex.edges", (1, 2, 3), (1, 2), "the ids are the labels"),
        ("muxviz/label_last.txt", ("alice", "bob", "carl"), ("A", "B"), ""),
        ("muxviz/label_first.txt", ("alice", "bob", "carl"), ("A", "B"), ""),
        ("muxviz/by_label.txt", ("alice", "bob", "carl"), ("A", "B"), ""),
        ("coordinates.net", ("ann", "bo", "cy"), (1, 2), ""),
        ("some_names.net", ("a", "b", 3), (1, 2), "keep their ids"),
        ("tabs.net", ("a", "c", "d"), (1, 2), ""),
        ("trailing_comment.net", ("a # b", "c", "d"), (1, 2), ""),
        ("unquoted_names.net", ("sp|P1|A", "sp|P2|B", "sp|P3|C"), (1, 2), ""),
        ("semicolons.mpx", ("x", "y", "z"), ("A", "B"), ""),
        ("interlayer_weight.mpx", ("x", "y", "z"), ("A", "B"), ""),
    ],
)
def test_networks(name, nodes, layers, note):
    network = read(SAMPLES / name).content
    assert (network.nodes, network.layers) == (nodes, layers)
    assert [note in said for said in network.notes] == [True] * bool(note)


def test_edges_by_label_and_weights_between_layers():
    by_label = bc.read_network(SAMPLES / "muxviz/by_label.txt")
    assert (by_label.edges("A"), by_label.edges("B")) == ([("alice", "bob"), ("bob", "carl")], [("alice", "carl")])
    assert edges_of(bc.read_network(SAMPLES / "interlayer_weight.mpx"))["A", ("x", "z"), "B"] == 2.5


def test_a_missing_weight_is_refused_when_it_is_used():
    assert run("hubs", SAMPLES / "missing_weight.mpx").code == 0
    code, _, err = run("hubs", SAMPLES / "missing_weight.mpx", "--weighted")
    assert (code, "The edge 'y'–'z' has no weight" in err) == (2, True)


def test_the_command_lifts_as_far_as_the_question_needs():
    pair = "--layers", "a", "b"
    assert groups("solid_tetrahedron.csv", *pair) == (["Z", "0", "0", "0"], "")
    code, out, err = run("betti", SAMPLES / "solid_tetrahedron.csv", *pair, "--degree", "1,0", "--json")
    assert (code, json.loads(out)["pairs"][0]["betti"], err) == (0, [{"k": 1, "l": 0, "top": 0, "bottom": 0}], "")
    out = run("spectrum", SAMPLES / "solid_tetrahedron.csv", *pair, "--degree", "1,0", "--json").out
    assert json.loads(out)["pairs"][0]["eigenvalues"] == pytest.approx([2, 2])
    found, err = groups("solid_tetrahedron.csv", *pair, "--max-dim", 2)
    assert (found, "truncation" in err) == (["Z", "0", "Z"], True)
    assert run("check", SAMPLES / "solid_tetrahedron.csv").err.count("truncation") == 1


def test_the_layer_column_can_be_named():
    path = SAMPLES / "layer_named_type.csv"
    assert "name it with --layer-column" in run("hubs", path).err
    assert "name it with --layer-column" in run("homology", path).err
    layers = json.loads(run("info", path, "--layer-column", "type", "--json").out)["layers"]
    assert [(layer["layer"], layer["edges"]) for layer in layers] == [("air", 2), ("rail", 1)]
    assert bc.read_network(path, layer="type").edges("rail") == [("b", "c")]
    with pytest.raises(bc.FormatError, match="holds an end of each edge"):
        bc.read_network(path, layer="source")


def test_the_clique_complex_of_one_graph(tmp_path):
    assert groups("triangle.adjlist", "--clique") == (["Z", "0", "0"], "")
    assert groups("circle.g", "--clique") == (["Z", "0", "0"], "")
    assert "truncation" in groups("triangle.adjlist", "--clique", "--max-dim", 1)[1]
    assert groups("triangle.adjlist", "--clique", "--max-dim", 2)[1] == ""
    for name in ("sphere_nOFF.off", "solid_tetrahedron.csv"):
        assert run("homology", SAMPLES / name, "--clique").code == 2
    assert bc.read_complex(written(tmp_path, {"x": "1 2\n2 3\n1 3\n"}), clique=True).facets() == [(1, 2, 3)]


def test_polymake_labels_are_kept(tmp_path):
    document = {"FACETS": [[0, 1], [1, 2]], "VERTEX_LABELS": ["z", "a b", "007"]}
    space = bc.read_complex(written(tmp_path, {"x.json": json.dumps(document)}))
    assert (space.vertices, space.facets()) == (("z", "a b", "007"), [("z", "a b"), ("a b", "007")])
    with pytest.warns(bc.BicomplexWarning, match="keep their numbers"):
        space = bc.read_complex(written(tmp_path, {"x.json": json.dumps(document | {"VERTEX_LABELS": [*"aab"]})}))
    assert space.vertices == (0, 1, 2)


def test_a_vast_count_of_nodes_is_refused_at_once():
    with pytest.raises(bc.LimitError, match="49,000,000 nodes"):
        bc.read_network(SAMPLES / "many_nodes.txt")


def test_pairs_of_empty_layers_cost_nothing(tmp_path):
    code, out, err = run("betti", SAMPLES / "many_layers.txt", "--json")
    assert (code, len(json.loads(out)["pairs"]), "4,998 layers have no edge" in err) == (0, 2, True)
    multi = bc.MultiComplex.from_network(read(SAMPLES / "many_layers.txt").content)
    assert (len(multi), multi[4_000, 1].size(-1, 1)) == (5_000 * 4_999, 1)
    with pytest.warns(bc.BicomplexWarning, match="24,994,998 pairs are left out"):
        assert len(multi.betti_table()) == 10
    few = bc.MultiComplex.from_network(read(written(tmp_path, {"x": "6 3 3\n1 1 2\n2 2 3\n"})).content)
    assert [(*row[:2], *row[4:]) for row in few.betti_table([(-1, 0)])] == [(*p, *few[p].betti(-1, 0)) for p in few]


def test_info_counts_faces_and_lists_none(monkeypatch):
    monkeypatch.delattr(bc.SimplicialComplex, "__init__")
    cells = json.loads(run("info", SAMPLES / "one_large_facet.txt", "--json").out)["cells"]
    assert (cells[1], sum(row["cells"] for row in cells)) == ({"degree": 1, "cells": 300}, 2**25 - 1)


def test_the_empty_complex_has_reduced_homology(tmp_path):
    assert run("homology", written(tmp_path, {"x": "[[]]"}), "--reduced").out.split()[-2:] == ["-1", "Z"]
    assert bc.SimplicialComplex([()]).betti_numbers(reduced=True) == {-1: 1}
