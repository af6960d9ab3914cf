"""The pictures of the discrepancy report."""

import math

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from ...validators.compare.comparison import Comparison
from ...validators.compare.scoring import Outcome, Score
from ...validators.compare.summary import TOLERANCES_M, WELL_SHAPED, grouped
from ..document import printable
from ..pictures import BLUE, GREEN, INK, MUTED, ORANGE, RED
from .tables import length, tallied

_FLOOR_M = 1e-11
_LABELS_ACROSS = 11  # Such as "1,000 km", in the width of the picture
_LAYERS = {
    f"condition number up to {WELL_SHAPED:g}": BLUE,
    "weaker geometry": ORANGE,
    "implementation error alone": GREEN,
    "wrong": RED,
}


def draw_errors(figure: Figure, result: Comparison) -> None:
    by_solver = grouped(result.scores, lambda each: each.solver)
    columns = min(3, len(by_solver))
    panels = figure.subplots(
        math.ceil(len(by_solver) / columns), columns, sharex=True, sharey=True, squeeze=False
    )
    for axes in panels.flat[len(by_solver) :]:
        axes.set_visible(False)
    greatest = max(each.max_error_m or 0 for each in result.solvers.values())
    sizes = [max(each.size_m, 1e-3) for each in result.scores]
    for axes, (name, scores) in zip(panels.flat, by_solver.items(), strict=False):
        axes.set(xscale="log", yscale="log", xlim=(min(sizes) / 2, max(sizes) * 2))
        axes.set_xticks(_decades(axes.get_xlim(), _LABELS_ACROSS / columns) or [max(sizes)])
        axes.set_ylim(_FLOOR_M / 3, max(10, min(greatest, 1e12) * 5))
        solved = [each for each in scores if each.solved]
        axes.set_title(f"{_short(name)}: {len(solved):,} of {len(scores):,} solved", fontsize=9)
        _scatter(axes, solved)
    for axes in panels[:, 0]:
        axes.set_ylabel("error")
    marks = [Line2D([], [], linestyle="", marker="o", color=colour) for colour in _LAYERS.values()]
    figure.legend(marks, list(_LAYERS), loc="outside lower center", ncols=len(marks))


def _decades(limits: tuple[float, float], most: float) -> list[float]:
    """Powers of ten between the two, far enough apart for their labels."""
    low, high = limits
    step = math.ceil(math.log10(high / low) / most)
    return [10.0**power for power in range(math.ceil(math.log10(low)), math.ceil(math.log10(high)), step)]


def _scatter(axes: Axes, scores: list[Score]) -> None:
    right = [each for each in scores if each.outcome is Outcome.RIGHT]
    layers = (
        [(each.size_m, each.error_m) for each in right if each.condition <= WELL_SHAPED],
        [(each.size_m, each.error_m) for each in right if each.condition > WELL_SHAPED],
        [(each.size_m, each.implementation_error_m) for each in scores if each.method_error_m],
        [(each.size_m, each.error_m) for each in scores if each.outcome is Outcome.WRONG],
    )
    for points, colour in zip(layers, _LAYERS.values(), strict=True):
        size, error = np.maximum(np.array(points, dtype=float).reshape(-1, 2), (1e-3, _FLOOR_M)).T
        axes.plot(
            size,
            error,
            ".",
            color=colour,
            markersize=3 if len(scores) > 300 else 7,
            alpha=0.6,
            markeredgewidth=0,
            rasterized=True,
        )
    for tolerance in TOLERANCES_M:
        axes.axhline(tolerance, color=MUTED, linewidth=0.5, linestyle=":")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(lambda value, _: length(value))
    axes.minorticks_off()
    axes.tick_params(labelsize=8, labelbottom=True)


def draw_heat_map(figure: Figure, result: Comparison) -> None:
    axes, tallies = figure.add_subplot(), tallied(result, lambda each: each.regime)
    solvers, regimes = list(result.solvers), list(dict.fromkeys(each.regime for each in result.groups))
    faulty = {
        (each.solver, each.regime) for each in result.scores if each.outcome in (Outcome.WRONG, Outcome.FAULT)
    }
    scale, colours = LogNorm(1e-9, 1e3, clip=True), colormaps["YlGnBu"]
    for (solver, regime), tally in tallies.items():
        x, y, error = solvers.index(solver), regimes.index(regime), tally.max_error_m
        shade = 0.0 if error is None else float(scale(max(error, _FLOOR_M)))
        fill = "#eef0f3" if error is None else colours(shade)
        edge = RED if (solver, regime) in faulty else "none"
        axes.add_patch(
            Rectangle((x - 0.48, y - 0.44), 0.96, 0.88, facecolor=fill, edgecolor=edge, linewidth=1.5)
        )
        ink = MUTED if error is None else "white" if shade > 0.55 else INK
        text = f"{length(error, 2)}  {tally.solved}/{tally.cases}"
        axes.text(x, y, text, ha="center", va="center", color=ink, fontsize=min(8.5, 55 / len(solvers)))
    axes.set(xlim=(-0.5, len(solvers) - 0.5), ylim=(len(regimes) - 0.5, -0.5))
    axes.set_xticks(range(len(solvers)), map(_short, solvers))
    axes.set_yticks(range(len(regimes)), map(_short, regimes))
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    axes.spines[:].set_visible(False)


def _short(name: str) -> str:
    return printable(name)[-24:]
