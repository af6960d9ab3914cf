"""The features near the line as sites, each with the region in which it can be the nearest.

A segment counts between the perpendiculars at its ends, and a point in the wedge that those leave. Where
two sites tie along a known geodesic, that geodesic is kept as a *ray*: the perpendicular at a segment's
end, and the bisector of a very flat corner or of a land terminus.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ....geodesy import InputError, lines
from ....geodesy.arrays import Flags, Floats, Indices, first_of_each, matches
from ....geodesy.baselines import Baselines
from ..feet import mean_radius
from ..sites import Sight, Sites, with_rays
from .cleaning import SAME_PLACE_M, Cleaned, clean

_FLAT_DEG, _FLAT_RHUMB_DEG = 0.05, 1e-5
"""Flatter corners tie too gently to be found by distances, and their bisector is exact to the noise."""
_STRAIGHT_DEG = 1e-9


class _Arms(NamedTuple):
    """The segments that leave each place, sorted by place and then clockwise."""

    place: Indices
    azimuth: Floats
    leg: Indices


@dataclass(frozen=True, eq=False)
class Coast:
    """`party` and `feature` have an entry for each site, and a last one for `LIMIT`."""

    sites: Sites
    party: Indices
    feature: Indices
    wedge_azimuth: Floats
    wedge_half_angle: Floats
    """For each point, in degrees; negative if it is nowhere the nearest."""
    ends_segment: Flags
    """For each point, whether a segment of its own party ends there."""
    tie_key: Indices
    tie_ray: Indices
    termini: list[Indices]
    """For each point that two parties share: its two sites, then both sides of each segment there."""
    cover: tuple[Indices, Indices, Indices]

    @classmethod
    def of(cls, baselines: Baselines, features: Indices, limit: float) -> Self:
        cleaned = clean(baselines, features)
        count, legs, lat, lon = len(cleaned.row), cleaned.legs, cleaned.lat, cleaned.lon
        arms = _arms(cleaned)
        azimuth, half_angle = (each[cleaned.place] for each in _wedges(arms, count))
        ties = [_perpendiculars(cleaned, arms), _flat_corners(cleaned, arms, azimuth, half_angle)]
        termini = []
        for twin in np.flatnonzero(cleaned.place != np.arange(count)):
            twins = np.array([cleaned.place[twin], twin])
            bisector, azimuth[twins], half_angle[twins] = _share_wedge(
                baselines, cleaned, arms, twins, azimuth[twin], half_angle[twin]
            )
            ties.append((twins[:1], twins[1:], twins[:1], np.array([bisector])))
            left = count + 2 * arms.leg[arms.place == twins[0]]
            termini.append(np.concatenate([twins, left, left + 1]))
        first, second, origin, heading = (np.concatenate(column) for column in zip(*ties, strict=True))
        sites = Sites(legs.ellipsoid, lat, lon, with_rays(legs, lat[origin], lon[origin], heading), limit)
        key = _pair_key(first, second)
        order = np.argsort(key)
        party = np.concatenate([cleaned.party, np.repeat(cleaned.party[cleaned.start], 2), [-1]])
        feature = np.concatenate([cleaned.row, np.repeat(cleaned.segment_feature, 2), [-1]])
        ends_segment = np.isin(np.arange(count), [cleaned.start, cleaned.end])
        rays = sites.left_of(len(legs) + order)
        return cls(
            sites, party, feature, azimuth, half_angle, ends_segment, key[order], rays, termini, cleaned.cover
        )

    def sites_of(self, group: Indices, feature: Indices) -> tuple[Indices, Indices]:
        """Pairs of a group and a feature as pairs of a group and a site, sorted. A leg stands as its left."""
        owner, point, leg = self.cover
        pair, entry = matches(owner, feature)
        has_leg = leg[entry] >= 0
        group = np.append(group[pair], group[pair[has_leg]])
        site = np.append(point[entry], self.sites.left_of(leg[entry[has_leg]]))
        return np.divmod(np.unique(group * len(self.party) + site), len(self.party))

    def ray_between(self, first: Indices, second: Indices) -> Indices:
        """The site of the ray along which two sites tie, or -1."""
        first, second = (
            np.where(self.sites.is_leg(s), self.sites.left_of(self.sites.leg_of(s)), s)
            for s in (first, second)
        )
        ray = np.full(len(first), -1)
        pair, entry = matches(self.tie_key, _pair_key(first, second))
        ray[pair] = self.tie_ray[entry]
        return ray

    def outside(self, site: Indices, sight: Sight) -> Floats:
        """About how many metres each position is outside its site's region; 0 or less if it is inside."""
        sites, radius = self.sites, mean_radius(self.sites.ellipsoid)
        outside = np.zeros(site.shape)
        mask = sites.is_point(site)
        half_angle = self.wedge_half_angle[site[mask]]
        beyond = np.abs(_turn(sight.bearing[mask] - self.wedge_azimuth[site[mask]])) - half_angle
        across = radius * np.sin(sight.distance[mask] / radius) * np.sin(np.radians(np.clip(beyond, 0, 90)))
        outside[mask] = np.where(half_angle < 0, np.inf, across)
        mask = sites.is_leg(site)
        half, girth = sites.legs.length[sites.leg_of(site[mask])] / 2, sight.girth[mask]
        spread = np.abs(np.sin(girth + sight.distance[mask] / radius)) / np.sin(girth)
        outside[mask] = (np.abs(sight.bearing[mask] - half) - half) * spread
        return outside


