"""The projection solver's crossings, nearest points and areas."""

import math
import random
import re

import mpmath
import pytest

from boundaryqa.geodesy import CLARKE_1866, GRS80, WGS84, Ellipsoid, Leg, LineType, Position
from boundaryqa.geodesy.problems import Area, Crossing, Nearest, Status
from boundaryqa.solvers.projection import solve
from boundaryqa.solvers.projection.surface import Surface
from support import apart, external, geodesic, leg, read_rows, ring, shoot

GEODESIC, LOXODROME = LineType.GEODESIC, LineType.LOXODROME
SPHERE = Ellipsoid("sphere", 6371000, 0)
ELLIPSOIDS = [WGS84, CLARKE_1866, SPHERE, Ellipsoid("flattest", 6378137, 100)]
# Latitudes of the answer, and the powers of ten between which lengths lie.
REGIMES = {
    "short": ((-80, 80), (0, 2)),
    "200 M": ((-80, 80), (4, 6)),
    "long": ((-80, 80), (6, 7.27)),
    "polar": ((89.9, 89.99999), (1, 6)),
    "equatorial": ((0, 0), (3, 7)),
}


def coordinates(solution):
    assert solution.solved, solution.reason
    return [value for position in solution.positions for value in (position.lat, position.lon)]


def sexagesimal(text):
    numbers = re.findall(r"[\d.]*\d", text)
    sign = -1 if re.search("^-|South|W", text) else 1
    return sign * sum(float(number) / 60**place for place, number in enumerate(numbers))


def known_answers(regime):
    """A point, an azimuth, and a function that lays a geodesic leg through the point on any azimuth."""
    draw = random.Random(regime)
    lats, powers = REGIMES[regime]
    for ellipsoid in ELLIPSOIDS * 8:
        point = Position(draw.uniform(*lats), draw.choice([180, draw.uniform(-180, 180)]))

        def through(azimuth, point=point, ellipsoid=ellipsoid):
            length, share = 10 ** draw.uniform(*powers), draw.random()
            return Leg(*(shoot(point, azimuth, (end - share) * length, ellipsoid) for end in (0, 1)))

        yield (
            ellipsoid,
            point,
            draw.choice([0, 90, draw.uniform(0, 360), draw.uniform(0, 360)]),
            through,
            draw,
        )


@pytest.mark.parametrize("regime", REGIMES)
def test_geodesics_cross_where_they_were_laid(regime):
    for ellipsoid, point, azimuth, through, draw in known_answers(regime):
        solution = solve(Crossing(ellipsoid, through(azimuth), through(azimuth + draw.uniform(5, 175))))
        assert apart(solution.position, point, ellipsoid) <= solution.accuracy < 1e-5


@pytest.mark.parametrize("regime", REGIMES)
def test_the_nearest_point_is_the_foot_that_was_laid(regime):
    for ellipsoid, foot, azimuth, through, draw in known_answers(regime):
        distance = 10 ** draw.uniform(-3, min(REGIMES[regime][1][1], 6.5))
        solution = solve(Nearest(ellipsoid, through(azimuth), shoot(foot, azimuth + 90, distance, ellipsoid)))
        assert apart(solution.position, foot, ellipsoid) <= solution.accuracy < 1e-2
        assert abs(solution.distance_m - distance) <= 1e-7


