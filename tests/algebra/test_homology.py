import json
import pickle
from fractions import Fraction
from math import gcd

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import bicomplex as bc
from bicomplex import testing
from tests import reference
from tests.support import METHODS, RINGS, shared, using


@st.composite
def known_complexes(draw):
    """Small and huge torsion, small and huge entries."""
    groups = draw(testing.homologies(min_degree=-1, max_degree=2, max_torsion=draw(st.sampled_from([6, 10**25]))))
    return groups, draw(testing.chain_complexes(homology=groups, max_entry=draw(st.sampled_from([2, 2**40]))))


def combination(chains, coefficients, ring):
    total, modulus = {}, reference.modulus_of(ring)
    for chain, factor in zip(chains, coefficients, strict=True):
        for cell, value in chain.items():
            total[cell] = total.get(cell, 0) + factor * value
    return {cell: x for cell, value in total.items() if (x := value % modulus if modulus else value)}


@pytest.mark.parametrize("method", METHODS)
@given(known_complexes())
def test_known_homology_and_universal_coefficients(method, known):
    groups, chains = known
    with using(method):
        for n in range(-2, 5):
            (rank, torsion), (_, torsion_below) = (groups.get(m, (0, ())) for m in (n, n - 1))
            assert (chains.homology(n).rank, chains.homology(n).torsion) == (rank, torsion)
            assert (chains.cohomology(n).rank, chains.cohomology(n).torsion) == (rank, torsion_below)
            assert chains.betti(n) == rank
            for p in map(reference.modulus_of, RINGS[2:]):
                assert chains.betti(n, f"GF({p})") == rank + sum(d % p == 0 for d in torsion + torsion_below)


@pytest.mark.parametrize("method", METHODS)
@given(
    st.one_of(
        known_complexes().map(lambda known: known[1]),
        testing.simplicial_complexes(max_vertices=6).map(lambda K: K.chain_complex()),
    ),
    st.sampled_from(RINGS),
    st.data(),
)
def test_generators_are_independent_cycles_of_the_stated_orders(method, chains, ring, data):
    modulus = reference.modulus_of(ring)
    with using(method):
        for n in chains.degrees:
            group = chains.homology(n, ring)
            generators, up = group.generators(), chains.boundary(n + 1).toarray().astype(object)
            columns = np.array([[g.get(cell, 0) for g in generators] for cell in chains.cells(n)], object)
            image = chains.boundary(n).toarray().astype(object) @ columns
            assert not (image % modulus if modulus else image).any()
            assert reference.rank(np.hstack([up, columns]), modulus) == reference.rank(up, modulus) + group.rank
            # Modulo each prime, generators and boundaries together span all cycles, so nothing is missing.
            for p in (2, 3, 5) if ring == "ZZ" else ():
                assert reference.rank(np.hstack([up, columns]), p) == chains.size(n) - reference.rank(
                    chains.boundary(n).toarray()
                )

            factors = data.draw(st.lists(st.integers(-3, 3), min_size=len(generators), max_size=len(generators)))
            factors = [
                x * d if d and data.draw(st.booleans()) else x for x, d in zip(factors, group.orders, strict=True)
            ]
            noise = chains.boundary_of(n + 1, data.draw(testing.chains(chains, n + 1)), ring)
            cycle = combination([*generators, noise], [*factors, 1], ring)
            expected = tuple(
                x % (d or modulus) if d or modulus else x for x, d in zip(factors, group.orders, strict=True)
            )
            assert group.coordinates(cycle) == expected
            assert chains.is_boundary(n, cycle, ring) == (not any(expected))
            if not any(expected):
                assert chains.boundary_of(n + 1, chains.bounding_chain(n, cycle, ring), ring) == cycle


