"""Builds the true line, and says what about the baselines should make a reader pause."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...geodesy import Finding, InputError, Severity, lines
from ...geodesy.arrays import Floats, spread, take
from ...geodesy.baselines import Baselines
from ...geodesy.proximity import within
from ...geodesy.units import NAUTICAL_MILE, format_length, parse_length
from ...solvers.karney.measuring.areas import encloses
from ...solvers.karney.network import Network, find_network
from ...solvers.karney.network.chains import Chain
from ..findings import finding_at, place_text

DEFAULT_LIMIT_M = 200 * NAUTICAL_MILE
_LEAST_CLEARANCE_M = 1e-3


@dataclass(frozen=True)
class Reach:
    """Where an equidistance line ends or, with `is_limit`, the distance of the limit that is wanted."""

    metres: float
    is_limit: bool

    @classmethod
    def from_options(cls, limit: str | float | None, distance: str | float | None) -> "Reach":
        if distance is None:
            return cls(
                DEFAULT_LIMIT_M if limit is None else parse_length(limit, "--limit", at_sea=True), False
            )
        if limit is not None:
            raise InputError(
                "--limit ends an equidistance line and --distance asks for a limit: give only one"
            )
        return cls(parse_length(distance, "--distance", at_sea=True), True)

    def __str__(self) -> str:
        miles = self.metres / NAUTICAL_MILE
        return f"{miles:g} M" if miles == round(miles, 2) else format_length(self.metres)

    @property
    def line_name(self) -> str:
        return f"{self} limit" if self.is_limit else "equidistance line"


def true_line(baselines: Baselines, reach: Reach) -> Network:
    """Raises InputError where these baselines have no such line."""
    files = ", ".join(dict.fromkeys(baselines.points.files[[0, -1]]))
    if not reach.is_limit and len(baselines.party_names) < 2:
        (name,) = baselines.party_names
        raise InputError(
            f"{files}: {f'every row is of one party, {name}' if name else 'no row names a party'}; an "
            "equidistance line needs two or more in a party column. For a limit, give --distance"
        )
    network = find_network(baselines, reach.metres, envelope=reach.is_limit)
    if network is None:
        raise InputError(
            f"{files}: the parties' baselines are more than twice {reach} apart, so no point of their "
            "equidistance line is within the limit; give a larger --limit"
        )
    if not baselines.rings:
        return network
    at_sea = []
    for chain, ring in zip(network.chains, _rings_around(network), strict=True):
        if ring is None:
            at_sea.append(chain)
        elif not reach.is_limit:
            edge, row = chain.edge[0], baselines.starts[ring.start]
            features = network.coast.feature[[network.edges.second[edge], network.edges.first[edge]]]
            raise InputError(
                f"the baselines overlap: the line between {' and '.join(map(baselines.label_of, features))} "
                f"runs inside the closed part {baselines.points.parts[row]} ({baselines.points.where(row)})"
            )
    return replace(network, chains=at_sea)


def baseline_findings(network: Network) -> Iterator[Finding]:
    baselines, coast = network.baselines, network.coast
    points = baselines.points
    for sites in coast.termini:
        first, second = coast.feature[sites[:2]]
        message = (
            f"{baselines.label_of(first)} and {baselines.label_of(second)} are one point, "
            f"{place_text(points.lat[first], points.lon[first])}, taken as a land terminus. Where it is the "
            "nearest point of both coasts, the line is the bisector of the angle between them. The line is "
            "given on both sides of the terminus, as the baselines do not say which is the sea."
        )
        yield finding_at(points, first, "land-terminus", Severity.NOTE, message)
    if network.envelope and (is_open := baselines.ring_of_row[baselines.starts] < 0).any():
        row = baselines.starts[np.argmax(is_open)]
        message = (
            f"Part {points.parts[row]} ({points.where(row)}) is not closed, and the baselines do not say "
            "which side is the sea. So the limit runs round the ends of every open part and along its "
            "landward side too."
        )
        yield finding_at(points, row, "open-baseline", Severity.NOTE, message)
    if network.envelope and len(baselines.party_names) > 1:
        message = (
            f"The limit is drawn around the baselines of all {len(baselines.party_names):,} parties "
            "together. "
            "It is not divided between them, and whether their baselines overlap or cross is not checked."
        )
        yield Finding("joint-limit", Severity.NOTE, message)
    if baselines.assumed:
        message = (
            f"No line type is named for {baselines.assumed:,} baseline segments, so geodesics are assumed."
        )
        yield Finding("assumed-line-type", Severity.NOTE, message)


def parties_of(network: Network, chain: Chain) -> tuple[str, ...]:
    """The named parties whose baselines control a line."""
    baselines = network.baselines
    parties = np.unique(baselines.party[_controlling_rows(network, chain)])
    return tuple(filter(None, (baselines.party_names[party] for party in parties)))


def _controlling_rows(network: Network, chain: Chain) -> list[int]:
    sites = np.append(network.edges.first[chain.edge], network.edges.second[chain.edge])
    features = np.unique(network.coast.feature[sites[sites >= 0]]).tolist()
    return [network.baselines.rows_of(feature)[0] for feature in features]


def _rings_around(network: Network) -> list[slice | None]:
    """The closed part that each line runs inside, though it may control none of it.

    A line crosses no baseline, so one point of it decides.
    """
    baselines, chains = network.baselines, network.chains
    edges = np.concatenate([chain.edge[[0, len(chain.edge) // 2, -1]] for chain in chains])
    probes = network.edges.at(edges, np.full(len(edges), 0.5))
    farthest = 3 * np.arange(len(chains)) + probes.distance.reshape(-1, 3).argmax(axis=1)
    lat, lon = probes.lat[farthest], probes.lon[farthest]
    places = lines.geocentric(baselines.ellipsoid, lat, lon)
    around: list[slice | None] = [None] * len(chains)
    for number, k in zip(*within(places, *_ring_balls(network)), strict=True):
        ring: slice = baselines.rings[number]
        legs = take(network.index.legs, np.arange(ring.start, ring.stop))
        if around[k] is None and _holds(legs, lat[[k]], lon[[k]], probes.distance[farthest[k]]):
            around[k] = ring
    return around


def _ring_balls(network: Network) -> tuple[Floats, Floats]:
    """For each closed part, the centre and the radius of a ball that holds all that it encloses."""
    baselines = network.baselines
    first, after = np.array([(ring.start, ring.stop) for ring in baselines.rings]).T
    ring, rank = spread(after - first)
    segments, heads = first[ring] + rank, np.flatnonzero(rank == 0)
    rows = baselines.starts[segments]
    places = lines.geocentric(baselines.ellipsoid, baselines.points.lat[rows], baselines.points.lon[rows])
    reach = np.linalg.norm(places - places[heads][ring], axis=1) + network.index.legs.length[segments]
    radius, earth = np.maximum.reduceat(reach, heads), baselines.ellipsoid.semi_major_axis
    # Near half the globe, the smaller side of a ring may be the one outside its ball.
    return places[heads], np.where(radius < earth, radius, 3 * earth)


def _holds(ring: lines.Legs, lat: Floats, lon: Floats, clearance: float) -> bool:
    """Whether a ring winds around one position that is `clearance` from it. The ring may cross itself."""
    ellipsoid = ring.ellipsoid
    # Seen from the Earth's centre, chords this short stay well within the clearance of their legs.
    bend = ring.greatest_curvature() + ellipsoid.eccentricity_squared / ellipsoid.semi_major_axis
    counts = (1 + ring.length * np.sqrt(bend / max(clearance, _LEAST_CLEARANCE_M))).astype(np.intp)
    leg, rank = spread(counts)
    ring_lat, ring_lon, inner = ring.start_lat[leg], ring.start_lon[leg], rank > 0
    ring_lat[inner], ring_lon[inner], _ = ring.at(leg[inner], (ring.length[leg] * rank / counts[leg])[inner])
    corners, up = lines.geocentric(ellipsoid, ring_lat, ring_lon), lines.geocentric(ellipsoid, lat, lon)[0]
    up /= np.linalg.norm(up)
    flat = corners - np.outer(corners @ up, up)
    following = np.roll(flat, -1, axis=0)
    turn = np.arctan2(np.cross(flat, following) @ up, (flat * following).sum(axis=1)).sum()
    # A ring that reaches the far side of the globe may wind around the antipode instead.
    return bool(abs(turn) > np.pi and ((corners @ up > 0).all() or encloses(ring, lat, lon)[0]))
