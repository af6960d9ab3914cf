"""The map of a measurement."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...geodesy.arrays import take
from ...geodesy.lines import Legs
from ...validators.measure.results import (
    CrossingsMeasurement,
    GridMeasurement,
    LegsMeasurement,
    Measurement,
    NearestMeasurement,
)
from ...validators.tenement.boundary import Boundary
from ..chart import Chart
from ..pictures import BLUE, GREEN, INK, MUTED, ORANGE, PURPLE, RED

_COLOURS = {"geodesic": BLUE, "loxodrome": ORANGE, "meridian": GREEN, "parallel": PURPLE}
_MOST_LABELS = 60


def draw_map(figure: Figure, result: Measurement) -> None:
    boundary = result.boundary
    chart = Chart(figure, boundary.legs.ellipsoid, *_extent(result))
    match result:
        case LegsMeasurement():
            _other_type(chart, result)
        case CrossingsMeasurement():
            chart.legs(result.other.legs, color=MUTED, label=result.other.points.files[0])
            _marks(chart, result.crossings, "crossing")
        case NearestMeasurement():
            _clearances(chart, result)
        case GridMeasurement():
            chart.paths(result.block_outlines, color=MUTED, linewidth=0.5, label="blocks crossed")
            _marks(chart, result.crossings, "grid crossing")
    _boundary(chart, boundary)
    chart.finish()


def _extent(result: Measurement) -> tuple[Any, Any]:
    """Points along every leg, since a long one bulges far beyond its ends."""
    drawn = [result.boundary.legs, *([result.other.legs] if isinstance(result, CrossingsMeasurement) else [])]
    if isinstance(result, LegsMeasurement):
        drawn.append(_swapped(result.boundary.legs))
    stations = [legs.at(*legs.divide(np.full(len(legs), 4))) for legs in drawn]
    lat, lon = [each.lat for each in stations], [each.lon for each in stations]
    if isinstance(result, NearestMeasurement):
        lat.append(np.array([point.lat for point in result.points]))
        lon.append(np.array([point.lon for point in result.points]))
    return np.concatenate(lat), np.concatenate(lon)


def _boundary(chart: Chart, boundary: Boundary) -> None:
    points = boundary.points
    for name, colour in _COLOURS.items():
        chart.legs(take(boundary.legs, boundary.types == name), color=colour, linewidth=1.4, label=name)
    if len(points) <= _MOST_LABELS:
        _, distinct = np.unique(np.column_stack([points.lat, points.lon]), axis=0, return_index=True)
        shown = points.take(np.sort(distinct))
        chart.points(shown.lat, shown.lon, color=INK)
        chart.labels(shown.ids.tolist(), shown.lat, shown.lon)


def _marks(chart: Chart, points: Sequence[Any], label: str) -> None:
    size = 5 if len(points) <= _MOST_LABELS else 2
    lat, lon = [point.lat for point in points], [point.lon for point in points]
    chart.points(lat, lon, color=RED, markersize=size, zorder=3, label=label)


def _swapped(legs: Legs) -> Legs:
    return Legs.between(
        legs.ellipsoid, legs.start_lat, legs.start_lon, legs.end_lat, legs.end_lon, ~legs.rhumb
    )


def _other_type(chart: Chart, result: LegsMeasurement) -> None:
    chart.legs(
        _swapped(result.boundary.legs),
        color=MUTED,
        linewidth=0.8,
        linestyle="--",
        label="the other type of line",
    )
    _marks(chart, result.points, "point at a distance")


def _clearances(chart: Chart, result: NearestMeasurement) -> None:
    ends = np.array([(point.lat, point.lon, point.foot.lat, point.foot.lon) for point in result.points]).T
    rhumb = np.full(len(result.points), result.by == "loxodrome")
    shortest = Legs.between(result.boundary.legs.ellipsoid, ends[0], ends[1], ends[2], ends[3], rhumb)
    chart.legs(shortest, color=RED, linewidth=0.7, label=f"shortest {result.by}")
    _marks(chart, result.points, "point")
    if len(result.points) <= _MOST_LABELS:
        chart.labels([point.id for point in result.points], ends[0], ends[1], RED)