def _turn(degrees: Floats) -> Floats:
    return np.asarray((degrees + 180) % 360 - 180)


def _pair_key(first: Indices, second: Indices) -> Indices:
    return np.asarray(np.minimum(first, second) * 2**31 + np.maximum(first, second))


def _arms(cleaned: Cleaned) -> _Arms:
    place = cleaned.place[np.append(cleaned.start, cleaned.end)]
    azimuth = np.append(cleaned.legs.start_azimuth, cleaned.legs.end_azimuth + 180) % 360
    order = np.lexsort((azimuth, place))
    return _Arms(place[order], azimuth[order], np.tile(np.arange(len(cleaned.legs)), 2)[order])


def _next_arm(arms: _Arms) -> tuple[Indices, Floats]:
    """The next arm clockwise at the same place, and the angle to it."""
    last = np.diff(arms.place, append=-1) != 0
    following = np.where(last, np.searchsorted(arms.place, arms.place), np.arange(len(last)) + 1)
    return following, arms.azimuth[following] - arms.azimuth + 360 * last


def _wedges(arms: _Arms, count: int) -> tuple[Floats, Floats]:
    """The middle and half the width of the directions that lead away from every arm."""
    azimuth, half_angle = np.zeros(count), np.full(count, 180.0)
    gap = _next_arm(arms)[1]
    widest = first_of_each(arms.place, -gap)
    azimuth[arms.place[widest]] = arms.azimuth[widest] + gap[widest] / 2
    half = gap[widest] / 2 - 90
    half_angle[arms.place[widest]] = np.where(half < -_STRAIGHT_DEG, -1, np.maximum(half, 0))
    return azimuth, half_angle


def _perpendiculars(cleaned: Cleaned, arms: _Arms) -> tuple[Indices, Indices, Indices, Floats]:
    """Ties, as the two sites, and the point and the azimuth of their ray."""
    arm, point = matches(cleaned.place, arms.place)
    return point, len(cleaned.row) + 2 * arms.leg[arm], point, arms.azimuth[arm] + 90


def _flat_corners(
    cleaned: Cleaned, arms: _Arms, azimuth: Floats, half_angle: Floats
) -> tuple[Indices, Indices, Indices, Floats]:
    """Their rays point into the corner, away from its wedge."""
    following, gap = _next_arm(arms)
    other = arms.leg[following]
    flat = np.where(cleaned.legs.rhumb[arms.leg] | cleaned.legs.rhumb[other], _FLAT_RHUMB_DEG, _FLAT_DEG)
    widest = first_of_each(arms.place, -gap)
    arm = widest[(half_angle[arms.place[widest]] >= 0) & (gap[widest] - 180 < flat[widest])]
    left = len(cleaned.row) + 2 * arms.leg[arm], len(cleaned.row) + 2 * other[arm]
    return *left, arms.place[arm], azimuth[arms.place[arm]] + 180


def _share_wedge(
    baselines: Baselines, cleaned: Cleaned, arms: _Arms, twins: Indices, middle: float, half_angle: float
) -> tuple[float, Floats, Floats]:
    """The bisector of the two coasts at a terminus, and each party's half of the wedge there."""
    here = arms.place == twins[0]
    owners, azimuths = cleaned.party[cleaned.start[arms.leg[here]]], arms.azimuth[here]
    toward = np.zeros(2)
    for k, twin in enumerate(twins):
        own = azimuths[owners == cleaned.party[twin]]
        nearest_wedge = np.argsort(np.abs(_turn(own - middle)))[:1]
        toward[k] = own[nearest_wedge][0] if len(own) else _toward_neighbour(baselines, cleaned, twin)
    apart = float(_turn(toward[1] - toward[0]))
    interleaved = np.count_nonzero(owners != np.roll(owners, 1)) > 2
    if twins[1] - twins[0] > 1 or interleaved or not abs(apart) > _STRAIGHT_DEG:
        first, second = map(baselines.label_of, cleaned.row[twins])
        raise InputError(
            f"{first} and {second} are the same point, but not a land terminus from which two coasts "
            "run apart: the baselines overlap or cross there"
        )
    bisector = toward[0] + apart / 2
    sides = bisector + np.copysign(90, apart) * np.array([-1, 1])
    if half_angle == 180:
        return bisector, sides, np.full(2, 90.0)
    offset = _turn(sides - middle)
    low, high = np.maximum(-half_angle, offset - 90), np.minimum(half_angle, offset + 90)
    halves = np.where(high - low < -_STRAIGHT_DEG, -1, np.maximum(high - low, 0) / 2)
    return bisector, middle + (low + high) / 2, halves


def _toward_neighbour(baselines: Baselines, cleaned: Cleaned, point: int) -> float:
    """Where a terminus has no segment, its coast is taken to run to the party's nearest other point."""
    points = baselines.points
    own = np.flatnonzero(baselines.party == cleaned.party[point])
    here = np.full(len(own), point)
    span = lines.inverse(
        baselines.ellipsoid, cleaned.lat[here], cleaned.lon[here], points.lat[own], points.lon[own]
    )
    length = np.where(span.length > SAME_PLACE_M, span.length, np.inf)
    return float(span.start_azimuth[np.argmin(length)]) if np.isfinite(length).any() else np.nan
