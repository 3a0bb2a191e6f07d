"""Whether a hub's persistence is more than the degrees predict."""

from collections.abc import Hashable
from concurrent.futures import Executor
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np

from bicomplex.algebra.cells import MAX_CELLS
from bicomplex.algebra.interface import line_through, nonzero_spectrum
from bicomplex.errors import require_choice, require_integer
from bicomplex.hints import Array
from bicomplex.linalg.indexing import offsets
from bicomplex.linalg.spectral.limits import MAX_BLOCK
from bicomplex.networks.hub_stages import find_stages
from bicomplex.networks.layers import Layered, layers_of
from bicomplex.networks.lifts import Lift, cross_edges, lift_name, note_no_triangle, two_layers
from bicomplex.networks.rewiring import Rewirer
from bicomplex.notes import note
from bicomplex.parallel import fan_out
from bicomplex.spaces.cliques import adjacency, extended, extensions
from bicomplex.spaces.interface import cross_from_tables
from bicomplex.spaces.labels import Labels
from bicomplex.tables import Table

_BATCH_EDGES, _BATCH_SAMPLES = 60_000, 25  # several samples make one complex, so that Python's share is small


class Significance(NamedTuple):
    """A hub's cross-degree and persistence; the null's mean; the excess in standard deviations; and its p and q."""

    node: Any
    degree: int
    observed: int
    expected: float
    z: float
    p: float
    q: float


class Null(NamedTuple):
    """How a table was made, and for each of its rows the persistences between which lie 95% of the samples."""

    layers: tuple[Any, Any]
    model: str
    samples: int
    band: Array


class SignificanceTable(Table[Significance]):
    """A table that remembers its null model, for the figure."""

    _null: Null


class _Task(NamedTuple):
    cross: Array
    below: Array
    size: int
    null: str
    seed: int
    samples: int
    max_block: int


def hub_significance(
    network: Layered,
    top: Hashable,
    bottom: Hashable,
    lift: Lift | None = None,
    *,
    symmetric: bool = False,
    samples: int = 999,
    null: Literal["rewire", "relabel"] = "rewire",
    seed: int = 0,
    max_block: int = MAX_BLOCK,
    executor: Executor | None = None,
) -> Table[Significance]:
    """Hold each hub's persistence against that in random networks, which keep the cross-edges and redraw `bottom`.

    The hubs are those of `cross_hubs` on the lift without weights. Rows are `(node, degree, observed, expected, z, p,
    q)`, by p and then by z. If r of the samples score as much or more, p is (1 + r) / (1 + samples), and q is its
    Benjamini–Hochberg adjustment over the hubs. Where all samples agree, z is 0 or infinite. The degree is
    that of `hub_table`. A lone hub among n needs 20 n samples to reach q ≤ 0.05.

    Parameters
    ----------
    null : "rewire" or "relabel"
        Swap the ends of the bottom layer's edges, which keeps each node's degree; or permute its nodes, which keeps
        its shape.
    seed : int
        The result depends on this, and not on the `executor` that shares out the samples.
    """
    from scipy.stats import false_discovery_control

    require_choice("null", null, ("rewire", "relabel"))
    stored, name = layers_of(network), lift_name(network, lift, symmetric)
    s, t = two_layers(stored, top, bottom, weighted=False)
    cross, below, size = cross_edges(stored, s, t, name, symmetric).ends, stored.undirected(t).ends, len(stored.nodes)
    numbers = require_integer("seed", seed, 0), require_integer("samples", samples, 1)
    task = _Task(cross, below, size, null, *numbers, require_integer("max_block", max_block, 1))
    hubs, degrees = np.unique(cross[:, 0], return_counts=True)
    (observed,), triangles = _persistences(task, [below])
    note_no_triangle(cross, triangles)
    step = max(1, min(_BATCH_SAMPLES, _BATCH_EDGES // (1 + len(cross) + len(below) + triangles + size)))
    batches = [range(first, min(first + step, samples)) for first in range(0, samples, step)]
    # A hub's persistence is at most its degree, so each has that many bins.
    starts, counts = offsets(degrees + 1), np.zeros(len(cross) + len(hubs), np.int64)
    for bins, times in fan_out(partial(_tally, task), batches, executor, "null samples"):
        counts[bins] += times
    owner = np.repeat(np.arange(len(hubs)), degrees + 1)
    score, observed = np.arange(len(counts)) - starts[owner], observed[hubs]
    expected = np.bincount(owner, counts * score) / samples
    spread = np.sqrt(np.bincount(owner, counts * (score - expected[owner]) ** 2) / samples)
    with np.errstate(divide="ignore", invalid="ignore"):
        z = np.where(observed == expected, 0.0, (observed - expected) / spread)
    p = (1 + np.bincount(owner, counts * (score >= observed[owner]))) / (1 + samples)
    if triangles and samples > 9 and not (spread.any() or z.any()):
        note("Every sample scores as the network does. If the bottom layer is nearly complete, filter its edges first.")
    order, reached = np.lexsort((-z, p)), np.cumsum(counts) - owner * samples
    band = np.column_stack([np.bincount(owner, reached < share * samples) for share in (0.025, 0.975)])
    columns = stored.nodes.array[hubs], degrees, observed, expected, z, p, false_discovery_control(p) if len(p) else p
    table = SignificanceTable(Significance, [column[order] for column in columns])
    table._null = Null((stored.names.array.item(s), stored.names.array.item(t)), null, samples, band[order])
    return table


def null_of(table: SignificanceTable) -> Null:
    """Return how a table was made."""
    return table._null


def _tally(task: _Task, batch: range) -> tuple[Array, Array]:
    """Draw some samples, and count them by hub and persistence. Each has a stream of random numbers of its own."""
    randoms = [np.random.default_rng([task.seed, number]) for number in batch]
    if task.null == "rewire":
        layers = list(map(Rewirer(task.below, task.size, task.samples).sample, randoms))
    else:
        layers = [np.sort(random.permutation(task.size)[task.below]) for random in randoms]
    hubs, degrees = np.unique(task.cross[:, 0], return_counts=True)
    return np.unique(_persistences(task, layers)[0][:, hubs] + offsets(degrees + 1)[:-1], return_counts=True)


def _persistences(task: _Task, layers: list[Array]) -> tuple[Array, int]:
    """Return each node's persistence over each of some bottom layers, and the number of cross-triangles in all.

    They are lifted side by side, and only as far as the bottom Laplacian at (0, 0) looks.
    """
    size, shifts = len(layers) * task.size, np.arange(len(layers), dtype=np.int32) * task.size
    cross = (task.cross + shifts[:, None, None]).reshape(-1, 2)
    upward = adjacency(np.concatenate([edges + shift for edges, shift in zip(layers, shifts, strict=True)]), size)
    vertices, edges = np.arange(size, dtype=np.int32)[:, None], cross + np.array([0, size], np.int32)
    triangles = extended(edges, extensions(adjacency(cross, size), upward, 0, len(layers) * MAX_CELLS))
    triangles[:, 2] += size
    labels = Labels(np.arange(size))
    space = cross_from_tables((labels, labels), {(0, -1): vertices, (0, 0): edges, (0, 1): triangles}, {})
    stages = find_stages(
        nonzero_spectrum(*line_through(space, 0, 0, "bottom"), task.max_block, None), cross[:, 0], size
    )
    return np.bincount(stages.hub, minlength=size).reshape(len(layers), task.size), len(triangles)
