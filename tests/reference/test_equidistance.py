"""Equidistant points, against figures built by shooting geodesics from a known answer."""

import math

import mpmath
import pytest

from boundaryqa.geodesy import CLARKE_1866, WGS84, Ellipsoid, Leg, LineType, Position
from boundaryqa.geodesy.problems import (
    AtDistance,
    Direct,
    Midpoint,
    OnBisector,
    OnPerpendicular,
    Status,
    TurningPoint,
)
from boundaryqa.reference import distance, offset, separation, solve, solve_exactly
from support import apart, bearing, shoot

GEODESIC, RHUMB = LineType.GEODESIC, LineType.LOXODROME
SPHERE = Ellipsoid("sphere", 6371000.0, 0.0)
CENTRE = Position(47, -62)
EQUATOR = Leg(Position(0, 0), Position(0, 2))
# Ellipsoid, answer, distance, and the azimuths of the features in clockwise order.
REGIMES = {
    "metres": (WGS84, CENTRE, 5, (10, 130, 250)),
    "due east and west": (CLARKE_1866, Position(0, 180), 22224, (0, 90, 270)),
    "around a pole": (WGS84, Position(-89.5, 30), 370400, (200, 340, 50)),
    "lateral": (WGS84, CENTRE, 370400, (70, 90, 110)),
    "long": (SPHERE, Position(-20, 100), 4000000, (20, 140, 280)),
}


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(50):
        yield


def go(start, azimuth, length, line=GEODESIC, ellipsoid=WGS84):
    return solve_exactly(Direct(ellipsoid, start, azimuth, length, line))


def feature(centre, azimuth, length, line=None, ellipsoid=WGS84, reach=(-0.05, 0.1)):
    """A point, or a segment square to the line of sight with the centre on its right."""
    foot = go(centre, azimuth, length, ellipsoid=ellipsoid)
    if line is None:
        return foot.position
    ends = [go(foot.position, foot.azimuths_deg[1] + 90, length * each, line, ellipsoid) for each in reach]
    return Leg(ends[0].position, ends[1].position, line)


def assert_at(exact, centre, length, ellipsoid=WGS84):
    assert exact.solved, exact.reason
    assert separation(ellipsoid, centre, exact.position) < min(1e-33 * exact.condition, 1e-25)
    assert abs(exact.distance_m - length) < 1e-33 * exact.condition
    assert exact.residual_m < 1e-33


@pytest.mark.parametrize("regime", REGIMES)
@pytest.mark.parametrize(
    "lines", [(None, None, None), (None, RHUMB, None), (GEODESIC, None, GEODESIC), (GEODESIC, RHUMB, RHUMB)]
)
def test_turning_points_and_points_at_a_distance(regime, lines):
    ellipsoid, centre, length, azimuths = REGIMES[regime]
    features = tuple(
        feature(centre, *each, ellipsoid) for each in zip(azimuths, [length] * 3, lines, strict=True)
    )
    assert_at(solve_exactly(TurningPoint(ellipsoid, features)), centre, length, ellipsoid)
    assert_at(solve_exactly(AtDistance(ellipsoid, *features[:2], length, "right")), centre, length, ellipsoid)


@pytest.mark.parametrize(
    ("centre", "length", "azimuths"),
    [
        (Position(90, 0), 370400, (0, 100, 200)),
        (CENTRE, 19_000_000, (0, 100, 200)),
        (CENTRE, 9_000_000, (40, "40.0001", "40.0003")),
        (CENTRE, 22224, (40, "40.00001", "40.00003")),
    ],
)
def test_the_order_picks_the_root(centre, length, azimuths):
    points = tuple(feature(centre, each, length) for each in azimuths)
    assert_at(solve_exactly(TurningPoint(WGS84, points, clockwise=True)), centre, length)
    assert_at(solve_exactly(TurningPoint(WGS84, points[::-1], clockwise=False)), centre, length)


