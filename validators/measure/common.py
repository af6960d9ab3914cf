"""What the kinds of measurement share."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ...geodesy import Finding, InputError, LineType, Severity, lines
from ...geodesy.arrays import Floats, Indices
from ...geodesy.points import PointList
from ...geodesy.units import format_length
from ...geodesy.wording import counted
from ...solvers.karney.measuring.precision import NOISE_M
from ..findings import against_limit, finding_at, place_text
from ..result import Verdict
from ..tenement.boundary import Boundary, join
from ..tenement.line_types import check_line_types
from ..tenement.rows import broken_parts
from .cross_check import Checker
from .results import Measurement

Kind = TypeVar("Kind", bound=Measurement)

TOLERANCE_M = 1e-3
"""Coordinates are taken as exact, so what they ought to share they must share to this."""

ILL_CONDITIONED = 50.0
"""The condition number of lines that cross at a little over one degree."""


def boundary_of(
    points: PointList, shift_accuracy: Floats, line: LineType | None, *, closed: bool = False
) -> Boundary:
    """Refuses a part with no leg, which would otherwise go unmeasured."""
    boundary = join(points, line, close=closed, tolerance=TOLERANCE_M)
    for chain in boundary.chains:
        if closed and not chain.is_ring:
            raise InputError(f"{boundary.chain_label(chain)} has too few points; a ring needs three or more")
        if not len(chain.legs):
            raise InputError(f"{boundary.chain_label(chain)} has only one point; a line needs two or more")
    return replace(boundary, shift_accuracy=shift_accuracy)


def input_findings(boundary: Boundary) -> list[Finding]:
    return [*boundary.points.findings, *broken_parts(boundary), *check_line_types(boundary, TOLERANCE_M)]


def judged(result: Kind, findings: Iterable[Finding], checker: Checker) -> Kind:
    every = (*input_findings(result.boundary), *findings, *checker.findings)
    return replace(
        result,
        findings=every,
        verdict=Verdict.of(every),
        cross_checks=tuple(checker.checks),
        not_checked=(*result.not_checked, *checker.not_checked),
    )


def leg_name(boundary: Boundary, leg: int) -> str:
    return "..".join(boundary.ids(leg))


def compass(azimuth: Floats) -> list[float]:
    """Azimuths from 0 up to 360. The remainder of a tiny negative one rounds to 360, so it is taken twice."""
    return list((azimuth % 360 % 360).tolist())


def condition_of(accuracy: Floats) -> Floats:
    return np.asarray(np.maximum(accuracy / (2 * NOISE_M), 1.0))


def ill_conditioned(
    boundary: Boundary, leg: int, other: str, lat: float, lon: float, angle: float, condition: float
) -> Finding:
    message = (
        f"The point where {boundary.label(leg)} meets {other}, {place_text(lat, lon)}, is "
        f"ill-conditioned: the lines meet at {angle:.3g}°, so moving one by 1 mm could move it by "
        f"{format_length(condition / 1e3)} or undo it."
    )
    return finding_at(boundary.points, boundary.end[leg], "ill-conditioned", Severity.WARNING, message)


def repeats_of(boundary: Boundary, group: Indices, lat: Floats, lon: Floats) -> Indices:
    """For each point, the first of its group at the same place: one at a vertex is found on both legs."""
    from scipy.spatial import KDTree

    places = np.column_stack([lines.geocentric(boundary.legs.ellipsoid, lat, lon), group])
    first = np.arange(len(lat))
    earlier, later = KDTree(places).query_pairs(25 * NOISE_M, output_type="ndarray").T
    np.minimum.at(first, later, earlier)
    return first


def check_count(expected: int | None, count: Callable[..., int], *boundaries: Boundary) -> list[Finding]:
    """`count` gives the number of crossings of such boundaries.

    Rows that came from another datum are pushed in eight directions, as far as the operation may be out.
    """
    if expected is None:
        return []
    found = count(*boundaries)
    doubt = max(each.shift_accuracy.max() for each in boundaries)
    firm = doubt == 0 or (
        doubt < np.inf
        and all(
            count(*(_pushed(each, azimuth + 180 * k) for k, each in enumerate(boundaries))) == found
            for azimuth in range(0, 360, 45)
        )
    )
    points = boundaries[0].points
    message = f"{points.files[0]} has {counted(found, 'crossing')}; {expected:,} expected."
    failure = finding_at(points, 0, "crossing-count", Severity.FAIL, message)
    return against_limit(failure, abs(found - expected), 0.0 if firm else np.inf)


def _pushed(boundary: Boundary, azimuth: float) -> Boundary:
    points, legs, start, end = boundary.points, boundary.legs, boundary.start, boundary.end
    heading = np.full(len(points), float(azimuth))
    lat, lon, _ = lines.direct(legs.ellipsoid, points.lat, points.lon, heading, boundary.shift_accuracy)
    moved = lines.Legs.between(legs.ellipsoid, lat[start], lon[start], lat[end], lon[end], legs.rhumb)
    return replace(boundary, legs=moved)
