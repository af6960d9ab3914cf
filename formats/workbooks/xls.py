"""The markup of an xls workbook, through xlrd."""

import io
import struct
from typing import Any

from ..table import UNSAVED
from .markup import Block, Markup
from .number_formats import is_general

_FORMULA_RECORD = 0x06
_EMPTY_RESULT = b"\3\0\0\0\0\0\xff\xff"


def read_markup(data: bytes) -> dict[str, Markup]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    formats = {key: each.format_str or "" for key, each in book.format_map.items()}
    codes = [formats.get(style.format_key, "") for style in book.xf_list]
    uncalculated = _formula_results(book.mem[book.base : book.base + book.stream_len]) == {_EMPTY_RESULT}
    return {
        title: _markup(book.sheet_by_name(title), ["" if is_general(c) else c for c in codes], uncalculated)
        for title in book.sheet_names()
    }


def _formula_results(stream: bytes) -> set[bytes]:
    """A program that calculates nothing gives every formula an empty result. xlrd does not tell formulas."""
    results, place = set(), 0
    while place + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, place)
        if kind == _FORMULA_RECORD:
            results.add(stream[place + 10 : place + 18])
        place += 4 + size
    return results


def _markup(sheet: Any, codes: list[str], uncalculated: bool) -> Markup:
    import xlrd

    markup = Markup(
        merged=[
            Block(top, left, "", end - top, right - left) for top, end, left, right in sheet.merged_cells
        ],
        hidden_rows=[range(row, row + 1) for row, about in sheet.rowinfo_map.items() if about.hidden],
    )
    for row, cells in enumerate(sheet.get_rows()):
        for column, cell in enumerate(cells):
            if cell.ctype == xlrd.XL_CELL_ERROR:
                markup.errors.append(Block(row, column, xlrd.error_text_from_code.get(cell.value, "#N/A")))
            elif cell.ctype == xlrd.XL_CELL_TEXT and not cell.value and uncalculated:
                markup.errors.append(Block(row, column, UNSAVED))
            elif cell.value != "" and codes[cell.xf_index]:
                markup.displays.append(Block(row, column, codes[cell.xf_index]))
    return markup
