"""The nearest point of a set of legs, along a geodesic or along a loxodrome.

Symbols: m meridian distance, r radius of the parallel, q = Δm/Δψ a loxodrome's mean of r.
"""

from dataclasses import dataclass, replace

import numpy as np

from ....geodesy import Ellipsoid, lines
from ....geodesy.arrays import Floats, Indices, first_of_each, take
from ....geodesy.lines import Legs, Span, Station
from ....geodesy.loxodrome import longitude_difference
from ....geodesy.proximity import closest, within
from .pieces import Pieces, cut
from .precision import NOISE_M, leg_noise
from .roots import sign_changes

_POINTS_AT_ONCE = 500
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)


@dataclass(frozen=True, eq=False)
class Feet:
    """For each point: the nearest leg, the foot on it, and the line from the point to the foot."""

    leg: Indices
    along: Floats
    lat: Floats
    lon: Floats
    distance: Floats
    start_azimuth: Floats
    end_azimuth: Floats
    accuracy: Floats
    """Of the foot's place on its leg, in metres. The distance is as good as the leg itself."""


def find_nearest(legs: Legs, lat: Floats, lon: Floats, *, by_loxodrome: bool = False) -> Feet:
    """The nearest point of any of the legs, ends included, to each position. There must be a leg."""
    pieces = cut(legs, by_longitude=by_loxodrome)
    noise = leg_noise(legs)
    batches = [
        _Search(pieces, lat[k : k + _POINTS_AT_ONCE], lon[k : k + _POINTS_AT_ONCE], by_loxodrome).feet(noise)
        for k in range(0, max(len(lat), 1), _POINTS_AT_ONCE)
    ]
    return Feet(*map(np.concatenate, zip(*(vars(batch).values() for batch in batches), strict=True)))


@dataclass(frozen=True, eq=False)
class _Search:
    pieces: Pieces
    lat: Floats
    lon: Floats
    by_loxodrome: bool

    def feet(self, noise: Floats) -> Feet:
        point, leg, along = self._minima()
        foot = self._station(leg, along)
        span = self._span(point, foot)
        best = first_of_each(point, span.length, leg)
        rival = (leg == leg[best][point]) & (span.length <= span.length[best][point] + NOISE_M)
        spread = np.zeros(len(best))
        np.maximum.at(spread, point[rival], np.abs(along - along[best][point])[rival])
        error = self._foot_error(leg[best], along[best], span.length[best], noise[leg[best]])
        minima = Feet(leg, along, foot.lat, foot.lon, *span, np.zeros(len(leg)))
        return replace(take(minima, best), accuracy=error + spread)

    def _minima(self) -> tuple[Indices, Indices, Floats]:
        """Every local minimum of distance that could be the least, as point, leg and distance along."""
        pieces = self.pieces
        point, piece = self._shortlist()
        leg, low, high = pieces.leg[piece], pieces.low[piece], pieces.high[piece]

        def recession(pair: Indices, along: Floats) -> Floats:
            return self._recession(point[pair], leg[pair], along)

        found, root = sign_changes(recession, np.arange(len(point)), low, high, rising=True)
        starts, ends = np.flatnonzero(low == 0), np.flatnonzero(high == pieces.legs.length[leg])
        # With one station of each point's own, no point is left without a candidate.
        spare = first_of_each(point, -piece)
        pair = np.concatenate([found, starts, ends, spare])
        return point[pair], leg[pair], np.concatenate([root, low[starts], high[ends], high[spare]])

    def _shortlist(self) -> tuple[Indices, Indices]:
        pieces = self.pieces
        places = lines.geocentric(pieces.legs.ellipsoid, self.lat, self.lon)
        guess = closest(pieces.centre, places)
        reach = (
            self._span(np.arange(len(places)), Station(*(each[guess] for each in pieces.middle))).length
            + 1e-6
        )
        point, piece = within(pieces.centre, places, reach + pieces.radius.max())
        near = (
            np.linalg.norm(places[point] - pieces.centre[piece], axis=1) - pieces.radius[piece]
            <= reach[point]
        )
        return point[near], piece[near]

    def _station(self, leg: Indices, along: Floats) -> Station:
        """As `Legs.at`, but an end is exactly the position given."""
        legs = self.pieces.legs
        station = legs.at(leg, along)
        ends = [along == 0, along == legs.length[leg]]
        lat = np.select(ends, [legs.start_lat[leg], legs.end_lat[leg]], station.lat)
        return Station(
            lat, np.select(ends, [legs.start_lon[leg], legs.end_lon[leg]], station.lon), station.azimuth
        )

    def _span(self, point: Indices, station: Station) -> Span:
        start, rhumb = (self.lat[point], self.lon[point]), np.full(len(point), self.by_loxodrome)
        return lines.inverse(self.pieces.legs.ellipsoid, *start, station.lat, station.lon, rhumb)

    def _recession(self, point: Indices, leg: Indices, along: Floats) -> Floats:
        """The rate at which half the squared distance grows along the leg: smooth even at distance zero."""
        station = self.pieces.legs.at(leg, along)
        if self.by_loxodrome:
            return _loxodrome_recession(self.pieces.legs.ellipsoid, self.lat[point], self.lon[point], station)
        span = self._span(point, station)
        return np.asarray(span.length * np.cos(np.radians(span.end_azimuth - station.azimuth)))

    def _foot_error(self, leg: Indices, along: Floats, distance: Floats, noise: Floats) -> Floats:
        """The noise in the recession over its slope; a short leg's direction is itself uncertain."""
        point, length = np.arange(len(leg)), self.pieces.legs.length[leg]
        step = np.maximum(1e-4 * np.minimum(distance, length), 1e-3)
        low, high = np.maximum(along - step, 0), np.minimum(along + step, length)
        before, after = self._recession(point, leg, low), self._recession(point, leg, high)
        doubt = noise * (1 + distance / np.maximum(length, NOISE_M))
        error = doubt * (high - low) / np.maximum(np.abs(after - before) - NOISE_M / 4, 1e-30)
        held_at_end = ((along == 0) & (before > doubt)) | ((along == length) & (after < -doubt))
        return np.where(held_at_end, NOISE_M, noise + np.minimum(error, length))


