"""What the user has said about how to get from one datum to another."""

import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Self, TypedDict

from ...formats import ReadingOptions
from ...formats.grids import ShiftGrid, read_grid
from ...geodesy import InputError
from ...geodesy.options import as_list, optional_number
from ...geodesy.shifts import Helmert
from ...geodesy.units import parse_length

CONVENTIONS = ("position-vector", "coordinate-frame")
_CODE = re.compile(r"(?:EPSG:+)?([0-9]{1,9})", re.IGNORECASE)
# Far beyond any real datum; a value past them is in the wrong unit or the wrong place.
_LIMITS = (*[("m", 1e4)] * 3, *[("arc-seconds", 1e3)] * 3, ("ppm", 1e3), *[("m", 1e7)] * 3)
_EPOCHS = (1900, 2100)


class DatumOptions(TypedDict, total=False):
    """How coordinates on one datum are brought to another."""

    operation: str | int | Sequence[str | int]
    """EPSG codes of operations, such as "EPSG:1241". Several may serve different datums, or form a chain."""
    grid_file: str | os.PathLike[str] | Sequence[str | os.PathLike[str]]
    """NTv2, NTv1, GeoTIFF or CTable2 files of shifts."""
    helmert: str | Sequence[float]
    """tx, ty, tz in metres; then rx, ry, rz in arc-seconds and scale in ppm; then a pivot's X, Y, Z."""
    convention: str
    """Of the rotations: "position-vector" or "coordinate-frame"."""
    operation_accuracy: str | float
    """The accuracy of the user's own Helmert parameters or grid."""
    epoch: float
    """When the coordinates hold, as a decimal year such as 2020.5, for an operation that depends on time."""
    outside_area: bool
    """Apply an operation that has no grid even outside its area of use."""


class InputOptions(ReadingOptions, DatumOptions, total=False):
    """The keywords of every command that reads lists which may be on several datums."""


@dataclass(frozen=True)
class OperationChoice:
    """With nothing given, only NADCON, or an operation that has no rival, is used."""

    codes: tuple[int, ...] = ()
    grid_files: tuple[Path, ...] = ()
    helmert: Helmert | None = None
    accuracy_m: float = math.inf
    outside_area: bool = False
    epoch: float | None = None

    @classmethod
    def from_options(cls, options: DatumOptions) -> Self:
        accuracy = options.get("operation_accuracy")
        epoch = optional_number(options.get("epoch"), "--epoch", *_EPOCHS)
        return cls(
            _parse_codes(options.get("operation")),
            tuple(map(Path, as_list(options.get("grid_file")))),
            _parse_helmert(options.get("helmert"), options.get("convention")),
            math.inf if accuracy is None else parse_length(accuracy, "--operation-accuracy"),
            bool(options.get("outside_area")),
            None if epoch is None else float(epoch),
        )

    @property
    def is_stated(self) -> bool:
        """Whether the user has asked for any particular operation."""
        return bool(self.codes or self.grid_files or self.helmert)

    @cached_property
    def grids(self) -> tuple[ShiftGrid, ...]:
        return tuple(map(read_grid, self.grid_files))


def _parse_codes(given: Any) -> tuple[int, ...]:
    codes = []
    for text in (part.strip() for each in as_list(given) for part in re.split("[+,]", str(each))):
        if not (match := _CODE.fullmatch(text)):
            raise InputError(f"--operation: {text[:80]!r} is not an EPSG code, such as EPSG:1241")
        codes.append(int(match[1]))
    return tuple(dict.fromkeys(codes))


def _parse_helmert(given: Any, convention: Any) -> Helmert | None:
    if convention is not None and convention not in CONVENTIONS:
        raise InputError(f"--convention: {convention!r} is neither {' nor '.join(CONVENTIONS)}")
    if given is None:
        if convention is not None:
            raise InputError("--convention: applies only to the rotations of --helmert, which is not given")
        return None
    tx, ty, tz, rx, ry, rz, scale, px, py, pz = _helmert_numbers(given)
    if convention is None and any((rx, ry, rz)):
        raise InputError(
            "--helmert: the two conventions give rotations opposite signs, so state which these follow: "
            "--convention position-vector or --convention coordinate-frame"
        )
    return Helmert((tx, ty, tz), (rx, ry, rz), scale, convention or "position-vector", (px, py, pz))


def _helmert_numbers(given: Any) -> list[float]:
    try:
        numbers = [
            float(each) for each in (re.split(r"[,\s]+", given.strip()) if isinstance(given, str) else given)
        ]
    except (TypeError, ValueError):
        numbers = []
    if len(numbers) not in (3, 7, 10):
        raise InputError(
            f"--helmert: {given!r} is not 3, 7 or 10 numbers: tx,ty,tz[,rx,ry,rz,scale[,px,py,pz]]"
        )
    for number, (unit, limit) in zip(numbers, _LIMITS, strict=False):
        if not abs(number) <= limit:
            raise InputError(f"--helmert: {number:g} is not within ±{limit:,.0f} {unit}")
    return numbers + [0.0] * (10 - len(numbers))
