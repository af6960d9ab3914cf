"""Baselines: each party's salient points, and the segments that join some of them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from .arrays import Flags, Indices, Texts, spread
from .ellipsoid import Ellipsoid
from .errors import InputError
from .lines import Legs
from .points import PointList
from .rings import Ring, circuits
from .shapes import Feature, Leg, LineType


@dataclass(frozen=True, eq=False)
class Baselines:
    """A *feature* has a number: a point's is its row, a segment's is `len(points)` plus its index."""

    points: PointList
    party_names: tuple[str, ...]
    """In alphabetical order, so that no result depends on the order of the rows."""
    party: Indices
    """For each row, an index into `party_names`."""
    starts: Indices
    """For each segment, the row where it starts. The segments of a part are consecutive."""
    ends: Indices
    rhumb: Flags
    assumed: int
    """How many segments are geodesics only because nothing names their type."""

    @classmethod
    def from_points(
        cls, points: PointList, *, points_only: bool = False, line: LineType | None = None
    ) -> Self:
        """Joins, in order, the rows that share a party and a part. `line` is for rows that name no type."""
        names, party = _numbered(points.parties)
        if len(names) > 1 and names[0] == "":
            raise InputError(f"{points.where(int(np.argmin(party)))}: this base point names no party")
        starts = ends = np.zeros(0, dtype=np.intp)
        if not points_only:
            part_names, part = _numbered(points.parts)
            joined = np.flatnonzero(part > 0) if part_names[0] == "" else np.arange(len(points))
            chain = (party * len(part_names) + part)[joined]
            order = np.argsort(chain, kind="stable")
            linked = np.diff(chain[order]) == 0
            starts, ends = joined[order[:-1][linked]], joined[order[1:][linked]]
        assumed = 0 if line else int(np.count_nonzero(points.lines[ends] == ""))
        rhumb = _rhumb_flags(points, starts, ends, line or LineType.GEODESIC)
        return cls(points, names, party, starts, ends, rhumb, assumed)

    @property
    def ellipsoid(self) -> Ellipsoid:
        return self.points.datum.ellipsoid

    def legs(self, segments: Indices, backwards: Flags | bool = False) -> Legs:
        stored = self.starts[segments], self.ends[segments]
        starts, ends = np.where(backwards, stored[::-1], stored)
        lat, lon, rhumb = self.points.lat, self.points.lon, self.rhumb[segments]
        return Legs.between(self.ellipsoid, lat[starts], lon[starts], lat[ends], lon[ends], rhumb)

    @property
    def salient_rows(self) -> Indices:
        """The rows that are on no segment."""
        alone = np.ones(len(self.points), dtype=bool)
        alone[self.starts] = alone[self.ends] = False
        return np.flatnonzero(alone)

    @property
    def first_segments(self) -> Indices:
        """The first segment of each part."""
        return np.flatnonzero(self.starts != np.append(-1, self.ends)[:-1])

    @cached_property
    def rings(self) -> list[Ring]:
        """Each part that ends where it starts, and each set of a party's parts that do so end to end."""
        first = self.first_segments
        after = np.append(first, len(self.starts))[1:]
        rows = np.column_stack([self.starts[first], self.ends[after - 1]]).ravel()
        lat = self.points.lat[rows]
        lon = np.where(np.abs(lat) == 90, 0, self.points.lon[rows] % 360)
        rings = []
        for tips in circuits(list(zip(self.party[rows].tolist(), lat.tolist(), lon.tolist(), strict=True))):
            part, backwards = np.divmod(tips, 2)
            which, rank = spread((after - first)[part])
            segments = np.where(backwards[which], after[part][which] - 1 - rank, first[part][which] + rank)
            if len(segments) > 2:
                rings.append(Ring(segments, backwards[which] == 1))
        return sorted(rings, key=lambda ring: ring.segments[0])

    @cached_property
    def on_ring(self) -> Flags:
        """For each row."""
        found = np.zeros(len(self.points), dtype=bool)
        for ring in self.rings:
            found[self.starts[ring.segments]] = found[self.ends[ring.segments]] = True
        return found

    def ring_label(self, ring: Ring) -> str:
        """Such as "the closed part main of Fiji (coasts.csv, row 2)"."""
        row, last = self.starts[ring.segments[[0, -1]]]
        part, party = self.points.parts[row], self.points.parties[row]
        name = (
            f"closed part {part}" if self.points.parts[last] == part else f"ring that starts with part {part}"
        )
        return f"the {name}{f' of {party}' if party else ''} ({self.points.where(row)})"

    def rows_of(self, feature: int) -> tuple[int, ...]:
        """The row of a point, or the two of a segment."""
        segment = feature - len(self.points)
        return (feature,) if segment < 0 else (int(self.starts[segment]), int(self.ends[segment]))

    def name_of(self, feature: int) -> str:
        """A base point's id, or FROM..TO for a segment."""
        return "..".join(self.points.ids[row] for row in self.rows_of(feature))

    def label_of(self, feature: int) -> str:
        """Such as "segment A1..A2 of Cuba (coasts.csv, row 3)"."""
        rows = self.rows_of(feature)
        owner = f" of {name}" if (name := self.party_names[self.party[rows[0]]]) else ""
        kind = "base point" if len(rows) == 1 else "segment"
        return f"{kind} {self.name_of(feature)}{owner} ({self.points.where(rows[-1])})"

    def shape_of(self, feature: int) -> Feature:
        first, *last = map(self.points.position, self.rows_of(feature))
        if not last:
            return first
        is_rhumb = self.rhumb[feature - len(self.points)]
        return Leg(first, last[0], LineType.LOXODROME if is_rhumb else LineType.GEODESIC)


def _numbered(texts: Texts) -> tuple[tuple[str, ...], Indices]:
    """The distinct texts, sorted, and each row's index among them. Equal texts mostly come in runs."""
    heads = np.flatnonzero(np.append(True, texts[1:] != texts[:-1]))
    runs = texts[heads].tolist()
    numbers = {text: number for number, text in enumerate(sorted(set(runs)))}
    return tuple(numbers), np.repeat([numbers[text] for text in runs], np.diff(heads, append=len(texts)))


def _rhumb_flags(points: PointList, starts: Indices, ends: Indices, default: LineType) -> Flags:
    if not len(ends):
        return np.zeros(0, dtype=bool)
    names, number = _numbered(points.lines[ends])
    types = [LineType(name or default) for name in names]
    level = points.lat[starts] == points.lat[ends]
    upright = (points.lon[starts] - points.lon[ends]) % 360 == 0
    polar = np.maximum(np.abs(points.lat[starts]), np.abs(points.lat[ends])) == 90
    for line, holds, axis in (
        (LineType.PARALLEL, level, "latitude"),
        (LineType.MERIDIAN, upright | polar, "longitude"),
    ):
        if line in types and (wrong := ends[(number == types.index(line)) & ~holds]).size:
            raise InputError(f"{points.where(wrong[0])}: the ends of this {line} differ in {axis}")
    # Along a meridian or the equator the two types are one line, and must be known as one.
    either = upright | polar | (level & (points.lat[ends] == 0))
    return np.asarray(np.array([each.is_rhumb for each in types])[number] & ~either)
