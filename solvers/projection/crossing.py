"""Crossings on the Mercator plane, by recursive segmenting.

`shift` is what must be added to a point of the second track to bring it to the first track's plane.
"""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple, TypeAlias

from ...geodesy import Leg, Position
from ...geodesy.problems import Solution
from .legs import track_of
from .mercator import Section, poles_reached, sections_of
from .numerics import OutOfScopeError
from .surface import Surface, eastward, same_place
from .track import Track

_MOST_PAIRS = 20_000
_GRAZING = "ill-conditioned: the legs graze each other, and rounding decides whether and where they cross"

_Corners: TypeAlias = dict[tuple[int, int], Position]
"""The ends that two tracks have in common, by their fraction on each."""


class _Hit(NamedTuple):
    fraction: float
    """Along the first track."""
    position: Position
    accuracy: float


def cross_legs(surface: Surface, first: Leg, second: Leg) -> Solution:
    tracks = track_of(surface, first), track_of(surface, second)
    blur_m = tracks[0].blur_m + tracks[1].blur_m
    ends = first.start, first.end, second.start, second.end
    contacts = [end for end in ends if _holds(first, end) and _holds(second, end)]
    contacts.sort(key=lambda end: surface.chord(first.start, end))
    if contacts and _are_of_one_kind(first, second) and not same_place(contacts[0], contacts[-1]):
        return Solution(positions=(contacts[0], contacts[-1]), overlap=True, accuracy=blur_m)
    has_a_point = same_place(first.start, first.end) or same_place(second.start, second.end)
    if contacts and (has_a_point or abs(contacts[0].lat) == 90):  # from a pole, both are meridians
        return Solution(positions=(contacts[0],), accuracy=blur_m)
    if poles_reached(tracks[0]) & poles_reached(tracks[1]):
        raise OutOfScopeError("both legs reach a pole, which the Mercator plane does not hold")

    corners = {
        (fraction, other_fraction): end
        for (fraction, end), (other_fraction, other) in product(enumerate(ends[:2]), enumerate(ends[2:]))
        if same_place(end, other)
    }
    solution = cross_tracks(*tracks, corners)
    for position, end in product(solution.positions, ends):
        if end not in contacts and surface.chord(position, end) <= solution.accuracy + blur_m:
            raise OutOfScopeError("ill-conditioned: rounding decides whether one leg reaches the other")
    return solution


def cross_tracks(first: Track, second: Track, corners: _Corners) -> Solution:
    """The crossings of tracks that do not overlap."""
    hits = [
        _corner(one, other, corners) or _chord_crossing(one, other, shift)
        for one, other, shift in _touching(first, second)
    ]
    distinct: list[_Hit] = []
    for hit in sorted(hits, key=lambda each: each.accuracy):  # neighbouring sections find one crossing twice
        if all(first.surface.chord(hit.position, kept.position) > 2 * hit.accuracy for kept in distinct):
            distinct.append(hit)
    return Solution(
        positions=tuple(hit.position for hit in sorted(distinct, key=lambda each: each.fraction)),
        accuracy=max((hit.accuracy for hit in distinct), default=first.blur_m + second.blur_m),
    )


def _meridian_of(leg: Leg) -> float | None:
    """The longitude of a leg that keeps to one meridian."""
    if abs(leg.start.lat) == 90:
        return leg.end.lon
    return leg.start.lon if abs(leg.end.lat) == 90 or eastward(leg.start.lon, leg.end.lon) == 0 else None


def _holds(leg: Leg, point: Position) -> bool:
    """Whether the coordinates alone, with no arithmetic to round, put a point on a leg."""
    start, end = leg.start, leg.end
    if same_place(point, start) or same_place(point, end):
        return True
    if (meridian := _meridian_of(leg)) is not None:
        return eastward(meridian, point.lon) == 0 and (point.lat - start.lat) * (end.lat - point.lat) > 0
    on_parallel = start.lat == end.lat == point.lat and (leg.line.is_rhumb or point.lat == 0)
    return on_parallel and 0 < eastward(start.lon, point.lon) / eastward(start.lon, end.lon) < 1


