"""Puts the answers of `karney` to the `projection` solver and to the reference."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ... import reference
from ...geodesy import Finding, Leg, Position, Severity, lines
from ...geodesy.points import PointList
from ...geodesy.problems import Inverse, Problem, Solution
from ...geodesy.units import format_length
from ...solvers import find_solver
from ..findings import finding_at
from ..progress import track
from .results import CrossCheck

DEFAULT_SAMPLE = 10
PROJECTION_SHARE = 10
"""The `projection` solver takes this many times the reference's sample."""


@dataclass(frozen=True)
class Answer:
    """A reported answer, in the form of a solver's. `row` is that of the point it belongs to."""

    label: str
    points: PointList
    row: int
    problem: Problem
    solution: Solution
    grazing: bool = False
    """Whether round-off could make or unmake a crossing."""


@dataclass(eq=False)
class Checker:
    """Collects the outcome of every comparison."""

    sample: int = DEFAULT_SAMPLE
    checks: list[CrossCheck] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)

    def check(self, quantity: str, priority: Sequence[float], answer: Callable[[int, int], Answer]) -> None:
        """Compares answers spread evenly through the list, and the one of highest `priority`.

        `answer` takes an answer's place in the list, and the size of the method's sample.
        """
        for solver, most in (("projection", PROJECTION_SHARE * self.sample), ("reference", self.sample)):
            if chosen := _sampled(priority, most):
                answers = [answer(index, most) for index in chosen]
                self._compare(solver, quantity, len(priority), answers)

    def _compare(self, solver: str, quantity: str, total: int, answers: list[Answer]) -> None:
        gaps, reasons = [], []
        for answer in track(answers, f"{quantity} by {solver}", len(answers)):
            theirs = _solve(solver, answer)
            if theirs.solved:
                gaps.append(self._gap(solver, answer, theirs))
            else:
                reasons.append(theirs.reason)
        is_area = answers[0].solution.area_m2 is not None
        largest = float(np.max([gap for gap, _ in gaps])) if gaps else None
        by_unit = (None, largest) if is_area else (largest, None)
        disagreements = sum(not agrees for _, agrees in gaps)
        self.checks.append(
            CrossCheck(solver, quantity, total, len(answers), len(gaps), disagreements, *by_unit)
        )
        if len(answers) < total:
            self.not_checked.append(
                f"{quantity.capitalize()} by {solver}: all but a sample of {len(answers):,} "
                f"of {total:,}; --sample sets its size."
            )
        if reasons:
            self.not_checked.append(
                f"{quantity.capitalize()} by {solver}: {len(reasons):,} that it did not solve ({reasons[0]})."
            )

    def _gap(self, solver: str, answer: Answer, theirs: Solution) -> tuple[float, bool]:
        ours = answer.solution
        allowed = ours.accuracy + theirs.accuracy
        gap = _discrepancy(answer, theirs, allowed)
        if gap <= allowed:
            return gap, True
        if math.isinf(gap):
            how = f"finds {len(theirs.positions)} points where karney finds {len(ours.positions)}"
        else:
            text = format_length if ours.area_m2 is None else "{:,.3f} m²".format
            how = f"differs from karney by {text(gap)}, though their stated accuracies allow {text(allowed)}"
        message = f"For {answer.label}, {solver} {how}."
        self.findings.append(
            finding_at(answer.points, answer.row, "methods-disagree", Severity.UNDECIDED, message)
        )
        return gap, False


def _sampled(priority: Sequence[float], most: int) -> list[int]:
    if len(priority) <= most:
        return list(range(len(priority)))
    first = int(np.argmax(priority))
    others = np.delete(np.arange(len(priority)), first)
    return sorted([first, *others[np.linspace(0, len(others) - 1, most - 1).astype(int)].tolist()])


def _solve(solver: str, answer: Answer) -> Solution:
    if solver == "reference":
        return reference.solve(answer.problem, guess=next(iter(answer.solution.positions), None))
    return find_solver(solver)(answer.problem)


def _discrepancy(answer: Answer, theirs: Solution, allowed: float) -> float:
    """The greatest difference in whatever our answer states: infinite if the points do not pair off."""
    ours = answer.solution
    if ours.area_m2 is not None:
        return abs(ours.area_m2 - _number(theirs.area_m2))
    gaps = [0.0]
    if ours.distance_m is not None:
        gaps.append(abs(ours.distance_m - _number(theirs.distance_m)))
    if isinstance(answer.problem, Inverse):
        gaps += _azimuth_gaps(answer.problem, ours, theirs)
    elif ours.positions or ours.distance_m is None:
        gaps += _position_gaps(answer, theirs, allowed)
    return float(np.max(gaps))


def _number(value: float | None) -> float:
    return math.nan if value is None else value


def _azimuth_gaps(problem: Inverse, ours: Solution, theirs: Solution) -> list[float]:
    """As the distance by which each azimuth would miss the far end. At a pole an azimuth is a convention."""
    radius = problem.ellipsoid.semi_major_axis
    lever = radius * abs(math.sin(_number(ours.distance_m) / radius))
    ends = problem.leg.start, problem.leg.end
    return [
        abs(math.radians(math.remainder(our - their, 360)))
        * min(lever, radius * math.radians(90 - abs(end.lat)))
        for end, our, their in zip(
            ends, ours.azimuths_deg or (), theirs.azimuths_deg or (math.nan,) * 2, strict=True
        )
    ]


def _position_gaps(answer: Answer, theirs: Solution, allowed: float) -> list[float]:
    ours, ellipsoid = answer.solution, answer.problem.ellipsoid

    def gap_to(others: Sequence[Position], position: Position) -> float:
        return min((lines.distance(ellipsoid, position, other) for other in others), default=math.inf)

    if len(ours.positions) == len(theirs.positions):
        return [gap_to([their], our) for our, their in zip(ours.positions, theirs.positions, strict=True)]
    # Whether a line just reaches another, at an end or a tangent, is within either method's error.
    legs = [part for part in vars(answer.problem).values() if isinstance(part, Leg)]
    ends = [end for leg in legs for end in (leg.start, leg.end)]
    gaps = [(gap_to(theirs.positions, each), each) for each in ours.positions]
    gaps += [(gap_to(ours.positions, each), each) for each in theirs.positions]
    return [
        gap if gap <= allowed else math.inf
        for gap, position in gaps
        if gap <= allowed or not (answer.grazing or gap_to(ends, position) <= allowed)
    ]
