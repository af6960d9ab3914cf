"""Real published lists, against figures computed elsewhere."""

import pytest

import boundaryqa
from boundaryqa.geodesy import WGS72
from boundaryqa.geodesy.problems import TurningPoint
from boundaryqa.reference.chords import solve_chord_model
from boundaryqa.solvers import find_solver
from support import SHIPPED, apart, carrera_table, external, read_rows

TABLE_1 = SHIPPED / "carrera" / "table1.csv"
# From the true turning point, and from the true line.
FAULTS = {
    "22": (15.231, 1.111), "24": (3.213, 3.110), "25": (4.535, 4.230), "26": (10.240, 0.111),
    "27": (116.848, 99.058), "28": (11.307, 7.937), "29": (3.705, 3.050),
}  # fmt: skip


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    return boundaryqa.demo(folder), folder


def test_six_of_carreras_points_fail_and_one_has_a_warning(demo):
    result, _ = demo
    assert result.verdict == "fail"
    assert {point.id for point in result.points if point.verdict != "pass"} == FAULTS.keys() - {"26"}
    assert [finding.id for finding in result.findings if finding.severity == "warning"] == ["26"]
    for point in result.points:
        if point.id in FAULTS:
            assert (point.correction_m, point.offset_m) == pytest.approx(FAULTS[point.id], abs=2e-3)
        else:
            assert point.correction_m < 0.045
    assert not result.legs
    assert "legs" in result.not_checked[0]


def test_the_reference_confirms_each_failure(demo):
    failing = [point for point in demo[0].points if point.verdict == "fail"]
    assert all(abs(point.reference_offset_m - point.offset_m) < 1e-7 for point in failing)


def test_every_solver_is_within_its_bound_on_the_17_turning_points(demo):
    opinions = demo[0].second_opinions
    worst = {each.solver: each.max_error_m for each in opinions.solvers if each.solved == 17}
    assert max(worst["karney"], worst["sjoberg"]) < 1e-6
    assert worst["carrera"] < 1e-3
    assert 1e-5 < worst["ball"] < 1e-3
    assert opinions.every_triplet_agrees
    for point in opinions.sample:
        problem = TurningPoint(WGS72, tuple(map(carrera_table(1).get, point.controls)))
        by_ball = find_solver("ball")(problem).position
        assert apart(by_ball, solve_chord_model(problem, guess=by_ball).position) < 1e-6


def test_the_corrected_list_passes_with_its_legs(demo):
    result = boundaryqa.certify(demo[1] / "corrected.csv", TABLE_1, crs="WGS72")
    assert (result.verdict, len(result.points), len(result.legs), result.findings) == ("pass", 30, 29, ())


def test_the_table_taken_in_order_fails_on_its_legs_with_a_hint():
    result = boundaryqa.certify(SHIPPED / "carrera" / "table2.csv", TABLE_1, crs="WGS72")
    assert sum(leg.verdict == "fail" for leg in result.legs) > 20
    assert any("--unordered" in finding.message for finding in result.findings)


@pytest.mark.parametrize(("miles", "failing"), [(12, {"CKRHMHTS0227": 175.0}), (24, {})])
def test_the_cook_islands_limits(miles, failing):
    folder = external("boundaries", "cook_islands_2020")
    options = {"crs": "WGS84", "distance": f"{miles}M", "unordered": True, "tolerance": "1m"}
    result = boundaryqa.certify(folder / f"limit_{miles}M.csv", folder / "basepoints.csv", **options)
    assert {
        point.id: round(point.offset_m, 1) for point in result.points if point.verdict != "pass"
    } == failing
    assert result.verdict == ("fail" if failing else "pass")
    assert "not-at-turning-point" not in {finding.code for finding in result.findings}
    published = [
        abs(float(row["distance_minus_limit_m"])) for row in read_rows(folder / f"check_{miles}M.csv")
    ]
    assert [point.difference_m for point in result.points] == pytest.approx(published, abs=1e-3)


def test_the_mended_list_changes_only_the_misplaced_rows_and_passes(demo):
    mended, published = read_rows(demo[1] / "mended.csv"), read_rows(SHIPPED / "carrera" / "table2.csv")
    pairs = zip(mended, published, strict=True)
    assert {
        new["id"] for new, old in pairs if (new["lat"], new["lon"]) != (old["lat"], old["lon"])
    } == FAULTS.keys()
    assert mended[26]["lat"] == "46°04′28.404″N"
    result = boundaryqa.certify(demo[1] / "mended.csv", TABLE_1, crs="WGS72", unordered=True)
    assert (result.verdict, result.findings) == ("pass", ())
