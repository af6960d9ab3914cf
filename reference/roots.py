"""One safeguarded root finder for every equation in one unknown."""

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from .earth import Earth, Real

Found = TypeVar("Found")


class Trial(NamedTuple, Generic[Found]):
    """A function's value, Newton's step from there if it is known, and what was found on the way."""

    value: Real
    step: Real | None
    found: Found


def find_root(
    earth: Earth, evaluate: Callable[[Real], Trial[Found]], bounds: tuple[Real, Real], start: Real, goal: Real
) -> Trial[Found]:
    """Where a function rises through zero within `bounds`, or else the bound that it presses against.

    Newton's or the secant's step is taken while it makes progress, and bisection otherwise. The search
    ends when the value is within `goal` of zero or the bracket closes, so callers check the value.
    """
    low, high = bounds
    untried = {low, high}
    here = min(max(start, low), high)
    history: list[tuple[Real, Real]] = []
    for _ in range(12 * earth.math.dps):
        trial = evaluate(here)
        if abs(trial.value) <= goal:
            break
        untried.discard(here)
        low, high = (here, high) if trial.value < 0 else (low, here)
        step = _secant_step(history, here, trial.value) if trial.step is None else trial.step
        stalled = len(history) > 2 and abs(trial.value) > abs(history[-3][1]) / 2
        history.append((here, trial.value))
        here = min(max(here + step, low), high)
        if here not in untried and (stalled or not low < here < high):
            here = (low + high) / 2
            if not low < here < high:
                break
    return trial


def _secant_step(history: list[tuple[Real, Real]], here: Real, value: Real) -> Real:
    if not history or history[-1][1] == value:
        return 0
    before, value_before = history[-1]
    return value * (before - here) / (value - value_before)
