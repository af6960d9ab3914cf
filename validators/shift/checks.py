"""Checks PROJ's work: against code that shares none of it, and by going there and back."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...geodesy import ComputationError, Ellipsoid, Finding, Severity, lines
from ...geodesy.arrays import Floats, Indices
from ...geodesy.points import PointList
from ...geodesy.units import format_length
from ...geodesy.wording import counted
from ..datum import Operation, Transformed
from ..datum.steps import GridStep, HelmertStep, Step, TranslationGridStep
from .results import Check

MOST_POINTS = 1000
"""For each operation; the reference takes about a millisecond a point."""

_AGREEMENT_M = 1e-4
_SINGLE_PRECISION = 2e-7  # PROJ holds a grid's shifts as 32-bit floats.
_ONE_STEP_INVERSE = 1e-3  # NADCON5 defines its inverse as one step, with no iteration.

_Points = tuple[Floats, Floats]


@dataclass
class Checked:
    checks: list[Check] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)


def check_shift(points: PointList, moved: Transformed, into: Checked) -> None:
    """Raises ComputationError if an independent computation disagrees with `moved`."""
    for index, operation in enumerate(moved.choices):
        rows = np.flatnonzero(moved.which == index)
        if len(rows):
            sample = rows[np.linspace(0, len(rows) - 1, min(len(rows), MOST_POINTS)).round().astype(np.intp)]
            _recompute(operation, points.take(sample), (moved.lat[sample], moved.lon[sample]), into)
            _go_back(operation, points.take(rows), (moved.lat[rows], moved.lon[rows]), into)
            if len(sample) < len(rows):
                into.not_checked.append(
                    f"{operation}: only {len(sample):,} of the {len(rows):,} points, spread evenly through "
                    "the list, were computed again independently."
                )


def _recompute(operation: Operation, points: PointList, result: _Points, into: Checked) -> None:
    from . import recomputing  # It loads mpmath.

    ellipsoid = points.datum.ellipsoid
    worst: dict[str, float] = {}
    for step, start, end in _stages(operation, (points.lat, points.lon), result):
        if isinstance(step, GridStep | TranslationGridStep) and not step.grid.is_decoded:
            into.not_checked.append(
                f"The interpolation in {step.grid.name} was not computed again: "
                "only PROJ can decode this file's compression or sample format."
            )
            continue
        allowed = _AGREEMENT_M + _SINGLE_PRECISION * _apart(ellipsoid, start, end)
        for name, differences in recomputing.differences(step, ellipsoid, start, end):
            if len(wrong := np.flatnonzero(~(differences <= allowed))):
                raise ComputationError(
                    f"{points.label(wrong[0])}: PROJ and {name} are {format_length(differences[wrong[0]])} "
                    f"apart on {operation}, so no result is given"
                )
            worst[name] = max(worst.get(name, 0.0), float(differences.max()))
        if isinstance(step, GridStep) and step.is_biquadratic:
            into.findings += _seam_findings(operation, points, recomputing.jumps(step, ellipsoid, start))
    into.checks += [Check(str(operation), name, len(points), most) for name, most in worst.items()]


def _stages(operation: Operation, start: _Points, result: _Points) -> Iterator[tuple[Step, _Points, _Points]]:
    """Each step with its input and output. The last output is the result that is reported."""
    for number, step in enumerate(operation.steps, start=1):
        end = result if number == len(operation.steps) else step.apply(*start)
        yield step, start, end
        start = end


def _seam_findings(operation: Operation, points: PointList, jumps: Floats) -> Iterator[Finding]:
    allowed = operation.accuracy_m if math.isfinite(operation.accuracy_m) else _AGREEMENT_M
    if count := int((jumps > allowed).sum()):
        row = int(np.nanargmax(jumps))
        message = (
            f"{operation} is ambiguous at {counted(count, 'point')}, midway between nodes of its grid; "
            f"other software may put {points.label(row)} {format_length(jumps[row])} away."
        )
        yield Finding("grid-seam", Severity.WARNING, message, points.ids[row])


def _go_back(operation: Operation, points: PointList, result: _Points, into: Checked) -> None:
    ellipsoid, start = points.datum.ellipsoid, (points.lat, points.lon)
    back = operation.reversed().apply(*result)
    closure, returned = _apart(ellipsoid, start, back), np.isfinite(back[0])
    if returned.any():
        into.checks.append(
            Check(str(operation), "round trip", int(returned.sum()), float(closure[returned].max()))
        )
    if not returned.all():
        into.not_checked.append(
            f"The round trip of {counted(int((~returned).sum()), 'point')}, such as "
            f"{points.label(int(returned.argmin()))}, which the shift carries off the edge of the grid."
        )
    allowed = _AGREEMENT_M + sum(_slack(ellipsoid, *stage) for stage in _stages(operation, start, result))
    unclosed: Indices = np.flatnonzero(returned & ~(closure <= allowed))
    if len(unclosed):
        row = int(unclosed[closure[unclosed].argmax()])
        message = (
            f"The inverse of {operation} does not bring back {counted(len(unclosed), 'point')}; "
            f"{points.label(row)} ends {format_length(closure[row])} from where it began."
        )
        into.findings.append(Finding("round-trip", Severity.WARNING, message, points.ids[row]))


def _slack(ellipsoid: Ellipsoid, step: Step, start: _Points, end: _Points) -> Floats:
    """The part of a round trip's closure that the step's own definition explains."""
    shift, radius = _apart(ellipsoid, start, end), ellipsoid.semi_minor_axis
    if isinstance(step, HelmertStep | TranslationGridStep):
        # The height is dropped along one normal and the way back starts along another. Also, the
        # transpose of a small-angle matrix is its inverse only to the first order.
        rotation = step.helmert.rotation_arcsec if isinstance(step, HelmertStep) else ()
        turn = math.radians(math.hypot(*rotation) / 3600)
        tilt = 1.1 * shift / radius + turn
        return np.asarray(np.abs(step.dropped_height(*start)) * tilt + 2 * radius * turn**2)
    one_step = isinstance(step, GridStep) and step.is_biquadratic
    return shift * (_ONE_STEP_INVERSE if one_step else 0.0)


def _apart(ellipsoid: Ellipsoid, first: _Points, second: _Points) -> Floats:
    return lines.inverse(ellipsoid, *first, *second).length
