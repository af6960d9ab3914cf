"""The CRS of each row, and projected coordinates as latitudes and longitudes."""

import math
from typing import NamedTuple

import numpy as np
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from ..geodesy import InputError, Severity
from ..geodesy.arrays import Flags, Floats, Texts
from ..geodesy.crs import Datum, datum_of, find_crs
from .coordinates import Coordinate
from .headings import Roles, chosen_columns
from .options import ReadingOptions
from .table import Table, constant, quoted, texts

# An inverse projection can return a plausible position for coordinates that lie outside its plane.
_ROUND_TRIP_METRES = 0.01

_datums: dict[str, Datum] = {}


class System(NamedTuple):
    """A CRS and the rows that are in it."""

    crs: CRS
    members: Flags


def cached_datum(crs: CRS, source: str = "--crs") -> Datum:
    """`datum_of`, which searches the registry and would outweigh the reading of a small file."""
    if crs.srs not in _datums:
        if not (crs.is_geographic or crs.is_projected) or (crs.is_geographic and crs.is_derived):
            raise InputError(f"{source}: {crs.name} is a {crs.type_name}, not a geographic or projected one")
        try:
            _datums[crs.srs] = datum_of(crs)
        except InputError as error:
            raise InputError(f"{source}: {error}") from None
    return _datums[crs.srs]


def given_crs(options: ReadingOptions) -> CRS | None:
    given = options.get("crs")
    return None if given is None else find_crs(given)


def datum_words(datum: Datum) -> str:
    return datum.code or datum.crs.to_wkt()


def check_agreement(table: Table, given: CRS | None) -> None:
    """Refuses a `--crs` that contradicts the file's own. A plane does not contradict its own datum."""
    own = table.crs
    if own is None or given is None:
        return
    other_plane = own.is_projected and given.is_projected and not _same_plane(own, given)
    if other_plane or not cached_datum(own, table.name).same_as(cached_datum(given)):
        raise InputError(
            f"{table.name}: the file is in {own.name}, but --crs says {given.name}; "
            "leave out --crs, or correct the file"
        )


def adopt_plane(table: Table, given: CRS | None) -> None:
    """Where a table of grid coordinates names only its datum, `--crs` supplies the projection."""
    own = table.crs
    if own is None or given is None or own.is_projected or not given.is_projected:
        return
    if cached_datum(own, table.name).same_as(cached_datum(given)):
        table.crs = given


def check_unknown_datums(table: Table, roles: Roles, options: ReadingOptions) -> None:
    """Refuses a stated datum that is not known, unless something else settles that of every row."""
    for row, words in table.unknown_datums[:1]:
        cause = f"the datum {quoted(words)} is not one known CRS"
        has_column = "datum" in roles and all(texts(table.columns[roles["datum"][0]]))
        if not (table.crs or has_column or chosen_columns(options).get("datum") == ""):
            raise InputError(
                f"{table.name}, {'headings' if row is None else f'row {row}'}: {cause}; write its EPSG code "
                "there, or give --columns datum= to set it aside and take the datum from --crs"
            )
        table.remark("datum-ignored", row, f"{cause}, and is set aside", Severity.WARNING)


def note_other_datums(table: Table, systems: list[System]) -> None:
    in_use = [cached_datum(system.crs, table.name) for system in systems]
    for name, (row, crs) in {crs.name: (row, crs) for row, crs in reversed(table.mentioned)}.items():
        if not any(cached_datum(crs).same_as(datum) for datum in in_use):
            text = f"speaks of {name}, but the coordinates are taken to be on {in_use[0].name}"
            table.remark("other-datum-named", row, text, Severity.WARNING)


def _same_plane(first: CRS, second: CRS) -> bool:
    code = first.to_authority(min_confidence=90)
    return first.equals(second, ignore_axis_order=True) or bool(
        code and code == second.to_authority(min_confidence=90)
    )


