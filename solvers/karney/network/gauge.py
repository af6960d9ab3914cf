"""How far positions and legs are from the true line.

An offset is always measured to a point that is exactly on the line, so it cannot come out too small.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from ....geodesy import lines
from ....geodesy.arrays import Floats, Indices, first_of_each
from ..feet import distance_to_legs
from . import Network
from .index import FeatureIndex
from .trace import Trace, strays, trace

_MOST_STEPS = 10
_EXACT_M = 2e-8
LEG_RESOLUTION_M = 2e-4
_FINEST_LEG_RESOLUTION_M = 1e-6
_MOST_STRETCHES = 400_000


class Offsets(NamedTuple):
    """For each position, the nearest point of the line."""

    offset: Floats
    lat: Floats
    lon: Floats
    normal: Floats
    """The azimuth along which the offset is measured, in one sense or the other."""
    vertex: Indices
    """The vertex of the trace that the nearest point follows."""
    edge: Indices
    fraction: Floats
    chainage: Floats
    """Metres from the start of its line."""

    def take(self, selection: Indices) -> "Offsets":
        return Offsets._make(column[selection] for column in self)


class LegOffsets(NamedTuple):
    """Each leg's greatest offset lies between `found`, which is reached `along` the leg, and `bound`."""

    found: Floats
    bound: Floats
    along: Floats


