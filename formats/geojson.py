"""GeoJSON: on WGS 84 (RFC 7946), unless it has the older `crs` member."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
from pyproj import CRS

from ..geodesy import InputError
from ..geodesy.arrays import Floats
from ..geodesy.crs import find_crs
from .geometry import Piece, attribute_table, from_pieces
from .limits import MOST_NESTING, check_limit
from .options import ReadingOptions
from .table import Table, quoted


class _MalformedError(Exception):
    pass


def read_geojson(text: str, name: str, options: ReadingOptions) -> Table:
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}: is not valid JSON: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{name}: is nested too deeply, or has too long a number") from None
    if not isinstance(document, dict) or "type" not in document:
        raise InputError(f"{name}: is JSON, but not GeoJSON: it has no “type”")
    features = document.get("features") if document["type"] == "FeatureCollection" else [document]
    if not isinstance(features, list):
        raise InputError(f"{name}: its FeatureCollection has no list of features")
    pieces, properties = [], []
    for number, feature in enumerate(features, start=1):
        try:
            is_feature = _expect(feature, dict).get("type") == "Feature"
            geometry = feature.get("geometry") if is_feature else feature
            for holder in (feature, geometry):
                if (
                    isinstance(holder, dict)
                    and holder is not document
                    and holder.get("crs") not in (None, document.get("crs"))
                ):
                    raise _MalformedError("has a CRS of its own")
            pieces.append(list(_pieces(geometry, name, 0)))
            properties.append(_properties(feature) if is_feature else {})
        except _MalformedError as error:
            raise InputError(f"{name}, feature {number}: {error}") from None
    attributes = attribute_table(name, properties)
    attributes.crs = _crs(document.get("crs"), name)
    return from_pieces(attributes, pieces, options)


def _expect(value: Any, kind: type) -> Any:
    if not isinstance(value, kind):
        raise _MalformedError(
            f"has {quoted(repr(value))} where {'an object' if kind is dict else 'a list'} belongs"
        )
    return value


def _properties(feature: dict[str, Any]) -> dict[str, object]:
    given = _expect(feature.get("properties") or {}, dict)
    properties = {key: json.dumps(v) if isinstance(v, list | dict) else v for key, v in given.items()}
    # Exporters number their features, so the feature's own id yields to any name among its properties.
    named = any(key.lower() in ("id", "name", "point") for key in properties)
    return properties if named or feature.get("id") is None else {"id": str(feature["id"]), **properties}


def _crs(member: Any, name: str) -> CRS:
    if member is None:
        return find_crs("EPSG:4326")
    try:
        properties = member["properties"]
        return find_crs(
            str(properties.get("name") or properties["code"]).replace("OGC:1.3:CRS84", "EPSG::4326"), name
        )
    except (KeyError, TypeError, AttributeError):
        raise InputError(f"{name}: its “crs” member names no CRS") from None


def _pieces(geometry: Any, name: str, depth: int) -> Iterator[Piece]:
    check_limit(name, depth, MOST_NESTING, "levels of nesting")
    if geometry is None:
        return
    kind = str(_expect(geometry, dict).get("type"))
    if kind == "GeometryCollection":
        for member in _expect(geometry.get("geometries"), list):
            yield from _pieces(member, name, depth + 1)
        return
    single = kind.removeprefix("Multi")
    if single not in ("Point", "LineString", "Polygon"):
        raise _MalformedError(f"{quoted(kind)} is not a type of geometry")
    coordinates = _expect(geometry.get("coordinates"), list)
    for member in [coordinates] if kind == single else coordinates:
        if single == "Point":
            yield Piece("points", _positions([member] if member else []))
        elif single == "LineString":
            yield Piece("line", _positions(member))
        else:
            for number, ring in enumerate(_expect(member, list)):
                yield Piece("hole" if number else "outer", _positions(ring))


def _positions(positions: Any) -> Floats:
    """A coordinate that is not a number is NaN, and so is reported by its row."""
    numbers = [
        value if type(value) is float or (type(value) is int and abs(value) < 1e300) else np.nan
        for position in _expect(positions, list)
        for value in [*_expect(position, list), None, None][:2]
    ]
    return np.array(numbers, float).reshape(-1, 2)
