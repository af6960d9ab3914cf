"""Crossings, nearest points and areas."""

import math
import random
from itertools import pairwise

import mpmath
import pytest

from boundaryqa.geodesy import WGS84, Ellipsoid, Leg, LineType, Position
from boundaryqa.geodesy.problems import Area, Crossing, Direct, Inverse, Nearest
from boundaryqa.reference import distance, separation, solve, solve_exactly
from support import apart, external, geodesic, leg, read_rows

GEODESIC, RHUMB = LineType.GEODESIC, LineType.LOXODROME
PAIRS = [(GEODESIC, GEODESIC), (GEODESIC, RHUMB), (RHUMB, GEODESIC), (RHUMB, RHUMB)]


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(50):
        yield


def through(centre, azimuth, lengths, line=GEODESIC):
    return Leg(
        *(solve_exactly(Direct(WGS84, centre, azimuth, each, line)).position for each in lengths), line
    )


def crossings(first, second):
    solution = solve(Crossing(WGS84, first, second))
    assert solution.solved, solution.reason
    return [(round(each.lat, 10), round(each.lon, 10)) for each in solution.positions], solution.overlap


def area(vertices, line=GEODESIC, ellipsoid=WGS84):
    corners = [Position(*each) for each in [*vertices, vertices[0]]]
    return solve_exactly(Area(ellipsoid, tuple(Leg(*ends, line) for ends in pairwise(corners))))


@pytest.mark.parametrize("lines", PAIRS)
@pytest.mark.parametrize(
    ("centre", "size"), [(Position(27, -92), 3), (Position(-5, 180), 4_000_000), (Position(89, 10), 80_000)]
)
def test_a_known_crossing(lines, centre, size):
    first, second = (
        through(centre, az, (-size, size / 2), line) for az, line in zip((60, 160), lines, strict=True)
    )
    found = solve_exactly(Crossing(WGS84, first, second))
    assert separation(WGS84, centre, found.position) < 1e-33
    assert 2 < found.condition < 3


def test_crossings_that_break_other_software():
    slant = leg(26, -94, 28, -90)
    assert crossings(slant, leg(25, -92, 29, -92)) == ([(27.0231225593, -92)], False)
    assert crossings(slant, leg(28, -92, 29, -92)) == ([], False)
    assert crossings(leg(0, -80, 0, 80), leg(-80, 180, 80, 180)) == ([], False)
    assert [lat for lat, _ in crossings(leg(80, 0, 80, 180), leg(80, 90, 70, -90))[0]] == [90]


@pytest.mark.parametrize("lines", PAIRS)
def test_overlaps_and_shared_ends(lines):
    first = leg(0, 2, 0, 0, lines[0])
    assert crossings(first, leg(0, 1, 0, 3, lines[1])) == ([(0, 2), (0, 1)], True)
    assert crossings(first, leg(0, 2, 0, 3, lines[1])) == ([(0, 2)], False)
    assert crossings(first, leg(0, 3, 0, 4, lines[1])) == ([], False)
    assert crossings(first, leg(0, 1, 5, 4, lines[1])) == ([(0, 1)], False)
    assert crossings(first, leg(0, 1, 0, 1, lines[1])) == ([(0, 1)], False)
    assert crossings(first, leg(1e-15, 1, 5, 4, lines[1])) == ([], False)


def test_a_geodesic_and_a_loxodrome_meet_up_to_three_times():
    assert crossings(leg(-40, -50, 40, 50), leg(-40, -50, 40, 50, RHUMB)) == (
        [(-40, -50), (0, 0), (40, 50)],
        False,
    )
    assert crossings(leg(-1, -1, 1, 1, RHUMB), leg(-1, -1, 1, 1)) == ([(-1, -1), (0, 0), (1, 1)], False)


