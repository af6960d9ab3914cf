"""How each point, leg and case of a check stood: what a later run is held to.

Subjects and states are part of the stored run's format. Rewording one would make every stored run red.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ...geodesy import Finding, Severity
from ...solvers.karney.network.gauge import LEG_RESOLUTION_M
from ..certify.result import Certification
from ..compare.comparison import Comparison
from ..compare.scoring import ROUNDING_M, Outcome
from ..measure.results import LegsMeasurement, NearestMeasurement
from ..result import FOR_REPORTS, Result, Verdict
from ..shift import JudgedShift, Relation
from .file import Entry

GOOD = (Verdict.PASS, Outcome.RIGHT)
FINDING = "finding"
"""The group of failures that have no figure. Each is known by its words, so any change in it shows."""

_SLACK_M = 1e-6
# Findings that only repeat what the marks of points, legs and cases hold.
_MARKED = {
    "certify": ("off-line", "leg-off-line"),
    "compare": ("wrong-answer", "solver-fault", "not-solved", "too-few-solved"),
    "measure": ("separation", "clearance"),
    "shift": ("max-shift", "residual"),
}


@dataclass(frozen=True, slots=True)
class Mark:
    """A greater `figure_m` is worse, so a clearance is negative. It may grow by `slack_m`, for rounding."""

    check: str
    group: str
    subject: str
    state: str
    figure_m: float | None = None
    slack_m: float = field(default=_SLACK_M, metadata=FOR_REPORTS)
    reason: str = field(default="", metadata=FOR_REPORTS)


def is_red(finding: Finding) -> bool:
    return finding.severity in (Severity.FAIL, Severity.UNDECIDED)


def marks_of(entry: Entry, result: Result) -> list[Mark]:
    """Subjects that share a name are numbered, so that one cannot stand for another."""
    marks = [*_figures(entry, result)]
    marks += [
        Mark(entry.name, FINDING, each.message, each.severity)
        for each in result.findings
        if is_red(each) and not (each.severity is Severity.FAIL and each.code in _MARKED[entry.kind])
    ]
    seen: Counter[tuple[str, str]] = Counter()
    numbered = []
    for mark in marks:
        subject = mark.subject
        while seen[mark.group, subject]:
            seen[mark.group, mark.subject] += 1
            subject = f"{mark.subject} ({seen[mark.group, mark.subject]})"
        seen[mark.group, subject] = 1
        figure = mark.figure_m if mark.figure_m is not None and math.isfinite(mark.figure_m) else None
        numbered.append(replace(mark, subject=subject, figure_m=figure))
    return numbered


def _figures(entry: Entry, result: Result) -> Iterator[Mark]:
    def point(name: str, group: str, state: object, figure: float | None) -> Mark:
        return Mark(entry.name, group, f"point {name}", str(state), figure)

    def leg(start: str, end: str, group: str, state: object, figure: float) -> Mark:
        slack = LEG_RESOLUTION_M if entry.kind == "certify" else _SLACK_M
        return Mark(entry.name, group, f"leg {start}..{end}", str(state), figure, slack)

    match result:
        case Comparison():
            yield from _cases(entry.name, result)
        case Certification():
            yield from (point(p.id, "offset", p.verdict, p.offset_m) for p in result.points)
            yield from (leg(k.from_, k.to, "offset", k.verdict, k.max_offset_m) for k in result.legs)
        case JudgedShift():
            yield from (point(p.id, "shift", p.verdict, p.shift_m) for p in result.points)
            yield from (leg(k.from_, k.to, "shift", k.verdict, k.max_shift_m) for k in result.legs)
        case Relation():
            for p in result.points:
                yield point(p.id, "residual", Verdict.PASS if p.explained else Verdict.FAIL, p.residual_m)
        case LegsMeasurement() if (most := entry.length("max_separation")) is not None:
            for k in result.legs:
                yield leg(k.from_, k.to, "separation", _verdict(k.separation_m <= most), k.separation_m)
        case NearestMeasurement() if (least := entry.length("min_clearance")) is not None:
            for c in result.points:
                yield point(c.id, "clearance", _verdict(c.distance_m >= least), -c.distance_m)


def _verdict(is_within: bool) -> Verdict:
    return Verdict.PASS if is_within else Verdict.FAIL


def _cases(check: str, result: Comparison) -> Iterator[Mark]:
    for each in result.scores:
        group, slack = f"{each.solver} in {each.regime}", ROUNDING_M * each.condition
        reason = "" if each.outcome is Outcome.RIGHT else each.reason
        yield Mark(check, group, f"case {each.case}", each.outcome, each.error_m, slack, reason)
