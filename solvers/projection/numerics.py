"""Periodic integrals and bracketed roots, and the way out of a problem that has no safe answer."""

import math
import sys
from collections.abc import Callable
from operator import mul

EPSILON = sys.float_info.epsilon

# Each harmonic is under a two-hundredth of the last, so seven samples reach the limit of a double.
_ANGLES = [(index + 0.5) * math.pi / 14 for index in range(7)]
SAMPLE_SINES_SQUARED = [math.sin(angle) ** 2 for angle in _ANGLES]
_WEIGHTS = [[2 * math.cos(2 * order * angle) / (7 * order) for angle in _ANGLES] for order in range(1, 7)]


class OutOfScopeError(Exception):
    """The problem is to be declined; the message says why."""


class PeriodicIntegral:
    """The integral of 1 + g(sin² x), for a small smooth g given at `SAMPLE_SINES_SQUARED`."""

    __slots__ = ("_harmonics", "mean")

    def __init__(self, samples: list[float]) -> None:
        self.mean = 1 + sum(samples) / len(samples)
        self._harmonics = [sum(map(mul, weights, samples)) for weights in _WEIGHTS]

    def over(self, start: float, span: float) -> float:
        """From `start` to `start + span`, with full relative precision however short the span."""
        twice_middle = 2 * start + span
        ripple = 0.0
        for order, harmonic in enumerate(self._harmonics, 1):
            ripple += harmonic * math.cos(order * twice_middle) * math.sin(order * span)
        return self.mean * span + ripple

    def span_for(self, start: float, value: float) -> float:
        """The span from `start` over which the integral reaches `value`."""
        span = value / self.mean
        for _ in range(12):  # the integrand is within 2% of its mean, so a step gains over 1.5 digits
            step = (value - self.over(start, span)) / self.mean
            span += step
            if abs(step) <= 1e-15 * abs(span):
                break
        return span


def ellipse_arc(stretch: float) -> PeriodicIntegral:
    """The integral of √(1 + stretch · sin² x)."""
    terms = [stretch * each for each in SAMPLE_SINES_SQUARED]
    return PeriodicIntegral([term / (1 + math.sqrt(1 + term)) for term in terms])


def find_root(function: Callable[[float], float], low: float, high: float, small: float) -> float:
    """A point between two of opposite sign where |function| ≤ `small`, or as near as doubles allow.

    The section is cut again where its chord meets zero (false position, Illinois form).
    """
    at_low, at_high = function(low), function(high)
    for _ in range(100):
        cut = high - at_high * (high - low) / (at_high - at_low)
        at_cut = function(cut)
        if abs(at_cut) <= small or cut in (low, high):
            return cut
        if (at_cut < 0) == (at_high < 0):
            at_low /= 2
        else:
            low, at_low = high, at_high
        high, at_high = cut, at_cut
    raise ArithmeticError("re-segmenting did not converge")


def doubtful_range(
    rising: Callable[[float], float], root: float, doubt: float, step: float
) -> tuple[float, float]:
    """The part of [0, 1] around a root beyond which a rising function has its sign despite `doubt`."""

    def edge(direction: int, end: float) -> float:
        fraction, reach = root, step
        while fraction != end and not direction * rising(fraction) > doubt:
            fraction = min(max(root + direction * reach, 0.0), 1.0)
            reach *= 2
        return fraction

    return edge(-1, 0.0), edge(1, 1.0)
