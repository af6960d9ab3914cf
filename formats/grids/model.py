"""A grid of horizontal datum shifts, whatever file it came from."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...geodesy import Position
from ...geodesy.arrays import Flags, Floats
from ...geodesy.shifts import GridCell

_EDGE_DEGREES = 1e-8  # About a millimetre: an edge stored in radians is not a round number of degrees.
_CHOICE_CELLS = 1e-5  # PROJ takes a point this near a subgrid to be in it.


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
    """By row from the south, column from the west, then latitude and longitude. None if not decoded."""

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
        middle = (self.west + self.east) / 2
        lon = middle + (point.lon - middle + 180) % 360 - 180
        row = min(max(int((point.lat - self.south) / self.lat_step), 0), self.rows - 2)
        column = min(max(int((lon - self.west) / self.lon_step), 0), self.columns - 2)
        corners: Any = self.shifts[row : row + 2, column : column + 2].reshape(4, 2).T.tolist()
        south, west = self.south + row * self.lat_step, self.west + column * self.lon_step
        return GridCell(south, west, self.lat_step, self.lon_step, tuple(corners[0]), tuple(corners[1]))


@dataclass(frozen=True)
class Contents:
    """What a file holds. Pairs are of the source datum and the target, where the file states them."""

    subgrids: tuple[Subgrid, ...]
    interpolation: str = "bilinear"
    crs_codes: tuple[int, int] | None = None
    semi_major_axes: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False)
class ShiftGrid:
    path: Path
    sha256: str
    contents: Contents

    @property
    def name(self) -> str:
        return self.path.name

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
        """The cell of the first subgrid that holds the point, or of the finest one nested in that."""
        lat, lon = np.array([point.lat]), np.array([point.lon])
        chosen = None
        for each in self.contents.subgrids:
            holds = each.covers(lat, lon, _CHOICE_CELLS * (each.lat_step + each.lon_step))[0]
            if holds and (chosen is None or each.refines(chosen)):
                chosen = each
        return chosen.cell_at(point) if chosen else None
