"""Sets a check against its stored run. What cannot be shown to be no worse is a regression."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ...geodesy import Finding, InputError, Severity
from ...geodesy.units import format_length, parse_length
from ..compare.comparison import Comparison
from ..result import Verdict
from .file import spelling
from .marks import FINDING, GOOD, Mark, is_red
from .result import Check
from .stored import StoredCheck

_WITHOUT_EFFECT = ("jobs", "timings")
_CEILINGS = (
    "tolerance",
    "leg_tolerance",
    "max_error",
    "max_error_per_condition",
    "max_separation",
    "max_shift",
)
_FLOORS = ("min_clearance", "min_solved")
_MOST_NAMED = 3


def against_stored(check: Check, stored: StoredCheck | None) -> Check:
    """A failure that the stored run had too becomes a warning; a regression fails even a passing check."""
    if stored is None:
        message = "The stored run does not have this check, so none of its failures is excused."
        return replace(check, findings=(*check.findings, Finding("new-check", Severity.WARNING, message)))
    if _judged_nothing(check):
        return check
    worse = [*_changed_options(check, stored), *_worse_marks(check, stored)]
    if not worse and stored.verdict is Verdict.PASS and check.verdict is not Verdict.PASS:
        return check
    words = "" if worse else "Known: "
    own = [
        replace(each, severity=Severity.WARNING, message=words + each.message) if is_red(each) else each
        for each in check.findings
    ]
    if worse:
        summary = f"Worse than the stored run, or not comparable with it. {check.summary}"
    else:
        summary = f"No worse than the stored run. {check.summary}"
    return replace(check, verdict=Verdict.of(worse), summary=summary, findings=(*worse, *own))


def removed(stored: StoredCheck) -> Check:
    message = (
        "The stored run has this check and the gate file does not. "
        "If it was meant to be removed or renamed, save a new baseline."
    )
    return Check(
        name=stored.entry.name,
        kind=stored.entry.kind,
        verdict=Verdict.FAIL,
        own_verdict=None,
        summary="No longer in the gate file.",
        options=stored.entry.options,
        findings=(Finding("check-removed", Severity.FAIL, message),),
    )


def _judged_nothing(check: Check) -> bool:
    """No stored run excuses that, or a gate could stay green with nothing behind it."""
    if isinstance(check.result, Comparison) and check.verdict is not Verdict.PASS:
        idle = [not tally.solved for tally in check.result.solvers.values()]
        # Of the solvers that run when none is named, some are out of scope for any choice of cases.
        return any(idle) if check.options.keys() & {"solver", "results"} else all(idle)
    return check.result is None


def _changed_options(check: Check, stored: StoredCheck) -> Iterator[Finding]:
    was, now = stored.entry.options, check.options
    changes = [
        f"{spelling(key)} was {_shown(was.get(key))} and is {_shown(now.get(key))}"
        for key in {**was, **now}
        if key not in _WITHOUT_EFFECT and not _is_as_strict(key, was.get(key), now.get(key))
    ]
    if check.kind != stored.entry.kind:
        changes = [f"it was a {stored.entry.kind} check"]
    if changes:
        message = (
            f"The check may be looser than in the stored run: {'; '.join(changes)}. "
            "If that is meant, save a new baseline."
        )
        yield Finding("check-changed", Severity.FAIL, message)


def _shown(value: object) -> str:
    return "not given" if value is None else repr(value)


def _is_as_strict(key: str, was: Any, now: Any) -> bool:
    """Adding a limit is a change too, since it can take the place of a stricter default."""
    if key not in (*_CEILINGS, *_FLOORS) or was is None or now is None:
        return _normal(was) == _normal(now)
    try:
        before, after = parse_length(was, key), parse_length(now, key)
    except InputError:
        return False
    return after <= before if key in _CEILINGS else after >= before


def _normal(value: Any) -> object:
    if isinstance(value, list) and len(value) == 1:
        return value[0]
    return None if value is False else value


def _worse_marks(check: Check, stored: StoredCheck) -> Iterator[Finding]:
    before = {(mark.group, mark.subject): mark for mark in stored.marks}
    groups: dict[str, list[str]] = {}
    for mark in check.marks:
        if change := _worsening(before.pop((mark.group, mark.subject), None), mark):
            groups.setdefault(mark.group, []).append(change)
    for mark in before.values():
        if mark.group != FINDING:
            groups.setdefault(mark.group, []).append(f"{mark.subject} is no longer checked")
    for message in groups.pop(FINDING, []):
        yield Finding("regression", Severity.FAIL, f"Not in the stored run: {message}")
    for group, changes in groups.items():
        more = f"; and {len(changes) - _MOST_NAMED:,} more" if len(changes) > _MOST_NAMED else ""
        message = f"Regression ({group}): {'; '.join(changes[:_MOST_NAMED])}{more}."
        yield Finding("regression", Severity.FAIL, message)


def _worsening(was: Mark | None, now: Mark) -> str:
    """The only change of state that counts as better is to a good one: declining can hide an error."""
    if now.group == FINDING:
        return "" if was and was.state == now.state else now.subject
    if was is None:
        return "" if now.state in GOOD else f"{now.subject} is new, and is {_standing(now)}"
    if was.figure_m is None:
        figure_holds = now.figure_m is None or now.state in GOOD
    else:
        figure_holds = now.figure_m is not None and now.figure_m <= was.figure_m + now.slack_m
    if figure_holds and now.state in (was.state, *GOOD):
        return ""
    return f"{now.subject} was {_standing(was)}, and is {_standing(now)}"


def _standing(mark: Mark) -> str:
    state = {"pass": "passing", "fail": "failing", "fault": "without an answer"}.get(mark.state, mark.state)
    if mark.figure_m is not None:
        return f"{state} at {format_length(abs(mark.figure_m))}"
    return f"{state} (it {mark.reason})" if mark.reason else state
