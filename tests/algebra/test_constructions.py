import pickle
from itertools import pairwise
from math import gcd

import flint
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bicomplex as bc
from bicomplex import testing
from bicomplex.linalg.matrix import identity
from tests import reference

FIELDS = st.sampled_from(["QQ", "GF(2)", "GF(3)"])
SMALL = testing.homologies(max_degree=1, max_rank=1, max_torsion=6).flatmap(
    lambda groups: testing.chain_complexes(homology=groups, max_padding=1, max_entry=1)
)
INTERVAL = bc.SimplicialComplex([(0, 1)]).chain_complex()


def cokernel(columns, orders):
    """The invariant factors above 1, then a 0 for each free summand, of a group modulo some columns."""
    form = flint.fmpz_mat(np.hstack([np.array(columns, object), np.diag(np.array(orders, object))]).tolist()).snf()
    return [int(form[i, i]) for i in range(len(orders)) if form[i, i] != 1]


def as_orders(group):
    return [*group.torsion, *[0] * group.rank]


@st.composite
def simplicial_maps(draw):
    source = draw(testing.simplicial_complexes(max_vertices=5, max_dim=2))
    images = {v: draw(st.sampled_from([v, v, v, 0, 1, 2])) for v in source.vertices}
    more = draw(testing.simplicial_complexes(max_vertices=5, max_dim=2, max_facets=2)).facets()
    target = bc.SimplicialComplex([{images[v] for v in facet} for facet in source.facets()] + more)
    return source.chain_map(target, images)


@st.composite
def algebraic_maps(draw):
    """A multiple of the identity, moved by a homotopy."""
    chains, factor = draw(testing.chain_complexes(max_entry=1)), draw(st.integers(-1, 5))
    h = {
        n: np.array([[draw(st.integers(-1, 1)) for _ in chains.cells(n)] for _ in chains.cells(n + 1)], int).reshape(
            chains.size(n + 1), chains.size(n)
        )
        for n in range(-1, 7)
    }
    matrices = {
        n: chains.boundary(n + 1) @ h[n] + h[n - 1] @ chains.boundary(n) + factor * np.eye(chains.size(n))
        for n in chains.degrees
    }
    return bc.ChainMap(chains, chains, matrices), factor


@given(SMALL, SMALL, FIELDS)
def test_kunneth(first, second, field):
    product, double = first.tensor(second), bc.DoubleComplex.from_tensor(first, second)
    testing.check_laws(product, max_block=0)
    testing.check_laws(double, max_block=0)
    for n in range(6):
        pairs = [(k, n - k) for k in range(n + 1)]
        assert product.betti(n, field) == sum(first.betti(k, field) * second.betti(l, field) for k, l in pairs)
        tensor = [gcd(a, b) for k, l in pairs for a in first.homology(k).orders for b in second.homology(l).orders]
        tor = [gcd(a, b) for k, l in pairs for a in first.homology(k).torsion for b in second.homology(l - 1).torsion]
        assert as_orders(product.homology(n)) == cokernel(np.zeros((len(tensor + tor), 0)), tensor + tor)
        assert double.total().homology(n) == product.homology(n)


def test_a_product_multiplies_weights_and_adds_eigenvalues():
    first, second = (bc.ChainComplex({1: [[-1], [1]]}, weights={1: np.array([w])}) for w in (2.0, 0.5))
    assert first.tensor(second).spectrum(0).tolist() == pytest.approx([0, 1, 4, 5])
    assert bc.DoubleComplex.from_tensor(first, second).total().spectrum(1) == pytest.approx(
        first.tensor(second).spectrum(1)
    )


def test_a_huge_product_is_refused():
    torus = bc.examples.torus(40).chain_complex()
    for multiply in (bc.ChainComplex.tensor, bc.DoubleComplex.from_tensor):
        with pytest.raises(bc.LimitError, match="92,160,000 cells"):
            multiply(torus, torus)


def test_a_quotient_keeps_its_cells_and_their_orientation():
    disc = bc.SimplicialComplex([(0, 1, 2), (1, 2, 3)]).chain_complex()
    quotient = disc.quotient(bc.SimplicialComplex([(0, 1), (0, 2), (1, 3), (2, 3)]))
    assert (quotient.cells(1), (0, 1) in quotient.cells(1)) == ([(1, 2)], False)
    assert quotient.homology(2).coordinates({(0, 1, 2): 1, (2, 1, 3): 1}) in [(1,), (-1,)]


