"""Ball's semi-graphical step: every root, roughly, from closed forms on a sphere that touches the surface.

Vectors here are in a local frame with z up. Roots are sought on the plane z = 1, where a great circle is
a straight line and where features that are metres apart lose no digits.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from .features import Segment
from .surface import Surface
from .vectors import Vector

ZERO = Vector(0.0, 0.0, 0.0)
ZENITH = Vector(0.0, 0.0, 1.0)


@dataclass(frozen=True)
class GreatCircle:
    """The directions at right angles to `pole`."""

    pole: Vector

    def cut(self, base: Vector, along: Vector) -> list[float]:
        """Each t at which base + t along lies on this curve."""
        slope = self.pole.dot(along)
        return [-self.pole.dot(base) / slope] if slope else []


@dataclass(frozen=True)
class Conic:
    """The directions as far from `focus` as from the great circle about `pole`, or a set angle from it."""

    focus: Vector
    pole: Vector
    sine_of_angle: float = 0.0

    def cut(self, base: Vector, along: Vector) -> list[float]:
        """Each t at which base + t along lies on this curve."""
        square, half_linear, constant = (
            self._form(along, along),
            self._form(base, along),
            self._form(base, base),
        )
        discriminant = half_linear**2 - square * constant
        if not discriminant > 0:
            return []
        larger = -half_linear - math.copysign(math.sqrt(discriminant), half_linear)
        return [constant / larger, larger / square] if square else [constant / larger]

    def _form(self, first: Vector, second: Vector) -> float:
        from_focus = first.cross(self.focus).dot(second.cross(self.focus))
        from_circle = first.dot(self.pole) * second.dot(self.pole)
        return from_focus - from_circle - self.sine_of_angle**2 * first.dot(second)


Curve: TypeAlias = GreatCircle | Conic


class Sketch:
    """The surface as seen from where its normal at `origin` meets the polar axis."""

    def __init__(self, surface: Surface, origin: Vector) -> None:
        self.surface, self.origin = surface, origin
        self.radius = abs(surface.gradient(origin))
        self.up = surface.up(origin)
        aside = ZENITH if abs(self.up.z) < 0.5 else Vector(1.0, 0.0, 0.0)
        self.right = aside.cross(self.up).unit()
        self.ahead = self.up.cross(self.right)

    def turned(self, vector: Vector) -> Vector:
        """A geocentric direction in the local frame."""
        return Vector(vector.dot(self.right), vector.dot(self.ahead), vector.dot(self.up))

    def direction(self, point: Vector) -> Vector:
        return (self.turned(point - self.origin) + ZENITH * self.radius).unit()

    def pole(self, segment: Segment) -> Vector:
        return self.direction(segment.start).cross(self.direction(segment.end)).unit()

    def bisector(self, first: Vector, second: Vector) -> GreatCircle:
        one, other = self.direction(first), self.direction(second)
        # Subtracting two heights that are both nearly 1 would lose the digits that place the circle.
        rise = (abs(other - ZENITH) ** 2 - abs(one - ZENITH) ** 2) / 2
        return GreatCircle(Vector(one.x - other.x, one.y - other.y, rise))

    def crossings(self, circle: GreatCircle, curve: Curve) -> Iterator[Vector]:
        """The points of the surface where two curves cross, on the origin's half of the sphere."""
        pole = circle.pole
        if not (level := math.hypot(pole.x, pole.y)):
            return
        base = Vector(-pole.z * pole.x / level**2, -pole.z * pole.y / level**2, 1.0)
        along = Vector(-pole.y / level, pole.x / level, 0.0)
        for step in curve.cut(base, along):
            local = (base + along * step).unit()
            ray = self.right * local.x + self.ahead * local.y + self.up * local.z
            yield self.surface.pierce(self.origin + (ray - self.up) * self.radius, ray)
