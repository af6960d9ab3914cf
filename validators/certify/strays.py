"""Where a failing point belongs when no cause is found and it is too far out to stand for anything."""

import numpy as np

from ...geodesy import Position
from ...geodesy.arrays import Indices
from ..line.survey import Survey
from .stretches import unlisted_corners


def places_by_order(survey: Survey, failing: Indices) -> dict[int, Position]:
    """If the rows around it are turning points with just one unlisted between them, it is that one."""
    lost = failing[survey.stands_for[failing] < 0]
    if not len(lost):
        return {}
    unlisted, line, places = unlisted_corners(survey), survey.gauge.trace.line, {}
    is_corner = (survey.stands_for >= 0) & survey.vertices.is_corner[survey.stands_for]
    for rows in survey.points.chains():
        for k in np.flatnonzero(np.isin(rows[1:-1], lost) & is_corner[rows[:-2]] & is_corner[rows[2:]]):
            low, high = np.sort(survey.stands_for[rows[[k, k + 2]]])
            between = low + 1 + np.flatnonzero(survey.vertices.is_corner[low + 1 : high])
            if line[low] == line[high] and len(between) == 1 and between[0] in unlisted:
                places[int(rows[k + 1])] = survey.vertices.position(between[0])
    return places
