"""Sjöberg's method, from "The three-point problem of the median line turning point".

Closed forms on the sphere start an iteration on the ellipsoid, whose geodesics are integrated by
quadrature. `docs/methods/sjoberg.md` relates the variables here to the printed ones.
"""

import math

from ...geodesy import ComputationError, Leg, Position
from ...geodesy.problems import AtDistance, Direct, Inverse, Midpoint, Problem, Solution, TurningPoint
from .three_point import turning_point
from .two_point import at_distance, direct, inverse, midpoint

__all__ = ["solve"]


def solve(problem: Problem, /) -> Solution:
    """Solve a problem of points and geodesics; decline any other."""
    try:
        return _dispatch(problem)
    except ComputationError as error:
        return Solution.failed(str(error))


def _dispatch(problem: Problem) -> Solution:
    match problem:
        case TurningPoint(ellipsoid, (Position() as first, Position() as second, Position() as third)):
            _require_on_earth(first, second, third)
            return turning_point(ellipsoid, (first, second, third), problem.clockwise)
        case Midpoint(ellipsoid, first, Position() as second):
            _require_on_earth(first, second)
            return midpoint(ellipsoid, first, second)
        case AtDistance(ellipsoid, Position() as first, Position() as second, distance, side):
            _require_on_earth(first, second)
            return at_distance(ellipsoid, first, second, distance, side)
        case Inverse(ellipsoid, Leg(start, end, line)) if not line.is_rhumb:
            _require_on_earth(start, end)
            return inverse(ellipsoid, start, end)
        case Direct(ellipsoid, start, azimuth, length, line) if not line.is_rhumb:
            _require_on_earth(start)
            return direct(ellipsoid, start, azimuth, length)
    return Solution.declined("Sjöberg's method covers only base points and the geodesics between them")


def _require_on_earth(*points: Position) -> None:
    for point in points:
        if not (abs(point.lat) <= 90 and math.isfinite(point.lon)):
            raise ComputationError(f"({point.lat}, {point.lon}) is not a latitude and longitude")
