"""A table across as many sheets as it needs, in time that grows only with its length."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..document import COLOURS, Table
from .sheets import BOTTOM, LEFT, TOP, WIDTH, Box, Flow
from .typeface import BOLD, MUTED, REGULAR, Style, legible

_SIZES = (8.0, 7.5, 7.0, 6.5)
_GAP, _WIDEST_GAP, _PADDING = 7.0, 48.0, 1.0
_PROSE_EMS = 25
_STRIPE = "#f1f4f6"


@dataclass(frozen=True)
class _Column:
    x: float
    width: float
    numeric: bool


def lay_table(flow: Flow, table: Table) -> None:
    headings = [legible(each) for each in table.headings]
    rows = [[legible(cell) for cell in row] for row in table.rows]
    size, columns = _fit(headings, rows, table.numeric_columns())
    plain, muted = Style(size), Style(size, colour=MUTED)
    coloured = {word: Style(size, BOLD, colour) for word, colour in COLOURS.items()}
    head = [muted.wrap(text, column.width) for text, column in zip(headings, columns, strict=True)]
    depth = max(map(len, head))
    head = [[""] * (depth - len(lines)) + lines for lines in head]

    def lay_head() -> None:
        for line in range(depth):
            _lay_line(flow, columns, head, [muted] * len(head), line)
        flow.y -= 1
        flow.rule(MUTED)
        flow.y -= 1

    flow.make_room((depth + 3) * plain.leading)
    lay_head()
    for number, row in enumerate(rows):
        styles = [coloured.get(cell, plain) for cell in row]
        cells = [style.wrap(cell, each.width) for cell, style, each in zip(row, styles, columns, strict=True)]
        lines = max(map(len, cells))
        height = lines * plain.leading + _PADDING
        is_short = height < (TOP - BOTTOM) / 4  # A taller row is split between sheets.
        if is_short and flow.make_room(height):
            lay_head()
        if is_short and number % 2:
            flow.sheet.boxes.append(Box(LEFT, flow.y - height, WIDTH, height, _STRIPE))
        for line in range(lines):
            if flow.make_room(plain.leading):
                lay_head()
            _lay_line(flow, columns, cells, styles, line)
        flow.y -= _PADDING


def _lay_line(
    flow: Flow, columns: Sequence[_Column], cells: Sequence[list[str]], styles: Sequence[Style], line: int
) -> None:
    for column, lines, style in zip(columns, cells, styles, strict=True):
        if line < len(lines) and (text := lines[line]):
            flow.put(column.x + (column.width - style.width(text) if column.numeric else 0), text, style)
    flow.y -= styles[0].leading


def _fit(headings: list[str], rows: list[list[str]], numeric: list[bool]) -> tuple[float, list[_Column]]:
    """The largest type in which only prose wraps; failing that, the widest columns wrap."""
    unit = {font: Style(1.0, font) for font in (REGULAR, BOLD)}
    needs = [
        max(
            unit[BOLD if text in COLOURS else REGULAR].width(text)
            for text in {"0", *heading.split(), *(row[k] for row in rows)}
        )
        * 1.001
        for k, heading in enumerate(headings)
    ]
    room = WIDTH - _GAP * len(needs)
    size = next(
        (each for each in _SIZES if each * sum(min(n, _PROSE_EMS) for n in needs) <= room), _SIZES[-1]
    )
    x, columns = LEFT + _GAP / 2, []
    widths = _shares([need * size for need in needs], room)
    # Spare room first unfolds the headings, and then widens the gaps.
    wishes = [
        max(Style(size).width(text) * 1.001 - width, 0) for text, width in zip(headings, widths, strict=True)
    ]
    widths = [
        width + more for width, more in zip(widths, _shares(wishes, (room - sum(widths)) * 0.8), strict=True)
    ]
    gap = _GAP + min((room - sum(widths)) / max(len(widths) - 1, 1), _WIDEST_GAP)
    for width, is_numeric in zip(widths, numeric, strict=True):
        columns.append(_Column(x, width, is_numeric))
        x += width + gap
    return size, columns


def _shares(needs: list[float], room: float) -> list[float]:
    """Narrow columns get what they need, and the rest share what is left."""
    widths = list(needs)
    for done, k in enumerate(sorted(range(len(needs)), key=needs.__getitem__)):
        widths[k] = min(needs[k], room / (len(needs) - done))
        room -= widths[k]
    return widths
