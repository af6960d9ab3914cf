"""Cells that may stand for another: an error, a ditto mark, a blank, or a name spelt otherwise."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

import numpy as np
from pyproj import CRS

from ..geodesy import InputError, LineType, Severity
from ..geodesy.arrays import Texts
from ..geodesy.points import PointList
from ..geodesy.wording import first_few
from .headings import Roles
from .options import ReadingOptions
from .systems import System, cached_datum
from .table import ERROR_VALUE, Table, constant, quoted, remark, spans, texts
from .words import fold

_DITTO = "stands above a blank cell, and may be meant for the rows below too"
_DITTO_MARKS = {'"', "''", "”", "“", "„", "″", "〃", ",,", "»", '-"-', "ditto", "do.", "-do-", "idem", "id."}


def reject_stand_ins(table: Table, roles: Roles) -> None:
    """In the columns that take any text, "#REF!" or a ditto mark would pass for a name."""
    for role in ("id", "party", "part", "datum"):
        if role not in roles:
            continue
        place = roles[role][0]
        names = texts(table.columns[place]).tolist()
        if role == "id" and not re.search("#|Err:", "".join(names)):  # Quicker than a set of millions
            continue
        causes = {name: cause for name in set(names) if (cause := _stand_in(name, role))}
        for index, name in enumerate(names if causes else ()):
            if name in causes:
                table.reject(index, table.headings[place], f"{quoted(name)} {causes[name]}")


def _stand_in(name: str, role: str) -> str:
    if ERROR_VALUE.fullmatch(name):
        return "is a spreadsheet's error"
    return "is a ditto mark; write it out" if role != "id" and name.lower() in _DITTO_MARKS else ""


def check_groups(
    table: Table,
    roles: Roles,
    points: PointList,
    systems: list[System],
    options: ReadingOptions,
    *,
    is_baselines: bool,
) -> None:
    """Refuses a name spelt in two ways, and a value that is written once, perhaps for the rows below too."""
    if table.is_text:
        return
    if "party" in roles:
        _refuse_near_names(table, roles["party"][0], points.parties, constant("", len(table)))
    if "part" in roles and not table.has_lines:
        _refuse_near_names(table, roles["part"][0], points.parts, points.parties)
    if "part" in roles:
        once = _written_once(points.parts, points.parties)
        if is_baselines and _fills_in_parts(points):
            single = {index for index, uses in _lone_rows(points.parts, points.parties) if uses == 1}
            once = [index for index in once if index not in single]  # These get a warning
        advice = "give it in each row of a line and in no other, or --columns part= to ignore the column"
        _refuse_dittos(table, roles["part"][0], once, advice)
    if "datum" in roles:
        _check_datums(table, roles["datum"][0], systems)
    if "line" in roles and "line_to_next" not in roles and len(table) > 1:
        _check_first_line_type(table, roles["line"][0], points.lines, LineType.named(options.get("line")))


def _fills_in_parts(points: PointList) -> bool:
    """Whether some part is written in two successive rows, which shows that a blank is not "as above"."""
    parts, parties = points.parts, points.parties
    return bool(((parts[1:] == parts[:-1]) & (parties[1:] == parties[:-1]) & (parts[1:] != "")).any())


def _check_first_line_type(table: Table, place: int, lines: Texts, given: LineType | None) -> None:
    """A type in the first row alone is that of a ring's closing leg, or else is meant for all legs."""
    first, usual = lines[0], given or LineType.GEODESIC
    if first not in {LineType.GEODESIC, LineType.LOXODROME} - {usual} or any(lines[1:]):
        return
    if given is None:
        advice = (
            f"give --line {first} if it is for all legs, or --line {usual} if only for a ring's closing leg"
        )
        _refuse_dittos(table, place, [0], advice)
    text = f"{first} is taken only for a leg that closes the ring; the others are of the type {usual}"
    table.remark("line-first-row", table.rows[0], text, Severity.WARNING)


