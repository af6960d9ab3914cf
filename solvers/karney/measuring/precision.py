"""How far double precision can misplace a line."""

import numpy as np
from geographiclib.geodesic import Geodesic

from ....geodesy.arrays import Floats
from ....geodesy.lines import Legs
from ....geodesy.loxodrome import cos_latitude

NOISE_M = 4e-8
"""Round-off in placing a point against a line: an inverse and a direct problem, at 20 nm each."""


def leg_noise(legs: Legs) -> Floats:
    """How far round-off, in the ends or in the arithmetic, may move each leg sideways, in metres.

    It is magnified between nearly antipodal ends, and on a loxodrome with one end close to a pole.
    """
    gain = np.ones(len(legs))
    radius = legs.ellipsoid.semi_major_axis
    for index in np.flatnonzero(~legs.rhumb & (legs.length > np.pi / 2 * radius)):
        line = Geodesic(radius, legs.ellipsoid.flattening).Direct(
            legs.start_lat[index], 0, legs.start_azimuth[index], legs.length[index], Geodesic.REDUCEDLENGTH
        )
        gain[index] = max(1.0, radius / max(abs(line["m12"]), NOISE_M))
    narrowest = np.minimum(cos_latitude(legs.start_lat), cos_latitude(legs.end_lat))
    winding = legs.length * np.abs(np.sin(np.radians(legs.start_azimuth))) / radius
    polar = 1 + winding / np.maximum(10 * narrowest, 1e-16)
    return NOISE_M * np.where(legs.rhumb, polar, gain)


def crossing_error(noise: Floats, sine: Floats, curvature: Floats, longest: Floats) -> Floats:
    """How far a crossing moves when a line moves sideways by `noise`.

    `sine` is that of the angle between the lines; where they graze, their relative curvature limits it.
    """
    with np.errstate(divide="ignore"):
        moved = np.minimum(2 * noise / np.abs(sine), 4 * np.sqrt(noise / np.abs(curvature)))
    return np.asarray(np.minimum(moved, longest + noise))
