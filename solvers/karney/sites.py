"""Sites: the things whose distance from a position is a smooth function of that position.

A site is a point, one side of a leg (the distance is negative on the other), or `LIMIT`, whose distance
is the same everywhere. So a turning point, the end of a line and the junction of two arcs are all one
problem: three sites equally far.
"""

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from ...geodesy import Ellipsoid, lines
from ...geodesy.arrays import Flags, Floats, Indices
from .feet import feet, mean_radius

LIMIT = -1


class Sight(NamedTuple):
    """Sites as seen from positions."""

    distance: Floats
    east: Floats
    """With `north`, the gradient of the distance: a unit vector, or zero for `LIMIT`."""
    north: Floats
    bearing: Floats
    """Where on the site the position lies: the azimuth from a point, or metres along a leg."""
    girth: Floats
    """The angular radius of the circle that fits the site: 0 for a point, π/2 for a geodesic."""

    def take(self, selection: Indices | Flags) -> "Sight":
        return Sight(*(column[selection] for column in self))


@dataclass(frozen=True, eq=False)
class Sites:
    """Points are numbered first; then come the left and the right side of each leg in turn."""

    ellipsoid: Ellipsoid
    lat: Floats
    lon: Floats
    legs: lines.Legs
    limit: float = np.nan

    def is_point(self, site: Indices) -> Flags:
        return (site >= 0) & (site < len(self.lat))

    def is_leg(self, site: Indices) -> Flags:
        return site >= len(self.lat)

    def left_of(self, leg: Indices) -> Indices:
        """The site that is a leg's left side; the next is its right."""
        return len(self.lat) + 2 * leg

    def leg_of(self, site: Indices) -> Indices:
        return (site - len(self.lat)) // 2

    def side_of(self, site: Indices) -> Indices:
        """1 for the left of a leg, -1 for the right."""
        return 1 - 2 * ((site - len(self.lat)) % 2)

    def sight(self, site: Indices, lat: Floats, lon: Floats) -> Sight:
        """`site` may have a second axis, of several sites for each position."""
        shape = site.shape
        if site.ndim == 2:
            site, lat, lon = site.ravel(), np.repeat(lat, shape[1]), np.repeat(lon, shape[1])
        distance = np.full(len(site), self.limit, dtype=float)
        away, bearing, girth = np.zeros((3, len(site)))
        if (mask := self.is_point(site)).any():
            point = site[mask]
            distance[mask], bearing[mask], away[mask] = lines.inverse(
                self.ellipsoid, self.lat[point], self.lon[point], lat[mask], lon[mask]
            )
        if (mask := self.is_leg(site)).any():
            side = self.side_of(site[mask])
            foot = feet(self.legs, self.leg_of(site[mask]), lat[mask], lon[mask])
            distance[mask], bearing[mask] = side * foot.left, foot.along
            away[mask] = foot.left_azimuth + 90 * (1 - side)
            girth[mask] = np.arctan2(1, -side * foot.curvature * mean_radius(self.ellipsoid))
        away, real = np.radians(away), site != LIMIT
        columns = distance, np.sin(away) * real, np.cos(away) * real, bearing, girth
        return Sight(*(column.reshape(shape) for column in columns))


def with_rays(legs: lines.Legs, lat: Floats, lon: Floats, azimuth: Floats) -> lines.Legs:
    """The legs, followed by geodesics of no length that are given by a position and an azimuth."""
    count = len(lat)
    rays = (lat, lon, lat, lon, np.zeros(count, dtype=bool), np.zeros(count), azimuth, azimuth)
    columns = (getattr(legs, each.name) for each in fields(legs)[1:])
    return lines.Legs(legs.ellipsoid, *(np.concatenate(pair) for pair in zip(columns, rays, strict=True)))
