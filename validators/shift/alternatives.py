"""How much the answer depends on the choice of operation."""

from itertools import combinations

import numpy as np

from ...geodesy.arrays import Floats
from ...geodesy.points import PointList
from ..datum import OperationChoice, Transformed, displacement, find_candidates
from .results import Alternative


def compare_operations(
    points: PointList, moved: Transformed, choice: OperationChoice
) -> tuple[list[Alternative], Floats]:
    """Every candidate, and each point's spread. An operation counts only inside its area of use."""
    source, target = moved.source, moved.target

    def shift_to(lat: Floats, lon: Floats) -> Floats:
        return np.array(displacement(source, points.lat, points.lon, target, lat, lon))

    made = shift_to(moved.lat, moved.lon)
    alternatives, shifts = [], [made]
    for each in find_candidates(points.lat, points.lon, source, target, choice.grids, choice.epoch):
        record, obstacle = each.operation.record(source, target), each.operation.obstacle
        if not each.applies.any():
            reason = obstacle or "no point is in its grid"
            alternatives.append(Alternative(record, int(each.in_area.sum()), None, None, None, reason))
            continue
        shifts.append(np.where(each.applies, shift_to(each.lat, each.lon), np.nan))
        sizes, differences = np.hypot(*shifts[-1])[each.applies], np.hypot(*(shifts[-1] - made))[each.applies]
        figures = float(sizes.min()), float(sizes.max()), float(differences.max())
        alternatives.append(Alternative(record, len(sizes), *figures, None))
    spread = np.zeros(len(points))
    for first, second in combinations(shifts, 2):
        spread = np.fmax(spread, np.hypot(*(first - second)))
    return alternatives, spread
