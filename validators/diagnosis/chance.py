"""How often a cause would fit by accident, and which fits are therefore named.

A point that is `astray` metres out for an unknown reason could as well be half as far again, or half as
far. So each trial that brings it within `astray / 2` of the line (a *rival*) lands evenly in that band.
"""

from dataclasses import replace

import numpy as np

from ...geodesy.arrays import Floats, Indices
from .cause import Cause

GREATEST_CHANCE = 0.04
BAND = 0.5
_OUTCLASSED = 100
"""A fit that is this many times likelier to be an accident than a point's best fit is taken for one."""
_PEER_FACTOR = 2
_FINEST_M = 1e-4
"""No fit counts as closer than this, so that the noise of arithmetic decides nothing."""


def accident(rivals: Floats | Indices | float, miss: Floats, rounding: Floats, astray: Floats) -> Floats:
    """The chance that one of the rivals misses by as little. A miss within rounding counts as rounding."""
    target = np.maximum(np.maximum(miss, rounding), _FINEST_M)
    return np.asarray(np.minimum(np.maximum(rivals, 1) * target / np.maximum(BAND * astray, _FINEST_M), 1))


def credible(fits: dict[int, list[Cause]], failing: Indices, offset: Floats) -> dict[int, list[Cause]]:
    """The fits that stand, best first. Among many points that are about as far out, a few fit by luck:
    so a chance is multiplied by the number of such peers for each one of them that has a fit."""
    best = {row: min(cause.chance for cause in causes) for row, causes in fits.items()}
    fitting = [row for row, chance in best.items() if chance <= GREATEST_CHANCE]
    crowds = _peers(offset[fitting], offset[failing]) / _peers(offset[fitting], offset[fitting])
    named = {}
    for row, crowd in zip(fitting, crowds.tolist(), strict=True):
        most = min(GREATEST_CHANCE / crowd, _OUTCLASSED * best[row])
        ranked = sorted(fits[row], key=lambda cause: cause.chance)
        if kept := [replace(cause, chance=cause.chance * crowd) for cause in ranked if cause.chance <= most]:
            named[row] = kept
    return named


def _peers(offset: Floats, among: Floats) -> Indices:
    ordered = np.sort(among)
    return np.searchsorted(ordered, offset * _PEER_FACTOR, "right") - np.searchsorted(
        ordered, offset / _PEER_FACTOR
    )