def test_a_guess_at_the_wrong_root_does_not_override_the_rules():
    points = (Position(58, -152), Position(60, -146), Position(57, -144))
    far = solve(TurningPoint(WGS84, points, clockwise=False))
    assert [apart(far.position, each) for each in points] == pytest.approx([far.distance_m] * 3, abs=1e-7)
    assert far.distance_m > 19e6
    near = solve(TurningPoint(WGS84, points), guess=far.position)
    assert (near.position.lat, near.position.lon) == pytest.approx(
        (57.9512105139, -147.7753483987), abs=5e-11
    )
    assert near.distance_m == pytest.approx(250003.9018, abs=5e-5)
    left = solve(AtDistance(WGS84, EQUATOR.start, EQUATOR.end, 200e3, "left"), guess=Position(-1.5, 1))
    assert left.position.lat > 1


@pytest.mark.parametrize("lat", [90, -90])
def test_a_guess_settles_a_tie(lat):
    points = (Position(0, 0), Position(0, 10), Position(0, 100))
    assert solve(TurningPoint(WGS84, points), guess=Position(lat * 0.9, 0)).position.lat == lat


@pytest.mark.parametrize(("beyond", "solved"), [(0.0009, True), (0.0011, False)])
def test_a_foot_may_be_a_millimetre_beyond_a_segment_and_no_more(beyond, solved):
    segment = feature(CENTRE, 0, 1000, GEODESIC, reach=(beyond / 1000, 0.1))
    first, second = feature(CENTRE, 120, 1000), feature(CENTRE, 240, 1000)
    problems = [
        TurningPoint(WGS84, (segment, first, second)),
        AtDistance(WGS84, segment, first, 1000, "right"),
        Midpoint(WGS84, CENTRE, segment),
        OnPerpendicular(WGS84, feature(CENTRE, 120, 1000, GEODESIC, reach=(0, 1)), 0, segment),
    ]
    assert [solve(each, guess=CENTRE).solved for each in problems] == [solved] * 4


@pytest.mark.parametrize("line", [GEODESIC, RHUMB])
def test_a_segment_with_its_own_end(line):
    segment = feature(CENTRE, 0, 22224, line, reach=(0, 1))
    features = (segment.start, segment, feature(CENTRE, 150, 22224))
    assert_at(solve_exactly(TurningPoint(WGS84, features)), CENTRE, 22224)
    assert_at(solve_exactly(TurningPoint(WGS84, features, clockwise=True)), CENTRE, 22224)
    assert not solve(TurningPoint(WGS84, features, clockwise=False)).distance_m < 1e7


def test_the_inside_of_a_corner():
    corner = shoot(CENTRE, 0, 30e3)
    back = bearing(corner, CENTRE)
    arms = (Leg(shoot(corner, back + 40, 50e3), corner), Leg(corner, shoot(corner, back - 40, 50e3)))
    length = float(distance(WGS84, CENTRE, arms[0]))
    assert apart(solve(TurningPoint(WGS84, (*arms, shoot(CENTRE, 170, length)))).position, CENTRE) < 1e-7


@pytest.mark.parametrize("regime", REGIMES)
@pytest.mark.parametrize("line", [None, GEODESIC, RHUMB])
def test_points_on_a_known_line(regime, line):
    ellipsoid, centre, length, azimuths = REGIMES[regime]
    other = feature(centre, azimuths[1], length, line, ellipsoid)
    # Seen from beyond a pole, the foot on a loxodrome would be its farthest point.
    half = length // 20 + 1
    ends = [
        feature(centre, azimuths[1] + turn, half, kind, ellipsoid) for turn, kind in ((180, None), (0, line))
    ]
    assert_at(solve_exactly(Midpoint(ellipsoid, *ends)), centre, half, ellipsoid)
    segment = feature(centre, azimuths[0], length, line or GEODESIC, ellipsoid, (-0.0625, 0.1875))
    assert_at(
        solve_exactly(OnPerpendicular(ellipsoid, segment, 0.25, other, "right")), centre, length, ellipsoid
    )
    if line:
        corner = go(centre, azimuths[0], length, ellipsoid=ellipsoid)
        ends = [
            go(corner.position, corner.azimuths_deg[1] + turn, length, line, ellipsoid) for turn in (50, -50)
        ]
        for first, last in (ends, ends[::-1]):
            arms = Leg(first.position, corner.position, line), Leg(corner.position, last.position, line)
            assert_at(solve_exactly(OnBisector(ellipsoid, *arms, other)), centre, length, ellipsoid)


