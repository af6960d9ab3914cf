"""Makes the features near the line into points and segments that meet only at their ends.

Repeated points and segments become one, and a segment is split where a point of its own party lies on
it. Features of different parties may share a point, a land terminus, and nothing else.
"""

from typing import NamedTuple

import numpy as np

from ....geodesy import InputError, Position, lines
from ....geodesy.arrays import Floats, Indices, clusters, distinct, take
from ....geodesy.baselines import Baselines
from ....geodesy.proximity import touching_balls, within
from ..feet import feet
from ..measuring.crossings import Contact, find_crossings
from ..measuring.pieces import cut

SAME_PLACE_M = 4e-7


class ClashError(InputError):
    """Baselines of two parties meet elsewhere than at a land terminus."""

    def __str__(self) -> str:
        return f"{self.args[0]}: baselines of different parties may meet only at a point that both list"


class Cleaned(NamedTuple):
    row: Indices
    """For each point, the first row that gives it."""
    party: Indices
    place: Indices
    """For each point, the first point at its position: itself, unless two parties share it."""
    lat: Floats
    lon: Floats
    """Those of the point's place, so that at a pole all azimuths are reckoned from one meridian."""
    start: Indices
    """For each segment, the points at its ends."""
    end: Indices
    legs: lines.Legs
    segment_feature: Indices
    cover: tuple[Indices, Indices, Indices]
    """Each feature, sorted, against the points and the segments (or -1) that stand for it."""


def clean(baselines: Baselines, features: Indices) -> Cleaned:
    count = len(baselines.points)
    segments = features[features >= count] - count
    ends = baselines.starts[segments], baselines.ends[segments]
    rows = np.unique(np.concatenate([features[features < count], *ends]))
    places = lines.geocentric(baselines.ellipsoid, baselines.points.lat[rows], baselines.points.lon[rows])
    spot = clusters(len(rows), *within(places, places, np.full(len(rows), SAME_PLACE_M)))
    _, first, point_of_row = np.unique(
        spot * len(baselines.party_names) + baselines.party[rows], return_index=True, return_inverse=True
    )
    row, party, place = rows[first], baselines.party[rows[first]], np.searchsorted(spot[first], spot[first])
    start, end = (point_of_row[np.searchsorted(rows, each)] for each in ends)
    source, start, end = _split(baselines, segments, start, end, row, place)

    low, high, rhumb = np.minimum(start, end), np.maximum(start, end), baselines.rhumb[segments[source]]
    real = np.flatnonzero(start != end)
    key = ((low * len(row) + high) * 2 + rhumb)[real]
    _, kept, leg_of_real = np.unique(key, return_index=True, return_inverse=True)
    leg = np.full(len(source), -1)
    leg[real], kept = leg_of_real, real[kept]
    lat, lon = baselines.points.lat[row[place]], baselines.points.lon[row[place]]
    legs = lines.Legs.between(
        baselines.ellipsoid, lat[start[kept]], lon[start[kept]], lat[end[kept]], lon[end[kept]], rhumb[kept]
    )
    alone = features[features < count]
    owner = np.concatenate([alone, np.tile(count + segments[source], 2)])
    point = np.concatenate([point_of_row[np.searchsorted(rows, alone)], start, end])
    leg = np.concatenate([np.full(len(alone), -1), leg, leg])
    order = np.argsort(owner, kind="stable")
    cover = owner[order], point[order], leg[order]
    cleaned = Cleaned(
        row, party, place, lat, lon, start[kept], end[kept], legs, count + segments[source[kept]], cover
    )
    _refuse_crossings(baselines, cleaned)
    return cleaned


def _split(
    baselines: Baselines, segments: Indices, start: Indices, end: Indices, row: Indices, place: Indices
) -> tuple[Indices, Indices, Indices]:
    """The segments cut at the points that lie on them: for each stretch, its segment and its two points."""
    legs = baselines.legs(segments)
    lat, lon = baselines.points.lat[row], baselines.points.lon[row]
    pieces = cut(legs)
    piece, point = within(
        lines.geocentric(legs.ellipsoid, lat, lon), pieces.centre, pieces.radius + SAME_PLACE_M
    )
    leg = pieces.leg[piece]
    other = (place[point] != place[start[leg]]) & (place[point] != place[end[leg]])
    once = np.flatnonzero(other)[distinct(leg[other], point[other])]
    leg, point = leg[once], point[once]
    foot = feet(legs, leg, lat[point], lon[point])
    on = (np.abs(foot.left) < SAME_PLACE_M) & (foot.along > 0) & (foot.along < legs.length[leg])
    leg, point = leg[on], point[on]
    for k in np.flatnonzero(baselines.party[row[point]] != baselines.party[row[start[leg]]]):
        segment = len(baselines.points) + segments[leg[k]]
        raise ClashError(f"{baselines.label_of(row[point[k]])} lies on {baselines.label_of(segment)}")
    every = np.arange(len(segments))
    leg, point = np.concatenate([every, leg, every]), np.concatenate([start, point, end])
    order = np.lexsort((np.concatenate([np.zeros(len(every)), foot.along[on], legs.length + 1]), leg))
    leg, point = leg[order], point[order]
    linked = np.flatnonzero(leg[1:] == leg[:-1])
    return leg[linked], point[linked], point[linked + 1]


def _refuse_crossings(baselines: Baselines, cleaned: Cleaned) -> None:
    legs, party = cleaned.legs, cleaned.party[cleaned.start]
    pieces = cut(legs)
    first, second = (pieces.leg[each] for each in touching_balls(*(pieces.centre, pieces.radius) * 2))
    close = np.unique(first[party[first] != party[second]])
    termini = np.flatnonzero(cleaned.place != np.arange(len(cleaned.place)))
    shared = [baselines.points.position(row) for row in cleaned.row[termini]]
    for ours in np.unique(party[close])[:-1]:
        own, others = close[party[close] == ours], close[party[close] > ours]
        found = find_crossings(take(legs, own), take(legs, others))
        for k in range(len(found.lat)):
            where = Position(float(found.lat[k]), float(found.lon[k]))
            overlaps = found.contact[k] == Contact.OVERLAP
            at_terminus = any(lines.distance(legs.ellipsoid, where, each) < 1e-3 for each in shared)
            if overlaps or not at_terminus:
                one, other = cleaned.segment_feature[[own[found.first[k]], others[found.second[k]]]]
                raise ClashError(
                    f"{baselines.label_of(one)} {'overlaps' if overlaps else 'crosses'} "
                    f"{baselines.label_of(other)} at {where.lat:.6f}, {where.lon:.6f}"
                )
