"""`typo`: one wrong digit, or two neighbouring digits swapped."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...formats.angles import looks_packed, reparse
from ...formats.spelling import UnreadableError, spell
from ...geodesy import Position
from ...geodesy.arrays import Floats, Indices
from ...geodesy.points import PointList
from ..line.survey import Survey
from .cause import Cause, Code
from .cells import AXES, AXIS_WORDS, coordinates, degree_lengths, granted_steps, printed
from .chance import BAND
from .course import Course
from .order import Order
from .trials import Trials, fitting

_SWAP = 10
"""Beside the ten digits that can replace a digit: changing places with the next."""


class _Digits(NamedTuple):
    """Every digit of the failing rows, in the order of reading."""

    row: Indices
    axis: Indices
    column: Indices
    """Its place in the cell's text."""
    value: Indices
    base: Indices
    """6 for the tens of minutes and of seconds."""
    weight: Floats
    """Degrees for one unit, with the sign of the coordinate."""


def typos(course: Course, order: Order, failing: Indices) -> Iterator[tuple[int, Cause]]:
    survey = course.survey
    found = [
        each for row in failing.tolist() for axis in (0, 1) for each in _digits(survey.points, row, axis)
    ]
    if not found:
        return
    digits = _Digits._make(map(np.array, zip(*found, strict=True)))
    digit, edit, change = _edits(survey, digits)
    row = digits.row[digit]
    position = coordinates(survey.points)[:, row]
    position[digits.axis[digit], np.arange(len(row))] += change
    trials = Trials(row, position, granted_steps(survey)[:, row])
    for k, chance in zip(*fitting(course, order, trials), strict=True):
        if cause := _cause(survey.points, digits, digit[k], edit[k], float(chance)):
            yield int(row[k]), cause


def _digits(points: PointList, row: int, axis: int) -> Iterator[tuple[int, int, int, int, int, float]]:
    # A figure that was shifted or unprojected has a precision but no text: its digits were never typed.
    if not (points.lat_text, points.lon_text)[axis][row] and (points.lat_step, points.lon_step)[axis][row]:
        return
    text = printed(points, row, axis)
    try:
        spelling = spell(text)
    except UnreadableError:
        return
    fields = list(spelling.runs[: spelling.layout.fields])
    if looks_packed(text):
        fields = [fields[0][:-4], fields[0][-4:-2], fields[0][-2:]]
    scales = [
        (6 if field and power == 1 else 10, 10.0**power / 60**field)
        for field, run in enumerate(fields)
        for power in reversed(range(len(run)))
    ]
    scales += [(10, scales[-1][1] / 10 ** (place + 1)) for place in range(len(spelling.fraction))]
    sign = np.copysign(1, (points.lat, points.lon)[axis][row])
    columns = (column for column, character in enumerate(text) if character in "0123456789")
    for column, (base, weight) in zip(columns, scales, strict=False):
        yield row, axis, column, int(text[column]), base, sign * weight


def _edits(survey: Survey, digits: _Digits) -> tuple[Indices, Indices, Floats]:
    """Each edit that is large enough to matter: its digit, what is done to it, and the change in degrees."""
    following = _Digits._make(np.roll(column, -1) for column in digits)
    can_swap = (following.row == digits.row) & (following.axis == digits.axis)
    can_swap &= (following.value < digits.base) & (digits.value < following.base)
    can_swap[-1] = False
    new = np.arange(_SWAP)
    change = np.column_stack(
        [
            (new - digits.value[:, None]) * digits.weight[:, None] * (new < digits.base[:, None]),
            (following.value - digits.value) * (digits.weight - following.weight) * can_swap,
        ]
    )
    metres = degree_lengths(survey, survey.points.lat)[digits.axis, digits.row]
    least = np.minimum((1 - BAND) * survey.feet.offset, survey.feet.offset - survey.radius).clip(0)
    digit, edit = np.nonzero(np.abs(change) > (least[digits.row] / metres)[:, None])
    return digit, edit, change[digit, edit]


def _cause(points: PointList, digits: _Digits, digit: int, edit: int, chance: float) -> Cause | None:
    row, axis, column = int(digits.row[digit]), int(digits.axis[digit]), digits.column[digit]
    texts, values = [printed(points, row, each) for each in (0, 1)], [points.lat[row], points.lon[row]]
    characters = list(texts[axis])
    if edit == _SWAP:
        other = digits.column[digit + 1]
        characters[column], characters[other] = characters[other], characters[column]
    else:
        characters[column] = str(edit)
    texts[axis] = "".join(characters)
    if (value := reparse(texts[axis], AXES[axis], values[axis])) is None:
        return None
    values[axis] = value
    fault = "two digits swapped" if edit == _SWAP else "one wrong digit"
    words = f"Its {AXIS_WORDS[axis]} has {fault}, and should read {texts[axis]}."
    return Cause(Code.TYPO, words, texts[0], texts[1], Position(*map(float, values)), False, chance)
