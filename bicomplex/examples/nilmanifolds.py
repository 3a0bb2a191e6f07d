"""Gallery: the invariant forms of a complex nilmanifold, as a double complex from two coboundaries.

A form is a tuple of indices, with the conjugates negative and last: (1, 3, -2) is ω¹ ∧ ω³ ∧ ω̄², of type (2, 1).
The differential is ∂ + ∂̄. It is given on the ωᵏ, and extends by conjugation and by Leibniz's rule.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sized
from functools import partial
from itertools import combinations, product
from numbers import Integral
from typing import Any

import bicomplex as bc

Form = tuple[int, ...]
Term = tuple[Any, int, int]


def nilmanifold(dimension: int, terms: Mapping[int, Iterable[Term]]) -> bc.DoubleComplex:
    """Return the forms of each type (k, l) = (p, q). `terms[k]` lists (c, a, b), for dωᵏ = Σ c ωᵃ ∧ ωᵇ with c rational.

    The top side is ∂ and the bottom side is ∂̄, so `cohomology(p, q, "bottom", "QQ")` is Dolbeault's.

    Examples
    --------
    >>> iwasawa = nilmanifold(3, {3: [(-1, 1, 2)]})
    >>> iwasawa.bott_chern(2, 2), iwasawa.squares(), iwasawa.satisfies_ddbar_lemma()
    (Q^8, {(1, 1): 1}, False)
    """
    if not (isinstance(dimension, Integral) and dimension in range(12)):
        raise bc.InputError(f"The dimension must be from 0 to 11, for 4ⁿ cells, and not {dimension!r}.")
    plain, conjugate = range(1, dimension + 1), range(-1, -dimension - 1, -1)
    place = {index: i for i, index in enumerate([*plain, *conjugate])}
    listed: list[Any] = [(k, term) for k in terms for term in terms[k]] if isinstance(terms, Mapping) else [(0, ())]
    if not (all(isinstance(term, Sized) and len(term) == 3 for _, term in listed) and set(terms) <= set(plain)):
        raise bc.InputError(f"terms must be like {{3: [(-1, 1, 2)]}}, with keys from 1 to {dimension}.")
    top: dict[int, list[Term]] = {}
    bottom: dict[int, list[Term]] = {}
    for k, (c, a, b) in listed:
        if not (a in place and b in place and max(a, b) > 0):
            raise bc.InputError(
                f"dω^{k} cannot have the term {c, a, b}. Indices go from 1 to {dimension}, and at most one of a term's "
                "is a conjugate, or the structure is not integrable."
            )
        (top if min(a, b) > 0 else bottom).setdefault(k, []).append((c, a, b))
        (bottom if min(a, b) > 0 else top).setdefault(-k, []).append((c, -a, -b))
    cells = {
        (p, q): [first + second for first, second in product(combinations(plain, p), combinations(conjugate, q))]
        for p, q in product(range(dimension + 1), repeat=2)
    }
    d, d_bar = partial(_leibniz, top, place), partial(_leibniz, bottom, place)
    return bc.DoubleComplex.from_cochains(cells, d, d_bar, anticommuting=True)


def _leibniz(d: Mapping[int, list[Term]], place: Mapping[int, int], form: Form) -> Iterator[tuple[Form, Any]]:
    for i, k in enumerate(form):
        for c, a, b in d.get(k, ()):
            if a != b and (a == k or a not in form) and (b == k or b not in form):
                rest, swaps = [*form[:i], *form[i + 1 :]], i
                for index in (b, a):  # each goes from the front to its place
                    rest.insert(j := bisect_left(rest, place[index], key=place.__getitem__), index)
                    swaps += j
                yield tuple(rest), -c if swaps % 2 else c
