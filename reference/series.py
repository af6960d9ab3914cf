"""The integrals along a geodesic, as power series integrated term by term.

Symbols: σ arc on the auxiliary sphere, from the equator; k² = e′² cos² α₀; x = k² sin² σ; w = √(1 + x).
Each integrand is a power series in x ≤ e′² ≤ 0.021, so a term gains about two digits, and the integrals
of the powers of x follow from one another by parts. No coefficient is tabulated.
"""

import math
from functools import lru_cache
from typing import NamedTuple

from .earth import Earth, Real


class Series(NamedTuple):
    """The coefficients of each integrand in powers of x."""

    length: list[Real]
    """w"""
    reduced_length: list[Real]
    """w - 1/w"""
    longitude: list[Real]
    """(2 - f) / (1 + (1 - f) w)"""


def term_count(earth: Earth, ratio: Real) -> int:
    """How many terms a series needs whose terms fall by `ratio`."""
    return math.ceil(int(earth.math.dps) / -math.log10(max(float(ratio), 1e-300))) + 1


def binomial(earth: Earth, exponent: float, count: int) -> list[Real]:
    """The coefficients of (1 + x) to the power `exponent`."""
    terms = [earth.one]
    for power in range(1, count):
        terms.append(terms[-1] * (exponent - power + 1) / power)
    return terms


def product(earth: Earth, first: list[Real], second: list[Real]) -> list[Real]:
    return [earth.math.fdot(first[: power + 1], second[power::-1]) for power in range(len(first))]


@lru_cache(maxsize=128)
def series_of(earth: Earth) -> Series:
    count = term_count(earth, earth.second_e2)
    root, inverse_root = binomial(earth, 0.5, count), binomial(earth, -0.5, count)
    longitude = [earth.one]
    for power in range(1, count):
        known = earth.math.fdot(root[1 : power + 1], longitude[::-1])
        longitude.append(-known * earth.axis_ratio / (2 - earth.f))
    return Series(root, [one - other for one, other in zip(root, inverse_root, strict=True)], longitude)


def power_integrals(
    earth: Earth, k2: Real, first: tuple[Real, Real], second: tuple[Real, Real], arc: Real
) -> list[Real]:
    """∫ xⁿ dσ for n = 0, 1, ... between two values of σ, given as (sin, cos), that are `arc` apart.

    Differences between the ends are formed from sin(arc), so a short arc loses no digits.
    """
    (sin1, cos1), (sin2, cos2) = first, second
    sin_arc = earth.math.sin(arc)
    x1, x2 = k2 * sin1 * sin1, k2 * sin2 * sin2
    # The boundary term is the change of xⁿ⁻¹ sin σ cos σ; `carry` takes it from one n to the next.
    boundary = (cos1 * cos2 - sin1 * sin2) * sin_arc
    carry = k2 * (sin1 * cos2 + cos1 * sin2) * sin_arc * sin1 * cos1
    integrals = [arc]
    for twice in range(2, 2 * term_count(earth, k2), 2):
        integrals.append(k2 * (integrals[-1] * (twice - 1) - boundary) / twice)
        boundary = boundary * x2 + carry
        carry *= x1
    return integrals
