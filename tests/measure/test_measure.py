"""`measure`, through the command and the function."""

import json
from dataclasses import replace

import numpy as np
import pandas
import pytest
import shapely
from pyproj import Transformer

from boundaryqa import InputError, measure, reference, solve
from boundaryqa.cli.main import main
from boundaryqa.geodesy import CLARKE_1866, GRS80, WGS84, Leg, LineType, Position
from boundaryqa.geodesy.planes import LambertPlane
from boundaryqa.geodesy.problems import GridCrossing, Nearest, Solution
from boundaryqa.solvers import find_solver
from boundaryqa.validators.measure import cross_check
from support import SHIPPED, apart, bearing, external, geodesic, read_rows, shoot, write_rows

MUGNIER = SHIPPED / "mugnier" / "loxodrome.csv"
FAIRWAY = SHIPPED / "gulf-fairways" / "gulf-safety-fairway.csv"
BOX = [(27, -91), (27, -90), (28, -90), (28, -91)]
HOLE = [(27.25, -90.75), (27.25, -90.25), (27.75, -90.25), (27.75, -90.75)]
QUICK = {"crs": "WGS84", "line": "geodesic", "sample": 1}


@pytest.fixture
def command(capsys):
    def run(*words, status=0):
        assert main(["measure", *map(str, words), "--json"]) == status
        return json.loads(capsys.readouterr().out)

    return run


@pytest.fixture
def parts(tmp_path):
    def write(*chains):
        rows = [(part, *place) for part, chain in enumerate(chains) for place in chain]
        return write_rows(tmp_path / "parts.csv", "part,lat,lon", rows)

    return write


def codes(result, severity):
    return [finding.code for finding in result.findings if finding.severity == severity]


def test_mugniers_example_by_all_three_methods(command):
    report = command("grid", MUGNIER, "--crs", "NAD83", "--plane", "EPSG:26982", "--x", "1000000")
    (crossing,) = report["crossings"]
    printed = Position(27 + 55 / 60 + 26.8778 / 3600, -(91 + 20 / 60))
    assert (report["command"], report["kind"], crossing["x"]) == ("measure", "grid", 1e6)
    assert crossing["y"] == pytest.approx(-63845.566, abs=5e-4)
    assert [(each["solver"], each["max_discrepancy_m"] < 1e-6) for each in report["cross_checks"]] == [
        ("projection", True),
        ("reference", True),
    ]
    line = Leg(
        Position(27 + 33 / 60 + 6 / 3600, -(96 + 30 / 60 + 21 / 3600)),
        Position(28.01, -(90 + 8 / 60 + 18 / 3600)),
        LineType.LOXODROME,
    )
    problem = GridCrossing(GRS80, line, LambertPlane(28.5, -(91 + 1 / 3), 30.7, 29.3, 1.0, 1e6), "x", 1e6)
    for position in [
        Position(crossing["lat"], crossing["lon"]),
        find_solver("projection")(problem).position,
        reference.solve(problem).position,
    ]:
        assert apart(position, printed, GRS80) < 1e-3


def test_the_long_leg_of_the_gulf_safety_fairway(command):
    report = command("legs", FAIRWAY, "--crs", "NAD27", "--sample", "1", "--max-separation", "1km", status=1)
    (leg,) = (each for each in report["legs"] if (each["from"], each["to"]) == ("27-1-3", "27-1-4"))
    assert (leg["line"], round(leg["separation_m"], 2)) == ("loxodrome", 3948.56)
    assert leg["area_between_m2"] == pytest.approx(2 / 3 * leg["length_m"] * 3948.56, rel=1e-3)
    assert [(each["code"], each["id"]) for each in report["findings"]] == [("separation", "27-1-4")]
    assert "sample of 1 of 12" in " ".join(report["not_checked"])


