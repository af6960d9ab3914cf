"""The two-point and three-point algorithms, and the point at a distance from two.

Each gives a point with a bound on its error, or raises ComputationError with the reason.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from ...geodesy import ComputationError, Ellipsoid, Position
from ...geodesy.problems import Side
from .adjustment import Equations, newton
from .appendix_b import Start, Triplet, approximate, cross, heading
from .vincenty import Line, direct, inverse

Iteration: TypeAlias = Callable[[Ellipsoid, Sequence[Position], Position], Equations]
# Truncation is a smooth function of azimuth, of degree 8, so it mostly cancels between lines that lie
# close together. By Bernstein's inequality it moves a turning point by at most 8 + 8² times its size.
_MOST_TRUNCATION_GAIN = 72
# A first-order bound holds only while it is small beside the length over which the design changes.
_LINEAR_SHARE = 0.05


class Root(NamedTuple):
    """An equidistant point. `accuracy` bounds the error of the position and of the distance."""

    position: Position
    distance: float
    accuracy: float
    iterations: int


def two_point(ellipsoid: Ellipsoid, first: Position, second: Position) -> Root:
    """The middle of the geodesic between two points."""
    whole = inverse(ellipsoid, first, second)
    half = direct(ellipsoid, first, whole.start_azimuth, whole.length / 2)
    # Geodesics refocus at the antipode, so there a small miss at the end is a large one half-way.
    accuracy = half.error + whole.error / (2 * math.cos(whole.arc / 2))
    _require_linear(accuracy, ellipsoid.semi_minor_axis)
    return Root(half.end, half.length, accuracy, whole.passes)


def three_point(
    ellipsoid: Ellipsoid, points: Triplet, clockwise: bool | None, iterate: Iteration = newton
) -> list[Root]:
    """The root of this sense. With None it is the nearer root, or both where they are equally near."""
    if any(coincide(ellipsoid, points[index - 1], points[index]) for index in range(3)):
        raise ComputationError("two of the base points coincide")
    start = approximate(ellipsoid, points, clockwise)
    root = _turning_point(ellipsoid, points, start, iterate)
    # The two roots' distances add up to half a circumference, give or take the flattening.
    surely_nearer = math.pi / 2 * ellipsoid.semi_minor_axis * (1 - 2 * ellipsoid.flattening)
    if clockwise is not None or root.distance + root.accuracy < surely_nearer:
        return [root]
    other = _turning_point(ellipsoid, points, approximate(ellipsoid, points, not start.clockwise), iterate)
    if abs(root.distance - other.distance) <= root.accuracy + other.accuracy:
        return [root, other]
    return [min(root, other, key=lambda each: each.distance)]


def at_distance(ellipsoid: Ellipsoid, first: Position, second: Position, distance: float, side: Side) -> Root:
    """The point at `distance` from both, on `side` of the line from the first to the second."""
    base = inverse(ellipsoid, first, second)
    rightward = 1 if side == "right" else -1
    start = _start_at_distance(ellipsoid, first, base, distance, rightward)
    equations = newton(ellipsoid, (first, second), start, distance)
    gains = zip(equations.gains, equations.lines, strict=True)
    accuracy = 2 * abs(equations.remaining) + sum(abs(gain) * line.error for gain, line in gains)
    # Where the circles barely meet, the scale is the point's distance from the line between the two.
    _require_linear(accuracy, equations.clearance * abs(sum(equations.design)) / 2)
    seen_from_root = cross(*equations.design)
    seen_from_first = cross(heading(base.start_azimuth), -heading(equations.lines[0].end_azimuth))
    if not (rightward * seen_from_root > 0 and rightward * seen_from_first > 0):
        raise ComputationError(f"no point was found on the {side}")
    return Root(equations.position, distance, accuracy, equations.steps)


def coincide(ellipsoid: Ellipsoid, first: Position, second: Position) -> bool:
    """Whether two positions are one place, however their longitudes are written."""
    if not math.isclose(first.lat, second.lat, abs_tol=1e-12):
        return False
    try:
        line = inverse(ellipsoid, first, second)
    except ComputationError:
        return False  # Almost antipodal.
    return line.length <= line.rounding


def _turning_point(ellipsoid: Ellipsoid, points: Triplet, start: Start, iterate: Iteration) -> Root:
    equations = iterate(ellipsoid, points, start.position)
    gain = sum(abs(each) for each in equations.gains)
    rounding = max(line.rounding for line in equations.lines)
    truncation = max(line.truncation for line in equations.lines)
    shift = 2 * abs(equations.remaining) + gain * rounding + min(gain, _MOST_TRUNCATION_GAIN) * truncation
    _require_linear(shift, equations.clearance)
    first, second, third = equations.design
    if (cross(second - first, third - first) > 0) != start.clockwise:
        raise ComputationError("the iteration went to the other root")
    return Root(equations.position, equations.distance, shift + rounding + truncation, equations.steps)


def _start_at_distance(
    ellipsoid: Ellipsoid, first: Position, base: Line, distance: float, rightward: int
) -> Position:
    """The apex of the isosceles triangle on `base`, with its height taken from a sphere."""
    if base.length <= base.rounding:
        raise ComputationError("the base points coincide")
    if math.pi - base.arc < 2 * math.pi * ellipsoid.flattening:
        raise ComputationError("the base points are almost antipodal, so each side may have several answers")
    if not base.length / 2 < distance < math.pi * ellipsoid.semi_major_axis - base.length / 2:
        raise ComputationError(
            f"circles of {distance:.3f} m about points {base.length:.3f} m apart do not cross"
        )
    radius = base.length / base.arc
    leg, half = distance / radius, base.arc / 2
    haversine = math.sin((leg + half) / 2) * math.sin((leg - half) / 2) / math.cos(half)
    # Where the sphere has no answer the ellipsoid still may, just short of the far side.
    height = 2 * radius * math.asin(math.sqrt(min(abs(haversine), 1 - ellipsoid.eccentricity_squared**2)))
    middle = direct(ellipsoid, first, base.start_azimuth, base.length / 2)
    return direct(ellipsoid, middle.end, middle.end_azimuth + rightward * math.pi / 2, height).end


def _require_linear(accuracy: float, scale: float) -> None:
    if not accuracy <= _LINEAR_SHARE * scale:
        raise ComputationError("the geometry is too weak to fix the point in double precision")
