"""One sheet, as a person sees it."""

from typing import Any

import numpy as np

from ...geodesy import Severity
from ...geodesy.arrays import Texts
from ..grid import ROWS_SEARCHED, Grid, Header, find_header, read_grid
from ..headings import COORDINATE_ROLES, assign_roles, candidate_roles
from ..limits import MOST_CELLS, check_limit
from ..options import ReadingOptions
from ..table import Table, quoted, spans, text_of
from .display import settle
from .markup import Block, Markup

_MEASURED = {*(role for roles in COORDINATE_ROLES for role in roles), "azimuth", "length", "accuracy"}
_LEAST_HIDDEN = 1e-8  # Of a degree, a millimetre


class Sheet:
    def __init__(self, name: str, values: list[list[Any]], markup: Markup, options: ReadingOptions) -> None:
        self.name, self.markup, self.options = name, markup, options
        filled = Block(0, 0, "", len(values), len(values[0]) if values else 0)
        height = max(block.top + block.height for block in (filled, *markup.errors))
        width = max(block.left + block.width for block in (filled, *markup.errors))
        cells = np.full((height, width), "", object)
        if filled.width:
            cells[filled.area] = np.array(values, object)
        for block in markup.errors:
            cells[block.area] = block.text
        self.grid = Grid(cells, np.arange(1, height + 1), np.full(height, width))
        self.header = find_header(
            [self.grid.texts(row) for row in range(min(ROWS_SEARCHED, height))], options
        )

    def read(self, header: Header) -> Table:
        displays = np.full(self.grid.cells.shape, "", object)
        for block in self.markup.displays:
            displays[block.area] = block.text
        covered = self._spread_merged(header, displays)
        hidden_digits = self._read_as_shown(header, displays)
        table = read_grid(self.grid, header, self.name, self.options)
        for row, place, cause in covered:
            for index in np.flatnonzero(table.rows == row):
                table.reject(index, header.headings[place], cause)
        if len(table):
            self._warn_of_digits(table, hidden_digits)
            self._warn_of_rows(table)
        return table

    def _spread_merged(self, header: Header, displays: Texts) -> list[tuple[int, int, str]]:
        """Gives a merged cell to each row that it spans, unless the row has nothing else.

        Returns the row, the column and a description of each other value that a merged cell covers.
        """
        grid, problems = self.grid, []
        height, width = grid.cells.shape
        headings = {grid.line(row) for row in range(max(header.place, 0), header.body) if header.place >= 0}
        blocks = [
            block._replace(height=min(block.height, height - block.top))
            for block in self.markup.merged
            if header.body <= block.top < height and block.left < width and block.height > 1
            if grid.line(block.top) not in headings
        ]
        check_limit(
            self.name, sum(block.height for block in blocks), min(MOST_CELLS, height * width), "merged cells"
        )
        has_content = (grid.cells != "").any(axis=1) if blocks else []
        for top, left, _, count, _ in blocks:
            for row in range(top + 1, top + count):
                own, merged = grid.cells[row, left], grid.cells[top, left]
                if text_of(own) not in ("", text_of(merged)):
                    cause = f"{quoted(own)} lies hidden under the merged cell {quoted(merged)}; unmerge them"
                    problems.append((row + 1, left, cause))
                if has_content[row]:
                    grid.cells[row, left], displays[row, left] = merged, displays[top, left]
        return problems

    def _read_as_shown(self, header: Header, displays: Texts) -> dict[int, dict[int, str]]:
        """Applies number formats. Returns, by column and row, the texts that hide stored digits."""
        roles = candidate_roles(header.headings, self.options)
        cells, hiding = self.grid.cells, dict[int, dict[int, str]]()
        for place in {place for role in _MEASURED for place in roles.get(role, [])}:
            for row in (np.flatnonzero(displays[header.body :, place] != "") + header.body).tolist():
                shown = self.markup.show(cells[row, place], displays[row, place])
                cells[row, place], hidden = settle(cells[row, place], shown)
                if hidden > _LEAST_HIDDEN:
                    hiding.setdefault(place, {})[row + 1] = shown
        return hiding

    def _warn_of_digits(self, table: Table, hiding: dict[int, dict[int, str]]) -> None:
        roles = assign_roles(table, self.options)
        coordinates = next(each for each in COORDINATE_ROLES if all(role in roles for role in each))
        for place in (place for role in coordinates for place in roles[role] if place in hiding):
            if rows := [row for row in table.rows.tolist() if row in hiding[place]]:
                text = (
                    f"column {table.headings[place] or place + 1} shows {quoted(hiding[place][rows[0]])} but "
                    f"stores {quoted(self.grid.cells[rows[0] - 1, place])} (cells like it: {len(rows):,}). "
                    "The stored values are used; to check the list as it is printed, save it as CSV"
                )
                table.remark("digits-hidden", rows[0], text, Severity.WARNING)

    def _warn_of_rows(self, table: Table) -> None:
        hidden = np.zeros(len(self.grid.rows), bool)
        for rows in self.markup.hidden_rows:
            hidden[rows.start : rows.stop] = True
        if used := table.rows[hidden[table.rows - 1]].tolist():
            text = f"hidden rows are read like the others: row {spans(used)}"
            table.remark("rows-hidden", None, text, Severity.WARNING)
