"""What lies inside the closed parts of the baselines."""

from collections.abc import Iterator

import numpy as np

from ...geodesy import lines
from ...geodesy.arrays import Floats, Indices, run_starts, spread
from ...geodesy.proximity import within
from ...geodesy.rings import Ring
from ...solvers.karney.measuring.areas import encloses
from ...solvers.karney.network import Network
from ...solvers.karney.network.index import FeatureIndex

_LEAST_CLEARANCE_M = 1e-3


def rings_around_lines(network: Network) -> list[Ring | None]:
    """The closed part that each line runs inside, though it may control none of it.

    A line crosses no baseline, so one point of it decides.
    """
    baselines, chains = network.baselines, network.chains
    edges = np.concatenate([chain.edge[[0, len(chain.edge) // 2, -1]] for chain in chains])
    probes = network.edges.at(edges, np.full(len(edges), 0.5))
    farthest = 3 * np.arange(len(chains)) + probes.distance.reshape(-1, 3).argmax(axis=1)
    lat, lon = probes.lat[farthest], probes.lon[farthest]
    places = lines.geocentric(baselines.ellipsoid, lat, lon)
    around: list[Ring | None] = [None] * len(chains)
    for number, k in zip(*within(places, *_ring_balls(network)), strict=True):
        ring = baselines.rings[number]
        if around[k] is None and _holds(
            baselines.legs(*ring), lat[[k]], lon[[k]], probes.distance[farthest[k]]
        ):
            around[k] = ring
    return around


def foreign_features_inside(network: Network) -> Iterator[tuple[Ring, int]]:
    """Each closed part that holds a salient point or a part of another party, with one such feature."""
    baselines = network.baselines
    feature, party, lat, lon = _one_place_a_part(network)
    centres, radii = _ring_balls(network)
    # A foreign feature within twice the limit of a ring puts a line inside it, and that is refused.
    wide = np.flatnonzero(network.envelope | (radii > 2 * network.coast.sites.limit))
    ball, place = within(lines.geocentric(baselines.ellipsoid, lat, lon), centres[wide], radii[wide])
    owner = baselines.party[baselines.starts[[ring.segments[0] for ring in baselines.rings]]]
    foreign = party[place] != owner[wide[ball]]
    ball, place = ball[foreign], place[foreign]
    starts = run_starts(ball)
    for number, near in zip(wide[ball[starts]], np.split(place, starts)[1:], strict=True):
        ring = baselines.rings[number]
        legs = baselines.legs(*ring)
        if (inside := near[encloses(legs, lat[near], lon[near])]).size:
            clearances = FeatureIndex.of_legs(legs).nearest(lat[inside], lon[inside])[0]
            for k, clearance in zip(inside, clearances, strict=True):
                if clearance > _LEAST_CLEARANCE_M and _holds(legs, lat[[k]], lon[[k]], clearance):
                    yield ring, int(feature[k])
                    break


def _one_place_a_part(network: Network) -> tuple[Indices, Indices, Floats, Floats]:
    """Feature, party, latitude and longitude of each salient point, and amid each part's first segment."""
    baselines, legs = network.baselines, network.index.legs
    points, rows, segments = baselines.points, baselines.salient_rows, baselines.first_segments
    middle = legs.at(segments, legs.length[segments] / 2)
    return (
        np.append(rows, len(points) + segments),
        baselines.party[np.append(rows, baselines.starts[segments])],
        np.append(points.lat[rows], middle.lat),
        np.append(points.lon[rows], middle.lon),
    )


def _ring_balls(network: Network) -> tuple[Floats, Floats]:
    """For each closed part, the centre and the radius of a ball that holds all that it encloses."""
    baselines = network.baselines
    ring, rank = spread(np.array([len(each.segments) for each in baselines.rings]))
    segments, heads = np.concatenate([each.segments for each in baselines.rings]), np.flatnonzero(rank == 0)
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
