"""Seeded straits in which each fault is planted in a true list. Not one may pass."""

import math
import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas
import pytest

import boundaryqa
from boundaryqa.geodesy import WGS84, Position
from boundaryqa.solvers import ball, karney
from boundaryqa.solvers.carrera import whole_line
from boundaryqa.solvers.karney.network.gauge import Gauge
from boundaryqa.validators.certify import opinions
from support import SHIPPED, apart, bearing, carrera_table, shoot
from support.coasts import PLACES, as_list, codes, frame, placed, strait, vertices_of

HERE = Position(30, -40)
TWO_POINTS = frame(("A", "", [Position(0.2, 0)]), ("B", "", [Position(-0.2, 0)]))  # The line is the equator.


def certify(boundary, baselines, **options):
    listed = boundary if isinstance(boundary, pandas.DataFrame) else as_list(boundary)
    return boundaryqa.certify(listed, baselines, crs="WGS84", **options)


def verdicts(checks):
    return [str(each.verdict) for each in checks]


def between(first, second, share=0.5):
    return shoot(first, bearing(first, second), share * apart(first, second))


class Strait:
    """Its true points come from Carrera's method, not from the engine."""

    def __init__(self, seed):
        dice = random.Random(seed)
        anywhere = Position(dice.uniform(-89, 89), dice.uniform(-180, 180))
        self.table = strait(dice, PLACES[seed] if seed < len(PLACES) else anywhere, count=5)
        self.parties = [
            [Position(*row) for row in rows[["lat", "lon"]].to_numpy()]
            for _, rows in self.table.groupby("party")
        ]
        found = [
            each
            for each in whole_line(WGS84, self.parties)
            if each.kind == "turning" and each.distance_m < 3e5
        ]
        # Along the line, the next turning point shares a base point of each party with the last.
        linked = {
            each: [
                other
                for other in found
                if {p for p, _ in set(each.controls) & set(other.controls)} == {0, 1} and other is not each
            ]
            for each in found
        }
        path = [min(found, key=lambda each: len(linked[each]))]
        while onward := [each for each in linked[path[-1]] if each not in path]:
            path.append(onward[0])
        self.points = [each.position for each in path]


@pytest.fixture(scope="module", params=range(8))
def case(request):
    return Strait(request.param)


def test_true_points_and_legs_pass(case):
    result = certify(case.points, case.table)
    assert result.verdict == "pass"
    assert max(point.offset_m for point in result.points) < 1e-4


def test_points_moved_across_the_line_fail_by_that_much(case):
    on_line = [
        point.correct
        for point in certify(
            [between(*leg) for leg in pairwise(case.points)], case.table, unordered=True
        ).points
    ]
    headings = [bearing(point, end) for point, end in zip(on_line, case.points[1:], strict=True)]
    moves = [(-1) ** k * (0.15 if k % 3 else 0.09) for k in range(len(on_line))]
    result = certify(list(map(shoot, on_line, np.add(headings, 90), moves)), case.table, unordered=True)
    assert [point.offset_m for point in result.points] == pytest.approx(np.abs(moves), abs=1e-5)
    assert verdicts(result.points) == ["fail" if abs(move) > 0.1 else "pass" for move in moves]