def _refuse_near_names(table: Table, place: int, names: Texts, owners: Texts) -> None:
    """Taken as two, "Main" and "main" would break a line, and "Cuba" and "Cuba." would be two parties."""
    first_rows: dict[tuple[str, str], int] = {}
    heads = np.append(True, (names[1:] != names[:-1]) | (owners[1:] != owners[:-1])) & (names != "")
    for index in np.flatnonzero(heads).tolist():
        name = names[index]
        plain = " ".join((name.lower() if name.isascii() else fold(name)).split()).rstrip(".")
        first = first_rows.setdefault((owners[index], plain), index)
        if names[first] != name:
            raise InputError(
                f"{table.name}, row {table.rows[index]}, column {table.headings[place]}: {quoted(name)} may "
                f"be the {quoted(names[first])} of row {table.rows[first]}; spell them alike, or apart"
            )


def _lone_rows(names: Texts, owners: Texts) -> Iterator[tuple[int, int]]:
    """The rows whose name is never in two successive rows of its owner, each with the name's count."""
    follows = np.append(False, (names[1:] == names[:-1]) & (owners[1:] == owners[:-1]))
    heads = np.flatnonzero(~follows & (names != ""))
    keys = list(zip(owners[heads].tolist(), names[heads].tolist(), strict=True))
    repeated, uses = set(compress(keys, np.append(follows, False)[heads + 1])), Counter(keys)
    return (
        (index, uses[key]) for index, key in zip(heads.tolist(), keys, strict=True) if key not in repeated
    )


def _written_once(names: Texts, owners: Texts) -> list[int]:
    """The lone rows that have a blank below them, which no other owner claims."""
    return [
        index
        for index, _ in _lone_rows(names, owners)
        if index + 1 < len(names) and not names[index + 1] and owners[index + 1] in ("", owners[index])
    ]


def _check_datums(table: Table, place: int, systems: list[System]) -> None:
    cells = texts(table.columns[place])
    blank = cells == ""
    default = next((crs for crs, members in systems if (members & blank).any()), None)
    if default is None:
        return
    other = np.zeros(len(table), bool)
    for crs, members in systems:
        other[members] = not _reads_alike(crs, default)
    alone = other & np.append(True, cells[1:] != cells[:-1])
    advice = "give the datum in each row, or --columns datum= to take all from --crs"
    _refuse_dittos(table, place, np.flatnonzero(alone[:-1] & blank[1:]).tolist(), advice)
    if other.any():
        rows = first_few(spans(table.rows[blank].tolist()).split(", "))
        text = f"only some rows state a datum; {default.name} is taken for row {rows}"
        table.remark("datum-blank", None, text, Severity.WARNING)


def _reads_alike(first: CRS, second: CRS) -> bool:
    if first.is_projected or second.is_projected:
        return first.equals(second, ignore_axis_order=True)
    return cached_datum(first).same_as(cached_datum(second))


def _refuse_dittos(table: Table, place: int, indices: list[int], advice: str) -> None:
    if indices:
        raise InputError(
            f"{table.name}, row {spans(table.rows[indices].tolist())}, column {table.headings[place]}: "
            f"{first_few([quoted(table.columns[place][index]) for index in indices])} {_DITTO}; {advice}"
        )


def check_parties(points: PointList) -> None:
    """Where a boundary has parts, a line's rows share a party too, so one written once would break it up."""
    parts = points.parts
    once = [index for index in _written_once(points.parties, parts) if parts[index] == parts[index + 1]]
    if once and any(parts):
        raise InputError(
            f"{points.where(once[0])}: the party {quoted(points.parties[once[0]])} {_DITTO}; "
            "give it in each row, or --columns party= to ignore the column"
        )


def with_lone_parts_noted(points: PointList) -> PointList:
    """In baselines a part is there to join rows, so one of a single row may be misspelt."""
    lone = [index for index, uses in _lone_rows(points.parts, points.parties) if uses == 1]
    if not lone:
        return points
    names = first_few([quoted(points.parts[index]) for index in lone])
    text = f"part {names} has only one row, which is taken as a salient point and joined to no other"
    finding = remark(points.files[0], "part-alone", points.rows[lone[0]], text, Severity.WARNING)
    return replace(points, findings=(*points.findings, finding))
