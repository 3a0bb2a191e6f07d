from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import bicomplex as bc
from bicomplex import testing
from bicomplex.linalg.spectral import costs, dense_blocks
from tests import reference

COMPLEXES = st.one_of(
    testing.simplicial_complexes(weighted=True).map(lambda K: K.chain_complex()),
    testing.simplicial_complexes().map(lambda K: K.chain_complex()),
    testing.chain_complexes(weighted=True, max_entry=1),
)


def cycle(size, start=0):
    return [(start + i, start + (i + 1) % size) for i in range(size)]


def assert_eigenvectors(chains, n, values, vectors):
    laplacian, vectors = chains.laplacian(n), vectors.toarray()
    weights = chains.weights(n).astype(float)
    assert_allclose(laplacian @ vectors, vectors * values, atol=1e-7 * max(1, abs(laplacian).max()))
    assert_allclose(vectors.T * weights @ vectors, np.eye(len(values)), atol=1e-6)


@given(COMPLEXES, st.integers(0, 5))
def test_spectra_and_eigenspaces_agree_with_dense_matrices(chains, count):
    for n in chains.degrees:
        dense = reference.chain_laplacian(chains, n)
        expected = np.linalg.eigvalsh(reference.symmetric_form(dense, chains.weights(n)))
        close = {"atol": 1e-11 * max(1, expected[-1])}
        assert_allclose(chains.laplacian(n).toarray(), dense.astype(float), **close)
        assert chains.exact_laplacian(n) == sympy.Matrix(dense)
        assert_allclose(chains.spectrum(n), expected, **close)
        assert (
            (chains.spectrum(n) == 0).sum() == len(dense) - reference.rank(dense) == chains.harmonic_basis(n).shape[1]
        )
        assert_allclose(chains.eigenpairs(n, lowest=count).values, expected[:count], **close)
        for highest in (chains.spectrum(n, highest=count), chains.eigenpairs(n, highest=count).values):
            assert_allclose(highest, expected[::-1][:count][::-1], **close)
        spaces = chains.eigenspaces(n)
        assert_allclose([value for value, basis in spaces for _ in range(basis.shape[1])], expected, **close)
        assert (np.diff([space.value for space in spaces]) > 0).all()
        for value, basis in spaces:
            assert_eigenvectors(chains, n, np.full(basis.shape[1], value), basis)


@given(COMPLEXES, st.data(), st.sampled_from([0, 800]))
def test_the_decomposition_agrees_with_dense_least_squares(chains, data, direct_up_to):
    for n in chains.degrees:
        signal = np.array(data.draw(testing.signals(chains, n)))
        root = np.sqrt(chains.weights(n).astype(float))
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(costs, "ALWAYS_DENSE", direct_up_to)
            parts = chains.hodge_decomposition(n, signal)
        images = chains.boundary(n).toarray().T * root[:, None], chains.boundary(n + 1).toarray() / root[:, None]
        for part, image in zip(parts, images, strict=False):
            image = image.astype(float)
            assert_allclose(part, image @ np.linalg.lstsq(image, root * signal, rcond=1e-12)[0] / root, atol=1e-5)
        assert_allclose(sum(parts), signal, atol=1e-9)


@pytest.mark.parametrize(
    "space",
    [
        lambda: bc.examples.torus(70),
        lambda: bc.SimplicialComplex(cycle(20_000)),
        lambda: bc.examples.random_complex(60, 0.04),
    ],
)
def test_the_decomposition_of_a_large_signal(space):
    chains = space().chain_complex()
    signal = np.random.default_rng(0).normal(size=chains.size(1))
    gradient, curl, harmonic = chains.hodge_decomposition(1, signal)
    basis = chains.harmonic_basis(1)
    assert_allclose(harmonic, basis @ (basis.T @ signal), atol=1e-7)
    assert_allclose(chains.coboundary(1).to_scipy() @ gradient, 0, atol=1e-8)
    assert_allclose(chains.boundary(1).to_scipy() @ curl, 0, atol=1e-8)


def test_a_weighted_path():
    path = bc.SimplicialComplex([(0, 1), (1, 2)], weights={(0, 1): 1, (2, 1): 4})
    assert_allclose(path.spectrum(0), [0, 5 - 13**0.5, 5 + 13**0.5])