@pytest.mark.parametrize("method", METHODS)
@given(testing.chain_complexes(), st.data())
def test_rescaling_cells_by_fractions_keeps_rational_homology(method, chains, data):
    fractions = st.sampled_from([Fraction(1), Fraction(2, 3), Fraction(-1, 5), Fraction(7)])
    scale = {n: np.array([data.draw(fractions) for _ in chains.cells(n)], object) for n in range(-2, 6)}
    scaled = bc.ChainComplex(
        {n: chains.boundary(n).toarray() * scale[n] / scale[n - 1][:, None] for n in chains.degrees}
    )
    with using(method):
        assert scaled.betti_numbers() == chains.betti_numbers()
        for n in scaled.degrees:
            group = scaled.homology(n, "QQ")
            assert [group.coordinates(g) for g in group.generators()] == [tuple(row) for row in np.eye(group.rank)]


def test_a_rational_map():
    chains = bc.ChainComplex({1: [[Fraction(3, 2)]]})
    assert chains.betti_numbers() == {0: 0, 1: 0}
    assert chains.homology(0, "QQ").generators() == []
    assert chains.bounding_chain(0, {0: 1}, "QQ") == {0: Fraction(2, 3)}
    assert chains.betti_numbers("GF(3)") == {0: 1, 1: 1}
    for ring in ("ZZ", "GF(2)"):
        with pytest.raises(bc.InputError, match=r"3/2.*degree 1.*row 0 and column 0"):
            chains.homology(0, ring)


def test_degrees_may_be_negative_or_have_gaps():
    assert bc.ChainComplex({0: [[1, 1]]}).betti_numbers() == {-1: 0, 0: 1}
    assert bc.ChainComplex({1: [[1]], 10**9: [[0]]}).betti_numbers() == {0: 0, 1: 0, 10**9 - 1: 1, 10**9: 1}


def test_a_generator_goes_round_the_hole():
    chains = bc.SimplicialComplex([(0, 1, 2), (0, 3), (2, 3)]).chain_complex()
    (generator,) = chains.homology(1).generators()
    assert chains.betti_numbers() == {0: 1, 1: 1, 2: 0}
    assert chains.is_cycle(1, generator)
    assert not chains.is_boundary(1, generator)
    assert (0, 3) in generator
    assert chains.bounding_chain(1, {(0, 1): 1, (1, 2): 1, (2, 0): 1}) == {(0, 1, 2): 1}
    assert not chains.is_boundary(1, {(0, 1): 1})
    with pytest.raises(bc.InputError, match="not a cycle"):
        chains.homology(1).coordinates({(0, 1): 1})
    with pytest.raises(bc.NotFoundError, match=r"\(1, 3\)"):
        chains.is_cycle(1, {(1, 3): 1})
    with pytest.raises(bc.InputError, match="1/2"):
        chains.is_cycle(1, {(0, 1): Fraction(1, 2)})


def test_generators_of_a_graph_are_short():
    graph = bc.SimplicialComplex(bc.examples.torus(20).cells(1))
    assert max(map(len, graph.homology(1).generators())) <= 2 * 13 + 1  # no vertex is over 13 steps from the root


def test_the_projective_plane():
    facets = ["012", "023", "034", "045", "015", "124", "235", "134", "245", "135"]
    plane = bc.SimplicialComplex(map(int, facet) for facet in facets)
    assert [str(plane.homology(n)) for n in range(3)] == ["Z", "Z/2", "0"]
    assert plane.betti_numbers("GF(2)") == plane.betti_numbers(sympy.GF(2)) == {0: 1, 1: 1, 2: 1}
    assert plane.betti_numbers(sympy.QQ, reduced=True) == {0: 0, 1: 0, 2: 0}
    assert plane.euler_characteristic() == 1


def test_reduced_homology():
    assert bc.SimplicialComplex([(0,), (1,)]).homology(0, reduced=True).generators() in (
        [{(0,): 1, (1,): -1}],
        [{(0,): -1, (1,): 1}],
    )
    assert bc.SimplicialComplex([]).betti(-1, reduced=True) == 1
    with pytest.raises(bc.InputError, match="does not sum to 0"):
        bc.ChainComplex({1: [[1]]}).homology(0, reduced=True)


