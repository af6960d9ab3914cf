"""Moves positions from one datum to another, and refuses those that no chosen operation covers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...geodesy import InputError
from ...geodesy.arrays import Flags, Floats, Indices
from ...geodesy.crs import Datum
from .choice import OperationChoice
from .choosing import choose
from .operation import Extent, Operation, OperationRecord
from .registry import same_datum

_NO_CHANGE = Operation("No change of datum", None, (), 0.0)


@dataclass(frozen=True, eq=False)
class Transformed:
    """Positions on `target`. Each array has an entry a point."""

    source: Datum
    target: Datum
    choices: tuple[Operation, ...]
    """The operations that were chosen; one of several may have had no point to move."""
    which: Indices
    """The one that moved each point."""
    lat: Floats
    lon: Floats
    in_area: Flags

    @property
    def used(self) -> list[Operation]:
        return [self.choices[index] for index in np.unique(self.which)]

    @property
    def operations(self) -> tuple[OperationRecord, ...]:
        return tuple(each.record(self.source, self.target) for each in self.used if each is not _NO_CHANGE)

    @property
    def accuracy_m(self) -> Floats:
        """As stated; infinite where none is, or where the point is outside the area of use."""
        return np.where(
            self.in_area, np.array([each.accuracy_m for each in self.choices])[self.which], np.inf
        )


def transform(
    lat: Floats,
    lon: Floats,
    source: Datum,
    target: Datum,
    choice: OperationChoice | None = None,
    label: Callable[[int], str] = lambda index: f"point {index + 1}",
) -> Transformed:
    """Raises InputError if the choice is open, or if a point, which `label` names, cannot be moved."""
    choice = choice or OperationChoice()
    lat, lon = np.asarray(lat, dtype=float), np.asarray(lon, dtype=float)
    if same_datum(source, target) or not len(lat):
        return share_out([_NO_CHANGE], lat, lon, source, target)

    def refuse(faulty: Flags, cause: Callable[[int], str]) -> None:
        if faulty.any():
            index, others = int(np.argmax(faulty)), int(faulty.sum()) - 1
            more = f". The same holds for {others:,} more" if others else ""
            raise InputError(f"{label(index)} at ({lat[index]:.6f}, {lon[index]:.6f}) {cause(index)}{more}")

    refuse(
        ~((np.abs(lat) <= 90) & np.isfinite(lon)), lambda _: "is not on the Earth, so it cannot be shifted"
    )
    moved = share_out(choose(lat, lon, source, target, choice), lat, lon, source, target)
    extents = "; ".join(str(Extent(grid.name, *grid.bounds)) for each in moved.choices for grid in each.grids)
    refuse(
        np.isnan(moved.lat),
        lambda _: f"is outside the {source.name} shift grid: {extents}",
    )
    if not choice.outside_area:
        has_grid = np.array([bool(each.grids) for each in moved.choices])[moved.which]
        refuse(~moved.in_area & ~has_grid, lambda index: _outside_area(moved.choices[moved.which[index]]))
    return moved


def share_out(
    operations: Sequence[Operation], lat: Floats, lon: Floats, source: Datum, target: Datum
) -> Transformed:
    """Each point by the first operation that covers it and whose area of use holds it, or is nearest.

    A point that none can move becomes NaN.
    """
    results = np.array([each.apply(lat, lon) for each in operations])
    outside = np.array([each.degrees_outside(source, lat, lon) for each in operations])
    which = np.where(np.isnan(results[:, 0]), np.inf, outside).argmin(axis=0)
    points = np.arange(len(lat))
    new_lat, new_lon = results[which, 0, points], results[which, 1, points]
    return Transformed(
        source, target, tuple(operations), which, new_lat, new_lon, outside[which, points] == 0
    )


def _outside_area(operation: Operation) -> str:
    return (
        f"is outside the area of use of {operation}, which is {operation.area_of_use}; "
        "choose another --operation, or give --outside-area to apply this one all the same"
    )
