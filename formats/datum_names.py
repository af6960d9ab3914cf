"""The datums that a text names, and the other things that are called a datum."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from pyproj import CRS
from pyproj.database import query_crs_info
from pyproj.enums import PJType

from ..geodesy import InputError
from ..geodesy.crs import find_crs
from .words import words_of

_SHORT_NAME = (
    r"(?i:(?<![a-z])(?:(?:WGS|NAD|ED|AGD|GDA|ETRS|EUREF|PSAD|SAD|OSGB|NZGD)[ _-]?"
    r"(?:2020|2000|(?:19)?(?:27|36|49|50|56|66|69|72|83|84|89|94))|EPSG[ :_]{0,2}[0-9]{4,5})(?![0-9]))"
)
_LONG_NAME = (
    r"\b(?:[A-Z][A-Za-z]{1,20} ){1,4}(?i:datum|system)\b"
    r"(?: of [A-Z][a-z]+)?(?:,? (?:of )?[12][0-9]{3}\b)?"
)
_NAMES = re.compile(_SHORT_NAME), re.compile(_LONG_NAME)
_MONTH = r"(?:jan|feb|m[aä]r|maa|mrt|apr|ma[iyj]|mei|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}\.?"
_DATE = re.compile(
    r"(?i)\W*(?:\w+(?:da[gy]|tag|woch),? )?(?:den )?"
    r"(?:[0-9]{1,4}[./-] ?[0-9]{1,2}[./-] ?[0-9]{1,4}|[0-9]{1,2}[./-][0-9]{4}|[0-9]{4}-[0-9]{2}|[0-9]{8}"
    rf"|(?:[0-9]{{1,2}}[. -]{{0,2}})?{_MONTH}[ -]{{0,2}}[0-9]{{1,4}})(?![0-9])"
)
_VERTICAL = re.compile(
    r"\b(?:chart|vertical|tides?|tidal|(?:sea|water) level|(?:low|high) water|heights?|depths?|soundings?"
    r"|elevations?|peil|normaln\w+|\w*kartennull|skn|nhn|nn|llws|taw|zh|cd|hydrographique)\b"
)


class Naming(NamedTuple):
    start: int
    text: str
    crs: CRS


@lru_cache(maxsize=256)
def crs_named(text: str) -> CRS | None:
    """The CRS of "NAD27", or of "WGS 84 (EPSG:4326)", where the brackets decide."""
    bracketed = re.search(r"\(((?:[A-Za-z_]+:\w+|\+?proj=.*|[A-Z]+\[.*))\)\W*$", text[:10_000])
    name = re.sub(r"(?i)^EPSG[ :_]{0,2}(?=[0-9])", "EPSG:", bracketed[1] if bracketed else text.strip(" .,;"))
    try:
        return find_crs(name) if re.search("[A-Za-z]", name) else None
    except InputError:
        return None


def datums_named(text: str) -> list[Naming]:
    """The first mention of each name, in order."""
    found: dict[str, Naming] = {}
    for pattern in _NAMES:
        for match in pattern.finditer(text):
            for start, name in _shortenings(match):
                if (crs := crs_named(name)) and (crs.is_geographic or crs.is_projected):
                    found.setdefault(name, Naming(start, name, crs))
                    break
    return sorted(found.values(), key=lambda naming: naming.start)


def _shortenings(match: re.Match[str]) -> Iterator[tuple[int, str]]:
    """Capitals do not show where a name starts, as in "Annex Two European Datum 1950"."""
    words = re.finditer(r"(?<!\S)\S", match[0]) if match.re is _NAMES[1] else ()
    for start in [word.start() for word in words] or [0]:
        yield match.start() + start, match[0][start:]


def is_date(text: str) -> bool:
    """ "Datum" is German, Dutch and Swedish for it."""
    return _DATE.match(text) is not None


def is_vertical(text: str) -> bool:
    """Whether a text names a level for heights or depths, such as LAT."""
    words = words_of(text)
    if crs := crs_named(text):
        return crs.is_vertical and not crs.is_compound
    if _VERTICAL.search(" ".join(words)):
        return True
    return (
        "".join(word for word in words if word not in ("approx", "approximately", "datum"))
        in _vertical_names()
    )


@cache
def _vertical_names() -> set[str]:
    names = (info.name for info in query_crs_info("EPSG", [PJType.VERTICAL_CRS]))
    # Abbreviations only: many a town has given its name to a datum of each kind.
    return {"".join(words_of(name.split()[0])) for name in names if name.split()[0].isupper()}