def test_groups_print_as_in_a_textbook():
    chains = bc.ChainComplex({1: np.diag([2, 2, 3, 0, 0])})
    assert str(chains.homology(0)) == "Z^2 + Z/2 + Z/6"
    assert str(chains.homology(0, "GF(2)")) == "GF(2)^4"
    assert str(chains.homology(0, "QQ")) == "Q^2"
    assert bc.ChainComplex({1: 3 * np.eye(2)}).homology(0)._repr_latex_() == r"$(\mathbb{Z}/3)^{2}$"


@pytest.mark.parametrize("ring", ["GF(4)", "GF(1)", "RR", "Z/4", "Z/1", "F4", sympy.RR, 2, None])
def test_unknown_rings_are_refused(ring):
    with pytest.raises(bc.InputError, match=r"prime"):
        bc.SimplicialComplex([]).betti_numbers(ring)


def test_a_broken_complex_names_the_degree_and_the_cell():
    faces = {"e": [("v", 1)], "f": [("e", 2)]}
    with pytest.raises(bc.LawError, match=r"^∂∂ ≠ 0 in degree 2: cell 'f' maps to 2·'v'\. Check the signs") as caught:
        bc.ChainComplex.from_cells({0: ["v"], 1: ["e"], 2: ["f"]}, faces.get)
    assert pickle.loads(pickle.dumps(caught.value)).cell == "f"
    with pytest.raises(bc.LawError, match=r"'e' gives 'v', which is not a cell in degree 0"):
        bc.ChainComplex.from_cells({0: ["w"], 1: ["e"]}, faces.get)
    with pytest.raises(bc.InputError, match=r"degree 1 has 2 columns, but ∂ in degree 2 has 1 rows"):
        bc.ChainComplex({1: [[0, 0]], 2: [[0]]})
    with pytest.raises(bc.InputError, match="'v' is listed twice"):
        bc.ChainComplex({}, cells={0: ["v", "v"]})
    with pytest.raises(bc.LawError):  # 2^32 · 2^32 is 0 in int64
        bc.ChainComplex({1: [[2**32]], 2: [[2**32]]})


@pytest.mark.parametrize(
    ("space", "groups"),
    [
        (lambda: bc.examples.chessboard_complex(5), {2: "Z/3", 3: "Z^56"}),
        (lambda: bc.examples.chessboard_complex(6), {3: "Z^25 + (Z/3)^10", 4: "Z^210"}),
        (lambda: bc.examples.chessboard_complex(7), {4: "Z^588 + (Z/3)^66", 5: "Z^792"}),
        (lambda: bc.examples.matching_complex(9), {2: "Z^42 + (Z/3)^8", 3: "Z^70"}),
        (lambda: bc.examples.matching_complex(11), {3: "Z^1188 + (Z/3)^45", 4: "Z^252"}),
        (lambda: bc.examples.matching_complex(12), {3: "(Z/3)^56", 4: "Z^12440"}),
        (lambda: bc.examples.torus(300), {1: "Z^2", 2: "Z"}),
    ],
)
def test_published_groups(space, groups):
    space = space()
    assert {n: str(H) for n in space.dimensions() if (H := space.homology(n, reduced=True))} == groups


def test_torsion_generators_of_a_hard_complex():
    chains = bc.examples.chessboard_complex(6).chain_complex()
    group = chains.homology(3)
    for generator, order in list(zip(group.generators(), group.orders, strict=True))[-12:]:
        triple = {cell: 3 * value for cell, value in generator.items()}
        assert gcd(*generator.values()) % 3
        assert not chains.is_boundary(3, generator)
        assert chains.is_boundary(3, triple) == (order == 3)
        assert order == 0 or chains.boundary_of(4, chains.bounding_chain(3, triple)) == triple


def test_the_library_of_triangulations():
    expected = json.loads(shared("expected/triangulations.json").read_text())
    assert len(expected) == 20
    for name, groups in expected.items():
        space = bc.read_complex(shared(f"data/complexes/triangulations/{name}"))
        assert [[space.homology(n).rank, list(space.homology(n).torsion)] for n in space.dimensions()] == groups, name
