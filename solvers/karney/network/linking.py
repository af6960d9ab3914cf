"""From nodes to edges.

The nodes that share two sites are sorted along the curve between those sites, and each stretch between
neighbours is tested at its middle against every feature. That asks nothing of how many sites meet at a
node, so ties need no cases of their own.
"""

import numpy as np

from ....geodesy import lines
from ....geodesy.arrays import Flags, Floats, Indices, first_of_each, matches, take
from ..meeting import NOISE_M
from ..sites import LIMIT, Sight
from .coast import Coast
from .edges import EdgePoints, Edges
from .index import FeatureIndex
from .nodes import SLACK_M, Nodes


def with_lone_circles(coast: Coast, nodes: Nodes) -> Nodes:
    """A node due north of each salient point whose limit meets no other, for its circle to start from."""
    sites = coast.sites
    lone = np.setdiff1d(np.flatnonzero(coast.wedge_half_angle == 180), nodes.site)
    north = lines.direct(
        sites.ellipsoid,
        sites.lat[lone],
        sites.lon[lone],
        np.zeros(len(lone)),
        np.full(len(lone), sites.limit),
    )
    node = np.repeat(len(nodes.lat) + np.arange(len(lone)), 2)
    site = np.stack([np.full(len(lone), LIMIT), lone], axis=1).ravel()
    lat, lon = np.append(nodes.lat, north.lat), np.append(nodes.lon, north.lon)
    return Nodes(lat, lon, np.append(nodes.node, node), np.append(nodes.site, site))


def find_edges(coast: Coast, index: FeatureIndex, nodes: Nodes, *, envelope: bool) -> Edges:
    node, first, second = _site_pairs(coast, nodes, envelope)
    pair = np.unique(first * len(coast.party) + second, return_inverse=True)[1]
    sites, lat, lon = coast.sites, nodes.lat[node], nodes.lon[node]
    ray = coast.ray_between(first, second)
    fan = (second == LIMIT) | (sites.is_leg(first) & sites.is_point(second) & (ray < 0))
    key = _from_one_end(lines.geocentric(sites.ellipsoid, lat, lon), pair)
    key[fan] = sites.sight(first[fan], lat[fan], lon[fan]).bearing
    order = np.lexsort((key, pair))
    node, first, second, pair, key = node[order], first[order], second[order], pair[order], key[order]

    last = np.diff(pair, append=-1) != 0
    following = np.where(last, np.searchsorted(pair, pair), np.arange(len(pair)) + 1)
    start = np.flatnonzero(~last | ((second == LIMIT) & sites.is_point(first)))  # A circle closes.
    end = following[start]
    ends = nodes.lat[node[start]], nodes.lon[node[start]], nodes.lat[node[end]], nodes.lon[node[end]]
    chords = lines.Legs.between(sites.ellipsoid, *ends, np.zeros(len(start), dtype=bool))
    ray, fan = ray[order[start]], fan[order[start]]
    bearings = key[start], key[end] + 360 * last[start]
    edges = Edges(
        sites,
        first[start],
        second[start],
        node[start],
        node[end],
        *bearings,
        fan,
        ray >= 0,
        chords,
        np.arange(len(start)),
    )
    return take(edges, _true_edges(coast, index, edges, ray))


def _site_pairs(coast: Coast, nodes: Nodes, envelope: bool) -> tuple[Indices, Indices, Indices]:
    """At each node, the pairs of sites that an edge may run between, the higher site first."""
    one, other = matches(nodes.node, nodes.node)
    node, first, second = nodes.node[one], nodes.site[one], nodes.site[other]
    parted = (second != LIMIT) & (coast.party[first] != coast.party[second])
    wanted = (first > second) & ((second == LIMIT) if envelope else parted)
    node, first, second = node[wanted], first[wanted], second[wanted]
    # Where both coasts end in a segment, each half of the wedge borders its own party's segment alone.
    flanked = np.isin(second, np.flatnonzero(coast.ends_segment)) & coast.sites.is_leg(first)
    wanted = ~(flanked & (coast.ray_between(first, second) >= 0))
    return node[wanted], first[wanted], second[wanted]


def _from_one_end(places: Floats, group: Indices) -> Floats:
    """For places in a row, the chord to each from one end of its group's row."""
    chord = np.zeros(len(group))
    for _ in range(2):
        chord = np.linalg.norm(places - places[first_of_each(group, -chord)][group], axis=1)
    return chord


def _true_edges(coast: Coast, index: FeatureIndex, edges: Edges, ray: Indices) -> Indices:
    sites = coast.sites
    middle = edges.at(np.arange(len(edges)), np.full(len(edges), 0.5))
    pairs = np.stack([edges.first, edges.second], axis=1)
    sight = sites.sight(pairs, middle.lat, middle.lon)
    distance = sight.distance[:, 0]
    valid = (np.ptp(sight.distance, axis=1) <= 2 * SLACK_M) & (distance <= sites.limit + SLACK_M)
    valid &= (coast.outside(pairs, sight) <= SLACK_M).all(axis=1)
    # Behind a flat terminus the wedge's own edge is the line, however thin the wedge is.
    flat = np.flatnonzero(edges.is_ray & sites.is_leg(edges.second))
    valid[flat] &= sites.sight(ray[flat], middle.lat[flat], middle.lon[flat]).bearing > 0
    kept = np.flatnonzero(valid)
    kept = kept[np.abs(index.nearest(middle.lat[kept], middle.lon[kept])[0] - distance[kept]) <= 2 * NOISE_M]
    return kept[~_repeats(coast, take(edges, kept), _gradients(sight, middle)[kept])]


def _gradients(sight: Sight, at: EdgePoints) -> Floats:
    """By edge, site and geocentric axis: east and north do not compare across a pole."""
    lat, lon = np.radians(at.lat)[:, None], np.radians(at.lon)[:, None]
    level = (1j * sight.east - np.sin(lat) * sight.north) * np.exp(1j * lon)
    return np.stack([level.real, level.imag, np.cos(lat) * sight.north], axis=-1)


def _repeats(coast: Coast, edges: Edges, gradients: Floats) -> Flags:
    """Edges that an earlier one duplicates, as where two sites of one party tie within the noise."""
    key = np.minimum(edges.start, edges.end) * 2**31 + np.maximum(edges.start, edges.end)
    order = np.argsort(key, kind="stable")
    one, other = matches(key[order], key)
    other = order[other]
    party = coast.party[np.stack([edges.first, edges.second], axis=1)]
    gradients = np.take_along_axis(gradients, np.argsort(party, axis=1)[..., None], axis=1)
    alike = np.linalg.norm(gradients[one] - gradients[other], axis=2) < 1e-2
    same = (np.sort(party[one]) == np.sort(party[other])) & alike
    return np.isin(np.arange(len(edges)), one[same.all(axis=1) & (other < one)])
