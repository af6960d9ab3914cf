"""The parameters of the map planes that lease grids are drawn in."""

from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class LambertPlane:
    """Lambert Conformal Conic. With one standard parallel, both are the origin's latitude."""

    origin_lat: float
    origin_lon: float
    first_parallel: float
    second_parallel: float
    scale: float = 1.0
    false_easting_m: float = 0.0
    false_northing_m: float = 0.0


@dataclass(frozen=True)
class TransverseMercatorPlane:
    """Transverse Mercator (Gauss-Krüger), of which UTM is a case."""

    origin_lat: float
    origin_lon: float
    scale: float = 1.0
    false_easting_m: float = 0.0
    false_northing_m: float = 0.0


Plane: TypeAlias = LambertPlane | TransverseMercatorPlane
