"""Closed runs of baseline segments. A GIS layer often has a feature for each side, in any direction."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from .arrays import Flags, Indices


class Ring(NamedTuple):
    """Segments in order around it, and which of them are stored the other way."""

    segments: Indices
    backwards: Flags


def circuits(tips: Sequence[Hashable]) -> Iterator[list[int]]:
    """Closed walks that use no part twice, as the tips by which they enter each part.

    Part k runs from the place `tips[2 * k]` to the place `tips[2 * k + 1]`.
    """
    leaving: dict[Hashable, list[int]] = defaultdict(list)
    for tip in reversed(range(len(tips))):
        if tips[tip] != tips[tip ^ 1]:
            leaving[tips[tip]].append(tip)
        elif tip % 2 == 0:
            yield [tip]
    used: set[int] = set()
    for origin in tips[::2]:
        walk: list[int] = []
        depth, place = {origin: 0}, origin
        while leaving[place] or walk:
            if not leaving[place]:  # A spur ends here.
                del depth[place]
                place = tips[walk.pop()]
            elif (tip := leaving[place].pop()) // 2 not in used:
                used.add(tip // 2)
                walk.append(tip)
                place = tips[tip ^ 1]
                if (start := depth.setdefault(place, len(walk))) < len(walk):
                    yield walk[start:]
                    for each in walk[start + 1 :]:
                        del depth[tips[each]]
                    del walk[start:]
