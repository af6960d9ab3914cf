"""Faults are planted in a solver that is otherwise right; each must be measured and must fail."""

import math
from dataclasses import replace

import numpy as np
import pytest

from boundaryqa import InputError, compare
from boundaryqa.datasets.cases import load_cases, read_problem
from boundaryqa.geodesy import WGS72, Position
from boundaryqa.geodesy.problems import Solution
from boundaryqa.solvers import find_solver
from support import shoot


def planted(change, name="sjoberg"):
    """A shipped solver whose solutions pass through `change(solution, problem)`."""

    def solve(question):
        problem = read_problem(question)
        solution = find_solver(name)(problem)
        return change(solution, problem) if solution.solved else solution

    return {name: solve}


def moved(metres, **changes):
    def change(solution, problem):
        return replace(
            solution, positions=(shoot(solution.position, 40, metres, problem.ellipsoid),), **changes
        )

    return change


def each_point(function):
    return lambda solution, _: replace(solution, positions=tuple(map(function, solution.positions)))


def codes(result):
    return {finding.code for finding in result.findings if finding.severity == "fail"}


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (moved(1e-6), "wrong-answer"),
        (each_point(lambda p: Position(np.float32(p.lat), np.float32(p.lon))), "wrong-answer"),
        (each_point(lambda p: Position(-p.lat, p.lon + 180)), "wrong-answer"),
        (lambda _, problem: find_solver("sjoberg")(replace(problem, ellipsoid=WGS72)), "wrong-answer"),
        (lambda solution, _: replace(solution, distance_m=solution.distance_m + 1e-5), "wrong-answer"),
        (each_point(lambda p: Position(math.nan, p.lon)), "solver-fault"),
        (each_point(lambda p: Position(p.lat + 180, p.lon)), "solver-fault"),
        (moved(1, accuracy=math.inf), "solver-fault"),
        (moved(1, accuracy=math.nan), "solver-fault"),
        (lambda solution, _: replace(solution, positions=solution.positions * 2), "solver-fault"),
        (lambda solution, _: replace(solution, positions=()), "solver-fault"),
        (lambda *_: {"latitude": 1, "longitude": 2}, "solver-fault"),
        (lambda *_: "done", "solver-fault"),
        (lambda *_: None, "nothing-solved"),
        (lambda *_: Solution.failed("no"), "nothing-solved"),
    ],
)
def test_a_planted_fault_fails_and_names_solver_and_regime(change, code):
    result = compare("eez", solver=planted(change), problem="P2P1")
    assert (result.verdict, codes(result)) == ("fail", {code})
    assert all(finding.message.startswith("sjoberg in eez: ") for finding in result.findings)
    assert "NaN" not in result.to_json()


def test_with_nothing_planted_it_passes():
    assert compare("eez", solver=planted(lambda solution, _: solution), problem="P2P1").verdict == "pass"


@pytest.mark.parametrize("metres", [1e-6, 0.5, 1e5])
def test_the_error_is_the_distance_moved(metres):
    tally = compare("polar", solver=planted(moved(metres)), problem="P2P1").solvers["sjoberg"]
    assert (tally.median_error_m, tally.max_error_m) == pytest.approx((metres, metres), abs=1e-8)
    assert tally.wrong == tally.solved == 24


def test_an_azimuth_counts_as_the_miss_at_the_other_end():
    def turned(solution, _):
        return replace(
            solution, azimuths_deg=(solution.azimuths_deg[0] + 360 + 1e-3, solution.azimuths_deg[1])
        )

    for score in compare("territorial-sea", solver=planted(turned), problem="inverse/geodesic").scores:
        assert score.error_m == pytest.approx(score.size_m * math.radians(1e-3), rel=1e-4)
        assert score.outcome == "wrong"


def test_an_area_counts_as_a_strip_along_the_perimeter():
    def widened(solution, _):
        return replace(solution, area_m2=solution.area_m2 + 0.25 * solution.distance_m)

    tally = compare("eez", solver=planted(widened, "karney"), problem="area").solvers["karney"]
    assert (tally.wrong, tally.max_error_m) == (12, pytest.approx(0.25))


@pytest.mark.parametrize("change", [{"overlap": False}, {"positions": ()}])
def test_a_missed_overlap_or_crossing_is_a_fault(change):
    solver = planted(lambda solution, _: replace(solution, **change), "karney")
    assert codes(compare("eez", solver=solver, problem="crossing/geodesic")) == {"solver-fault"}


