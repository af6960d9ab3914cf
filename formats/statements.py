"""What titles, headings and notes say about the datum and the hemispheres."""

import re
from collections.abc import Iterable

from pyproj import CRS

from ..geodesy import InputError
from ..geodesy.crs import find_crs
from .table import Table
from .words import AXIS_OF, AXIS_WORDS, HEMISPHERES, words_of

DATUM_NAME = re.compile(
    r"(?<![a-z])(WGS|NAD|ED|AGD|GDA|ETRS|EUREF|PSAD|SAD|OSGB|NZGD)"
    r"[ _-]?(2020|2000|27|36|49|50|56|66|69|72|83|84|89|94)"
    r"(?![0-9])",
    re.IGNORECASE,
)
_CLAUSE_ENDS = {"", "and", "et", "en", "und", "y", "of", "greenwich", "equator", "ekvator"}
_STATEMENT = re.compile(r"\W{0,4}(?:(?:geodetic|horizontal) )?(?:datum|crs)\s*[:=]\s*(.+)", re.IGNORECASE)


def crs_named(text: str) -> CRS | None:
    """The CRS of "NAD27", or of "WGS 84 (EPSG:4326)", where the brackets decide."""
    bracketed = re.search(r"\(((?:[A-Za-z_]+:\w+|\+?proj=.*|[A-Z]+\[.*))\)\W*$", text[:10_000])
    try:
        return (
            find_crs(bracketed[1] if bracketed else text.strip(" .,;"))
            if re.search("[A-Za-z]", text)
            else None
        )
    except InputError:
        return None


def datums_named(text: str) -> list[CRS]:
    names = dict.fromkeys(match[1] + match[2] for match in DATUM_NAME.finditer(text))
    return [crs for name in names if (crs := crs_named(name))]


def hemispheres_named(text: str) -> dict[str, str]:
    """The letter for each axis that "Latitude (N)" or "all longitudes are west" gives."""
    words = ["", *(word for word in words_of(text) if word not in ("are", "is", "all", "de")), "", ""]
    near = set()
    for place, word in enumerate(words):
        if word in AXIS_WORDS or word == "koordinat":
            after, further = words[place + 1 : place + 3]
            # Not the West of "longitude, West Florida".
            ends = (
                len(after) == 1 or further in AXIS_WORDS or further in HEMISPHERES or further in _CLAUSE_ENDS
            )
            near |= {words[place - 1], after if ends else ""}
    letters = {HEMISPHERES[word] for word in near if word in HEMISPHERES}
    if {"positive", "negative"} & set(words) or re.search(r"\b(N ?/ ?S|E ?/ ?W)\b", text):
        return {}
    by_axis = {axis: [letter for letter in letters if AXIS_OF[letter] == axis] for axis in ("lat", "lon")}
    return {axis: found[0] for axis, found in by_axis.items() if len(found) == 1}


def take_statements(table: Table, lines: Iterable[tuple[int, str]]) -> None:
    """A line "Datum: ..." is the file's own CRS. Any other mention of a datum can only raise a doubt."""
    for row, line in lines:
        statement = _STATEMENT.match(line)
        if statement and (crs := crs_named(statement[1])):
            state_crs(table, crs)
        elif len(table.mentioned) < 100:
            table.mentioned += [(row, crs) for crs in datums_named(line)]


def state_crs(table: Table, crs: CRS) -> None:
    if table.crs is None or (crs.is_projected and crs.geodetic_crs == table.crs):
        table.crs = crs
    elif not any(crs.equals(own, ignore_axis_order=True) for own in (table.crs, table.crs.geodetic_crs)):
        raise InputError(
            f"{table.name}: states both {table.crs.name} and {crs.name}; give each row's in a datum column"
        )
