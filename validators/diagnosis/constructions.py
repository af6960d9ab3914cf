"""`sphere`, `projection` and `wrong-unit`: the right construction, with the wrong measure of distance."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from ...geodesy import Ellipsoid, lines
from ...geodesy.arrays import Floats, Indices
from ...geodesy.baselines import Baselines
from ...geodesy.units import NAUTICAL_MILE
from ...solvers.karney.network.index import FeatureIndex
from ..line.survey import Survey
from .cause import Code
from .hypotheses import Hypothesis, Misses
from .planes import Drawing, projections

Measure = Callable[[Floats, Floats], Floats]
"""From positions to their distances from the baselines, a row for each party."""

_MILES_M = {
    "statute miles": 1609.344,
    "Admiralty miles": 1853.184,
    "former US nautical miles": 1853.248,
    "geographical miles": 1855.325,
    "miles": 1850.0,
    "kilometres": 1000.0,
}
_RADII_M = (6_371_000.0, 6_371_008.8, 6_378_137.0, 6_370_997.0, NAUTICAL_MILE * 10_800 / math.pi)
_PROBE_M = 0.1


def constructions(survey: Survey) -> Iterator[Hypothesis]:
    network = survey.network
    baselines = network.baselines
    if network.envelope and (survey.difference <= survey.allowance).all():
        return  # The distances are right, and the points on the landward side.

    def by(code: Code, words: str, measure: Measure, scale: float = 1.0) -> Hypothesis:
        return Hypothesis(code, words, partial(_misses, survey, measure, scale))

    on_sphere = _on_sphere(baselines, _RADII_M[0])
    if network.envelope:
        for radius in _RADII_M:
            words = f"was computed on a sphere of radius {radius:,.0f} m"
            yield by(Code.SPHERE, words, on_sphere, radius / _RADII_M[0])
        for name, mile in _MILES_M.items():
            words = f"was drawn in {name} of {mile:,.7g} m, not nautical miles of 1,852 m"
            yield by(Code.WRONG_UNIT, words, partial(_by_index, network.index, 1), NAUTICAL_MILE / mile)
    else:
        yield by(Code.SPHERE, "was computed on a sphere", on_sphere)
    for name, project in projections(baselines.ellipsoid, survey.foot(len(survey.points) // 2)):
        words = f"was computed in a map plane, {name}"
        yield by(Code.PROJECTION, words, Drawing.of(baselines, project).distances)


def _on_sphere(baselines: Baselines, radius: float) -> Measure:
    datum = replace(baselines.points.datum, ellipsoid=Ellipsoid("sphere", radius, 0))
    index = FeatureIndex.of_baselines(replace(baselines, points=replace(baselines.points, datum=datum)))
    return partial(_by_index, index, len(baselines.party_names))


def _by_index(index: FeatureIndex, parties: int, lat: Floats, lon: Floats) -> Floats:
    return np.array([index.nearest(lat, lon, party)[0] for party in range(parties)])


def _misses(survey: Survey, measure: Measure, scale: float, rows: Indices) -> Misses:
    """What is left of the line's condition, over its slope. The slope is the steeper of each two sides,
    as a turning point has a kink."""
    points, network = survey.points, survey.network
    azimuth, length = np.tile([0.0, 0, 90, 180, 270], len(rows)), np.tile([0, *[_PROBE_M] * 4], len(rows))
    probes = lines.direct(
        points.datum.ellipsoid,
        np.repeat(points.lat[rows], 5),
        np.repeat(points.lon[rows], 5),
        azimuth,
        length,
    )
    distances = scale * measure(probes.lat, probes.lon).reshape(-1, len(rows), 5)
    if network.envelope:
        excess = distances.min(axis=0) - network.coast.sites.limit
    else:
        nearest, second = np.argsort(distances[:, :, 0], axis=0)[:2]
        excess = distances[nearest, np.arange(len(rows))] - distances[second, np.arange(len(rows))]
    north, east = np.abs(excess[:, 1:] - excess[:, :1]).reshape(-1, 2, 2).max(axis=1).T / _PROBE_M
    offset = np.abs(excess[:, 0]) / np.maximum(np.hypot(north, east), 1e-9)
    return Misses(offset, np.degrees(np.arctan2(east, north)))
