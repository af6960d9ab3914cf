"""What a diagnosis says."""

from dataclasses import dataclass
from enum import StrEnum

from ...geodesy import Position


class Code(StrEnum):
    TYPO = "typo"
    COPIED_CELL = "copied-cell"
    HEMISPHERE = "hemisphere"
    SWAPPED_AXES = "swapped-axes"
    DMS_AS_DECIMAL = "dms-as-decimal"
    MISSED_BASE_POINT = "missed-base-point"
    WRONG_DATUM = "wrong-datum"
    SPHERE = "sphere"
    PROJECTION = "projection"
    WRONG_UNIT = "wrong-unit"


@dataclass(frozen=True, slots=True)
class Cause:
    """One explanation of a failing point, with the row as it should then read."""

    code: Code
    explanation: str
    lat_text: str
    lon_text: str
    mended: Position
    reconstructed: bool
    """Whether the mended value comes from the true line, as the fault cannot be undone."""
    chance: float
    """An estimate of how often a point that is wrong for no such reason would fit as well."""
    whole_list: bool = False
