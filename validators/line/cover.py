"""Where a line runs on past the last base points, so that it is only as good as their being the last."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from ...geodesy import lines
from ...geodesy.arrays import Floats
from ...geodesy.baselines import Baselines
from .vertices import Kind, Vertices

_OUTER_SHARE = 0.1


class Overrun(NamedTuple):
    """A stretch from the vertex `inner` to the line's `end`, controlled by outermost features."""

    inner: int
    end: int
    features: tuple[int, ...]


def overruns(vertices: Vertices) -> Iterator[Overrun]:
    """A feature is outermost if it is on no closed part and in the last tenth of its party's extent."""
    network, trace = vertices.network, vertices.trace
    baselines = network.baselines
    extremes = cache(lambda party: _extremes(baselines, party))

    def is_outermost(feature: int) -> bool:
        rows = list(baselines.rows_of(feature))
        if baselines.on_ring[rows].any():
            return False
        ends = extremes(int(baselines.party[rows[0]]))
        places = lines.geocentric(baselines.ellipsoid, baselines.points.lat[rows], baselines.points.lon[rows])
        nearest_end = np.linalg.norm(places[:, None] - ends, axis=2).min()
        return bool(nearest_end <= _OUTER_SHARE * np.linalg.norm(ends[0] - ends[1]) + 1e-6)

    for end in np.flatnonzero(vertices.kind == Kind.END).tolist():
        features = tuple(filter(is_outermost, vertices.controls(end)))
        inward = -1 if np.isnan(trace.next_fraction[end]) else 1
        inner = end
        while (
            0 <= inner + inward < len(trace)
            and trace.line[inner + inward] == trace.line[end]
            and trace.distance[inner + inward] < trace.distance[inner]
            and any(feature in vertices.controls(inner + inward) for feature in features)
        ):
            inner += inward
        if inner != end:
            yield Overrun(inner, end, features)


def _extremes(baselines: Baselines, party: int) -> Floats:
    """Two of a party's points that are about as far apart as any."""
    rows = np.flatnonzero(baselines.party == party)
    rows = rows[:: 1 + len(rows) // 20_000]
    places = lines.geocentric(baselines.ellipsoid, baselines.points.lat[rows], baselines.points.lon[rows])
    one = places[np.argmax(np.linalg.norm(places - places.mean(axis=0), axis=1))]
    return np.array([one, places[np.argmax(np.linalg.norm(places - one, axis=1))]])
