"""Problems of one or two base points, on the same integrals. Symbols are those of `geodesic`."""

import math
import sys
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from ...geodesy import ComputationError, Ellipsoid, Position
from ...geodesy.problems import Side, Solution
from .geodesic import Base, Ray, rounding
from .sphere import longitude_difference

_MOST_STEPS = 200
_MOST_TURNS = 100
_TIE_BREAK = 1e-20  # Radians of latitude: far below rounding, yet enough to choose one of two equal lines.


class _Trial(NamedTuple):
    """A function's value and slope at some argument, and the geodesic that gave them."""

    value: float
    slope: float
    ray: Ray


def shortest(start: Base, end: Base) -> Ray:
    """The shortest geodesic, by solving (16a) for w; ΔL rises with w at the rate m / (a sin σ)."""
    difference = longitude_difference(start.position, end.position)
    # On the far side w counts from the opposite meridian, where its last digits decide the azimuth.
    origin, flip = (180, -1) if abs(difference) > 90 else (0, 1)
    wanted = math.radians(abs(difference) - origin)
    eastward = math.copysign(1, difference)
    rise = start.cos_reduced * end.sin_reduced - flip * start.sin_reduced * end.cos_reduced
    if abs(rise) < _TIE_BREAK:
        rise = _TIE_BREAK if start.sin_reduced >= 0 else -_TIE_BREAK

    def miss(longitude: float) -> _Trial:
        east = end.cos_reduced * abs(math.sin(longitude))
        north = rise + 2 * flip * start.sin_reduced * end.cos_reduced * math.sin(longitude / 2) ** 2
        up = start.sin_reduced * end.sin_reduced
        up += flip * start.cos_reduced * end.cos_reduced * math.cos(longitude)
        sin_arc = max(math.hypot(east, north), _TIE_BREAK)
        ray = start.trace(eastward * math.atan2(east, north), math.atan2(sin_arc, up))
        slope = ray.reduced_length / (start.ellipsoid.semi_major_axis * sin_arc)
        return _Trial(longitude - wanted - abs(ray.lag), slope, ray)

    highest = min(wanted + 4 * start.ellipsoid.flattening, math.radians(180 - origin))
    tolerance = sys.float_info.epsilon * max(abs(wanted), _TIE_BREAK)
    return _find_root(miss, wanted, highest, wanted, tolerance).ray


def inverse(ellipsoid: Ellipsoid, start: Position, end: Position) -> Solution:
    target = Base(ellipsoid, end)
    ray = shortest(Base(ellipsoid, start), target)
    return Solution(
        distance_m=ray.length,
        azimuths_deg=(math.degrees(ray.azimuth), math.degrees(target.azimuth_of(ray))),
        accuracy=2 * rounding(ellipsoid, ray.arc),
    )


def direct(ellipsoid: Ellipsoid, start: Position, azimuth_deg: float, length: float) -> Solution:
    if not (math.isfinite(azimuth_deg) and abs(length) <= _MOST_TURNS * math.tau * ellipsoid.semi_major_axis):
        raise ComputationError(f"a line needs a finite azimuth and at most {_MOST_TURNS} turns of the Earth")
    base = Base(ellipsoid, start)
    azimuth_deg = math.remainder(azimuth_deg, 360)
    ray = base.shoot(math.radians(azimuth_deg), length)
    end = base.locate(ray)
    return Solution(
        positions=(end,),
        distance_m=length,
        azimuths_deg=(azimuth_deg, math.degrees(Base(ellipsoid, end).azimuth_of(ray))),
        accuracy=2 * rounding(ellipsoid, ray.arc),
    )


