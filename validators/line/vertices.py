"""What each vertex of a traced line is: its kind, its controls, and the problem that it answers."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Self

import numpy as np

from ...geodesy import Feature, Leg, LineType, Position
from ...geodesy.arrays import Flags, Indices, Texts, distinct, first_of_each, matches, take
from ...geodesy.problems import AtDistance, Midpoint, OnPerpendicular, Problem, TurningPoint
from ...solvers.karney.measuring.crossings import Contact, find_crossings
from ...solvers.karney.network import Network
from ...solvers.karney.network.trace import Trace
from ...solvers.karney.sites import LIMIT, Sight

_AT_END_M = 1e-6


class Kind(StrEnum):
    END = "end"
    TURNING = "turning"
    MIDPOINT = "midpoint"
    CURVE = "curve"
    TRIPOINT = "tripoint"

    @property
    def words(self) -> str:
        return {Kind.TURNING: "turning point", Kind.END: "end point"}.get(self, self.value)


@dataclass(frozen=True, eq=False)
class Vertices:
    """An *entry* is a vertex with one of the sites nearest to it; entries are sorted by vertex."""

    network: Network
    trace: Trace
    kind: Texts
    entry_starts: Indices
    """Where each vertex's entries begin, and then their number."""
    site: Indices
    sight: Sight
    fixing: Indices
    """For each vertex, the entries of its edge's two sites, and of a third that fixes it there, or -1."""

    @classmethod
    def of(cls, network: Network, trace: Trace) -> Self:
        edges, coast = network.edges, network.coast
        every, pair = np.arange(len(trace)), (edges.first[trace.edge], edges.second[trace.edge])
        at_node, entry = matches(network.nodes.node, trace.node)
        vertex = np.concatenate([every, every, at_node])
        site = np.concatenate([*pair, network.nodes.site[entry]])
        once = distinct(vertex, site)
        vertex, site = vertex[once], site[once]
        sight = coast.sites.sight(site, trace.lat[vertex], trace.lon[vertex])
        first, second = (np.flatnonzero(site == each[vertex]) for each in pair)

        east, north = sight.east - sight.east[first][vertex], sight.north - sight.north[first][vertex]
        spread = np.abs(east * north[second][vertex] - north * east[second][vertex])
        for each in pair:
            spread[(site == each[vertex]) | (coast.ray_between(site, each[vertex]) >= 0)] = 0
        third = (
            first_of_each(vertex, site == LIMIT, -spread)
            if network.envelope
            else first_of_each(vertex, -spread)
        )
        third = np.where(
            (spread[third] > 0) & ~edges.is_ray[trace.edge] & (trace.distance > _AT_END_M), third, -1
        )
        starts = np.searchsorted(vertex, np.arange(len(trace) + 1))
        kind = _kinds(network, trace, vertex, site)
        return cls(network, trace, kind, starts, site, sight, np.stack([first, second, third], axis=1))

    def __len__(self) -> int:
        return len(self.trace)

    @property
    def is_corner(self) -> Flags:
        """Where the controls change or the line ends."""
        return np.isin(self.kind, [Kind.TURNING, Kind.TRIPOINT, Kind.END])

    @property
    def is_repeat(self) -> Flags:
        """The last vertex of each closed line, which is its first again."""
        closed = np.array([chain.closed for chain in self.network.chains])
        return np.asarray(np.isnan(self.trace.next_fraction) & closed[self.trace.line])

    def position(self, vertex: int) -> Position:
        return Position(float(self.trace.lat[vertex]), float(self.trace.lon[vertex]))

    def controls(self, vertex: int) -> dict[int, int]:
        """Each controlling feature with its entry, in the order of the baselines' rows."""
        entries = range(self.entry_starts[vertex], self.entry_starts[vertex + 1])
        found = {int(self.network.coast.feature[self.site[k]]): k for k in entries if self.site[k] != LIMIT}
        return dict(sorted(found.items(), key=lambda each: self.network.baselines.rows_of(each[0])))

    def control_names(self, vertex: int) -> tuple[str, ...]:
        return tuple(map(self.network.baselines.name_of, self.controls(vertex)))

    def problem(self, vertex: int) -> Problem | None:
        """None on a limit away from its corners, and along a bisector from a land terminus."""
        sites = self.network.coast.sites
        first, second, third = self.fixing[vertex].tolist()
        distance = float(self.trace.distance[vertex])
        if self.network.edges.is_ray[self.trace.edge[vertex]] or distance <= _AT_END_M:
            return None
        real = [k for k in (first, second, third) if k >= 0 and self.site[k] != LIMIT]
        shapes = [self._shape(k) for k in real]
        gradients = [complex(self.sight.east[k], self.sight.north[k]) for k in real]
        if self.trace.is_midpoint[vertex] and isinstance(shapes[1], Position):
            return Midpoint(sites.ellipsoid, shapes[1], shapes[0])
        if len(real) == 3:
            turn = (gradients[1] - gradients[0]).conjugate() * (gradients[2] - gradients[0])
            return TurningPoint(sites.ellipsoid, (shapes[0], shapes[1], shapes[2]), turn.imag < 0)
        if len(real) < 2:
            return None
        entries = range(self.entry_starts[vertex], self.entry_starts[vertex + 1])
        segments = [k for k in entries if self.site[k] >= len(sites.lat)]
        if third < 0 and segments:
            return self._on_perpendicular(min(segments, key=self._from_end), first, second)
        on_left = (gradients[0].conjugate() * gradients[1]).imag > 0
        return AtDistance(sites.ellipsoid, shapes[0], shapes[1], distance, "left" if on_left else "right")

    def rests_on_crossing(self, vertex: int) -> bool:
        """Whether two of its segments cross. Its problem then has two answers that no rule tells apart."""
        sites, entries = self.network.coast.sites, self.fixing[vertex]
        site = self.site[entries[entries >= 0]]
        legs = np.unique(sites.leg_of(site[sites.is_leg(site)]))
        return len(legs) > 1 and Contact.CROSSING in find_crossings(take(sites.legs, legs)).contact

    def _on_perpendicular(self, segment: int, first: int, second: int) -> OnPerpendicular:
        sites, party = self.network.coast.sites, self.network.coast.party
        other = second if party[self.site[first]] == party[self.site[segment]] else first
        fraction = float(self.sight.bearing[segment]) / self._length(segment)
        fraction = round(fraction) if self._from_end(segment) < _AT_END_M else fraction
        on_left = (self.site[segment] - len(sites.lat)) % 2 == 0
        return OnPerpendicular(
            sites.ellipsoid, self._leg(segment), fraction, self._shape(other), "left" if on_left else "right"
        )

    def _from_end(self, entry: int) -> float:
        return float(min(self.sight.bearing[entry], self._length(entry) - self.sight.bearing[entry]))

    def _length(self, entry: int) -> float:
        sites = self.network.coast.sites
        return float(sites.legs.length[sites.leg_of(self.site[entry])])

    def _shape(self, entry: int) -> Feature:
        sites, site = self.network.coast.sites, self.site[entry]
        return (
            Position(float(sites.lat[site]), float(sites.lon[site]))
            if site < len(sites.lat)
            else self._leg(entry)
        )

    def _leg(self, entry: int) -> Leg:
        legs, leg = self.network.coast.sites.legs, self.network.coast.sites.leg_of(self.site[entry])
        start = Position(float(legs.start_lat[leg]), float(legs.start_lon[leg]))
        end = Position(float(legs.end_lat[leg]), float(legs.end_lon[leg]))
        return Leg(start, end, LineType.LOXODROME if legs.rhumb[leg] else LineType.GEODESIC)


def _kinds(network: Network, trace: Trace, vertex: Indices, site: Indices) -> Texts:
    real = site != LIMIT
    parties = np.bincount(vertex[real][distinct(vertex[real], network.coast.party[site[real]])])
    closed = np.array([chain.closed for chain in network.chains])[trace.line]
    outer = (np.diff(trace.line, prepend=-1) != 0) | np.isnan(trace.next_fraction)
    lone_circle = network.envelope & (np.bincount(vertex) == 2)
    cases = {
        Kind.TRIPOINT: parties > 2,
        Kind.END: outer & ~closed,
        Kind.TURNING: (trace.node >= 0) & ~lone_circle,
        Kind.MIDPOINT: trace.is_midpoint,
    }
    kinds: Texts = np.array([*cases, Kind.CURVE], dtype=object)
    return kinds.take(np.select(list(cases.values()), range(len(cases)), len(cases)))
