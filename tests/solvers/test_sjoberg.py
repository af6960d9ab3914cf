"""Sjöberg's solver against answers built with GeographicLib."""

import math
import random
from itertools import combinations

import mpmath
import pytest

from boundaryqa.geodesy import CLARKE_1866, WGS72, WGS84, Ellipsoid, Leg, LineType, Position
from boundaryqa.geodesy.problems import AtDistance, Direct, Inverse, Midpoint, Nearest, Status, TurningPoint
from boundaryqa.solvers.sjoberg import solve, three_point
from support import apart, bearing, carrera_table, external, geodesic, read_rows, shoot

ELLIPSOIDS = [WGS84, CLARKE_1866, Ellipsoid("sphere", 6371000, 0), Ellipsoid("flattest", 6378137, 100)]
TRIANGLE = (Position(58, -152), Position(60, -146), Position(57, -144))
# Regime: latitudes, longitudes, range of distances, and the sector that holds the base points.
REGIMES = {
    "short": (None, None, (0.1, 100), 360),
    "eez": (None, None, (2e4, 4e5), 360),
    "long-lines": (None, None, (1e6, 19e6), 360),
    "polar": ((90, -90, 89.9999999, -89.99, 88), None, (1e3, 1e6), 360),
    "equatorial": ((0, 1e-13, -1e-6), None, (1e2, 19e6), 360),
    "antimeridian": (None, (180, -180, 179.999), (1e3, 1e6), 360),
    "lateral": (None, None, (2e4, 4e5), 3),
    "near-collinear": (None, None, (9.9e6, 10.1e6), 1),
    "near-antipodal": (None, None, (19.7e6, 19.83e6), 360),
}


