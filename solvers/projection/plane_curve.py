"""The plane curve (normal section) between two points, and the geodesic's azimuths estimated from it.

The start lies on the meridian 0, and the end `lon` to the east of it.
"""

import math
from typing import NamedTuple

from .numerics import OutOfScopeError, ellipse_arc
from .surface import Surface, Vector


class PlaneCurve(NamedTuple):
    """The length of the section from the start, and the corrected forward azimuth at each end."""

    length_m: float
    start_azimuth: float
    end_azimuth: float


def plane_curve(surface: Surface, start_lat: float, end_lat: float, lon: float) -> PlaneCurve:
    start, end = surface.cartesian(start_lat, 0.0), surface.cartesian(end_lat, lon)
    chord = difference(end, start)
    arc = _central_angle(surface, start_lat, end_lat, lon)
    # Geodesics start to cross one another within πf of the antipode.
    if math.pi - arc < max(3 * math.pi * surface.f, 1e-4):
        raise OutOfScopeError(
            "the ends are almost antipodal, where a plane curve is no guide to the geodesic"
        )
    forward = math.atan2(*east_and_north(chord, start_lat, 0.0))
    arriving = math.atan2(*east_and_north(chord, end_lat, lon))
    length_m = _section_length(surface, start_lat, start, chord, forward)
    return PlaneCurve(
        length_m,
        forward - _azimuth_correction(surface, start_lat, forward, arc, length_m),
        arriving - _azimuth_correction(surface, end_lat, arriving + math.pi, arc, length_m),
    )


def difference(end: Vector, start: Vector) -> Vector:
    return end[0] - start[0], end[1] - start[1], end[2] - start[2]


def east_and_north(vector: Vector, lat: float, lon: float) -> tuple[float, float]:
    """A geocentric vector's components in the horizon of a place."""
    x, y, z = vector
    outward = x * math.cos(lon) + y * math.sin(lon)
    return y * math.cos(lon) - x * math.sin(lon), z * math.cos(lat) - outward * math.sin(lat)


def _central_angle(surface: Surface, start_lat: float, end_lat: float, lon: float) -> float:
    start, end = surface.geocentric(start_lat), surface.geocentric(end_lat)
    haversine = math.sin((end - start) / 2) ** 2 + math.cos(start) * math.cos(end) * math.sin(lon / 2) ** 2
    return 2 * math.asin(math.sqrt(min(haversine, 1.0)))


def _azimuth_correction(surface: Surface, lat: float, azimuth: float, arc: float, length_m: float) -> float:
    """The section's azimuth less the geodesic's: first-order in e² for any arc, exact as the arc shrinks."""
    if arc == 0:
        return 0.0
    along = (1 - arc / math.tan(arc)) * math.cos(lat) * math.cos(azimuth)
    poleward = (2 * math.tan(arc / 2) - arc) * math.sin(lat)
    second_e2 = surface.e2 / (1 - surface.e2)
    euler = 1 + second_e2 * (math.cos(lat) * math.cos(azimuth)) ** 2  # ν times the section's curvature
    curvatures = euler * (length_m / (arc * surface.normal_radius(lat))) ** 2
    return second_e2 / 2 * curvatures * math.cos(lat) * math.sin(azimuth) * (along - poleward)


def _section_length(surface: Surface, lat: float, start: Vector, chord: Vector, azimuth: float) -> float:
    """Stretching the polar axis to a sphere makes the section a circle; its arc is then shrunk back."""
    squash = 1 - surface.f
    sine, cosine = math.sin(azimuth), math.cos(azimuth)
    start, chord = (start[0], start[1], start[2] / squash), (chord[0], chord[1], chord[2] / squash)
    ahead = _unit((-math.sin(lat) * cosine, sine, math.cos(lat) * cosine / squash))
    pole = _unit((math.sin(lat) * sine, cosine, -math.cos(lat) * sine * squash))
    height = _dot(start, pole)
    spoke = difference(start, (height * pole[0], height * pole[1], height * pole[2]))
    radius, outward = math.hypot(*spoke), _unit(spoke)
    angle = math.atan2(abs(_dot(chord, ahead)), radius + _dot(chord, outward))
    shrink = ellipse_arc(-surface.e2 * (outward[2] ** 2 + ahead[2] ** 2))
    return radius * shrink.over(-math.atan2(ahead[2], outward[2]), angle)


def _dot(first: Vector, second: Vector) -> float:
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


def _unit(vector: Vector) -> Vector:
    length = math.hypot(*vector)
    return vector[0] / length, vector[1] / length, vector[2] / length
