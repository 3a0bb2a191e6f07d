"""Complexes are freed when they are dropped, and long chains of constructions do not recurse."""

import gc
import pickle
import weakref

import pytest

import bicomplex as bc

CIRCLE, POINT = bc.examples.sphere(1).chain_complex(), bc.ChainComplex({}, cells={0: ["p"]})
STEPS = {
    "direct sum": lambda C: C.direct_sum(bc.ChainComplex({})),
    "shift": lambda C: C.shift(1).shift(-1),
    "tensor": lambda C: C.tensor(POINT),
    "tensor on the left": POINT.tensor,
    "dual": lambda C: C.dual().dual(),
    "quotient": lambda C: C.quotient({}),
    "total": lambda C: bc.DoubleComplex.from_tensor(C, POINT).total(),
    "cone": lambda C: bc.ChainMap(bc.ChainComplex({}), C, {}).cone(),
}


def test_three_hundred_circles():
    folded = CIRCLE
    for _ in range(299):
        folded = folded.direct_sum(CIRCLE)
    assert folded.betti(1) == len(folded.homology(1).generators()) == 300


@pytest.mark.parametrize("step", STEPS)
def test_a_long_chain_of_constructions(step):
    folded = CIRCLE
    for _ in range(1_100):
        folded = STEPS[step](folded)
    (cycle,) = folded.homology(1).generators()
    assert (len(cycle), folded.homology(1).coordinates(cycle)) == (3, (1,))
    assert pickle.loads(pickle.dumps(folded)) == folded


def test_spaces_and_complexes_are_freed_without_a_collection():
    gc.disable()
    try:
        torus, cross = bc.examples.torus(20), bc.examples.cross_betti_figure()
        chains, double = torus.chain_complex(), cross.double_complex()
        chains.homology(1, reduced=True).generators(), chains.cohomology(1).generators(), chains.spectrum(1)
        double.total().homology(1).generators(), double.spectral_sequence(), bc.cross_hubs(cross).ranking
        held = torus, torus._tables[2], chains, chains._boundaries, cross, double
        references = [weakref.ref(thing) for thing in (*held, double.total(), double.row(0))]
        del torus, cross, chains, double, held
        assert [reference() for reference in references] == [None] * len(references)
    finally:
        gc.enable()
