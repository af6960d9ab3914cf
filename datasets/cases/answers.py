"""An answer as plain data: a case's truth, a line of a results file, or what a solver returns."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ...geodesy import InputError, Position, problems
from ...geodesy.problems import Problem, Solution, Status
from .records import Record

ANSWER_KEYS = (
    "status", "lat", "lon", "points", "overlap", "distance_m", "start_azimuth_deg", "end_azimuth_deg",
    "area_m2", "accuracy", "iterations", "reason",
)  # fmt: skip


def answer_record(solution: Solution) -> Record:
    if not solution.solved:
        return {"status": str(solution.status), "reason": solution.reason, "iterations": solution.iterations}
    points = [{"lat": each.lat, "lon": each.lon} for each in solution.positions]
    start, end = solution.azimuths_deg or (None, None)
    figures = {
        "overlap": bool(solution.overlap) or None,
        "distance_m": solution.distance_m,
        "start_azimuth_deg": start,
        "end_azimuth_deg": end,
        "area_m2": solution.area_m2,
        "accuracy": solution.accuracy or None,
        "iterations": solution.iterations or None,
    }
    place: Record = points[0] if len(points) == 1 else {"points": points}
    return place | {key: value for key, value in figures.items() if value is not None}


def read_answer(answer: Any, problem: Problem, number: Callable[[Any], Any] = float) -> Solution:
    """The solution in a record, in a (lat, lon) pair, or in None, which declines.

    `number` makes each figure; `Decimal` keeps all the digits of a truth. An `accuracy` of 0 is "not stated".
    """
    if answer is None:
        return Solution.declined("")
    record = _given(answer)
    if unknown := record.keys() - {"id", *ANSWER_KEYS}:
        raise InputError(f"{min(map(str, unknown))!r} is not one of {', '.join(ANSWER_KEYS)}")
    if (status := record.get("status", "solved")) not in list(Status):
        raise InputError(f"status: {status!r} is not one of {', '.join(Status)}")
    iterations = int(_figure(record, "iterations", float) or 0)
    if status != Status.SOLVED:
        return Solution(Status(status), reason=str(record.get("reason", "")), iterations=iterations)
    _require_answer(record, problem)
    start, end = (_figure(record, f"{each}_azimuth_deg", number) for each in ("start", "end"))
    if (start is None) != (end is None):
        raise InputError("give both start_azimuth_deg and end_azimuth_deg, or neither")
    if (accuracy := _figure(record, "accuracy", float) or 0.0) < 0:
        raise InputError(f"accuracy: {accuracy} is negative")
    if record.get("overlap", False) not in (True, False):
        raise InputError(f"overlap: {record['overlap']!r} is not true or false")
    return Solution(
        positions=tuple(_position(each, number) for each in _points(record)),
        distance_m=_figure(record, "distance_m", number),
        azimuths_deg=None if start is None else (start, end),
        area_m2=_figure(record, "area_m2", number),
        overlap=bool(record.get("overlap")),
        accuracy=accuracy,
        iterations=iterations,
    )


def _given(answer: Any) -> Record:
    if isinstance(answer, Mapping):
        return {key: value for key, value in answer.items() if value is not None}
    if isinstance(answer, list | tuple) and len(answer) == 2:
        return _given({"lat": answer[0], "lon": answer[1]})
    raise InputError(f"{answer!r:.60} is not a mapping, a (lat, lon) pair or None")


def _require_answer(record: Record, problem: Problem) -> None:
    if isinstance(problem, problems.Inverse | problems.Area):
        needed = "area_m2" if isinstance(problem, problems.Area) else "distance_m"
        if needed not in record:
            raise InputError(f"{needed} is missing")
    elif not _points(record) and not (
        "points" in record and isinstance(problem, problems.Crossing | problems.GridCrossing)
    ):
        raise InputError("lat and lon are missing")


def _points(record: Record) -> Iterable[Any]:
    single = [record] if "lat" in record or "lon" in record else []
    several = record.get("points", [])
    if not isinstance(several, list | tuple) or (single and several):
        raise InputError(
            "points: give a list in place of lat and lon; in CSV, the number of points in the row"
        )
    return single or several


def _position(point: Any, number: Callable[[Any], Any]) -> Position:
    lat, lon = (_figure(_given(point), key, number) for key in ("lat", "lon"))
    if lat is None or lon is None:
        raise InputError("a point needs both lat and lon")
    if abs(lat) > 90:
        raise InputError(f"lat: {lat} is beyond a pole")
    return Position(lat, lon)


def _figure(record: Record, key: str, number: Callable[[Any], Any]) -> Any:
    if key not in record:
        return None
    try:
        if not isinstance(record[key], bool) and math.isfinite(value := number(record[key])):
            return value
    except (ArithmeticError, TypeError, ValueError):
        pass
    raise InputError(f"{key}: {record[key]!r:.60} is not a finite number")
