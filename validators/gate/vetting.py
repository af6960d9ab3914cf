"""Finds what would stop a check, or leave it with nothing to judge, before any check runs."""

import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path
from typing import Any, cast

from ...datasets.cases import load_cases, select_cases
from ...formats.options import ReadingOptions, check_options
from ...geodesy import InputError, LineType
from ...geodesy.options import members
from ...geodesy.units import optional_length
from ..compare.contenders import contenders
from ..datum import DatumOptions, OperationChoice
from ..measure.options import check_kind, grid_request
from .values import existing_file


def vet_reading(options: dict[str, Any]) -> None:
    reading = {key: value for key, value in options.items() if key in ReadingOptions.__annotations__}
    check_options(cast(ReadingOptions, reading))
    OperationChoice.from_options(cast(DatumOptions, options))
    for key in ("baselines_line", "by"):
        LineType.named(options.get(key), key)


def vet_compare(arguments: dict[str, Any]) -> None:
    if arguments["solver"] is not None:
        for each in contenders(arguments["solver"]):
            _require_module(str(each.target).rpartition(":")[0])
    if arguments["baselines"] is None:
        datasets, problems, regimes, ids = (
            members(arguments[key] or []) for key in ("datasets", "problem", "regime", "case")
        )
        select_cases(
            load_cases(datasets),
            problems=problems,
            regimes=regimes,
            ids=ids,
            max_size_m=optional_length(arguments["max_size"], "max_size"),
            max_condition=arguments["max_condition"],
        )


def vet_measure(arguments: dict[str, Any]) -> None:
    check_kind(arguments["kind"], arguments)
    if arguments["kind"] == "grid":
        grid_request(*(arguments[key] for key in ("plane", "x", "y", "spacing", "origin", "degree")))


def vet_shift(arguments: dict[str, Any]) -> None:
    if arguments["max_shift"] is None and arguments["against"] is None:
        raise InputError("a shift check needs `max_shift` or `against`, or it would judge nothing")


def _require_module(module: str) -> None:
    """Looks for it without running it, since a solver may hang or end its process as it loads."""
    if module.endswith(".py"):
        existing_file(module, "solver")
    elif top := module.partition(".")[0]:
        folder = str(Path.cwd())
        sys.path_importer_cache.pop(folder, None)  # It may have been listed before the module was written.
        if not (top in sys.modules or PathFinder.find_spec(top, [folder]) or find_spec(top)):
            raise InputError(f"solver: no module {top!r} is beside the gate file, or installed")
