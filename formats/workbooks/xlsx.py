"""The markup of an xlsx workbook."""

import posixpath
import re
from functools import cache
from xml.etree.ElementTree import Element

from ..archives import Archive
from ..limits import MOST_CELLS, check_limit
from ..table import UNSAVED
from .markup import Block, Markup, attributes, elements, local
from .number_formats import BUILT_IN, is_general

_TRUE = ("1", "true")


def read_markup(archive: Archive) -> dict[str, Markup]:
    workbook = archive.ending("workbook.xml")[0]
    folder = posixpath.dirname(workbook)
    members = {member.lower(): member for member in archive.members}
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/").lower()
        for _, link in elements(archive, archive.ending("workbook.xml.rels")[0], "Relationship")
    }
    entries = [(name, attributes(entry)) for name, entry in elements(archive, workbook, "sheet", "calcPr")]
    uncalculated = any(entry.get("fullCalcOnLoad") in _TRUE for _, entry in entries)
    styles = members.get(posixpath.join(folder, "styles.xml").lower())
    codes = _format_codes(archive, styles) if styles else {}
    return {
        entry["name"]: _Sheet(archive, codes).read(members[targets[entry["id"]]], uncalculated)
        for name, entry in entries
        if name == "sheet" and entry.get("id")
    }


def _format_codes(archive: Archive, member: str) -> dict[str, str]:
    """The number format of each style that has one."""
    known, numbers = dict(BUILT_IN), []
    for name, group in elements(archive, member, "numFmts", "cellXfs"):
        if name == "numFmts":
            known |= {int(each.get("numFmtId", 0)): each.get("formatCode", "") for each in group}
        else:
            numbers = [int(style.get("numFmtId", 0)) for style in group]
    return {str(style): known[n] for style, n in enumerate(numbers) if not is_general(known.get(n, ""))}


@cache
def _column(letters: str) -> int:
    return sum(26**power * (ord(letter) - 64) for power, letter in enumerate(letters.upper()[::-1])) - 1


def _place(reference: str) -> tuple[int, int]:
    """
    >>> _place("AB3")
    (2, 27)
    """
    if not (match := re.fullmatch(r"\$?([A-Za-z]{1,8})\$?([1-9][0-9]{0,11})", reference)):
        raise ValueError(f"{reference[:30]!r} is not a cell")
    return int(match[2]) - 1, _column(match[1])


class _Sheet:
    def __init__(self, archive: Archive, codes: dict[str, str]) -> None:
        self.archive, self.codes, self.markup = archive, codes, Markup()
        self.row, self.height, self.width = -1, 0, 0
        self.stand_ins: list[Block] = []
        """Formulas whose result is 0 or empty, which is what programs write that calculate nothing."""
        self.has_results = False

    def read(self, member: str, uncalculated: bool) -> Markup:
        for name, element in elements(self.archive, member, "row", "mergeCell"):
            if name == "row":
                self._read_row(element)
            else:
                corners = [_place(corner) for corner in element.get("ref", "").split(":")]
                (top, left), (bottom, right) = corners[0], corners[-1]
                self.markup.merged.append(Block(top, left, "", bottom - top + 1, right - left + 1))
        # A sheet is loaded as a full rectangle, which one far cell can make larger than memory.
        check_limit(self.archive.name, self.height * self.width, MOST_CELLS, "cells")
        if uncalculated and not self.has_results:
            self.markup.errors += self.stand_ins
        return self.markup

    def _read_row(self, row: Element) -> None:
        self.row, column = int(row.get("r", self.row + 2)) - 1, -1
        if row.get("hidden") in _TRUE:
            self.markup.hidden_rows.append(range(self.row, self.row + 1))
        for cell in row:
            top, column = _place(reference) if (reference := cell.get("r")) else (self.row, column + 1)
            self.height, self.width = max(self.height, top + 1), max(self.width, column + 1)
            if len(cell):
                self._read_cell(cell, top, column)

    def _read_cell(self, cell: Element, row: int, column: int) -> None:
        if code := self.codes.get(cell.get("s", "0")):
            self.markup.displays.append(Block(row, column, code))
        kind = cell.get("t")
        if kind != "e" and len(cell) == 1 and local(cell[0].tag) != "f":
            return
        content = {local(child.tag): child.text or "" for child in cell}
        result = content.get("v")
        if kind == "e":
            self.markup.errors.append(Block(row, column, result or UNSAVED))
        elif "f" in content and "is" not in content:
            if result is None or (not result and kind != "str"):
                self.markup.errors.append(Block(row, column, UNSAVED))
            elif result in ("", "0"):
                self.stand_ins.append(Block(row, column, UNSAVED))
            else:
                self.has_results = True
