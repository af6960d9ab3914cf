"""Areas, on the cylindrical equal-area projection and by lunes, each checking the other.

A *strip* is the area between a piece of a track and the equator, positive in the north going east.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ...geodesy import Leg
from ...geodesy.problems import Solution
from .legs import track_of
from .numerics import OutOfScopeError
from .surface import Surface, eastward, same_place
from .track import Station, Track

_MOST_HALVINGS = 5


class _Strip(NamedTuple):
    projected: float
    lunes: float
    error: float


def ring_area(surface: Surface, ring: Sequence[Leg]) -> Solution:
    tracks = [track_of(surface, leg) for leg in ring]
    if not ring or not all(same_place(one.end, other.start) for one, other in pairwise([*ring, ring[0]])):
        raise OutOfScopeError("the legs do not make a closed ring")
    return enclosed(tracks)


def enclosed(tracks: Sequence[Track]) -> Solution:
    """The area within tracks that follow each other round a ring."""
    surface = tracks[0].surface
    strips: list[_Strip] = []
    swept = 0.0
    for track, following in pairwise([*tracks, tracks[0]]):
        for low, high in pairwise(track.breaks()):
            strips += _strips(track, low, high)
        # The step to the next track: a rounding error, or a turn on the spot at a pole.
        end = track.at(1.0)
        step = math.remainder(eastward(track.start.lon, following.start.lon) - end.lon, math.tau)
        strips.append(_plain_strip(surface, end, end._replace(lon=end.lon + step)))
        swept += end.lon + step
    projected, lunes, error = (math.fsum(column) for column in zip(*strips, strict=True))
    accuracy = error + sum(track.blur_m * track.length_m for track in tracks)
    if not abs(projected - lunes) <= 2 * accuracy:
        return Solution.failed(f"the projection and the lunes differ by {abs(projected - lunes):.3g} m²")
    hemisphere = math.tau * surface.lune(math.pi / 2)
    circuits = round(swept / math.tau)
    area_m2 = math.remainder(circuits % 2 * hemisphere - projected, 2 * hemisphere)
    if hemisphere - abs(area_m2) <= accuracy:
        raise OutOfScopeError("the ring halves the ellipsoid, so neither side is the smaller")
    perimeter_m = math.fsum(track.length_m for track in tracks)
    return Solution(area_m2=area_m2, distance_m=perimeter_m, accuracy=accuracy)


def projected_strip(surface: Surface, string: Sequence[Station]) -> float:
    """The strip under a string of points joined by straight lines on the equal-area projection."""
    points = [(station.lon, surface.equal_area_northing(station.lat)) for station in string]
    return surface.a / 2 * math.fsum((x2 - x1) * (y1 + y2) for (x1, y1), (x2, y2) in pairwise(points))


def lune_strip(surface: Surface, string: Sequence[Station]) -> float:
    """The same strip as a sum of lunes, each cut off at its segment's middle latitude."""
    return math.fsum((b.lon - a.lon) * surface.lune((a.lat + b.lat) / 2) for a, b in pairwise(string))


def _plain_strip(surface: Surface, start: Station, end: Station) -> _Strip:
    """One segment, with a sure bound: the line stays between the parallels of its ends."""
    height = abs(surface.lune(end.lat) - surface.lune(start.lat)) + surface.a * surface.rounding_m / 2
    error = abs(end.lon - start.lon) * height
    return _Strip(projected_strip(surface, (start, end)), lune_strip(surface, (start, end)), error)


def _strips(track: Track, low: float, high: float) -> list[_Strip]:
    """The strip between two fractions, in as many parts as it takes to bring it down to the rounding."""
    surface = track.surface
    start, end = track.at(low), track.at(high)
    plain = _plain_strip(surface, start, end)
    length_m = math.dist(surface.cartesian(start.lat, start.lon), surface.cartesian(end.lat, end.lon))
    tolerance = surface.rounding_m * (length_m + surface.a * abs(end.lon - start.lon))
    if plain.error <= tolerance or high - low < 1e-14:
        return [plain]
    # The projection is singular at a pole: extrapolate only over a piece that is short beside that distance.
    radius = min(surface.parallel_radius(start.lat), surface.parallel_radius(end.lat))
    if length_m <= radius / 2 and (strip := _extrapolated(track, low, high, [start, end], tolerance)):
        return [strip]
    middle = (low + high) / 2
    return _strips(track, low, middle) + _strips(track, middle, high)


def _extrapolated(
    track: Track, low: float, high: float, string: list[Station], tolerance: float
) -> _Strip | None:
    """Halve the segments and extrapolate to none (Romberg): both sums err in even powers of the size."""
    surface = track.surface
    projected, lunes = [projected_strip(surface, string)], [lune_strip(surface, string)]
    for halvings in range(1, _MOST_HALVINGS + 1):
        count = 2**halvings
        for index in range(1, count, 2):
            string.insert(index, track.at(low + (high - low) * index / count))
        before = projected[-1], lunes[-1]
        projected = _romberg_row(projected, projected_strip(surface, string))
        lunes = _romberg_row(lunes, lune_strip(surface, string))
        change = max(abs(projected[-1] - before[0]), abs(lunes[-1] - before[1]))
        if halvings > 1 and change <= tolerance:
            rounding = surface.a * surface.rounding_m / 2 * abs(string[-1].lon - string[0].lon)
            return _Strip(projected[-1], lunes[-1], change + rounding)
    return None


def _romberg_row(previous: list[float], estimate: float) -> list[float]:
    row = [estimate]
    for order, coarser in enumerate(previous, 1):
        row.append(row[-1] + (row[-1] - coarser) / (4**order - 1))
    return row
