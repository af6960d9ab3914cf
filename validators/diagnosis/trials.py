"""Tries mended positions against the true line."""

from typing import NamedTuple

import numpy as np

from ...geodesy import lines
from ...geodesy.arrays import Floats, Indices
from ..line.rounding import across
from .cells import degree_lengths
from .chance import BAND, accident
from .course import Course
from .order import Order


class Trials(NamedTuple):
    """Positions that failing rows might have been meant for, and the last place of each, in degrees."""

    row: Indices
    position: Floats
    steps: Floats


def fitting(course: Course, order: Order, trials: Trials) -> tuple[Indices, Floats]:
    """The trials that are within their allowance and in order, and the chance of each."""
    survey, (lat, lon) = course.survey, trials.position
    points, astray = survey.points, survey.feet.offset
    tried = np.flatnonzero((np.abs(lat) <= 90) & (np.abs(lon) <= 180))
    row = trials.row[tried]
    place = course.place(lat[tried], lon[tried])
    allowed = order.allows(row, place.line, place.chainage)
    rivals = np.bincount(row[allowed & (place.offset < BAND * astray[row])], minlength=len(points))
    half_steps = trials.steps[:, tried] * degree_lengths(survey, lat[tried]) / 2
    near = allowed & (place.offset <= survey.tolerance + np.hypot(*half_steps) + course.roughness)
    tried, row, half_steps = tried[near], row[near], half_steps[:, near]
    if not len(tried):
        return tried, np.zeros(0)

    lat, lon = lat[tried], lon[tried]
    feet = survey.gauge.offsets(lat, lon)
    rounding = across(half_steps, feet.normal)
    moved = lines.inverse(points.datum.ellipsoid, points.lat[row], points.lon[row], lat, lon).length
    on_landmark, along = course.at_landmark(lat, lon, half_steps, moved)
    fits = (feet.offset <= survey.tolerance + rounding) & (on_landmark | ~order.needs_landmark[row])
    return tried[fits], (accident(rivals[row], feet.offset, rounding, astray[row]) * along)[fits]
