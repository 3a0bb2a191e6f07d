"""Real files, each held to a reading that takes a few plain lines."""

import csv
import json
from collections import Counter
from itertools import permutations

import jsonschema
import pytest
import xgi
from numpy.testing import assert_allclose

import bicomplex as bc
from tests.support import shared, with_notes

pytestmark = with_notes


def network(name):
    return bc.read_network(shared(f"data/networks/{name}"))


def shape(edges):
    """What a renaming of nodes and layers keeps: the degrees in each layer, and the edges of each pair of layers."""
    edges = {frozenset([(s, i), (t, j)]) for s, i, t, j in edges if (s, i) != (t, j)}
    degrees = Counter(end for edge in edges for end in edge)
    by_layer = sorted(sorted(d for (s, _), d in degrees.items() if s == layer) for layer in {s for s, _ in degrees})
    return by_layer, sorted(Counter(frozenset(s for s, _ in edge) for edge in edges).values())


def shape_of(found):
    return shape((s, i, t, j) for s in found.layers for t in found.layers for i, j in found.edges(s, t))


@pytest.mark.parametrize(
    ("name", "nodes", "layers", "order"),
    [
        ("aarhus/CS-Aarhus_multiplex.edges", 61, 5, "0102"),
        ("celegans/celegans_connectome_multiplex.edges", 279, 3, "0102"),
        ("drosophila/drosophila_genetic_multiplex.edges", 8215, 7, "0102"),
        ("euair/EUAirTransportation_multiplex.edges", 450, 37, "0102"),
        ("london/london_transport_multiplex.edges", 369, 3, "0102"),
        ("london/london_transport_raw.edges", 369, 13, "0102"),
        ("pierre_auger/pierreauger_multiplex.edges", 514, 16, "0102"),
        ("homo/homo.txt", 18222, 7, "0102"),
        ("muxviz_general/general_multilayer.edges", 20, 32, "1032"),
        ("siberia/infomap_multilayer_full.txt", 78, 6, "0123"),
        ("infomap/multilayer.net", 5, 2, "0123"),
        ("infomap/multilayer_intra.net", 5, 2, "0102"),
        ("emln/costa2020_edges.csv", 29, 5, "0123"),
        ("emln/kefi2016_edges.csv", 106, 3, "0123"),
        ("mpx/aucs.mpx", 61, 5, "2021"),
        ("mpx/bankwiring.mpx", 14, 6, "2021"),
        ("mpx/florentine.mpx", 15, 2, "2021"),
    ],
)
def test_networks(name, nodes, layers, order):
    found, text, width = network(name), shared(f"data/networks/{name}").read_text(), int(max(order)) + 1
    lines = text.partition("weight,")[2].splitlines()[1:] if "csv" in name else text.split("#EDGES")[-1].splitlines()
    rows = csv.reader(lines, delimiter="," if name.endswith(("csv", "mpx")) else " ")
    rows = [row for row in rows if len(row) >= width and row[0] != "#" and float([*row, 1][width])]
    assert (len(found.nodes), len(found.layers)) == (nodes, layers)
    assert shape_of(found) == shape([row[int(i)] for i in order] for row in rows)


def test_configs_and_sections():
    assert network("muxviz_general/general_multilayer_config.txt") == network("muxviz_general/general_multilayer.edges")
    wars, folder = network("muxviz_starwars/StarWars_config.txt"), shared("data/networks/muxviz_starwars")
    rows = [(path, *line.split()) for path in folder.glob("*.edges") for line in path.read_text().splitlines()]
    assert shape_of(wars) == shape((layer, i, layer, j) for layer, i, j, _ in rows)
    assert (wars.layers[0], wars.nodes[0], len(wars.nodes)) == ("Episode1", "R2_D2", 92)
    assert network("infomap/multilayer_intra_inter.net").edges(1, 2) == [("i", "i")]
    assert network("london/london_transport_multiplex.edges").layers[0] == "Tube (All underground lines aggregated)"
    with pytest.raises(bc.FormatError, match=r"line 2: .* 5 fields"):
        network("siberia/infomap_multilayer_relax.txt")


def test_two_formats_of_one_network_agree():
    edges, mpx = network("aarhus/CS-Aarhus_multiplex.edges"), network("mpx/aucs.mpx")
    assert {s: len(edges.edges(s)) for s in edges.layers} == {s: len(mpx.edges(s)) for s in mpx.layers}
    for pair in permutations(edges.layers, 2):
        assert_allclose(
            *(bc.diffusion_bicomplex(net, *pair, symmetric=True).spectrum(0, 0, "bottom") for net in (edges, mpx))
        )


@pytest.mark.parametrize(
    ("name", "groups"),
    [
        ("off/cube.off", ["Z", "0", "Z"]),
        ("off/3holes.off", ["Z", "Z^6", "Z"]),
        ("off/halftunnel.off", ["Z", "Z^2", "0"]),
        ("polymake/01_manifold_lex_d2_n6_o0_g1_01.mrdi", ["Z", "Z/2", "0"]),
        ("polymake/complex_z3.mrdi", ["Z", "Z/3", "0"]),
    ],
)
def test_complexes(name, groups):
    space = bc.read_complex(shared(f"data/complexes/{name}"))
    assert [str(space.homology(n)) for n in range(3)] == groups


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_hif_files(tmp_path):
    folder = shared("data/complexes/hif")
    good, bad = (sorted((folder / name).iterdir()) for name in ("compliant", "non-compliant"))
    assert (len(good), len(bad)) == (15, 16)
    for path in bad:
        with pytest.raises(bc.FormatError, match=r"must be|unknown field|lacks the field"):
            bc.read_complex(path)
    for path in [*good, folder / "diseasome.json", folder / "lesmis.hif.json"]:
        space, document = bc.read_complex(path), json.loads(path.read_text())
        pairs = [(item["edge"], item["node"]) for item in document["incidences"]]
        facets = [{v for e, v in pairs if e == edge} for edge in dict(pairs)] + [
            [n["node"]] for n in document.get("nodes", [])
        ]
        assert space == bc.SimplicialComplex(facets, vertices=space.vertices)
        assert set(space.vertices) == {v for facet in facets for v in facet}
        bc.write_hif(space.with_weights(len), tmp_path / "x.json")
        jsonschema.validate(
            json.loads((tmp_path / "x.json").read_text()), json.loads((folder / "hif_schema.json").read_text())
        )
    bc.write_hif(bc.examples.torus(), tmp_path / "x.json")
    assert bc.from_xgi(xgi.read_hif(tmp_path / "x.json")) == bc.examples.torus()