def test_lone_vertices_have_a_zero_laplacian():
    points = bc.SimplicialComplex([(0,), (1,), (2,)])
    assert points.laplacian(0).toarray().tolist() == [[0] * 3] * 3
    assert points.laplacian(0).dtype == np.float64
    assert (points.laplacian(5).shape, points.spectrum(5).shape, points.chain_complex().eigenspaces(5)) == (
        (0, 0),
        (0,),
        [],
    )


def test_a_filled_triangle_has_one_eigenspace():
    chains = bc.SimplicialComplex([(0, 1, 2)]).chain_complex()
    ((value, basis),) = chains.eigenspaces(1)
    assert chains.laplacian(1).toarray().tolist() == (3 * np.eye(3)).tolist()
    assert (value, np.linalg.matrix_rank(basis.toarray())) == (pytest.approx(3), 3)


@pytest.mark.parametrize("max_block", [10_000, 5])
def test_partial_spectra_find_every_zero(max_block):
    path = bc.SimplicialComplex([*cycle(30)[:-1], (30,)])
    assert path.spectrum(0, lowest=3, max_block=max_block).tolist() == [0, 0, pytest.approx(2 - 2 * np.cos(np.pi / 30))]
    cycles = bc.SimplicialComplex(edge for i in range(12) for edge in cycle(20, 20 * i))
    lowest = cycles.spectrum(1, lowest=14, max_block=max_block)
    assert lowest.tolist() == [0] * 12 + [pytest.approx(2 - 2 * np.cos(np.pi / 10))] * 2


@pytest.mark.parametrize(
    ("space", "degree"),
    [
        (bc.examples.torus(12), 1),
        (bc.SimplicialComplex(edge for i in range(12) for edge in [*cycle(9, 8 * i)]), 1),
        (bc.SimplicialComplex(combinations(range(40), 2)), 0),
        (bc.SimplicialComplex((0, i) for i in range(1, 300)), 1),
        (bc.SimplicialComplex([*cycle(300), *((0, i) for i in range(300, 600))]), 1),
        (bc.examples.random_complex(18, 0.2).with_weights(lambda cell: 1 + sum(cell) % 3), 1),
    ],
)
def test_iterative_eigenpairs_respect_multiplicity(space, degree):
    chains = space.chain_complex()
    expected = np.linalg.eigvalsh(reference.symmetric_form(chains.laplacian(degree).toarray(), chains.weights(degree)))
    for end, values in (("lowest", expected[:16]), ("highest", expected[-16:])):
        found = chains.eigenpairs(degree, **{end: 16}, max_block=10)
        assert_allclose(found.values, values, atol=1e-8)
        assert (found.values == 0).sum() == (values < 1e-9).sum()
        assert_eigenvectors(chains, degree, *found)


def test_the_ends_of_a_long_path():
    size = 30_000
    path = bc.SimplicialComplex(cycle(size)[:-1])
    expected = 4 * np.sin(np.pi * np.arange(size) / (2 * size)) ** 2
    assert_allclose(path.spectrum(0, lowest=3), expected[:3], rtol=1e-6)
    assert_allclose(path.spectrum(0, highest=3), expected[-3:], rtol=1e-12)


def test_zeros_do_not_come_from_a_threshold():
    path = bc.SimplicialComplex([(0, 1), (1, 2), (2, 3)], weights={(1, 2): 1e-18})
    assert path.spectrum(0).tolist() == [0, pytest.approx(1e-18, rel=1e-5, abs=0), pytest.approx(2), pytest.approx(2)]
    assert [basis.shape[1] for _, basis in path.chain_complex().eigenspaces(0)] == [1, 1, 2]


@pytest.mark.parametrize("heavy", [10**14, 10**16])
def test_one_heavy_cell_spoils_no_small_eigenvalue(heavy):
    chains = bc.SimplicialComplex(cycle(5)[:-1], weights={(0, 1): heavy}).chain_complex()
    polynomial = chains.exact_laplacian(0).charpoly()
    expected = [float(root) for root in polynomial.nroots(n=40, maxsteps=500)]
    assert_allclose(chains.eigenpairs(0, lowest=4).values, expected[:4], rtol=1e-6)
    assert_allclose([space.value for space in chains.eigenspaces(0)], expected, rtol=1e-6)
    assert_allclose(abs(chains.harmonic_basis(0).toarray()), 5**-0.5, rtol=1e-6)


