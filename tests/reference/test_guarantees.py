"""What holds for every kind of problem: exact inputs, a proved residual, and stable digits."""

import math
import os
import pickle
import subprocess
import sys
from decimal import Decimal
from typing import get_args

import mpmath
import pytest

from boundaryqa.geodesy import GRS80, WGS84, InputError, Leg, LineType, Position
from boundaryqa.geodesy import problems as kinds
from boundaryqa.geodesy.planes import LambertPlane, TransverseMercatorPlane
from boundaryqa.geodesy.shifts import GridCell, Helmert
from boundaryqa.reference import geodesics, separation, solve, solve_exactly, vertices

RHUMB = LineType.LOXODROME
POINT = Position(28.1, -91.3)
SOUTH = Leg(Position(27, -93), Position(27.2, -90))
NORTH = Leg(Position(29.1, -93), Position(28.9, -90), RHUMB)
SLANT = Leg(Position(26, -92.5), Position(30, -91), RHUMB)
PROBLEMS = [
    kinds.Inverse(WGS84, Leg(Position(10, 20), Position(-10.1, -160.2))),
    kinds.Inverse(WGS84, Leg(Position(45, -130), Position(45.000000000001, -125), RHUMB)),
    kinds.Direct(WGS84, POINT, 33.3, 1.5e7),
    kinds.Direct(WGS84, POINT, 89.999999, 1.5e7, RHUMB),
    kinds.Midpoint(WGS84, POINT, NORTH),
    kinds.TurningPoint(WGS84, (POINT, SOUTH, Position(28, -92.5))),
    kinds.TurningPoint(WGS84, (POINT, Position(28.2, -91.3), Position(28.3, -91.300001))),
    kinds.AtDistance(WGS84, POINT, NORTH, 7e4),
    kinds.OnPerpendicular(WGS84, SOUTH, 0.3, NORTH),
    kinds.OnBisector(WGS84, Leg(SOUTH.start, POINT), Leg(POINT, SOUTH.end), NORTH),
    kinds.Crossing(WGS84, SOUTH, SLANT),
    kinds.Crossing(WGS84, NORTH, SLANT),
    kinds.Nearest(WGS84, NORTH, POINT),
    kinds.Nearest(WGS84, SOUTH, POINT, RHUMB),
    kinds.Area(WGS84, (SOUTH, Leg(SOUTH.end, POINT, RHUMB), Leg(POINT, SOUTH.start))),
    kinds.GridCrossing(GRS80, SLANT, LambertPlane(28.5, -91, 30.7, 29.3), "y", 1000),
    kinds.GridCrossing(GRS80, SOUTH, TransverseMercatorPlane(0, -93, 0.9996), "x", 1e5),
    kinds.HelmertShift(GRS80, WGS84, Helmert((1, -200, 3), (0.1, 0.2, -0.3), 4.5), POINT),
    kinds.GridShift(WGS84, GridCell(28, -91.5, 0.25, 0.25, (1e-4, 2e-4, 0, 0), (3e-4, 0, 0, 1e-4)), POINT),
]


def name(problem):
    return type(problem).__name__


def test_every_kind_of_problem_is_listed():
    assert {type(each) for each in PROBLEMS} == set(get_args(kinds.Problem))


@pytest.mark.parametrize("problem", PROBLEMS, ids=name)
def test_the_answer_holds_when_the_digits_are_doubled(problem):
    exact, finer, rounded = solve_exactly(problem), solve_exactly(problem, digits=80), solve(problem)
    assert exact.solved and (exact.positions or exact.distance_m)
    assert exact.residual_m < 1e-33 and finer.residual_m < 1e-73
    assert exact.condition >= 1
    for coarse, fine, double in zip(exact.positions, finer.positions, rounded.positions, strict=True):
        assert separation(WGS84, coarse, fine) < 1e-33
        assert separation(WGS84, double, fine) <= rounded.accuracy < 1e-8
    assert abs((exact.distance_m or 0) - (finer.distance_m or 0)) < 1e-33
    assert abs((exact.area_m2 or 0) - (finer.area_m2 or 0)) < 1e-26
    for coarse, fine in zip(exact.azimuths_deg or (), finer.azimuths_deg or (), strict=True):
        assert abs(coarse - fine) < 1e-37


def test_the_global_precision_is_neither_read_nor_changed():
    expected = solve_exactly(PROBLEMS[0])
    assert mpmath.mp.dps == 15
    with mpmath.workdps(5):
        assert solve_exactly(PROBLEMS[0]) == expected
        assert mpmath.mp.dps == 5
    assert isinstance(expected.distance_m, mpmath.mpf)


def test_it_gives_the_same_answers_without_gmpy2():
    script = (
        "import mpmath, pickle, sys; from boundaryqa.reference import solve;"
        "assert mpmath.libmp.BACKEND == 'python';"
        "pickle.dump([solve(each) for each in pickle.load(sys.stdin.buffer)], sys.stdout.buffer)"
    )
    environment = {**os.environ, "MPMATH_NOGMPY": "1"}
    run = subprocess.run(
        [sys.executable, "-c", script],
        input=pickle.dumps(PROBLEMS),
        env=environment,
        capture_output=True,
        check=True,
    )
    for plain, usual in zip(pickle.loads(run.stdout), map(solve, PROBLEMS), strict=True):
        assert (plain.positions, plain.distance_m, plain.area_m2) == (
            usual.positions,
            usual.distance_m,
            usual.area_m2,
        )


def test_a_float_stands_for_its_shortest_decimal():
    with mpmath.workdps(60):
        spellings = ["0.1", Decimal("0.1"), mpmath.mpf("0.1")]
    assert max(separation(WGS84, Position(0, 0.1), Position(0, each)) for each in spellings) < 1e-40
    binary = Decimal.from_float(0.1)
    expected = 6378137 * math.radians(binary - Decimal("0.1"))
    assert separation(WGS84, Position(0, 0.1), Position(0, binary)) == pytest.approx(
        expected, rel=1e-14, abs=0
    )


@pytest.mark.parametrize("lat", [math.nan, math.inf, 90.5, "north"])
def test_what_is_no_position_fails(lat):
    solution = solve(kinds.Midpoint(WGS84, Position(lat, 0), POINT))
    assert solution.status is kinds.Status.FAILED
    assert str(lat) in solution.reason
    assert math.isnan(separation(WGS84, Position(lat, 0), POINT))


def test_too_few_digits_are_refused():
    with pytest.raises(InputError, match="40 digits or more"):
        solve(PROBLEMS[0], digits=20)


@pytest.mark.parametrize("problem", [PROBLEMS[0], PROBLEMS[2]], ids=name)
def test_a_geodesic_that_stops_at_its_start_value_fails(problem, monkeypatch):
    find_root = geodesics.find_root

    def hasty(earth, evaluate, bounds, start, goal):
        return evaluate(start) if earth.digits else find_root(earth, evaluate, bounds, start, goal)

    monkeypatch.setattr(geodesics, "find_root", hasty)
    assert "did not converge" in solve(problem).reason


def test_a_turning_point_that_is_not_refined_fails(monkeypatch):
    move_to_root = vertices.move_to_root

    def idle(earth, *rest):
        move = move_to_root(earth, *rest)
        return move._replace(length=0) if earth.digits else move

    monkeypatch.setattr(vertices, "move_to_root", idle)
    assert solve(PROBLEMS[5]).status is kinds.Status.FAILED
