"""Reads a gate file, and refuses it unless every check in it can run."""

import contextlib
import tomllib
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from ...formats.own_files import read_text
from ...geodesy import InputError
from ...geodesy.units import parse_length
from ..result import Result
from .values import RULES, text

VERSION = 1

_SYNONYMS = {
    "certify": {"file": "boundary"},
    "compare": {
        "dataset": "datasets",
        "solvers": "solver",
        "problems": "problem",
        "regimes": "regime",
        "cases": "case",
    },
    "measure": {
        **dict.fromkeys(("measure", "what", "quantity", "type", "subcommand"), "kind"),
        "boundary": "file",
        "points": "other",
    },
    "shift": {"from": "from_", "boundary": "file"},
}
_SPELLINGS = {"kind": "measure", "from_": "from"}
_OUTPUT_KEYS = ("out", "json", "export")


@dataclass(frozen=True)
class Command:
    """A kind of check. `vet` raises what InputError it can without reading the user's coordinates."""

    run: Callable[..., Result]
    keys: Collection[str]
    required: Collection[str]
    vet: Callable[[dict[str, Any]], None]


@dataclass(frozen=True)
class Entry:
    """One check. `options` are the keywords of its command, with paths as they were written."""

    name: str
    kind: str
    options: dict[str, Any]

    def length(self, key: str) -> float | None:
        return parse_length(self.options[key], key) if key in self.options else None


@dataclass(frozen=True)
class GateFile:
    path: Path
    folder: Path
    entries: tuple[Entry, ...]
    baseline: Path | None


def read_gate_file(path: Path, commands: Mapping[str, Command]) -> GateFile:
    """The error lists every faulty check, so that one round of editing mends them all."""
    content = read_text(path)
    with _blaming(str(path)):
        document = _document(content)
    folder = path.absolute().parent
    entries: list[Entry] = []
    faults = []
    for number, table in enumerate(document["check"], start=1):
        try:
            with in_check(path, folder, f"{number} ({table['name']})" if "name" in table else str(number)):
                entry = _entry(table, number, commands)
                if any(entry.name == other.name for other in entries):
                    raise InputError("an earlier check has the same name")
            entries.append(entry)
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults))
    baseline = path.parent / document["baseline"] if "baseline" in document else None
    return GateFile(path, folder, tuple(entries), baseline)


@contextlib.contextmanager
def in_check(path: Path, folder: Path, label: str) -> Iterator[None]:
    """Works in the gate file's folder, so that its paths and solvers mean the same from anywhere."""
    with _blaming(f"{path}, check {label}"), contextlib.chdir(folder):
        yield


def check_version(stated: object, newest: int) -> None:
    if type(stated) is not int or stated < 1:
        raise InputError(f"version: {stated!r} is not a whole number of 1 or more")
    if stated > newest:
        raise InputError(f"is of version {stated}, and this release reads up to {newest}; upgrade boundaryqa")


def spelling(key: str) -> str:
    """A command's keyword as a gate file writes it."""
    return _SPELLINGS.get(key, key)


@contextlib.contextmanager
def _blaming(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def _document(content: str) -> dict[str, Any]:
    try:
        document = tomllib.loads(content)
    except (ValueError, RecursionError) as error:
        raise InputError(f"is not TOML: {error}") from None
    check_version(document.get("version", 1), VERSION)
    for key in document:
        _require_known(key, ("version", "baseline", "check"), "a key of a gate file, outside a [[check]]")
    if "baseline" in document:
        text(document["baseline"], "baseline")
    checks = document.get("check", [])
    if not isinstance(checks, list) or not all(isinstance(each, dict) for each in checks):
        raise InputError("check: start each check with [[check]], in double brackets")
    if not checks:
        raise InputError("has no [[check]], and a gate that checks nothing cannot pass")
    return document


def _entry(table: dict[str, Any], number: int, commands: Mapping[str, Command]) -> Entry:
    given = {key: value for key, value in table.items() if key not in ("name", "kind")}
    if "kind" not in table:
        raise InputError(f"kind is missing; choose from {', '.join(commands)}")
    text(table["kind"], "kind")
    kind, _, measured = table["kind"].replace("-", " ").replace("_", " ").partition(" ")
    if kind != "measure" or not measured:
        kind, measured = table["kind"], ""
    _require_known(kind, commands, "a kind of check")
    name = table.get("name", f"{kind} {number}")
    text(name, "name")
    options = _options([*[("measure", measured)] * bool(measured), *given.items()], kind, commands[kind])
    commands[kind].vet(options)
    return Entry(name, kind, options)


def _options(given: list[tuple[str, Any]], kind: str, command: Command) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for written, value in given:
        key = written.replace("-", "_")
        key = _SYNONYMS[kind].get(key, key)
        if key in _OUTPUT_KEYS:
            raise InputError(f"{written}: a check writes nothing; give --out or --junit to the gate itself")
        if key == "baseline":
            raise InputError(
                "baseline: a stored run is named above the first [[check]]; coasts are `baselines`"
            )
        if key not in command.keys:
            _require_known(written, [spelling(each) for each in command.keys], f"a key of a {kind} check")
        if key in options:
            raise InputError(f"{written}: {spelling(key)} is given twice")
        RULES[key](value, written)
        options[key] = value
    for key in command.required:
        if key not in options:
            hint = ": area, legs, crossings, nearest or grid" if key == "kind" else ""
            raise InputError(f"a {kind} check needs `{spelling(key)}`{hint}")
    return options


def _require_known(word: str, known: Collection[str], what: str) -> None:
    if word not in known:
        close = get_close_matches(word, known, n=1)
        hint = f"did you mean {close[0]!r}?" if close else f"choose from {', '.join(known)}"
        raise InputError(f"{word!r} is not {what}; {hint}")
