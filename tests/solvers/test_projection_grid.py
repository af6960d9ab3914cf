"""The projection solver's map planes and grid crossings."""

import math
import random

import pyproj
import pytest

from boundaryqa.geodesy import GRS80, WGS84, Ellipsoid, Leg, LineType, Position
from boundaryqa.geodesy.planes import LambertPlane, TransverseMercatorPlane
from boundaryqa.geodesy.problems import GridCrossing, Status
from boundaryqa.solvers.projection import solve
from boundaryqa.solvers.projection.planes import projection_of
from boundaryqa.solvers.projection.surface import Surface
from support import apart, gigs, shoot
from support.gigs import UTM_31

# On an exact sphere PROJ takes another formula, whose northing can be 9 cm out on the equator.
ELLIPSOIDS = [WGS84, Ellipsoid("almost a sphere", 6371000, 1e9), Ellipsoid("flattest", 6378137, 100)]
LOUISIANA_SOUTH = LambertPlane(28.5, -(91 + 20 / 60), 30.7, 29.3, false_easting_m=1e6)


def project(ellipsoid, plane, point):
    lon = math.remainder(point.lon - plane.origin_lon, 360)
    return projection_of(Surface(ellipsoid), plane).project(math.radians(point.lat), math.radians(lon))


def proj(ellipsoid, plane):
    kind = {"proj": "tmerc"}
    if isinstance(plane, LambertPlane):
        kind = {"proj": "lcc", "lat_1": plane.first_parallel, "lat_2": plane.second_parallel}
    origin = {"lat_0": plane.origin_lat, "lon_0": plane.origin_lon, "k_0": plane.scale}
    offsets = {"x_0": plane.false_easting_m, "y_0": plane.false_northing_m}
    terms = {"a": ellipsoid.semi_major_axis, "f": ellipsoid.flattening} | kind | origin | offsets
    return pyproj.Transformer.from_pipeline(" ".join(f"+{k}={v}" for k, v in terms.items())).transform


def test_mugniers_example():
    start = Position(27 + 33 / 60 + 6 / 3600, -(96 + 30 / 60 + 21 / 3600))
    end = Position(28 + 36 / 3600, -(90 + 8 / 60 + 18 / 3600))
    solution = solve(GridCrossing(GRS80, Leg(start, end, LineType.LOXODROME), LOUISIANA_SOUTH, "x", 1e6))
    x, y, _ = project(GRS80, LOUISIANA_SOUTH, solution.position)
    assert (x, y) == pytest.approx((1e6, -63845.565), abs=1e-3)
    assert round(y, 3) == -63845.566  # as printed; .565 is the northing of the rounded latitude
    assert (solution.position.lat - 27 - 55 / 60) * 3600 == pytest.approx(26.8778, abs=5e-5)
    assert solution.position.lon == pytest.approx(-(91 + 20 / 60), abs=1e-12)
    assert solution.accuracy < 1e-6


@pytest.mark.parametrize("name", gigs.PLANES)
def test_gigs_forward_and_as_grid_crossings(name):
    ellipsoid, plane = gigs.PLANES[name]
    rows = list(gigs.projected(name))
    assert len(rows) >= 10
    for point, x, y in rows:
        assert math.dist(project(ellipsoid, plane, point)[:2], (x, y)) <= 0.03
        for axis, value, azimuth in (("x", x, 90), ("y", y, 0)):
            leg = Leg(shoot(point, azimuth, -500, ellipsoid), shoot(point, azimuth, 700, ellipsoid))
            assert apart(solve(GridCrossing(ellipsoid, leg, plane, axis, value)).position, point) <= 0.03


@pytest.mark.parametrize("ellipsoid", ELLIPSOIDS, ids=lambda each: each.name)
def test_the_gauss_kruger_bound_holds_over_its_whole_reach(ellipsoid):
    exact = proj(ellipsoid, UTM_31)
    worst = 0
    for lat in range(0, 90, 2):
        for lon in (3, 4, 6, 9, 12, 15):
            x, y, error = project(ellipsoid, UTM_31, Position(lat, lon))
            true_x, true_y = exact(lon, lat)
            worst = max(worst, abs(x - true_x) / error, abs(y - true_y) / error)
    assert 0.5 < worst <= 1


@pytest.mark.parametrize("plane", [UTM_31, LOUISIANA_SOUTH, LambertPlane(-40, 179, -30, -50)], ids=str)
def test_legs_meet_the_grid_line_where_they_were_laid(plane):
    draw = random.Random(3)
    for ellipsoid in ELLIPSOIDS * 20:
        point = Position(draw.uniform(-70, 70), plane.origin_lon + draw.uniform(-4, 4))
        azimuth, length = draw.uniform(0, 360), 10 ** draw.uniform(1, 5.3)
        leg = Leg(shoot(point, azimuth, -length, ellipsoid), shoot(point, azimuth, length / 3, ellipsoid))
        for axis, value in zip("xy", proj(ellipsoid, plane)(point.lon, point.lat), strict=True):
            solution = solve(GridCrossing(ellipsoid, leg, plane, axis, value))
            assert (
                min(apart(each, point, ellipsoid) for each in solution.positions) <= solution.accuracy < 0.1
            )


def test_a_parallel_meets_a_northing_twice_or_grazes_it_or_misses():
    exact = proj(WGS84, UTM_31)
    leg = Leg(Position(50, 5), Position(50, 0), LineType.PARALLEL)
    twice, touch, miss = (
        solve(GridCrossing(WGS84, leg, UTM_31, "y", value))
        for value in (exact(3.01, 50)[1], exact(3, 50)[1], exact(3, 50)[1] - 1e-3)
    )
    assert [each.lon for each in twice.positions] == pytest.approx([3.01, 2.99], abs=1e-8)
    assert (touch.status, "ill-conditioned" in touch.reason) == (Status.DECLINED, True)
    assert (miss.status, miss.positions) == (Status.SOLVED, ())


def test_an_end_on_the_grid_line_counts():
    solution = solve(GridCrossing(WGS84, Leg(Position(50, 3), Position(51, 4)), UTM_31, "x", 5e5))
    assert apart(solution.position, Position(50, 3)) <= solution.accuracy < 1e-6


@pytest.mark.parametrize(
    ("end", "plane", "value", "reason"),
    [
        (Position(0, 15.1), UTM_31, 6e5, "12.1° from the central meridian"),
        (Position(0, 13), UTM_31, proj(WGS84, UTM_31)(13, 0)[0], "within the projection's error"),
        (Position(10, 3), UTM_31, 5e5, "grazes"),
        (Position(90, 3), UTM_31, 6e5, "pole"),
        (Position(0, 100), LOUISIANA_SOUTH, 0, "central meridian"),
        (Position(1, 4), LambertPlane(0, 0, -20, 20), 0, "apex"),
        (Position(1, 4), LambertPlane(90, 0, 90, 90), 0, "between the poles"),
        (Position(1, 4), TransverseMercatorPlane(0, math.nan), 0, "not a map plane"),
        (Position(1, 4), UTM_31, math.nan, "not a grid line"),
    ],
)
def test_what_is_declined(end, plane, value, reason):
    solution = solve(GridCrossing(WGS84, Leg(Position(0, 3), end), plane, "x", value))
    assert solution.status is Status.DECLINED
    assert reason in solution.reason
