"""How far points are from a boundary, in which direction, and on which side."""

from collections.abc import Iterator

import numpy as np

from ...geodesy import Finding, LineType, Position, Severity
from ...geodesy.arrays import Flags, Floats
from ...geodesy.points import PointList
from ...geodesy.problems import Nearest, Solution
from ...geodesy.units import format_length
from ...solvers.karney.measuring.areas import encloses
from ...solvers.karney.measuring.nearest import Feet, find_nearest
from ...solvers.karney.measuring.precision import NOISE_M
from ..findings import against_limit, finding_at
from ..tenement.boundary import Boundary
from ..tenement.polygons import lay_out
from .area import ring_findings
from .common import TOLERANCE_M, compass, judged, leg_name
from .cross_check import Answer, Checker
from .results import Clearance, NearestMeasurement

_WEAK_FOOT_M = 0.1


def measure_nearest(
    boundary: Boundary,
    points: PointList,
    shift_accuracy: Floats,
    checker: Checker,
    *,
    by: LineType,
    min_clearance: float | None = None,
) -> NearestMeasurement:
    feet = find_nearest(boundary.legs, points.lat, points.lon, by_loxodrome=by.is_rhumb)
    doubt = shift_accuracy + boundary.shift_accuracy.max()
    findings = [*points.findings, *_weak_feet(points, feet), *_side_in_doubt(points, feet.distance, doubt)]
    if min_clearance is not None:
        findings += _too_near(points, feet.distance, min_clearance, doubt)
    findings += _unmeasured_legs(points, Severity.WARNING if min_clearance is None else Severity.UNDECIDED)
    inside: list[bool | None] = [None] * len(points)
    if boundary.rings:
        inside = (_inside(boundary, points) | (feet.distance <= NOISE_M)).tolist()
        findings += ring_findings(boundary, lay_out(boundary, TOLERANCE_M))
    rows = tuple(
        map(
            Clearance,
            points.ids.tolist(),
            points.lat.tolist(),
            points.lon.tolist(),
            feet.distance.tolist(),
            compass(feet.start_azimuth),
            map(Position, feet.lat.tolist(), feet.lon.tolist()),
            (leg_name(boundary, leg) for leg in feet.leg),
            inside,
        )
    )

    def answer(row: int, _: int) -> Answer:
        problem = Nearest(boundary.legs.ellipsoid, boundary.leg(feet.leg[row]), points.position(row), by)
        ours = Solution(
            positions=(rows[row].foot,), distance_m=rows[row].distance_m, accuracy=feet.accuracy[row]
        )
        return Answer(f"the nearest point to {points.label(row)}", points, row, problem, ours)

    checker.check("nearest points", (-feet.distance).tolist(), answer)
    not_checked = (
        "Inside or outside, for parts that do not end on their first point; --closed closes them.",
    )
    open_parts = len(boundary.rings) < len(boundary.chains)
    result = NearestMeasurement(
        boundary=boundary, by=by.value, points=rows, not_checked=not_checked if open_parts else ()
    )
    return judged(result, findings, checker)


def _inside(boundary: Boundary, points: PointList) -> Flags:
    """Inside an odd number of rings, so a hole is outside."""
    inside = np.zeros(len(points), bool)
    for ring in boundary.rings:
        inside ^= encloses(boundary.legs_of(ring), points.lat, points.lon)
    return inside


def _unmeasured_legs(points: PointList, severity: Severity) -> Iterator[Finding]:
    """A pipeline can cross the boundary between two vertices that are both well clear of it."""
    stated = (points.parts != "") | (points.lines != "")
    for rows in [rows for rows in points.chains() if stated[rows[1:]].any()][:1]:
        message = (
            f"A line starts at {points.label(rows[0])}, and only its vertices are "
            "measured: it may come nearer between them, or cross. `measure crossings` finds crossings. "
            "If these are separate points, give them with no part or line type."
        )
        yield finding_at(points, rows[0], "vertices-only", severity, message)


def _weak_feet(points: PointList, feet: Feet) -> Iterator[Finding]:
    for row in np.flatnonzero(~(feet.accuracy <= _WEAK_FOOT_M)).tolist():
        message = (
            f"The nearest point to {points.label(row)} is ill-conditioned: the distance is sound, but "
            f"the foot could lie {format_length(feet.accuracy[row])} along the leg."
        )
        yield finding_at(points, row, "ill-conditioned", Severity.WARNING, message)


def _too_near(points: PointList, distance: Floats, limit: float, doubt: Floats) -> Iterator[Finding]:
    for row in np.flatnonzero(~(distance >= limit + doubt)).tolist():
        message = (
            f"{points.label(row)} is {format_length(distance[row])} from the boundary; "
            f"{format_length(limit)} is required."
        )
        failure = finding_at(points, row, "clearance", Severity.FAIL, message)
        yield from against_limit(failure, limit - distance[row], doubt[row])


def _side_in_doubt(points: PointList, distance: Floats, doubt: Floats) -> Iterator[Finding]:
    for row in np.flatnonzero(distance < doubt).tolist():
        message = (
            f"{points.label(row)} is {format_length(distance[row])} from the boundary, which is within "
            "the accuracy of the datum operation: it could be on either side."
        )
        yield finding_at(points, row, "side-in-doubt", Severity.WARNING, message)
