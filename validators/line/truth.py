"""Builds the true line, and says what about the baselines should make a reader pause."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...geodesy import Finding, InputError, Severity
from ...geodesy.baselines import Baselines
from ...geodesy.units import NAUTICAL_MILE, format_length, parse_length
from ...solvers.karney.network import Network, find_network
from ...solvers.karney.network.chains import Chain
from ..findings import finding_at, place_text
from .enclosures import rings_around_lines
from .overlaps import overlap_findings

DEFAULT_LIMIT_M = 200 * NAUTICAL_MILE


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
    for chain, ring in zip(network.chains, rings_around_lines(network), strict=True):
        if ring is None:
            at_sea.append(chain)
        elif not reach.is_limit:
            edge = chain.edge[0]
            features = network.coast.feature[[network.edges.second[edge], network.edges.first[edge]]]
            raise InputError(
                f"the baselines overlap: the line between {' and '.join(map(baselines.label_of, features))} "
                f"runs inside {baselines.ring_label(ring)}"
            )
    return replace(network, chains=at_sea)


def baseline_findings(network: Network) -> Iterator[Finding]:
    baselines, coast = network.baselines, network.coast
    points = baselines.points
    yield from overlap_findings(network)
    for sites in coast.termini:
        first, second = coast.feature[sites[:2]]
        message = (
            f"{baselines.label_of(first)} and {baselines.label_of(second)} are one point, "
            f"{place_text(points.lat[first], points.lon[first])}, taken as a land terminus. Where it is the "
            "nearest point of both coasts, the line is the bisector of the angle between them. The line is "
            "given on both sides of the terminus, as the baselines do not say which is the sea."
        )
        yield finding_at(points, first, "land-terminus", Severity.NOTE, message)
    if network.envelope and (is_open := ~baselines.on_ring[baselines.starts]).any():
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
            "together. It is not divided between them."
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
