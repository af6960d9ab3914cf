"""The projection solver's latitudes, plane curves, geodesics and loxodromes."""

import math
import random
from itertools import islice

import mpmath
import pytest

from boundaryqa.geodesy import CLARKE_1866, WGS84, Ellipsoid, Leg, LineType, Position
from boundaryqa.geodesy.problems import Area, Direct, Inverse, Midpoint, Nearest, Status
from boundaryqa.solvers.projection import legs, solve
from boundaryqa.solvers.projection.surface import Surface
from support import apart, external, geodesic, read_rows, shoot

LOXODROME = LineType.LOXODROME
ELLIPSOIDS = [WGS84, CLARKE_1866, Ellipsoid("sphere", 6371000, 0), Ellipsoid("flattest", 6378137, 100)]


def angle(text):
    """Degrees from decimal or D:M:S text, with or without a hemisphere letter."""
    parts = text.rstrip("NSEW").split(":")
    return sum(float(part) / 60**place for place, part in enumerate(parts)) * (-1 if text[-1] in "SW" else 1)


def swing_m(first, second, length):
    return abs(math.radians(math.remainder(first - second, 360))) * length


def exact_latitudes(ellipsoid, lat):
    """Isometric latitude, meridian distance and lune area, as integrals of the radii of curvature."""
    e2, lat = mpmath.mpf(ellipsoid.eccentricity_squared), mpmath.radians(lat)
    e, sine = mpmath.sqrt(e2), mpmath.sin(lat)
    arc = mpmath.ellipe(lat, e2) - e2 * sine * mpmath.cos(lat) / mpmath.sqrt(1 - e2 * sine**2)
    lune = mpmath.quad(lambda x: (1 - e2) / (1 - e2 * x * x) ** 2, [0, sine])
    return mpmath.asinh(mpmath.tan(lat)) - e * mpmath.atanh(e * sine), arc * ellipsoid.semi_major_axis, lune


@pytest.mark.parametrize("lat", [-89, -45, 0, 1e-6, 27.9, 60, 80])
def test_the_six_auxiliary_latitudes_meet_their_definitions(lat):
    surface, phi = Surface(WGS84), math.radians(lat)
    isometric, arc, lune = exact_latitudes(WGS84, lat)
    _, quadrant, cap = exact_latitudes(WGS84, 90)
    axes = WGS84.semi_minor_axis / WGS84.semi_major_axis
    assert abs(surface.conformal(phi) - mpmath.atan(mpmath.sinh(isometric))) * surface.a < 8.5e-6
    assert surface.isometric(phi) == pytest.approx(isometric, abs=1e-13)
    assert surface.authalic(phi) == pytest.approx(mpmath.asin(lune / cap), abs=1e-13)
    assert surface.rectifying(phi) == pytest.approx(arc / quadrant * math.pi / 2, abs=1e-14)
    assert surface.geocentric(phi) == pytest.approx(math.atan(axes**2 * math.tan(phi)), abs=1e-14)
    assert surface.parametric(phi) == pytest.approx(math.atan(axes * math.tan(phi)), abs=1e-14)
    assert surface.from_isometric(float(isometric)) == pytest.approx(phi, abs=1e-15)


def test_karneys_geodesics_are_within_accuracy_or_almost_antipodal():
    for row in islice(read_rows(external("geodesy", "geodtest", "geodtest_short.csv")), 0, None, 3):
        line = {name: float(text) for name, text in row.items()}
        start, end = Position(line["lat1"], line["lon1"]), Position(line["lat2"], line["lon2"])
        direct = solve(Direct(WGS84, start, line["azi1"], line["s12"]))
        assert apart(direct.position, end) <= direct.accuracy < 3e-8
        inverse = solve(Inverse(WGS84, Leg(start, end)))
        if inverse.solved:
            assert abs(inverse.distance_m - line["s12"]) <= inverse.accuracy
            assert swing_m(inverse.azimuths_deg[0], line["azi1"], line["m12"]) <= inverse.accuracy
        else:
            assert inverse.status is Status.DECLINED
            assert line["s12"] > 19.75e6


@pytest.mark.parametrize("ellipsoid", ELLIPSOIDS, ids=lambda each: each.name)
def test_geodesics_from_poles_the_equator_and_the_antimeridian(ellipsoid):
    draw = random.Random(1)
    for _ in range(150):
        start = Position(draw.choice([90, -89.9999999, 0, draw.uniform(-90, 90)]), draw.choice([180, 12.3]))
        azimuth, length = draw.choice([0, 90, 180, draw.uniform(0, 360)]), 10 ** draw.uniform(-1, 7.27)
        end = shoot(start, azimuth, length, ellipsoid)
        direct = solve(Direct(ellipsoid, start, azimuth, length))
        assert apart(direct.position, end, ellipsoid) <= direct.accuracy
        true = geodesic(ellipsoid).Inverse(end.lat, end.lon, start.lat, start.lon)
        inverse = solve(Inverse(ellipsoid, Leg(end, start)))
        assert abs(inverse.distance_m - length) <= inverse.accuracy
        for found, name in zip(inverse.azimuths_deg, ("azi1", "azi2"), strict=True):
            assert swing_m(found, true[name], length) <= inverse.accuracy


