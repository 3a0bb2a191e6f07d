"""Complexes over a base field, from coboundaries, and spanned by chains."""

import json
import pickle
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bicomplex as bc
from bicomplex import examples, testing
from tests.cli.running import run
from tests.reference import modulus_of, rank

PLANE = examples.projective_plane()
PRIME_FIELDS = st.sampled_from(["GF(2)", "GF(3)", f"GF({2**89 - 1})"])


def unsigned(space, **options):
    cells = {n: space.cells(n) for n in space.dimensions()}
    return bc.ChainComplex.from_cells(cells, lambda s: [(f, 1) for f in combinations(s, len(s) - 1)], **options)


MOD_2 = unsigned(PLANE, base="GF(2)")
SQUARE = bc.DoubleComplex({(1, 0): [[1]], (1, 1): [[1]]}, {(0, 1): [[1]], (1, 1): [[4]]}, base="GF(3)")


def test_the_base_is_the_default_ring():
    assert (MOD_2.base, MOD_2.betti_numbers(), str(MOD_2.homology(2))) == ("GF(2)", {0: 1, 1: 1, 2: 1}, "GF(2)")
    assert MOD_2.homology(1, "F2") == MOD_2.cohomology(1) == MOD_2.homology_groups()[1]
    assert MOD_2.is_cycle(2, dict.fromkeys(PLANE.cells(2), 1)) and MOD_2.betti(0, reduced=True) == 0
    assert bc.Filtration(MOD_2, len).barcode(2).ring == "GF(2)"
    assert bc.Pair(MOD_2, PLANE.skeleton(1)).connecting(2).shape == (10, 10)
    assert [row.law for row in testing.check_laws(MOD_2)] == ["∂∂ = 0"]
    assert (SQUARE.squares(), SQUARE.total().is_acyclic(), SQUARE.bott_chern(1, 1).ring) == ({(0, 0): 1}, True, "GF(3)")
    assert pickle.loads(pickle.dumps(MOD_2)) == MOD_2 != unsigned(PLANE, check=False)


@given(testing.chain_complexes(max_padding=2), PRIME_FIELDS, st.integers(0, 99))
def test_constructions_stay_over_the_base(plain, field, seed):
    """Adding multiples of p to the entries breaks ∂∂ = 0 over the integers, and changes nothing over GF(p)."""
    random, cells = np.random.default_rng(seed), {n: plain.cells(n) for n in plain.degrees}
    noise = {n: bc.ExactMatrix(random.integers(-1, 2, plain.boundary(n).shape)) for n in plain.degrees}
    based = bc.ChainComplex(
        {n: plain.boundary(n) + modulus_of(field) * noise[n] for n in noise}, cells=cells, base=field
    )
    circle = examples.sphere(1)
    for make in (
        lambda c: c.shift(1).dual(),
        lambda c: c.tensor(circle).direct_sum(c),
        lambda c: (-bc.ChainMap.identity(c) - bc.ChainMap.identity(c)).cone(),
        lambda c: bc.DoubleComplex.from_tensor(circle, c).total(),
        lambda c: bc.Filtration(c, {n: [n] * c.size(n) for n in c.degrees}).at(1),
    ):
        assert make(based).base == field
        assert make(based).homology_groups() == make(plain).homology_groups(field)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda: unsigned(PLANE), r"∂∂ ≠ 0 in degree 2.*base='GF\(2\)'"),
        (lambda: unsigned(PLANE, base="GF(3)"), "Check the signs of its faces.$"),
        (lambda: bc.ChainComplex({1: [[1]], 2: [[2]], 3: [[3]], 4: [[1]]}), "Check the signs of its faces.$"),
        (lambda: bc.DoubleComplex({(1, 0): [[1]], (1, 1): [[1]]}, {(0, 1): [[1]], (1, 1): [[4]]}), r"GF\(3\)"),
        (lambda: unsigned(PLANE, base="ZZ"), "needs a field"),
        (lambda: unsigned(PLANE, base="GF(2)", weights={0: [2] * 6}), "no weights"),
        (lambda: bc.ChainComplex({1: [[Fraction(1, 2)]]}, base="GF(2)"), r"1/2.*not in GF\(2\)"),
        (lambda: MOD_2.homology(1, "ZZ"), r"built over GF\(2\)"),
        (lambda: MOD_2.betti(1, "QQ"), r"built over GF\(2\)"),
        (lambda: MOD_2.cohomology(1, "Z/4"), r"built over GF\(2\)"),
        (lambda: MOD_2.homology(1, "Z/4"), r"built over GF\(2\)"),
        (lambda: bc.ChainMap(MOD_2, PLANE, {}) @ bc.ChainMap(PLANE, MOD_2, {}), r"known only over GF\(2\)"),
        (lambda: MOD_2.direct_sum(SQUARE), "do not mix"),
        (lambda: bc.Filtration(MOD_2, len).torsion_primes(), r"built over GF\(2\)"),
        (lambda: bc.Filtration(MOD_2, len).spectrum(1, 2, 3), "no Laplacian"),
        (lambda: SQUARE.spectral_sequence("top", "QQ"), r"built over GF\(3\)"),
        (lambda: SQUARE.spectrum(0, 0, "top"), "no Laplacian"),
        (lambda: MOD_2.hodge_decomposition(1, {}), "real numbers"),
        (lambda: MOD_2.inner_product(1, {}, {}), "real numbers"),
        *(
            (lambda name=name: getattr(MOD_2, name)(1), "real numbers")
            for name in (
                "laplacian",
                "exact_laplacian",
                "spectrum",
                "harmonic_basis",
                "eigenspaces",
                "adjoint_coboundary",
            )
        ),
    ],
)
def test_refusals_give_the_reason(ask, message):
    with pytest.raises(bc.BicomplexError, match=message):
        ask()


