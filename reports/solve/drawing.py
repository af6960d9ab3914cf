"""The map of a solved line."""

import numpy as np
from matplotlib.figure import Figure

from ...validators.line.vertices import Kind
from ...validators.solve.result import Solved
from ..baselines import draw_baselines
from ..chart import Chart
from ..pictures import BLUE, ORANGE

_MOST_MARKED = 400


def draw_map(figure: Figure, result: Solved) -> None:
    """Frames the coasts that control the line, and the line but for its runs out to the limit."""
    points = result.baselines.points
    vertices = [vertex for line in result.lines for vertex in line.vertices]
    rows = result.controlling_rows
    framed = [
        v for v in vertices if result.reach.is_limit or v.kind not in (Kind.END, Kind.CURVE)
    ] or vertices
    lat, lon = (
        np.append([v.lat for v in framed], points.lat[rows]),
        np.append([v.lon for v in framed], points.lon[rows]),
    )
    chart = Chart(figure, result.baselines.ellipsoid, lat, lon)
    paths = (([v.lat for v in line.path], [v.lon for v in line.path]) for line in result.lines)
    chart.paths(paths, color=BLUE, linewidth=1.3, label=f"The {result.reach.line_name}")
    corners = [v for v in vertices if v.kind in (Kind.TURNING, Kind.TRIPOINT)]
    if len(corners) <= _MOST_MARKED:
        for weak, colour, label in ((False, BLUE, "Turning point"), (True, ORANGE, "Weak geometry")):
            marked = [v for v in corners if v.weak == weak]
            chart.points([v.lat for v in marked], [v.lon for v in marked], color=colour, label=label)
    named = corners[:: 1 + len(corners) // 40]
    chart.labels([v.id for v in named], [v.lat for v in named], [v.lon for v in named], BLUE)
    draw_baselines(chart, result.baselines, rows)
    chart.finish()
