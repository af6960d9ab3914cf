"""Finds the table among the rows of a sheet or a delimited file: under titles, and above notes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geodesy.arrays import Flags, Indices, Texts
from .coordinates import plain_numbers
from .headings import COORDINATE_ROLES, candidate_roles, has_coordinates, is_subheading
from .mentions import has_coordinate, has_position
from .options import ReadingOptions
from .statements import hemispheres_named, take_statements
from .table import ERROR_VALUE, Problem, Table, quoted, spans, text_of
from .words import HEMISPHERES, words_of

ROWS_SEARCHED = 200
_SUMMARY = re.compile(r"(?i)(grand )?(totals?|totaal|totale|sum|summe|average|mean):?")
_PLACEHOLDER = re.compile(r"(?i)#?n/?a|nan|null|none|tb[acd]|unknown|[-–?]+|#\w+!")
_NUMBER = re.compile(r"[+-]?[0-9]+([.,][0-9]+)?")


@dataclass
class Grid:
    """Rows of cells, padded with "" to one width."""

    cells: Texts
    rows: Indices
    widths: Indices
    """How many cells each row came with."""

    def texts(self, index: int) -> list[str]:
        return [text_of(cell) for cell in self.cells[index, : self.widths[index]]]

    def line(self, index: int) -> str:
        return " ".join(filter(None, self.texts(index)))


class Header(NamedTuple):
    roles: int
    """How many roles it names, which makes it likelier than a title that speaks of latitudes."""
    place: int
    """Its index in the grid, or -1 if the file has none."""
    headings: list[str]
    body: int
    """The index of the first row below it."""


def find_header(rows: Sequence[Sequence[str]], options: ReadingOptions) -> Header | None:
    """The row, or pair of rows, that heads the first coordinates."""
    best = None
    for place, row in enumerate(rows):
        if _holds_figures(row):
            if best:
                break
            unheaded = [""] * len(row)
            if has_coordinates(roles := candidate_roles(unheaded, options)):
                return Header(len(roles), -1, unheaded, place)
        elif any(row) and not (best and place < best.body):
            below = rows[place + 1] if place + 1 < len(rows) else []
            two_rows = any(below) and all(is_subheading(cell) for cell in below if cell)
            headings = _stacked(row, below) if two_rows else list(row)
            roles = candidate_roles(headings, options)
            if has_coordinates(roles) and (best is None or len(roles) >= best.roles):
                best = Header(len(roles), place, headings, place + 1 + two_rows)
    return best


def _holds_figures(row: Sequence[str]) -> bool:
    return sum(bool(_NUMBER.fullmatch(cell)) for cell in row) > 1 or has_coordinate(" | ".join(row)[:2000])


def _stacked(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """A heading such as Latitude spans the blank cells to its right that have deg, min or sec below."""
    width, headings, above = max(len(upper), len(lower)), [], ""
    for top, bottom in zip([*upper, *[""] * width], [*lower, *[""] * (width - len(lower))], strict=False):
        above = top or (above if bottom else "")
        repeats_unit = words_of(above)[-1:] == words_of(bottom) != []  # accuracy_m above m
        headings.append(above if repeats_unit else f"{above} {bottom}".strip())
    return headings


def read_grid(grid: Grid, header: Header, name: str, options: ReadingOptions) -> Table:
    """The rows under a header. Every other row is blank, a title, a note, or a problem."""
    body = _Body(grid, header, options)
    kept, problems = np.arange(len(grid.rows)) >= header.body, []
    remarks = [
        index for index in range(header.body if header.place < 0 else header.place) if grid.line(index)
    ]
    for index in remarks:
        if has_position(" | ".join(grid.texts(index))):
            problems.append(Problem(int(grid.rows[index]), "", "has coordinates, but is above the headings"))
    for index in body.doubtful():
        if not grid.line(index) or body.repeats_header(index):
            kept[index] = False
        elif body.is_note(index):
            kept[index] = False
            remarks.append(index)
    last = body.last_with_figures
    if last > header.body and _SUMMARY.fullmatch(next(filter(None, grid.texts(last)))):
        kept[last] = False
        remarks.append(last)
    for index, cause in body.misfits(kept):
        kept[index] = False
        problems.append(Problem(int(grid.rows[index]), "", cause))
    columns = [grid.cells[kept, place] for place in range(len(header.headings))]
    used = [
        bool(heading) or any(map(text_of, column))
        for heading, column in zip(header.headings, columns, strict=True)
    ]
    width = max(np.flatnonzero(used), default=-1) + 1
    table = Table(name, header.headings[:width], columns[:width], grid.rows[kept], problems=problems)
    if remarks:
        table.remark(
            "text-ignored", None, f"taken as a title or a note: row {spans(grid.rows[remarks].tolist())}"
        )
        take_statements(table, ((int(grid.rows[index]), grid.line(index)) for index in remarks))
        table.letters = hemispheres_named(" and ".join(grid.line(index) for index in remarks))
    return table


class _Body:
    """The rows below a header."""

    def __init__(self, grid: Grid, header: Header, options: ReadingOptions) -> None:
        self.grid, self.header = grid, header
        roles = candidate_roles(header.headings, options)
        needed = next(each for each in COORDINATE_ROLES if all(role in roles for role in each))
        self.places = [roles[role][0] for role in needed]
        self.last_place = max(roles[role][-1] for role in needed)
        self.other_places = [place for role in ("azimuth", "length") for place in roles.get(role, [])]
        self.read_places = sorted(set().union(*roles.values()) - set(self.other_places))
        self.has_figures = np.zeros(len(grid.rows), bool)
        self.has_figures[header.body :] = np.all(
            [_figures(grid.cells[header.body :, place]) for place in self.places], axis=0
        )

    def doubtful(self) -> list[int]:
        return [index for index in np.flatnonzero(~self.has_figures).tolist() if index >= self.header.body]

    def repeats_header(self, index: int) -> bool:
        header_rows = range(self.header.place, self.header.body) if self.header.place >= 0 else ()
        return any(self.grid.line(index) == self.grid.line(place) for place in header_rows)

    @cached_property
    def last_with_figures(self) -> int:
        return int(np.flatnonzero(self.has_figures).max(initial=-1))

    @cached_property
    def first_cell_shapes(self) -> set[str]:
        return {_shape(text_of(cell)) for cell in self.grid.cells[self.has_figures, 0][-1000:]}

    def is_note(self, index: int) -> bool:
        """A comment anywhere, or prose below the last coordinates; never a point that lacks its own."""
        cells, line = self.grid.texts(index), self.grid.line(index)
        shot = self.other_places and _figures(self.grid.cells[index, self.other_places]).all()
        if (
            shot
            or any(ERROR_VALUE.fullmatch(text_of(cell)) for cell in self.grid.cells[index, self.read_places])
            or has_position(" | ".join(cells))
            or (cells[0] and _shape(cells[0]) in self.first_cell_shapes)
        ):
            return False
        if re.match(r"#|//|```|[-=|:+ ]{3,}$", line):
            return True
        first = next(cell for cell in cells if cell)
        decimals = any(re.fullmatch(r"-?[0-9]+[.,][0-9]+", cell) for cell in cells)
        unknown = any(_PLACEHOLDER.fullmatch(cell) for cell in cells[1:])
        damaged = decimals or unknown or (has_coordinate(line) and len(first.split()) < 3)
        if index < self.last_with_figures or damaged or _NUMBER.fullmatch(first):
            return False
        gaps = self.grid.rows[index] - self.grid.rows[self.last_with_figures] > index - self.last_with_figures
        set_apart = gaps or not self.grid.line(self.last_with_figures + 1)
        worded = len(first.split()) > 2 or re.search(r":|^[*(\[]|^(total|end|notes?|source)\b", first.lower())
        bare_name = line == first and first.isalnum()
        return bool(
            (set_apart and not bare_name)
            or (worded and not _figures(self.grid.cells[index, self.places]).any())
        )

    def misfits(self, kept: Flags) -> list[tuple[int, str]]:
        """Rows whose cells may be under the wrong headings."""
        grid, width = self.grid, len(self.header.headings)
        wrong = np.zeros(len(kept), bool)
        for index in np.flatnonzero(kept & (grid.widths > width)).tolist():
            wrong[index] = any(grid.texts(index)[width:])
        short = kept & (grid.widths < width) & self.has_figures
        if short.any() and self.last_place + 1 < width:
            # Trailing cells may be left off, unless a number could have slipped into a coordinate's place.
            wrong |= short & _figures(grid.cells[kept & ~short, self.last_place + 1]).any()
        cause = (
            "{} has {} cells under {} headings; is there a stray or missing separator, or a decimal comma?"
        )
        return [
            (index, cause.format(quoted(grid.line(index)), grid.widths[index], width))
            for index in np.flatnonzero(wrong).tolist()
        ]


def _shape(text: str) -> str:
    return re.sub("[0-9]+", "9", text)


def _figures(cells: Texts) -> Flags:
    """Which cells are meant as figures, readable or not."""
    if len(cells) > 4096:  # In blocks, so that one note does not slow a million clean rows
        return np.concatenate([_figures(block) for block in np.array_split(cells, len(cells) // 4096 + 1)])
    if len(cells) and plain_numbers(cells):
        return np.ones(len(cells), bool)
    return np.array([is_figure(text_of(cell)) for cell in cells], bool)


def is_figure(text: str) -> bool:
    if re.search(r"[0-9] ?[°º]|[0-9][.,][0-9]{3}|^[A-Z ]+\(", text):
        return True
    words = [word for word in words_of(text[:100]) if word not in HEMISPHERES]
    return bool(words) and words[0].isdigit() and not any(len(word) > 3 for word in words if word.isalpha())
