"""The maps of arrows, and the profile along the line."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator

from ...geodesy import lines
from ...geodesy.arrays import Floats
from ...geodesy.points import PointList
from ...validators.result import Verdict
from ...validators.shift import JudgedShift, Relation, Shift
from ..chart import MOST_VECTOR_POINTS, Chart
from ..pictures import BLUE, INK, MUTED, ORANGE, PURPLE, RED

_MOST_ARROWS = 400
_MOST_LABELS = 60
_LONGEST_ARROW = 0.055  # Of the map's width
_MARKS = {Verdict.FAIL: (RED, "X", "over the limit"), Verdict.UNDECIDED: (PURPLE, "D", "undecided")}


def draw_shifts(figure: Figure, result: Shift) -> None:
    points = result.shifted
    chart = Chart(figure, points.datum.ellipsoid, points.lat, points.lon)
    for number, legs in enumerate(result.drawn_legs):
        chart.legs(legs, color=MUTED, linewidth=1.0, **({} if number else {"label": "shifted line"}))
    _arrows(chart, points, np.array([(each.east_m, each.north_m) for each in result.points]), "shift")
    for verdict, (colour, marker, label) in _MARKS.items():
        marked = np.array([each.verdict is verdict for each in result.points])
        chart.points(
            points.lat[marked], points.lon[marked], color=colour, marker=marker, markersize=6, label=label
        )
    if moved := result.facilities:
        lat, lon = [each.lat for each in moved], [each.lon for each in moved]
        chart.points(lat, lon, color=ORANGE, marker="s", markersize=5, label="facility that changes sides")
        chart.labels([each.id for each in moved], lat, lon, ORANGE)
    chart.finish()


def draw_residuals(figure: Figure, result: Relation) -> None:
    points = result.second
    chart = Chart(figure, points.datum.ellipsoid, points.lat, points.lon)
    residuals = [(each.residual_east_m, each.residual_north_m) for each in result.points]
    _arrows(chart, points, np.nan_to_num(residuals), "residual")
    wrong = np.array([not each.explained for each in result.points])
    chart.points(
        points.lat[wrong], points.lon[wrong], color=RED, marker="X", markersize=6, label="not explained"
    )
    chart.finish()


def _arrows(chart: Chart, points: PointList, east_and_north: Floats, name: str) -> None:
    chart.points(points.lat, points.lon, color=INK, markersize=2.5)
    if len(points) <= _MOST_LABELS:
        chart.labels(points.ids.tolist(), points.lat, points.lon)
    sizes = np.hypot(*east_and_north.T)
    if not sizes.max() > 1e-6:
        return
    _make_room_for_arrows(chart)
    shown = np.union1d(np.arange(0, len(points), len(points) // _MOST_ARROWS + 1), [sizes.argmax()])
    lat, lon, azimuth = points.lat[shown], points.lon[shown], np.degrees(np.arctan2(*east_and_north[shown].T))
    # North is not up everywhere on the map, so each arrow's direction is projected too.
    ahead = lines.direct(chart.ellipsoid, lat, lon, azimuth, np.ones(len(shown)))
    start = np.array(chart.project(lat, lon))
    direction = np.array(chart.project(ahead.lat, ahead.lon)) - start
    arrows = chart.axes.quiver(
        *start, *(direction / np.hypot(*direction) * sizes[shown]),
        color=BLUE, width=0.0025, scale_units="width", scale=sizes.max() / _LONGEST_ARROW, zorder=3,
    )  # fmt: skip
    key = float(MaxNLocator(2, steps=[1, 2, 5, 10]).tick_values(0, sizes.max())[1])
    chart.axes.quiverkey(arrows, 0.93, 0.04, key, f"{name} of {key:g} m", labelpos="W")


def _make_room_for_arrows(chart: Chart) -> None:
    """Widens the frame until the longest arrow fits on any side of any point."""
    limits = np.array([chart.axes.get_xlim(), chart.axes.get_ylim()])
    middle, (width, height) = limits.mean(axis=1, keepdims=True), np.ptp(limits, axis=1)
    x, y = middle + (limits - middle) / (1 - 2 * _LONGEST_ARROW * width / height)
    chart.axes.set(xlim=x, ylim=y)


def draw_profile(figure: Figure, result: Shift) -> None:
    profile = result.profile
    upper, lower = figure.subplots(2, sharex=True, height_ratios=(2, 1))
    along, many = profile.along_m / 1e3, len(profile.along_m) > MOST_VECTOR_POINTS
    upper.plot(along, profile.shift_m, color=INK, linewidth=1.0, label="shift", rasterized=many)
    upper.plot(along, profile.across_m, color=BLUE, label="across the line, to the left", rasterized=many)
    if isinstance(result, JudgedShift):
        upper.axhline(result.max_shift_m, color=RED, linestyle="--", linewidth=0.8, label="limit")
    lower.plot(along, profile.departure_m, color=ORANGE, label="whole leg, to the left", rasterized=many)
    for axes in (upper, lower):
        axes.axhline(0, color=MUTED, linewidth=0.6)
        axes.yaxis.set_major_formatter(EngFormatter(unit="m"))
    lower.set_xlabel("km along the line" if len(result.lines) == 1 else "km along the lines, laid end to end")
    figure.legend(loc="outside upper center", ncols=4)
