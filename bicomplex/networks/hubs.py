"""Spectral cross-hubs.

One side's faces keep the other half of a cell fixed, so that side's Laplacian is block diagonal, with one block
(a *fibre*) for each fixed face. That face is the *hub*: the top Laplacian has its hubs in the bottom layer, and
the reverse. A *stage* is a distinct eigenvalue, and a hub is present at the stages that are eigenvalues of its
own block.
"""

import numbers
from collections.abc import Hashable
from concurrent.futures import Executor
from typing import Any, NamedTuple

import numpy as np

from bicomplex.algebra.bigraded import as_bidegree, axis, moved, opposite
from bicomplex.caching import kept
from bicomplex.errors import InputError, NotFoundError
from bicomplex.hints import Array, Bidegree, Side
from bicomplex.linalg.gram import distinct_runs, row_squares, run_medians
from bicomplex.linalg.positions import Groups
from bicomplex.linalg.stacks import MAX_BLOCK, check_block
from bicomplex.networks.cones import require_cross_complex
from bicomplex.networks.persistence import count_roots, minimal_polynomials
from bicomplex.spaces.cross import CrossComplex
from bicomplex.spaces.labels import number_integers
from bicomplex.spaces.rows import locate
from bicomplex.tables import Table

# An intensity is the root of a projector's diagonal. Below these, that diagonal is rounding error: the first is
# found by subtraction from 1, and the second as a sum of squares.
_HARMONIC_NOISE, _NOISE = 1e-13, 1e-18


class Hub(NamedTuple):
    """One row of a ranking. `face` is the hub's labels, and `node` its one label, or None if it has more."""

    node: Any
    rank: int
    persistence: int
    last_eigenvalue: float
    harmonic: float
    principal: float
    face: tuple[Any, ...]


class Bar(NamedTuple):
    """A run of consecutive stages at which a hub is present: its first and last eigenvalue, and how many it has."""

    first: float
    last: float
    length: int


def cross_hubs(
    space: CrossComplex,
    side: Side = "bottom",
    degree: Bidegree = (0, 0),
    *,
    exact: bool = False,
    max_block: int = MAX_BLOCK,
    executor: Executor | None = None,
) -> "CrossHubs":
    """Find and rank the hubs of one side's cross-Laplacian, with the complex's weights if it has any.

    Parameters
    ----------
    exact : bool
        Take persistence from minimal polynomials instead of floats. The weights must be rational, and a fibre
        of n cells costs about n⁴.
    max_block : int
        Raise `LimitError`, before any block is solved, if one needs a larger dense eigenproblem.
    executor : concurrent.futures.Executor, optional
        Solves the blocks.

    Examples
    --------
    >>> cross_hubs(bc.examples.cross_betti_figure(), side="top").ranking[:2]
    node  rank  persistence  last_eigenvalue  harmonic  principal  face
       1     1            4                5    2.8843    2.23607  (1,)
       4     2            2                2   1.41421          0  (4,)
    """
    return CrossHubs(require_cross_complex(space), side, as_bidegree(degree), exact, max_block, executor)


