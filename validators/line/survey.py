"""Everything that is measured about the published points, before any of it is judged."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ...geodesy import Position, lines
from ...geodesy.arrays import Flags, Floats, Indices, matches
from ...geodesy.points import PointList
from ...geodesy.proximity import closest
from ...solvers.karney.network import Network
from ...solvers.karney.network.gauge import Gauge, Offsets
from .rounding import Rounding, across
from .vertices import Kind, Vertices

_NEAR_M, _NEAR_SHARE = 250.0, 0.05
_OFFSETS_AWAY = 20


@dataclass(frozen=True, eq=False)
class Survey:
    """Each array has an entry a published point."""

    points: PointList
    gauge: Gauge
    vertices: Vertices
    tolerance: float
    precision: float | None
    rounding: Rounding
    feet: Offsets
    allowance: Floats
    stands_for: Indices
    """The vertex of the true line that the point is meant to be, or -1."""
    distances: Floats
    """A row for each party."""

    @classmethod
    def of(cls, points: PointList, gauge: Gauge, tolerance: float, precision: float | None) -> Self:
        vertices = Vertices.of(gauge.network, gauge.trace)
        feet, distances = _measure(gauge, points.lat, points.lon)
        return cls._of_measured(points, gauge, vertices, tolerance, precision, feet, distances)

    @classmethod
    def _of_measured(
        cls,
        points: PointList,
        gauge: Gauge,
        vertices: Vertices,
        tolerance: float,
        precision: float | None,
        feet: Offsets,
        distances: Floats,
    ) -> Self:
        rounding = Rounding.of(points, precision)
        allowance = tolerance + across(rounding.granted, feet.normal)
        stands_for = _stands_for(points, vertices, feet.offset, tolerance + np.hypot(*rounding.granted))
        return cls(
            points, gauge, vertices, tolerance, precision, rounding, feet, allowance, stands_for, distances
        )

    def with_points_at(self, positions: dict[int, Position]) -> "Survey":
        if not positions:
            return self
        lat, lon = self.points.lat.copy(), self.points.lon.copy()
        for row, position in positions.items():
            lat[row], lon[row] = position.lat, position.lon
        rows = list(positions)
        feet, distances = Offsets._make(column.copy() for column in self.feet), self.distances.copy()
        moved_feet, distances[:, rows] = _measure(self.gauge, lat[rows], lon[rows])
        for column, values in zip(feet, moved_feet, strict=True):
            column[rows] = values
        points = replace(self.points, lat=lat, lon=lon)
        return self._of_measured(
            points, self.gauge, self.vertices, self.tolerance, self.precision, feet, distances
        )

    @property
    def network(self) -> Network:
        return self.gauge.network

    @property
    def radius(self) -> Floats:
        """How far a right point can be from its true position, in any direction."""
        return np.asarray(self.tolerance + np.hypot(*self.rounding.granted))

    @property
    def correct(self) -> tuple[Floats, Floats]:
        trace, vertex = self.gauge.trace, self.stands_for
        return np.where(vertex < 0, self.feet.lat, trace.lat[vertex]), np.where(
            vertex < 0, self.feet.lon, trace.lon[vertex]
        )

    @property
    def line(self) -> Indices:
        return self.gauge.trace.line[np.where(self.stands_for < 0, self.feet.vertex, self.stands_for)]

    @property
    def chainage(self) -> Floats:
        return np.where(self.stands_for < 0, self.feet.chainage, self.gauge.chainage[self.stands_for])

    @property
    def is_tripoint(self) -> Flags:
        return np.asarray((self.stands_for >= 0) & (self.vertices.kind[self.stands_for] == Kind.TRIPOINT))

    def chainage_on(self, rows: Indices, line: Indices) -> Floats:
        """Of each row on a given line, or NaN if it is on another. A tripoint is on all that meet there."""
        trace, forks = self.gauge.trace, np.flatnonzero(self.is_tripoint[rows])
        chainage = np.where(self.line[rows] == line, self.chainage[rows], np.nan)
        if len(forks):
            tripoints = np.flatnonzero(self.vertices.kind == Kind.TRIPOINT)
            tripoints = tripoints[np.argsort(trace.node[tripoints])]
            fork, entry = matches(trace.node[tripoints], trace.node[self.stands_for[rows[forks]]])
            on_line = trace.line[tripoints[entry]] == line[forks[fork]]
            chainage[forks[fork[on_line]]] = self.gauge.chainage[tripoints[entry[on_line]]]
        return chainage

    @property
    def difference(self) -> Floats:
        """Between the two least distances, or between the least and a limit."""
        ordered = np.sort(self.distances, axis=0)
        return np.asarray(
            np.abs(ordered[0] - (self.network.coast.sites.limit if self.network.envelope else ordered[1]))
        )

    def foot(self, point: int) -> Position:
        return Position(float(self.feet.lat[point]), float(self.feet.lon[point]))

    def edge_features(self, point: int) -> list[int]:
        """The one or two features that control the line at a point's foot."""
        edges, edge = self.network.edges, self.feet.edge[point]
        return [
            int(self.network.coast.feature[site])
            for site in (edges.first[edge], edges.second[edge])
            if site >= 0
        ]

    def controls(self, point: int) -> list[int]:
        if self.stands_for[point] >= 0:
            return list(self.vertices.controls(self.stands_for[point]))
        return sorted(self.edge_features(point), key=self.network.baselines.rows_of)


