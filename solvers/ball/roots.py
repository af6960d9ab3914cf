"""Solving two conditions on the ellipsoid, and choosing the root that Ball leaves to a person."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ...geodesy.problems import FOOT_SLACK_M
from .conditions import Condition, Residual
from .features import Control, Foot, Point
from .sketch import GreatCircle, Sketch
from .surface import NoRootError, OutOfScopeError, Surface
from .vectors import Vector

MOST_STEPS = 25
# The sketch is trusted to this factor in a root's distance.
SKETCH_MARGIN = 2.0
BEYOND_REACH = "the answer, if there is one, is too far from its features for chords"


class Estimate(NamedTuple):
    """A point within `slack` metres of the true, geodesic answer, and its distance from the features."""

    point: Vector
    slack: float
    distance: float


def iterate(
    surface: Surface, first: Callable[[Vector], Residual], second: Callable[[Vector], Residual], point: Vector
) -> tuple[Vector, int]:
    """The root near a point, and the number of steps to it.

    A step cuts the ellipsoid with the line in which the equations' tangent planes meet. For two planes
    that is Ball's closed form, and otherwise it is his Newton iteration.
    """
    for step in range(1, MOST_STEPS + 1):
        one, other = first(point), second(point)
        line = one.gradient.cross(other.gradient)
        shift = (other.gradient * one.value - one.gradient * other.value).cross(line)
        point = surface.pierce(point - shift * (1 / line.dot(line)), line)
        if abs(one.value) <= one.slack and abs(other.value) <= other.slack:
            return point, step
    raise NoRootError("the iteration did not converge")


def falls_on_segment(foot: Foot, slack: float = 0.0) -> bool:
    """Whether a foot counts as between its segment's ends; an error where that cannot be told."""
    excess = foot.overshoot - FOOT_SLACK_M
    if not abs(excess) > foot.overshoot_slack + slack:
        raise NoRootError("a foot is too near the end of its segment to tell whether it is on it")
    return excess < 0


@dataclass(frozen=True)
class Construction:
    """One of Ball's options with its data. The first condition is a great circle in the sketch.

    `leftward` picks between roots: whether the second condition's gradient must point to the left of the
    first's. Sides and senses of rotation all come down to that sign. None takes the nearest root.
    """

    controls: tuple[Control, ...]
    first: Condition
    second: Condition
    leftward: bool | None

    @property
    def surface(self) -> Surface:
        return self.controls[0].surface

    def locate(self) -> Estimate:
        """The nearest root over the surface that keeps the problem's rules."""
        found: list[Estimate] = []
        seeds = sorted(self._seeds(), key=lambda seed: seed.distance)
        for seed in seeds:
            nearest = min((each.distance for each in found), default=math.inf)
            if seed.distance > min(SKETCH_MARGIN * nearest, 1.1 * self.surface.reach):
                break
            if root := self._examine(seed):
                found.append(root)
        if not found:
            raise self._absence(seeds)
        best, *others = sorted(found, key=lambda root: root.distance)
        if any(other.distance - best.distance <= other.slack + best.slack for other in others):
            raise NoRootError("two roots are equally near")
        return best

    def _seeds(self) -> list[Estimate]:
        """Every root of the sketch, with the distance it may move when it is refined."""
        control = next((each for each in self.controls if isinstance(each, Point)), self.controls[0])
        origin = control.place if isinstance(control, Point) else control.at(control.sweep / 2)
        sketch = Sketch(self.surface, origin)
        seeds = []
        for circle in self.first.curves(sketch):
            assert isinstance(circle, GreatCircle)
            for curve in self.second.curves(sketch):
                for point in sketch.crossings(circle, curve):
                    if isinstance(control, Point):
                        distance = self.surface.length(origin, point)
                    else:
                        sine = abs(sketch.pole(control).dot(sketch.direction(point)))
                        distance = sketch.radius * math.asin(min(1.0, sine))
                    seeds.append(Estimate(point, distance / 2, distance))
        return seeds

    def _examine(self, seed: Estimate) -> Estimate | None:
        """The root at a seed, or None if it breaks a rule. Doubt is an error: this may be the answer."""
        point, _ = iterate(self.surface, self.first.on_surface, self.second.on_surface, seed.point)
        one, other = self.first.on_surface(point), self.second.on_surface(point)
        determinant = one.gradient.cross(other.gradient).dot(self.surface.up(point))
        gain, other_gain = abs(other.gradient) / abs(determinant), abs(one.gradient) / abs(determinant)
        step = (abs(one.value) + one.slack) * gain + (abs(other.value) + other.slack) * other_gain
        # Kantorovich's condition: the true equations have one root within twice Newton's step.
        isolated = step * (one.bend * gain + other.bend * other_gain) <= 0.5
        if not (isolated and step <= seed.distance / 16 and abs(point - seed.point) <= seed.slack):
            raise NoRootError("the geometry is too weak to tell one root from another")
        if self.leftward is not None and self.leftward != (determinant > 0):
            return None
        feet = [control.foot(point) for control in self.controls]
        # Worst first, so that a foot clearly off its segment settles the matter before one in doubt.
        worst_first = sorted(feet, key=lambda foot: foot.overshoot_slack - foot.overshoot)
        if not all(falls_on_segment(foot, 4 * step) for foot in worst_first):
            return None
        distance_slack = feet[0].slack + self.surface.length_slack(feet[0].distance)
        return Estimate(point, 2 * step + distance_slack, feet[0].distance)

    def _absence(self, seeds: list[Estimate]) -> Exception:
        three_points = len(self.controls) == 3 and all(isinstance(each, Point) for each in self.controls)
        if three_points or any(seed.distance > self.surface.reach for seed in seeds):
            return OutOfScopeError(BEYOND_REACH)
        return NoRootError("no root within reach is on the side asked for, with every foot on its segment")
