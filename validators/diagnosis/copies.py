"""`copied-cell`: a coordinate repeated from a neighbouring row. The lost value is solved for."""

from collections.abc import Iterator

import numpy as np

from ...geodesy import Position
from ...geodesy.arrays import Floats, Indices, first_of_each
from ...geodesy.loxodrome import longitude_difference
from ..line.rounding import across
from ..line.survey import Survey
from .cause import Cause, Code
from .cells import AXIS_WORDS, coordinates, degree_lengths, granted_steps, printed, respelt
from .chance import accident
from .course import Course
from .order import Order

_NEIGHBOURS = {-1: "above", 1: "below"}
_NEWTON_STEPS = 2
_LEAST_COSINE = 0.01


def copies(course: Course, order: Order, failing: Indices) -> Iterator[tuple[int, Cause]]:
    survey = course.survey
    points, given = survey.points, coordinates(survey.points)
    repeats = list(_repeats(given, failing))
    guesses = [_guesses(course, order, row, axis) for row, axis, _ in repeats]
    repeat = np.repeat(np.arange(len(repeats)), [len(each) for each in guesses])
    if not len(repeat):
        return
    row, axis, side = np.array(repeats)[repeat].T
    every, position = np.arange(len(row)), given[:, row]
    position[axis, every] = np.concatenate(guesses)
    lengths = degree_lengths(survey, position[0])
    half_steps = granted_steps(survey)[:, row] * lengths / 2
    moved = np.abs(longitude_difference(given[axis, row], position[axis, every])) * lengths[axis, every]
    on_landmark, along = course.at_landmark(position[0], position[1], half_steps, moved)
    position[:, ~on_landmark] = _onto_line(survey, position[:, ~on_landmark], axis[~on_landmark])

    feet = survey.gauge.offsets(*position)
    detour = order.detour(row, survey.gauge.trace.line[feet.vertex], feet.chainage)
    fits = feet.offset <= survey.tolerance + across(half_steps, feet.normal)
    fits &= on_landmark | (np.isfinite(detour) & ~order.needs_landmark[row])
    # Either neighbour's figure could be met by accident, anywhere within half a step.
    chance = accident(len(_NEIGHBOURS), np.zeros(len(row)), half_steps[axis, every], moved) * along
    best = first_of_each(repeat, ~fits, ~on_landmark, detour)
    for k in best[fits[best]].tolist():
        texts = [printed(points, row[k], each) for each in (0, 1)]
        texts[axis[k]] = respelt(points, row[k], axis[k], float(position[axis[k], k]))
        words = (
            f"Its {AXIS_WORDS[axis[k]]} repeats the row {_NEIGHBOURS[side[k]]}, and should read "
            f"{texts[axis[k]]} (reconstructed from the true line)."
        )
        mended = Position(*position[:, k].tolist())
        yield int(row[k]), Cause(Code.COPIED_CELL, words, texts[0], texts[1], mended, True, float(chance[k]))


def _repeats(given: Floats, failing: Indices) -> Iterator[tuple[int, int, int]]:
    """Each row and axis where exactly one coordinate equals a neighbour's, and which neighbour's."""
    for row in failing.tolist():
        sides = {}
        for side in reversed(_NEIGHBOURS):
            if (
                0 <= row + side < given.shape[1]
                and (same := given[:, row] == given[:, row + side]).sum() == 1
            ):
                sides[int(np.argmax(same))] = side
        yield from ((row, axis, side) for axis, side in sides.items())


def _guesses(course: Course, order: Order, row: int, axis: int) -> Floats:
    """The copied coordinate, wherever the other one meets the line or a landmark, and order allows."""
    survey, kept = course.survey, 1 - axis
    value, samples = (survey.points.lat, survey.points.lon)[kept][row], (course.lat, course.lon)
    apart = (samples[kept] - value + 180) % 360 - 180
    start = np.flatnonzero((apart * apart[course.following] < 0) & (np.abs(apart) < 90))
    end = course.following[start]
    share = apart[start] / (apart[start] - apart[end])
    crossing = samples[axis][start] + share * longitude_difference(samples[axis][start], samples[axis][end])
    chainage = course.chainage[start] + share * (course.chainage[end] - course.chainage[start])

    # Rounding can carry the kept coordinate just past a corner, where it crosses nothing.
    trace, landmarks = survey.gauge.trace, course.landmarks
    corners = np.array([trace.lat[landmarks], trace.lon[landmarks]])
    gap = np.abs((corners[kept] - value + 180) % 360 - 180) * degree_lengths(survey, corners[0])[kept]
    met = gap <= survey.tolerance + survey.rounding.granted[kept, row]
    guesses = np.append(corners[axis, met], (crossing + 180) % 360 - 180)
    line = np.append(trace.line[landmarks[met]], course.line[start])
    chainage = np.append(survey.gauge.chainage[landmarks[met]], chainage)
    return guesses[order.allows(np.full(len(guesses), row), line, chainage)]


def _onto_line(survey: Survey, position: Floats, axis: Indices) -> Floats:
    """Slides each position along its axis, from beside the line to on it."""
    every = np.arange(len(axis))
    for _ in range(_NEWTON_STEPS if len(axis) else 0):
        feet, lengths = survey.gauge.offsets(*position), degree_lengths(survey, position[0])
        towards = longitude_difference(position, np.array([feet.lat, feet.lon]))[axis, every]
        normal = np.radians(feet.normal)
        cosine = np.abs(np.where(axis == 0, np.cos(normal), np.sin(normal))).clip(_LEAST_COSINE)
        position[axis, every] += np.sign(towards) * feet.offset / cosine / lengths[axis, every]
        position[0] = position[0].clip(-90, 90)
    return position
