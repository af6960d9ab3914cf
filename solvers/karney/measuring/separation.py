"""How far apart the geodesic and the loxodrome between the same two points run."""

from dataclasses import dataclass

import numpy as np

from ....geodesy import lines
from ....geodesy.arrays import Floats, Indices, first_of_each, take
from ....geodesy.lines import Legs
from .areas import lens_areas
from .crossings import Contact, find_crossings
from .precision import NOISE_M

_GOLDEN = (5**0.5 - 1) / 2
_MOST_STEPS = 60


@dataclass(frozen=True, eq=False)
class Separations:
    """For each leg: the point of its loxodrome that is farthest from its geodesic, and the area between."""

    distance: Floats
    lat: Floats
    lon: Floats
    area: Floats
    """Where the two cross, as they may near the equator, the sum of both lobes."""


def find_separations(legs: Legs) -> Separations:
    """The legs' own types play no part."""
    leg, lobes = _lobes(_retyped(legs, rhumb=True))
    along, distance = _widest(lobes)
    station = lobes.at(np.arange(len(lobes)), along)
    areas = np.zeros(len(lobes))
    areas[lobes.rhumb] = np.abs(lens_areas(take(lobes, lobes.rhumb)))
    # What is left on a meridian or the equator is round-off.
    coincide = distance <= NOISE_M
    areas[coincide], distance[coincide] = 0.0, 0.0
    best = first_of_each(leg, -distance)
    return Separations(
        distance[best], station.lat[best], station.lon[best], np.bincount(leg, areas).astype(float)
    )


def _retyped(legs: Legs, *, rhumb: bool) -> Legs:
    ends = legs.start_lat, legs.start_lon, legs.end_lat, legs.end_lon
    return Legs.between(legs.ellipsoid, *ends, np.full(len(legs), rhumb))


def _lobes(loxodromes: Legs) -> tuple[Indices, Legs]:
    """The loxodromes, cut in two where they cross their geodesics, and the leg that each part is of."""
    leg = list(range(len(loxodromes)))
    ends = np.column_stack(
        [loxodromes.start_lat, loxodromes.start_lon, loxodromes.end_lat, loxodromes.end_lon]
    ).tolist()
    for index in np.flatnonzero(loxodromes.start_lat * loxodromes.end_lat < 0).tolist():
        one = take(loxodromes, np.array([index]))
        met = find_crossings(one, _retyped(one, rhumb=False))
        for inner in np.flatnonzero(met.contact == Contact.CROSSING)[:1]:
            node = [met.lat[inner], met.lon[inner]]
            leg.append(index)
            ends.append(node + ends[index][2:])
            ends[index][2:] = node
    lat1, lon1, lat2, lon2 = np.array(ends).reshape(-1, 4).T
    lobes = Legs.between(loxodromes.ellipsoid, lat1, lon1, lat2, lon2, np.ones(len(leg), bool))
    return np.array(leg, dtype=np.intp), lobes


def _widest(lobes: Legs) -> tuple[Floats, Floats]:
    """Golden-section search, until the distance, which is flat at its peak, can gain no more."""
    geodesics = _retyped(lobes, rhumb=False)
    kept, far, best = np.zeros(len(lobes)), np.ones(len(lobes)), np.full(len(lobes), 1 - _GOLDEN)
    widest = _offset(lobes, geodesics, np.arange(len(lobes)), best)
    for _ in range(_MOST_STEPS):
        live = np.flatnonzero(100 * widest * (far - kept) ** 2 > NOISE_M)
        if not len(live):
            break
        trial = best[live] + (1 - _GOLDEN) * (far[live] - best[live])
        offset = _offset(lobes, geodesics, live, trial)
        better = offset > widest[live]
        kept[live], far[live] = np.where(better, best[live], trial), np.where(better, far[live], kept[live])
        best[live], widest[live] = np.where(better, trial, best[live]), np.maximum(offset, widest[live])
    return best * lobes.length, widest


def _offset(lobes: Legs, geodesics: Legs, which: Indices, share: Floats) -> Floats:
    """The distance to each geodesic from a share of the way along its loxodrome."""
    point = lobes.at(which, share * lobes.length[which])
    radius, length = lobes.ellipsoid.semi_major_axis, geodesics.length[which]
    along, distance, live = share * length, np.zeros(len(which)), np.arange(len(which))
    for _ in range(_MOST_STEPS):
        foot = geodesics.at(which[live], along[live])
        span = lines.inverse(lobes.ellipsoid, foot.lat, foot.lon, point.lat[live], point.lon[live])
        distance[live], arc = span.length, span.length / radius
        ahead = np.arctan2(np.sin(arc) * np.cos(np.radians(span.start_azimuth - foot.azimuth)), np.cos(arc))
        step = np.clip(along[live] + radius * ahead, 0, length[live]) - along[live]
        along[live] += step
        live = live[step**2 > 1e-9 * (span.length + NOISE_M)]
        if not len(live):
            break
    return distance
