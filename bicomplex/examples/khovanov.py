"""Gallery: the Khovanov homology of a link, as one cochain complex for each quantum degree.

A *state* smooths each crossing in way 0 or 1, which leaves circles. A cell is a state with some of its circles marked.
The coboundary turns one 0 into 1, which merges two circles or splits one, and multiplies or comultiplies in Z[x]/x².
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence, Sized
from functools import partial
from itertools import combinations, product

import bicomplex as bc

Code = Sequence[Sequence[Hashable]]
State = tuple[int, ...]
Circles = frozenset[frozenset[Hashable]]


def khovanov_homology(pd_code: Code, ring: str = "ZZ") -> dict[tuple[int, int], bc.HomologyGroup]:
    """Return the unreduced groups that are not 0, by homological and quantum degree.

    A crossing lists its four edges anticlockwise, from the incoming under-strand. No crossings give the unknot.

    Examples
    --------
    >>> khovanov_homology([[1, 5, 2, 4], [3, 1, 4, 6], [5, 3, 6, 2]])
    {(0, 1): Z, (0, 3): Z, (2, 5): Z, (3, 7): Z/2, (3, 9): Z}
    """
    is_table = isinstance(pd_code, Sized) and all(isinstance(edges, Sized) and len(edges) == 4 for edges in pd_code)
    if not is_table or set(Counter(edge for crossing in pd_code for edge in crossing).values()) - {2}:
        raise bc.InputError("A PD code is a list of crossings. Each has four edges, and each edge occurs twice.")
    if len(pd_code) > 16:
        raise bc.LimitError(f"{len(pd_code)} crossings have too many states to list. The limit is 16.")
    negative = _negative_crossings(pd_code)
    circles = {state: _circles(pd_code, state) for state in product((0, 1), repeat=len(pd_code))}
    if len({(len(own) + sum(state)) % 2 for state, own in circles.items()}) > 1:
        raise bc.InputError("This PD code is not planar: some crossing neither merges two circles nor splits one.")
    cells: dict[int, dict[int, list[tuple[State, Circles]]]] = defaultdict(lambda: defaultdict(list))
    for state, own in circles.items():
        for count in range(len(own) + 1):
            j = len(own) - 2 * count + sum(state) + len(pd_code) - 3 * negative
            cells[j][sum(state) - negative] += [(state, frozenset(marked)) for marked in combinations(own, count)]
    complexes = {j: bc.ChainComplex.from_cochains(cells[j], partial(_coboundary, circles)) for j in cells}
    groups = {(i, j): complexes[j].cohomology(i, ring) for j in cells for i in cells[j]}
    return {at: groups[at] for at in sorted(groups) if groups[at]}


def _coboundary(circles: dict[State, Circles], cell: tuple[State, Circles]) -> Iterator[tuple[Hashable, int]]:
    state, marked = cell
    for i in (i for i, way in enumerate(state) if not way):
        after, sign = (*state[:i], 1, *state[i + 1 :]), (-1) ** sum(state[:i])
        old, new = circles[state] - circles[after], circles[after] - circles[state]
        # A merge keeps the number of marks, and a split adds one.
        for chosen in combinations(new, len(marked & old) + len(new) - 1):
            yield (after, (marked - old).union(chosen)), sign


def _circles(code: Code, state: State) -> Circles:
    through: dict[Hashable, frozenset[Hashable]] = {edge: frozenset([edge]) for crossing in code for edge in crossing}
    for (a, b, c, d), way in zip(code, state, strict=True):
        for first, second in ((a, d), (b, c)) if way else ((a, b), (c, d)):
            through |= dict.fromkeys(joined := through[first] | through[second], joined)
    return frozenset(through.values() or [frozenset()])


def _negative_crossings(code: Code) -> int:
    """Walk along each component, and count the crossings whose over-strand comes in at the second edge."""
    slots = list(product(range(len(code)), range(4)))
    far_end = {
        (i, j): (k, l) for (i, j), (k, l) in product(slots, slots) if (i, j) != (k, l) and code[i][j] == code[k][l]
    }
    entered = set()
    for j, i in product((0, 3), range(len(code))):
        while (i, j) not in entered and (i, j ^ 2) not in entered:
            entered.add((i, j))
            i, j = far_end[i, j ^ 2]
    if any(j == 2 for _, j in entered):
        raise bc.InputError("This PD code has no orientation. Start each crossing at its incoming under-strand.")
    return sum(j == 1 for _, j in entered)
