"""A result as terminal text: findings first and the verdict last, where the eye comes to rest."""

from rich import box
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
_STYLES = {"pass": "bold green", "fail": "bold red", "undecided": "bold magenta", "warning": "yellow"}


def show(result: Result, console: Console | None = None) -> None:
    if console is None:
        console = Console(markup=False, highlight=False, emoji=False)
        if not console.is_terminal:
            console.width = _PIPE_WIDTH
    document = presenter(result).document(result)
    console.print(_text(document.title, "bold"), soft_wrap=True)
    _show_findings(result, console)
    for section in [*document.sections, *not_checked_section(result)]:
        if section.in_terminal:
            console.print(Text("\n") + _text(section.heading, "bold"), soft_wrap=True)
            for block in section.blocks:
                _show_block(block, console)
    verdict = _tag(result.verdict) + "  " if isinstance(result, JudgedResult) else Text()
    console.print(Text("\n") + verdict + _text(result.headline), soft_wrap=True)


def _show_findings(result: Result, console: Console) -> None:
    findings = gravest_first(result)
    if findings:
        console.print()
    for finding in findings[:MOST_FINDINGS]:
        console.print(_tag(finding.severity) + "  " + _text(finding.message), soft_wrap=True)
    if len(findings) > MOST_FINDINGS:
        console.print(f"... and {len(findings) - MOST_FINDINGS:,} more findings; --out or --json gives all.")


def _show_block(block: Block, console: Console) -> None:
    match block:
        case str():
            console.print(_text(block), soft_wrap=True)
        case Bullets(items):
            for item in items:
                console.print(_text(f"- {item}"), soft_wrap=True)
        case Facts(pairs):
            for name, value in pairs:
                console.print(_text(f"{name}: {value}"), soft_wrap=True)
        case Table(rows=rows) if len(rows) > MOST_ROWS:
            for part in shortened(block, MOST_ROWS):
                _show_block(part, console)
        case Table(headings, rows):
            table = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
            for heading, numeric in zip(headings, block.numeric_columns(), strict=True):
                table.add_column(_text(heading), justify="right" if numeric else "left", overflow="fold")
            for row in rows:
                table.add_row(*(_text(cell, _STYLES.get(cell, "")) for cell in row))
            console.print(table)


def _tag(word: str) -> Text:
    return Text.assemble((word.upper(), _STYLES.get(word, "dim")))


def _text(text: str, style: str = "") -> Text:
    return Text.assemble((printable(text), style))
