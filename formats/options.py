"""What a user can say to settle how a file is read."""

from collections.abc import Mapping
from typing import TypedDict

from ..geodesy import InputError, LineType
from ..geodesy.options import flag_of


class ReadingOptions(TypedDict, total=False):
    """Options of every reader. None means "not given"."""

    crs: str | int | None
    """An EPSG code, a name, WKT or a PROJ string."""
    hemisphere: str | None
    """NE, NW, SE or SW, for coordinates that state none, and for the letter O."""
    line: str | None
    """geodesic or loxodrome: the type of legs that name none."""
    columns: str | Mapping[str, str | int] | None
    """Headings or numbers of columns, as "lat=B,lon=3" or a mapping. "line=" means there is none."""
    encoding: str | None
    """Of a text file that is not Unicode, such as "cp1252"."""
    decimal: str | None
    """The decimal mark, "." or ",", of numbers such as 1,234."""
    sheet: str | int | None
    """The sheet of a workbook, by name or number."""
    layer: str | None
    """The layer of a GeoPackage."""
    packed: bool | None
    """Whether angles are written ddmmss.sss."""
    longitude_360: bool | None
    """Whether longitudes run from 0 to 360."""
    skip_bad_rows: bool | None
    """Go on without unreadable rows; the verdict then cannot be a pass."""


_CHOICES = {"hemisphere": ("NE", "NW", "SE", "SW"), "decimal": (".", ",")}
_TYPES: dict[str, tuple[type, ...]] = {
    "columns": (str, Mapping),
    "encoding": (str,),
    "sheet": (str, int),
    "layer": (str,),
    "packed": (bool,),
    "longitude_360": (bool,),
    "skip_bad_rows": (bool,),
}


def check_options(options: ReadingOptions) -> None:
    """Refuses a misspelt option or value, which would otherwise be ignored."""
    LineType.named(options.get("line"))
    for key, value in options.items():
        flag = flag_of(key)
        if key not in ReadingOptions.__annotations__:
            raise InputError(
                f"{key!r} is not an option; for reading: {', '.join(ReadingOptions.__annotations__)}"
            )
        if value is None:
            continue
        if key in _CHOICES and str(value).lower() not in (choice.lower() for choice in _CHOICES[key]):
            raise InputError(f"{flag}: {value!r} is not one of {', '.join(map(repr, _CHOICES[key]))}")
        if key in _TYPES and not isinstance(value, _TYPES[key]):
            raise InputError(
                f"{flag}: {value!r} is not a {' or '.join(kind.__name__ for kind in _TYPES[key])}"
            )
