"""The ellipsoid's surface: Mugnier's six auxiliary latitudes and the lengths that follow from them.

Angles are radians throughout this solver, except in a `Position`.

    a  semi-major axis    f  flattening    e, e2  eccentricity and its square    lat  geodetic latitude
"""

import math
from functools import lru_cache
from typing import TypeAlias

from ...geodesy import Ellipsoid, Position
from .numerics import EPSILON, SAMPLE_SINES_SQUARED, OutOfScopeError, PeriodicIntegral

Vector: TypeAlias = tuple[float, float, float]


class Surface:
    """An ellipsoid with its series worked out once."""

    def __init__(self, ellipsoid: Ellipsoid) -> None:
        self.a = ellipsoid.semi_major_axis
        self.f = ellipsoid.flattening
        self.e2 = e2 = ellipsoid.eccentricity_squared
        self.e = math.sqrt(e2)
        self.rounding_m = 8 * EPSILON * self.a
        """What doubles cost a position, as given and as computed: 11 nm on the Earth."""
        self._meridian = PeriodicIntegral(
            [math.expm1(-1.5 * math.log1p(-e2 * each)) for each in SAMPLE_SINES_SQUARED]
        )
        self._conformal_terms = (
            -(e2 / 2 + 5 * e2**2 / 24 + 3 * e2**3 / 32 + 281 * e2**4 / 5760),
            5 * e2**2 / 48 + 7 * e2**3 / 80 + 697 * e2**4 / 11520,
            -(13 * e2**3 / 480 + 461 * e2**4 / 13440),
            1237 * e2**4 / 161280,
        )
        self._equal_area_terms = [(power + 1) / (2 * power + 1) * e2**power for power in range(9, -1, -1)]

    def conformal(self, lat: float) -> float:
        """χ, by Mugnier's series, which leaves out e¹⁰."""
        terms = enumerate(self._conformal_terms, 1)
        return lat + sum(term * math.sin(2 * order * lat) for order, term in terms)

    def isometric(self, lat: float) -> float:
        """τ = ln tan(π/4 + χ/2), in closed form. The Mercator northing is a·τ."""
        return math.asinh(math.tan(lat)) - self.e * math.atanh(self.e * math.sin(lat))

    def authalic(self, lat: float) -> float:
        """β, the latitude on the sphere of equal area."""
        ratio = self.equal_area_northing(lat) / self.equal_area_northing(math.pi / 2)
        return math.asin(min(max(ratio, -1.0), 1.0))

    def geocentric(self, lat: float) -> float:
        """ψ, the angle at the centre."""
        return math.atan2((1 - self.e2) * math.sin(lat), math.cos(lat))

    def rectifying(self, lat: float) -> float:
        """ω, which grows evenly along the meridian."""
        return self._meridian.over(0.0, lat) / self._meridian.mean

    def parametric(self, lat: float) -> float:
        """θ, the reduced latitude."""
        return math.atan2((1 - self.f) * math.sin(lat), math.cos(lat))

    def from_isometric(self, isometric: float) -> float:
        """The latitude of an isometric latitude: Newton's method, from the conformal series."""
        conformal = math.atan(math.sinh(isometric))
        spherical = math.asinh(math.tan(2 * conformal - self.conformal(conformal)))
        for _ in range(3):
            sine = math.tanh(spherical)
            excess = spherical - self.e * math.atanh(self.e * sine) - isometric
            spherical -= excess * (1 - self.e2 * sine * sine) / (1 - self.e2)
        return math.atan(math.sinh(spherical))

    def isometric_step(self, start: float, end: float) -> float:
        """τ(end) - τ(start), without cancellation when the two are close."""
        sine_step = 2 * math.cos((start + end) / 2) * math.sin((end - start) / 2)
        return math.asinh(sine_step / (math.cos(start) * math.cos(end))) - self.e * math.atanh(
            self.e * sine_step / (1 - self.e2 * math.sin(start) * math.sin(end))
        )

    def meridian_arc(self, start: float, end: float) -> float:
        """Metres northward between two latitudes."""
        return self.a * (1 - self.e2) * self._meridian.over(start, end - start)

    def north_of(self, start: float, metres: float) -> float:
        """The latitude so far along the meridian; beyond ±π/2 if that passes a pole."""
        return start + self._meridian.span_for(start, metres / (self.a * (1 - self.e2)))

    def normal_radius(self, lat: float) -> float:
        """ν, the radius of curvature across the meridian."""
        return self.a / math.sqrt(1 - self.e2 * math.sin(lat) ** 2)

    def parallel_radius(self, lat: float) -> float:
        """Metres on the ground to one radian on the Mercator plane."""
        return self.normal_radius(lat) * math.cos(lat)

    def equal_area_northing(self, lat: float) -> float:
        """The tenement paper's series, carried on to e¹⁸."""
        sine = math.sin(lat)
        total = 0.0
        for term in self._equal_area_terms:
            total = total * sine * sine + term
        return self.a * (1 - self.e2) * sine * total

    def lune(self, lat: float) -> float:
        """The area of a lune one radian wide from the equator to a parallel, in closed form."""
        sine = math.sin(lat)
        stretched = math.atanh(self.e * sine) / self.e if self.e else sine
        return self.a**2 * (1 - self.e2) / 2 * (sine / (1 - self.e2 * sine * sine) + stretched)

    def cartesian(self, lat: float, lon: float) -> Vector:
        """Geocentric coordinates in metres."""
        normal = self.normal_radius(lat)
        radius = normal * math.cos(lat)
        return radius * math.cos(lon), radius * math.sin(lon), normal * (1 - self.e2) * math.sin(lat)

    def chord(self, first: Position, second: Position) -> float:
        """The straight distance between two positions, in metres."""
        return math.dist(
            self.cartesian(math.radians(first.lat), 0.0),
            self.cartesian(math.radians(second.lat), eastward(first.lon, second.lon)),
        )


surface_of = lru_cache(maxsize=32)(Surface)


def eastward(start_lon: float, end_lon: float) -> float:
    """Radians from one longitude in degrees to another, the shorter way, with no digits lost at 180°."""
    return math.radians(math.fsum((end_lon, -start_lon, -360 * round((end_lon - start_lon) / 360))))


def same_place(first: Position, second: Position) -> bool:
    return first.lat == second.lat and (abs(first.lat) == 90 or eastward(first.lon, second.lon) == 0)


def require_on_surface(*positions: Position) -> None:
    for position in positions:
        if not (abs(position.lat) <= 90 and abs(position.lon) <= 720):
            raise OutOfScopeError(f"({position.lat}, {position.lon}) is not a latitude and a longitude")
