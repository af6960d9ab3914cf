"""The course of an ordered list: which true line each leg follows, from where, and how far."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...geodesy.arrays import Flags, Floats, Indices
from ..line.survey import Survey
from ..tenement.boundary import Boundary


@dataclass(frozen=True, eq=False)
class Course:
    """Each array but `circuit` has an entry a leg."""

    boundary: Boundary
    line: Indices
    chainage: Floats
    """Of the leg's start."""
    advance: Floats
    """The shorter way round a closed line; NaN for a leg from one line to another."""
    circuit: Floats
    """For each true line, its length if it is closed, and 0 if not."""

    @classmethod
    def of(cls, survey: Survey, boundary: Boundary) -> Self:
        gauge, start, end = survey.gauge, boundary.start, boundary.end
        line = survey.line[start]
        # A tripoint is on several lines, so only the leg's middle can say which it follows.
        forks = np.flatnonzero(survey.is_tripoint[start] | survey.is_tripoint[end])
        if len(forks):
            middle = boundary.legs.at(forks, boundary.legs.length[forks] / 2)
            line[forks] = gauge.trace.line[gauge.offsets(middle.lat, middle.lon).vertex]
        chainage = survey.chainage_on(start, line)
        advance = survey.chainage_on(end, line) - chainage
        circuit = gauge.lengths * [chain.closed for chain in survey.network.chains]
        advance -= circuit[line] * np.round(advance / np.maximum(circuit[line], 1e-9))
        return cls(boundary, line, chainage, advance, circuit)

    def legs_along(self, part: int, line: int) -> Indices:
        legs = self.boundary.chains[part].legs
        return np.asarray(legs[(self.line[legs] == line) & np.isfinite(self.advance[legs])])

    def passes(self, part: int, line: int, chainage: Floats) -> Flags:
        """Whether a leg of this part of the list goes past each of these places on a line."""
        legs, circuit = self.legs_along(part, line), self.circuit[line]
        low = self.chainage[legs] + np.minimum(self.advance[legs], 0)
        low, high = np.sort(low), np.sort(low + np.abs(self.advance[legs]))
        places = np.add.outer([-circuit, 0, circuit], chainage)
        return np.asarray((np.searchsorted(low, places) > np.searchsorted(high, places)).any(axis=0))
