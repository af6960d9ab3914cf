"""What the EPSG registry holds about operations between datums, read from PROJ's database.

PROJ's own search is not used, as its answer depends on the grids installed and on the network setting.
"""

import contextlib
import math
import sqlite3
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from pyproj.datadir import get_data_dir

from ...geodesy.crs import Datum
from .operation import Extent

_OPERATIONS = """
    SELECT o.code, o.name, o.accuracy, o.deprecated, o.method_code, o.method_name, s.code, t.code,
        s.datum_auth_name || ':' || s.datum_code, t.datum_auth_name || ':' || t.datum_code,
        e.name, e.south_lat, e.west_lon, e.north_lat, e.east_lon
    FROM coordinate_operation_view o
    JOIN geodetic_crs s ON s.auth_name = o.source_crs_auth_name AND s.code = o.source_crs_code
    JOIN geodetic_crs t ON t.auth_name = o.target_crs_auth_name AND t.code = o.target_crs_code
    JOIN usage u ON u.object_table_name = o.table_name
        AND u.object_auth_name = o.auth_name AND u.object_code = o.code
    JOIN extent e ON e.auth_name = u.extent_auth_name AND e.code = u.extent_code
    WHERE o.auth_name = 'EPSG' AND e.south_lat IS NOT NULL ORDER BY o.code, e.code
"""


@dataclass(frozen=True)
class Entry:
    """An operation as EPSG lists it. `datums` are the keys of its source and target (see `datum_key`)."""

    code: int
    name: str
    accuracy_m: float
    deprecated: bool
    method: int | None
    """None for a concatenated operation."""
    method_name: str | None
    crs_codes: tuple[int, int]
    datums: tuple[str, str]
    area: Extent

    def leads_from(self, datum: str | None) -> str | None:
        """The datum at its other end, or None if it does not touch this one."""
        source, target = self.datums
        return target if datum == source else source if datum == target else None


@cache
def entries() -> dict[int, Entry]:
    """Every operation between two geodetic CRSs, by code."""
    found = {}
    for code, name, accuracy, deprecated, method, method_name, *rest in _query(_OPERATIONS):
        stated = math.inf if accuracy is None else accuracy
        ends = (rest[0], rest[1]), (rest[2], rest[3])
        found[code] = Entry(
            code, name, stated, bool(deprecated), method, method_name, *ends, Extent(*rest[4:])
        )
    return found


def parts_of(concatenated: Entry) -> list[Entry]:
    """Its steps in order, less conversions, which change no datum."""
    rows = _query(
        "SELECT step_code FROM concatenated_operation_step "
        "WHERE operation_auth_name = 'EPSG' AND operation_code = ? ORDER BY step_number",
        concatenated.code,
    )
    return [entries()[code] for (code,) in rows if code in entries()]


def datum_key(datum: Datum) -> str | None:
    """The code of the datum itself, which its 2D, 3D and geocentric CRSs share; None if it has none."""
    if datum.code:
        return datum_key_of_crs(datum.code)
    identifier = datum.crs.datum.to_json_dict().get("id") if datum.crs.datum else None
    return f"{identifier['authority']}:{identifier['code']}" if identifier else None


@cache
def datum_key_of_crs(code: str) -> str | None:
    rows = _query(
        "SELECT datum_auth_name || ':' || datum_code FROM geodetic_crs WHERE auth_name = ? AND code = ?",
        *code.split(":", 1),
    )
    return rows[0][0] if rows else None


def same_datum(first: Datum, second: Datum) -> bool:
    return first.same_as(second) or ((key := datum_key(first)) is not None and key == datum_key(second))


def grid_names(original: str) -> dict[str, bool]:
    """The names that EPSG's grid goes by, PROJ's first; and whether that file runs the other way."""
    rows = _query(
        "SELECT proj_grid_name, old_proj_grid_name, inverse_direction FROM grid_alternatives "
        "WHERE original_grid_name = ?",
        original,
    )
    return {**{name: bool(row[2]) for row in rows for name in row[:2] if name}, original: False}


def _query(statement: str, *values: object) -> list[Any]:
    address = Path(get_data_dir(), "proj.db").absolute().as_uri()
    with contextlib.closing(sqlite3.connect(f"{address}?mode=ro", uri=True)) as database:
        return database.execute(statement, values).fetchall()
