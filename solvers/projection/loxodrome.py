"""The loxodrome: a straight line on the Mercator plane.

across, rise  its extent on that plane, in radians of longitude and of isometric latitude
mean radius   the mean along it of the parallel's radius: its length over its length on the plane
"""

import math

from ...geodesy import Position
from .numerics import OutOfScopeError
from .surface import Surface, eastward
from .track import Station, Track

POLAR_CAP_M = 0.01
_GAUSS_LEGENDRE = ((0.5 - math.sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + math.sqrt(0.15), 5 / 18))


class Loxodrome(Track):
    """The loxodrome between two points. Its fraction grows evenly on the Mercator plane."""

    def __init__(self, surface: Surface, start: Position, end: Position) -> None:
        self.surface, self.start = surface, start
        self._lats = first, last = math.radians(start.lat), math.radians(end.lat)
        narrowest = _narrowest_radius(surface, first, last)
        self._across, self._rise = eastward(start.lon, end.lon), surface.isometric_step(first, last)
        if abs(self._across) > math.pi - 1e-14:
            raise OutOfScopeError("a loxodrome over 180° of longitude could go either way round")
        self._northing = surface.isometric(first)
        self._mean_radius = _mean_radius(surface, first, last)
        self.length_m = self._mean_radius * math.hypot(self._across, self._rise)
        azimuth = math.atan2(self._across, self._rise)
        self.azimuths = azimuth, azimuth
        widest = surface.parallel_radius(0.0 if first * last < 0 else min(first, last, key=abs))
        # The plane magnifies the rounding of the end that is nearer a pole.
        self.blur_m = surface.rounding_m * (1 + widest / narrowest * abs(math.sin(azimuth)))

    def at(self, fraction: float) -> Station:
        if fraction in (0, 1) or self._rise == 0:
            lat = self._lats[fraction == 1]
        else:
            lat = self.surface.from_isometric(self._northing + fraction * self._rise)
        return Station(lat, fraction * self._across, self.azimuths[0])

    def breaks(self) -> list[float]:
        return [0.0, 1.0]

    def scale_drift(self) -> float:
        """What the change of mean radius adds to the length as the end moves north.

        The unit is that of cos(azimuth), which is all there would be on a plane of even scale.
        """
        if abs(self._rise) > 0.01:
            slope = (self.surface.parallel_radius(self._lats[1]) - self._mean_radius) / self._rise
        else:  # that quotient cancels, so integrate d(radius)/dτ = -radius · sin(lat)
            nodes = [(self.at(fraction).lat, fraction * weight) for fraction, weight in _GAUSS_LEGENDRE]
            slope = -sum(weight * self.surface.parallel_radius(lat) * math.sin(lat) for lat, weight in nodes)
        return slope * self.length_m / self._mean_radius**2


def sail(surface: Surface, start: Position, azimuth: float, length_m: float) -> tuple[Position, float]:
    """The end of the loxodrome of a given start, azimuth and length, and a bound on its error."""
    first = math.radians(start.lat)
    last = surface.north_of(first, length_m * math.cos(azimuth))
    narrowest = _narrowest_radius(surface, first, last)
    across = length_m * math.sin(azimuth) / _mean_radius(surface, first, last)
    winding = 1 + abs(across) * surface.parallel_radius(last) / narrowest
    end = Position(math.degrees(last), math.remainder(start.lon + math.degrees(across), 360))
    return end, surface.rounding_m * (1 + abs(length_m) / surface.a) * winding


def _narrowest_radius(surface: Surface, first: float, last: float) -> float:
    highest = max(abs(first), abs(last))
    if (math.pi / 2 - highest) * surface.a < POLAR_CAP_M:
        raise OutOfScopeError("the loxodrome winds into a pole, which the Mercator plane does not hold")
    return surface.parallel_radius(highest)


def _mean_radius(surface: Surface, first: float, last: float) -> float:
    if abs(last - first) < 1e-100:
        return surface.parallel_radius(first)
    return surface.meridian_arc(first, last) / surface.isometric_step(first, last)
