"""Many turning points of three base points at once."""

import numpy as np

from ...geodesy import Ellipsoid, lines
from ...geodesy.arrays import Floats
from ...geodesy.cores import in_threads, slices
from .meeting import meet
from .sites import Sites

_AT_ONCE = 2500


def turning_points(ellipsoid: Ellipsoid, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
    """For each row of three base points, the nearer point that is equally far from them; NaN if none."""
    found = in_threads(lambda part: _solved(ellipsoid, lat[part], lon[part]), slices(len(lat), _AT_ONCE))
    found_lat, found_lon = np.concatenate(found, axis=1)
    return found_lat, found_lon


def _solved(ellipsoid: Ellipsoid, lat: Floats, lon: Floats) -> Floats:
    """Starts where the chords are equal: on the axis of the circle through the three."""
    first, second, third = np.moveaxis(lines.geocentric(ellipsoid, lat, lon), 1, 0)
    one, other = second - first, third - first
    squash = np.array([1, 1, 1 / (1 - ellipsoid.eccentricity_squared)])
    with np.errstate(all="ignore"):
        axis = np.cross(one, other)
        centre = first + np.cross(_dot(one, one) * other - _dot(other, other) * one, axis) / (
            2 * _dot(axis, axis)
        )
        upward = np.sign(_dot(axis, first))
        a, b = _dot(axis, axis * squash), _dot(axis * upward, centre * squash)
        c = _dot(centre, centre * squash) - ellipsoid.semi_major_axis**2
        x, y, z = ((centre - axis * upward * c / (b + np.sqrt(b * b - a * c))) * squash).T
    start = np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))
    sites = Sites(ellipsoid, lat.ravel(), lon.ravel(), lines.Legs.of(ellipsoid, []))
    triples = np.arange(lat.size).reshape(-1, 3)
    found = meet(sites, triples, np.zeros(triples.shape, dtype=bool), -upward[:, 0], *start)
    return np.where(found.solved, (found.lat, found.lon), np.nan)


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", first, second)[:, None])
