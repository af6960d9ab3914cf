"""Holds points and legs to `--max-shift`."""

from collections.abc import Iterator

import numpy as np

from ...geodesy import Finding, Severity
from ...geodesy.arrays import Floats
from ...geodesy.points import PointList
from ...geodesy.units import format_length
from ..datum import Transformed
from ..findings import finding_at
from ..result import Verdict
from .sweep import Sweep


def judge_points(moved: Transformed, shift: Floats, limit: float) -> list[Verdict]:
    return [
        Verdict.UNDECIDED if not in_area else Verdict.PASS if size <= limit else Verdict.FAIL
        for size, in_area in zip(shift.tolist(), moved.in_area.tolist(), strict=True)
    ]


def judge_legs(sweep: Sweep, limit: float) -> list[Verdict]:
    within_area = sweep.greatest(np.where(sweep.in_area, sweep.shift, 0.0))
    leaves_area = sweep.greatest((~sweep.in_area).astype(float)) > 0
    return [
        Verdict.FAIL if not size <= limit else Verdict.UNDECIDED if leaves else Verdict.PASS
        for size, leaves in zip(within_area.tolist(), leaves_area.tolist(), strict=True)
    ]


def point_findings(
    points: PointList, moved: Transformed, shift: Floats, verdicts: list[Verdict], limit: float
) -> Iterator[Finding]:
    stated = moved.accuracy_m
    for row, verdict in enumerate(verdicts):
        if verdict is Verdict.FAIL:
            code, severity, rest = "max-shift", Severity.FAIL, f"; {format_length(limit)} is allowed"
        elif verdict is Verdict.UNDECIDED:
            code, severity, rest = (
                "outside-area",
                Severity.UNDECIDED,
                ", but outside the operation's area of use",
            )
        elif limit - shift[row] < stated[row] < np.inf:
            code, severity = "near-limit", Severity.WARNING
            rest = f", which passes by less than the operation's accuracy of {stated[row]:g} m"
        else:
            continue
        message = f"{points.label(row)} moves {format_length(shift[row])}{rest}."
        yield finding_at(points, row, code, severity, message)


def leg_findings(sweep: Sweep, legs: list[Verdict], ends: list[Verdict], limit: float) -> Iterator[Finding]:
    """Only for a leg that is worse than its ends."""
    course, greatest = sweep.course, sweep.greatest(np.where(sweep.in_area, sweep.shift, 0.0))
    points = course.points
    for verdict, size, start, end in zip(legs, greatest, course.start, course.end, strict=True):
        if Verdict.worst((verdict, ends[start], ends[end])) is Verdict.worst((ends[start], ends[end])):
            continue
        if verdict is Verdict.FAIL:
            code, fault = "max-shift", f"moves {format_length(size)}; {format_length(limit)} is allowed"
        else:
            code, fault = "outside-area", "leaves the operation's grid or area of use"
        message = f"Between point {points.ids[start]} and {points.label(end)} the line {fault}."
        yield finding_at(points, end, code, Severity(verdict), message)
