"""Lines of constant azimuth, on arrays.

Symbols: ψ isometric latitude, m meridian distance. Both are taken as differences in closed form, so a
line that is almost due east loses no digits to the quotient Δm/Δψ. Errors stay within 20 nm.
"""

from functools import cache

import numpy as np

from .arrays import Floats
from .ellipsoid import Ellipsoid

_SERIES_TERMS = 9
_NEWTON_STEPS = 5
_BEYOND_POLE_DEG = 1e-11


def longitude_difference(start: Floats, end: Floats) -> Floats:
    """`end - start` the shorter way round, in degrees."""
    difference = end - start
    return np.asarray(difference - 360 * np.round(difference / 360))


def cos_latitude(lat: Floats) -> Floats:
    """The cosine, with its full relative accuracy near a pole."""
    return np.asarray(np.sin(np.radians(90 - np.abs(lat))))


def inverse(
    ellipsoid: Ellipsoid, lat1: Floats, lon1: Floats, lat2: Floats, lon2: Floats
) -> tuple[Floats, Floats]:
    """Length and azimuth. A loxodrome that ends on a pole is a meridian."""
    rise = np.radians(lat2 - lat1)
    north = _meridian_arc(ellipsoid, lat1, rise)
    east = np.radians(longitude_difference(lon1, lon2)) * _mean_parallel_radius(ellipsoid, lat1, lat2, rise)
    return np.hypot(east, north), np.degrees(np.arctan2(east, north))


def direct(
    ellipsoid: Ellipsoid, lat: Floats, lon: Floats, azimuth: Floats, length: Floats
) -> tuple[Floats, Floats]:
    """Latitude and longitude of the end; NaN where the line would pass a pole."""
    heading = longitude_difference(np.zeros_like(azimuth), azimuth)
    north = length * np.sin(np.radians(90 - np.abs(heading)))
    east = length * np.sin(np.radians(heading)) * (np.abs(heading) != 180)
    rise = north / ellipsoid.semi_major_axis
    for _ in range(_NEWTON_STEPS):
        slope = _meridian_radius(ellipsoid, np.radians(lat) + rise)
        rise = rise - (_meridian_arc(ellipsoid, lat, rise) - north) / slope
    reached = lat + np.degrees(rise)
    end_lat = np.where(np.abs(reached) > 90 + _BEYOND_POLE_DEG, np.nan, np.clip(reached, -90, 90))
    radius = _mean_parallel_radius(ellipsoid, lat, end_lat, rise)
    turn = np.degrees(east / np.where(radius == 0, np.inf, radius))
    return end_lat, longitude_difference(np.zeros_like(turn), lon + turn)


def _meridian_radius(ellipsoid: Ellipsoid, phi: Floats) -> Floats:
    e2 = ellipsoid.eccentricity_squared
    return np.asarray(ellipsoid.semi_major_axis * (1 - e2) / (1 - e2 * np.sin(phi) ** 2) ** 1.5)


@cache
def _meridian_series(ellipsoid: Ellipsoid) -> Floats:
    """Coefficients of cos 2kφ in the meridian's radius of curvature, from the binomial series in n."""
    n = ellipsoid.flattening / (2 - ellipsoid.flattening)
    order = np.arange(1, 2 * _SERIES_TERMS)
    terms = np.cumprod(np.concatenate([[1.0], -n * (order + 0.5) / order]))
    series = np.array([(2 if k else 1) * terms[k:] @ terms[: len(terms) - k] for k in range(_SERIES_TERMS)])
    return np.asarray(ellipsoid.semi_major_axis * (1 - n) ** 2 * (1 + n) * series)


def _meridian_arc(ellipsoid: Ellipsoid, lat: Floats, rise: Floats) -> Floats:
    """Δm from `lat` (degrees) over `rise` (radians)."""
    series = _meridian_series(ellipsoid)
    twice_middle = 2 * np.radians(lat) + rise
    periodic = sum(
        series[k] / k * np.cos(k * twice_middle) * np.sin(k * rise) for k in range(_SERIES_TERMS - 1, 0, -1)
    )
    return np.asarray(series[0] * rise + periodic)


def _mean_parallel_radius(ellipsoid: Ellipsoid, lat1: Floats, lat2: Floats, rise: Floats) -> Floats:
    """Δm/Δψ: metres of departure for a radian of longitude. It is 0 if either end is a pole."""
    e2 = ellipsoid.eccentricity_squared
    e = np.sqrt(e2)
    sin1, sin2 = np.sin(np.radians(lat1)), np.sin(np.radians(lat2))
    cos1, cos2 = cos_latitude(lat1), cos_latitude(lat2)
    sine_rise = (cos1 + cos2) * np.tan(rise / 2)
    with np.errstate(divide="ignore", invalid="ignore"):
        spherical = np.arcsinh(sine_rise / (cos1 * cos2))
        isometric = spherical - e * np.arctanh(e * sine_rise / (1 - e2 * sin1 * sin2))
        quotient = _meridian_arc(ellipsoid, lat1, rise) / isometric
    along_parallel = ellipsoid.semi_major_axis * cos1 / np.sqrt(1 - e2 * sin1**2)
    return np.where(cos1 * cos2 == 0, 0.0, np.where(np.abs(rise) < 1e-100, along_parallel, quotient))
