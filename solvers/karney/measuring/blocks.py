"""The lease blocks that a line passes through, and the grid area of each on either side of it."""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from ....geodesy import InputError
from ....geodesy.arrays import Floats
from ....geodesy.lines import Legs
from ....geodesy.planes import Plane
from .grid import find_grid_crossings
from .planes import outline, place, projector

OUTLINE_TOLERANCE_M = 2e-5
"""How closely the line is followed; times its length in a block, it bounds the error of the areas."""

_MOST_LINES = 100_000
_ON_EDGE_M = 1e-6


@dataclass(frozen=True)
class BlockGrid:
    """Square blocks. Block (0, 0) has its south-west corner at the origin. Lengths are metres."""

    plane: Plane
    spacing: float
    origin: tuple[float, float] = (0.0, 0.0)

    def lines_across(self, axis: Literal["x", "y"], places: Floats) -> Floats:
        """The values of the grid lines that the extent of `places` reaches, and one more on each side."""
        column = "xy".index(axis)
        steps = (places[:, column] - self.origin[column]) / self.spacing
        if not np.ptp(steps) <= _MOST_LINES:
            raise InputError(
                f"--spacing: the line would cross over {_MOST_LINES:,} grid lines; give a wider spacing"
            )
        return self.origin[column] + self.spacing * np.arange(
            math.floor(steps.min()) - 1.0, math.ceil(steps.max()) + 2
        )


@dataclass(frozen=True)
class DividedBlock:
    """`left_m2` is None where the line does not part the block into two sides, as where it ends inside."""

    column: int
    row: int
    left_m2: float | None


def divide_blocks(chain: Legs, grid: BlockGrid) -> list[DividedBlock]:
    """The blocks that legs joined end to end pass through, in order. No leg may be `off_plane`."""
    path = _path(chain, grid) - grid.origin
    middles = (path[1:] + path[:-1]) / 2
    cells = np.floor(middles / grid.spacing).astype(np.int64)
    on_edge = np.abs(middles - grid.spacing * np.round(middles / grid.spacing)).min(axis=1) <= _ON_EDGE_M
    changes = np.flatnonzero(np.diff(np.column_stack([cells, on_edge]), axis=0).any(axis=1)) + 1
    passes: dict[tuple[int, int], list[Floats]] = defaultdict(list)
    for start, end in pairwise([0, *changes, len(middles)]):
        if not on_edge[start]:
            column, row = cells[start].tolist()
            passes[column, row].append(path[start : end + 1] - cells[start] * grid.spacing)
    return [DividedBlock(*cell, _left_area(paths, grid.spacing)) for cell, paths in passes.items()]


def _path(chain: Legs, grid: BlockGrid) -> Floats:
    """The line in the plane, with a vertex wherever it meets a grid line."""
    project = projector(chain.ellipsoid, grid.plane)
    which, along = outline(chain, project, OUTLINE_TOLERANCE_M)
    places = place(chain, project, which, along)
    for axis in ("x", "y"):
        met = find_grid_crossings(chain, grid.plane, axis, grid.lines_across(axis, places))
        which, along = np.append(which, met.leg), np.append(along, met.along)
        places = np.vstack([places, np.column_stack([met.x, met.y])])
    return np.asarray(places[np.lexsort((along, which))])


def _left_area(paths: list[Floats], side: float) -> float | None:
    """By Green's theorem: each path, then the block's edge counter-clockwise to where the next one enters."""
    if math.dist(paths[-1][-1], paths[0][0]) <= _ON_EDGE_M and _round_edge(paths[0][0], side) is None:
        if len(paths) == 1:
            return _swept(paths[0] - side / 2) % side**2
        paths = [np.vstack([paths[-1], paths[0]]), *paths[1:-1]]
    gates = []
    for path in paths:
        entry, leaving = _round_edge(path[0], side), _round_edge(path[-1], side)
        if entry is None or leaving is None:
            return None
        gates += [(entry, True), (leaving, False)]
    gates.sort()
    if any(first[1] == second[1] for first, second in pairwise(gates)):
        return None
    edge = sum(place if enters else -place for place, enters in gates)
    # Seen from the block's centre, a metre of its edge sweeps a quarter of its side in area.
    return (sum(_swept(path - side / 2) for path in paths) + edge * side / 4) % side**2


def _round_edge(point: Floats, side: float) -> float | None:
    """The distance counter-clockwise round the block from its south-west corner; None inside it."""
    x, y = point.tolist()
    gap, distance = min(
        (abs(y), x), (abs(side - x), side + y), (abs(side - y), 3 * side - x), (abs(x), 4 * side - y)
    )
    return float(distance) if gap <= 4 * _ON_EDGE_M else None


def _swept(path: Floats) -> float:
    return float(path[:-1, 0] @ np.diff(path[:, 1]) - path[:-1, 1] @ np.diff(path[:, 0])) / 2