def midpoint(ellipsoid: Ellipsoid, first: Position, second: Position) -> Solution:
    base = Base(ellipsoid, first)
    whole = shortest(base, Base(ellipsoid, second))
    half = base.shoot(whole.azimuth, whole.length / 2)
    noise = rounding(ellipsoid, whole.arc)
    leverage = 1.0
    if whole.arc > math.pi / 2:
        mirrored = math.radians(abs(first.lat + second.lat)) * ellipsoid.semi_major_axis < noise
        if (mirrored and whole.arc > math.pi - 1e-6) or whole.reduced_length < 1e5 * noise:
            raise ComputationError("the points are so nearly antipodal that no one line is the shortest")
        leverage = half.reduced_length / whole.reduced_length
    return Solution(positions=(base.locate(half),), distance_m=half.length, accuracy=noise * (1 + leverage))


def at_distance(
    ellipsoid: Ellipsoid, first: Position, second: Position, distance: float, side: Side
) -> Solution:
    """Swing a ray from the first point until its end is as far from the second."""
    half_turn = math.pi * ellipsoid.semi_major_axis
    if not 0 < distance <= half_turn:
        raise ComputationError(f"no point is {distance} m from a base point")
    base, other = Base(ellipsoid, first), Base(ellipsoid, second)
    line = shortest(base, other)
    sense = 1 if side == "right" else -1

    def swing(angle: float) -> tuple[Ray, Ray]:
        ray = base.shoot(line.azimuth + sense * angle, distance)
        return ray, shortest(other, Base(ellipsoid, base.locate(ray)))

    def miss(angle: float) -> _Trial:
        ray, back = swing(angle)
        return _Trial(back.length - distance, sense * ray.reduced_length * math.sin(ray.angle_to(back)), ray)

    # Within reach of an antipode two circles can cross more than twice.
    near_antipode = max(distance, line.length) > half_turn * (1 - 6 * ellipsoid.flattening)
    roots = _roots_in_half_turn(miss, 32 if near_antipode else 1, rounding(ellipsoid, 0) / 8)
    roots = [root for root in roots if root.ray.is_shortest]
    if len(roots) != 1:
        raise ComputationError(f"{len(roots)} points on the {side} were found {distance} m from both points")
    ((value, _, ray),) = roots
    angle = sense * (ray.azimuth - line.azimuth)
    back = swing(angle)[1]
    noise = rounding(ellipsoid, ray.arc)
    crossing = abs(math.sin(ray.angle_to(back)))
    # How far the point is from the line, as each base point sees it.
    clearance = min(
        ray.reduced_length * math.sin(angle),
        back.reduced_length * sense * math.sin(back.azimuth - other.azimuth_of(line)),
    )
    error = 2 * noise + abs(value)
    if not error < 0.1 * crossing * clearance:
        raise ComputationError("the two circles do not cross clearly on one side of the line")
    return Solution(positions=(base.locate(ray),), distance_m=distance, accuracy=noise + error / crossing)


def _roots_in_half_turn(function: Callable[[float], _Trial], pieces: int, tolerance: float) -> list[_Trial]:
    """One root for each piece of 0 to π in which the function changes sign."""
    angles = [math.pi * piece / pieces for piece in range(pieces + 1)]
    roots = []
    for (left, before), (right, after) in pairwise((angle, function(angle).value) for angle in angles):
        if (before < 0) != (after < 0):
            below, above = (left, right) if before < 0 else (right, left)
            roots.append(_find_root(function, below, above, (left + right) / 2, tolerance))
    return roots


def _find_root(
    function: Callable[[float], _Trial], below: float, above: float, guess: float, tolerance: float
) -> _Trial:
    """Newton's method inside a bracket, which is halved whenever a step leaves it or gains too little."""
    previous = math.inf
    for _ in range(_MOST_STEPS):
        trial = function(guess)
        below, above = (guess, above) if trial.value < 0 else (below, guess)
        middle = (below + above) / 2
        newton = guess - trial.value / trial.slope if trial.slope else middle
        if abs(trial.value) <= tolerance or newton == guess or middle in (below, above):
            return trial
        trusted = min(below, above) < newton < max(below, above) and abs(trial.value) < previous / 2
        guess, previous = newton if trusted else middle, abs(trial.value)
    raise ComputationError(f"no root in {_MOST_STEPS} steps")
