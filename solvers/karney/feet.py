"""The foot of the perpendicular from a position to a leg, on arrays."""

from typing import NamedTuple

import numpy as np

from ...geodesy import Ellipsoid, lines
from ...geodesy.arrays import Floats, Indices

_MOST_STEPS = 30
_LAST_STEP_M = 1e-5
"""What a step this short leaves is below the noise of the geodesics."""


class Feet(NamedTuple):
    along: Floats
    """From the leg's start; the leg is taken to run on beyond its ends."""
    left: Floats
    """The distance from the leg, positive on its left. NaN where no foot was found."""
    left_azimuth: Floats
    """At the position, the direction in which `left` grows."""
    curvature: Floats
    """Of the leg at the foot, positive to the left."""


def mean_radius(ellipsoid: Ellipsoid) -> float:
    return (2 * ellipsoid.semi_major_axis + ellipsoid.semi_minor_axis) / 3


def feet(legs: lines.Legs, which: Indices, lat: Floats, lon: Floats) -> Feet:
    """Each step solves the problem on a sphere, for the circle that fits the leg at the last estimate."""
    radius = mean_radius(legs.ellipsoid)
    found = Feet(legs.length[which] / 2, *(np.full(len(which), np.nan) for _ in range(3)))
    active = np.arange(len(which))
    for _ in range(_MOST_STEPS):
        station = legs.at(which[active], found.along[active])
        curvature = legs.curvature(which[active], station)
        span = lines.inverse(legs.ellipsoid, station.lat, station.lon, lat[active], lon[active])
        angle, arc = np.radians(span.start_azimuth - station.azimuth), span.length / radius
        ahead, left, up = np.sin(arc) * np.cos(angle), -np.sin(arc) * np.sin(angle), np.cos(arc)
        tightness = np.hypot(1, curvature * radius)
        step = radius / tightness * np.arctan2(ahead * tightness, up - left * curvature * radius)
        found.along[active] += step
        done = np.abs(step) < _LAST_STEP_M
        found.left[active[done]] = radius * np.arctan2(left, np.hypot(ahead, up))[done]
        found.left_azimuth[active] = station.azimuth - 90 + span.end_azimuth - span.start_azimuth
        found.curvature[active] = curvature
        active = active[np.abs(step) >= _LAST_STEP_M]
        if not active.size:
            break
    return found


def distance_to_legs(legs: lines.Legs, which: Indices, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
    """The distance to each leg, ends included, and how far along it the nearest point is."""
    foot = feet(legs, which, lat, lon)
    distance, along = np.abs(foot.left), foot.along
    beyond = np.flatnonzero(~((along >= 0) & (along <= legs.length[which]) & np.isfinite(distance)))
    leg, place = which[beyond], (lat[beyond], lon[beyond])
    to_start = lines.inverse(legs.ellipsoid, legs.start_lat[leg], legs.start_lon[leg], *place).length
    to_end = lines.inverse(legs.ellipsoid, legs.end_lat[leg], legs.end_lon[leg], *place).length
    distance[beyond] = np.minimum(to_start, to_end)
    along[beyond] = np.where(to_start <= to_end, 0, legs.length[leg])
    return distance, along
