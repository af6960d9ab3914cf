"""Finds where the line can run, by quartering the globe and keeping only the cells that it may cross.

Each cell carries every feature that may be nearest somewhere in it. A cell whose features are all of one
party is dropped, so the work gathers along the line. The first pass ranks features by chord, which is
cheap; the second by geodesic, until a cell has so few sites that all their triples can be tried.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ....geodesy import ComputationError, Ellipsoid
from ....geodesy.arrays import Flags, Floats, Indices, take
from ..sites import Sight
from .coast import Coast
from .tree import Shortlist, Tree, chord_slack

SMALLEST_CELL_M = 1e-7
"""Sites that still share so small a cell are all equally far from its centre."""

_LARGEST_CELL_M = 20_000.0
_FEW = 6
_TIE_M = 1e-7
_MOST_PAIRS = 60_000_000
_FRAMES = np.array([sign * np.roll(np.eye(3), turn, axis=0) for sign in (1, -1) for turn in range(3)])


@dataclass(frozen=True, eq=False)
class Cells:
    """Squares on the faces of a cube around the Earth, seen from its centre."""

    face: Indices
    u: Floats
    v: Floats
    half: Floats

    @classmethod
    def globe(cls) -> Self:
        return cls(np.arange(6), np.zeros(6), np.zeros(6), np.ones(6))

    @classmethod
    def joined(cls, groups: list[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*(vars(group).values() for group in groups), strict=True)))

    def __len__(self) -> int:
        return len(self.face)

    def quartered(self) -> "Cells":
        """All the first quarters, then all the second, and so on."""
        half = self.half / 2
        u = np.concatenate([self.u - half, self.u + half] * 2)
        v = np.concatenate([self.v - half] * 2 + [self.v + half] * 2)
        return Cells(np.tile(self.face, 4), u, v, np.tile(half, 4))

    def places(self, ellipsoid: Ellipsoid) -> Floats:
        """The centres, as three rows of geocentric coordinates."""
        frame = _FRAMES[self.face].T
        x, y, z = direction = frame[:, 0] + frame[:, 1] * self.u + frame[:, 2] * self.v
        size = np.sqrt(x * x + y * y + z * z / (1 - ellipsoid.eccentricity_squared))
        return np.ascontiguousarray(direction * (ellipsoid.semi_major_axis / size))

    def centres(self, ellipsoid: Ellipsoid) -> tuple[Floats, Floats]:
        x, y, z = self.places(ellipsoid)
        lat = np.arctan2(z, (1 - ellipsoid.eccentricity_squared) * np.hypot(x, y))
        return np.degrees(lat), np.degrees(np.arctan2(y, x))

    def reach(self, ellipsoid: Ellipsoid) -> Floats:
        """No point of a cell is farther than this from its centre, over the surface."""
        u, v = np.maximum(np.abs(self.u) - self.half, 0), np.maximum(np.abs(self.v) - self.half, 0)
        return np.asarray(1.001 * ellipsoid.semi_major_axis * self.half * np.sqrt(2 / (1 + u * u + v * v)))


class Leaves(NamedTuple):
    """Final cells, each with its sites as seen from its centre. A leg stands as its left side."""

    cells: Cells
    cell: Indices
    site: Indices
    sight: Sight
    at_limit: Flags
    """For each cell, whether the limit may cross it."""


def cells_by_chord(tree: Tree, limit: float, *, envelope: bool) -> tuple[Cells, Indices, Indices]:
    """The cells that the line may cross, and pairs of a cell and a feature.

    The line is that between the parties as far as `limit`, or with `envelope` the limit itself.
    """
    ellipsoid = tree.ellipsoid
    tightest = ellipsoid.semi_minor_axis**2 / ellipsoid.semi_major_axis
    shortest_chord = 2 * tightest * np.sin(limit / (2 * tightest))
    cells, shortlist = Cells.globe(), tree.everything(6)
    found: list[tuple[Cells, Shortlist]] = []
    while len(cells):
        reach = cells.reach(ellipsoid)
        coarse = tree.nodes.radius[shortlist.node] > reach[shortlist.place] / 8
        shortlist = tree.descend(shortlist, coarse)
        shortlist, least, most = tree.prune(shortlist, cells.places(ellipsoid), reach)
        starts = shortlist.starts
        crossed = (
            most + reach >= shortest_chord if envelope else _mixed(tree.nodes.party[shortlist.node], starts)
        )
        crossed &= least - reach <= limit
        # Small cells may hold more, since repeated points would never thin out.
        few = np.diff(starts, append=len(shortlist.place)) <= _FEW + 100 / reach
        ready = (few | (reach < chord_slack(ellipsoid, most))) & (reach <= _LARGEST_CELL_M)
        is_branch = tree.nodes.feature[shortlist.node] < 0
        shortlist = tree.descend(shortlist, is_branch & (crossed & ready)[shortlist.place])
        final = crossed & ready & ~np.logical_or.reduceat(is_branch, starts)
        found.append(_chosen(cells, shortlist, final))
        cells, shortlist = _quartered(*_chosen(cells, shortlist, crossed & ~final))
    cells, (cell, node) = _gathered(found)
    return cells, cell, tree.nodes.feature[node]


def cells_by_geodesic(coast: Coast, cells: Cells, shortlist: Shortlist, *, envelope: bool) -> Leaves:
    """Goes on from `cells_by_chord`, with sites for nodes."""
    sites = coast.sites
    found: list[tuple[Cells, Shortlist]] = []
    sights, limits = [], []
    order = np.lexsort((coast.party[shortlist.node], shortlist.place))
    shortlist = Shortlist(shortlist.place[order], shortlist.node[order])
    while len(cells):
        reach, (lat, lon) = cells.reach(sites.ellipsoid), cells.centres(sites.ellipsoid)
        sight = sites.sight(shortlist.node, lat[shortlist.place], lon[shortlist.place])
        kept, nearest = _may_be_nearest(coast, shortlist, sight, reach)
        shortlist, sight = Shortlist(shortlist.place[kept], shortlist.node[kept]), sight.take(kept)
        starts = shortlist.starts
        at_limit = np.abs(nearest - sites.limit) <= reach + _TIE_M
        crossed = at_limit if envelope else _mixed(coast.party[shortlist.node], starts)
        crossed = crossed & (at_limit | (nearest < sites.limit))
        few = np.diff(starts, append=len(shortlist.place)) <= _FEW + np.maximum(np.log10(100 / reach), 0)
        final = crossed & (few | (reach < SMALLEST_CELL_M))
        found.append(_chosen(cells, shortlist, final))
        sights.append(sight.take(final[shortlist.place]))
        limits.append(at_limit[final])
        cells, shortlist = _quartered(*_chosen(cells, shortlist, crossed & ~final))
    cells, shortlist = _gathered(found)
    return Leaves(cells, *shortlist, Sight(*np.concatenate(sights, axis=1)), np.concatenate(limits))


def _may_be_nearest(coast: Coast, shortlist: Shortlist, sight: Sight, reach: Floats) -> tuple[Flags, Floats]:
    """Which sites may be nearest somewhere in their cell, and each centre's distance from the coast."""
    cell, site = shortlist
    side = np.where(sight.distance < 0, -1, 1)
    distance, east, north = side * sight.distance, side * sight.east, side * sight.north
    outside = coast.outside(site, sight)
    is_leg = coast.sites.is_leg(site)
    real = np.where(is_leg & ~(outside <= 0), np.inf, distance)
    here, radius = reach[cell], coast.sites.ellipsoid.semi_major_axis
    concave = (2 * np.abs(np.tan(distance / radius + side * (sight.girth - np.pi / 2))) + 1) / radius
    kept = outside <= 1.1 * here + _TIE_M
    rivals = shortlist.rivals(coast.party[site], real)
    for rival in rivals:
        lead = distance - distance[rival] - _TIE_M
        # Between two points, the difference of the squared distances is linear in the place, to under 1%.
        # A rival's foot can stand for it, as it is nowhere farther than its foot.
        x, y = distance * east, distance * north
        point_may = lead * (distance + distance[rival]) <= 2.04 * here * np.hypot(x - x[rival], y - y[rival])
        # For a leg, allow for the rival's distance being convex and the leg's concave.
        bend = 1 / np.maximum(distance[rival], 1e-30) + concave
        slope = np.hypot(east - east[rival], north - north[rival]) + here * bend / 2
        kept &= np.where(is_leg, lead <= here * np.minimum(slope, 2), point_may) | np.isinf(real[rival])
    best = rivals[0][shortlist.starts]
    kept[best] = True
    return kept, distance[best]