def _are_of_one_kind(first: Leg, second: Leg) -> bool:
    """Both geodesics or both loxodromes: such legs share everything between two points that they share."""
    return first.line.is_rhumb == second.line.is_rhumb or any(
        _meridian_of(leg) is not None or leg.start.lat == leg.end.lat == 0 for leg in (first, second)
    )


def _touching(first: Track, second: Track) -> Iterator[tuple[Section, Section, float]]:
    """Every pair of straight sections that cross, or that come within their blur of each other."""
    offset = eastward(first.start.lon, second.start.lon)
    shifts = offset, offset - math.copysign(math.tau, offset)
    waiting = list(product(sections_of(first), sections_of(second), shifts))
    for _ in range(_MOST_PAIRS):
        if not waiting:
            return
        one, other, shift = waiting.pop()
        if _are_apart(one, other, shift):
            continue
        if one.is_straight and other.is_straight:
            yield one, other, shift
        elif other.is_straight or (not one.is_straight and one.length > other.length):
            waiting.extend((half, other, shift) for half in one.halves)
        else:
            waiting.extend((one, half, shift) for half in other.halves)
    raise OutOfScopeError(_GRAZING)


def _are_apart(one: Section, other: Section, shift: float) -> bool:
    blur = one.blur + other.blur
    a, b, c, d = one.start.point, one.end.point, other.start.point + shift, other.end.point + shift
    return (
        min(a.real, b.real) - max(c.real, d.real) > blur
        or min(c.real, d.real) - max(a.real, b.real) > blur
        or min(a.imag, b.imag) - max(c.imag, d.imag) > blur
        or min(c.imag, d.imag) - max(a.imag, b.imag) > blur
        or _on_one_side(one, c - a, d - a, blur + one.sag + other.sag)
        or _on_one_side(other, a - c, b - c, blur + one.sag + other.sag)
    )


def _on_one_side(section: Section, near: complex, far: complex, clearance: float) -> bool:
    offsets = _cross(section.chord, near), _cross(section.chord, far)
    return max(min(offsets), -max(offsets)) > clearance * section.length


def _cross(first: complex, second: complex) -> float:
    return first.real * second.imag - first.imag * second.real


def _corner(one: Section, other: Section, corners: _Corners) -> _Hit | None:
    """The end that both sections have in common, if there is one."""
    for (fraction, other_fraction), position in corners.items():
        if not (one.has_end(fraction) and other.has_end(other_fraction)):
            continue
        same_way = math.cos(one.start.station.azimuth - other.start.station.azimuth) > 0
        if same_way == (fraction == other_fraction):  # they leave it side by side, and might meet again
            _sine_of_crossing(one, other)
        return _Hit(fraction, position, one.track.blur_m + other.track.blur_m)
    return None


def _sine_of_crossing(one: Section, other: Section) -> float:
    """The sine of the angle between two straight sections, if it is enough to rule out a mere touch."""
    angle = one.start.station.azimuth + one.turn / 2 - other.start.station.azimuth - other.turn / 2
    sine = abs(math.sin(angle))
    if sine < 8 * math.sqrt(one.blur + other.blur):  # no line has a curvature over 1 on the plane
        raise OutOfScopeError(_GRAZING)
    return sine


def _chord_crossing(one: Section, other: Section, shift: float) -> _Hit:
    """The paper's α·v12 + β·v43 = v13, with the answer kept on both chords."""
    sine = _sine_of_crossing(one, other)
    determinant = _cross(one.chord, other.chord)
    v13 = other.start.point + shift - one.start.point
    alpha = _cross(v13, other.chord) / determinant if determinant else 0.0
    on_other = other.along(other.share_nearest(one.along(min(max(alpha, 0.0), 1.0)) - shift)) + shift
    share = one.share_nearest(on_other)
    point = one.along(share)
    surface = one.track.surface
    lat = surface.from_isometric(point.imag)
    doubt = abs(point - on_other) + one.blur + other.blur + one.sag + other.sag
    return _Hit(
        one.fraction_at(share), one.track.place(lat, point.real), doubt * surface.parallel_radius(lat) / sine
    )
