"""Areas of rings with edges of any type, and which points a ring encloses.

A ring's area is that of its geodesic polygon, plus the lens between each loxodrome and its geodesic.
That sum rounds off by hundredths of a square metre, so a small ring is integrated along its edges instead.
Symbols: Z area from the equator to a latitude for a radian of longitude, ψ isometric latitude,
u = asinh tan φ, in which every integrand here is smooth up to the poles.
"""

import math
from collections.abc import Callable

import numpy as np

from ....geodesy import Ellipsoid, lines
from ....geodesy.arrays import Flags, Floats, spread, take
from ....geodesy.lines import Legs
from ....geodesy.loxodrome import cos_latitude, longitude_difference
from .nearest import find_nearest
from .precision import NOISE_M, leg_noise

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_WIDEST_PANEL = 0.5
_ROUND_OFF_M2 = 0.1
_SMALL_PERIMETER_M = 4e6
_MOST_INTEGRATED_LEGS = 1000


def ring_area(ring: Legs) -> float:
    """The smaller area that legs joined end to end enclose, in m², positive if they run counter-clockwise."""
    if 0 < len(ring) <= _MOST_INTEGRATED_LEGS and ring.length.sum() < _SMALL_PERIMETER_M:
        return _small_area(ring)
    polygon, _ = lines.geod(ring.ellipsoid).polygon_area_perimeter(ring.start_lon, ring.start_lat)
    lenses = lens_areas(take(ring, ring.rhumb))
    return math.remainder(math.fsum([polygon, *lenses]), _whole_area(ring.ellipsoid))


def area_accuracy(ring: Legs) -> float:
    """A bound on the error of `ring_area`, in m²."""
    return float(leg_noise(ring) @ ring.length) + _ROUND_OFF_M2 * math.sqrt(len(ring))


def lens_areas(loxodromes: Legs) -> Floats:
    """The signed area of the ring that goes out along each loxodrome and back along its geodesic."""
    ellipsoid, geod = loxodromes.ellipsoid, lines.geod(loxodromes.ellipsoid)
    turn = longitude_difference(loxodromes.start_lon, loxodromes.end_lon)
    whole = _whole_area(ellipsoid)
    zones = _mean_along(loxodromes, lambda u: _zone(ellipsoid, np.tanh(u)))
    to_pole = np.radians(turn) * (whole / (4 * np.pi) - zones)
    triangles = [
        geod.polygon_area_perimeter([0.0, 0.0, east], [90.0, start, end])[0]
        for start, end, east in zip(loxodromes.start_lat, loxodromes.end_lat, turn, strict=True)
    ]
    lens = to_pole - np.array(triangles)
    return np.asarray(lens - whole * np.round(lens / whole))


def encloses(ring: Legs, lat: Floats, lon: Floats) -> Flags:
    """Whether each position is in the smaller region of a ring that does not cross itself."""
    # A small ring, and all inside it, is within half its perimeter of any of its vertices.
    reach = float(ring.length.sum()) / 2
    vertex = lines.geocentric(ring.ellipsoid, ring.start_lat[:1], ring.start_lon[:1])
    chords = np.linalg.norm(lines.geocentric(ring.ellipsoid, lat, lon) - vertex, axis=1)
    inside = (chords < reach) | (reach > ring.ellipsoid.semi_major_axis)
    if inside.any():
        inside[inside] = is_left_of(ring, lat[inside], lon[inside], closed=True) == (ring_area(ring) > 0)
    return np.asarray(inside)


def is_left_of(chain: Legs, lat: Floats, lon: Floats, *, closed: bool = False) -> Flags:
    """Whether each position is to the left of legs joined end to end, as seen at its nearest point."""
    chain = take(chain, chain.length > 0)
    feet = find_nearest(chain, lat, lon)
    at_start, at_end = feet.along <= NOISE_M, feet.along >= chain.length[feet.leg] - NOISE_M
    arriving, leaving = feet.leg - at_start, feet.leg + (at_end & ~at_start)
    corner = (at_start | at_end) & (closed | ((arriving >= 0) & (leaving < len(chain))))
    arriving, leaving = arriving % len(chain), leaving % len(chain)
    heading = chain.at(feet.leg, feet.along).azimuth
    ahead = np.where(corner, chain.start_azimuth[leaving], heading)
    behind = np.where(corner, chain.end_azimuth[arriving], heading) + 180
    return np.asarray((ahead - (feet.end_azimuth + 180)) % 360 < (ahead - behind) % 360)


