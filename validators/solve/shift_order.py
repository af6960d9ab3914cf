"""Whether it matters that the baselines were shifted before the line was solved, and not the line after."""

from dataclasses import replace

from ...geodesy import Finding, InputError, Severity
from ...geodesy.points import PointList
from ...geodesy.units import format_length
from ...solvers.karney.network.gauge import Gauge
from ...solvers.karney.network.trace import trace
from ..datum import OperationChoice, datums_of, same_datum, transform
from ..line.truth import true_line
from ..line.vertices import Kind, Vertices
from .result import Solved

_GUIDE_TOLERANCE_M = 1.0


def with_order_compared(solved: Solved, original: PointList, choice: OperationChoice) -> Solved:
    """Adds the comparison, if all the baselines came from one other datum."""
    (source, _), *others = datums_of(original)
    target = solved.baselines.points.datum
    if same_datum(source, target) or not all(same_datum(source, other) for other, _ in others):
        return solved
    offset = None
    try:
        network = true_line(replace(solved.baselines, points=replace(original, datum=source)), solved.reach)
        vertices = Vertices.of(network, trace(network, _GUIDE_TOLERANCE_M))
        # The two lines end at different places along the same course, which says nothing about the course.
        inner = vertices.kind != Kind.END
        moved = transform(vertices.trace.lat[inner], vertices.trace.lon[inner], source, target, choice)
        gauge = Gauge.of(true_line(solved.baselines, solved.reach), _GUIDE_TOLERANCE_M)
        offsets = gauge.offsets(moved.lat, moved.lon).offset
        offset = float(offsets.max()) if len(offsets) else None
        outcome = (
            "has no inner vertex to compare"
            if offset is None
            else f"lies up to {format_length(offset)} from it"
        )
    except InputError as error:
        outcome = f"could not be compared: {error}"
    message = (
        f"The baselines were shifted and then solved. The line solved on {source} and then shifted {outcome}."
    )
    finding = Finding("solve-then-shift", Severity.NOTE, message)
    return replace(solved, solve_then_shift_offset_m=offset, findings=(*solved.findings, finding))
