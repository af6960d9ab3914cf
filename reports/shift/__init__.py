"""The reports of `shift`."""

from collections.abc import Iterable, Sequence
from typing import Any

from ...formats.csv_output import csv_text, records_text
from ...formats.systems import datum_words
from ...geodesy.points import PointList
from ...validators.result import plain
from ...validators.shift import Relation, Shift
from ..document import Document
from . import relation, study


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
    return {"shifted.csv": _list(result.shifted), **_tables(tables)}


def _tables(tables: dict[str, Any]) -> dict[str, str]:
    return {f"{name}.csv": records_text(plain(records)) for name, records in tables.items() if records}


def _list(points: PointList) -> str:
    """The list with every column that it came with. Coordinates read back as the same doubles."""
    accuracies = [f"{each!r} m" if each >= 0 else "" for each in points.accuracy_m.tolist()]
    optional: dict[str, Iterable[str]] = {
        "party": points.parties,
        "part": points.parts,
        "line": points.lines,
        "accuracy": accuracies,
    }
    columns: list[tuple[str, Any]] = [
        ("id", points.ids),
        ("lat", _decimals(points.lat.tolist())),
        ("lon", _decimals(points.lon.tolist())),
        ("datum", [datum_words(points.datum)] * len(points)),
        *((name, cells) for name, cells in optional.items() if any(cells)),
        *points.extra.items(),
    ]
    return csv_text([name for name, _ in columns], zip(*(cells for _, cells in columns), strict=True))


def _decimals(degrees: Sequence[float]) -> list[str]:
    """Never so few places that a reader would take the figure for a rounded one."""
    return [text if float(text := f"{each:.15f}") == each else repr(each) for each in degrees]
