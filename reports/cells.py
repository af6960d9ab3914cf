"""Figures and operations as the cells of a table."""

import math

from ..geodesy.units import format_length
from ..validators.datum import OperationRecord
from ..validators.datum.operation import stated_accuracy
from .document import BLANK, Facts


def figure(value: float | None, form: str = "z,.3f") -> str:
    return format(value, form) if value is not None and math.isfinite(value) else BLANK


def signed(value: float | None, places: int = 3) -> str:
    return figure(value, f"+z,.{places}f")


def length_cell(metres: float | None) -> str:
    return BLANK if metres is None else format_length(metres)


def operation_cells(operation: OperationRecord) -> tuple[str, str, str]:
    return operation.code or BLANK, operation.name, stated_accuracy(operation.accuracy_m)


def operation_facts(operation: OperationRecord) -> Facts:
    return Facts(
        [
            ("Operation", str(operation)),
            ("Datums", f"{operation.from_} to {operation.to}"),
            ("Stated accuracy", stated_accuracy(operation.accuracy_m)),
            ("Area of use", operation.area_of_use or "not stated"),
            *(("Grid", f"{grid.name}, SHA-256 {grid.sha256}") for grid in operation.grids),
        ]
    )
