"""Bars against the ranks of induced maps, by every path of the ordered reduction."""

import pickle
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, pairwise
from math import inf, nan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bicomplex as bc
from bicomplex import testing
from bicomplex.algebra.double.double_complex import as_double_complex
from tests.reference import SIDES, modulus_of, persistent_betti
from tests.support import FIELDS, SWEEPS, assert_represents, distinct_values, sweeping

BAND = bc.SimplicialComplex([(0, 1, 2), (1, 2, 3), (2, 3, 4), (0, 3, 4), (0, 1, 4)])
RIM = bc.SimplicialComplex([(0, 2), (2, 4), (1, 4), (1, 3), (0, 3)])
EDGE = bc.SimplicialComplex([(0, 1)])
SURFACES = st.sampled_from(
    [bc.examples.projective_plane(), bc.examples.klein_bottle(), bc.examples.moore_space(3), BAND]
)
ANY = (
    testing.filtrations()
    | testing.filtrations(SURFACES)
    | testing.filtrations(testing.chain_complexes(max_entry=10**9))
)


def assert_counts_ranks(filtration, ring):
    sign = -1 if filtration.descending else 1
    for n, bars in filtration.barcodes(ring).items():
        assert all(sign * birth < sign * death for birth, death in bars)
        for a, b in combinations_with_replacement(distinct_values(filtration, n, n + 1), 2):
            alive = sum(sign * birth <= sign * a and sign * death > sign * b for birth, death in bars)
            assert alive == filtration.betti(n, a, b, ring) == persistent_betti(filtration, n, a, b, modulus_of(ring))


@given(ANY, st.sampled_from(FIELDS), st.sampled_from(sorted(SWEEPS)))
def test_bars_count_the_ranks_of_induced_maps(filtration, ring, method):
    with sweeping(method):
        assert_counts_ranks(filtration, ring)


@pytest.mark.parametrize("ring", FIELDS)
def test_every_path_gives_the_same_bars_where_columns_fill_in(ring):
    space, random = bc.SimplicialComplex(combinations(range(13), 3)), np.random.default_rng(0)
    values = {n: n + random.random(space.size(n)) for n in range(3)}
    found = []
    for method in SWEEPS:
        with sweeping(method):
            found.append((filtration := bc.Filtration(space, values)).barcodes(ring))
            assert_represents(filtration, found[-1][1][-4:], ring)
    assert all(bars == found[0] for bars in found)
    assert sum(death > 2.2 for _, death in found[0][1]) == persistent_betti(filtration, 1, 2, 2.2, modulus_of(ring)) > 0


@given(ANY, st.sampled_from(FIELDS), st.sampled_from(sorted(SWEEPS)))
def test_a_bars_cycle_and_cocycle_live_as_long_as_it_does(filtration, ring, method):
    with sweeping(method):
        for bars in filtration.barcodes(ring).values():
            assert_represents(filtration, bars[:3], ring)


@given(testing.filtrations(testing.simplicial_complexes()), st.permutations(range(7)))
def test_renaming_vertices_breaks_ties_otherwise_and_keeps_the_bars(filtration, names):
    space = filtration.space
    values = {
        tuple(names[v] for v in cell): value
        for n in space.dimensions()
        for cell, value in zip(space.cells(n), filtration.values(n).tolist(), strict=True)
    }
    renamed = bc.SimplicialComplex(values)
    assert bc.Filtration(renamed, values, filtration.descending).barcodes() == filtration.barcodes()


def test_the_field_matters_for_a_band_and_its_rim():
    band = bc.Filtration(BAND, lambda cell: int(cell not in RIM))
    assert band.barcode(1) == band.barcode(1, "GF(3)") == [(0, inf)]
    assert (band.barcode(1, "GF(2)"), band.torsion_primes(), band.at(0)) == ([(0, 1), (1, inf)], (2,), RIM)


@given(
    testing.filtrations()
    | testing.filtrations(SURFACES)
    | testing.filtrations(SURFACES.map(lambda surface: surface.chain_complex().dual()))
)
def test_torsion_primes_are_those_whose_bars_differ(filtration):
    untouched = pickle.loads(pickle.dumps(filtration))  # which derives nothing from the pairs over QQ
    primes, bars = filtration.torsion_primes(), filtration.barcodes()
    for p in {2, 3, 5, 7, 11, *primes}:
        modular = untouched.barcodes(f"GF({p})")
        assert (filtration.barcodes(f"GF({p})"), p in primes) == (modular, modular != bars)


