"""Salient points and segments, each measured in two ways: by Ball's chords, and over the surface.

Only chords go into an answer. The surface estimates choose the root and bound the method error.
"""

import math
from typing import NamedTuple, TypeAlias

from .surface import NoRootError, Surface
from .vectors import Vector

MOST_FOOT_STEPS = 20


class Foot(NamedTuple):
    """The nearest point of a feature over the surface, and the distance to it. All in metres."""

    point: Vector
    distance: float
    slack: float
    """How far the feature may be from its true place. The length has a slack of its own."""
    overshoot: float = -math.inf
    """How far the foot is beyond the nearer end of a segment; negative between the ends."""
    overshoot_slack: float = 0.0


class Point:
    """A salient point, or a chosen point of a segment that is known within `slack`."""

    def __init__(self, surface: Surface, place: Vector, slack: float = 0.0) -> None:
        self.surface = surface
        self.place = place
        self.slack = slack + surface.rounding

    def chord_from(self, point: Vector) -> Vector:
        return self.place - point

    def foot(self, point: Vector) -> Foot:
        return Foot(self.place, self.surface.length(point, self.place), self.slack)


class Segment:
    """The chord between two points, and the arc above it in the plane of Ball's option P1P1.

    That plane holds the `hub`: the point of the polar axis that is equally far from both ends. Points of
    the arc are named by their angle at the hub, from 0 at the start to `sweep` at the end.
    """

    def __init__(self, surface: Surface, start: Vector, end: Vector) -> None:
        self.surface, self.start, self.end = surface, start, end
        chord, middle = end - start, (start + end) * 0.5
        self.direction = chord.unit()
        self.hub = middle - surface.gradient(middle)
        self.spoke = abs(start - self.hub)
        self.outward = (start - self.hub).unit()
        self.onward = chord.without(self.outward).unit()
        self.sweep = 2 * math.atan2(abs(chord) / 2, abs(middle - self.hub))

    def chord_from(self, point: Vector) -> Vector:
        """The perpendicular from a point to the chord's line."""
        return (self.start - point).without(self.direction)

    def at(self, angle: float) -> Vector:
        if angle in (0, self.sweep):
            return self.end if angle else self.start
        ray = self.outward * math.cos(angle) + self.onward * math.sin(angle)
        return self.surface.pierce(self.hub + ray * self.spoke, ray)

    def slack_at(self, angle: float) -> float:
        """How far `at` may be from the geodesic's point at the same fraction of its length."""
        surface, rest, span = self.surface, self.sweep - angle, self._span(angle)
        twist = abs(angle * rest) * (abs(angle - rest) / 6 + span**2 / 12)
        leverage = (abs(angle) + abs(rest)) / self.sweep
        return surface.eccentricity_squared * surface.radius * twist + surface.rounding * leverage

    def tangent(self, point: Vector) -> Vector:
        """The forward direction at a point of the arc."""
        return self.outward.cross(self.onward).cross(self.surface.gradient(point)).unit()

    def tangent_slack(self, angle: float) -> float:
        """In radians."""
        twist = self.surface.eccentricity_squared * (2 * self._span(angle) - self.sweep) ** 2 / 5
        return twist + 2 * self.surface.rounding / (self.spoke * self.sweep)

    def foot(self, point: Vector) -> Foot:
        """The foot of the geodesic perpendicular, on the arc or on its continuation."""
        surface, spoke = self.surface, point - self.hub
        angle = math.atan2(spoke.dot(self.onward), spoke.dot(self.outward))
        for _ in range(MOST_FOOT_STEPS):
            place, slack = self.at(angle), self.slack_at(angle)
            distance = surface.length(place, point)
            if distance <= slack:
                raise NoRootError("a point lies on a segment's own line")
            lever = self.spoke * math.tan(distance / self.spoke)
            along_slack = slack + abs(lever) * (self.tangent_slack(angle) + surface.heading_slack(distance))
            along = lever * surface.heading(place, point).dot(self.tangent(place))
            if abs(along) <= along_slack / 4 + surface.rounding:
                along_slack += abs(along)
                overshoot = max(-angle, angle - self.sweep) * self.spoke
                return Foot(place, distance, slack + along_slack**2 / distance, overshoot, along_slack)
            angle += math.atan(along / self.spoke)
        raise NoRootError("the foot of a perpendicular was not found")

    def _span(self, angle: float) -> float:
        """The angle that holds both ends and this point."""
        return max(self.sweep, angle, self.sweep - angle)


Control: TypeAlias = Point | Segment