@pytest.mark.parametrize(
    ("name", "crs", "line", "area"),
    [
        ("jpda_2002_agd66", "AGD66", "geodesic", 35_038_941_634),
        ("greater_sunrise_unit_area_gda94", "GDA94", "loxodrome", 2_627_540_826),
    ],
)
def test_timor_sea_areas(command, name, crs, line, area):
    report = command("area", external("boundaries", "timor_sea", f"{name}.csv"), "--crs", crs, "--line", line)
    assert report["area_m2"] == pytest.approx(area, abs=2)
    assert [check["compared"] for check in report["cross_checks"]] == [1, 1]


@pytest.mark.parametrize("hole", [HOLE, HOLE[::-1]])
def test_a_hole_is_subtracted_whichever_way_it_runs(parts, hole):
    result = measure("area", parts(hole, BOX), **QUICK)
    assert result.area_m2 == pytest.approx(8212101416.7, abs=0.1)
    assert result.to_frame()["hole"].tolist() == [True, False]


def test_a_ring_round_a_pole_with_a_hole_round_it_too(parts):
    outer, inner = ([(lat, lon) for lon in (0, 90, 180, -90)] for lat in (85, 89))
    assert measure("area", parts(outer, inner), **QUICK).area_m2 == pytest.approx(
        624537055980 - 24952305678, abs=1
    )


def test_mixed_edges_and_a_leg_by_azimuth_and_length(tmp_path):
    rows = [(0, 0, "", "", ""), ("", "", "parallel", 90, "10018754.171394622m"), (90, 90, "meridian", "", "")]
    octant = measure("area", write_rows(tmp_path / "a.csv", "lat,lon,line,azimuth,length", rows), **QUICK)
    assert octant.area_m2 == pytest.approx(63758202715511, abs=1)


def test_an_area_with_no_meaning_fails(parts):
    assert codes(measure("area", [(0, 0), (1, 1), (0, 1), (1, 0)], **QUICK), "fail") == ["self-crossing"]
    assert codes(measure("area", parts(BOX, [(lat + 0.5, lon) for lat, lon in BOX]), **QUICK), "fail") == [
        "overlap"
    ]


def test_an_expected_area(parts):
    file = parts(BOX, HOLE)
    assert measure("area", file, expect_area="8212.10km2", **QUICK).verdict == "pass"
    assert measure("area", file, expect_area="8212.11km2", **QUICK).verdict == "fail"
    assert measure("area", file, expect_area="8212.11km2", area_tolerance="1ha", **QUICK).verdict == "pass"


def test_lengths_azimuths_and_the_cost_of_due_east():
    (leg,) = measure("legs", [(28, -90), (27, -91)], **QUICK).legs
    assert (round(leg.length_m, 3), round(leg.azimuth_deg, 6), round(leg.end_azimuth_deg, 6)) == (
        148467.217,
        221.955807,
        221.494031,
    )
    (leg,) = measure("legs", [(45, -130), (45, -125)], **QUICK).legs
    assert (round(leg.length_m, 3), round(leg.separation_m, 1)) == (394171.607, 3041.8)


def test_both_lobes_count_across_the_equator():
    (whole,), (half,) = (measure("legs", [start, (10, 20)], **QUICK).legs for start in [(-10, -20), (0, 0)])
    assert whole.area_between_m2 == pytest.approx(2 * half.area_between_m2, rel=1e-9)
    assert whole.separation_m == pytest.approx(half.separation_m, abs=1e-6)


def test_points_at_a_distance_and_a_trace():
    start, corner, end = Position(60, -10), Position(65, 10), Position(70, 10)
    result = measure(
        "legs", [start, corner, end], at=["100km", apart(start, corner) + 5], trace="1m", **QUICK
    )
    assert apart(result.points[0], shoot(start, bearing(start, corner), 1e5)) < 1e-7
    assert apart(result.points[1], shoot(corner, 0, 5)) < 1e-7
    joins = measure("legs", [(point.lat, point.lon) for point in result.trace], **QUICK)
    assert 0.2 < max(leg.separation_m for leg in joins.legs) <= 1
    assert joins.length_m == pytest.approx(result.length_m, abs=1e-5)


