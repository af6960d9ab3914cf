"""The reference's word on every point that fails or is near to failing."""

import math
from typing import NamedTuple

import numpy as np

from ...geodesy import Ellipsoid, Feature, Position
from ..line.survey import Survey
from ..processes import in_processes
from ..progress import track

BORDERLINE_M = 1e-3
"""A point is borderline if its offset is within this, or within 1%, of its allowance."""

_ON_LINE_M = 1e-6
_WORTH_A_PROCESS = 150


class _Question(NamedTuple):
    """How far `position` is from where `first` is as far as `second`, or `second` metres away."""

    ellipsoid: Ellipsoid
    position: Position
    foot: Position
    first: Feature
    second: Feature | float
    at_corner: bool


def confirmed_offsets(survey: Survey) -> dict[int, float]:
    """Those points' offsets by the reference; NaN where it does not bear the engine out."""
    margin = np.minimum(np.maximum(BORDERLINE_M, survey.allowance / 100), survey.allowance / 2)
    doubtful = np.flatnonzero(~(survey.feet.offset < survey.allowance - margin)).tolist()
    offsets = in_processes(_offset, [_question(survey, point) for point in doubtful], _WORTH_A_PROCESS)
    return dict(zip(doubtful, track(offsets, "reference", len(doubtful)), strict=True))


def _question(survey: Survey, point: int) -> _Question:
    network, feet = survey.network, survey.feet
    first, *others = map(network.baselines.shape_of, survey.edge_features(point))
    return _Question(
        network.baselines.ellipsoid,
        survey.points.position(point),
        survey.foot(point),
        first,
        others[0] if others else network.coast.sites.limit,
        at_corner=not 0 < feet.fraction[point] < 1 or bool(network.edges.is_ray[feet.edge[point]]),
    )


def _offset(question: _Question) -> float:
    from ... import reference

    ellipsoid, position, foot, first, second, at_corner = question
    if not at_corner:
        if isinstance(first, Position) and not isinstance(second, Feature):
            return float(abs(reference.distance(ellipsoid, position, first) - second))  # On an arc.
        solution = reference.offset(ellipsoid, position, first, second, guess=foot)
        if solution.solved and solution.distance_m is not None:
            return solution.distance_m
    # At a corner there is no perpendicular to drop: the reference proves the corner, then measures to it.
    try:
        wanted = reference.distance(ellipsoid, foot, second) if isinstance(second, Feature) else second
        is_on_line = abs(reference.distance(ellipsoid, foot, first) - wanted) <= _ON_LINE_M
        return float(reference.distance(ellipsoid, position, foot)) if is_on_line else math.nan
    except ArithmeticError:
        return math.nan
