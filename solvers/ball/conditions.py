"""The three kinds of equation that make up Ball's options; an option is two of them.

Each is stated on chords (Ball's plane or quadric), over the surface (what it stands for) and in the sketch.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from .features import Control, Point, Segment
from .sketch import ZERO, Conic, Curve, GreatCircle, Sketch
from .vectors import Vector


class Residual(NamedTuple):
    """By how many metres a point misses an equation, within `slack`, and how that changes as it moves."""

    value: float
    gradient: Vector
    slack: float
    bend: float = 0.0
    """A bound on the second derivative along the curve on which the equation holds."""


@dataclass(frozen=True)
class Equidistant:
    """As far from one feature as from another: a plane for two points, and otherwise a quadric."""

    first: Control
    second: Control

    def on_chords(self, point: Vector) -> Residual:
        first, second = self.first, self.second
        one, other = first.chord_from(point), second.chord_from(point)
        if isinstance(first, Point) and isinstance(second, Point):
            between = second.place - first.place
        else:
            between = other - one
        # The difference of the squares, scaled to metres.
        gradient = between * (2 / (abs(one) + abs(other)))
        return Residual(-gradient.dot(one + other) / 2, gradient, first.surface.rounding)

    def on_surface(self, point: Vector) -> Residual:
        surface = self.first.surface
        one, other = self.first.foot(point), self.second.foot(point)
        gradient = surface.heading(point, other.point) - surface.heading(point, one.point)
        # Lengths in nearly the same direction have nearly the same error.
        length_slack = surface.length_slack(one.distance) * min(2.0, 6 * abs(gradient))
        slack = one.slack + other.slack + length_slack
        bend = self._bend(abs(gradient), one.distance, slack)
        return Residual(one.distance - other.distance, gradient, slack, bend)

    def _bend(self, steepness: float, distance: float, slack: float) -> float:
        """Two features of a kind give a nearly straight line; a point and a segment give a parabola."""
        surface = self.first.surface
        if type(self.first) is type(self.second):
            return steepness * surface.eccentricity_squared / surface.radius
        point_off_line = steepness**2 * distance / 2
        return steepness**2 / distance if point_off_line > 4 * slack else math.inf

    def curves(self, sketch: Sketch) -> list[Curve]:
        match self.first, self.second:
            case Point() as first, Point() as second:
                return [sketch.bisector(first.place, second.place)]
            case (Point() as point, Segment() as segment) | (Segment() as segment, Point() as point):
                return [Conic(sketch.direction(point.place), sketch.pole(segment))]
        one, other = (sketch.pole(each) for each in (self.first, self.second) if isinstance(each, Segment))
        return [GreatCircle(one - other), GreatCircle(one + other)]


@dataclass(frozen=True)
class AtRange:
    """At a given distance from a point: a sphere."""

    centre: Point
    distance: float

    def on_chords(self, point: Vector) -> Residual:
        radius = point - self.centre.place
        return Residual(abs(radius) - self.distance, radius.unit(), self.centre.surface.rounding)

    def on_surface(self, point: Vector) -> Residual:
        surface, foot = self.centre.surface, self.centre.foot(point)
        slack = foot.slack + surface.length_slack(foot.distance)
        gradient = surface.heading(point, foot.point) * -1
        return Residual(foot.distance - self.distance, gradient, slack, 2 / foot.distance)

    def curves(self, sketch: Sketch) -> list[Curve]:
        return [Conic(sketch.direction(self.centre.place), ZERO, math.sin(self.distance / sketch.radius))]


@dataclass(frozen=True)
class Abeam:
    """At right angles to a baseline at one of its points: a plane.

    The baseline's forward direction is `chord` in Ball's model and `tangent` on the surface.
    """

    origin: Point
    chord: Vector
    tangent: Vector
    tangent_slack: float

    def on_chords(self, point: Vector) -> Residual:
        return Residual(self.chord.dot(point - self.origin.place), self.chord, self.origin.surface.rounding)

    def on_surface(self, point: Vector) -> Residual:
        surface, place = self.origin.surface, self.origin.place
        lever = abs((point - place).without(surface.up(place)))
        value = lever * surface.heading(place, point).dot(self.tangent)
        turn_slack = self.tangent_slack + surface.heading_slack(surface.length(place, point))
        gradient = self.tangent.without(surface.up(point))
        return Residual(value, gradient, self.origin.slack + lever * turn_slack, 2 / surface.radius)

    def curves(self, sketch: Sketch) -> list[Curve]:
        return [GreatCircle(sketch.turned(self.tangent).without(sketch.direction(self.origin.place)))]


Condition: TypeAlias = Equidistant | AtRange | Abeam
