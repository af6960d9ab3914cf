"""karney's crossings, nearest points, areas and grids, against published cases and built truth."""

import math
import random

import numpy as np
import pytest
from pyproj import Transformer

from boundaryqa import reference
from boundaryqa.geodesy import WGS84, Ellipsoid, Leg, LineType, Position
from boundaryqa.geodesy.lines import Legs
from boundaryqa.geodesy.planes import LambertPlane, TransverseMercatorPlane
from boundaryqa.geodesy.problems import (
    Area,
    Crossing,
    Direct,
    GridCrossing,
    Inverse,
    Midpoint,
    Nearest,
    Status,
)
from boundaryqa.solvers.karney.measuring import solve
from boundaryqa.solvers.karney.measuring.crossings import find_crossings
from boundaryqa.solvers.karney.measuring.nearest import find_nearest
from boundaryqa.solvers.karney.measuring.planes import find_plane, projector
from support import apart, external, leg, read_rows, ring, shoot

GEODESIC, LOXODROME = LineType.GEODESIC, LineType.LOXODROME
SPHERE = Ellipsoid("sphere", 6371000.0, 0)
UTM_15 = TransverseMercatorPlane(0.0, -93.0, 0.9996, 5e5, 0.0)
CENTRES = {
    "ordinary": Position(41.3, -20.7),
    "equator": Position(0.0, 11.0),
    "antimeridian": Position(-17.2, 180.0),
    "near the pole": Position(89.9, 30.0),
}


def through(centre, azimuth, length):
    return Leg(shoot(centre, azimuth, -0.4 * length), shoot(centre, azimuth, 0.6 * length))


def degrees(text):
    sign = -1 if text[-1] in "SW" or text[0] == "-" else 1
    return sign * sum(float(field) / 60**k for k, field in enumerate(text.strip("-NSEW").split(":")))


@pytest.mark.parametrize("length", [10.0, 2e4, 1e6, 1e7, 1.9e7])
@pytest.mark.parametrize("centre", CENTRES.values(), ids=CENTRES)
def test_geodesics_shot_through_a_point_cross_there_and_have_their_foot_there(centre, length):
    first = through(centre, 90, length)
    crossing = solve(Crossing(WGS84, first, through(centre, 27, length)))
    assert apart(crossing.position, centre) <= min(crossing.accuracy, 2e-7)
    nearest = solve(Nearest(WGS84, first, shoot(centre, 180, length / 4)))
    assert apart(nearest.position, centre) <= min(nearest.accuracy, 2e-7)
    assert nearest.distance_m == pytest.approx(length / 4, abs=1e-7)


