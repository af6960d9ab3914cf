"""The options of `measure`, from what a user wrote to metres and counts."""

import math
from collections.abc import Mapping
from typing import Any

from ...geodesy import InputError
from ...geodesy.options import as_list, flag_of, is_given, optional_number
from ...geodesy.units import optional_length, parse_length
from ...solvers.karney.measuring.blocks import BlockGrid
from ...solvers.karney.measuring.planes import GridPlane, find_plane
from .grid import GridRequest
from .polynomial import HIGHEST_DEGREE

OPTIONS_BY_KIND = {
    "area": ("expect_area", "area_tolerance"),
    "legs": ("closed", "at", "trace", "max_separation"),
    "crossings": ("other", "other_crs", "closed", "expect_crossings"),
    "nearest": ("other", "other_crs", "closed", "by", "min_clearance"),
    "grid": ("closed", "plane", "x", "y", "spacing", "origin", "degree", "expect_crossings"),
}


def check_kind(kind: str, arguments: Mapping[str, Any]) -> None:
    """Refuses an option of another kind: a limit that was ignored would read as a pass."""
    if not isinstance(kind, str) or kind not in OPTIONS_BY_KIND:
        raise InputError(f"measure: {kind!r} is not one of {', '.join(OPTIONS_BY_KIND)}")
    own = OPTIONS_BY_KIND[kind]
    for name in sorted({name for names in OPTIONS_BY_KIND.values() for name in names} - set(own)):
        if is_given(arguments[name]):
            shown = "a second file" if name == "other" else flag_of(name)
            raise InputError(f"measure {kind} does not take {shown}")
    if "other" in own and arguments["other"] is None:
        raise InputError(f"measure {kind} needs a second file")
    if arguments["area_tolerance"] is not None and arguments["expect_area"] is None:
        raise InputError("--area-tolerance needs --expect-area")
    if not isinstance(arguments["closed"], bool):
        raise InputError(f"--closed: {arguments['closed']!r} is neither true nor false")


def trace_tolerance(value: str | float | None) -> float | None:
    if (metres := optional_length(value, "--trace")) is not None and metres < 1e-6:
        raise InputError(f"--trace: {value!r} is below the least tolerance, 1um")
    return metres


def distances(values: object) -> list[float]:
    """As for any distance at sea, "nm" is refused; but zero, the start of the line, is allowed."""
    return [parse_length(each, "--at", at_sea=parse_length(each, "--at") > 0) for each in as_list(values)]


def grid_request(
    crs: str | int | None,
    x: object,
    y: object,
    spacing: str | float | None,
    origin: object,
    degree: int | None,
) -> GridRequest:
    if crs is None:
        raise InputError("measure grid needs --plane, the projected CRS of the lease grid")
    plane = find_plane(crs)
    eastings, northings = (
        [_coordinate(each, name, plane) for each in as_list(values)]
        for values, name in ((x, "--x"), (y, "--y"))
    )
    side = optional_length(spacing, "--spacing", at_sea=True)
    if side is None and origin is not None:
        raise InputError("--origin needs --spacing")
    if side is None and not eastings and not northings:
        raise InputError("measure grid needs --x, --y or --spacing")
    blocks = None if side is None else BlockGrid(plane.plane, side, _origin(origin, plane))
    return GridRequest(
        plane,
        {"x": eastings, "y": northings},
        blocks,
        optional_number(degree, "--degree", 1, HIGHEST_DEGREE, whole=True),
    )


def _origin(origin: object, plane: GridPlane) -> tuple[float, float]:
    if origin is None:
        return 0.0, 0.0
    values = origin.split(",") if isinstance(origin, str) else as_list(origin)
    if len(values) != 2:
        raise InputError(f"--origin: {origin!r} is not two coordinates, X,Y")
    return _coordinate(values[0], "--origin", plane), _coordinate(values[1], "--origin", plane)


def _coordinate(value: Any, option: str, plane: GridPlane) -> float:
    """Metres, from a length with a unit or from a bare number in the plane's own."""
    text = str(value).strip()
    try:
        metres = float(text) * plane.metres_per_unit
    except ValueError:
        metres = -parse_length(text[1:], option) if text.startswith("-") else parse_length(text, option)
    if not math.isfinite(metres):
        raise InputError(f"{option}: {value!r} is not a finite coordinate")
    return metres