def test_a_crossing_at_a_vertex_counts_once_and_an_overlap_has_its_length():
    bent = [(0, 0), (0, 2), (2, 3)]
    assert [
        (each.lat, each.lon) for each in measure("crossings", bent, [(-1, 2), (1, 2)], **QUICK).crossings
    ] == [(0, 2)]
    result = measure("crossings", bent, [(0, 1), (0, 3)], expect_crossings=0, **QUICK)
    assert [each.contact for each in result.crossings] == ["overlap", "overlap"]
    assert result.overlaps[0].length_m == pytest.approx(apart(Position(0, 1), Position(0, 2)), abs=1e-7)
    assert codes(result, "fail") == ["crossing-count"]


@pytest.mark.parametrize(("angle", "grazing"), [(40, False), (0.01, True)])
def test_a_grazing_crossing_is_ill_conditioned(angle, grazing):
    centre = Position(27, -92)
    first, second = (
        [shoot(centre, azimuth, length) for length in (-1e5, 2e5)] for azimuth in (70, 70 + angle)
    )
    result = measure("crossings", first, second, **QUICK)
    (crossing,) = result.crossings
    assert (crossing.ill_conditioned, codes(result, "warning")) == (grazing, ["ill-conditioned"] * grazing)
    assert crossing.condition == pytest.approx(1 / np.sin(np.radians(angle)), rel=1e-3)


def test_clearances_and_sides(parts):
    wells = [(27.1, -90.5), (27.5, -90.5), (26, -92), (27.5, -90.0), (-27.5, 89.5)]
    result = measure("nearest", parts(BOX, HOLE), wells, closed=True, min_clearance="500m", **QUICK)
    assert [point.inside for point in result.points] == [True, False, False, True, False]
    beyond, corner = result.points[2], Position(27, -91)
    assert (beyond.foot, beyond.distance_m) == (corner, pytest.approx(apart(beyond, corner), abs=1e-7))
    assert beyond.azimuth_deg == pytest.approx(bearing(beyond, corner), abs=1e-10)
    assert [finding.id for finding in result.findings if finding.severity == "fail"] == ["4"]
    assert measure("nearest", BOX, wells, **QUICK).points[0].inside is None


def test_a_pipeline_is_not_cleared_by_its_vertices(parts):
    meridian, ends = [(0, 0), (2, 0)], [(1, -1), (1, 1)]
    assert measure("nearest", meridian, ends, min_clearance="500m", **QUICK).verdict == "pass"
    for pipeline in (parts(ends), pandas.DataFrame(ends, columns=["lat", "lon"]).assign(line="geodesic")):
        result = measure("nearest", meridian, pipeline, min_clearance="500m", **QUICK)
        assert (result.verdict, [each.code for each in result.findings]) == ("undecided", ["vertices-only"])


def test_sides_of_a_jagged_ring_match_a_gnomonic_plane():
    chance = np.random.default_rng(1)
    centre, sphere = Position(89.5, 40), "+proj=longlat +R=6371000"
    star = [shoot(centre, azimuth, chance.uniform(2e4, 3e5)) for azimuth in range(0, 360, 15)]
    probes = [shoot(centre, chance.uniform(0, 360), chance.uniform(0, 3e5)) for _ in range(400)]
    flat = Transformer.from_crs(sphere, "+proj=gnom +lat_0=90 +R=6371000", always_xy=True).transform
    polygon = shapely.Polygon([flat(each.lon, each.lat) for each in star])
    result = measure("nearest", star, probes, closed=True, **{**QUICK, "crs": sphere})
    assert [point.inside for point in result.points] == [
        polygon.contains(shapely.Point(flat(each.lon, each.lat))) for each in probes
    ]


