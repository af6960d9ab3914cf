"""What every format is brought to before it becomes a `PointList`: headed columns of cells."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyproj import CRS

from ..geodesy import Finding, Severity
from ..geodesy.arrays import Indices, Texts
from .csv_output import FORMULA_GUARD

UNSAVED = "#formula with no saved result"
ERROR_VALUE = re.compile(
    rf"{UNSAVED}|#[¡¿]?[^\W\d][\w/]{{1,15}}[!?]|#(N/?[ABDV]|Н/Д|GETTING_DATA)|Err:[0-9]{{3}}"
)
"""What a spreadsheet shows where a formula failed, in any language."""


@dataclass(frozen=True)
class Labelled:
    """A binary number that a spreadsheet shows with letters or marks, such as 90.25°W."""

    number: float
    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Problem:
    """Why a row cannot be used."""

    row: int
    column: str
    cause: str
    out_of_range: bool = False
    index: int | None = None
    """The row's place in its table; None if it never got there."""


@dataclass
class Table:
    """Cells are text or binary numbers; an empty cell is "" or NaN."""

    name: str
    headings: list[str]
    columns: list[NDArray[Any]]
    rows: Indices
    crs: CRS | None = None
    """What the file says of itself."""
    fixed_roles: dict[str, list[int]] | None = None
    """Set by formats with geometries, whose axes and signs no option may change."""
    mentioned: list[tuple[int, CRS]] = field(default_factory=list)
    """The datums that its titles and notes speak of, by row."""
    unknown_datums: list[tuple[int | None, str]] = field(default_factory=list)
    """What it gives as its datum but is no known CRS, by row; None for a heading."""
    letters: dict[str, str] = field(default_factory=dict)
    """The hemispheres that its titles and notes state, by axis."""
    sections: set[str] = field(default_factory=set)
    """Parts that are only sections of a text, which does not say that lines join their points."""
    has_lines: bool = False
    """Whether its parts are the lines and rings of a layer, which stay apart whatever their names."""
    is_text: bool = False
    """Whether its cells were gathered from sentences, so that no blank among them is the author's."""
    problems: list[Problem] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def is_geometry(self) -> bool:
        return self.fixed_roles is not None

    def reject(
        self, index: int | np.integer[Any], column: str, cause: str, *, out_of_range: bool = False
    ) -> None:
        self.problems.append(Problem(int(self.rows[index]), column, cause, out_of_range, int(index)))

    def remark(self, code: str, row: int | None, text: str, severity: Severity = Severity.NOTE) -> None:
        self.findings.append(remark(self.name, code, row, text, severity))


def remark(name: str, code: str, row: int | None, text: str, severity: Severity = Severity.NOTE) -> Finding:
    where = name if row is None else f"{name}, row {row}"
    return Finding(code, severity, f"{where}: {text}", file=name, row=None if row is None else int(row))


def objects(cells: Iterable[object]) -> Texts:
    return np.fromiter(cells, dtype=object)


def constant(value: str | float, count: int) -> NDArray[Any]:
    """A read-only column that costs no memory."""
    return np.broadcast_to(np.array(value, dtype=object if isinstance(value, str) else float), count)


def text_of(cell: object) -> str:
    """A cell as a person would read it: the id 7.0 of a spreadsheet is "7"."""
    if isinstance(cell, str):
        return cell.strip().replace("\xa0", " ")
    if isinstance(cell, float | np.floating):
        return "" if math.isnan(cell) else np.format_float_positional(cell, trim="-")
    return "" if cell is None else str(cell)


def unguarded(text: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from running text as a formula."""
    return FORMULA_GUARD.sub("", text).strip() if "'" in text else text


def texts(column: NDArray[Any]) -> Texts:
    """The `unguarded` text of every cell. A column that is clean text already is not copied."""
    cells = column.tolist()
    if column.dtype.kind in "iu":
        return objects(map(str, cells))
    try:
        joined = "".join(cells)
    except TypeError:
        return objects(unguarded(text_of(cell)) for cell in cells)
    if "'" in joined or "\xa0" in joined:
        return objects(unguarded(text_of(cell)) for cell in cells)
    if joined.isascii() and not any(space in joined for space in " \t\n\r\v\f\x1c\x1d\x1e\x1f"):
        return column.astype(object, copy=False)
    return objects(map(str.strip, cells))


def names(column: NDArray[Any]) -> Texts:
    """`texts` that must compare equal, though an accent may be one character or two."""
    cells = texts(column)
    if unicodedata.is_normalized("NFC", "\n".join(cells.tolist())):
        return cells
    return objects(unicodedata.normalize("NFC", cell) for cell in cells.tolist())


def quoted(cell: object) -> str:
    """A cell for a message: short, and with control characters made harmless."""
    text = text_of(cell)
    shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in text[:70])
    return f"“{shown}{'…' if len(text) > 70 else ''}”"


def spans(rows: Iterable[int]) -> str:
    """
    >>> spans([2, 3, 4, 9])
    '2-4, 9'
    """
    runs: list[list[int]] = []
    for row in sorted(set(rows)):
        if runs and runs[-1][1] == row - 1:
            runs[-1][1] = row
        else:
            runs.append([row, row])
    return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)