def row_systems(table: Table, roles: Roles, given: CRS | None) -> list[System]:
    """Each CRS in use, in order of first appearance."""
    default = table.crs or given
    if "datum" not in roles:
        if default is None:
            raise InputError(
                f"{table.name}: states no CRS; give --crs, such as --crs WGS84 or --crs EPSG:4267"
            )
        return [System(default, np.ones(len(table), bool))]
    heading, cells = table.headings[roles["datum"][0]], texts(table.columns[roles["datum"][0]])
    systems = []
    for number, words in enumerate(dict.fromkeys(cells.tolist())):
        members = cells == words
        try:
            crs = find_crs(words) if words else default
            cause = "states no datum; give --crs"
        except InputError:
            crs, cause = (
                None,
                f"{quoted(words)} is not a known CRS (to ignore the column, give --columns datum=)",
            )
        if crs is None and (number > 100 or members.all()):
            raise InputError(f"{table.name}, row {table.rows[members.argmax()]}, column {heading}: {cause}")
        if crs is None:
            for index in np.flatnonzero(members):
                table.reject(index, heading, cause)
        else:
            systems.append(System(crs, members))
    return systems


def row_datums(systems: list[System], common: Datum, count: int) -> Texts:
    """The datums of the rows that are not on the common one."""
    others = [system for system in systems if not cached_datum(system.crs).same_as(common)]
    datums = np.full(count, "", object) if others else constant("", count)
    for crs, members in others:
        datums[members] = datum_words(cached_datum(crs))
    return datums


def x_is_north(crs: CRS) -> bool:
    """Whether the plane calls its northing X, as Gauss-Krüger grids do, against the habit of GIS."""
    return any(axis.abbrev.upper() == "X" and axis.direction in ("north", "south") for axis in crs.axis_info)


def degrees_per_unit(crs: CRS) -> float:
    factor = math.degrees(crs.axis_info[0].unit_conversion_factor)
    return 1.0 if math.isclose(factor, 1) else factor


def unproject(
    table: Table, systems: list[System], x: Coordinate, y: Coordinate
) -> tuple[Coordinate, Coordinate]:
    """Latitude and longitude on each row's own datum, with the precision of the printed grid values."""
    count = len(table)
    lat, lon = (Coordinate(np.full(count, np.nan), constant("", count), np.zeros(count)) for _ in range(2))
    for crs, members in systems:
        rows = np.flatnonzero(members & np.isfinite(x.value) & np.isfinite(y.value))
        plane = _Plane(table.name, crs)
        east, north = x.value[rows], y.value[rows]
        centre = plane.inverse(east, north)
        lon.value[rows], lat.value[rows] = centre
        if x.step[rows].any() or y.step[rows].any():
            moves = plane.inverse(east + x.step[rows], north), plane.inverse(east, north + y.step[rows])
            changes = [(moved - centre + 180) % 360 - 180 for moved in moves]
            lon.step[rows], lat.step[rows] = np.nan_to_num(np.hypot(*changes))
        for index in rows[~plane.returns(centre, east, north)]:
            table.reject(
                index, "", f"({x.value[index]}, {y.value[index]}) is outside {crs.name}", out_of_range=True
            )
            lat.value[index] = lon.value[index] = np.nan
    return lat, lon


class _Plane:
    def __init__(self, name: str, crs: CRS) -> None:
        if not crs.is_projected:
            raise InputError(f"{name}: has eastings and northings, but {crs.name} is not a projected CRS")
        base = cached_datum(crs).crs
        self.metres, self.degrees = crs.axis_info[0].unit_conversion_factor, degrees_per_unit(base)
        try:
            self.transformer = Transformer.from_crs(crs.to_2d(), base, always_xy=True)
        except ProjError:
            raise InputError(f"{name}: PROJ cannot invert the projection of {crs.name}") from None

    def _transform(self, first: Floats, second: Floats, direction: str) -> Floats:
        # Lists, as pyproj takes an array of one element for a scalar.
        result = np.array(self.transformer.transform(first.tolist(), second.tolist(), direction=direction))
        return np.where(np.isfinite(result), result, np.nan)

    def inverse(self, east: Floats, north: Floats) -> Floats:
        """Longitudes and latitudes, as two rows."""
        return self._transform(east, north, "FORWARD") * self.degrees

    def returns(self, position: Floats, east: Floats, north: Floats) -> Flags:
        back = self._transform(position[0] / self.degrees, position[1] / self.degrees, "INVERSE")
        return np.asarray(np.hypot(back[0] - east, back[1] - north) * self.metres <= _ROUND_TRIP_METRES)
