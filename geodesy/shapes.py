"""Positions and the legs between them."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias


class LineType(StrEnum):
    """How two positions are joined. Each type goes the shorter way round in longitude."""

    GEODESIC = "geodesic"
    LOXODROME = "loxodrome"
    MERIDIAN = "meridian"
    PARALLEL = "parallel"

    @classmethod
    def named(cls, option: str | None) -> "LineType | None":
        """The type that a checked `--line` option names, if it is given."""
        return cls(option.lower().replace("rhumb", "loxodrome")) if option else None

    @property
    def is_rhumb(self) -> bool:
        """Whether the line is computed as one of constant azimuth. A meridian is taken as a geodesic."""
        return self in (LineType.LOXODROME, LineType.PARALLEL)


@dataclass(frozen=True, slots=True)
class Position:
    """Geodetic latitude and longitude in degrees, north and east positive."""

    lat: float
    lon: float


@dataclass(frozen=True, slots=True)
class Leg:
    """A line between two positions: a leg of a boundary, or a segment of a baseline."""

    start: Position
    end: Position
    line: LineType = LineType.GEODESIC


Feature: TypeAlias = Position | Leg
"""What a distance from a baseline is measured to: a salient point or a segment."""
