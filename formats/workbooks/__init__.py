"""Workbooks: xlsx, xls and ods. Formulas are never run; their saved results are read."""

import io
import re
from collections.abc import Sequence

from ...geodesy import InputError, Severity
from ...geodesy.wording import first_few
from ..archives import Archive
from ..grid import Grid, is_figure
from ..mentions import has_position
from ..options import ReadingOptions
from ..table import ERROR_VALUE, Table, quoted
from . import ods, xls, xlsx
from .markup import Markup
from .sheet import Sheet

_DECIMAL_PAIR = re.compile(r"[0-9][.,][0-9]+[,;]? +-?[0-9]+[.,][0-9]|^[A-Z]+ ?\([(0-9-]")


def read_workbook(data: bytes, name: str, options: ReadingOptions, archive: Archive | None = None) -> Table:
    """The sheet that is asked for, or else the only one that has coordinates. An xls has no `archive`."""
    wanted = options.get("sheet")
    titles, sheets = _sheets(data, name, options, archive)
    found = {title: sheet.header for title, sheet in sheets.items() if sheet.header}
    if len(found) > 1:
        raise InputError(f"{name}: sheets {_listed(list(found))} have coordinates; give --sheet")
    if not found:
        raise InputError(
            f"{name}: no latitude and longitude headings in sheet {_listed(list(sheets))}; "
            "head the columns lat and lon, or give --columns, such as --columns lat=2,lon=3"
        )
    title, header = found.popitem()
    table = sheets.pop(title).read(header)
    if wanted is not None and _title(titles, str(wanted)) is None:
        text = f"has no sheet {quoted(wanted)}, so its only one, {quoted(title)}, is read"
        table.remark("sheet-missing", None, text, Severity.WARNING)
    for other, sheet in sheets.items():
        _account_for(table, title, other, sheet.grid)
    return table


def _listed(titles: Sequence[str]) -> str:
    return first_few(list(map(quoted, titles)))


def _account_for(table: Table, title: str, other: str, grid: Grid) -> None:
    """Another sheet may go on with the list, unless its figures have headings of their own."""
    headed, has_figures = set[int](), False
    for index in range(len(grid.rows)):
        cells = grid.texts(index)
        figures = {
            place for place, cell in enumerate(cells) if is_figure(cell) or ERROR_VALUE.fullmatch(cell)
        }
        in_one_cell = any(map(_DECIMAL_PAIR.search, cells))
        if (len(figures) > 1 and not figures <= headed) or in_one_cell or has_position(" | ".join(cells)):
            raise InputError(
                f"{table.name}, sheet {quoted(other)}, row {index + 1}: may hold coordinates, but has no "
                f"latitude and longitude headings. Move the rows to sheet {quoted(title)}, or give "
                f"--sheet {quoted(title)} to read that alone"
            )
        has_figures |= len(figures) > 1
        if not figures and not has_figures:
            headed |= {place for place, cell in enumerate(cells) if cell}
    if (grid.cells != "").any():
        text = f"sheet {quoted(other)} has no latitude and longitude headings, and is not read"
        table.remark("sheet-ignored", None, text, Severity.WARNING if has_figures else Severity.NOTE)


def _sheets(
    data: bytes, name: str, options: ReadingOptions, archive: Archive | None
) -> tuple[list[str], dict[str, Sheet]]:
    """All titles, and the sheets that come into question."""
    from python_calamine import CalamineWorkbook

    try:
        markups = _markups(data, archive)  # First, as it holds the sheets to the limits
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        titles = _chosen(book.sheet_names, options.get("sheet"), name)
        values = {title: book.get_sheet_by_name(title).to_python(skip_empty_area=False) for title in titles}
        marked = {
            title: markups[title] if any(rows) else markups.get(title, Markup())
            for title, rows in values.items()
        }
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic of the Rust library is no Exception
        raise InputError(
            f"{name}: is not a workbook, or is damaged or locked with a password ({error})"
        ) from None
    return book.sheet_names, {
        title: Sheet(name, rows, marked[title], options) for title, rows in values.items()
    }


def _markups(data: bytes, archive: Archive | None) -> dict[str, Markup]:
    if archive is None:
        return xls.read_markup(data)
    return xlsx.read_markup(archive) if archive.ending("workbook.xml") else ods.read_markup(archive)


def _chosen(titles: list[str], wanted: str | int | None, name: str) -> list[str]:
    if wanted is None or len(titles) == 1:  # The option may be for another of the command's files
        return titles
    if (title := _title(titles, str(wanted))) is None:
        raise InputError(f"{name}: --sheet {quoted(wanted)} is not one of {_listed(titles)}")
    return [title]


def _title(titles: list[str], wanted: str) -> str | None:
    by_number = {str(number): title for number, title in enumerate(titles, start=1)}
    return wanted if wanted in titles else by_number.get(wanted)
