"""The grammar of a printed angle.

A cell is runs of digits and the gaps around them. The gaps alone decide what each run means, and a
column repeats them, so they are worked out once.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ..geodesy import InputError
from .words import AXIS_OF, AXIS_WORDS, HEMISPHERES, LINKING_WORDS, words_of

LONGEST_ANGLE = 100
DEGREE_MARKS = "°º˚⁰∘ᵒ"
MINUTE_MARKS = "'′’‘´`ˈʹʼ‛＇"
SECOND_MARKS = '"″”“ʺ˝‟＂¨'
MINUS_SIGNS = "-−–‐‑‒—﹣－"

_PLAIN = str.maketrans(
    dict.fromkeys(DEGREE_MARKS, "°")
    | dict.fromkeys(MINUTE_MARKS, "'")
    | dict.fromkeys(SECOND_MARKS, '"')
    | dict.fromkeys(MINUS_SIGNS, "-")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff", "")
)
_MARKS = (
    r"°|\(\?degree\?\)|(?i:degrees?|degr[eé]s?|deg\.?|graden|grados?|grad|gr\.?)|d",
    r"'|(?i:minut[eo]s?|minuten|min\.?)|m",
    r"\"|' ?'|(?i:seconds?|second[ei][sn]?|segundos?|sekunden|se[ck]\.?)",
)
_BETWEEN_FIELDS = [re.compile(rf" ?({_MARKS[0]}|[oD]) ?|[ :_-]"), re.compile(rf" ?({_MARKS[1]}|M) ?|[ :_-]")]
_DECIMAL_POINT = [re.compile(rf"({mark})?[.,·]") for mark in _MARKS]
_CLOSING_MARK = [re.compile(rf" ?({mark})") for mark in _MARKS]
_DIGITS = re.compile(r"([0-9]+)")


class UnreadableError(InputError):
    """A cell is not an angle. The message goes on from the quoted cell."""


class Layout(NamedTuple):
    fields: int
    """1 for degrees, 2 with minutes, 3 with seconds."""
    has_fraction: bool
    sign: str
    letter: str
    """N, S, E, W, O or nothing, whichever word was used."""
    note: str


@dataclass(frozen=True, slots=True)
class Spelling:
    """A printed angle: `gaps[0] + runs[0] + gaps[1] + ...` is its text."""

    gaps: tuple[str, ...]
    runs: tuple[str, ...]
    layout: Layout

    @property
    def fraction(self) -> str:
        return self.runs[-1] if self.layout.has_fraction else ""


def spell(text: str) -> Spelling:
    """Takes a printed angle apart, or raises UnreadableError."""
    if len(text) > LONGEST_ANGLE:
        raise UnreadableError("is too long to be an angle")
    pieces = _DIGITS.split(text)
    gaps, runs = tuple(pieces[::2]), tuple(pieces[1::2])
    if not runs:
        raise UnreadableError("is not a number" if text.strip() else "is empty")
    layout = _layout(gaps)
    # 010.00″ can only be ten seconds, but 0010″ may have lost its decimal mark.
    whole = runs[1 : layout.fields - layout.has_fraction]
    if any(len(run) > 2 and int(run) <= 60 for run in whole):
        raise UnreadableError("has more than two digits in its minutes or seconds")
    return Spelling(gaps, runs, layout)


@lru_cache(maxsize=4096)
def _layout(gaps: tuple[str, ...]) -> Layout:
    before, *between, after = (re.sub(r"\s+", " ", gap.translate(_PLAIN)) for gap in gaps)
    fields, has_fraction, note = 1, False, ""
    for gap in between:
        if has_fraction:
            raise UnreadableError("has digits after its decimals")
        if fields < 3 and _BETWEEN_FIELDS[fields - 1].fullmatch(gap):
            fields += 1
        elif _DECIMAL_POINT[fields - 1].fullmatch(gap):
            has_fraction = True
        elif fields == 2 and gap == "/" and after.startswith('"'):
            fields, note = 3, "has / for its minute mark"
        else:
            raise UnreadableError(f"is not an angle: {gap!r} cannot follow its {_FIELD_NAMES[fields - 1]}")
    if closing := _CLOSING_MARK[fields - 1].match(after):
        after = after[closing.end() :]
    elif fields == 3 and (between[1].strip(), after.lstrip()[:1]) in (("m", "s"), ("M", "S")):
        after = after.lstrip()[1:]  # 28d30m15s: this s is not south
    sign = before.rstrip()[-1:] if before.rstrip().endswith(("+", "-")) else ""
    letter = _letter(before.rstrip().removesuffix(sign), after)
    if sign and letter:
        raise UnreadableError("has both a sign and a hemisphere")
    return Layout(fields, has_fraction, sign, letter, note)


_FIELD_NAMES = ("degrees", "minutes", "seconds")


def _letter(before: str, after: str) -> str:
    words = words_of(before) + words_of(after)
    stray = re.search(r"[^\w .:]|[\d_]|^ ?\.", before) or re.search(r"[^\w .]|[\d_]", after)
    unknown = [w for w in words if w not in HEMISPHERES and w not in AXIS_WORDS and w not in LINKING_WORDS]
    if stray or unknown:
        raise UnreadableError(f"is not an angle: {stray[0] if stray else unknown[0]!r} is out of place")
    letters = [HEMISPHERES[word] for word in words if word in HEMISPHERES]
    axes = {AXIS_WORDS[word] for word in words if word in AXIS_WORDS} | {AXIS_OF[each] for each in letters}
    if len(letters) > 1 or len(axes) > 1:
        raise UnreadableError("names more than one hemisphere or axis")
    if words and not axes:
        raise UnreadableError(f"is not an angle: {words[0]!r} is out of place")
    return letters[0] if letters else ""
