"""Theorem. Filter a crossimplicial complex, and let l ≥ 0. Filter the link of each bottom l-simplex τ by giving σ the
value of (σ, τ), and the empty simplex that of τ. Over any field, the top barcode at (k, l) is the disjoint union, over
τ, of the reduced barcodes of those links in degree k. The same holds with the layers exchanged.

Proof. By `fibres.py`, row l is the direct sum of the links' augmented chain complexes, with the cells as they are. So
the subcomplex at each value is the direct sum of the links' subcomplexes at that value, and the inclusions respect the
sum. Homology respects direct sums, so the persistence module is the direct sum of the links' modules. Each of those is
a sum of intervals, and such a decomposition is unique, so together they are the barcode. ∎

The reduction never adds a column of one fibre to a column of another, as they share no row. So the hub of a bar's first
cell is the τ whose link has that bar. At (0, 0), the bars that are there at a value count its independent cones.
"""

from collections import Counter
from itertools import combinations_with_replacement

from hypothesis import given
from hypothesis import strategies as st

import bicomplex as bc
from bicomplex import testing
from proofs.evidence import PLAIN
from tests.reference import SIDES, modulus_of, persistent_betti
from tests.support import distinct_values


def check(filtration, side, ring):
    """The bars come from the library, and the ranks of each link from the naive definition."""
    space, half, sign = filtration.space, SIDES.index(side), -1 if filtration.descending else 1
    value = {
        cell: x for at in space.bidegrees() for cell, x in zip(space.cells(*at), filtration.values(*at), strict=True)
    }
    for at in (at for at in space.bidegrees() if at[1 - half] >= 0 <= at[half] < 2):
        bars, fixed = filtration.barcode(*at, side, ring), {cell[1 - half] for cell in space.cells(*at)}
        assert all((bar.hub if at[1 - half] else (bar.hub,)) in fixed for bar in bars)
        for face in sorted(fixed)[:3]:
            own = {cell[half]: x for cell, x in value.items() if cell[1 - half] == face}
            link = bc.Filtration(bc.SimplicialComplex(filter(None, own)).chain_complex().augmented(), own, sign < 0)
            mine = [bar for bar in bars if bar.hub == (face if at[1 - half] else face[0])]
            for a, b in combinations_with_replacement(distinct_values(link, at[half], at[half] + 1), 2):
                alive = sum(sign * bar.birth <= sign * a and sign * b < sign * bar.death for bar in mine)
                assert alive == persistent_betti(link, at[half], a, b, modulus_of(ring))
    bars = filtration.barcode(0, 0, side, ring)
    for x in {bar.birth for bar in bars}:
        hubs = Counter(bar.hub for bar in bars if sign * bar.birth <= sign * x < sign * bar.death)
        assert hubs == Counter(cone.apex for cone in bc.cone_basis(filtration.at(x), side))


@given(testing.filtrations(PLAIN), st.sampled_from(SIDES), st.sampled_from(["QQ", "GF(2)", "GF(3)"]))
def test_random_filtrations(filtration, side, ring):
    check(filtration, side, ring)
