"""The verdict on each leg, and on the order of the points."""

from collections.abc import Iterator

import numpy as np

from ...geodesy import Finding, Position, Severity, lines
from ...geodesy.arrays import Flags, Floats, Indices, first_of_each
from ...geodesy.units import format_length
from ...geodesy.wording import first_few
from ...solvers.karney.meeting import NOISE_M
from ..findings import finding_at, place_text
from ..line.rounding import across
from ..line.survey import Survey
from ..line.truth import Reach
from ..result import Verdict
from .course import Course
from .doubt import could_overturn, doubt_words
from .result import LegCheck


def check_legs(
    survey: Survey, course: Course, reach: Reach, tolerance: float, point_doubt: Floats
) -> tuple[list[LegCheck], list[Finding]]:
    boundary = course.boundary
    legs, start, end = boundary.legs, boundary.start, boundary.end
    allowed = tolerance + np.maximum(
        _end_allowance(survey, start, legs.start_azimuth), _end_allowance(survey, end, legs.end_azimuth)
    )
    greatest = survey.gauge.leg_offsets(legs, allowed)
    worst = legs.at(np.arange(len(legs)), greatest.along)
    doubt = np.maximum(point_doubt[start], point_doubt[end])
    coarse = np.hypot(*(survey.rounding.as_printed - survey.rounding.granted))
    objections = {
        "datum-accuracy": could_overturn(doubt, greatest.found, allowed),
        "coarse-precision": (greatest.found > allowed)
        & (greatest.found <= allowed + np.maximum(coarse[start], coarse[end])),
        "within-noise": (greatest.found > allowed) & (greatest.found <= allowed + NOISE_M),
        "borderline-leg": ~(greatest.found > allowed) & ~(greatest.bound <= allowed),
    }
    checks, findings = [], []
    for k in range(len(legs)):
        code = next((code for code, raised in objections.items() if raised[k]), None)
        verdict = (
            Verdict.UNDECIDED if code else Verdict.PASS if greatest.bound[k] <= allowed[k] else Verdict.FAIL
        )
        place = Position(float(worst.lat[k]), float(worst.lon[k]))
        checks.append(
            LegCheck(
                *boundary.ids(k),
                boundary.types[k],
                float(greatest.found[k]),
                float(allowed[k]),
                verdict,
                place,
            )
        )
        if verdict is not Verdict.PASS:
            reason = {
                "datum-accuracy": f", but {doubt_words(doubt[k])}",
                "coarse-precision": ", but an end is printed coarsely enough to explain that",
                "within-noise": ", but the arithmetic is not that fine",
                "borderline-leg": f", but it may stray as far as {format_length(greatest.bound[k])}",
            }.get(code or "", "")
            message = (
                f"{boundary.label(k)} strays {format_length(greatest.found[k])} from the "
                f"{reach.line_name}, at "
                f"{place_text(place.lat, place.lon)}; {format_length(allowed[k])} is allowed{reason}."
            )
            findings.append(
                finding_at(survey.points, end[k], code or "leg-off-line", Severity(verdict), message)
            )
    passing = np.array([check.verdict is Verdict.PASS for check in checks], dtype=bool)
    return checks, [*findings, *_order_findings(survey, course, passing, allowed)]


def _end_allowance(survey: Survey, rows: Indices, heading: Floats) -> Floats:
    """A rounded corner may lie nearest to the line's other arm; a leg is owed the rounding across itself."""
    own = survey.tolerance + across(survey.rounding.granted[:, rows], heading + 90)
    at_corner = (survey.stands_for[rows] >= 0) & survey.vertices.is_corner[survey.stands_for[rows]]
    return np.maximum(survey.allowance[rows], np.where(at_corner, own, 0))


def _order_findings(survey: Survey, course: Course, passing: Flags, allowed: Floats) -> Iterator[Finding]:
    """Two points swapped on a straight stretch leave every leg on the line, and the boundary wrong."""
    boundary, line, advance = course.boundary, course.line, np.nan_to_num(course.advance)
    feet, ellipsoid = survey.feet, survey.points.datum.ellipsoid
    misplaced = lines.inverse(ellipsoid, feet.lat, feet.lon, *survey.correct).length + survey.radius
    slack = allowed + misplaced[boundary.start] + misplaced[boundary.end]
    group = np.unique(boundary.chain * len(survey.network.chains) + line, return_inverse=True)[1]
    onward = np.where(np.bincount(group, advance) < 0, -1, 1)[group]
    backwards = advance * onward < -slack
    progress = np.where(passing, advance * onward, 0)
    retreats = {
        k: f"goes {format_length(-progress[k])}" for k in np.flatnonzero(backwards & passing).tolist()
    }
    for k, metres in _creeping(group, np.where(backwards, 0, progress), slack):
        retreats[k] = f"and the legs before it go {format_length(metres)}"
    for k, words in sorted(retreats.items()):
        message = (
            f"{boundary.label(k)} {words} back along the line, so the points are out of order. "
            "If they are in none, give --unordered."
        )
        yield finding_at(survey.points, boundary.end[k], "doubles-back", Severity.FAIL, message)
    if (astray := np.flatnonzero(backwards & ~passing)).size:
        names = first_few(["..".join(boundary.ids(k)) for k in astray.tolist()])
        message = (
            f"The points are not in order: the list goes {format_length(np.abs(advance[astray]).sum())} back "
            f"along the line, on {names}. If they are not meant to be in order, give --unordered."
        )
        yield finding_at(survey.points, boundary.end[astray[0]], "not-in-order", Severity.FAIL, message)
    yield from _laps(survey, course, group, progress, slack)


def _creeping(group: Indices, progress: Floats, slack: Floats) -> Iterator[tuple[int, float]]:
    """Steps back that are each within the slack can add up. Gives the last leg and length of each retreat."""
    for each in np.unique(group[progress < 0]):
        legs = np.flatnonzero(group == each)
        reached = np.cumsum(progress[legs])
        lost = np.maximum.accumulate(np.maximum(reached, 0)) - reached
        peak = np.maximum.accumulate(np.where(lost == 0, np.arange(len(legs)), 0))
        for k in first_of_each(peak, -lost).tolist():
            if lost[k] > slack[legs[k]] + slack[legs[peak[k]]]:
                yield int(legs[k]), float(lost[k])


def _laps(
    survey: Survey, course: Course, group: Indices, advance: Floats, slack: Floats
) -> Iterator[Finding]:
    """A list that goes on past its start on a closed line never turns back, and still overlaps itself."""
    circuit = course.circuit[course.line]
    for each in np.unique(group[(circuit > 0) & (np.bincount(group, advance)[group] > circuit)]):
        legs = np.flatnonzero(group == each)
        excess = np.cumsum(advance[legs]) - circuit[legs]
        for k in legs[excess > slack[legs] + slack[legs[0]]][:1]:
            message = (
                f"{course.boundary.label(k)} goes on past the start of a closed line, so the list runs "
                f"over {format_length(excess[-1])} of it again."
            )
            yield finding_at(survey.points, course.boundary.end[k], "overlaps-itself", Severity.FAIL, message)
