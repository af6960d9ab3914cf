"""The distance observation equations, r = Aδ + w, and their iteration by least squares.

Key:
    A    design: a row for each base point, -(cos α + i sin α), with α the azimuth towards it
    w    misclosures: each computed distance less the wanted one
    δ    correction, as metres north + i metres east
    gain a column of -(AᵀA)⁻¹Aᵀ: how far the point moves for a metre of one misclosure

The paper's C4 and C5 are the rows times M and N cos φ. Dividing those out changes no solution, and a
correction in metres can be laid off along a geodesic, which works at a pole too.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...geodesy import ComputationError, Ellipsoid, Position
from .appendix_b import cross, heading
from .vincenty import Line, direct, inverse

_MOST_NEWTON_STEPS = 40
# The printed iteration is allowed work, not steps, because almost antipodal lines take many more passes.
_MOST_PRINTED_PASSES = 3000
_SET_UP_PASSES = 3
_NEGLIGIBLE_RADIANS = 1e-12
_MOST_PRINTED_SHORTFALL_M = 1e-3


class NotConvergedError(ComputationError):
    """An iteration gave up after `steps`."""

    def __init__(self, reason: str, steps: int = 0) -> None:
        super().__init__(reason)
        self.steps = steps


@dataclass(frozen=True)
class Equations:
    """The observation equations at a trial position, which is `steps` corrections from its start."""

    position: Position
    lines: list[Line]
    design: list[complex]
    distance: float
    misclosures: list[float]
    gains: list[complex]
    """Those of Newton's step."""
    clearance: float
    """How far the nearest base point or antipode of one is: the scale on which the design changes."""
    steps: int

    @property
    def remaining(self) -> complex:
        """Newton's step: to first order, the way to the root."""
        return _correction(self.gains, self.misclosures)


def newton(
    ellipsoid: Ellipsoid, points: Sequence[Position], start: Position, distance: float | None = None
) -> Equations:
    """Iterate to the point at `distance` from the points; with None, that distance is a third unknown."""
    position = start
    for steps in range(_MOST_NEWTON_STEPS):
        equations = _observe(ellipsoid, points, position, distance, steps)
        pairs = zip(equations.misclosures, equations.lines, strict=True)
        if all(abs(misclosure) <= line.rounding for misclosure, line in pairs):
            return equations
        position = _moved(ellipsoid, equations, equations.remaining)
    raise NotConvergedError(f"Newton's iteration has not converged in {steps + 1} steps", steps + 1)


def as_printed(ellipsoid: Ellipsoid, points: Sequence[Position], start: Position) -> Equations:
    """Iterate as the paper does, with the mean distance held fixed within each step."""
    position, steps, passes, negligible = start, 0, 0, False
    while True:
        equations = _observe(ellipsoid, points, position, None, steps)
        passes += sum(line.passes + _SET_UP_PASSES for line in equations.lines)
        if negligible or passes > _MOST_PRINTED_PASSES:
            break
        correction = _correction(_gains(equations.design), equations.misclosures)
        negligible = abs(correction) < _NEGLIGIBLE_RADIANS * ellipsoid.semi_major_axis
        position, steps = _moved(ellipsoid, equations, correction), steps + 1
    # A small correction proves nothing where convergence is slow, so Newton's step is the judge.
    shortfall = abs(equations.remaining)
    if negligible and shortfall <= _MOST_PRINTED_SHORTFALL_M:
        return equations
    how = "its stopping rule was met" if negligible else "it was given up"
    raise NotConvergedError(
        f"the printed iteration has not converged: {how} after {steps} steps, "
        f"about {float(f'{shortfall:.2g}'):g} m short",
        steps,
    )


def _observe(
    ellipsoid: Ellipsoid, points: Sequence[Position], position: Position, distance: float | None, steps: int
) -> Equations:
    lines = [inverse(ellipsoid, position, each) for each in points]
    design = [-heading(line.start_azimuth) for line in lines]
    if distance is None:
        # Differences first: the rounding of a mean of whole lengths would be magnified with them.
        excesses = [line.length - lines[0].length for line in lines]
        mean_excess, mean_row = sum(excesses) / len(lines), sum(design) / len(lines)
        distance = lines[0].length + mean_excess
        misclosures = [each - mean_excess for each in excesses]
        gains = _gains([row - mean_row for row in design])
    else:
        misclosures = [line.length - distance for line in lines]
        gains = _gains(design)
    clearance = ellipsoid.semi_minor_axis * min(math.sin(line.arc) for line in lines)
    return Equations(position, lines, design, distance, misclosures, gains, clearance, steps)


def _gains(design: Sequence[complex]) -> list[complex]:
    """The columns of -(AᵀA)⁻¹Aᵀ, by the Cauchy-Binet formula: forming AᵀA would square the condition."""
    minors = [[cross(row, other) for other in design] for row in design]
    determinant = sum(minor**2 for row in minors for minor in row) / 2
    if not determinant > 0:
        raise ComputationError("the observation equations are singular: the base points do not fix a point")
    return [
        1j * sum(minor * other for minor, other in zip(row, design, strict=True)) / determinant
        for row in minors
    ]


def _correction(gains: Sequence[complex], misclosures: Sequence[float]) -> complex:
    return sum((gain * each for gain, each in zip(gains, misclosures, strict=True)), 0j)


def _moved(ellipsoid: Ellipsoid, equations: Equations, correction: complex) -> Position:
    length = min(abs(correction), equations.clearance / 2)
    return direct(ellipsoid, equations.position, math.atan2(correction.imag, correction.real), length).end
