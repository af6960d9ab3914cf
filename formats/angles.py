"""Angles to and from text."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..geodesy import InputError
from .spelling import MINUS_SIGNS, Spelling, UnreadableError, spell
from .words import AXIS_NAMES, AXIS_OF, EAST_OR_WEST, HEMISPHERES, Axis, fold

GREATEST: dict[Axis, int] = {"lat": 90, "lon": 180}
LETTERS: dict[Axis, str] = {"lat": "NS", "lon": "EW"}

SCIENTIFIC = re.compile(r"[+-]?[0-9]{1,20}(\.[0-9]{0,30})?([eE][+-]|e)[0-9]{1,2}|[+-]?\.[0-9]{1,30}")


class Angle(NamedTuple):
    """What a cell says, before its column settles the hemisphere."""

    size: float
    """Degrees, never negative."""
    step: float
    """One unit of the last printed place, in degrees."""
    side: str
    """A sign, a hemisphere's letter (O included) or nothing."""
    sexagesimal: bool = False
    impossible: str = ""
    """Why the figures, though readable, are not an angle."""
    note: str = ""


def read_angle(text: str, *, packed: bool = False) -> Angle:
    """The figures of a cell, or UnreadableError."""
    if not packed and SCIENTIFIC.fullmatch(text):
        exponent = int(Decimal(text).as_tuple().exponent)
        return Angle(abs(float(text)), float(f"1e{exponent}"), text[0] if text[0] in "+-" else "")
    spelling = spell(text)
    fields, fraction, layout = _fields(spelling, packed), spelling.fraction, spelling.layout
    units = 0
    for field in fields:
        units = units * 60 + field
    # Whole numbers and one division give the double nearest to what is printed.
    per_degree = 60 ** (len(fields) - 1) * 10 ** len(fraction)
    size = (units * 10 ** len(fraction) + int(fraction or 0)) / per_degree
    impossible, note = "", layout.note
    for index, name in enumerate(("minutes", "seconds")[: len(fields) - 1], start=1):
        if fields[index] == 60 and not any(fields[index + 1 :]) and not int(fraction or 0):
            note = f"has 60 {name}, which are carried"
        elif fields[index] >= 60:
            impossible = f"has {fields[index]} {name}" if fields[index] > 60 else f"has over 60 {name}"
    return Angle(size, 1 / per_degree, layout.sign or layout.letter, len(fields) > 1, impossible, note)


