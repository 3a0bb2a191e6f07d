"""What other libraries write by default is read rightly, or refused by name."""

import json
import pickle
from functools import partial

import meshio
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

import bicomplex as bc
from bicomplex.io.reading import read
from tests.cli.running import run
from tests.io.test_networks import EDGES, EXPECTED, edges_of
from tests.support import with_notes

pytestmark = with_notes


def weighted(edges):
    graph = nx.Graph()
    graph.add_weighted_edges_from(edges)
    return graph


GRAPHS = {
    "cycle": nx.cycle_graph(3),
    "petersen": nx.petersen_graph(),
    "karate": nx.karate_club_graph(),
    "words": nx.les_miserables_graph(),
    "floats": weighted([(0, 1, 0.5), (1, 2, np.float64(1.5)), (0, 2, 1e-9)]),
    "counts": weighted([(1, 2, 50), (2, 3, 70), (1, 3, 40)]),
    "tuples": nx.grid_2d_graph(2, 3),
}
GRAPH_WRITERS = {
    "edgelist": nx.write_edgelist,
    "weighted": nx.write_weighted_edgelist,
    "adjlist": nx.write_adjlist,
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "pajek": nx.write_pajek,
    "edge table": lambda graph, path: nx.to_pandas_edgelist(graph).to_csv(path),
    "adjacency table": lambda graph, path: nx.to_pandas_adjacency(graph).to_csv(path),
}


def as_text(edges):
    return {frozenset(str(end).replace(" ", "") for end in edge) for edge in edges}


@pytest.mark.parametrize("writer", GRAPH_WRITERS)
@pytest.mark.parametrize("name", GRAPHS)
def test_graphs_by_networkx(name, writer, tmp_path):
    graph = GRAPHS[name] if writer not in ("gexf", "graphml") else nx.relabel_nodes(GRAPHS[name], str)
    GRAPH_WRITERS[writer](graph, path := tmp_path / "graph.txt")
    space = bc.read_complex(path)
    assert (space.dimension, len(space.vertices), as_text(space.cells(1))) == (1, len(graph), as_text(graph.edges))
    if nx.is_weighted(graph) and writer != "adjlist":
        found = bc.read_complex(path, weighted=True).chain_complex().weights(1)
        assert sorted(found) == sorted(weight for *_, weight in graph.edges(data="weight"))


@pytest.mark.parametrize("writer", ["edgelist", "graphml", "gexf", "gml", "pajek"])
@pytest.mark.parametrize("attribute", ["layer", "mode"])
def test_layers_from_an_attribute(writer, attribute, tmp_path):
    graph = nx.MultiGraph(
        [("a", "b", {attribute: "air", "weight": 2.5}), ("a", "b", {attribute: "sea", "weight": 3.0})]
    )
    GRAPH_WRITERS[writer](graph, path := tmp_path / "x")
    network = bc.read_network(path, layer=None if attribute == "layer" else attribute)
    assert network == bc.from_networkx(graph, attribute)
    if attribute != "layer":
        with pytest.raises(bc.FormatError, match="name it as the layer"):
            bc.read_network(path)


def test_one_file_a_layer(tmp_path):
    layers = {"air": nx.path_graph(3), "sea": nx.star_graph(3)}
    nx.write_graphml(layers["air"], air := tmp_path / "air.graphml.gz")
    nx.write_pajek(layers["sea"], sea := tmp_path / "sea.net")
    for paths in ([air, sea], {"air": air, "sea": sea}):
        network = bc.read_network(paths)
        assert {name: network.edges(name) for name in network.layers} == {s: list(g.edges) for s, g in layers.items()}
    assert (
        json.loads(run("hubs", air, sea, "--layers", "sea", "air", "--json").out)["pairs"][0]["hubs"][0]["node"] == "0"
    )


