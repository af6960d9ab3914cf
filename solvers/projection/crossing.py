"""Crossings on the Mercator plane, by recursive segmenting.

`shift` is what must be added to a point of the second track to bring it to the first track's plane.
"""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from ...geodesy import Leg, Position
from ...geodesy.problems import Solution
from .legs import track_of
from .mercator import Section, poles_reached, sections_of
from .numerics import OutOfScopeError
from .surface import Surface, eastward, same_place
from .track import Track

_MOST_PAIRS = 20_000
_GRAZING = "ill-conditioned: the legs graze each other, and rounding decides whether and where they cross"


class _Hit(NamedTuple):
    fraction: float
    """Along the first track."""
    position: Position
    accuracy: float


def cross_legs(surface: Surface, first: Leg, second: Leg) -> Solution:
    tracks = track_of(surface, first), track_of(surface, second)
    blur_m = tracks[0].blur_m + tracks[1].blur_m
    shared = {
        (fraction, other_fraction): end
        for (fraction, end), (other_fraction, other) in product(_ends(first), _ends(second))
        if same_place(end, other)
    }
    alike = first.line.is_rhumb == second.line.is_rhumb or _is_both_kinds(first) or _is_both_kinds(second)
    poles = poles_reached(tracks[0]) & poles_reached(tracks[1])
    if poles and not (alike and poles <= {end.lat for end in shared.values()}):
        raise OutOfScopeError("both legs reach a pole, which the Mercator plane does not hold")

    corners = [_Hit(fraction, end, blur_m) for (fraction, _), end in shared.items()]
    is_point = min(track.length_m for track in tracks) <= blur_m
    if (alike or is_point) and (contacts := corners + _ends_on_the_other(first, second, *tracks)):
        # Two lines of one kind that share two points share everything between them.
        low, high = min(contacts, key=_order), max(contacts, key=_order)
        stretch_m = surface.chord(low.position, high.position)
        if stretch_m > 1e5 * blur_m:
            return Solution(positions=(low.position, high.position), overlap=True, accuracy=blur_m)
        if stretch_m > 4 * blur_m:
            raise OutOfScopeError(_GRAZING)
        if corners or is_point:
            return Solution(positions=(contacts[0].position,), accuracy=blur_m + stretch_m)
    return cross_tracks(*tracks, shared)


def cross_tracks(first: Track, second: Track, shared: dict[tuple[float, float], Position]) -> Solution:
    """The crossings of tracks that do not overlap. `shared` has their common ends, by fraction of each."""
    hits: list[_Hit] = []
    for one, other, shift in _touching(sections_of(first), sections_of(second)):
        hits.append(_corner(one, other, shared) or _chord_crossing(one, other, shift))
    distinct: list[_Hit] = []
    for hit in sorted(hits, key=lambda each: each.accuracy):  # neighbouring sections find one crossing twice
        if all(first.surface.chord(hit.position, kept.position) > 2 * hit.accuracy for kept in distinct):
            distinct.append(hit)
    return Solution(
        positions=tuple(hit.position for hit in sorted(distinct, key=_order)),
        accuracy=max((hit.accuracy for hit in distinct), default=first.blur_m + second.blur_m),
    )


def _order(hit: _Hit) -> float:
    return hit.fraction


def _ends(leg: Leg) -> tuple[tuple[float, Position], ...]:
    return (0.0, leg.start), (1.0, leg.end)


def _is_both_kinds(leg: Leg) -> bool:
    """Whether the leg is a geodesic and a loxodrome at once: a meridian or the equator."""
    lats = leg.start.lat, leg.end.lat
    return eastward(leg.start.lon, leg.end.lon) == 0 or lats == (0, 0) or 90 in map(abs, lats)


def _ends_on_the_other(first: Leg, second: Leg, first_track: Track, second_track: Track) -> list[_Hit]:
    """The ends that lie on the other leg without being one of its ends."""
    ours, theirs = sections_of(first_track), sections_of(second_track)
    hits = []
    for tip, end in _free_tips(first, ours, second):
        if any(_touching([tip], theirs)):
            hits.append(_Hit(tip.start.fraction, end, 0.0))
    for tip, end in _free_tips(second, theirs, first):
        for section, _, shift in _touching(ours, [tip]):
            hits.append(_Hit(section.fraction_at(section.share_nearest(tip.start.point + shift)), end, 0.0))
    return hits


def _free_tips(leg: Leg, sections: list[Section], other: Leg) -> Iterator[tuple[Section, Position]]:
    """Each end of a leg that is not an end of the other, as a section of no length."""
    for section, (fraction, end) in product(sections, _ends(leg)):
        if section.has_end(fraction) and not (same_place(end, other.start) or same_place(end, other.end)):
            node = section.end if fraction else section.start
            yield Section(section.track, node, node), end


def _touching(ours: list[Section], theirs: list[Section]) -> Iterator[tuple[Section, Section, float]]:
    """Every pair of straight sections that cross, or that come within their blur of each other."""
    if not (ours and theirs):
        return
    offset = eastward(ours[0].track.start.lon, theirs[0].track.start.lon)
    waiting = list(product(ours, theirs, (offset, offset - math.copysign(math.tau, offset))))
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


def _corner(one: Section, other: Section, shared: dict[tuple[float, float], Position]) -> _Hit | None:
    """The end that both sections have in common, if there is one."""
    for (fraction, other_fraction), position in shared.items():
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
