"""Problems out and answers in, as JSON Lines or CSV, for software that is not Python."""

import csv
import io
import re
from collections.abc import Container, Iterator, Sequence
from pathlib import Path
from typing import Any

from ...datasets.cases import Case
from ...datasets.cases.answers import ANSWER_KEYS
from ...datasets.cases.files import json_lines, read_json_lines
from ...datasets.cases.records import Record
from ...formats.csv_output import csv_text
from ...formats.own_files import read_text
from ...geodesy import Finding, InputError, Severity
from ...geodesy.wording import counted
from .contenders import Reply, checked

PROBLEMS_FORMAT = "boundaryqa-problems/1"
RESULTS_FORMAT = "boundaryqa-results/1"

_FURTHER_POINT = re.compile(r"(lat|lon)_(\d{1,3})")
_FLAGS = {"true": True, "1": True, "false": False, "0": False}


def problems_text(cases: Sequence[Case], path: Path) -> str:
    """A problem to a line, with no truth. Each line names the format, so that none has to be skipped."""
    if not _is_csv(path):
        return json_lines({"format": PROBLEMS_FORMAT, **case.question()} for case in cases)
    rows = [
        {"format": PROBLEMS_FORMAT, **dict(_flat(case.question())), "datum": _datum(case)} for case in cases
    ]
    headings = list(dict.fromkeys(heading for row in rows for heading in row))
    return csv_text(headings, ([row.get(heading) for heading in headings] for row in rows))


def read_results(path: Path, cases: Sequence[Case]) -> tuple[list[Reply], list[Finding]]:
    """A reply for each case. One that is missing or repeated is a fault."""
    answers: dict[str, list[tuple[int, Record]]] = {}
    for row, record in _csv_records(path) if _is_csv(path) else read_json_lines(path):
        if (stated := record.pop("format", RESULTS_FORMAT)) not in (RESULTS_FORMAT, PROBLEMS_FORMAT):
            raise InputError(f"{path}, row {row}: the format is {stated!r}, but {RESULTS_FORMAT!r} is needed")
        if not record:
            continue
        if not isinstance(record.get("id"), str):
            raise InputError(f"{path}, row {row}: the id of a case is needed, as text")
        answers.setdefault(record["id"], []).append((row, record))
    findings = _unanswered(path, cases, answers)
    replies = [_reply(path, case, answers.pop(case.id, [])) for case in cases]
    if not answers:
        return replies, findings
    name, ((row, _), *_) = next(iter(answers.items()))
    message = (
        f"{len(answers):,} of the ids in {path.name} are of no selected case, and were not scored; "
        f"the first is {name!r} (row {row})."
    )
    return replies, [*findings, Finding("unknown-case", Severity.WARNING, message, name, path.name, row)]


def _unanswered(path: Path, cases: Sequence[Case], answered: Container[str]) -> list[Finding]:
    missing = [case.id for case in cases if case.id not in answered]
    if not missing:
        return []
    message = (
        f"{path.name} has no answer to {len(missing):,} of {counted(len(cases), 'selected case')}, and each "
        "is a failure. If you exported fewer, repeat the export's datasets and selection, such as --problem."
    )
    return [Finding("missing-answers", Severity.WARNING, message, missing[0], path.name)]


def _reply(path: Path, case: Case, answers: list[tuple[int, Record]]) -> Reply:
    if not answers:
        return Reply(fault="gave no answer")
    if len(answers) > 1:
        return Reply(
            fault=f"gave more than one answer ({path.name}, rows {answers[0][0]} and {answers[1][0]})"
        )
    ((row, record),) = answers
    # A program may add its answer to the line that it read.
    echoed = case.question().keys() - ANSWER_KEYS
    reply = checked({key: value for key, value in record.items() if key not in echoed}, case.problem)
    return reply._replace(fault=f"{reply.fault} ({path.name}, row {row})") if reply.fault else reply


def _is_csv(path: Path) -> bool:
    return path.suffix.lower() == ".csv"


def _datum(case: Case) -> str:
    """A cell that starts with + is a formula to a spreadsheet, so `type=crs` stands before `+proj=`."""
    axis, inverse = case.problem.ellipsoid.semi_major_axis, case.problem.ellipsoid.inverse_flattening
    return "type=crs +proj=longlat " + (f"+a={axis!r} +rf={inverse!r}" if inverse else f"+R={axis!r}")


def _flat(value: Any, name: str = "") -> Iterator[tuple[str, Any]]:
    """Nested data as columns, such as `features_1_lat`."""
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value, start=1):
            yield from _flat(each, f"{name}_{key}" if name else str(key))
    else:
        yield name, str(value).lower() if isinstance(value, bool) else value


def _csv_records(path: Path) -> Iterator[tuple[int, Record]]:
    """Columns that are no part of an answer are left alone: a GIS keeps those of the problems."""
    text = read_text(path)
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    try:
        headings = [each.strip().lower() for each in next(reader, [])]
        for name in ("id", *ANSWER_KEYS):
            if headings.count(name) > 1 or (name == "id" and name not in headings):
                raise InputError(f"{path}, row 1: one column called {name} is needed")
        for cells in reader:
            if any(cells[len(headings) :]):
                raise InputError(f"{path}, row {reader.line_num}: has more cells than there are headings")
            given = {name: cell.strip() for name, cell in zip(headings, cells, strict=False) if cell.strip()}
            yield reader.line_num, _csv_answer(given, decimal_comma=delimiter != ",")
    except csv.Error as error:
        raise InputError(f"{path}, row {reader.line_num}: is not CSV: {error}") from None


def _csv_answer(cells: dict[str, str], *, decimal_comma: bool) -> Record:
    if decimal_comma:
        cells = {
            name: cell if name in ("id", "reason") else cell.replace(",", ".") for name, cell in cells.items()
        }
    record: Record = {name: cell for name, cell in cells.items() if name in ("format", "id", *ANSWER_KEYS)}
    if "overlap" in record:
        record["overlap"] = _FLAGS.get(record["overlap"].lower(), record["overlap"])
    further: dict[int, Record] = {}
    for name, cell in cells.items():
        if match := _FURTHER_POINT.fullmatch(name):
            further.setdefault(int(match[2]), {})[match[1]] = cell
    if further or "points" in record:
        first = {name: record.pop(name) for name in ("lat", "lon") if name in record}
        points = [each for each in (first, *map(further.get, sorted(further))) if each]
        # A count that disagrees is left in place, where it fails the case.
        if record.get("points", str(len(points))) == str(len(points)):
            record["points"] = points
    return record
