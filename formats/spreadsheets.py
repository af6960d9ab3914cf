"""Workbooks: xlsx, xls and ods. Formulas are never run; their saved results are read."""

import io
import re
from typing import Any

import numpy as np

from ..geodesy import InputError
from ..geodesy.wording import first_few
from .archives import Archive
from .grid import ROWS_SEARCHED, Grid, find_header, read_grid
from .limits import MOST_CELLS, check_limit
from .options import ReadingOptions
from .table import Table, quoted


def check_extent(archive: Archive) -> None:
    """A sheet is loaded as a full rectangle, which one far cell can make larger than memory."""
    for member in archive.ending(".xml"):
        if "sheet" in member.lower():
            content = archive.read(member)
            letters = set(re.findall(rb"""\sr=["']([A-Za-z]{1,8})[0-9]""", content))
            rows = map(int, set(re.findall(rb"""\sr=["'][A-Za-z]*([0-9]{1,12})""", content)))
            columns = (
                sum(26**power * (c - 64) for power, c in enumerate(each.upper()[::-1])) for each in letters
            )
            check_limit(archive.name, max(rows, default=0) * max(columns, default=0), MOST_CELLS, "cells")


def read_workbook(data: bytes, name: str, options: ReadingOptions) -> Table:
    """The sheet that is asked for, or else the only one that has coordinates."""
    sheets = _sheets(data, name, options.get("sheet"))
    found = {}
    for title, rows in sheets.items():
        if rows and rows[0]:
            grid = Grid(np.array(rows, object), np.arange(1, len(rows) + 1), np.full(len(rows), len(rows[0])))
            top = [grid.texts(index) for index in range(min(ROWS_SEARCHED, len(rows)))]
            if header := find_header(top, options):
                found[title] = grid, header
    if len(found) > 1:
        raise InputError(
            f"{name}: sheets {first_few(list(map(quoted, found)))} have coordinates; give --sheet"
        )
    if not found:
        raise InputError(
            f"{name}: no latitude and longitude headings in sheet {first_few(list(map(quoted, sheets)))}; "
            "head the columns lat and lon, or give --columns, such as --columns lat=2,lon=3"
        )
    return read_grid(*found.popitem()[1], name, options)


def _sheets(data: bytes, name: str, wanted: str | int | None) -> dict[str, list[list[Any]]]:
    from python_calamine import CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        titles = book.sheet_names if wanted is None else [_title(book.sheet_names, str(wanted), name)]
        return {title: book.get_sheet_by_name(title).to_python(skip_empty_area=False) for title in titles}
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic of the Rust library is no Exception
        raise InputError(
            f"{name}: is not a workbook, or is damaged or locked with a password ({error})"
        ) from None


def _title(titles: list[str], wanted: str, name: str) -> str:
    if wanted in titles:
        return wanted
    if wanted.isdecimal() and 0 < int(wanted) <= len(titles):
        return titles[int(wanted) - 1]
    raise InputError(f"{name}: --sheet {quoted(wanted)} is not one of {first_few(list(map(quoted, titles)))}")
