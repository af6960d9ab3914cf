"""The `verify` function."""

from dataclasses import replace
from pathlib import Path

from ._job import Job, PathLike, versions
from ._rerun import CannotRunError, check_command, run_again
from .geodesy import ComputationError, InputError, Severity
from .validators.result import Result, Verdict
from .validators.verify.differences import differences
from .validators.verify.folder import check_contents, check_inputs, check_listed_files
from .validators.verify.judging import Evidence, judge_differences, note_versions
from .validators.verify.report import Report, read_report
from .validators.verify.result import Change, Verification

_NEVER_CHECKED = "Who made the report, when, and whether its inputs are the right ones."


def verify(report: PathLike, *, out: PathLike | None = None) -> Verification:
    """Checks a report's inputs against their checksums, runs its job again, and says what differs.

    It passes if the report is confirmed, whatever the report's own verdict. It runs no code that the
    report names, and reads no file outside the report's folder.

    Args:
        report: A report.json in the folder that `out` wrote, or that folder.
        out: Another folder, for the report of this verification.

    Returns:
        The `verdict`, with the `differences` between the report and the new run.

    Raises:
        InputError: The file is not a report that this release can read and run.
    """
    job = Job({"out": out})
    stored = read_report(Path(report, "report.json") if Path(report).is_dir() else Path(report))
    check_command(stored)
    if out is not None and Path(out).resolve() == stored.folder.resolve():
        raise InputError(f"--out: {out} holds the report that is being verified; choose another folder")
    job.attach("report", stored.path)
    evidence = Evidence()
    result = _new_run(stored, evidence)
    check_listed_files(stored, evidence)
    if result is None:
        evidence.not_checked.insert(0, "Every figure and verdict of the report: its job was not run again.")
    else:
        _compare(stored, result, evidence)
    note_versions(stored, versions(), evidence)
    return job.finish(
        Verification(
            findings=tuple(evidence.findings),
            verdict=Verdict.of(evidence.findings),
            not_checked=(*evidence.not_checked, _NEVER_CHECKED),
            report=stored.path.name,
            report_sha256=stored.sha256,
            report_command=stored.command,
            report_verdict=stored.verdict,
            ran_again=result is not None,
            differences=tuple(evidence.differences),
        )
    )


def _new_run(stored: Report, evidence: Evidence) -> Result | None:
    """A changed input is run all the same, to show what the change does."""
    inputs = check_inputs(stored, evidence)
    try:
        return None if inputs is None else run_again(stored, inputs)
    except (CannotRunError, ComputationError) as error:
        evidence.add("not-run", Severity.UNDECIDED, f"The job cannot be run again: {error}.")
    except InputError as error:
        if Verdict.of(evidence.findings) is not Verdict.FAIL:
            raise
        evidence.add("not-run", Severity.UNDECIDED, str(error))
    return None


def _compare(stored: Report, result: Result, evidence: Evidence) -> None:
    from .reports.folder import report_files

    same_release = stored.is_of_release(versions())
    judge_differences(differences(stored.data, result.to_dict(), same_release=same_release), evidence)
    if any(each.kind is Change.CHANGED for each in evidence.differences):
        return
    twin = replace(result, provenance=stored.provenance)
    same_result = stored.provenance.versions == versions() and not evidence.differences
    check_contents(stored, report_files(twin), evidence, same_result=same_result)
