"""Edges: the stretches of the line between nodes, each equally far from two sites, as exact curves.

A point of an edge is named by a fraction. On a *fan* (a limit's arc or parallel, or the curve between a
segment and a point) the fraction moves a perpendicular along the first site. Otherwise it moves along the
geodesic between the edge's ends, from which the edge strays little.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....geodesy import lines
from ....geodesy.arrays import Flags, Floats, Indices
from ..feet import mean_radius
from ..sites import LIMIT, Sites

_MOST_STEPS = 12
_EXACT_M = 8e-9


class EdgePoints(NamedTuple):
    lat: Floats
    lon: Floats
    normal: Floats
    """An azimuth square to the edge. It points from the first site's side, unless the edge is a ray."""
    distance: Floats


@dataclass(frozen=True, eq=False)
class Edges:
    """`second` is `LIMIT` on a limit. Between a segment and a point, `first` is the segment."""

    sites: Sites
    first: Indices
    second: Indices
    start: Indices
    """The nodes at the ends."""
    end: Indices
    start_bearing: Floats
    """Where on the first site the ends lie."""
    end_bearing: Floats
    is_fan: Flags
    is_ray: Flags
    """Whether the edge is a ray from a land terminus, and so exactly its chord."""
    chords: lines.Legs
    chord: Indices

    def __len__(self) -> int:
        return len(self.first)

    def at(self, which: Indices, fraction: Floats) -> EdgePoints:
        found = np.empty((4, len(which)))
        fan = self.is_fan[which]
        for mask, method in ((fan, self._on_fan), (~fan, self._near_chord)):
            if mask.any():
                found[:, mask] = method(which[mask], fraction[mask])
        return EdgePoints(*found)

    def _on_fan(self, which: Indices, fraction: Floats) -> EdgePoints:
        sites, first, second = self.sites, self.first[which], self.second[which]
        azimuth = self.start_bearing[which] + fraction * (self.end_bearing - self.start_bearing)[which]
        lat, lon, on_leg = np.empty(len(which)), np.empty(len(which)), sites.is_leg(first)
        lat[~on_leg], lon[~on_leg] = sites.lat[first[~on_leg]], sites.lon[first[~on_leg]]
        lat[on_leg], lon[on_leg], heading = sites.legs.at(sites.leg_of(first[on_leg]), azimuth[on_leg])
        azimuth[on_leg] = heading - 90 * sites.side_of(first[on_leg])
        found = EdgePoints(*np.full((4, len(which)), float(sites.limit)))
        arc = second == LIMIT
        found.lat[arc], found.lon[arc], found.normal[arc] = lines.direct(
            sites.ellipsoid, lat[arc], lon[arc], azimuth[arc], found.distance[arc]
        )
        for column, values in zip(
            found, self._as_far_from(second[~arc], lat[~arc], lon[~arc], azimuth[~arc]), strict=True
        ):
            column[~arc] = values
        return found

    def _as_far_from(self, point: Indices, lat: Floats, lon: Floats, azimuth: Floats) -> EdgePoints:
        """On each geodesic, the position that is as far from its start as from a point."""
        sites, radius = self.sites, mean_radius(self.sites.ellipsoid)
        span = lines.inverse(sites.ellipsoid, lat, lon, sites.lat[point], sites.lon[point])
        cosine = np.cos(np.radians(span.start_azimuth - azimuth))
        found = EdgePoints(*np.empty((4, len(point))))
        found.distance[:] = radius * np.arctan2(np.tan(span.length / radius / 2), cosine)
        active = np.arange(len(point))
        for _ in range(_MOST_STEPS):
            here = lines.direct(
                sites.ellipsoid, lat[active], lon[active], azimuth[active], found.distance[active]
            )
            sight = sites.sight(point[active], here.lat, here.lon)
            east, north = (
                np.sin(np.radians(here.azimuth)) - sight.east,
                np.cos(np.radians(here.azimuth)) - sight.north,
            )
            found.lat[active], found.lon[active] = here.lat, here.lon
            found.normal[active] = np.degrees(np.arctan2(east, north))
            excess = sight.distance - found.distance[active]
            going = np.abs(excess) > _EXACT_M
            active = active[going]
            if not active.size:
                break
            found.distance[active] += (2 * excess / np.maximum(east**2 + north**2, 1e-30))[going]
        return found

    def _near_chord(self, which: Indices, fraction: Floats) -> EdgePoints:
        chord = self.chord[which]
        lat, lon, heading = self.chords.at(chord, fraction * self.chords.length[chord])
        found = EdgePoints(lat, lon, heading + 90, np.empty(len(which)))
        pairs, active = np.stack([self.first[which], self.second[which]], axis=1), np.arange(len(which))
        for _ in range(_MOST_STEPS):
            sight = self.sites.sight(pairs[active], lat[active], lon[active])
            excess, east, north = (
                each[:, 0] - each[:, 1] for each in (sight.distance, sight.east, sight.north)
            )
            found.distance[active] = sight.distance[:, 0]
            free = ~self.is_ray[which[active]]
            found.normal[active[free]] = np.degrees(np.arctan2(east, north))[free]
            going = free & (np.abs(excess) > _EXACT_M)
            active = active[going]
            if not active.size:
                break
            back = -(excess / np.maximum(np.hypot(east, north), 1e-30))[going]
            lat[active], lon[active], _ = lines.direct(
                self.sites.ellipsoid, lat[active], lon[active], found.normal[active], back
            )
        return found
