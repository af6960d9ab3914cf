"""A grid of datum shifts, whatever file it came from."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from ...geodesy import Position
from ...geodesy.arrays import Flags, Floats
from ...geodesy.shifts import GridCell, GridWindow

_EDGE_DEGREES = 1e-8  # About a millimetre: an edge stored in radians is not a round number of degrees.
_CHOICE_CELLS = 1e-5  # PROJ takes a point this near a subgrid to be in it.
_TIE_CELLS = 1e-9  # This near the middle of a cell, rounding decides which node is the nearer.


class GridError(Exception):
    """What is wrong with a grid's bytes. `read_grid` adds the file's name."""


@dataclass(frozen=True, eq=False)
class Subgrid:
    """Evenly spaced nodes. Angles are degrees, north and east positive."""

    south: float
    west: float
    lat_step: float
    lon_step: float
    rows: int
    columns: int
    shifts: Floats | None
    """By row from the south, column from the west, then latitude and longitude (or X, Y and Z, in
    metres). None if not decoded."""

    @property
    def north(self) -> float:
        return self.south + self.lat_step * (self.rows - 1)

    @property
    def east(self) -> float:
        return self.west + self.lon_step * (self.columns - 1)

    def covers(self, lat: Floats, lon: Floats, slack: float = _EDGE_DEGREES) -> Flags:
        within_lon = (lon - self.west + slack) % 360 <= self.east - self.west + 2 * slack
        return within_lon & (lat >= self.south - slack) & (lat <= self.north + slack)

    def refines(self, other: "Subgrid") -> bool:
        corners = np.array([self.south, self.north]), np.array([self.west, self.east])
        return self.lat_step < other.lat_step and bool(other.covers(*corners).all())

    def cell_at(self, point: Position) -> GridCell | None:
        if self.shifts is None:
            return None
        row, column, corners = self._cell(self.shifts, point)
        south, west = self.south + row * self.lat_step, self.west + column * self.lon_step
        return GridCell(south, west, self.lat_step, self.lon_step, tuple(corners[0]), tuple(corners[1]))

    def corners_at(self, point: Position) -> tuple[float, float, list[list[float]]] | None:
        """How far north and east the point is in its cell, from 0 to 1, and each shift at the corners."""
        if self.shifts is None:
            return None
        (row, column, corners), (north, east) = self._cell(self.shifts, point), self._in_steps(point)
        return north - row, east - column, corners

    def windows_at(self, point: Position) -> Iterator[GridWindow]:
        """The window about the nearest node that is not on the edge; one for each, if several are as near."""
        if self.shifts is None:
            return
        north, east = self._in_steps(point)
        for row, column in product(_nearest_inner(north, self.rows), _nearest_inner(east, self.columns)):
            nodes: Any = self.shifts[row - 1 : row + 2, column - 1 : column + 2].reshape(9, 2).T.tolist()
            lat, lon = self.south + row * self.lat_step, self.west + column * self.lon_step
            yield GridWindow(lat, lon, self.lat_step, self.lon_step, tuple(nodes[0]), tuple(nodes[1]))

    def _cell(self, shifts: Floats, point: Position) -> tuple[int, int, Any]:
        north, east = self._in_steps(point)
        row, column = min(max(int(north), 0), self.rows - 2), min(max(int(east), 0), self.columns - 2)
        return row, column, shifts[row : row + 2, column : column + 2].reshape(4, -1).T.tolist()

    def _in_steps(self, point: Position) -> tuple[float, float]:
        """How far north and east of the first node the point is."""
        middle = (self.west + self.east) / 2
        lon = middle + (point.lon - middle + 180) % 360 - 180
        return (point.lat - self.south) / self.lat_step, (lon - self.west) / self.lon_step


def _nearest_inner(place: float, count: int) -> set[int]:
    return {min(max(round(place + nudge), 1), count - 2) for nudge in (-_TIE_CELLS, _TIE_CELLS)}


@dataclass(frozen=True)
class Contents:
    """What a file holds. Pairs are of the source datum and the target, where the file states them."""

    subgrids: tuple[Subgrid, ...]
    interpolation: str = "bilinear"
    crs_codes: tuple[int, int] | None = None
    semi_major_axes: tuple[float, float] | None = None
    is_geocentric: bool = False
    """Whether it holds geocentric translations, at nodes placed on the new datum."""


@dataclass(frozen=True, eq=False)
class ShiftGrid:
    path: Path
    sha256: str
    contents: Contents

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def is_decoded(self) -> bool:
        return all(each.shifts is not None for each in self.contents.subgrids)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """South, west, north and east of all subgrids together."""
        edges = np.array([(each.south, each.west, each.north, each.east) for each in self.contents.subgrids])
        return (*edges[:, :2].min(axis=0).tolist(), *edges[:, 2:].max(axis=0).tolist())

    def covers(self, lat: Floats, lon: Floats) -> Flags:
        covered = np.zeros(len(lat), dtype=bool)
        for subgrid in self.contents.subgrids:
            covered |= subgrid.covers(lat, lon)
        return covered

    def cell_at(self, point: Position) -> GridCell | None:
        subgrid = self.subgrid_at(point)
        return subgrid.cell_at(point) if subgrid else None

    def subgrid_at(self, point: Position) -> Subgrid | None:
        """The first subgrid that holds the point, or the finest one nested in that."""
        lat, lon = np.array([point.lat]), np.array([point.lon])
        chosen = None
        for each in self.contents.subgrids:
            holds = each.covers(lat, lon, _CHOICE_CELLS * (each.lat_step + each.lon_step))[0]
            if holds and (chosen is None or each.refines(chosen)):
                chosen = each
        return chosen
