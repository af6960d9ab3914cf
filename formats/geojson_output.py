"""Writes lines as RFC 7946 GeoJSON, where they run straight in longitude and latitude."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..geodesy import WGS84, lines
from ..geodesy.arrays import Floats
from ..geodesy.loxodrome import longitude_difference

_PROBES = (0.25, 0.5, 0.75)
_HALVINGS = 60


def geojson_text(paths: Iterable[tuple[Floats, Floats, Mapping[str, Any]]], tolerance: float) -> str:
    """A feature for each path of geodesics on WGS 84, given as latitudes, longitudes and properties."""
    features = []
    for lat, lon, properties in paths:
        parts = _cut_at_antimeridian(*_densified(lat, lon, tolerance))
        geometry = (
            {"type": "MultiLineString", "coordinates": parts}
            if len(parts) > 1
            else {"type": "LineString", "coordinates": parts[0]}
        )
        features.append({"type": "Feature", "properties": properties, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features}, allow_nan=False) + "\n"


def _densified(lat: Floats, lon: Floats, tolerance: float) -> tuple[Floats, Floats]:
    for _ in range(_HALVINGS):
        legs = lines.Legs.between(
            WGS84, lat[:-1], lon[:-1], lat[1:], lon[1:], np.zeros(len(lat) - 1, dtype=bool)
        )
        every, turn = np.arange(len(legs)), longitude_difference(lon[:-1], lon[1:])
        stray = np.zeros(len(legs))
        for share in _PROBES:
            true = legs.at(every, share * legs.length)
            drawn = lat[:-1] + share * np.diff(lat), lon[:-1] + share * turn
            stray = np.maximum(stray, lines.inverse(WGS84, true.lat, true.lon, *drawn).length)
        split = np.flatnonzero(stray > 0.9 * tolerance)
        if not len(split):
            break
        middle = legs.at(split, legs.length[split] / 2)
        lat, lon = np.insert(lat, split + 1, middle.lat), np.insert(lon, split + 1, middle.lon)
    return lat, lon


def _cut_at_antimeridian(lat: Floats, lon: Floats) -> list[list[list[float]]]:
    parts = [[[float(lon[0]), float(lat[0])]]]
    for x, y in zip(lon[1:].tolist(), lat[1:].tolist(), strict=True):
        last_x, last_y = parts[-1][-1]
        if abs(x - last_x) > 180:
            edge = 180.0 if last_x > 0 else -180.0
            width = x + 2 * edge - last_x
            crossing = last_y + (y - last_y) * (edge - last_x) / width if width else last_y
            if last_x != edge:
                parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
        if [x, y] != parts[-1][-1]:
            parts[-1].append([x, y])
    return [part for part in parts if len(part) > 1] or [parts[0] * 2]
