"""Whether two lists of the same points join them in the same way."""

from collections.abc import Iterator
from itertools import pairwise

from ...geodesy import Finding, LineType, Severity
from ...geodesy.points import PointList
from ...geodesy.wording import counted
from ..findings import finding_at


def leg_changes(first: PointList, second: PointList, *, by_id: bool) -> Iterator[Finding]:
    """A list may run the other way, and a leg whose type is not named may be of any."""
    ours, theirs = _legs(first, by_id), _legs(second, by_id)
    known = {name for ends in ours for name in ends}
    rejoined = [row for ends, row in theirs.items() if ends <= known and ends not in ours]
    retyped = [
        row
        for ends, row in theirs.items()
        if ends in ours and _differ(first.lines[ours[ends]], second.lines[row])
    ]
    for rows, what in ((rejoined, "between other points"), (retyped, "of another type")):
        if rows:
            message = (
                f"The second list has {counted(len(rows), 'leg')} {what} than the first has, such as the one "
                f"to {second.label(rows[0])}. As a line, it is not the same boundary."
            )
            yield finding_at(second, rows[0], "legs-differ", Severity.WARNING, message)


def _legs(points: PointList, by_id: bool) -> dict[frozenset[object], int]:
    """By the names of its two ends, the row where each leg ends."""
    names = points.ids.tolist() if by_id else range(len(points))
    pairs = (pair for rows in points.chains() for pair in pairwise(rows.tolist()))
    return {frozenset((names[start], names[end])): end for start, end in pairs}


def _differ(one: str, other: str) -> bool:
    return bool(one and other) and LineType(one).is_rhumb != LineType(other).is_rhumb
