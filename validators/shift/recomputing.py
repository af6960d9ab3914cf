"""One step of an operation computed again, by code that shares nothing with PROJ."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import TypeAlias

import numpy as np

from ... import reference
from ...geodesy import Ellipsoid, Position, lines
from ...geodesy.arrays import Floats
from ...geodesy.problems import GridShift, HelmertShift, Solver
from ...geodesy.shifts import Drift, Helmert
from ...reference.earth import earth_of
from ...reference.shifts import bilinear, biquadratic_shift
from ...solvers import find_solver
from ..datum.steps import GridStep, HelmertStep, OffsetStep, Step, TranslationGridStep

_Points: TypeAlias = tuple[Floats, Floats]

_INSIDE_CELL = 1e-9
_DIGITS = 40
_NOWHERE = Position(math.nan, math.nan)


def differences(
    step: Step, ellipsoid: Ellipsoid, start: _Points, end: _Points
) -> Iterator[tuple[str, Floats]]:
    """Each way of computing the step, with the metres between its results and `end`."""

    def misses(answers: list[Position], claimed: _Points = end) -> Floats:
        lat, lon = np.array([(each.lat, each.lon) for each in answers]).T
        return lines.inverse(ellipsoid, lat, lon, *claimed).length

    match step:
        case HelmertStep() | TranslationGridStep():
            pairs = zip(_positions(start), _positions(end), strict=True)
            problems = [_helmert_problem(step, point, claimed) for point, claimed in pairs]
            for name, solve in (("carrera", find_solver("carrera")), ("reference", reference.solve)):
                yield name, misses([_answer(solve, each) for each in problems])
        case GridStep(is_biquadratic=True):
            pairs = zip(_positions(start), _positions(end), strict=True)
            yield (
                "reference",
                misses([_nearest(_biquadratic(step, ellipsoid, point), claimed) for point, claimed in pairs]),
            )
        case GridStep():
            # A backward step is right if the forward shift of its result leads to its input.
            old, new = (end, start) if step.backward else (start, end)
            yield "reference", misses([_bilinear(step, ellipsoid, point) for point in _positions(old)], new)
        case OffsetStep():
            yield "addition", misses(_positions((start[0] + step.lat, start[1] + step.lon)))


def jumps(step: GridStep, ellipsoid: Ellipsoid, start: _Points) -> Floats:
    """Metres between the results of a biquadratic grid's windows, where several have a claim to a point."""

    def widest(answers: list[Position]) -> float:
        return max((reference.separation(ellipsoid, *pair) for pair in combinations(answers, 2)), default=0.0)

    return np.array([widest(_biquadratic(step, ellipsoid, point)) for point in _positions(start)])


def _helmert_problem(
    step: HelmertStep | TranslationGridStep, point: Position, claimed: Position
) -> HelmertShift:
    if isinstance(step, TranslationGridStep):
        helmert = _translation(step, point if step.backward else claimed)
    else:
        helmert = _at_epoch(step.helmert, step.drift) if step.drift else step.helmert
    if step.backward:
        return HelmertShift(step.target, step.source, _inverse(helmert), point)
    return HelmertShift(step.source, step.target, helmert, point)


def _translation(step: TranslationGridStep, on_target: Position) -> Helmert:
    earth, subgrid = earth_of(step.target, _DIGITS), step.grid.subgrid_at(on_target)
    if not (cell := subgrid and subgrid.corners_at(on_target)):
        return Helmert((math.nan, math.nan, math.nan))
    north, east, axes = cell
    x, y, z = (float(bilinear(earth, earth.number(north), earth.number(east), corners)) for corners in axes)
    return Helmert((x, y, z))


def _at_epoch(helmert: Helmert, drift: Drift) -> Helmert:
    years, rates = drift.epoch - drift.reference_epoch, drift.per_year
    tx, ty, tz = np.add(helmert.translation_m, np.multiply(years, rates.translation_m)).tolist()
    rx, ry, rz = np.add(helmert.rotation_arcsec, np.multiply(years, rates.rotation_arcsec)).tolist()
    return Helmert(
        (tx, ty, tz), (rx, ry, rz), helmert.scale_ppm + years * rates.scale_ppm, helmert.convention
    )


def _inverse(helmert: Helmert) -> Helmert:
    """With the pivot carried along, so that the shift is undone to the second order in the rotation."""
    (tx, ty, tz), (rx, ry, rz), (px, py, pz) = helmert.translation_m, helmert.rotation_arcsec, helmert.pivot_m
    scale = -helmert.scale_ppm / (1 + helmert.scale_ppm * 1e-6)
    return Helmert((-tx, -ty, -tz), (-rx, -ry, -rz), scale, helmert.convention, (px + tx, py + ty, pz + tz))


def _bilinear(step: GridStep, ellipsoid: Ellipsoid, point: Position) -> Position:
    cell = step.grid.cell_at(point)
    if cell is None:
        return _NOWHERE
    # A point a hair beyond a subgrid's edge takes the shift at the edge.
    north = (point.lat - cell.south) / cell.lat_step
    east = math.remainder(point.lon - cell.west, 360) / cell.lon_step
    north, east = (min(max(each, _INSIDE_CELL), 1 - _INSIDE_CELL) for each in (north, east))
    inside = Position(cell.south + north * cell.lat_step, cell.west + east * cell.lon_step)
    answer = _answer(reference.solve, GridShift(ellipsoid, cell, inside))
    return Position(point.lat + (answer.lat - inside.lat), point.lon + (answer.lon - inside.lon))


def _biquadratic(step: GridStep, ellipsoid: Ellipsoid, point: Position) -> list[Position]:
    """A result for each window. NADCON5's way back is to subtract the shift found at the new position."""
    earth, subgrid = earth_of(ellipsoid, _DIGITS), step.grid.subgrid_at(point)
    shifts = [biquadratic_shift(earth, each, point) for each in subgrid.windows_at(point)] if subgrid else []
    sign = -1 if step.backward else 1
    return [
        Position(point.lat + sign * float(north), point.lon + sign * float(east)) for north, east in shifts
    ]


def _nearest(answers: list[Position], claimed: Position) -> Position:
    return min(
        answers,
        key=lambda each: math.hypot(each.lat - claimed.lat, math.remainder(each.lon - claimed.lon, 360)),
        default=_NOWHERE,
    )


def _answer(solve: Solver, problem: HelmertShift | GridShift) -> Position:
    solution = solve(problem)
    return solution.position if solution.solved else _NOWHERE


def _positions(points: _Points) -> list[Position]:
    return list(map(Position, points[0].tolist(), points[1].tolist()))
