"""The paper's integrals (15) and (16) along one geodesic, in variables that are nowhere singular.

    β        reduced latitude
    α        azimuth          at the base point, in radians; the unknown in place of h
    h        clairaut         cos β sin α, here with its sign
    v        phase            of (14a), sin β = √(1 - h²) sin v; it runs on through a vertex
    σ        arc              v - v1, the arc on the sphere of reduced latitudes
    f*/a     scale            √(1 - e² cos² β), which is also g*
    w - ΔL   lag              e² h ∫ dv / (1 + f*/a); w is the longitude on that sphere
    m        reduced_length   cos v1 cos v ∫ f*/cos² v dv: how far the end moves for a radian of α

Points and directions are geocentric vectors, so a pole is a place like any other.
"""

import math
import sys
from typing import NamedTuple, TypeAlias

from numpy.polynomial.legendre import leggauss

from ...geodesy import Ellipsoid, Position
from .sphere import sin_cos

Vector: TypeAlias = tuple[float, float, float]

# Eight Gauss-Legendre nodes on an eighth of a turn are exact to rounding, up to a flattening of 1/100.
_RULE = [(float(node + 1) / 2, float(weight) / 2) for node, weight in zip(*leggauss(8), strict=True)]
_PANEL = math.pi / 4


def dot(first: Vector, second: Vector) -> float:
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


def _cross(first: Vector, second: Vector) -> Vector:
    (a, b, c), (x, y, z) = first, second
    return (b * z - c * y, c * x - a * z, a * y - b * x)


def _turn(first: Vector, second: Vector, cosine: float, sine: float) -> Vector:
    return (
        first[0] * cosine + second[0] * sine,
        first[1] * cosine + second[1] * sine,
        first[2] * cosine + second[2] * sine,
    )


def rounding(ellipsoid: Ellipsoid, arc: float) -> float:
    """Metres by which rounding, of the inputs and here, can misplace the end of a geodesic."""
    return ellipsoid.semi_major_axis * sys.float_info.epsilon * (4 + 2 * abs(arc))


class Ray(NamedTuple):
    """A geodesic from a base point. `forward` and `right` are unit vectors at its end."""

    azimuth: float
    arc: float
    length: float
    lag: float
    reduced_length: float
    scale: float
    end: Vector
    forward: Vector
    right: Vector

    @property
    def is_shortest(self) -> bool:
        """On an oblate ellipsoid a geodesic is the shortest line for just half a turn of v."""
        return 0 <= self.arc <= math.pi + 8 * sys.float_info.epsilon

    def angle_to(self, other: "Ray") -> float:
        """Radians clockwise from this ray's direction to another's, where they meet."""
        return math.atan2(dot(other.forward, self.right), dot(other.forward, self.forward))


