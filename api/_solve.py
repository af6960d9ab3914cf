"""The `solve` function."""

from dataclasses import replace
from typing import Unpack

from ._job import BaselineSources, Job, PathLike
from .geodesy import InputError
from .geodesy.baselines import Baselines
from .geodesy.cores import using_cores
from .geodesy.crs import find_datum
from .geodesy.units import format_length, parse_length
from .solvers import find_solver
from .solvers.karney.network.trace import FINEST_TOLERANCE_M
from .validators.datum import InputOptions
from .validators.line.truth import Reach
from .validators.solve import solve_lines
from .validators.solve.result import Solved
from .validators.solve.shift_order import with_order_compared


def solve(
    baselines: BaselineSources,
    *,
    limit: str | float | None = None,
    distance: str | float | None = None,
    tolerance: str | float = "0.1m",
    points_only: bool = False,
    solver: str = "karney",
    to: str | int | None = None,
    jobs: int | None = None,
    out: PathLike | None = None,
    **reading: Unpack[InputOptions],
) -> Solved:
    """The equidistance line between the parties' baselines, or the limit at a distance from them.

    Lengths are text with a unit, such as "12M", or numbers in metres.

    Args:
        baselines: A file or a frame with a `party` column, or one for each party, as a list or by name.
        limit: Where an equidistance line ends; 200 M from the baselines by default.
        distance: Asks for the limit at this distance, in place of the equidistance line.
        tolerance: How far the geodesics between the vertices may stray from the true line.
        points_only: Takes every vertex of the baselines as a salient point.
        solver: The method that places the vertices.
        to: A datum to shift the baselines to first.
        jobs: How many cores to use; by default all, up to eight.
        out: A folder for the report and the coordinate lists.
        reading: `crs`, and the other options that say how to read and to shift the input.

    Returns:
        The `lines`, each with its `vertices`.

    Raises:
        InputError: A file or an option cannot be used.
        ComputationError: The true line failed its own consistency check.
    """
    job = Job(locals())
    reach, stray = Reach.from_options(limit, distance), parse_length(tolerance, "--tolerance")
    if stray < FINEST_TOLERANCE_M:
        raise InputError(f"--tolerance: {tolerance!r} is finer than {format_length(FINEST_TOLERANCE_M)}")
    find_solver(solver)
    given = job.read_baselines(baselines)
    common = job.common_datum(given, target=None if to is None else find_datum(to, "--to"))
    joined = Baselines.from_points(common.lists[0], points_only=points_only, line=job.line)
    with using_cores(jobs):
        result = solve_lines(joined, reach, stray, solver)
    if common.operations:
        result = with_order_compared(result, given, job.choice)
    findings = (*given.findings, *common.findings, *result.findings)
    return job.finish(replace(result, findings=findings, operations=common.operations), common.datum)
