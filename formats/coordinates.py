"""Columns of latitudes and longitudes, with their hemispheres and printed precision."""

import math
import re
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..geodesy import Severity
from ..geodesy.arrays import Flags, Floats, Texts
from .angles import GREATEST, Angle, hemisphere_letter, looks_packed, read_angle, side_fault, signed
from .headings import heading_letter
from .options import ReadingOptions
from .spelling import LONGEST_ANGLE, UnreadableError
from .table import Table, constant, quoted, text_of, unguarded
from .words import AXIS_NAMES, EAST_OR_WEST, Axis

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_POWERS_OF_TEN = np.array([1 / 10**decimals for decimals in range(LONGEST_ANGLE + 1)])


class Coordinate(NamedTuple):
    value: Floats
    text: Texts
    step: Floats


def plain_numbers(cells: NDArray[Any]) -> Coordinate | None:
    """A whole column at once, if it is all finite binary numbers or all plain decimals."""
    if cells.dtype.kind not in "fiu":
        try:
            return _plain_decimals(cells)
        except TypeError:
            if not all(type(cell) is float or (type(cell) is int and abs(cell) < 1e300) for cell in cells):
                return None
        except ValueError:
            return None
    values = cells.astype(float)
    count = len(values)
    return (
        Coordinate(values, constant("", count), constant(0.0, count)) if np.isfinite(values).all() else None
    )


def _plain_decimals(cells: Texts) -> Coordinate | None:
    data = ("\n".join(cells.tolist()) + "\n").encode("ascii")
    if data.translate(None, b"0123456789.-\n") or b".\n" in data:
        return None
    characters = np.frombuffer(data, np.uint8)
    ends, points = np.flatnonzero(characters == ord("\n")), np.flatnonzero(characters == ord("."))
    if len(ends) != len(cells) or np.diff(ends, prepend=-1).max() > 30:
        return None
    decimals = np.zeros(len(cells), np.intp)
    owners = np.searchsorted(ends, points)
    decimals[owners] = ends[owners] - points - 1
    return Coordinate(cells.astype(float), cells, _POWERS_OF_TEN[decimals])


def is_packed(table: Table, places: list[int], options: ReadingOptions) -> bool:
    """`--packed` serves all of a command's files, so it leaves alone those in another form."""
    if not options.get("packed") or table.is_geometry:
        return False
    return any(looks_packed(text_of(cell)) for place in places for cell in table.columns[place])


