"""What a file of a complex holds, before any face is listed."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from bicomplex.algebra.chain_complex import ChainComplex
from bicomplex.hints import Array
from bicomplex.io.text.decoding import Text
from bicomplex.io.text.fields import identifiers
from bicomplex.io.text.matrices import Matrix
from bicomplex.linalg.matrix import from_entries
from bicomplex.spaces.interface import clique_complex, with_given_weights
from bicomplex.spaces.labels import Labels
from bicomplex.spaces.polygons import polygon_complex
from bicomplex.spaces.simplicial import SimplicialComplex

_MOST_DIGITS = 10_000


class Facets(NamedTuple):
    """Facets, their vertices if the file gives them an order, and any (cell, weight) pairs."""

    facets: list[list[Any]]
    vertices: list[Any] | None = None
    weights: Sequence[tuple[Sequence[Any], Any]] = ()

    @property
    def dimension(self) -> int:
        """The dimension of the largest facet."""
        return max(map(len, self.facets), default=0) - 1

    def complex(self, max_dim: int | None, max_cells: int, *, weighted: bool) -> SimplicialComplex:
        """List the faces. By default integers come first and then text, whatever the order of the rows."""
        distinct = {label for facet in self.facets for label in facet}
        texts = identifiers(label for label in distinct if isinstance(label, str))
        vertices = self.vertices or [*sorted(label for label in distinct if not isinstance(label, str)), *texts]
        space = SimplicialComplex(self.facets, vertices=vertices, max_dim=max_dim, max_cells=max_cells)
        return with_given_weights(space, self.weights, weighted=weighted)


class Graph(NamedTuple):
    """One graph: an (m, 2) array of positions among its nodes, with loops and repeats, and weights or None."""

    nodes: Labels
    ends: Array
    weights: Array | None

    def complex(self, max_dim: int | None, max_cells: int, *, weighted: bool) -> SimplicialComplex:
        """List the cliques up to `max_dim`. With 1, that is the graph itself."""
        return clique_complex(*self, max_dim, max_cells, weighted=weighted)


def distinct_vertices(source: Text, line: int, vertices: list[Any]) -> list[Any]:
    """Return a facet's vertices, refusing a repeat."""
    if len(set(vertices)) < len(vertices):
        twice = Counter(vertices).most_common(1)[0][0]
        raise source.error(
            line, f"this facet has the vertex {twice!r} twice. Mend it, or if this is a network, give --format."
        )
    return vertices


def mesh(source: Text, size: int, polygons: Sequence[Sequence[int]]) -> ChainComplex:
    """Return the cell complex of polygons on the vertices 0 … size − 1, saying what is merged or dropped."""
    proper, collapsed = [], 0
    for polygon in polygons:
        corners = [corner for i, corner in enumerate(polygon) if corner != polygon[i - 1]]
        if len(set(corners)) < len(corners):
            raise source.error(None, f"the polygon {list(polygon)} passes a vertex twice. Split it, or delete it.")
        collapsed += len(polygon) > 1 and len(corners) < len(polygon)
        proper.append(corners)
    made = polygon_complex(range(size), proper)
    if collapsed:
        source.note(f"polygons with a side of length 0, which is dropped: {collapsed:,}.")
    if repeats := sum(len(polygon) > 2 for polygon in proper) - made.size(2):
        source.note(f"repeated polygons merged: {repeats:,}.")
    return made


def one_boundary(source: Text, matrix: Matrix, advice: str = "") -> ChainComplex:
    """Return the complex whose ∂₁ is a matrix of integers, so that H₁ is its kernel and H₀ its cokernel."""
    values = []
    for entry in matrix.entries:
        number = Decimal(entry.value.replace(",", ".")) if len(entry.value.lower().partition("e")[2]) < 8 else None
        if number is None or number.adjusted() > _MOST_DIGITS or number != number.to_integral_value():
            message = f"the entry {entry.value[:40]} is no integer, and a rounded matrix is a different complex."
            raise source.error(entry.line, f"{message} {advice}".strip())
        values.append(int(number))
    places = np.array([entry[1:3] for entry in matrix.entries], np.int64).reshape(-1, 2)
    if repeats := len(places) - len(np.unique(places, axis=0)):
        source.note(f"entries that repeat a position are added up: {repeats:,}.")
    return ChainComplex({1: from_entries(places[:, 0], places[:, 1], values, matrix.shape)})
