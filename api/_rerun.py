"""Runs a report's job again. The report may name the files that it lists and shipped code, and no other."""

import inspect
import os
import re
import shutil
import tempfile
import tomllib
from collections.abc import Callable, Mapping
from dataclasses import replace
from importlib import import_module
from pathlib import Path, PureWindowsPath
from typing import Any

from ._job import NOT_RECORDED
from .datasets.cases.files import is_shipped
from .formats import input_files
from .formats.own_files import read_text
from .geodesy import BoundaryQAError, InputError
from .geodesy.options import members
from .solvers import SOLVER_NAMES
from .validators.compare.contenders import EXAMPLES
from .validators.datum import InputOptions
from .validators.gate.file import read_gate_file
from .validators.gate.values import files_named
from .validators.result import Result
from .validators.verify.report import Report, strings_in

_COMMANDS = ("certify", "solve", "measure", "shift", "compare", "gate")
_GATE_OPTIONS = {"file", "check", "baseline", "data_files"}
_FILE_IN_CRS = re.compile(r"(init|grids|file)\s*=\s*(\S*[/\\]|\")|PARAMETERFILE|PROJ4_GRIDS", re.IGNORECASE)
_CODE_SUFFIXES = (".py", ".pyc", ".pyw", ".pyd", ".so")


class CannotRunError(Exception):
    """An honest report may need what is not at hand, or what a report cannot be trusted to name."""


def check_command(report: Report) -> None:
    if report.command not in _COMMANDS:
        raise InputError(
            f"{report.path}: is of the command {report.command[:40]!r}; verify takes {', '.join(_COMMANDS)}"
        )


def run_again(report: Report, inputs: Mapping[str, Path]) -> Result:
    """`inputs` holds the listed files by their places."""
    function: Callable[..., Result] = getattr(import_module(__package__), report.command)
    options = dict(report.provenance.options)
    try:
        _refuse_files_in_crs(options)
        with tempfile.TemporaryDirectory() as scratch:
            if report.command == "gate":
                return function(**_gate_arguments(options, inputs, Path(scratch)))
            return function(**_arguments(function, options, inputs, Path(scratch)))
    except InputError as error:
        raise InputError(f"{report.path}: its job cannot be run: {error}") from error
    except (CannotRunError, BoundaryQAError):
        raise
    except (
        Exception
    ) as error:  # The commands trust a caller for their options' types; a report has no such claim.
        raise InputError(f"{report.path}: its job cannot be run: {type(error).__name__}: {error}") from error


def _arguments(
    function: Callable[..., Result], options: dict[str, Any], inputs: Mapping[str, Path], scratch: Path
) -> dict[str, Any]:
    annotations = {name: each.annotation for name, each in inspect.signature(function).parameters.items()}
    annotations |= InputOptions.__annotations__
    _refuse_unknown(options, annotations.keys() - {"reading", *NOT_RECORDED})
    _refuse_foreign_solvers(options)
    arguments = {}
    for key, value in options.items():
        if key == "export":
            if PureWindowsPath(value).name != value:
                raise InputError(f"export: {value[:200]!r} is a path, and a report may name none")
            value = scratch / value
        elif key == "datasets":
            value = [each if is_shipped(each) else _listed(each, inputs) for each in members(value)]
        elif "PathLike" in str(annotations[key]):  # So that no option that takes a file can be overlooked
            value = _listed(value, inputs)
        arguments[key] = value
    return arguments


def _gate_arguments(options: dict[str, Any], inputs: Mapping[str, Path], scratch: Path) -> dict[str, Any]:
    """Lays the gate file and its data out in `scratch` as they stood, and vets the checks there."""
    from ._gate import COMMANDS

    _refuse_unknown(options, _GATE_OPTIONS)
    source, data = _listed(options["file"], inputs), _listed(options.get("data_files", {}), inputs)
    _refuse_files_in_crs(tomllib.loads(read_text(source)))
    path = _lay_out(source, data, scratch / "gate")

    def vet(check: dict[str, Any]) -> None:
        _refuse_foreign_solvers(check)
        for name in files_named(check):
            if Path(name).as_posix() not in data:
                raise CannotRunError(f"its gate file names {name!r}, which is not a path within the report")

    file = read_gate_file(path, {kind: replace(each, vet=vet) for kind, each in COMMANDS.items()})
    arguments = {"file": path, "check": options.get("check")}
    if "baseline" in options:
        return arguments | {"baseline": _listed(options["baseline"], inputs)}
    # Only a run that is being stored passes over its gate file's own `baseline`.
    return arguments | {"save_baseline": scratch / "run.json"} if file.baseline else arguments


def _lay_out(gate_file: Path, data: Mapping[str, Path], root: Path) -> Path:
    folder = root.joinpath(*["up"] * max((Path(name).parts.count("..") for name in data), default=0))
    folder.mkdir(parents=True)
    for name, source in (*data.items(), (gate_file.name, gate_file)):
        if PureWindowsPath(name).anchor:
            raise CannotRunError(f"its gate file names {name!r}, which is not a relative path")
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        for each in input_files(source):
            if each.suffix.lower() in _CODE_SUFFIXES:  # Checks run in this folder, where Python may look.
                raise CannotRunError(f"its input {each.name!r} is named like a module")
            shutil.copyfile(each, (folder / name).parent / each.name)
    return folder / gate_file.name


def _listed(value: Any, inputs: Mapping[str, Path]) -> Any:
    """The value with each place replaced by its file."""
    if isinstance(value, dict):
        return {name: _listed(each, inputs) for name, each in value.items()}
    if isinstance(value, list):
        return [_listed(each, inputs) for each in value]
    if value not in inputs:
        raise InputError(f"{value!r:.200} is not among the inputs that it lists")
    for each in input_files(inputs[value]):
        if each not in inputs.values():
            raise InputError(f"{os.fspath(each)} would be read, and is not among the inputs that it lists")
    return inputs[value]


def _refuse_unknown(options: Mapping[str, Any], known: set[str]) -> None:
    if unknown := options.keys() - known:
        raise InputError(f"{min(unknown)[:40]!r} is not an option that this release takes from a report")


def _refuse_foreign_solvers(options: Mapping[str, Any]) -> None:
    for name in members(options.get("solver", [])):
        if name not in (*SOLVER_NAMES, *EXAMPLES):
            raise CannotRunError(
                f"{name!r:.200} is not a shipped solver, and verify runs no code that a report names"
            )


def _refuse_files_in_crs(options: Mapping[str, Any]) -> None:
    for text in filter(_FILE_IN_CRS.search, strings_in(options)):
        raise CannotRunError(f"the CRS {text[:200]!r} names a file, and verify reads none outside the report")