@pytest.mark.parametrize("regime", REGIMES)
def test_areas_agree_with_geographiclib(regime):
    for ellipsoid, point, azimuth, through, _ in list(known_answers(regime))[:12]:
        corners = [point, through(azimuth).end, through(azimuth + 70).start]
        polygon = geodesic(ellipsoid).Polygon()
        for corner in corners:
            polygon.AddPoint(corner.lat, corner.lon)
        _, perimeter, area = polygon.Compute()
        solution = solve(Area(ellipsoid, ring([(corner.lat, corner.lon) for corner in corners])))
        assert abs(solution.area_m2 - area) <= solution.accuracy + 0.01  # GeographicLib's own rounding
        assert solution.distance_m == pytest.approx(perimeter, abs=1e-6)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (leg(26, -94, 28, -90), leg(25, -92, 29, -92), [27.0231225593, -92]),
        (leg(26, -94, 28, -90), leg(28, -92, 29, -92), []),
        (leg(26, -94, 28, -90), leg(-25, 88, -29, 88), []),
        (leg(0, 0, 0, 1), leg(0, 1, 0, 2), [0, 1]),
        (leg(0, 0, 0, 1), leg(0, 1.000001, 0, 2), []),
        (leg(5, 179, 5, -179, LOXODROME), leg(4, -180, 6, 180), [5, 180]),
        (leg(5, 0, 5, 2, LOXODROME), leg(5, 1, 6, 3), [5, 1]),
        (leg(5, 0, 5, 2, LOXODROME), leg(5.00000000001, 1, 6, 3), []),
        (leg(45, -130, 45, -125), leg(45, -125, 45, -130, LOXODROME), [45, -130, 45, -125]),
        (leg(-30, -40, 30, 40), leg(-30, -40, 30, 40, LOXODROME), [-30, -40, 0, 0, 30, 40]),
        (leg(80, 10, 80, -170), leg(85, -175, 85, -165, LOXODROME), [85, -170]),
        (leg(80, 10, 90, 0), leg(90, 50, 80, 60), [90, 0]),
        (leg(0, 0, 0, 1e-6), leg(0, 1e-6, 1e-9, 2, LOXODROME), [0, 1e-6]),
        (leg(3, 4, 5, 6), leg(9, 6, 1, 6), [5, 6]),
        (leg(0, 1, 0, 1), leg(0, 0, 0, 2), [0, 1]),
    ],
)
def test_crossings_of_every_number(first, second, expected):
    solution = solve(Crossing(WGS84, first, second))
    assert coordinates(solution) == pytest.approx(expected, abs=6e-11)
    assert not solution.overlap


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (leg(0, 0, 0, 2), leg(0, 1, 0, 3), [0, 1, 0, 2]),
        (leg(9, 5, 1, 5), leg(2, 5, 3, 5, LOXODROME), [3, 5, 2, 5]),
        (leg(7, 1, 7, 4, LineType.PARALLEL), leg(7, 3, 7, 0, LOXODROME), [7, 1, 7, 3]),
        (leg(1, 2, 3, 4), leg(3, 4, 1, 2), [1, 2, 3, 4]),
    ],
)
def test_overlaps_give_the_shared_stretch_in_order(first, second, expected):
    solution = solve(Crossing(WGS84, first, second))
    assert solution.overlap
    assert coordinates(solution) == expected


def test_a_parallel_cuts_a_geodesic_twice_or_grazes_it_or_misses():
    vertex = Position(45, 0)
    arch = Leg(shoot(vertex, 270, 2e5), shoot(vertex, 90, 3e5))
    west, east = shoot(vertex, 270, 1e3), shoot(vertex, 90, 1e3)
    twice, touch, miss = (
        solve(Crossing(WGS84, arch, leg(lat, 5, lat, -5, LOXODROME))) for lat in (west.lat, 45, 45.00000001)
    )
    assert all(apart(*pair) <= twice.accuracy for pair in zip(twice.positions, (west, east), strict=True))
    assert (touch.status, "ill-conditioned" in touch.reason) == (Status.DECLINED, True)
    assert coordinates(miss) == []


def test_the_mercator_northing_is_the_isometric_latitude():
    """On a sphere, the loxodrome's middle longitude has the mean of asinh(tan(latitude))."""
    mean = (math.asinh(math.tan(math.radians(55))) + math.asinh(math.tan(math.radians(58)))) / 2
    solution = solve(Crossing(SPHERE, leg(55, 0, 58, 4, LOXODROME), leg(50, 2, 60, 2)))
    assert coordinates(solution) == pytest.approx([math.degrees(math.atan(math.sinh(mean))), 2], abs=1e-12)


