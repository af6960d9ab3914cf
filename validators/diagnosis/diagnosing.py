"""Finds the causes of the failing points."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Self

import numpy as np

from ...geodesy import Finding, Position, Severity
from ...geodesy.arrays import Indices
from ..line.survey import Survey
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


@dataclass(frozen=True)
class Diagnosis:
    """`causes` has the failing rows that were examined."""

    causes: dict[int, list[Cause]]
    findings: list[Finding]

    @classmethod
    def of(cls, survey: Survey, failing: Indices) -> Self:
        if not len(failing):
            return cls({}, [])
        try:
            causes = diagnose(survey, failing)
        except Exception as error:  # The verdict is sound without a diagnosis, and must reach the user.
            message = f"The search for causes stopped, so none is named: {type(error).__name__}: {error}"
            return cls({}, [Finding("diagnosis-stopped", Severity.NOTE, message)])
        return cls(causes, list(_shared_findings(causes.get(int(failing[0]), []))))

    def code(self, row: int) -> str | None:
        """None if no cause fits, or causes of several kinds do."""
        codes = {cause.code for cause in self.causes.get(row, [])}
        return codes.pop() if len(codes) == 1 else None

    @property
    def mends(self) -> dict[int, Position]:
        """Where each point was meant to be, if only one cause fits."""
        return {row: causes[0].mended for row, causes in self.causes.items() if len(causes) == 1}

    def sentence(self, row: int) -> str:
        if row not in self.causes:
            return _NOT_EXAMINED if self.causes else ""
        causes = self.causes[row]
        if len(causes) > 1:
            numbered = (f"({number}) {cause.explanation}" for number, cause in enumerate(causes, 1))
            return f"Several causes fit. {' '.join(numbered)}"
        return causes[0].explanation if causes else "No cause was found."


def _shared_findings(causes: Sequence[Cause]) -> Iterator[Finding]:
    is_one = len({cause.code for cause in causes}) == 1
    for cause in causes:
        if cause.whole_list:
            opening = "One cause accounts" if is_one else "This is one of several causes that account"
            message = f"{opening} for every point: {cause.code}. {cause.explanation}"
            yield Finding("systematic-cause", Severity.NOTE, message)
