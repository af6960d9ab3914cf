"""A datum operation in the direction in which it is used, and its record in a report."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from pyproj import CRS

from ...formats.grids import ShiftGrid
from ...geodesy import Finding
from ...geodesy.arrays import Flags, Floats
from ...geodesy.crs import Datum
from ...solvers.karney.shifting import pipeline
from .steps import GridStep, OffsetStep, Step, TranslationGridStep


@dataclass(frozen=True)
class Extent:
    """A box of latitude and Greenwich longitude. It runs eastward from `west`, maybe across 180°."""

    name: str
    south: float
    west: float
    north: float
    east: float

    def __str__(self) -> str:
        west, east = (
            (each + 180) % 360 - 180 if abs(each) > 180 else each for each in (self.west, self.east)
        )
        south_to_north = f"{_degrees(self.south, 'NS')} to {_degrees(self.north, 'NS')}"
        return f"{self.name} ({south_to_north}, {_degrees(west, 'EW')} to {_degrees(east, 'EW')})"

    def degrees_outside(self, lat: Floats, lon: Floats) -> Floats:
        """Roughly how far each point is from the box; exactly 0 inside it."""
        width = self.east - self.west + (360 if self.east < self.west else 0)
        eastward = (lon - self.west) % 360
        sideways = np.clip(np.minimum(eastward - width, 360 - eastward), 0, None)
        beyond = lat - np.clip(lat, self.south, self.north)
        return np.asarray(np.hypot(beyond, sideways * np.cos(np.radians(lat))))


@dataclass(frozen=True)
class GridRecord:
    name: str
    sha256: str


@dataclass(frozen=True)
class OperationRecord:
    """`pipeline` is from and to latitude and longitude in degrees. `accuracy_m` is None if not stated.

    `epoch` is that of the coordinates, as a decimal year, if the operation depends on it.
    """

    name: str
    code: str | None
    from_: str
    to: str
    accuracy_m: float | None
    area_of_use: str | None
    pipeline: str | None
    grids: tuple[GridRecord, ...]
    epoch: float | None = None

    def __str__(self) -> str:
        return _title(self)


@dataclass(frozen=True)
class Operation:
    name: str
    code: str | None
    steps: tuple[Step, ...]
    accuracy_m: float
    """As stated; infinite if none is."""
    areas: tuple[Extent, ...] = ()
    """The area of use is what these have in common."""
    obstacle: str | None = None
    """Why it cannot be applied, such as "needs the grid ntv2_0.gsb"."""
    findings: tuple[Finding, ...] = ()
    """What to tell whoever uses it."""
    epoch: float | None = None
    """That of the coordinates, if it depends on one."""

    def __str__(self) -> str:
        return _title(self)

    @classmethod
    def chain(cls, parts: Sequence["Operation"]) -> Self:
        """One after another. Accuracies add, as nothing says that their errors are independent."""
        obstacles = dict.fromkeys(part.obstacle for part in parts if part.obstacle)
        return cls(
            " + ".join(part.name for part in parts),
            "+".join(part.code for part in parts if part.code) or None,
            tuple(step for part in parts for step in part.steps),
            sum(part.accuracy_m for part in parts),
            tuple(dict.fromkeys(area for part in parts for area in part.areas)),
            "; it also ".join(obstacles) or None,
            tuple(finding for part in parts for finding in part.findings),
            next((part.epoch for part in parts if part.epoch is not None), None),
        )

    def reversed(self) -> Self:
        steps = tuple(step.reversed() for step in self.steps[::-1])
        return replace(self, name=f"Inverse of {self.name}", steps=steps)

    @property
    def grids(self) -> list[ShiftGrid]:
        return [step.grid for step in self.steps if isinstance(step, GridStep | TranslationGridStep)]

    @property
    def area_of_use(self) -> str:
        return " within ".join(map(str, self.areas))

    def apply(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        """The moved positions, whatever the area of use; NaN outside a grid."""
        if self.obstacle:
            return np.full(len(lat), np.nan), np.full(len(lat), np.nan)
        for step in self.steps:
            lat, lon = step.apply(lat, lon)
        return lat, lon

    def degrees_outside(self, source: Datum, lat: Floats, lon: Floats) -> Floats:
        lon = lon + prime_meridian(source.crs)
        return sum((area.degrees_outside(lat, lon) for area in self.areas), np.zeros(len(lat)))

    def in_area(self, source: Datum, lat: Floats, lon: Floats) -> Flags:
        return np.equal(self.degrees_outside(source, lat, lon), 0)

    def record(self, source: Datum, target: Datum) -> OperationRecord:
        return OperationRecord(
            self.name,
            self.code,
            str(source),
            str(target),
            self.accuracy_m if math.isfinite(self.accuracy_m) else None,
            self.area_of_use or None,
            None if self.obstacle else pipeline([each for step in self.steps for each in step.proj_steps()]),
            tuple(GridRecord(grid.name, grid.sha256) for grid in self.grids),
            self.epoch,
        )


def prime_meridian(crs: CRS) -> float:
    """Degrees east of Greenwich."""
    meridian = crs.prime_meridian
    return math.degrees(meridian.longitude * float(meridian.unit_conversion_factor)) if meridian else 0.0


def by_greenwich(source: CRS, steps: Sequence[Step], target: CRS) -> tuple[Step, ...]:
    """Steps that work in Greenwich longitudes, between datums that may count from elsewhere."""
    before, after = prime_meridian(source), prime_meridian(target)
    return (*[OffsetStep(0.0, before)] * bool(before), *steps, *[OffsetStep(0.0, -after)] * bool(after))


def stated_accuracy(metres: float | None) -> str:
    return f"{metres:g} m" if metres is not None and math.isfinite(metres) else "not stated"


def _title(operation: Operation | OperationRecord) -> str:
    title = f"{operation.name} [{operation.code}]" if operation.code else operation.name
    return title if operation.epoch is None else f"{title} at epoch {operation.epoch}"


def _degrees(value: float, letters: str) -> str:
    return f"{round(abs(value), 4):g}°{letters[value < 0]}"
