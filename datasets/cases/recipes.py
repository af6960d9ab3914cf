"""One recipe for each kind of problem. Each builds its problem around the scene's known answer."""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import Literal, TypeAlias

import numpy as np

from ...formats.grids import ShiftGrid, read_grid
from ...geodesy import GRS80, ComputationError, Feature, Leg, LineType, Position, problems
from ...geodesy.planes import LambertPlane, Plane, TransverseMercatorPlane
from ...geodesy.shifts import Helmert
from ...solvers.karney.measuring.planes import projector
from .. import find_dataset
from .scenes import FARTHEST_SEGMENT_M, Draft, Scene, log_uniform, written

Recipe: TypeAlias = Callable[[Scene], Draft]
GEODESIC, LOXODROME = LineType.GEODESIC, LineType.LOXODROME


def inverse(scene: Scene, line: LineType) -> Draft:
    end = scene.reach(scene.centre, scene.azimuths[0], scene.distance(), line)
    ends = [scene.centre, end]
    scene.random.shuffle(ends)
    return Draft(problems.Inverse(scene.ellipsoid, Leg(ends[0], ends[1], line)))


def _almost_antipodal(scene: Scene) -> Position:
    north, east = (log_uniform(scene.random, 1e-4, 1) * scene.random.choice((-1, 1)) for _ in range(2))
    return written(north - scene.centre.lat, scene.centre.lon + 180 + east)


def antipodal_inverse(scene: Scene) -> Draft:
    return Draft(problems.Inverse(scene.ellipsoid, Leg(scene.centre, _almost_antipodal(scene))))


def antipodal_midpoint(scene: Scene) -> Draft:
    return Draft(problems.Midpoint(scene.ellipsoid, scene.centre, _almost_antipodal(scene)))


def direct(scene: Scene, line: LineType) -> Draft:
    azimuth, length = round(scene.azimuths[0] % 360, 9), scene.distance()
    end = scene.reach(scene.centre, azimuth, length, line)
    return Draft(problems.Direct(scene.ellipsoid, scene.centre, azimuth, length, line), end)


def _features(scene: Scene, shapes: str, azimuths: list[float], distance: float) -> list[Feature]:
    """A feature for each letter: P a point, L a geodesic segment, R a loxodrome."""
    return [
        scene.point(azimuth, distance)
        if shape == "P"
        else scene.segment(azimuth, distance, LOXODROME if shape == "R" else GEODESIC)
        for shape, azimuth in zip(shapes, azimuths, strict=False)
    ]


def _distance_to(scene: Scene, shapes: str) -> float:
    return scene.distance(FARTHEST_SEGMENT_M if shapes.strip("P") else math.inf)


def midpoint(scene: Scene, other: str) -> Draft:
    distance, azimuth = scene.distance(9.5e6 if other == "P" else FARTHEST_SEGMENT_M / 2), scene.azimuths[0]
    (feature,) = _features(scene, other, [azimuth + 180], distance)
    return Draft(problems.Midpoint(scene.ellipsoid, scene.point(azimuth, distance), feature), scene.centre)


def turning_point(scene: Scene, shapes: str) -> Draft:
    distance = _distance_to(scene, shapes)
    first, second, third = _features(scene, "".join(scene.random.sample(shapes, 3)), scene.azimuths, distance)
    a, b, c = scene.azimuths
    # Farther out the other root is as near, or nearer, so only the sense can name this one.
    unstated = scene.random.random() < 0.5 and distance < FARTHEST_SEGMENT_M
    clockwise = None if unstated else (b - a) % 360 < (c - a) % 360
    return Draft(problems.TurningPoint(scene.ellipsoid, (first, second, third), clockwise), scene.centre)


def _two_azimuths(scene: Scene) -> list[float]:
    """The first two, unless they are so nearly opposite that circles about their features would touch."""
    a, b, c = scene.azimuths
    return [a, c] if abs((b - a) % 360 - 180) < 5 else [a, b]


def at_distance(scene: Scene, shapes: str) -> Draft:
    distance, azimuths = _distance_to(scene, shapes), _two_azimuths(scene)
    first, second = _features(scene, shapes, azimuths, distance)
    side: problems.Side = "right" if (azimuths[1] - azimuths[0]) % 360 < 180 else "left"
    return Draft(problems.AtDistance(scene.ellipsoid, first, second, distance, side), scene.centre)


