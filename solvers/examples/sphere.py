"""Midpoints and turning points with the Earth taken for a sphere."""

from typing import Any

import numpy as np


def solve(problem: dict[str, Any]) -> dict[str, float] | None:
    if problem["variant"] == "P1P1":
        answer = _direction(problem["point"]) + _direction(problem["other"])
    elif problem["variant"] == "P2P1":
        first, second, third = map(_direction, problem["features"])
        # The pole of the circle through the points, around which they lie counter-clockwise.
        answer = np.cross(second - first, third - first)
        clockwise = problem["clockwise"]
        if answer @ first < 0 if clockwise is None else clockwise:
            answer = -answer
    else:
        return None
    x, y, z = answer
    return {"lat": np.degrees(np.arctan2(z, np.hypot(x, y))), "lon": np.degrees(np.arctan2(y, x))}


def _direction(point: dict[str, float]) -> Any:
    lat, lon = np.radians([point["lat"], point["lon"]])
    return np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])
