"""The reference's geodesics and loxodromes against published lines and against quadrature."""

import random

import mpmath
import pytest

from boundaryqa.geodesy import WGS84, Ellipsoid, Leg, LineType, Position
from boundaryqa.geodesy.problems import Direct, Inverse
from boundaryqa.reference import separation, solve, solve_exactly
from support import apart, external, geodesic, read_rows

SPHERE = Ellipsoid("sphere", 6371000.0, 0.0)
FLATTEST = Ellipsoid("flattest", 6378137.0, 100.0)
RHUMB = LineType.LOXODROME
# Karney's test set in its own order: each regime and its first row.
REGIMES = {
    "random": 0,
    "nearly antipodal": 2000,
    "short": 3000,
    "one end near a pole": 4000,
    "ends near opposite poles": 5000,
    "nearly meridional": 6000,
    "nearly equatorial": 7000,
    "between vertices": 8000,
    "ending near a vertex": 9000,
}


@pytest.fixture(autouse=True)
def many_digits():
    with mpmath.workdps(50):
        yield


def inverse(start, end, line=LineType.GEODESIC, ellipsoid=WGS84):
    return solve(Inverse(ellipsoid, Leg(Position(*start), Position(*end), line)))


@pytest.mark.parametrize("regime", REGIMES)
def test_karneys_geodesics(regime):
    rows = read_rows(external("geodesy", "geodtest", "geodtest_short.csv"))[REGIMES[regime] :][:1000]
    for row in random.Random(regime).sample(rows, 25):
        start, end = Position(row["lat1"], row["lon1"]), Position(row["lat2"], row["lon2"])
        shot = solve_exactly(Direct(WGS84, start, row["azi1"], row["s12"]))
        assert separation(WGS84, end, shot.position) < 1e-10
        assert abs(shot.azimuths_deg[1] - mpmath.mpf(row["azi2"])) < 1e-17
        measured = solve_exactly(Inverse(WGS84, Leg(start, end)))
        assert abs(measured.distance_m - mpmath.mpf(row["s12"])) < 1e-10


@pytest.mark.parametrize("ellipsoid", [WGS84, FLATTEST])
@pytest.mark.parametrize(("lat", "azimuth", "arc"), [(10, 30, "2.5"), (-70, 100, "0.001"), (0, 1, "1.2")])
def test_the_series_agree_with_quadrature(ellipsoid, lat, azimuth, arc):
    f = 1 / mpmath.mpf(repr(ellipsoid.inverse_flattening))
    reduced, alpha = mpmath.atan((1 - f) * mpmath.tan(mpmath.radians(lat))), mpmath.radians(azimuth)
    sin_node = mpmath.sin(alpha) * mpmath.cos(reduced)
    cos_node = mpmath.sqrt(1 - sin_node**2)
    first = mpmath.atan2(mpmath.tan(reduced), mpmath.cos(alpha))
    last = first + mpmath.mpf(arc)

    def rate(sigma):
        return mpmath.sqrt(1 + f * (2 - f) / (1 - f) ** 2 * (cos_node * mpmath.sin(sigma)) ** 2)

    def omega(sigma):
        return mpmath.atan2(sin_node * mpmath.sin(sigma), mpmath.cos(sigma))

    length = 6378137 * (1 - f) * mpmath.quad(rate, [first, last])
    lag = f * sin_node * mpmath.quad(lambda sigma: (2 - f) / (1 + (1 - f) * rate(sigma)), [first, last])
    end_lat = mpmath.atan(mpmath.tan(mpmath.asin(cos_node * mpmath.sin(last))) / (1 - f))
    end = Position(mpmath.degrees(end_lat), mpmath.degrees(omega(last) - omega(first) - lag))
    shot = solve_exactly(Direct(ellipsoid, Position(lat, 0), azimuth, length))
    assert separation(ellipsoid, end, shot.position) < 1e-35
    assert abs(solve_exactly(Inverse(ellipsoid, Leg(Position(lat, 0), end))).distance_m - length) < 1e-35


@pytest.mark.parametrize("ellipsoid", [WGS84, SPHERE, FLATTEST])
def test_awkward_inverses_agree_with_geographiclib_and_lead_back_to_their_ends(ellipsoid):
    lats = [
        (0, 0),
        (1e-25, 0),
        (1e-9, -1e-9),
        (30, -30),
        (30, 30),
        (90, 10),
        (-90, 90),
        (90, 90),
        (-89.999, 90),
    ]
    for lat1, lat2 in [*lats, (45, 45.000000000001), (30, -30.000000000001), (0, -90)]:
        for lon in (0, 1e-13, -90, 179.3, -179.7, 179.999999999, 180):
            start, end = Position(lat1, 0), Position(lat2, lon)
            line = solve_exactly(Inverse(ellipsoid, Leg(start, end)))
            assert float(line.distance_m) == pytest.approx(apart(start, end, ellipsoid), abs=2e-8, rel=0)
            shot = solve_exactly(Direct(ellipsoid, start, line.azimuths_deg[0], line.distance_m))
            assert separation(ellipsoid, end, shot.position) < 1e-33


