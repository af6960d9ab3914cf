"""`hemisphere`, `swapped-axes` and `dms-as-decimal`: the right figures, read in the wrong way."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...formats.angles import format_dms
from ...geodesy import Position
from ...geodesy.arrays import Floats, Indices
from ...geodesy.points import PointList
from ...geodesy.units import ARC_SECOND
from ..line.survey import Survey
from .cause import Cause, Code
from .cells import AXES, AXIS_WORDS, coordinates, granted_steps, places, printed, respelt
from .chance import GREATEST_CHANCE
from .course import Course
from .order import Order
from .trials import Trials, fitting

_PACKED_SECOND = 1e-4
"""What a second of arc becomes when 46°56′22″ is written 46.5622."""
_LEAST_FOR_WHOLE_LIST = 3


@dataclass(frozen=True, eq=False)
class _Reading:
    """Another way to read every row. `write` gives a cell's text from its row, axis, value and step."""

    code: Code
    axes: tuple[int, ...]
    fault: str
    position: Floats
    steps: Floats
    write: Callable[[int, int, float, float], str]


def misreadings(course: Course, order: Order, failing: Indices) -> Iterator[tuple[int, Cause]]:
    points, readings = course.survey.points, list(_readings(course.survey))
    trials = Trials(
        np.tile(failing, len(readings)),
        np.hstack([each.position[:, failing] for each in readings]),
        np.hstack([each.steps[:, failing] for each in readings]),
    )
    fits, chances = fitting(course, order, trials)
    which = fits // len(failing)
    for number in np.flatnonzero(np.bincount(which) == max(len(points), _LEAST_FOR_WHOLE_LIST)):
        reading, chance = readings[number], float(chances[which == number].min())
        if chance <= GREATEST_CHANCE:
            subject = " and ".join(f"{AXIS_WORDS[axis]}s" for axis in reading.axes)
            words = f"The list's {subject} are {reading.fault}."
            for row in failing.tolist():
                yield row, replace(_cause(points, row, reading, chance), explanation=words, whole_list=True)
            return
    seen = set()
    for row, number, chance in zip(trials.row[fits].tolist(), which, chances.tolist(), strict=True):
        cause = _cause(points, row, readings[number], chance)
        if (row, cause.mended) not in seen:
            seen.add((row, cause.mended))
            yield row, cause


def _readings(survey: Survey) -> Iterator[_Reading]:
    points = survey.points
    given, granted = coordinates(points), granted_steps(survey)
    own = np.maximum(granted, [points.lat_step, points.lon_step])
    exchanged, flipped = partial(_as_cell, points, True), partial(_as_cell, points, False)
    for position in (given[::-1], np.copysign(given[::-1], given)):
        yield _Reading(Code.SWAPPED_AXES, (0, 1), "exchanged", position, granted[::-1], exchanged)
    ratio = ARC_SECOND / _PACKED_SECOND
    sexagesimal = _regrouped(given, 100, 60), np.maximum(granted, np.minimum(own * ratio, ARC_SECOND))
    decimal = _regrouped(given, 60, 100), np.maximum(granted, np.minimum(own, ARC_SECOND) / ratio)
    for code, fault, (position, steps), write in (
        (Code.HEMISPHERE, "in the wrong hemisphere", (-given, granted), flipped),
        (Code.DMS_AS_DECIMAL, "degrees, minutes and seconds read as a decimal", sexagesimal, _as_dms),
        (Code.DMS_AS_DECIMAL, "decimal degrees read as minutes and seconds", decimal, _as_decimal),
    ):
        for axes in ((0,), (1,), (0, 1)):
            chosen = np.isin([[0], [1]], axes)
            yield _Reading(
                code, axes, fault, np.where(chosen, position, given), np.where(chosen, steps, granted), write
            )


def _regrouped(angle: Floats, written: int, meant: int) -> Floats:
    """Angles whose two lower fields were counted in one base, and meant in another; NaN if they cannot be."""
    degrees, rest = np.divmod(np.round(np.abs(angle) * written**2, 8), written**2)
    minutes, seconds = np.divmod(rest, written)
    size = degrees + minutes / meant + seconds / meant**2
    return np.where((minutes < meant) & (seconds <= meant), np.copysign(size, angle), np.nan)


def _as_cell(points: PointList, exchanged: bool, row: int, axis: int, value: float, _: float) -> str:
    return respelt(points, row, axis, value, like=1 - axis if exchanged else axis)


def _as_dms(_: int, axis: int, value: float, step: float) -> str:
    return format_dms(value, AXES[axis], min(places(step / ARC_SECOND), 5))


def _as_decimal(_row: int, _axis: int, value: float, step: float) -> str:
    return f"{value:.{places(step)}f}"


def _cause(points: PointList, row: int, reading: _Reading, chance: float) -> Cause:
    values, steps = reading.position[:, row].tolist(), reading.steps[:, row].tolist()
    lat, lon = texts = [
        reading.write(row, axis, values[axis], steps[axis])
        if axis in reading.axes
        else printed(points, row, axis)
        for axis in (0, 1)
    ]
    subject = " and ".join(AXIS_WORDS[axis] for axis in reading.axes)
    mend = ", ".join(texts[axis] for axis in reading.axes)
    words = (
        f"Its {subject} {'are' if len(reading.axes) > 1 else 'is'} {reading.fault}, and should read {mend}."
    )
    return Cause(reading.code, words, lat, lon, Position(*values), False, chance)
