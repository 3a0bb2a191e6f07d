"""The library's own file format, which `docs/formats.md` specifies. Files of every earlier version must open."""

import json
from collections.abc import Iterable
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from bicomplex.algebra.bigraded import SIDES, moved
from bicomplex.algebra.cells import MAX_CELLS, check_size
from bicomplex.algebra.chain_complex import ChainComplex
from bicomplex.algebra.double_complex import DoubleComplex
from bicomplex.errors import FormatError, InputError, InputTypeError, LawError, LimitError, NotFoundError
from bicomplex.io.format import Format, Request, Sign
from bicomplex.io.text.documents import members, typed
from bicomplex.io.text.files import PathLike, as_path, read_bytes, write_atomically
from bicomplex.io.text.source import Source
from bicomplex.io.text.values import decoded, encoded
from bicomplex.linalg.matrix import ExactMatrix, from_entries, to_dict
from bicomplex.linalg.rings import exact_number
from bicomplex.spaces.abstract import BisimplicialSet, SimplicialSet
from bicomplex.spaces.cross import CrossComplex
from bicomplex.spaces.interface import (
    cell_weights,
    lazy_multicomplex,
    relabelled,
    vertex_labels,
)
from bicomplex.spaces.labels import Labels
from bicomplex.spaces.multi import MultiComplex, looked_up
from bicomplex.spaces.simplicial import SimplicialComplex

Saved: TypeAlias = ChainComplex | DoubleComplex | SimplicialComplex | CrossComplex | MultiComplex

VERSION = 1


def save(space: Saved, path: PathLike) -> None:
    """Write a chain, double, simplicial, crossimplicial or multi-complex as JSON, whole or not at all.

    Labels keep their types, and weights, fractions and big integers their values. A name that ends in .gz is
    compressed.
    """
    document = {"format": "bicomplex", "version": VERSION} | _written(space)
    write_atomically(path, json.dumps(document, separators=(",", ":")) + "\n")


def load(path: PathLike, *, max_cells: int = MAX_CELLS) -> Any:
    """Return the complex that `save` wrote, checked as a new one would be."""
    file = as_path(path)
    return _read(Source(file).decoded(read_bytes(file)), Request(max_cells=max_cells))


def _sign(source: Source, request: Request) -> Sign | None:
    return Sign.BANNER if source.is_json and source.document.get("format") == "bicomplex" else None


def _read(source: Source, request: Request) -> Any:
    if not _sign(source, request):
        raise source.error(None, "this file was not written by bicomplex.save. Try read_complex or read_network.")
    document, max_cells = source.document, request.max_cells
    version = typed(source, document.get("version"), "version", int)
    if version != VERSION:
        remedy = "Upgrade bicomplex." if version > VERSION else "The file is damaged."
        raise source.error(
            None, f"this file has format version {version}, and this release reads version {VERSION}. {remedy}"
        )
    try:
        return _Reader(source, max_cells).complex({k: v for k, v in document.items() if k not in ("format", "version")})
    except FormatError:
        raise
    except LawError as error:
        raise LawError(f"{source.path}: {error}", error.law, error.cell) from None
    except LimitError as error:
        raise LimitError(f"{source.path}: {error}") from None
    except (InputError, InputTypeError, NotFoundError) as error:
        raise source.error(None, str(error)) from None


