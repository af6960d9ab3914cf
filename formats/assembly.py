"""From a table to a `PointList`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from pyproj import CRS

from ..geodesy import Finding, InputError, Severity
from ..geodesy.arrays import Flags, Texts
from ..geodesy.crs import Datum
from ..geodesy.points import PointList
from ..geodesy.wording import counted
from .coordinates import AngleColumn, Coordinate, is_packed
from .groups import check_groups, reject_stand_ins
from .headings import Roles, assign_roles, chosen_columns, note_missing_columns
from .legs import read_accuracies, read_line_types, shoot_legs, shot_rows
from .limits import MOST_ROWS, check_limit
from .numbers import read_numbers
from .options import ReadingOptions
from .systems import (
    System,
    cached_datum,
    check_unknown_datums,
    given_crs,
    note_other_datums,
    row_datums,
    row_systems,
    unproject,
    x_is_north,
)
from .table import UNSAVED, Problem, Table, constant, names, objects, spans, texts
from .words import AXIS_WORDS, words_of

_MOST_CAUSES_SHOWN = 200
_USED_UP = ("id", "party", "part", "line", "line_to_next", "datum", "accuracy", "lat", "lon")


def assemble(
    table: Table,
    options: ReadingOptions,
    *,
    common: Datum | None = None,
    first_id: int = 1,
    out_of_range_fails: bool = False,
    is_baselines: bool = False,
) -> PointList:
    """`common` is the list's datum; by default that of `--crs`, of the file or of its first row."""
    if not len(table):
        _refuse(table.name, table.problems)
        raise InputError(f"{table.name}: has no rows of coordinates")
    check_limit(table.name, len(table), MOST_ROWS, "rows")
    count, given = len(table), given_crs(options)
    roles = assign_roles(table, options)
    note_missing_columns(table, options)
    reject_stand_ins(table, roles)
    check_unknown_datums(table, roles, options)
    systems = row_systems(table, roles, given)
    if not systems:
        _refuse(table.name, table.problems)
    common = common or cached_datum(table.crs or given or systems[0].crs, table.name)
    note_other_datums(table, systems)
    parties, parts = (
        names(table.columns[roles[role][0]]) if role in roles else constant("", count)
        for role in ("party", "part")
    )
    # A boundary with no parts is one line, whatever its parties.
    chains = [parties, parts] if is_baselines or ("part" in roles and any(parts)) else [parts]
    types = read_line_types(table, roles, chains)
    lat, lon, shot = _positions(table, roles, options, systems)
    if shot.any():
        position = lat.value, lon.value
        shoot_legs(
            table, roles, options, shot=shot, position=position, types=types, chains=chains, systems=systems
        )
    points = PointList(
        datum=common,
        ids=_ids(table, roles, first_id),
        lat=lat.value,
        lon=lon.value,
        lat_text=lat.text,
        lon_text=lon.text,
        lat_step=lat.step,
        lon_step=lon.step,
        files=constant(table.name, count),
        rows=table.rows,
        parties=parties,
        parts=parts,
        lines=types,
        datums=row_datums(systems, common, count),
        accuracy_m=read_accuracies(table, roles),
        extra=_extra(table, roles),
    )
    check_groups(table, roles, points, systems, options, is_baselines=is_baselines)
    return _settle(points, table, bool(options.get("skip_bad_rows")), out_of_range_fails)


def _ids(table: Table, roles: Roles, first: int) -> Texts:
    if "id" not in roles:
        return objects(map(str, range(first, first + len(table))))
    ids = texts(table.columns[roles["id"][0]])
    if all(ids.tolist()):
        return ids
    return objects(name or str(number) for number, name in enumerate(ids.tolist(), start=first))


def _positions(
    table: Table, roles: Roles, options: ReadingOptions, systems: list[System]
) -> tuple[Coordinate, Coordinate, Flags]:
    """Latitudes, longitudes, and the rows that have a leg in their place."""
    plane = next((system.crs for system in systems if system.crs.is_projected), None)
    north, east, is_grid = _coordinate_columns(table, roles, options, plane)
    shot = shot_rows(table, roles, north + east)
    if is_grid:
        x, y = (read_numbers(table, places[0], options, shot) for places in (east, north))
        if "easting" not in roles and not table.is_geometry and _could_be_degrees(x, y):
            raise InputError(
                f"{table.name}: the coordinates look like degrees, but the CRS is projected; give a "
                "geographic --crs, or confirm with --columns easting=HEADING,northing=HEADING"
            )
        lat, lon = unproject(table, systems, x, y)
        for axis in ("lat", "lon"):  # The grid values stay, as extra columns
            roles.pop(axis, None)
        return lat, lon, shot
    roles["lat"], roles["lon"] = north, east
    packed = is_packed(table, north + east, options)
    lat = AngleColumn(table, north, "lat", options).read(packed, shot)
    return lat, AngleColumn(table, east, "lon", options).read(packed, shot), shot


