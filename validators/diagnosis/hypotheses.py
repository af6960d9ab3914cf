"""What a cause of the whole list's failure must offer."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ...geodesy.arrays import Floats, Indices
from .cause import Code


class Misses(NamedTuple):
    """How far rows are from where a hypothesis would have them, and along which azimuth."""

    offset: Floats
    normal: Floats


@dataclass(frozen=True)
class Hypothesis:
    code: Code
    words: str
    """What goes on from "The list"."""
    misses: Callable[[Indices], Misses]
    undo: Callable[[Floats, Floats], tuple[Floats, Floats]] | None = None
    """None if only the true line can mend it."""
