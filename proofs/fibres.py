"""Theorem. Let l ≥ 0. Everything also holds with the layers exchanged.

(a) H_top(k, l) is the direct sum, over the bottom l-simplices τ, of the reduced homology H̃ₖ of τ's link. The top
    Laplacian is block diagonal, with one block for each τ.
(b) Without weights, the (0,0) block of a vertex with n cross-edges is J + L(G), for the all-ones matrix J and the
    link's graph G. If G has c components, its eigenvalues are n, then 0 with multiplicity c − 1, and the non-zero
    eigenvalues of L(G). The largest eigenvalue of the whole operator is the largest n. The projector onto the kernel
    has the diagonal 1/m − 1/n on a component of m vertices.
(c) A cell's intensity, and so hubness, is the same in every orthonormal basis of an eigenspace.

Proof. (a) The cells (σ, τ) with τ fixed correspond to the simplices σ of the link, with the empty σ as (∅, τ), and
∂_top acts on σ alone. So row l is the direct sum of the links' augmented chain complexes. Homology respects direct
sums, and so does L, which is built from the boundaries and diagonal weights.

(b) In that augmented complex, D is a row of ones and U is the incidence matrix of G, so L = J + L(G). The constant
vector has J = n and L(G) = 0. On the vectors that sum to 0, J vanishes, so L acts as L(G), whose kernel there is the
c − 1 dimensions of vectors that are constant on components. No eigenvalue of L(G) exceeds n, because on those vectors
L(G) + L(complement of G) = n, and both terms are positive semidefinite. The kernel's projector is the one onto the
vectors constant on components, with diagonal 1/m, less the one onto the constant vector, with diagonal 1/n.

(c) Two orthonormal bases of one space are V and VQ for an orthogonal Q, which keeps the length of each row. ∎
"""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import bicomplex as bc
from proofs.evidence import PLAIN, WEIGHTED, sampled_bicomplexes, uneven
from tests.reference import SIDES, Naive, components, step


def check_fibres(space, side):
    naive, half = Naive.of(space), SIDES.index(side)
    for at in (at for at in naive.bidegrees() if at[1 - half] >= 0):
        fixed = [cell[1 - half] for cell in naive.cells(*at)]
        links = [bc.SimplicialComplex(c[half] for c in naive.all if c[1 - half] == face) for face in set(fixed)]
        assert space.homology(*at, side).rank == sum(link.betti(at[half], reduced=True) for link in links)
        assert all(fixed[i] == fixed[j] for i, j in zip(*space.laplacian(*at, side).nonzero(), strict=True))


def check_closed_form(space, side):
    naive, half = Naive.of(space), SIDES.index(side)
    edges, triangles = naive.cells(0, 0), naive.cells(*step(0, 0, side, 1))
    spectrum, diagonal, sizes = [], {}, []
    for apex in {edge[1 - half] for edge in edges}:
        link = [edge[half][0] for edge in edges if edge[1 - half] == apex]
        steps = [cell[half] for cell in triangles if cell[1 - half] == apex]
        parts = components(link, steps)
        sizes.append(len(link))
        spectrum += [len(link)] + [0] * (len(parts) - 1)
        for part in parts:
            adjacency = np.array([[tuple(sorted((u, v))) in steps for u in part] for v in part], int)
            spectrum += np.linalg.eigvalsh(np.diag(adjacency.sum(axis=1)) - adjacency)[1:].tolist()
            diagonal |= {(u, apex): 1 / len(part) - 1 / len(link) for u in part}
    assert_allclose(space.spectrum(0, 0, side), sorted(spectrum), rtol=1e-10)
    hubs = bc.cross_hubs(space, side)
    assert_allclose(hubs.stages[-1:], sorted(sizes)[-1:])
    if 0 in spectrum:
        assert_allclose(
            hubs.intensities(0) ** 2, [diagonal[edge[half][0], edge[1 - half]] for edge in edges], atol=1e-12
        )


def check_any_basis(space, side, seed):
    naive, random = Naive.of(space), np.random.default_rng(seed)
    hubs, (values, vectors) = bc.cross_hubs(space, side), np.linalg.eigh(naive.dense_symmetric(0, 0, side))
    owners = np.array([cell[1 - SIDES.index(side)][0] for cell in naive.cells(0, 0)])
    for stage in hubs.stages:
        basis = vectors[:, abs(values - stage) < 1e-9]
        turned = np.linalg.norm(basis @ np.linalg.qr(random.normal(size=(basis.shape[1],) * 2))[0], axis=1)
        assert_allclose(hubs.intensities(stage), turned, atol=1e-6)
        for hub, hubness in hubs.hubness(stage).items():
            assert_allclose(hubness, turned[owners == hub].sum(), atol=1e-5)


@given(PLAIN | WEIGHTED, st.sampled_from(SIDES), st.integers(0, 99))
def test_random_bicomplexes(space, side, seed):
    check_fibres(space, side)
    check_closed_form(space.with_weights(None), side)
    check_any_basis(space, side, seed)


def test_small_bicomplexes():
    for seed, space in enumerate(sampled_bicomplexes()):
        for side in SIDES:
            check_fibres(space, side)
            check_closed_form(space, side)
            check_any_basis(uneven(space) if seed % 2 else space, side, seed)
