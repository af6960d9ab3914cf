"""The `compare` function."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias, Unpack

from ._job import BaselineSources, Job, PathLike
from .datasets.cases import Case, load_cases, select_cases
from .datasets.cases.files import is_shipped
from .geodesy import Finding, InputError
from .geodesy.cores import available_cores
from .geodesy.crs import Datum
from .geodesy.options import as_list, optional_number
from .geodesy.units import optional_length
from .solvers import SOLVER_NAMES
from .validators.compare.comparison import Comparison, Export, run, summarise
from .validators.compare.contenders import SolverChoice, contenders
from .validators.compare.exchange import problems_text, read_results
from .validators.compare.scoring import Limits, Score, score
from .validators.datum import InputOptions

Names: TypeAlias = str | Sequence[str] | None


def compare(
    datasets: PathLike | Sequence[PathLike] | None = None,
    *,
    solver: SolverChoice | None = None,
    export: PathLike | None = None,
    results: PathLike | None = None,
    baselines: BaselineSources | None = None,
    points_only: bool | None = None,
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
    **reading: Unpack[InputOptions],
) -> Comparison | Export:
    """Runs solvers on cases whose answers are known, and judges them.

    Lengths are text with a unit, such as "1mm", or numbers in metres.

    Args:
        datasets: Shipped names or paths of case files. Default: every shipped one.
        solver: Shipped names, "module:callable" or callables; a mapping gives them names. Default: every
            shipped solver. A callable takes a problem as a dict, and returns a dict, or None to decline.
        export: Writes the problems to this file (.csv, or else JSON Lines), and runs nothing.
        results: Scores the answers in this file.
        baselines: Takes the vertices of these baselines' equidistance line as the cases.
        points_only: Takes every vertex of the baselines as a salient point.
        problem: Keeps these kinds, variants or both, such as "midpoint", "P2P1" or "inverse/geodesic".
        regime: Keeps these regimes.
        case: Keeps these ids.
        max_size: Keeps the cases whose distance, or longest line, is at most this.
        max_condition: Keeps the cases whose condition number is at most this.
        max_error: Fails an answer that is farther than this from the truth.
        max_error_per_condition: Fails an error above this length times the condition number. For `ball`
            that is the implementation error.
        min_solved: Fails if less than this share, from 0 to 1, of any problem in any regime is solved.
        timeout: Seconds allowed for one case.
        timings: Reports times, which differ from run to run.
        jobs: Worker processes; one a core by default. With 0, and for a callable, solvers run in this one.
        out: A folder for the report.
        reading: `crs`, and the other options that say how to read and to shift the baselines.

    Returns:
        The `verdict`, with a summary of each of the `solvers`. With `export`, only the counts of `problems`.

    Raises:
        InputError: A file or an option cannot be used.
        ComputationError: The line of `baselines` failed its own consistency check.
    """
    job = Job(locals())
    limits = Limits(
        optional_length(max_error, "--max-error"),
        optional_length(max_error_per_condition, "--max-error-per-condition"),
        optional_number(min_solved, "--min-solved", 0, 1),
    )
    optional_number(timeout, "--timeout", 1e-3)
    optional_number(jobs, "--jobs", 0, whole=True)
    named = solver is not None or results is not None
    if export is not None and (named or limits != Limits()):
        raise InputError("--export only writes problems: give --solver, --results and limits in another run")
    if baselines is None and (points_only or any(reading.values())):
        raise InputError("--crs, --points-only and the other reading options are for --baselines only")
    entrants = contenders(solver) if solver is not None else [] if named else contenders(SOLVER_NAMES)
    if solver is not None:
        job.record("solver", [each.name for each in entrants])

    cases, findings, datum = _gather(job, datasets, baselines, bool(points_only))
    cases = select_cases(
        cases,
        problems=_names(problem, "--problem"),
        regimes=_names(regime, "--regime"),
        ids=_names(case, "--case"),
        max_size_m=optional_length(max_size, "--max-size", at_sea=True),
        max_condition=optional_number(max_condition, "--max-condition", 1),
    )
    if export is not None:
        job.write(Path(export), lambda _: problems_text(cases, Path(export)))
        counts = Counter(each.problem_name for each in cases)
        return job.finish(Export(findings=tuple(findings), file=Path(export).name, problems=counts), datum)

    scores: dict[str, list[Score]] = {}
    if results is not None:
        name, (replies, remarks) = Path(results).name, read_results(Path(results), cases)
        job.attach("results", results)
        scores[name] = [score(name, *pair, limits) for pair in zip(cases, replies, strict=True)]
        findings += remarks
    for each in entrants:
        if each.name in scores:
            raise InputError(f"--solver: {each.name!r} is also the name of the results file")
        found = run(each, cases, limits, available_cores() if jobs is None else jobs, timeout)
        scores[each.name] = found if timings else [replace(one, seconds=None) for one in found]
    return job.finish(summarise(scores, cases, limits, must_solve=named, findings=findings), datum)


def _gather(
    job: Job, datasets: Any, baselines: BaselineSources | None, points_only: bool
) -> tuple[list[Case], list[Finding], Datum | None]:
    sources = _names(datasets, "datasets", (str, os.PathLike))
    if baselines is None:
        cases = load_cases(sources)
        if sources:
            job.record(
                "datasets", [each if is_shipped(each) else job.keep("datasets", each) for each in sources]
            )
        return cases, [], None
    if sources:
        raise InputError("--baselines takes the place of the datasets: give one or the other")
    from .validators.compare.own_cases import own_cases

    given = job.read_baselines(baselines)
    common = job.common_datum(given)
    cases, findings = own_cases(common.lists[0], points_only=points_only, line=job.line)
    if not cases:
        raise InputError("--baselines: their equidistance line has no vertex to test")
    return cases, [*given.findings, *common.findings, *findings], common.datum


def _names(value: Any, name: str, kinds: tuple[type, ...] = (str,)) -> list[Any]:
    values = as_list(value)
    if not all(isinstance(each, kinds) for each in values) or (value is not None and not values):
        raise InputError(f"{name}: {value!r} is not a name, or a list of one or more")
    return values
