"""Lists that go round closed lines and through tripoints, and the corrected lists made from them."""

from itertools import accumulate, permutations

import pandas
import pytest

import boundaryqa
from boundaryqa.formats.angles import format_dms
from boundaryqa.geodesy import Position
from support import shoot
from support.coasts import as_list, codes, frame, vertices_of

ROCK = Position(10, 20)
ISLET = frame(("A", "", [ROCK]))
THREE = frame(("A", "", [Position(0, 0)]), ("B", "", [Position(0, 0.1)]), ("C", "", [Position(0.1, 0.05)]))


def certify(boundary, baselines, **options):
    listed = boundary if isinstance(boundary, pandas.DataFrame) else as_list(boundary)
    return boundaryqa.certify(listed, baselines, crs="WGS84", **options)


def around(azimuths):
    return [shoot(ROCK, azimuth % 360, 100) for azimuth in azimuths]


def corrected(result):
    return [(point.id, point.part) for point in result.corrected]


def in_one_part(count):
    return [(str(number), 1) for number in range(1, count + 1)]


@pytest.fixture(scope="module")
def arms():
    """Each of the three lines, from its end to the tripoint."""
    lines = [list(line.vertices) for line in boundaryqa.solve(THREE, crs="WGS84", limit="10M").lines]
    return [line if line[-1].kind == "tripoint" else line[::-1] for line in lines]


@pytest.mark.parametrize("way", [1, -1])
def test_a_ring_without_its_closing_row_passes_though_a_leg_is_longer_than_the_gap(way):
    bank = frame(("A", "a", [ROCK, shoot(ROCK, 90, 5000)]))
    ring = vertices_of(boundaryqa.solve(bank, crs="WGS84", distance="100m"))[::way]
    listed = ring[10:] + ring[:10]
    result = certify(listed, bank, distance="100m")
    assert result.verdict == "pass"
    assert corrected(result) == in_one_part(len(listed))


@pytest.mark.parametrize("way", [1, -1])
def test_a_list_that_goes_on_past_its_start_fails(way):
    assert certify(around(range(0, way * 361, way * 10)), ISLET, distance="100m").verdict == "pass"
    result = certify(around(range(0, way * 381, way * 10)), ISLET, distance="100m")
    assert [(each.code, each.id) for each in result.findings if each.severity == "fail"] == [
        ("overlaps-itself", "38")
    ]


def test_two_parts_over_one_half_do_not_make_a_whole():
    half = as_list(around(range(-90, 91, 10)))
    result = certify(pandas.concat([half.assign(part="a"), half.assign(part="b")]), ISLET, distance="100m")
    assert any("spans 0.314 km of the true line's 0.628 km" in each for each in result.not_checked)
    assert "parts-overlap" in codes(result, "warning")


def test_parts_that_only_meet_do_not_overlap():
    west, east = as_list(around(range(180, 361, 10))), as_list(around(range(0, 181, 10)))
    result = certify(pandas.concat([west.assign(part="a"), east.assign(part="b")]), ISLET, distance="100m")
    assert (result.verdict, codes(result)) == ("pass", ["assumed-line-type"])


@pytest.mark.parametrize(
    ("steps", "failures"),
    [
        ([9] * 20 + [-0.5, 9, -0.5, 9], []),
        ([9] * 20 + [-0.5] * 12, ["33"]),
        ([9] * 20 + [-0.6, 0.1] * 9, ["38"]),
    ],
)
def test_small_steps_back_add_up(steps, failures):
    """Half a degree is 0.87 m, which is within a leg's allowance."""
    result = certify(around(accumulate([0, *steps])), ISLET, distance="100m")
    assert [(each.code, each.id) for each in result.findings if each.severity == "fail"] == [
        ("doubles-back", name) for name in failures
    ]