def test_the_shortest_loxodrome_is_longer_than_the_shortest_geodesic():
    meridian, well = [(50, 0), (70, 0)], [(60, 20)]
    direct, steered = (
        measure("nearest", meridian, well, by=by, **QUICK).points[0] for by in ("geodesic", "loxodrome")
    )
    truth = reference.solve(
        Nearest(WGS84, Leg(Position(50, 0), Position(70, 0)), Position(60, 20), LineType.LOXODROME)
    )
    assert direct.distance_m + 1000 < steered.distance_m == pytest.approx(truth.distance_m, abs=1e-6)


def grid_line(*places):
    back = Transformer.from_crs(32615, 4326).transform
    return [back(5e5 + east, 3e6 + north) for east, north in places]


@pytest.mark.parametrize(
    "places",
    [
        [(-300, 200), (3700, 2900)],
        [(200, 300), (2600, 500), (2400, 2700), (300, 1800), (200, 300)],
        [(-100, 100), (1500, 300), (-200, 600), (1700, 900)],
        [(200, 200), (800, 200), (500, 700), (200, 200)],
    ],
    ids=["straight", "ring", "zigzag", "within a block"],
)
def test_block_areas_match_polygons_cut_in_the_plane(places):
    result = measure("grid", grid_line(*places), plane="EPSG:32615", spacing="1000m", **QUICK)
    line = shapely.LineString(np.add(places, (5e5, 3e6)))
    left = shapely.Polygon(
        line.coords
        if line.is_closed
        else [*line.coords, (line.coords[-1][0], 3.1e6), (4e5, 3.1e6), (4e5, line.coords[0][1])]
    )
    assert sum(
        line.intersection(shapely.box(b.x, b.y, b.x + 1e3, b.y + 1e3)).length for b in result.blocks
    ) == pytest.approx(line.length)
    for block in result.blocks:
        square = shapely.box(block.x, block.y, block.x + 1000, block.y + 1000)
        if square.intersects(line.boundary):
            assert block.left_area_m2 is None
        else:
            assert block.left_area_m2 == pytest.approx((square & left).area, abs=0.2)
            assert block.left_area_m2 + block.right_area_m2 == pytest.approx(1e6)


def test_a_line_through_block_corners_and_along_a_grid_line():
    along = measure("grid", [(27, -93), (27.02, -93)], plane=32615, spacing="1km", **QUICK)
    assert along.blocks == ()
    assert [each.contact for each in along.crossings] == ["overlap", "crossing", "crossing", "overlap"]
    centre = Position(*grid_line((0, 0))[0])
    diagonal = measure(
        "grid", [shoot(centre, 45, -500), shoot(centre, 45, 500)], plane=32615, spacing="1km", **QUICK
    )
    assert ([each.axis for each in diagonal.crossings], len(diagonal.blocks)) == (["xy"], 2)


def test_survey_feet():
    start, end = (shoot(Position(27, -93.5), 30, length, CLARKE_1866) for length in (-1e4, 1e4))
    options = {**QUICK, "crs": "NAD27", "plane": "EPSG:32065"}
    for easting in ("1477658.180", "1477658.180ftUS", 1477658.180):
        (crossing,) = measure("grid", [start, end], x=easting, **options).crossings
        assert (crossing.x, crossing.y) == (1477658.18, pytest.approx(9797770.026, abs=2e-3))
    with pytest.raises(InputError, match="ambiguous"):
        measure("grid", [start, end], x="1477658ft", **options)


def test_balls_polynomial_has_the_residual_it_states():
    options = {"crs": "NAD83", "plane": 26982, "sample": 1, "x": list(range(500_000, 1_100_001, 20_000))}
    for degree, least, most in [(None, 0, 1e-3), (2, 1, 10)]:
        result = measure("grid", MUGNIER, degree=degree, **options)
        (fit,) = result.polynomials
        x, y = np.array([(each.x, each.y) for each in result.crossings]).T
        misses = np.polyval(fit.coefficients[::-1], (x - fit.centre) / fit.half_range) - y
        assert fit.gives == "y"
        assert least < np.abs(misses).max() <= fit.max_residual_m + 1e-7 < most