def test_the_square_and_the_shift():
    square = INTERVAL.tensor(INTERVAL)
    assert (square.boundary(1) @ square.boundary(2)).nnz == 0
    assert square.boundary_of(2, {((1, 1), ((0, 1), (0, 1))): 1}) == {
        ((0, 1), ((1,), (0, 1))): 1,
        ((0, 1), ((0,), (0, 1))): -1,
        ((1, 0), ((0, 1), (1,))): -1,
        ((1, 0), ((0, 1), (0,))): 1,
    }
    assert INTERVAL.shift(-3).boundary(-2) == -INTERVAL.boundary(1)
    assert INTERVAL.shift(2).boundary(3) == INTERVAL.boundary(1)


@given(testing.chain_complexes(weighted=True, max_entry=1), testing.chain_complexes(max_entry=1))
def test_sums_shifts_and_duals_keep_homology_and_spectra(first, second):
    total = pickle.loads(pickle.dumps(first.direct_sum(second)))
    assert first.dual().dual() == first == first.shift(1).shift(-1)
    for n in total.degrees:
        orders = first.homology(n).orders + second.homology(n).orders
        assert as_orders(total.homology(n)) == cokernel(np.zeros((len(orders), 0)), orders)
        assert list(total.cells(n)) == [(i, cell) for i, part in enumerate((first, second)) for cell in part.cells(n)]
        assert total.spectrum(n) == pytest.approx(sorted([*first.spectrum(n), *second.spectrum(n)]), rel=1e-6, abs=1e-6)
        assert first.dual().spectrum(-n) == pytest.approx(first.shift(1).spectrum(n + 1), rel=1e-6, abs=1e-6)


@given(st.one_of(simplicial_maps(), algebraic_maps().map(lambda drawn: drawn[0])), FIELDS | st.just("ZZ"))
def test_a_cone_is_acyclic_exactly_for_a_quasi_isomorphism(f, ring):
    def is_isomorphism(n):
        source, target, matrix = f.source.homology(n, ring), f.target.homology(n, ring), f.induced(n, ring).toarray()
        # A surjection between isomorphic finitely generated modules is an isomorphism.
        onto = (
            not cokernel(matrix, target.orders)
            if ring == "ZZ"
            else reference.rank(matrix, reference.modulus_of(ring)) == target.rank
        )
        return source == target and onto

    testing.check_laws(f.cone(), max_block=0)
    assert f.cone().is_acyclic(ring) == f.is_quasi_isomorphism(ring) == all(map(is_isomorphism, range(6)))


@given(algebraic_maps(), FIELDS | st.just("ZZ"))
def test_homotopic_maps_induce_the_same_map(drawn, ring):
    f, factor = drawn
    chains, modulus = f.source, reference.modulus_of(ring)
    multiple = bc.ChainMap(chains, chains, {n: factor * np.eye(chains.size(n)) for n in chains.degrees})
    assert isinstance(bc.ChainHomotopy.between(f, multiple, ring), bc.ChainHomotopy)
    for n in chains.degrees:
        diagonal = [factor**2 % (d or modulus) if d or modulus else factor**2 for d in chains.homology(n, ring).orders]
        assert (f @ f).induced(n, ring).toarray().tolist() == np.diag(diagonal).tolist()
    assert (bc.ChainHomotopy.between(f + bc.ChainMap.identity(chains), f, ring) is not None) == chains.is_acyclic(ring)


@pytest.mark.parametrize("labels", [(1, "1", (1,)), (frozenset({1}), frozenset({2}), frozenset({1, 2}))])
def test_a_swap_reverses_a_circle_and_a_rotation_keeps_it(labels):
    a, b, c = labels
    circle = bc.SimplicialComplex([(a, b), (b, c), (c, a)])
    swap, turn = circle.chain_map(circle, {a: b, b: a, c: c}), circle.chain_map(circle, {a: b, b: c, c: a})
    assert (circle.vertices, circle.betti_numbers()) == (labels, {0: 1, 1: 1})
    assert (swap.induced(1)[0, 0], turn.induced(1)[0, 0]) == (-1, 1)
    assert swap @ swap == turn @ turn @ turn == bc.ChainMap.identity(circle)