@pytest.mark.parametrize("seed", range(12))
def test_mixed_lines_up_to_10_000_km_are_within_a_micrometre_of_the_reference(seed):
    chance = random.Random(seed)
    ellipsoid, length = (WGS84, SPHERE)[seed % 6 == 5], 10 ** (4 + 3 * seed / 11)
    centre, azimuth = Position(chance.uniform(-30, 30), chance.uniform(-180, 180)), chance.uniform(0, 360)

    def line(heading, kind):
        ends = (
            reference.solve(Direct(ellipsoid, centre, heading, share * length, kind)) for share in (-0.5, 0.5)
        )
        return Leg(*(end.position for end in ends), kind)

    first = line(azimuth, (GEODESIC, LOXODROME)[seed % 2])
    by = (GEODESIC, LOXODROME)[seed // 2 % 2]
    for problem in (
        Crossing(ellipsoid, first, line(azimuth + chance.uniform(30, 150), by)),
        Nearest(ellipsoid, first, shoot(centre, azimuth + 80, length / 5, ellipsoid), by),
    ):
        ours, truth = solve(problem), reference.solve(problem)
        assert apart(ours.position, truth.position, ellipsoid) <= min(ours.accuracy, 1e-6)


def test_a_geodesic_meets_a_parallel_twice_once_or_never():
    vertex = Position(45.0, -127.0)
    arch = through(vertex, 90, 4e5)
    counts = [
        len(solve(Crossing(WGS84, arch, leg(lat, -131, lat, -123, LOXODROME))).positions)
        for lat in (44.99, 45.0, 45 + 1e-11)
    ]
    assert counts == [2, 1, 0]
    touch = solve(Crossing(WGS84, arch, leg(45, -131, 45, -123, LOXODROME)))
    assert apart(touch.position, vertex) < 1e-6 < 0.1 < touch.accuracy


def test_a_loxodrome_across_the_equator_meets_its_geodesic_three_times():
    met = solve(Crossing(WGS84, leg(-10, -20, 10, 20), leg(-10, -20, 10, 20, LOXODROME)))
    assert [(round(each.lat, 9), round(each.lon, 9)) for each in met.positions] == [
        (-10, -20),
        (0, 0),
        (10, 20),
    ]


@pytest.mark.parametrize(
    ("first", "second", "expected", "overlap"),
    [
        (leg(26, -94, 28, -90), leg(25, -92, 29, -92), [(27.0231225593, -92)], False),
        (leg(26, -94, 28, -90), leg(28, -92, 29, -92), [], False),
        (leg(26, -94, 28, -90), leg(-25, 88, -29, 88), [], False),
        (leg(0, 0, 0, 2), leg(0, 1, 0, 3), [(0, 1), (0, 2)], True),
        (leg(0, 0, 0, 2), leg(0, 2, 0, 3), [(0, 2)], False),
        (leg(60, 170, 60, -170, LOXODROME), leg(60, -175, 60, 175, LOXODROME), [(60, 175), (60, -175)], True),
        (leg(10, 5, 50, 5, LOXODROME), leg(70, 5, 20, 5), [(20, 5), (50, 5)], True),
        (leg(80, 0, 80, 180), leg(85, 90, 90, 17), [(90, 17)], False),
        (leg(80, 0, 80, 180), leg(89, -170, 89, 170, LOXODROME), [(89, 180)], False),
        (leg(5, 5, 5, 5), leg(0, 5, 9, 5), [(5, 5)], False),
    ],
)
def test_crossings_ends_and_overlaps(first, second, expected, overlap):
    met = solve(Crossing(WGS84, first, second))
    assert (len(met.positions), met.overlap) == (len(expected), overlap)
    assert all(
        apart(found, Position(*place)) < 1e-5 for found, place in zip(met.positions, expected, strict=True)
    )


def test_beyond_the_square_offset_range_the_nearest_point_is_an_end():
    assert solve(Nearest(WGS84, leg(10, 10, 11, 11), Position(13, 12))).position == Position(11, 11)


def test_a_foot_that_could_be_anywhere_says_so():
    from_pole = solve(Nearest(WGS84, leg(80, 0, 80, 40, LOXODROME), Position(90, 0)))
    assert from_pole.distance_m == pytest.approx(apart(Position(90, 0), Position(80, 0)), abs=1e-7)
    assert from_pole.accuracy > 7e5


def test_shortlists_lose_nothing_among_legs_of_very_different_lengths():
    chance = random.Random(4)
    centres = [Position(chance.uniform(20, 22), chance.uniform(179, 181)) for _ in range(400)]
    legs = [through(centre, chance.uniform(0, 360), 10 ** chance.uniform(2, 5.5)) for centre in centres]
    many, few = Legs.of(WGS84, legs), [Legs.of(WGS84, [each]) for each in legs]
    met = find_crossings(many)
    for index in np.argsort(many.length)[-3:]:
        together = {*met.second[met.first == index], *met.first[met.second == index]}
        assert together == {
            k for k, one in enumerate(few) if k != index and len(find_crossings(few[index], one).lat)
        }
    lat, lon = np.linspace(19, 23, 300), np.linspace(178, 182, 300)
    singly = np.min([find_nearest(one, lat[::30], lon[::30]).distance for one in few], axis=0)
    assert find_nearest(many, lat, lon).distance[::30] == pytest.approx(singly, abs=1e-7)


@pytest.mark.parametrize(
    ("corners", "line", "area"),
    [
        ([(-17, 179), (-17, -179), (-16, -179), (-16, 179)], GEODESIC, 23631413768.4),
        ([(-17, 179), (-17, -179), (-16, -179), (-16, 179)], LOXODROME, 23629581390.8),
        ([(85, 0), (85, 90), (85, 180), (85, -90)], GEODESIC, 624537055980.0),
        ([(85, 0), (85, 90), (85, 180), (85, -90)], LOXODROME, 979155200115.1),
        ([(-85, 0), (-85, 90), (-85, 180), (-85, -90)], LOXODROME, -979155200115.1),
    ],
)
def test_areas_over_the_antimeridian_and_a_pole(corners, line, area):
    assert solve(Area(WGS84, ring(corners, line))).area_m2 == pytest.approx(area, abs=0.1)


def test_lengths_that_trouble_other_software():
    assert solve(Inverse(WGS84, leg(45, -130, 45.000000000001, -125, LOXODROME))).distance_m == pytest.approx(
        394234.175, abs=5e-4
    )
    assert solve(Inverse(WGS84, leg(10, 20, -10.1, -160.2))).distance_m == pytest.approx(
        19989724.584659, abs=1e-6
    )


@pytest.mark.parametrize(
    ("problem", "status"),
    [
        (Midpoint(WGS84, Position(0, 0), Position(1, 1)), Status.DECLINED),
        (Inverse(WGS84, leg(math.nan, 0, 1, 1)), Status.DECLINED),
        (Nearest(WGS84, leg(0, 0, 1, 1), Position(91, 0)), Status.DECLINED),
        (Area(WGS84, (leg(0, 0, 1, 1), leg(1, 1, 0, 1))), Status.DECLINED),
        (Area(WGS84, ()), Status.DECLINED),
        (Direct(WGS84, Position(80, 0), 10, 5e6, LOXODROME), Status.FAILED),
        (GridCrossing(WGS84, leg(0, -93, 0, -10), UTM_15, "x", 6e5), Status.DECLINED),
        (GridCrossing(WGS84, leg(40, 170, 40, -170), LambertPlane(40, 0, 30, 50), "x", 0), Status.DECLINED),
        (GridCrossing(WGS84, leg(1, 1, 2, 2), LambertPlane(0, 0, -30, 30), "x", 0), Status.DECLINED),
    ],
)
def test_what_has_no_answer_gets_none(problem, status):
    assert solve(problem).status is status


def test_a_parallel_meets_a_northing_twice_and_a_meridian_runs_along_an_easting():
    to_grid = Transformer.from_crs(4326, 32615, always_xy=True)
    northing = to_grid.transform(-91, 28)[1]
    twice = solve(GridCrossing(WGS84, leg(28, -96, 28, -90, LOXODROME), UTM_15, "y", northing))
    assert [each.lon for each in twice.positions] == pytest.approx([-95, -91], abs=1e-10)
    touch = solve(
        GridCrossing(WGS84, leg(28, -96, 28, -91, LOXODROME), UTM_15, "y", to_grid.transform(-93, 28)[1])
    )
    assert apart(touch.position, Position(28, -93)) < touch.accuracy > 0.1
    along = solve(GridCrossing(WGS84, leg(20, -93, 30, -93), UTM_15, "x", 5e5))
    assert along.overlap
    assert [each.lat for each in along.positions] == pytest.approx([20, 30])


def karney_rows(folder, name):
    return read_rows(external("geodesy", f"karney_{folder}", f"{name}.csv"))


def position(row, suffix):
    return Position(degrees(row[f"lat{suffix}"]), degrees(row[f"lon{suffix}"]))


def test_karneys_rhumb_lines():
    for row in karney_rows("rhumb", "inverse"):
        found = solve(Inverse(WGS84, Leg(position(row, 1), position(row, 2), LOXODROME)))
        places = len(row["s12_m"].partition(".")[2])
        assert found.distance_m == pytest.approx(float(row["s12_m"]), abs=max(0.5 / 10**places, 2e-8))
        assert found.azimuths_deg[0] == pytest.approx(
            degrees(row["azi12"]), abs=1e-12 if places > 3 else 0.05 / 3600
        )
    for row in karney_rows("rhumb", "direct"):
        end = solve(
            Direct(WGS84, position(row, 1), degrees(row["azi12"]), float(row["s12_m"]), LOXODROME)
        ).position
        assert (end.lat, end.lon) == pytest.approx(
            (degrees(row["lat2"]), degrees(row["lon2"])), abs=0.05 / 3600
        )


def test_karneys_areas_under_rhumb_lines():
    for row in karney_rows("rhumb", "inverse")[3:]:
        start, end = position(row, 1), position(row, 2)
        corners = [(end.lat, end.lon), (start.lat, start.lon), (0, start.lon), (0, end.lon)]
        assert solve(Area(WGS84, ring(corners, LOXODROME))).area_m2 == pytest.approx(
            float(row["S12_m2"]), abs=0.1
        )


def test_karneys_polygons():
    rows = karney_rows("planimeter", "polygons")
    assert len(rows) == 12
    for row in rows:
        corners = [tuple(map(degrees, corner.split())) for corner in row["vertices_lat_lon"].split(";")]
        found = solve(Area(WGS84, ring(corners, LOXODROME if row["edges"] == "rhumb" else GEODESIC)))
        assert found.area_m2 == pytest.approx(float(row["area_m2"]), abs=float(row["area_tol_m2"])), row[
            "test"
        ]
        assert not row["perimeter_m"] or found.distance_m == pytest.approx(float(row["perimeter_m"]), abs=1)


def test_karneys_intersections():
    (row,) = karney_rows("intersection", "segments")
    first, second = (Leg(position(row, start), position(row, end)) for start, end in ("AB", "CD"))
    assert apart(solve(Crossing(WGS84, first, second)).position, position(row, "_x")) < 5e-8
    (row,) = karney_rows("intersection", "point_to_line")
    assert apart(solve(Nearest(WGS84, first, position(row, "P"))).position, position(row, "_foot")) < 5e-8
    for row in karney_rows("intersection", "azimuth_lines"):
        stretches = [
            Leg(
                *(
                    shoot(
                        position(row, name), float(row[f"azi{name}"]), float(row[f"{name.lower()}_m"]) + step
                    )
                    for step in (-2e6, 3e6)
                )
            )
            for name in "XY"
        ]
        assert apart(solve(Crossing(WGS84, *stretches)).position, position(row, "")) < 1


GIGS_PLANES = {
    "5101_TM_output_part1_JHS": "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 "
    "+x_0=400000 +y_0=-100000 +datum=WGS84",
    "5101_TM_output_part2_JHS": "EPSG:32631",
    "5101_TM_output_part3_JHS": "EPSG:28354",
    "5101_TM_output_part4_JHS": "EPSG:22175",
    "5102_LCC1_output_part1": "+proj=lcc +lat_0=46.8 +lat_1=46.8 +lon_0=2.337229166666667 "
    "+k_0=0.99987742 +x_0=600000 +y_0=2200000 +ellps=intl",
    "5102_LCC1_output_part2": "EPSG:27572",
    "5103_LCC2_output_part1": "EPSG:31370",
    "5103_LCC2_output_part2": "EPSG:2921",
    "5103_LCC2_output_part3": "EPSG:3568",
}


@pytest.mark.parametrize("name", GIGS_PLANES)
def test_gigs_planes(name):
    text = external("geodesy", "gigs", f"GIGS_conv_{name}.txt").read_text(encoding="utf-8")
    table = np.array([line.split("\t")[1:5] for line in text.splitlines() if line.startswith("GIGS")], float)
    plane = find_plane(GIGS_PLANES[name])
    lat, lon = table[:, :2].T * (0.9 if "gradians" in text else 1)
    expected = table[:, [3, 2] if "[3]: Northing" in text else [2, 3]] * plane.metres_per_unit
    ellipsoid = plane.datum.ellipsoid
    assert np.abs(projector(ellipsoid, plane.plane)(lat, lon) - expected).max() < 0.03
    for point, (easting, _) in list(zip(map(Position, lat, lon), expected, strict=True))[::5]:
        across = Leg(shoot(point, 270, 500, ellipsoid), shoot(point, 90, 700, ellipsoid))
        met = solve(GridCrossing(ellipsoid, across, plane.plane, "x", easting))
        assert apart(met.position, point, ellipsoid) < 0.03
