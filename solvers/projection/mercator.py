"""A track on the Mercator plane, as sections that can be cut again.

A point of the plane is a complex number: longitude from the track's start + i · isometric latitude.
Both are radians, so the paper's easting and northing are these times the semi-major axis.
"""

import math
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from .loxodrome import POLAR_CAP_M
from .track import Station, Track


class Node(NamedTuple):
    fraction: float
    station: Station
    point: complex
    metres_per_radian: float


class Section:
    """A piece of a track that runs one way in each coordinate and bends one way.

    So it stays in the box of its ends, and in the triangle of its chord and its end tangents.
    """

    def __init__(self, track: Track, start: Node, end: Node) -> None:
        self.track, self.start, self.end = track, start, end
        self.chord = end.point - start.point
        self.length = abs(self.chord)
        self.turn = math.remainder(end.station.azimuth - start.station.azimuth, math.tau)
        self.sag = self.length / 2 * math.tan(abs(self.turn) / 2)
        self.blur = track.blur_m / min(start.metres_per_radian, end.metres_per_radian)
        self.is_straight = self.sag <= self.blur / 4 and self.length <= 0.25
        """Whether the chord can stand for the line, at a scale that is about even."""

    @cached_property
    def halves(self) -> tuple["Section", "Section"]:
        middle = _node(self.track, (self.start.fraction + self.end.fraction) / 2)
        return Section(self.track, self.start, middle), Section(self.track, middle, self.end)

    def has_end(self, fraction: float) -> bool:
        return fraction in (self.start.fraction, self.end.fraction)

    def share_nearest(self, point: complex) -> float:
        """How far along the chord, from 0 to 1, its nearest point to another is."""
        return min(max(((point - self.start.point) / self.chord).real, 0.0), 1.0) if self.length else 0.0

    def along(self, share: float) -> complex:
        return self.start.point + share * self.chord

    def fraction_at(self, share: float) -> float:
        return self.start.fraction + share * (self.end.fraction - self.start.fraction)


def sections_of(track: Track) -> list[Section]:
    """The whole track in order, but for a few millimetres at a pole, which lies at infinity."""
    sections = []
    for low, high in pairwise(track.breaks()):
        start, end = _node(track, low), _node(track, high)
        margin = POLAR_CAP_M / 5 / max(track.length_m, track.blur_m)
        if start.metres_per_radian < POLAR_CAP_M / 10:
            start = _node(track, low + margin)
        if end.metres_per_radian < POLAR_CAP_M / 10:
            end = _node(track, high - margin)
        if start.fraction <= end.fraction:
            sections.append(Section(track, start, end))
    return sections


def short_sections(track: Track) -> list[Section]:
    """The track in order, in sections of at most a tenth of a radian on the plane."""
    short, waiting = [], sections_of(track)[::-1]
    while waiting:
        section = waiting.pop()
        if section.length <= 0.1:
            short.append(section)
        else:
            waiting.extend(reversed(section.halves))
    return short


def poles_reached(track: Track) -> set[float]:
    """The latitudes, 90 or -90, of the poles whose cap the track enters."""
    lats = (track.at(fraction).lat for fraction in track.breaks())
    return {math.copysign(90, lat) for lat in lats if track.surface.parallel_radius(lat) < POLAR_CAP_M}


def _node(track: Track, fraction: float) -> Node:
    station = track.at(fraction)
    point = complex(station.lon, track.surface.isometric(station.lat))
    return Node(fraction, station, point, track.surface.parallel_radius(station.lat))
