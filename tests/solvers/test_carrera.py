"""Carrera's equidistant points, against answers from which GeographicLib shot the base points."""

import math
import random

import pytest

from boundaryqa.geodesy import CLARKE_1866, WGS84, Ellipsoid, Leg, LineType, Position
from boundaryqa.geodesy.problems import (
    Area,
    AtDistance,
    Direct,
    HelmertShift,
    Inverse,
    Midpoint,
    Status,
    TurningPoint,
)
from boundaryqa.geodesy.shifts import Helmert
from boundaryqa.solvers.carrera import algorithms, solve, solve_as_printed
from boundaryqa.solvers.carrera.appendix_b import Start, approximate
from support import apart, shoot

ELLIPSOIDS = [WGS84, CLARKE_1866, Ellipsoid("sphere", 6371000, 0), Ellipsoid("flattest", 6378137, 100)]
PLACES = {
    "ordinary": Position(46.3, -63.9),
    "equator": Position(0, 12),
    "antimeridian": Position(-17, 180),
    "pole": Position(90, 0),
    "by-a-pole": Position(-89.9999, 77),
}
DISTANCES = [5, 22_224, 370_400, 3e6, 9.7e6, 1.5e7, 1.9e7]
SHAPES = {"round": (0, 110, 250), "lateral": (0, 4, 9), "close-pair": (0, 0.1, 170)}
A, B, C = Position(58, -152), Position(60, -146), Position(57, -144)


def around(centre, azimuths, distance, ellipsoid=WGS84):
    return tuple(shoot(centre, azimuth, distance, ellipsoid) for azimuth in azimuths)


def assert_finds(solution, centre, distance, ellipsoid=WGS84):
    assert solution.solved, solution.reason
    assert apart(solution.position, centre, ellipsoid) <= solution.accuracy
    assert abs(solution.distance_m - distance) <= solution.accuracy


def assert_fails(solution, words):
    assert (solution.status, solution.positions) == (Status.FAILED, ())
    assert words in solution.reason


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("place", PLACES)
def test_turning_points_lie_within_their_bound(place, shape):
    generator, centre = random.Random(place + shape), PLACES[place]
    for ellipsoid in ELLIPSOIDS:
        for distance in DISTANCES:
            first = generator.choice([0, 90, generator.uniform(0, 360)])
            points = around(centre, [first + each for each in SHAPES[shape]], distance, ellipsoid)
            senses = [(points, True), (points[::-1], False)] + [(points, None)] * (distance < 1e7)
            for features, clockwise in senses:
                solution = solve(TurningPoint(ellipsoid, features, clockwise))
                assert_finds(solution, centre, distance, ellipsoid)
                assert ellipsoid is not WGS84 or solution.accuracy < 0.02


@pytest.mark.parametrize("place", PLACES)
def test_midpoints_and_points_at_a_distance_lie_within_their_bound(place):
    generator, centre = random.Random(place), PLACES[place]
    for ellipsoid in ELLIPSOIDS:
        for distance in DISTANCES:
            first = generator.uniform(0, 360)
            ends = around(centre, (first, first + 180), distance / 2, ellipsoid)
            assert_finds(solve(Midpoint(ellipsoid, *ends)), centre, distance / 2, ellipsoid)
            ends = around(centre, (first, first + generator.uniform(1, 150)), distance, ellipsoid)
            for pair, side in ((ends, "right"), (ends[::-1], "left")):
                assert_finds(solve(AtDistance(ellipsoid, *pair, distance, side)), centre, distance, ellipsoid)


def test_newton_settles_on_the_antimeridian_where_longitudes_are_coarsest():
    generator = random.Random(180)
    for _ in range(1000):
        centre = Position(generator.uniform(-30, 30), generator.choice([180, -179.99999]))
        distance, first = 10 ** generator.uniform(0, 5), generator.uniform(0, 360)
        points = around(centre, [first + each for each in SHAPES["round"]], distance)
        assert_finds(solve(TurningPoint(WGS84, points)), centre, distance)


def test_the_bound_is_micrometres_at_200_miles():
    solution = solve(TurningPoint(WGS84, (A, B, C)))
    assert apart(solution.position, Position(57.9512105139, -147.7753483987)) < 1e-5
    assert solution.distance_m == pytest.approx(250003.9018, abs=1e-4)
    assert solution.accuracy < 2e-5


def test_left_of_an_eastward_line_is_north():
    assert solve(AtDistance(WGS84, Position(0, 0), Position(0, 0.2), 22_224, "left")).position.lat > 0.1