def _small_area(ring: Legs) -> float:
    """∮ (C - C₀) dλ, where C is the area from a latitude to the nearer pole for a radian of longitude.

    C₀ keeps the terms as small as the ring. It must be 0 if the ring may go round the pole.
    """
    ellipsoid, north = ring.ellipsoid, math.copysign(1, ring.start_lat[0])

    def cap(lat: Floats) -> Floats:
        return _cap(ellipsoid, 2 * np.sin(np.radians(90 - north * lat) / 2) ** 2)

    def radius(lat: Floats) -> Floats:
        return np.degrees(lines.metres_per_degree(ellipsoid, lat)[1])

    base = cap(ring.start_lat)[0] if radius(ring.start_lat)[0] > 2 * ring.length.sum() else 0.0
    geodesics, loxodromes = take(ring, ~ring.rhumb), take(ring, ring.rhumb)
    which = np.repeat(np.arange(len(geodesics)), len(_NODES))
    lat = geodesics.at(which, np.outer(geodesics.length, (_NODES + 1) / 2).ravel()).lat
    # By Clairaut's rule, dλ = r₁ sin α₁ ds / r² along a geodesic.
    sweep = radius(geodesics.start_lat) * np.sin(np.radians(geodesics.start_azimuth)) * geodesics.length
    rates = ((cap(lat) - base) / np.maximum(radius(lat) ** 2, 1e-300)).reshape(-1, len(_NODES))
    turn = np.radians(longitude_difference(loxodromes.start_lon, loxodromes.end_lon))
    caps = _mean_along(loxodromes, lambda u: _cap(ellipsoid, 2 / (1 + np.exp(2 * north * u))) - base)
    return north * math.fsum([*(sweep * (rates @ _WEIGHTS) / 2), *(turn * caps)])


def _cap(ellipsoid: Ellipsoid, drop: Floats) -> Floats:
    """C, from 1 - sin φ, with its full relative accuracy near the pole."""
    e2, sine = ellipsoid.eccentricity_squared, 1 - drop
    e, ratio = math.sqrt(e2), drop / (1 - e2 * sine)
    stretched = np.arctanh(e * ratio) / e if e else ratio
    rational = drop * (1 + e2 * sine) / ((1 - e2) * (1 - e2 * sine**2))
    return np.asarray(ellipsoid.semi_minor_axis**2 / 2 * (rational + stretched))


def _whole_area(ellipsoid: Ellipsoid) -> float:
    return 4 * math.pi * float(_zone(ellipsoid, np.ones(1))[0])


def _zone(ellipsoid: Ellipsoid, sine: Floats) -> Floats:
    """Z, from the sine of the latitude."""
    e = math.sqrt(ellipsoid.eccentricity_squared)
    stretched = np.arctanh(e * sine) / e if e else sine
    return np.asarray(ellipsoid.semi_minor_axis**2 / 2 * (sine / (1 - (e * sine) ** 2) + stretched))


def _mean_along(loxodromes: Legs, function: Callable[[Floats], Floats]) -> Floats:
    """The mean of a function of u over ψ, and so over longitude, by Gauss's rule on panels of u."""
    start, end = (
        np.arcsinh(np.sin(np.radians(lat)) / cos_latitude(lat))
        for lat in (loxodromes.start_lat, loxodromes.end_lat)
    )
    panels = (np.abs(end - start) // _WIDEST_PANEL + 1).astype(np.intp)
    leg, rank = spread(panels)
    u = start[leg, None] + ((end - start) / panels)[leg, None] * (rank[:, None] + (_NODES + 1) / 2)
    weights = _WEIGHTS / (1 - loxodromes.ellipsoid.eccentricity_squared * np.tanh(u) ** 2)
    sums = (weights * function(u)).sum(axis=1)
    return np.asarray(np.bincount(leg, sums) / np.bincount(leg, weights.sum(axis=1)))
