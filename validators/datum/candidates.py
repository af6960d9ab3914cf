"""The registry's operations between two datums that apply at given points."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...formats.grids import ShiftGrid
from ...geodesy import lines
from ...geodesy.arrays import Flags, Floats
from ...geodesy.crs import Datum
from ...geodesy.loxodrome import longitude_difference
from . import epsg, registry
from .operation import Operation, prime_meridian, stated_accuracy
from .registry import Entry

_WGS84 = "EPSG:6326"
_MOST_LISTED = 30


@dataclass(frozen=True, eq=False)
class Candidate:
    """An operation tried on every point. Positions are NaN where it lacks its grid, or the grid ends."""

    operation: Operation
    lat: Floats
    lon: Floats
    in_area: Flags

    @classmethod
    def of(cls, operation: Operation, source: Datum, lat: Floats, lon: Floats) -> "Candidate":
        return cls(operation, *operation.apply(lat, lon), operation.in_area(source, lat, lon))

    @property
    def applies(self) -> Flags:
        """Where it gives a position and is meant to."""
        return self.in_area & np.isfinite(self.lat)


def find_candidates(
    lat: Floats,
    lon: Floats,
    source: Datum,
    target: Datum,
    grids: Sequence[ShiftGrid] = (),
    epoch: float | None = None,
) -> list[Candidate]:
    """Every operation whose area of use holds a point: usable ones first, then by points held and accuracy.

    If no single one can be used, chains of two by way of a third datum are added. None is ever a
    ballpark operation, as EPSG lists none.
    """
    start, end = registry.datum_key(source), registry.datum_key(target)
    greenwich = lon + prime_meridian(source.crs)

    def touching(datum: str | None) -> list[Entry]:
        current = (each for each in registry.entries().values() if not each.deprecated)
        linked = (each for each in current if each.leads_from(datum) not in (None, datum))
        return [each for each in linked if (each.area.degrees_outside(lat, greenwich) == 0).any()]

    def tried(paths: Sequence[Sequence[Entry]]) -> list[Candidate]:
        found = (Candidate.of(epsg.build_path(path, start, grids, epoch), source, lat, lon) for path in paths)
        return [each for each in found if each.in_area.any()]

    leaving = touching(start)
    found = tried([[each] for each in leaving if each.leads_from(start) == end])
    if all(each.operation.obstacle for each in found):
        pairs = [(a, b) for b in touching(end) for a in leaving if a.leads_from(start) == b.leads_from(end)]
        found += tried([pair for pair in pairs if pair[0].leads_from(start) == _WGS84] or pairs)
    return sorted(
        found,
        key=lambda each: (bool(each.operation.obstacle), -each.in_area.sum(), each.operation.accuracy_m),
    )


def displacement(
    source: Datum, lat: Floats, lon: Floats, target: Datum, new_lat: Floats, new_lon: Floats
) -> tuple[Floats, Floats]:
    """Metres east and north from the old figures to the new, both read on the target's ellipsoid.

    That is the error of relabelling. A change of prime meridian is no part of it.
    """
    turn = prime_meridian(source.crs) - prime_meridian(target.crs)
    span = lines.inverse(
        target.ellipsoid, lat, np.zeros(len(lat)), new_lat, longitude_difference(lon + turn, new_lon)
    )
    azimuth = np.radians(span.start_azimuth)
    return span.length * np.sin(azimuth) + 0.0, span.length * np.cos(azimuth) + 0.0


def listing(candidates: Sequence[Candidate], lat: Floats, lon: Floats, source: Datum, target: Datum) -> str:
    """A line a candidate, for a message."""
    rows = []
    for each in candidates[:_MOST_LISTED]:
        operation = each.operation
        shifts = np.hypot(*displacement(source, lat, lon, target, each.lat, each.lon))
        shifts = shifts[np.isfinite(shifts)]
        extremes = dict.fromkeys(f"{size:.2f}" for size in (*np.sort(shifts)[:1], *np.sort(shifts)[-1:]))
        effect = f"shift {' to '.join(extremes)} m" if extremes else "no point is in its grid"
        rows.append(
            f"  {operation.code}  {operation.name}: accuracy {stated_accuracy(operation.accuracy_m)}; "
            f"{operation.obstacle or effect}; area of use {operation.area_of_use} "
            f"holds {each.in_area.sum():,} of {len(lat):,} points"
        )
    if len(candidates) > _MOST_LISTED:
        rows.append(f"  ... and {len(candidates) - _MOST_LISTED} more")
    return "\n".join(rows)