def _could_be_degrees(x: Coordinate, y: Coordinate) -> bool:
    known = np.isfinite(x.value + y.value)
    return bool(
        known.any() and (np.abs(x.value[known]) <= 180).all() and (np.abs(y.value[known]) <= 180).all()
    )


def _coordinate_columns(
    table: Table, roles: Roles, options: ReadingOptions, plane: CRS | None
) -> tuple[list[int], list[int], bool]:
    """The northward and eastward columns, and whether they are grid coordinates."""
    chosen = chosen_columns(options)
    pairs = [
        pair for pair in (("lat", "lon"), ("northing", "easting"), ("y", "x")) if set(pair) <= set(roles)
    ]
    north, east = next((pair for pair in pairs if pair[0] in chosen), pairs[0])
    if north == "lat":
        # "North" and "East" head either kind.
        named = north in chosen or AXIS_WORDS.keys() & words_of(table.headings[roles[north][0]])
        return roles[north], roles[east], plane is not None and not named
    if north == "y" and plane is not None and not table.is_geometry and x_is_north(plane):
        raise InputError(
            f"{table.name}: X is the northing in {plane.name}, but the easting in most software; "
            "give --columns easting=HEADING,northing=HEADING"
        )
    return roles[north], roles[east], north == "northing" or plane is not None


def _extra(table: Table, roles: Roles) -> dict[str, Texts]:
    used = {place for role in _USED_UP for place in roles.get(role, [])}
    if table.is_geometry:
        used |= {*roles["x"], *roles["y"]}
    extra: dict[str, Texts] = {}
    for place, (heading, column) in enumerate(zip(table.headings, table.columns, strict=True)):
        if place not in used:
            name = heading or f"column {place + 1}"
            extra[f"{name} (column {place + 1})" if name in extra else name] = texts(column)
    return extra


def _settle(points: PointList, table: Table, skip: bool, out_of_range_fails: bool) -> PointList:
    """Every problem becomes an error, a failing finding or a skipped row."""
    findings, dropped = list(table.findings), np.zeros(len(points), bool)
    problems = sorted(table.problems, key=lambda problem: problem.row)
    unusable = [problem for problem in problems if not (problem.out_of_range and out_of_range_fails)]
    if not skip:
        _refuse(table.name, unusable)
    skipped: dict[tuple[int, int | None], list[str]] = {}
    for problem in problems:
        cause = f"column {problem.column}: {problem.cause}" if problem.column else problem.cause
        if problem.out_of_range and out_of_range_fails and problem.index is not None:
            message = f"{points.label(problem.index)}, {cause}"
            name = points.ids[problem.index]
            findings.append(Finding("out-of-range", Severity.FAIL, message, name, table.name, problem.row))
        else:
            skipped.setdefault((problem.row, problem.index), []).append(cause)
    for (row, index), causes in skipped.items():
        message = f"{table.name}, row {row} was left out: {'; '.join(causes)}"
        name = None if index is None else points.ids[index]
        findings.append(Finding("row-skipped", Severity.UNDECIDED, message, name, table.name, row))
        if index is not None:
            dropped[index] = True
    if dropped.all():
        _refuse(table.name, unusable, offer_skipping=False)
    return replace(points.take(~dropped) if dropped.any() else points, findings=tuple(findings))


def _rows(rows: list[int]) -> str:
    return f"{'rows' if len(set(rows)) > 1 else 'row'} {spans(rows)}"


def _refuse(name: str, problems: Sequence[Problem], *, offer_skipping: bool = True) -> None:
    """Raises one error for all the problems, if there are any. Rows with the same one share a line."""
    if not problems:
        return
    grouped: dict[tuple[str, str], list[int]] = {}
    for problem in problems:
        grouped.setdefault((problem.column, problem.cause), []).append(problem.row)
    entries = [
        f"{_rows(rows)}, column {column}: {cause}" if column else f"{_rows(rows)}: {cause}"
        for (column, cause), rows in list(grouped.items())[:_MOST_CAUSES_SHOWN]
    ]
    if rest := [row for rows in list(grouped.values())[_MOST_CAUSES_SHOWN:] for row in rows]:
        entries.append(f"also {_rows(rest)}")
    count = len({problem.row for problem in problems})
    head = f"{name}, " if len(entries) == 1 else f"{name}: {counted(count, 'row')} cannot be read:\n  "
    settled = all("; give --" in problem.cause for problem in problems)
    advice = "\nCorrect the file, or give --skip-bad-rows to go on without such rows."
    if any(UNSAVED in problem.cause for problem in problems):
        advice = f"\nFormulas are not run: open the file in a spreadsheet program and save it.{advice}"
    raise InputError(head + "\n  ".join(entries) + (advice if offer_skipping and not settled else ""))
