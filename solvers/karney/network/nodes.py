"""The nodes of the line: every point where three sites are nearest at once."""

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ....geodesy import lines
from ....geodesy.arrays import Flags, Floats, Indices, clusters, distinct, first_of_each, matches
from ....geodesy.proximity import within
from ..meeting import NOISE_M, condition, meet, step
from ..sites import LIMIT, Sight
from .cells import SMALLEST_CELL_M, Leaves
from .coast import Coast
from .index import FeatureIndex

SLACK_M = 1e-7
"""Times its condition number, this bounds how far noise can move a node."""

_MOST_BLUR_M = 1.0
_TRIPLES_AT_ONCE = 50_000


@dataclass(frozen=True, eq=False)
class Nodes:
    """Positions, and pairs of a node and a site that is nearest there, sorted by node."""

    lat: Floats
    lon: Floats
    node: Indices
    site: Indices

    def sites_at(self, node: int) -> Indices:
        return self.site[np.searchsorted(self.node, node) : np.searchsorted(self.node, node, "right")]


class _Roots(NamedTuple):
    origin: Indices
    """Which of the starts led here."""
    triples: Indices
    lat: Floats
    lon: Floats
    distance: Floats
    blur: Floats


def find_nodes(coast: Coast, index: FeatureIndex, leaves: Leaves, *, envelope: bool) -> Nodes:
    cell, site, sight = _sided(coast, leaves)
    lat, lon = leaves.cells.centres(coast.sites.ellipsoid)
    reach = leaves.cells.reach(coast.sites.ellipsoid)
    crowded = (reach < SMALLEST_CELL_M) & (np.bincount(cell, minlength=len(reach)) > 6)
    members = _triples(cell, np.flatnonzero(~crowded[cell]))
    party = coast.party[site[members]]
    has_limit, mixed = party[:, 2] < 0, (party[:, 0] != party[:, 1]) | (party[:, 1] != party[:, 2])
    members = members[has_limit if envelope else np.where(has_limit, party[:, 0] != party[:, 1], mixed)]
    batches = np.array_split(members, 1 + len(members) // _TRIPLES_AT_ONCE)
    starts = [_near_roots(coast, site, sight, batch, lat[cell], lon[cell], reach[cell]) for batch in batches]
    members, branch, start_lat, start_lon = (np.concatenate(column) for column in zip(*starts, strict=True))
    once = distinct(*site[members].T, branch)
    roots = _roots(coast, site[members[once]], branch[once], start_lat[once], start_lon[once])
    found = [_nearest_only(coast, index, roots, leaves, cell[members[once[roots.origin], 0]])]
    for each in np.flatnonzero(crowded):
        found.append(_given(lat[each], lon[each], site[cell == each]))
    for sites in coast.termini:
        found.append(_given(coast.sites.lat[sites[0]], coast.sites.lon[sites[0]], sites))
    return _merged(coast, found)


def _sided(coast: Coast, leaves: Leaves) -> tuple[Indices, Indices, Sight]:
    """Each leg as the side or sides that face its cell, and the limit where it may cross; sorted."""
    sites, left = coast.sites, leaves.sight
    reach = leaves.cells.reach(sites.ellipsoid)[leaves.cell] + SLACK_M
    has_left, has_right = left.distance >= -reach, sites.is_leg(leaves.site) & (left.distance <= reach)
    right = Sight(-left.distance, -left.east, -left.north, left.bearing, np.pi - left.girth)
    at_limit = np.flatnonzero(leaves.at_limit)
    limit = sites.sight(np.full(len(at_limit), LIMIT), *np.zeros((2, len(at_limit))))
    cell = np.concatenate([leaves.cell[has_left], leaves.cell[has_right], at_limit])
    site = np.concatenate([leaves.site[has_left], leaves.site[has_right] + 1, np.full(len(at_limit), LIMIT)])
    sight = Sight(*np.concatenate([left.take(has_left), right.take(has_right), limit], axis=1))
    order = np.lexsort((site, site == LIMIT, cell))
    return cell[order], site[order], sight.take(order)


def _triples(cell: Indices, entries: Indices) -> Indices:
    """Every three of the entries that share a cell."""
    _, first, counts = np.unique(cell[entries], return_index=True, return_counts=True)
    triples = [np.zeros((0, 3), np.intp)]
    for count in np.unique(counts[counts > 2]):
        ranks = np.array(list(combinations(range(count), 3)))
        triples.append(entries[np.add.outer(first[counts == count], ranks).reshape(-1, 3)])
    return np.concatenate(triples)


def _with_rays(coast: Coast, triples: Indices) -> tuple[Indices, Flags]:
    """The triples with a ray in place of each site that ties with an earlier one along it."""
    stated, on_ray = triples.copy(), np.zeros(triples.shape, dtype=bool)
    for first, second, slots in ((0, 1, (1,)), (0, 2, (2,)), (1, 2, (2, 1))):
        ray = coast.ray_between(triples[:, first], triples[:, second])
        for slot in slots:
            free = (ray >= 0) & ~on_ray[:, slot]
            stated[free, slot], on_ray[free, slot], ray[free] = ray[free], True, -1
    return stated, on_ray


def _near_roots(
    coast: Coast, site: Indices, sight: Sight, members: Indices, lat: Floats, lon: Floats, reach: Floats
) -> tuple[Indices, Indices, Floats, Floats]:
    """The roots that the model at a cell's centre puts in or near the cell: entries, branch and position."""
    triples, seen, entry = site[members], sight.take(members), members[:, 0]
    stated, on_ray = _with_rays(coast, triples)
    row = np.nonzero(on_ray)[0]
    for column, values in zip(
        seen, coast.sites.sight(stated[on_ray], lat[entry[row]], lon[entry[row]]), strict=True
    ):
        column[on_ray] = values
    branch = np.array([[1.0], [-1.0]])
    azimuth, length = step(coast.sites, seen, stated, on_ray, branch)
    # Three sites that all tie with each other meet at a terminus, whose node is known.
    at_terminus = on_ray[:, 1] & on_ray[:, 2]
    for first, second in combinations(triples.T, 2):
        at_terminus[at_terminus] = coast.ray_between(first[at_terminus], second[at_terminus]) >= 0
    which, row = np.nonzero((length <= 1.25 * reach[entry] + SLACK_M) & ~at_terminus)
    start = lines.direct(
        coast.sites.ellipsoid, lat[entry[row]], lon[entry[row]], azimuth[which, row], length[which, row]
    )
    return members[row], 1 - 2 * which, start.lat, start.lon


def _roots(coast: Coast, triples: Indices, branch: Indices, lat: Floats, lon: Floats) -> _Roots:
    """Those that lie in their sites' regions and within the limit."""
    stated, on_ray = _with_rays(coast, triples)
    found = meet(coast.sites, stated, on_ray, branch.astype(float), lat, lon)
    blur = np.minimum(SLACK_M * condition(found.sight, on_ray), _MOST_BLUR_M)[found.solved]
    triples, on_ray = triples[found.solved], on_ray[found.solved]
    lat, lon = found.lat[found.solved], found.lon[found.solved]
    sight, row = found.sight.take(found.solved), np.nonzero(on_ray)[0]
    for column, values in zip(sight, coast.sites.sight(triples[on_ray], lat[row], lon[row]), strict=True):
        column[on_ray] = values
    distance = sight.distance[:, 0]
    kept = np.flatnonzero(
        (coast.outside(triples, sight) <= blur[:, None]).all(axis=1)
        & (np.ptp(sight.distance, axis=1) <= 2 * SLACK_M)
        & (distance <= coast.sites.limit + NOISE_M)
    )
    origin = np.flatnonzero(found.solved)[kept]
    return _Roots(origin, triples[kept], lat[kept], lon[kept], distance[kept], blur[kept])


def _nearest_only(
    coast: Coast, index: FeatureIndex, roots: _Roots, leaves: Leaves, cell: Indices
) -> tuple[Nodes, Floats]:
    """The roots that have no feature nearer, and their blur. Most fall to a point of their own cell."""
    is_point = coast.sites.is_point(leaves.site)
    root, entry = matches(leaves.cell[is_point], cell)
    rival = coast.sites.sight(leaves.site[is_point][entry], roots.lat[root], roots.lon[root]).distance
    kept = np.setdiff1d(np.arange(len(cell)), root[rival < roots.distance[root] - 2 * NOISE_M])
    nearest = index.nearest(roots.lat[kept], roots.lon[kept])[0]
    kept = kept[np.abs(nearest - roots.distance[kept]) <= 2 * NOISE_M]
    node = np.repeat(np.arange(len(kept)), 3)
    return Nodes(roots.lat[kept], roots.lon[kept], node, roots.triples[kept].ravel()), roots.blur[kept]


def _given(lat: float, lon: float, sites: Indices) -> tuple[Nodes, Floats]:
    """A node that needs no solving. The more sites it has, the better it stands for those it merges with."""
    return Nodes(np.array([lat]), np.array([lon]), np.zeros(len(sites), np.intp), sites), np.array(
        [SLACK_M / len(sites)]
    )


def _merged(coast: Coast, found: list[tuple[Nodes, Floats]]) -> Nodes:
    """Nodes that noise cannot tell apart become one, with all their sites, at the best-fixed position."""
    offsets = np.cumsum([0, *(len(blur) for _, blur in found)])
    node = np.concatenate([nodes.node + offsets[k] for k, (nodes, _) in enumerate(found)])
    lat, lon, site, blur = map(
        np.concatenate, zip(*((n.lat, n.lon, n.site, b) for n, b in found), strict=True)
    )
    places = lines.geocentric(coast.sites.ellipsoid, lat, lon)
    label = clusters(len(lat), *within(places, places, 2 * blur + 2 * SLACK_M))
    best = first_of_each(label, blur)
    node = np.searchsorted(label[best], label[node])
    once = distinct(node, site)
    return Nodes(lat[best], lon[best], node[once], site[once])
