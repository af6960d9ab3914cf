"""Reads a stored run: the JSON of an earlier gate. Keys that it does not need are passed over."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...formats.own_files import read_text
from ...geodesy import InputError
from ..result import SCHEMA, Verdict
from .file import Entry, check_version
from .marks import Mark
from .result import RUN_VERSION


@dataclass(frozen=True)
class StoredCheck:
    """`verdict` is the command's own, whatever an earlier stored run made of it."""

    entry: Entry
    verdict: Verdict
    marks: list[Mark]


def read_stored_run(path: Path) -> dict[str, StoredCheck]:
    """Its checks by name."""
    if not path.exists():
        raise InputError(f"{path}: there is no such stored run; make one with --save-baseline")
    content = read_text(path)
    try:
        run = json.loads(content)
        if not isinstance(run, dict) or run.get("command") != "gate":
            raise InputError("is not the JSON of a gate's run; make one with --save-baseline")
        check_version(run.get("version", 1), RUN_VERSION)
        if run.get("schema") != SCHEMA:
            raise InputError(f"its schema is {run.get('schema')!r}, and this release reads {SCHEMA!r}")
        return _checks(run)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: cannot be read as a stored run: {error}") from None


def _checks(run: dict[str, Any]) -> dict[str, StoredCheck]:
    checks = {}
    for row in _field(run, "checks", list):
        entry = Entry(_field(row, "name", str), _field(row, "kind", str), _field(row, "options", dict))
        if (verdict := _field(row, "own_verdict", str, type(None))) is not None:
            checks[entry.name] = StoredCheck(entry, Verdict(verdict), [])
    if not checks:
        raise ValueError("it has no check")
    for row in _field(run, "marks", list):
        check, group, subject, state = (
            _field(row, key, str) for key in ("check", "group", "subject", "state")
        )
        figure = _field(row, "figure_m", float, int, type(None))
        if check not in checks or not -math.inf < (figure or 0) < math.inf:
            raise ValueError(f"the mark of {subject} has no check, or a figure that is not finite")
        checks[check].marks.append(Mark(check, group, subject, state, figure))
    return checks


def _field(record: object, key: str, *types: type) -> Any:
    if not isinstance(record, dict) or key not in record or type(record[key]) not in types:
        raise ValueError(f"{key!r} is missing, or is of the wrong type")
    return record[key]
