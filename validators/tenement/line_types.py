"""Whether each leg is what its type says, and what an assumed type could cost."""

from collections.abc import Iterator

import numpy as np

from ...geodesy import Finding, LineType, Severity, lines
from ...geodesy.arrays import take
from ...geodesy.loxodrome import longitude_difference
from ...geodesy.units import ARC_SECOND, format_length
from ...solvers.karney.measuring.precision import leg_noise
from ...solvers.karney.measuring.separation import find_separations
from ..findings import finding_at
from .boundary import Boundary

_VAGUEST_LEG_M = 1e-2


def check_line_types(boundary: Boundary, tolerance: float) -> list[Finding]:
    return [*_off_graticule(boundary, tolerance), *_ambiguous(boundary), *_assumed(boundary)]


def _off_graticule(boundary: Boundary, tolerance: float) -> Iterator[Finding]:
    """Rounding can part two copies of one value only if they are printed to different places."""
    points, legs = boundary.points, boundary.legs
    poleward = np.maximum(np.abs(legs.start_lat), np.abs(legs.end_lat))
    north, east = lines.metres_per_degree(
        legs.ellipsoid, np.minimum(np.abs(legs.start_lat), np.abs(legs.end_lat))
    )
    turn = longitude_difference(legs.start_lon, legs.end_lon) * (poleward < 90)
    for kind, name, change, metres, steps in (
        (LineType.PARALLEL, "latitude", legs.end_lat - legs.start_lat, north, points.lat_step),
        (LineType.MERIDIAN, "longitude", turn, east, points.lon_step),
    ):
        before, after = (np.minimum(steps[rows], ARC_SECOND) for rows in (boundary.start, boundary.end))
        rounding = np.where(before == after, 0, np.maximum(before, after) / 2)
        within = (np.abs(change) - rounding) * metres <= tolerance
        for leg in np.flatnonzero((boundary.types == kind.value) & ~within).tolist():
            message = (
                f"{boundary.label(leg)} is called a {kind}, but its ends differ in {name} by "
                f"{abs(change[leg]) / ARC_SECOND:,.3f}″ ({format_length(abs(change[leg]) * metres[leg])})."
            )
            yield finding_at(points, boundary.end[leg], f"not-a-{kind}", Severity.FAIL, message)


def _ambiguous(boundary: Boundary) -> Iterator[Finding]:
    legs = boundary.legs
    half_turn = np.abs(longitude_difference(legs.start_lon, legs.end_lon)) == 180
    # Between opposite latitudes, a geodesic has a twin unless it leaves and arrives on the same azimuth.
    twinned = (legs.start_lat == -legs.end_lat) & (np.abs(legs.start_azimuth - legs.end_azimuth) > 1e-6)
    twinned &= legs.length > 3 * legs.ellipsoid.semi_major_axis
    for leg in np.flatnonzero(
        np.where(legs.rhumb, half_turn, twinned) | (leg_noise(legs) > _VAGUEST_LEG_M)
    ).tolist():
        message = (
            f"{boundary.label(leg)} goes halfway round the Earth or a pole, so its ends do not fix "
            "its course. Add a point between them."
        )
        yield finding_at(boundary.points, boundary.end[leg], "ambiguous-leg", Severity.UNDECIDED, message)


def _assumed(boundary: Boundary) -> Iterator[Finding]:
    assumed = np.flatnonzero(boundary.assumed)
    if not len(assumed):
        return
    apart = find_separations(take(boundary.legs, assumed)).distance
    leg = assumed[apart.argmax()]
    message = (
        f"No line type is named for {len(assumed):,} of {len(boundary.legs):,} legs, so geodesics are "
        f"assumed. Loxodromes would lie up to {format_length(apart.max())} away, on "
        f"{boundary.label(leg)}. Give --line to settle it."
    )
    yield finding_at(boundary.points, boundary.end[leg], "assumed-line-type", Severity.WARNING, message)
