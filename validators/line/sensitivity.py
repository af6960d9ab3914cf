"""How far each vertex moves when a control is wrong."""

from dataclasses import dataclass

import numpy as np

from ...geodesy.arrays import Floats
from ...solvers.karney.sites import LIMIT
from .vertices import Vertices

WEAK_GEOMETRY = 10.0
"""Metres for a metre. Beyond it, the line hangs on the last digit of its base points."""


@dataclass(frozen=True)
class ErrorEllipse:
    """One standard deviation. The azimuth, from 0 to 180, is that of the major axis."""

    semi_major_m: float
    semi_minor_m: float
    azimuth_deg: float


def movements(vertices: Vertices) -> Floats:
    """By vertex, fixing site and axis (east, north): the move when that site recedes by a metre.

    A vertex that only two sites fix moves straight across the line. Along a bisector from a land terminus
    the line depends on directions, not distances, and the moves are NaN.
    """
    fixing, sight = vertices.fixing, vertices.sight
    gradient = np.stack([sight.east[fixing], sight.north[fixing]], axis=-1)
    across = gradient[:, 1] - gradient[:, 0]
    fixed = fixing[:, 2] >= 0
    other = np.where(fixed[:, None], gradient[:, 2] - gradient[:, 0], across[:, ::-1] * [1, -1])
    determinant = across[:, 0] * other[:, 1] - across[:, 1] * other[:, 0]
    determinant[(determinant == 0) | vertices.network.edges.is_ray[vertices.trace.edge]] = np.nan
    second = other[:, ::-1] * [-1, 1] / determinant[:, None]
    third = across[:, ::-1] * [1, -1] / determinant[:, None] * fixed[:, None]
    moves = np.stack([-second - third, second, third], axis=1)
    return np.asarray(moves * (vertices.site[fixing] != LIMIT)[:, :, None])


def sensitivities(vertices: Vertices, moves: Floats) -> Floats:
    """For each entry, metres for a metre. A control beyond those that fix a vertex counts as its party's."""
    party = vertices.network.coast.party[vertices.site]
    vertex = np.repeat(np.arange(len(vertices)), np.diff(vertices.entry_starts))
    size, fixing = np.linalg.norm(moves, axis=2), vertices.fixing
    result = np.where(party == party[fixing[vertex, 1]], size[vertex, 1], size[vertex, 0])
    result[fixing[fixing >= 0]] = size[fixing >= 0]
    return np.asarray(result)


def error_ellipses(vertices: Vertices, moves: Floats) -> list[ErrorEllipse | None]:
    """From independent errors of the base points; None where a control states no accuracy."""
    if np.isnan(vertices.network.baselines.points.accuracy_m).all():
        return [None] * len(vertices)
    return [_ellipse(vertices, vertex, moves[vertex]) for vertex in range(len(vertices))]


def _ellipse(vertices: Vertices, vertex: int, moves: Floats) -> ErrorEllipse | None:
    baselines, sites = vertices.network.baselines, vertices.network.coast.sites
    # Two segments may share an end, so the effects are summed for each base point before they are squared.
    effects: dict[int, Floats] = {}
    for entry, move in zip(vertices.fixing[vertex], moves, strict=True):
        site = vertices.site[entry]
        if entry < 0 or site == LIMIT:
            continue
        rows = baselines.rows_of(vertices.network.coast.feature[site])
        share = vertices.sight.bearing[entry] / sites.legs.length[sites.leg_of(site)] if len(rows) > 1 else 0
        effect = np.outer(move, [vertices.sight.east[entry], vertices.sight.north[entry]])
        for row, weight in zip(rows, (1 - share, share), strict=False):
            effects[row] = effects.get(row, 0) + weight * baselines.points.accuracy_m[row] * effect
    covariance = np.sum([effect @ effect.T for effect in effects.values()], axis=0)
    if not np.isfinite(covariance).all():
        return None
    variances, axes = np.linalg.eigh(covariance)
    minor, major = np.sqrt(np.maximum(variances, 0)).tolist()
    return ErrorEllipse(major, minor, float(np.degrees(np.arctan2(*axes[:, 1])) % 180))
