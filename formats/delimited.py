"""CSV, TSV and other text in columns."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import compress, count, islice
from typing import TypeAlias

import numpy as np

from .clauses import LINKS
from .grid import ROWS_SEARCHED, Grid, Header, find_header, is_figure, read_grid
from .headings import role_of
from .limits import MOST_CELLS, MOST_COLUMNS, check_limit
from .mentions import has_position
from .options import ReadingOptions
from .spelling import MINUTE_MARKS
from .table import Table, objects
from .wrapping import is_running_text

_Row: TypeAlias = tuple[int, list[str]]
_Cells: TypeAlias = tuple[list[str], list[int], list[int]]
"""All cells end to end, with each row's number and width."""

_WIDE_GAP, _ANY_GAP = r"\s{2,}|\t", r"\s+"
_SEPARATORS = (",", ";", "\t", "|", _WIDE_GAP, _ANY_GAP)
_SECONDS_QUOTE = re.compile(rf'([{MINUTE_MARKS}] ?[0-9]{{1,2}}(?:[.,][0-9]+)? ?)"')


class _QuotingError(Exception):
    """Quotes run on over rows that they were not meant to."""


def read_delimited(text: str, name: str, options: ReadingOptions) -> Table | None:
    """None if the text is not a table with headings."""
    head = "".join(line[:100_000] for line in islice(io.StringIO(text), ROWS_SEARCHED))
    found = []
    for separator in _SEPARATORS:
        rows = [[cell.strip() for cell in cells] for _, cells in _sample(head, separator)]
        header = find_header(rows, options)
        if header and _fits(header, rows, separator) and not _is_wrapped_sentence(header, rows, head):
            # Commas may be decimal marks, so a semicolon or a tab that does as well is the separator.
            found.append(((header.roles, separator in ";\t", header.place), header, separator))
    if not found:
        return None
    _, header, separator = max(found, key=lambda candidate: candidate[0])
    check_limit(name, text.count(separator), MOST_CELLS, "cells")
    grid = _grid(_cells(text, separator), name, len(header.headings))
    top = [grid.texts(index) for index in range(min(ROWS_SEARCHED, len(grid.rows)))]
    header = find_header(top, options)
    return header and read_grid(grid, header, name, options)


def _sample(head: str, separator: str) -> list[_Row]:
    try:
        return list(_quoted_rows(head, separator))
    except _QuotingError:
        return list(_single_lines(head, separator))


def _fits(header: Header, rows: list[list[str]], separator: str) -> bool:
    """Pasted text has bars, spaces and commas too, but its headings do not line up with its figures."""
    width = len(header.headings)
    below = [row for row in rows[header.body :] if any(re.search("[0-9]", cell) for cell in row)]
    fitting = [len(row) == width for row in below]
    if width == 1:
        return role_of(header.headings[0]) == "wkt"
    if separator in ",;\t":
        is_sentence = any(len(heading.split()) > 7 for heading in header.headings)
        return any(fitting) or not (is_sentence or any(has_position(row[0]) for row in below))
    return sum(fitting) > 0.75 * len(below) > 0 and fitting[0]


def _is_wrapped_sentence(header: Header, rows: list[list[str]], head: str) -> bool:
    """A line of a sentence, such as "South, Longitude", can look like headings."""
    below = [row[:100] for row in rows[header.body :] if any(row)]
    with_figures = sum(sum(map(is_figure, row)) > 1 or any(map(has_position, row)) for row in below)
    has_links = any(re.fullmatch(rf"{LINKS}|all|are", cell) for cell in header.headings if len(cell) > 2)
    return (has_links or with_figures <= 0.75 * len(below)) and is_running_text(head[:20_000])


def _quoted_rows(text: str, separator: str) -> Iterator[_Row]:
    """Rows by the rules of CSV, where a quoted cell may hold line breaks."""
    if len(separator) > 1:
        raise _QuotingError
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    start = 1
    try:
        for cells in reader:
            if reader.line_num > start and _swallows_a_row(cells, separator):
                raise _QuotingError
            yield start, cells
            start = reader.line_num + 1
    except csv.Error:
        raise _QuotingError from None


def _swallows_a_row(cells: list[str], separator: str) -> bool:
    """As two ditto marks do, one above the other."""
    later_lines = [line for cell in cells for line in cell.split("\n")[1:]]
    return any(
        sum(bool(re.search("[0-9]", piece)) for piece in line.split(separator)) > 1 for line in later_lines
    )


def _single_lines(text: str, separator: str) -> Iterator[_Row]:
    for number, line in enumerate(text.split("\n"), start=1):
        yield number, _split(line, separator) if len(separator) == 1 else re.split(separator, line.strip())


def _split(line: str, separator: str) -> list[str]:
    """One line, whose quotes may be unescaped marks for seconds."""
    for attempt in (line, _SECONDS_QUOTE.sub(r"\1″", line)):
        try:
            return next(csv.reader([attempt], delimiter=separator, skipinitialspace=True, strict=True), [])
        except csv.Error:
            continue
    return [cell.strip().removeprefix('"').removesuffix('"') for cell in attempt.split(separator)]


def _flattened(rows: Iterable[_Row]) -> _Cells:
    # One flat list: millions of small ones would keep the garbage collector busy.
    flat, numbers, widths = list[str](), [], []
    for number, cells in rows:
        if cells:
            flat += cells
            numbers.append(number)
            widths.append(len(cells))
    return flat, numbers, widths


def _cells(text: str, separator: str) -> _Cells:
    if len(separator) == 1 and '"' not in text and f"{separator} " not in text:
        lines = text.split("\n")
        filled = list(filter(None, lines))
        numbers = list(compress(count(1), lines))
        return (
            separator.join(filled).split(separator),
            numbers,
            [line.count(separator) + 1 for line in filled],
        )
    try:
        return _flattened(_quoted_rows(text, separator))
    except _QuotingError:
        return _flattened(_single_lines(text, separator))


def _grid(cells: _Cells, name: str, least_width: int) -> Grid:
    flat, numbers, widths = objects(cells[0]), np.array(cells[1], np.intp), np.array(cells[2], np.intp)
    width = int(widths.max(initial=least_width))
    check_limit(name, width, MOST_COLUMNS, "columns")
    check_limit(name, width * len(widths), MOST_CELLS, "cells")
    padded = np.full((len(widths), width), "", object)
    padded[np.arange(width) < widths[:, None]] = flat
    return Grid(padded, numbers, widths)
