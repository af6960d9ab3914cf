"""The markup of an ods workbook, which keeps beside each value the text that was on screen."""

from xml.etree.ElementTree import Element

from ..archives import Archive
from ..limits import MOST_CELLS, check_limit
from ..table import ERROR_VALUE, UNSAVED
from .markup import Block, Markup, attributes, elements, local


def read_markup(archive: Archive) -> dict[str, Markup]:
    sheets, sheet = {}, _Sheet(archive.name)
    for name, element in elements(archive, "content.xml", "table-row", "table"):
        if name == "table-row":
            sheet.read_row(element)
        else:
            sheets[attributes(element).get("name", "")], sheet = sheet.markup, _Sheet(archive.name)
    return sheets


def _count(about: dict[str, str], name: str) -> int:
    return max(1, int(about.get(f"number-{name}", 1)))


def _text(element: Element) -> str:
    inner = "".join(_text(child) + (child.tail or "") for child in element)
    return " " if local(element.tag) == "s" else (element.text or "") + inner


class _Sheet:
    def __init__(self, name: str) -> None:
        self.name, self.markup = name, Markup(show=lambda _, text: text)
        self.row = self.width = 0

    def read_row(self, row: Element) -> None:
        about, column = attributes(row), 0
        height = _count(about, "rows-repeated")
        if about.get("visibility") in ("collapse", "filter"):
            self.markup.hidden_rows.append(range(self.row, self.row + height))
        for cell in row:
            about = attributes(cell)
            block = Block(self.row, column, "", height, _count(about, "columns-repeated"))
            column += block.width
            if len(cell) or "value-type" in about or "formula" in about:
                # One repeated cell can make a sheet larger than memory.
                self.width = max(self.width, column)
                check_limit(self.name, (self.row + height) * self.width, MOST_CELLS, "cells")
                self._read_cell(cell, about, block)
            if (spanned := _count(about, "rows-spanned")) > 1:
                self.markup.merged.append(block._replace(height=spanned))
        self.row += height

    def _read_cell(self, cell: Element, about: dict[str, str], block: Block) -> None:
        paragraphs = [_text(child) for child in cell if local(child.tag) == "p"]
        shown = " ".join(paragraphs).strip()
        stored = about.get("value") or about.get("time-value") or about.get("string-value")
        # Beside an error, some programs store the number 0.
        if ERROR_VALUE.fullmatch(shown):
            self.markup.errors.append(block._replace(text=shown))
        elif "error" in (value for name, value in cell.items() if local(name) == "value-type"):
            self.markup.errors.append(block._replace(text="#N/A"))
        elif "formula" in about and not paragraphs and not stored and "string-value" not in about:
            self.markup.errors.append(block._replace(text=UNSAVED))
        elif stored and shown not in ("", stored):
            self.markup.displays.append(block._replace(text=shown))
