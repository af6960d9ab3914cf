"""Map planes and datum shifts, against IOGP's GIGS files, Mugnier's example and quadrature."""

import math

import mpmath
import pytest

from boundaryqa.geodesy import GRS80, WGS84, Leg, LineType, Position
from boundaryqa.geodesy.planes import LambertPlane, TransverseMercatorPlane
from boundaryqa.geodesy.problems import GridCrossing, GridShift, HelmertShift
from boundaryqa.geodesy.shifts import GridCell, GridWindow
from boundaryqa.reference import solve, solve_exactly
from boundaryqa.reference.earth import earth_of
from boundaryqa.reference.planes import projection_of
from boundaryqa.reference.shifts import biquadratic_shift
from support import apart, gigs
from support.gigs import UTM_31

LOUISIANA_SOUTH = LambertPlane(28.5, -91 - 1 / 3, 30.7, 29.3, 1, 1e6)


def project(ellipsoid, plane, position):
    earth = earth_of(ellipsoid, 40)
    return projection_of(earth, plane).project(earth.spot(position))[0]


@pytest.mark.parametrize("name", gigs.PLANES)
def test_gigs_planes(name):
    ellipsoid, plane = gigs.PLANES[name]
    for point, east, north in gigs.projected(name):
        assert abs(complex(project(ellipsoid, plane, point)) - complex(north, east)) < 0.03


@pytest.mark.parametrize("name", gigs.SHIFTS)
def test_gigs_helmert_shifts(name):
    ellipsoid, helmert = gigs.SHIFTS[name]
    # Dropping the height makes a shift irreversible by centimetres, so the reverse rows do not apply.
    forward = [(old, new) for old, new, is_forward in gigs.shifted(name) if is_forward]
    assert len(forward) >= 5
    for old, new in forward:
        found = solve(HelmertShift(ellipsoid, WGS84, helmert, old))
        assert apart(found.position, new) < 0.03


@pytest.mark.parametrize(("lat", "lon"), [(40, 9), (-5, 50), (85, 150)])
def test_the_transverse_mercator_is_the_meridian_arc_continued(lat, lon):
    with mpmath.workdps(50):
        f = 1 / mpmath.mpf("298.257223563")
        e = mpmath.sqrt(f * (2 - f))

        def isometric(phi):
            return mpmath.log(mpmath.tan(mpmath.pi / 4 + phi / 2)) - e * mpmath.atanh(e * mpmath.sin(phi))

        wanted = mpmath.mpc(isometric(mpmath.radians(lat)), mpmath.radians(lon))
        start = 2 * mpmath.atan(mpmath.tanh(wanted / 2))
        phi = mpmath.findroot(lambda each: isometric(each) - wanted, (start, start + 1e-4))
        arc = (
            6378137
            * (1 - e**2)
            * mpmath.quad(lambda each: (1 - (e * mpmath.sin(each)) ** 2) ** -1.5, [0, phi])
        )
        assert abs(project(WGS84, TransverseMercatorPlane(0, 0), Position(lat, lon)) - arc) < 1e-33


@pytest.mark.parametrize("line", [LineType.GEODESIC, LineType.LOXODROME])
@pytest.mark.parametrize(
    ("plane", "ends", "axis", "value", "count"),
    [
        (LOUISIANA_SOUTH, (27, -93, 29, -90), "x", 1.05e6, 1),
        (LOUISIANA_SOUTH, (27, -93, 29, -90), "y", 1e6, 0),
        (UTM_31, (50, 0, 53, 7), "y", 5.7e6, 1),
        (UTM_31, (-10, 6, 12, 6), "x", 832000, 2),
    ],
)
def test_grid_crossings_agree_with_proj(line, plane, ends, axis, value, count):
    from pyproj import Proj

    leg = Leg(Position(*ends[:2]), Position(*ends[2:]), line)
    found = solve(GridCrossing(GRS80, leg, plane, axis, value))
    proj = Proj(proj="utm", zone=31, ellps="GRS80") if plane is UTM_31 else Proj("EPSG:26982")
    assert found.solved and len(found.positions) == count
    assert [proj(each.lon, each.lat)["xy".index(axis)] for each in found.positions] == pytest.approx(
        [value] * count, abs=1e-6, rel=0
    )
    assert sorted(found.positions, key=lambda each: apart(each, leg.start)) == list(found.positions)


def test_mugniers_example():
    start = Position(27 + 33 / 60 + 6 / 3600, -96 - 30 / 60 - 21 / 3600)
    end = Position(28 + 36 / 3600, -90 - 8 / 60 - 18 / 3600)
    found = solve(
        GridCrossing(GRS80, Leg(start, end, LineType.LOXODROME), LOUISIANA_SOUTH, "x", 1e6)
    ).position
    assert (found.lat - 27 - 55 / 60) * 3600 == pytest.approx(26.8778, abs=5e-5)
    assert found.lon == LOUISIANA_SOUTH.origin_lon
    assert abs(project(GRS80, LOUISIANA_SOUTH, found).real + 63845.565) < 1e-3


def test_a_leg_along_a_grid_line_and_one_that_touches_it():
    meridian = Leg(Position(10, 3), Position(20, 3))
    along = solve(GridCrossing(WGS84, meridian, UTM_31, "x", 500000))
    assert (along.overlap, along.positions) == (True, (meridian.start, meridian.end))
    parallel = Leg(Position(28.5, -93), Position(28.5, -90), LineType.PARALLEL)
    touch = solve_exactly(GridCrossing(GRS80, parallel, LOUISIANA_SOUTH, "y", 0))
    assert (float(touch.position.lon), touch.condition) == (LOUISIANA_SOUTH.origin_lon, math.inf)


@pytest.mark.parametrize(
    ("plane", "ends", "reason"),
    [
        (UTM_31, (0, 80, 1, 90), "central meridian"),
        (LOUISIANA_SOUTH, (30, 80, 30, 100), "cut open"),
        (LambertPlane(0, 0, 30, -30), (0, 0, 1, 1), "cylinder"),
    ],
)
def test_a_leg_that_the_plane_cannot_hold_fails(plane, ends, reason):
    leg = Leg(Position(*ends[:2]), Position(*ends[2:]))
    assert reason in solve(GridCrossing(WGS84, leg, plane, "x", 0)).reason


def test_a_grid_cell_across_the_antimeridian():
    cell = GridCell(50, -180.5, 0.5, 1, (0.001, 0.002, 0.003, 0.008), (0.4, 0.4, 0.8, 0.8))
    # A quarter of the way east and half way north, the weights are 3/8, 1/8, 3/8 and 1/8.
    assert solve(GridShift(WGS84, cell, Position(50.25, 179.75))).position == Position(50.25275, -179.65)
    assert "outside" in solve(GridShift(WGS84, cell, Position(50.25, 179.25))).reason


def test_a_window_across_the_antimeridian_gives_a_biquadratic_exactly():
    def surface(north, east):
        return 7 + 2 * north - 3 * east + 5 * north**2 * east - east**2 + 4 * north**2 * east**2

    nodes = [(north, east) for north in (-1, 0, 1) for east in (-1, 0, 1)]
    window = GridWindow(52, 180, 0.25, 0.5, [surface(*each) for each in nodes], [east for _, east in nodes])
    found = biquadratic_shift(earth_of(WGS84, 40), window, Position(51.9375, -179.8125))
    assert found == (surface(-0.25, 0.375), 0.375)
