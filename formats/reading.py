"""Reading a boundary or baselines from any source."""

import os
import sys
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, Union, cast

import numpy as np
from numpy.typing import NDArray

from ..geodesy import InputError, Position
from ..geodesy.points import PointList
from .assembly import assemble
from .files import read_file
from .frames import read_frame, read_pairs
from .groups import check_parties, with_lone_parts_noted
from .headings import COORDINATE_ROLES, assign_roles
from .mentions import split_position
from .options import ReadingOptions, check_options
from .statements import take_heading_datums
from .systems import adopt_plane, cached_datum, check_agreement, given_crs
from .table import Table, constant, objects, spans, texts
from .wkt import read_wkt_column

if TYPE_CHECKING:
    import pandas as pd

FilePath: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = Union[FilePath, "pd.DataFrame", NDArray[Any], Sequence[Sequence[float | str] | Position]]
"""A path, a pandas or GeoPandas frame, or rows of (lat, lon)."""


def read_points(
    source: Source, options: ReadingOptions, *, name: str = "points", out_of_range_fails: bool = False
) -> PointList:
    """A list of coordinates. `name` stands for the file name of a source in memory.

    With `out_of_range_fails`, a readable but impossible value is NaN and a failing finding, not an error.

    >>> read_points([("28°30′N", "90°15′W")], {"crs": "WGS84"}).position(0)
    Position(lat=28.5, lon=-90.25)
    """
    check_options(options)
    table = _load(source, options, name)
    check_agreement(table, given_crs(options))
    points = assemble(table, options, out_of_range_fails=out_of_range_fails)
    check_parties(points)
    return points


def read_baselines(
    sources: Source | Sequence[FilePath] | Mapping[str, Source], options: ReadingOptions
) -> PointList:
    """The baselines of all parties as one list, from one source or from one a party.

    A source's party is its key in the mapping, or else its party column, or else its file's stem.
    """
    check_options(options)
    named = _named_sources(sources)
    if not named:
        raise InputError("no baselines are given")
    tables = [_load(source, options, party or "baselines") for party, source in named]
    given = given_crs(options)
    datums = [cached_datum(crs, table.name) for table in tables if (crs := table.crs or given)]
    # Between files on different datums, --crs names the common one and contradicts none.
    if all(datum.same_as(datums[0]) for datum in datums):
        for table in tables:
            check_agreement(table, given)
    common, first_id, lists = cached_datum(given) if given else None, 1, []
    for (party, _), table in zip(named, tables, strict=True):
        points = assemble(table, options, common=common, first_id=first_id, is_baselines=True)
        if table.sections:
            points = replace(points, parts=objects("" if p in table.sections else p for p in points.parts))
        common, first_id = points.datum, first_id + len(table)
        points = _with_party(points, party, Path(table.name).stem if len(named) > 1 else "")
        lists.append(with_lone_parts_noted(points))
    return _joined(lists)


def _load(source: Source, options: ReadingOptions, name: str) -> Table:
    pandas = sys.modules.get("pandas")  # There is no frame without it
    if isinstance(source, str | os.PathLike):
        table = read_file(Path(source), options)
    elif pandas and isinstance(source, pandas.DataFrame):
        table = read_frame(cast("pd.DataFrame", source), name, options)
    else:
        return read_pairs(source, name)
    return with_coordinate_columns(table, options)


def with_coordinate_columns(table: Table, options: ReadingOptions) -> Table:
    """Opens up a column of geometries or of whole positions, and takes a datum from the headings."""
    if table.is_geometry or not len(table):
        return table
    roles = assign_roles(table, options)
    needed = next(each for each in COORDINATE_ROLES if all(role in roles for role in each))
    place = roles[needed[0]][0]
    has_title = table.crs is not None
    take_heading_datums(table, [table.headings[roles[role][0]] for role in needed])
    if needed[0] in ("easting", "x") or (needed[0] == "wkt" and not has_title):
        adopt_plane(table, given_crs(options))
    if needed == ("wkt",):
        return read_wkt_column(table, place, options)
    if needed == ("position",):
        heading = table.headings[place]
        pairs = [split_position(cell, heading) for cell in texts(table.columns[place]).tolist()]
        table.headings += ["lat", "lon"]
        table.columns += [objects(column) for column in zip(*pairs, strict=True)]
    return table


def _named_sources(sources: Any) -> list[tuple[str, Source]]:
    if isinstance(sources, Mapping):
        return [(str(party), source) for party, source in sources.items()]
    if isinstance(sources, list | tuple) and all(isinstance(each, str | os.PathLike) for each in sources):
        return [("", source) for source in sources]
    return [("", sources)]


def _with_party(points: PointList, party: str, stem: str) -> PointList:
    stated = points.parties.tolist()
    if party or not any(stated):
        return replace(points, parties=constant(party or stem, len(points)))
    if not all(stated):
        rows = spans(points.rows[points.parties == ""].tolist())
        raise InputError(f"{points.files[0]}: no party is named in row {rows}; name one in every row")
    return points


def _joined(lists: list[PointList]) -> PointList:
    if len(lists) == 1:
        return lists[0]
    lists = _with_distinct_parts(lists)
    columns: dict[str, Any] = {
        each.name: np.concatenate([getattr(points, each.name) for points in lists])
        for each in fields(PointList)
        if isinstance(getattr(lists[0], each.name), np.ndarray)
    }
    extra = {
        heading: np.concatenate([points.extra.get(heading, constant("", len(points))) for points in lists])
        for heading in dict.fromkeys(heading for points in lists for heading in points.extra)
    }
    findings = tuple(finding for points in lists for finding in points.findings)
    return replace(lists[0], **columns, extra=extra, findings=findings)


def _with_distinct_parts(lists: list[PointList]) -> list[PointList]:
    """Two files of one party may each have a part 1, and those are not one line."""
    seen: set[tuple[str, str]] = set()
    result = []
    for number, points in enumerate(lists, start=1):
        keys = {key for key in zip(points.parties.tolist(), points.parts.tolist(), strict=True) if key[1]}
        if keys & seen:
            points = replace(
                points, parts=objects(part and f"{part} (file {number})" for part in points.parts)
            )
        seen |= keys
        result.append(points)
    return result
