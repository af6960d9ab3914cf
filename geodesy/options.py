"""What every command does with the values of its options. `name` is the option, for messages."""

import math
from typing import Any, TypeVar

from .errors import InputError

Number = TypeVar("Number", bound=float)


def flag_of(keyword: str) -> str:
    """
    >>> flag_of("max_shift")
    '--max-shift'
    """
    return "--" + keyword.replace("_", "-")


def is_given(value: object) -> bool:
    """Zero is a value; None, and a switch that is off, are not."""
    return value is not None and value is not False


def as_list(value: Any) -> list[Any]:
    """The values of an option that takes none, one or several."""
    return [] if value is None else list(value) if isinstance(value, list | tuple) else [value]


def members(value: Any) -> list[Any]:
    """The values of a table or a list, or the one value given."""
    return list(value.values()) if isinstance(value, dict) else value if isinstance(value, list) else [value]


def optional_number(
    value: Number | None, name: str, least: float, most: float = math.inf, *, whole: bool = False
) -> Number | None:
    """The value, if it is None or a number from `least` to `most`."""
    if value is None:
        return None
    is_number = isinstance(value, int if whole else int | float) and not isinstance(value, bool)
    if not (is_number and least <= value <= most):
        span = f"of {least:g} or more" if most == math.inf else f"from {least:g} to {most:g}"
        raise InputError(f"{name}: {value!r} is not a {'whole ' * whole}number {span}")
    return value
