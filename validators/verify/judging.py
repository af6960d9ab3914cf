"""Differences as findings."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ...geodesy import Finding, Severity
from .report import Report
from .result import Change, Difference

_MOST_KEPT, _MOST_SPELT_OUT, _MOST_NAMED = 200, 30, 5
_TOLERATED = {
    Change.OTHER_RELEASE: (
        Severity.WARNING,
        "Another release explains or cross-checks the result differently",
    ),
    Change.REWORDED: (Severity.WARNING, "The wording differs"),
    Change.UNKNOWN_FIELD: (Severity.WARNING, "The report has fields that this release does not write"),
    Change.ADDED_FIELD: (Severity.NOTE, "This release writes fields that the report lacks"),
    Change.INCIDENTAL: (Severity.NOTE, "Timings, iteration counts or choices among near-equals differ"),
    Change.NOISE: (Severity.NOTE, "Figures differ, by no more than rounding explains"),
}
_UNCONFIRMED = (Change.OTHER_RELEASE, Change.REWORDED, Change.UNKNOWN_FIELD, Change.INCIDENTAL)


@dataclass
class Evidence:
    """What a verification has found so far."""

    findings: list[Finding] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)

    def add(self, code: str, severity: Severity, message: str, file: str | None = None) -> None:
        self.findings.append(Finding(code, severity, message, file=file))


def judge_differences(found: Iterable[Difference], evidence: Evidence) -> None:
    counts: Counter[Change] = Counter()
    kept: dict[Change, list[Difference]] = {kind: [] for kind in Change}
    for each in found:
        counts[each.kind] += 1
        if counts[each.kind] <= _MOST_KEPT:
            kept[each.kind].append(each)
    evidence.differences += [each for kind in Change for each in kept[kind]]
    for each in kept[Change.CHANGED][:_MOST_SPELT_OUT]:
        was, now = each.reported or "nothing", each.found or "nothing"
        message = f"{each.path}: the report has {was}; the new run gives {now}."
        evidence.add("result-differs", Severity.FAIL, message)
    if (more := counts[Change.CHANGED] - _MOST_SPELT_OUT) > 0:
        evidence.add("result-differs", Severity.FAIL, f"The result differs in {more:,} more places.")
    for kind, (severity, words) in _TOLERATED.items():
        if counts[kind]:
            places = _places(kept[kind], counts[kind])
            evidence.add(kind, severity, f"{words}: {places}.")
            if kind in _UNCONFIRMED:
                evidence.not_checked.append(f"What the report says at {places}.")


def note_versions(report: Report, versions: Mapping[str, str], evidence: Evidence) -> None:
    then = report.provenance.versions
    if changes := [
        f"{name} {then.get(name, 'not stated')[:40]} then, {now} now"
        for name, now in versions.items()
        if then.get(name) != now
    ]:
        evidence.add("other-versions", Severity.NOTE, f"The software differs: {'; '.join(changes)}.")


def _places(differences: list[Difference], count: int) -> str:
    if count <= _MOST_NAMED:
        return ", ".join(each.path for each in differences)
    fields = list(dict.fromkeys(re.sub(r"\[\d+\]", "[]", each.path) for each in differences))
    return f"{count:,} places, such as {', '.join(fields[:_MOST_NAMED])}"
