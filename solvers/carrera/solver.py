"""Carrera's method behind the interface that all solvers share."""

import math
from collections.abc import Callable

from ...geodesy import ComputationError, Leg, Position
from ...geodesy.problems import (
    AtDistance,
    Direct,
    HelmertShift,
    Inverse,
    Midpoint,
    Problem,
    Solution,
    TurningPoint,
)
from .adjustment import NotConvergedError, as_printed, newton
from .algorithms import Iteration, Root, at_distance, three_point, two_point
from .appendix_a import to_geocentric, to_geodetic, transform
from .vincenty import Line, direct, inverse, is_position, rounding_error


def solve(problem: Problem) -> Solution:
    """Geodesics, points equidistant from base points, and Helmert shifts. The iteration is Newton's."""
    return _reporting_failure(lambda: _dispatch(problem))


def solve_as_printed(problem: Problem) -> Solution:
    """The turning point of three points by the paper's own iteration, which fails where it is too slow."""
    if not isinstance(problem, TurningPoint):
        return Solution.declined("the printed iteration finds only the turning point of three points")
    return _reporting_failure(lambda: _turning_point(problem, as_printed))


def _reporting_failure(attempt: Callable[[], Solution]) -> Solution:
    try:
        return attempt()
    except NotConvergedError as error:
        return Solution.failed(str(error), error.steps)
    except ComputationError as error:
        return Solution.failed(str(error))


def _dispatch(problem: Problem) -> Solution:
    ellipsoid = problem.ellipsoid
    match problem:
        case Inverse(leg=Leg(start, end, line)) if not line.is_rhumb:
            return _refusal(start, end) or _from_line(inverse(ellipsoid, start, end))
        case Direct(line=line) if not line.is_rhumb:
            return _refusal(problem.start, numbers=(problem.azimuth_deg, problem.length_m)) or _direct(
                problem
            )
        case Midpoint(point=first, other=Position() as second):
            return _refusal(first, second) or _from_root(two_point(ellipsoid, first, second))
        case TurningPoint():
            return _turning_point(problem, newton)
        case AtDistance(first=Position() as first, second=Position() as second, distance_m=distance):
            return _refusal(first, second, numbers=(distance,)) or _from_root(
                at_distance(ellipsoid, first, second, distance, problem.side)
            )
        case HelmertShift(helmert=helmert):
            numbers = (*helmert.translation_m, *helmert.rotation_arcsec, helmert.scale_ppm, *helmert.pivot_m)
            return _refusal(problem.point, numbers=numbers) or _shift(problem)
    return Solution.declined("Carrera's method covers geodesics, base points and Helmert shifts only")


def _refusal(*points: Position, numbers: tuple[float, ...] = ()) -> Solution | None:
    """The answer to input that means nothing; None for sound input."""
    for point in points:
        if not is_position(point):
            return Solution.declined(f"({point.lat}, {point.lon}) is not a latitude and a longitude")
    for number in numbers:
        if not math.isfinite(number):
            return Solution.declined(f"{number} is not a finite number")
    return None


def _direct(problem: Direct) -> Solution:
    azimuth = math.radians(math.remainder(problem.azimuth_deg, 360))
    line = direct(problem.ellipsoid, problem.start, azimuth, problem.length_m)
    return _from_line(line, line.end)


def _turning_point(problem: TurningPoint, iterate: Iteration) -> Solution:
    first, second, third = problem.features
    if isinstance(first, Leg) or isinstance(second, Leg) or isinstance(third, Leg):
        return Solution.declined("Carrera's baselines are points, not segments")
    if refusal := _refusal(first, second, third):
        return refusal
    root, *rivals = three_point(problem.ellipsoid, (first, second, third), problem.clockwise, iterate)
    if rivals:
        return Solution.failed("the two roots are equally near; say which sense is wanted", root.iterations)
    return _from_root(root)


def _shift(problem: HelmertShift) -> Solution:
    if problem.helmert.convention not in ("position-vector", "coordinate-frame"):
        return Solution.declined(f"{problem.helmert.convention!r} is not a rotation convention")
    moved = transform(problem.helmert, to_geocentric(problem.ellipsoid, problem.point))
    reach = math.hypot(*problem.helmert.translation_m) + math.hypot(*problem.helmert.pivot_m)
    return Solution(
        positions=(to_geodetic(problem.target, moved),), accuracy=rounding_error(problem.target, reach)
    )


def _from_line(line: Line, *positions: Position) -> Solution:
    return Solution(
        positions=positions,
        distance_m=line.length,
        azimuths_deg=(_compass(line.start_azimuth), _compass(line.end_azimuth)),
        accuracy=line.error,
        iterations=line.passes,
    )


def _from_root(root: Root) -> Solution:
    return Solution(
        positions=(root.position,),
        distance_m=root.distance,
        accuracy=root.accuracy,
        iterations=root.iterations,
    )


def _compass(azimuth: float) -> float:
    """Degrees from 0 up to 360. A tiny negative angle rounds to 360 the first time round."""
    return math.degrees(azimuth) % 360 % 360
