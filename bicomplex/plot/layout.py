"""Where vertices go when no positions are given."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from scipy.sparse import csgraph

from bicomplex.errors import InputError, NotFoundError
from bicomplex.hints import Array
from bicomplex.linalg.blocks import graph


def stress_layout(size: int, edges: Array) -> Array:
    """Place vertices so that their distances come close to those in the graph, by stress majorisation."""
    if size < 2:
        return np.zeros((size, 2))
    distance = csgraph.shortest_path(graph(edges[:, 0], edges[:, 1], size), directed=False, unweighted=True)
    distance[np.isinf(distance)] = distance[np.isfinite(distance)].max() / 2 + 1.5
    centring = np.eye(size) - 1 / size
    values, vectors = np.linalg.eigh(-centring @ distance**2 @ centring / 2)
    points = vectors[:, :-3:-1] * np.sqrt(abs(values[:-3:-1])) + np.random.default_rng(0).normal(0, 0.1, (size, 2))
    weight = (distance + np.diag(np.full(size, np.inf))) ** -2.0
    solve = np.linalg.pinv(np.diag(weight.sum(axis=1)) - weight)
    for _ in range(150):
        pull = weight * distance / (np.linalg.norm(points[:, None] - points, axis=2) + 1e-9)
        points = solve @ (np.diag(pull.sum(axis=1)) - pull) @ points
    placed: Array = points
    return placed


def ring_layout(size: int, edges: Array) -> Array:
    """Space vertices evenly along a flat ellipse, with neighbours close, so that every label has room."""
    angles = np.linspace(0.35, 0.35 + 2 * np.pi, 720)
    curve = np.column_stack([np.cos(angles), np.sin(angles)])
    length = np.append(0, np.cumsum(np.linalg.norm(np.diff(curve, axis=0) * (1, 0.25), axis=1)))
    slots = curve[np.searchsorted(length, np.arange(size) * length[-1] / max(size, 1))]
    free = stress_layout(size, edges)
    placed: Array = slots[np.argsort(np.argsort(np.arctan2(free[:, 1], free[:, 0])))]
    return placed


def given_layout(positions: Mapping[Any, Any], keys: Sequence[Sequence[Any]]) -> Array:
    """Look up each vertex under the first of its keys that has a position."""
    points = []
    for names in keys:
        name = next((name for name in names if name in positions), None)
        if name is None:
            raise NotFoundError(
                f"positions has no place for {names[-1]!r}. Give (x, y) for every vertex that is drawn."
            )
        point = np.asarray(positions[name])
        if point.shape != (2,) or point.dtype.kind not in "iuf" or not np.isfinite(point).all():
            raise InputError(f"The position of {name!r} must be two finite numbers, not {positions[name]!r}.")
        points.append(point)
    return np.array(points, float).reshape(-1, 2)
