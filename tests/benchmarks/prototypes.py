"""Directed flag complexes beside pyflagser; cubical complexes; zigzags beside total homology; a large nerve."""

import json

import numpy as np

from tests.benchmarks.harness import heading, measure, require_same, row
from tests.examples.test_gallery import checked_nilmanifold
from tests.support import SHARED


def directed(_):
    if not (path := SHARED / "data/networks/celegans/celegans_connectome_multiplex.edges").exists():
        print("Skipped: celegans is absent.")
        return
    rows = np.loadtxt(path, usecols=(0, 1, 2), dtype=int)
    arcs = np.unique(rows[(rows[:, 0] > 1) & (rows[:, 1] != rows[:, 2]), 1:], axis=0)
    arrays = {"arcs": np.unique(arcs, return_inverse=True)[1].reshape(-1, 2)}
    heading("cells", "pyflagser, GF(2), s", "ours, GF(2), s", "ours, ZZ, s", "times faster over ZZ", "ours MB")
    peer = measure("prototypes:pyflagser", arrays)
    modular, integral = (measure("prototypes:directed", arrays, ring, warm_up=arrays) for ring in ("GF(2)", "ZZ"))
    require_same(modular.answer, peer.answer, "the directed flag complex")
    row(
        sum(peer.answer[0]),
        peer.seconds,
        modular.seconds,
        integral.seconds,
        peer.seconds / integral.seconds,
        integral.peak,
    )


def cubes(_):
    heading("image", "cells and boundaries s", "their reduction s", "ratio")
    arrays, warm_up = ({"image": np.random.default_rng(0).random((side,) * 3) < 0.5} for side in (100, 40))
    built, whole = (measure("prototypes:cubes", arrays, reduces, warm_up=warm_up).seconds for reduces in (False, True))
    row("100³ voxels, half of them set", built, whole - built, built / (whole - built))


def zigzags(_):
    heading("cells", "total homology s", "zigzags s", "ratio", "zigzags by length")
    total, found = (
        measure(f"prototypes:{name}", {"dimension": 10}, warm_up={"dimension": 8}) for name in ("de_rham", "zigzags")
    )
    require_same(total.answer, sum(count for length, count in found.answer if length % 2), "the total homology")
    counts = ", ".join(f"{length}: {count:,}" for length, count in found.answer)
    row(4**10, total.seconds, found.seconds, found.seconds / total.seconds, counts)
    if (path := SHARED / "expected/nilmanifolds.json").exists():
        checked_nilmanifold(json.loads(path.read_text())["tenfold"])


def nerve(_):
    heading("group", "H₁ to H₄", "s", "MB")
    run = measure("prototypes:symmetric_group", {"letters": 4}, timeout=400)
    if run:
        require_same(run.answer, ["Z/2", "Z/2", "Z/2 + Z/12", "Z/2"], "S₄")
    row("S₄", *((", ".join(run.answer), run.seconds, run.peak) if run else ("", "> 400", "")))