@pytest.mark.parametrize(
    ("write", "name"),
    [
        (nx.write_multiline_adjlist, "multiline adjacency list"),
        (nx.write_graph6, "graph6"),
        (nx.write_sparse6, "sparse6"),
        (nx.write_network_text, "drawing of a graph"),
        (nx.write_latex, "LaTeX"),
        (lambda graph, path: path.write_text(json.dumps(nx.node_link_data(graph, edges="links"))), "networkx's JSON"),
        (lambda graph, path: path.write_text(json.dumps(nx.adjacency_data(graph))), "networkx's JSON"),
        (lambda graph, path: path.write_text(json.dumps(nx.cytoscape_data(graph))), "networkx's JSON"),
        (lambda graph, path: path.write_bytes(pickle.dumps(graph)), "pickle"),
        (lambda graph, path: nx.write_edgelist(nx.relabel_nodes(graph, "a {}".format), path), "holds a blank"),
        (lambda graph, path: nx.write_adjlist(nx.relabel_nodes(graph, "{} a".format), path), "holds a blank"),
    ],
)
def test_other_forms_by_networkx_are_refused_by_name(write, name, tmp_path):
    write(nx.cycle_graph(4), path := tmp_path / "x")
    with pytest.raises(bc.FormatError, match=name):
        read(path)


TABLE = pd.DataFrame(EDGES, columns=["layer", "source", "target", "weight"])


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("x.csv", TABLE.to_csv),
        ("x.csv.bz2", TABLE.to_csv),
        ("x.csv.xz", partial(TABLE.to_csv, index=False, sep="\t")),
        ("x.xlsx", TABLE.to_excel),
        ("x.xlsx", partial(TABLE.to_excel, index=False, startrow=2, startcol=1)),
    ],
)
def test_networks_by_pandas(name, write, tmp_path):
    write(tmp_path / name)
    assert edges_of(bc.read_network(tmp_path / name)) == EXPECTED


@pytest.mark.parametrize("columns", [None, ["x", "y", "z"]])
@pytest.mark.parametrize("writer", ["to_csv", "to_excel", "to_string"])
def test_facets_by_pandas(writer, columns, tmp_path):
    torus = bc.examples.torus(4)
    getattr(pd.DataFrame(torus.facets(), columns=columns), writer)(path := tmp_path / "x.xlsx")
    assert read(path, prefer="complex")[::2] == (torus, ())


def test_the_numbers_that_pandas_puts_above_facets_are_pointed_out(tmp_path):
    torus = bc.examples.torus(4)
    pd.DataFrame(torus.facets()).to_csv(path := tmp_path / "x.csv", index=False)
    with pytest.warns(bc.BicomplexWarning, match="may be a header"):
        bc.read_complex(path)
    assert bc.read_complex(path, header=True) == torus


def test_sheets(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "x.xlsx") as book:
        pd.DataFrame().to_excel(book, sheet_name="blank")
        TABLE.to_excel(book, sheet_name="first")
        pd.DataFrame({"layer": [1.0], "source": ["007"], "target": ['a "b", c']}).to_excel(book, sheet_name="other")
    assert "the sheet 'first' is read, and not 'other'. For another, give --sheet." in run("hubs", path).err
    other = bc.read_network(path, sheet="other")
    assert (other.layers, other.nodes, other.notes) == ((1,), ("007", 'a "b", c'), ())
    with pytest.raises(bc.FormatError, match="no sheet 'gone'"):
        bc.read_network(path, sheet="gone")


MATRIX = np.array([[2, 0, 4], [0, 3, 0], [4, 0, 0]])


