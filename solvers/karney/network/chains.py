"""Edges joined end to end into lines."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ....geodesy import ComputationError, lines
from ....geodesy.arrays import Flags, Floats, Indices
from ..sites import LIMIT
from .coast import Coast
from .edges import Edges
from .nodes import Nodes


class Chain(NamedTuple):
    """One line. Its first party, or for a limit the land, is on its left."""

    edge: Indices
    backwards: Flags
    closed: bool


def find_chains(coast: Coast, nodes: Nodes, edges: Edges, *, envelope: bool) -> list[Chain]:
    """Raises ComputationError if a line stops anywhere but at the limit or a tripoint."""
    own, other = coast.party[edges.first], coast.party[edges.second]
    leads = envelope | (own < other)
    parties = np.where(envelope, 0, np.minimum(own, other) * len(coast.party) + np.maximum(own, other))
    lead_site = np.where(leads, edges.first, edges.second).tolist()
    meeting: dict[tuple[int, int], list[int]] = defaultdict(list)
    for edge, (pair, *ends) in enumerate(
        zip(parties.tolist(), edges.start.tolist(), edges.end.tolist(), strict=True)
    ):
        for side, node in enumerate(ends):
            meeting[pair, node].append(2 * edge + side)

    # A tip is an end of an edge. Where two lines touch, each keeps to its own site of the first party.
    partner: dict[int, int] = {}
    loose = []
    for (_, node), tips in meeting.items():
        tips.sort(key=lambda tip: lead_site[tip // 2])
        if len(tips) % 2:
            _require_end(coast, nodes, node, envelope)
            loose.append(tips.pop())
        for one, another in zip(tips[::2], tips[1::2], strict=True):
            partner[one], partner[another] = another, one

    leaning = _leaning(edges) * np.where(leads, 1, -1)
    done: set[int] = set()
    chains = []
    for tip in [*loose, *range(0, 2 * len(edges), 2)]:
        path = []
        while tip >= 0 and tip // 2 not in done:
            done.add(tip // 2)
            path.append(tip)
            tip = partner.get(tip ^ 1, -1)
        if path:
            edge_of, side_of = np.divmod(path, 2)
            forwards = leaning[edge_of] @ (1 - 2 * side_of) >= 0
            order = slice(None, None, 1 if forwards else -1)
            chains.append(Chain(edge_of[order], (side_of == forwards)[order], closed=tip >= 0))
    return chains


def _require_end(coast: Coast, nodes: Nodes, node: int, envelope: bool) -> None:
    sites = nodes.sites_at(node)
    if envelope or (LIMIT not in sites and len(set(coast.party[sites])) < 3):
        raise ComputationError(
            f"the line could not be followed at {nodes.lat[node]:.7f}, {nodes.lon[node]:.7f}, so none is "
            "given; base points that almost coincide, or almost lie on a segment, can cause this"
        )


def _leaning(edges: Edges) -> Floats:
    """Positive where an edge, from start to end, has its first site on its left; the more, the surer."""
    every = np.arange(len(edges))
    before, after = (edges.at(every, np.full(len(edges), fraction)) for fraction in (0.49, 0.51))
    span = lines.inverse(edges.sites.ellipsoid, before.lat, before.lon, after.lat, after.lon)
    sight = edges.sites.sight(np.stack([edges.first, edges.second], axis=1), before.lat, before.lon)
    east, north = (each[:, 0] - each[:, 1] for each in (sight.east, sight.north))
    heading = np.radians(span.start_azimuth)
    return np.asarray(span.length * (east * np.cos(heading) - north * np.sin(heading)))