@pytest.mark.parametrize(
    ("metres", "accuracy", "limits", "verdict"),
    [
        (0.0009, 0, {}, "pass"),
        (0.0011, 0, {}, "fail"),
        (0.5, 0, {"max_error": "1m"}, "pass"),
        (0.5, 1, {}, "pass"),
        (0.5, 1, {"max_error": "1cm"}, "fail"),
        (0.5, 0.1, {"max_error": "1m"}, "fail"),
        (0.5, 1, {"max_error_per_condition": "1cm"}, "fail"),
        (0.5, 1, {"max_error_per_condition": "0.3m"}, "pass"),
    ],
)
def test_each_bound_holds_by_itself(metres, accuracy, limits, verdict):
    solver = planted(moved(metres, accuracy=accuracy))
    assert compare("eez", solver=solver, problem="P2P1", **limits).verdict == verdict


def test_an_implementation_error_shows_beneath_a_far_greater_method_error():
    options = {"problem": "P2D2", "regime": "200M", "max_error_per_condition": "20nm"}
    sound = compare("ball-options", solver="ball", jobs=0, **options)
    faulty = compare("ball-options", solver=planted(moved(1e-5), "ball"), **options)
    assert (sound.verdict, faulty.verdict) == ("pass", "fail")
    assert faulty.solvers["ball"].max_implementation_error_m == pytest.approx(1e-5, rel=1e-3)
    assert faulty.solvers["ball"].max_method_error_m == sound.solvers["ball"].max_method_error_m > 50


@pytest.mark.parametrize(
    ("answer", "limits", "expected"),
    [
        (None, {}, set()),
        (None, {"min_solved": 0.9}, {"too-few-solved"}),
        (None, {"min_solved": 0.8}, set()),
        (Solution.failed("stuck"), {}, set()),
        (Solution.failed("stuck"), {"max_error": "1mm"}, {"not-solved"}),
        (Solution.failed("stuck"), {"max_error": "1mm", "min_solved": 0.8}, set()),
    ],
)
def test_one_unsolved_case_of_six_is_always_seen(answer, limits, expected):
    def solve(question):
        return answer if question["id"] == "polar-P1P1-2" else find_solver("sjoberg")(read_problem(question))

    result = compare(["eez", "polar"], solver=solve, problem=["P1P1", "P2P1"], **limits)
    assert codes(result) == expected
    assert all("solve in polar" in finding.message for finding in result.findings)
    assert "did not solve 1 of 60" in result.not_checked[0]
    assert max(each.unsolved for each in result.trust) == 1


def test_trust_ends_at_the_first_case_beyond_the_tolerance():
    def decaying(solution, problem):
        return moved(0.005 if solution.distance_m > 1e5 else 0)(solution, problem)

    sizes = [case.size_m for case in load_cases(["eez"]) if case.problem_name.endswith("P2P1")]
    millimetre, centimetre, _ = compare("eez", solver=planted(decaying), problem="P2P1").trust
    assert millimetre.up_to_m == max(size for size in sizes if size < 1e5)
    assert millimetre.exceeded_at_m == min(size for size in sizes if size > 1e5)
    assert (centimetre.up_to_m, centimetre.exceeded_at_m) == (max(sizes), None)


def test_solver_against_solver():
    solvers = {"a": planted(moved(0))["sjoberg"], "b": planted(moved(2))["sjoberg"]}
    (pair,) = compare("eez", solver=solvers, problem="P2P1").pairs
    assert (pair.cases, pair.median_m, pair.max_m) == (24, pytest.approx(2), pytest.approx(2))


def test_a_range_selects_by_size_and_condition():
    scores = compare(solver="sjoberg", jobs=0, problem="P2P1", max_size="12M", max_condition=3).scores
    assert max(each.size_m for each in scores) == 22224
    assert max(each.condition for each in scores) <= 3


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"datasets": "nowhere"}, "neither a case file nor a dataset"),
        ({"datasets": "carrera"}, "neither a case file nor a dataset"),
        ({"datasets": []}, "one or more"),
        ({"problem": ["P2P1", "P2P2"]}, "'P2P2' selects no case"),
        ({"datasets": "eez", "regime": "polar"}, "'polar' selects no case"),
        ({"datasets": "eez", "max_size": "1m"}, "select no case"),
        ({"solver": "vincenty"}, "not a solver"),
        ({"solver": []}, "no solver"),
        ({"solver": ["ball", "ball"]}, "two solvers"),
        ({"max_error": math.nan}, "--max-error"),
        ({"min_solved": 95}, "from 0 to 1"),
        ({"min_solved": math.nan}, "from 0 to 1"),
        ({"timeout": 0}, "--timeout"),
        ({"jobs": -1}, "--jobs"),
        ({"crs": "WGS84"}, "for --baselines only"),
        ({"export": "x.csv", "solver": "ball"}, "only writes problems"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(InputError, match=cause):
        compare(**options)
