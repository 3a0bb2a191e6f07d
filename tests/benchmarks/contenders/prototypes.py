"""What gets timed for directed cliques, images, zigzags and nerves."""

from collections import Counter
from functools import cache
from itertools import permutations

import numpy as np

TENFOLD = {8: [(-1, -3, 6)], 9: [(1, 1, 4), (1, 3, -6)], 10: [(1, 2, 5), (1, 4, -7)]}


def directed(arrays, ring):
    import bicomplex as bc

    space = bc.directed_flag_complex(arrays["arcs"])
    return [list(space.f_vector), [group.rank for group in space.homology_groups(ring).values()]]


def pyflagser(arrays):
    from pyflagser import flagser_unweighted

    matrix = np.zeros((arrays["arcs"].max() + 1,) * 2, bool)
    matrix[tuple(arrays["arcs"].T)] = True
    found = flagser_unweighted(matrix)
    return [found["cell_count"], found["betti"]]


def cubes(arrays, reduces):
    import bicomplex as bc

    chains = bc.examples.cubical_complex(arrays["image"])
    entries = sum(chains.boundary(n).nnz for n in chains.degrees)
    return list(chains.betti_numbers().values()) if reduces else entries


@cache
def _forms(dimension):
    import pickle

    import bicomplex as bc

    return pickle.dumps(bc.examples.nilmanifold(dimension, {k: TENFOLD[k] for k in TENFOLD if k <= dimension}))


def _fresh(arrays):
    import pickle

    return pickle.loads(_forms(int(arrays["dimension"])))


def de_rham(double):
    return sum(double.total().betti_numbers().values())


def zigzags(double):
    lengths = Counter()
    for _, length, multiplicity in double.zigzags():
        lengths[length] += multiplicity
    return list(lengths.items())


de_rham.prepare = zigzags.prepare = _fresh


def symmetric_group(arrays):
    import bicomplex as bc

    nerve = bc.examples.Nerve(permutations(range(int(arrays["letters"]))), lambda a, b: tuple(a[i] for i in b), 5)
    return [str(nerve.homology(n)) for n in range(1, 5)]