@pytest.mark.parametrize(
    "ends", [(90, 20, 10, 50), (-10, 50, -90, 20), (10, 5, -40, -170), (-60, 0, 20, -30)]
)
def test_azimuths_follow_geographiclib(ends):
    expected = geodesic().Inverse(*ends)
    found = inverse(ends[:2], ends[2:]).azimuths_deg
    assert found == pytest.approx((expected["azi1"], expected["azi2"]), abs=1e-11)


@pytest.mark.parametrize("length", [-3e6, 0, 3.3e7])
def test_a_geodesic_runs_backwards_and_more_than_half_way_round(length):
    expected = geodesic().Direct(40, 170, 60, length)
    found = solve(Direct(WGS84, Position(40, 170), 60, length)).position
    assert apart(found, Position(expected["lat2"], expected["lon2"])) < 3e-8


def test_lines_that_break_other_software():
    line = inverse((28, -90), (27, -91))
    assert line.distance_m == pytest.approx(148467.217, abs=5e-4)
    assert [each % 360 for each in line.azimuths_deg] == pytest.approx([221.955807, 221.494031], abs=5e-7)
    assert inverse((45, -130), (45.000000000001, -125), RHUMB).distance_m == pytest.approx(
        394234.175, abs=5e-4
    )
    assert inverse((45, -130), (45, -125)).distance_m == pytest.approx(394171.607, abs=5e-4)
    assert inverse((10, 20), (-10.1, -160.2)).distance_m == pytest.approx(19989724.584659, abs=5e-7)


@pytest.mark.parametrize("lats", [("-20", "75"), ("45", "45.0000000000000000000001"), ("80", "89.9999")])
def test_loxodromes_agree_with_quadrature(lats):
    f = 1 / mpmath.mpf("298.257223563")
    e2 = f * (2 - f)

    def mean(function):
        def between(share):
            return function(mpmath.radians(mpmath.mpf(lats[0]) * (1 - share) + mpmath.mpf(lats[1]) * share))

        return mpmath.quad(between, [0, 0.99, 0.9999, 1])

    meridian = mean(lambda lat: 6378137 * (1 - e2) * (1 - e2 * mpmath.sin(lat) ** 2) ** -1.5)
    isometric = mean(lambda lat: (1 - e2) / ((1 - e2 * mpmath.sin(lat) ** 2) * mpmath.cos(lat)))
    north = meridian * mpmath.radians(mpmath.mpf(lats[1]) - mpmath.mpf(lats[0]))
    east = mpmath.radians(100) * meridian / isometric
    start, end = Position(lats[0], 130), Position(lats[1], -130)
    line = solve_exactly(Inverse(WGS84, Leg(start, end, RHUMB)))
    assert abs(line.distance_m - mpmath.hypot(north, east)) < 1e-33
    shot = solve_exactly(Direct(WGS84, start, line.azimuths_deg[0], line.distance_m, RHUMB))
    assert separation(WGS84, end, shot.position) < 1e-33


def angle(text):
    parts = [float(each) for each in text.rstrip("NSEW").split(":")]
    return sum(part / 60**place for place, part in enumerate(parts)) * (-1 if text[-1] in "SW" else 1)


def test_karneys_loxodromes():
    for row in read_rows(external("geodesy", "karney_rhumb", "inverse.csv")):
        line = inverse(*[(angle(row[f"lat{end}"]), angle(row[f"lon{end}"])) for end in "12"], RHUMB)
        last_place = 10.0 ** -len(row["s12_m"].partition(".")[2])
        assert line.distance_m == pytest.approx(float(row["s12_m"]), abs=max(last_place / 2, 2e-8), rel=0)
        assert line.azimuths_deg == pytest.approx([angle(row["azi12"])] * 2, abs=0.05 / 3600)
    for row in read_rows(external("geodesy", "karney_rhumb", "direct.csv")):
        start = Position(angle(row["lat1"]), angle(row["lon1"]))
        end = solve(Direct(WGS84, start, angle(row["azi12"]), row["s12_m"], RHUMB)).position
        assert (end.lat, end.lon) == pytest.approx((angle(row["lat2"]), angle(row["lon2"])), abs=0.05 / 3600)


def test_a_loxodrome_does_not_pass_a_pole():
    assert "pole" in solve(Direct(WGS84, Position(89, 0), 45, 200e3, RHUMB)).reason
    assert "pole" in solve(Direct(WGS84, Position(90, 0), 135, 200e3, RHUMB)).reason
    assert solve(Direct(WGS84, Position(90, 7), 180, 200e3, RHUMB)).position.lon == 7
