"""Theorem. The ranks, Smith forms and pivots that are found from residues are those over ZZ and QQ, whichever primes
and random rows are drawn.

Proof. Each step is argued where it is made, under "Why the answer is proved", in the files of
`bicomplex/linalg/exact/modular/` and in `swollen_reduction.py` beside it. ∎

The evidence forces those methods on small matrices, which are built to mislead them, and compares with sympy.
"""

from contextlib import contextmanager
from fractions import Fraction
from itertools import combinations, islice, pairwise
from math import gcd, log2, prod

import numpy as np
import pytest
import sympy
from hypothesis import example, given, settings
from hypothesis import strategies as st
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.normalforms import invariant_factors as by_sympy

import bicomplex as bc
from bicomplex.linalg.exact import thresholds
from bicomplex.linalg.exact.column_reduction import reduction
from bicomplex.linalg.exact.modular import determinants, invariant_factors, lifting, rank_profiles, ranks, residues
from bicomplex.linalg.exact.swollen_reduction import Core
from tests import reference
from tests.support import using

FIRST, SECOND, THIRD = islice(residues.primes(), 3)
HARD = 1_000_000_007 * 1_000_000_009 * (2**89 - 1)  # whose factors are not looked for
PLANTED = [1, 1, 2, 3, 6, 2**25, 3**40, 2**61 - 1, FIRST, FIRST * SECOND * THIRD, HARD, 2**89 - 1]


def over_integers(dense):
    return DomainMatrix.from_list(dense.tolist(), sympy.ZZ)


def smith(dense):
    return [abs(int(factor)) for factor in by_sympy(over_integers(dense)) if factor]


def compact(dense):
    return dense.astype(np.int64) if abs(dense).max() < 2**60 else dense


@st.composite
def planted(draw):
    """A diagonal of awkward numbers, between two random matrices. Ranks are often deficient."""
    height, middle, width = (draw(st.integers(1, 5)) for _ in range(3))
    diagonal = np.array(draw(st.lists(st.sampled_from(PLANTED), min_size=middle, max_size=middle)), object)
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    left, right = (random.integers(-3, 4, shape).astype(object) for shape in [(height, middle), (middle, width)])
    return compact(left * diagonal @ right)


MATRICES = planted().filter(np.any)
VANISHING = np.array([[2, 3, 5], [4, 6 + FIRST * SECOND, 10], [6, 9, 15]])


@contextmanager
def forced(**more):
    with using("modular"), pytest.MonkeyPatch.context() as patch:
        patch.setattr(residues, "_FEW_ROWS", 1)
        patch.setattr(lifting, "_AT_ONCE", 1)
        for name, value in more.items():
            patch.setattr(thresholds, name, value)
        yield


def test_a_guess_that_only_fits_the_digits_so_far_is_refused():
    square, sides = np.array([[3]]), np.array([[1]])
    modulus = FIRST**4
    third = np.array([[pow(3, -1, modulus)]], object)
    assert lifting._checked(third, modulus, 3, square, sides).denominator == 3
    assert lifting._checked(third, modulus, 2, square, sides).denominator == 3


@given(MATRICES, st.sampled_from([thresholds.FLOAT_MODULUS, 8]))
@example(VANISHING, thresholds.FLOAT_MODULUS)
@example(np.array([[101, 0], [0, 1], [0, 0]]) @ np.array([[1, 0, 0], [0, 1, 0]]), thresholds.FLOAT_MODULUS)
@example(np.array([[101, 202, 303], [1, 2, 3]]), thresholds.FLOAT_MODULUS)
@example(np.array([[101, 1, 0]]), thresholds.FLOAT_MODULUS)
@example(np.diag(np.array([2**107 - 1, *[(2**107 - 1) * (2**127 - 1)] * 2], object)), thresholds.FLOAT_MODULUS)
@example(np.diag(np.array([2**25, 2**70], object)), thresholds.FLOAT_MODULUS)
@example(np.diag(np.array([2**89 - 1, (2**89 - 1) * HARD, HARD**2], object)), thresholds.FLOAT_MODULUS)
def test_the_smith_form_and_the_rank_are_sympys(dense, largest_prime):
    expected = smith(dense)
    with forced(FLOAT_MODULUS=largest_prime):
        assert invariant_factors.invariant_factors(dense, None) == expected
        rows, columns, *_ = ranks.largest_minor(dense, None)
    assert len(rows) == len(expected) == over_integers(dense[np.ix_(rows, columns)]).rank()


