"""Closed runs of baseline segments. A GIS layer often has a feature for each side, in any direction."""

from collections import defaultdict, deque
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from .arrays import Flags, Indices


class Ring(NamedTuple):
    """Segments in order around it, and which of them are stored the other way."""

    segments: Indices
    backwards: Flags


def circuits(tips: Sequence[Hashable]) -> Iterator[list[int]]:
    """Closed walks that between them enclose all that the parts do, as the tips by which they enter each.

    Part k runs from the place `tips[2 * k]` to the place `tips[2 * k + 1]`. Each part that a spanning
    forest leaves out closes one walk.
    """
    arrival, depth = _forest(tips)
    in_forest = {tip // 2 for tip in arrival.values()}
    for part in range(len(tips) // 2):
        if part in in_forest:
            continue
        onward, backward = [2 * part], []
        head, tail = tips[2 * part + 1], tips[2 * part]
        while head != tail:
            if depth[head] >= depth[tail]:
                onward.append(arrival[head] ^ 1)
                head = tips[arrival[head]]
            else:
                backward.append(arrival[tail])
                tail = tips[arrival[tail]]
        walk = onward + backward[::-1]
        first = walk.index(min(walk))
        yield walk[first:] + walk[:first]


def _forest(tips: Sequence[Hashable]) -> tuple[dict[Hashable, int], dict[Hashable, int]]:
    """For each place, the tip by which the part that leads to it is entered, and its steps from a root."""
    leaving: dict[Hashable, list[int]] = defaultdict(list)
    for tip, place in enumerate(tips):
        leaving[place].append(tip)
    arrival: dict[Hashable, int] = {}
    depth: dict[Hashable, int] = {}
    for root in leaving:
        waiting = deque([] if root in depth else [root])
        depth.setdefault(root, 0)
        while waiting:
            place = waiting.popleft()
            for tip in leaving[place]:
                if (reached := tips[tip ^ 1]) not in depth:
                    arrival[reached], depth[reached] = tip, depth[place] + 1
                    waiting.append(reached)
    return arrival, depth
