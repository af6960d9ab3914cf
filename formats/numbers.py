"""Columns of plain numbers, such as eastings, in which 1,234 can mean two things."""

import re

import numpy as np

from ..geodesy.arrays import Flags
from .angles import SCIENTIFIC, read_angle, signed
from .coordinates import Coordinate, plain_numbers
from .options import ReadingOptions
from .spelling import MINUS_SIGNS
from .table import Labelled, Table, objects, quoted, text_of
from .words import HEMISPHERES, words_of

_NUMBER = {
    point: re.compile(
        rf"(?P<whole>[+-]?(?:[0-9]{{1,20}}|[1-9][0-9]{{0,2}}([{group} '’])[0-9]{{3}}(?:\2[0-9]{{3}}){{0,4}}))"
        rf"(?:[{point}](?P<fraction>[0-9]{{1,30}}))?"
    )
    for point, group in (".,", ",.")
}


def read_numbers(table: Table, place: int, options: ReadingOptions, absent: Flags) -> Coordinate:
    """Values and their printed precision. The cells that can be read one way only settle the others."""
    column, heading = table.columns[place], table.headings[place]
    if column.dtype == object and Labelled in set(map(type, column.tolist())):
        column = objects(map(_unlabelled, column))
    mark = options.get("decimal")
    plain = plain_numbers(column) if mark != "," else None
    if plain and (mark or (np.abs(plain.value) >= 1000).any() or not (plain.step == 1e-3).any()):
        return plain
    cells = [re.sub(r"\s", " ", re.sub(f"^[{MINUS_SIGNS}]", "-", text_of(cell))) for cell in column]
    readings = [{point: form.fullmatch(cell) for point, form in _NUMBER.items()} for cell in cells]
    shown = {
        point
        for cell, reading in zip(column, readings, strict=True)
        for point, other in (".,", ",.")
        if isinstance(cell, str) and reading[point] and not reading[other]
    }
    marks = [mark] if mark else sorted(shown) if len(shown) == 1 else [".", ","]
    result = Coordinate(np.full(len(cells), np.nan), np.full(len(cells), "", object), np.zeros(len(cells)))
    for index in np.flatnonzero(~absent).tolist():
        meanings = {_meaning(match) for point in marks if (match := readings[index][point])}
        if not isinstance(column[index], str) and (binary := plain_numbers(np.array([column[index]]))):
            meanings = {(binary.value[0], 0.0)}
        elif SCIENTIFIC.fullmatch(cells[index]):
            angle = read_angle(cells[index])
            meanings = {(signed(angle.size, angle.side), angle.step)}
        if len(meanings) == 1:
            result.value[index], result.step[index] = meanings.pop()
        elif meanings:
            table.reject(index, heading, "the mark could be for decimals or for thousands; give --decimal")
        else:
            table.reject(index, heading, f"{quoted(cells[index])} is not a number")
    return result


def _unlabelled(cell: object) -> object:
    """The "m E" that a number format puts after an easting changes nothing; a W or an S might."""
    is_plain = isinstance(cell, Labelled) and not {"S", "W"} & set(map(HEMISPHERES.get, words_of(cell.text)))
    return cell.number if isinstance(cell, Labelled) and is_plain else cell


def _meaning(match: re.Match[str]) -> tuple[float, float]:
    fraction = match["fraction"] or ""
    return float(re.sub(r"[^0-9-]", "", match["whole"]) + "." + fraction), 1 / 10 ** len(fraction)
