"""`certify`: a published list against the true line of the baselines, or on its own if there are none."""

from dataclasses import dataclass

import numpy as np

from ...geodesy import Finding, LineType
from ...geodesy.arrays import Floats
from ...geodesy.baselines import Baselines
from ...geodesy.points import PointList
from ...solvers.karney.network.gauge import Gauge
from ..line.survey import Survey
from ..line.truth import Reach, baseline_findings, true_line
from ..result import Verdict
from ..tenement import check_boundary
from ..tenement.boundary import join
from ..tenement.line_types import check_line_types
from ..tenement.rows import broken_parts, repeats
from .course import Course
from .doubt import datum_doubt
from .legs import check_legs
from .omissions import beyond_cover, omitted_points, repeated_stretches, skipped_spikes, uncovered
from .opinions import second_opinions
from .points import check_points
from .result import Certification, LegCheck, PointCheck
from .stretches import corrected_list, covered_stretches, unlisted_corners

_ALWAYS_UNCHECKED = (
    "Whether the base points are the right ones, and on the datum stated: they are taken as exact."
)
_SIDE_UNCHECKED = (
    "Whether the points are on the seaward side: a point at the right distance on any side of a salient "
    "point, or of a part that is not closed, passes."
)


@dataclass(frozen=True)
class Rules:
    """Lengths in metres, the precision in degrees. `line` is None if the user named no type."""

    tolerance: float
    leg_tolerance: float
    precision: float | None
    line: LineType | None
    ordered: bool


def certify_against(
    points: PointList, baselines: Baselines, reach: Reach, rules: Rules, datum_accuracy: tuple[Floats, ...]
) -> Certification:
    """`datum_accuracy` is that of the operations that moved the points, and the base points."""
    network = true_line(baselines, reach)
    gauge = Gauge.of(network, float(np.clip(rules.leg_tolerance / 4, 0.002, 0.25)))
    survey = Survey.of(points, gauge, rules.tolerance, rules.precision)
    doubt = datum_doubt(survey, *datum_accuracy)
    checks, findings, meant = check_points(survey, reach, doubt)

    boundary = join(points, rules.line) if rules.ordered else None
    stretches = covered_stretches(meant, Course.of(meant, boundary) if boundary else None)
    legs: list[LegCheck] = []
    not_checked = [_ALWAYS_UNCHECKED, *uncovered(survey, stretches)]
    if reach.is_limit and not baselines.on_ring.all():
        not_checked.append(_SIDE_UNCHECKED)
    if boundary and len(boundary.legs):
        course = Course.of(survey, boundary)
        legs, more = check_legs(survey, course, reach, rules.leg_tolerance, doubt)
        findings += [*more, *check_line_types(boundary, rules.tolerance), *broken_parts(boundary)]
        findings += repeated_stretches(survey, stretches)
        if all(leg.verdict is Verdict.PASS for leg in legs):
            findings += skipped_spikes(
                survey, course, stretches, max(leg.allowance_m for leg in legs) + gauge.tolerance
            )
    else:
        reason = "no two points are joined" if boundary else "the points were taken as a set, in no order"
        not_checked.insert(0, f"The legs between the points: {reason}.")

    moved = [check.correction_m for check in checks]
    unlisted = unlisted_corners(meant)
    omitted, omissions = omitted_points(meant, stretches, unlisted)
    opinions, objections, unsampled = second_opinions(survey)
    findings += [*objections, *omissions, *beyond_cover(meant), *repeats(points)]
    findings += baseline_findings(network)
    return Certification(
        verdict=Verdict.of(findings),
        findings=tuple(findings),
        not_checked=(*not_checked, *unsampled),
        tolerance_m=rules.tolerance,
        leg_tolerance_m=rules.leg_tolerance,
        limit_m=None if reach.is_limit else reach.metres,
        distance_m=reach.metres if reach.is_limit else None,
        precision_deg=survey.rounding.precision,
        points=tuple(checks),
        legs=tuple(legs),
        omitted=tuple(omitted),
        second_opinions=opinions,
        corrected=tuple(corrected_list(meant, stretches, unlisted, rules.leg_tolerance, moved)),
        controlling=tuple(map(meant.controls, range(len(points)))),
        published=points,
        boundary=boundary,
        truth=survey.vertices,
        reach=reach,
    )


def certify_alone(
    points: PointList, rules: Rules, *, closed: bool, area: str | float | None
) -> Certification:
    findings, not_checked = check_boundary(
        points,
        line=rules.line,
        closed=closed,
        stated_area=area,
        tolerance=rules.tolerance,
        ordered=rules.ordered,
    )
    by_row: dict[tuple[int | None, str | None], list[Finding]] = {}
    for finding in (*points.findings, *findings):
        by_row.setdefault((finding.row, finding.id), []).append(finding)
    checks = (
        PointCheck(name, lat, lon, Verdict.of(by_row.get((row, name), [])), file, row)
        for name, lat, lon, file, row in zip(
            points.ids,
            points.lat.tolist(),
            points.lon.tolist(),
            points.files,
            points.rows.tolist(),
            strict=True,
        )
    )
    return Certification(
        verdict=Verdict.of(findings),
        findings=tuple(findings),
        not_checked=tuple(not_checked),
        tolerance_m=rules.tolerance,
        points=tuple(checks),
        published=points,
        boundary=join(points, rules.line) if rules.ordered else None,
    )
