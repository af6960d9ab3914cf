"""Line arithmetic on arrays: geodesics by Karney's algorithm (through PROJ), and loxodromes.

Arguments are one-dimensional arrays of equal length. Azimuths are forward azimuths at both ends.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple, Self

import numpy as np
from pyproj import Geod

from . import loxodrome
from .arrays import Flags, Floats, Indices, spread
from .cores import in_threads, slices
from .ellipsoid import Ellipsoid
from .errors import InputError
from .shapes import Leg, Position

MOST_OUTPUT_POINTS = 20_000_000
_AT_ONCE = 8192


class Span(NamedTuple):
    """The line between two positions."""

    length: Floats
    start_azimuth: Floats
    end_azimuth: Floats


class Station(NamedTuple):
    """A position on a line, and the line's azimuth there."""

    lat: Floats
    lon: Floats
    azimuth: Floats


@cache
def geod(ellipsoid: Ellipsoid) -> Geod:
    return Geod(a=ellipsoid.semi_major_axis, f=ellipsoid.flattening)


def inverse(
    ellipsoid: Ellipsoid, lat1: Floats, lon1: Floats, lat2: Floats, lon2: Floats, rhumb: Flags | None = None
) -> Span:
    """Geodesics between positions; loxodromes where `rhumb` is set."""
    start, end, length = _on_arrays(geod(ellipsoid).inv, lon1, lat1, lon2, lat2)
    if rhumb is not None and rhumb.any():
        length[rhumb], start[rhumb] = loxodrome.inverse(
            ellipsoid, lat1[rhumb], lon1[rhumb], lat2[rhumb], lon2[rhumb]
        )
        end[rhumb] = start[rhumb]
    return Span(length, start, end)


def direct(
    ellipsoid: Ellipsoid,
    lat: Floats,
    lon: Floats,
    azimuth: Floats,
    length: Floats,
    rhumb: Flags | None = None,
) -> Station:
    """The ends of geodesics; of loxodromes where `rhumb` is set. A negative length goes backwards."""
    end_lon, end_lat, end_azimuth = _on_arrays(geod(ellipsoid).fwd, lon, lat, azimuth, length)
    if rhumb is not None and rhumb.any():
        end_lat[rhumb], end_lon[rhumb] = loxodrome.direct(
            ellipsoid, lat[rhumb], lon[rhumb], azimuth[rhumb], length[rhumb]
        )
        end_azimuth[rhumb] = azimuth[rhumb]
    return Station(end_lat, end_lon, end_azimuth)


def _on_arrays(method: Callable[..., Any], *columns: Floats) -> list[Floats]:
    # pyproj first tries its arguments as scalars, which NumPy deprecates for arrays of one element.
    if len(columns[0]) == 1:
        answers = method(*(float(column[0]) for column in columns), return_back_azimuth=False)
        return [np.array([answer]) for answer in answers]
    if len(columns[0]) <= _AT_ONCE:
        return list(method(*columns, return_back_azimuth=False))
    parts = in_threads(
        lambda part: method(*(column[part] for column in columns), return_back_azimuth=False),
        slices(len(columns[0]), _AT_ONCE),
    )
    return [np.concatenate(column) for column in zip(*parts, strict=True)]


def distance(ellipsoid: Ellipsoid, first: Position, second: Position) -> float:
    """The geodesic distance between two positions."""
    return float(geod(ellipsoid).inv(first.lon, first.lat, second.lon, second.lat)[2])


def geocentric(ellipsoid: Ellipsoid, lat: Floats, lon: Floats) -> Floats:
    """X, Y and Z in metres, a row a position."""
    e2 = ellipsoid.eccentricity_squared
    phi, lam = np.radians(lat), np.radians(lon)
    sin_phi = np.sin(phi)
    normal = ellipsoid.semi_major_axis / np.sqrt(1 - e2 * sin_phi**2)
    axial = normal * np.cos(phi)
    return np.stack([axial * np.cos(lam), axial * np.sin(lam), normal * (1 - e2) * sin_phi], axis=-1)