def _fields(spelling: Spelling, packed: bool) -> list[int]:
    fields = [int(run) for run in spelling.runs[: spelling.layout.fields]]
    if packed and len(fields) == 1:
        return [fields[0] // 10_000, fields[0] // 100 % 100, fields[0] % 100]
    return fields


def side_fault(side: str, axis: Axis) -> str:
    """What is wrong with this letter on this axis, if anything."""
    if AXIS_OF.get(side, axis) == axis:
        return ""
    return f"is a {AXIS_NAMES[AXIS_OF[side]]}, where a {AXIS_NAMES[axis]} is expected"


def hemisphere_letter(hemisphere: str | None, axis: Axis) -> str:
    """The half of NE, NW, SE or SW that concerns an axis."""
    return next((letter for letter in (hemisphere or "").upper() if letter in LETTERS[axis]), "")


def signed(size: float, side: str) -> float:
    return -size if side in ("-", "S", "W") else size


def parse_angle(text: str, axis: Axis, *, hemisphere: str | None = None, packed: bool = False) -> float:
    """Degrees, north and east positive, from any spelling. `hemisphere` serves a text that states none.

    >>> parse_angle("0°30'S", "lat"), parse_angle("90 15 00", "lon", hemisphere="NW")
    (-0.5, -90.25)
    """
    try:
        angle = read_angle(text.strip(), packed=packed)
    except UnreadableError as error:
        raise InputError(f"{text[:60]!r} {error}") from None
    given = hemisphere_letter(hemisphere, axis)
    fault = side_fault(angle.side, axis) or angle.impossible
    if not fault and angle.size > GREATEST[axis]:
        fault = f"is beyond {GREATEST[axis]}°"
    if not fault and not given and (angle.side == EAST_OR_WEST or (angle.sexagesimal and not angle.side)):
        fault = "does not say which hemisphere it is in; give --hemisphere"
    if fault:
        raise InputError(f"{text!r} {fault}")
    return signed(angle.size, given if angle.side in ("", EAST_OR_WEST) else angle.side)


def reparse(text: str, axis: Axis, like: float) -> float | None:
    """The value of an edited cell, or None if it has none. `like` settles a missing or ambiguous hemisphere.

    >>> reparse("07 57 00", "lon", like=-7.9), reparse("07 75 00", "lon", like=-7.9)
    (-7.95, None)
    """
    try:
        hemisphere = "SW" if math.copysign(1, like) < 0 else "NE"
        return parse_angle(text, axis, hemisphere=hemisphere, packed=looks_packed(text))
    except InputError:
        return None


def looks_packed(text: str) -> bool:
    """Whether a cell has five to seven digits where its degrees should be."""
    return re.fullmatch(r"[^0-9.,]*[0-9]{5,7}([.,][0-9]+)?[^0-9]*", text) is not None


def _split(value: float, fields: int, decimals: int) -> tuple[list[int], str]:
    """Rounded whole fields and decimals. Rounding comes first, so that no field is ever 60."""
    if not math.isfinite(value):
        raise InputError(f"{value} is not an angle")
    units = round(Fraction(abs(value)) * 60 ** (fields - 1) * 10**decimals)
    whole, fraction = divmod(units, 10**decimals)
    lower = [whole // 60**power % 60 for power in reversed(range(fields - 1))]
    return [whole // 60 ** (fields - 1), *lower], f"{fraction:0{decimals}d}" if decimals else ""


def format_dms(value: float, axis: Axis, decimals: int = 3) -> str:
    """
    >>> format_dms(28.99999988888889, "lat", 3)
    '29°00′00.000″N'
    """
    fields, fraction = _split(value, 3, decimals)
    negative = value < 0 and (any(fields) or int(fraction or 0) > 0)
    point = "." if fraction else ""
    return f"{fields[0]}°{fields[1]:02d}′{fields[2]:02d}{point}{fraction}″{LETTERS[axis][bool(negative)]}"


def format_like(text: str, value: float, axis: Axis) -> str:
    """A value in the spelling and precision of a cell; in full, if the cell has no spelling to follow.

    A cell that leaves its hemisphere to its column, or says O, does so still. Only plain decimal
    degrees gain a minus sign.

    >>> format_like("44°46′35″.346N.", -5.5, "lat")
    '5°30′00″.000S.'
    """
    try:
        spelling = spell(text)
    except UnreadableError:
        return repr(float(value))
    layout, packed = spelling.layout, looks_packed(text)
    fields, fraction = _split(value, 3 if packed else layout.fields, len(spelling.fraction))
    if packed:
        fields = [fields[0] * 10_000 + fields[1] * 100 + fields[2]]
    degrees, *lower = spelling.runs[: layout.fields]
    widths = [len(degrees) if degrees.startswith("0") else 5 if packed else 1, *map(len, lower)]
    runs = [f"{field:0{width}d}" for field, width in zip(fields, widths, strict=True)]
    gaps = list(spelling.gaps)
    if layout.letter:
        gaps[0], gaps[-1] = _with_letter(gaps[0], gaps[-1], layout.letter, LETTERS[axis][bool(value < 0)])
    elif layout.sign or (layout.fields == 1 and not packed):
        gaps[0] = _with_sign(gaps[0], layout.sign, value < 0)
    return "".join(gap + run for gap, run in zip(gaps, [*runs, fraction, ""], strict=False))


def _with_sign(before: str, sign: str, negative: bool) -> str:
    if (sign == "-") == negative:
        return before
    return re.sub(f"[{MINUS_SIGNS}+]", "", before) + ("-" if negative else "")


def _with_letter(before: str, after: str, old: str, new: str) -> tuple[str, str]:
    if old in (new, EAST_OR_WEST):
        return before, after

    def exchanged(text: str) -> str:
        words = re.finditer(r"[A-ZÖØ]?[a-zéöøü]+|[A-ZÖØÜ]+", text)
        found = [word for word in words if HEMISPHERES.get(fold(word[0])) == old]
        if not found:
            return text
        name = new if len(found[-1][0]) < 3 else {"N": "North", "S": "South", "E": "East", "W": "West"}[new]
        return text[: found[-1].start()] + name + text[found[-1].end() :]

    # In 28d30m15s the s is a mark, so a letter in front, or else the last one, is the hemisphere.
    return (exchanged(before), after) if exchanged(before) != before else (before, exchanged(after))