def on_perpendicular(scene: Scene, other: str, line: LineType = GEODESIC) -> Draft:
    distance, random = scene.distance(FARTHEST_SEGMENT_M), scene.random
    foot, onward = scene.shoot(scene.centre, scene.azimuths[0], distance)
    turn, fraction = random.choice((-90, 90)), random.choice((0.0, 1.0, round(random.random(), 3)))
    segment = scene.through(foot, onward + turn, scene.segment_length(distance), line, fraction)
    (feature,) = _features(scene, other, scene.azimuths[1:], distance)
    side: problems.Side | None = None if random.random() < 0.3 else "right" if turn > 0 else "left"
    return Draft(problems.OnPerpendicular(scene.ellipsoid, segment, fraction, feature, side), scene.centre)


def on_bisector(scene: Scene) -> Draft:
    distance = scene.distance(FARTHEST_SEGMENT_M)
    corner, onward = scene.shoot(scene.centre, scene.azimuths[0], distance)
    half_angle = scene.random.uniform(20, 80) * scene.random.choice((-1, 1))
    start, end = (
        scene.reach(corner, onward + k * half_angle, scene.segment_length(distance)) for k in (-1, 1)
    )
    corner, other = written(corner.lat, corner.lon), scene.segment(scene.azimuths[1], distance)
    return Draft(
        problems.OnBisector(scene.ellipsoid, Leg(start, corner), Leg(corner, end), other), scene.centre
    )


def crossing(scene: Scene, first_line: LineType, second_line: LineType) -> Draft:
    """Most pairs cross at the centre; in some the second leg starts just beyond it."""
    random, (one, other) = scene.random, _two_azimuths(scene)
    crosses = random.random() < 0.85
    share = random.uniform(0.1, 0.9) if crosses else -log_uniform(random, 1e-3, 1e-2)
    first = scene.through(scene.centre, one, scene.distance(), first_line, random.uniform(0.1, 0.9))
    second = scene.through(scene.centre, other, scene.distance(), second_line, share)
    return Draft(problems.Crossing(scene.ellipsoid, first, second), scene.centre if crosses else None)


def contact(scene: Scene) -> Draft:
    """Two legs that share an end, or a stretch of a meridian."""
    centre, distance = scene.centre, scene.distance(2e6)
    if scene.random.random() < 0.5:
        start, end = (scene.point(azimuth, distance) for azimuth in _two_azimuths(scene))
        return Draft(problems.Crossing(scene.ellipsoid, Leg(start, centre), Leg(centre, end)), centre)
    a, b, c = (scene.point(180 if centre.lat > 0 else 0, distance * share) for share in (0.4, 0.7, 1))
    return Draft(problems.Crossing(scene.ellipsoid, Leg(centre, b), Leg(c, a)), a)


def nearest(scene: Scene, line: LineType, by: LineType = GEODESIC) -> Draft:
    """The centre is the foot of the perpendicular, which for some lies beyond the leg's start."""
    distance, azimuth = scene.distance(FARTHEST_SEGMENT_M), scene.azimuths[0]
    inside = scene.random.random() < 0.8
    share = scene.random.uniform(0.1, 0.9) if inside else -0.2
    leg = scene.through(scene.centre, azimuth + 90, scene.segment_length(distance), line, share)
    problem = problems.Nearest(scene.ellipsoid, leg, scene.reach(scene.centre, azimuth, distance, by), by)
    return Draft(problem, None if by.is_rhumb else scene.centre if inside else leg.start)


def area(scene: Scene, line: LineType) -> Draft:
    random, distance = scene.random, scene.distance(6e6)
    count, sense = random.choice((3, 4, 5)), random.choice((-1, 1))
    turns = [0, *(k + random.uniform(-0.2, 0.2) for k in range(1, count))]
    corners = [
        scene.point(scene.azimuths[0] + sense * 360 * turn / count, distance * random.uniform(0.6, 1))
        for turn in turns
    ]
    return Draft(
        problems.Area(scene.ellipsoid, tuple(Leg(corners[k - 1], corners[k], line) for k in range(count)))
    )


