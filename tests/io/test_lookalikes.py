"""Files that look like those of another format: each is read rightly, read with a note on the doubt, or refused."""

import pytest

import bicomplex as bc
from bicomplex.io.reading import read
from tests.io.test_networks import written

SQUARE = "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n"
PLY = (
    "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\nelement face 1\n"
    "property list uchar int vertex_indices\nelement edge 0\nproperty int vertex1\nproperty int vertex2\nend_header\n"
    "0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n"
)


@pytest.mark.filterwarnings("ignore::bicomplex.BicomplexWarning")
@pytest.mark.parametrize(
    ("name", "content", "betti"),
    [
        ("x.net", '*Vertices 4 2\n1 "a"\n2 "b"\n3 "x"\n4 "y"\n*Matrix\n0 1\n1 0\n', [2, 0]),
        ("x.net", "*Vertices 5 2\n*Matrix\n1 1 1\n1 1 1\n", [1, 2]),
        ("x.adj", SQUARE, [1, 1]),
        ("x.csv", f"0 1 2 3\n{SQUARE}".replace(" ", ","), [1, 1]),
        ("x.csv", "node,a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n", [1, 1]),
        ("x.csv", "u,v,w\n0,1,2\n0,1,3\n0,2,3\n1,2,3\n", [1, 0, 1]),
        ("x.txt", '"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n"3" "a" "c"\n', [1, 1]),
        ("x.txt", '"V1" "V2"\n"1" "a" "b"\n"2" "b" "c"\n"3" "a" "c"\n', [1, 1]),
        ("x.ply", PLY, [1, 0, 0]),
    ],
)
def test_the_homology_is_that_of_what_was_written(name, content, betti, tmp_path):
    found = bc.read_complex(written(tmp_path, {name: content}))
    assert list(found.betti_numbers().values()) == betti


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("1 2 3\n2 1 4\n2 3 4\n3 2 5\n3 4 5\n4 3 1\n4 5 1\n5 4 2\n5 1 2\n1 5 4\n", "--format edges"),
        ("a\tb\tfriend\nb\tc\tfriend\na\tc\tfriend\n", "may describe edges"),
        ("a,b,2020-01-01\nb,c,2020-01-02\na,c,2020-01-03\n", "may describe edges"),
        ("0,a,b\n1,b,c\n2,a,c\n", "may describe edges"),
        ("5 6\n0 1\n1 2\n2 3\n3 4\n4 0\n0 2\n", "may count the nodes"),
        ('"V1","V2","V3"\n"a","b",NA\n"c","d",NA\n"e","f","g"\n', "may be padding"),
    ],
)
def test_a_doubt_is_said(content, doubt, tmp_path):
    assert doubt in " ".join(read(written(tmp_path, {"x.txt": content}), prefer="complex").notes)


@pytest.mark.parametrize(
    ("name", "content", "format"), [("x.lgl", "# a\nb\nc\n# b\nc\n", "LGL"), ("x.sif", "A pp B\nB pp C\n", "SIF")]
)
def test_other_formats_of_graphs_are_refused_by_name(name, content, format, tmp_path):
    with pytest.raises(bc.FormatError, match=format):
        bc.read_complex(written(tmp_path, {name: content}))


@pytest.mark.filterwarnings("ignore::bicomplex.BicomplexWarning")
@pytest.mark.parametrize(
    "names",
    [
        "label,index\nc,3\nb,2\na,1\n",
        "name node\nc 3\nb 2\na 1\n",
        '"nodeID" "nodeLabel"\n"1" 3 "c"\n"2" 2 "b"\n"3" 1 "a"\n',
        "nodeID gene title\n1 a tumour\n2 b breast\n3 c liver\n",
    ],
)
def test_labels_go_to_their_ids(names, tmp_path):
    path = written(tmp_path, {"x_multiplex.edges": "1 1 2 1\n2 1 2 1\n", "x_nodes.txt": names})
    assert list(bc.read_network(path).nodes) == ["a", "b", "c"]


@pytest.mark.parametrize(
    "content", ["gene1,gene2,type\nA,B,x\nB,C,x\nA,C,y\n", '"gene1" "gene2" "type"\n"1" "A" "B" "x"\n"2" "A" "C" "y"\n']
)
def test_a_column_that_the_caller_names_marks_the_header(content, tmp_path):
    path = written(tmp_path, {"x.csv": content})
    assert list(bc.read_network(path, layer="type").layers) == ["x", "y"]
