"""The everyday engine for lengths, crossings, nearest points, areas and lease grids.

The modules work on many legs at once; `solve` puts one problem to them.
"""

import math
from dataclasses import astuple

import numpy as np
from pyproj.exceptions import ProjError

from ....geodesy import Leg, Position, lines
from ....geodesy.arrays import Floats
from ....geodesy.lines import Legs
from ....geodesy.loxodrome import cos_latitude
from ....geodesy.problems import Area, Crossing, Direct, GridCrossing, Inverse, Nearest, Problem, Solution
from .areas import area_accuracy, ring_area
from .crossings import Contact, Crossings, find_crossings
from .grid import GridCrossings, find_grid_crossings
from .nearest import find_nearest
from .planes import off_plane, projector
from .precision import NOISE_M, leg_noise

__all__ = ["as_solution", "solve"]


def solve(problem: Problem) -> Solution:
    """Answers Inverse, Direct, Crossing, Nearest, Area and GridCrossing, and declines the rest."""
    if not _is_sound(astuple(problem)) or not all(abs(each.lat) <= 90 for each in _positions(problem)):
        return Solution.declined("a value is not finite, or a latitude is beyond a pole")
    match problem:
        case Inverse():
            return _inverse(problem)
        case Direct():
            return _direct(problem)
        case Crossing(ellipsoid, first, second):
            return as_solution(find_crossings(Legs.of(ellipsoid, [first]), Legs.of(ellipsoid, [second])))
        case Nearest():
            return _nearest(problem)
        case Area():
            return _area(problem)
        case GridCrossing():
            return _grid_crossing(problem)
    return Solution.declined(f"{type(problem).__name__} is not a problem of measurement")


def _is_sound(value: object) -> bool:
    if isinstance(value, tuple):
        return all(map(_is_sound, value))
    return not isinstance(value, float) or math.isfinite(value)


def _positions(problem: Problem) -> list[Position]:
    parts = [*vars(problem).values(), *(problem.ring if isinstance(problem, Area) else ())]
    ends = [end for part in parts if isinstance(part, Leg) for end in (part.start, part.end)]
    return ends + [part for part in parts if isinstance(part, Position)]


def _one(*values: float) -> list[Floats]:
    return [np.array([value], dtype=float) for value in values]


def _inverse(problem: Inverse) -> Solution:
    leg = problem.leg
    lat1, lon1, lat2, lon2 = _one(leg.start.lat, leg.start.lon, leg.end.lat, leg.end.lon)
    length, start, end = lines.inverse(
        problem.ellipsoid, lat1, lon1, lat2, lon2, np.array([leg.line.is_rhumb])
    )
    accuracy = leg_noise(Legs.of(problem.ellipsoid, [leg])).item() if leg.line.is_rhumb else NOISE_M
    return Solution(distance_m=length.item(), azimuths_deg=(start.item(), end.item()), accuracy=accuracy)


def _direct(problem: Direct) -> Solution:
    lat, lon, azimuth, length = _one(
        problem.start.lat, problem.start.lon, problem.azimuth_deg, problem.length_m
    )
    end = lines.direct(problem.ellipsoid, lat, lon, azimuth, length, np.array([problem.line.is_rhumb]))
    if not np.isfinite(end).all():
        return Solution.failed("the loxodrome reaches a pole before its end")
    radians = abs(problem.length_m) / problem.ellipsoid.semi_major_axis
    gain = max(1.0, radians / math.pi)
    if problem.line.is_rhumb:
        # The longitude gained depends on the radius of the parallel at the end nearer a pole.
        narrowest = max(min(cos_latitude(lat).item(), cos_latitude(end.lat).item()), 1e-16)
        gain += radians * abs(math.sin(math.radians(problem.azimuth_deg))) / (10 * narrowest)
    return Solution(
        positions=(Position(end.lat.item(), end.lon.item()),),
        azimuths_deg=(problem.azimuth_deg, end.azimuth.item()),
        accuracy=NOISE_M * gain,
    )


def as_solution(found: Crossings | GridCrossings) -> Solution:
    """The crossings of one leg with one other line."""
    return Solution(
        positions=tuple(map(Position, found.lat.tolist(), found.lon.tolist())),
        overlap=Contact.OVERLAP in found.contact.tolist(),
        accuracy=float(found.accuracy.max(initial=NOISE_M)),
    )


def _nearest(problem: Nearest) -> Solution:
    legs = Legs.of(problem.ellipsoid, [problem.leg])
    lat, lon = _one(problem.point.lat, problem.point.lon)
    foot = find_nearest(legs, lat, lon, by_loxodrome=problem.by.is_rhumb)
    return Solution(
        positions=(Position(foot.lat.item(), foot.lon.item()),),
        distance_m=foot.distance.item(),
        azimuths_deg=(foot.start_azimuth.item(), foot.end_azimuth.item()),
        accuracy=foot.accuracy.item(),
    )


def _area(problem: Area) -> Solution:
    ring = Legs.of(problem.ellipsoid, problem.ring)
    following = np.roll(ring.start_lat, -1), np.roll(ring.start_lon, -1)
    if not len(ring) or lines.inverse(problem.ellipsoid, ring.end_lat, ring.end_lon, *following).length.any():
        return Solution.declined("the legs do not join into a closed ring")
    return Solution(area_m2=ring_area(ring), distance_m=math.fsum(ring.length), accuracy=area_accuracy(ring))


def _grid_crossing(problem: GridCrossing) -> Solution:
    legs = Legs.of(problem.ellipsoid, [problem.leg])
    try:
        project = projector(problem.ellipsoid, problem.plane)
    except ProjError:
        return Solution.declined("the plane's parameters define no projection")
    if len(off_plane(legs, project)):
        return Solution.declined("the leg leaves the part of the ellipsoid that the plane can show")
    return as_solution(
        find_grid_crossings(legs, problem.plane, problem.axis, np.array([problem.value_m], dtype=float))
    )
