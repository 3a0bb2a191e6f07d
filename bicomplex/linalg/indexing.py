"""Index tricks, by name: sets of positions in an array, handled all at once."""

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


def pair_keys(first: Array, second: Array, bound: int) -> Array:
    """Pack pairs into integers that sort as the pairs do. Each second is below `bound`, and `divmod` unpacks them."""
    keys = first.astype(np.int64)
    keys *= bound
    keys += second
    return keys


def grouped_stably(labels: Array) -> tuple[Array, Array]:
    """Sort labels that are not negative, and say where each came from. Equal ones keep their order.

    numpy sorts packed pairs several times faster than it finds a stable order.
    """
    bits = len(labels).bit_length()
    keys = pair_keys(labels, np.arange(len(labels)), 1 << bits)
    keys.sort()
    return keys >> bits, keys & ((1 << bits) - 1)


def run_starts(values: Array) -> Array:
    """Mark each value that differs from the one before it, and the first."""
    starts = np.ones(len(values), bool)
    starts[1:] = values[1:] != values[:-1]
    return starts


def first_positions(labels: Array, count: int) -> Array:
    """Return where each of the labels 0 … count − 1 first stands. Of several writes to one place, the last stays."""
    first = np.empty(count, np.int32)
    first[labels[::-1]] = np.arange(len(labels) - 1, -1, -1)
    return first


def offsets(sizes: Array) -> Array:
    """Return where runs of these sizes start when they are laid end to end, and then where the last one ends."""
    return np.append(0, np.cumsum(sizes))


class Groups:
    """Positions, grouped by a label in 0 … count − 1. Negative labels are left out."""

    def __init__(self, labels: Array, count: int) -> None:
        self.order = np.argsort(labels, kind="stable")[np.count_nonzero(labels < 0) :]
        self.sizes = np.bincount(labels[self.order], minlength=count)
        self.starts = offsets(self.sizes)

    def __getitem__(self, label: int | np.integer) -> Array:
        return self.order[self.starts[label] : self.starts[label + 1]]

    def labels(self) -> Array:
        """Return the label of each position in `order`."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    def places(self, size: int) -> tuple[Array, Array]:
        """Return the label of each of the positions 0 … size − 1, and its place within its group."""
        label, place = np.full((2, size), -1)
        label[self.order] = self.labels()
        place[self.order] = np.arange(len(self.order)) - self.starts[label[self.order]]
        return label, place
