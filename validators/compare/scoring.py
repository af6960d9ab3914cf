"""One solver's answer to one case, measured and judged."""

import math
from dataclasses import dataclass, field, replace
from enum import StrEnum

from ...datasets.cases import Case
from ...datasets.cases.answers import read_answer
from ...geodesy import Position
from ...geodesy.problems import Solution, Status
from ...geodesy.units import format_length
from ..result import FOR_REPORTS
from .contenders import Reply
from .errors import error_of, mismatch, perimeter, separation, worst_figure

_CHORD_SOLVER = "ball"
_WITHOUT_METHOD_ERROR = ("karney", "sjoberg")

DEFAULT_ERROR_M = 1e-3
ROUNDING_M = 5e-8
"""What double precision may cost, for each unit of the condition number."""


@dataclass(frozen=True)
class Limits:
    """What a solver is held to, beside the accuracy that it states itself."""

    max_error_m: float | None = None
    max_error_per_condition_m: float | None = None
    min_solved: float | None = None

    @property
    def bound_error(self) -> bool:
        return self.max_error_m is not None or self.max_error_per_condition_m is not None


class Outcome(StrEnum):
    """Right and wrong answers both count as solved; faults count as failed."""

    RIGHT = "right"
    WRONG = "wrong"
    DECLINED = "declined"
    FAILED = "failed"
    FAULT = "fault"


@dataclass(frozen=True)
class Score:
    """`reason` completes a sentence about the solver, for every outcome but a right one."""

    solver: str
    case: str
    dataset: str
    regime: str
    problem: str
    size_m: float
    condition: float
    outcome: Outcome
    reason: str = ""
    error_m: float | None = None
    method_error_m: float | None = None
    implementation_error_m: float | None = None
    accuracy_m: float | None = None
    iterations: int = 0
    seconds: float | None = None
    positions: tuple[Position, ...] = field(default=(), metadata=FOR_REPORTS)

    @property
    def solved(self) -> bool:
        return self.outcome in (Outcome.RIGHT, Outcome.WRONG)

    @property
    def error_per_condition_m(self) -> float | None:
        """Of the implementation error, or of the whole error where that is not told apart."""
        error = self.error_m if self.implementation_error_m is None else self.implementation_error_m
        return None if error is None else error / self.condition


def score(solver: str, case: Case, reply: Reply, limits: Limits) -> Score:
    facts = (solver, case.id, case.source, case.regime, case.problem_name, case.size_m, case.condition)
    faulty = Score(*facts, Outcome.FAULT, reply.fault, seconds=reply.seconds)
    if reply.answer is None:
        return faulty
    answer = read_answer(reply.answer, case.problem)
    if not answer.solved:
        outcome = Outcome.DECLINED if answer.status is Status.DECLINED else Outcome.FAILED
        reason = f"{outcome}: {answer.reason}".removesuffix(": ")
        return replace(faulty, outcome=outcome, reason=reason, iterations=answer.iterations)
    if reason := mismatch(case, answer):
        return replace(faulty, reason=reason)
    if not math.isfinite(error := error_of(case, answer)):
        return replace(faulty, reason="gave an answer whose error is not finite")
    method, implementation = _split(solver, case, answer, error)
    accuracy = answer.accuracy / perimeter(case) or None
    reason = _breach(
        error, error if implementation is None else implementation, accuracy, case.condition, limits
    )
    if reason and (figure := worst_figure(case, answer)):
        reason += f". Its {figure}"
    return Score(
        *facts,
        Outcome.WRONG if reason else Outcome.RIGHT,
        reason,
        error,
        method,
        implementation,
        accuracy,
        answer.iterations,
        reply.seconds,
        answer.positions,
    )


def _split(solver: str, case: Case, answer: Solution, error: float) -> tuple[float | None, float | None]:
    """Method error and implementation error, where the exact answer of the solver's model is known."""
    if solver in _WITHOUT_METHOD_ERROR:
        return 0.0, error
    if solver != _CHORD_SOLVER or case.chord_model is None:
        return None, None
    ellipsoid = case.problem.ellipsoid
    return (
        separation(ellipsoid, case.chord_model, case.truth.position),
        separation(ellipsoid, answer.position, case.chord_model),
    )


def _breach(
    error: float, implementation: float, accuracy: float | None, condition: float, limits: Limits
) -> str:
    bounds = [(error, accuracy, "it states"), (error, limits.max_error_m, "the limit is")]
    if limits.max_error_per_condition_m is not None:
        allowed = limits.max_error_per_condition_m * condition
        bounds.append((implementation, allowed, f"at a condition number of {condition:,.1f} the limit is"))
    if accuracy is None and not limits.bound_error:
        bounds.append(
            (error, DEFAULT_ERROR_M + ROUNDING_M * condition, "with no accuracy stated the limit is")
        )
    for measured, bound, words in bounds:
        if bound is not None and not measured <= bound:
            goal = "the truth" if measured == error else "its model's answer"
            return f"is {format_length(measured)} from {goal}; {words} {format_length(bound)}"
    return ""
