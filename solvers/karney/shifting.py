"""Datum shifts: a Helmert transformation by PROJ, and bilinear interpolation in a grid cell."""

import math

from pyproj import Transformer
from pyproj.exceptions import ProjError

from ...geodesy import Ellipsoid, Position
from ...geodesy.problems import GridShift, HelmertShift, Problem, Solution
from ...geodesy.shifts import Drift, Helmert

_ROUNDING_M = 2e-8
_BOWRING_PER_M = 2e-13  # PROJ takes one step of Bowring's formula, whose error grows as the height squared.
_CELL_SLACK = 1e-6


def solve(problem: Problem) -> Solution:
    match problem:
        case HelmertShift():
            return _helmert_shift(problem)
        case GridShift():
            return _grid_shift(problem)
    return Solution.declined("not a datum shift")


def pipeline(steps: list[str]) -> str:
    """The PROJ pipeline of these steps, from and to latitude and longitude in degrees."""
    swap = "+proj=axisswap +order=2,1"
    into, back = (f"+proj=unitconvert +xy_in={a} +xy_out={b}" for a, b in (("deg", "rad"), ("rad", "deg")))
    return " +step ".join(["+proj=pipeline", swap, into, *steps, back, swap])


def helmert_steps(
    source: Ellipsoid, target: Ellipsoid, helmert: Helmert, drift: Drift | None = None
) -> list[str]:
    """PROJ's steps from geodetic coordinates on one ellipsoid to those on the other.

    With a `drift`, PROJ takes the epoch from the fourth coordinate.
    """
    terms = dict(zip("xyz", helmert.translation_m, strict=True))
    has_pivot = any(helmert.pivot_m)
    convention = ""
    if any(helmert.rotation_arcsec) or helmert.scale_ppm or has_pivot or drift:
        terms |= dict(
            zip(("rx", "ry", "rz", "s"), (*helmert.rotation_arcsec, helmert.scale_ppm), strict=True)
        )
        convention = f" +convention={helmert.convention.replace('-', '_')}"
    if has_pivot:
        terms |= dict(zip(("px", "py", "pz"), helmert.pivot_m, strict=True))
    if drift:
        rates = (*drift.per_year.translation_m, *drift.per_year.rotation_arcsec, drift.per_year.scale_ppm)
        terms |= dict(zip(("dx", "dy", "dz", "drx", "dry", "drz", "ds"), rates, strict=True))
        terms["t_epoch"] = drift.reference_epoch
    values = " ".join(f"+{name}={float(value)!r}" for name, value in terms.items())
    similarity = f"+proj={'molobadekas' if has_pivot else 'helmert'} {values}{convention}"
    return _in_space(source, similarity, target)


def translation_grid_steps(source: Ellipsoid, target: Ellipsoid, grid: str) -> list[str]:
    """As `helmert_steps`, for geocentric translations in a grid whose nodes are placed on `target`."""
    return _in_space(
        source, f"+proj=xyzgridshift +grids={grid} +grid_ref=output_crs {_figure(target)}", target
    )


def _in_space(source: Ellipsoid, step: str, target: Ellipsoid) -> list[str]:
    return [f"+proj=cart {_figure(source)}", step, f"+inv +proj=cart {_figure(target)}"]


def _figure(ellipsoid: Ellipsoid) -> str:
    axis, inverse_flattening = float(ellipsoid.semi_major_axis), float(ellipsoid.inverse_flattening)
    return f"+a={axis!r} +rf={inverse_flattening!r}" if inverse_flattening else f"+R={axis!r}"


def _helmert_shift(problem: HelmertShift) -> Solution:
    try:
        steps = helmert_steps(problem.ellipsoid, problem.target, problem.helmert)
        transformer = Transformer.from_pipeline(pipeline(steps))
        lat, lon, height = transformer.transform(problem.point.lat, problem.point.lon, 0.0)
        if math.isfinite(lat + lon + height):
            lat = _refined_latitude(problem, steps, Position(lat, lon), height)
    except ProjError:
        return Solution.failed("PROJ refuses these parameters")
    if not math.isfinite(lat + lon + height):
        return Solution.failed("PROJ gives no finite result")
    left_over = _BOWRING_PER_M * abs(height) ** 3 / problem.target.semi_minor_axis
    return Solution(positions=(Position(lat, lon),), accuracy=_ROUNDING_M + left_over)


def _refined_latitude(problem: HelmertShift, steps: list[str], rough: Position, height: float) -> float:
    """The latitude again, from the point lowered to the surface, where it has a closed form."""
    into_space = Transformer.from_pipeline(" +step ".join(["+proj=pipeline", *steps[:-1]]))
    x, y, z = into_space.transform(problem.point.lon, problem.point.lat, 0.0)
    lat = math.radians(rough.lat)
    from_axis, z = math.hypot(x, y) - height * math.cos(lat), z - height * math.sin(lat)
    return math.degrees(math.atan2(z, (1 - problem.target.eccentricity_squared) * abs(from_axis)))


def _grid_shift(problem: GridShift) -> Solution:
    cell, point = problem.cell, problem.point
    if not (cell.lat_step > 0 and cell.lon_step > 0 and math.isfinite(point.lon - cell.west)):
        return Solution.declined("the cell has no extent, or the point no longitude")
    north = (point.lat - cell.south) / cell.lat_step
    east = 0.5 + math.remainder(point.lon - cell.west - cell.lon_step / 2, 360) / cell.lon_step
    if not (abs(north - 0.5) <= 0.5 + _CELL_SLACK and abs(east - 0.5) <= 0.5 + _CELL_SLACK):
        return Solution.declined("the point is outside the cell")
    weights = ((1 - north) * (1 - east), (1 - north) * east, north * (1 - east), north * east)
    lat, lon = (
        start + sum(weight * shift for weight, shift in zip(weights, shifts, strict=True))
        for start, shifts in ((point.lat, cell.lat_shifts), (point.lon, cell.lon_shifts))
    )
    if not (abs(lat) <= 90 and math.isfinite(lon)):
        return Solution.failed("the shifted point is not on the ellipsoid")
    return Solution(positions=(Position(lat, math.remainder(lon, 360)),), accuracy=_ROUNDING_M)
