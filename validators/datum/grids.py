"""The grids that an operation may draw on: those shipped and those that the user names. No others."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from ...datasets import find_dataset
from ...formats.grids import ShiftGrid, read_grid
from ...geodesy import InputError
from ...geodesy.crs import Datum
from . import registry
from .steps import GridStep

_SAME_AXIS_M = 1.0  # NTv2 headers round the axes.


@dataclass(frozen=True)
class _Shipped:
    crs_codes: tuple[int, int]
    sha256: str


_SHIPPED = {
    "conus": _Shipped((4267, 4269), "504d184f9a9f6e6c6b76df753346fd236b74772f52a8a5c90d8a43d3651d274d"),
    "alaska": _Shipped((4267, 4269), "556f12c1c576ac61604f7995b45edef2c6eb8900dff92c798bc09ba6eeb50f30"),
    "hawaii": _Shipped((4135, 4269), "4db9dc37eeabfc10bd02cee706d9d7e126634698d5ec0f025e2732a5e5f528d3"),
    "prvi": _Shipped((4139, 4269), "63cbf55e0e92c7bd9f374b938036c3699e40010f5751c86837ed7b521c9686ce"),
}


def find_grid(original: str, supplied: Sequence[ShiftGrid]) -> GridStep | None:
    """The step for the grid that EPSG calls `original`, if the user has given it or it is shipped."""
    for name, backward in registry.grid_names(original).items():
        for grid in (each for each in supplied if not each.contents.is_geocentric):
            if name in _SHIPPED and grid.name == name:
                _require_intact(grid)
            if name.casefold() == (_shipped_name(grid) or grid.name).casefold():
                return GridStep(grid, backward)
    name = original.removesuffix(".las")
    return GridStep(_shipped_grid(name)) if name in _SHIPPED else None


def find_translations(original: str, supplied: Sequence[ShiftGrid]) -> ShiftGrid | None:
    """A grid of geocentric translations is known by name alone, as its file may not tell its old datum."""
    names = {name.casefold() for name in registry.grid_names(original)}
    return next(
        (each for each in supplied if each.contents.is_geocentric and each.name.casefold() in names), None
    )


def step_between(grid: ShiftGrid, source: Datum, target: Datum) -> GridStep | None:
    """The grid, turned to run from `source` to `target`; None if its file says that it is for other datums.

    A file that does not tell its direction is taken as it stands.
    """
    if grid.contents.is_geocentric:
        return None
    shipped = _shipped_name(grid)
    if codes := _SHIPPED[shipped].crs_codes if shipped else grid.contents.crs_codes:
        stated = [registry.datum_key_of_crs(f"EPSG:{code}") for code in codes]
        wanted = [registry.datum_key(source), registry.datum_key(target)]
        fits = [stated == wanted, stated == wanted[::-1]]
    elif axes := grid.contents.semi_major_axes:
        ends = source.ellipsoid.semi_major_axis, target.ellipsoid.semi_major_axis
        fits = [max(abs(axes[0] - a), abs(axes[1] - b)) <= _SAME_AXIS_M for a, b in (ends, ends[::-1])]
    else:
        fits = [True]
    return GridStep(grid, backward=not fits[0]) if any(fits) else None


def stated_purpose(grid: ShiftGrid) -> str:
    """What the file is for, as far as it tells."""
    if grid.contents.is_geocentric:
        return f"{grid.name} holds geocentric translations, so it serves only an EPSG operation that names it"
    shipped = _shipped_name(grid)
    if codes := _SHIPPED[shipped].crs_codes if shipped else grid.contents.crs_codes:
        return f"{grid.name} goes from EPSG:{codes[0]} to EPSG:{codes[1]}"
    if axes := grid.contents.semi_major_axes:
        return f"{grid.name} goes from an ellipsoid with a = {axes[0]:.1f} m to one with a = {axes[1]:.1f} m"
    return f"{grid.name} names no datums"


def _shipped_name(grid: ShiftGrid) -> str | None:
    return next((name for name, shipped in _SHIPPED.items() if shipped.sha256 == grid.sha256), None)


@cache
def _shipped_grid(name: str) -> ShiftGrid:
    grid = read_grid(find_dataset("nadcon").path(name))
    _require_intact(grid)
    return grid


def _require_intact(grid: ShiftGrid) -> None:
    if _shipped_name(grid) != grid.name:
        raise InputError(f"{grid.path}: is corrupt: its checksum is not that of the NADCON grid {grid.name}")
