"""The `certify` function."""

from dataclasses import replace
from typing import Unpack

from ._job import BaselineSources, Job, PathLike
from .formats import Source
from .geodesy import InputError, LineType
from .geodesy.baselines import Baselines
from .geodesy.cores import using_cores
from .geodesy.options import flag_of, is_given
from .geodesy.units import parse_length
from .validators.certify import Rules, certify_against, certify_alone
from .validators.certify.result import Certification
from .validators.datum import InputOptions
from .validators.line.rounding import parse_precision
from .validators.line.truth import Reach
from .validators.result import Verdict


def certify(
    boundary: Source,
    baselines: BaselineSources | None = None,
    *,
    distance: str | float | None = None,
    limit: str | float | None = None,
    tolerance: str | float = "0.1m",
    leg_tolerance: str | float = "1m",
    precision: str | float | None = None,
    unordered: bool = False,
    points_only: bool = False,
    baselines_crs: str | int | None = None,
    baselines_line: str | None = None,
    closed: bool = False,
    area: str | float | None = None,
    jobs: int | None = None,
    out: PathLike | None = None,
    **reading: Unpack[InputOptions],
) -> Certification:
    """Says which points and legs of a boundary are right, which are wrong, and what they should be.

    Lengths are text with a unit, such as "12M", or numbers in metres.

    Args:
        boundary: The published list: a file, a frame, or rows of (lat, lon).
        baselines: As for `solve`. Without them, only the list's own soundness is checked.
        distance: The boundary is the limit at this distance, not the equidistance line.
        limit: Where the equidistance line ends; 200 M from the baselines by default.
        tolerance: What a point is allowed, beyond what its rounding explains.
        leg_tolerance: What a leg is allowed, beyond its ends' allowance.
        precision: What the list was rounded to, such as "0.01s", where its print does not show it.
        unordered: Takes the points as a set, and leaves the legs unchecked.
        points_only: Takes every vertex of the baselines as a salient point.
        baselines_crs: The baselines' CRS, if it is not the boundary's.
        baselines_line: The type of the baselines' segments, if it is not that of `line`.
        closed: Without baselines: every part must end on its first point.
        area: Without baselines: the area that the list is stated to enclose.
        jobs: How many cores to use; by default all, up to eight.
        out: A folder for the report and the corrected list.
        reading: `crs`, and the other options that say how to read and to shift the input.

    Returns:
        The `verdict`, with the `points`, `legs` and `findings` behind it, and what is `not_checked`.

    Raises:
        InputError: A file or an option cannot be used.
        ComputationError: The true line failed its own consistency check.
    """
    job = Job(locals())
    refuse_idle_options(locals())
    reach = Reach.from_options(limit, distance)
    tolerances = parse_length(tolerance, "--tolerance"), parse_length(leg_tolerance, "--leg-tolerance")
    given = [job.read("boundary", boundary, out_of_range_fails=baselines is None)]
    rules = Rules(
        *tolerances, None if precision is None else parse_precision(precision), job.line, not unordered
    )
    if baselines is None:
        common = job.common_datum(*given)
        result = certify_alone(common.lists[0], rules, closed=closed, area=area)
    else:
        line = LineType.named(baselines_line or None, "--baselines-line") or job.line
        own = {key: value for key, value in (("crs", baselines_crs), ("line", baselines_line)) if value}
        given.append(job.read_baselines(baselines, **own))
        common = job.common_datum(*given)
        joined = Baselines.from_points(common.lists[1], points_only=points_only, line=line)
        with using_cores(jobs):
            result = certify_against(common.lists[0], joined, reach, rules, common.accuracy_m)
    findings = (
        *(finding for points in given for finding in points.findings),
        *common.findings,
        *result.findings,
    )
    result = replace(result, verdict=Verdict.of(findings), findings=findings, operations=common.operations)
    return job.finish(result, common.datum)


def refuse_idle_options(arguments: dict[str, object]) -> None:
    """An option that would be ignored could leave a user believing in a check that was never made."""
    if arguments["baselines"] is None:
        idle, reason = (
            ["distance", "limit", "points_only", "baselines_crs", "baselines_line"],
            "needs --baselines",
        )
    else:
        idle, reason = ["closed", "area"], "is checked only without --baselines"
    for name in idle:
        if is_given(arguments[name]):
            raise InputError(f"{flag_of(name)} {reason}")