def metres_per_degree(ellipsoid: Ellipsoid, lat: Floats) -> tuple[Floats, Floats]:
    """The length of a degree of latitude and of a degree of longitude."""
    e2 = ellipsoid.eccentricity_squared
    w2 = 1 - e2 * np.sin(np.radians(lat)) ** 2
    normal = np.radians(ellipsoid.semi_major_axis / np.sqrt(w2))
    return normal * (1 - e2) / w2, normal * loxodrome.cos_latitude(lat)


@dataclass(frozen=True, eq=False)
class Legs:
    """Many legs of any types. Methods take `which`, the leg that each query is about."""

    ellipsoid: Ellipsoid
    start_lat: Floats
    start_lon: Floats
    end_lat: Floats
    end_lon: Floats
    rhumb: Flags
    length: Floats
    start_azimuth: Floats
    end_azimuth: Floats

    @classmethod
    def between(
        cls, ellipsoid: Ellipsoid, lat1: Floats, lon1: Floats, lat2: Floats, lon2: Floats, rhumb: Flags
    ) -> Self:
        # A loxodrome to or from a pole is a meridian, and as a geodesic it keeps the right longitude.
        rhumb = rhumb & (np.abs(lat1) < 90) & (np.abs(lat2) < 90)
        span = inverse(ellipsoid, lat1, lon1, lat2, lon2, rhumb)
        return cls(ellipsoid, lat1, lon1, lat2, lon2, rhumb, *span)

    @classmethod
    def of(cls, ellipsoid: Ellipsoid, legs: Sequence[Leg]) -> Self:
        ends = np.array([(g.start.lat, g.start.lon, g.end.lat, g.end.lon) for g in legs], dtype=float)
        lat1, lon1, lat2, lon2 = ends.reshape(-1, 4).T
        return cls.between(ellipsoid, lat1, lon1, lat2, lon2, np.array([g.line.is_rhumb for g in legs], bool))

    def __len__(self) -> int:
        return len(self.length)

    def at(self, which: Indices, along: Floats) -> Station:
        """The points at distances from the legs' starts. A leg extends beyond both its ends."""
        start = self.start_lat[which], self.start_lon[which], self.start_azimuth[which]
        return direct(self.ellipsoid, *start, along, self.rhumb[which])

    def curvature(self, which: Indices, station: Station) -> Floats:
        """Geodesic curvature at stations, per metre, positive where the leg bends to the left."""
        if not self.rhumb.any():
            return np.zeros(len(which))
        parallel_radius = np.degrees(metres_per_degree(self.ellipsoid, station.lat)[1])
        bend = np.sin(np.radians(station.lat)) * np.sin(np.radians(station.azimuth))
        return np.where(self.rhumb[which], bend / np.maximum(parallel_radius, 1e-9), 0.0)

    def greatest_curvature(self) -> Floats:
        """The greatest geodesic curvature of each leg, per metre, which is at its end nearer a pole."""
        poleward = np.maximum(np.abs(self.start_lat), np.abs(self.end_lat))
        return np.abs(self.curvature(np.arange(len(self)), Station(poleward, poleward, self.start_azimuth)))

    def divide(self, pieces: Indices) -> tuple[Indices, Floats]:
        """The ends of each leg's equal pieces, as `which` and `along`."""
        if not pieces.sum(dtype=float) <= MOST_OUTPUT_POINTS:
            raise InputError(f"the lines would need over {MOST_OUTPUT_POINTS:,} points; allow more tolerance")
        which, rank = spread(pieces + 1)
        return which, self.length[which] * (rank / pieces[which])

    def trace(self, tolerance: float) -> tuple[Indices, Floats]:
        """As `divide`, so finely that geodesics between the points stay within `tolerance` of each leg."""
        pieces = self.length * np.sqrt(self.greatest_curvature() / (8 * tolerance))
        return self.divide(np.clip(np.ceil(pieces), 1, 2 * MOST_OUTPUT_POINTS).astype(np.intp))