def _plane(scene: Scene) -> Plane:
    """A State plane or a UTM zone that holds the centre."""
    lat, lon = float(round(scene.centre.lat)), float(round(scene.centre.lon))
    if 5 < abs(lat) < 75 and scene.random.random() < 0.5:
        return LambertPlane(lat - 2, lon, lat - 1, lat + 1, 1.0, 1e6, 0.0)
    return TransverseMercatorPlane(0.0, min(lon, 179) // 6 * 6 + 3.0, 0.9996, 5e5, 0.0)


def grid_crossing(scene: Scene, line: LineType) -> Draft:
    plane, centre = _plane(scene), scene.centre
    leg = scene.through(centre, scene.azimuths[0], scene.distance(2e6), line, scene.random.uniform(0.2, 0.8))
    places = [(each.lat, each.lon) for each in (leg.start, centre, leg.end)]
    start, middle, end = projector(scene.ellipsoid, plane)(*np.array(places).T)
    index = int(abs(end[1] - start[1]) > abs(end[0] - start[0]))
    axis: Literal["x", "y"] = "y" if index else "x"
    return Draft(
        problems.GridCrossing(scene.ellipsoid, leg, plane, axis, round(float(middle[index]), 4)), centre
    )


def helmert_shift(scene: Scene) -> Draft:
    """Parameters of the size that published ones have."""
    random = scene.random

    def triple(size: float) -> tuple[float, float, float]:
        x, y, z = (round(random.uniform(-size, size), 3) for _ in range(3))
        return x, y, z

    helmert = Helmert(
        triple(200),
        triple(3),
        round(random.uniform(-10, 10), 3),
        "position-vector" if random.random() < 0.5 else "coordinate-frame",
        triple(3.6e6) if random.random() < 0.25 else (0.0, 0.0, 0.0),
    )
    return Draft(problems.HelmertShift(scene.ellipsoid, GRS80, helmert, scene.centre))


@cache
def _nadcon(name: str) -> ShiftGrid:
    return read_grid(find_dataset("nadcon").path(name))


def grid_shift(scene: Scene, grid: str) -> Draft:
    """A point anywhere in a NADCON grid; some are on a node."""
    south, west, north, east = _nadcon(grid).bounds
    places = 0 if scene.random.random() < 0.1 else 9
    lat, lon = (round(scene.random.uniform(*edges), places) for edges in ((south, north), (west, east)))
    point = written(lat, lon)
    cell = _nadcon(grid).cell_at(point)
    if cell is None:
        raise ComputationError("the point is outside the grid")
    return Draft(problems.GridShift(scene.ellipsoid, cell, point))


BALL_OPTIONS: dict[str, Recipe] = {
    "P1P1": partial(midpoint, other="P"),
    "P1L1": partial(midpoint, other="L"),
    "P2P1": partial(turning_point, shapes="PPP"),
    "P2L1": partial(turning_point, shapes="PPL"),
    "P1L2": partial(turning_point, shapes="PLL"),
    "L2L1": partial(turning_point, shapes="LLL"),
    "P2D2": partial(at_distance, shapes="PP"),
    "P1L1P1": partial(on_perpendicular, other="P"),
    "L1P1L1": partial(on_perpendicular, other="L"),
    "L2BL1": on_bisector,
}
RECIPES: dict[str, Recipe] = {
    **BALL_OPTIONS,
    "turning-loxodrome": partial(turning_point, shapes="PLR"),
    "at-distance-segment": partial(at_distance, shapes="PL"),
    "perpendicular-loxodrome": partial(on_perpendicular, other="P", line=LOXODROME),
    "inverse": partial(inverse, line=GEODESIC),
    "inverse-loxodrome": partial(inverse, line=LOXODROME),
    "direct": partial(direct, line=GEODESIC),
    "direct-loxodrome": partial(direct, line=LOXODROME),
    "crossing": partial(crossing, first_line=GEODESIC, second_line=GEODESIC),
    "crossing-mixed": partial(crossing, first_line=GEODESIC, second_line=LOXODROME),
    "crossing-loxodrome": partial(crossing, first_line=LOXODROME, second_line=LOXODROME),
    "contact": contact,
    "nearest": partial(nearest, line=GEODESIC),
    "nearest-loxodrome": partial(nearest, line=LOXODROME),
    "nearest-by-loxodrome": partial(nearest, line=LOXODROME, by=LOXODROME),
    "area": partial(area, line=GEODESIC),
    "area-loxodrome": partial(area, line=LOXODROME),
    "grid-crossing": partial(grid_crossing, line=GEODESIC),
    "grid-crossing-loxodrome": partial(grid_crossing, line=LOXODROME),
    "helmert": helmert_shift,
    "antipodal-inverse": antipodal_inverse,
    "antipodal-midpoint": antipodal_midpoint,
    "conus": partial(grid_shift, grid="conus"),
    "alaska": partial(grid_shift, grid="alaska"),
}
