"""Reads shift grids without PROJ, so that a damaged one is refused and PROJ's use of one can be checked."""

import hashlib
import struct
import zlib
from pathlib import Path

import numpy as np

from ...geodesy import InputError
from .geotiff import read_geotiff
from .model import Contents, GridError, ShiftGrid, Subgrid
from .records import read_ctable2, read_ntv1, read_ntv2

__all__ = ["ShiftGrid", "read_grid"]

_GREATEST_SHIFT = (0.5, "°")  # Real ones stay under a few minutes of arc.
_GREATEST_TRANSLATION = (10_000, " m")
_READERS = {
    (b"CTABLE V2",): read_ctable2,
    (b"HEADER",): read_ntv1,
    (b"NUM_OREC",): read_ntv2,
    (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"): read_geotiff,
}


def read_grid(path: Path) -> ShiftGrid:
    """An NTv2, NTv1, Geodetic TIFF or CTable2 file, told apart by its first bytes."""
    try:
        data = path.read_bytes()
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}") from error
    try:
        contents = _parse(data)
    except GridError as error:
        raise InputError(f"{path}: cannot be used as a shift grid: {error}") from error
    return ShiftGrid(path.absolute(), hashlib.sha256(data).hexdigest(), contents)


def _parse(data: bytes) -> Contents:
    reader = next((each for starts, each in _READERS.items() if data.startswith(starts)), None)
    if reader is None:
        raise GridError("it is not in NTv2, NTv1, GeoTIFF or CTable2 form")
    try:
        with np.errstate(invalid="ignore", over="ignore"):
            contents = reader(data)
    except (
        struct.error,
        zlib.error,
        ArithmeticError,
        AttributeError,
        LookupError,
        TypeError,
        ValueError,
    ) as error:
        raise GridError("it is truncated or corrupt") from error
    if not contents.subgrids:
        raise GridError("it has no subgrid")
    limit = _GREATEST_TRANSLATION if contents.is_geocentric else _GREATEST_SHIFT
    for subgrid in contents.subgrids:
        _check(subgrid, *limit, may_have_gaps=reader is read_geotiff)
    _check_interpolation(contents)
    return contents


def _check(grid: Subgrid, greatest: float, unit: str, *, may_have_gaps: bool) -> None:
    on_earth = -91 < grid.south < grid.north < 91 and -361 < grid.west < grid.east < 541
    if not on_earth or min(grid.rows, grid.columns) < 2:
        raise GridError("its header is corrupt: the extent is not a part of the Earth")
    if grid.shifts is not None:
        plausible = np.abs(grid.shifts) <= greatest
        if not (plausible | (np.isnan(grid.shifts) & may_have_gaps)).all():
            raise GridError(f"it is corrupt: a shift is not a number within {greatest:,}{unit}")


def _check_interpolation(contents: Contents) -> None:
    method = contents.interpolation
    if method not in ("bilinear", "biquadratic"):
        raise GridError(f"its interpolation is {method[:40]!r}, and not bilinear or biquadratic")
    if method == "biquadratic" and any(min(each.rows, each.columns) < 3 for each in contents.subgrids):
        raise GridError("its interpolation is biquadratic, which needs three nodes each way")