@given(MATRICES, st.sampled_from([4, 9, 12, 2**20, 2**30, 3**41, FIRST**2, HARD]))
@example(np.array([[2, 4], [6, 16]]), 2**20)
def test_groups_modulo_a_number_are_those_of_the_universal_coefficient_theorem(dense, modulus):
    factors = smith(dense)
    orders = [gcd(factor, modulus) for factor in factors]
    with forced():
        groups = bc.ChainComplex({1: dense}).homology_groups(f"Z/{modulus}")
    for degree, size in enumerate(dense.shape):
        assert groups[degree].torsion == tuple(order for order in orders if 1 < order < modulus)
        assert groups[degree].rank == size - len(factors) + orders.count(modulus)


@given(st.integers(0, 10**6), st.integers(1, 12), st.sampled_from([1, 10**3, 10**9, 10**30]))
@example(1, 12, 10**9)
def test_solutions_determinants_and_their_bound_are_right(seed, size, scale):
    random = np.random.default_rng(seed)
    nearly_parallel = random.integers(1, 9, (size, 1)).astype(object) * scale
    square = compact(nearly_parallel + random.integers(-9, 10, (size, size)))
    determinant = int(over_integers(square).det())
    if determinant % FIRST == 0:
        square = np.eye(size, dtype=int)
        determinant = 1
    sides = random.integers(-9, 10, (2, size))
    assert determinants.bits_of_determinant(square) >= log2(abs(determinant))
    assert determinants.determinant_modulo(square[::-1] * (square[::-1] % 2), 7) == (
        int(over_integers(square[::-1] * (square[::-1] % 2)).det()) % 7
    )
    with forced():
        assert determinants.cofactor(square, 1, None) == abs(determinant)
        rows, columns, prime, inverse, _ = ranks.largest_minor(square, None)
        square = square[np.ix_(rows, columns)]
        numerators, denominator = lifting.solve(square, inverse, prime, sides)
    assert (numerators @ square.astype(object) == sides.astype(object) * denominator).all()
    assert gcd(denominator, *numerators.flat) == 1


@given(MATRICES, st.sampled_from([6, 12, 35, 2 * FIRST]))
@example(np.diag([3, 15, 75]), 15)
def test_a_base_that_is_no_prime_is_split_where_that_matters(dense, base):
    expected = smith(dense)
    parts = [gcd(factor, base ** factor.bit_length()) for factor in expected]
    assert invariant_factors._factors_at(dense, len(expected), base) == parts
    assert invariant_factors.diagonal_modulo(dense, base, 2) == [gcd(x, base**2) for x in expected if x % base**2]


