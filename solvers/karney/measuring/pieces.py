"""Legs cut into short, nearly straight pieces, each inside a ball that a k-d tree can index.

A chord is never longer than its line, so a piece lies within half its length of its middle.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ....geodesy import InputError, lines
from ....geodesy.arrays import Flags, Floats, Indices, take
from ....geodesy.lines import Legs, Station
from ....geodesy.loxodrome import longitude_difference
from ....geodesy.proximity import touching_balls

_LONGEST_RADIANS = 0.05
_WIDEST_DEG = 3.0
_SHORTEST_M = 1e-6
_MOST_STATIONS = 3_000_000


@dataclass(frozen=True, eq=False)
class Pieces:
    """Stretches from `low` to `high` metres along each `leg`, in order, with the station at their middle."""

    legs: Legs
    leg: Indices
    low: Floats
    high: Floats
    middle: Station
    centre: Floats

    def __len__(self) -> int:
        return len(self.leg)

    @property
    def radius(self) -> Floats:
        return (self.high - self.low) / 2


def cut(legs: Legs, *, by_longitude: bool = False) -> Pieces:
    """Pieces no longer than the mean leg, so that no ball is far larger than the rest.

    A loxodrome's pieces also span little longitude and keep to one side of the equator, so each bends
    slightly and one way only. `by_longitude` limits the span of a geodesic's pieces too.
    """
    mean = float(legs.length.mean()) if len(legs) else 0.0
    longest = min(_LONGEST_RADIANS * legs.ellipsoid.semi_major_axis, max(mean, 1.0))
    counts = np.maximum(np.ceil(legs.length / longest), 1).astype(np.intp)
    which, along = legs.divide(counts)
    astride = np.flatnonzero(legs.rhumb & (legs.start_lat * legs.end_lat < 0))
    if len(astride):
        which, along = _in_order(
            np.append(which, astride), np.append(along, _to_equator(take(legs, astride)))
        )

    def too_wide(leg: Indices, low: Floats, high: Floats) -> Flags:
        span = longitude_difference(legs.at(leg, low).lon, legs.at(leg, high).lon)
        return (np.abs(span) > _WIDEST_DEG) & (legs.rhumb[leg] | by_longitude)

    if by_longitude or legs.rhumb.any():
        which, along = bisect(which, along, too_wide)
    starts = np.flatnonzero(which[1:] == which[:-1])
    leg, low, high = which[starts], along[starts], along[starts + 1]
    middle = legs.at(leg, (low + high) / 2)
    return Pieces(legs, leg, low, high, middle, lines.geocentric(legs.ellipsoid, middle.lat, middle.lon))


def bisect(
    which: Indices, along: Floats, too_long: Callable[[Indices, Floats, Floats], Flags]
) -> tuple[Indices, Floats]:
    """Stations along legs, with more added until no stretch between two of them is `too_long`."""
    starts = np.flatnonzero(which[1:] == which[:-1])
    leg, low, high = which[starts], along[starts], along[starts + 1]
    while len(leg):
        split = too_long(leg, low, high) & (high - low > _SHORTEST_M)
        leg, low, high = leg[split], low[split], high[split]
        if len(which) + len(leg) > _MOST_STATIONS:
            raise InputError(f"following the lines so closely would take over {_MOST_STATIONS:,} points")
        middle = (low + high) / 2
        which, along = np.append(which, leg), np.append(along, middle)
        leg, low, high = np.tile(leg, 2), np.append(low, middle), np.append(middle, high)
    return _in_order(which, along)


def neighbours(first: Pieces, second: Pieces) -> tuple[Indices, Indices]:
    """Each pair of pieces that could share a point."""
    return touching_balls(
        first.centre, first.radius + _SHORTEST_M, second.centre, second.radius + _SHORTEST_M
    )


def _in_order(which: Indices, along: Floats) -> tuple[Indices, Floats]:
    order = np.lexsort((along, which))
    return which[order], along[order]


def _to_equator(legs: Legs) -> Floats:
    """The distance along loxodromes, on which meridian distance grows uniformly."""
    zero = np.zeros(len(legs))
    before, after = (
        lines.inverse(legs.ellipsoid, lat, zero, zero, zero).length for lat in (legs.start_lat, legs.end_lat)
    )
    return legs.length * before / np.maximum(before + after, _SHORTEST_M)
