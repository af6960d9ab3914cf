"""Lengths with their units, as users write them."""

import math
import re

from .errors import InputError

NAUTICAL_MILE = 1852.0
US_SURVEY_FOOT = 1200 / 3937
ARC_SECOND = 1 / 3600

METRES_PER_UNIT = {
    "nm": 1e-9,
    "um": 1e-6,
    "mm": 1e-3,
    "cm": 1e-2,
    "m": 1.0,
    "km": 1e3,
    "M": NAUTICAL_MILE,
    "NM": NAUTICAL_MILE,
    "nmi": NAUTICAL_MILE,
    "ftUS": US_SURVEY_FOOT,
    "ftIntl": 0.3048,
}
_LENGTH = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*(\S*)")


def parse_length(value: str | float, name: str, *, at_sea: bool = False) -> float:
    """Metres from text such as "12M" or "0.1 m". A Python number is metres already.

    `name` is the option, for messages. `at_sea` marks a distance or a limit: it must be above zero,
    and "nm" is refused, because sailors write it for miles.

    >>> parse_length("12M", "--distance", at_sea=True)
    22224.0
    """
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{name}: {value!r} is not a length; write a number and a unit, such as 0.1m")
    metres = _text_to_metres(value, name, at_sea) if isinstance(value, str) else float(value)
    if not math.isfinite(metres) or metres < 0 or (at_sea and metres == 0):
        least = "above zero" if at_sea else "of zero or more"
        raise InputError(f"{name}: {value!r} is not a finite length {least}")
    return metres


def optional_length(value: str | float | None, name: str, *, at_sea: bool = False) -> float | None:
    return None if value is None else parse_length(value, name, at_sea=at_sea)


def _text_to_metres(text: str, name: str, at_sea: bool) -> float:
    match = _LENGTH.fullmatch(text.strip())
    unit = match[2].replace("µ", "u").replace("μ", "u") if match else ""
    if unit == "ft":
        raise InputError(f"{name}: {text!r} is ambiguous; write ftUS (survey foot) or ftIntl")
    if unit == "nm" and at_sea:
        raise InputError(f"{name}: {text!r} would be nanometres; write M, NM or nmi for nautical miles")
    if not match or unit not in METRES_PER_UNIT:
        raise InputError(
            f"{name}: {text!r} is not a length; write a number and one of {', '.join(METRES_PER_UNIT)}"
        )
    return float(match[1]) * METRES_PER_UNIT[unit]


def format_length(metres: float) -> str:
    """A length for people: to the millimetre, or in a smaller unit where that would hide it.

    >>> format_length(99.0581), format_length(2.5e-7)
    ('99.058 m', '250 nm')
    """
    size = abs(metres)
    if size == 0 or not size < 0.01:
        return f"{metres:,.3f} m"
    unit, scale = ("mm", 1e-3) if size >= 1e-3 else ("µm", 1e-6) if size >= 1e-6 else ("nm", 1e-9)
    return f"{metres / scale:.3g} {unit}"
