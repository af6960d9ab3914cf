"""Where along the line a failing row belongs, going by the sound rows around it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...geodesy.arrays import Flags, Floats, Indices
from ..line.survey import Survey

_LEAST_SHARE_IN_ORDER = 0.75
"""Of a shuffled list, a third of the rows lie between their neighbours."""
_NO_ROW = -1


@dataclass(frozen=True, eq=False)
class Order:
    """Each array has an entry a row. `line` and `chainage` have a last one for "no row"."""

    line: Indices
    chainage: Floats
    circuit: Floats
    """For each true line, its length if it is closed, and 0 if not."""
    around: Indices
    """Four rows: the two sound rows before each row, and the two after. No row, if the list is shuffled."""
    needs_landmark: Flags
    """Whether the row stands for a turning point, in a list that is mostly of such points."""

    @classmethod
    def of(cls, survey: Survey) -> Self:
        is_sound = survey.feet.offset <= survey.allowance
        sound, rows = np.flatnonzero(is_sound), np.arange(len(is_sound))
        padded = np.pad(sound, 2, constant_values=_NO_ROW)
        before, after = np.searchsorted(sound, rows), np.searchsorted(sound, rows, "right")
        around = padded[np.array([before, before + 1, after + 2, after + 3])]
        circuit = survey.gauge.lengths * [chain.closed for chain in survey.network.chains]
        stands = survey.stands_for >= 0
        order = cls(
            np.append(survey.gauge.trace.line[survey.feet.vertex], 0),
            np.append(survey.feet.chainage, np.nan),
            circuit,
            around,
            stands & (2 * stands[sound].sum() > len(sound)),
        )
        steps = order._step(sound[:-1], sound[1:])
        turns = steps[:-1] * steps[1:]
        if (turns >= 0).sum() < _LEAST_SHARE_IN_ORDER * np.isfinite(turns).sum():
            around[:] = _NO_ROW
        return order

    def allows(self, rows: Indices, line: Indices, chainage: Floats) -> Flags:
        """False only where a row is inside a run that is in order, and the place is out of that order."""
        is_inside, is_between = self._between(rows, line, chainage)
        return ~is_inside | is_between

    def detour(self, rows: Indices, line: Indices, chainage: Floats) -> Floats:
        """How far each place is from a sound neighbour whose run it continues; infinite if it does not."""
        earlier, before, after, later = self.around[:, rows]
        onward, back = self._advance(before, line, chainage), self._advance(after, line, chainage)
        beyond_ends = np.minimum(
            np.where(onward * self._step(earlier, before) > 0, np.abs(onward), np.inf),
            np.where(back * self._step(later, after) > 0, np.abs(back), np.inf),
        )
        is_inside, is_between = self._between(rows, line, chainage)
        return np.where(is_inside, np.where(is_between, np.abs(onward), np.inf), beyond_ends)

    def _between(self, rows: Indices, line: Indices, chainage: Floats) -> tuple[Flags, Flags]:
        earlier, before, after, later = self.around[:, rows]
        span = self._step(before, after)
        turns_back = (self._step(earlier, before) * span < 0) | (self._step(after, later) * span < 0)
        onward = self._advance(before, line, chainage) * np.sign(span)
        return (np.abs(span) > 0) & ~turns_back, (onward > 0) & (onward < np.abs(span))

    def _step(self, start: Indices, end: Indices) -> Floats:
        return self._advance(start, self.line[end], self.chainage[end])

    def _advance(self, start: Indices, line: Indices, chainage: Floats) -> Floats:
        """From rows to places, the shorter way round a closed line; NaN between lines, or from no row."""
        advance, circuit = chainage - self.chainage[start], self.circuit[line]
        advance -= circuit * np.round(advance / np.maximum(circuit, 1e-9))
        return np.where(self.line[start] == line, advance, np.nan)
