"""Where a line meets a lease grid, and how it divides the blocks."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from ...geodesy import Finding, InputError, Severity
from ...geodesy.arrays import Floats, take
from ...geodesy.problems import GridCrossing
from ...solvers.karney.measuring import as_solution
from ...solvers.karney.measuring.blocks import BlockGrid, divide_blocks
from ...solvers.karney.measuring.crossings import Contact
from ...solvers.karney.measuring.grid import GridCrossings, find_grid_crossings
from ...solvers.karney.measuring.planes import GridPlane, off_plane, outline, place, projector, unproject
from ..findings import finding_at
from ..progress import track
from ..tenement.boundary import Boundary
from ..tenement.shape import course_faults
from .common import (
    ILL_CONDITIONED,
    check_count,
    condition_of,
    ill_conditioned,
    judged,
    leg_name,
    repeats_of,
)
from .cross_check import Answer, Checker
from .polynomial import fit_polynomials
from .results import Block, GridLineCrossing, GridMeasurement, PlaneRecord

Axis: TypeAlias = Literal["x", "y"]
_AXES: tuple[Axis, Axis] = ("x", "y")


@dataclass(frozen=True)
class GridRequest:
    """The lines wanted, in metres: those named, and those of `blocks`."""

    plane: GridPlane
    named: Mapping[Axis, Sequence[float]]
    blocks: BlockGrid | None = None
    degree: int | None = None


def measure_grid(
    boundary: Boundary, request: GridRequest, checker: Checker, *, expected: int | None = None
) -> GridMeasurement:
    """The boundary must be on the plane's datum."""
    plane, legs = request.plane, boundary.legs
    project = projector(legs.ellipsoid, plane.plane)
    for leg in off_plane(legs, project)[:1]:
        raise InputError(
            f"--plane: {boundary.label(leg)} leaves the part of the Earth that {plane.name} can show"
        )
    found = _find(boundary, request)
    for axis, met in found.items():
        _cross_check(boundary, plane, axis, met, checker)
    crossings, findings = _rows(boundary, plane, found)
    findings += _unmet(boundary, request, found)
    findings += check_count(expected, lambda each: len(_rows(each, plane, _find(each, request))[0]), boundary)
    unchecked = "The polynomials and the areas of blocks, by a second method."
    blocks = tuple(_blocks(boundary, plane, request.blocks)) if request.blocks else ()
    result = GridMeasurement(
        boundary=boundary,
        plane=PlaneRecord(plane.name, plane.code, plane.unit, plane.metres_per_unit),
        spacing_m=request.blocks.spacing if request.blocks else None,
        crossings=crossings,
        blocks=blocks,
        block_outlines=_outlines(plane, request.blocks, blocks) if request.blocks else (),
        polynomials=tuple(fit_polynomials(boundary, plane, request.degree)),
        not_checked=(unchecked,),
    )
    # A line that crosses itself has no left and right.
    return judged(
        result, findings + (course_faults(boundary, judge_turns=False) if request.blocks else []), checker
    )


def _places(boundary: Boundary, plane: GridPlane) -> Floats:
    project = projector(boundary.legs.ellipsoid, plane.plane)
    return place(boundary.legs, project, *outline(boundary.legs, project, 1.0))


def _find(boundary: Boundary, request: GridRequest) -> dict[Axis, GridCrossings]:
    places, found = _places(boundary, request.plane), {}
    for axis in _AXES:
        spaced = request.blocks.lines_across(axis, places) if request.blocks else np.zeros(0)
        values = np.union1d(request.named[axis], spaced)
        found[axis] = find_grid_crossings(boundary.legs, request.plane.plane, axis, values)
    return found


