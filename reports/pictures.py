"""Turns a `Picture` into an image, in one style and with the same bytes each time."""

import io
import warnings
from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

import matplotlib.style
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from .document import Picture, printable

WIDTH_INCHES = 9.0
INK, MUTED, BLUE, ORANGE, RED, GREEN, PURPLE = (
    "#1c2733", "#7b8794", "#1f5fa8", "#d9820b", "#c0262d", "#237a4b", "#7d3fa3",
)  # fmt: skip

Label: TypeAlias = tuple[str, float, float, str]
"""Text, x, y and colour."""

_MOST_LABELS = 200
_LABEL_OFFSETS = [(x * reach, y * reach * 0.6) for reach in (6, 12, 18) for x in (1, -1) for y in (1, -1)]
_STYLE: dict[str, Any] = {
    "font.size": 9,
    "text.parse_math": False,  # A "$" in an id is a dollar sign.
    "svg.hashsalt": "boundaryqa",
    "axes.edgecolor": MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "figure.constrained_layout.use": True,
}


def render(picture: Picture, kind: Literal["svg", "png"]) -> bytes:
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # An id in a script that the font lacks is still spelt in full in the tables.
        warnings.filterwarnings("ignore", message="Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(figsize=(WIDTH_INCHES, picture.height_inches))
        picture.draw(figure)
        image = io.BytesIO()
        unwanted = ("Date", "Creator", "Format", "Type") if kind == "svg" else ("Software",)
        figure.savefig(image, format=kind, dpi=200, metadata=dict.fromkeys(unwanted))
    return image.getvalue()


def place_labels(axes: Axes, labels: Sequence[Label], obstacles: Sequence[Artist] = ()) -> None:
    """The last step of a picture. Earlier labels win the room; one that fits nowhere is left out."""
    figure = axes.figure.figure
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    frame, taken = axes.get_window_extent(), [each.get_window_extent() for each in obstacles]
    marks = [
        Bbox([place, place]).padded(6)
        for place in (axes.transData.transform(each[1:3]) for each in labels[:_MOST_LABELS])
    ]
    for text, x, y, colour in labels[:_MOST_LABELS]:
        for dx, dy in _LABEL_OFFSETS:
            style: dict[str, Any] = {"ha": "left" if dx > 0 else "right", "va": "bottom" if dy > 0 else "top"}
            style |= {"textcoords": "offset points", "color": colour, "fontsize": 7.5, "zorder": 10}
            style["bbox"] = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.3}
            note = axes.annotate(printable(text)[:24], (x, y), (dx, dy), **style)
            extent = note.get_window_extent().padded(1)
            inside = frame.contains(*extent.min) and frame.contains(*extent.max)
            if inside and not extent.count_overlaps([*taken, *marks]):
                taken.append(extent)
                break
            note.remove()
