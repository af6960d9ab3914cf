"""Gives a problem its truth, from the reference."""

import math
from decimal import Context, Decimal
from typing import Any

import mpmath

from ... import reference
from ...geodesy import ComputationError, Position, lines, problems
from ...geodesy.problems import Problem, Solution
from ...reference.chords import solve_chord_model
from .files import Case
from .records import legs_of, variant_of

DIGITS = 30
_FINEST = Decimal("1e-32")  # Below this a figure is the reference's own noise around zero.


def make_case(name: str, regime: str, problem: Problem, guess: Position | None, source: str = "") -> Case:
    """Raises a ComputationError if the problem has no answer, or one that is infinitely sensitive."""
    exact = reference.solve_exactly(problem, guess=guess)
    if not exact.solved or not math.isfinite(exact.condition):
        raise ComputationError(exact.reason or "the lines only touch")
    truth = Solution(
        positions=tuple(Position(_decimal(each.lat), _decimal(each.lon)) for each in exact.positions),
        distance_m=_decimal(exact.distance_m),
        azimuths_deg=exact.azimuths_deg
        and (_decimal(exact.azimuths_deg[0]), _decimal(exact.azimuths_deg[1])),
        area_m2=_decimal(exact.area_m2),
        overlap=exact.overlap,
    )
    # An area's error is stated per metre of perimeter, and so is its condition.
    condition = exact.condition / (1 if exact.area_m2 is None else exact.distance_m)
    figures = (float(f"{float(each):.6g}") for each in (max(condition, 1), _size(problem, truth)))
    return Case(
        name, regime, problem, truth, next(figures), next(figures), _chord_model(problem, truth), source
    )


def rounded(position: Position) -> Position:
    return Position(float(position.lat), float(position.lon))


def _decimal(figure: Any) -> Any:
    if figure is None:
        return None
    value = Decimal(mpmath.nstr(figure, 2 * DIGITS)).quantize(_FINEST, context=Context(prec=3 * DIGITS))
    return value.normalize(Context(prec=DIGITS)) if value else Decimal(0)


def _size(problem: Problem, truth: Solution) -> float:
    distance = abs(float(truth.distance_m or 0))
    if isinstance(problem, problems.HelmertShift | problems.GridShift):
        return lines.distance(problem.ellipsoid, problem.point, rounded(truth.position))
    if isinstance(problem, problems.Crossing | problems.GridCrossing | problems.Area | problems.Nearest):
        longest = float(lines.Legs.of(problem.ellipsoid, list(legs_of(problem))).length.max())
        return max(longest, distance) if isinstance(problem, problems.Nearest) else longest
    return distance


def _chord_model(problem: Problem, truth: Solution) -> Position | None:
    if variant_of(problem) != problems.ball_option(problem):
        return None
    solution = solve_chord_model(problem, guess=rounded(truth.position))
    return solution.position if solution.solved else None
