"""A report as content alone. The terminal, HTML and PDF renderers each lay it out, and escape its text."""

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BLANK = "–"
"""A cell that has no value."""
COLOURS = {"pass": "#237a4b", "fail": "#c0262d", "undecided": "#7d3fa3", "warning": "#9a5b00"}


@dataclass(frozen=True)
class Table:
    """Cells are text. A cell that is a verdict or a severity is coloured; numbers are set right."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]

    def numeric_columns(self) -> list[bool]:
        def is_figure(cell: str) -> bool:
            return cell.lstrip("+-−")[:1].isdigit() or cell in ("", BLANK)

        sample = self.rows[:200]
        return [k > 0 and all(is_figure(row[k]) for row in sample) for k in range(len(self.headings))]


@dataclass(frozen=True)
class Facts:
    """Names with their values."""

    pairs: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Blanks:
    """Lines to be filled in by hand."""

    labels: Sequence[str]


@dataclass(frozen=True)
class Picture:
    """Drawn only if a renderer shows it. Every picture is `pictures.WIDTH_INCHES` wide."""

    caption: str
    draw: Callable[["Figure"], None]
    height_inches: float = 4.0


Block: TypeAlias = str | Table | Facts | Bullets | Blanks | Picture
"""A string is a paragraph."""


@dataclass(frozen=True)
class Section:
    heading: str
    blocks: Sequence[Block]
    in_terminal: bool = False


@dataclass(frozen=True)
class Document:
    """The findings, what was not checked and the provenance are not sections: every report gets them."""

    title: str
    sections: Sequence[Section]
    closing: Sequence[Section] = ()
    """What follows the provenance: a signature, and long tables."""
    is_certificate: bool = False
    """Whether it is also written as a PDF."""


def printable(text: str) -> str:
    """Text with control and direction characters spelt out, so that it cannot restyle what shows it."""
    if text.isprintable():
        return text
    return "".join(
        ascii(each)[1:-1] if unicodedata.category(each) in ("Cc", "Cf", "Cs", "Zl", "Zp") else each
        for each in text
    )