def _loxodrome_recession(ellipsoid: Ellipsoid, lat: Floats, lon: Floats, station: Station) -> Floats:
    """Half the derivative of Δm² + (q Δλ)² as the far end moves along its azimuth."""
    zero, rhumb = np.zeros(len(lat)), np.ones(len(lat), bool)
    quarter_turn = lines.inverse(ellipsoid, lat, zero, station.lat, zero + 90, rhumb)
    mean_radius = quarter_turn.length * np.sin(np.radians(quarter_turn.start_azimuth)) / (np.pi / 2)
    north = np.copysign(
        lines.inverse(ellipsoid, lat, zero, station.lat, zero, rhumb).length, station.lat - lat
    )
    radius = _parallel_radius(ellipsoid, station.lat)
    close = np.abs(north) < 0.05 * radius
    # dq/dm is q (r - q) / (r Δm), which cancels on a line that is almost due east.
    growth = mean_radius * (radius - mean_radius) / (radius * np.where(close, 1.0, north))
    growth[close] = -(mean_radius[close] ** 2) * _inverse_radius_growth(ellipsoid, lat[close], north[close])
    turn, heading = np.radians(longitude_difference(lon, station.lon)), np.radians(station.azimuth)
    east_rate = mean_radius * np.sin(heading) / radius + turn * growth * np.cos(heading)
    return np.asarray(north * np.cos(heading) + mean_radius * turn * east_rate)


def _inverse_radius_growth(ellipsoid: Ellipsoid, lat: Floats, north: Floats) -> Floats:
    """d(1/q)/dm at the far end: the integral of t sin φ / r² for t from 0 to 1 along the meridian arc."""
    share = (_NODES + 1) / 2
    steps = np.outer(north, share).ravel()
    zero = np.zeros(len(steps))
    reached = lines.direct(ellipsoid, np.repeat(lat, len(share)), zero, zero, steps).lat
    integrand = np.sin(np.radians(reached)) / _parallel_radius(ellipsoid, reached) ** 2
    return np.asarray(integrand.reshape(-1, len(share)) @ (share * _WEIGHTS / 2))


def _parallel_radius(ellipsoid: Ellipsoid, lat: Floats) -> Floats:
    return np.asarray(np.maximum(np.degrees(lines.metres_per_degree(ellipsoid, lat)[1]), 1e-9))
