"""The ellipsoid in geocentric coordinates, and short geodesics on it estimated from their chords.

Key: a is `radius`, e² is `eccentricity_squared`, a²/b² is `stretch`. A *slack* is a bound on the error
of an estimate. Each has the form of the first term that its estimate drops, with θ = length / a, and a
constant that is at least twice what GeographicLib shows for flattenings up to 1/100.
"""

import math

from ...geodesy import Ellipsoid, Position
from .vectors import Vector

# The longest distance and the longest segment, as a multiple of a: 5,100 km on the Earth.
REACH = 0.8
# How far a point can be moved by rounding its degrees and its coordinates to doubles, as a multiple of a.
ROUNDING = 1e-15


class NoRootError(ArithmeticError):
    """No root was found, or none that is certainly the one wanted."""


class OutOfScopeError(Exception):
    """The problem is not one that chords can answer."""


class Surface:
    """The quadric x² + y² + z² a²/b² = a²."""

    def __init__(self, ellipsoid: Ellipsoid) -> None:
        self.radius = ellipsoid.semi_major_axis
        self.eccentricity_squared = ellipsoid.eccentricity_squared
        self.stretch = 1 / (1 - self.eccentricity_squared)
        self.rounding = ROUNDING * self.radius
        self.reach = REACH * self.radius

    def geocentric(self, position: Position) -> Vector:
        if not (abs(position.lat) <= 90 and math.isfinite(position.lon)):
            raise OutOfScopeError(f"({position.lat}, {position.lon}) is not a latitude and a longitude")
        lat, lon = math.radians(position.lat), math.radians(math.remainder(position.lon, 360))
        prime_vertical = self.radius / math.sqrt(1 - self.eccentricity_squared * math.sin(lat) ** 2)
        from_axis = prime_vertical * math.cos(lat)
        height = prime_vertical * math.sin(lat) / self.stretch
        return Vector(from_axis * math.cos(lon), from_axis * math.sin(lon), height)

    def position(self, point: Vector) -> Position:
        lat = math.atan2(point.z * self.stretch, math.hypot(point.x, point.y))
        return Position(math.degrees(lat), math.degrees(math.atan2(point.y, point.x)))

    def gradient(self, point: Vector) -> Vector:
        """The outward normal, drawn from the polar axis to the point."""
        return Vector(point.x, point.y, point.z * self.stretch)

    def up(self, point: Vector) -> Vector:
        return self.gradient(point).unit()

    def pierce(self, point: Vector, direction: Vector) -> Vector:
        """Where a line meets the surface, nearer to its given point: Ball's quadratic, in stable form."""
        gradient = self.gradient(point)
        constant = gradient.dot(point) - self.radius**2
        half_linear = gradient.dot(direction)
        discriminant = half_linear**2 - self.gradient(direction).dot(direction) * constant
        if not discriminant > 0:
            raise NoRootError("two planes meet in a line that misses the ellipsoid")
        return point - direction * (constant / (half_linear + math.copysign(discriminant**0.5, half_linear)))

    def length(self, start: Vector, end: Vector) -> float:
        """The geodesic's length: the arc over the chord, curved as the surface is above its middle."""
        chord, middle = end - start, (start + end) * 0.5
        if not abs(chord):
            return 0.0
        gradient = self.gradient(middle)
        prime_vertical = abs(gradient) * self.radius / math.sqrt(gradient.dot(middle))
        diameter = 2 * prime_vertical * chord.dot(chord) / self.gradient(chord).dot(chord)
        return diameter * math.asin(min(1.0, abs(chord) / diameter))

    def length_slack(self, length: float) -> float:
        return self.eccentricity_squared * length * (length / self.radius) ** 4 / 50

    def heading(self, start: Vector, end: Vector) -> Vector:
        """The geodesic's direction at its start: a third of the way from one normal section to the other."""
        up = self.up(start)
        return up.cross((end - start).cross(up * 2 + self.up(end))).unit()

    def heading_slack(self, length: float) -> float:
        """In radians."""
        return self.eccentricity_squared * (length / self.radius) ** 3 / 10
