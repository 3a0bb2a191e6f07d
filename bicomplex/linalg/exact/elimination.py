"""Sparse Gaussian elimination of one matrix, down to a core that has no cheap pivot left.

With the pivots' rows and columns first, a matrix reads [[A, B], [C, D]], where A is invertible over the
ring. Its core is the Schur complement D − C A⁻¹ B, which has the same kernel and cokernel.
"""

from dataclasses import dataclass
from heapq import heapify, heappop, heappush

import numpy as np

from bicomplex.caching import kept
from bicomplex.hints import Array, Vector
from bicomplex.linalg.blocks import is_graph_like
from bicomplex.linalg.exact import thresholds
from bicomplex.linalg.exact.markowitz import Rules, markowitz
from bicomplex.linalg.exact.markowitz_steps import HALF_WORD
from bicomplex.linalg.exact.peeling import lone_pivots
from bicomplex.linalg.exact.spanning_forest import forest_factors, spanning_forest
from bicomplex.linalg.indexing import without
from bicomplex.linalg.matrix import (
    ExactMatrix,
    assemble,
    column,
    entries,
    filtered,
    magnitude,
    over,
    restricted,
    storage,
    zeros,
)
from bicomplex.linalg.rings import Ring


@dataclass(frozen=True)
class Elimination:
    """A matrix after some pivots, listed in order by `rows` and `columns`, have been eliminated.

    `core` keeps the shape of the matrix. `factors`, if recorded, holds the pivots' rows and columns as they
    stood when they were eliminated: L and U in one matrix.
    """

    ring: Ring
    rows: Array
    columns: Array
    core: ExactMatrix
    factors: ExactMatrix | None

    @classmethod
    def start(cls, matrix: ExactMatrix, ring: Ring, *, record: bool = False) -> "Elimination":
        """Begin with no pivots."""
        if ring.modulus and (storage(matrix)[2].dtype == object or magnitude(storage(matrix)[2]) >= ring.modulus):
            matrix = over(matrix, ring)  # smaller entries stay as they are, so that −1 is still seen as such
        nothing = np.zeros(0, np.int32)
        return cls(ring, nothing, nothing, matrix, zeros(*matrix.shape) if record else None)

    def within(self, rows: Array, columns: Array) -> "Elimination":
        """Drop from the core the lines that the two masks do not mark."""
        return Elimination(self.ring, self.rows, self.columns, restricted(self.core, rows, columns), self.factors)

    def peeled(self, level: Array | None = None) -> "Elimination":
        """Eliminate the pivots that need no arithmetic. See `finished` for `level`."""
        matrix = self.core
        if not matrix.nnz:
            return self
        if level is None and self.factors is None and is_graph_like(matrix):
            return self._along_forest()
        if level is None and thresholds.is_small(matrix.shape):
            return self
        data = storage(matrix)[2]
        eligible = np.ones(matrix.nnz, bool) if self.ring.modulus else (data == 1) | (data == -1)
        if level is not None:
            eligible &= _on_one_level(matrix, level)
        rows, columns = lone_pivots(matrix, eligible)
        core = restricted(matrix, without(rows, matrix.shape[0]), without(columns, matrix.shape[1]))
        return self._then(rows, columns, core, None if self.factors is None else matrix - core)

    def finished(self, level: Array | None = None) -> "Elimination":
        """Eliminate pivots for as long as that beats a dense method.

        `level` numbers the columns and then the rows. If it is given, only entries whose two lines have
        the same level are pivots, and over a field none of those is left.
        """
        if level is None and thresholds.is_small(self.core.shape):
            return self
        if level is None and self.factors is not None and self.core.nnz and is_graph_like(self.core):
            return self._along_forest()
        result = self._by_least_fill(level, any_pivot=bool(self.ring.modulus))
        if self.ring.is_field and not self.ring.modulus:
            result = result._by_least_fill(level, any_pivot=True)
        return result

    def _along_forest(self) -> "Elimination":
        rows, columns = spanning_forest(self.core)
        factors = None if self.factors is None else forest_factors(self.core, rows, columns)
        return self._then(rows, columns, zeros(*self.core.shape), factors)

    def _by_least_fill(self, level: Array | None, *, any_pivot: bool) -> "Elimination":
        """Run Markowitz's loop: in machine words while the entries fit them, and then in Python's numbers."""
        result, modulus = self, self.ring.modulus
        rational = any_pivot and not modulus
        while result.core.nnz and (level is None or _on_one_level(result.core, level).any()):
            in_words = not rational and max(magnitude(storage(result.core)[2]), modulus) < HALF_WORD
            # Unit pivots in machine words are cheap at any density, and shrink the costly Smith form.
            density = 1.0 if level is not None or (in_words and not modulus) else thresholds.DENSITY
            floor = 0 if rational else thresholds.DENSE_FLOOR
            if result.core.nnz > floor and _density(result.core) > density:
                break
            rules = Rules(modulus, any_pivot, in_words, self.factors is not None, density, floor)
            outcome = markowitz(result.core, rules, level)
            result = result._then(outcome.rows, outcome.columns, outcome.core, outcome.factors)
            if outcome.is_finished or not len(outcome.rows):
                break
        return result

    def _then(self, rows: Array, columns: Array, core: ExactMatrix, log: ExactMatrix | None) -> "Elimination":
        factors = None
        if self.factors is not None and log is not None:
            factors = assemble([(0, 0, self.factors), (0, 0, log)], core.shape)
        return Elimination(self.ring, np.append(self.rows, rows), np.append(self.columns, columns), core, factors)

    def project(self, vector: Vector) -> tuple[Vector, Vector]:
        """Clear a vector's pivot rows by forward substitution.

        Returns what remains, y' − C A⁻¹ y, and the multiple of each pivot's column that was taken away.
        """
        lower, _, pivot, step_of_row = self._triangles
        remainder, multiples = dict(vector), {}
        waiting = [step_of_row[i] for i in vector if step_of_row[i] >= 0]
        heapify(waiting)
        while waiting:
            step = heappop(waiting)
            if multiple := self.ring.quotient(remainder.pop(self.rows[step]), pivot[step]):
                multiples[step] = multiple
                for i, value in column(lower, self.columns[step]).items():
                    if i not in remainder and step_of_row[i] >= 0:
                        heappush(waiting, step_of_row[i])
                    remainder[i] = remainder.get(i, 0) - multiple * value
        return self.ring.vector(remainder), multiples

    def lift(self, vector: Vector, multiples: Vector | None = None) -> Vector:
        """Fill in the pivot columns by back substitution, so that the image matches the core's image.

        With the `multiples` that `project` took from y, the image also gains what y lost.
        """
        _, upper, pivot, step_of_row = self._triangles
        owed = {step: multiple * pivot[step] for step, multiple in (multiples or {}).items()}
        waiting = [-step for step in owed]
        heapify(waiting)
        lifted, fresh = {}, list(vector.items())
        while fresh or waiting:
            if not fresh:
                step = -heappop(waiting)
                fresh.append((int(self.columns[step]), self.ring.quotient(owed[step], pivot[step])))
            j, coefficient = fresh.pop()
            if coefficient:
                lifted[j] = coefficient
                for i, value in column(upper, j).items():
                    if step_of_row[i] not in owed:
                        heappush(waiting, -step_of_row[i])
                    owed[step_of_row[i]] = owed.get(step_of_row[i], 0) - coefficient * value
        return self.ring.vector(lifted)

    @kept
    def _triangles(self) -> tuple[ExactMatrix, ExactMatrix, list[int], list[int]]:
        """The factors' strict lower and upper parts, the pivots in order, and each row's step or −1."""
        assert self.factors is not None
        rows, columns, values = entries(self.factors)
        never = len(self.rows)
        row_step, column_step = (np.full(size, never) for size in self.core.shape)
        row_step[self.rows] = column_step[self.columns] = np.arange(never)
        lead = row_step[rows] - column_step[columns]
        pivots = values[lead == 0][np.argsort(row_step[rows][lead == 0])]
        steps = np.where(row_step < never, row_step, -1)
        return (filtered(self.factors, lead > 0), filtered(self.factors, lead < 0), pivots.tolist(), steps.tolist())


def _on_one_level(matrix: ExactMatrix, level: Array) -> Array:
    rows, columns, _ = entries(matrix)
    same: Array = level[columns] == level[matrix.shape[1] + rows]
    return same


def _density(matrix: ExactMatrix) -> float:
    indptr, rows, _ = storage(matrix)
    return matrix.nnz / int(np.count_nonzero(np.diff(indptr))) / int(np.count_nonzero(np.bincount(rows)))