class Base:
    """A base point, from which geodesics are traced."""

    def __init__(self, ellipsoid: Ellipsoid, position: Position) -> None:
        self.ellipsoid = ellipsoid
        self.position = position
        self._axis_ratio = 1 - ellipsoid.flattening
        sin_lat, cos_lat = sin_cos(position.lat)
        norm = math.hypot(self._axis_ratio * sin_lat, cos_lat)
        self.sin_reduced, self.cos_reduced = self._axis_ratio * sin_lat / norm, cos_lat / norm
        sin_lon, cos_lon = sin_cos(position.lon)
        self._up = (self.cos_reduced * cos_lon, self.cos_reduced * sin_lon, self.sin_reduced)
        self._north = (-self.sin_reduced * cos_lon, -self.sin_reduced * sin_lon, self.cos_reduced)
        self._east = (-sin_lon, cos_lon, 0.0)

    def trace(self, azimuth: float, arc: float) -> Ray:
        """The geodesic that runs for an arc σ."""
        radius, ratio = self.ellipsoid.semi_major_axis, self._axis_ratio
        sin_azimuth, cos_azimuth = math.sin(azimuth), math.cos(azimuth)
        heading = _turn(self._north, self._east, cos_azimuth, sin_azimuth)
        end = _turn(self._up, heading, math.cos(arc), math.sin(arc))
        tangent = _turn(heading, self._up, math.cos(arc), -math.sin(arc))

        phase = math.atan2(self.sin_reduced, heading[2])
        excess, slip, bend = self._integrate(math.hypot(self.sin_reduced, heading[2]), phase, arc)
        clairaut = self.cos_reduced * sin_azimuth
        lag = clairaut * slip
        scale = self._scale(end[2])
        # ∫ f*/cos² v dv by parts, which leaves no cos v in a divisor.
        reduced_length = radius * (
            scale * math.sin(phase + arc) * math.cos(phase)
            - (self._scale(self.sin_reduced) * math.sin(phase) + bend * math.cos(phase))
            * math.cos(phase + arc)
        )
        lag_rate = self.ellipsoid.eccentricity_squared * clairaut / (1 + scale)
        velocity = _turn(tangent, (end[1], -end[0], 0.0), 1, lag_rate)
        forward = _place(velocity, lag, 1 / scale, ratio / scale)
        return Ray(
            azimuth=azimuth,
            arc=arc,
            length=radius * (arc + (excess - self.ellipsoid.flattening * arc)),
            lag=lag,
            reduced_length=reduced_length,
            scale=scale,
            end=_place(end, lag, radius, radius * ratio),
            forward=forward,
            right=_cross(forward, _place(end, lag, ratio / scale, 1 / scale)),
        )

    def shoot(self, azimuth: float, length: float) -> Ray:
        """The geodesic of a given length, by Newton's method on (15a)."""
        radius = self.ellipsoid.semi_major_axis
        ray = self.trace(azimuth, length / (radius * self._scale(self.sin_reduced)))
        while True:  # The slope varies by 1 % at most, so each step gains two digits or more.
            step = (length - ray.length) / (radius * ray.scale)
            ray = self.trace(azimuth, ray.arc + step)
            if not abs(step) > 1e-8:
                return ray

    def locate(self, ray: Ray) -> Position:
        """The geodetic position of a ray's end."""
        x, y, z = ray.end
        lat = math.atan2(z, math.hypot(x, y) * self._axis_ratio**2)
        return Position(math.degrees(lat), math.degrees(math.atan2(y, x)))

    def azimuth_of(self, ray: Ray) -> float:
        """The forward azimuth, in radians, of a ray that ends here."""
        return math.atan2(dot(ray.forward, self._east), dot(ray.right, self._east))

    def _scale(self, sin_reduced: float) -> float:
        return math.sqrt(self._axis_ratio**2 + self.ellipsoid.eccentricity_squared * sin_reduced**2)

    def _integrate(self, sin_vertex: float, phase: float, arc: float) -> tuple[float, float, float]:
        """∫ (f* - b)/a dv, e² ∫ dv/(1 + f*/a) and e² ∫ sin² β/(f*/a) dv: only small parts are summed."""
        ratio, eccentricity_squared = self._axis_ratio, self.ellipsoid.eccentricity_squared
        panels = 1 + int(abs(arc) / _PANEL)
        width = arc / panels
        excess = slip = bend = 0.0
        for panel in range(panels):
            for node, weight in _RULE:
                gain = eccentricity_squared * (sin_vertex * math.sin(phase + (panel + node) * width)) ** 2
                scale = math.sqrt(ratio * ratio + gain)
                excess += weight * gain / (scale + ratio)
                slip += weight / (1 + scale)
                bend += weight * gain / scale
        return excess * width, eccentricity_squared * slip * width, bend * width


def _place(vector: Vector, lag: float, equatorial: float, polar: float) -> Vector:
    """A vector of the sphere, turned west by the lag and stretched along the axes."""
    x, y, z = vector
    sine, cosine = math.sin(lag), math.cos(lag)
    return (equatorial * (x * cosine + y * sine), equatorial * (y * cosine - x * sine), polar * z)
