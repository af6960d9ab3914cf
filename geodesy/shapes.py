"""Positions and the legs between them."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias

from .errors import InputError


class LineType(StrEnum):
    """How two positions are joined. Each type goes the shorter way round in longitude."""

    GEODESIC = "geodesic"
    LOXODROME = "loxodrome"
    MERIDIAN = "meridian"
    PARALLEL = "parallel"

    @classmethod
    def named(cls, word: str | None, option: str = "--line") -> "LineType | None":
        """The type that an option names, if it is given. Only a file's row can name the other two."""
        if word is None:
            return None
        types = {"geodesic": cls.GEODESIC, "loxodrome": cls.LOXODROME, "rhumb": cls.LOXODROME}
        if str(word).lower() not in types:
            raise InputError(f"{option}: {word!r} is not one of {', '.join(map(repr, types))}")
        return types[str(word).lower()]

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
