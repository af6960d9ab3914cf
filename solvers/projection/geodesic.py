"""The direct geodesic, on Bessel's auxiliary sphere, and the geodesic that joins two points.

node     where the geodesic crosses the equator northward
arc      σ, the angle from the node on the sphere of parametric latitudes
stretch  k² = e′² cos²(azimuth at the node); ds = b √(1 + k² sin²σ) dσ
lag      how far the longitude falls behind the sphere's, over f sin(azimuth at the node)
"""

import math

from ...geodesy import Position
from .numerics import SAMPLE_SINES_SQUARED, PeriodicIntegral, ellipse_arc
from .plane_curve import difference, east_and_north, plane_curve
from .surface import Surface, eastward
from .track import Station, Track


class Geodesic(Track):
    """The geodesic of a given start, azimuth and length. Its fraction grows evenly with the arc."""

    def __init__(self, surface: Surface, start: Position, azimuth: float, length_m: float) -> None:
        self.surface, self.start, self.length_m = surface, start, length_m
        self.blur_m = surface.rounding_m * (1 + abs(length_m) / surface.a / 2)
        self._squash = squash = 1 - surface.f
        lat = math.radians(start.lat)
        # Sines and cosines are kept apart, as an angle near π/2 would lose the direction at a pole.
        sine, cosine = _normalised(squash * math.sin(lat), math.cos(lat))
        self._node_sine = math.sin(azimuth) * cosine
        self._node_cosine = math.hypot(math.cos(azimuth), math.sin(azimuth) * sine)
        self._sine, self._cosine = _normalised(sine, math.cos(azimuth) * cosine)
        self._start_arc = math.atan2(self._sine, self._cosine)
        self._start_lead = self._lead(self._sine, self._cosine)
        self._stretch = surface.e2 * (self._node_cosine / squash) ** 2
        speeds = [squash * math.sqrt(1 + self._stretch * each) for each in SAMPLE_SINES_SQUARED]
        self._lag = PeriodicIntegral([(squash - speed) / (1 + speed) for speed in speeds])
        self.span = ellipse_arc(self._stretch).span_for(self._start_arc, length_m / (surface.a * squash))
        self.end = self.at(1.0)
        self.azimuths = azimuth, self.end.azimuth

    def at(self, fraction: float) -> Station:
        span = fraction * self.span
        sine = self._sine * math.cos(span) + self._cosine * math.sin(span)
        cosine = self._cosine * math.cos(span) - self._sine * math.sin(span)
        northward = self._node_cosine * cosine
        on_sphere = math.copysign(1, self._node_sine) * (span + (self._lead(sine, cosine) - self._start_lead))
        return Station(
            math.atan2(self._node_cosine * sine, self._squash * math.hypot(self._node_sine, northward)),
            on_sphere - self.surface.f * self._node_sine * self._lag.over(self._start_arc, span),
            math.atan2(self._node_sine, northward),
        )

    def breaks(self) -> list[float]:
        arcs = (quarter * math.pi / 2 - self._start_arc for quarter in range(-1, 5))
        return [0.0, *(arc / self.span for arc in arcs if 0 < arc < self.span), 1.0]

    def reduced_length_m(self) -> float:
        """How far the end moves sideways for a radian of azimuth, to the first order in the stretch."""
        start, end = self._start_arc, self._start_arc + self.span
        drift = self._stretch / 2 * (self.span - math.cos(start + end) * math.sin(self.span))
        return (self.surface.a * self._squash) * (
            math.sqrt(1 + self._stretch * math.sin(end) ** 2) * math.cos(start) * math.sin(end)
            - math.sqrt(1 + self._stretch * math.sin(start) ** 2) * math.sin(start) * math.cos(end)
            - math.cos(start) * math.cos(end) * drift
        )

    def _lead(self, sine: float, cosine: float) -> float:
        """The sphere's longitude less the arc. It stays within ±π/2, so it needs no unwrapping."""
        tilt = abs(self._node_sine)
        return math.atan2((tilt - 1) * sine * cosine, cosine * cosine + tilt * sine * sine)


def join(surface: Surface, start: Position, end: Position) -> Geodesic:
    """The shortest geodesic: shot along the plane curve's estimate, then corrected until it closes."""
    lat, lon = math.radians(end.lat), eastward(start.lon, end.lon)
    target = surface.cartesian(lat, lon)
    length_m, azimuth, _ = plane_curve(surface, math.radians(start.lat), lat, lon)
    for _ in range(20):
        line = Geodesic(surface, start, azimuth, length_m)
        miss = difference(target, surface.cartesian(line.end.lat, line.end.lon))
        miss_m = math.hypot(*miss)
        # Up to half a circuit of the sphere, no other geodesic is shorter.
        if miss_m <= line.blur_m / 3 and line.span < math.pi:
            return _closed(line, lon, miss_m)
        east, north = east_and_north(miss, line.end.lat, line.end.lon)
        sine, cosine = math.sin(line.end.azimuth), math.cos(line.end.azimuth)
        length_m += east * sine + north * cosine
        azimuth += (east * cosine - north * sine) / max(line.reduced_length_m(), surface.rounding_m)
    raise ArithmeticError("the geodesic did not close on its end")


def _closed(line: Geodesic, end_lon: float, miss_m: float) -> Geodesic:
    # Beside a pole, a miss of a nanometre turns the meridian from which the azimuth counts.
    turn = math.sin(line.end.lat) * math.remainder(end_lon - line.end.lon, math.tau)
    line.azimuths = line.azimuths[0], line.end.azimuth + turn
    line.blur_m += miss_m
    if line.span > math.pi / 2:  # the middle now swings farther than the end that holds it
        line.blur_m *= line.surface.a / line.reduced_length_m()
    return line


def _normalised(sine: float, cosine: float) -> tuple[float, float]:
    length = math.hypot(sine, cosine)
    return sine / length, cosine / length
