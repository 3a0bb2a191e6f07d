"""Two ways from a pair of layers to a crossimplicial complex.

With `weighted=True`, each edge and cross-edge has its weight in the network, and every other cell has weight 1.
"""

from collections.abc import Hashable
from typing import TYPE_CHECKING

import numpy as np

from bicomplex.algebra.cells import MAX_CELLS, check_size
from bicomplex.errors import InputError, InputTypeError
from bicomplex.hints import Array, Bidegree
from bicomplex.notes import note
from bicomplex.spaces.cliques import adjacency, cliques, extended, extensions, has_clique
from bicomplex.spaces.cross import CrossComplex
from bicomplex.spaces.rows import keys
from bicomplex.spaces.tabled import checked_limits

if TYPE_CHECKING:
    from bicomplex.networks.network import MultilayerNetwork


class _Unasked(int):
    """A default, as told from the same number that a caller gave."""


_DEFAULT_DIM = _Unasked(2)


def diffusion_bicomplex(
    network: "MultilayerNetwork",
    top: Hashable,
    bottom: Hashable,
    symmetric: bool = False,
    *,
    weighted: bool = False,
    max_cells: int = MAX_CELLS,
) -> CrossComplex:
    """Return the diffusion bicomplex of layer `top` onto layer `bottom`. Its hubs come from side "bottom".

    Both vertex sets are all the nodes. The top has no edges, and the bottom is its layer's clique complex up to
    triangles. [i; j] is a cross-edge if i–j is in `top` and i < j. [i; j, k] is a cell if both cross-edges exist
    and j–k is in `bottom`. Edges between layers play no part.

    The rule i < j is the paper's, and makes results depend on node order. `symmetric=True` takes both
    directions, and does not depend on it.

    Examples
    --------
    >>> net = bc.MultilayerNetwork.from_layers({"s": [(0, 1), (0, 2)], "t": [(1, 2)]})
    >>> diffusion_bicomplex(net, "s", "t").cells(0, 1)
    [((0,), (1, 2))]
    """
    s, t = _two_layers(network, top, bottom, weighted)
    size, (cross, cross_weights), below = len(network._nodes), network._between(s, s), network._between(t, t)
    check_size(2 * size, checked_limits(2, max_cells)[1], "Leave out the nodes that have no edge")
    if symmetric:
        cross = np.concatenate([cross, cross[:, ::-1]])
        order = np.argsort(keys(cross, size))
        cross, cross_weights = cross[order], np.tile(cross_weights, 2)[order]
    tables = {(-1, n): table + size for n, table in enumerate(cliques(below.ends, size, *checked_limits(2, max_cells)))}
    tables[0, -1] = np.arange(size, dtype=np.int32).reshape(-1, 1)
    tables[0, 0] = cross + np.array([0, size], np.int32)
    check_size(count := sum(map(len, tables.values())), max_cells)
    tables[0, 1] = extended(
        tables[0, 0], extensions(adjacency(cross, size), adjacency(below.ends, size), count, max_cells)
    )
    tables[0, 1][:, 2] += size
    lifted = CrossComplex._of((network._nodes, network._nodes), tables, {})
    return _weighted(lifted, {(0, 0): cross_weights, (-1, 1): below.weights}) if weighted else lifted


def cross_clique_bicomplex(
    network: "MultilayerNetwork",
    top: Hashable,
    bottom: Hashable,
    max_dim: int | None = _DEFAULT_DIM,
    *,
    weighted: bool = False,
    max_cells: int = MAX_CELLS,
) -> CrossComplex:
    """Return the cliques of two layers and the edges between them, up to dimension `max_dim`.

    The cross-edges are the network's edges between the two layers, and no others: a node is joined to its own
    copy only if the network says so. Cross-homology at k + l + 1 = `max_dim` is the truncation's.
    If `max_dim` is left at its default and there are larger cliques, a warning says so. None lifts them all.
    """
    s, t = _two_layers(network, top, bottom, weighted)
    size = len(network._nodes)
    parts = {(1, -1): network._between(s, s), (0, 0): network._between(s, t), (-1, 1): network._between(t, t)}
    offsets = np.array([[0, 0], [0, size], [size, size]], np.int32)
    edges = np.concatenate([part.ends + offset for part, offset in zip(parts.values(), offsets, strict=True)])
    tables = cliques(edges, 2 * size, *checked_limits(max_dim, max_cells))
    if max_dim is _DEFAULT_DIM and has_clique(edges, 2 * size, _DEFAULT_DIM + 1):
        note(
            "The clique lift stops at dimension 2 and leaves larger cliques out, so homology and Laplacians from "
            "dimension 2 on are the truncation's. To say how far to go, give max_dim."
        )
    lifted = CrossComplex._from_flat((network._nodes, network._nodes), tables)
    return _weighted(lifted, {at: part.weights for at, part in parts.items()}) if weighted else lifted


def _two_layers(network: "MultilayerNetwork", top: Hashable, bottom: Hashable, weighted: bool) -> tuple[int, int]:
    if not hasattr(network, "_layer"):
        raise InputTypeError(f"Expected a MultilayerNetwork, not {type(network).__name__}.")
    s, t = network._layer(top), network._layer(bottom)
    if s == t:
        raise InputError(f"Both layers are {network.layers[s]!r}. Name two different layers.")
    if weighted and not network._has_weights:
        raise InputError(
            "This network has no weights. Drop weighted, or if a column holds them, name it as the weight."
        )
    return s, t


def _weighted(lifted: CrossComplex, weights: dict[Bidegree, Array]) -> CrossComplex:
    arrays = {at: array for at, array in weights.items() if at in lifted._tables}
    for at, array in arrays.items():
        floats = array.astype(float)
        for bad in np.flatnonzero(~((floats > 0) & (floats < np.inf))):
            u, v = (node for half in lifted.cells(*at)[bad] for node in half)
            problem = "has no weight" if array[bad] != array[bad] else f"has the weight {array[bad]}"
            raise InputError(f"The edge {u!r}–{v!r} {problem}. Give it a positive one, or do without weights.")
    return lifted._of(lifted._layers, lifted._tables, arrays)
