"""The paper's formulae as printed, against the solver's forms of them and against finite differences."""

import math

import pytest
from scipy.integrate import quad

from boundaryqa.geodesy import WGS84, Ellipsoid, Position
from boundaryqa.solvers.sjoberg.geodesic import Base, dot
from boundaryqa.solvers.sjoberg.sphere import azimuth_and_arc, circumcentre
from support import apart, bearing, geodesic, shoot

SPHERE = Ellipsoid("sphere", 6371000, 0)
A, E2 = WGS84.semi_major_axis, WGS84.eccentricity_squared
# Northbound lines that stop short of their vertex, where the printed variables hold: β1, β, h.
LINES = [(0.3, 0.6, 0.5), (-0.4, 0.2, 0.8), (0.8, 0.85, 0.2)]


@pytest.mark.parametrize(
    "latitudes",
    [(10, 14, 11), (10, 14, 10), (10, 10, 14), (14, 10, 10), (10, 10, 10), (-10, -10, -10)],
    ids=["case I", "case II", "case III", "case I with S23 zero", "one parallel", "one southern parallel"],
)
@pytest.mark.parametrize("clockwise", [True, False])
def test_the_spheres_cases(latitudes, clockwise):
    points = tuple(map(Position, latitudes, (178, -179, -175)))
    centre = circumcentre(points, clockwise)
    distances = [apart(centre, point, SPHERE) for point in points]
    assert distances == pytest.approx([distances[0]] * 3, abs=2e-8, rel=0)
    first, second, third = (bearing(centre, point, SPHERE) for point in points)
    assert ((second - first) % 360 < (third - first) % 360) == clockwise


def test_the_sphere_keeps_its_digits_for_points_a_millimetre_apart():
    centre = Position(51, 7)
    points = tuple(shoot(centre, azimuth, 1e-3, SPHERE) for azimuth in (10, 100, 250))
    assert apart(circumcentre(points, True), centre, SPHERE) < 1e-8


@pytest.mark.parametrize("end", [Position(40, 50), Position(-70, -150), Position(90, 0), Position(20, -9)])
def test_the_azimuth_corollary(end):
    start = Position(20, 10)
    azimuth, arc = azimuth_and_arc(start, end)
    assert math.degrees(azimuth) == pytest.approx(bearing(start, end, SPHERE), abs=1e-12)
    assert arc * SPHERE.semi_major_axis == pytest.approx(apart(start, end, SPHERE), abs=1e-8, rel=0)


def f(beta, h):
    """(12b)."""
    return A * math.cos(beta) * math.sqrt((1 - E2 * math.cos(beta) ** 2) / (math.cos(beta) ** 2 - h**2))


def g(beta, h):
    """(13b)."""
    return h * f(beta, h) / (A * math.cos(beta) ** 2)


def f_star(v, h):
    """(15b)."""
    return A * math.sqrt(1 - E2 * (1 - (1 - h**2) * math.sin(v) ** 2))


def g_star(w, h):
    """(16b)."""
    return math.sqrt(1 - E2 * h**2 / (h**2 + (1 - h**2) * math.sin(w) ** 2))


def phase(beta, h):
    """(14a)."""
    return math.asin(math.sin(beta) / math.sqrt(1 - h**2))


def integral(integrand, start, end, h):
    return quad(integrand, start, end, args=(h,), epsabs=0, epsrel=1e-13)[0]


def slope(function, at, step=1e-6):
    return (function(at + step) - function(at - step)) / (2 * step)


def appendix_integral(integrand, start, end, h):
    """h / (1 - h²) ∫ integrand / cos² v dv, which every printed derivative by h contains."""
    total = integral(lambda v, h: integrand(v, h) / math.cos(v) ** 2, phase(start, h), phase(end, h), h)
    return h / (1 - h**2) * total


def traced(start, end, h):
    """The solver's base point and ray for a line in the printed variables."""
    base = Base(WGS84, Position(math.degrees(math.atan(math.tan(start) / math.sqrt(1 - E2))), 0))
    return base, base.trace(math.asin(h / math.cos(start)), phase(end, h) - phase(start, h))


def solvers_integral(start, end, h):
    """∫ f*/cos² v dv, from the reduced length that the solver's design matrix is made of."""
    return traced(start, end, h)[1].reduced_length / (math.cos(phase(start, h)) * math.cos(phase(end, h)))


@pytest.mark.parametrize(("start", "end", "h"), LINES)
def test_the_solver_evaluates_the_printed_integrals(start, end, h):
    base, ray = traced(start, end, h)
    assert ray.length == pytest.approx(integral(f, start, end, h), rel=1e-13)
    assert math.radians(base.locate(ray).lon) == pytest.approx(integral(g, start, end, h), abs=1e-14)


@pytest.mark.parametrize(("start", "end", "h"), LINES)
def test_a12_is_printed_with_a_factor_a_too_many(start, end, h):
    truth = slope(lambda h: integral(f, start, end, h), h)
    assert h * solvers_integral(start, end, h) / (1 - h**2) == pytest.approx(truth, rel=1e-7)
    printed = A * appendix_integral(f_star, start, end, h)
    assert printed / truth == pytest.approx(A, rel=1e-7)


@pytest.mark.parametrize(("start", "end", "h"), LINES)
def test_a32_is_printed_with_the_wrong_integral(start, end, h):
    truth = slope(lambda h: integral(g, start, end, h), h)
    assert solvers_integral(start, end, h) / (A * (1 - h**2)) == pytest.approx(truth, rel=1e-7)
    printed = appendix_integral(g_star, start, end, h)
    assert printed / truth == pytest.approx(h, rel=0.01)


def test_a41_is_printed_as_a_derivative_by_h_in_place_of_beta():
    (first, end, h1), third, h3 = LINES[0], 0.1, 0.7
    truth = slope(lambda beta: integral(g, first, beta, h1) - integral(g, third, beta, h3), end)
    assert g(end, h1) - g(end, h3) == pytest.approx(truth, rel=1e-7)
    printed = appendix_integral(g_star, first, end, h1) - appendix_integral(g_star, third, end, h3)
    assert abs(printed / truth - 1) > 0.1


@pytest.mark.parametrize("length", [3e5, 15e6])
@pytest.mark.parametrize(
    ("lat", "azimuth"), [(45, 90), (45, 89), (0, 90), (89, 0), (90, 30), (-30, 200)], ids=str
)
def test_the_solvers_derivatives_hold_at_a_vertex_on_the_equator_and_over_a_pole(lat, azimuth, length):
    base, angle = Base(WGS84, Position(lat, 20)), math.radians(azimuth)
    ray = base.shoot(angle, length)
    truth = geodesic().Direct(lat, 20, azimuth, length, geodesic().ALL)
    assert ray.reduced_length == pytest.approx(truth["m12"], rel=1e-12)
    by_azimuth = [slope(lambda at, k=k: base.shoot(at, length).end[k], angle, 1e-5) for k in range(3)]
    by_length = [slope(lambda at, k=k: base.shoot(angle, at).end[k], length, 10) for k in range(3)]
    assert [each / ray.reduced_length for each in by_azimuth] == pytest.approx(ray.right, abs=1e-8)
    assert by_length == pytest.approx(ray.forward, abs=1e-8)
    assert dot(ray.forward, ray.right) == pytest.approx(0, abs=1e-15)
