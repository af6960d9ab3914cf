"""The area of a ring, as the sum over its edges of ∫ A dλ, where A is the area from the equator per radian.

Symbols: c the authalic radius, so that A = c² at the pole; y = sin² φ; the rest as in `geodesics`,
`series` and `loxodromes`. The geodesic's integral is I₄ of Karney, "Algorithms for geodesics".
"""

from functools import lru_cache
from typing import NamedTuple

from ..geodesy.problems import Area
from .answers import Exact
from .earth import CONTACT_M, Earth, NoAnswerError, Real
from .loxodromes import rise_between
from .series import binomial, product, term_count
from .tracks import Track


class AreaSeries(NamedTuple):
    authalic2: Real
    geodesic: list[Real]
    """(t(e′²) - t(x)) / (e′² - x) in powers of x, where t(x) = x + √(1 + 1/x) asinh √x."""
    loxodrome: list[Real]
    """(c² - G(y)) / (1 - y) in powers of y, where A dψ = G(y) dy / (2 (1 - y))."""


def ring_area(earth: Earth, problem: Area) -> Exact:
    edges = [Track.of(earth, leg) for leg in problem.ring]
    authalic2 = _series_of(earth).authalic2
    # Measured from the north pole, the sum is the area on the ring's left, give or take the whole Earth.
    area = earth.zero
    for edge, following in zip(edges, edges[1:] + edges[:1], strict=True):
        if earth.chord(edge.end, following.start) > CONTACT_M:
            raise NoAnswerError("the ring is not closed: a leg does not start where the one before it ends")
        area += authalic2 * _turn(edge) - (_under_loxodrome(edge) if edge.rhumb else _under_geodesic(edge))
        area += authalic2 * ((following.start.lon - edge.end.lon) * earth.degree) * _pole_weight(edge)
    whole = 4 * earth.pi * authalic2
    area -= whole * earth.math.ceil(area / whole - 0.5 - earth.noise)
    perimeter = earth.math.fsum(edge.length for edge in edges)
    return Exact(
        area_m2=area if abs(area) > whole * earth.noise else earth.zero,
        distance_m=perimeter,
        residual_m=max((edge.residual for edge in edges), default=0),
        condition=sum(edge.length * edge.lever for edge in edges),
    )


def _turn(edge: Track) -> Real:
    return edge.earth.wrap(edge.end.lon - edge.start.lon) * edge.earth.degree


def _pole_weight(edge: Track) -> int:
    """Two legs may give a pole different longitudes. At the south pole that sweeps a whole lune."""
    return 2 if edge.earth.is_pole(edge.end) and edge.end.sin < 0 else 0


def _under_geodesic(edge: Track) -> Real:
    earth, ray, series = edge.earth, edge.ray, _series_of(edge.earth)
    sin1, cos1 = ray.first
    sin2, cos2 = earth.unit(edge.end.sin, earth.math.cos(edge.end_azimuth) * edge.end.cos)
    # ∫ xⁿ sin σ dσ, each by parts from the one before.
    integrals = [cos1 - cos2]
    for power in range(1, len(series.geodesic)):
        cos1, cos2 = cos1 * ray.k2 * sin1**2, cos2 * ray.k2 * sin2**2
        integrals.append((2 * power * ray.k2 * integrals[-1] + cos1 - cos2) / (2 * power + 1))
    flattened = (
        earth.e2 * earth.a**2 * ray.sin_node * ray.cos_node * earth.math.fdot(series.geodesic, integrals)
    )
    return series.authalic2 * (edge.end_azimuth - edge.azimuth) - flattened / 2


def _under_loxodrome(edge: Track) -> Real:
    """Δλ times the mean of A over ψ. The change of y is factored out, so nothing cancels near due east."""
    earth, series = edge.earth, _series_of(edge.earth)
    (sin1, cos1), (sin2, cos2) = earth.latitude(edge.start), earth.latitude(edge.end)
    rise = rise_between(earth, edge.start, edge.end)
    sine_rate = (
        rise.sine / rise.isometric if rise.sine else cos1**2 * (1 - earth.e2 * sin1**2) / (1 - earth.e2)
    )
    # ln(cos φ₁ / cos φ₂) is the asinh of this.
    stretch = rise.sine * (sin1 + sin2) / (2 * cos1 * cos2)
    logarithm = (earth.math.asinh(stretch) / stretch if stretch else 1) / (cos1 * cos2)
    polynomial, quotient = earth.zero, earth.zero
    for power, coefficient in enumerate(series.loxodrome):
        quotient = quotient * sin2**2 + sin1 ** (2 * power)
        polynomial += coefficient * quotient / (power + 1)
    return _turn(edge) * sine_rate * (sin1 + sin2) * (series.authalic2 * logarithm - polynomial) / 2


@lru_cache(maxsize=128)
def _series_of(earth: Earth) -> AreaSeries:
    count = term_count(earth, earth.second_e2) + 2
    asinh = [each / (2 * power + 1) for power, each in enumerate(binomial(earth, -0.5, count))]
    karney = product(earth, binomial(earth, 0.5, count), asinh)
    karney[1] += 1
    geometric = [earth.e2**power for power in range(count)]
    zone = [earth.b**2 * each * (power + 1) / (2 * power + 1) for power, each in enumerate(geometric)]
    weighted = [(1 - earth.e2) * each for each in product(earth, zone, geometric)]
    return AreaSeries(sum(zone), _divided(karney, earth.second_e2), _divided(weighted, earth.one))


def _divided(coefficients: list[Real], point: Real) -> list[Real]:
    """(p(point) - p(x)) / (point - x), by Horner's rule."""
    quotient = [coefficients[-1]]
    for each in reversed(coefficients[1:-1]):
        quotient.append(each + point * quotient[-1])
    return quotient[::-1]
