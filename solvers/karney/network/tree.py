"""A tree of capsules in geocentric space, which shortlists the features that may be nearest to a place.

A capsule is a chord (or a point) and a radius. Leaves are salient points and short pieces of segments;
a branch is a ball around its children. No feature that could be nearest by geodesic is ever dropped.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ....geodesy import Ellipsoid, lines
from ....geodesy.arrays import Flags, Floats, Indices, least_of_run, run_starts, spread

_CHILDREN = 8
_LONGEST_PIECE_M = 4000.0
_MARGIN_M = 1e-6


class Capsules(NamedTuple):
    """Vectors are stored as three rows. A chord runs from `centre - half` to `centre + half`."""

    centre: Floats
    half: Floats
    radius: Floats
    party: Indices
    feature: Indices
    """-1 for a branch."""


class Shortlist(NamedTuple):
    """Pairs of a place and a node, sorted by place and then by party. Every place has a pair."""

    place: Indices
    node: Indices

    @property
    def starts(self) -> Indices:
        return run_starts(self.place)

    def rivals(self, party: Indices, distance: Floats) -> list[Indices]:
        """For each pair, its place's nearest pair; and, among several parties, the nearest of its own.

        Near the line the other coast is as close, so only a feature's own coast can rule it out.
        """
        starts, own_starts = self.starts, run_starts(self.place, party)
        groupings = [starts] if len(own_starts) == len(starts) else [starts, own_starts]
        return [least_of_run(each, distance) for each in groupings]


def leaves_of_points(
    ellipsoid: Ellipsoid, lat: Floats, lon: Floats, party: Indices, feature: Indices
) -> Capsules:
    centre = np.ascontiguousarray(lines.geocentric(ellipsoid, lat, lon).T)
    return Capsules(centre, np.zeros(centre.shape), np.zeros(len(lat)), party, feature)


def leaves_of_legs(legs: lines.Legs, party: Indices, feature: Indices) -> Capsules:
    counts = np.maximum(np.ceil(legs.length / _LONGEST_PIECE_M), 1).astype(np.intp)
    leg, rank = spread(counts)
    lat, lon, inner = legs.start_lat[leg], legs.start_lon[leg], rank > 0
    lat[inner], lon[inner], _ = legs.at(leg[inner], (legs.length[leg] * rank / counts[leg])[inner])
    start = lines.geocentric(legs.ellipsoid, lat, lon).T
    end = np.roll(start, -1, axis=1)
    end[:, np.cumsum(counts) - 1] = lines.geocentric(legs.ellipsoid, legs.end_lat, legs.end_lon).T
    length = legs.length / counts
    bend = 1.03 / legs.ellipsoid.semi_major_axis + legs.greatest_curvature()
    sag = np.minimum(length**2 * bend / 8, length / 2)
    return Capsules((start + end) / 2, (end - start) / 2, sag[leg], party[leg], feature[leg])


def joined(*groups: Capsules) -> Capsules:
    return Capsules(*(np.concatenate(columns, axis=-1) for columns in zip(*groups, strict=True)))


@dataclass(frozen=True, eq=False)
class Tree:
    ellipsoid: Ellipsoid
    nodes: Capsules
    first_child: Indices
    """A leaf is its own only child."""
    children: Indices
    roots: Indices
    """One for each party, in order."""
    has_chords: bool

    @classmethod
    def over(cls, ellipsoid: Ellipsoid, leaves: Capsules) -> Self:
        order = np.argsort(_curve_key(leaves))
        level = Capsules._make(np.take(column, order, axis=-1) for column in leaves)
        levels, first_child, children = [level], [np.arange(len(order))], [np.ones(len(order), np.intp)]
        offset = 0
        while len(sizes := np.diff(np.flatnonzero(np.diff(level.party, prepend=-1, append=-1)))) < len(
            level.party
        ):
            starts = np.flatnonzero(spread(sizes)[1] % _CHILDREN == 0)
            first_child.append(offset + starts)
            children.append(np.diff(starts, append=len(level.party)))
            offset += len(level.party)
            level = _branches(level, starts, children[-1])
            levels.append(level)
        roots = offset + np.arange(len(sizes))
        family = np.concatenate(first_child), np.concatenate(children)
        return cls(ellipsoid, joined(*levels), *family, roots, bool(leaves.half.any()))

    def everything(self, places: int, party: int | None = None) -> Shortlist:
        roots = self.roots if party is None else self.roots[party : party + 1]
        return Shortlist(np.repeat(np.arange(places), len(roots)), np.tile(roots, places))

    def descend(self, shortlist: Shortlist, opened: Flags) -> Shortlist:
        """Puts their children in place of the `opened` nodes."""
        pair, rank = spread(np.where(opened, self.children[shortlist.node], 1))
        first = np.where(opened, self.first_child[shortlist.node], shortlist.node)
        return Shortlist(shortlist.place[pair], first[pair] + rank)

    def prune(
        self, shortlist: Shortlist, places: Floats, reach: Floats, margin: float = 0.0
    ) -> tuple[Shortlist, Floats, Floats]:
        """Drops each node that is farther than the best one from everywhere within `reach` of its place.

        The difference of two squared chords is linear in the place, so the test is sharp however far off
        the features are. Also returns, for each place, bounds on its chord to the nearest feature.
        """
        place, node = shortlist
        starts, radius = shortlist.starts, self.nodes.radius[node]
        to_place = to_centre = np.take(places, place, axis=1) - np.take(self.nodes.centre, node, axis=1)
        extent = radius
        if self.has_chords:
            half = np.take(self.nodes.half, node, axis=1)
            half_squared = _dot(half, half)
            to_place = to_centre - half * np.clip(
                _dot(to_centre, half) / np.maximum(half_squared, 1e-30), -1, 1
            )
            extent = radius + np.sqrt(half_squared)
        chord = np.sqrt(_dot(to_place, to_place))
        least, most = np.maximum(chord - radius, 0), chord + radius
        at_most = np.minimum.reduceat(most, starts)
        lever = 2 * (reach + chord_slack(self.ellipsoid, at_most + 3 * reach))[place]
        kept = np.ones(len(place), dtype=bool)
        for rival in shortlist.rivals(self.nodes.party[node], most):
            between = to_centre - np.take(to_place, rival, axis=1)
            apart = np.sqrt(_dot(between, between)) + extent + radius[rival]
            kept &= least**2 <= (most[rival] + margin + _MARGIN_M) ** 2 + lever * apart
        return Shortlist(place[kept], node[kept]), np.minimum.reduceat(least, starts), at_most

    def nearest_leaves(self, places: Floats, party: int | None, margin: float) -> Shortlist:
        """For each place, the leaves that may be within `margin` of being nearest to it."""
        shortlist, reach = self.everything(places.shape[1], party), np.zeros(places.shape[1])
        while (opened := self.nodes.feature[shortlist.node] < 0).any():
            shortlist = self.prune(self.descend(shortlist, opened), places, reach, margin)[0]
        return shortlist


def chord_slack(ellipsoid: Ellipsoid, chord: Floats) -> Floats:
    """How far a place must be allowed to move for chords to rank features as geodesics would.

    A geodesic exceeds its chord c by c³/24R², and R changes by up to e² with azimuth and latitude. So two
    features' excesses differ by less than this length times the angle between them, with a margin of three.
    """
    ratio = (chord / ellipsoid.semi_major_axis) ** 2
    return np.asarray(ellipsoid.eccentricity_squared * chord * ratio / 4 * (1 + 2 * ratio))


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->j", first, second))


def _curve_key(leaves: Capsules) -> Indices:
    """Sorts by party, then along a Z-order curve, so that neighbours in the order are near in space."""
    low = leaves.centre.min(axis=1, keepdims=True)
    cell = ((leaves.centre - low) * (65535 / max(np.ptp(leaves.centre, axis=1).max(), 1.0))).astype(np.intp)
    byte = sum((np.arange(256) >> bit & 1) << 3 * bit for bit in range(8))
    x, y, z = np.add.outer(np.left_shift(byte, 24), byte).ravel()[cell]
    return np.asarray(leaves.party << 48 | x << 2 | y << 1 | z)


def _branches(level: Capsules, starts: Indices, counts: Indices) -> Capsules:
    """Each is centred on a child, so that its radius also bounds the distance to something real."""
    centre = np.take(level.centre, starts + counts // 2, axis=1)
    offset = level.centre - np.repeat(centre, counts, axis=1)
    reach = np.sqrt(_dot(offset, offset)) + np.sqrt(_dot(level.half, level.half)) + level.radius
    radius = np.maximum.reduceat(reach, starts)
    return Capsules(centre, np.zeros(centre.shape), radius, level.party[starts], np.full(len(starts), -1))
