"""A list of coordinates as it was given: a boundary, a set of baselines, or facilities."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

import numpy as np

from .arrays import Flags, Floats, Indices, Texts
from .crs import Datum
from .findings import Finding
from .shapes import Position


@dataclass(frozen=True, eq=False)
class PointList:
    """Rows in the order given, held as columns so that millions of them stay cheap.

    Every array has one entry a row. In the text columns an empty string means "not stated".
    """

    datum: Datum
    """The datum of rows that state none of their own."""
    ids: Texts
    lat: Floats
    lon: Floats
    lat_text: Texts
    """The coordinate as printed; empty where it came as a binary number."""
    lon_text: Texts
    lat_step: Floats
    """One unit of the last printed place, in degrees; 0 for a binary number."""
    lon_step: Floats
    files: Texts
    """The name of the row's file, without its folder."""
    rows: Indices
    """The row's number in that file, as an editor or a spreadsheet shows it."""
    parties: Texts
    parts: Texts
    lines: Texts
    """The `LineType` value of the leg that ends at this row."""
    datums: Texts
    """The row's own datum, in words that `find_datum` accepts."""
    accuracy_m: Floats
    """The standard error of the position in each direction; NaN where none is stated."""
    extra: Mapping[str, Texts] = field(default_factory=dict)
    """Every other column, by its heading, so that a list can be written again with nothing lost."""
    findings: tuple[Finding, ...] = ()
    """What the reader has to say, such as rows left out on request."""

    def __len__(self) -> int:
        return len(self.lat)

    def position(self, index: int) -> Position:
        return Position(float(self.lat[index]), float(self.lon[index]))

    def where(self, index: int) -> str:
        """Such as "table2.csv, row 28"."""
        return f"{self.files[index]}, row {self.rows[index]}"

    def label(self, index: int) -> str:
        """Such as "point 27 (table2.csv, row 28)"."""
        return f"point {self.ids[index]} ({self.where(index)})"

    def take(self, selection: Indices | Flags) -> Self:
        """The selected rows."""
        columns: dict[str, Any] = {
            each.name: column[selection]
            for each in fields(self)
            if isinstance(column := getattr(self, each.name), np.ndarray)
        }
        return replace(self, **columns, extra={name: cells[selection] for name, cells in self.extra.items()})

    def chains(self) -> list[Indices]:
        """The rows of each line of a boundary, in order: those that share a party and a part.

        With no parts, all rows are one line, whatever a State or Province column says of them.
        """
        if len(self) and (self.parts == "").all():
            return [np.arange(len(self))]
        grouped: dict[tuple[str, str], list[int]] = {}
        for index, key in enumerate(zip(self.parties.tolist(), self.parts.tolist(), strict=True)):
            grouped.setdefault(key, []).append(index)
        return [np.array(rows, dtype=np.intp) for rows in grouped.values()]
