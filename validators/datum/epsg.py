"""Turns an entry of the EPSG registry into steps that can be run and checked."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any, Literal

from pyproj import CRS
from pyproj.crs import CoordinateOperation  # type: ignore[attr-defined]

from ...formats.grids import ShiftGrid
from ...geodesy import Ellipsoid, Finding, Severity
from ...geodesy.crs import Datum
from ...geodesy.shifts import Drift, Helmert
from . import grids, registry
from .operation import Operation, by_greenwich
from .registry import Entry
from .steps import HelmertStep, OffsetStep, TranslationGridStep, offline

# EPSG's codes of methods, in their 2D, 3D and geocentric forms, and of their parameters.
_POSITION_VECTOR = (9603, 1035, 1031, 9606, 1037, 1033, 1063, 1062, 1061, 1053, 1054, 1055, 1065)
_COORDINATE_FRAME = (9607, 1038, 1032, 9636, 1039, 1034, 1056, 1057, 1058, 1066)
_GRID = (9613, 9614, 9615, 1074, 1075)
_TRANSLATION_GRID = 1087
_OFFSET = (9601, 9619, 9660)
_SEVEN, _SEVEN_RATES, _PIVOT = range(8605, 8612), range(1040, 1047), (8617, 8618, 8667)
_REFERENCE_EPOCH, _ONLY_EPOCH = 1047, 1049  # Of time-dependent and of time-specific methods
_LAT_OFFSET, _LON_OFFSET = 8601, 8602
_ARC_SECOND = math.radians(1 / 3600)
_YEAR_SECONDS = 31556925.445  # EPSG's
_SAME_AXIS_M = 1e-3
_SAME_EPOCH_YEARS = 0.005  # EPSG gives two decimals.


def build(
    entry: Entry,
    start: str | None,
    supplied: Sequence[ShiftGrid],
    epoch: float | None = None,
    *,
    named: bool = False,
) -> Operation:
    """The operation as it runs from the datum `start`, for coordinates at `epoch`.

    If the user has `named` it, a lone file of theirs may stand for its grid under any name.
    """
    operation = Operation(entry.name, f"EPSG:{entry.code}", (), entry.accuracy_m, (entry.area,))
    if entry.method is None:
        operation = _concatenate(operation, entry, supplied, epoch)
    elif entry.method in _GRID:
        operation = _with_grid(operation, entry, supplied, named)
    elif entry.method == _TRANSLATION_GRID:
        operation = _with_translation_grid(operation, entry, supplied)
    elif entry.method in _OFFSET:
        values = _parameters(entry.code)
        offset = OffsetStep(*(math.degrees(values.get(code, 0.0)) for code in (_LAT_OFFSET, _LON_OFFSET)))
        operation = replace(operation, steps=(offset,))
    elif entry.method in _POSITION_VECTOR + _COORDINATE_FRAME:
        operation = _with_helmert(operation, entry, epoch)
    else:
        operation = replace(operation, obstacle=f"uses a method that is not supported: {entry.method_name}")
    if entry.deprecated:
        operation = _warned(operation, "deprecated-operation", f"EPSG has withdrawn {operation}.")
    return operation if start == entry.datums[0] else operation.reversed()


def build_path(
    path: Sequence[Entry],
    start: str | None,
    supplied: Sequence[ShiftGrid],
    epoch: float | None = None,
    *,
    named: bool = False,
) -> Operation:
    parts = []
    for entry in path:
        parts.append(build(entry, start, supplied, epoch, named=named))
        start = entry.leads_from(start)
    return Operation.chain(parts)


def _concatenate(
    operation: Operation, entry: Entry, supplied: Sequence[ShiftGrid], epoch: float | None
) -> Operation:
    parts = registry.parts_of(entry)
    reached: str | None = entry.datums[0]
    for part in parts:
        reached = part.leads_from(reached)
    if reached != entry.datums[1]:
        return replace(operation, obstacle="has a step that is not between geographic coordinates")
    whole = build_path(parts, entry.datums[0], supplied, epoch)
    return replace(operation, steps=whole.steps, obstacle=whole.obstacle, epoch=whole.epoch)


def _with_grid(operation: Operation, entry: Entry, supplied: Sequence[ShiftGrid], named: bool) -> Operation:
    original = next(iter(_parameters(entry.code).values()))
    source, target = map(_datum, entry.crs_codes)
    step = grids.find_grid(original, supplied)
    if (
        step is None
        and named
        and len(supplied) == 1
        and (step := grids.step_between(supplied[0], source, target))
    ):
        usual_name = _usual_name(original)
        message = f"{step.grid.name} was taken to be the grid of {operation}, usually called {usual_name}."
        operation = _warned(operation, "grid-name", message)
    if step is None:
        return _lacking(operation, original)
    return replace(operation, steps=by_greenwich(source.crs, [step], target.crs))


def _with_translation_grid(operation: Operation, entry: Entry, supplied: Sequence[ShiftGrid]) -> Operation:
    original = next(iter(_parameters(entry.code).values()))
    if (grid := grids.find_translations(original, supplied)) is None:
        return _lacking(operation, original)
    source, target = map(_datum, entry.crs_codes)
    step = TranslationGridStep(source.ellipsoid, target.ellipsoid, grid)
    return replace(operation, steps=by_greenwich(source.crs, [step], target.crs))


def _lacking(operation: Operation, original: str) -> Operation:
    return replace(operation, obstacle=f"needs the grid {_usual_name(original)}; give it with --grid-file")


def _usual_name(original: str) -> str:
    return next(iter(registry.grid_names(original)))


def _with_helmert(operation: Operation, entry: Entry, epoch: float | None) -> Operation:
    values, drift = _parameters(entry.code), None
    if _REFERENCE_EPOCH in values:
        if epoch is None:
            return replace(operation, obstacle="needs the epoch of the coordinates; give it with --epoch")
        per_year = _helmert(entry, [values[code] * _YEAR_SECONDS for code in _SEVEN_RATES])
        drift = Drift(per_year, _tidy(values[_REFERENCE_EPOCH] / _YEAR_SECONDS), epoch)
        operation = replace(operation, epoch=epoch)
    elif _ONLY_EPOCH in values:
        only = _tidy(values[_ONLY_EPOCH] / _YEAR_SECONDS)
        if epoch is None or abs(epoch - only) > _SAME_EPOCH_YEARS:
            return replace(operation, obstacle=f"holds only for coordinates at --epoch {only}")
        operation = replace(operation, epoch=epoch)
    seven = [values.get(code, 0.0) for code in _SEVEN]
    x, y, z = (_tidy(values.get(code, 0.0)) for code in _PIVOT)
    source, target = map(_datum, entry.crs_codes)
    step = HelmertStep(
        source.ellipsoid, target.ellipsoid, replace(_helmert(entry, seven), pivot_m=(x, y, z)), drift
    )
    # EPSG's way to say that two datums may be taken as one, as NAD83 and WGS 84 are.
    is_null = not any(seven) and drift is None and _alike(source.ellipsoid, target.ellipsoid)
    return replace(operation, steps=by_greenwich(source.crs, [] if is_null else [step], target.crs))


def _helmert(entry: Entry, seven: Sequence[float]) -> Helmert:
    """From metres, radians and a plain ratio."""
    tx, ty, tz = map(_tidy, seven[:3])
    rx, ry, rz = (_tidy(each / _ARC_SECOND) for each in seven[3:6])
    convention: Literal["position-vector", "coordinate-frame"] = (
        "position-vector" if entry.method in _POSITION_VECTOR else "coordinate-frame"
    )
    return Helmert((tx, ty, tz), (rx, ry, rz), _tidy(seven[6] * 1e6), convention)


def _tidy(value: float) -> float:
    """Without the noise that a change of unit leaves in the last digits."""
    return float(f"{value:.13g}")


def _alike(first: Ellipsoid, second: Ellipsoid) -> bool:
    apart = first.semi_major_axis - second.semi_major_axis, first.semi_minor_axis - second.semi_minor_axis
    return math.hypot(*apart) < _SAME_AXIS_M


def _warned(operation: Operation, code: str, message: str) -> Operation:
    return replace(operation, findings=(*operation.findings, Finding(code, Severity.WARNING, message)))


@cache
def _parameters(code: int) -> dict[int, Any]:
    """By EPSG code: metres, radians, seconds, a plain ratio, their rates by the second, or a file's name."""
    with offline():
        listed: Any = CoordinateOperation.from_epsg(code).params
    return {
        int(each.code): each.value
        if isinstance(each.value, str)
        else each.value * each.unit_conversion_factor
        for each in listed
    }


@cache
def _datum(code: int) -> Datum:
    # Not `datum_of`, as this CRS may be geocentric.
    crs: Any = CRS.from_epsg(code)
    figure = Ellipsoid(crs.ellipsoid.name, crs.ellipsoid.semi_major_metre, crs.ellipsoid.inverse_flattening)
    return Datum(crs.name, f"EPSG:{code}", figure, crs)