@dataclass(frozen=True, eq=False)
class Gauge:
    network: Network
    trace: Trace
    tolerance: float
    chainage: Floats
    """Of each vertex of the trace."""
    piece_start: Indices
    pieces: FeatureIndex

    @classmethod
    def of(cls, network: Network, tolerance: float) -> Self:
        """`tolerance` is that of the trace, which only guides the search."""
        traced = trace(network, tolerance)
        start = np.flatnonzero(np.isfinite(traced.next_fraction))
        ends = traced.lat[start], traced.lon[start], traced.lat[start + 1], traced.lon[start + 1]
        legs = lines.Legs.between(network.baselines.ellipsoid, *ends, np.zeros(len(start), dtype=bool))
        run = np.zeros(len(traced))
        run[start + 1] = legs.length
        run = np.cumsum(run)
        chainage = run - run[np.searchsorted(traced.line, traced.line)]
        return cls(network, traced, tolerance, chainage, start, FeatureIndex.of_legs(legs))

    @property
    def lengths(self) -> Floats:
        """Of each line."""
        return self.chainage[np.isnan(self.trace.next_fraction)]

    def offsets(self, lat: Floats, lon: Floats) -> Offsets:
        place, piece = self.pieces.candidates(lat, lon, margin=2 * self.tolerance)
        rough, along = distance_to_legs(self.pieces.legs, piece, lat[place], lon[place])
        close = rough <= rough[first_of_each(place, rough)][place] + 2 * self.tolerance
        place = place[close]
        found = self._on_pieces(piece[close], along[close], lat[place], lon[place])
        return found.take(first_of_each(place, found.offset))

    def leg_offsets(self, legs: lines.Legs, allowed: Floats) -> LegOffsets:
        """Halves each leg until no stretch of it can hold a greater offset than has been found.

        A leg whose greatest offset is close to what is `allowed` is resolved more finely.
        """
        leg, low, high = np.arange(len(legs)), np.zeros(len(legs)), legs.length
        before, after = self.offsets(legs.start_lat, legs.start_lon), self.offsets(legs.end_lat, legs.end_lon)
        found, along = (
            np.maximum(before.offset, after.offset),
            np.where(before.offset >= after.offset, low, high),
        )
        bound, curvature = found.copy(), legs.greatest_curvature()
        while len(leg):
            most = self._bound(before, after, high - low, curvature[leg])
            resolution = np.minimum(LEG_RESOLUTION_M + 1e-6 * found, np.abs(allowed - found) / 2)
            open_ = most > (found + np.maximum(resolution, _FINEST_LEG_RESOLUTION_M))[leg]
            open_ &= len(leg) < _MOST_STRETCHES + 4 * len(legs)
            np.maximum.at(bound, leg[~open_], most[~open_])
            kept = np.flatnonzero(open_)
            leg, low, high = leg[kept], low[kept], high[kept]
            middle = (low + high) / 2
            between = self.offsets(*legs.at(leg, middle)[:2])
            np.maximum.at(found, leg, between.offset)
            best = between.offset == found[leg]
            along[leg[best]] = middle[best]
            before = Offsets._make(map(np.append, before.take(kept), between))
            after = Offsets._make(map(np.append, between, after.take(kept)))
            leg, low, high = np.tile(leg, 2), np.append(low, middle), np.append(middle, high)
        return LegOffsets(found, np.maximum(bound, found), along)

    def _bound(self, before: Offsets, after: Offsets, length: Floats, curvature: Floats) -> Floats:
        """No point of a stretch of a leg is farther from the line than this.

        The stretch is near its chord, that chord is near the one between the two feet, and every point of
        the latter is near a foot or, if both are on one edge, near the edge between them.
        """
        edges = self.network.edges
        ellipsoid = edges.sites.ellipsoid
        gap = lines.inverse(ellipsoid, before.lat, before.lon, after.lat, after.lon).length
        stray, same = gap / 2, before.edge == after.edge
        stray[same] = np.fmin(
            stray[same], strays(edges, before.edge[same], before.fraction[same], after.fraction[same])
        )
        arc = np.maximum(length, gap) / ellipsoid.semi_minor_axis
        bulge = np.where(arc < 1, 1 + arc**2 / 6, 1e30)
        by_chords = np.maximum(before.offset, after.offset) * bulge + stray + curvature * length**2 / 8
        return np.asarray(np.minimum(by_chords, (before.offset + after.offset + length) / 2))

    def _on_pieces(self, piece: Indices, along: Floats, lat: Floats, lon: Floats) -> Offsets:
        """The nearest point of the edge's stretch under each piece, by the secant method."""
        traced, edges, chords = self.trace, self.network.edges, self.pieces.legs
        vertex, length = self.piece_start[piece], np.maximum(chords.length[piece], 1e-30)
        edge, start, width = (
            traced.edge[vertex],
            traced.fraction[vertex],
            (traced.next_fraction - traced.fraction)[vertex],
        )
        offset, foot_lat, foot_lon, normal, best = np.full((5, len(piece)), np.inf)
        active, slope = np.arange(len(piece)), np.ones(len(piece))
        last_along, last_ahead = np.full((2, len(piece)), np.nan)
        for _ in range(_MOST_STEPS):
            here = edges.at(edge[active], (start + width * along / length)[active])
            span = lines.inverse(chords.ellipsoid, here.lat, here.lon, lat[active], lon[active])
            heading = chords.at(piece[active], along[active]).azimuth
            sense = np.sign(np.sin(np.radians(heading - here.normal)))
            ahead = sense * span.length * np.sin(np.radians(span.start_azimuth - here.normal))
            # Past a corner or an end the offset is not square to the edge.
            across = np.where(np.abs(ahead) > 1e-6, span.start_azimuth, here.normal)
            nearer = span.length <= offset[active] + _EXACT_M / 10
            for column, values in zip(
                (offset, foot_lat, foot_lon, normal, best),
                (span.length, here.lat, here.lon, across, along[active]),
                strict=True,
            ):
                column[active[nearer]] = values[nearer]
            moved = along[active] - last_along[active]
            secant = np.abs(moved) > 1e-4
            slope[active[secant]] = np.clip((last_ahead[active] - ahead)[secant] / moved[secant], 0.05, 1e6)
            last_along[active], last_ahead[active] = along[active], ahead
            along[active] = np.clip(along[active] + ahead / slope[active], 0, length[active])
            active = active[np.abs(along - last_along)[active] > _EXACT_M]
            if not active.size:
                break
        fraction = start + width * best / length
        return Offsets(
            offset, foot_lat, foot_lon, normal, vertex, edge, fraction, self.chainage[vertex] + best
        )