@pytest.mark.parametrize(
    ("write", "name"),
    [
        (TABLE.to_json, "pandas table as JSON"),
        (partial(TABLE.to_json, orient="records"), "JSON list of records"),
        (TABLE.to_html, "HTML"),
        (partial(TABLE.to_xml, parser="etree"), "XML"),
        (TABLE.to_latex, "LaTeX"),
        (TABLE.to_pickle, "pickle"),
        (TABLE.iloc[1:2].to_stata, "Stata"),
        (lambda path: TABLE.to_csv(path, compression="zip"), "zip"),
        (lambda path: sparse.save_npz(path.open("wb"), sparse.csr_array(MATRIX)), "npz"),
        (lambda path: np.save(path.open("wb"), MATRIX), "npy"),
        (lambda path: scipy.io.savemat(str(path), {"a": MATRIX}, appendmat=False), "MATLAB"),
        (lambda path: scipy.io.hb_write(str(path), sparse.csc_array(MATRIX)), "Harwell–Boeing"),
    ],
)
@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning", "ignore::ResourceWarning")
def test_other_forms_by_pandas_and_scipy_are_refused_by_name(write, name, tmp_path):
    write(path := tmp_path / "x")
    with pytest.raises(bc.FormatError, match=name):
        read(path)


@pytest.mark.parametrize("convert", [np.asarray, sparse.coo_array, partial(sparse.csr_array, dtype=float)])
@pytest.mark.parametrize("matrix", [MATRIX, MATRIX[:2], np.triu(MATRIX, 1) - np.tril(MATRIX, -1)])
def test_matrices_by_scipy(matrix, convert, tmp_path):
    scipy.io.mmwrite(path := tmp_path / "x.mtx", convert(matrix))
    assert bc.read_complex(path) == bc.ChainComplex({1: matrix})


def test_adjacency_matrices_by_scipy_and_numpy(tmp_path):
    graph = nx.karate_club_graph()
    scipy.io.mmwrite(tmp_path / "x.mtx", nx.to_scipy_sparse_array(graph))
    np.savetxt(tmp_path / "x.txt", nx.to_numpy_array(graph))
    for name in ("x.mtx", "x.txt"):
        found = bc.read_complex(tmp_path / name, clique=True, weighted=True)
        assert found == bc.SimplicialComplex.from_graph(graph, weighted=True)


POINTS = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]], float)
SPHERE = meshio.Mesh(POINTS[:4], [("triangle", np.array(bc.examples.sphere(2).facets(), np.int32))])
SOLID = meshio.Mesh(POINTS[:4], [("tetra", np.array([[0, 1, 2, 3]], np.int32))])
PYRAMID = meshio.Mesh(
    POINTS, [("quad", np.int32([[0, 1, 2, 3]])), ("triangle", np.int32([[i, (i + 1) % 4, 4] for i in range(4)]))]
)


@pytest.mark.parametrize(
    ("suffix", "mesh", "options"),
    [
        *((suffix, SPHERE, {}) for suffix in ("obj", "ply", "stl", "off")),
        ("ply", SPHERE, {"binary": False}),
        ("stl", SPHERE, {"binary": True}),
        ("obj", PYRAMID, {}),
        ("ply", PYRAMID, {}),
        ("ply", PYRAMID, {"binary": False}),
    ],
)
def test_meshes_by_meshio(suffix, mesh, options, tmp_path):
    mesh.write(path := tmp_path / f"x.{suffix}", **options)
    found = read(path.rename(tmp_path / "x"))
    assert (found.format, found.notes, found.content.betti_numbers()) == (suffix, (), {0: 1, 1: 0, 2: 1})
    assert found.content.size(2) == sum(map(len, mesh.cells))


@pytest.mark.parametrize(
    ("suffix", "name"),
    {
        "vtk": "VTK", "vtu": "VTK", "msh": "Ansys|Gmsh", "mesh": "Medit", "meshb": "binary", "inp": "Abaqus",
        "avs": "AVS", "bdf": "Nastran", "vol": "Netgen", "post": "PERMAS", "su2": "SU2", "dat": "Tecplot",
        "ugrid": "UGRID", "mdpa": "Kratos", "f3grid": "FLAC3D", "xml": "<dolfin>", "ele": "TetGen", "wkt": "WKT",
    }.items(),
)  # fmt: skip
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_other_forms_by_meshio_are_refused_by_name(suffix, name, tmp_path):
    (SPHERE if suffix == "wkt" else SOLID).write(path := tmp_path / f"x.{suffix}")
    with pytest.raises(bc.FormatError, match=name):
        read(path)
