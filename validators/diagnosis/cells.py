"""A row's two cells: their precision, and their text before and after mending.

Arrays of coordinates have a row for latitude and a row for longitude; an `axis` is 0 or 1.
"""

import math

import numpy as np

from ...formats.angles import format_dms, format_like, reparse
from ...formats.words import Axis
from ...geodesy import Position, lines
from ...geodesy.arrays import Floats
from ...geodesy.points import PointList
from ...geodesy.units import ARC_SECOND
from ..line.survey import Survey
from .cause import Cause, Code

AXES: tuple[Axis, Axis] = ("lat", "lon")
AXIS_WORDS = ("latitude", "longitude")
_BINARY_DECIMALS = 9


def coordinates(points: PointList) -> Floats:
    return np.array([points.lat, points.lon])


def degree_lengths(survey: Survey, lat: Floats) -> Floats:
    return np.maximum(lines.metres_per_degree(survey.points.datum.ellipsoid, lat), 1e-9)


def granted_steps(survey: Survey) -> Floats:
    """The last place that each coordinate is held to, in degrees."""
    return np.asarray(2 * survey.rounding.granted / degree_lengths(survey, survey.points.lat))


def printed(points: PointList, row: int, axis: int) -> str:
    """The cell as given; for a binary number, the shortest decimal that is that number."""
    text: str = (points.lat_text, points.lon_text)[axis][row]
    return text or np.format_float_positional((points.lat, points.lon)[axis][row], trim="0")


def respelt(points: PointList, row: int, axis: int, value: float, like: int | None = None) -> str:
    """A value in the spelling of a cell, or of the row's cell on the axis `like`."""
    like = axis if like is None else like
    pattern = (points.lat_text, points.lon_text)[like][row]
    if not pattern:
        return np.format_float_positional(value, _BINARY_DECIMALS, trim="0")
    text = format_like(pattern, value, AXES[axis])
    # A cell that leaves its hemisphere to the column cannot show a change of it.
    if (reparse(text, AXES[axis], (points.lat, points.lon)[axis][row]) or 0) * value < 0:
        step = (points.lat_step, points.lon_step)[like][row]
        return format_dms(value, AXES[axis], places(step / ARC_SECOND))
    return text


def places(step: float) -> int:
    """The decimals that show a step."""
    return max(0, math.ceil(-math.log10(max(step, 10.0**-_BINARY_DECIMALS)) - 1e-6))


def from_true_line(survey: Survey, rows: list[int], code: Code, words: str, chance: float) -> list[Cause]:
    """For a fault of construction, whose only mend is the correct position."""
    correct = np.array(survey.correct)[:, rows]
    return moved_to(survey.points, rows, correct, code, words, chance, reconstructed=True)


def moved_to(
    points: PointList,
    rows: list[int],
    mended: Floats,
    code: Code,
    words: str,
    chance: float,
    *,
    reconstructed: bool,
) -> list[Cause]:
    return [
        Cause(
            code,
            words,
            respelt(points, row, 0, lat),
            respelt(points, row, 1, lon),
            Position(lat, lon),
            reconstructed,
            chance,
        )
        for row, (lat, lon) in zip(rows, mended.T.tolist(), strict=True)
    ]
