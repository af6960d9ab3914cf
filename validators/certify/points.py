"""The verdict on each published point."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...geodesy import Finding, Position, Severity, lines
from ...geodesy.arrays import Floats
from ...geodesy.units import format_length
from ..diagnosis.diagnosing import Diagnosis
from ..findings import finding_at
from ..line.rounding import across
from ..line.survey import Survey, leverage
from ..line.truth import Reach
from ..result import Verdict
from .confirming import confirmed_offsets
from .doubt import could_overturn, doubt_words
from .result import PointCheck
from .strays import places_by_order

_AGREEMENT_M = 2e-6


class CheckedPoints(NamedTuple):
    checks: list[PointCheck]
    findings: list[Finding]
    meant: Survey
    """Of the list with its diagnosed faults mended. It says where points belong, and judges none."""


def check_points(survey: Survey, reach: Reach, doubt: Floats) -> CheckedPoints:
    points, offset, allowance = survey.points, survey.feet.offset, survey.allowance
    reference = confirmed_offsets(survey)
    objections = _objections(survey, doubt, reference)
    failing = np.setdiff1d(np.flatnonzero(~(offset <= allowance)), list(objections))
    verdicts = dict.fromkeys(failing.tolist(), Verdict.FAIL) | dict.fromkeys(objections, Verdict.UNDECIDED)
    # A point that is equidistant, but past the line's end, has no fault to look for.
    past_end = (survey.distances.min(axis=0) > reach.metres) & (survey.difference <= 2 * allowance)
    past_end &= not reach.is_limit
    diagnosis = Diagnosis.of(survey, failing[~past_end[failing]])
    meant = survey.with_points_at(diagnosis.mends)
    meant = meant.with_points_at(places_by_order(meant, np.setdiff1d(failing, list(diagnosis.mends))))

    lat, lon = meant.correct
    correction = lines.inverse(points.datum.ellipsoid, points.lat, points.lon, lat, lon).length
    parties = [name or "baselines" for name in survey.network.baselines.party_names]
    line, chainage, difference, radius = meant.line, meant.chainage, survey.difference, survey.radius
    checks, findings = [], list(diagnosis.findings)
    for k, vertex in enumerate(meant.stands_for.tolist()):
        check = PointCheck(
            id=points.ids[k],
            lat=float(points.lat[k]),
            lon=float(points.lon[k]),
            verdict=verdicts.get(k, Verdict.PASS),
            file=points.files[k],
            row=int(points.rows[k]),
            offset_m=float(offset[k]),
            allowance_m=float(allowance[k]),
            controls=tuple(map(survey.network.baselines.name_of, meant.controls(k))),
            correct=Position(float(lat[k]), float(lon[k])),
            correction_m=float(correction[k]),
            stands_for=survey.vertices.kind[vertex] if vertex >= 0 else None,
            cause=diagnosis.code(k),
            causes=tuple(diagnosis.causes.get(k, ())),
            distances_m=dict(zip(parties, survey.distances[:, k].tolist(), strict=True)),
            difference_m=float(difference[k]),
            datum_accuracy_m=float(doubt[k]) if np.isfinite(doubt[k]) else None,
            reference_offset_m=reference.get(k),
            line=int(line[k]) + 1,
            chainage_m=float(chainage[k]),
        )
        checks.append(check)
        if k in verdicts or (vertex >= 0 and correction[k] > radius[k]):
            sentence = "" if past_end[k] else diagnosis.sentence(k)
            findings.append(_finding(survey, k, check, reach, objections.get(k), sentence))
    return CheckedPoints(checks, findings, meant)


def _objections(survey: Survey, doubt: Floats, reference: dict[int, float]) -> dict[int, tuple[str, str]]:
    """For each point whose plain verdict cannot stand, a code and the reason; the gravest reason wins."""
    offset, allowance = survey.feet.offset, survey.allowance
    as_printed = survey.tolerance + across(survey.rounding.as_printed, survey.feet.normal)
    found: dict[int, tuple[str, str]] = {}
    for k in np.flatnonzero((offset > allowance) & (offset <= as_printed)).tolist():
        reason = (
            f"it is printed more coarsely than the list is held to, and would pass at its own precision "
            f"({format_length(as_printed[k])}); give more digits, or --precision"
        )
        found[k] = "coarse-precision", reason
    for k in np.flatnonzero(could_overturn(doubt, offset, allowance)).tolist():
        found[k] = "datum-accuracy", doubt_words(doubt[k])
    found.update(_contradictions(survey, reference))
    return found


def _contradictions(survey: Survey, reference: dict[int, float]) -> Iterator[tuple[int, tuple[str, str]]]:
    offset, allowance, difference = survey.feet.offset, survey.allowance, survey.difference
    # Moving a metre changes each distance by a metre at most, so this holds of any true line.
    for k in np.flatnonzero(~(difference <= 2 * offset + _AGREEMENT_M)).tolist():
        yield k, ("inconsistent", f"its distances to the coasts differ by {format_length(difference[k])}")
    agreement = _AGREEMENT_M * np.clip(leverage(survey.network, survey.feet), 1, 500) + 1e-8 * offset
    for k, value in reference.items():
        if not abs(value - offset[k]) <= agreement[k] or (value <= allowance[k]) != (
            offset[k] <= allowance[k]
        ):
            found = f"finds {value:.9f} m" if np.isfinite(value) else "could not confirm it"
            yield k, ("reference-disagrees", f"the reference {found}")


def _finding(
    survey: Survey, k: int, check: PointCheck, reach: Reach, objection: tuple[str, str] | None, diagnosis: str
) -> Finding:
    label, kind = survey.points.label(k), check.stands_for
    measured = (
        f"{label} is {format_length(survey.feet.offset[k])} from the {reach.line_name}; "
        f"{format_length(survey.allowance[k])} is allowed"
    )
    if objection:
        return finding_at(
            survey.points, k, objection[0], Severity.UNDECIDED, f"{measured}, but {objection[1]}."
        )
    controls = listed(check.controls)
    if kind is None:
        place = f"There the line is controlled by {controls}."
    else:
        away = format_length(check.correction_m or 0)
        place = f"It stands for the {kind.words} of {controls}, which is {away} away."
    if check.verdict is Verdict.PASS:
        message = f"{label} is on the {reach.line_name}, but in the wrong place along it. {place}"
        return finding_at(survey.points, k, "not-at-turning-point", Severity.WARNING, message)
    is_beyond = survey.distances[:, k].min() > reach.metres + survey.allowance[k]
    if is_beyond and not reach.is_limit and not check.causes:
        place = f"It is over {reach} from the baselines, where the line ends; --limit can extend it."
    return finding_at(
        survey.points, k, "off-line", Severity.FAIL, f"{measured}. {place} {diagnosis}".rstrip()
    )


def listed(names: tuple[str, ...]) -> str:
    """
    >>> listed(("PEI5", "PEI6", "NB6"))
    'PEI5, PEI6 and NB6'
    """
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
