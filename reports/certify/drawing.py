"""The pictures of a certification."""

from collections import Counter
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from ...geodesy import Ellipsoid, Feature, Position, lines
from ...geodesy.arrays import Floats
from ...solvers.karney.feet import distance_to_legs
from ...validators.certify.result import Certification, PointCheck
from ...validators.line.vertices import Vertices
from ...validators.result import Verdict
from ..baselines import draw_baselines
from ..chart import MOST_VECTOR_POINTS, Chart
from ..pictures import BLUE, GREEN, INK, MUTED, ORANGE, PURPLE, RED, place_labels

_MOST_CONSTRUCTED = 150
_MOST_NAMED = 60
_FLOOR_M = 1e-4
_MARKS: dict[Verdict, dict[str, Any]] = {
    Verdict.PASS: {"color": GREEN, "marker": "o", "markersize": 3.5, "label": "Passes", "zorder": 4},
    Verdict.UNDECIDED: {"color": PURPLE, "marker": "D", "markersize": 5, "label": "Undecided", "zorder": 5},
    Verdict.FAIL: {"color": RED, "marker": "X", "markersize": 8, "label": "Fails", "zorder": 6},
}


def draw_map(figure: Figure, result: Certification) -> None:
    points, truth = result.published, result.truth
    rows = _controlling_rows(result, truth) if truth else []
    base = truth.network.baselines.points if truth else points
    chart = Chart(
        figure,
        points.datum.ellipsoid,
        np.append(points.lat, base.lat[rows]),
        np.append(points.lon, base.lon[rows]),
    )
    if truth:
        trace = truth.trace
        chart.paths(
            ((trace.lat[k], trace.lon[k]) for k in trace.rows_of_lines()),
            color=BLUE,
            linewidth=1.2,
            label="True line",
            zorder=3,
        )
        chart.paths(
            _construction(result, truth), color="#c3cad2", linewidth=0.6, label="Construction", zorder=0.5
        )
    if result.boundary:
        chart.legs(
            result.boundary.legs,
            color=ORANGE,
            linewidth=3 if truth else 1.2,
            alpha=0.6,
            label="Published line",
            zorder=2,
        )
    astray = [leg.worst for leg in result.legs if leg.verdict is not Verdict.PASS]
    chart.points(
        *_columns(astray),
        color=RED,
        marker="^",
        markerfacecolor="none",
        markersize=7,
        label="Leg strays",
        zorder=5,
    )
    for verdict, style in _styles(result).items():
        chart.points(*_columns([p for p in result.points if p.verdict is verdict]), **style)
    for group, colour in _named(result):
        chart.labels([p.id for p in group], *_columns(group), colour)
    if truth:
        draw_baselines(chart, truth.network.baselines, rows)
    chart.finish()


def draw_offsets(figure: Figure, result: Certification) -> None:
    axes = figure.add_subplot()
    along = _distances_along(result)
    offset = np.maximum([p.offset_m or 0 for p in result.points], _FLOOR_M)
    allowance = np.maximum([p.allowance_m or 0 for p in result.points], _FLOOR_M)
    order, many = np.argsort(along), len(along) > MOST_VECTOR_POINTS
    axes.plot(
        along[order],
        allowance[order],
        color=MUTED,
        linewidth=1.2,
        marker="_",
        label="Allowance",
        rasterized=many,
        zorder=5,
    )
    for verdict, style in _styles(result).items():
        if chosen := [k for k, p in enumerate(result.points) if p.verdict is verdict]:
            axes.plot(along[chosen], offset[chosen], linestyle="", rasterized=many, **style)
    axes.set(yscale="log", xlabel="Along the true line (km)", ylabel="Offset (m)")
    axes.set_ylim(min(offset.min(), allowance.min() / 10) / 2, max(offset.max(), allowance.max()) * 5)
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.10g}"))
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.grid(axis="y", color="#e6eaee")
    figure.legend(loc="outside lower center", ncols=4)
    astray = [k for k in np.argsort(-offset) if result.points[k].verdict is not Verdict.PASS]
    place_labels(axes, [(result.points[k].id, along[k], offset[k], RED) for k in astray[:_MOST_NAMED]])


def _styles(result: Certification) -> dict[Verdict, dict[str, Any]]:
    """Marks shrink where there are many of a kind."""
    counts = Counter(point.verdict for point in result.points)
    return {
        verdict: {**style, "markersize": 1.5 if verdict is Verdict.PASS else 3}
        if counts[verdict] > 300
        else style
        for verdict, style in _MARKS.items()
    }


def _columns(places: list[Position] | list[PointCheck]) -> tuple[list[float], list[float]]:
    return [each.lat for each in places], [each.lon for each in places]


def _named(result: Certification) -> list[tuple[list[PointCheck], str]]:
    astray = sorted(
        (p for p in result.points if p.verdict is not Verdict.PASS), key=lambda p: -(p.offset_m or 0)
    )
    passing = [p for p in result.points if p.verdict is Verdict.PASS and len(result.points) <= _MOST_NAMED]
    return [(astray[:_MOST_NAMED], RED), (passing, INK)]


def _controlling_rows(result: Certification, truth: Vertices) -> list[int]:
    baselines = truth.network.baselines
    return sorted(
        {row for features in result.controlling for feature in features for row in baselines.rows_of(feature)}
    )


def _construction(result: Certification, truth: Vertices) -> list[tuple[list[float], list[float]]]:
    """From each correct position to the nearest point of each of its controls."""
    baselines = truth.network.baselines
    every = 1 + len(result.points) // _MOST_CONSTRUCTED
    paths = []
    for point, features in list(zip(result.points, result.controlling, strict=True))[::every]:
        for shape in map(baselines.shape_of, features):
            if point.correct:
                paths.append(
                    _columns([point.correct, _nearest_of(baselines.ellipsoid, shape, point.correct)])
                )
    return paths


def _nearest_of(ellipsoid: Ellipsoid, shape: Feature, position: Position) -> Position:
    if isinstance(shape, Position):
        return shape
    legs, only = lines.Legs.of(ellipsoid, [shape]), np.zeros(1, np.intp)
    foot = legs.at(only, distance_to_legs(legs, only, np.array([position.lat]), np.array([position.lon]))[1])
    return Position(foot.lat[0], foot.lon[0])


def _distances_along(result: Certification) -> Floats:
    """Kilometres from the first point, with the lines laid end to end."""
    line = np.array([p.line for p in result.points])
    along = np.array([p.chainage_m for p in result.points]) / 1e3
    start = 0.0
    for each in np.unique(line):
        along[line == each] += start - along[line == each].min()
        start = along[line == each].max()
    return np.asarray(along)