def test_the_corrected_plane_curve_is_good_to_a_millimetre_at_500_km():
    start = Position(30, 0)
    assert solve(Inverse(WGS84, Leg(start, shoot(start, 45, 500e3)))).accuracy < 1e-3


def test_a_wrong_plane_curve_shows_in_the_accuracy(monkeypatch):
    honest = legs.plane_curve
    monkeypatch.setattr(legs, "plane_curve", lambda *ends: honest(*ends)._replace(length_m=148468.217))
    assert solve(Inverse(WGS84, Leg(Position(28, -90), Position(27, -91)))).accuracy > 0.999


def test_the_end_azimuth_is_forward():
    solution = solve(Inverse(WGS84, Leg(Position(28, -90), Position(27, -91))))
    assert solution.distance_m == pytest.approx(148467.217, abs=5e-4)
    assert solution.azimuths_deg == pytest.approx((221.955807, 221.494031), abs=5e-7)


@pytest.mark.parametrize(
    ("end_lat", "line", "length"),
    [
        (45.000000000001, LOXODROME, 394234.175),
        (45, LineType.PARALLEL, 394234.175),
        (45, LineType.GEODESIC, 394171.607),
    ],
)
def test_due_east(end_lat, line, length):
    solution = solve(Inverse(WGS84, Leg(Position(45, -130), Position(end_lat, -125), line)))
    assert solution.distance_m == pytest.approx(length, abs=5e-4)


@pytest.mark.parametrize("ellipsoid", ELLIPSOIDS, ids=lambda each: each.name)
def test_loxodromes_against_40_digits(ellipsoid):
    draw = random.Random(2)
    for _ in range(15):
        lat = draw.choice([89.9999, -89, draw.uniform(-80, 80)])
        end_lat = draw.choice([lat - 10 ** draw.uniform(-12, -1), draw.uniform(-89, 89)])
        start, end = Position(lat, 170), Position(end_lat, 170 + draw.uniform(-179, 179))
        with mpmath.workdps(40):
            (tau1, arc1, _), (tau2, arc2, _) = (exact_latitudes(ellipsoid, each) for each in (lat, end_lat))
            course = mpmath.atan2(mpmath.radians(mpmath.mpf(end.lon) - 170), tau2 - tau1)
            length, azimuth = float((arc2 - arc1) / mpmath.cos(course)), float(mpmath.degrees(course))
        inverse = solve(Inverse(ellipsoid, Leg(start, end, LOXODROME)))
        assert abs(inverse.distance_m - length) <= inverse.accuracy
        assert swing_m(inverse.azimuths_deg[1], azimuth, length) <= inverse.accuracy
        direct = solve(Direct(ellipsoid, start, azimuth, length, LOXODROME))
        assert apart(direct.position, end, ellipsoid) <= direct.accuracy


def test_karneys_inverse_rhumbs():
    def half_unit(text):
        return 0.5 * 10.0 ** -len(text.partition(".")[2])

    for row in read_rows(external("geodesy", "karney_rhumb", "inverse.csv")):
        start, end = (Position(angle(row[f"lat{n}"]), angle(row[f"lon{n}"])) for n in (1, 2))
        solution = solve(Inverse(WGS84, Leg(start, end, LOXODROME)))
        assert abs(solution.distance_m - float(row["s12_m"])) <= solution.accuracy + half_unit(row["s12_m"])
        printed = 0.05 / 3600 if ":" in row["azi12"] else 1e-12
        assert solution.azimuths_deg[0] == pytest.approx(angle(row["azi12"]), abs=printed)


def test_karneys_direct_rhumbs():
    for row in read_rows(external("geodesy", "karney_rhumb", "direct.csv")):
        start = Position(angle(row["lat1"]), angle(row["lon1"]))
        end = solve(Direct(WGS84, start, angle(row["azi12"]), float(row["s12_m"]), LOXODROME)).position
        assert (end.lat, end.lon) == pytest.approx((angle(row["lat2"]), angle(row["lon2"])), abs=0.05 / 3600)


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (Inverse(WGS84, Leg(Position(10, 20), Position(-10.1, -160.2))), "antipodal"),
        (Inverse(WGS84, Leg(Position(10, 0), Position(20, 180), LOXODROME)), "either way"),
        (Inverse(WGS84, Leg(Position(91, 0), Position(0, 0))), "not a latitude"),
        (Inverse(WGS84, Leg(Position(0, 0), Position(0, math.nan))), "not a latitude"),
        (Direct(WGS84, Position(80, 0), 10, 2e6, LOXODROME), "pole"),
        (Direct(WGS84, Position(0, 0), 10, math.inf), "no azimuth and length"),
        (Nearest(WGS84, Leg(Position(0, 0), Position(1, 1)), Position(math.nan, 0)), "not a latitude"),
        (Area(WGS84, ()), "closed ring"),
        (Midpoint(WGS84, Position(0, 0), Position(1, 1)), "Midpoint"),
    ],
)
def test_what_is_declined(problem, reason):
    solution = solve(problem)
    assert solution.status is Status.DECLINED
    assert reason in solution.reason
