"""Appendix B: approximate coordinates for the three-point algorithm.

Each start is the centre of the circle through the three points in a plane about one of them, with x
north and y east. R is the Gaussian mean radius there.
"""

import math
from typing import NamedTuple, TypeAlias

from ...geodesy import ComputationError, Ellipsoid, Position
from .vincenty import direct, inverse, longitude_difference

Triplet: TypeAlias = tuple[Position, Position, Position]
# The paper's plane bends straight lines by about one part in R cos φ0 for each metre from its origin.
# It is used out to this share of that length.
_PLANE_REACH = 0.05


class Start(NamedTuple):
    """Where an iteration begins, and whether the triplet lies clockwise around the root expected there."""

    position: Position
    clockwise: bool


def approximate(ellipsoid: Ellipsoid, points: Triplet, clockwise: bool | None) -> Start:
    """A start for the root of this sense; with None, for the one that seems nearer."""
    start = _in_printed_plane(ellipsoid, points)
    if start is not None and clockwise in (None, start.clockwise):
        return start
    first, second, third = points
    for turned in ((first, second, third), (second, third, first)):
        try:
            return _in_stereographic_plane(ellipsoid, turned, clockwise)
        except ComputationError:
            continue  # Another base point is almost antipodal to this origin.
    return _in_stereographic_plane(ellipsoid, (third, first, second), clockwise)


def _in_printed_plane(ellipsoid: Ellipsoid, points: Triplet) -> Start | None:
    """The paper's start, in units of R (which cancels); None where the circle outgrows its plane."""
    origin, *others = points
    cos_lat = math.cos(math.radians(origin.lat))
    centre, turn = _circumcentre(
        *(
            complex(math.radians(each.lat - origin.lat), longitude_difference(origin, each) * cos_lat)
            for each in others
        )
    )
    if not abs(centre) < _PLANE_REACH * cos_lat * abs(turn):
        return None
    lat = origin.lat + math.degrees(centre.real / turn)
    lon = origin.lon + math.degrees(centre.imag / turn / cos_lat)
    return Start(Position(lat, math.remainder(lon, 360)), turn > 0)


def _in_stereographic_plane(ellipsoid: Ellipsoid, points: Triplet, clockwise: bool | None) -> Start:
    """The same construction in a plane that keeps a sphere's circles, whatever their place and size.

    A circle of angular radius r through the origin has the radius tan r there.
    """
    origin, *others = points
    lines = [inverse(ellipsoid, origin, each) for each in others]
    centre, turn = _circumcentre(
        *(2 * math.tan(line.arc / 2) * heading(line.start_azimuth) for line in lines)
    )
    if clockwise is None:
        clockwise = turn > 0
    if not clockwise:
        centre, turn = -centre, -turn
    length = math.atan2(abs(centre), turn) * _gaussian_radius(ellipsoid, origin)
    return Start(direct(ellipsoid, origin, math.atan2(centre.imag, centre.real), length).end, clockwise)


def heading(azimuth: float) -> complex:
    """The unit vector of an azimuth, as north + i east."""
    return complex(math.cos(azimuth), math.sin(azimuth))


def cross(first: complex, second: complex) -> float:
    """The cross product: positive where `second` points clockwise of `first`."""
    return first.real * second.imag - first.imag * second.real


def _circumcentre(second: complex, third: complex) -> tuple[complex, float]:
    """The centre of the circle through zero and two points, as a fraction, so that aligned points have one.

    The denominator is positive where the three run clockwise.
    """
    return 1j * (abs(third) ** 2 * second - abs(second) ** 2 * third), 2 * cross(second, third)


def _gaussian_radius(ellipsoid: Ellipsoid, point: Position) -> float:
    sin_lat = math.sin(math.radians(point.lat))
    return ellipsoid.semi_minor_axis / (1 - ellipsoid.eccentricity_squared * sin_lat**2)
