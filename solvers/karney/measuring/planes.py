"""Map planes: from a projected CRS to its parameters, and from positions to grid coordinates."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from pyproj import CRS, Transformer

from ....geodesy import Ellipsoid, InputError
from ....geodesy.arrays import Flags, Floats, Indices
from ....geodesy.crs import Datum, datum_of, find_crs
from ....geodesy.lines import Legs
from ....geodesy.planes import LambertPlane, Plane, TransverseMercatorPlane
from .pieces import bisect, cut

Projector: TypeAlias = Callable[[Floats, Floats], Floats]
"""From latitudes and longitudes to easting and northing in metres, a row a position."""

_WIDEST_TRANSVERSE_M = 3.9e6  # Krüger's series of order six holds to 5 nm this far from the meridian.


@dataclass(frozen=True)
class GridPlane:
    """A projected CRS that a lease grid can be drawn in. X is the easting, whatever its axis order."""

    name: str
    code: str | None
    datum: Datum
    plane: Plane
    unit: str
    metres_per_unit: float


def find_plane(text: str | int | CRS, name: str = "--plane") -> GridPlane:
    """The plane of a Lambert Conformal Conic, Transverse Mercator or UTM CRS."""
    crs = find_crs(text, name)
    crs = crs.sub_crs_list[0] if crs.is_compound else crs
    crs = crs.source_crs if crs.is_bound and crs.source_crs else crs
    conversion = crs.coordinate_operation
    if not crs.is_projected or conversion is None:
        raise InputError(f"{name}: {crs.name} is a {crs.type_name}, but a projected CRS is needed")
    values = {each.code: _metres_or_degrees(each) for each in conversion.params}
    plane = _plane_of(conversion.method_code, values)
    if plane is None or {axis.direction for axis in crs.axis_info[:2]} != {"east", "north"}:
        raise InputError(
            f"{name}: {crs.name} uses {conversion.method_name}; a lease grid needs Lambert Conformal Conic "
            "(1SP or 2SP), Transverse Mercator or UTM, with axes to the east and north"
        )
    authority, axis = crs.to_authority(min_confidence=90), crs.axis_info[0]
    code = ":".join(authority) if authority else None
    title = crs.name if crs.name != "unknown" else conversion.method_name
    return GridPlane(title, code, datum_of(crs), plane, axis.unit_name, axis.unit_conversion_factor)


def _metres_or_degrees(parameter: Any) -> float:
    if parameter.unit_name == "degree":
        return float(parameter.value)
    value = float(parameter.value * parameter.unit_conversion_factor)
    return math.degrees(value) if parameter.unit_category == "angular" else value


def _plane_of(method: str, values: dict[str, float]) -> Plane | None:
    """`method` and the keys of `values` are EPSG's codes."""
    if method == "9802":
        lat, lon, first, second, east, north = (
            values[code] for code in ("8821", "8822", "8823", "8824", "8826", "8827")
        )
        return LambertPlane(lat, lon, first, second, 1.0, east, north)
    if method not in ("9801", "9807"):
        return None
    lat, lon, *rest = (values[code] for code in ("8801", "8802", "8805", "8806", "8807"))
    return (
        LambertPlane(lat, lon, lat, lat, *rest)
        if method == "9801"
        else TransverseMercatorPlane(lat, lon, *rest)
    )


@lru_cache(maxsize=64)
def _transformer(ellipsoid: Ellipsoid, plane: Plane) -> Transformer:
    if isinstance(plane, LambertPlane):
        method = f"lcc +lat_1={plane.first_parallel} +lat_2={plane.second_parallel}"
    else:
        method = "tmerc +algo=poder_engsager"
    # On an exact sphere PROJ changes to a formula that loses digits near the equator.
    return Transformer.from_pipeline(
        f"+proj={method} +lat_0={plane.origin_lat} +lon_0={plane.origin_lon} +k_0={plane.scale} "
        f"+x_0={plane.false_easting_m} +y_0={plane.false_northing_m} "
        f"+a={ellipsoid.semi_major_axis} +es={ellipsoid.eccentricity_squared or 1e-30}"
    )


def projector(ellipsoid: Ellipsoid, plane: Plane) -> Projector:
    """Gives NaN where the plane does not reach."""
    transformer = _transformer(ellipsoid, plane)
    widest = math.inf if isinstance(plane, LambertPlane) else _WIDEST_TRANSVERSE_M

    def project(lat: Floats, lon: Floats) -> Floats:
        places = np.array(transformer.transform(lon.tolist(), lat.tolist())).T
        reached = np.isfinite(places).all(axis=1) & (np.abs(places[:, 0] - plane.false_easting_m) <= widest)
        return np.where(reached[:, None], places, np.nan)

    return project


def unproject(ellipsoid: Ellipsoid, plane: Plane, places: Floats) -> tuple[Floats, Floats]:
    """The latitudes and longitudes of plane coordinates."""
    x, y = places.T.tolist()
    lon, lat = _transformer(ellipsoid, plane).transform(x, y, direction="INVERSE")
    return np.array(lat), np.array(lon)


def place(legs: Legs, project: Projector, which: Indices, along: Floats) -> Floats:
    """The plane coordinates of stations on legs."""
    station = legs.at(which, along)
    return project(station.lat, station.lon)


def off_plane(legs: Legs, project: Projector) -> Indices:
    """The legs that leave the plane's reach, or pass the cut on its far side."""
    pieces = cut(legs)
    start, end = (place(legs, project, pieces.leg, along) for along in (pieces.low, pieces.high))
    bulge = np.linalg.norm(project(pieces.middle.lat, pieces.middle.lon) - (start + end) / 2, axis=1)
    return np.unique(pieces.leg[~(bulge <= 0.1 * np.linalg.norm(end - start, axis=1) + 1e-6)])


def outline(legs: Legs, project: Projector, tolerance: float) -> tuple[Indices, Floats]:
    """Stations, as `which` and `along`, whose joins in the plane keep within `tolerance` of the legs."""

    def sags(leg: Indices, low: Floats, high: Floats) -> Flags:
        # Two probes, since an S-shaped stretch passes through the middle of its chord.
        start, *probes, end = (place(legs, project, leg, low + (high - low) * k / 3) for k in range(4))
        east, north = (end - start).T
        across = [np.abs((probe - start)[:, 0] * north - (probe - start)[:, 1] * east) for probe in probes]
        return np.asarray(np.maximum(*across) > 0.8 * tolerance * np.hypot(east, north))

    return bisect(*legs.divide(np.ceil(legs.length / 1e5).clip(1).astype(np.intp)), sags)
