"""`missed-base-point`: the point is right for a farther feature than the one that is nearest to it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from ...geodesy import lines
from ...geodesy.arrays import Floats, Indices, first_of_each
from ...geodesy.baselines import Baselines
from ...geodesy.units import format_length
from ...solvers.karney.feet import distance_to_legs
from ..line.rounding import across
from ..line.survey import Survey
from .cause import Cause, Code
from .cells import from_true_line
from .chance import BAND, accident

_NEAREST_BASE_POINTS = 16
_AT_END_M = 1e-6


class _Seen(NamedTuple):
    """Features as seen from points, which are numbered among the failing ones."""

    point: Indices
    start: Indices
    """The row of a base point, which is `end` too, or the rows of a segment's ends."""
    end: Indices
    distance: Floats
    gradient: Floats
    """Of the distance: a row for north and a row for east."""

    def take(self, selection: Indices) -> "_Seen":
        return _Seen._make(column[..., selection] for column in self)


def overlooked(survey: Survey, failing: Indices) -> Iterator[tuple[int, Cause]]:
    network, ordered = survey.network, np.sort(survey.distances[:, failing], axis=0)
    wanted = np.full(len(failing), network.coast.sites.limit) if network.envelope else ordered[1]
    # Overlooking a feature leaves a point too near to it, but not on its far side.
    possible = (wanted - ordered[0] > survey.tolerance) & (survey.feet.offset[failing] < wanted)
    rows, wanted, excess = failing[possible], wanted[possible], (wanted - ordered[0])[possible]
    if not len(rows):
        return
    own, opposite = _both_sides(survey, rows)
    slope = own.gradient
    if opposite:
        slope = slope - opposite.gradient[:, first_of_each(opposite.point, opposite.distance)[own.point]]
    point, row, steepness = own.point, rows[own.point], np.hypot(*slope)
    miss = np.abs(own.distance - wanted[point])
    rounding = across(survey.rounding.granted[:, row], np.degrees(np.arctan2(*slope[::-1]))) * steepness
    fits = (miss <= survey.tolerance * steepness + rounding) & (miss < BAND * excess[point])
    rivals = np.bincount(point[own.distance < (wanted + BAND * excess)[point]], minlength=len(rows))
    chance = accident(rivals[point], miss, rounding, excess[point])
    best = first_of_each(point, ~fits, miss, own.start != own.end)
    best = best[fits[best]]
    if not len(best):
        return

    baselines = network.baselines
    nearest = network.index.nearest(survey.points.lat[row[best]], survey.points.lon[row[best]])[1]
    for k, missed in zip(best.tolist(), nearest.tolist(), strict=True):
        at, used = point[k], dict.fromkeys(baselines.points.ids[[own.start[k], own.end[k]]])
        third = _third_control(own, k, opposite, wanted[at], excess[at], survey.radius[row[k]])
        words = (
            f"It is right for {'..'.join(used)}, but overlooks {baselines.label_of(missed)}, "
            f"which is {format_length(excess[at])} nearer."
        )
        (cause,) = from_true_line(survey, [row[k]], Code.MISSED_BASE_POINT, words, float(chance[k] * third))
        yield int(row[k]), cause


def _third_control(
    own: _Seen, used: int, opposite: _Seen | None, wanted: float, excess: float, radius: float
) -> float:
    """A turning point of the faulty line is as far from one more base point. The chance of that, or 1."""
    here, taken = own.point[used], [own.start[used], own.end[used]]
    others = own.distance[(own.point == here) & (own.start == own.end) & ~np.isin(own.start, taken)]
    if opposite:
        facing = opposite.take(np.flatnonzero(opposite.point == here))
        first = np.argmin(facing.distance)
        is_other = ~np.isin(facing.start, [facing.start[first], facing.end[first]])
        others = np.append(others, facing.distance[is_other & (facing.start == facing.end)])
    misses = np.abs(others - wanted)
    if not (misses <= 2 * radius).any():
        return 1.0
    rivals = int(np.count_nonzero(misses < BAND * excess))
    return float(accident(rivals, misses.min(), np.array(2 * radius), np.array(excess)))