def test_products_of_the_largest_residues_are_exact():
    left = np.random.default_rng(0).integers(FIRST // 2 - 1000, FIRST // 2, (5, 70_000))
    target = np.zeros((5, 5))
    residues.subtract_product(target, left.astype(float), left.T.astype(float), FIRST)
    assert not ((target.astype(np.int64) + left @ left.T) % FIRST).any()


def schoolbook_pivots(dense, prime=0):
    """Reduce each row by the earlier ones, over QQ or GF(p). Return each row's pivot or −1, and the pivot entries."""
    reduced, pivots = {}, []
    for row in dense.tolist():
        for j, earlier in reduced.items():
            factor = row[j] * pow(earlier[j], -1, prime) if prime else Fraction(row[j]) / earlier[j]
            row = [x - factor * y for x, y in zip(row, earlier, strict=True)]
        if prime:
            row = [x % prime for x in row]
        pivots.append(next((j for j, x in enumerate(row) if x), -1))
        if pivots[-1] >= 0:
            reduced[pivots[-1]] = row
    return pivots, [row[j] for j, row in reduced.items()]


@given(MATRICES, st.sampled_from([thresholds.FLOAT_MODULUS, 8]))
@example(VANISHING, thresholds.FLOAT_MODULUS)
@example(np.array([[FIRST * SECOND * THIRD, 1], [1, 0]], object), thresholds.FLOAT_MODULUS)
@example(np.array([[1, 1], [1, 1 + prod(islice(residues.primes(), 6))]], object), thresholds.FLOAT_MODULUS)
def test_pivots_from_primes_are_those_from_fractions(dense, largest_prime):
    with forced(FLOAT_MODULUS=largest_prime):
        pivots, minors = rank_profiles.rank_profile(dense)
    entries = [Fraction(minor, before) for before, minor in pairwise([1, *minors])]
    assert (pivots.tolist(), entries) == schoolbook_pivots(dense)


def random_filtration(seed, vertices, share, levels):
    """Edges and then triangles enter in random order, at some number of levels each."""
    random = np.random.default_rng(seed)
    values = {edge: int(random.integers(levels)) for edge in combinations(range(vertices), 2)}
    for triangle in combinations(range(vertices), 3):
        if random.random() < share:
            values[triangle] = levels + int(random.integers(10**6))
    return bc.Filtration(bc.SimplicialComplex(list(values)), lambda cell: values.get(cell, 0))


@contextmanager
def swelling_at_once():
    with pytest.MonkeyPatch.context() as patch:
        original = reduction.Reduced.__init__

        def giving_up(self, *arguments, until_swollen=False):
            original(self, *arguments)
            self.is_finished = self.is_finished and not until_swollen

        patch.setattr(reduction.Reduced, "__init__", giving_up)
        yield


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.integers(8, 26), st.sampled_from([0.12, 0.3, 1]), st.sampled_from([1, 10**6]))
@example(0, 26, 0.3, 1)
@example(1, 32, 0.1, 1)
@example(2, 30, 0.3, 10**6)
def test_barcodes_from_a_core_are_those_from_fractions(seed, vertices, share, levels):
    def bars(filtration, ring):
        return [[bar[:2] for bar in filtration.barcode(n, ring)] for n in (1, 2)]

    def fresh():
        return random_filtration(seed, vertices, share, levels)

    with forced(SWOLLEN_NUMBER=2**10_000):
        expected = bars(fresh(), "QQ")
    ours = fresh()
    with swelling_at_once():
        assert bars(ours, "QQ") == expected
        primes = ours.torsion_primes()
    for prime in {2, 3, 5, 7, *primes}:
        alone = bars(fresh(), f"GF({prime})")
        assert (bars(ours, f"GF({prime})"), prime in primes) == (alone, sorted(alone[0]) != sorted(expected[0]))


@given(MATRICES, st.sampled_from([2, 3, FIRST]))
def test_ranks_modulo_a_prime_are_the_schoolbook_ones(dense, prime):
    with forced():
        assert bc.ChainComplex({1: dense}).betti(0, f"GF({prime})") == len(dense) - reference.rank(dense, prime)


@pytest.mark.parametrize("method", [rank_profiles.rank_profile, lambda x: invariant_factors.invariant_factors(x, None)])
def test_numbers_that_would_fill_the_memory_are_refused(method):
    with forced(MOST_DIGITS=50), pytest.raises(bc.LimitError, match="bits each"):
        method(np.random.default_rng(0).integers(10**9, size=(9, 9)))


@given(MATRICES, st.sampled_from([2, 3, 5, FIRST, 2**61 - 1]))
@example(np.array([[3, 1, 0], [0, 0, 1]]), 3)
@example(np.array([[3, 1, 5], [1, 0, 7], [4, 1, 12]]), 3)
@example(np.array([[1, 5, 0, 1], [0, 2**61 - 1, 1, 1], [1, 6, 0, 2]]), 2**61 - 1)
def test_pivots_modulo_a_prime_from_those_over_the_rationals(dense, prime):
    height, width = dense.shape
    core = Core(bc.ExactMatrix(dense), np.arange(height), np.full(height, -1), np.arange(width), has_all_rows=True)
    assert core.keys_modulo(prime).tolist() == schoolbook_pivots(dense, prime)[0]
