"""The paper's worked examples, with the corrections in docs/paper.md."""

import pytest
import sympy
from numpy.testing import assert_allclose

import bicomplex as bc

FIGURE, KITES = bc.examples.cross_betti_figure(), bc.examples.kites_figure()


def test_cross_betti_vectors():
    vectors = [FIGURE.betti(*at) for at in [(0, -1), (1, -1), (-1, 0), (-1, 1), (0, 0)]]
    assert vectors == [(2, 3), (1, 6), (2, 1), (5, 0), (3, 2)]
    assert FIGURE.flatten().betti_numbers() == FIGURE.chain_complex().betti_numbers() == {0: 1, 1: 4, 2: 0}
    assert KITES.betti(0, 0) == (3, 1)


def test_the_caption_needs_the_edge_that_it_omits():
    captioned = bc.CrossComplex(cell for cell in FIGURE.maximal_cells() if cell != ((3, 4), ()))
    assert (captioned.betti(0, -1), captioned.betti(1, -1)) == ((3, 3), (1, 5))


def test_spectra():
    assert_allclose(FIGURE.spectrum(0, 0, "top"), [0, 0, 0, 1, 1, 1, 2, 3, 5])
    assert_allclose(FIGURE.spectrum(0, 0, "bottom"), [0, 0, 1, 1, 1, 2, 2, 2, 4])


def test_harmonic_and_principal_hubs():
    top, bottom = bc.cross_hubs(FIGURE, "top"), bc.cross_hubs(FIGURE, "bottom")
    assert top.hubness(0) == pytest.approx({1: 2.884299, 4: 1.414214}, abs=1e-6)
    assert top.hubness(top.stages[-1]) == pytest.approx({1: 5**0.5})
    assert bottom.hubness(0) == pytest.approx({6: 2, 4: 1.414214}, abs=1e-6)
    assert bottom.hubness(bottom.stages[-1]) == pytest.approx({6: 2})
    assert top.clusters(0) == {1: [0, 1, 2, 4, 6], 4: [4, 6]}
    assert_allclose(top.intensities(5), [0.4472] * 4 + [0, 0.4472, 0, 0, 0], atol=1e-4)
    assert top.counts.tolist() == [2, 3, 1, 1, 1]
    assert_allclose(top.bars(1), [(0, 1, 2), (3, 5, 2)])


def test_the_printed_harmonic_forms_span_ours():
    printed = sympy.Matrix(
        [
            [0.0290, 0.0290, 0.0290, 0, 0.7035, -0.0870, 0, -0.7035, 0],
            [-0.2872, -0.2872, -0.2872, 0, 0.0710, 0.8616, 0, -0.0710, 0],
            [0.2236, 0.2236, 0.2236, -0.8944, 0, 0.2236, 0, 0, 0],
        ]
    )
    basis = FIGURE.harmonic_basis(0, 0, "top").toarray()
    assert_allclose(basis @ basis.T, sympy.matrix2numpy(printed.T @ printed, float), atol=1e-3)


def test_the_worked_boundaries():
    double = bc.CrossComplex([((0, 1), ("a", "b"))]).double_complex()
    assert double.row(0).boundary_of(0, {((0,), ("a",)): 1}) == {((), ("a",)): 1}
    assert double.column(0).boundary_of(0, {((0,), ("a",)): 1}) == {((0,), ()): 1}
    assert double.column(1).boundary_of(1, {((0, 1), ("a", "b")): 1}) == {((0, 1), ("b",)): 1, ((0, 1), ("a",)): -1}


def test_a_weighted_laplacian_is_not_symmetric():
    weights = {((0,), (0,)): 2, ((1,), (0,)): 4, ((0, 1), (0,)): 8, ((), (0,)): 2}
    space = bc.CrossComplex([((0, 1), (0,)), ((2,), (0,))], weights=weights)
    expected = [[5, -2, 0.5], [-1, 4, 0.5], [1, 2, 0.5]]
    assert space.laplacian(0, 0, "top").toarray().tolist() == expected
    assert space.exact_laplacian(0, 0, "top") == sympy.Matrix(expected).applyfunc(sympy.Rational)
    assert space.degree(((0,), ()), "top", "inner") == 0


def test_kites_and_cones():
    assert bc.kite(KITES, 0, 2, apex=1, side="top") == (0, 1, 2)
    assert bc.kite(KITES, 1, 4, apex=6, side="bottom") == (1, 2, 3, 4)
    assert bc.kite(KITES, 2, 4, apex=1, side="top") is bc.kite(KITES, 2, 3, apex=1, side="top") is None
    closed = {(*cone.base, cone.apex): cone.closed for cone in bc.cones(KITES, "top")}
    assert (closed[2, 4, 1], closed[4, 6, 1], closed[4, 6, 4]) == (True, False, False)
    assert list(bc.cones(KITES, "bottom")) == [("bottom", 4, (1, 4), True)]
    assert (len(list(bc.cones(FIGURE, "top"))), len(bc.cone_basis(FIGURE, "top"))) == (8, 3)
    with pytest.raises(bc.NotFoundError):
        bc.kite(KITES, 0, 99, apex=1, side="top")
