"""An ellipsoid together with the arithmetic that it is computed in.

Every formula of the reference takes an `Earth`, so the same code runs in doubles, to find a root, and
in mpmath, to refine and prove it. Each precision has an mpmath context of its own: the global one is
never touched.

Symbols: φ geodetic latitude; β reduced latitude; a, b the semi-axes; f flattening; e eccentricity.
"""

import math
from functools import cached_property, lru_cache
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeAlias

import mpmath

from ..geodesy import ComputationError, Ellipsoid, Position

Real: TypeAlias = Any
"""An mpf, or a float during a search."""

GUARD_DIGITS = 12
# Things this close touch. It is fixed, so that the number of crossings does not depend on the digits.
CONTACT_M = 1e-20

_DOUBLES = SimpleNamespace(
    **vars(math),
    mpf=float,
    dps=16,
    eps=math.ulp(1.0),
    cos_sin=lambda angle: (math.cos(angle), math.sin(angle)),
    fdot=lambda first, second: sum(map(float.__mul__, first, second)),
)


class NoAnswerError(ComputationError, ArithmeticError):
    """The problem has no answer, or none could be proved."""


class Spot(NamedTuple):
    """A point by sin β, cos β and longitude in degrees.

    At a pole cos β is tiny but not zero, so that azimuths there count from the meridian of `lon`.
    """

    sin: Real
    cos: Real
    lon: Real