def test_a_column_of_provinces_takes_no_leg_out_of_the_list():
    gapped = as_list(around([0, 10, 100, 110])).assign(Province=["north", "north", "south", "south"])
    result = certify(gapped, ISLET, distance="100m")
    assert [leg.verdict for leg in result.legs] == ["pass", "fail", "pass"]
    assert "split-part" in codes(certify(gapped.assign(part="a"), ISLET, distance="100m"), "warning")
    assert "split-part" not in codes(certify(gapped.assign(part=list("aabb")), ISLET, distance="100m"))


@pytest.mark.parametrize("arm", range(3))
def test_turning_back_at_a_tripoint_fails_on_every_line(arms, arm):
    end, *_, before, tripoint = arms[arm]
    assert codes(certify([end, tripoint, before], THREE, limit="10M"), "fail") == ["doubles-back"]


@pytest.mark.parametrize(("first", "second"), list(permutations(range(3), 2))[::2])
def test_a_list_through_a_tripoint_is_corrected_in_one_piece(arms, first, second):
    listed = arms[first] + arms[second][-2::-1]
    result = certify(listed, THREE, limit="10M")
    assert result.verdict == "pass"
    assert corrected(result) == in_one_part(len(listed))


def test_three_parts_that_meet_at_a_tripoint_are_complete(arms):
    listed = pandas.concat(as_list(arm).assign(part=str(k)) for k, arm in enumerate(arms))
    result = certify(listed, THREE, limit="10M")
    assert not any("complete" in each for each in result.not_checked)
    assert [point.part for point in result.corrected] == [k for k, arm in enumerate(arms, 1) for _ in arm]


def test_a_leg_is_allowed_the_rounding_across_itself():
    """At 78°N, rounding moves both corners 14 m north, along the arms, whose own allowance is 3 m."""
    others = [Position(78, 14.8), Position(78, 15.2), Position(77.96 + 1.2 / 3600, 15)]
    baselines = frame(("A", "", [Position(78, 15)]), ("B", "", others))
    true = as_list(vertices_of(boundaryqa.solve(baselines, crs="WGS84", limit="3M"), "end", "turning"))

    def verdict(listed):
        rounded = {axis: [format_dms(each, axis, 0) for each in listed[axis]] for axis in ("lat", "lon")}
        return certify(pandas.DataFrame(rounded), baselines, limit="3M").verdict

    assert verdict(true) == "pass"
    true.loc[[1, 2], "lat"] += 1 / 3600
    assert verdict(true) == "fail"


def test_a_coast_that_crosses_itself_sets_no_solvers_at_odds():
    corners = [shoot(ROCK, azimuth, 3000) for azimuth in (30, 210, 120, 300)]
    cross = frame(("A", "a", corners[:2]), ("A", "b", corners[2:]))
    true = vertices_of(solved := boundaryqa.solve(cross, crs="WGS84", distance="100m"))
    assert certify(solved.lines[0].path, cross, distance="100m").verdict == "pass"
    with_rock = pandas.concat([cross, frame(("A", "", [shoot(ROCK, 75, 9000), shoot(ROCK, 75, 9100)]))])
    other = vertices_of(boundaryqa.solve(with_rock, crs="WGS84", distance="100m", solver="ball"))
    places = {(round(each.lat, 7), round(each.lon, 7)) for each in other}
    assert all((round(each.lat, 7), round(each.lon, 7)) in places for each in true)


def test_the_table_of_points_states_its_datum(tmp_path):
    certify(around([0, 10]), ISLET, distance="100m", out=tmp_path)
    again = boundaryqa.certify(tmp_path / "points.csv", ISLET, baselines_crs="WGS84", distance="100m")
    assert again.verdict == "pass"


def test_noise_fails_no_leg_where_nothing_is_allowed():
    baselines = frame(("A", "", [Position(0.2, 0)]), ("B", "", [Position(-0.2, 0)]))
    equator = [Position(0, -0.5), Position(0, 0.5)]
    assert certify(equator, baselines, tolerance="0m", leg_tolerance="0m").verdict != "fail"
