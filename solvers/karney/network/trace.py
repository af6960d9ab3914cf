"""The lines as lists of vertices, so close that the geodesics between them stay within a tolerance."""

from dataclasses import dataclass

import numpy as np

from ....geodesy import InputError, lines
from ....geodesy.arrays import Flags, Floats, Indices, spread
from ..feet import distance_to_legs, feet
from ..sites import LIMIT
from . import Network
from .edges import Edges

FINEST_TOLERANCE_M = 1e-4

_PROBES = np.array([0.25, 0.5, 0.75])
_PROBE_MARGIN = 1.05
"""The greatest stray of a cubic is at most this many times that at the probes."""
_APART_M = 1e-6


@dataclass(frozen=True, eq=False)
class Trace:
    """Vertices, line by line in order. A closed line repeats its first vertex last."""

    line: Indices
    lat: Floats
    lon: Floats
    distance: Floats
    node: Indices
    """-1 between nodes."""
    is_midpoint: Flags
    edge: Indices
    """The edge that leaves the vertex, or at a line's last vertex the one that arrives."""
    fraction: Floats
    next_fraction: Floats
    """Where on that edge the next vertex is; NaN at a line's last vertex."""

    def __len__(self) -> int:
        return len(self.line)

    def rows_of_lines(self) -> list[Indices]:
        return np.split(np.arange(len(self)), np.flatnonzero(np.diff(self.line)) + 1)


def trace(network: Network, tolerance: float) -> Trace:
    edges, nodes = network.edges, network.nodes
    middle = _midpoints(edges)
    edge, low, high = _pieces(edges, middle, tolerance)
    first, counts = np.searchsorted(edge, np.arange(len(edges))), np.bincount(edge)

    path = np.concatenate([chain.edge for chain in network.chains])
    backwards = np.concatenate([chain.backwards for chain in network.chains])
    line = np.repeat(np.arange(len(network.chains)), [len(chain.edge) for chain in network.chains])
    step, rank = spread(counts[path])
    piece = first[path[step]] + np.where(backwards[step], counts[path[step]] - 1 - rank, rank)
    fraction, following = np.where(backwards[step], (high[piece], low[piece]), (low[piece], high[piece]))
    last = np.flatnonzero(np.diff(line[step], append=-1))
    line, edge = (np.insert(each, last + 1, each[last]) for each in (line[step], edge[piece]))
    fraction, following = (
        np.insert(fraction, last + 1, following[last]),
        np.insert(following, last + 1, np.nan),
    )

    lat, lon, _, distance = edges.at(edge, fraction)
    node = np.select([fraction == 0, fraction == 1], [edges.start[edge], edges.end[edge]], -1)
    lat, lon = np.where(node < 0, (lat, lon), (nodes.lat[node], nodes.lon[node]))
    at_limit = np.isin(node, nodes.node[nodes.site == LIMIT])
    distance = np.where(at_limit, edges.sites.limit, np.maximum(distance, 0))
    return Trace(line, lat, lon, distance, node, fraction == middle[edge], edge, fraction, following)


def strays(edges: Edges, edge: Indices, low: Floats, high: Floats) -> Floats:
    """A bound on how far each stretch of an edge lies from the geodesic between its ends."""
    start, end = edges.at(edge, low), edges.at(edge, high)
    chords = lines.Legs.between(edges.sites.ellipsoid, *start[:2], *end[:2], np.zeros(len(edge), dtype=bool))
    which = np.repeat(np.arange(len(edge)), len(_PROBES))
    probes = edges.at(edge[which], (low[:, None] + np.outer(high - low, _PROBES)).ravel())
    away = distance_to_legs(chords, which, probes.lat, probes.lon)[0]
    return np.asarray(_PROBE_MARGIN * away.reshape(-1, len(_PROBES)).max(axis=1))


def _midpoints(edges: Edges) -> Floats:
    """The fraction at which each edge passes midway between a point and the other site, or NaN."""
    sites, fraction = edges.sites, np.full(len(edges), np.nan)
    has_point = sites.is_point(edges.second) & ~edges.is_ray
    curved = has_point & edges.is_fan
    point = edges.second[curved]
    along = sites.sight(edges.first[curved], sites.lat[point], sites.lon[point]).bearing
    width = (edges.end_bearing - edges.start_bearing)[curved]
    fraction[curved] = (along - edges.start_bearing[curved]) / np.maximum(width, 1e-30)

    straight = has_point & ~curved
    one, other, chord = edges.first[straight], edges.second[straight], edges.chord[straight]
    span = lines.inverse(sites.ellipsoid, sites.lat[one], sites.lon[one], sites.lat[other], sites.lon[other])
    middle = lines.direct(
        sites.ellipsoid, sites.lat[one], sites.lon[one], span.start_azimuth, span.length / 2
    )
    along = feet(edges.chords, chord, middle.lat, middle.lon).along
    fraction[straight] = along / np.maximum(edges.chords.length[chord], 1e-30)
    inside = np.minimum(fraction, 1 - fraction) * edges.chords.length[edges.chord] > _APART_M
    return np.where(inside, fraction, np.nan)


def _pieces(edges: Edges, middle: Floats, tolerance: float) -> tuple[Indices, Floats, Floats]:
    """Each edge cut at its midpoint, then until no piece strays too far: edge and fractions, in order."""
    cut = np.flatnonzero(np.isfinite(middle))
    edge = np.append(np.arange(len(edges)), cut)
    low = np.append(np.zeros(len(edges)), middle[cut])
    high = np.append(np.nan_to_num(middle, nan=1), np.ones(len(cut)))
    done = []
    while len(edge):
        excess = strays(edges, edge, low, high) / tolerance
        fine = ~(excess > 1)
        done.append((edge[fine], low[fine], high[fine]))
        # The stray falls as the square of the length, once a piece turns little; so first cut coarsely.
        wanted = np.sqrt(excess[~fine])
        counts = np.ceil(np.where(wanted > 40, 8, 1.03 * wanted)).astype(np.intp)
        if wanted.sum() > lines.MOST_OUTPUT_POINTS:
            raise InputError(
                f"the line would need over {lines.MOST_OUTPUT_POINTS:,} points; allow more tolerance"
            )
        piece, rank = spread(counts)
        edge, start, end = edge[~fine][piece], low[~fine][piece], high[~fine][piece]
        low = start + (end - start) * (rank / counts[piece])
        high = np.where(rank + 1 == counts[piece], end, np.roll(low, -1))
    edge, low, high = (np.concatenate(column) for column in zip(*done, strict=True))
    order = np.lexsort((low, edge))
    return edge[order], low[order], high[order]
