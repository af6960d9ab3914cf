"""How much of a point's offset its printed precision can explain."""

import re
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...geodesy import InputError, Position, lines
from ...geodesy.arrays import Floats
from ...geodesy.points import PointList
from ...geodesy.units import ARC_SECOND

_DEGREES_PER_UNIT = {
    **dict.fromkeys(("″", '"', "''", "s", "sec", "arcsec"), ARC_SECOND),
    **dict.fromkeys(("′", "'", "min", "arcmin"), 1 / 60),
    **dict.fromkeys(("°", "d", "deg"), 1.0),
}
_PRECISION = re.compile(r"((?:\d+\.?\d*|\.\d+)(?:[eE]-?\d+)?)\s*(\S*)")


def parse_precision(value: str | float) -> float:
    """Degrees from text such as "0.01s" or "1e-6deg". A Python number is degrees already.

    >>> parse_precision("36″")
    0.01
    """
    match = _PRECISION.fullmatch(value.strip()) if isinstance(value, str) else None
    degrees = float(match[1]) * _DEGREES_PER_UNIT.get(match[2], np.nan) if match else value
    if isinstance(degrees, bool) or not isinstance(degrees, int | float) or not 0 <= degrees <= 1:
        raise InputError(
            f"--precision: {value!r} is not an angle of at most a degree with its unit; write, say, "
            "0.01s (seconds), 0.1min or 0.000001deg"
        )
    return float(degrees)


@dataclass(frozen=True, eq=False)
class Rounding:
    """Half the last printed place, in metres, as a row for north and a row for east."""

    precision: Position
    granted: Floats
    as_printed: Floats
    """Larger than `granted` in a row that is coarser than the list."""

    @classmethod
    def of(cls, points: PointList, precision: float | None) -> Self:
        columns = (points.lat, points.lat_step), (points.lon, points.lon_step)
        common = [
            min(_commonest(steps), ARC_SECOND) if precision is None else precision for _, steps in columns
        ]
        granted = np.array(
            [
                _granted(*column, step, precision is not None)
                for column, step in zip(columns, common, strict=True)
            ]
        )
        half_degree = np.array(lines.metres_per_degree(points.datum.ellipsoid, points.lat)) / 2
        printed = np.maximum(granted, [points.lat_step, points.lon_step])
        return cls(Position(*common), granted * half_degree, printed * half_degree)


def across(half_steps: Floats, azimuth: Floats) -> Floats:
    """The most that rounding can move each point along an azimuth."""
    north, east = half_steps
    return np.asarray(
        north * np.abs(np.cos(np.radians(azimuth))) + east * np.abs(np.sin(np.radians(azimuth)))
    )


def _commonest(steps: Floats) -> float:
    """The finer one, if two are as common."""
    values, counts = np.unique(steps, return_counts=True)
    return float(values[np.argmax(counts)])


def _granted(values: Floats, steps: Floats, common: float, is_stated: bool) -> Floats:
    if not is_stated or common == 0:
        return np.minimum(steps, common)
    # A figure that was rounded as stated and then converted shows more places than it has.
    converted = np.abs(values - common * np.round(values / common)) <= steps / 2 + 1e-12
    return np.where((steps == 0) | converted, common, np.minimum(steps, common))
