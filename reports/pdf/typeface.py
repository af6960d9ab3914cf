"""The PDF's fonts, which come with matplotlib: what they can show, and how much room it takes."""

import unicodedata
from functools import cache
from pathlib import Path
from typing import NamedTuple

import matplotlib
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from ..document import printable

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
INK, MUTED = "#1c2733", "#55616d"


class Style(NamedTuple):
    """`size` is in points, as are all lengths in this package."""

    size: float
    font: str = REGULAR
    colour: str = INK

    @property
    def leading(self) -> float:
        return self.size * 1.38

    def width(self, text: str) -> float:
        """Of text that `legible` has returned."""
        return sum(map(_widths(self.font).__getitem__, text)) * self.size

    def wrap(self, text: str, room: float) -> list[str]:
        """Lines that break at spaces, and inside a word only if it is wider than the room."""
        if self.width(text) <= room:
            return [text]
        widths, lines = _widths(self.font), []
        start, space, used = 0, 0, 0.0
        for place, character in enumerate(text):
            used += widths[character] * self.size
            if character == " ":
                space = place
            elif used > room and place > start:
                end = space + 1 if space > start else place
                lines.append(text[start:end].rstrip())
                start, used = end, self.width(text[end : place + 1])
        return [*lines, text[start:]]


def legible(text: str) -> str:
    """Text with each character that would be blank, or out of order, spelt as its code point.

    >>> legible("Île 島")
    'Île [U+5CF6]'
    """
    text, shown = printable(text), _shown()
    if shown.issuperset(text):
        return text
    return "".join(each if each in shown else f"[U+{ord(each):04X}]" for each in text)


@cache
def _shown() -> frozenset[str]:
    # reportlab sets text from left to right, and maps glyphs back to 16-bit codes only.
    return frozenset(
        each
        for each in _widths(REGULAR).keys() & _widths(BOLD).keys()
        if each <= "\uffff" and unicodedata.bidirectional(each) not in ("R", "AL")
    )


@cache
def _widths(name: str) -> dict[str, float]:
    """Registers the font. Widths are for a size of 1."""
    font = TTFont(name, str(Path(matplotlib.get_data_path(), "fonts", "ttf", f"{name}.ttf")))
    pdfmetrics.registerFont(font)
    return {chr(code): width / 1000 for code, width in font.face.charWidths.items()}
