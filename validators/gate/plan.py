"""A gate file that is ready to run, whole or a check at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self, cast

from ...geodesy import ComputationError, Finding, InputError, Severity
from ..progress import track
from ..result import JudgedResult, Verdict
from .file import Command, Entry, GateFile, in_check
from .marks import marks_of
from .regression import against_stored, removed
from .result import Check, Gate
from .stored import StoredCheck, read_stored_run
from .values import files_named

_MEASURE_LIMITS = {"expect_area", "expect_crossings", "max_separation", "min_clearance"}


@dataclass(frozen=True)
class Plan:
    file: GateFile
    commands: Mapping[str, Command]
    baseline: Path | None
    stored: Mapping[str, StoredCheck]

    @classmethod
    def of(cls, file: GateFile, commands: Mapping[str, Command], baseline: Path | None) -> Self:
        return cls(file, commands, baseline, {} if baseline is None else read_stored_run(baseline))

    @property
    def names(self) -> list[str]:
        """The file's checks, and then any that only the stored run has."""
        return list(dict.fromkeys([*(entry.name for entry in self.file.entries), *self.stored]))

    @property
    def data_names(self) -> list[str]:
        """The checks' files, by their paths from the gate file."""
        named = (name for entry in self.file.entries for name in files_named(entry.options))
        return list(dict.fromkeys(Path(name).as_posix() for name in named))

    def run(self, only: Sequence[str] | None = None) -> Gate:
        for name in only or ():
            if name not in self.names:
                known = ", ".join(map(repr, self.names))
                raise InputError(f"--check: {self.file.path} has no check {name!r}; choose from {known}")
        chosen = [name for name in self.names if only is None or name in only]
        if not chosen:
            raise InputError("--check: no check is named")
        checks = tuple(self.run_check(name) for name in track(chosen, "checks", len(chosen)))
        return Gate(
            findings=tuple(
                replace(each, message=f"{check.name}: {each.message}")
                for check in checks
                for each in check.findings
                if each.severity is not Severity.NOTE
            ),
            verdict=Verdict.worst(check.verdict for check in checks),
            not_checked=(
                *(
                    f"{name}: the whole check, which --check left out."
                    for name in self.names
                    if name not in chosen
                ),
                *(f"{check.name}: {words}" for check in checks for words in check.not_checked),
            ),
            file=self.file.path.name,
            baseline=self.baseline.name if self.baseline else None,
            checks=checks,
            marks=tuple(mark for check in checks for mark in check.marks),
        )

    def run_check(self, name: str) -> Check:
        entry = next((each for each in self.file.entries if each.name == name), None)
        if entry is None:
            return removed(self.stored[name])
        with in_check(self.file.path, self.file.folder, repr(name)):
            check = _run(entry, self.commands[entry.kind])
        return check if self.baseline is None else against_stored(check, self.stored.get(name))


def _run(entry: Entry, command: Command) -> Check:
    unjudged = Check(
        name=entry.name,
        kind=entry.kind,
        verdict=Verdict.UNDECIDED,
        own_verdict=Verdict.UNDECIDED,
        summary="No result could be computed.",
        options=entry.options,
    )
    try:
        # Vetting has refused the options with which a command gives no verdict.
        result = cast(JudgedResult, command.run(**entry.options))
    except ComputationError as error:
        return replace(unjudged, findings=(Finding("not-computed", Severity.UNDECIDED, str(error)),))
    not_checked = result.not_checked
    if entry.kind == "measure" and _MEASURE_LIMITS.isdisjoint(entry.options):
        no_limit = (
            "The figures: no limit is set, so only a faulty input or a dispute between methods can fail."
        )
        not_checked = (no_limit, *not_checked)
    return replace(
        unjudged,
        verdict=result.verdict,
        own_verdict=result.verdict,
        summary=result.headline,
        findings=result.findings,
        not_checked=not_checked,
        marks=tuple(marks_of(entry, result)),
        result=result,
    )
