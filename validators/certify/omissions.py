"""What of the true line the list leaves out, and what of the list the baselines do not cover."""

from collections.abc import Iterator

import numpy as np

from ...geodesy import Finding, Severity
from ...geodesy.arrays import Indices
from ...geodesy.units import format_length
from ...solvers.karney.network.index import FeatureIndex
from ..findings import finding_at, place_text
from ..line.cover import overruns
from ..line.survey import Survey
from .course import Course
from .points import listed
from .result import OmittedPoint
from .stretches import Stretch

_MOST_NAMED = 20


def omitted_points(
    survey: Survey, stretches: list[Stretch], unlisted: Indices
) -> tuple[list[OmittedPoint], list[Finding]]:
    vertices = survey.vertices
    within = np.isin(unlisted, np.concatenate([stretch.vertices for stretch in stretches])).tolist()
    omitted = [
        OmittedPoint(
            float(vertices.trace.lat[k]),
            float(vertices.trace.lon[k]),
            vertices.kind[k],
            vertices.control_names(k),
            inside,
        )
        for k, inside in zip(unlisted.tolist(), within, strict=True)
    ]
    findings = []
    for inside, severity, where in (
        (True, Severity.WARNING, ""),
        (False, Severity.NOTE, ", beyond the ends of the list,"),
    ):
        group = [point for point in omitted if point.within_list == inside]
        messages = [
            f"The turning point of {listed(point.controls)} at {place_text(point.lat, point.lon)}{where} "
            "is not listed."
            for point in group[:_MOST_NAMED]
        ]
        if len(group) > _MOST_NAMED:
            messages[3:] = [
                f"{len(group) - 3:,} more turning points{where} are not listed; the JSON names them under "
                "omitted."
            ]
        findings += [Finding("omitted-turning-point", severity, message) for message in messages]
    return omitted, findings


def skipped_spikes(
    survey: Survey, course: Course, stretches: list[Stretch], allowed: float
) -> Iterator[Finding]:
    """A leg can stay near the line throughout and still cut off a narrow spike of it."""
    trace, boundary, at = survey.gauge.trace, course.boundary, survey.gauge.chainage
    inside = np.concatenate(
        [each.vertices[course.passes(each.part, each.line, at[each.vertices])] for each in stretches]
    )
    distance, leg = FeatureIndex.of_legs(boundary.legs).nearest(trace.lat[inside], trace.lon[inside])
    for each in np.unique(leg[distance > 2 * allowed]):
        message = (
            f"{boundary.label(each)} stays near the true line, but cuts off a stretch of it that runs "
            f"{format_length(distance[leg == each].max())} from the list."
        )
        yield finding_at(survey.points, boundary.end[each], "stretch-cut-off", Severity.UNDECIDED, message)


def beyond_cover(survey: Survey) -> Iterator[Finding]:
    line, chainage, at = survey.line, survey.chainage, survey.gauge.chainage
    for overrun in overruns(survey.vertices):
        outward = (chainage - at[overrun.inner]) * np.sign(overrun.end - overrun.inner)
        beyond = np.flatnonzero((line == survey.gauge.trace.line[overrun.end]) & (outward > survey.radius))
        if len(beyond):
            features = " and ".join(map(survey.network.baselines.label_of, overrun.features))
            more = f", with {len(beyond) - 1:,} more," if len(beyond) > 1 else ""
            message = (
                f"{survey.points.label(beyond[0])}{more} lies beyond the baselines' cover: there the "
                "line rests "
                f"on {features}, at the end of what was given. If the coast goes on, the true line differs."
            )
            yield finding_at(survey.points, beyond[0], "beyond-cover", Severity.WARNING, message)


def repeated_stretches(survey: Survey, stretches: list[Stretch]) -> Iterator[Finding]:
    twice = sum(each.length for each in stretches) - _covered_length(survey, stretches)
    if twice > _slack(survey, stretches):
        message = (
            f"The parts of the list overlap: they cover {format_length(twice)} of the line more than once."
        )
        yield Finding("parts-overlap", Severity.WARNING, message)


def _slack(survey: Survey, stretches: list[Stretch]) -> float:
    """What the rounding of the stretches' ends can add to their length, or take from it."""
    return float(2 * len(stretches) * survey.radius.max() + 1)


def _covered_length(survey: Survey, stretches: list[Stretch]) -> float:
    """What two parts both cover counts once."""
    spans, lengths = [], survey.gauge.lengths
    for each in stretches:
        end, length = each.start + each.length, lengths[each.line]
        spans += [(each.line, each.start, min(end, length)), (each.line, 0.0, end - length)]
    covered, reached = 0.0, np.zeros(len(lengths))
    for line, start, end in sorted(spans):
        covered += max(end - max(start, reached[line]), 0)
        reached[line] = max(reached[line], end)
    return covered


def uncovered(survey: Survey, stretches: list[Stretch]) -> Iterator[str]:
    whole, covered = survey.gauge.lengths.sum(), _covered_length(survey, stretches)
    if whole - covered > _slack(survey, stretches):
        yield (
            f"Whether the list is complete: it spans {covered / 1e3:,.3f} km of the true line's "
            f"{whole / 1e3:,.3f} km, and the rest is not judged."
        )
