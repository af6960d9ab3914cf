"""Settles a number that is stored one way and shown another."""

import re
from datetime import time, timedelta
from typing import NamedTuple

from ..spelling import MINUS_SIGNS
from ..table import Labelled, text_of
from ..words import HEMISPHERES, words_of

_ONE_NUMBER = [
    re.compile(
        rf"(?P<before>[^0-9]*?)(?P<whole>[0-9]{{1,3}}(?:[{group}'’\s][0-9]{{3}})+|[0-9]*)"
        rf"(?:[{point}](?P<fraction>[0-9]*))?(?:[eE](?P<power>[+-][0-9]{{1,2}}))?(?P<after>[^0-9]*)"
    )
    for point, group in (".,", ",.")
]
_DECORATION = re.compile(r"[\s±()+]")


class Reading(NamedTuple):
    cell: object
    hidden: float = 0.0
    """By how much the number on screen differs from the one that is read."""


def settle(cell: object, shown: str) -> Reading:
    """A number keeps its stored digits, with the letters and marks around it. Else the screen decides.

    >>> print(settle(90.254, "90.25°W").cell, settle(283015.0, "28°30′15″N").cell)
    90.254°W 28°30′15″N
    """
    if isinstance(cell, str):
        return Reading(shown)
    shown = re.sub(f"[{MINUS_SIGNS}]", "-", shown.strip()[:200])
    if isinstance(cell, time | timedelta):
        whole = len(re.findall("[0-9]+(?:[.,][0-9]+)?", shown)) == 3
        return Reading(shown if whole or re.search("[A-Za-z]", shown) else cell)
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        return Reading(cell)
    if not re.search("[0-9]", shown):
        return Reading(cell, abs(cell))
    for match in filter(None, (form.fullmatch(shown) for form in _ONE_NUMBER)):
        fraction, power = match["fraction"] or "", int(match["power"] or 0)
        size = float(f"0{re.sub('[^0-9]', '', match['whole'])}.{fraction}e{power}")
        hidden = abs(size - abs(cell))
        if hidden <= 0.51 * 10.0 ** (power - len(fraction)) + 1e-14 * size:  # No more than rounding
            return _with_label(cell, match["before"], match["after"], hidden)
    return Reading(shown)


def _with_label(value: float, before: str, after: str, hidden: float) -> Reading:
    label = before + after
    lettered = any(word in HEMISPHERES for word in words_of(label))
    negative = "-" in label or (value < 0 and not lettered)
    if negative and not re.search("[-(]", label):
        hidden = 2 * abs(value)  # The format hides the sign
    before, after = (_DECORATION.sub(" ", text).replace("-", "").strip() for text in (before, after))
    number = -abs(float(value)) if negative else abs(float(value))
    if not before and not after:
        return Reading(number, hidden)
    return Reading(Labelled(number, f"{before} {text_of(number)}{after}".strip()), hidden)
