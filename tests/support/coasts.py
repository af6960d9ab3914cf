"""Seeded baselines, and a brute-force account of them that shares nothing with the engine."""

import math
from itertools import pairwise
from random import Random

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


def awkward(seed):
    """Baselines of a kind that strains an engine, with their centre and size. The seed picks the kind."""
    random = Random(seed)
    centre, size = random.choice(PLACES), random.choice([300, 30_000, 200_000])
    spin, uniform = random.choice([0, random.uniform(0, 360)]), random.uniform

    def at(x, y):
        return placed(centre, x * size, y * size, spin)

    def either(name):
        return random.choice(["", name])

    def islands():
        spots = [(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)]
        for k, (x, y) in enumerate(spots):
            shore = [
                at(x + uniform(-0.45, 0.45), y + uniform(-0.45, 0.45)) for _ in range(random.randint(1, 6))
            ]
            yield "ABC"[k] if k < 3 else random.choice("ABC"), either(str(k)), shore

    def lattice():
        step = size / 1e5
        for part in "12":
            for party, side in (("A", 1), ("B", -1)):
                cells = [
                    (random.randint(-3, 3), side * random.randint(1, 3)) for _ in range(random.randint(2, 7))
                ]
                yield (
                    party,
                    either(part),
                    [Position(j * step, (179.9 + i * step + 180) % 360 - 180) for i, j in cells],
                )

    def terminus():
        rough = random.choice([0, 1e-9, 1e-5, 0.3, 1])
        for party, side in (("A", 1), ("B", -1)):
            shore = [at(side * k, uniform(-rough, rough)) for k in range(1, random.randint(2, 5))]
            yield party, either("1"), [at(0, 0), *shore]

    def circle():
        count = random.choice([4, 5, 8, 24, 60])
        for k in range(count):
            party = "AB"[2 * k // count] if spin else "ABC"[k % 3]
            yield party, "", [shoot(centre, spin + 360 * k / count, size)]

    def nearly_straight():
        rough = random.choice([0, 1e-10, 1e-7, 1e-4, 1e-2])
        for party, side, spacing in (("A", 1, 1 / 3), ("B", -1, 1 / 2)):
            shore = at(0, side)
            yield (
                party,
                either("1"),
                [
                    placed(shore, k * spacing * size, uniform(-rough, rough) * size, spin)
                    for k in range(-3, 4)
                ],
            )

    kinds = [islands, lattice, terminus, circle, nearly_straight]
    kind = kinds[seed % len(kinds)]
    return frame(*kind()), Position(0, 179.9) if kind is lattice else centre, size


def as_list(vertices):
    """Vertices or positions as a boundary."""
    return pandas.DataFrame([(each.lat, each.lon) for each in vertices], columns=["lat", "lon"])


def vertices_of(solved, *kinds):
    return [vertex for line in solved.lines for vertex in line.vertices if not kinds or vertex.kind in kinds]


def codes(result, severity=None):
    return [finding.code for finding in result.findings if severity in (None, finding.severity)]
