"""The exact answer of Ball's chord model, which tells a solver's own error from the method's.

The model: a base point is its geocentric position, a segment is the straight line through its ends, a
distance is a straight line in space, and the answer lies on the ellipsoid. Each problem is three
equations in x, y and z, in metres, solved by Newton's method from the caller's guess.

Key: a is `radius`, a²/b² is `stretch`. The *hub* of two points is the point of the polar axis that is
equally far from both.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeAlias

import mpmath

from ..geodesy import Ellipsoid, Feature, Leg, Position
from ..geodesy.problems import (
    AtDistance,
    Midpoint,
    OnBisector,
    OnPerpendicular,
    Problem,
    Solution,
    TurningPoint,
    ball_option,
)

Real: TypeAlias = Any
Triple: TypeAlias = Sequence[Real]
Field: TypeAlias = Callable[[Triple], tuple[Real, Triple]]
"""A length that depends on a point, with its gradient. An equation is a field that must be zero."""

GUARD_DIGITS = 15
MOST_STEPS = 40
# Rounding an answer to degrees in doubles moves it by less than this multiple of a.
OUTPUT_ROUNDING = 3e-16


class _OutsideModelError(Exception):
    """The problem has no counterpart on chords."""


def solve_chord_model(problem: Problem, *, guess: Position, digits: int = 40) -> Solution:
    """The root of Ball's equations that Newton's method reaches from `guess`.

    The guess alone chooses the root: sides, senses and the ends of segments are not checked. A float
    stands for its shortest decimal. The root is solved only if every residual, and the step that they
    call for, is below a × 10^-digits. `distance_m` is the common chord, and `accuracy` bounds the
    distance from the model's exact root, not from the geodesic one.
    """
    if ball_option(problem) is None:
        return Solution.declined("Ball's paper has no option for this problem")
    model = _Model(problem.ellipsoid, digits)
    try:
        distance, equation, other_equation = model.state(problem)
        point, steps = model.find_root(equation, other_equation, model.place(guess))
        return Solution(
            positions=(model.position(point),),
            distance_m=float(distance(point)[0]),
            accuracy=float(model.radius * OUTPUT_ROUNDING + model.tolerance),
            iterations=steps,
        )
    except _OutsideModelError as error:
        return Solution.declined(str(error))
    except ArithmeticError as error:
        return Solution.failed(str(error) or "the equations are singular")


@cache
def _context(digits: int) -> Any:
    """A context of our own, so that nobody else's precision is read or changed."""
    context = mpmath.MPContext()
    context.dps = digits + GUARD_DIGITS
    return context


