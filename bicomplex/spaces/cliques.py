"""Cliques of a graph, listed a dimension at a time by intersecting sparse rows."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from bicomplex.algebra.cells import check_size
from bicomplex.hints import Array, Sparse
from bicomplex.spaces.closure import subsets_up_to

_CHUNK = 1_000_000  # entries that are intersected at once


def adjacency(edges: Array, size: int) -> Sparse:
    """Return the Boolean matrix of directed edges, with sorted rows."""
    matrix = sparse.csr_array((np.ones(len(edges), bool), (edges[:, 0], edges[:, 1])), shape=(size, size))
    matrix.sum_duplicates()
    return matrix


def extensions(candidates: Sparse, upward: Sparse, cells_so_far: int, max_cells: int) -> Sparse:
    """Extend each row's cell by each of its candidates, and return the candidates of the new cells.

    The cell (c, v) can go on to those candidates of c that are neighbours of v in `upward`.
    """
    pieces = []
    for piece in _extensions_in_chunks(candidates, upward):
        pieces.append(piece)
        cells_so_far += piece.nnz
        check_size(cells_so_far, max_cells)
    return sparse.vstack(pieces, format="csr")


def _extensions_in_chunks(candidates: Sparse, upward: Sparse) -> Iterator[Sparse]:
    lengths = np.diff(candidates.indptr)
    parents, lasts = np.repeat(np.arange(len(lengths)), lengths), candidates.indices
    work = np.cumsum(lengths[parents] + np.diff(upward.indptr)[lasts], dtype=np.int64)
    cuts = np.searchsorted(work, np.arange(_CHUNK, work[-1] if len(work) else 0, _CHUNK))
    for some_parents, some_lasts in zip(np.split(parents, cuts), np.split(lasts, cuts), strict=True):
        yield candidates[some_parents].multiply(upward[some_lasts])


def extended(table: Array, candidates: Sparse) -> Array:
    """Return each row of a table followed by each of its candidates."""
    longer = np.empty((candidates.nnz, table.shape[1] + 1), np.int32)
    longer[:, :-1] = np.repeat(table, np.diff(candidates.indptr), axis=0)
    longer[:, -1] = candidates.indices
    return longer


def cliques(upward: Sparse, max_dim: int | None, max_cells: int, other_cells: int = 0) -> list[Array]:
    """Return the table of each dimension of a clique complex, from the adjacency of its edges (low, high)."""
    size = upward.shape[0]
    top = size if max_dim is None else max_dim
    check_size(size + (upward.nnz if top else 0), max_cells)
    if top > 2:
        check_size(subsets_up_to(_some_clique(upward), top + 1), max_cells)
    # Candidates take a few bytes a cell, so all are counted before any table is written out.
    levels = [upward][:top]
    while 0 < len(levels) < top and levels[-1].nnz:
        levels.append(
            extensions(levels[-1], upward, other_cells + size + sum(level.nnz for level in levels), max_cells)
        )
    tables = [np.arange(size, dtype=np.int32).reshape(-1, 1)]
    for level in levels:
        tables.append(extended(tables[-1], level))
    return [table for table in tables if len(table)]


def has_clique(upward: Sparse, dimension: int) -> bool:
    """Tell whether that graph has a clique of a dimension, which is at least 1. The first one ends the search."""

    def reaches(candidates: Sparse, steps: int) -> bool:
        if not (steps and candidates.nnz):
            return bool(candidates.nnz)
        return any(reaches(piece, steps - 1) for piece in _extensions_in_chunks(candidates, upward))

    return reaches(upward, dimension - 1)


def _some_clique(upward: Sparse) -> int:
    """Return the size of a clique that is grown greedily, to refuse a hopeless graph at once."""
    degrees = np.diff(upward.indptr)
    common, size = np.arange(len(degrees)), 0
    while len(common):
        vertex = common[degrees[common].argmax()]
        common = np.intersect1d(common, upward.indices[upward.indptr[vertex] : upward.indptr[vertex + 1]], True)
        size += 1
    return size