def test_a_point_equidistant_from_three_fails_when_a_fourth_is_nearer(case):
    point = case.points[len(case.points) // 2]
    nearest = min(case.parties[0], key=lambda each: apart(point, each))
    rock = frame(("A", "", [between(point, nearest, 0.99)])).assign(id="rock")
    (check,) = certify([point], pandas.concat([case.table, rock])).points
    assert check.verdict == "fail"
    assert "rock" in check.controls


def test_a_dropped_turning_point_fails_its_leg_and_is_named(case):
    def height(k):
        before, here, after = case.points[k - 1 : k + 2]
        return apart(before, here) * abs(
            math.sin(math.radians(bearing(before, here) - bearing(before, after)))
        )

    dropped = max(range(1, len(case.points) - 1), key=height)
    result = certify(case.points[:dropped] + case.points[dropped + 1 :], case.table)
    assert set(verdicts(result.points)) == {"pass"}
    assert [k for k, leg in enumerate(result.legs) if leg.verdict != "pass"] == [dropped - 1]
    assert result.verdict == "fail"
    (omitted,) = (point for point in result.omitted if point.within_list)
    assert apart(omitted, case.points[dropped]) < 1e-3
    assert "omitted-turning-point" in codes(result, "warning")


def test_a_lateral_point_is_judged_by_its_offset_not_by_the_difference():
    baselines = frame(("A", "", [Position(0, -0.01)]), ("B", "", [Position(0, 0.01)]))
    (point,) = certify([shoot(Position(2, 0), 90, 2)], baselines).points
    assert (point.verdict, point.offset_m) == ("fail", pytest.approx(2, abs=1e-5))
    assert point.difference_m < 0.03


def test_an_arc_drawn_as_64_chords_fails_on_every_leg():
    ring = [shoot(HERE, 360 * (k % 64) / 64, 370_400) for k in range(65)]
    result = certify(ring, frame(("A", "", [HERE])), distance="200M")
    assert set(verdicts(result.points)) == {"pass"}
    radius = 6_367_400  # Gauss's, at this latitude. In a plane the sag would be 446.2 m.
    sag = 370_400 - radius * math.atan(math.tan(370_400 / radius) * math.cos(math.pi / 64))
    assert [(leg.verdict, leg.max_offset_m) for leg in result.legs] == [
        ("fail", pytest.approx(sag, abs=0.01))
    ] * 64


def test_a_loxodrome_leg_is_judged_as_one():
    ends = [Position(45, -130), Position(45, -125)]
    middle = between(*ends)
    baselines = frame(("A", "", [shoot(middle, 0, 5e4)]), ("B", "", [shoot(middle, 180, 5e4)]))
    assert certify(ends, baselines, line="geodesic").verdict == "pass"
    (leg,) = certify(ends, baselines, line="loxodrome").legs
    assert (leg.verdict, leg.line, leg.max_offset_m) == ("fail", "loxodrome", pytest.approx(3041.8, abs=0.2))


def test_a_short_kink_in_a_long_leg_is_found():
    shore = [Position(0.2, -1), Position(0.2, 1)], [Position(-0.2, -1), Position(-0.2, 1)]
    rock = shoot(Position(0.2, 0.137), 180, 8)
    baselines = frame(("A", "a", shore[0]), ("B", "b", shore[1]), ("A", "", [rock]))
    (leg,) = certify([Position(0, -0.9), Position(0, 0.9)], baselines, line="loxodrome").legs
    assert (leg.verdict, leg.max_offset_m) == ("fail", pytest.approx(4, abs=1e-3))
    assert leg.worst.lon == pytest.approx(0.137, abs=2e-4)


def test_a_narrow_spike_that_a_leg_cuts_off_does_not_pass():
    islet = [placed(HERE, 0, 0), placed(HERE, 0, 3000)]
    shore = [placed(HERE, -2e4, 0), *islet[:1], placed(HERE, 2e4, 0)]
    baselines = frame(("A", "shore", shore), ("A", "spit", islet))
    ends = [placed(HERE, x, 0.3) for x in (-500, 500)]
    result = certify(ends, baselines, distance="0.3m")
    assert set(verdicts([*result.points, *result.legs])) == {"pass"}
    assert (result.verdict, codes(result, "undecided")) == ("undecided", ["stretch-cut-off"])


def test_points_out_of_order_on_a_straight_stretch_fail():
    result = certify([Position(0, lon) for lon in (-0.5, 0.1, -0.1, 0.5)], TWO_POINTS)
    assert codes(result, "fail") == ["doubles-back"]


def test_a_point_beyond_the_limit_fails_until_the_limit_is_extended():
    result = certify([Position(0, 4)], TWO_POINTS)
    assert result.verdict == "fail"
    assert "--limit" in result.findings[0].message
    extended = certify([Position(0, 4)], TWO_POINTS, limit="300M")
    assert (extended.verdict, codes(extended, "warning")) == ("pass", ["beyond-cover"])


def printed(*latitudes):
    return pandas.DataFrame({"lat": latitudes, "lon": [f"0°0{k}′00.00″E" for k in range(len(latitudes))]})


@pytest.mark.parametrize(
    ("latitudes", "options", "expected"),
    [
        # The line is 0.30″ (9.2 m) north of the equator.
        (["0°00′00″N"] * 3, {}, ["pass"] * 3),
        (["0°00′00″N", "0°00′00″N", "0°00′00.00″N"], {}, ["pass", "pass", "fail"]),
        (["0°00′00.30″N", "0°00′00.30″N", "0°00′00″N"], {}, ["pass", "pass", "undecided"]),
        (["0°00′00.30″N", "0°00′00.31″N"], {}, ["pass", "fail"]),
        (["0°01′S"] * 2, {"precision": "1min"}, ["fail"] * 2),
        ([0.0, 0.0], {}, ["fail"] * 2),
        ([0.0, 0.0], {"precision": "1s"}, ["pass"] * 2),
        (["0.000000000", "0.000001234"], {"precision": "1s"}, ["pass", "fail"]),
    ],
)
def test_rounding_is_allowed_for_and_no_more(latitudes, options, expected):
    baselines = TWO_POINTS.assign(lat=TWO_POINTS.lat + 0.3 / 3600)
    assert verdicts(certify(printed(*latitudes), baselines, unordered=True, **options).points) == expected


def test_nothing_coarser_than_a_second_is_granted_unasked():
    baselines = TWO_POINTS.assign(lat=TWO_POINTS.lat + 10 / 3600)
    assert certify(printed("0°00′N", "0°00′N"), baselines).verdict == "undecided"
    assert certify(printed("0°00′N", "0°00′N"), baselines, precision="1min").verdict == "pass"


def test_a_datum_operation_is_never_added_to_the_allowance_and_can_leave_a_verdict_undecided():
    baselines = frame(("A", "", [Position(28.2, -90)]), ("B", "", [Position(27.8, -90)]))
    (middle,) = vertices_of(boundaryqa.solve(baselines, crs="NAD27", to="NAD83"), "midpoint")
    points = [shoot(middle, 0, metres) for metres in (0.5, 0.95, 1.05, 1.5)]
    result = boundaryqa.certify(
        as_list(points), baselines, crs="NAD83", baselines_crs="NAD27", tolerance="1m", unordered=True
    )
    assert verdicts(result.points) == ["pass", "undecided", "undecided", "fail"]
    assert [(point.allowance_m, round(point.datum_accuracy_m, 3)) for point in result.points] == [
        (1, 0.15)
    ] * 4


class TestSecondOpinions:
    def certify(self):
        baselines = SHIPPED / "carrera" / "table1.csv"
        return boundaryqa.certify([("46°56′22.353″N", "64°31′23.197″W")], baselines, crs="WGS72")

    def test_all_is_well_without_a_fault(self):
        assert self.certify().verdict == "pass"

    @pytest.mark.parametrize("fault", [1e-7, math.nan])
    def test_a_solver_that_disagrees_leaves_the_verdict_undecided(self, monkeypatch, fault):
        def wrong(problem):
            right = karney.solve(problem)
            return replace(right, positions=(Position(right.position.lat + fault, right.position.lon),))

        monkeypatch.setattr(ball, "solve", wrong)
        result = self.certify()
        assert (result.verdict, set(codes(result, "undecided"))) == ("undecided", {"solvers-disagree"})

    def test_a_turning_point_that_the_triplets_lack_does_too(self, monkeypatch):
        monkeypatch.setattr(opinions, "whole_line", lambda *arguments: whole_line(*arguments)[:-1])
        assert self.certify().verdict == "undecided"

    @pytest.mark.parametrize(("factor", "code"), [(0, "inconsistent"), (1.001, "reference-disagrees")])
    def test_a_wrong_offset_is_caught(self, monkeypatch, factor, code):
        offsets = Gauge.offsets
        monkeypatch.setattr(
            Gauge, "offsets", lambda *given: (found := offsets(*given))._replace(offset=found.offset * factor)
        )
        result = certify([shoot(Position(0, 0), 0, 5)], TWO_POINTS)
        assert (result.verdict, codes(result, "undecided")) == ("undecided", [code])


@pytest.mark.parametrize("reach", [{"limit": "30km"}, {"distance": "12M"}])
def test_the_corrected_list_of_a_sparse_shuffled_faulty_list_passes(tmp_path, reach):
    baselines = strait(random.Random(3), HERE, count=4, joined=True, width=9000)
    points = vertices_of(boundaryqa.solve(baselines, crs="WGS84", tolerance="200m", **reach))[::2]
    points = [
        shoot(point, 40 * k, 3 * (k % 2))
        for k, point in enumerate(random.Random(1).sample(points, len(points)))
    ]
    assert certify(points, baselines, unordered=True, out=tmp_path, **reach).verdict == "fail"
    again = boundaryqa.certify(tmp_path / "corrected.csv", baselines, crs="WGS84", **reach)
    assert (again.verdict, [point for point in again.omitted if point.within_list]) == ("pass", [])


def test_a_diagnosed_point_is_corrected_to_where_it_was_meant_to_be(tmp_path):
    text = (SHIPPED / "carrera" / "table2.csv").read_text(encoding="utf-8")
    (tmp_path / "slip.csv").write_text(text.replace("46°27′26.489″N", "46°27′26.489″S"), encoding="utf-8")
    result = boundaryqa.certify(
        tmp_path / "slip.csv", SHIPPED / "carrera" / "table1.csv", crs="WGS72", unordered=True
    )
    point = result.points[15]
    assert (point.verdict, point.cause, result.omitted) == ("fail", "hemisphere", ())
    assert apart(point.correct, carrera_table(2)["16"]) < 0.05


def test_a_point_far_astray_for_no_reason_is_corrected_to_the_turning_point_between_its_neighbours():
    case = Strait(0)
    listed = [shoot(point, 77.7, 43_210.9) if k == 2 else point for k, point in enumerate(case.points)]
    point = certify(listed, case.table).points[2]
    assert (point.verdict, point.cause) == ("fail", None)
    assert apart(point.correct, case.points[2]) < 1e-3
