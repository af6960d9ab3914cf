"""The verdict on each leg, and on the order of the points."""

from collections.abc import Iterator

import numpy as np

from ...geodesy import Finding, Position, Severity
from ...geodesy.arrays import Flags, Floats
from ...geodesy.units import format_length
from ..findings import finding_at, place_text
from ..line.truth import Reach
from ..result import Verdict
from ..tenement.boundary import Boundary
from .doubt import could_overturn, doubt_words
from .result import LegCheck
from .survey import Survey


def check_legs(
    survey: Survey, boundary: Boundary, reach: Reach, tolerance: float, point_doubt: Floats
) -> tuple[list[LegCheck], list[Finding]]:
    legs, start, end = boundary.legs, boundary.start, boundary.end
    allowed = tolerance + np.maximum(survey.allowance[start], survey.allowance[end])
    greatest = survey.gauge.leg_offsets(legs, allowed)
    worst = legs.at(np.arange(len(legs)), greatest.along)
    doubt = np.maximum(point_doubt[start], point_doubt[end])
    coarse = np.hypot(*(survey.rounding.as_printed - survey.rounding.granted))
    objections = {
        "datum-accuracy": could_overturn(doubt, greatest.found, allowed),
        "coarse-precision": (greatest.found > allowed)
        & (greatest.found <= allowed + np.maximum(coarse[start], coarse[end])),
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
    return checks, [*findings, *_order_findings(survey, boundary, passing, allowed)]


def advances(survey: Survey, boundary: Boundary) -> Floats:
    """How far each leg goes along the true line, the shorter way round a closed one; NaN between lines."""
    line, chainage, start, end = survey.line, survey.chainage, boundary.start, boundary.end
    advance = chainage[end] - chainage[start]
    closed = np.array([chain.closed for chain in survey.network.chains])[line[start]]
    length = survey.gauge.lengths[line[start]]
    advance -= np.where(closed, length * np.round(advance / length), 0)
    return np.where(line[start] == line[end], advance, np.nan)


def _order_findings(survey: Survey, boundary: Boundary, passing: Flags, allowed: Floats) -> Iterator[Finding]:
    """Two points swapped on a straight stretch leave every leg on the line, and the boundary wrong."""
    line, radius = survey.line[boundary.start], survey.radius
    advance = np.nan_to_num(advances(survey, boundary))
    misplaced = np.abs(survey.chainage - survey.feet.chainage) + radius
    slack = allowed + misplaced[boundary.start] + misplaced[boundary.end]
    group = np.unique(boundary.chain * len(survey.network.chains) + line, return_inverse=True)[1]
    onward = np.where(np.bincount(group, advance) < 0, -1, 1)[group]
    backwards = advance * onward < -slack
    for k in np.flatnonzero(backwards & passing).tolist():
        message = (
            f"{boundary.label(k)} goes {format_length(abs(advance[k]))} back along the line, so the "
            "points are "
            "out of order. If they are in none, give --unordered."
        )
        yield finding_at(survey.points, boundary.end[k], "doubles-back", Severity.FAIL, message)
    if (backwards & ~passing).any():
        message = "The points are not in order along the line. If they are not meant to be, give --unordered."
        yield Finding("not-in-order", Severity.NOTE, message)
