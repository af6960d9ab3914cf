"""The reference ellipsoid and its constants."""

import math
from dataclasses import dataclass
from typing import Self

from .errors import InputError

# The series in use keep their stated accuracy up to here; every Earth ellipsoid is near 1/300.
LEAST_INVERSE_FLATTENING = 100.0


@dataclass(frozen=True)
class Ellipsoid:
    """An oblate ellipsoid of revolution. An inverse flattening of 0 means a sphere, as in EPSG.

    >>> round(WGS84.semi_minor_axis, 4)
    6356752.3142
    """

    name: str
    semi_major_axis: float
    inverse_flattening: float

    def __post_init__(self) -> None:
        if not 0 < self.semi_major_axis < math.inf:
            raise InputError(f"a semi-major axis of {self.semi_major_axis} m is not a positive length")
        if self.inverse_flattening != 0 and not self.inverse_flattening >= LEAST_INVERSE_FLATTENING:
            raise InputError(
                f"an inverse flattening of {self.inverse_flattening} is not supported: "
                f"give {LEAST_INVERSE_FLATTENING:g} or more, or 0 for a sphere"
            )

    @classmethod
    def from_axes(cls, name: str, semi_major_axis: float, semi_minor_axis: float) -> Self:
        """The ellipsoid with these axes, in metres."""
        difference = semi_major_axis - semi_minor_axis
        return cls(name, semi_major_axis, semi_major_axis / difference if difference else 0.0)

    @property
    def flattening(self) -> float:
        """f = (a - b) / a."""
        return 1 / self.inverse_flattening if self.inverse_flattening else 0.0

    @property
    def semi_minor_axis(self) -> float:
        """The polar radius, b, in metres."""
        return self.semi_major_axis * (1 - self.flattening)

    @property
    def eccentricity_squared(self) -> float:
        """The square of the first eccentricity, e² = f (2 - f)."""
        return self.flattening * (2 - self.flattening)


WGS84 = Ellipsoid("WGS 84", 6378137.0, 298.257223563)
WGS72 = Ellipsoid("WGS 72", 6378135.0, 298.26)
GRS80 = Ellipsoid("GRS 1980", 6378137.0, 298.257222101)
INTERNATIONAL_1924 = Ellipsoid("International 1924", 6378388.0, 297.0)
CLARKE_1866 = Ellipsoid.from_axes("Clarke 1866", 6378206.4, 6356583.8)