def test_karneys_crossings_and_foot():
    def values(name):
        rows = read_rows(external("geodesy", "karney_intersection", name))
        return [[float(text) for text in row.values()] for row in rows]

    (row,) = values("segments.csv")
    solution = solve(Crossing(WGS84, leg(*row[:4]), leg(*row[4:8])))
    assert apart(solution.position, Position(*row[8:])) <= solution.accuracy
    (row,) = values("point_to_line.csv")
    solution = solve(Nearest(WGS84, leg(*row[:4]), Position(*row[4:6])))
    assert apart(solution.position, Position(*row[6:])) <= solution.accuracy
    for row in values("azimuth_lines.csv"):
        first, second = (
            Leg(*(shoot(Position(lat, lon), azimuth, along + more) for more in (-1e6, 1e6)))
            for lat, lon, azimuth, along in (row[:3] + row[6:7], row[3:6] + row[7:8])
        )
        assert apart(solve(Crossing(WGS84, first, second)).position, Position(*row[8:])) < 0.8  # 5 decimals


def test_beyond_the_square_offset_range_the_terminal_is_nearest():
    solution = solve(Nearest(WGS84, leg(29, -89, 28, -90), Position(27, -91)))
    assert solution.position == Position(28, -90)
    assert solution.distance_m == pytest.approx(148467.217, abs=5e-4)
    assert solution.azimuths_deg == pytest.approx((41.494031, 41.955807), abs=5e-7)


def test_a_geodesic_due_east_stands_off_the_parallel():
    line = geodesic().InverseLine(45, -130, 45, -125)
    middle = Position(line.Position(line.s13 / 2)["lat2"], -127.5)
    solution = solve(Nearest(WGS84, leg(45, -130, 45, -125, LineType.PARALLEL), middle))
    assert solution.distance_m == pytest.approx(3041.8, abs=0.05)
    assert apart(solution.position, Position(45, -127.5)) <= solution.accuracy


@pytest.mark.parametrize("point", [(62, 3), (54.01, 9.99), (40, 40)])
def test_nearest_by_loxodrome_minimises_the_length_on_the_ground(point):
    with mpmath.workdps(40):
        start, end, here = (mpmath.asinh(mpmath.tan(mpmath.radians(lat))) for lat in (30, 70, point[0]))

        def place(share):
            return mpmath.degrees(mpmath.atan(mpmath.sinh(start + share * (end - start)))), 20 * share

        def length(share):
            lat, lon = place(share)
            slope = mpmath.radians(lon - point[1]) / (start + share * (end - start) - here)
            return 6371000 * abs(mpmath.radians(lat - point[0])) * mpmath.hypot(1, slope)

        rough = min((mpmath.mpf(index) / 1000 for index in range(1001)), key=length)
        best = mpmath.findroot(lambda x: mpmath.diff(lambda y: length(y) ** 2, x), (rough, rough + 1e-4))
        foot, distance = Position(*map(float, place(best))), float(length(best))
    solution = solve(Nearest(SPHERE, leg(30, 0, 70, 20, LOXODROME), Position(*point), LOXODROME))
    assert apart(solution.position, foot, SPHERE) <= solution.accuracy < 1e-5
    assert abs(solution.distance_m - distance) <= solution.accuracy


BOX = [(-17, 179), (-17, -179), (-16, -179), (-16, 179)]
CAP = [(85, 0), (85, 90), (85, 180), (85, -90)]


@pytest.mark.parametrize(
    ("corners", "line", "expected"),
    [
        (BOX, GEODESIC, 23631413768.4),
        (BOX, LOXODROME, 23629581390.8),
        (CAP, GEODESIC, 624537055980.0),
        (CAP, LOXODROME, 979155200115.1),
    ],
)
def test_the_antimeridian_and_a_pole_inside(corners, line, expected):
    for sign in (1, -1):
        solution = solve(Area(WGS84, ring(corners[::sign], line)))
        assert abs(solution.area_m2 - sign * expected) <= solution.accuracy + 0.05
        assert solution.accuracy < 1


def test_a_box_less_its_hole():
    outer, hole = (
        solve(Area(WGS84, ring([(27 + d, -91 + d), (27 + d, -90 - d), (28 - d, -90 - d), (28 - d, -91 + d)])))
        for d in (0, 0.25)
    )
    assert outer.area_m2 - hole.area_m2 == pytest.approx(8212101416.7, abs=0.05)


