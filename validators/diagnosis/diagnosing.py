"""Finds the causes of the failing points, and writes them into their checks and findings."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from ...geodesy import Finding, Severity
from ...geodesy.arrays import Indices
from ..certify.result import PointCheck
from ..certify.survey import Survey
from ..result import Verdict
from .cause import Cause
from .chance import credible
from .copies import copies
from .course import Course
from .misreadings import misreadings
from .order import Order
from .overlooked import overlooked
from .systematic import systematic
from .typos import typos

MOST_EXAMINED = 2000
"""Beyond this many failing points, only the farthest out are searched for causes of their own."""


_NOT_EXAMINED = "Too many points fail for each to be searched for a cause."


def diagnose(survey: Survey, failing: Indices) -> dict[int, list[Cause]]:
    """For each failing row that was examined, the causes that stand, the least likely accident first."""
    course, order, rows = Course.of(survey), Order.of(survey), failing.tolist()
    misread = list(misreadings(course, order, failing))
    shared = [(row, cause) for row, cause in misread if cause.whole_list]
    shared = shared or [
        pair for causes in systematic(course, failing) for pair in zip(rows, causes, strict=True)
    ]
    examined = (
        failing if shared else np.sort(failing[np.argsort(-survey.feet.offset[failing])[:MOST_EXAMINED]])
    )
    fits = defaultdict(list)
    for row, cause in shared or chain(
        misread, typos(course, order, examined), copies(course, order, examined), overlooked(survey, examined)
    ):
        fits[row].append(cause)
    named = fits if shared else credible(fits, failing, survey.feet.offset)
    return {row: [] for row in examined.tolist()} | named


def with_causes(
    survey: Survey, checks: list[PointCheck], findings: list[Finding]
) -> tuple[list[PointCheck], list[Finding]]:
    """The same verdicts and severities, explained."""
    failing = np.flatnonzero([check.verdict is Verdict.FAIL for check in checks])
    try:
        causes = diagnose(survey, failing)
    except Exception as error:  # The verdict is sound without a diagnosis, and must reach the user.
        message = f"The search for causes stopped, so none is named: {type(error).__name__}: {error}"
        return checks, [*findings, Finding("diagnosis-stopped", Severity.NOTE, message)]
    sentences: dict[tuple[object, ...], str] = {
        (checks[row].file, checks[row].row, checks[row].id): _sentence(each) for row, each in causes.items()
    }
    findings = [
        replace(
            each, message=f"{each.message} {sentences.get((each.file, each.row, each.id), _NOT_EXAMINED)}"
        )
        if each.code == "off-line"
        else each
        for each in findings
    ]
    checks = [_explained(check, causes.get(row, [])) for row, check in enumerate(checks)]
    return checks, [*_shared_findings(checks[failing[0]]), *findings]


def _explained(check: PointCheck, causes: list[Cause]) -> PointCheck:
    if not causes:
        return check
    is_one = all(cause.code is causes[0].code for cause in causes)
    return replace(check, cause=causes[0].code if is_one else None, causes=tuple(causes))


def _sentence(causes: Sequence[Cause]) -> str:
    if len(causes) > 1:
        numbered = (f"({number}) {cause.explanation}" for number, cause in enumerate(causes, 1))
        return f"Several causes fit. {' '.join(numbered)}"
    return causes[0].explanation if causes else "No cause was found."


def _shared_findings(first: PointCheck) -> Iterator[Finding]:
    for cause in first.causes:
        if cause.whole_list:
            opening = "One cause accounts" if first.cause else "This is one of several causes that account"
            message = f"{opening} for every point: {cause.code}. {cause.explanation}"
            yield Finding("systematic-cause", Severity.NOTE, message)
