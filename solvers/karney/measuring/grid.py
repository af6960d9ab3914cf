"""Where legs meet the X and Y lines of a map plane."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ....geodesy import lines
from ....geodesy.arrays import Flags, Floats, Indices, Texts, first_of_each, spread, take
from ....geodesy.lines import Legs
from ....geodesy.planes import LambertPlane, Plane
from .crossings import Contact
from .pieces import cut
from .planes import place, projector
from .precision import NOISE_M, crossing_error, leg_noise
from .roots import sign_changes

_PROBE_M = 50.0


@dataclass(frozen=True, eq=False)
class GridCrossings:
    """Points on grid lines, by leg and then by distance along it. Coordinates are metres."""

    leg: Indices
    along: Floats
    line: Indices
    """The place of the grid line among the values asked for."""
    lat: Floats
    lon: Floats
    x: Floats
    y: Floats
    contact: Texts
    angle: Floats
    accuracy: Floats


def find_grid_crossings(legs: Legs, plane: Plane, axis: Literal["x", "y"], values: Floats) -> GridCrossings:
    """Every point where a leg meets one of the lines `axis` = `values`, which must ascend.

    No leg may be `off_plane`.
    """
    search = _Search(legs, plane, "xy".index(axis))
    leg, low, high = search.monotone_stretches()
    at_low, at_high = search.coordinate(leg, low), search.coordinate(leg, high)
    first = np.searchsorted(values, np.minimum(at_low, at_high) - search.noise)
    beyond = np.searchsorted(values, np.maximum(at_low, at_high) + search.noise, side="right")
    stretch, rank = spread(beyond - first)
    line = first[stretch] + rank
    leg, low, high = leg[stretch], low[stretch], high[stretch]

    def excess(case: Indices, along: Floats) -> Floats:
        return np.asarray(search.coordinate(leg[case], along) - values[line[case]])

    found, root = sign_changes(excess, np.arange(len(leg)), low, high)
    on_low, on_high = (
        np.flatnonzero(np.abs(at[stretch] - values[line]) <= search.noise) for at in (at_low, at_high)
    )
    case = np.concatenate([found, on_low, on_high])
    along = np.concatenate([root, low[on_low], high[on_high]])
    order = np.lexsort((along, line[case], leg[case]))
    return search.merged(leg[case][order], along[order], line[case][order], values)


@dataclass(frozen=True, eq=False)
class _Search:
    legs: Legs
    plane: Plane
    column: int

    @property
    def noise(self) -> float:
        """Lambert coordinates are differences of radii, which grow as the cone opens towards a cylinder."""
        if not isinstance(self.plane, LambertPlane):
            return NOISE_M
        first, second = math.radians(self.plane.first_parallel), math.radians(self.plane.second_parallel)
        return NOISE_M * max(1.0, 0.3 / abs(math.sin((first + second) / 2)))

    def coordinate(self, leg: Indices, along: Floats) -> Floats:
        return place(self.legs, projector(self.legs.ellipsoid, self.plane), leg, along)[:, self.column]

    def derivatives(self, leg: Indices, along: Floats) -> tuple[Floats, Floats, Floats]:
        """The coordinate's first and second derivatives along the leg, and the plane's scale there."""
        project, station = projector(self.legs.ellipsoid, self.plane), self.legs.at(leg, along)
        # Probes follow the tangent geodesic, which unlike a loxodrome can pass a pole.
        behind, here, ahead = (
            project(*lines.direct(self.legs.ellipsoid, *station, np.full(len(leg), step))[:2])
            for step in (-_PROBE_M, 0.0, _PROBE_M)
        )
        velocity = (ahead - behind) / (2 * _PROBE_M)
        leftward = velocity[:, ::-1] * [-1, 1]
        bend = (ahead - 2 * here + behind) / _PROBE_M**2 + leftward * self.legs.curvature(leg, station)[
            :, None
        ]
        return velocity[:, self.column], bend[:, self.column], np.linalg.norm(velocity, axis=1)

    def monotone_stretches(self) -> tuple[Indices, Floats, Floats]:
        pieces = cut(self.legs)

        def slope(piece: Indices, along: Floats) -> Floats:
            return self.derivatives(pieces.leg[piece], along)[0]

        split, turning = sign_changes(slope, np.arange(len(pieces)), pieces.low, pieces.high)
        high = pieces.high.copy()
        high[split] = turning
        return (
            np.append(pieces.leg, pieces.leg[split]),
            np.append(pieces.low, turning),
            np.append(high, pieces.high[split]),
        )

    def merged(self, leg: Indices, along: Floats, line: Indices, values: Floats) -> GridCrossings:
        """One point for each run of hits between which the leg stays on the line; two for an overlap."""
        between = self.coordinate(leg[1:], (along[1:] + along[:-1]) / 2)
        joined = (
            (np.diff(leg) == 0) & (np.diff(line) == 0) & (np.abs(between - values[line[1:]]) <= self.noise)
        )
        run = np.cumsum(np.append(False, ~joined))[: len(leg)]
        at_end = (along == 0) | (along == self.legs.length[leg])
        every = self._described(leg, along, line, values, at_end)
        miss = np.where(
            every.contact == Contact.TOUCH,
            every.angle - 90,
            np.abs(self.coordinate(leg, along) - values[line]),
        )
        chosen, last = first_of_each(run, ~at_end, along * at_end, miss), first_of_each(run, ~at_end, -along)
        overlap = at_end[chosen] & (along[last] - along[chosen] > 4 * NOISE_M)
        stretch_ends = np.append(chosen[overlap], last[overlap])
        every.contact[stretch_ends] = Contact.OVERLAP
        every.accuracy[stretch_ends] = self.noise
        kept = np.union1d(chosen, stretch_ends)
        return take(every, kept[np.lexsort((along[kept], leg[kept]))])

    def _described(
        self, leg: Indices, along: Floats, line: Indices, values: Floats, at_end: Flags
    ) -> GridCrossings:
        station = self.legs.at(leg, along)
        places = projector(self.legs.ellipsoid, self.plane)(station.lat, station.lon)
        places[:, self.column] = values[line]
        slope, bend, scale = self.derivatives(leg, along)
        noise = leg_noise(self.legs)[leg] + self.noise - NOISE_M
        accuracy = crossing_error(noise, slope / scale, bend / scale, self.legs.length[leg])
        tangent = slope**2 <= 2 * np.abs(bend) * self.noise
        contact = np.array([Contact.CROSSING, Contact.TOUCH, Contact.END], dtype=object)[
            np.where(at_end, 2, tangent)
        ]
        angle = np.degrees(np.arcsin(np.minimum(np.abs(slope / scale), 1)))
        return GridCrossings(
            leg, along, line, station.lat, station.lon, places[:, 0], places[:, 1], contact, angle, accuracy
        )
