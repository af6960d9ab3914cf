"""A problem as plain data: what a case file holds, and what other people's solvers are given."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import MISSING, fields, is_dataclass
from enum import StrEnum
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, TypeAlias, Union, cast, get_args, get_origin

from ...geodesy import InputError, Leg, LineType, Position, problems
from ...geodesy.planes import LambertPlane, TransverseMercatorPlane
from ...geodesy.problems import Problem, ball_option

Record: TypeAlias = dict[str, Any]

KINDS: dict[type, str] = {
    problems.Inverse: "inverse",
    problems.Direct: "direct",
    problems.Midpoint: "midpoint",
    problems.TurningPoint: "turning-point",
    problems.AtDistance: "at-distance",
    problems.OnPerpendicular: "on-perpendicular",
    problems.OnBisector: "on-bisector",
    problems.Crossing: "crossing",
    problems.Nearest: "nearest",
    problems.Area: "area",
    problems.GridCrossing: "grid-crossing",
    problems.HelmertShift: "helmert-shift",
    problems.GridShift: "grid-shift",
}
_PROJECTIONS: dict[type, str] = {LambertPlane: "lambert", TransverseMercatorPlane: "transverse-mercator"}


def legs_of(problem: Problem) -> Iterator[Leg]:
    return (each for each in _parts(problem) if isinstance(each, Leg))


def variant_of(problem: Problem) -> str:
    """What sets a problem apart within its kind, as far as a method's scope depends on it."""
    lines = [each.line if isinstance(each, Leg) else each for each in _parts(problem)]
    if any(isinstance(each, LineType) and each.is_rhumb for each in lines):
        return "loxodrome"
    if isinstance(problem, problems.HelmertShift):
        return problem.helmert.convention
    if isinstance(problem, problems.GridShift):
        return "bilinear"
    return ball_option(problem) or "geodesic"


def problem_record(problem: Problem) -> Record:
    return {"kind": KINDS[type(problem)], "variant": variant_of(problem), **_plain(problem)}


def read_problem(record: Mapping[str, Any]) -> Problem:
    """The problem that a record states. Its `format`, `id` and `variant` only describe it."""
    kind = next((each for each, name in KINDS.items() if name == record.get("kind")), None)
    if kind is None:
        raise InputError(f"kind: {record.get('kind')!r} is not one of {', '.join(KINDS.values())}")
    stated = {key: value for key, value in record.items() if key not in ("format", "id", "kind", "variant")}
    return cast(Problem, _read_object(kind, stated, "problem"))


def _parts(problem: Problem) -> Iterator[object]:
    for value in vars(problem).values():
        yield from value if isinstance(value, tuple) else (value,)


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        tag = {"projection": _PROJECTIONS[type(value)]} if type(value) in _PROJECTIONS else {}
        return tag | {each.name: _plain(getattr(value, each.name)) for each in fields(value)}
    if isinstance(value, tuple):
        return [_plain(each) for each in value]
    return str(value) if isinstance(value, StrEnum) else value


def _read(kind: Any, value: Any, path: str) -> Any:
    if kind is float:
        if type(value) in (int, float) and abs(value) < 1e300 and math.isfinite(value):
            return float(value)
        raise InputError(f"{path}: {value!r} is not a finite number")
    if isinstance(kind, type) and is_dataclass(kind):
        return _read_object(kind, value, path)
    origin, members = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        return _read(_member_for(members, value), value, path)
    if origin is tuple:
        if isinstance(value, list) and members[-1] is ...:
            members = members[:1] * max(len(value), 1)
        if not isinstance(value, list) or len(value) != len(members):
            raise InputError(f"{path}: a list of {len(members)} is needed")
        return tuple(_read(member, each, path) for member, each in zip(members, value, strict=True))
    if origin is Literal or kind is LineType:
        for choice in members or LineType:
            if value == choice:
                return choice
        raise InputError(f"{path}: {value!r} is not one of {', '.join(members or LineType)}")
    if not isinstance(value, kind):
        raise InputError(f"{path}: {value!r} is not {'text' if kind is str else 'true or false'}")
    return value


def _member_for(members: tuple[Any, ...], value: Any) -> Any:
    if value is None and NoneType in members:
        return NoneType
    if isinstance(value, dict):
        for member in members:
            if (member is Leg and "start" in value) or _PROJECTIONS.get(member, "") == value.get(
                "projection"
            ):
                return member
    return members[0]


def _read_object(kind: type, value: Any, path: str) -> Any:
    types, needed = _fields_of(kind)
    if not isinstance(value, dict):
        raise InputError(f"{path}: an object with {', '.join(needed)} is needed")
    stated = dict(value)
    if kind in _PROJECTIONS and stated.pop("projection", None) != _PROJECTIONS[kind]:
        raise InputError(f"{path}.projection: choose from {', '.join(_PROJECTIONS.values())}")
    if unknown := stated.keys() - types.keys():
        raise InputError(f"{path}: {min(unknown)!r} is not one of {', '.join(types)}")
    if missing := [name for name in needed if name not in stated]:
        raise InputError(f"{path}: {missing[0]} is missing")
    made = kind(**{name: _read(types[name], each, f"{path}.{name}") for name, each in stated.items()})
    if isinstance(made, Position) and abs(made.lat) > 90:
        raise InputError(f"{path}: a latitude of {made.lat} is beyond a pole")
    return made


@cache
def _fields_of(kind: type) -> tuple[dict[str, Any], list[str]]:
    """Each field's type, and the names of those that have no default."""
    found = fields(kind)
    return {each.name: each.type for each in found}, [each.name for each in found if each.default is MISSING]
