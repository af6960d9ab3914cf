"""The nearest point of a leg, by re-segmenting.

Near their least, distances differ too little to place the foot better than to centimetres. So the
section to cut again is told by the *overshoot*: the distance times its rate of change along the leg,
which in a plane is how far a point lies beyond the foot.
"""

import math
from collections.abc import Callable
from functools import cache
from itertools import pairwise

from ...geodesy import Leg, LineType, Position
from ...geodesy.problems import Nearest, Solution
from .geodesic import Geodesic
from .legs import track_of
from .loxodrome import Loxodrome
from .mercator import poles_reached, short_sections
from .numerics import OutOfScopeError, doubtful_range, find_root
from .surface import Surface, eastward, require_on_surface
from .track import Track, in_degrees

_WORST_ACCURACY_M = 10.0


def nearest_point(surface: Surface, problem: Nearest) -> Solution:
    require_on_surface(problem.point)
    track = track_of(surface, problem.leg)
    ends = {0.0: problem.leg.start, 1.0: problem.leg.end}

    @cache
    def place(fraction: float) -> Position:
        return ends.get(fraction) or track.position(fraction)

    @cache
    def sight(fraction: float) -> Track:
        return track_of.__wrapped__(surface, Leg(problem.point, place(fraction), problem.by))

    def overshoot(fraction: float) -> float:
        line = sight(fraction)
        heading = _heading(track, fraction, place(fraction))
        drift = line.scale_drift() * math.cos(heading) if isinstance(line, Loxodrome) else 0.0
        return line.length_m * (math.cos(line.azimuths[1] - heading) + drift)

    candidates = _local_minima(overshoot, _string(track, problem.point, problem.by), surface.rounding_m / 4)
    foot = min(candidates, key=lambda fraction: sight(fraction).length_m)
    line = sight(foot)
    blur_m = line.blur_m * (1 + track.blur_m / surface.rounding_m)
    accuracy = blur_m
    if track.length_m > 0:
        # A short leg's direction is uncertain, and a far point magnifies that.
        doubt = blur_m * (1 + line.length_m / min(track.length_m, surface.a))
        step = 1.5 * doubt / track.length_m
        accuracy += track.spread_m(foot, doubtful_range(overshoot, foot, doubt, step))
    rivals = [each for each in candidates if sight(each).length_m <= line.length_m + 2 * blur_m]
    accuracy += max(surface.chord(place(foot), place(rival)) for rival in rivals)
    if not accuracy <= _WORST_ACCURACY_M:
        raise OutOfScopeError("ill-conditioned: points of the leg that lie far apart are about equally near")
    return Solution(
        positions=(place(foot),),
        distance_m=line.length_m,
        azimuths_deg=in_degrees(*line.azimuths),
        accuracy=accuracy,
        iterations=sight.cache_info().misses,
    )


def _heading(track: Track, fraction: float, place: Position) -> float:
    """The track's azimuth, counted from the meridian of `place`, which matters at a pole."""
    station = track.at(fraction)
    turn = math.remainder(eastward(track.start.lon, place.lon) - station.lon, math.tau)
    return station.azimuth + math.sin(station.lat) * turn


def _string(track: Track, point: Position, by: LineType) -> list[float]:
    """Fractions so close that the distance has one turning value at most between neighbours."""
    if isinstance(track, Geodesic) and not by.is_rhumb:
        count = math.floor(track.span / 0.1) + 1
        return [index / count for index in range(count + 1)]
    if by.is_rhumb:
        if poles_reached(track):
            raise OutOfScopeError("the leg reaches a pole, where the loxodromes to it wind without end")
        if abs(eastward(point.lon, track.start.lon) + track.at(1.0).lon) > math.pi and abs(point.lat) < 90:
            raise OutOfScopeError("the leg crosses the point's opposite meridian, where loxodromes jump")
    return [0.0, *(section.end.fraction for section in short_sections(track))]


def _local_minima(overshoot: Callable[[float], float], string: list[float], small: float) -> list[float]:
    past = {fraction: overshoot(fraction) >= 0 for fraction in string}
    feet = [
        find_root(overshoot, low, high, small) for low, high in pairwise(string) if past[high] > past[low]
    ]
    # Beyond the "square offset range", the nearest point is a terminal.
    return [0.0] * past[0.0] + feet + [1.0] * (not past[1.0])
