"""Distances to the baselines as a drawing in a map plane has them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from pyproj import Proj

from ...geodesy import Ellipsoid, Position
from ...geodesy.arrays import Floats, Indices
from ...geodesy.baselines import Baselines
from ...geodesy.units import NAUTICAL_MILE

Complexes = NDArray[np.complex128]
Projection = Callable[[Floats, Floats], Complexes]
"""From latitude and longitude to easting + i northing, in the plane's metres; NaN off the map."""

_POLAR_DEG = 60
_PLACES_AT_ONCE = 100


def projections(ellipsoid: Ellipsoid, centre: Position) -> Iterator[tuple[str, Projection]]:
    """The planes that a line around `centre` might have been drawn in."""
    figure: dict[str, Any] = {"a": ellipsoid.semi_major_axis, "b": ellipsoid.semi_minor_axis}

    def east_of_centre(lon: Floats) -> Floats:
        turn = (lon - centre.lon + 180) % 360 - 180
        return np.where(np.abs(turn) < 90, turn, np.nan)

    def plane(definition: Proj, *, whole: bool = False) -> Projection:
        def project(lat: Floats, lon: Floats) -> Complexes:
            x, y = np.nan_to_num(
                definition(lon if whole else centre.lon + east_of_centre(lon), lat), nan=np.nan, posinf=np.nan
            )
            return np.asarray(x + 1j * y)

        return project

    yield "plain degrees", lambda lat, lon: (east_of_centre(lon) + 1j * lat) * 60 * NAUTICAL_MILE
    yield "Mercator", plane(Proj(proj="merc", lon_0=centre.lon, **figure))
    yield "Web Mercator", plane(Proj(proj="merc", lon_0=centre.lon, R=ellipsoid.semi_major_axis))
    for step in (0, -1, 1):
        zone = (int((centre.lon + 180) // 6) + step) % 60 + 1
        yield f"UTM zone {zone}", plane(Proj(proj="tmerc", lon_0=6 * zone - 183, k=0.9996, **figure))
    if abs(centre.lat) > _POLAR_DEG:
        polar = Proj(proj="stere", lat_0=np.copysign(90, centre.lat), k=0.994, **figure)
        yield "polar stereographic", plane(polar, whole=True)


@dataclass(frozen=True, eq=False)
class Drawing:
    """The baselines in a plane: straight segments, of which a salient point is one of no length."""

    project: Projection
    start: Complexes
    end: Complexes
    party: Indices
    parties: int

    @classmethod
    def of(cls, baselines: Baselines, project: Projection) -> Self:
        drawn = project(baselines.points.lat, baselines.points.lon)
        start, end = np.arange(len(drawn)), np.arange(len(drawn))
        end[baselines.starts] = baselines.ends
        shown = np.isfinite(drawn[start] + drawn[end])
        parties = len(baselines.party_names)
        return cls(project, drawn[start[shown]], drawn[end[shown]], baselines.party[shown], parties)

    def distances(self, lat: Floats, lon: Floats) -> Floats:
        """A row for each party."""
        places, found = self.project(lat, lon), np.full((self.parties, len(lat)), np.nan)
        for party in np.unique(self.party):
            start, end = self.start[self.party == party], self.end[self.party == party]
            for first in range(0, len(places), _PLACES_AT_ONCE):
                batch = places[first : first + _PLACES_AT_ONCE, None]
                reach = _to_segments(batch[0], start, end)
                near = ~(reach > reach.min() + 2 * np.abs(batch - batch[0]).max())
                found[party, first : first + len(batch)] = _to_segments(batch, start[near], end[near]).min(1)
        return found


def _to_segments(place: Complexes, start: Complexes, end: Complexes) -> Floats:
    arm, chord = place - start, end - start
    share = (arm * chord.conj()).real / np.maximum(np.abs(chord) ** 2, 1e-30)
    return np.asarray(np.abs(arm - share.clip(0, 1) * chord))