def _written(space: Saved) -> dict[str, Any]:
    if isinstance(space, ChainComplex):
        degrees = [
            {"degree": n, "boundary": _entries(space.boundary(n))} | _cells(space.cells(n), space.weights(n))
            for n in space.degrees
        ]
        return {"kind": "chain", "degrees": degrees}
    if isinstance(space, DoubleComplex):
        bidegrees = [
            {"bidegree": at}
            | {side: _entries(space.boundary(*at, side)) for side in SIDES}
            | _cells(space.cells(*at), space.weights(*at))
            for at in space.bidegrees
        ]
        return {"kind": "double", "total_shift": space.total_shift, "bidegrees": bidegrees}
    if isinstance(space, SimplicialComplex):
        plain = _on_positions(space)
        weights = [pair for n, array in cell_weights(space).items() for pair in _weighted(plain.cells(n), array)]
        return {"kind": "simplicial", "vertices": _values(space.vertices), "facets": plain.facets(), "weights": weights}
    if isinstance(space, CrossComplex):
        cross = _on_positions(space)
        weights = [pair for at, array in cell_weights(space).items() for pair in _weighted(cross.cells(*at), array)]
        layers = {f"{side}_vertices": _values(space.vertices(side)) for side in SIDES}
        return {"kind": "cross", **layers, "facets": cross.maximal_cells(), "weights": weights}
    if isinstance(space, MultiComplex):
        pairs = [{"layers": encoded(pair), "complex": _written(cross)} for pair, cross in space.items()]
        return {"kind": "multi", "directed": space.directed, "layers": _values(space.layers), "bicomplexes": pairs}
    if isinstance(space, SimplicialSet | BisimplicialSet):
        raise InputTypeError("A space with its own face maps cannot be saved. Save its chain or double complex.")
    raise InputTypeError(f"A {type(space).__name__} cannot be saved. The call is save(space, path), for a complex.")


def _on_positions(space: SimplicialComplex | CrossComplex) -> Any:
    return relabelled(space, *(Labels(np.arange(len(labels))) for labels in vertex_labels(space)))


def _values(values: Iterable[Any]) -> list[Any]:
    return [encoded(value) for value in values]


def _entries(matrix: ExactMatrix) -> list[Any]:
    return [[i, j, encoded(value)] for (i, j), value in to_dict(matrix).items()]


def _cells(cells: Iterable[Any], weights: Any) -> dict[str, Any]:
    return {"cells": _values(cells)} | ({"weights": _values(weights)} if (weights != 1).any() else {})


def _weighted(cells: Iterable[Any], weights: Any) -> list[Any]:
    return [[cell, encoded(weight)] for cell, weight in zip(cells, weights, strict=True) if weight != 1]


