"""What every algorithm here needs of a line: the string of points along it."""

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

from ...geodesy import Position
from .surface import Surface


class Station(NamedTuple):
    """A point of a track, in radians. `lon` counts from the track's start and never wraps."""

    lat: float
    lon: float
    azimuth: float


class Track(ABC):
    """A line traced by a fraction that runs smoothly from 0 at its start to 1 at its end."""

    surface: Surface
    start: Position
    length_m: float
    azimuths: tuple[float, float]
    """Forward, at the start and at the end."""
    blur_m: float
    """How far any point of the track may be from the true line."""

    @abstractmethod
    def at(self, fraction: float) -> Station: ...

    @abstractmethod
    def breaks(self) -> list[float]:
        """Fractions, 0 and 1 among them, between which the track has no vertex and no inflection."""

    def position(self, fraction: float) -> Position:
        station = self.at(fraction)
        return self.place(station.lat, station.lon)

    def place(self, lat: float, lon: float) -> Position:
        """The position of a latitude and a longitude that are given as in a `Station`."""
        return Position(math.degrees(lat), math.remainder(self.start.lon + math.degrees(lon), 360))

    def spread_m(self, fraction: float, bounds: tuple[float, float]) -> float:
        """The distance from one point of the track to the farther of two others near it."""
        centre = self.position(fraction)
        return max(self.surface.chord(centre, self.position(bound)) for bound in bounds)


def in_degrees(start_azimuth: float, end_azimuth: float) -> tuple[float, float]:
    """Two azimuths in [0°, 360°); a tiny negative angle needs the second reduction."""
    return math.degrees(start_azimuth) % 360 % 360, math.degrees(end_azimuth) % 360 % 360