@pytest.mark.parametrize("distance", [9.99e6, 1e7, 1.001e7, 1.002e7, 1.003e7])
def test_the_nearer_root_is_chosen_when_the_points_are_almost_aligned(distance):
    points = around(Position(35, 20), (40, 42, 45), distance)
    nearer = min(
        (solve(TurningPoint(WGS84, points, each)) for each in (True, False)), key=lambda s: s.distance_m
    )
    assert solve(TurningPoint(WGS84, points)).position == nearer.position


def test_equally_near_roots_need_a_sense():
    points = (Position(0, 0), Position(0, 1), Position(0, 3))
    assert_fails(solve(TurningPoint(WGS84, points)), "equally near")
    assert_finds(solve(TurningPoint(WGS84, points, False)), Position(90, 0), 10_001_965.729_313)


def test_a_start_at_the_other_root_is_caught(monkeypatch):
    other = solve(TurningPoint(WGS84, (A, B, C), False)).position
    monkeypatch.setattr(algorithms, "approximate", lambda *_: Start(other, True))
    assert_fails(solve(TurningPoint(WGS84, (A, B, C), True)), "other root")


@pytest.mark.parametrize("place", PLACES)
def test_appendix_b_starts_near_the_answer(place):
    start = approximate(WGS84, around(PLACES[place], SHAPES["round"], 22_224), None)
    assert start.clockwise
    assert apart(start.position, PLACES[place]) < 300


@pytest.mark.parametrize("place", PLACES)
def test_the_printed_iteration_solves_opposite_coasts_more_slowly(place):
    problem = TurningPoint(WGS84, around(PLACES[place], (10, 60, 200), 22_224))
    printed = solve_as_printed(problem)
    assert_finds(printed, PLACES[place], 22_224)
    assert printed.iterations > solve(problem).iterations


@pytest.mark.parametrize(("spread", "words"), [(10, "given up"), (0.2, "stopping rule was met")])
def test_the_printed_iteration_owns_up_on_a_lateral_line(spread, words):
    problem = TurningPoint(WGS84, around(PLACES["ordinary"], (30, 30 + spread, 30 + 2 * spread), 370_400))
    printed = solve_as_printed(problem)
    assert_fails(printed, "has not converged")
    assert words in printed.reason
    assert 0 < printed.iterations < 200
    assert_finds(solve(problem), PLACES["ordinary"], 370_400)


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (TurningPoint(WGS84, (A, B, A)), "coincide"),
        (TurningPoint(WGS84, (Position(90, 0), Position(90, 50), A)), "coincide"),
        (TurningPoint(WGS84, around(A, (0, 0.01, 0.02), 1)), "too weak"),
        (AtDistance(WGS84, A, A, 1000), "coincide"),
        (AtDistance(WGS84, A, B, 1000), "do not cross"),
        (AtDistance(WGS84, A, B, -1e6), "do not cross"),
        (AtDistance(WGS84, A, B, 2e7), "do not cross"),
        (AtDistance(WGS84, A, B, apart(A, B) / 2 + 1e-5), "too weak"),
        (AtDistance(WGS84, Position(10, 0), Position(-10.5, 180), 1e7), "almost antipodal"),
        (Midpoint(WGS84, Position(10, 20), Position(-10.1, -160.2)), "does not converge"),
        (HelmertShift(WGS84, WGS84, Helmert((0, 0, 0), scale_ppm=-1e6), A), "nowhere near"),
    ],
)
def test_a_problem_with_no_sure_answer_fails(problem, words):
    assert_fails(solve(problem), words)


@pytest.mark.parametrize(
    "problem",
    [
        Inverse(WGS84, Leg(A, B, LineType.LOXODROME)),
        Direct(WGS84, A, 90, 1000, LineType.PARALLEL),
        Midpoint(WGS84, A, Leg(B, C)),
        TurningPoint(WGS84, (A, B, Leg(B, C))),
        AtDistance(WGS84, A, Leg(B, C), 1e6),
        Area(WGS84, (Leg(A, B), Leg(B, C), Leg(C, A))),
        Inverse(WGS84, Leg(A, Position(91, 0))),
        Direct(WGS84, A, math.inf, 1000),
        TurningPoint(WGS84, (A, B, Position(math.nan, 0))),
        AtDistance(WGS84, A, B, math.nan),
        HelmertShift(WGS84, WGS84, Helmert((math.nan, 0, 0)), A),
        HelmertShift(WGS84, WGS84, Helmert((1, 0, 0), convention="frame"), A),
    ],
)
def test_other_problems_and_meaningless_input_are_declined(problem):
    assert solve(problem).status is solve_as_printed(problem).status is Status.DECLINED


def test_the_printed_iteration_declines_what_does_not_use_it():
    for problem in (Inverse(WGS84, Leg(A, B)), Midpoint(WGS84, A, B), AtDistance(WGS84, A, B, 1e6)):
        assert solve_as_printed(problem).status is Status.DECLINED
