"""The homology of the complex in a certificate, from dense matrices and the definitions."""

from fractions import Fraction
from itertools import combinations

import numpy as np
import sympy
from sympy.matrices.normalforms import invariant_factors

from tests.reference import modulus_of, rank


def matrices(document):
    if "facets" in document:
        faces = {
            s for facet in document["facets"] for n in range(len(facet)) for s in combinations(sorted(facet), n + 1)
        }
        cells = {n - 1: sorted(s for s in faces if len(s) == n) for n in set(map(len, faces))}
        sizes = {n: len(cells[n]) for n in sorted(cells)}
        listed = {
            n: [
                [cells[n - 1].index(s[:i] + s[i + 1 :]), j, (-1) ** i]
                for j, s in enumerate(cells[n])
                for i in range(n + 1)
                if n
            ]
            for n in cells
        }
    else:
        sizes, listed = ({part["degree"]: part[key] for part in document["boundaries"]} for key in ("cells", "entries"))
    dense = {n: np.zeros((sizes.get(n - 1, 0), size), object) for n, size in sizes.items()}
    for n in sizes:
        for i, j, *number in listed[n]:
            dense[n][i, j] += number[0] if len(number) == 1 else Fraction(*number)
    return dense


def homology(document):
    """Return None if this is no complex."""
    dense, modulus, groups = matrices(document), modulus_of(document["ring"]), []
    for n, down in dense.items():
        up = dense.get(n + 1, np.zeros((down.shape[1], 0), object))
        if rank(down @ up, modulus):
            return None
        factors = invariant_factors(sympy.Matrix(up), domain=sympy.ZZ) if document["ring"] == "ZZ" and up.any() else ()
        betti = down.shape[1] - rank(down, modulus) - rank(up, modulus)
        groups.append({"degree": n, "rank": betti, "torsion": [abs(int(d)) for d in factors if abs(d) > 1]})
    return groups
