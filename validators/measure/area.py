"""The area and perimeter of rings, less their holes."""

import math

from ...geodesy import Finding, Leg, Severity
from ...geodesy.lines import Legs
from ...geodesy.problems import Area, Solution
from ...geodesy.units import format_length
from ...solvers.karney.measuring.areas import area_accuracy, ring_area
from ..findings import finding_at
from ..tenement.boundary import Boundary
from ..tenement.polygons import Layout, lay_out
from ..tenement.shape import course_faults
from ..tenement.stated_area import StatedArea, check_area
from .common import TOLERANCE_M, judged
from .cross_check import Answer, Checker
from .results import AreaMeasurement, Ring

_LEGS_A_SAMPLE = 10
"""A method checks whole rings of up to this many legs for each answer of its sample."""


def measure_area(
    boundary: Boundary,
    checker: Checker,
    *,
    expected: StatedArea | None = None,
    tolerance: float | None = None,
) -> AreaMeasurement:
    """Every chain of `boundary` must be a ring. `tolerance` defaults to the rounding of `expected`."""
    layout = lay_out(boundary, TOLERANCE_M)
    rings = tuple(
        Ring(ring.name, len(ring.legs), abs(area), math.fsum(boundary.legs.length[ring.legs]), area < 0, hole)
        for ring, area, hole in zip(boundary.rings, layout.areas, layout.holes, strict=True)
    )
    accuracy = sum(area_accuracy(boundary.legs_of(ring)) for ring in boundary.rings)
    findings = ring_findings(boundary, layout)
    if expected:
        allowance = accuracy + (expected.rounding_m2 if tolerance is None else tolerance)
        findings += check_area(boundary, layout.net_area, expected.value_m2, allowance)
    _cross_check(boundary, layout, checker)
    result = AreaMeasurement(
        boundary=boundary,
        area_m2=layout.net_area,
        accuracy_m2=accuracy,
        perimeter_m=math.fsum(boundary.legs.length),
        rings=rings,
    )
    return judged(result, findings, checker)


def ring_findings(boundary: Boundary, layout: Layout) -> list[Finding]:
    """The legs that were added, and whatever leaves "inside" without a meaning."""
    findings = []
    for ring in boundary.rings:
        if ring.closing_leg_added:
            leg = ring.legs[-1]
            start, end = boundary.ids(leg)
            message = (
                f"{boundary.chain_label(ring)} is closed by a {boundary.types[leg]} of "
                f"{format_length(ring.gap)}, from {start} back to {end}."
            )
            findings.append(finding_at(boundary.points, ring.rows[-1], "ring-closed", Severity.NOTE, message))
    return [*findings, *course_faults(boundary, judge_turns=False), *layout.findings]


def _cross_check(boundary: Boundary, layout: Layout, checker: Checker) -> None:
    rings = boundary.rings

    def answer(index: int, sample: int) -> Answer:
        ring, area, most = rings[index], layout.areas[index], _LEGS_A_SAMPLE * sample
        legs = [boundary.leg(leg) for leg in ring.legs[:most]]
        if len(ring.legs) > most:
            legs.append(Leg(legs[-1].end, legs[0].start))
        checked = Legs.of(boundary.legs.ellipsoid, legs)
        ours = Solution(
            area_m2=area if len(ring.legs) <= most else ring_area(checked), accuracy=area_accuracy(checked)
        )
        label = f"the area of {boundary.chain_label(ring)}"
        return Answer(label, boundary.points, ring.rows[0], Area(checked.ellipsoid, tuple(legs)), ours)

    checker.check("areas", [abs(area) for area in layout.areas], answer)
    if max(len(ring.legs) for ring in rings) > _LEGS_A_SAMPLE * checker.sample:
        checker.not_checked.append(
            "The whole of a long ring: the reference checks the polygon of its first "
            f"{_LEGS_A_SAMPLE * checker.sample:,} legs, and projection ten times as many; "
            "--sample raises both."
        )
