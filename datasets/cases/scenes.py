"""A known answer, and the means to shoot lines from it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import NamedTuple, TypeAlias

import numpy as np

from ...geodesy import ComputationError, Ellipsoid, Leg, LineType, Position, lines
from ...geodesy.problems import Problem

PLACES = 9
"""Decimals of a degree in an input: a double holds them, and no platform's last bit shows in them."""

FARTHEST_SEGMENT_M = 8e6
"""Towards a quarter of the way round, a segment's perpendiculars all meet and its foot is lost."""

_LONGEST_SEGMENT_M = 2e6

Bearings: TypeAlias = Callable[[Random], list[float]]
"""Draws three azimuths, in any order."""


class Draft(NamedTuple):
    """A problem, and the point that it was built around if that is its answer."""

    problem: Problem
    known: Position | None = None


def log_uniform(random: Random, low: float, high: float) -> float:
    return low * math.pow(high / low, random.random())


def written(lat: float, lon: float) -> Position:
    """A position as it goes into a file."""
    return Position(round(lat, PLACES) + 0.0, round(math.remainder(lon, 360), PLACES) + 0.0)


@dataclass(frozen=True)
class Scene:
    """`centre` is the known answer; features lie along `azimuths` from it, within `reach_m`."""

    random: Random
    ellipsoid: Ellipsoid
    centre: Position
    azimuths: list[float]
    reach_m: tuple[float, float]

    def distance(self, at_most: float = math.inf) -> float:
        low, high = self.reach_m
        return round(log_uniform(self.random, min(low, at_most), min(high, at_most)), 4)

    def shoot(
        self, start: Position, azimuth: float, length: float, line: LineType = LineType.GEODESIC
    ) -> tuple[Position, float]:
        """The end of a line, not yet rounded, and the azimuth there."""
        columns = (np.array([each], dtype=float) for each in (start.lat, start.lon, azimuth, length))
        lat, lon, azimuths, lengths = columns
        end = lines.direct(self.ellipsoid, lat, lon, azimuths, lengths, np.array([line.is_rhumb]))
        if not np.isfinite(end).all():
            raise ComputationError("the loxodrome runs into a pole")
        return Position(end.lat.item(), end.lon.item()), end.azimuth.item()

    def reach(
        self, start: Position, azimuth: float, length: float, line: LineType = LineType.GEODESIC
    ) -> Position:
        end, _ = self.shoot(start, azimuth, length, line)
        return written(end.lat, end.lon)

    def point(self, azimuth: float, distance: float) -> Position:
        return self.reach(self.centre, azimuth, distance)

    def through(self, point: Position, azimuth: float, length: float, line: LineType, share: float) -> Leg:
        """A leg that passes through a point after `share` of its length."""
        start, end = (self.reach(point, azimuth, length * each, line) for each in (-share, 1 - share))
        return Leg(start, end, line)

    def segment_length(self, distance: float) -> float:
        """Short enough that neighbouring segments seldom cross, which would give a nearer root."""
        gaps = (abs(math.remainder(self.azimuths[k] - self.azimuths[k - 1], 360)) for k in range(3))
        room = min(1, math.radians(min(gaps)))
        return min(distance, _LONGEST_SEGMENT_M) * room * self.random.uniform(0.2, 1.2)

    def segment(self, azimuth: float, distance: float, line: LineType = LineType.GEODESIC) -> Leg:
        """A segment whose foot is at this azimuth and distance from the centre."""
        foot, onward = self.shoot(self.centre, azimuth, distance)
        across = onward + self.random.choice((-90, 90))
        return self.through(
            foot, across, self.segment_length(distance), line, self.random.uniform(0.15, 0.85)
        )
