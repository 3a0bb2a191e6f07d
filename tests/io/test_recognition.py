"""Where rows fit two formats, a note names both. Where they fit one, nothing is said."""

import bz2
import gzip
import lzma
import re

import numpy as np
import pytest

import bicomplex as bc
from bicomplex.io.formats import all_formats
from bicomplex.io.reading import read
from tests.io.test_networks import CSV, EXPECTED, edges_of, written
from tests.support import ROOT


def lines(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("name", "content", "format", "rival"),
    [
        ("x.txt", "1 2 9\n2 3 9\n1 3 9\n", "facets", "edges"),
        ("x.txt", "1 2 3\n1 3 4\n2 3 5\n", "facets", "edges"),
        ("x.txt", "1 2 100\n1 2 200\n2 3 300\n", "facets", "edges"),
        ("x.txt", "1 2 3\n2 3\n3\n", "facets", "adjlist"),
        ("x.txt", "1 2 50\n2 3 70\n1 3 40\n", "edges", "facets"),
        ("x.txt", "a b 5\nb c 7\na c 4\n", "edges", "facets"),
        ("x.csv", "gene,partner,score\na,b,5\nb,c,7\na,c,4\n", "edges", "facets"),
        ("x.csv", "a,b,weight\n1,2,3\n2,3,4\n1,3,5\n", "edges", "facets"),
        ("x.edges", "1 2 3\n2 3 1\n1 3 2\n", "edges", "comune"),
        ("x.txt", "0 1 1\n1 0 1\n1 1 0\n", "adjacency", "comune"),
    ],
)
def test_a_choice_between_two_readings_is_said(name, content, format, rival, tmp_path):
    found = read(path := written(tmp_path, {name: content}), prefer="complex")
    assert (found.format, f"give --format {rival}." in found.notes[0]) == (format, True)
    assert not any("settles" in note for note in read(path, rival).notes)


@pytest.mark.parametrize(
    "content",
    [
        "source target weight\n1 2 9\n2 3 9\n1 3 9\n",
        "source target\n1 2\n2 3\n1 3\n",
        "u,v,weight\n1,2,9\n2,3,9\n1,3,9\n",
        "node1,node2\n1,2\n2,3\n1,3\n",
        "# i j w\n1 2 9\n2 3 9\n1 3 9\n",
        "from\tto\tweight\tyear\n1\t2\t9\t2020\n2\t3\t0\t2020\n1\t3\t9\t2021\n",
        "source,target,weight\n1,2,9\n2,3,9 km\n1,3,inf\n",
        "1 2 0.5\n2 3 1.5\n1 3 2\n",
        "1 2 {'weight': np.float64(0.5)}\n2 3 {}\n1 3 {'weight': 2, 'colour': 'dark red'}\n",
        "1,2,{}\n2,3,{}\n1,3,{}\n",
        "*Vertices 3\n*Edgeslist\n1 2 3\n*Arcs\n3 2 1.0 c Blue\n",
        "*Network t\n*Vertices 3\n1 1\n*Matrix\n0 1 1\n0 0 2\n0 0 0\n",
    ],
)
def test_a_triangle_of_edges_is_never_filled(content, tmp_path):
    assert read(written(tmp_path, {"x": content}), prefer="complex").content.facets() == [(1, 2), (1, 3), (2, 3)]


@pytest.mark.parametrize("prefer", [None, "complex"])
@pytest.mark.parametrize("separator", [" ", ","])
@pytest.mark.parametrize(
    "space", [bc.examples.sphere(1), bc.examples.sphere(3), bc.examples.projective_plane(), bc.examples.torus(4)]
)
def test_a_manifold_is_read_without_a_word(space, separator, prefer, tmp_path):
    found = read(written(tmp_path, {"x.txt": lines(space.facets(), separator)}), prefer=prefer)
    assert (found.content, found.notes) == (space, ())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("This is my data set.\nIt has three files, and some notes.\n", "nothing shows which format"),
        ("a -> b\nb -> c\n", "'->' is unlikely to be a vertex"),
        ("digraph G {\n a -> b;\n}\n", "Graphviz"),
        ("c a graph\np edge 3 2\ne 1 2\ne 2 3\n", "DIMACS"),
        ("Simplicial complex with 9 vertices and 18 facets\n", "Sage's summary"),
        ("0.5 0.25\n1.5 2.5\n", "unlikely to be a vertex"),
        ("%%MatrixMarket matrix coordinate real general\n2 1 1\n1 1 0.5\n", "line 3: .* a different complex"),
        ("%%MatrixMarket matrix coordinate integer general\n2 1 2\n1 1 1\n", "2 entries are announced"),
        ("%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 0\n", "Matrix Market banner"),
        ("2 1 M\n1 1 1\n", "ends with the line `0 0 0`"),
        ("2 1 M\n3 1 1\n0 0 0\n", "line 2: .* within 2×1"),
        ("ply\nformat ascii 1.0\nelement vertex 3\n", "no line end_header"),
        ("solid a\nfacet normal 0 0 1\n", "cut short"),
        ("<graphml><graph></graph><graph></graph></graphml>", "several graphs"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><graphml></graphml>', "entities"),
    ],
)
def test_what_is_not_read_is_refused_for_what_it_is(content, message, tmp_path):
    with pytest.raises(bc.FormatError, match=message):
        bc.read_complex(written(tmp_path, {"x": content}))


