"""The `shift` function."""

from collections.abc import Sequence
from typing import Any, Unpack, overload

from ._job import Job, PathLike
from .formats import Source
from .geodesy import InputError
from .geodesy.crs import find_datum
from .geodesy.options import flag_of, is_given
from .geodesy.points import PointList
from .geodesy.units import optional_length, parse_length
from .validators.datum import InputOptions, datums_of, same_datum
from .validators.measure.options import grid_request
from .validators.shift import JudgedShift, Leases, Relation, Shift, StudyOptions, relate, study_shift

_DEFAULT_TOLERANCE = "0.1m"
_FOR_STUDY = (
    "max_shift",
    "unordered",
    "closed",
    "facilities",
    "facilities_crs",
    "plane",
    "spacing",
    "origin",
)
_NEEDS = {
    "against_columns": "against",
    "tolerance": "against",
    "facilities_crs": "facilities",
    "plane": "spacing",
    "spacing": "plane",
    "origin": "plane",
}


@overload
def shift(
    file: Source,
    *,
    to: str | int,
    against: Source,
    from_: str | int | None = None,
    against_columns: str | None = None,
    tolerance: str | float | None = None,
    out: PathLike | None = None,
    **reading: Unpack[InputOptions],
) -> Relation: ...
@overload
def shift(
    file: Source,
    *,
    to: str | int,
    max_shift: str | float,
    from_: str | int | None = None,
    unordered: bool = False,
    closed: bool = False,
    facilities: Source | None = None,
    facilities_crs: str | int | None = None,
    plane: str | int | None = None,
    spacing: str | float | None = None,
    origin: str | Sequence[float] | None = None,
    out: PathLike | None = None,
    **reading: Unpack[InputOptions],
) -> JudgedShift: ...
@overload
def shift(
    file: Source,
    *,
    to: str | int,
    max_shift: None = None,
    from_: str | int | None = None,
    unordered: bool = False,
    closed: bool = False,
    facilities: Source | None = None,
    facilities_crs: str | int | None = None,
    plane: str | int | None = None,
    spacing: str | float | None = None,
    origin: str | Sequence[float] | None = None,
    out: PathLike | None = None,
    **reading: Unpack[InputOptions],
) -> Shift: ...
def shift(
    file: Source,
    *,
    to: str | int,
    from_: str | int | None = None,
    max_shift: str | float | None = None,
    unordered: bool = False,
    closed: bool = False,
    facilities: Source | None = None,
    facilities_crs: str | int | None = None,
    plane: str | int | None = None,
    spacing: str | float | None = None,
    origin: str | Sequence[float] | None = None,
    against: Source | None = None,
    against_columns: str | None = None,
    tolerance: str | float | None = None,
    out: PathLike | None = None,
    **reading: Unpack[InputOptions],
) -> Shift | Relation:
    """Moves a list of coordinates to another datum, and says what that does to its lines and areas.

    Lengths are text with a unit, such as "38m", or numbers in metres.

    Args:
        file: The list: a path, a frame, or rows of (lat, lon).
        to: The new datum, a geographic CRS.
        from_: The old datum, unless the file states its own.
        max_shift: The farthest that a point or a leg may move. With it, the result has a verdict.
        unordered: Take the points as a set, with no legs.
        closed: Join the last point of each line to its first.
        facilities: Points to test for a change of sides.
        facilities_crs: Their CRS, unless they state one.
        plane: The projected CRS of square lease blocks; those that change are listed.
        spacing: The side of a block.
        origin: A corner of a block, in the plane's unit; (0, 0) by default.
        against: A second list of the same boundary, on `to`.
        against_columns: As `columns`, for that list.
        tolerance: What a pair of points is allowed beyond that list's rounding; 0.1 m by default.
        out: A folder for the report and for the shifted lists.
        reading: How to read the files, and which operation to use: `operation`, `grid_file`, `helmert`,
            `convention`, `operation_accuracy`, `epoch`, `outside_area`.

    Returns:
        The shifted `points`, and the `operation` used. With `against`, which operation relates the lists.

    Raises:
        InputError: A file or an option cannot be used, or several operations apply and none is named.
        ComputationError: An independent computation does not confirm the shift.

    >>> round(shift([(27, -93)], from_="NAD27", to="NAD83").points[0].shift_m, 2)
    33.73
    """
    job = Job(arguments := dict(locals()))
    check_combination(arguments)
    target = find_datum(to, "--to")
    points = _read_list(job, file, from_, reading.get("crs"))
    if against is not None:
        second = _read(job, "against", against, "--to", to, columns=against_columns or reading.get("columns"))
        allowed = parse_length(_DEFAULT_TOLERANCE if tolerance is None else tolerance, "--tolerance")
        return job.finish(relate(points, second, target, job.choice, allowed), target)
    options = StudyOptions(
        job.line,
        unordered,
        closed,
        optional_length(max_shift, "--max-shift"),
        None if facilities is None else _read_facilities(job, facilities, facilities_crs),
        _leases(plane, spacing, origin),
    )
    return job.finish(study_shift(points, target, job.choice, options), target)


def check_combination(arguments: dict[str, Any]) -> None:
    given = {name: flag_of(name) for name, value in arguments.items() if is_given(value)}
    for name, needed in _NEEDS.items():
        if name in given and needed not in given:
            raise InputError(f"{given[name]}: needs --{needed} as well")
    for first, second in [("unordered", "closed"), *(("against", name) for name in _FOR_STUDY)]:
        if first in given and second in given:
            raise InputError(f"{given[second]}: cannot be used with {given[first]}")


def _read_list(job: Job, file: Source, from_: str | int | None, crs: str | int | None) -> PointList:
    if from_ is None:
        return _read(job, "file", file, "--from" if crs is None else "--crs", crs)
    source = find_datum(from_, "--from")
    points = _read(job, "file", file, "--from" if crs is None else "--crs", from_ if crs is None else crs)
    stated = [datum for datum, _ in datums_of(points)]
    if not any(same_datum(datum, source) for datum in stated):
        raise InputError(f"{points.files[0]}: is on {stated[0]}, but --from says {source}")
    return points


def _read_facilities(job: Job, source: Source, crs: str | int | None) -> PointList:
    return _read(job, "facilities", source, "--facilities-crs", crs, columns=None, sheet=None, layer=None)


def _read(
    job: Job, role: str, source: Source, option: str, crs: str | int | None, **overrides: Any
) -> PointList:
    """`option` is what gives this list's CRS, which the reader knows only as --crs."""
    try:
        return job.read(role, source, crs=crs, **overrides)
    except InputError as error:
        raise InputError(str(error).replace("--crs", option)) from error


def _leases(plane: str | int | None, spacing: str | float | None, origin: object) -> Leases | None:
    if plane is None:
        return None
    request = grid_request(plane, x=None, y=None, spacing=spacing, origin=origin, degree=None)
    return Leases(request.plane, request.blocks) if request.blocks else None
