"""Exact linear algebra on the dense blocks that sparse elimination leaves, by FLINT.

Primes and random numbers only guide the search. Every answer is proved, whichever of them are drawn.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd, lcm
from typing import Any

import flint
import numpy as np

from bicomplex.hints import Array, Exact
from bicomplex.linalg.exact.diagonal_forms import Basis, Diagonalization, coprime_basis
from bicomplex.linalg.exact.markowitz_steps import HALF_WORD
from bicomplex.linalg.matrix import ExactMatrix, assemble, from_entries, identity, over, selector, submatrix
from bicomplex.linalg.rings import QQ, ZZ, Ring

FIRST_PRIME = 2**61 - 1


def column_basis(block: ExactMatrix, field: Ring) -> Array:
    """Return the positions of columns that are a basis of the column space."""
    dense = block.toarray()
    if field.modulus:
        return _pivots(*_to_flint(dense, field).rref())
    if dense.dtype == object:
        dense = np.array([row * lcm(*(x.denominator for x in row)) // 1 for row in dense], object)
    return _rational_pivots(_to_flint(dense, ZZ))


def invariant_factors(block: ExactMatrix) -> list[int]:
    """Return the non-zero diagonal of the Smith form.

    The product of the factors divides every minor of the largest rank, so only the primes in the gcd of a
    few such minors can occur. Each is then dealt with modulo its powers, where entries cannot grow.
    """
    dense = block.toarray()
    dense = dense if len(dense) <= len(dense.T) else dense.T
    matrix = _to_flint(dense, ZZ)
    columns = _rational_pivots(matrix)
    rank = len(columns)
    rows = _rational_pivots(_to_flint(dense[:, columns].T, ZZ), rank)
    multiple = abs(int(_to_flint(dense[np.ix_(rows, columns)], ZZ).det()))
    random = np.random.default_rng(0)
    for _ in range(2 if multiple > 1 and dense.shape != (rank, rank) else 0):
        # By Cauchy–Binet, this determinant is an integer combination of many minors at once.
        left, right = (_to_flint(random.integers(-2, 3, (rank, side)), ZZ) for side in dense.shape)
        multiple = gcd(multiple, int((left * matrix * right.transpose()).det()))
    factors = [1] * rank
    bases = coprime_basis(int(base) for base, _ in flint.fmpz(multiple).factor_smooth(12, 0))
    while bases:
        base = bases.pop()
        exponents = _exponents(dense, base, rank)
        if isinstance(exponents, int):
            bases += coprime_basis([exponents, base // exponents])
        else:
            factors = [factor * base**exponent for factor, exponent in zip(factors, exponents, strict=True)]
    return factors


def diagonalize(block: ExactMatrix, ring: Ring) -> Diagonalization:
    """Return bases in which the block is diagonal. Only a few spanning rows and columns take real work."""
    columns, by_columns = _spanning_columns(block.toarray(), ring)
    rows, by_rows = _spanning_columns(submatrix(block, None, columns).toarray().T, ring)
    middle = submatrix(block, rows, columns)
    if ring.is_field:
        inverse = _from_flint(_to_flint(middle.toarray(), ring).inv(), ring)
        diagonal: list[Exact] = [1] * len(rows)
        source, dual = Basis(identity(len(rows)), identity(len(rows))), Basis(inverse.T, middle.T)
    else:
        diagonal, source, dual = _diagonalize_by_hermite(_to_flint(middle.toarray(), ZZ))
    dual = _completed(dual, rows, by_rows, ring)
    return Diagonalization(
        diagonal, _completed(source, columns, by_columns, ring), Basis(dual.coordinates.T, dual.vectors.T)
    )


def _to_flint(dense: Array, ring: Ring) -> Any:
    values = dense.ravel().tolist()
    if ring == QQ:
        return flint.fmpq_mat(*dense.shape, [flint.fmpq(x.numerator, x.denominator) for x in values])
    matrix = flint.fmpz_mat(*dense.shape, values)
    if ring.modulus >= 2**63:
        return flint.fmpz_mod_mat(*dense.shape, values, flint.fmpz_mod_ctx(ring.modulus))
    return flint.nmod_mat(matrix, ring.modulus) if ring.modulus else matrix


def _from_flint(matrix: Any, ring: Ring) -> ExactMatrix:
    shape = matrix.nrows(), matrix.ncols()
    values = [Fraction(int(x.p), int(x.q)) if ring == QQ else int(x) for x in matrix.entries()]
    rows, columns = np.indices(shape).reshape(2, -1)
    return from_entries(rows, columns, values, shape)


def _pivots(echelon: Any, rank: int) -> Array:
    pivots, j = [], 0
    for i in range(rank):
        while echelon[i, j] == 0:
            j += 1
        pivots.append(j)
    return np.array(pivots, int)


def _primes() -> Iterator[int]:
    return (n for n in range(FIRST_PRIME, 2, -2) if flint.fmpz(n).is_prime())


def _rational_pivots(matrix: Any, rank: int | None = None) -> Array:
    """Columns that are independent modulo a prime are independent. They are a basis if they are enough."""
    for prime in _primes():
        pivots = _pivots(*flint.nmod_mat(matrix, prime).rref())
        if rank is None:
            full = len(pivots) == min(matrix.nrows(), matrix.ncols())
            rank = len(pivots) if full else matrix.rank()
        if len(pivots) == rank:
            break
    return pivots


def _exponents(dense: Array, base: int, rank: int) -> list[int] | int:
    """Return the power of `base` in each invariant factor, or a proper divisor of it if one turns up.

    Modulo a power of the base, eliminate the units, divide what is left by the base, and repeat. The
    precision was enough if that finds `rank` pivots.
    """
    precision = max(1, 30 // base.bit_length())
    while True:
        modulus = base**precision
        rest = (dense % modulus).astype(np.int64) if modulus < HALF_WORD else dense.astype(object) % modulus
        exponents = []
        for exponent in range(precision):
            for row in rest:
                if len(units := np.flatnonzero(row % base)):
                    pivot = int(row[units[0]])
                    if (divisor := gcd(pivot, base)) > 1:
                        return divisor
                    exponents.append(exponent)
                    if len(exponents) == rank:
                        return exponents
                    rest -= np.outer(rest[:, units[0]], row * pow(pivot, -1, modulus) % modulus)
                    rest -= rest // modulus * modulus  # numpy divides by a scalar faster than it takes %
            rest, modulus = rest[(rest != 0).any(axis=1)] // base, modulus // base
        precision *= 2


def _spanning_columns(dense: Array, ring: Ring) -> tuple[Array, ExactMatrix]:
    """Return a few columns that span all of them over the ring, and Y with A = A[:, columns] Y."""
    if ring.is_field:
        echelon, rank = _to_flint(dense, ring).rref()
        return _pivots(echelon, rank), submatrix(_from_flint(echelon, ring), np.arange(rank))
    columns = _rational_pivots(_to_flint(dense, ZZ))
    rank = len(columns)
    dense = dense[_rational_pivots(_to_flint(dense[:, columns].T, ZZ), rank)]
    matrix = _to_flint(dense, ZZ)
    while True:
        hermite, change = _to_flint(dense[:, columns].T, ZZ).hnf(transform=True)
        lattice, change = (flint.fmpz_mat(part.tolist()[:rank]).transpose() for part in (hermite, change))
        solution, denominator = lattice.solve(matrix).numer_denom()
        if denominator == 1:
            return columns, _from_flint(change * solution, ZZ)
        outside = np.flatnonzero((_from_flint(solution, ZZ).toarray().astype(object) % int(denominator)).any(0))
        columns = np.append(columns, outside[:: 1 + len(outside) // 16])


def _diagonalize_by_hermite(matrix: Any) -> tuple[list[Exact], Basis, Basis]:
    """Take Hermite forms of rows and columns in turn. Returns the source's basis and the target's dual."""
    changes = [_to_flint(np.eye(side, dtype=int), ZZ) for side in (matrix.nrows(), matrix.ncols())]
    while True:
        for side in range(2):
            matrix, change = matrix.hnf(transform=True)
            matrix, changes[side] = matrix.transpose(), change * changes[side]
        form = _from_flint(matrix, ZZ)
        diagonal = [d for i in range(min(form.shape)) if (d := form[i, i])]
        if len(diagonal) == form.nnz:
            break
    dual, source = (
        Basis(_from_flint(change, ZZ).T, _from_flint(change.inv().numer_denom()[0], ZZ).T) for change in changes
    )
    return diagonal, source, dual


def _completed(basis: Basis, columns: Array, combinations: ExactMatrix, ring: Ring) -> Basis:
    """Extend a basis on the spanning columns by one kernel vector for each other column."""
    spanning, size = combinations.shape
    others = np.setdiff1d(np.arange(size), columns)
    inside, outside = selector(columns, size), selector(others, size)
    expressed = combinations @ outside
    vectors = [(0, 0, inside @ basis.vectors), (0, spanning, outside - inside @ expressed)]
    coordinates = [(0, 0, basis.coordinates @ (inside.T + expressed @ outside.T)), (spanning, 0, outside.T)]
    return Basis(over(assemble(vectors, (size, size)), ring), over(assemble(coordinates, (size, size)), ring))
