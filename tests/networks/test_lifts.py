"""A lift lists a large layer's triangles only when it is asked about them."""

import pickle
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bicomplex as bc
from bicomplex.networks import lifts

EDGES = st.lists(st.sampled_from(list(combinations(range(6), 2))), min_size=1, unique=True)


@given(EDGES, EDGES, st.booleans())
def test_deferred_triangles_are_the_same_triangles(top, bottom, symmetric):
    network = bc.MultilayerNetwork.from_layers({"s": top, "t": bottom})
    eager = bc.diffusion_bicomplex(network, "s", "t", symmetric)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lifts, "_DEFERRING_EDGES", 0)
        deferred = bc.diffusion_bicomplex(network, "s", "t", symmetric)
    assert pickle.loads(pickle.dumps(deferred)).betti_numbers() == eager.betti_numbers()
    assert deferred == eager


def test_hubs_do_not_count_triangles_that_they_never_use():
    network = bc.MultilayerNetwork.from_layers({"s": [(0, 1), (0, 2)], "t": list(combinations(range(150), 2))})
    lifted = bc.diffusion_bicomplex(network, "s", "t", max_cells=20_000)
    assert [hub.node for hub in bc.cross_hubs(lifted).ranking] == [0]
    with pytest.raises(bc.LimitError, match="max_cells"):
        lifted.size(-1, 2)