def test_entries_beyond_words():
    prime, chains = 2**89 - 1, bc.ChainComplex({1: [[6 * (2**89 - 1), 1, 0], [0, 2**40, Fraction(1)]]})
    filtration = bc.Filtration(chains, {0: [0, 0], 1: [1, 2, 3]})
    assert (filtration.barcode(0), filtration.torsion_primes()) == ([(0, 1), (0, 2)], (2, 3, prime))
    thirds = bc.Filtration(bc.ChainComplex({1: [[Fraction(1, 3), Fraction(2, 3)]]}), {0: [0], 1: [1, 2]})
    assert (thirds.barcode(1).cycle(0), thirds.barcode(1, "GF(5)").cycle(0)) == ({0: -2, 1: 1}, {0: 3, 1: 1})
    for ask in (thirds.torsion_primes, lambda: thirds.barcode(0, "GF(3)")):
        with pytest.raises(bc.InputError, match="1/3"):
            ask()


@pytest.mark.parametrize(
    "values",
    [
        (1.0, 1.000000000001, 1.000000000002),
        (2**53, 2**53 + 1, 2**53 + 2),
        (10**30, 10**30 + 1, 10**30 + 2),
        (Fraction(1, 3), Fraction(1, 3) + Fraction(1, 10**30), 1),
        (2.0**53, 2**53 + 1, 2.0**54),
    ],
)
def test_values_come_back_as_given(values):
    filtration = bc.Filtration(EDGE, dict(zip([(0,), (1,), (1, 0)], values, strict=True)))
    (first, end), bar = filtration.barcode(0)
    assert (first, *bar, end) == (*values, inf)
    assert list(map(type, (first, *bar))) == list(map(type, values))
    assert [filtration.betti(0, value) for value in values] == [1, 2, 1]


def test_the_smallest_filtrations():
    torus = bc.examples.torus()
    assert bc.Filtration(torus, lambda _: 7).barcodes() == {0: [(7, inf)], 1: [(7, inf)] * 2, 2: [(7, inf)]}
    empty = bc.Filtration(bc.SimplicialComplex(), {})
    assert (empty.barcodes(), np.asarray(empty.barcode(0)).shape, empty.torsion_primes()) == ({}, (0, 2), ())
    assert bc.Filtration(bc.SimplicialComplex([("p",)]), {0: [3]}, descending=True).barcode(0) == [(3, -inf)]
    apart = bc.Filtration(EDGE, {0: [0, 1], 1: [inf]})
    assert (apart.barcode(0), apart.at(inf).size(1), apart.at(-1).size(0)) == ([(0, inf), (1, inf)], 0, 0)
    assert bc.Filtration(torus.chain_complex().shift(-5), lambda _: 0).barcode(-3) == [(0, inf)]


@pytest.mark.parametrize(
    ("space", "values", "message"),
    [
        (EDGE, {0: [0, 2], 1: [1]}, r"cell \(0, 1\) enters at 1, before its face \(1,\) at 2"),
        (bc.examples.one_vertex_torus(), {0: [1], 1: [1, 0, 1], 2: [1, 1]}, "enters at 0, before its face"),
        (EDGE, {0: [0, nan], 1: [1]}, r"cell \(1,\) is nan"),
        (EDGE, {0: [0, "1"], 1: [1]}, r"cell \(1,\) is '1'"),
        (EDGE, lambda _: None, r"cell \(0,\) is None"),
        (EDGE, {0: [0, 0]}, "0 values in degree 1 for 1 cells"),
        (EDGE, {0: [0, 0], 1: [1], 2: [1]}, "1 values in degree 2 for 0 cells"),
        (EDGE, {(0,): 0, (0, 1): 1}, r"\(1,\) has no value"),
        (EDGE, {(0,): 0, (1,): 0, (0, 1): 1, (1, 0): 2}, "two different values"),
        (EDGE, {(0,): 0, (1,): 0, (0, 1): 1, (5,): 2}, r"no cell \(5,\)"),
        (EDGE, [0, 0, 1], "function of the cell"),
        (EDGE, {0: np.ma.masked_equal([0, 1], 1), 1: [1]}, "masked"),
        (bc.ChainComplex({1: [[1]]}), {0: 0}, "several degrees"),
    ],
)
def test_bad_values_are_refused_by_name(space, values, message):
    with pytest.raises(bc.BicomplexError, match=message):
        bc.Filtration(space, values)