def test_a_line_that_turns_back_gets_a_polynomial_for_each_stretch():
    result = measure(
        "grid", grid_line((0, 0), (900, 100), (950, 900), (0, 500)), plane=32615, x=500_500, **QUICK
    )
    assert [(fit.from_, fit.to) for fit in result.polynomials] == [("1", "3"), ("3", "4")]


def test_a_plane_on_another_datum_needs_a_named_operation():
    options = {"crs": "NAD27", "plane": 26982, "x": 1e6, "sample": 1}
    with pytest.raises(InputError, match=r"--operation.*EPSG:1241"):
        measure("grid", MUGNIER, **options)
    result = measure("grid", MUGNIER, operation="EPSG:1241", expect_crossings=1, **options)
    assert (result.verdict, result.operations[0].code) == ("pass", "EPSG:1241")
    assert 20 < result.crossings[0].y + 63845.566 < 40


def test_a_limit_that_the_datum_operation_could_overturn_is_undecided():
    options = {**QUICK, "crs": "NAD83", "other_crs": "NAD27"}
    shifted = Position(42.00012243, -66.99938010)
    meridian = [(41, -67), (43, -67)]
    distance = apart(shifted, Position(shifted.lat, -67), GRS80)
    verdicts = [
        measure("nearest", meridian, [(42, -67)], min_clearance=distance + more, **options).verdict
        for more in (-1, -0.05, 0.05, 1)
    ]
    assert verdicts == ["pass", "undecided", "undecided", "fail"]
    for reach, verdict in [(0.05, "undecided"), (5, "pass"), (-5, "fail")]:
        lon = shoot(shifted, 270, reach).lon
        result = measure(
            "crossings", [(41, lon), (43, lon)], [(42, -68), (42, -67)], expect_crossings=1, **options
        )
        assert result.verdict == verdict


def nudged(solution):
    return replace(
        solution,
        positions=tuple(Position(each.lat + 1e-8, each.lon) for each in solution.positions),
        distance_m=solution.distance_m and solution.distance_m + 1e-3,
        area_m2=solution.area_m2 and solution.area_m2 + 10,
    )


@pytest.mark.parametrize(
    "fault", [nudged, lambda _: Solution(distance_m=np.nan, area_m2=np.nan)], ids=["1 mm", "nothing"]
)
@pytest.mark.parametrize(
    "words",
    [
        ("area",),
        ("legs",),
        ("crossings", MUGNIER),
        ("nearest", MUGNIER),
        ("grid", "--plane", "26915", "--x", "7.5e5"),
    ],
    ids=lambda words: words[0],
)
def test_a_method_that_disagrees_leaves_the_answer_undecided(command, parts, monkeypatch, words, fault):
    arguments = words[0], parts(BOX), *words[1:], "--crs", "NAD83", "--sample", "1"
    assert command(*arguments)["verdict"] == "pass"
    monkeypatch.setattr(
        cross_check, "find_solver", lambda name: lambda problem: fault(find_solver(name)(problem))
    )
    report = command(*arguments, status=1)
    assert report["verdict"] == "undecided"
    assert {check["solver"] for check in report["cross_checks"] if check["disagreements"]} == {"projection"}


def test_thousands_of_legs():
    centre = Position(-20, -160)
    circle = [shoot(centre, azimuth, 22224) for azimuth in np.linspace(0, 360, 4000, endpoint=False)]
    polygon = geodesic().Polygon()
    for point in circle:
        polygon.AddPoint(point.lat, point.lon)
    result = measure("area", circle, **QUICK)
    assert (result.verdict, result.area_m2) == ("pass", pytest.approx(-polygon.Compute()[2], abs=0.1))
    assert "long ring" in " ".join(result.not_checked)
    assert (
        len(measure("crossings", circle, [Position(p.lat + 0.1, p.lon) for p in circle], **QUICK).crossings)
        == 2
    )