def test_collapsed_edges_map_to_zero():
    square = bc.SimplicialComplex([(0, 1), (1, 2), (2, 3), (0, 3)])
    f = square.chain_map(bc.SimplicialComplex([("a", "b")]), lambda v: "ab"[v // 2])
    assert [f(1, {edge: 1}) for edge in square.cells(1)] == [{}, {("a", "b"): 1}, {("a", "b"): 1}, {}]
    assert f.induced(1).shape == (0, 1)
    with pytest.raises(bc.InputError, match=r"not simplicial: the image of \(0, 1\)"):
        square.chain_map(square, {0: 0, 1: 2, 2: 2, 3: 3})
    with pytest.raises(bc.NotFoundError, match="vertex 3"):
        square.chain_map(square, {0: 0, 1: 1, 2: 2})


@given(testing.cross_complexes(max_top=3, max_bottom=3), st.permutations(range(3)), st.permutations(range(3)))
def test_relabelling_a_bicomplex_is_an_isomorphism(space, top, bottom):
    image = bc.CrossComplex(([top[v] for v in a], [bottom[v] for v in b]) for a, b in space.maximal_cells())
    f = space.chain_map(image, top.__getitem__, bottom.__getitem__)
    assert all(g.is_quasi_isomorphism() for g in (f.total(), f.row(0), f.row(-1), f.column(0), f.column(1)))


def test_unlawful_maps_are_refused():
    with pytest.raises(bc.LawError, match=r"no chain map in degree 1.*cell \(0, 1\)"):
        bc.ChainMap(INTERVAL, INTERVAL, {0: identity(2)})
    with pytest.raises(bc.InputError, match=r"must be \(2, 2\)"):
        bc.ChainMap(INTERVAL, INTERVAL, {0: [[1]]})
    same = bc.ChainMap.identity(INTERVAL)
    crush = bc.ChainMap.from_cells(INTERVAL, INTERVAL, lambda cell: {(0,): 1} if len(cell) == 1 else {})
    assert bc.ChainHomotopy(same, crush, {0: [[0, 1]]})(0, {(1,): 1}) == {(0, 1): 1}
    with pytest.raises(bc.LawError, match="no homotopy in degree 0"):
        bc.ChainHomotopy(same, crush, {0: [[1, 0]]})
    with pytest.raises(bc.InputError, match="target of f must be the source of g"):
        same @ bc.ChainMap.identity(bc.examples.sphere(1))
    with pytest.raises(bc.LawError, match=r"\(0, 1\) gives \(1,\)"):
        INTERVAL.subcomplex({0: [(0,)], 1: [(0, 1)]})


@given(
    testing.simplicial_complexes(max_vertices=6)
    | st.sampled_from([bc.examples.projective_plane(), bc.examples.klein_bottle()]),
    FIELDS | st.just("ZZ"),
    st.data(),
)
def test_the_long_sequence_is_exact(space, ring, data):
    cells = [cell for n in space.dimensions() for cell in space.cells(n)]
    part = bc.SimplicialComplex(data.draw(st.lists(st.sampled_from(cells))) if cells else [])
    terms, modulus = bc.Pair(space, part).long_exact_sequence(ring), reference.modulus_of(ring)
    assert [term.group for term in terms[2::3]] == [
        space.chain_complex().relative_homology(term.degree, part, ring) for term in terms[2::3]
    ]
    for before, term in pairwise(terms):
        incoming, outgoing = before.outgoing.toarray(), term.outgoing.toarray()
        if ring == "ZZ":
            continue
        assert not (outgoing @ incoming % modulus if modulus else outgoing @ incoming).any()
        assert reference.rank(incoming, modulus) + reference.rank(outgoing, modulus) == term.group.rank
    for before, term, after in zip(terms, terms[1:], terms[2:], strict=False) if ring == "ZZ" else ():
        assert lattice(before.outgoing.toarray().T.tolist(), term.group.orders) == kernel(
            term.outgoing.toarray(), term.group.orders, after.group.orders
        )


def lattice(rows, orders):
    """The Hermite form of the subgroup that some elements generate."""
    rows = [*rows, *np.diag(np.array(orders, object)).tolist()]
    return [row for row in flint.fmpz_mat(rows).hnf().tolist() if any(row)]


def kernel(matrix, orders, target_orders):
    stacked = np.vstack([matrix.T, np.diag(np.array(target_orders, int))])
    form = flint.fmpz_mat(np.hstack([stacked, np.eye(len(stacked), len(orders), dtype=int)]).tolist()).hnf()
    return lattice([row[len(matrix) :] for row in form.tolist() if not any(row[: len(matrix)])], orders)


def test_the_connecting_map_of_the_projective_plane_doubles():
    plane = bc.examples.projective_plane()
    band = bc.SimplicialComplex(facet for facet in plane.facets() if 0 not in facet)
    assert abs(bc.Pair(plane, band).connecting(2)[0, 0]) == 2