class AngleColumn:
    """Reads one coordinate of a table. What it cannot read is NaN, with a problem in the table."""

    def __init__(self, table: Table, places: list[int], axis: Axis, options: ReadingOptions) -> None:
        self.table, self.axis = table, axis
        self.columns = [table.columns[place] for place in places]
        self.heading = table.headings[places[0]] or str(places[0] + 1)
        self.headed = heading_letter(self.heading, axis) or table.letters.get(axis, "")
        self.given = "" if table.is_geometry else hemisphere_letter(options.get("hemisphere"), axis)
        self.wraps = axis == "lon" and bool(options.get("longitude_360"))

    def read(self, packed: bool, absent: Flags) -> Coordinate:
        """`absent` marks rows that need no coordinate."""
        plain = None
        if len(self.columns) == 1 and not packed and {self.headed, self.given} <= {"", "N", "E"}:
            plain = plain_numbers(self.columns[0])
        coordinate = plain or self._read_each(packed, absent)
        self._check_range(coordinate)
        return coordinate

    def _read_each(self, packed: bool, absent: Flags) -> Coordinate:
        count = len(self.table)
        result = Coordinate(np.full(count, np.nan), np.full(count, "", object), np.zeros(count))
        angles: dict[int, Angle] = {}
        for index, cells in enumerate(zip(*(column.tolist() for column in self.columns), strict=True)):
            if not absent[index] and (angle := self._read_cells(index, cells, packed, result.text)):
                angles[index] = angle
        sides = {angle.side for angle in angles.values()}
        for index, angle in angles.items():
            side, doubt = self._side(angle, sides)
            if side == "+" and "-" in sides and self._may_have_lost_its_sign(index, angle):
                doubt = "0 degrees is stored as a number, which loses a minus sign; add a column of letters"
            if doubt:
                self.table.reject(index, self.heading, doubt)
            elif angle.impossible:
                self._reject(index, angle.impossible, out_of_range=True)
            else:
                result.value[index], result.step[index] = signed(angle.size, side), angle.step
        if self.given in ("S", "W") and sides == {""} and not self.headed:
            text = f"the {AXIS_NAMES[self.axis]}s have no sign, and are taken as {self.given} by --hemisphere"
            self.table.remark("hemisphere-given", None, text)
        elif "" in sides and self.given and self.headed not in ("", EAST_OR_WEST, self.given):
            text = f"its heading, {self.headed}, is followed, though --hemisphere says {self.given}"
            self.table.remark("hemisphere-given", None, text, Severity.WARNING)
        return result

    def _read_cells(
        self, index: int, cells: tuple[object, ...], packed: bool, printed: Texts
    ) -> Angle | None:
        pieces = [unguarded(text_of(cell)).translate(_FULL_WIDTH) for cell in cells]
        text = " ".join(filter(None, pieces))
        figures = [cell for cell, piece in zip(cells, pieces, strict=True) if re.search("[0-9]", piece)]
        binary = bool(figures) and not isinstance(figures[-1], str)
        try:
            if len(pieces) > 1 and text and not all(pieces[:3]) and not self._is_spare(pieces):
                raise UnreadableError("has an empty cell among its degrees, minutes and seconds")
            angle = read_angle(text, packed=packed)
            if fault := side_fault(angle.side, self.axis):
                raise UnreadableError(fault)
        except UnreadableError as error:
            self._reject(index, str(error))
            return None
        if angle.note:
            self.table.remark("angle-spelling", self.table.rows[index], f"{quoted(text)} {angle.note}")
        if binary:
            return angle._replace(step=0.0)
        # Padding keeps a small packed angle recognisable to `reparse`.
        printed[index] = re.sub("[0-9]+", lambda run: run[0].zfill(5), text, count=1) if packed else text
        return angle

    def _may_have_lost_its_sign(self, index: int, angle: Angle) -> bool:
        return len(self.columns) > 1 and 0 < angle.size < 1 and not isinstance(self.columns[0][index], str)

    def _is_spare(self, pieces: list[str]) -> bool:
        """Whether the only empty piece is a hemisphere's, which the column may settle."""
        last = self.columns[-1]
        return all(pieces[:-1]) and not any(re.search("[0-9]", text_of(cell)) for cell in last[:100])

    def _side(self, angle: Angle, sides: set[str]) -> tuple[str, str]:
        """The side of an angle in a column that has these `sides`; or else why it is in doubt."""
        if angle.side == EAST_OR_WEST or (not angle.side and self.headed == EAST_OR_WEST):
            settled = self.given or self.headed.replace(EAST_OR_WEST, "")
            doubt = "“O” is east in Dutch and German, but west in French and Spanish; give --hemisphere"
            return settled, "" if settled else doubt
        if angle.side == "-" and self.headed in ("S", "W"):
            doubt = f"has a minus sign under a heading that says {self.headed}; give --hemisphere"
            return self.given, "" if self.given else doubt
        if angle.side:
            return angle.side, ""
        if ("-" in sides or "+" in sides) and self.headed not in ("S", "W"):
            return "+", ""
        if self.headed or self.given:
            return self.headed or self.given, ""
        if angle.size == 0 or angle.size == 180 or (sides == {""} and not angle.sexagesimal):
            return "+", ""
        return "", "has no sign or letter for its hemisphere; give --hemisphere NE, NW, SE or SW"

    def _check_range(self, coordinate: Coordinate) -> None:
        values, greatest = coordinate.value, GREATEST[self.axis]
        for index in np.flatnonzero(np.abs(values) > greatest).tolist():
            size = abs(values[index])
            if self.wraps and size <= 360:
                values[index] -= math.copysign(360, values[index])
                continue
            hint = ""
            if size >= 10_000:
                hint = " (a lost decimal mark? For ddmmss give --packed; for a map plane, its --crs)"
            elif (
                self.axis == "lon"
                and 0 < values[index] <= 360
                and not re.search("[A-Za-z]", coordinate.text[index])
            ):
                hint = " (if longitudes run from 0 to 360, give --longitude-360)"
            self._reject(index, f"is a {AXIS_NAMES[self.axis]} beyond {greatest}°{hint}", out_of_range=True)
            values[index] = np.nan

    def _reject(self, index: int, cause: str, *, out_of_range: bool = False) -> None:
        text = " ".join(text_of(column[index]) for column in self.columns).strip()
        cause = f"{quoted(text)} {cause}" if text else "is empty or not a number"
        self.table.reject(index, self.heading, cause, out_of_range=out_of_range)