@pytest.mark.parametrize(
    ("kind", "lists", "options", "message"),
    [
        ("volume", [BOX], {}, "not one of"),
        ("area", [BOX[:2]], {}, "a ring needs three"),
        ("legs", [BOX[:1]], {}, "a line needs two"),
        ("area", [BOX], {"min_clearance": "1m"}, "does not take --min-clearance"),
        ("area", [BOX, BOX], {}, "does not take a second file"),
        ("area", [BOX], {"area_tolerance": "1m2"}, "needs --expect-area"),
        ("area", [BOX], {"expect_area": float("nan")}, "not an area"),
        ("area", [BOX], {"sample": 0}, "--sample"),
        ("nearest", [BOX], {}, "needs a second file"),
        ("nearest", [BOX, BOX], {"min_clearance": "2nm"}, "nautical miles"),
        ("legs", [BOX], {"at": "1000km"}, "no line of"),
        ("legs", [BOX], {"trace": 0}, "--trace"),
        ("grid", [BOX], {"plane": 32615}, "needs --x, --y or --spacing"),
        ("grid", [BOX], {"plane": 4326, "x": 0}, "a projected CRS is needed"),
        ("grid", [BOX], {"plane": 3857, "x": 0}, "Lambert Conformal Conic"),
        ("grid", [BOX], {"plane": 32631, "x": 0}, "leaves the part of the Earth"),
        ("grid", [BOX], {"plane": 32615, "x": "nan"}, "not a finite coordinate"),
        ("grid", [BOX], {"plane": 32615, "spacing": "1cm"}, "wider spacing"),
        ("grid", [BOX], {"plane": 32615, "spacing": "1km", "origin": "5"}, "X,Y"),
    ],
)
def test_bad_input_is_refused(kind, lists, options, message):
    with pytest.raises(InputError, match=message):
        measure(kind, *lists, **{**QUICK, **options})


@pytest.mark.parametrize(
    ("words", "table"),
    [
        (("area",), "rings"),
        (("legs", "--trace", "10m"), "trace"),
        (("crossings", MUGNIER), "crossings"),
        (("nearest", MUGNIER), "points"),
        (("grid", "--plane", "26915", "--spacing", "20km"), "blocks"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_reports_have_a_map_and_tables(tmp_path, capsys, words, table):
    file = write_rows(tmp_path / "in.csv", "id,lat,lon", [(f"<b>{k}", *place) for k, place in enumerate(BOX)])
    arguments = [words[0], file, *words[1:], "--crs", "NAD83", "--sample", "1", "--out", tmp_path / "out"]
    assert main(["measure", *map(str, arguments)]) == 0
    assert "Cross-checks" in capsys.readouterr().out
    page = (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    assert "azimuthal equidistant" in page
    assert "<b>" not in page
    rows = read_rows(tmp_path / "out" / f"{table}.csv")
    assert len(rows) == len(json.loads((tmp_path / "out" / "report.json").read_text(encoding="utf-8"))[table])
    assert {row["datum"] for row in rows} == {"EPSG:4269"}


def test_a_solved_equidistance_line_on_a_lease_grid(tmp_path):
    bases = write_rows(
        tmp_path / "bases.csv", "party,lat,lon", [("A", 27.1, -93.2), ("B", 26.9, -92.7), ("B", 27.2, -92.8)]
    )
    solve(bases, crs="WGS84", limit="40M", out=tmp_path / "line")
    result = measure("grid", tmp_path / "line" / "line.csv", plane=32615, spacing="15840ftUS", sample=1)
    assert (result.verdict, len(result.blocks)) == ("pass", len(result.crossings) + 1)
    for crossing in result.crossings:
        own, *others = (
            apart(crossing, Position(*base)) for base in [(27.1, -93.2), (26.9, -92.7), (27.2, -92.8)]
        )
        assert own == pytest.approx(min(others), abs=0.01)
