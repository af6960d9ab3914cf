"""Appendix A: from one datum to another through geocentric coordinates.

Key: N normal_radius; p from_axis; u reduced (parametric) latitude; εx, εy, εz about_x, about_y, about_z.
"""

import math
from typing import TypeAlias

from ...geodesy import ComputationError, Ellipsoid, Position
from ...geodesy.shifts import Helmert
from .vincenty import EPSILON

Vector: TypeAlias = tuple[float, float, float]
_MOST_PASSES = 20


def to_geocentric(ellipsoid: Ellipsoid, point: Position, height: float = 0.0) -> Vector:
    """x, y and z in metres."""
    lat, lon = math.radians(point.lat), math.radians(point.lon)
    squared = ellipsoid.eccentricity_squared
    normal_radius = ellipsoid.semi_major_axis / math.sqrt(1 - squared * math.sin(lat) ** 2)
    from_axis = (normal_radius + height) * math.cos(lat)
    z = (normal_radius * (1 - squared) + height) * math.sin(lat)
    return from_axis * math.cos(lon), from_axis * math.sin(lon), z


def transform(helmert: Helmert, point: Vector) -> Vector:
    """The paper's small-angle rotation and translation, with a scale and a pivot added."""
    # The printed matrix turns the axes. Turning the point instead reverses every sign.
    sign = 1 if helmert.convention == "coordinate-frame" else -1
    about_x, about_y, about_z = (sign * math.radians(each / 3600) for each in helmert.rotation_arcsec)
    x, y, z = arm = [each - pivot for each, pivot in zip(point, helmert.pivot_m, strict=True)]
    turn = (about_z * y - about_y * z, about_x * z - about_z * x, about_y * x - about_x * y)
    stretch = helmert.scale_ppm * 1e-6
    x, y, z = (
        point[axis] + (helmert.translation_m[axis] + turn[axis] + stretch * (arm[axis] + turn[axis]))
        for axis in range(3)
    )
    return x, y, z


def to_geodetic(ellipsoid: Ellipsoid, point: Vector) -> Position:
    """Latitude by Bowring's iteration, and longitude."""
    x, y, z = point
    major, minor = ellipsoid.semi_major_axis, ellipsoid.semi_minor_axis
    if not major / 2 < math.hypot(x, y, z) < 2 * major:
        raise ComputationError("the shifted point is nowhere near the surface of the ellipsoid")
    from_axis = math.hypot(x, y)
    focal_squared = ellipsoid.eccentricity_squared * major**2
    reduced = math.atan2(z * major, from_axis * minor)
    for _ in range(_MOST_PASSES):
        lat = math.atan2(
            z + focal_squared / minor * math.sin(reduced) ** 3,
            from_axis - focal_squared / major * math.cos(reduced) ** 3,
        )
        reduced, previous = math.atan2(minor * math.sin(lat), major * math.cos(lat)), reduced
        if abs(reduced - previous) <= 4 * EPSILON:
            # The printed half-angle form of the longitude is 0/0 on the antimeridian.
            return Position(math.degrees(lat), math.degrees(math.atan2(y, x)))
    raise ComputationError("Bowring's iteration does not converge")
