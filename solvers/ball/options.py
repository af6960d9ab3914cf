"""Ball's ten options, each as the planes and quadrics that define it."""

from typing import NamedTuple

from ...geodesy import Feature, Leg, Position
from ...geodesy.problems import AtDistance, Midpoint, OnBisector, OnPerpendicular, Side, TurningPoint
from .conditions import Abeam, AtRange, Equidistant
from .features import Control, Point, Segment
from .roots import BEYOND_REACH, Construction, Estimate, falls_on_segment, iterate
from .surface import NoRootError, OutOfScopeError, Surface
from .vectors import Vector


class Answer(NamedTuple):
    """The chord model's root, what it stands for, and a feature to measure its distance from."""

    point: Vector
    estimate: Estimate
    control: Control
    steps: int = 0


def midpoint(surface: Surface, problem: Midpoint) -> Answer:
    """P1P1 and P1L1."""
    point, other = _point(surface, problem.point), _control(surface, problem.other)
    if isinstance(other, Point):
        estimate = _halfway(point, other.place, other.slack)
        return Answer(estimate.point, estimate, point)
    if surface.length(point.place, other.at(other.sweep / 2)) > 1.5 * surface.reach:
        raise OutOfScopeError(BEYOND_REACH)
    foot = other.foot(point.place)
    if not falls_on_segment(foot):
        raise NoRootError("the perpendicular from the point falls beyond the segment's ends")
    estimate = _halfway(point, foot.point, foot.overshoot_slack + foot.slack)
    across = Abeam(point, other.direction, other.direction, 0.0)
    bisector = Equidistant(point, Point(surface, point.place + other.chord_from(point.place)))
    root, steps = iterate(surface, across.on_chords, bisector.on_chords, estimate.point)
    return Answer(root, estimate, point, steps)


def turning_point(surface: Surface, problem: TurningPoint) -> Answer:
    """P2P1, P2L1, P1L2 and L2L1."""
    first, second, third = (_control(surface, feature) for feature in problem.features)
    # Two features of a kind come first, as their bisector is straight. Rotating keeps the sense.
    while type(first) is not type(second):
        first, second, third = second, third, first
    _require_distinct(first, second, third)
    leftward = None if problem.clockwise is None else not problem.clockwise
    conditions = Equidistant(first, second), Equidistant(first, third)
    return _construct(Construction((first, second, third), *conditions, leftward))


def at_distance(surface: Surface, problem: AtDistance) -> Answer:
    """P2D2."""
    first, second = _control(surface, problem.first), _control(surface, problem.second)
    if not (isinstance(first, Point) and isinstance(second, Point)):
        raise OutOfScopeError("Ball has no option for a point at a given distance from a segment")
    if not 0 < problem.distance_m <= surface.reach:
        raise OutOfScopeError(f"the distance must be above 0 and at most {surface.reach:.0f} m")
    _require_distinct(first, second)
    conditions = Equidistant(first, second), AtRange(first, problem.distance_m)
    return _construct(Construction((first, second), *conditions, _is_left(problem.side)))


def on_perpendicular(surface: Surface, problem: OnPerpendicular) -> Answer:
    """P1L1P1 and L1P1L1."""
    if not 0 <= problem.fraction <= 1:
        raise OutOfScopeError(f"a fraction of {problem.fraction} is not between 0 and 1")
    segment = _segment(surface, problem.segment)
    angle = problem.fraction * segment.sweep
    foot = Point(surface, segment.at(angle), segment.slack_at(angle))
    abeam = Abeam(foot, segment.direction, segment.tangent(foot.place), segment.tangent_slack(angle))
    return _along(abeam, _control(surface, problem.other), _is_left(problem.side))


def on_bisector(surface: Surface, problem: OnBisector) -> Answer:
    """L2BL1."""
    first, second = _segment(surface, problem.first), _segment(surface, problem.second)
    corner = second.start
    if abs(first.end - corner) > surface.rounding:
        raise OutOfScopeError("the first segment does not end where the second starts")
    inward, onward = first.tangent(corner), second.tangent(corner)
    slack = first.tangent_slack(first.sweep) + second.tangent_slack(0.0)
    left_turn = inward.cross(onward).dot(surface.up(corner))
    if abs(left_turn) <= slack:
        raise OutOfScopeError("the segments are too nearly in line for the corner to have an outer side")
    chord, tangent = first.direction + second.direction, inward + onward
    abeam = Abeam(Point(surface, corner), chord.unit(), tangent.unit(), slack)
    return _along(abeam, _segment(surface, problem.other), leftward=left_turn < 0)


def _along(abeam: Abeam, other: Control, leftward: bool | None) -> Answer:
    """The point of a perpendicular or bisector that is as far from its origin as from another feature."""
    _require_distinct(abeam.origin, other)
    return _construct(Construction((abeam.origin, other), abeam, Equidistant(abeam.origin, other), leftward))


def _construct(construction: Construction) -> Answer:
    estimate = construction.locate()
    if estimate.distance > construction.surface.reach + estimate.slack:
        raise OutOfScopeError(BEYOND_REACH)
    first, second = construction.first.on_chords, construction.second.on_chords
    root, steps = iterate(construction.surface, first, second, estimate.point)
    return Answer(root, estimate, construction.controls[0], steps)


def _halfway(start: Point, end: Vector, end_slack: float) -> Estimate:
    surface = start.surface
    if abs(end - start.place) <= surface.rounding:
        return Estimate(end, start.slack + end_slack, 0.0)
    # The chord, unlike the estimate of the length, still means something between antipodes.
    if abs(end - start.place) > 1.8 * surface.reach:
        raise OutOfScopeError(BEYOND_REACH)
    arc = Segment(surface, start.place, end)
    middle = arc.sweep / 2
    return Estimate(arc.at(middle), arc.slack_at(middle) + end_slack, middle * arc.spoke)


def _is_left(side: Side | None) -> bool | None:
    return None if side is None else side == "left"


def _require_distinct(*controls: Control) -> None:
    """A point that repeats another, or a segment's end, leaves no isolated root."""
    points = [each for each in controls if isinstance(each, Point)]
    ends = [end for each in controls if isinstance(each, Segment) for end in (each.start, each.end)]
    for index, point in enumerate(points):
        others = ends + [each.place for each in points[:index]]
        if any(abs(point.place - other) <= point.slack for other in others):
            raise OutOfScopeError("a point coincides with another point or with the end of a segment")


def _control(surface: Surface, feature: Feature) -> Control:
    return _segment(surface, feature) if isinstance(feature, Leg) else _point(surface, feature)


def _point(surface: Surface, position: Position) -> Point:
    return Point(surface, surface.geocentric(position))


def _segment(surface: Surface, leg: Leg) -> Segment:
    if leg.line.is_rhumb:
        raise OutOfScopeError(f"a {leg.line} is not one of Ball's straight segments")
    start, end = surface.geocentric(leg.start), surface.geocentric(leg.end)
    if not surface.rounding < abs(end - start) <= surface.reach:
        raise OutOfScopeError(f"a segment's chord must be longer than 0 and at most {surface.reach:.0f} m")
    return Segment(surface, start, end)
