"""Scores gathered into figures: by group, solver against solver, and how far each can be trusted."""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, Self, TypeVar

from ...datasets.cases import Case
from ...geodesy import lines
from .scoring import Outcome, Score

Key = TypeVar("Key")

TOLERANCES_M = (1e-3, 1e-2, 1.0)
WELL_SHAPED = 20.0
"""The greatest condition number in the table of trust: weak geometry has an error at any size."""


@dataclass(frozen=True, kw_only=True)
class Tally:
    """`cases` is `solved` + `declined` + `failed`. The `wrong` are among the solved, whose errors follow."""

    cases: int
    solved: int
    declined: int
    failed: int
    wrong: int
    median_error_m: float | None
    p99_error_m: float | None
    max_error_m: float | None
    max_method_error_m: float | None
    max_implementation_error_m: float | None
    max_error_per_condition_m: float | None
    median_iterations: float | None
    max_iterations: int | None
    seconds: float | None

    @classmethod
    def of(cls, scores: Sequence[Score], **names: Any) -> Self:
        solved, count = [each for each in scores if each.solved], Counter(each.outcome for each in scores)
        errors = sorted(_known(each.error_m for each in solved))
        iterations = [each.iterations for each in solved]
        times = _known(each.seconds for each in scores)
        return cls(
            cases=len(scores),
            solved=len(solved),
            declined=count[Outcome.DECLINED],
            failed=count[Outcome.FAILED] + count[Outcome.FAULT],
            wrong=count[Outcome.WRONG],
            median_error_m=statistics.median(errors) if errors else None,
            p99_error_m=errors[math.ceil(0.99 * len(errors)) - 1] if errors else None,
            max_error_m=max(errors, default=None),
            max_method_error_m=max(_known(each.method_error_m for each in solved), default=None),
            max_implementation_error_m=max(
                _known(each.implementation_error_m for each in solved), default=None
            ),
            max_error_per_condition_m=max(
                _known(each.error_per_condition_m for each in solved), default=None
            ),
            median_iterations=float(statistics.median(iterations)) if iterations else None,
            max_iterations=max(iterations, default=None),
            seconds=math.fsum(times) if times else None,
            **names,
        )


@dataclass(frozen=True, kw_only=True)
class _Names:
    solver: str
    regime: str
    problem: str


@dataclass(frozen=True, kw_only=True)
class Group(Tally, _Names):
    """The tally of one solver on one problem in one regime."""


@dataclass(frozen=True)
class Pair:
    """How far apart two solvers' points are, over the cases where both give some."""

    first: str
    second: str
    cases: int
    median_m: float
    max_m: float
    worst_case: str


@dataclass(frozen=True)
class Trust:
    """Every well-shaped case that was solved, up to a size of `up_to_m`, is within the tolerance.

    `unsolved` counts those up to that size that were declined or failed. `exceeded_at_m` is the size of the
    smallest case beyond the tolerance.
    """

    solver: str
    problem: str
    tolerance_m: float
    up_to_m: float | None
    exceeded_at_m: float | None
    solved: int
    unsolved: int


def grouped(scores: Iterable[Score], key: Callable[[Score], Key]) -> dict[Key, list[Score]]:
    groups: dict[Key, list[Score]] = {}
    for each in scores:
        groups.setdefault(key(each), []).append(each)
    return groups


def groups_of(scores: Sequence[Score]) -> tuple[Group, ...]:
    found = grouped(scores, lambda each: (each.solver, each.regime, each.problem))
    return tuple(
        Group.of(members, solver=solver, regime=regime, problem=problem)
        for (solver, regime, problem), members in found.items()
    )


def pairs_of(scores: Sequence[Score], cases: Sequence[Case]) -> tuple[Pair, ...]:
    """Each solver's scores are in the order of the cases."""
    pairs = []
    for (first, ones), (second, others) in combinations(grouped(scores, lambda each: each.solver).items(), 2):
        gaps = [
            (lines.distance(case.problem.ellipsoid, *points), case.id)
            for case, one, other in zip(cases, ones, others, strict=True)
            for points in zip(one.positions, other.positions, strict=False)
        ]
        if gaps:
            median = statistics.median(gap for gap, _ in gaps)
            pairs.append(Pair(first, second, len({name for _, name in gaps}), median, *max(gaps)))
    return tuple(pairs)


def trust_of(scores: Sequence[Score]) -> tuple[Trust, ...]:
    well_shaped = (each for each in scores if each.condition <= WELL_SHAPED)
    return tuple(
        _trust(members, tolerance)
        for members in grouped(well_shaped, lambda each: (each.solver, each.problem)).values()
        if any(each.solved for each in members)
        for tolerance in TOLERANCES_M
    )


def _trust(scores: Sequence[Score], tolerance: float) -> Trust:
    beyond = [
        each.size_m for each in scores if each.outcome is Outcome.FAULT or (each.error_m or 0) > tolerance
    ]
    within = [each.size_m for each in scores if each.solved and each.size_m < min(beyond, default=math.inf)]
    up_to = max(within, default=None)
    unsolved = sum(not each.solved and each.size_m <= up_to for each in scores) if up_to is not None else 0
    solver, problem = scores[0].solver, scores[0].problem
    return Trust(solver, problem, tolerance, up_to, min(beyond, default=None), len(within), unsolved)


def _known(values: Iterable[float | None]) -> list[float]:
    return [each for each in values if each is not None]
