"""A complex from its non-faces, against the definition."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bicomplex as bc
from bicomplex.spaces.simplicial.listing import cliques
from tests import reference

NONFACES = st.lists(st.lists(st.integers(0, 6), min_size=1, max_size=5, unique=True), max_size=9)
from_nonfaces = bc.SimplicialComplex.from_nonfaces


@given(st.permutations(range(7)), NONFACES, st.none() | st.integers(0, 6), st.sampled_from([9, cliques._CHUNK]))
def test_the_cells_are_the_sets_that_contain_no_nonface(vertices, nonfaces, max_dim, chunk):
    faces = [part for part in reference.subsets(vertices) if not any(set(bad) <= set(part) for bad in nonfaces)]
    expected = bc.SimplicialComplex(faces, vertices=[v for v in vertices if (v,) in faces], max_dim=max_dim)
    size = sum(expected.f_vector)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cliques, "_CHUNK", chunk)
        space = from_nonfaces(vertices, nonfaces, max_dim, max_cells=size)
    assert space == expected
    assert space.truncated_at == expected.truncated_at
    if size:
        with pytest.raises(bc.LimitError):
            from_nonfaces(vertices, nonfaces, max_dim, max_cells=size - 1)


def test_familiar_complexes():
    assert from_nonfaces([], []).dimension == -1
    assert from_nonfaces("ab", []).facets() == [("a", "b")]
    assert from_nonfaces(range(5), [range(5)]) == bc.examples.sphere(3)
    cycle = np.column_stack([np.arange(9), np.roll(np.arange(9), 1)])
    assert from_nonfaces(range(9), cycle).betti_numbers(reduced=True) == {0: 0, 1: 0, 2: 2, 3: 0}
    assert from_nonfaces(range(30), combinations(range(30), 3)).f_vector == (30, 435)


@pytest.mark.parametrize(
    ("vertices", "nonfaces", "error", "message"),
    [
        (range(3), [()], bc.InputError, "is empty"),
        (range(3), [(1, 1)], bc.InputError, "vertex twice"),
        (range(3), [(1, 5)], bc.NotFoundError, "5 is used"),
        ([0, 0], [], bc.InputError, "listed twice"),
        (3, [], bc.InputTypeError, "all the vertices"),
        (None, [(0, 1)], bc.InputTypeError, "all the vertices"),
        (range(3), [0, 1], bc.InputTypeError, "Each non-face"),
        (range(60), [(0, 1)], bc.LimitError, "max_dim"),
        (range(60), [(0, 1, 2)], bc.LimitError, "max_dim"),
        (range(100_000), [], bc.LimitError, "max_dim"),
    ],
)
def test_bad_or_hopeless_input_is_refused(vertices, nonfaces, error, message):
    with pytest.raises(error, match=message):
        from_nonfaces(vertices, nonfaces)
