"""Many bracketed roots at once."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from ....geodesy.arrays import Floats, Indices

Function: TypeAlias = Callable[[Indices, Floats], Floats]
"""Takes the cases to evaluate and a distance along a leg for each."""

_MOST_STEPS = 200
_RESOLUTION_M = 1e-9


def sign_changes(
    function: Function, cases: Indices, low: Floats, high: Floats, *, rising: bool = False
) -> tuple[Indices, Floats]:
    """The places in `cases` whose function changes sign from `low` to `high`, and a root of each.

    With `rising`, only changes from negative to positive count.
    """
    at_low, at_high = function(cases, low), function(cases, high)
    found = np.flatnonzero((at_low <= 0) & (at_high >= 0) if rising else at_low * at_high <= 0)
    return found, _refine(function, cases[found], low[found], high[found], at_low[found], at_high[found])


def _refine(
    function: Function, cases: Indices, old: Floats, new: Floats, at_old: Floats, at_new: Floats
) -> Floats:
    """False position with Anderson and Björck's weights. Every fourth step bisects, so it cannot stall."""
    best = np.where(np.abs(at_old) < np.abs(at_new), old, new)
    least = np.minimum(np.abs(at_old), np.abs(at_new))
    for step in range(1, _MOST_STEPS):
        wide = np.abs(new - old) > np.maximum(_RESOLUTION_M, 2 * np.spacing(np.abs(new)))
        live = np.flatnonzero(wide & (least > _RESOLUTION_M))
        if not len(live):
            break
        share = 0.5 if step % 4 == 0 else at_new[live] / (at_new[live] - at_old[live])
        trial = new[live] + share * (old[live] - new[live])
        value = function(cases[live], trial)
        crossed = value * at_new[live] < 0
        weight = 1 - value / at_new[live]
        old[live] = np.where(crossed, new[live], old[live])
        at_old[live] = np.where(crossed, at_new[live], at_old[live] * np.where(weight > 0, weight, 0.5))
        new[live], at_new[live] = trial, value
        best[live] = np.where(np.abs(value) <= least[live], trial, best[live])
        least[live] = np.minimum(np.abs(value), least[live])
    return best
