"""The result of a comparison, and the run that gives it."""

from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

from ...datasets.cases import Case
from ...geodesy import Finding
from ...geodesy.wording import counted
from ..progress import track
from ..result import FOR_REPORTS, JudgedResult, Result, Verdict, frame_of
from .contenders import Contender
from .judging import judge, unchecked
from .scoring import Limits, Outcome, Score, score
from .summary import Group, Pair, Tally, Trust, groups_of, pairs_of, trust_of
from .workers import replies

if TYPE_CHECKING:
    import pandas

_WORST_OF_EACH = 5


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Comparison(JudgedResult):
    """Solvers against the truth. `to_frame()` has a row for each solver, regime and problem."""

    command: ClassVar[str] = "compare"
    limits: Limits
    solvers: Mapping[str, Tally]
    groups: tuple[Group, ...]
    pairs: tuple[Pair, ...]
    trust: tuple[Trust, ...]
    worst: tuple[Score, ...]
    scores: tuple[Score, ...] = field(metadata=FOR_REPORTS)

    @property
    def headline(self) -> str:
        tallies = self.solvers.values()
        who = next(iter(self.solvers)) if len(tallies) == 1 else f"{len(tallies)} solvers"
        cases = max(each.cases for each in tallies)
        solved, wrong, declined, failed = (
            sum(getattr(each, name) for each in tallies) for name in ("solved", "wrong", "declined", "failed")
        )
        return (
            f"{who} on {counted(cases, 'case')}: {solved:,} solved, {wrong:,} of them wrongly "
            f"(beyond the stated accuracy or the limit); {declined:,} declined; {failed:,} failed."
        )

    def to_frame(self) -> "pandas.DataFrame":
        return frame_of(self.groups)

    def cases_frame(self) -> "pandas.DataFrame":
        """A row for each solver and case."""
        return frame_of(self.scores)

    def pairs_frame(self) -> "pandas.DataFrame":
        """A row for each two solvers that answer the same cases."""
        return frame_of(self.pairs)

    def trust_frame(self) -> "pandas.DataFrame":
        """A row for each solver, problem and tolerance."""
        return frame_of(self.trust)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Export(Result):
    """Problems written for other software. `problems` counts them by kind and variant."""

    command: ClassVar[str] = "compare"
    file: str
    problems: Mapping[str, int]

    @property
    def headline(self) -> str:
        return f"{sum(self.problems.values()):,} problems were written to {self.file}."

    def to_frame(self) -> "pandas.DataFrame":
        return frame_of({"problem": name, "cases": count} for name, count in self.problems.items())


def run(
    contender: Contender, cases: Sequence[Case], limits: Limits, jobs: int, timeout: float
) -> list[Score]:
    """One solver's scores, in the order of the cases. They are worked out while the workers go on."""
    with closing(replies(contender.target, cases, jobs, timeout)) as coming:
        scores = {
            case.id: score(contender.name, case, reply, limits)
            for case, reply in track(coming, contender.name, len(cases))
        }
    return [scores[case.id] for case in cases]


def summarise(
    by_solver: Mapping[str, Sequence[Score]],
    cases: Sequence[Case],
    limits: Limits,
    *,
    must_solve: bool,
    findings: Sequence[Finding] = (),
) -> Comparison:
    """With `must_solve` each solver must solve a case; without it, one of them must."""
    scores = tuple(each for members in by_solver.values() for each in members)
    must_solve = must_solve or not any(each.solved for each in scores)
    found = [each for members in by_solver.values() for each in judge(members, limits, must_solve=must_solve)]
    return Comparison(
        findings=(*findings, *found),
        verdict=Verdict.of((*findings, *found)),
        not_checked=tuple(text for members in by_solver.values() for text in unchecked(members)),
        limits=limits,
        solvers={name: Tally.of(members) for name, members in by_solver.items()},
        groups=groups_of(scores),
        pairs=pairs_of(scores, cases),
        trust=trust_of(scores),
        worst=tuple(each for members in by_solver.values() for each in _worst(members)),
        scores=scores,
    )


def _worst(scores: Sequence[Score]) -> list[Score]:
    """Wrong answers, then faults, then the greatest errors."""
    rank = {Outcome.WRONG: 0, Outcome.FAULT: 1, Outcome.RIGHT: 2}
    ranked = (each for each in scores if each.outcome in rank)
    return sorted(ranked, key=lambda each: (rank[each.outcome], -(each.error_m or 0)))[:_WORST_OF_EACH]