class _Model:
    def __init__(self, ellipsoid: Ellipsoid, digits: int) -> None:
        self.context = _context(digits)
        self.radius = self.exact(ellipsoid.semi_major_axis)
        flattening = 1 / self.exact(ellipsoid.inverse_flattening) if ellipsoid.flattening else self.exact(0)
        self.stretch = 1 / (1 - flattening) ** 2
        self.tolerance = self.radius / 10**digits

    def exact(self, number: float) -> Real:
        value = self.context.mpf(repr(float(number)))
        if not self.context.isfinite(value):
            raise _OutsideModelError(f"{number} is not a finite number")
        return value

    def state(self, problem: Problem) -> tuple[Field, Field, Field]:
        """The common distance, and the two equations that hold beside the ellipsoid's."""
        match problem:
            case Midpoint():
                return self._midpoint(problem)
            case TurningPoint():
                first, second, third = map(self.distance_to, problem.features)
                return first, _equal(first, second), _equal(first, third)
            case AtDistance():
                first, second = self.distance_to(problem.first), self.distance_to(problem.second)
                length = self.exact(problem.distance_m)
                return first, _equal(first, second), _equal(first, lambda _: (length, (0, 0, 0)))
            case OnPerpendicular():
                start, end = self.ends(problem.segment)
                origin, normal = self.part_way(start, end, self.exact(problem.fraction)), _minus(end, start)
            case OnBisector():
                (before, origin), (_, after) = self.ends(problem.first), self.ends(problem.second)
                normal = _minus(self.unit(_minus(after, origin)), self.unit(_minus(before, origin)))
            case _:
                raise _OutsideModelError("Ball's paper has no option for this problem")
        distance = self.distance_from(origin)
        return distance, self.plane(origin, normal), _equal(distance, self.distance_to(problem.other))

    def _midpoint(self, problem: Midpoint) -> tuple[Field, Field, Field]:
        point = self.place(problem.point)
        if isinstance(problem.other, Leg):
            start, end = self.ends(problem.other)
            normal = _minus(end, start)
        else:
            other = self.place(problem.other)
            normal = _cross(_minus(other, point), _minus(self.hub(point, other), point))
        distance = self.distance_from(point)
        return distance, self.plane(point, normal), _equal(distance, self.distance_to(problem.other))

    def find_root(self, first: Field, second: Field, point: Triple) -> tuple[Triple, int]:
        for steps in range(MOST_STEPS):
            equations = first(point), second(point), self.height(point)
            residuals, (one, two, three) = [each[0] for each in equations], [each[1] for each in equations]
            adjugate = _cross(two, three), _cross(three, one), _cross(one, two)
            determinant = self.context.fdot(one, adjugate[0])
            step = [self.context.fdot(row, residuals) / determinant for row in zip(*adjugate, strict=True)]
            if all(abs(each) < self.tolerance for each in (*residuals, *step)):
                return point, steps
            point = _minus(point, step)
        raise ArithmeticError("no root was found near the guess")

    def height(self, point: Triple) -> tuple[Real, Triple]:
        """The ellipsoid's equation, scaled to be about the height above it."""
        gradient = [point[0] / self.radius, point[1] / self.radius, point[2] * self.stretch / self.radius]
        return (self.context.fdot(gradient, point) - self.radius) / 2, gradient

    def plane(self, through: Triple, normal: Triple) -> Field:
        normal = self.unit(normal)
        return lambda point: (self.context.fdot(normal, _minus(point, through)), normal)

    def distance_to(self, feature: Feature) -> Field:
        if isinstance(feature, Position):
            return self.distance_from(self.place(feature))
        start, end = self.ends(feature)
        along = self.unit(_minus(end, start))

        def from_line(point: Triple) -> tuple[Real, Triple]:
            offset = _minus(point, start)
            return self.polar(_minus(offset, _times(along, self.context.fdot(offset, along))))

        return from_line

    def distance_from(self, origin: Triple) -> Field:
        return lambda point: self.polar(_minus(point, origin))

    def hub(self, first: Triple, second: Triple) -> Triple:
        """Ball's z₄, with the difference of the two z cancelled."""
        return 0, 0, (1 - self.stretch) * (first[2] + second[2]) / 2

    def part_way(self, start: Triple, end: Triple, fraction: Real) -> Triple:
        """The point of the ellipsoid that divides the angle between two points at their hub."""
        context, hub = self.context, self.hub(start, end)
        first, last = _minus(start, hub), _minus(end, hub)
        angle = context.atan2(self.polar(_cross(first, last))[0], context.fdot(first, last))
        x, y, z = _minus(
            _times(last, context.sin(fraction * angle)), _times(first, context.sin((fraction - 1) * angle))
        )
        square, half_linear = x**2 + y**2 + self.stretch * z**2, self.stretch * z * hub[2]
        constant = self.stretch * hub[2] ** 2 - self.radius**2
        scale = (context.sqrt(half_linear**2 - square * constant) - half_linear) / square
        return x * scale, y * scale, z * scale + hub[2]

    def ends(self, leg: Leg) -> tuple[Triple, Triple]:
        if leg.line.is_rhumb:
            raise _OutsideModelError(f"a {leg.line} has no chord model")
        return self.place(leg.start), self.place(leg.end)

    def place(self, position: Position) -> Triple:
        cos_lat, sin_lat = self.context.cospi_sinpi(self.exact(position.lat) / 180)
        cos_lon, sin_lon = self.context.cospi_sinpi(self.exact(position.lon) / 180)
        prime_vertical = self.radius / self.context.sqrt(cos_lat**2 + sin_lat**2 / self.stretch)
        return _times((cos_lat * cos_lon, cos_lat * sin_lon, sin_lat / self.stretch), prime_vertical)

    def position(self, point: Triple) -> Position:
        context, (x, y, z) = self.context, point
        lat, lon = context.atan2(z * self.stretch, context.hypot(x, y)), context.atan2(y, x)
        return Position(float(context.degrees(lat)), float(context.degrees(lon)))

    def polar(self, vector: Triple) -> tuple[Real, Triple]:
        """A vector's length and direction."""
        length = self.context.sqrt(self.context.fdot(vector, vector))
        return length, _times(vector, 1 / length)

    def unit(self, vector: Triple) -> Triple:
        return self.polar(vector)[1]


def _equal(first: Field, second: Field) -> Field:
    def difference(point: Triple) -> tuple[Real, Triple]:
        (value, gradient), (other_value, other_gradient) = first(point), second(point)
        return value - other_value, _minus(gradient, other_gradient)

    return difference


def _minus(first: Triple, second: Triple) -> Triple:
    return [one - other for one, other in zip(first, second, strict=True)]


def _times(vector: Triple, factor: Real) -> Triple:
    return [each * factor for each in vector]


def _cross(first: Triple, second: Triple) -> Triple:
    return [first[axis - 2] * second[axis - 1] - first[axis - 1] * second[axis - 2] for axis in range(3)]