class CrossHubs:
    """The hubs of one cross-Laplacian, as `cross_hubs` returns them.

    Methods take a stage as its eigenvalue, to five digits or more. They name a hub, or a member of a cluster, by its
    label if it is a vertex, and otherwise by its tuple of labels.
    """

    def __init__(
        self, space: CrossComplex, side: Side, degree: Bidegree, exact: bool, max_block: int, executor: Executor | None
    ) -> None:
        self._space, self._side, self._degree = space, side, degree
        self._hub_degree = moved(*degree, side, -1 - degree[axis(side)])
        if degree[1 - axis(side)] < 0 or min(degree) < -1:
            raise InputError(
                f"Cells at {degree} have no {opposite(side)} face to be a hub. Try (0, 0), or the other side."
            )
        fixed = locate(space._table(*self._hub_degree), space._halves(*degree, side)[1], space._base)
        self._faces, self._fibre = number_integers(fixed)
        self._count = len(self._faces)
        line, n = space._line(*degree, side)
        self._polynomials = None
        if exact:
            fibres = Groups(self._fibre, self._count)
            check_block(int(fibres.sizes.max(initial=0)), max_block)
            self._polynomials = minimal_polynomials(line._rational_laplacian(n), fibres, executor)
        self._spectrum = line._gram_spectrum(n, max_block, executor)
        self._find_stages()
        self._harmonic = self._hubness(self._intensities(0, executor)) if self._has_zero else np.zeros(self._count)
        self._principal = (
            self._hubness(self._intensities(len(self._stages) - 1, executor)) if self._count else np.zeros(0)
        )

    def _find_stages(self) -> None:
        """List the stages, and each hub's own distinct eigenvalues by their stage."""
        spectrum = self._spectrum
        owner = self._fibre[spectrum.anchors]
        self._has_kernel = np.bincount(self._fibre, minlength=self._count) > np.bincount(owner, minlength=self._count)
        self._has_zero = bool(self._has_kernel.any())
        order = np.argsort(spectrum.values)
        values, errors = spectrum.values[order], spectrum.errors[order]
        starts = distinct_runs(values, errors)
        self._stages = np.append(np.zeros(int(self._has_zero)), run_medians(values, starts))
        self._stage_of = np.empty(len(order), np.int64)
        self._stage_of[order] = np.cumsum(starts) - 1 + self._has_zero

        # Persistence is counted within a fibre, where other fibres' eigenvalues cannot bridge a gap.
        by_hub_then_value = np.sort(owner[order].astype(np.int64) * len(order) + np.arange(len(order)))
        owner, place = np.divmod(by_hub_then_value, len(order) or 1)
        own = distinct_runs(values[place], errors[place]) | (np.diff(owner, prepend=-1) > 0)
        harmonic = np.flatnonzero(self._has_kernel)
        at = np.searchsorted(owner[own], harmonic)
        self._own_hub = np.insert(owner[own], at, harmonic)
        self._own_stage = np.insert(self._stage_of[order[place[own]]], at, 0)

    @property
    def stages(self) -> Array:
        """The distinct eigenvalues, ascending."""
        return self._stages.copy()

    @property
    def counts(self) -> Array:
        """The number of hubs at each stage."""
        new = (np.diff(self._own_hub, prepend=-1) != 0) | (np.diff(self._own_stage, prepend=-1) != 0)
        return np.bincount(self._own_stage[new], minlength=len(self._stages))

    @kept
    def ranking(self) -> Table[Hub]:
        """The hubs by persistence, then by the larger last eigenvalue. Ties share a rank, in node order.

        Persistence is the number of distinct eigenvalues of a hub's block. `harmonic` and `principal` are its
        hubness at 0 and at the largest eigenvalue of the whole Laplacian.
        """
        exact = None if self._polynomials is None else [len(p) - 1 for p in self._polynomials]
        return self._ranked(np.ones(len(self._own_hub), bool), exact)

    def ranking_between(self, low: float = 0, high: float = np.inf) -> Table[Hub]:
        """Rank the hubs by their eigenvalues in [low, high] alone, leaving out those that have none."""
        if not (isinstance(low, numbers.Real) and isinstance(high, numbers.Real) and low <= high):
            raise InputError(f"A range of the spectrum needs two numbers with low ≤ high, not {low!r} and {high!r}.")
        slack = np.zeros(len(self._stages))  # an eigenvalue that equals a bound may have been rounded past it
        np.maximum.at(slack, self._stage_of, self._spectrum.errors)
        above = self._stages + slack >= float(low)
        below = (self._stages - slack <= float(high)) & ((self._stages == 0) | (high > 0))
        exact = None if self._polynomials is None else [count_roots(p, low, high) for p in self._polynomials]
        return self._ranked((above & below)[self._own_stage], exact)

    def eigenvalues(self, hub: Hashable) -> Array:
        """Return the stages at which a hub is present."""
        values: Array = self._stages[self._stages_of(hub)]
        return values

    def bars(self, hub: Hashable) -> list[Bar]:
        """Return a hub's persistence bars."""
        present = self._stages_of(hub)
        runs = np.split(present, np.flatnonzero(np.diff(present) > 1) + 1)
        return [Bar(self._stages.item(run[0]), self._stages.item(run[-1]), len(run)) for run in runs]

    def intensities(self, stage: float) -> Array:
        """Return each cell's intensity: the norm of its row in an orthonormal basis of the eigenspace."""
        return self._intensities(self._stage(stage), None)

    def hubness(self, stage: float) -> dict[Any, float]:
        """Return, for each hub that is present at a stage, the sum of the intensities in its fibre."""
        hubs = np.unique(self._own_hub[self._own_stage == self._stage(stage)])
        return dict(zip(self._names(hubs), self._hubness(self.intensities(stage))[hubs].tolist(), strict=True))

    def clusters(self, stage: float) -> dict[Any, list[Any]]:
        """Return each hub's cross-cluster at a stage: the other faces of its cells that have an intensity."""
        cells, along = self._space.cells(*self._degree), axis(self._side)
        clusters: dict[Any, list[Any]] = {hub: [] for hub in self.hubness(stage)}
        for cell in cells._take(np.flatnonzero(self.intensities(stage))):
            clusters[_name(cell[1 - along])].append(_name(cell[along]))
        return clusters

    def _ranked(self, counted: Array, exact: list[int] | None) -> Table[Hub]:
        hub, stage = self._own_hub[counted], self._own_stage[counted]
        persistence = np.bincount(hub, minlength=self._count) if exact is None else np.array(exact, int)
        last = np.zeros(self._count, np.int64)
        np.maximum.at(last, hub, stage)
        score = persistence * len(self._stages) + last
        order = np.argsort(-score, kind="stable")[: np.count_nonzero(persistence)]
        ranks = np.searchsorted(-score[order], -score[order]) + 1
        faces = self._hub_faces(order)
        nodes = faces[:, 0] if faces.shape[1] == 1 else [None] * len(faces)
        figures = (ranks, persistence[order], self._stages[last[order]], self._harmonic[order], self._principal[order])
        return Table(Hub, [nodes, *figures, faces])

    def _intensities(self, stage: int, executor: Executor | None) -> Array:
        if stage == 0 and self._has_zero:
            squares, noise = (self._spectrum.kernel_diagonal(self._has_kernel[self._fibre], executor), _HARMONIC_NOISE)
        else:
            vectors = self._spectrum.eigenvectors(np.flatnonzero(self._stage_of == stage), executor)
            squares, noise = row_squares(vectors), _NOISE
        intensities: Array = np.sqrt(np.where(squares > noise, squares, 0))
        return intensities

    def _hubness(self, intensities: Array) -> Array:
        return np.bincount(self._fibre, intensities, self._count)

    def _stage(self, value: float) -> int:
        if not isinstance(value, numbers.Real) or not len(self._stages):
            raise NotFoundError(f"{value!r} is not an eigenvalue. Take one from `stages`.")
        nearest = int(abs(self._stages - float(value)).argmin())
        if not abs(self._stages[nearest] - float(value)) <= 1e-5 * self._stages[nearest]:
            raise NotFoundError(f"{value!r} is not an eigenvalue. The nearest stage is {self._stages[nearest]}.")
        return nearest

    def _stages_of(self, hub: Any) -> Array:
        face = (hub,) if sum(self._hub_degree) == -1 else hub
        found = self._space.cells(*self._hub_degree)._find((face, ()) if axis(self._side) else ((), face))
        if found is None or found[0] not in self._faces:
            raise NotFoundError(
                f"{hub!r} is not a hub: no cell at {self._degree} has it as its {opposite(self._side)} face."
            )
        return np.unique(self._own_stage[self._own_hub == np.searchsorted(self._faces, found[0])])

    def _hub_faces(self, hubs: Array) -> Array:
        half = 1 - axis(self._side)
        rows = self._space._table(*self._hub_degree)[self._faces[hubs]] - half * len(self._space._layers[0])
        labels: Array = self._space._layers[half].array[rows]
        return labels

    def _names(self, hubs: Array) -> list[Any]:
        return [_name(tuple(face)) for face in self._hub_faces(hubs).tolist()]

    def __repr__(self) -> str:
        counts = f"{self._count:,} hubs, {len(self._stages):,} stages"
        return f"<CrossHubs of the {self._side} Laplacian at {self._degree}: {counts}>"

    def _repr_html_(self) -> str:
        return self.ranking._repr_html_()


def _name(face: tuple[Any, ...]) -> Any:
    return face[0] if len(face) == 1 else face
