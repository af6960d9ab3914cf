"""Every pair and triplet: the paper's worked example, and the cases that it does not meet."""

import math

import numpy as np
import pytest

from boundaryqa.geodesy import WGS72, WGS84, ComputationError, InputError, Position
from boundaryqa.geodesy.problems import TurningPoint
from boundaryqa.solvers.carrera import adjustment, solve_as_printed, whole_line
from support import apart, bearing, carrera_table, shoot

PARTIES = [
    [point for name, point in carrera_table(1).items() if name.startswith(each)] for each in ("PEI", "NB")
]
# Table 2's wrong points: their island and mainland controls, and metres from the true turning point.
MISPRINTS = {
    "22": ((9,), (9, 10), 15.231),
    "24": ((2, 3), (4,), 3.213),
    "25": ((3, 4), (5,), 4.535),
    "26": ((4, 5), (6,), 10.240),
    "27": ((5, 6), (6,), 116.848),
    "28": ((6, 7), (7,), 11.307),
    "29": ((7, 8), (8,), 3.705),
}


@pytest.fixture(scope="module")
def strait():
    return whole_line(WGS72, PARTIES)


def controls_of(candidate):
    return tuple(PARTIES[party][index] for party, index in candidate.controls)


def from_truth(position, controls):
    """Metres to the true midpoint or turning point, by GeographicLib."""
    if len(controls) == 2:
        middle = shoot(controls[0], bearing(*controls, WGS72), apart(*controls, WGS72) / 2, WGS72)
        return apart(position, middle, WGS72)
    azimuths = np.radians([bearing(position, each, WGS72) for each in controls])
    design = np.column_stack([np.cos(azimuths), np.sin(azimuths), np.ones(3)])
    north, east, _ = np.linalg.solve(design, [apart(position, each, WGS72) for each in controls])
    return math.hypot(north, east)


def test_table_1_gives_13_midpoints_and_17_turning_points(strait):
    assert [each.kind for each in strait] == ["midpoint"] * 13 + ["turning"] * 17
    for each in strait:
        assert from_truth(each.position, controls_of(each)) < 1e-5
        for party in PARTIES:
            nearest = min(apart(each.position, point, WGS72) for point in party)
            assert nearest == pytest.approx(each.distance_m, abs=1e-5)


def test_table_2_is_reproduced_but_for_seven_points(strait):
    matched = set()
    for name, printed in carrera_table(2).items():
        found = min(strait, key=lambda each: apart(each.position, printed, WGS72))
        matched.add(found)
        assert found.kind == ("midpoint" if int(name) <= 13 else "turning")
        error = apart(found.position, printed, WGS72)
        if name in MISPRINTS:
            *numbers, expected = MISPRINTS[name]
            assert found.controls == tuple((party, n - 1) for party in (0, 1) for n in numbers[party])
            assert error == pytest.approx(expected, abs=1e-3)
        else:
            assert round(error, 3) <= 0.044
    assert len(matched) == 30


def test_the_printed_iteration_finds_the_17_turning_points(strait):
    for each in strait[13:]:
        solution = solve_as_printed(TurningPoint(WGS72, controls_of(each)))
        assert from_truth(solution.position, controls_of(each)) <= solution.accuracy < 1e-3


@pytest.mark.parametrize("centre", [Position(-17, 180), Position(90, 0)])
def test_three_parties_meet_at_a_tripoint(centre):
    found = whole_line(WGS84, [[shoot(centre, azimuth, 50_000)] for azimuth in (5, 130, 240)])
    assert [each.kind for each in found] == ["midpoint"] * 3 + ["turning"]
    assert found[-1].controls == ((0, 0), (1, 0), (2, 0))
    assert apart(found[-1].position, centre) < 1e-5


@pytest.mark.parametrize(("nearer_by", "triplets"), [(0, 4), (1e-3, 2)])
def test_a_fourth_point_may_be_as_near_but_no_nearer(nearer_by, triplets):
    centre = Position(30, 40)
    first = [shoot(centre, 10, 20_000), shoot(centre, 70, 20_000)]
    second = [shoot(centre, 170, 20_000), shoot(centre, 260, 20_000 - nearer_by)]
    assert sum(each.kind == "turning" for each in whole_line(WGS84, [first, second])) == triplets


def test_points_on_one_meridian_give_both_roots():
    found = whole_line(WGS84, [[Position(10, 0), Position(11, 0)], [Position(12, 0)]])
    assert sorted(round(each.position.lon) for each in found) == [-90, 0, 90]


def test_a_repeated_point_counts_once():
    ring, other = [Position(0, 180), Position(1, 179), Position(0, -180)], [Position(0, 177)]
    assert whole_line(WGS84, [ring, other]) == whole_line(WGS84, [ring[:2], other])


def test_a_triplet_that_does_not_converge_is_named(monkeypatch):
    monkeypatch.setattr(adjustment, "_MOST_NEWTON_STEPS", 1)
    with pytest.raises(
        ComputationError, match=r"\[0\]\[0\] and .*\[0\]\[1\] and .*\[1\]\[0\].*not converged"
    ):
        whole_line(WGS72, PARTIES)


@pytest.mark.parametrize(
    ("parties", "words"),
    [
        (PARTIES[:1], "two or more"),
        ([PARTIES[0], []], "each with a base point"),
        ([PARTIES[0], [Position(math.nan, 0)]], r"parties\[1\]\[0\].*not a position"),
        ([PARTIES[0], PARTIES[0][2:]], r"parties\[0\]\[2\] and parties\[1\]\[0\] coincide"),
    ],
)
def test_bad_parties_are_refused(parties, words):
    with pytest.raises(InputError, match=words):
        whole_line(WGS72, parties)
