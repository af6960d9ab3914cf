"""The facilities that are on one side of the relabelled line and on the other side of the shifted one."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...geodesy import Finding, Severity
from ...geodesy.arrays import Flags, Floats, take
from ...geodesy.lines import Legs
from ...geodesy.points import PointList
from ...geodesy.units import format_length
from ...solvers.karney.measuring.areas import encloses, is_left_of
from ...solvers.karney.measuring.nearest import find_nearest
from ..findings import finding_at
from .results import MovedFacility
from .sweep import Sweep

_ON_LINE_M = 1e-3


class _Sides(NamedTuple):
    words: list[str]
    distance: Floats
    past_end: Flags


def moved_facilities(sweep: Sweep, facilities: PointList) -> Iterator[tuple[MovedFacility, Finding]]:
    """`facilities` are on the new datum."""
    relabelled = sweep.course.relabelled()
    reach = 1.1 * float(np.fmax.reduce(np.append(sweep.shift, np.abs(sweep.across)))) + _ON_LINE_M
    near = facilities.take(find_nearest(sweep.shifted, facilities.lat, facilities.lon).distance <= reach)
    for chain in sweep.course.chains if len(near) else ():
        before, after = (
            _sides(take(legs, chain.legs), near, chain.closed) for legs in (relabelled, sweep.shifted)
        )
        # Beyond its end, a line has no sides.
        for row in np.flatnonzero((after.distance <= reach) & ~(before.past_end & after.past_end)).tolist():
            if before.words[row] != after.words[row]:
                place, sides = near.position(row), (before.words[row], after.words[row])
                distances = float(before.distance[row]), float(after.distance[row])
                moved = MovedFacility(near.ids[row], place.lat, place.lon, chain.name, *sides, *distances)
                yield moved, _finding(moved, near, row)


def _sides(legs: Legs, points: PointList, closed: bool) -> _Sides:
    feet = find_nearest(legs, points.lat, points.lon)
    if closed:
        words = np.where(encloses(legs, points.lat, points.lon), "inside", "outside")
    else:
        words = np.where(is_left_of(legs, points.lat, points.lon), "left", "right")
    on_line = feet.distance <= _ON_LINE_M
    at_start = (feet.leg == 0) & (feet.along == 0)
    at_end = (feet.leg == len(legs) - 1) & (feet.along == legs.length[-1])
    return _Sides(
        np.where(on_line, "on", words).tolist(), feet.distance, (at_start | at_end) & ~on_line & (not closed)
    )


def _finding(moved: MovedFacility, points: PointList, row: int) -> Finding:
    def place(side: str, distance: float) -> str:
        return "on the line" if side == "on" else f"{format_length(distance)} {side}"

    message = (
        f"Facility {moved.id} ({points.where(row)}) changes sides of line {moved.line}: from "
        f"{place(moved.before, moved.distance_before_m)} to {place(moved.after, moved.distance_after_m)}."
    )
    return finding_at(points, row, "facility-changes-sides", Severity.WARNING, message)