def test_what_is_no_complex_has_no_homology():
    unchecked = unsigned(PLANE, check=False)
    assert unchecked.betti_numbers("GF(2)") == {0: 1, 1: 1, 2: 1}
    assert set(unchecked.boundary_of(1, unchecked.boundary_of(2, {PLANE.cells(2)[0]: 1})).values()) == {2}
    double = bc.DoubleComplex({(1, 0): [[1]]}, {(1, 1): [[1]]}, check=False)
    assert double.betti(1, 0) == (0, 0)
    for ask in (
        unchecked.betti_numbers,
        unchecked.shift(2).homology_groups,
        lambda: unchecked.spectrum(1),
        lambda: unchecked.bounding_chain(0, {}),
        bc.Filtration(unchecked, len).barcodes,
        bc.ChainComplex({1: [[1]], 2: [[1]]}, check=False).betti_numbers,
        double.zigzags,
        double.spectral_sequence,
        lambda: double.aeppli(0, 0),
    ):
        with pytest.raises(bc.LawError, match="∂∂ ≠ 0"):
            ask()


def test_a_saved_complex_keeps_its_base(tmp_path):
    path = tmp_path / "x.json"
    for value in (bc.Filtration(MOD_2, len), bc.DoubleFiltration(SQUARE, lambda _: 0), SQUARE, MOD_2):
        bc.save(value, path)
        assert (bc.load(path), json.loads(path.read_text())["version"]) == (value, 2)
        command = "barcode" if hasattr(value, "space") else "homology"
        assert "GF(" in run(command, path, "--json").out
        assert run("check", path).code == run("betti", path).code == 0
    assert "base: GF(2)" in run("info", path).out
    assert [run(*words, path).code for words in (["spectrum"], ["homology", "--ring", "ZZ"])] == [2, 2]
    path.write_text(path.read_text().replace('"version":2', '"version":1'))
    with pytest.raises(bc.FormatError, match="unknown field 'base'"):
        bc.load(path)


def terms(matrix, source, target):
    return {
        cell: dict(zip(target, column, strict=True)) for cell, column in zip(source, matrix.T.tolist(), strict=True)
    }


