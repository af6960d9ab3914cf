"""The `gate` function."""

import inspect
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from ._certify import certify, refuse_idle_options
from ._compare import compare
from ._job import Job, PathLike
from ._measure import measure
from ._shift import check_combination, shift
from .geodesy import InputError
from .reports.gate.junit import junit_text
from .reports.gate.markdown import markdown_text
from .validators.datum import InputOptions
from .validators.gate.file import Command, read_gate_file
from .validators.gate.plan import Plan
from .validators.gate.result import Gate
from .validators.gate.vetting import vet_compare, vet_measure, vet_reading, vet_shift
from .validators.result import Result


def gate(
    file: PathLike = "gate.toml",
    *,
    check: str | Sequence[str] | None = None,
    baseline: PathLike | None = None,
    save_baseline: PathLike | None = None,
    junit: PathLike | None = None,
    markdown: PathLike | None = None,
    out: PathLike | None = None,
) -> Gate:
    """Runs a TOML file of `certify`, `compare`, `measure` and `shift` checks. It passes if they all do.

    A gate file can name Python code to run. While a check runs, the working folder is the file's own.

    Args:
        file: The gate file.
        check: Runs only the checks of these names.
        baseline: A stored run, in place of the file's own `baseline`. Then only a regression fails.
        save_baseline: Stores this run there. No baseline is read, so the verdict is the checks' own.
        junit: A file for JUnit XML.
        markdown: A file for the Markdown summary.
        out: A folder for the report, which holds those two as well.

    Returns:
        The `verdict`, with the outcome of each of the `checks`.

    Raises:
        InputError: The gate file, the stored run or a check's input cannot be used.
    """
    job = Job({"check": check, "out": out})
    if save_baseline is not None and (check is not None or baseline is not None):
        raise InputError("--save-baseline stores a whole run by itself: leave out --check and --baseline")
    outputs = [
        (Path(path), render)
        for path, render in ((junit, junit_text), (markdown, markdown_text), (save_baseline, Gate.to_json))
        if path is not None
    ]
    if len({path.resolve() for path, _ in outputs}) < len(outputs):
        raise InputError("--junit, --markdown and --save-baseline each need a file of their own")
    plan = open_gate(Path(file), baseline, use_baseline=save_baseline is None)
    job.attach("file", plan.file.path)
    if plan.baseline:
        job.attach("baseline", plan.baseline)
    job.record("data_files", {name: job.keep("checks", plan.file.folder / name) for name in plan.data_names})
    for path, render in outputs:
        job.write(path, render)
    return job.finish(plan.run([check] if isinstance(check, str) else check))


def open_gate(path: Path, baseline: PathLike | None = None, *, use_baseline: bool = True) -> Plan:
    """Reads and vets the file and its stored run, and runs nothing."""
    file = read_gate_file(path, COMMANDS)
    stored_run = file.baseline if baseline is None else Path(baseline)
    return Plan.of(file, COMMANDS, stored_run if use_baseline else None)


def _command(function: Callable[..., Result], *vets: Callable[[dict[str, Any]], None]) -> Command:
    """A check's keys are read from the function's signature, so the two cannot drift apart."""
    defaults = {
        name: parameter.default
        for name, parameter in inspect.signature(function).parameters.items()
        if name not in ("reading", "out", "export")
    }

    def vet(options: dict[str, Any]) -> None:
        vet_reading(options)
        for each in vets:
            each(defaults | options)

    required = [name for name, default in defaults.items() if default is inspect.Parameter.empty]
    return Command(function, [*defaults, *InputOptions.__annotations__], required, vet)


COMMANDS = {
    "certify": _command(certify, refuse_idle_options),
    "compare": _command(compare, vet_compare),
    "measure": _command(measure, vet_measure),
    "shift": _command(shift, check_combination, vet_shift),
}
