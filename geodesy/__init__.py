"""The model: the types that every other folder shares.

Angles are degrees, north and east positive; azimuths run clockwise from north; lengths are metres.
Line arithmetic (`lines`) and CRS look-up (`crs`) are left out of this namespace, because they load
PROJ, which the independent solvers must not use.
"""

from .ellipsoid import CLARKE_1866, GRS80, INTERNATIONAL_1924, WGS72, WGS84, Ellipsoid
from .errors import BoundaryQAError, ComputationError, InputError
from .findings import Finding, Severity
from .shapes import Feature, Leg, LineType, Position

__all__ = [
    "CLARKE_1866",
    "GRS80",
    "INTERNATIONAL_1924",
    "WGS72",
    "WGS84",
    "BoundaryQAError",
    "ComputationError",
    "Ellipsoid",
    "Feature",
    "Finding",
    "InputError",
    "Leg",
    "LineType",
    "Position",
    "Severity",
]
