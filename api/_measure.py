"""The `measure` function."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, TypeAlias, Unpack, overload

from ._job import Job, PathLike
from .formats import Source
from .geodesy import InputError, LineType
from .geodesy.options import optional_number
from .geodesy.points import PointList
from .geodesy.units import optional_length
from .solvers.karney.measuring.planes import GridPlane
from .validators.datum import CommonDatum, InputOptions
from .validators.measure import options
from .validators.measure.area import measure_area
from .validators.measure.common import boundary_of
from .validators.measure.cross_check import DEFAULT_SAMPLE, Checker
from .validators.measure.crossings import measure_crossings
from .validators.measure.grid import measure_grid
from .validators.measure.legs import measure_legs
from .validators.measure.nearest import measure_nearest
from .validators.measure.results import (
    AreaMeasurement,
    CrossingsMeasurement,
    GridMeasurement,
    LegsMeasurement,
    Measurement,
    NearestMeasurement,
)
from .validators.tenement.stated_area import parse_area

Quantity: TypeAlias = str | float
Quantities: TypeAlias = Quantity | Sequence[Quantity]


@overload
def measure(
    kind: Literal["area"],
    file: Source,
    *,
    expect_area: Quantity | None = None,
    area_tolerance: Quantity | None = None,
    sample: int | None = None,
    out: PathLike | None = None,
    **reading: Unpack[InputOptions],
) -> AreaMeasurement: ...
@overload
def measure(
    kind: Literal["legs"],
    file: Source,
    *,
    closed: bool = False,
    at: Quantities | None = None,
    trace: Quantity | None = None,
    max_separation: Quantity | None = None,
    sample: int | None = None,
    out: PathLike | None = None,
    **reading: Unpack[InputOptions],
) -> LegsMeasurement: ...
@overload
def measure(
    kind: Literal["crossings"],
    file: Source,
    other: Source,
    *,
    other_crs: str | int | None = None,
    closed: bool = False,
    expect_crossings: int | None = None,
    sample: int | None = None,
    out: PathLike | None = None,
    **reading: Unpack[InputOptions],
) -> CrossingsMeasurement: ...
@overload
def measure(
    kind: Literal["nearest"],
    file: Source,
    other: Source,
    *,
    other_crs: str | int | None = None,
    closed: bool = False,
    by: str | None = None,
    min_clearance: Quantity | None = None,
    sample: int | None = None,
    out: PathLike | None = None,
    **reading: Unpack[InputOptions],
) -> NearestMeasurement: ...
@overload
def measure(
    kind: Literal["grid"],
    file: Source,
    *,
    plane: str | int,
    closed: bool = False,
    x: Quantities | None = None,
    y: Quantities | None = None,
    spacing: Quantity | None = None,
    origin: Quantities | None = None,
    degree: int | None = None,
    expect_crossings: int | None = None,
    sample: int | None = None,
    out: PathLike | None = None,
    **reading: Unpack[InputOptions],
) -> GridMeasurement: ...
def measure(
    kind: str,
    file: Source,
    other: Source | None = None,
    *,
    other_crs: str | int | None = None,
    closed: bool = False,
    expect_area: Quantity | None = None,
    area_tolerance: Quantity | None = None,
    at: Quantities | None = None,
    trace: Quantity | None = None,
    max_separation: Quantity | None = None,
    expect_crossings: int | None = None,
    by: str | None = None,
    min_clearance: Quantity | None = None,
    plane: str | int | None = None,
    x: Quantities | None = None,
    y: Quantities | None = None,
    spacing: Quantity | None = None,
    origin: Quantities | None = None,
    degree: int | None = None,
    sample: int | None = None,
    out: PathLike | None = None,
    **reading: Unpack[InputOptions],
) -> Measurement:
    """Measures a boundary of geodesics, loxodromes, meridians and parallels, and cross-checks the answers.

    Lengths and areas are text with a unit ("500m", "12.5km2"), or numbers in metres and square metres.

    Args:
        kind: "area", "legs", "crossings", "nearest" or "grid".
        file: The boundary: a path, a frame, or rows of (lat, lon).
        other: For "crossings", the other lines; for "nearest", the points.
        other_crs: The CRS of `other`, if it is not that of `file`.
        closed: Join the last point of each part of `file` back to its first, as "area" always does.
        expect_area: Fail unless the area is this.
        area_tolerance: What `expect_area` is allowed; by default its own rounding.
        at: Distances along each line at which to give a point.
        trace: Give points whose joins, geodesic or loxodrome, keep within this of the line.
        max_separation: Fail a leg whose geodesic and loxodrome part by more.
        expect_crossings: Fail unless there are this many.
        by: The type of the shortest lines: "geodesic" (the default) or "loxodrome".
        min_clearance: Fail a point that is nearer to the boundary.
        plane: The Lambert, Transverse Mercator or UTM CRS of the lease grid.
        x, y: Eastings and northings of single grid lines. Bare numbers are in the plane's own unit.
        spacing, origin: The side of square blocks, and a corner of one as (X, Y), by default (0, 0).
        degree: Of Ball's polynomial; by default the lowest, up to 6, that fits to a millimetre.
        sample: The most answers of each sort that the reference checks, by default 10. The `projection`
            solver checks ten times as many.
        out: A folder for the report.
        reading: `crs`, and the other options that say how to read and to shift the input.

    Returns:
        The figures of that kind, with their `cross_checks` and a `verdict`.

    Raises:
        InputError: A file or an option cannot be used.
    """
    arguments = dict(locals())
    job = Job(arguments)
    options.check_kind(kind, arguments)
    checker = Checker(optional_number(sample, "--sample", 1, whole=True) or DEFAULT_SAMPLE)
    expected = optional_number(expect_crossings, "--expect-crossings", 0, whole=True)
    grid = options.grid_request(plane, x, y, spacing, origin, degree) if kind == "grid" else None
    lists = [job.read("file", file)]
    if other is not None:
        lists.append(job.read("other", other, crs=reading.get("crs") if other_crs is None else other_crs))
    common = _on_plane_datum(job, lists[0], grid.plane) if grid else job.common_datum(*lists)
    points = replace(common.lists[0], findings=common.lists[0].findings + common.findings)
    boundary = boundary_of(points, common.accuracy_m[0], job.line, closed=closed or kind == "area")
    result: Measurement
    if grid:
        result = measure_grid(boundary, grid, checker, expected=expected)
    elif kind == "area":
        stated = None if expect_area is None else parse_area(expect_area, "--expect-area")
        tolerance = (
            None if area_tolerance is None else parse_area(area_tolerance, "--area-tolerance").value_m2
        )
        result = measure_area(boundary, checker, expected=stated, tolerance=tolerance)
    elif kind == "legs":
        widest = optional_length(max_separation, "--max-separation")
        result = measure_legs(
            boundary,
            checker,
            at=options.distances(at),
            trace=options.trace_tolerance(trace),
            max_separation=widest,
        )
    elif kind == "crossings":
        second = boundary_of(common.lists[1], common.accuracy_m[1], job.line)
        result = measure_crossings(boundary, second, checker, expected=expected)
    else:
        shortest = LineType.named(by, "--by") or LineType.GEODESIC
        least = optional_length(min_clearance, "--min-clearance", at_sea=True)
        result = measure_nearest(
            boundary, common.lists[1], common.accuracy_m[1], checker, by=shortest, min_clearance=least
        )
    return job.finish(replace(result, operations=common.operations), common.datum)


def _on_plane_datum(job: Job, points: PointList, plane: GridPlane) -> CommonDatum:
    """Even a default operation must be named here, since the wrong zone's code is an easy slip."""
    common = job.common_datum(points, target=plane.datum)
    if common.batches and not job.choice.is_stated:
        usual = ", ".join(map(str, common.operations))
        raise InputError(
            f"--plane: {plane.name} is on {plane.datum}, but {points.files[0]} has points on "
            f"{common.batches[0].moved.source}. Give a plane on that datum, or name the operation between "
            f"them with --operation; the usual one is {usual}"
        )
    return common
