"""Baselines on a map."""

from collections.abc import Iterable

import numpy as np

from ..geodesy.baselines import Baselines
from .chart import Chart

_COASTS = ("#6b8e4e", "#a9744f", "#5f8f9c", "#9a7aa0", "#a39a3c", "#7b8794")
_MOST_DRAWN = 100_000
_MOST_NAMED = 60
_MOST_IN_LEGEND = 6


def draw_baselines(chart: Chart, baselines: Baselines, controlling_rows: Iterable[int]) -> None:
    """Names the controlling base points, if they are few. Call it after the labels that matter more."""
    points = baselines.points
    for party, name in enumerate(baselines.party_names):
        colour = _COASTS[party % len(_COASTS)]
        if party < _MOST_IN_LEGEND:  # A key of its own, as a dense coast's marks are too small to read.
            chart.points(
                [np.nan], [np.nan], color=colour, marker="s", markersize=4, label=name or "Baselines"
            )
        rows = np.flatnonzero(baselines.party == party)
        rows = rows[:: 1 + len(rows) // _MOST_DRAWN]
        segments = np.flatnonzero(baselines.party[baselines.starts] == party)
        size = 4 if len(rows) < 200 else 1.2
        chart.points(
            points.lat[rows],
            points.lon[rows],
            color=colour,
            marker="s",
            markersize=size,
            markeredgewidth=0,
            zorder=1,
        )
        if len(segments) <= _MOST_DRAWN:
            chart.legs(baselines.legs(segments), color=colour, linewidth=0.9, zorder=1)
    named = sorted(set(controlling_rows))
    if len(named) <= _MOST_NAMED:
        chart.labels(points.ids[named].tolist(), points.lat[named], points.lon[named], "#55616d")
