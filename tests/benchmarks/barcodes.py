"""Barcodes beside GUDHI, Ripser, giotto-ph and cripser, and a persistent spectrum beside PETLS."""

from itertools import combinations
from math import pi, sqrt

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

import bicomplex as bc
from bicomplex import examples
from tests.benchmarks.harness import heading, measure, require_same, row

PATIENCE = 60
RIPSERS = {"ripser": "by_ripser", "giotto-ph": "by_giotto", "GUDHI's Ripser": "by_gudhi_ripser"}
TREE = {"SimplexTree": "by_simplex_tree"}


def lower_star(side):
    return {"facets": np.array(examples.torus(side).facets()), "heights": np.random.default_rng(0).random(side * side)}


def listed(filtration):
    space = filtration.space
    cells = {f"cells {n}": np.array(space.cells(n)) for n in space.dimensions()}
    return cells | {f"values {n}": filtration.values(n) for n in space.dimensions()}


def alpha(points):
    import gudhi

    tree = gudhi.AlphaComplex(points=np.random.default_rng(0).random((points, 3))).create_simplex_tree()
    return listed(bc.filtration_from_gudhi(tree))


def shuffled(vertices):
    space, random = bc.SimplicialComplex(combinations(range(vertices), 3)), np.random.default_rng(0)
    return listed(bc.Filtration(space, {n: n + random.random(space.size(n)) for n in range(3)}))


def flag(points):
    places = np.random.default_rng(0).random((points, 2))
    edges = KDTree(places).query_pairs(sqrt(20 / (pi * points)), output_type="ndarray")
    return {"edges": edges, "lengths": np.linalg.norm(places[edges[:, 0]] - places[edges[:, 1]], axis=1)}


def sphere(points):
    places = np.random.default_rng(0).normal(size=(points, 3))
    return {"points": places / np.linalg.norm(places, axis=1)[:, None]}


def cube(points):
    return {"points": np.random.default_rng(0).random((points, 8))}


def noise(side):
    return {"image": ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(side,) * 3), 2)}


WORKLOADS = {  # how to make it, its size and that of the warm-up, its highest degree, and the peers
    "lower star, torus 500×500": (lower_star, 500, 250, 2, TREE),
    "alpha complex, 50,000 points": (alpha, 50_000, 3_000, 2, TREE),
    "all triangles on 75 vertices": (shuffled, 75, 45, 1, TREE),
    "flag, 20,000 points, to H₂": (flag, 20_000, 15_000, 2, TREE | RIPSERS),
    "Rips, 200 points on a sphere, to H₂": (sphere, 200, 170, 2, RIPSERS),
    "Rips, 1,000 points in an 8-cube, to H₁": (cube, 1_000, 500, 1, RIPSERS),
    "smoothed noise, 100³ voxels": (noise, 100, 70, 2, {"GUDHI": "by_gudhi_cubes", "cripser": "by_cripser"}),
}


def against_peers(options):
    heading("workload", "ours s", "QQ / GF(2)", "ours MB", "peer", "peer s", "times faster", "peer MB")
    for name, (make, size, warm, top, peers) in WORKLOADS.items():
        if options.only not in name:
            continue
        arrays, warm_up = make(size), make(warm)
        ours = measure("barcodes:ours", arrays, top, "GF(2)", warm_up=warm_up)
        rational = measure("barcodes:ours", arrays, top, "QQ", warm_up=warm_up, timeout=PATIENCE)
        ratio = rational.seconds / ours.seconds if rational else f"unfinished in {PATIENCE} s"
        lead = [name, ours.seconds, ratio, ours.peak]
        for peer, function in peers.items():
            run = measure(f"barcodes:{function}", arrays, top, warm_up=make(warm // 10 + 3))
            require_same(True, np.allclose(ours.answer, run.answer, rtol=1e-5), f"{name}, by {peer}")
            row(*lead, peer, run.seconds, run.seconds / ours.seconds, run.peak)
            lead = [""] * 4
    if options.only in "persistent spectrum":
        arrays, warm_up = ({"points": np.random.default_rng(0).random((size, 2))} for size in (1_000, 200))
        ours, peer = (measure(f"barcodes:{name}", arrays, warm_up=warm_up) for name in ("spectrum", "by_petls"))
        require_same(True, np.allclose(ours.answer, peer.answer, atol=2e-3), "the persistent spectrum")
        name = "persistent L₁ spectrum, 1,000 points"
        row(name, ours.seconds, "", ours.peak, "PETLS", peer.seconds, peer.seconds / ours.seconds, peer.peak)
