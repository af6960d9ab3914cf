"""Vincenty (1975), "Direct and inverse solutions of geodesics on the ellipsoid".

Key to his symbols:
    U    reduced latitude                      σ    arc, on the auxiliary sphere
    L    longitude difference                  λ    sphere_lon, the same on the auxiliary sphere
    α    node, the azimuth at the equator      2σm  twice the arc from the equator to the line's middle
    A    scale                                 B    ripple, of the length
    C    weight, in the longitude              Δσ   arc excess
"""

import math
import sys
from typing import NamedTuple

from ...geodesy import ComputationError, Ellipsoid, Position

EPSILON = sys.float_info.epsilon
MOST_PASSES = 1000
# The series stop at f³. What they leave out stays below this many times f⁴ times the length.
_TRUNCATION = 0.08
# A change this small that no longer shrinks is rounding, in radians.
_STALLED = 1e-13


class Line(NamedTuple):
    """A geodesic. Azimuths are forward ones; they and the arc are radians."""

    end: Position
    length: float
    start_azimuth: float
    end_azimuth: float
    arc: float
    truncation: float
    """The most that the series can cost in the length or in the place of the end, in metres."""
    rounding: float
    """The same for double precision, the inputs' own rounding included."""
    passes: int

    @property
    def error(self) -> float:
        return self.truncation + self.rounding


def is_position(point: Position) -> bool:
    """Whether the coordinates are numbers in range. Longitudes may be written up to two turns out."""
    return abs(point.lat) <= 90 and abs(point.lon) <= 720


def longitude_difference(start: Position, end: Position) -> float:
    """Radians east from `start` to `end`, the shorter way round."""
    return math.radians(math.remainder(end.lon - start.lon, 360))


def rounding_error(ellipsoid: Ellipsoid, length: float) -> float:
    """What double precision can cost a line of this length, in metres."""
    return 6 * EPSILON * (ellipsoid.semi_major_axis + abs(length))


def inverse(ellipsoid: Ellipsoid, start: Position, end: Position) -> Line:
    """The shortest line between two points. Raises ComputationError where they are almost antipodal."""
    flattening = ellipsoid.flattening
    sin_start, cos_start = _reduced_latitude(flattening, start.lat)
    sin_end, cos_end = _reduced_latitude(flattening, end.lat)
    sphere_lon = lon = longitude_difference(start, end)
    last_change = math.inf
    for passes in range(1, MOST_PASSES + 1):  # noqa: B007
        sin_lon, cos_lon = math.sin(sphere_lon), math.cos(sphere_lon)
        east, north = cos_end * sin_lon, cos_start * sin_end - sin_start * cos_end * cos_lon
        sin_arc, cos_arc = math.hypot(east, north), sin_start * sin_end + cos_start * cos_end * cos_lon
        if sin_arc < _STALLED and cos_arc < 0:
            raise ComputationError("Vincenty's inverse does not converge: the points are antipodal")
        arc = math.atan2(sin_arc, cos_arc)
        sin_azimuth, cos_azimuth = (east / sin_arc, north / sin_arc) if sin_arc else (0.0, 1.0)
        # As a sum of squares, since 1 - sin²α has no digits left near the equator.
        cos2_node = cos_azimuth**2 + (sin_azimuth * sin_start) ** 2
        cos_middle = cos_arc - 2 * sin_start * sin_end / cos2_node if cos2_node else 0.0
        better = lon + _longitude_excess(flattening, cos_start * sin_azimuth, cos2_node, arc, cos_middle)
        change = abs(better - sphere_lon)
        if change <= EPSILON * abs(better) or last_change <= change < _STALLED:
            break
        sphere_lon, last_change = better, change
    else:
        raise ComputationError("Vincenty's inverse does not converge: the points are almost antipodal")
    scale, ripple = _length_series(flattening, cos2_node)
    length = ellipsoid.semi_minor_axis * scale * (arc - _arc_excess(ripple, arc, cos_middle))
    return Line(
        end,
        length,
        math.atan2(east, north),
        math.atan2(cos_start * sin_lon, cos_start * sin_end * cos_lon - sin_start * cos_end),
        arc,
        _truncation_error(flattening, length),
        rounding_error(ellipsoid, length) + ellipsoid.semi_major_axis * change,
        passes,
    )