def test_bad_questions_are_refused():
    filtration = bc.Filtration(EDGE, len)
    for ask, message in [
        (lambda: filtration.barcode(0, "ZZ"), "needs a field"),
        (lambda: filtration.betti(0, 2, 1), "needs a ≤ b"),
        (lambda: filtration.at(nan), "real number"),
        (lambda: filtration.barcode(0).cycle(2), "no bar 2"),
        (lambda: bc.Filtration(EDGE, len, "yes"), "True or False"),
        (lambda: bc.DoubleFiltration(EDGE, len), "Expected a DoubleComplex"),
    ]:
        with pytest.raises(bc.BicomplexError, match=message):
            ask()


def test_a_truncated_space_says_so():
    filtration = bc.Filtration(bc.examples.Nerve(range(2), lambda a, b: a ^ b, 2), len)
    assert list(filtration.barcodes()) == [0, 1]
    with pytest.warns(bc.BicomplexWarning, match="truncation's"):
        filtration.barcode(2)


def test_a_barcode_is_a_table_and_an_array():
    bars = bc.lower_star_filtration(bc.SimplicialComplex(pairwise(range(5))), [1, 5, 2, 4, 3]).barcode(0)
    assert np.asarray(bars).tolist() == [[1, inf], [2, 5], [3, 4]] == bars.to_pandas().to_numpy().tolist()
    assert (bars[:, 1].tolist(), bars[bars[:, 1] < 9].cycle(-1)) == ([inf, 5, 4], {(2,): -1, (4,): 1})
    assert (bars[1].death, bars.cells(0), bars.cells(2)) == (5, ((0,), None), ((4,), (3, 4)))
    assert pickle.loads(pickle.dumps(bars)).cocycle(2) == bars.cocycle(2) == {(4,): 1}


@given(
    testing.filtrations(testing.cross_complexes(max_dim=2, weighted=True) | testing.double_complexes(weighted=True)),
    st.sampled_from(SIDES),
)
def test_a_double_filtration_is_its_rows_and_columns(filtration, side):
    double = as_double_complex(filtration.space)
    for k, l in double.bidegrees[-3:]:
        line, n = (filtration.row(l), k) if side == "top" else (filtration.column(k), l)
        bars, values = filtration.barcode(k, l, side), distinct_values(line, n, n + 1)
        assert [bar[:2] for bar in bars] == line.barcode(n)
        for a in values[-2:]:
            part = filtration.at(a)
            assert filtration.betti(k, l, a) == part.betti(k, l)
            np.testing.assert_allclose(filtration.spectrum(k, l, side, a), part.spectrum(k, l, side))
            assert abs(filtration.laplacian(k, l, side, a) - part.laplacian(k, l, side)).sum() < 1e-9
            zeros = (filtration.spectrum(k, l, side, a, values[-1]) == 0).sum()
            assert zeros == persistent_betti(line, n, a, values[-1])
            assert filtration.total().at(a).betti_numbers() == as_double_complex(part).total().betti_numbers()


@given(testing.filtrations(testing.simplicial_complexes(max_vertices=3) | testing.cross_complexes(max_top=1)))
def test_a_drawn_filtration_prints_as_code(filtration):
    assert eval(repr(filtration), {"bc": bc, "Fraction": Fraction}) == filtration


def test_an_unbalanced_cycle_has_other_bars_modulo_two_whichever_field_is_asked_first():
    filtration = bc.Filtration(bc.ChainComplex({1: [[1, 1], [1, -1]]}), {0: [0, 0], 1: [1, 2]})
    assert sorted(filtration.barcode(0, "QQ")) == [(0, 1), (0, 2)]
    assert sorted(filtration.barcode(0, "GF(2)")) == [(0, 1), (0, inf)]
    assert filtration.torsion_primes() == (2,)
