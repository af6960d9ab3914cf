"""The true line as a fine polyline, for sifting many trial positions before any is measured exactly."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy.spatial import KDTree

from ...geodesy import lines
from ...geodesy.arrays import Flags, Floats, Indices
from ..line.survey import Survey
from ..line.vertices import Kind
from .chance import accident

_SPACING_M = 1000.0
_CHORD_SAG_M = 0.05
_NEAREST_SAMPLES = 4


class Place(NamedTuple):
    """Roughly how far positions are from the true line, and where along it."""

    offset: Floats
    line: Indices
    chainage: Floats


@dataclass(frozen=True, eq=False)
class Course:
    """Each array of samples has an entry a sample; `following` is the next, or itself at a line's end."""

    survey: Survey
    lat: Floats
    lon: Floats
    line: Indices
    chainage: Floats
    following: Indices
    samples: KDTree
    landmarks: Indices
    """The vertices of the trace that a list would name: turning points, ends and midpoints."""
    landmark_tree: KDTree

    @classmethod
    def of(cls, survey: Survey) -> Self:
        gauge, vertices = survey.gauge, survey.vertices
        legs, trace = gauge.pieces.legs, gauge.trace
        piece, along = legs.divide(np.maximum(np.ceil(legs.length / _SPACING_M), 1).astype(np.intp))
        vertex = gauge.piece_start[piece]
        line = trace.line[vertex]
        kept = (np.diff(piece, append=-1) == 0) | (np.diff(line, append=-1) != 0)
        lat, lon, _ = legs.at(piece[kept], along[kept])
        line, chainage = line[kept], (gauge.chainage[vertex] + along)[kept]
        following = np.arange(len(line)) + (np.diff(line, append=-1) == 0)
        landmarks = np.flatnonzero((vertices.kind != Kind.CURVE) & ~vertices.is_repeat)
        samples = KDTree(lines.geocentric(legs.ellipsoid, lat, lon))
        tree = KDTree(lines.geocentric(legs.ellipsoid, trace.lat[landmarks], trace.lon[landmarks]))
        return cls(survey, lat, lon, line, chainage, following, samples, landmarks, tree)

    @property
    def roughness(self) -> float:
        """The error of `place` near the line."""
        return self.survey.gauge.tolerance + _CHORD_SAG_M

    def place(self, lat: Floats, lon: Floats) -> Place:
        places, samples = self._geocentric(lat, lon), self.samples.data
        nearest = np.minimum(self.samples.query(places, _NEAREST_SAMPLES, eps=0.1)[1], len(samples) - 1)
        found = Place(np.full(len(lat), np.inf), np.zeros(len(lat), np.intp), np.zeros(len(lat)))
        for start in (*nearest.T, *np.maximum(nearest.T - 1, 0)):
            chord, arm = samples[self.following[start]] - samples[start], places - samples[start]
            length = np.sqrt(np.maximum(_dot(chord, chord), 1e-30))
            along = np.clip(_dot(arm, chord) / length, 0, length)
            arm -= chord * (along / length)[:, None]
            offset = np.sqrt(_dot(arm, arm))
            nearer = offset < found.offset
            for column, values in zip(
                found, (offset, self.line[start], self.chainage[start] + along), strict=True
            ):
                column[nearer] = values[nearer]
        return found

    def at_landmark(
        self, lat: Floats, lon: Floats, half_steps: Floats, moved: Floats
    ) -> tuple[Flags, Floats]:
        """Whether positions on the line are also on a landmark, and the chance of that; 1 if they are not."""
        gap, next_gap = self.landmark_tree.query(self._geocentric(lat, lon), 2)[0].T
        rounding = np.hypot(*half_steps)
        is_on = gap <= self.survey.tolerance + rounding
        return is_on, np.where(is_on, accident(1, gap, rounding, np.minimum(moved, next_gap)), 1)

    def _geocentric(self, lat: Floats, lon: Floats) -> Floats:
        return lines.geocentric(self.survey.points.datum.ellipsoid, lat, lon)


def _dot(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.einsum("ij,ij->i", first, second))
