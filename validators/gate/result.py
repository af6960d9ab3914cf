"""What `gate` returns. Its JSON is also the stored run that a later one can be set against."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

from ...geodesy import Finding
from ..result import FOR_REPORTS, JudgedResult, Verdict, frame_of
from .marks import Mark

if TYPE_CHECKING:
    import pandas

RUN_VERSION = 1


@dataclass(frozen=True, kw_only=True)
class Check:
    """`own_verdict` is the command's; `verdict` differs from it only against a stored run.

    A check that only the stored run has is listed too, and has no `own_verdict`.
    """

    name: str
    kind: str
    verdict: Verdict
    own_verdict: Verdict | None
    summary: str
    options: Mapping[str, Any]
    findings: tuple[Finding, ...] = field(default=(), metadata=FOR_REPORTS)
    not_checked: tuple[str, ...] = field(default=(), metadata=FOR_REPORTS)
    marks: tuple[Mark, ...] = field(default=(), metadata=FOR_REPORTS, repr=False)
    result: JudgedResult | None = field(default=None, metadata=FOR_REPORTS)

    @property
    def is_excused(self) -> bool:
        """Whether it passes only because the stored run failed in the same way."""
        return self.verdict is Verdict.PASS and self.own_verdict is not Verdict.PASS


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Gate(JudgedResult):
    """It passes if every check does. `file` and `baseline` are file names, without their folders."""

    command: ClassVar[str] = "gate"
    version: int = RUN_VERSION
    file: str
    baseline: str | None
    checks: tuple[Check, ...]
    marks: tuple[Mark, ...]

    @property
    def headline(self) -> str:
        passed = sum(check.verdict is Verdict.PASS for check in self.checks)
        excused = sum(check.is_excused for check in self.checks)
        against = f" against {self.baseline}" if self.baseline else ""
        known = f", {excused:,} of them with known failures" if excused else ""
        return f"{passed:,} of {len(self.checks):,} checks pass{against}{known}."

    def to_frame(self) -> "pandas.DataFrame":
        """A row a check."""
        columns = ("name", "kind", "verdict", "own_verdict", "summary")
        return frame_of({key: getattr(check, key) for key in columns} for check in self.checks)
