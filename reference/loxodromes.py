"""The direct and inverse problems of the loxodrome.

Symbols: φ geodetic and β reduced latitude; ψ isometric latitude; λ longitude; μ meridian distance.
The length is √(Δμ² + (Δλ Δμ/Δψ)²). Both differences are formed from sin Δβ, so their quotient keeps
every digit on a line that runs almost due east.
"""

from typing import NamedTuple

from .earth import Earth, NoAnswerError, Real, Spot
from .geodesics import Ray
from .series import power_integrals, series_of


class Rise(NamedTuple):
    """The changes of μ, ψ and sin φ between two latitudes, and Δμ/Δψ: the parallels' mean radius."""

    meridian: Real
    isometric: Real
    sine: Real
    radius: Real


def rise_between(earth: Earth, start: Spot, end: Spot) -> Rise:
    math = earth.math
    sin_arc = end.sin * start.cos - end.cos * start.sin
    sines, cosines = start.sin * end.sin, start.cos * end.cos
    arc = math.atan2(sin_arc, cosines + sines)
    integrals = power_integrals(earth, earth.second_e2, start[:2], end[:2], arc)
    meridian = earth.b * math.fdot(series_of(earth).length, integrals)
    (sin1, cos1), (sin2, cos2) = earth.latitude(start), earth.latitude(end)
    change = math.atan2(earth.axis_ratio * sin_arc, earth.axis_ratio**2 * cosines + sines)
    sine = (cos1 + cos2) * math.tan(change / 2) if abs(change) < 1 else sin2 - sin1
    flattened = earth.e * math.atanh(earth.e * sine / (1 - earth.e2 * sin1 * sin2))
    isometric = math.asinh(sine / (cos1 * cos2)) - flattened
    return Rise(meridian, isometric, sine, meridian / isometric if isometric else earth.a * start.cos)


def to_pole(earth: Earth, start: Spot, northward: bool) -> Real:
    """The length of the meridian from a spot to a pole."""
    pole = Spot(earth.one if northward else -earth.one, earth.tiny, start.lon)
    return abs(rise_between(earth, start, pole).meridian)


def rhumb_inverse(earth: Earth, start: Spot, end: Spot) -> tuple[Real, Real]:
    """Length and azimuth. A loxodrome to or from a pole is the meridian."""
    rise = rise_between(earth, start, end)
    polar = earth.is_pole(start) or earth.is_pole(end)
    east = earth.zero if polar else earth.wrap(end.lon - start.lon) * earth.degree * rise.radius
    return earth.math.hypot(east, rise.meridian), earth.math.atan2(east, rise.meridian)


def rhumb_direct(earth: Earth, start: Spot, azimuth: Real, length: Real) -> tuple[Spot, Real]:
    """The end, with its longitude unwrapped, and the residual. The line must stop short of the poles."""
    cos, sin = earth.math.cos_sin(azimuth)
    end, residual = start, earth.zero
    if abs(cos) > earth.noise:
        end, path = Ray(earth, start, earth.zero, earth.one).follow(length * cos)
        residual = path.residual
    turn = length * sin / rise_between(earth, start, end).radius if abs(sin) > earth.noise else 0
    return end._replace(lon=start.lon + turn / earth.degree), residual


def check_clear_of_poles(earth: Earth, start: Spot, azimuth: Real, length: Real) -> None:
    cos, sin = earth.math.cos_sin(azimuth)
    if abs(length * cos) > to_pole(earth, start, length * cos > 0) + earth.tolerance:
        raise NoAnswerError("the loxodrome ends at a pole before it has run that far")
    if earth.is_pole(start) and abs(length * sin) > earth.tolerance:
        raise NoAnswerError("only a meridian leaves a pole at a constant azimuth")