@pytest.mark.parametrize(
    ("lat", "count"), [("44.9", 2), ("44.99999999999999", 2), (45, 1), ("45.00000000000001", 0)]
)
def test_a_geodesic_near_its_vertex_meets_a_parallel(lat, count):
    arch = through(Position(45, 0), 90, (-400e3, 500e3))
    found = solve_exactly(Crossing(WGS84, arch, leg(lat, 20, lat, -10, LineType.PARALLEL)))
    assert found.solved and len(found.positions) == count
    assert abs(sum(each.lon for each in found.positions)) < 1e-30
    assert [each.lon for each in found.positions] == sorted(each.lon for each in found.positions)
    assert (found.condition == math.inf) == (count == 1)


def test_three_crossings_close_together_are_told_apart():
    centre = Position(0, 0)
    rhumb = through(centre, 45, (-5e6, 3.1e6), RHUMB)
    counts = [
        len(crossings(rhumb, through(centre, each, (-4e6, 6e6)))[0]) for each in ("44.9999999", "45.0000001")
    ]
    assert counts == [3, 1]


def test_karneys_intersections():
    def rows(name):
        return read_rows(external("geodesy", "karney_intersection", f"{name}.csv"))

    def at(row, name):
        return Position(float(row[f"lat{name}"]), float(row[f"lon{name}"]))

    (row,) = rows("segments")
    found = solve(Crossing(WGS84, Leg(at(row, "A"), at(row, "B")), Leg(at(row, "C"), at(row, "D"))))
    assert apart(found.position, at(row, "_x")) < 1e-8
    (row,) = rows("point_to_line")
    assert (
        apart(solve(Nearest(WGS84, Leg(at(row, "A"), at(row, "B")), at(row, "P"))).position, at(row, "_foot"))
        < 1e-8
    )
    for row in rows("azimuth_lines"):
        reaches = {name: float(row[f"{name.lower()}_m"]) for name in "XY"}
        legs = [
            through(at(row, name), row[f"azi{name}"], (far - 2e6, far + 1e6)) for name, far in reaches.items()
        ]
        assert apart(solve(Crossing(WGS84, *legs)).position, at(row, "")) < 1


def test_due_east_is_no_geodesic():
    found = solve(Nearest(WGS84, leg(45, -130, 45, -125), Position(45, -127.5)))
    assert (found.distance_m, found.azimuths_deg) == (pytest.approx(3041.8, abs=0.05), (0, 0))


@pytest.mark.parametrize(("line", "by"), PAIRS)
@pytest.mark.parametrize(
    ("ends", "point"),
    [
        ((10, 170, 50, -120), (20, -140)),
        ((10, 170, 50, -120), (-40, 100)),
        ((60, 0, 89.9, 170), (85, -60)),
        ((80, 0, 80, 180), (88, 100)),
        ((40, 10, 50, 10), (45, 10.01)),
    ],
)
def test_no_point_of_a_leg_is_nearer_than_the_nearest(line, by, ends, point):
    segment, point = leg(*ends, line), Position(*point)
    found = solve_exactly(Nearest(WGS84, segment, point, by))
    assert distance(WGS84, found.position, segment) < 1e-33

    def measure(start, end, kind):
        return solve_exactly(Inverse(WGS84, Leg(start, end, kind)))

    whole, along = (
        measure(segment.start, segment.end, line),
        measure(segment.start, found.position, line).distance_m,
    )
    assert abs(measure(point, found.position, by).distance_m - found.distance_m) < 1e-33
    for length in [along - 1e-12, along + 1e-12, *(whole.distance_m * step / 12 for step in range(12))]:
        if 0 <= length <= whole.distance_m:
            rival = solve_exactly(Direct(WGS84, segment.start, whole.azimuths_deg[0], length, line)).position
            assert measure(point, rival, by).distance_m > found.distance_m - 1e-36


def test_areas_that_break_other_software():
    antimeridian = [(-17, 179), (-17, -179), (-16, -179), (-16, 179)]
    polar = [(85, 0), (85, 90), (85, 180), (85, -90)]
    found = [float(area(ring, line).area_m2) for ring in (antimeridian, polar) for line in (GEODESIC, RHUMB)]
    assert found == pytest.approx(
        [23631413768.4, 23629581390.8, 624537055980.0, 979155200115.1], abs=0.1, rel=0
    )
    outer = area([(27, -91), (27, -90), (28, -90), (28, -91)])
    hole = area([(27.25, -90.75), (27.25, -90.25), (27.75, -90.25), (27.75, -90.75)])
    assert abs(outer.area_m2 - hole.area_m2 - 8212101416.7) < 0.05


