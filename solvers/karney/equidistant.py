"""The equidistance problems, one at a time: every side of every segment and both roots are tried."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count, product

import numpy as np
from geographiclib.geodesic import Geodesic

from ...geodesy import Ellipsoid, Feature, Leg, Position, lines
from ...geodesy.arrays import Flags, Floats
from ...geodesy.problems import (
    FOOT_SLACK_M,
    AtDistance,
    Midpoint,
    OnBisector,
    OnPerpendicular,
    Solution,
    TurningPoint,
)
from .feet import feet
from .meeting import condition, meet
from .sites import LIMIT, Sight, Sites, with_rays

ACCURACY_M = 5e-8
"""For each unit of the condition number."""

_FIRST = np.zeros(1, dtype=np.intp)


def solve(problem: Midpoint | TurningPoint | AtDistance | OnPerpendicular | OnBisector) -> Solution:
    match problem:
        case Midpoint():
            return _midpoint(problem)
        case TurningPoint(ellipsoid, features, clockwise):
            return _nearest_root(ellipsoid, features, lambda s: (_turn(s) == clockwise) | (clockwise is None))
        case AtDistance(ellipsoid, first, second, distance, side):
            on_left = side == "left"
            return _nearest_root(
                ellipsoid, (first, second), lambda s: (_cross(s) > 0) == on_left, limit=distance
            )
        case OnPerpendicular():
            return _on_perpendicular(problem)
        case OnBisector():
            return _on_bisector(problem)


def _midpoint(problem: Midpoint) -> Solution:
    ellipsoid, other = problem.ellipsoid, problem.other
    if isinstance(other, Leg):
        legs = lines.Legs.of(ellipsoid, [other])
        foot = feet(legs, _FIRST, np.array([problem.point.lat]), np.array([problem.point.lon]))
        if not (
            np.isfinite(foot.left[0]) and -FOOT_SLACK_M <= foot.along[0] <= legs.length[0] + FOOT_SLACK_M
        ):
            return Solution.failed("the foot of the perpendicular is not on the segment")
        lever = 1 + abs(foot.left[0]) / legs.length[0]
        other = _position(legs.at(_FIRST, foot.along))
    else:
        lever = 1
    line = lines.Legs.of(ellipsoid, [Leg(problem.point, other)])
    # Towards the antipode the geodesics converge, and a nanometre at the end swings the middle far.
    figure = Geodesic(ellipsoid.semi_major_axis, ellipsoid.flattening)
    reduced = figure.Inverse(
        problem.point.lat, problem.point.lon, other.lat, other.lon, Geodesic.REDUCEDLENGTH
    )
    swing = max(1, line.length[0] / 2 / max(abs(reduced["m12"]), 1e-9))
    return Solution(
        positions=(_position(line.at(_FIRST, line.length / 2)),),
        distance_m=float(line.length[0] / 2),
        accuracy=float(ACCURACY_M * lever * swing),
    )


def _on_perpendicular(problem: OnPerpendicular) -> Solution:
    legs = lines.Legs.of(problem.ellipsoid, [problem.segment])
    foot = legs.at(_FIRST, problem.fraction * legs.length)
    azimuth = float(foot.azimuth[0]) + (90 if problem.side == "right" else -90)
    return _on_ray(problem, _position(foot), azimuth, float(legs.length[0]), both_ways=problem.side is None)


def _on_bisector(problem: OnBisector) -> Solution:
    legs = lines.Legs.of(problem.ellipsoid, [problem.first, problem.second])
    arriving, leaving = float(legs.end_azimuth[0]), float(legs.start_azimuth[1])
    turn = (leaving - arriving + 180) % 360 - 180
    azimuth = arriving + turn / 2 - np.copysign(90, turn)
    return _on_ray(problem, problem.first.end, azimuth, float(legs.length.min()), both_ways=abs(turn) < 1e-10)


def _on_ray(
    problem: OnPerpendicular | OnBisector, origin: Position, azimuth: float, arm: float, *, both_ways: bool
) -> Solution:
    """`arm` is the length of the leg that aims the ray."""
    if not arm > 0:
        return Solution.failed("a segment of no length has no direction")

    def ahead(sight: Sight) -> Flags:
        return np.asarray((np.cos(np.radians(sight.bearing[:, 0] - azimuth)) > 0) | both_ways)

    solution = _nearest_root(problem.ellipsoid, (origin, problem.other), ahead, ray_azimuth=azimuth)
    return replace(solution, accuracy=solution.accuracy * (1 + (solution.distance_m or 0) / arm))


def _nearest_root(
    ellipsoid: Ellipsoid,
    features: Sequence[Feature],
    wanted: Callable[[Sight], Flags],
    *,
    limit: float = np.nan,
    ray_azimuth: float | None = None,
) -> Solution:
    """With two features, the third equation is the limit, or else a ray from the first."""
    points = [each for each in features if isinstance(each, Position)]
    lat, lon = np.array([each.lat for each in points], float), np.array([each.lon for each in points], float)
    legs = lines.Legs.of(ellipsoid, [each for each in features if isinstance(each, Leg)])
    if not (legs.length > 0).all():
        return Solution.failed("a segment of no length has no direction")
    point_numbers, left_sides = count(), count(len(points), 2)
    choices = [
        (next(point_numbers),) if isinstance(each, Position) else (left := next(left_sides), left + 1)
        for each in features
    ]
    if ray_azimuth is not None:
        legs = with_rays(legs, lat[:1], lon[:1], np.array([ray_azimuth]))
        choices.append((next(left_sides),))
    elif len(features) == 2:
        choices.append((LIMIT,))
    sites = Sites(ellipsoid, lat, lon, legs, limit)
    middles = legs.at(np.arange(len(legs)), legs.length / 2)
    # A loxodrome strays from the circle that stands for it, so with one the search starts at every feature.
    starts = np.array([np.append(lat, middles.lat), np.append(lon, middles.lon)])
    starts = starts[:, : len(features) if legs.rhumb.any() else 1]
    triples = np.repeat(list(product(*choices)), 2 * starts.shape[1], axis=0)
    on_leg = np.tile([False, False, ray_azimuth is not None], (len(triples), 1))
    start_lat, start_lon = (np.resize(np.repeat(each, 2), len(triples)) for each in starts)
    branch = np.resize([1.0, -1.0], len(triples))
    found = meet(sites, triples, on_leg, branch, start_lat, start_lon)

    has_foot = sites.is_leg(triples) & ~on_leg
    beyond = np.zeros(triples.shape)
    half = legs.length[sites.leg_of(triples[has_foot])] / 2
    beyond[has_foot] = np.abs(found.sight.bearing[has_foot] - half) - half
    distance = found.sight.distance[:, 0]
    valid = found.solved & (distance >= 0) & (beyond <= FOOT_SLACK_M).all(axis=1) & wanted(found.sight)
    if not valid.any():
        return Solution.failed("no root of the kind asked for has its feet on the segments", found.steps)
    best = np.argmin(np.where(valid, distance, np.inf))
    return Solution(
        positions=(Position(float(found.lat[best]), float(found.lon[best])),),
        distance_m=float(distance[best]),
        accuracy=float(ACCURACY_M * condition(found.sight, on_leg)[best]),
        iterations=found.steps,
    )


def _cross(sight: Sight) -> Floats:
    """Positive where the second site lies counter-clockwise of the first."""
    return np.asarray(sight.east[:, 0] * sight.north[:, 1] - sight.north[:, 0] * sight.east[:, 1])


def _turn(sight: Sight) -> Flags:
    """Whether the three sites lie clockwise."""
    east, north = sight.east[:, 1:] - sight.east[:, :1], sight.north[:, 1:] - sight.north[:, :1]
    return np.asarray(east[:, 0] * north[:, 1] < north[:, 0] * east[:, 1])


def _position(station: lines.Station) -> Position:
    return Position(float(station.lat[0]), float(station.lon[0]))
