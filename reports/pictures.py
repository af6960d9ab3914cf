"""Turns a `Picture` into an image, in one style and with the same bytes each time."""

import io
import warnings
from typing import Any, Literal

import matplotlib.style
from matplotlib.figure import Figure

from .document import Picture

WIDTH_INCHES = 9.0
INK, MUTED, BLUE, ORANGE, RED, GREEN, PURPLE = (
    "#1c2733", "#7b8794", "#1f5fa8", "#d9820b", "#c0262d", "#237a4b", "#7d3fa3",
)  # fmt: skip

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