def _both_sides(survey: Survey, rows: Indices) -> tuple[_Seen, _Seen | None]:
    """The features of each point's nearest party, and those of the next; for a limit, all and None."""
    network, lat, lon = survey.network, survey.points.lat[rows], survey.points.lon[rows]
    baselines = network.baselines
    if network.envelope:
        every = np.arange(len(baselines.points))
        return _sight(baselines, lat, lon, *_around(survey, lat, lon, every, None)), None
    sides = []
    for parties in np.argsort(survey.distances[:, rows], axis=0)[:2]:
        found = []
        for party in np.unique(parties).tolist():
            which, members = np.flatnonzero(parties == party), np.flatnonzero(baselines.party == party)
            point, *features = _around(survey, lat[which], lon[which], members, party)
            found.append((which[point], *features))
        sides.append(_sight(baselines, lat, lon, *map(np.concatenate, zip(*found, strict=True))))
    return sides[0], sides[1]


def _around(
    survey: Survey, lat: Floats, lon: Floats, members: Indices, party: int | None
) -> tuple[Indices, Indices, Indices]:
    """For each position, the base points near it, their segments, and the segments that would cut out an
    end of its nearest feature: as the position and the feature's two rows."""
    baselines = survey.network.baselines
    points, ellipsoid = baselines.points, baselines.ellipsoid
    tree = KDTree(lines.geocentric(ellipsoid, points.lat[members], points.lon[members]), balanced_tree=False)
    ranks = np.arange(min(_NEAREST_BASE_POINTS, len(members))) + 1
    near = members[tree.query(lines.geocentric(ellipsoid, lat, lon), ranks)[1]]
    before, after = np.arange(len(points)), np.arange(len(points))
    before[baselines.ends], after[baselines.starts] = baselines.starts, baselines.ends
    nearest = map(baselines.rows_of, survey.network.index.nearest(lat, lon, party)[1].tolist())
    ends = np.array([(each[0], each[-1]) for each in nearest])
    start = np.hstack([near, ends, before[near], near, ends[:, :1], before[ends]])
    end = np.hstack([near, ends, near, after[near], ends[:, 1:], after[ends]])
    point = np.broadcast_to(np.arange(len(lat))[:, None], start.shape)
    point, start, end = np.unique(np.reshape([point, start, end], (3, -1)), axis=1)
    return point, start, end


def _sight(
    baselines: Baselines, lat: Floats, lon: Floats, point: Indices, start: Indices, end: Indices
) -> _Seen:
    """Leaves out a segment whose nearest point is an end, as that base point stands for it."""
    points = baselines.points
    foot_lat, foot_lon, counts = points.lat[start], points.lon[start], start == end
    if len(joined := np.flatnonzero(~counts)):
        rhumb = np.zeros(len(points), dtype=bool)
        rhumb[baselines.ends] = baselines.rhumb
        last = end[joined]
        ends = foot_lat[joined], foot_lon[joined], points.lat[last], points.lon[last]
        legs, every = lines.Legs.between(baselines.ellipsoid, *ends, rhumb[last]), np.arange(len(joined))
        along = distance_to_legs(legs, every, lat[point[joined]], lon[point[joined]])[1]
        foot_lat[joined], foot_lon[joined], _ = legs.at(every, along)
        counts[joined] = np.minimum(along, legs.length - along) > _AT_END_M
    span = lines.inverse(baselines.ellipsoid, foot_lat, foot_lon, lat[point], lon[point])
    away = np.radians(span.end_azimuth)
    seen = _Seen(point, start, end, span.length, np.array([np.cos(away), np.sin(away)]))
    return seen.take(np.flatnonzero(counts))
