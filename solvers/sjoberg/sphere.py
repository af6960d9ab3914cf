"""The closed forms of the paper's section 2, with its equation numbers.

    φ, λ   lat, lon   degrees on the sphere
    S1i    drop       sin φ1 - sin φi
    ψ      arc        the angle at the centre, in radians

Longitudes count from the first point's, and every difference is formed from half angles, so that points
millimetres apart lose no digits.
"""

import math
from typing import NamedTuple, TypeAlias

from ...geodesy import Position

Triplet: TypeAlias = tuple[Position, Position, Position]


class _Chord(NamedTuple):
    """From point 1 to point i: the change in cos φ cos λ, the change in cos φ sin λ, and S1i."""

    outward: float
    eastward: float
    drop: float


def sin_cos(degrees: float) -> tuple[float, float]:
    """Sine and cosine, exact at every multiple of 90°."""
    turn = math.remainder(degrees, 360)
    rest = math.remainder(turn, 90)
    sine, cosine = math.sin(math.radians(rest)), math.cos(math.radians(rest))
    return ((sine, cosine), (cosine, -sine), (-sine, -cosine), (-cosine, sine))[round((turn - rest) / 90)]


def longitude_difference(start: Position, end: Position) -> float:
    """Degrees east from `start` to `end`, the shorter way round, with one rounding."""
    west, east = math.remainder(start.lon, 360), math.remainder(end.lon, 360)
    return math.fsum((east, -west, -360 * round((east - west) / 360)))


def circumcentre(points: Triplet, clockwise: bool) -> Position:
    """The point equally far from three, around which they lie in the given sense."""
    first = points[0]
    second, third = _chord(first, points[1]), _chord(first, points[2])
    if second.drop == third.drop == 0:  # One parallel, which the paper leaves out: the answer is a pole.
        runs_east = second.outward * third.eastward > second.eastward * third.outward
        return Position(-90.0 if runs_east == clockwise else 90.0, first.lon)
    # Case I, (1a). With S13 = 0 or S12 = 0 it is (2a) of Case II or (3a) of Case III. The signs of
    # its two parts choose between the antipodal roots of tan λ.
    sense = -1 if clockwise else 1
    lon = math.atan2(
        sense * (second.outward * third.drop - third.outward * second.drop),
        sense * (third.eastward * second.drop - second.eastward * third.drop),
    )
    # (1b) and (2b) divide by S12, (3b) by S13. The larger divisor serves in every case.
    steeper = max(second, third, key=lambda chord: abs(chord.drop))
    lat = math.atan((steeper.outward * math.cos(lon) + steeper.eastward * math.sin(lon)) / steeper.drop)
    return Position(math.degrees(lat), first.lon + math.degrees(lon))


def azimuth_and_arc(start: Position, end: Position) -> tuple[float, float]:
    """The corollary (10), times cos φ so that it holds at a pole, and ψ of (4); both in radians."""
    (sin_start, cos_start), (sin_end, cos_end) = sin_cos(start.lat), sin_cos(end.lat)
    sin_lon, cos_lon = sin_cos(longitude_difference(start, end))
    east, north = cos_end * sin_lon, cos_start * sin_end - sin_start * cos_end * cos_lon
    up = sin_start * sin_end + cos_start * cos_end * cos_lon
    return math.atan2(east, north), math.atan2(math.hypot(east, north), up)


def _chord(start: Position, end: Position) -> _Chord:
    sin_mean, cos_mean = sin_cos((start.lat + end.lat) / 2)
    rise = 2 * sin_cos((end.lat - start.lat) / 2)[0]
    sin_half, cos_half = sin_cos(longitude_difference(start, end) / 2)
    swing = 2 * sin_cos(end.lat)[1] * sin_half
    return _Chord(-sin_mean * rise - swing * sin_half, swing * cos_half, -cos_mean * rise)