def _mixed(party: Indices, starts: Indices) -> Flags:
    return np.asarray(np.minimum.reduceat(party, starts) < np.maximum.reduceat(party, starts))


def _chosen(cells: Cells, shortlist: Shortlist, chosen: Flags) -> tuple[Cells, Shortlist]:
    kept = chosen[shortlist.place]
    return take(cells, chosen), Shortlist(
        (np.cumsum(chosen) - 1)[shortlist.place[kept]], shortlist.node[kept]
    )


def _quartered(cells: Cells, shortlist: Shortlist) -> tuple[Cells, Shortlist]:
    if 4 * len(shortlist.place) > _MOST_PAIRS:
        raise ComputationError("too many base points are equally far from a stretch of the line to rank them")
    place = np.add.outer(np.arange(4) * len(cells), shortlist.place).ravel()
    return cells.quartered(), Shortlist(place, np.tile(shortlist.node, 4))


def _gathered(found: list[tuple[Cells, Shortlist]]) -> tuple[Cells, Shortlist]:
    offsets = np.cumsum([0, *(len(cells) for cells, _ in found)])
    place = np.concatenate([shortlist.place + offsets[k] for k, (_, shortlist) in enumerate(found)])
    node = np.concatenate([shortlist.node for _, shortlist in found])
    return Cells.joined([cells for cells, _ in found]), Shortlist(place, node)