def cases(regime):
    """(ellipsoid, answer, distance, base points clockwise). Half start due east, north, west or south."""
    latitudes, longitudes, (least, most), sector = REGIMES[regime]
    chance = random.Random(regime)
    for number in range(32):
        ellipsoid = ELLIPSOIDS[number % 4]
        centre = Position(
            chance.choice(latitudes) if latitudes else chance.uniform(-89, 89),
            chance.choice(longitudes) if longitudes else chance.uniform(-180, 180),
        )
        distance = least * (most / least) ** chance.random()
        first = 90 * (number // 4) if number < 16 else chance.uniform(0, 360)
        azimuths = [first + sector * share for share in (0, chance.uniform(0.1, 0.4), 0.5)]
        yield (
            ellipsoid,
            centre,
            distance,
            tuple(shoot(centre, each, distance, ellipsoid) for each in azimuths),
        )


def assert_near(solution, truth, ellipsoid, loosest):
    assert solution.solved, solution.reason
    assert apart(solution.position, truth, ellipsoid) <= solution.accuracy < loosest


def assert_joins(solution, start, end, ellipsoid):
    """The length and both azimuths are right if each end is reached from the other."""
    length, (leaving, arriving) = solution.distance_m, solution.azimuths_deg
    assert apart(shoot(start, leaving, length, ellipsoid), end, ellipsoid) <= solution.accuracy < 5e-8
    assert apart(shoot(end, arriving, -length, ellipsoid), start, ellipsoid) <= solution.accuracy


@pytest.mark.parametrize("regime", REGIMES)
def test_turning_points(regime):
    loosest = 1e-6 * (360 / REGIMES[regime][3]) ** 2
    for ellipsoid, centre, distance, points in cases(regime):
        solution = solve(TurningPoint(ellipsoid, points, clockwise=True))
        assert_near(solution, centre, ellipsoid, loosest)
        assert abs(solution.distance_m - distance) <= solution.accuracy
        assert_near(solve(TurningPoint(ellipsoid, points[::-1], clockwise=False)), centre, ellipsoid, loosest)
        if distance < 9.95e6:
            assert_near(solve(TurningPoint(ellipsoid, points[::-1])), centre, ellipsoid, loosest)


@pytest.mark.parametrize("regime", REGIMES)
def test_lines_and_midpoints(regime):
    for ellipsoid, centre, distance, (point, *_) in cases(regime):
        azimuth = bearing(centre, point, ellipsoid)
        assert_near(solve(Direct(ellipsoid, centre, azimuth, distance)), point, ellipsoid, 5e-8)
        assert_joins(solve(Inverse(ellipsoid, Leg(centre, point))), centre, point, ellipsoid)
        middle = shoot(centre, azimuth, distance / 2, ellipsoid)
        assert_near(solve(Midpoint(ellipsoid, centre, point)), middle, ellipsoid, 1e-5)


@pytest.mark.parametrize("regime", [name for name in REGIMES if name != "near-antipodal"])
def test_points_at_a_distance(regime):
    for ellipsoid, centre, distance, (first, second, _) in cases(regime):
        assert_near(solve(AtDistance(ellipsoid, first, second, distance, "right")), centre, ellipsoid, 1e-4)
        assert_near(solve(AtDistance(ellipsoid, second, first, distance, "left")), centre, ellipsoid, 1e-4)


def true_turning_point(points, guess):
    """A root of GeographicLib's distances, which are good to about 10 nm."""
    for _ in range(8):
        azimuths = [math.radians(bearing(guess, point, WGS72)) for point in points]
        design = mpmath.matrix([[math.cos(azimuth), math.sin(azimuth), 1] for azimuth in azimuths])
        north, east, _ = mpmath.lu_solve(design, [apart(guess, point, WGS72) for point in points])
        guess = shoot(guess, math.degrees(math.atan2(east, north)), math.hypot(east, north), WGS72)
    return guess


def test_carreras_17_turning_points_are_within_a_micrometre():
    coast = carrera_table(1)
    published = [point for name, point in carrera_table(2).items() if int(name) >= 14]
    assert len(published) == 17
    found = set()
    for guess in published:
        nearest = sorted(coast, key=lambda name: apart(guess, coast[name], WGS72))[:3]
        points = tuple(coast[name] for name in nearest)
        assert_near(solve(TurningPoint(WGS72, points)), true_turning_point(points, guess), WGS72, 1e-6)
        found.add(frozenset(nearest))
    assert len(found) == 17


def test_a_base_point_on_a_pole_and_one_beyond_it():
    centre, pole = Position(87, 30), Position(90, 0)
    distance = apart(centre, pole)
    points = (pole, shoot(centre, 90, distance), shoot(centre, 270, distance))
    assert_near(solve(TurningPoint(WGS84, points)), centre, WGS84, 1e-7)
    points = tuple(shoot(centre, azimuth, 2 * distance) for azimuth in (0, 90, 270))
    assert_near(solve(TurningPoint(WGS84, points)), centre, WGS84, 1e-7)


def test_points_on_the_equator_need_a_sense():
    points = (Position(0, 10), Position(0, 20), Position(0, 40))
    assert "equally near" in solve(TurningPoint(WGS84, points)).reason
    assert_near(solve(TurningPoint(WGS84, points, clockwise=True)), Position(-90, 0), WGS84, 1e-5)
    assert_near(solve(TurningPoint(WGS84, points, clockwise=False)), Position(90, 0), WGS84, 1e-5)


@pytest.mark.parametrize("size", [10, 1e3, 3e4])
def test_the_far_root_of_a_cluster_is_reached_by_shortest_lines(size):
    chance = random.Random(size)
    for _ in range(8):
        centre = Position(chance.uniform(-80, 80), chance.uniform(-180, 180))
        points = tuple(shoot(centre, 120 * third + chance.uniform(0, 100), size) for third in range(3))
        solution = solve(TurningPoint(WGS84, points, clockwise=False))
        assert solution.distance_m > 19.9e6
        assert all(abs(apart(solution.position, point) - solution.distance_m) < 3e-8 for point in points)


def test_points_in_line_to_within_rounding_never_give_a_false_root_near_the_antipode():
    chance = random.Random(0)
    for _ in range(20):
        centre, azimuth = Position(chance.uniform(-80, 80), 10), chance.uniform(0, 360)
        points = tuple(shoot(centre, azimuth + turn, 1e5) for turn in (0, 1e-6, 3e-6))
        assert solve(TurningPoint(WGS84, points, clockwise=True)).status is Status.FAILED


def test_lines_between_poles_antipodes_and_points_of_the_equator():
    places = [Position(lat, lon) for lat in (90, -90, 0, 1e-300, 30, -30) for lon in (0, 179.7, 180)]
    for start, end in [*combinations(places, 2), (places[-1], places[-1])]:
        solution = solve(Inverse(WGS84, Leg(start, end)))
        assert abs(solution.distance_m - apart(start, end)) <= solution.accuracy
        assert_joins(solution, start, end, WGS84)


def test_karneys_test_geodesics():
    for row in read_rows(external("geodesy", "geodtest", "geodtest_short.csv"))[::10]:
        start, end = (Position(float(row[f"lat{n}"]), float(row[f"lon{n}"])) for n in "12")
        solution = solve(Inverse(WGS84, Leg(start, end)))
        assert abs(solution.distance_m - float(row["s12"])) <= solution.accuracy
        assert_near(solve(Direct(WGS84, start, float(row["azi1"]), float(row["s12"]))), end, WGS84, 5e-8)


@pytest.mark.parametrize("length", [0, -5e6, 1e8])
def test_a_line_may_run_backwards_or_round_the_earth(length):
    solution = solve(Direct(WGS84, Position(10, 20), 400, length))
    truth = geodesic().Direct(10, 20, 400, length)
    assert_near(solution, Position(truth["lat2"], truth["lon2"]), WGS84, 2e-7)
    assert solution.azimuths_deg == pytest.approx((40, truth["azi2"]), abs=1e-11)


def test_an_unfinished_iteration_is_not_an_answer(monkeypatch):
    assert solve(TurningPoint(WGS84, TRIANGLE)).iterations <= 4
    monkeypatch.setattr(three_point, "_MOST_STEPS", 1)
    assert solve(TurningPoint(WGS84, TRIANGLE)).status is Status.FAILED


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (TurningPoint(WGS84, (Position(90, 0), Position(90, 50), Position(0, 0))), "coincide"),
        (TurningPoint(WGS84, (Position(math.nan, 0), *TRIANGLE[1:])), "not a latitude"),
        (TurningPoint(WGS84, tuple(shoot(TRIANGLE[0], n * 1e-5, 1e5) for n in range(3))), "too weak"),
        (Midpoint(WGS84, Position(91, 0), Position(0, 0)), "not a latitude"),
        (Midpoint(WGS84, Position(30, 0), Position(-30, 179.9)), "antipodal"),
        (Midpoint(WGS84, Position(90, 0), Position(-90, 0)), "antipodal"),
        (AtDistance(WGS84, *TRIANGLE[:2], 1000), "0 points"),
        (AtDistance(WGS84, *TRIANGLE[:2], math.nan), "no point"),
        (AtDistance(WGS84, *TRIANGLE[:2], apart(*TRIANGLE[:2]) / 2 + 2e-8), "do not cross clearly"),
        (Direct(WGS84, Position(0, 0), math.inf, 1), "finite azimuth"),
        (Direct(WGS84, Position(0, 0), 0, 1e300), "turns"),
        (Inverse(WGS84, Leg(Position(0, 0), Position(0, math.inf))), "not a latitude"),
    ],
)
def test_a_problem_with_no_clear_answer_fails(problem, cause):
    solution = solve(problem)
    assert solution.status is Status.FAILED
    assert cause in solution.reason


@pytest.mark.parametrize(
    "problem",
    [
        TurningPoint(WGS84, (*TRIANGLE[:2], Leg(*TRIANGLE[1:]))),
        Midpoint(WGS84, TRIANGLE[0], Leg(*TRIANGLE[1:])),
        Inverse(WGS84, Leg(*TRIANGLE[:2], LineType.LOXODROME)),
        Direct(WGS84, TRIANGLE[0], 90, 1000, LineType.PARALLEL),
        Nearest(WGS84, Leg(*TRIANGLE[1:]), TRIANGLE[0]),
    ],
)
def test_segments_and_loxodromes_are_declined(problem):
    assert solve(problem).status is Status.DECLINED