class Earth:
    """The constants of an ellipsoid at `digits` significant digits, or in doubles if that is None."""

    def __init__(self, ellipsoid: Ellipsoid, digits: int | None) -> None:
        self.ellipsoid = ellipsoid
        self.digits = digits
        self.math: Any = _DOUBLES if digits is None else _context(digits + GUARD_DIGITS)
        self.zero, self.one, self.pi = self.math.mpf(0), self.math.mpf(1), +self.math.pi
        self.degree = self.pi / 180
        self.a = self.number(ellipsoid.semi_major_axis)
        self.f = 1 / self.number(ellipsoid.inverse_flattening) if ellipsoid.inverse_flattening else self.zero
        self.axis_ratio = 1 - self.f
        self.b = self.a * self.axis_ratio
        self.mean_radius = (2 * self.a + self.b) / 3
        self.e2 = self.f * (2 - self.f)
        self.e = self.math.sqrt(self.e2)
        self.second_e2 = self.e2 / (1 - self.e2)
        self.tiny = self.math.eps**4
        # Inner iterations stop at `noise` radians, and those built upon them at `tolerance` metres.
        self.noise = self.math.eps * (4 if digits is None else 10**4)
        self.tolerance = self.a * self.noise * (20 if digits is None else 10**3)

    @cached_property
    def rough(self) -> "Earth":
        """The same ellipsoid in doubles."""
        return earth_of(self.ellipsoid, None)

    def number(self, value: Any) -> Real:
        """An input as the exact decimal that it stands for: for a float, its shortest."""
        if isinstance(value, float):
            value = repr(float(value))
        try:
            number = self.math.mpf(value if hasattr(value, "_mpf_") else str(value))
        except ValueError:
            raise NoAnswerError(f"{value!r} is not a number") from None
        if not self.math.isfinite(number):
            raise NoAnswerError(f"{value} is not a finite number")
        return number

    def spot(self, position: Position) -> Spot:
        lat = self.number(position.lat)
        if abs(lat) > 90:
            raise NoAnswerError(f"a latitude of {position.lat} is beyond a pole")
        sin, cos = self.math.sin(lat * self.degree), self.math.sin((90 - abs(lat)) * self.degree)
        return self.spot_at(sin, cos, self.number(position.lon))

    def spot_at(self, sin_lat: Real, cos_lat: Real, lon: Real) -> Spot:
        """The spot whose geodetic latitude has this sine and cosine, or multiples of them."""
        sin, cos = self.unit(self.axis_ratio * sin_lat, cos_lat)
        return Spot(sin, max(cos, self.tiny), lon)

    def adopt(self, spot: Spot) -> Spot:
        """A spot of another precision in this one."""
        sin, cos = self.unit(self.math.mpf(spot.sin), self.math.mpf(spot.cos))
        return Spot(sin, max(cos, self.tiny), self.math.mpf(spot.lon))

    def latitude(self, spot: Spot) -> tuple[Real, Real]:
        """The sine and cosine of φ."""
        return self.unit(spot.sin, self.axis_ratio * spot.cos)

    def position(self, spot: Spot) -> Position:
        return Position(self.degrees(self.math.atan2(*self.latitude(spot))), self.wrap(spot.lon))

    def isometric(self, spot: Spot) -> Real:
        """The isometric latitude ψ = asinh(tan φ) - e atanh(e sin φ)."""
        sin, cos = self.latitude(spot)
        return self.math.asinh(sin / cos) - self.e * self.math.atanh(self.e * sin)

    def spherical_isometric(self, isometric: Any) -> Any:
        """asinh(tan φ) from ψ, real or complex, by Newton's method."""
        value = isometric
        for _ in range(self.math.dps):
            scaled = self.e * self.math.tanh(value)
            excess = value - self.e * self.math.atanh(scaled) - isometric
            if abs(excess) <= self.noise:
                return value
            value -= excess * (1 - scaled**2) / (1 - self.e2)
        raise NoAnswerError("the latitude did not converge")

    def spot_on_mercator(self, origin: Spot, north: Real, east: Real) -> Spot:
        """The spot whose ψ and longitude exceed those of `origin` by so many radians."""
        tangent = self.math.sinh(self.spherical_isometric(self.isometric(origin) + north))
        return self.spot_at(tangent, self.one, origin.lon + east / self.degree)

    def azimuth_gain(self, spot: Spot, same: Spot) -> Real:
        """What an azimuth gains when a point is written another way: nothing, but at a pole."""
        return self.wrap(same.lon - spot.lon) * self.degree * spot.sin

    def is_pole(self, spot: Spot) -> bool:
        return bool(spot.cos <= self.noise)

    def unit(self, sin: Real, cos: Real) -> tuple[Real, Real]:
        size = self.math.hypot(sin, cos)
        return (sin / size, cos / size) if size else (self.zero, self.one)

    def degrees(self, radians: Real) -> Real:
        return self.wrap(radians / self.degree)

    def wrap(self, degrees: Real) -> Real:
        """An angle within ±180°, cleared of rounding noise at 0° and 180°. Half a turn keeps its sign."""
        blur = 180 * self.noise
        if abs(degrees) > 180 + blur:
            degrees -= 360 * self.math.floor((degrees + 180) / 360)
        if abs(degrees) >= 180 - blur:
            return self.one * (180 if degrees > 0 else -180)
        return degrees if self.digits is None or abs(degrees) > blur else self.zero

    def geocentric(self, spot: Spot) -> tuple[Real, Real, Real]:
        cos, sin = self.math.cos_sin(spot.lon * self.degree)
        return self.a * spot.cos * cos, self.a * spot.cos * sin, self.b * spot.sin

    def chord(self, first: Spot, second: Spot) -> Real:
        ends = zip(self.geocentric(first), self.geocentric(second), strict=True)
        return self.math.sqrt(sum((one - other) ** 2 for one, other in ends))

    def prove(self, residual_m: Real, what: str) -> Real:
        """The size of a residual, if it is small enough."""
        if not abs(residual_m) <= self.tolerance:
            raise NoAnswerError(f"{what} did not converge: {float(abs(residual_m)):.3g} m is left")
        return abs(residual_m)


@lru_cache(maxsize=128)
def earth_of(ellipsoid: Ellipsoid, digits: int | None) -> Earth:
    return Earth(ellipsoid, digits)


@lru_cache(maxsize=32)
def _context(digits: int) -> Any:
    context = mpmath.mp.clone()
    context.dps = digits
    return context
