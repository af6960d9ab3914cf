"""An area as someone wrote it, and whether the rings bear it out."""

import math
import re
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from ...geodesy import Finding, InputError, Severity
from ...geodesy.units import NAUTICAL_MILE, US_SURVEY_FOOT
from ..findings import against_limit, finding_at
from .boundary import Boundary

_SQUARE_METRES = {
    "m2": 1.0,
    "ha": 1e4,
    "km2": 1e6,
    **dict.fromkeys(("M2", "NM2", "nmi2"), NAUTICAL_MILE**2),
    "acreUS": 43_560 * US_SURVEY_FOOT**2,
    "acreIntl": 43_560 * 0.3048**2,
}
_AREA = re.compile(r"((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,2})?)\s*(\S+)")


class StatedArea(NamedTuple):
    value_m2: float
    rounding_m2: float
    """Half a unit of the last printed place."""


def parse_area(value: str | float, name: str) -> StatedArea:
    """From text with a unit; a Python number is square metres, and exact.

    >>> parse_area("2627.5 km²", "--expect-area")
    StatedArea(value_m2=2627500000.0, rounding_m2=50000.0)
    """
    if isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < math.inf:
        return StatedArea(float(value), 0.0)
    match = _AREA.fullmatch(str(value).strip().replace("²", "2").replace("^", ""))
    if not match or match[2] not in _SQUARE_METRES:
        raise InputError(
            f"{name}: {value!r} is not an area; write a number and one of {', '.join(_SQUARE_METRES)}"
        )
    unit, last_place = _SQUARE_METRES[match[2]], int(Decimal(match[1]).as_tuple().exponent)
    return StatedArea(float(match[1]) * unit, 10.0**last_place * unit / 2)


def check_area(boundary: Boundary, area: float, stated: float, allowance: float) -> list[Finding]:
    message = (
        f"{boundary.points.files[0]} encloses {area:,.1f} m², which is {abs(area - stated):,.1f} m² "
        f"{'more' if area > stated else 'less'} than the stated {stated:,.1f} m²; "
        f"{allowance:,.1f} m² is allowed."
    )
    ends = np.maximum(boundary.shift_accuracy[boundary.start], boundary.shift_accuracy[boundary.end])
    doubt = float(ends @ np.maximum(boundary.legs.length, 1.0))
    finding = finding_at(boundary.points, 0, "area-disagrees", Severity.FAIL, message)
    return against_limit(finding, abs(area - stated) - allowance, doubt)
