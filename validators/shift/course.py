"""The legs of a list in three forms: as given, relabelled, and shifted."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...geodesy import LineType
from ...geodesy.arrays import Flags, Floats, Indices, Texts
from ...geodesy.crs import Datum
from ...geodesy.lines import Legs
from ...geodesy.points import PointList
from ..datum import Transformed
from ..datum.operation import prime_meridian


@dataclass(frozen=True, eq=False)
class Chain:
    """Legs joined end to end, by their places in the course."""

    name: str
    legs: Indices
    closed: bool


@dataclass(frozen=True, eq=False)
class Course:
    """The legs between rows of one datum. `start` and `end` are rows of `points`, and of `moved`."""

    points: PointList
    moved: Transformed
    start: Indices
    end: Indices
    types: Texts
    chains: tuple[Chain, ...]

    @classmethod
    def of(cls, points: PointList, moved: Transformed, runs: list[Indices], default: LineType) -> Self:
        """`runs` are rows to be joined in order. A row that repeats the one before it adds no leg."""
        starts, ends, chains, count = [np.zeros(0, np.intp)], [np.zeros(0, np.intp)], [], 0
        for run in runs:
            apart = ~_same_place(points, run[:-1], run[1:])
            if size := int(apart.sum()):
                starts.append(run[:-1][apart])
                ends.append(run[1:][apart])
                closed = size > 2 and bool(_same_place(points, run[:1], run[-1:])[0])
                name = " ".join(filter(None, (points.parties[run[0]], points.parts[run[0]]))) or "1"
                chains.append(Chain(name, np.arange(count, count + size), closed))
                count += size
        start, end = np.concatenate(starts), np.concatenate(ends)
        types = np.where(points.lines[end] == "", default.value, points.lines[end])
        return cls(points, moved, start, end, types, tuple(chains))

    def given(self) -> Legs:
        return self.through(self.moved.source, self.points.lat, self.points.lon)

    def relabelled(self) -> Legs:
        return self.through(self.moved.target, *self.old_figures())

    def shifted(self) -> Legs:
        return self.through(self.moved.target, self.moved.lat, self.moved.lon)

    def old_figures(self) -> tuple[Floats, Floats]:
        """The given coordinates, with longitudes counted from the new datum's prime meridian."""
        turn = prime_meridian(self.moved.source.crs) - prime_meridian(self.moved.target.crs)
        return self.points.lat, self.points.lon + turn

    def through(self, datum: Datum, lat: Floats, lon: Floats) -> Legs:
        rhumb = np.isin(self.types, [kind.value for kind in LineType if kind.is_rhumb])
        ends = lat[self.start], lon[self.start], lat[self.end], lon[self.end]
        return Legs.between(datum.ellipsoid, *ends, rhumb)


def runs_within(points: PointList, rows: Indices, *, closed: bool) -> Iterator[Indices]:
    """The stretches of each line that keep to `rows`, as places in `rows`."""
    place = np.full(len(points), -1)
    place[rows] = np.arange(len(rows))
    for chain in points.chains():
        places = place[np.append(chain, chain[0]) if closed and len(chain) > 2 else chain]
        for stretch in np.split(places, np.flatnonzero(places < 0)):
            yield stretch[stretch >= 0]


def _same_place(points: PointList, first: Indices, second: Indices) -> Flags:
    same_meridian = (points.lon[first] - points.lon[second]) % 360 == 0
    return np.asarray(
        (points.lat[first] == points.lat[second]) & (same_meridian | (abs(points.lat[first]) == 90))
    )
