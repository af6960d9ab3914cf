"""The reference's word on every point that fails or is near to failing."""

import math

import numpy as np

from ...geodesy import Feature, Position
from ..progress import track
from .survey import Survey

BORDERLINE_M = 1e-3
"""A point is borderline if its offset is within this, or within 1%, of its allowance."""

_ON_LINE_M = 1e-6


def confirmed_offsets(survey: Survey) -> dict[int, float]:
    """Those points' offsets by the reference; NaN where it does not bear the engine out."""
    margin = np.minimum(np.maximum(BORDERLINE_M, survey.allowance / 100), survey.allowance / 2)
    doubtful = np.flatnonzero(~(survey.feet.offset < survey.allowance - margin)).tolist()
    return {point: _offset(survey, point) for point in track(doubtful, "reference", len(doubtful))}


def _offset(survey: Survey, point: int) -> float:
    from ... import reference

    network, position, foot = survey.network, survey.points.position(point), survey.foot(point)
    ellipsoid, limit = network.baselines.ellipsoid, network.coast.sites.limit
    first, *others = map(network.baselines.shape_of, survey.edge_features(point))
    if 0 < survey.feet.fraction[point] < 1 and not network.edges.is_ray[survey.feet.edge[point]]:
        if not others and isinstance(first, Position):  # On an arc, one geodesic says it all.
            return float(abs(reference.distance(ellipsoid, position, first) - limit))
        second: Feature | float = others[0] if others else limit
        solution = reference.offset(ellipsoid, position, first, second, guess=foot)
        if solution.solved and solution.distance_m is not None:
            return solution.distance_m
    # At a corner there is no perpendicular to drop: the reference proves the corner, then measures to it.
    try:
        wanted = reference.distance(ellipsoid, foot, others[0]) if others else limit
        is_on_line = abs(reference.distance(ellipsoid, foot, first) - wanted) <= _ON_LINE_M
        return float(reference.distance(ellipsoid, position, foot)) if is_on_line else math.nan
    except ArithmeticError:
        return math.nan