def test_karneys_polygons():
    def degrees(text):
        parts = [mpmath.mpf(each) / 60**place for place, each in enumerate(text.rstrip("NW").split(":"))]
        return sum(parts) * (-1 if text[-1] == "W" else 1)

    for row in read_rows(external("geodesy", "karney_planimeter", "polygons.csv")):
        vertices = [tuple(map(degrees, each.split())) for each in row["vertices_lat_lon"].split(";")]
        found = area(vertices, RHUMB if row["edges"] == "rhumb" else GEODESIC)
        assert abs(found.area_m2 - mpmath.mpf(row["area_m2"])) <= float(row["area_tol_m2"]), row["test"]
        if row["perimeter_m"]:
            assert abs(found.distance_m - mpmath.mpf(row["perimeter_m"])) <= 1, row["test"]


def test_areas_under_karneys_geodesics():
    rows = read_rows(external("geodesy", "geodtest", "geodtest_short.csv"))[:2000]
    for row in random.Random(1).sample([each for each in rows if float(each["lon2"]) < 170], 15):
        found = area([(row["lat1"], 0), (0, 0), (0, row["lon2"]), (row["lat2"], row["lon2"])])
        assert abs(found.area_m2 - mpmath.mpf(row["S12"])) < 1e-5


@pytest.mark.parametrize("lats", [(10, 70), (-30, 30.5), (45, 45), (45, "45.00000000000000000001")])
def test_the_area_under_a_loxodrome_agrees_with_quadrature(lats):
    f = 1 / mpmath.mpf(100)
    e = mpmath.sqrt(f * (2 - f))

    def mean(power):
        def integrand(share):
            sin = mpmath.sin(mpmath.radians(mpmath.mpf(lats[0]) * (1 - share) + mpmath.mpf(lats[1]) * share))
            zone = (6e6 * (1 - f)) ** 2 / 2 * (sin / (1 - (e * sin) ** 2) + mpmath.atanh(e * sin) / e)
            return zone**power / ((1 - (e * sin) ** 2) * mpmath.sqrt(1 - sin**2))

        return mpmath.quad(integrand, [0, 1])

    found = area([(lats[0], 0), (0, 0), (0, 40), (lats[1], 40)], RHUMB, Ellipsoid("flattest", 6e6, 100.0))
    assert abs(found.area_m2 - mpmath.radians(40) * mean(1) / mean(0)) < 1e-27


@pytest.mark.parametrize("pole", [90, -90])
@pytest.mark.parametrize("line", [GEODESIC, RHUMB])
def test_an_octant_whatever_longitudes_its_pole_is_given(pole, line):
    ring = (leg(0, 0, 0, 90, line), leg(0, 90, pole, 33, line), leg(pole, -120, 0, 0, line))
    expected = math.copysign(4 * math.pi * geodesic()._c2 / 8, pole)
    assert solve(Area(WGS84, ring)).area_m2 == pytest.approx(expected, rel=1e-15)
    assert "not closed" in solve(Area(WGS84, ring[:2])).reason


def test_mixed_edges_add_up():
    def lens(*lines):
        return solve_exactly(
            Area(WGS84, (leg(10, 0, 40, 50, lines[0]), leg(40, 50, 10, 0, lines[1])))
        ).area_m2

    corners = [(10, 0), (40, 50), (40, 0)]
    rest = (leg(40, 50, 40, 0), leg(40, 0, 10, 0))
    mixed = solve_exactly(Area(WGS84, (leg(10, 0, 40, 50, RHUMB), *rest))).area_m2
    assert lens(RHUMB, GEODESIC) > 1e11
    assert abs(mixed - area(corners).area_m2 - lens(RHUMB, GEODESIC)) < 1e-27
