"""From a leg to its track, and the inverse and direct problems."""

import math
from functools import lru_cache

from ...geodesy import Leg, Position
from ...geodesy.problems import Direct, Solution
from .geodesic import Geodesic, join
from .loxodrome import Loxodrome, sail
from .numerics import OutOfScopeError
from .plane_curve import plane_curve
from .surface import Surface, eastward, require_on_surface
from .track import Track, in_degrees


@lru_cache(maxsize=4096)  # a boundary's legs come back in problem after problem
def track_of(surface: Surface, leg: Leg) -> Track:
    start, end = leg.start, leg.end
    require_on_surface(start, end)
    if not leg.line.is_rhumb:
        return join(surface, start, end)
    # The only loxodrome that reaches a pole without winding is the meridian of its other end.
    if abs(end.lat) == 90:
        return join(surface, start, Position(end.lat, start.lon))
    if abs(start.lat) == 90:
        return join(surface, Position(start.lat, end.lon), end)
    return Loxodrome(surface, start, end)


def inverse(surface: Surface, leg: Leg) -> Solution:
    """For a geodesic, the plane curve's answer; the geodesic that closes gives its accuracy."""
    track = track_of(surface, leg)
    accuracy = track.blur_m * (1 + track.length_m / surface.a)
    if leg.line.is_rhumb:
        return Solution(
            distance_m=track.length_m, azimuths_deg=in_degrees(*track.azimuths), accuracy=accuracy
        )
    length_m, *azimuths = plane_curve(
        surface, math.radians(leg.start.lat), math.radians(leg.end.lat), eastward(leg.start.lon, leg.end.lon)
    )
    swing = sum(
        abs(math.remainder(estimate - closed, math.tau))
        for estimate, closed in zip(azimuths, track.azimuths, strict=True)
    )
    accuracy += abs(length_m - track.length_m) + swing * length_m
    return Solution(distance_m=length_m, azimuths_deg=in_degrees(*azimuths), accuracy=accuracy)


def direct(surface: Surface, problem: Direct) -> Solution:
    require_on_surface(problem.start)
    if not (abs(problem.azimuth_deg) <= 720 and math.isfinite(problem.length_m)):
        raise OutOfScopeError(f"{problem.azimuth_deg}° and {problem.length_m} m are no azimuth and length")
    azimuth = math.radians(math.remainder(problem.azimuth_deg, 360))
    if problem.line.is_rhumb:
        end, accuracy = sail(surface, problem.start, azimuth, problem.length_m)
        return Solution(positions=(end,), azimuths_deg=in_degrees(azimuth, azimuth), accuracy=accuracy)
    line = Geodesic(surface, problem.start, azimuth, problem.length_m)
    return Solution(
        positions=(line.position(1.0),), azimuths_deg=in_degrees(*line.azimuths), accuracy=line.blur_m
    )
