"""The lease blocks that the shifted line divides differently from the relabelled one."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...geodesy import InputError
from ...geodesy.arrays import take
from ...geodesy.lines import Legs
from ...geodesy.units import format_length
from ...solvers.karney.measuring.blocks import BlockGrid, divide_blocks
from ...solvers.karney.measuring.planes import GridPlane, off_plane, projector
from ..datum import same_datum
from ..datum.moving import share_out
from .results import MovedBlock
from .sweep import Sweep

# With blocks this much wider than the shift, none is passed over whole, and a cut-off piece is under half.
_LEAST_SPACING_IN_SHIFTS = 4
_UNCHANGED_M2 = 1.0


@dataclass(frozen=True)
class Leases:
    plane: GridPlane
    grid: BlockGrid


def moved_blocks(sweep: Sweep, leases: Leases) -> Iterator[MovedBlock]:
    grid, unit = leases.grid, leases.plane.metres_per_unit
    widest = float(np.abs(sweep.across).max())
    if grid.spacing < _LEAST_SPACING_IN_SHIFTS * widest:
        raise InputError(
            f"--spacing: blocks must be {_LEAST_SPACING_IN_SHIFTS} times as wide as the shift across the "
            f"line, which reaches {format_length(widest)}"
        )
    both = _on_datum_of_plane(sweep, leases.plane)
    for chain in sweep.course.chains:
        before, after = (
            {(each.column, each.row): each.left_m2 for each in divide_blocks(take(legs, chain.legs), grid)}
            for legs in both
        )
        for cell in {**after, **before}:
            change = (
                "newly-divided"
                if cell not in before
                else "redivided"
                if cell in after
                else "no-longer-divided"
            )
            old = before[cell] if cell in before else _whole_or_none(after[cell], grid)
            new = after[cell] if cell in after else _whole_or_none(before[cell], grid)
            if change != "redivided" or old is None or new is None or abs(new - old) > _UNCHANGED_M2:
                x, y = ((grid.origin[axis] + cell[axis] * grid.spacing) / unit for axis in (0, 1))
                yield MovedBlock(chain.name, *cell, x, y, change, old, new)


def _on_datum_of_plane(sweep: Sweep, plane: GridPlane) -> tuple[Legs, Legs]:
    """The relabelled line and the true one."""
    course, moved = sweep.course, sweep.course.moved
    if same_datum(plane.datum, moved.target):
        both = course.relabelled(), sweep.shifted
    elif same_datum(plane.datum, moved.source):
        inverses = [each.reversed() for each in moved.choices]
        back = share_out(inverses, *course.old_figures(), moved.target, moved.source)
        both = course.through(moved.source, back.lat, back.lon), sweep.given
    else:
        raise InputError(f"--plane: {plane.name} is on neither {moved.source} nor {moved.target}")
    for legs in both:
        lost = np.flatnonzero(np.isnan(legs.length))
        if len(lost) or len(lost := off_plane(legs, projector(legs.ellipsoid, plane.plane))):
            leg = course.points.label(int(course.end[lost[0]]))
            raise InputError(f"--plane: the leg that ends at {leg} cannot be drawn in {plane.name}")
    return both


def _whole_or_none(left_when_divided: float | None, grid: BlockGrid) -> float | None:
    """The area left of a line that misses the block: it lies on the side of its greater part."""
    return None if left_when_divided is None else grid.spacing**2 * round(left_when_divided / grid.spacing**2)
