"""A printed coordinate, for a table that has neither its heading nor the options that it was read with."""

import math

from ..geodesy import InputError
from .angles import LETTERS, format_like, looks_packed, read_angle, signed
from .spelling import spell
from .words import EAST_OR_WEST, Axis


def standalone(text: str, value: float, axis: Axis) -> str:
    """The text itself if it says all; otherwise the value to the same precision, with its hemisphere.

    >>> [standalone(text, -17.5, "lat") for text in ("17 30 S", "17.50", "17 30 00", "173000.0")]
    ['17 30 S', '-17.50', '17°30′00″S', '17°30′00.0″S']
    """
    if not math.isfinite(value):
        return text
    packed = looks_packed(text)
    try:
        angle = read_angle(text, packed=packed)
        has_side = angle.side != EAST_OR_WEST and bool(angle.side or not angle.sexagesimal)
        is_value = abs(signed(angle.size, angle.side) - value) <= 0.6 * angle.step + 1e-12
        if has_side and is_value and not packed:
            return text
        spelling = spell(text)
    except InputError:
        return repr(value)
    zeros = "." + "0" * len(spelling.fraction) if spelling.fraction else ""
    letter = LETTERS[axis][0]
    patterns = (f"0{zeros}", f"0°00{zeros}′{letter}", f"0°00′00{zeros}″{letter}")
    return format_like(patterns[2 if packed else spelling.layout.fields - 1], value, axis)
