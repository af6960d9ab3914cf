"""What each option of a check may hold. TOML has types, so a wrong one is refused and never coerced."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from ...datasets.cases.files import is_shipped
from ...geodesy import InputError
from ...geodesy.crs import find_crs, find_datum
from ...geodesy.options import members, optional_number
from ...geodesy.units import parse_length
from ..line.rounding import parse_precision
from ..tenement.stated_area import parse_area

Rule: TypeAlias = Callable[[Any, str], object]
"""Takes a value and its key, and raises InputError if the value will not do."""


def _typed(words: str, *types: type) -> Rule:
    def rule(value: Any, key: str) -> None:
        if type(value) not in types or value == "":
            raise InputError(f"{key}: {value!r} is not {words}")

    return rule


def _number(least: float, most: float = math.inf, *, whole: bool = False) -> Rule:
    def rule(value: Any, key: str) -> None:
        if optional_number(value, key, least, most, whole=whole) == math.inf:
            raise InputError(f"{key}: {value!r} is not a finite number")

    return rule


def _all(*rules: Rule) -> Rule:
    return lambda value, key: [rule(value, key) for rule in rules]


def _several(rule: Rule, *, named: bool = False) -> Rule:
    """One value or a list of them; if `named`, a table of them too."""

    def each(value: Any, key: str) -> None:
        if value in ([], {}):
            raise InputError(f"{key}: is empty; give one value or more, or leave the key out")
        for one in [value] if isinstance(value, dict) and not named else members(value):
            rule(one, key)

    return each


def _exists(value: str, key: str) -> None:
    try:
        found = Path(value).is_file()
    except (OSError, ValueError):
        found = False
    if not found:
        raise InputError(f"{key}: there is no file {value!r}; paths are relative to the gate file")


text = _typed("text in quotes", str)
existing_file = _all(_typed("a file's path in quotes", str), _exists)
_code = _typed("a name in quotes or a whole number", str, int)
_with_unit = _typed('text with a unit, such as "0.1 m"', str)
_figure = _typed("a number or text", str, int, float)

_KEYS_BY_RULE: list[tuple[Rule, str]] = [
    (existing_file, "boundary file other facilities against results"),
    (_several(existing_file), "grid_file"),
    (_several(existing_file, named=True), "baselines"),
    (_several(text), "datasets problem regime case"),
    (_several(text, named=True), "solver"),
    (text, "kind line baselines_line by hemisphere encoding decimal layer convention against_columns"),
    (_typed("text or a table", str, dict), "columns"),
    (_code, "sheet"),
    (_several(_code), "operation"),
    (_all(_code, find_crs), "crs baselines_crs other_crs facilities_crs plane"),
    (_all(_code, find_datum), "from_ to"),
    (
        _typed("true or false", bool),
        "unordered points_only closed packed longitude_360 skip_bad_rows outside_area timings",
    ),
    (
        _all(_with_unit, parse_length),
        "tolerance leg_tolerance max_error max_error_per_condition max_separation max_shift trace "
        "operation_accuracy",
    ),
    (
        _all(_with_unit, lambda value, key: parse_length(value, key, at_sea=True)),
        "distance limit max_size min_clearance spacing",
    ),
    (_several(_all(_with_unit, parse_length)), "at"),
    (
        _all(_typed('text with a unit, such as "12.5 km2"', str), parse_area),
        "area expect_area area_tolerance",
    ),
    (
        _all(_typed('text with a unit, such as "0.01s"', str), lambda value, _: parse_precision(value)),
        "precision",
    ),
    (_several(_figure), "x y origin helmert"),
    (_typed("a year as a number, such as 2020.5", int, float), "epoch"),
    (_number(0, 1), "min_solved"),
    (_number(1), "max_condition"),
    (_number(1e-3), "timeout"),
    (_number(0, whole=True), "expect_crossings"),
    # With no worker process, two gate files' solvers of one name would be taken for each other.
    (_number(1, whole=True), "jobs sample degree"),
]
RULES = {key: rule for rule, keys in _KEYS_BY_RULE for key in keys.split()}
_FILE_KEYS = ("boundary", "file", "other", "facilities", "against", "results", "grid_file", "baselines")


def files_named(options: dict[str, Any]) -> list[str]:
    """The data files that a check reads."""
    own_cases = [each for each in members(options.get("datasets", [])) if not is_shipped(each)]
    return [*(each for key in _FILE_KEYS for each in members(options.get(key, []))), *own_cases]
