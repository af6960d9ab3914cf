"""A list of points joined up into legs, lines and rings."""

from dataclasses import dataclass

import numpy as np

from ...geodesy import Leg, LineType, lines
from ...geodesy.arrays import Flags, Floats, Indices, Texts, take
from ...geodesy.lines import Legs
from ...geodesy.points import PointList

FEWEST_RING_ROWS = 3


@dataclass(frozen=True, eq=False)
class Chain:
    """The rows of one part, and the legs between those that have a position."""

    name: str
    rows: Indices
    legs: Indices
    gap: float
    """Metres from the last row back to the first."""
    is_ring: bool
    closing_leg_added: bool


@dataclass(frozen=True, eq=False)
class Boundary:
    """The arrays have one entry a leg; `start` and `end` are rows of `points`."""

    points: PointList
    chains: list[Chain]
    legs: Legs
    chain: Indices
    start: Indices
    end: Indices
    types: Texts
    assumed: Flags
    """Whether neither the file nor the user named the leg's type."""
    shift_accuracy: Floats
    """An entry a row: the accuracy in metres of the datum operation that moved it, or 0."""

    @property
    def rings(self) -> list[Chain]:
        return [chain for chain in self.chains if chain.is_ring]

    def legs_of(self, chain: Chain) -> Legs:
        return take(self.legs, chain.legs)

    def leg(self, index: int) -> Leg:
        start, end = self.points.position(self.start[index]), self.points.position(self.end[index])
        return Leg(start, end, LineType(self.types[index]))

    def ids(self, index: int) -> tuple[str, str]:
        return self.points.ids[self.start[index]], self.points.ids[self.end[index]]

    def label(self, index: int) -> str:
        """Such as "the leg from 3 to 4 (lease.csv, row 5)"."""
        start, end = self.ids(index)
        return f"the leg from {start} to {end} ({self.points.where(self.end[index])})"

    def chain_label(self, chain: Chain) -> str:
        """Such as "part west (lease.csv, row 2)"."""
        name = f"part {chain.name}" if chain.name else "the ring" if chain.is_ring else "the line"
        return f"{name} ({self.points.where(chain.rows[0])})"


def join(
    points: PointList, line: LineType | None, *, close: bool = False, tolerance: float = 0.0
) -> Boundary:
    """A chain is a ring if it ends within `tolerance` of its start, or if `close` adds the leg back."""
    known = np.isfinite(points.lat + points.lon)
    chains, columns, count = [], [np.zeros((4, 0), np.intp)], 0
    for number, rows in enumerate(points.chains()):
        gap = lines.distance(points.datum.ellipsoid, points.position(rows[-1]), points.position(rows[0]))
        can_close = len(rows) >= FEWEST_RING_ROWS and bool(known[rows].all())
        returns = can_close and gap <= tolerance
        added = can_close and close and not returns
        typed = np.append(rows[1:], rows[:1]) if added else rows[1:]
        start, end = rows[: len(typed)], np.append(rows[1:-1], rows[0]) if returns and gap > 0 else typed
        legs = np.array([np.full(len(start), number), start, end, typed])[:, known[start] & known[end]]
        name = f"{points.parties[rows[0]]} {part}".lstrip() if (part := points.parts[rows[0]]) else ""
        chains.append(Chain(name, rows, count + np.arange(legs.shape[1]), gap, returns or added, added))
        columns.append(legs)
        count += legs.shape[1]
    chain, start, end, typed = np.hstack(columns)
    unnamed = points.lines[typed] == ""
    types = np.where(unnamed, (line or LineType.GEODESIC).value, points.lines[typed])
    rhumb = np.array([LineType(each).is_rhumb for each in types], bool)
    ends = points.lat[start], points.lon[start], points.lat[end], points.lon[end]
    joined = Legs.between(points.datum.ellipsoid, *ends, rhumb)
    assumed = unnamed & (line is None)
    return Boundary(points, chains, joined, chain, start, end, types, assumed, np.zeros(len(points)))
