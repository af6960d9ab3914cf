"""The `compare` function."""

import math
import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

from ._job import Job, PathLike
from .datasets.cases import Case, load_cases, select_cases
from .datasets.cases.files import is_shipped
from .formats.output import write_files
from .geodesy import Finding, InputError
from .geodesy.units import parse_length
from .solvers import SOLVER_NAMES
from .validators.compare.comparison import Comparison, Export, run, score_all, summarise
from .validators.compare.contenders import SolverChoice, contenders
from .validators.compare.exchange import problems_text, read_results
from .validators.compare.scoring import Limits, Score

Names: TypeAlias = str | Sequence[str] | None


def compare(
    datasets: PathLike | Sequence[PathLike] | None = None,
    *,
    solver: SolverChoice | None = None,
    export: PathLike | None = None,
    results: PathLike | None = None,
    problem: Names = None,
    regime: Names = None,
    case: Names = None,
    max_size: str | float | None = None,
    max_condition: float | None = None,
    max_error: str | float | None = None,
    max_error_per_condition: str | float | None = None,
    min_solved: float | None = None,
    timeout: float = 10.0,
    timings: bool = False,
    jobs: int | None = None,
    out: PathLike | None = None,
) -> Comparison | Export:
    """Runs solvers on cases with known answers, and judges them. See docs/compare.md.

    Args:
        datasets: Shipped names or paths of case files. Default: every shipped one.
        solver: Shipped names, "module:callable" or callables; a mapping gives them names. Default: every
            shipped solver. A callable takes a problem as a dict, and returns a dict, or None to decline.
        export: Write the problems to this file (.csv, or else JSON Lines), and run nothing.
        results: Score the answers in this file.
        problem: Keep these kinds, variants or both, such as "midpoint", "P2P1" or "inverse/geodesic".
        regime: Keep these regimes.
        case: Keep these ids.
        max_size: Keep the cases whose distance, or longest line, is at most this.
        max_condition: Keep the cases whose condition number is at most this.
        max_error: Fail an answer that is farther than this from the truth.
        max_error_per_condition: Fail an implementation error above this length times the condition number.
        min_solved: Fail if less than this share, from 0 to 1, of any problem in any regime is solved.
        timeout: Seconds allowed for one case.
        timings: Report times, which differ from run to run.
        jobs: Worker processes. Default: one a core. With 0, and for a callable, solvers run in this process.
        out: Write the report to this folder.
    """
    job = Job(locals())
    limits = Limits(
        _length(max_error, "--max-error"),
        _length(max_error_per_condition, "--max-error-per-condition"),
        _number(min_solved, "--min-solved", 0, 1),
    )
    _number(timeout, "--timeout", 1e-3)
    _number(jobs, "--jobs", 0)
    sources = _listed(datasets, "datasets", (str, os.PathLike))
    cases = select_cases(
        load_cases(sources),
        problems=_listed(problem, "--problem"),
        regimes=_listed(regime, "--regime"),
        ids=_listed(case, "--case"),
        max_size_m=_length(max_size, "--max-size", at_sea=True),
        max_condition=_number(max_condition, "--max-condition", 1),
    )
    files = [Path(each) for each in sources if not is_shipped(each)]
    if sources:
        job.record("datasets", [each if is_shipped(each) else job.keep("datasets", each) for each in sources])
    if export is not None:
        if solver is not None or results is not None or limits != Limits():
            raise InputError(
                "--export only writes problems: give --solver, --results and limits in another run"
            )
        return job.finish(_export(cases, Path(export), files))

    scores: dict[str, list[Score]] = {}
    findings: list[Finding] = []
    entrants = (
        contenders(SOLVER_NAMES if solver is None else solver) if solver is not None or not results else []
    )
    if solver is not None:
        job.record("solver", [each.name for each in entrants])
    if results is not None:
        answers, findings = read_results(Path(results), cases)
        job.attach("results", results)
        scores[Path(results).name] = score_all(Path(results).name, cases, answers, limits)
    for each in entrants:
        if each.name in scores:
            raise InputError(f"--solver: {each.name!r} is also the name of the results file")
        scores[each.name] = run(each, cases, limits, _cores() if jobs is None else int(jobs), timeout)
    if not timings:
        scores = {name: [replace(each, seconds=None) for each in found] for name, found in scores.items()}
    named = solver is not None or results is not None
    return job.finish(summarise(scores, cases, limits, must_solve=named, findings=findings))


def _export(cases: Sequence[Case], path: Path, inputs: Sequence[Path]) -> Export:
    write_files({path: problems_text(cases, path)}, inputs)
    return Export(file=path.name, problems=Counter(each.problem_name for each in cases))


def _listed(value: Any, name: str, kinds: tuple[type, ...] = (str,)) -> list[Any]:
    values = [] if value is None else list(value) if isinstance(value, list | tuple) else [value]
    if not all(isinstance(each, kinds) for each in values) or (value is not None and not values):
        raise InputError(f"{name}: {value!r} is not a name, or a list of one or more")
    return values


def _length(value: str | float | None, name: str, *, at_sea: bool = False) -> float | None:
    return None if value is None else parse_length(value, name, at_sea=at_sea)


def _number(value: float | None, name: str, least: float, most: float = math.inf) -> float | None:
    if value is not None and (
        isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= most
    ):
        span = f"of {least:g} or more" if most == math.inf else f"from {least:g} to {most:g}"
        raise InputError(f"{name}: {value!r} is not a number {span}")
    return value


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