def test_karneys_polygons():
    declined = []
    for row in read_rows(external("geodesy", "karney_planimeter", "polygons.csv")):
        corners = [tuple(map(sexagesimal, pair.split())) for pair in row["vertices_lat_lon"].split(";")]
        solution = solve(Area(WGS84, ring(corners, LOXODROME if row["edges"] == "rhumb" else GEODESIC)))
        if solution.status is Status.DECLINED:
            declined.append(row["test"])
            continue
        assert abs(solution.area_m2 - float(row["area_m2"])) <= float(row["area_tol_m2"]), row["test"]
        assert not row["perimeter_m"] or abs(solution.distance_m - float(row["perimeter_m"])) <= 1
    assert declined == ["Planimeter11"]  # loxodromes over exactly 180°


def test_the_areas_under_karneys_rhumbs():
    for row in read_rows(external("geodesy", "karney_rhumb", "inverse.csv")):
        lat1, lon1, lat2, lon2 = (sexagesimal(row[name]) for name in ("lat1", "lon1", "lat2", "lon2"))
        if lat2 < 90:
            solution = solve(Area(WGS84, _under(lat1, lon1, lat2, lon2)))
            assert abs(solution.area_m2 - float(row["S12_m2"])) <= solution.accuracy + 0.5


def _under(lat1, lon1, lat2, lon2):
    return ring([(lat1, lon1), (0, lon1), (0, lon2), (lat2, lon2)], LOXODROME)


@pytest.mark.parametrize(
    ("name", "ellipsoid", "line", "expected"),
    [
        ("jpda_2002_agd66.csv", Ellipsoid("Australian National", 6378160, 298.25), GEODESIC, 35_038_941_634),
        ("greater_sunrise_unit_area_gda94.csv", GRS80, LOXODROME, 2_627_540_826),
    ],
)
def test_timor_sea_areas(name, ellipsoid, line, expected):
    rows = read_rows(external("boundaries", "timor_sea", name))
    solution = solve(
        Area(ellipsoid, ring([(sexagesimal(r["lat"]), sexagesimal(r["lon"])) for r in rows], line))
    )
    assert abs(solution.area_m2) == pytest.approx(expected, abs=2)


@pytest.mark.parametrize("method", ["lune", "equal_area_northing"])
def test_each_area_method_catches_a_fault_in_the_other(monkeypatch, method):
    honest = getattr(Surface, method)
    monkeypatch.setattr(Surface, method, lambda self, lat: honest(self, lat) * (1 + 1e-10))
    assert solve(Area(WGS84, ring(BOX))).status is Status.FAILED


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (Crossing(WGS84, leg(80, 0, 80, 180), leg(80, 90, 80, -90)), "pole"),
        (Crossing(WGS84, leg(0, 0, 0, 2), leg(-1e-8, 0, 1e-8, 2)), "graze"),
        (Crossing(WGS84, leg(-1, -1, 1, 1), leg(1e-15, 0, 1, -1)), "reaches the other"),
        (Crossing(WGS84, leg(-1, -1, 1, 1), leg(0, 0, 1, 1)), "graze"),
        (Nearest(WGS84, leg(80, 0, 80, 50, LOXODROME), Position(90, 0)), "equally near"),
        (Nearest(WGS84, leg(80, -80, 80, 80, LOXODROME), Position(85, 180)), "equally near"),
        (Nearest(WGS84, leg(80, 0, 80, 180), Position(70, 40), LOXODROME), "pole"),
        (Nearest(WGS84, leg(70, 170, 70, -160), Position(70, 0), LOXODROME), "opposite meridian"),
        (Area(WGS84, ring(BOX)[:-1]), "closed ring"),
        (Area(WGS84, ring([(0, 0), (0, 120), (0, -120)])), "halves"),
    ],
)
def test_what_is_declined(problem, reason):
    solution = solve(problem)
    assert solution.status is Status.DECLINED
    assert reason in solution.reason
