"""The impact study, against GeographicLib and PROJ used directly."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Transformer

import boundaryqa
from boundaryqa import reference
from boundaryqa.geodesy import CLARKE_1866, GRS80, INTERNATIONAL_1924, WGS84, ComputationError, Position
from boundaryqa.geodesy.problems import GridShift, HelmertShift, Status
from boundaryqa.geodesy.shifts import GridCell, Helmert
from boundaryqa.solvers import find_solver
from boundaryqa.validators.datum import steps
from support import SHIPPED, apart, bearing, geodesic, read_rows, shoot, write_rows
from support.grids import ntv2

NADCON = {"from_": "NAD27", "to": "NAD83"}
STUDY = SHIPPED / "mugnier-study"
WEST, EAST = Position(27.5, -96.0), Position(28.0, -90.0)
BOX = [Position(27, -92), Position(27, -91), Position(28, -91), Position(28, -92)]


def nadcon(point):
    grid = f'+proj=hgridshift +grids="{SHIPPED / "nadcon" / "conus"}"'
    radians = Transformer.from_pipeline(grid).transform(
        math.radians(point.lon), math.radians(point.lat), radians=True
    )
    return Position(math.degrees(radians[1]), math.degrees(radians[0]))


def signed_area(ring, ellipsoid=GRS80):
    polygon = geodesic(ellipsoid).Polygon()
    for point in ring:
        polygon.AddPoint(point.lat, point.lon)
    return polygon.Compute(False, True)[2]


def along(start, end, fraction, ellipsoid=GRS80):
    return shoot(start, bearing(start, end, ellipsoid), fraction * apart(start, end, ellipsoid), ellipsoid)


def test_a_points_shift_in_its_parts():
    point = boundaryqa.shift([WEST, EAST], **NADCON).points[0]
    size, azimuth = apart(WEST, nadcon(WEST)), math.radians(bearing(WEST, nadcon(WEST)))
    assert (point.east_m, point.north_m) == pytest.approx(
        (size * math.sin(azimuth), size * math.cos(azimuth))
    )
    assert point.across_m == pytest.approx(
        size * math.sin(math.radians(bearing(WEST, EAST)) - azimuth), abs=1e-3
    )


def test_a_shift_along_the_line_moves_no_boundary():
    start = Position(0, 10)
    result = boundaryqa.shift([start, Position(0, 11)], from_="ED50", to="WGS84", helmert="0,100,0")
    assert result.points[0].shift_m > 90
    assert result.legs[0].max_across_m < 1e-6


def test_length_and_swept_area_of_a_leg():
    (leg,) = boundaryqa.shift([WEST, EAST], **NADCON).legs
    assert leg.length_m == pytest.approx(apart(WEST, EAST, CLARKE_1866), abs=1e-6)
    assert leg.length_change_m == pytest.approx(
        apart(nadcon(WEST), nadcon(EAST), GRS80) - leg.length_m, abs=1e-6
    )
    assert leg.area_left_m2 == pytest.approx(signed_area([WEST, EAST, nadcon(EAST), nadcon(WEST)]), abs=1)
    assert leg.area_right_m2 == 0


def test_a_leg_that_pivots_sweeps_both_ways():
    south, north = Position(-1, 90), Position(1, 90)
    turned = {"helmert": "0,0,0,0,100,0,0", "convention": "position-vector"}
    result = boundaryqa.shift([south, north], from_="ETRS89", to="WGS84", **turned)
    triangle = abs(signed_area([Position(0, 90), north, result.points[1]]))
    assert triangle > 1e6
    assert (result.legs[0].area_left_m2, result.legs[0].area_right_m2) == pytest.approx(
        (triangle,) * 2, rel=1e-5
    )


def test_shifting_the_ends_is_not_shifting_the_leg():
    (leg,) = boundaryqa.shift([WEST, EAST], **NADCON).legs
    start, end = nadcon(WEST), nadcon(EAST)

    def off_line(point):
        line = geodesic(GRS80).Inverse(start.lat, start.lon, point.lat, point.lon, geodesic().ALL)
        return abs(line["m12"] * math.sin(math.radians(line["azi1"] - bearing(start, end, GRS80))))

    expected = max(off_line(nadcon(along(WEST, EAST, k / 100, CLARKE_1866))) for k in range(1, 100))
    assert expected > 1
    assert leg.departure_m == pytest.approx(expected, abs=0.01)


@pytest.mark.parametrize(("ring", "closed"), [(BOX, True), ([*BOX, BOX[0]], False), ([*BOX, BOX[0]], True)])
def test_change_of_area(ring, closed):
    (line,) = boundaryqa.shift(ring, **NADCON, closed=closed).lines
    after = signed_area(map(nadcon, BOX))
    assert line.area_m2 == pytest.approx(signed_area(BOX, CLARKE_1866), abs=0.5)
    assert line.area_change_m2 == pytest.approx(after - line.area_m2, abs=0.5)
    assert line.area_right_m2 - line.area_left_m2 == pytest.approx(after - signed_area(BOX), abs=1)


def test_an_open_line_or_a_bow_tie_has_no_area():
    assert boundaryqa.shift(BOX, **NADCON).lines[0].area_m2 is None
    assert boundaryqa.shift([BOX[k] for k in (0, 2, 1, 3)], **NADCON, closed=True).lines[0].area_m2 is None


def test_the_limit_holds_between_the_points_too(tmp_path):
    grid = tmp_path / "hill.gsb"
    grid.write_bytes(ntv2([((50, 0, 54, 6), 1, lambda _, lon: (2 if lon == 3 else 1, 0))]))
    result = boundaryqa.shift([(52, 1), (52, 5)], from_="ED50", to="WGS84", grid_file=grid, max_shift="40m")
    assert [each.verdict for each in (*result.points, *result.legs, result)] == [
        "pass",
        "pass",
        "fail",
        "fail",
    ]
    assert result.legs[0].max_shift_m == pytest.approx(61.8, abs=0.1)


def test_a_leg_that_leaves_the_grid_cannot_pass():
    result = boundaryqa.shift([(49, -120), (49, -70)], **NADCON, max_shift="1km")
    assert [each.verdict for each in (*result.points, result)] == ["pass", "pass", "undecided"]
    assert result.to_dict()["legs"][0]["departure_m"] is None
    assert any("1 leg with a stretch off the grid" in each for each in result.not_checked)


def test_a_pass_within_the_operations_accuracy_is_flagged():
    result = boundaryqa.shift(STUDY / "points.csv", **NADCON, max_shift="42.4m")
    assert result.verdict == "pass"
    assert [each.id for each in result.findings if each.code == "near-limit"] == ["27-1-1"]


def test_facilities_between_the_two_lines_change_sides():
    middle = along(WEST, EAST, 0.5)
    left = bearing(middle, EAST) - 90
    beyond = shoot(shoot(EAST, bearing(EAST, WEST) + 180, 20), 0, 10)
    places = [*(shoot(middle, left, metres) for metres in (-5, 0, 10, 50, 5000)), beyond]
    result = boundaryqa.shift([WEST, EAST], **NADCON, facilities=places, facilities_crs="NAD83")
    assert [(each.id, each.before, each.after) for each in result.facilities] == [
        ("2", "on", "right"),
        ("3", "left", "right"),
    ]
    assert result.facilities[1].distance_before_m == pytest.approx(10, abs=1e-3)


def test_facilities_enter_and_leave_a_ring_and_are_shifted_if_on_the_old_datum():
    places = [shoot(along(BOX[k], BOX[k + 1], 0.5), 0, 10) for k in (0, 2)]
    result = boundaryqa.shift(BOX, **NADCON, closed=True, facilities=places, facilities_crs="NAD83")
    assert [(each.before, each.after) for each in result.facilities] == [
        ("inside", "outside"),
        ("outside", "inside"),
    ]
    inside = [shoot(along(BOX[2], BOX[3], 0.5), 180, 10)]
    (moved,) = boundaryqa.shift(
        BOX, **NADCON, closed=True, facilities=inside, facilities_crs="NAD27"
    ).facilities
    assert (moved.before, moved.after, round(moved.distance_after_m)) == ("outside", "inside", 10)


@pytest.mark.parametrize(("plane", "datum"), [(26915, 4269), (26715, 4267)])
def test_lease_blocks_that_change_sides(plane, datum):
    """The relabelled line runs 10 m south of a grid line, and the shift is some 30 m to the north."""
    to_degrees = Transformer.from_crs(plane, datum)
    ends = [Position(*to_degrees.transform(x, 3_000_000 - 10)) for x in (498_500, 501_500)]
    given = ends if datum == 4269 else list(map(nadcon, ends))
    result = boundaryqa.shift(given, **NADCON, plane=plane, spacing="1km")
    blocks = {(each.x, each.y): each for each in result.blocks}
    lost, entered = blocks[500_000, 2_999_000], blocks[500_000, 3_000_000]
    assert (lost.change, entered.change) == ("no-longer-divided", "newly-divided")
    assert (lost.left_before_m2, lost.left_after_m2) == pytest.approx((10_000, 0), abs=5)
    moved = 0.9996 * result.legs[0].max_across_m * 1000
    assert (entered.left_before_m2, entered.left_after_m2) == pytest.approx(
        (1e6, 1e6 + 10_000 - moved), abs=50
    )


def test_spread_between_operations():
    result = boundaryqa.shift([(56.5, 3)], from_="ED50", to="WGS84", operation=1311)
    pipelines = {
        each.operation.code: f"urn:ogc:def:coordinateOperation:EPSG::{each.operation.code[5:]}"
        for each in result.alternatives
    }
    places = {
        code: Position(*Transformer.from_pipeline(urn).transform(56.5, 3)) for code, urn in pipelines.items()
    }
    assert {"EPSG:1133", "EPSG:1134", "EPSG:1311", "EPSG:1613"} <= places.keys()
    assert result.points[0].spread_m == pytest.approx(
        max(apart(a, b) for a in places.values() for b in places.values()), abs=1e-3
    )


def test_grid_values_on_the_old_datum_are_headed_so(tmp_path):
    file = write_rows(
        tmp_path / "in.csv", "easting,northing", [(692605.706, 3043333.418), (714659.276, 3041715.81)]
    )
    result = boundaryqa.shift(file, crs="EPSG:26915", from_="NAD83", to="NAD27", out=tmp_path / "out")
    first = read_rows(tmp_path / "out" / "shifted.csv")[0]
    assert (first["unshifted northing"], "northing" in first) == ("3043333.418", False)
    back = boundaryqa.shift(tmp_path / "out" / "shifted.csv", to="NAD83")
    assert back.points[0].shift_m == pytest.approx(result.points[0].shift_m, abs=0.01)


def test_the_shifted_list_loses_nothing_and_goes_back(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    rows = [
        ("007", "27°00′00″N", "93°00′00″W", "", "0.5", "<b>é</b>"),
        ("008", "27°00′00″N", "92°00′00″W", "parallel", "", "x"),
    ]
    file = write_rows(tmp_path / "in.csv", "id,lat,lon,line,accuracy,remark", rows)
    result, _ = (boundaryqa.shift(file, **NADCON, out=tmp_path / name) for name in "ab")
    first, second = read_rows(tmp_path / "a" / "shifted.csv")
    assert (float(first["lat"]), float(first["lon"])) == (result.points[0].lat, result.points[0].lon)
    assert (first["id"], first["remark"], first["datum"], second["line"]) == (
        "007",
        "<b>é</b>",
        "EPSG:4269",
        "loxodrome",
    )
    back = boundaryqa.shift(tmp_path / "a" / "shifted.csv", to="NAD27")
    assert apart(back.points[0], Position(27, -93)) < 1e-5
    assert back.shifted.accuracy_m[0] == 0.5
    for name in ("report.json", "shifted.csv", "shifts.csv", "legs.csv"):
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()
    page = (tmp_path / "a" / "report.html").read_text("utf-8")
    assert page.count("<figcaption") == 2
    assert result.to_frame()["shift_m"].tolist() == [each.shift_m for each in result.points]


@pytest.mark.parametrize(
    "options", [NADCON, {"from_": "NAD83", "to": "NAD27"}, {**NADCON, "helmert": "-8,160,176"}]
)
def test_a_millimetres_fault_in_the_engine_gives_no_result(options, monkeypatch):
    run = steps._run
    monkeypatch.setattr(
        steps, "_run", lambda *arguments: np.array(run(*arguments)) + np.array([[1e-8], [0], [0]])
    )
    with pytest.raises(ComputationError, match=r"point 1 .* PROJ and \w+ are 1.11 mm apart"):
        boundaryqa.shift([WEST], **options)


def test_a_round_trip_that_does_not_close_leaves_the_verdict_undecided(monkeypatch):
    monkeypatch.setattr(
        steps.HelmertStep,
        "reversed",
        lambda step: replace(step, backward=True, helmert=Helmert((-8, 160, 176.1))),
    )
    result = boundaryqa.shift([WEST], **NADCON, helmert="-8,160,176", max_shift="1km")
    assert [each.code for each in result.findings if each.severity == "undecided"] == ["round-trip"]


def triple(limit):
    return st.tuples(*[st.floats(-limit, limit)] * 3)


HELMERTS = st.builds(
    Helmert,
    triple(1000),
    triple(30),
    st.floats(-30, 30),
    st.sampled_from(["position-vector", "coordinate-frame"]),
    triple(6e6),
)


@given(HELMERTS, st.floats(-90, 90), st.floats(-180, 180))
def test_karneys_helmert_keeps_to_its_stated_accuracy(helmert, lat, lon):
    problem = HelmertShift(INTERNATIONAL_1924, WGS84, helmert, Position(lat, lon))
    solution = find_solver("karney")(problem)
    assert apart(solution.position, reference.solve(problem).position) <= solution.accuracy < 1e-5


@given(st.floats(0, 1), st.floats(0, 1))
def test_karneys_grid_shift_across_the_antimeridian(north, east):
    cell = GridCell(52, -180.25, 0.25, 0.5, (1e-3, 2e-3, -1e-3, 4e-3), (-2e-3, 1e-3, 3e-3, 5e-3))
    problem = GridShift(WGS84, cell, Position(52 + north / 4, math.remainder(179.75 + east / 2, 360)))
    solve = find_solver("karney")
    assert apart(solve(problem).position, reference.solve(problem).position) <= solve(problem).accuracy
    assert solve(replace(problem, point=Position(53, 180))).status is Status.DECLINED
