"""The report of `measure`."""

from dataclasses import fields
from typing import TYPE_CHECKING, Any

from ...formats.csv_output import records_text
from ...formats.systems import datum_words
from ...validators.measure.results import Measurement
from ...validators.result import plain
from ..document import Document, Picture, Section
from .sections import sections

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TITLES = {
    "area": "Area of",
    "legs": "Legs of",
    "crossings": "Crossings of",
    "nearest": "Distances to",
    "grid": "Lease grid crossings of",
}
_TABLES = ("rings", "legs", "points", "trace", "crossings", "overlaps", "blocks", "polynomials")


def document(result: Measurement) -> Document:
    def draw(figure: "Figure") -> None:
        from .drawing import draw_map

        draw_map(figure, result)

    points = result.boundary.points
    chart = Picture(f"On {points.datum}; azimuthal equidistant projection.", draw, 5.5)
    return Document(f"{_TITLES[result.kind]} {points.files[0]}", [Section("Map", [chart]), *sections(result)])


def files(result: Measurement) -> dict[str, str]:
    """Each table of the JSON that has rows, as CSV."""
    datum = datum_words(result.boundary.points.datum)
    written = {}
    for name in (each.name for each in fields(result) if each.name in _TABLES):
        if rows := [_flat(record) | {"datum": datum} for record in plain(getattr(result, name))]:
            written[f"{name}.csv"] = records_text(rows)
    return written


def _flat(record: dict[str, Any]) -> dict[str, Any]:
    flat = {}
    for key, value in record.items():
        if isinstance(value, dict):
            flat.update({f"{key}_{inner}": each for inner, each in value.items()})
        else:
            flat[key] = " ".join(map(repr, value)) if isinstance(value, list) else value
    return flat
