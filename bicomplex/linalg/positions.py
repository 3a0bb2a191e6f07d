"""Sets of positions in an array, handled all at once."""

import numpy as np

from bicomplex.hints import Array


def without(positions: Array, size: int) -> Array:
    """Return a mask that marks everything but the given positions."""
    mask = np.ones(size, bool)
    mask[positions] = False
    return mask


def spans(starts: Array, stops: Array) -> tuple[Array, Array]:
    """Concatenate the ranges start … stop − 1, and say which range each position came from."""
    lengths = stops - starts
    owner = np.repeat(np.arange(len(starts)), lengths)
    return np.arange(len(owner)) + (stops - np.cumsum(lengths))[owner], owner


class Groups:
    """Positions, grouped by a label in 0 … count − 1. Negative labels are left out."""

    def __init__(self, labels: Array, count: int) -> None:
        self.order = np.argsort(labels, kind="stable")[np.count_nonzero(labels < 0) :]
        self.sizes = np.bincount(labels[self.order], minlength=count)
        self.starts = np.concatenate([[0], np.cumsum(self.sizes)])

    def __getitem__(self, label: int | np.integer) -> Array:
        return self.order[self.starts[label] : self.starts[label + 1]]