class _Reader:
    """Rebuilds a complex through the public constructors, which check it."""

    def __init__(self, source: Source, max_cells: int) -> None:
        self._source, self._max_cells = source, max_cells

    def complex(self, body: Any) -> Any:
        kind = typed(self._source, typed(self._source, body, "A complex", dict).get("kind"), "kind", str)
        readers = {
            "chain": (self._chain, ["degrees"]),
            "double": (self._double, ["total_shift", "bidegrees"]),
            "simplicial": (self._simplicial, ["vertices", "facets", "weights"]),
            "cross": (self._cross, ["top_vertices", "bottom_vertices", "facets", "weights"]),
            "multi": (self._multi, ["directed", "layers", "bicomplexes"]),
        }
        if kind not in readers:
            raise InputError(f"the kind {kind[:40]!r} is not one of {', '.join(readers)}.")
        read, fields = readers[kind]
        return read(members(self._source, body, f"A {kind} complex", ["kind", *fields]))

    def _chain(self, body: Any) -> ChainComplex:
        parts = self._by_degree(body["degrees"], "degree", ["boundary"])
        cells, weights = self._cells_and_weights(parts)
        boundaries = {n: self._matrix(part["boundary"], cells.get(n - 1, ()), cells[n]) for n, part in parts.items()}
        return ChainComplex(boundaries, cells=cells, weights=weights)

    def _double(self, body: Any) -> DoubleComplex:
        parts = self._by_degree(body["bidegrees"], "bidegree", SIDES)
        cells, weights = self._cells_and_weights(parts)
        top, bottom = (
            {at: self._matrix(parts[at][side], cells.get(moved(at[0], at[1], side, -1), ()), cells[at]) for at in parts}
            for side in SIDES
        )
        return DoubleComplex(top, bottom, cells=cells, weights=weights, total_shift=body["total_shift"])

    def _simplicial(self, body: Any) -> SimplicialComplex:
        vertices = self._values(body["vertices"], "vertices")
        facets = [self._picked(facet, vertices) for facet in self._list(body["facets"], "facets")]
        weights = {self._picked(cell, vertices): decoded(w) for cell, w in self._tuples(body["weights"], "weights", 2)}
        return SimplicialComplex(facets, vertices=vertices, weights=weights, max_cells=self._max_cells)

    def _cross(self, body: Any) -> CrossComplex:
        top, bottom = (self._values(body[f"{side}_vertices"], f"{side}_vertices") for side in SIDES)

        def cell(form: Any) -> Any:
            return tuple(map(self._picked, self._tuples([form], "a crossimplex", 2)[0], (top, bottom)))

        weights = {cell(form): decoded(w) for form, w in self._tuples(body["weights"], "weights", 2)}
        facets = map(cell, self._list(body["facets"], "facets"))
        return CrossComplex(
            facets, top_vertices=top, bottom_vertices=bottom, weights=weights, max_cells=self._max_cells
        )

    def _multi(self, body: Any) -> MultiComplex:
        parts = [
            members(self._source, p, "A bicomplex", ["layers", "complex"])
            for p in self._list(body["bicomplexes"], "bicomplexes")
        ]
        bicomplexes = {decoded(part["layers"]): self.complex(part["complex"]) for part in parts}
        multi = MultiComplex(bicomplexes, directed=typed(self._source, body["directed"], "directed", bool))
        layers = self._values(body["layers"], "layers")
        if len(multi) < len(parts) or len(set(layers)) < len(layers) or not set(multi.layers) <= set(layers):
            raise InputError("each layer and each pair of layers must be listed once.")
        pairs = dict(multi)
        return lazy_multicomplex(layers, pairs, partial(looked_up, pairs), directed=multi.directed)

    def _by_degree(self, items: Any, key: str, maps: Iterable[str]) -> dict[Any, Any]:
        parts: dict[Any, Any] = {}
        for item in self._list(items, f"{key}s"):
            at = members(self._source, item, f"A {key}", [key, "cells", *maps], ["weights"])[key]
            for number in self._tuples([at], key, 2)[0] if key == "bidegree" else [at]:
                typed(self._source, number, key, int)
            if parts.setdefault(decoded(at), item) is not item:
                raise InputError(f"the {key} {at} is listed twice.")
        return parts

    def _cells_and_weights(self, parts: dict[Any, Any]) -> tuple[dict[Any, Any], dict[Any, Any]]:
        cells, weights = (
            {at: self._values(p[key], key) for at, p in parts.items() if key in p} for key in ("cells", "weights")
        )
        check_size(sum(map(len, cells.values())), self._max_cells)
        return cells, weights

    def _matrix(self, entries: Any, faces: Any, cells: Any) -> ExactMatrix:
        triples = self._tuples(entries, "a boundary", 3)
        rows, columns = (
            self._picked([t[i] for t in triples], range(len(side))) for i, side in enumerate((faces, cells))
        )
        values = [exact_number(decoded(value), "An entry of a boundary") for _, _, value in triples]
        return from_entries(rows, columns, values, (len(faces), len(cells)))

    def _picked(self, positions: Any, labels: Any) -> tuple[Any, ...]:
        for position in self._list(positions, "a cell"):
            if not 0 <= typed(self._source, position, "a position", int) < len(labels):
                raise InputError(f"the position {position} is outside a list of {len(labels)}.")
        return tuple(labels[position] for position in positions)

    def _values(self, forms: Any, place: str) -> tuple[Any, ...]:
        return tuple(map(decoded, self._list(forms, place)))

    def _tuples(self, items: Any, place: str, length: int) -> list[Any]:
        if not all(isinstance(item, list) and len(item) == length for item in self._list(items, place)):
            raise InputError(f"in {place}, expected lists of {length} items.")
        return self._list(items, place)

    def _list(self, items: Any, place: str) -> list[Any]:
        listed: list[Any] = typed(self._source, items, place, list)
        return listed


FORMAT = Format(name="bicomplex", meaning="a saved complex", holds=("complex",), read=_read, sign=_sign)
