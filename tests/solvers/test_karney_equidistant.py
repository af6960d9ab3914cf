"""Each problem is built by shooting geodesics from its answer."""

import random

import pytest

from boundaryqa.geodesy import WGS84, Leg, Position
from boundaryqa.geodesy.problems import (
    AtDistance,
    Midpoint,
    OnBisector,
    OnPerpendicular,
    Status,
    TurningPoint,
)
from boundaryqa.solvers.karney import solve
from support import apart, geodesic, shoot

CENTRES = [Position(46, -63), Position(0, 180), Position(90, 0), Position(-89.9, 40), Position(0, 0)]
DISTANCES = [30, 22_224, 370_400, 4e6]


def foot_and_heading(centre, azimuth, distance):
    end = geodesic().Direct(centre.lat, centre.lon, azimuth, distance)
    return Position(end["lat2"], end["lon2"]), end["azi2"]


def tangent_segment(centre, azimuth, distance):
    """The centre is on its right, and the foot a quarter of the way along."""
    foot, heading = foot_and_heading(centre, azimuth, distance)
    return Leg(shoot(foot, heading - 90, distance / 10), shoot(foot, heading + 90, 3 * distance / 10))


def assert_found(solution, centre, distance):
    assert solution.solved, solution.reason
    assert apart(solution.position, centre) < min(1e-6, solution.accuracy)
    assert solution.distance_m == pytest.approx(distance, abs=1e-6)


@pytest.mark.parametrize("distance", DISTANCES)
@pytest.mark.parametrize("centre", CENTRES)
def test_every_problem_gives_back_its_answer(centre, distance):
    spin = random.Random(f"{centre}{distance}").uniform(0, 360)
    azimuths = [spin, spin + 100, spin + 215]
    points = [shoot(centre, azimuth, distance) for azimuth in azimuths]
    segments = [tangent_segment(centre, azimuth, distance) for azimuth in azimuths]
    foot, heading = foot_and_heading(centre, spin, distance)
    corner = (
        Leg(shoot(foot, heading - 50, distance / 3), foot),
        Leg(foot, shoot(foot, heading + 50, distance)),
    )
    problems = [
        *(TurningPoint(WGS84, (*points[:k], *segments[k:]), clockwise=True) for k in range(4)),
        TurningPoint(WGS84, (points[2], segments[1], points[0]), clockwise=False),
        AtDistance(WGS84, points[0], points[1], distance, "right"),
        AtDistance(WGS84, segments[1], points[0], distance, "left"),
        OnPerpendicular(WGS84, segments[0], 0.25, points[1], "right"),
        OnPerpendicular(WGS84, segments[0], 0.25, segments[1]),
        OnBisector(WGS84, *corner, segments[2]),
        Midpoint(WGS84, shoot(centre, spin + 180, distance), points[0]),
        Midpoint(WGS84, shoot(centre, spin + 180, distance), segments[0]),
    ]
    for problem in problems:
        assert_found(solve(problem), centre, distance)


def test_the_far_root_is_given_when_asked_for():
    centre = Position(20, 30)
    points = tuple(shoot(centre, azimuth, 15e6) for azimuth in (10, 130, 250))
    assert_found(solve(TurningPoint(WGS84, points, clockwise=True)), centre, 15e6)
    assert solve(TurningPoint(WGS84, points)).distance_m < 6e6


def test_the_turning_point_that_planar_voronoi_misses():
    solution = solve(TurningPoint(WGS84, (Position(58, -152), Position(60, -146), Position(57, -144))))
    assert apart(solution.position, Position(57.9512105139, -147.7753483987)) < 1e-5
    assert solution.distance_m == pytest.approx(250003.9018, abs=1e-4)


@pytest.mark.parametrize(
    "problem",
    [
        AtDistance(WGS84, Position(0, 0), Position(0, 1), 1000),
        TurningPoint(WGS84, (Position(0, 0), Position(0, 0), Position(1, 1))),
        TurningPoint(WGS84, (Position(0, 0), Position(float("nan"), 0), Position(1, 1))),
        Midpoint(WGS84, Position(1, 5), Leg(Position(0, 0), Position(0, 1))),
    ],
)
def test_a_problem_with_no_answer_fails(problem):
    assert solve(problem).status is Status.FAILED
