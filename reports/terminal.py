"""A result as terminal text: findings first and the verdict last, where the eye comes to rest."""

from itertools import accumulate

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from ..validators.result import JudgedResult, Result
from . import presenter
from .common import gravest_first, not_checked_section, shortened
from .document import Block, Bullets, Facts, Table, printable

MOST_FINDINGS = 40
MOST_ROWS = 60
_PIPE_WIDTH = 200
_GAP, _LONGEST_WORD = 3, 30
_STYLES = {"pass": "bold green", "fail": "bold red", "undecided": "bold magenta", "warning": "yellow"}


def show(result: Result, console: Console | None = None) -> None:
    if console is None:
        console = Console(markup=False, highlight=False, emoji=False)
        if not console.is_terminal:
            console.width, console.soft_wrap = _PIPE_WIDTH, True  # A line a finding, for grep.
    document = presenter(result).document(result)
    console.print(_text(document.title, "bold"))
    _show_findings(result, console)
    for section in [*document.sections, *not_checked_section(result)]:
        if section.in_terminal:
            console.print(Text("\n") + _text(section.heading, "bold"))
            for block in section.blocks:
                _show_block(block, console)
    verdict = _tag(result.verdict) + "  " if isinstance(result, JudgedResult) else Text()
    console.print(Text("\n") + verdict + _text(result.headline))


def _show_findings(result: Result, console: Console) -> None:
    findings = gravest_first(result)
    if findings:
        console.print()
    for finding in findings[:MOST_FINDINGS]:
        console.print(_tag(finding.severity) + "  " + _text(finding.message))
    if len(findings) > MOST_FINDINGS:
        console.print(f"... and {len(findings) - MOST_FINDINGS:,} more findings; --out or --json gives all.")


def _show_block(block: Block, console: Console) -> None:
    match block:
        case str():
            console.print(_text(block))
        case Bullets(items):
            for item in items:
                console.print(_text(f"- {item}"))
        case Facts(pairs):
            for name, value in pairs:
                console.print(_text(f"{name}: {value}"))
        case Table(rows=rows) if len(rows) > MOST_ROWS:
            for part in shortened(block, MOST_ROWS):
                _show_block(part, console)
        case Table():
            _show_table(block, console)


def _show_table(block: Table, console: Console) -> None:
    """A figure is never folded: the last columns give way on a narrow terminal."""
    numeric, columns = block.numeric_columns(), list(zip(block.headings, *block.rows, strict=True))
    widths = []
    for column, cells in enumerate(columns):
        words = max((cell_len(word) for cell in cells for word in printable(cell).split()), default=1)
        whole = max((cell_len(printable(cell)) for cell in cells[1:]), default=1)
        widths.append(max(words, whole) if numeric[column] else min(words, _LONGEST_WORD))
    shown = max(
        1, sum(total - _GAP <= console.width for total in accumulate(width + _GAP for width in widths))
    )
    table = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    natural = sum(max(map(cell_len, cells)) + _GAP for cells in columns)
    spare = (console.width + _GAP - sum(widths[:shown]) - _GAP * shown) // max(
        1, numeric[:shown].count(False)
    )
    for column, cells in enumerate(columns[:shown]):
        room = widths[column] + (0 if numeric[column] else max(spare, 0))
        table.add_column(
            _text(cells[0]),
            justify="right" if numeric[column] else "left",
            overflow="fold",
            max_width=room if natural - _GAP > console.width else None,
        )
    for row in block.rows:
        table.add_row(*(_text(cell, _STYLES.get(cell, "")) for cell in row[:shown]))
    console.print(table, soft_wrap=False)
    if shown < len(widths):
        console.print(_text(f"Too wide to show here: {'; '.join(block.headings[shown:])}.", "dim"))


def _tag(word: str) -> Text:
    return Text.assemble((word.upper(), _STYLES.get(word, "dim")))


def _text(text: str, style: str = "") -> Text:
    return Text.assemble((printable(text), style))
