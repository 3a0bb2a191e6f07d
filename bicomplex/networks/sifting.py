"""Which edges of a layer pass a threshold, a density or a sign."""

import numpy as np

from bicomplex.errors import InputError
from bicomplex.hints import Array
from bicomplex.networks.layers import Layers


def known_weights(stored: Layers, pair: tuple[int, int]) -> Array:
    """Return the weights within a layer or between two, refusing a missing one."""
    ends, weights = stored.edges[pair]
    if len(bad := np.flatnonzero(weights != weights)):
        u, v = stored.nodes.array[ends[bad[0]]].tolist()
        raise InputError(
            f"The edge {u!r}–{v!r} of layer {stored.names.array.item(pair[0])!r} has no weight. Give it one."
        )
    return weights


def densities(stored: Layers, pair: tuple[int, int]) -> Array:
    """Return, for each edge, the share of all possible edges that are there and weigh as much or more."""
    _, which, counts = np.unique(known_weights(stored, pair), return_inverse=True, return_counts=True)
    size = len(stored.nodes)
    possible = size * size if pair[0] != pair[1] else size * (size - 1) // 2
    shares: Array = np.cumsum(counts[::-1])[::-1][which] / possible
    return shares