def test_a_long_path_with_wild_weights():
    random = np.random.default_rng(0)
    chains = bc.SimplicialComplex(cycle(1_001)[:-1], weights=lambda _: 10 ** random.uniform(-4, 4)).chain_complex()
    assert_allclose(chains.spectrum(0, lowest=4), chains.spectrum(0)[:4], rtol=1e-4)
    assert_allclose(abs(chains.harmonic_basis(0).toarray()), float(chains.weights(0).sum()) ** -0.5, rtol=1e-4)


def test_an_ill_conditioned_isomorphism_has_no_harmonic_part():
    chains = bc.ChainComplex({1: np.eye(45) + 2 * np.eye(45, k=1)})
    assert_allclose(chains.hodge_decomposition(0, np.eye(45)[-1]).harmonic, 0, atol=1e-12)


def test_the_gap_above_a_huge_kernel():
    complete = bc.SimplicialComplex(combinations(range(200), 2))
    assert complete.spectrum(1, lowest=complete.betti(1) + 1)[-2:].tolist() == [0, pytest.approx(200)]


def test_weights_cannot_be_changed_from_outside():
    with pytest.raises(ValueError, match="read-only"):
        bc.CrossComplex([((0,), (0,))], weights=len).chain_complex().weights(1)[0] = 5


def test_the_limit_on_blocks_comes_before_any_is_solved(monkeypatch):
    monkeypatch.delattr(dense_blocks, "_solve")
    with pytest.raises(bc.LimitError, match=r"rows, and the limit is 30\. Ask for a partial spectrum"):
        bc.examples.torus(5).spectrum(1, max_block=30)


def test_a_star_is_solved_on_its_smaller_side():
    star = bc.CrossComplex(((i,), ("hub",)) for i in range(20_000))
    assert star.spectrum(0, 0, "top", max_block=1).tolist() == [0] * 19_999 + [20_000]


def test_symbolic_and_float_weights_each_have_their_method():
    w = sympy.Symbol("w", positive=True)
    edge = bc.SimplicialComplex([(0, 1)], weights={(0, 1): w, (0,): Fraction(1, 2)}).chain_complex()
    assert edge.exact_laplacian(0) == sympy.Matrix([[2 * w, -2 * w], [-w, w]])
    with pytest.raises(bc.InputError, match=r"\(0, 1\).*exact_laplacian"):
        edge.spectrum(0)
    with pytest.raises(bc.InputError, match=r"\(0, 1\) is 0\.1.*Fraction"):
        bc.SimplicialComplex([(0, 1)], weights={(0, 1): 0.1}).chain_complex().exact_laplacian(0)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda C: C.laplacian(1, "left"), "part must be one of"),
        (lambda C: C.spectrum(1, lowest=1, highest=1), "exactly one"),
        (lambda C: C.spectrum(1, lowest=-1), "at least 0"),
        (lambda C: C.spectrum(1, lowest=1, executor=object()), "Drop executor"),
        (lambda C: C.spectrum(1, executor=2), "must be a concurrent"),
        (lambda C: bc.examples.torus(5).spectrum(1, lowest=74, max_block=5), "Ask for fewer"),
        (lambda C: bc.ChainComplex({1: [[1]]}, weights={1: np.array([-1.0])}), "weight of 0 is -1"),
        (lambda C: bc.ChainComplex({1: [[1]]}, weights={1: [1, 2]}), "2 weights in degree 1 for 1 cells"),
        (lambda C: bc.ChainComplex({1: [[10**200]]}).spectrum(1), "more magnitudes than floats hold"),
        (lambda C: C.spectrum(1.5), "must be an integer"),
        (lambda C: C.hodge_decomposition(1, [1, 2]), "needs 3 values"),
        (lambda C: C.hodge_decomposition(1, [1, 2, np.nan]), r"nan on \(1, 2\)"),
        (lambda C: C.hodge_decomposition(1, [1, 2, 1j]), "real numbers"),
        (lambda C: C.hodge_decomposition(1, {(0, 5): 1}), r"no cell \(0, 5\)"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(bc.BicomplexError, match=message):
        call(bc.examples.sphere(1).chain_complex())
