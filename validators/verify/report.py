"""Reads report.json, and refuses it unless it has the form of a report."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

from ...formats import limits
from ...formats.manifest import checksum
from ...geodesy import InputError
from ..result import SCHEMA, InputRecord, Provenance, Verdict

_KINDS = {dict: "an object", list: "a list", str: "text", int: "a whole number", type(None): "null"}
_RELEASE = ("boundaryqa", "PROJ", "EPSG")


@dataclass(frozen=True)
class Report:
    path: Path
    sha256: str
    command: str
    verdict: Verdict | None
    provenance: Provenance
    data: dict[str, Any]

    @property
    def folder(self) -> Path:
        return self.path.parent

    def is_of_release(self, versions: Mapping[str, str]) -> bool:
        """Whether this program and its registry of datums are those that wrote the report."""
        return all(self.provenance.versions.get(name) == versions[name] for name in _RELEASE)


def read_report(path: Path) -> Report:
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: is not a file")
        limits.check_limit(str(path), path.stat().st_size, limits.MOST_FILE_BYTES, "bytes")
        content = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    try:
        data = json.loads(content, object_pairs_hook=_without_repeats, parse_constant=_refuse_constant)
        _check_format(path, _field(data, "schema", str))
        verdict = Verdict(_field(data, "verdict", str)[:40]) if "verdict" in data else None
        command, provenance = _field(data, "command", str), _provenance(_field(data, "provenance", dict))
        return Report(path, checksum(content), command, verdict, provenance, data)
    except InputError:
        raise
    except RecursionError:
        raise InputError(f"{path}: is not a report: it is nested too deeply") from None
    except ValueError as error:
        raise InputError(f"{path}: is not a report: {error}") from None


def strings_in(value: Any, depth: int = 0) -> list[str]:
    """All the text in a JSON or TOML value, its keys apart."""
    if depth > limits.MOST_NESTING:
        raise RecursionError
    if isinstance(value, dict | list):
        members = value.values() if isinstance(value, dict) else value
        return [text for member in members for text in strings_in(member, depth + 1)]
    return [value] if isinstance(value, str) else []


def _check_format(path: Path, schema: str) -> None:
    if schema == SCHEMA:
        return
    if re.fullmatch(r"boundaryqa-report/[1-9][0-9]{0,5}", schema):
        raise InputError(
            f"{path}: its format is {schema}, and this release reads {SCHEMA}; upgrade boundaryqa"
        )
    raise ValueError(f"its schema is {schema[:40]!r}, not {SCHEMA!r}")


def _provenance(record: dict[str, Any]) -> Provenance:
    inputs = tuple(
        InputRecord(
            _field(each, "role", str),
            _field(each, "name", str),
            _field(each, "sha256", str),
            _field(each, "size", int, type(None)),
        )
        for each in _field(record, "inputs", list)
    )
    options, versions = _field(record, "options", dict), _field(record, "versions", dict)
    strings_in(options)
    return Provenance(
        _field(record, "created", str),
        _field(record, "crs", str, type(None)),
        inputs,
        options,
        {name: _field(versions, name, str) for name in versions},
    )


def _field(record: object, key: str, *kinds: type) -> Any:
    if not isinstance(record, dict) or key not in record:
        raise ValueError(f"it lacks {key!r}")
    if type(record[key]) not in kinds:
        raise ValueError(f"its {key[:40]!r} is not {' or '.join(_KINDS[kind] for kind in kinds)}")
    return record[key]


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A person would read the first of two verdicts, and a program the last."""
    record = dict(pairs)
    if len(record) < len(pairs):
        raise ValueError("an object has the same key twice")
    return record


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(f"{name} is not a number of JSON")
