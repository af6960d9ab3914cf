"""What titles, headings and notes say about the datum and the hemispheres."""

import re
from collections.abc import Iterable
from itertools import islice

from pyproj import CRS

from ..geodesy import InputError
from .datum_names import crs_named, datums_named, is_date, is_vertical
from .headings import is_subheading
from .table import Table
from .words import AXIS_OF, AXIS_WORDS, HEMISPHERES, words_of

_CLAUSE_ENDS = {"", "and", "et", "en", "und", "y", "of", "greenwich", "equator", "ekvator"}
_LABEL = re.compile(
    r"(?:^\W{0,4}|[.;,|(] {0,8}|(?P<before>\w{1,20}) (?=[A-Z]))"
    r"(?i:(?:(?:geodetic|horizontal|map) )?(?P<firm>datum|crs|srs|epsg)"
    r"|(?:co-?ordinate |geodetic |spatial )?(?:reference |coordinate |geodetic )system|système géodésique)"
    r"(?: {0,8}(?P<colon>[:=])| )"
)
_OTHER_DATUM = re.compile(
    r"(?i)vertical|chart|height|depth|tidal|sounding|source|target|original|old|new|former|previous|from|to"
)
_NO_VALUE = re.compile(r"(?i)[\W_]*(?:n/?a|none|null|unknown|not (?:stated|known|specified))?[\W_]*")
_LONGEST_VALUE = 10_000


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
    """ "Datum: ..." is the file's own CRS. Any other mention of a datum can only raise a doubt."""
    for row, line in lines:
        take_labelled_datums(table, row, line)
        if len(table.mentioned) < 100:
            table.mentioned += [(row, naming.crs) for naming in datums_named(line)]


def take_labelled_datums(table: Table, row: int, line: str) -> None:
    for label in islice(_LABEL.finditer(line), 10):
        if _OTHER_DATUM.fullmatch(label["before"] or ""):
            continue
        value = line[label.end() : label.end() + _LONGEST_VALUE].strip()
        if label["colon"]:
            crs = crs_stated(value, label["firm"] or "")
            if crs is None and label["firm"] and may_be_a_datum(value):
                table.unknown_datums.append((row, value))
        else:  # As two cells of a title give it
            crs = crs_stated(value, "") if label.start() == 0 and crs_named(value) else None
            crs = None if label["before"] else crs
        if crs:
            state_crs(table, crs)


def crs_stated(value: str, label: str) -> CRS | None:
    """The one horizontal CRS that a value gives, as in "ED50 (Hayford), depths below LAT"."""
    is_year = label.lower() == "datum" and re.fullmatch("(19|20)[0-9]{2}", value)
    whole = crs_named(f"EPSG:{value}" if value.isdecimal() and not is_year else value)
    if whole or is_date(value):
        return whole if whole and not is_vertical(whole.srs) else None
    # What stands in brackets only explains the name before them, if that is known.
    for text in (re.sub(r"\([^()]*\)", ";", value), value):
        found = [crs for piece in _pieces(text) if (crs := _crs_of_piece(piece))]
        if found:
            return found[0] if all(crs.geodetic_crs == found[0].geodetic_crs for crs in found) else None
    return None


def _crs_of_piece(piece: str) -> CRS | None:
    if crs := crs_named(piece):
        return None if is_vertical(piece) else crs
    named = datums_named(piece)
    return named[0].crs if len(named) == 1 and named[0].start == 0 else None


def _pieces(value: str) -> list[str]:
    """Up to the next sentence or label."""
    own = re.split(r"(?<=\w{3})\. | \w+: ", value[:300])[0]
    return [piece.strip() for piece in re.split(r"[,;/|()]| - ", own) if not _NO_VALUE.fullmatch(piece)]


def may_be_a_datum(value: str) -> bool:
    """Whether a value that gives no CRS is anything but a blank, a date or a level for depths."""
    return not (_NO_VALUE.fullmatch(value[:300]) or is_date(value) or all(map(is_vertical, _pieces(value))))


def take_heading_datums(table: Table, headings: list[str]) -> None:
    """Such as "lat_nad27", "Latitude (EPSG:4230)" or "Latitude (Tokyo)"."""
    for heading in headings:
        found = [naming.crs for naming in datums_named(heading)]
        for aside in re.findall(r"[(\[,;] ?([^()\[\],;]+)", heading):
            if is_subheading(aside) or datums_named(aside):
                continue
            if crs := crs_stated(aside, "") if not aside.isdecimal() else None:
                found.append(crs)
            elif {"datum", "epsg"}.intersection(words_of(aside)):
                table.unknown_datums.append((None, aside))
        # The datum of "NAD83(CSRS)" is not NAD83.
        whole = crs_named(heading.partition("(")[2].rpartition(")")[0]) if found else None
        for crs in [whole] if whole else found:
            state_crs(table, crs)


def state_crs(table: Table, crs: CRS) -> None:
    if table.crs is None or (crs.is_projected and crs.geodetic_crs == table.crs):
        table.crs = crs
    elif not any(crs.equals(own, ignore_axis_order=True) for own in (table.crs, table.crs.geodetic_crs)):
        raise InputError(
            f"{table.name}: states both {table.crs.name} and {crs.name}; give each row's in a datum column"
        )
