"""Seeded baselines, and a brute-force account of them that shares nothing with the engine."""

import math
from itertools import pairwise

import numpy as np
import pandas
from pyproj import Geod

from boundaryqa.geodesy import Position
from support import shoot

GEOD = Geod(ellps="WGS84")
PLACES = [Position(46, -63), Position(-17, 180), Position(90, 0), Position(0, 0), Position(-88.9, 77)]


def placed(centre, x, y, spin=0.0):
    """The position `x` metres east and `y` north of `centre`, on a map turned by `spin` degrees."""
    return shoot(centre, math.degrees(math.atan2(x, y)) + spin, math.hypot(x, y))


def frame(*groups):
    """Baselines from (party, part, positions); a part of "" makes salient points."""
    rows = [(party, part, each.lat, each.lon) for party, part, positions in groups for each in positions]
    table = pandas.DataFrame(rows, columns=["party", "part", "lat", "lon"])
    return table.assign(id=[f"{party}{number}" for number, party in enumerate(table.party, 1)])


def strait(random, centre, count=6, joined=False, width=30_000.0):
    """Two ragged coasts that face each other."""
    spin = random.uniform(0, 360)

    def coast(side):
        eastings = sorted(random.uniform(-3, 3) * width for _ in range(count))
        return [placed(centre, x, side * width * random.uniform(0.3, 1), spin) for x in eastings]

    return frame(("A", "a" * joined, coast(1)), ("B", "b" * joined, coast(-1)))


class BruteForce:
    """Distances to every point and every geodesic segment of a table of baselines."""

    def __init__(self, table, points_only=False):
        self.table = table.reset_index(drop=True)
        self.lat, self.lon = self.table.lat.to_numpy(float), self.table.lon.to_numpy(float)
        self.party = self.table.party.to_numpy(str)
        joined = self.table[self.table.part != ""] if not points_only else self.table[:0]
        pairs = [
            pair for rows in joined.groupby(["party", "part"]).groups.values() for pair in pairwise(rows)
        ]
        self.start, self.end = np.array(pairs, dtype=int).reshape(-1, 2).T
        self.azimuth, _, self.length = GEOD.inv(
            self.lon[self.start], self.lat[self.start], self.lon[self.end], self.lat[self.end]
        )

    def to_parties(self, lat, lon):
        """Each party's distance from a position."""
        reach = self._from(lat, lon, self.lat, self.lon)[1]
        nearest = {party: reach[self.party == party].min() for party in np.unique(self.party)}
        # By the triangle inequality, no other segment can come nearer than its party's nearest vertex.
        bound = np.array([nearest[party] for party in self.party[self.start]])
        near = np.flatnonzero((reach[self.start] + reach[self.end] - self.length) / 2 <= bound)
        low, high = np.zeros(len(near)), self.length[near]
        for _ in range(48 if len(near) else 0):
            along = (low + high) / 2
            first = self.start[near]
            foot_lon, foot_lat, back = GEOD.fwd(self.lon[first], self.lat[first], self.azimuth[near], along)
            toward, distance = self._from(lat, lon, foot_lat, foot_lon)
            behind = np.cos(np.radians(toward - back)) > 0
            low, high = np.where(behind, low, along), np.where(behind, along, high)
        for k, segment in enumerate(near):
            party = self.party[self.start[segment]]
            nearest[party] = min(nearest[party], distance[k])
        return nearest

    def nearest_party(self, position):
        distances = self.to_parties(position.lat, position.lon)
        return min(distances, key=distances.get)

    @staticmethod
    def _from(lat, lon, lats, lons):
        azimuth, _, distance = GEOD.inv(lons, lats, np.full(len(lats), lon), np.full(len(lats), lat))
        return np.atleast_1d(azimuth), np.atleast_1d(distance)
