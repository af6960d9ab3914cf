"""From scores to findings. Each finding names a solver and a regime."""

from collections.abc import Iterator, Sequence

from ...geodesy import Finding, Severity
from ...geodesy.wording import counted, first_few
from .scoring import Limits, Outcome, Score
from .summary import grouped


def judge(scores: Sequence[Score], limits: Limits, *, must_solve: bool) -> list[Finding]:
    """The findings on one solver. With `must_solve`, it fails if it solves no case at all."""
    idle = must_solve and not any(each.solved for each in scores)
    findings = []
    for members in grouped(scores, lambda each: each.regime).values():
        found = [*_breaches(members, limits), *_shortfalls(members, limits.min_solved or 0)]
        if idle and not any(each.severity is Severity.FAIL for each in found):
            found.append(_finding("nothing-solved", Severity.FAIL, members, members, "were not solved"))
        findings += found
    return findings


def unchecked(scores: Sequence[Score]) -> Iterator[str]:
    """What one solver left unanswered."""
    unsolved = [each for each in scores if not each.solved]
    if unsolved:
        problems = dict.fromkeys(each.problem for each in scores)
        solved = {each.problem for each in scores if each.solved}
        untouched = [each for each in problems if each not in solved]
        yield (
            f"{scores[0].solver} did not solve {len(unsolved):,} of {counted(len(scores), 'case')}, "
            "which its error figures leave out."
            + (f" It solved no case of {first_few(untouched, 3)}." if untouched else "")
        )


def _breaches(scores: Sequence[Score], limits: Limits) -> Iterator[Finding]:
    by_outcome = grouped(scores, lambda each: each.outcome)
    if wrong := by_outcome.get(Outcome.WRONG):
        worst_first = sorted(wrong, key=lambda each: -(each.error_m or 0))
        yield _finding("wrong-answer", Severity.FAIL, scores, worst_first, "were answered wrongly")
    if faults := by_outcome.get(Outcome.FAULT):
        yield _finding("solver-fault", Severity.FAIL, scores, faults, "had no usable answer")
    if failed := by_outcome.get(Outcome.FAILED):
        # A case with no answer is not within a limit, unless the caller has said how many may go unsolved.
        strict = limits.bound_error and limits.min_solved is None
        yield _finding("not-solved", Severity.FAIL if strict else Severity.NOTE, scores, failed, "failed")


def _shortfalls(scores: Sequence[Score], least: float) -> Iterator[Finding]:
    """Each problem is held to the share by itself, so that easy ones cannot make up for it."""
    short = [
        members
        for members in grouped(scores, lambda each: each.problem).values()
        if sum(each.solved for each in members) / len(members) < least
    ]
    if unsolved := [each for members in short for each in members if not each.solved]:
        words = f"were not solved, though {least * 100:g}% of each problem must be"
        yield _finding("too-few-solved", Severity.FAIL, scores, unsolved, words)


def _finding(
    code: str, severity: Severity, scores: Sequence[Score], found: Sequence[Score], words: str
) -> Finding:
    first, problems = found[0], list(dict.fromkeys(each.problem for each in found))
    named = first_few(problems, 3)
    message = (
        f"{first.solver} in {first.regime}: {len(found):,} of {len(scores):,} cases {words} ({named}). "
        f"In {first.case} it {first.reason.rstrip('.')}."
    )
    return Finding(code, severity, message, first.case)
