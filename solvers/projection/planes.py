"""Mugnier's two map planes: the Lambert conformal conic and the Gauss-Krüger series.

lon   radians east of the central meridian       t2    tan² of the latitude
eta   ν/ρ, the ratio of the radii of curvature   w     lon · cos(latitude)
cone  the Lambert cone's constant, n             radius  distance on the plane from the cone's apex
"""

import math
from dataclasses import astuple
from typing import NamedTuple

from ...geodesy.planes import LambertPlane, Plane, TransverseMercatorPlane
from .numerics import EPSILON, OutOfScopeError
from .surface import Surface


class GridPoint(NamedTuple):
    """Easting and northing, and a bound on the error of each, in metres."""

    x: float
    y: float
    error: float


class Lambert:
    """The closed form, so only rounding limits it."""

    reach_deg = 180.0
    """How far it goes from the central meridian."""

    def __init__(self, surface: Surface, plane: LambertPlane) -> None:
        self._surface, self._plane = surface, plane
        if not max(abs(plane.first_parallel), abs(plane.second_parallel)) < 90:
            raise OutOfScopeError("a standard parallel of a Lambert plane must lie between the poles")
        first, second = math.radians(plane.first_parallel), math.radians(plane.second_parallel)
        self._cone = _cone_constant(surface, first, second)
        if abs(self._cone) < 1e-6 or math.copysign(1, self._cone) * plane.origin_lat == -90:
            raise OutOfScopeError("the Lambert plane's origin is infinitely far from the apex of its cone")
        self._first_isometric = surface.isometric(first)
        self._first_radius = plane.scale * surface.parallel_radius(first) / self._cone
        at_apex = abs(plane.origin_lat) == 90
        self._origin_radius = 0.0 if at_apex else self._radius(math.radians(plane.origin_lat))

    def project(self, lat: float, lon: float) -> GridPoint:
        radius, angle = self._radius(lat), self._cone * lon
        x = self._plane.false_easting_m + radius * math.sin(angle)
        y = self._plane.false_northing_m + self._origin_radius - radius * math.cos(angle)
        return GridPoint(x, y, 4 * EPSILON * (2 * abs(radius) + abs(self._origin_radius) + abs(x) + abs(y)))

    def _radius(self, lat: float) -> float:
        return self._first_radius * math.exp(
            self._cone * (self._first_isometric - self._surface.isometric(lat))
        )


def _cone_constant(surface: Surface, first: float, second: float) -> float:
    """The fall in the logarithm of the parallel's radius per unit of isometric latitude."""
    if first == second:
        return math.sin(first)
    cosines = 2 * math.sin((first + second) / 2) * math.sin((second - first) / 2) / math.cos(second)
    sines = math.sin(first + second) * math.sin(second - first) / (1 - surface.e2 * math.sin(first) ** 2)
    return (math.log1p(cosines) + math.log1p(-surface.e2 * sines) / 2) / surface.isometric_step(first, second)


class GaussKruger:
    """The series in the longitude, to its eighth power."""

    reach_deg = 12.0

    def __init__(self, surface: Surface, plane: TransverseMercatorPlane) -> None:
        self._surface, self._plane = surface, plane

    def project(self, lat: float, lon: float) -> GridPoint:
        surface, plane = self._surface, self._plane
        t2, w = math.tan(lat) ** 2, lon * math.cos(lat)
        eta = (1 - surface.e2 * math.sin(lat) ** 2) / (1 - surface.e2)
        fifth = 4 * eta**3 * (1 - 6 * t2) + eta**2 * (1 + 8 * t2) - 2 * eta * t2 + t2**2
        sixth = (
            8 * eta**4 * (11 - 24 * t2)
            - 28 * eta**3 * (1 - 6 * t2)
            + eta**2 * (1 - 32 * t2)
            - 2 * eta * t2
            + t2**2
        )
        seventh = 61 - 479 * t2 + 179 * t2**2 - t2**3
        eighth = 1385 - 3111 * t2 + 543 * t2**2 - t2**3
        east = w + w**3 / 6 * (eta - t2) + w**5 / 120 * fifth + w**7 / 5040 * seventh
        north = w**2 / 2 + w**4 / 24 * (4 * eta**2 + eta - t2) + w**6 / 720 * sixth + w**8 / 40320 * eighth
        normal = surface.normal_radius(lat)
        meridian = surface.meridian_arc(math.radians(plane.origin_lat), lat)
        x = plane.false_easting_m + plane.scale * normal * east
        y = plane.false_northing_m + plane.scale * (meridian + normal * math.tan(lat) * north)
        # The envelope of what the series leaves out: e² in the seventh and eighth powers, and the ninth.
        omitted = normal * abs(w) * (0.1 * surface.e2 * w**2 * lon**4 + 0.0045 * lon**8)
        return GridPoint(x, y, plane.scale * (omitted + surface.rounding_m) + 4 * EPSILON * (abs(x) + abs(y)))


def projection_of(surface: Surface, plane: Plane) -> Lambert | GaussKruger:
    if not (all(map(math.isfinite, astuple(plane))) and plane.scale > 0 and abs(plane.origin_lat) <= 90):
        raise OutOfScopeError(f"{plane} is not a map plane")
    return Lambert(surface, plane) if isinstance(plane, LambertPlane) else GaussKruger(surface, plane)
