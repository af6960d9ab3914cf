"""Coordinate reference systems, from what users type."""

import re
from dataclasses import dataclass, field
from functools import cache

from pyproj import CRS
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import CRSError

from .ellipsoid import Ellipsoid
from .errors import InputError

# Spares the commonest names a search of the whole registry, and adds one that EPSG has as an alias.
_COMMON_NAMES = {"WGS84": 4326, "WGS72": 4322, "NAD27": 4267, "NAD83": 4269, "ED50": 4230, "EUREF89": 4258}
_DEFINITION = re.compile(r"^\d+$|^[A-Za-z_]+:+\S+$|[\[{=]")


@dataclass(frozen=True)
class Datum:
    """A geographic CRS. Whatever axis order and unit it declares, positions are degrees here."""

    name: str
    code: str | None
    ellipsoid: Ellipsoid
    crs: CRS = field(repr=False, compare=False)

    def __str__(self) -> str:
        return f"{self.name} ({self.code})" if self.code else self.name

    def same_as(self, other: "Datum") -> bool:
        """Whether the same figures mean the same place on both."""
        return self.crs.equals(other.crs, ignore_axis_order=True)


def find_crs(text: str | int | CRS, name: str = "--crs") -> CRS:
    """The CRS of an EPSG code, its name or its datum's, WKT or a PROJ string. `name` is for messages."""
    if isinstance(text, CRS):
        return text
    written = str(text).strip()
    try:
        # PROJ matches names loosely ("foo" gives Amersfoort), so names are looked up here.
        if _DEFINITION.search(written):
            return CRS.from_user_input(written)
        name_key = _squeezed(written)
        if code := (
            _COMMON_NAMES.get(name_key)
            or _codes_by_name().get(name_key)
            or _codes_by_datum_name().get(_essence(written))
        ):
            return CRS.from_epsg(code)
    except CRSError:
        pass
    raise InputError(
        f"{name}: {written[:80]!r} is not a known CRS; give an EPSG code (EPSG:4326), "
        "an exact name (WGS84, NAD27, ED50), WKT or a PROJ string"
    )


def find_datum(text: str | int | CRS, name: str = "--crs") -> Datum:
    """As `find_crs`, where only a geographic CRS will do.

    >>> str(find_datum("nad 27"))
    'NAD27 (EPSG:4267)'
    """
    crs = find_crs(text, name)
    if not crs.is_geographic or crs.is_derived:
        raise InputError(
            f"{name}: {crs.name} is a {crs.type_name}, but a geographic CRS (latitude, longitude) is needed"
        )
    return datum_of(crs)


def datum_of(crs: CRS) -> Datum:
    """The geographic CRS that a geographic or projected one is built on."""
    base, figure = crs.geodetic_crs, crs.ellipsoid
    if base is None or figure is None:
        raise InputError(f"{crs.name} is a {crs.type_name}, which has no latitudes and longitudes")
    base = base.to_2d()
    authority = base.to_authority(min_confidence=90)
    ellipsoid = Ellipsoid(figure.name, figure.semi_major_metre, figure.inverse_flattening)
    name = base.name if base.name != "unknown" else f"an unnamed datum on the ellipsoid {figure.name}"
    return Datum(name, ":".join(authority) if authority else None, ellipsoid, base)


def _squeezed(name: str) -> str:
    return re.sub(r"[\s_-]", "", name).upper()


@cache
def _codes_by_name() -> dict[str, int]:
    kinds = [PJType.GEOGRAPHIC_2D_CRS, PJType.PROJECTED_CRS]
    return {_squeezed(info.name): int(info.code) for info in query_crs_info("EPSG", kinds)}


def _essence(name: str) -> str:
    """What the spellings of one name share.

    >>> _essence("ED 1950"), _essence("Tokyo Datum"), _essence("GCS_North_American_1927")
    ('ED50', 'TOKYO', 'NORTHAMERICAN27')
    """
    words = re.findall(r"[^\W\d_]+|\d+", re.sub(r"^(GCS|D)_", "", name.upper()))
    kept = (word for word in words if word not in ("THE", "OF", "DATUM", "ENSEMBLE"))
    return "".join(re.sub(r"^19(?=\d\d$)", "", word) for word in kept)


@cache
def _codes_by_datum_name() -> dict[str, int]:
    """Geographic CRSs by the `_essence` of their names and their datums', unless two datums share it."""
    codes: dict[str, dict[str, int]] = {}
    for code in sorted(int(info.code) for info in query_crs_info("EPSG", [PJType.GEOGRAPHIC_2D_CRS])):
        crs = CRS.from_epsg(code)
        datum = crs.datum.name if crs.datum else crs.name
        for name in (crs.name, datum):
            codes.setdefault(_essence(name), {}).setdefault(datum, code)
    return {name: min(by_datum.values()) for name, by_datum in codes.items() if len(by_datum) == 1}
