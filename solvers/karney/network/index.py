"""The exact nearest feature to any position, among all of them."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ....geodesy import lines
from ....geodesy.arrays import Floats, Indices, first_of_each
from ....geodesy.baselines import Baselines
from ....geodesy.cores import in_threads, slices
from ..feet import distance_to_legs
from .tree import Tree, joined, leaves_of_legs, leaves_of_points

_PLACES_AT_ONCE = 500


@dataclass(frozen=True, eq=False)
class FeatureIndex:
    """Features are numbered as in `Baselines`: the points, then the legs."""

    lat: Floats
    lon: Floats
    legs: lines.Legs
    tree: Tree

    @classmethod
    def of_baselines(cls, baselines: Baselines) -> Self:
        points, ellipsoid = baselines.points, baselines.ellipsoid
        segments = np.arange(len(baselines.starts))
        legs = baselines.legs(segments)
        rows = baselines.salient_rows
        leaves = leaves_of_points(ellipsoid, points.lat[rows], points.lon[rows], baselines.party[rows], rows)
        if len(legs):
            leaves = joined(
                leaves, leaves_of_legs(legs, baselines.party[baselines.starts], len(points) + segments)
            )
        return cls(points.lat, points.lon, legs, Tree.over(ellipsoid, leaves))

    @classmethod
    def of_legs(cls, legs: lines.Legs) -> Self:
        leaves = leaves_of_legs(legs, np.zeros(len(legs), np.intp), np.arange(len(legs)))
        return cls(np.zeros(0), np.zeros(0), legs, Tree.over(legs.ellipsoid, leaves))

    def candidates(
        self, lat: Floats, lon: Floats, party: int | None = None, margin: float = 0.0
    ) -> tuple[Indices, Indices]:
        """Pairs of a position and a feature that may be within `margin` of being its nearest, by position."""
        places = lines.geocentric(self.tree.ellipsoid, lat, lon).T
        features = len(self.lat) + len(self.legs)

        def keys(part: slice) -> Indices:
            place, node = self.tree.nearest_leaves(np.ascontiguousarray(places[:, part]), party, margin)
            return np.unique((part.start + place) * features + self.tree.nodes.feature[node])

        return np.divmod(np.concatenate(in_threads(keys, slices(len(lat), _PLACES_AT_ONCE))), features)

    def nearest(self, lat: Floats, lon: Floats, party: int | None = None) -> tuple[Floats, Indices]:
        """The geodesic distance to the nearest feature, of one party or of any, and that feature."""
        place, feature = self.candidates(lat, lon, party)
        distance = np.empty(len(place))
        is_point = feature < len(self.lat)
        row, at = feature[is_point], place[is_point]
        distance[is_point] = lines.inverse(
            self.tree.ellipsoid, self.lat[row], self.lon[row], lat[at], lon[at]
        ).length
        leg, at = feature[~is_point] - len(self.lat), place[~is_point]
        distance[~is_point] = distance_to_legs(self.legs, leg, lat[at], lon[at])[0]
        best = first_of_each(place, distance)
        return distance[best], feature[best]
