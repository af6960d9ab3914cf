"""What a shift does along each leg, from stations at the same fractions of its three forms."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...geodesy import Ellipsoid, lines
from ...geodesy.arrays import Flags, Floats, Indices, spread, take
from ...geodesy.lines import Legs, Station
from ...solvers.karney.measuring.areas import ring_area
from ...solvers.karney.measuring.crossings import Contact, find_crossings
from ..datum import displacement
from ..datum.moving import share_out
from .course import Chain, Course
from .results import Profile, ShiftedLine

_FINEST_SPACING_M = 500.0
_MOST_STATIONS = 200_000


@dataclass(frozen=True, eq=False)
class Sweep:
    """Arrays have an entry a station, leg after leg. `shift` and `departure` are NaN outside a grid."""

    course: Course
    given: Legs
    shifted: Legs
    spacing_m: float
    leg: Indices
    fraction: Floats
    across: Floats
    """From the relabelled leg to the shifted one, positive to the left."""
    shift: Floats
    departure: Floats
    """From the leg between the shifted ends to the leg shifted whole, positive to the left."""
    in_area: Flags
    area_left: Floats
    """This and `area_right` have an entry a leg."""
    area_right: Floats

    @classmethod
    def of(cls, course: Course) -> Self:
        given, before, after, moved = course.given(), course.relabelled(), course.shifted(), course.moved
        spacing = max(_FINEST_SPACING_M, float(given.length.sum()) / _MOST_STATIONS)
        pieces = 2 * np.ceil(given.length / (2 * spacing)).clip(1).astype(np.intp)  # Even, to have the middle
        leg, rank = spread(pieces + 1)
        fraction = rank / pieces[leg]
        source, old, new = (_stations(legs, leg, fraction) for legs in (given, before, after))
        whole = share_out(moved.choices, source.lat, source.lon, moved.source, moved.target)
        shift = displacement(moved.source, source.lat, source.lon, moved.target, whole.lat, whole.lon)
        ellipsoid = moved.target.ellipsoid
        # The mean of the figures seen from the two lines makes the area right to the second order.
        across = (_to_left(ellipsoid, old, new.lat, new.lon) - _to_left(ellipsoid, new, old.lat, old.lon)) / 2
        step = (before.length + after.length) / (2 * pieces)
        return cls(
            course, given, after, spacing, leg, fraction, across, np.hypot(*shift),
            _to_left(ellipsoid, new, whole.lat, whole.lon), whole.in_area & np.isfinite(whole.lat),
            step * _positive_part(leg, across), step * _positive_part(leg, -across),
        )  # fmt: skip

    def greatest(self, values: Floats) -> Floats:
        """For each leg, the greatest size of `values`; NaN if one of them is."""
        return np.maximum.reduceat(np.abs(values), np.flatnonzero(self.fraction == 0))

    def across_at_points(self) -> Floats:
        """For each row, the greater of the shifts across its legs; NaN if it has none."""
        at_end = np.flatnonzero((self.fraction == 0) | (self.fraction == 1))
        at_end = at_end[np.argsort(np.abs(self.across[at_end]), kind="stable")]
        leg, across = self.leg[at_end], np.full(len(self.course.points), np.nan)
        rows = np.where(self.fraction[at_end] == 0, self.course.start[leg], self.course.end[leg])
        across[rows] = self.across[at_end]
        return across

    def line(self, chain: Chain) -> ShiftedLine:
        given, shifted = take(self.given, chain.legs), take(self.shifted, chain.legs)
        length = math.fsum(given.length)
        swept = math.fsum(self.area_left[chain.legs]), math.fsum(self.area_right[chain.legs])
        area = change = None
        if chain.closed and _is_simple(given):
            area = abs(ring_area(given))
            change = abs(ring_area(shifted)) - area
        return ShiftedLine(chain.name, length, math.fsum(shifted.length) - length, *swept, area, change)


def profile_of(sweeps: list[Sweep]) -> Profile:
    tables, start = [np.zeros((4, 0))], 0.0
    for sweep in sweeps:
        length = sweep.given.length
        along = start + (np.cumsum(length) - length)[sweep.leg] + sweep.fraction * length[sweep.leg]
        ends = np.searchsorted(sweep.leg, [chain.legs[-1] for chain in sweep.course.chains], side="right")
        tables.append(np.insert([along, sweep.shift, sweep.across, sweep.departure], ends, np.nan, axis=1))
        start += float(length.sum())
    return Profile(*np.hstack(tables))


def _stations(legs: Legs, leg: Indices, fraction: Floats) -> Station:
    """An end is exactly the position given, which may be on the very edge of a grid or an area."""
    station, ends = legs.at(leg, fraction * legs.length[leg]), [fraction == 0, fraction == 1]
    lat = np.select(ends, [legs.start_lat[leg], legs.end_lat[leg]], station.lat)
    return Station(
        lat, np.select(ends, [legs.start_lon[leg], legs.end_lon[leg]], station.lon), station.azimuth
    )


def _to_left(ellipsoid: Ellipsoid, station: Station, lat: Floats, lon: Floats) -> Floats:
    span = lines.inverse(ellipsoid, station.lat, station.lon, lat, lon)
    return np.asarray(span.length * np.sin(np.radians(station.azimuth - span.start_azimuth)))


def _positive_part(leg: Indices, values: Floats) -> Floats:
    """For each leg, the integral of max(value, 0) by trapezia of unit width, cut where the sign changes."""
    first, second = values[:-1], values[1:]
    above, size = first.clip(0) + second.clip(0), np.abs(first) + np.abs(second)
    areas = np.divide(above**2, 2 * size, out=np.zeros(len(size)), where=size > 0)
    return np.bincount(leg[1:], np.where(leg[:-1] == leg[1:], areas, 0.0)).astype(float)


def _is_simple(ring: Legs) -> bool:
    met = find_crossings(ring)
    neighbours = np.isin(met.second - met.first, (1, len(ring) - 1))
    return bool((neighbours & (met.contact == Contact.END.value)).all())