def test_a_perpendicular_has_a_root_on_each_side():
    near, far = (
        solve(OnPerpendicular(WGS84, EQUATOR, 0.5, Position(-1, 2), side)) for side in (None, "left")
    )
    assert near.position.lat < 0 < far.position.lat
    assert apart(far.position, Position(-1, 2)) == pytest.approx(
        apart(far.position, Position(0, 1)), abs=1e-7
    )


def test_circles_that_touch_and_circles_that_miss():
    points = feature(CENTRE, 30, 22224), feature(CENTRE, 210, 22224)
    touch = solve_exactly(AtDistance(WGS84, *points, 22224.000000001))
    assert separation(WGS84, CENTRE, touch.position) == pytest.approx(math.sqrt(2 * 22224e-9), rel=1e-4)
    assert touch.condition > 1e6
    assert solve(AtDistance(WGS84, *points, 22223.999999999)).status is Status.FAILED
    assert solve(AtDistance(WGS84, Position(0, 0), Position(0, 2), 1e5)).status is Status.FAILED


def test_the_condition_is_the_movement_for_a_metre_of_error():
    azimuths = (80, 90, 100)
    points = tuple(shoot(CENTRE, each, 370400) for each in azimuths)
    moved = tuple(
        shoot(CENTRE, each, 370400 + push) for each, push in zip(azimuths, (-1, 1, -1), strict=True)
    )
    movement = apart(solve(TurningPoint(WGS84, moved)).position, CENTRE)
    assert solve_exactly(TurningPoint(WGS84, points)).condition == pytest.approx(movement, rel=0.01)


@pytest.mark.parametrize("line", [GEODESIC, RHUMB])
def test_distance_to_a_segment_includes_its_ends(line):
    assert abs(distance(WGS84, CENTRE, feature(CENTRE, 70, 370400, line)) - 370400) < 1e-33
    aside = feature(CENTRE, 70, 370400, line, reach=(0.1, 0.5))
    assert float(distance(WGS84, CENTRE, aside)) == pytest.approx(apart(CENTRE, aside.start), abs=1e-8, rel=0)


@pytest.mark.parametrize("metres", [0, 0.001, -100, 5000])
@pytest.mark.parametrize("lines", [(None, None), (None, GEODESIC), (RHUMB, GEODESIC)])
def test_offset_from_an_equidistance_line(lines, metres):
    # The segments stop short of their feet, so they must be taken as extended.
    first, second = (
        feature(CENTRE, *each, reach=(0.1, 0.5)) for each in zip((20, 80), [22224] * 2, lines, strict=True)
    )
    point = go(CENTRE, 140, metres).position
    found = offset(WGS84, point, first, second, guess=shoot(CENTRE, 50, 900))
    assert found.distance_m == pytest.approx(abs(metres), abs=1e-30, rel=1e-15)
    assert found.position == CENTRE


@pytest.mark.parametrize("metres", [175, -20000])
@pytest.mark.parametrize("line", [None, GEODESIC, RHUMB])
def test_offset_from_a_limit(line, metres):
    point = go(CENTRE, 200, metres).position
    found = offset(WGS84, point, feature(CENTRE, 20, 22224, line), 22224.0, guess=shoot(CENTRE, 100, 3000))
    assert (found.position, found.distance_m) == (CENTRE, abs(metres))


def test_offset_where_the_features_meet():
    found = offset(WGS84, Position(0, -0.001), EQUATOR.start, EQUATOR, guess=Position(0.1, 0))
    assert found.distance_m == pytest.approx(6378137 * math.radians(0.001))
    assert "region" in offset(WGS84, CENTRE, EQUATOR.start, EQUATOR.start, guess=CENTRE).reason
