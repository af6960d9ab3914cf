"""What `verify` returns."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, ClassVar

from ..result import JudgedResult, Verdict, frame_of

if TYPE_CHECKING:
    import pandas


class Change(StrEnum):
    """Why a report may differ from a new run. Only `changed` fails it."""

    CHANGED = "changed"
    OTHER_RELEASE = "other-release"
    REWORDED = "reworded"
    UNKNOWN_FIELD = "unknown-field"
    ADDED_FIELD = "added-field"
    INCIDENTAL = "incidental"
    NOISE = "noise"


@dataclass(frozen=True, slots=True)
class Difference:
    """`reported` and `found` are JSON text, shortened if long; None where there is no such value."""

    path: str
    kind: Change
    reported: str | None
    found: str | None


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Verification(JudgedResult):
    """It passes if the report is confirmed, whatever the report's own verdict.

    `differences` holds the first of each kind; the findings give their number.
    """

    command: ClassVar[str] = "verify"
    report: str
    report_sha256: str
    report_command: str
    report_verdict: Verdict | None
    ran_again: bool
    differences: tuple[Difference, ...]

    @property
    def headline(self) -> str:
        if self.verdict is Verdict.FAIL:
            return f"{self.report} is not confirmed: the findings say what differs."
        if self.verdict is Verdict.UNDECIDED:
            return f"{self.report} is not confirmed, as its job could not be run again."
        own = f", with the verdict “{self.report_verdict}”" if self.report_verdict else ""
        return f"{self.report} is confirmed: its inputs are intact, and give the same result{own}."

    def to_frame(self) -> "pandas.DataFrame":
        """A row a difference."""
        return frame_of(self.differences)
