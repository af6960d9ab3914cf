"""Lambert's conformal cone and the Transverse Mercator, exactly, as functions of a complex variable.

Symbols: w = ψ + iλ, from the isometric latitude and the longitude east of the origin; n the cone's
constant; φ the geodetic latitude, continued to complex w. A place is northing + i easting.
"""

from abc import ABC, abstractmethod
from typing import Any

from ..geodesy import Position
from ..geodesy.planes import LambertPlane, Plane, TransverseMercatorPlane
from .earth import Earth, NoAnswerError, Spot

# |e sin φ| is 1 at the Transverse Mercator's branch point, on the equator some 83° from the origin.
_BRANCH_MARGIN = 0.7


class Projection(ABC):
    """What both planes share: an origin, a scale and a false origin."""

    def __init__(self, earth: Earth, plane: Plane) -> None:
        self.earth = earth
        self.origin_lon, self.scale = earth.number(plane.origin_lon), earth.number(plane.scale)
        origin = earth.spot(Position(plane.origin_lat, plane.origin_lon))
        false = earth.math.mpc(earth.number(plane.false_northing_m), earth.number(plane.false_easting_m))
        self.shift = false - self.scale * self._unscaled(origin)[0]

    def project(self, spot: Spot) -> tuple[Any, Any]:
        """The place of a spot, in metres, and its derivative by w."""
        place, rate = self._unscaled(spot)
        return self.shift + self.scale * place, self.scale * rate

    def _mercator(self, spot: Spot) -> Any:
        earth = self.earth
        return earth.math.mpc(earth.isometric(spot), earth.wrap(spot.lon - self.origin_lon) * earth.degree)

    @abstractmethod
    def _unscaled(self, spot: Spot) -> tuple[Any, Any]: ...


class Lambert(Projection):
    """The place is a multiple of exp(-n w), with equal scales on the standard parallels."""

    def __init__(self, earth: Earth, plane: LambertPlane) -> None:
        first, second = (
            earth.spot(Position(lat, 0)) for lat in (plane.first_parallel, plane.second_parallel)
        )
        self.standard = earth.isometric(first)
        if first == second:
            self.cone = earth.latitude(first)[0]
        else:
            self.cone = earth.math.log(first.cos / second.cos) / (earth.isometric(second) - self.standard)
        if not self.cone:
            raise NoAnswerError("standard parallels that mirror each other give a cylinder, not a cone")
        self.radius = earth.a * first.cos
        super().__init__(earth, plane)

    def _unscaled(self, spot: Spot) -> tuple[Any, Any]:
        rate = self.radius * self.earth.math.exp(self.cone * (self.standard - self._mercator(spot)))
        at_apex = self.earth.is_pole(spot) and spot.sin * self.cone > 0
        return 0 if at_apex else -rate / self.cone, rate


class TransverseMercator(Projection):
    """The place is the meridian distance of the complex latitude whose isometric latitude is w."""

    def _unscaled(self, spot: Spot) -> tuple[Any, Any]:
        earth, math = self.earth, self.earth.math
        mercator = self._mercator(spot)
        if abs(earth.e * math.tanh(mercator)) > _BRANCH_MARGIN:
            raise NoAnswerError("the leg is too far from the central meridian of the Transverse Mercator")
        spherical = earth.spherical_isometric(mercator)
        sin, cos = math.tanh(spherical), math.sech(spherical)
        root = math.sqrt(1 - earth.e2 * sin**2)
        elliptic = math.ellipe(2 * math.atan(math.tanh(spherical / 2)), earth.e2)
        return earth.a * (elliptic - earth.e2 * sin * cos / root), earth.a * cos / root


def projection_of(earth: Earth, plane: Plane) -> Projection:
    if isinstance(plane, TransverseMercatorPlane):
        return TransverseMercator(earth, plane)
    return Lambert(earth, plane)