def direct(ellipsoid: Ellipsoid, start: Position, azimuth: float, length: float) -> Line:
    """The line of a given start, azimuth (radians) and length."""
    flattening = ellipsoid.flattening
    sin_start, cos_start = _reduced_latitude(flattening, start.lat)
    sin_azimuth, cos_azimuth = math.sin(azimuth), math.cos(azimuth)
    start_arc = math.atan2(sin_start, cos_start * cos_azimuth)
    sin_node = cos_start * sin_azimuth
    cos2_node = 1 - sin_node**2
    scale, ripple = _length_series(flattening, cos2_node)
    arc = plain_arc = length / (ellipsoid.semi_minor_axis * scale)
    for passes in range(1, MOST_PASSES + 1):  # noqa: B007
        cos_middle = math.cos(2 * start_arc + arc)
        arc, previous = plain_arc + _arc_excess(ripple, arc, cos_middle), arc
        if abs(arc - previous) <= 2 * EPSILON * abs(arc):
            break
    else:
        raise ComputationError("Vincenty's direct solution does not converge")
    sin_arc, cos_arc = math.sin(arc), math.cos(arc)
    north = cos_start * cos_arc * cos_azimuth - sin_start * sin_arc
    lat = math.atan2(
        sin_start * cos_arc + cos_start * sin_arc * cos_azimuth,
        (1 - flattening) * math.hypot(sin_node, north),
    )
    sphere_lon = math.atan2(sin_arc * sin_azimuth, cos_start * cos_arc - sin_start * sin_arc * cos_azimuth)
    lon = sphere_lon - _longitude_excess(flattening, sin_node, cos2_node, arc, cos_middle)
    return Line(
        Position(math.degrees(lat), math.remainder(start.lon + math.degrees(lon), 360)),
        length,
        azimuth,
        math.atan2(sin_node, north),
        arc,
        _truncation_error(flattening, length),
        rounding_error(ellipsoid, length),
        passes,
    )


def _reduced_latitude(flattening: float, lat: float) -> tuple[float, float]:
    """sin U and cos U. At a pole cos U is tiny but not zero, so azimuths there follow the longitude."""
    sine, cosine = (1 - flattening) * math.sin(math.radians(lat)), math.cos(math.radians(lat))
    norm = math.hypot(sine, cosine)
    return sine / norm, cosine / norm


def _length_series(flattening: float, cos2_node: float) -> tuple[float, float]:
    """A and B, equations (3) and (4)."""
    u2 = cos2_node * flattening * (2 - flattening) / (1 - flattening) ** 2
    return (
        1 + u2 / 16384 * (4096 + u2 * (-768 + u2 * (320 - 175 * u2))),
        u2 / 1024 * (256 + u2 * (-128 + u2 * (74 - 47 * u2))),
    )


def _arc_excess(ripple: float, arc: float, cos_middle: float) -> float:
    """Δσ, equation (6)."""
    sin_arc = math.sin(arc)
    second = math.cos(arc) * (2 * cos_middle**2 - 1)
    third = cos_middle * (4 * sin_arc**2 - 3) * (4 * cos_middle**2 - 3)
    return ripple * sin_arc * (cos_middle + ripple / 4 * (second - ripple / 6 * third))


def _longitude_excess(
    flattening: float, sin_node: float, cos2_node: float, arc: float, cos_middle: float
) -> float:
    """λ - L, equations (10) and (11)."""
    weight = flattening / 16 * cos2_node * (4 + flattening * (4 - 3 * cos2_node))
    periodic = math.sin(arc) * (cos_middle + weight * math.cos(arc) * (2 * cos_middle**2 - 1))
    return (1 - weight) * flattening * sin_node * (arc + weight * periodic)


def _truncation_error(flattening: float, length: float) -> float:
    return _TRUNCATION * flattening**4 * abs(length)
