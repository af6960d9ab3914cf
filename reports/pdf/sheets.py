"""Pages as lists of marks, filled from the top down. They are painted once their number is known."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .typeface import Style

PAGE_WIDTH, PAGE_HEIGHT = 595.28, 841.89  # A4
LEFT, TOP, BOTTOM = 44.0, PAGE_HEIGHT - 46.0, 62.0
WIDTH = PAGE_WIDTH - 2 * LEFT


class Words(NamedTuple):
    x: float
    y: float
    text: str
    style: Style


class Box(NamedTuple):
    """Filled; a thin one is a rule."""

    x: float
    y: float
    width: float
    height: float
    colour: str


class Image(NamedTuple):
    y: float
    height: float
    png: bytes


@dataclass
class Sheet:
    words: list[Words] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    images: list[Image] = field(default_factory=list)
    bookmarks: list[tuple[str, float]] = field(default_factory=list)


class Flow:
    """`y` is the top of the free room on the last sheet."""

    def __init__(self) -> None:
        self.sheets = [Sheet()]
        self.y: float = TOP

    @property
    def sheet(self) -> Sheet:
        return self.sheets[-1]

    def make_room(self, height: float) -> bool:
        """Starts a new sheet if this one is too full, and says whether it did."""
        if self.y - height >= BOTTOM or self.y == TOP:
            return False
        self.sheets.append(Sheet())
        self.y = TOP
        return True

    def put(self, x: float, text: str, style: Style) -> None:
        """Sets text on the current line."""
        self.sheet.words.append(Words(x, self.y - style.size, text, style))

    def write(self, text: str, style: Style, indent: float = 0.0) -> None:
        """Sets text on as many lines, and sheets, as it needs."""
        for line in style.wrap(text, WIDTH - indent):
            self.make_room(style.leading)
            self.put(LEFT + indent, line, style)
            self.y -= style.leading

    def rule(self, colour: str, indent: float = 0.0) -> None:
        self.sheet.boxes.append(Box(LEFT + indent, self.y, WIDTH - indent, 0.5, colour))