def leverage(network: Network, feet: Offsets) -> Floats:
    """Metres that the line moves at each foot for a metre in the distance to a control."""
    pairs = np.stack([network.edges.first[feet.edge], network.edges.second[feet.edge]], axis=1)
    sight = network.coast.sites.sight(pairs, feet.lat, feet.lon)
    return np.asarray(1 / np.maximum(np.hypot(np.diff(sight.east), np.diff(sight.north))[:, 0], 1e-12))


def _measure(gauge: Gauge, lat: Floats, lon: Floats) -> tuple[Offsets, Floats]:
    """The positions' nearest points of the line, and their distances from each party."""
    index, parties = gauge.network.index_by_party, range(len(gauge.network.baselines.party_names))
    return gauge.offsets(lat, lon), np.array([index.nearest(lat, lon, party)[0] for party in parties])


def _stands_for(points: PointList, vertices: Vertices, offset: Floats, radius: Floats) -> Indices:
    """A point stands for the nearest vertex if it is on it. Failing that, no other point may be nearer
    to the vertex, and the gap must be small beside the spacing of the vertices or the point's offset."""
    trace, ellipsoid = vertices.trace, points.datum.ellipsoid
    named = np.flatnonzero((vertices.kind != Kind.CURVE) & ~vertices.is_repeat)
    if not len(named):
        return np.full(len(points), -1)
    from scipy.spatial import KDTree

    published = lines.geocentric(ellipsoid, points.lat, points.lon)
    true = lines.geocentric(ellipsoid, trace.lat[named], trace.lon[named])
    nearest = closest(true, published)
    gap = np.linalg.norm(published - true[nearest], axis=1)
    spacing = KDTree(true).query(true[nearest], k=[2])[0][:, 0]
    first, second = KDTree(published).query(true[nearest], k=[1, 2])[0].T
    close = gap <= np.minimum(_NEAR_M, _NEAR_SHARE * np.minimum(spacing, second))
    astray = (gap <= 2 * offset) | (gap <= np.minimum(_OFFSETS_AWAY * offset, second / 4))
    # A midpoint is no corner: a point near one is simply a point of the line.
    meant = (close | astray) & (gap <= first + 1e-6) & (vertices.kind[named[nearest]] != Kind.MIDPOINT)
    # A limit is often listed at even steps, and some of those fall near a junction by chance.
    if vertices.network.envelope and 2 * len(set(nearest[(gap <= radius) | meant])) < len(set(nearest)):
        meant &= offset > radius
    return np.where((gap <= radius) | meant, named[nearest], -1)
