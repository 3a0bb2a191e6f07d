"""Laplacians and hubs, beside TopoNetX and beside bare LAPACK."""

import multiprocessing
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np
import threadpoolctl
from scipy.sparse import csgraph

import bicomplex as bc
from bicomplex import examples
from bicomplex.networks.layers import layers_of
from tests.benchmarks.harness import heading, measure, require_same, row
from tests.support import AIR, SHARED

HOMO = SHARED / "data/networks/homo/homo.txt"


def layer_arrays(network, s="s", t="t"):
    stored = layers_of(network)
    ends = {name: stored.between(*[stored.position(layer)] * 2).ends for name, layer in (("s", s), ("t", t))}
    return {name: stored.nodes.array[pairs].astype(int) for name, pairs in ends.items()}


def link_blocks(space):
    """The components of the links, as stacks of dense graph Laplacians: the least that LAPACK has to do."""
    outer = space.laplacian(0, 0, "bottom", "outer")
    component = csgraph.connected_components(outer)[1]
    sizes, stacks = np.bincount(component)[component], {}
    for size in np.unique(sizes[sizes > 1]).tolist():
        cells = np.flatnonzero(sizes == size)
        cells = cells[np.argsort(component[cells], kind="stable")]
        entries, stack = outer[cells][:, cells].tocoo(), np.zeros((len(cells) // size, size, size))
        stack[entries.row // size, entries.row % size, entries.col % size] = entries.data
        stacks[size] = stack
    return stacks


def against_toponetx(options):
    heading("points", "edges", "TopoNetX", "TopoNetX s", "ours s", "times faster", "TopoNetX MB", "ours MB")
    warm_up = {"graph": examples.geometric_graph(50, 20), "max_dim": 2}
    for points in (2_000, 20_000):
        arrays = {"graph": examples.geometric_graph(points, 20), "max_dim": 2}
        ours, peer = (
            measure("laplacian", arrays, warm_up=warm_up),
            measure("toponetx_laplacian", arrays, warm_up=warm_up, python=options.toponetx),
        )
        require_same(ours.answer, peer.answer[1], "L₁")
        row(
            points,
            len(arrays["graph"]),
            peer.answer[0],
            peer.seconds,
            ours.seconds,
            peer.seconds / ours.seconds,
            peer.peak,
            ours.peak,
        )


def hubs(_):
    warm_up = layer_arrays(examples.geometric_multiplex(100))
    heading("workload", "cross-edges", "baseline", "baseline s", "ours s", "ours / baseline", "baseline MB", "ours MB")
    networks = {
        f"geometric, {points:,} points": (examples.geometric_multiplex(points), "s", "t")
        for points in (1_050, 20_000, 200_000, 2_000_000)
    }
    networks |= {"`homo`, layer 2 onto 1": (bc.read_network(HOMO), 2, 1)} if HOMO.exists() else {}
    for name, (network, s, t) in networks.items():
        space, ours = (
            bc.diffusion_bicomplex(network, s, t),
            measure("hubs", layer_arrays(network, s, t), warm_up=warm_up),
        )
        if space.size(0, 0) < 10_000:
            kind, peer = "dense `eigh`", measure("dense_eigh", {"laplacian": space.laplacian(0, 0, "bottom").toarray()})
            require_same(True, np.allclose([ours.answer[key] for key in peer.answer], list(peer.answer.values())), name)
        else:
            stacks = link_blocks(space)
            squares = sum(float((stack**2).sum()) for stack in stacks.values())
            inner = space.degrees(0, -1, "bottom", "outer")
            require_same(
                True, np.allclose((space.spectrum(0, 0, "bottom") ** 2).sum(), squares + (inner**2).sum()), name
            )
            require_same(ours.answer["largest"] // 0.999999, inner.max() // 0.999999, name)
            if "homo" in name:
                stacks = {max(stacks): stacks[max(stacks)]}
            kind = f"`eigvalsh`, one block of {max(stacks):,}" if "homo" in name else "stacked `eigvalsh`"
            peer = measure("stacked_eigvalsh", {str(size): stack for size, stack in stacks.items()})
        row(name, space.size(0, 0), kind, peer.seconds, ours.seconds, ours.seconds / peer.seconds, peer.peak, ours.peak)


def cones(_):
    heading("vertices in one connected link", "cones", "lift and `cones` s")
    for size in (5_000, 50_000, 500_000):
        rim = np.arange(1, size + 1)
        run = measure("cones", {"s": np.column_stack([0 * rim, rim]), "t": np.column_stack([rim[:-1], rim[1:]])})
        row(size, run.answer, run.seconds)


def _ranking(space):
    return bc.cross_hubs(space).ranking


def workers(_):
    import distributed

    dense = bc.diffusion_bicomplex(examples.geometric_multiplex(4_000, 120), "s", "t", symmetric=True)
    patch = examples.geometric_graph(1_500, 12).tolist()
    large = bc.CrossComplex(((hub,), edge) for hub in range(16) for edge in patch)
    light = bc.diffusion_bicomplex(examples.geometric_multiplex(200_000), "s", "t")
    tasks = {
        f"{space.size(0, 0):,} cross-edges, about {space.size(0, 0) // space.size(0, -1):,} a hub": partial(
            _hubs, space
        )
        for space in (large, dense, light)
    }
    if (SHARED / AIR).exists():
        tasks["the 1,332 layer pairs of `euair`"] = partial(
            bc.MultiComplex.from_network(bc.read_network(SHARED / AIR)).map, _ranking
        )
    heading("workload", "serial s", "speed-up, process pool", "speed-up, Dask")
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with (
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool,
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster) as client,
        threadpoolctl.threadpool_limits(1),
    ):
        for name, task in tasks.items():
            (serial, expected), *runs = (
                min((timed(task, executor) for _ in range(3)), key=lambda run: run[0])
                for executor in (None, pool, client.get_executor(pure=False))
            )
            require_same(True, all(answer == expected for _, answer in runs), name)
            row(name, serial, *(serial / seconds for seconds, _ in runs))


def _hubs(space, executor):
    return bc.cross_hubs(space, executor=executor).ranking


def timed(task, executor):
    start = time.perf_counter()
    answer = task(executor=executor)
    return time.perf_counter() - start, answer
