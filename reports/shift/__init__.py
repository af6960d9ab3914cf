"""The reports of `shift`."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from ...formats.angles import format_dms
from ...formats.csv_output import csv_text, records_text
from ...formats.headings import COORDINATE_ROLES, role_of
from ...formats.systems import datum_words
from ...formats.words import Axis
from ...geodesy.points import PointList
from ...validators.result import plain
from ...validators.shift import Relation, Shift
from ..document import Document
from . import relation, study

_DMS_DECIMALS = 5  # Rounds by at most 0.16 mm
_NOT_SHIFTED = "unshifted"


def document(result: Shift | Relation) -> Document:
    return relation.document(result) if isinstance(result, Relation) else study.document(result)


def files(result: Shift | Relation) -> dict[str, str]:
    if isinstance(result, Relation):
        return _tables({"residuals": result.points})
    tables = {
        "shifts": result.points,
        "legs": result.legs,
        "facilities": result.facilities,
        "blocks": result.blocks,
    }
    return {
        "shifted.csv": _list(result.shifted, _decimal),
        "shifted-dms.csv": _list(result.shifted, partial(format_dms, decimals=_DMS_DECIMALS)),
        **_tables(tables),
    }


def _tables(tables: dict[str, Any]) -> dict[str, str]:
    return {f"{name}.csv": records_text(plain(records)) for name, records in tables.items() if records}


def _list(points: PointList, spell: Callable[[float, Axis], str]) -> str:
    """The list with every column that it came with."""
    accuracies = [f"{each!r} m" if each >= 0 else "" for each in points.accuracy_m.tolist()]
    optional: dict[str, Iterable[str]] = {
        "party": points.parties,
        "part": points.parts,
        "line": points.lines,
        "accuracy": accuracies,
    }
    columns: list[tuple[str, Any]] = [
        ("id", points.ids),
        ("lat", [spell(each, "lat") for each in points.lat.tolist()]),
        ("lon", [spell(each, "lon") for each in points.lon.tolist()]),
        ("datum", [datum_words(points.datum)] * len(points)),
        *((name, cells) for name, cells in optional.items() if any(cells)),
        *((_old_heading(name), cells) for name, cells in points.extra.items()),
    ]
    return csv_text([name for name, _ in columns], zip(*(cells for _, cells in columns), strict=True))


def _old_heading(heading: str) -> str:
    """Other coordinates, such as the eastings that were read, must not pass for ones on the new datum."""
    is_coordinate = any(role_of(heading) in roles for roles in COORDINATE_ROLES)
    return f"{_NOT_SHIFTED} {heading}" if is_coordinate and not heading.startswith(_NOT_SHIFTED) else heading


def _decimal(degrees: float, _: Axis) -> str:
    """Reads back as the same double, and has too many places to be taken for a rounded figure."""
    return text if float(text := f"{degrees:.15f}") == degrees else repr(degrees)
