"""Midpoints and Voronoi vertices in the plane of a UTM zone, as a desktop GIS makes them."""

import math
from typing import Any

from pyproj import Proj

_WIDEST_DEGREES = 30  # Nobody takes a zone this far from its meridian.


def solve(problem: dict[str, Any]) -> dict[str, Any] | None:
    if problem["variant"] not in ("P1P1", "P2P1"):
        return None
    points = problem.get("features") or [problem["point"], problem["other"]]
    zone = int((points[0]["lon"] + 180) % 360 // 6) + 1
    offsets = (abs(math.remainder(each["lon"] - (6 * zone - 183), 360)) for each in points)
    if max(offsets) > _WIDEST_DEGREES or not all(-80 <= each["lat"] <= 84 for each in points):
        return None
    ellipsoid = problem["ellipsoid"]
    # PROJ has no UTM on a sphere, so the zone is spelt out.
    flattening = 1 / ellipsoid["inverse_flattening"] if ellipsoid["inverse_flattening"] else 0
    plane = Proj(proj="tmerc", lon_0=6 * zone - 183, k=0.9996, a=ellipsoid["semi_major_axis"], f=flattening)
    places = [complex(*plane(each["lon"], each["lat"])) for each in points]
    answer = sum(places) / 2 if len(places) == 2 else _circumcentre(*places)
    lon, lat = plane(answer.real, answer.imag, inverse=True)
    if not math.isfinite(lat + lon):
        return {"status": "failed", "reason": "the vertex is off the map"}
    return {"lat": lat, "lon": lon}


def _circumcentre(first: complex, second: complex, third: complex) -> complex:
    u, v = second - first, third - first
    return first + (abs(u) ** 2 * v - abs(v) ** 2 * u) / (u.conjugate() * v - u * v.conjugate())
