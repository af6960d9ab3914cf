"""What can be checked of a boundary that comes with no baselines. The rules are in docs/measure.md."""

import numpy as np

from ...geodesy import Finding, LineType, Severity
from ...geodesy.points import PointList
from ..findings import finding_at
from .boundary import Boundary, join
from .line_types import check_line_types
from .polygons import Layout, lay_out
from .rows import broken_parts, far_points, mixed_precision, repeats
from .shape import course_faults, open_rings
from .stated_area import StatedArea, check_area, parse_area

__all__ = ["check_boundary"]


def check_boundary(
    points: PointList,
    *,
    line: LineType | None,
    closed: bool = False,
    stated_area: str | float | None = None,
    tolerance: float,
    ordered: bool = True,
) -> tuple[list[Finding], list[str]]:
    """The findings, without the reader's own, and sentences on what was not checked.

    `line` is None if the user named none. With `closed`, every part must end on its first point. A
    `stated_area` is that of all parts together, less holes; a part that does not end on its first point
    is then closed by one more leg.
    """
    stated = None if stated_area is None else parse_area(stated_area, "--area")
    findings = [*repeats(points), *mixed_precision(points)]
    not_checked = ["Equidistance, and distance from the coast: no baselines were given."]
    if not ordered:
        if closed or stated:
            message = "Points in no order form no ring, so neither its closure nor its area can be checked."
            findings.append(finding_at(points, 0, "not-a-ring", Severity.UNDECIDED, message))
        return findings, [*not_checked, "Legs, rings and areas: the points were taken as a set, in no order."]
    boundary = join(points, line, close=stated is not None, tolerance=tolerance)
    layout = lay_out(boundary, tolerance, seek_gaps=True)
    findings += [
        *broken_parts(boundary),
        *far_points(boundary),
        *check_line_types(boundary, tolerance),
        *course_faults(boundary),
        *open_rings(boundary, closed=closed),
        *layout.findings,
        *_holes(boundary, layout),
        *(_stated_area(boundary, layout, stated, tolerance) if stated else ()),
    ]
    return sorted(findings, key=lambda finding: finding.row or 0), not_checked + _left_out(boundary, stated)


def _holes(boundary: Boundary, layout: Layout) -> list[Finding]:
    text = (
        "{} lies inside another ring and is taken as a hole; if it is a polygon of its own, the two overlap."
    )
    return [
        finding_at(
            boundary.points, ring.rows[0], "hole", Severity.WARNING, text.format(boundary.chain_label(ring))
        )
        for ring, is_hole in zip(boundary.rings, layout.holes, strict=True)
        if is_hole and not layout.shells
    ]


def _stated_area(boundary: Boundary, layout: Layout, stated: StatedArea, tolerance: float) -> list[Finding]:
    for chain in boundary.chains:
        if not chain.is_ring:
            message = f"The stated area cannot be checked: {boundary.chain_label(chain)} forms no ring."
            return [finding_at(boundary.points, chain.rows[0], "not-a-ring", Severity.UNDECIDED, message)]
    allowance = stated.rounding_m2 + tolerance * float(boundary.legs.length.sum())
    return check_area(boundary, layout.net_area, stated.value_m2, allowance)


def _left_out(boundary: Boundary, stated: StatedArea | None) -> list[str]:
    sentences = []
    if unplaced := int(np.isnan(boundary.points.lat + boundary.points.lon).sum()):
        sentences.append(
            f"The legs to and from rows that have no position ({unplaced:,}), and any ring through them."
        )
    if unclosed := len(boundary.chains) - len(boundary.rings):
        sentences.append(
            f"Closure, gaps and overlaps of parts that do not end on their first point ({unclosed:,} of "
            f"{len(boundary.chains):,}): they are taken as open lines, which may cross other parts."
        )
    if len(boundary.rings) > 2:
        sentences.append(
            "Spaces that three or more polygons enclose between them: they are taken as open water."
        )
    if boundary.rings and not stated:
        sentences.append("The area: none was stated.")
    return sentences