@given(testing.simplicial_complexes() | st.just(PLANE))
def test_coboundaries_give_the_same_complex(space):
    cells, delta = {n: space.cells(n) for n in space.dimensions()}, {}
    for n in cells:
        delta |= terms(space.coboundary(n).toarray(), cells[n], space.cells(n + 1))
    assert bc.ChainComplex.from_cochains(cells, delta.get) == space.chain_complex()


@given(testing.double_complexes(), st.booleans(), st.booleans())
def test_squares_may_commute_or_anticommute(double, anticommuting, is_said):
    cells = {at: [(*at, cell) for cell in double.cells(*at)] for at in double.bidegrees}
    top, bottom = {}, {}
    for k, l in cells:
        top |= terms(double.coboundary(k, l, "top").toarray(), cells[k, l], cells.get((k + 1, l), []))
        sign = -1 if anticommuting and k % 2 else 1
        bottom |= terms(sign * double.coboundary(k, l, "bottom").toarray(), cells[k, l], cells.get((k, l + 1), []))
    made = bc.DoubleComplex.from_cochains(cells, top.get, bottom.get, anticommuting if is_said else None)
    assert (made.zigzags(), made.betti_numbers()) == (double.zigzags(), double.betti_numbers())
    for cell in top if anticommuting else ():
        image = made.total().dual().boundary_of(-cell[0] - cell[1], {(cell[:2], cell): 1})
        assert image == {(c[:2], c): x for c, x in (top[cell] | bottom[cell]).items() if x}
    if double.squares():
        with pytest.raises(bc.LawError, match=r"does not (anti)?commute\. Under δ_top"):
            bc.DoubleComplex.from_cochains(cells, top.get, bottom.get, not anticommuting)


def test_faults_of_a_coboundary_are_told_in_its_terms():
    delta = {"f": [("g", 1)], "g": [("h", 1)], "h": []}
    with pytest.raises(bc.LawError, match="δδ ≠ 0 in degree 0: cell 'f' maps to 1·'h'"):
        bc.ChainComplex.from_cochains({0: "f", 1: "g", 2: "h"}, delta.get)
    with pytest.warns(bc.BicomplexWarning, match="no cells are listed above"):
        bc.ChainComplex.from_cochains({0: "f", 1: "g"}, delta.get)
    with pytest.raises(bc.InputTypeError, match="function of the cell"):
        bc.ChainComplex.from_cochains({0: "f", 1: "g"}, delta)


@given(testing.simplicial_complexes(max_vertices=5), st.sampled_from([None, "QQ", "GF(2)", "GF(3)"]), st.data())
def test_chains_and_their_boundaries_span_a_subcomplex(space, base, data):
    whole, modulus = space.chain_complex(), modulus_of(base or "QQ")
    drawn = {n: data.draw(st.lists(testing.chains(space, n), max_size=4)) for n in whole.degrees}
    given_chains = {n: drawn[n] + [whole.boundary_of(n + 1, c) for c in drawn.get(n + 1, [])] for n in drawn}
    part = whole.spanned_by(given_chains, base=base)
    inclusion = bc.ChainMap.from_cells(part, whole, dict)
    for n, listed in given_chains.items():
        matrix = np.array([[c.get(cell, 0) for c in listed] for cell in whole.cells(n)], int)
        assert part.size(n) == rank(matrix, modulus)
        assert inclusion.matrix(n).solve(matrix, base or "ZZ") is not None
        assert bc.ExactMatrix(matrix).solve(inclusion.matrix(n), base or "ZZ") is not None


def test_a_span_has_its_own_torsion_and_must_be_closed():
    interval = bc.ChainComplex({1: [[1]]})
    assert str(interval.spanned_by({1: [{0: 4}, {0: 6}], 0: [{0: 1}]}).homology(0)) == "Z/2"
    assert interval.spanned_by({1: [{0: 1}], 0: [{0: 2}]}).base == "QQ"
    with pytest.raises(bc.LawError, match="the boundary of 2·0 is 2·0"):
        interval.spanned_by({1: [{0: 2}]})
    with pytest.raises(bc.InputTypeError, match="list of dicts"):
        interval.spanned_by({1: {0: 2}})
