"""The parameters of a datum shift, free of any library that applies one."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Helmert:
    """A similarity transformation of geocentric coordinates, with EPSG's small-angle rotation matrix.

    A `pivot_m` away from the centre makes it Molodensky-Badekas.
    """

    translation_m: tuple[float, float, float]
    rotation_arcsec: tuple[float, float, float] = (0.0, 0.0, 0.0)
    scale_ppm: float = 0.0
    convention: Literal["position-vector", "coordinate-frame"] = "position-vector"
    pivot_m: tuple[float, float, float] = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Drift:
    """What makes a Helmert transformation time-dependent. Epochs are decimal years."""

    per_year: Helmert
    reference_epoch: float
    """When the parameters have their stated values."""
    epoch: float
    """That of the coordinates."""


@dataclass(frozen=True)
class GridCell:
    """One cell of a shift grid: its edges, and the shifts at its corners.

    Corners run south-west, south-east, north-west, north-east. Shifts are degrees, north and east
    positive. The cell spans `lon_step` eastward from `west`, whichever turn of 360° that is written in.
    """

    south: float
    west: float
    lat_step: float
    lon_step: float
    lat_shifts: tuple[float, float, float, float]
    lon_shifts: tuple[float, float, float, float]


@dataclass(frozen=True)
class GridWindow:
    """Three nodes by three of a shift grid, about the node at `lat` and `lon`.

    Nodes run by rows from the south, each from the west. Shifts are degrees, north and east positive.
    """

    lat: float
    lon: float
    lat_step: float
    lon_step: float
    lat_shifts: tuple[float, ...]
    lon_shifts: tuple[float, ...]