@pytest.mark.parametrize("seed", range(20))
def test_binary_data_gets_no_advice_on_encodings(seed, tmp_path):
    random = np.random.default_rng(seed)
    data = (
        random.bytes(200)
        if seed % 2
        else random.integers(0, 30, 50).astype(random.choice(["<i2", ">i2", "i4", "f8"])).tobytes()
    )
    with pytest.raises(bc.FormatError, match="binary data") as refusal:
        read(written(tmp_path, {"x": data}, bytes))
    assert not re.search("UTF|encoding", str(refusal.value).partition(": ")[2])


@pytest.mark.parametrize(("suffix", "codec"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_compression(suffix, codec, tmp_path):
    packed = codec.compress(CSV.encode())
    assert edges_of(bc.read_network(written(tmp_path, {f"x.csv.{suffix}": packed}, bytes))) == EXPECTED
    with pytest.raises(bc.FormatError, match="is damaged"):
        read(written(tmp_path, {"x": packed[:-9]}, bytes))


def test_a_few_bytes_may_not_expand_to_millions_of_rows(tmp_path):
    with pytest.raises(bc.LimitError, match="unpack it first"):
        read(written(tmp_path, {"x": bz2.compress(b"\n" * 2**25)}, bytes))


def test_boundary_matrices_keep_every_digit(tmp_path):
    market = f"%%MatrixMarket matrix coordinate real general\n% a comment\n2 1 2\n1 1 {2**70 + 1}\n2 1 -2.0e0\n"
    for content in (market, f"2 1 M\n1 1 {2**70 + 1}\n2 1 -2\n0 0 0\n"):
        assert bc.read_complex(written(tmp_path, {"x": content})) == bc.ChainComplex({1: [[2**70 + 1], [-2]]})


def test_obj_with_textures_polylines_and_relative_corners(tmp_path):
    content = "o a\n" + "v 0 0 0.5\n" * 5 + "vt 0 0\nvn 0 0 1\nf 1/1/1 2/1/1 3//1 4\nl -1 1\nl 5 3 # back\n"
    mesh = bc.read_complex(written(tmp_path, {"x": content}))
    assert (mesh.cells(2), mesh.betti_numbers()) == ([(0, 1, 2, 3)], {0: 1, 1: 1, 2: 0})


def test_pajek_relations_are_layers(tmp_path):
    content = '*Vertices 3\n1 "a b" 0.1 0.2\n2 c ic Red\n*Arcs :1 "likes"\n1 2 3\n*Edges :2 "knows"\n2 3\n'
    network = bc.read_network(written(tmp_path, {"x.net": content}))
    assert edges_of(network) == {
        ("likes", frozenset(["a b", "c"]), "likes"): 3,
        ("knows", frozenset(["c", 3]), "knows"): 1,
    }


@pytest.mark.parametrize(
    ("content", "nodes"),
    [
        ("nodeID nodeAge nodeName\n1 64 Ann Lee\n2 62 Bo\n", ("Ann Lee", "Bo")),
        ("nodeID,sex,gene\n1,f,abc\n2,f,xyz\n", ("abc", "xyz")),
        ("nodeID nodeSex\n1 f\n2 f\n", (1, 2)),
        ("nodeID nodeYear\n1 1990\n2 1991\n", (1, 2)),
        ("nodeID nodeLabel\n1 1990\n2 1991\n", ("1990", "1991")),
        ("# id x y label\n1 0.5 0.1 Ann\n2 0.3 0.2 Bo\n", ("Ann", "Bo")),
        ("1 0.5 0.1\n2 0.3 0.2\n", (1, 2)),
        ("label\tid\nBo\t2\nAnn Lee\t1\n", ("Ann Lee", "Bo")),
    ],
)
def test_the_label_column_is_found_by_its_name_or_its_text(content, nodes, tmp_path):
    assert read(written(tmp_path, {"x.edges": "1 1 2", "x_nodes.txt": content})).content.nodes == nodes


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sheet": "a"}, "sheet does not apply"),
        ({"header": True}, "header does not apply"),
        ({"weighted": True}, "No cell here has a weight"),
        ({"weight": "w"}, "no effect without weighted"),
        ({"clique": True}, "needs a graph"),
    ],
)
def test_an_option_that_would_do_nothing_is_refused(options, message, tmp_path):
    with pytest.raises(bc.InputError, match=message):
        bc.read_complex(written(tmp_path, {"x": "[[1,2,3]]"}), **options)


def test_the_manual_lists_every_format():
    manual = (ROOT / "docs/formats.md").read_text("utf-8")
    assert [format.name for format in all_formats() if format.holds and f"`{format.name}`" not in manual] == []