def _rows(
    boundary: Boundary, plane: GridPlane, found: Mapping[Axis, GridCrossings]
) -> tuple[tuple[GridLineCrossing, ...], list[Finding]]:
    met = GridCrossings(
        *map(np.concatenate, zip(*(vars(each).values() for each in found.values()), strict=True))
    )
    axes = np.repeat(_AXES, [len(each.leg) for each in found.values()])
    order = np.lexsort((met.along, met.leg, met.contact != Contact.OVERLAP))
    met, axes = take(met, order), axes[order]
    first = repeats_of(boundary, boundary.chain[met.leg], met.lat, met.lon)
    at_corner = set(first[axes != axes[first]].tolist())
    distinct, conditions = np.unique(first), condition_of(met.accuracy)
    rows, findings = [], []
    for hit in distinct[np.lexsort((met.along[distinct], met.leg[distinct]))].tolist():
        lat, lon, angle, condition = (float(each[hit]) for each in (met.lat, met.lon, met.angle, conditions))
        x, y = (round(float(each[hit]) / plane.metres_per_unit, 8) for each in (met.x, met.y))
        axis, weak = "xy" if hit in at_corner else str(axes[hit]), condition > ILL_CONDITIONED
        name = leg_name(boundary, met.leg[hit])
        rows.append(
            GridLineCrossing(lat, lon, x, y, axis, met.contact[hit].value, name, angle, condition, weak)
        )
        if weak:
            line = f"X = {x:,.3f}" if axes[hit] == "x" else f"Y = {y:,.3f}"
            findings.append(ill_conditioned(boundary, met.leg[hit], line, lat, lon, angle, condition))
    return tuple(rows), findings


def _unmet(
    boundary: Boundary, request: GridRequest, found: Mapping[Axis, GridCrossings]
) -> Iterator[Finding]:
    """A named line that is never met is often one given in the wrong unit."""
    scale = request.plane.metres_per_unit
    for axis, reached in zip(_AXES, _places(boundary, request.plane).T / scale, strict=True):
        for value in sorted(set(request.named[axis]) - set(getattr(found[axis], axis).tolist())):
            message = (
                f"{boundary.points.files[0]} does not meet {axis.upper()} = {value / scale:,.3f}; it runs "
                f"from {reached.min():,.0f} to {reached.max():,.0f} ({request.plane.unit})."
            )
            yield finding_at(boundary.points, 0, "grid-line-not-met", Severity.NOTE, message)


def _blocks(boundary: Boundary, plane: GridPlane, grid: BlockGrid) -> Iterator[Block]:
    for chain in track(boundary.chains, "blocks", len(boundary.chains)):
        for block in divide_blocks(boundary.legs_of(chain), grid):
            x, y = (
                round((origin + step * grid.spacing) / plane.metres_per_unit, 8)
                for origin, step in zip(grid.origin, (block.column, block.row), strict=True)
            )
            right = None if block.left_m2 is None else grid.spacing**2 - block.left_m2
            yield Block(chain.name, block.column, block.row, x, y, block.left_m2, right)


def _outlines(
    plane: GridPlane, grid: BlockGrid, blocks: Sequence[Block]
) -> tuple[tuple[Floats, Floats], ...]:
    """The latitudes and longitudes of each block's corners, for the map."""
    cells = np.array([(block.column, block.row) for block in blocks]).reshape(-1, 1, 2)
    corners = grid.origin + grid.spacing * (cells + np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]))
    lat, lon = unproject(plane.datum.ellipsoid, plane.plane, corners.reshape(-1, 2))
    return tuple(zip(lat.reshape(-1, 5), lon.reshape(-1, 5), strict=True))


def _cross_check(
    boundary: Boundary, plane: GridPlane, axis: Axis, met: GridCrossings, checker: Checker
) -> None:
    _, firsts = np.unique(np.column_stack([met.leg, met.line]), axis=0, return_index=True)

    def answer(index: int, _: int) -> Answer:
        hit = firsts[index]
        leg, value = met.leg[hit], float(getattr(met, axis)[hit])
        hits = take(met, (met.leg == leg) & (met.line == met.line[hit]))
        problem = GridCrossing(boundary.legs.ellipsoid, boundary.leg(leg), plane.plane, axis, value)
        label = f"{boundary.label(leg)} against {axis.upper()} = {value / plane.metres_per_unit:,.3f}"
        grazing = Contact.TOUCH in hits.contact.tolist()
        return Answer(label, boundary.points, boundary.end[leg], problem, as_solution(hits), grazing)

    checker.check(f"crossings of {axis} lines", met.accuracy[firsts].tolist(), answer)
