"""Vincenty's formulae and Appendix A, against published tables and GeographicLib."""

import math
import random
from dataclasses import replace

import pytest

from boundaryqa.geodesy import WGS84, Ellipsoid, Leg, Position
from boundaryqa.geodesy.problems import Direct, HelmertShift, Inverse, Status
from boundaryqa.geodesy.shifts import Helmert
from boundaryqa.solvers.carrera import solve
from boundaryqa.solvers.carrera.appendix_a import to_geocentric, to_geodetic, transform
from support import apart, external, geodesic, gigs, read_rows, shoot

GIGS_TOLERANCE_M = 0.03


def degrees(text):
    whole, minutes, seconds, *letter = text.split()
    return (int(whole) + int(minutes) / 60 + float(seconds) / 3600) * (-1 if letter == ["S"] else 1)


def reverse(helmert):
    """EPSG's reverse operation: every sign changed, but for the pivot's."""
    return replace(
        helmert,
        translation_m=tuple(-each for each in helmert.translation_m),
        rotation_arcsec=tuple(-each for each in helmert.rotation_arcsec),
        scale_ppm=-helmert.scale_ppm,
    )


def shift_errors(name, source, helmert):
    errors = []
    for old, new, is_forward in gigs.shifted(name):
        if is_forward:
            errors.append(apart(solve(HelmertShift(source, WGS84, helmert, old)).position, new))
        else:
            errors.append(apart(solve(HelmertShift(WGS84, source, reverse(helmert), new)).position, old))
    assert len(errors) == 14
    return errors


def test_vincentys_table():
    rows = read_rows(external("geodesy", "vincenty1975", "rainsford_lines.csv"))
    assert len(rows) == 5
    for row in rows:
        ellipsoid, length = Ellipsoid("", float(row["a"]), float(row["inv_f"])), float(row["s12_m"])
        start = Position(degrees(row["lat1_dms"]), 0)
        end = Position(degrees(row["lat2_dms"]), degrees(row["dlon_dms"]))
        azimuths = (degrees(row["azi1_dms"]), degrees(row["azi2_dms"]))
        back, forth = (
            solve(Inverse(ellipsoid, Leg(start, end))),
            solve(Direct(ellipsoid, start, azimuths[0], length)),
        )
        assert abs(back.distance_m - length) < 1e-3
        assert apart(forth.position, end, ellipsoid) < 1e-3
        # Line d is almost antipodal: the rounding of its printed ends turns it by 0.001″.
        assert back.azimuths_deg == pytest.approx(azimuths, abs=(2e-3 if row["line"] == "d" else 1e-4) / 3600)
        assert forth.azimuths_deg == pytest.approx(azimuths, abs=1e-4 / 3600)


@pytest.mark.parametrize("inverse_flattening", [0, 100, 298.257223563])
def test_lines_lie_within_their_bound(inverse_flattening):
    ellipsoid, generator = Ellipsoid("", 6378137, inverse_flattening), random.Random(1975)
    for _ in range(300):
        start = Position(generator.choice([0, 90, -90, *[generator.uniform(-90, 90)] * 5]), 179.9)
        azimuth = generator.choice([0, 90, *[generator.uniform(0, 360)] * 4])
        length = generator.choice([10 ** generator.uniform(-2, 7), generator.uniform(0, 1.95e7)])
        end = shoot(start, azimuth, length, ellipsoid)
        forth = solve(Direct(ellipsoid, start, azimuth, length))
        back = solve(Inverse(ellipsoid, Leg(start, end)))
        assert apart(forth.position, end, ellipsoid) <= forth.accuracy
        assert abs(back.distance_m - length) <= back.accuracy
        assert apart(shoot(start, back.azimuths_deg[0], length, ellipsoid), end, ellipsoid) <= back.accuracy
        assert apart(shoot(end, back.azimuths_deg[1], -length, ellipsoid), start, ellipsoid) <= back.accuracy


def test_azimuths_are_forward_at_both_ends():
    solution = solve(Inverse(WGS84, Leg(Position(28, -90), Position(27, -91))))
    assert solution.distance_m == pytest.approx(148467.217, abs=1e-3)
    assert solution.azimuths_deg == pytest.approx((221.955807, 221.494031), abs=1e-6)


def test_a_line_of_no_length():
    assert solve(Inverse(WGS84, Leg(Position(28, -90), Position(28, 270)))).distance_m == 0


@pytest.mark.parametrize(
    "ends", [(10, 20, -10.1, -160.2), (0, 0, 0, 179.7), (30, 0, -30, 180), (90, 0, -90, 0)]
)
def test_the_inverse_says_when_it_does_not_converge(ends):
    solution = solve(Inverse(WGS84, Leg(Position(*ends[:2]), Position(*ends[2:]))))
    assert (solution.status, solution.distance_m) == (Status.FAILED, None)
    assert "does not converge" in solution.reason


def test_an_almost_antipodal_line_is_the_shortest_or_fails():
    generator, solved = random.Random(7), 0
    for _ in range(200):
        lat = generator.uniform(-89, 89)
        end = Position(
            -lat + generator.uniform(-0.5, 0.5), generator.choice([180, generator.uniform(179, 181)])
        )
        solution = solve(Inverse(WGS84, Leg(Position(lat, 0), end)))
        if solution.solved:
            solved += 1
            truth = geodesic().Inverse(lat, 0, end.lat, end.lon)["s12"]
            assert abs(solution.distance_m - truth) <= solution.accuracy
    assert 50 < solved < 200


def test_gigs_5201_geocentric_conversion():
    rows = gigs.rows("tfm_5201_GeogGeocen_output")
    assert len(rows) == 27
    for row in rows:
        x, y, z, lat, lon, height = map(float, row[1:7])
        assert math.dist(to_geocentric(WGS84, Position(lat, lon), height), (x, y, z)) < 0.01
        assert apart(to_geodetic(WGS84, (x, y, z)), Position(lat, lon)) < 0.01


@pytest.mark.parametrize("name", gigs.SHIFTS)
def test_gigs_shifts(name):
    assert all(error <= GIGS_TOLERANCE_M for error in shift_errors(name, *gigs.SHIFTS[name]))


@pytest.mark.parametrize(
    "fault", [{"convention": "position-vector"}, {"pivot_m": (0, 0, 0)}, {"translation_m": (593, 26, 479)}]
)
def test_gigs_notices_a_wrong_parameter(fault):
    source, helmert = gigs.SHIFTS["5205_MolBad_output_part1"]
    assert max(shift_errors("5205_MolBad_output_part1", source, replace(helmert, **fault))) > GIGS_TOLERANCE_M


def test_the_position_vector_example_of_epsg_guidance_note_7_2():
    moved = transform(Helmert((0, 0, 4.5), (0, 0, 0.554), 0.219), (3657660.66, 255768.55, 5201382.11))
    assert moved == pytest.approx((3657660.78, 255778.43, 5201387.75), abs=0.01)


@pytest.mark.parametrize("point", [Position(90, 0), Position(-90, 40), Position(0, 180), Position(52, -180)])
def test_a_null_shift_at_the_poles_and_the_antimeridian(point):
    solution = solve(HelmertShift(WGS84, WGS84, Helmert((0, 0, 0)), point))
    assert apart(solution.position, point) <= solution.accuracy < 1e-7
