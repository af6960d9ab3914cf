"""Equidistant points that lie on a known geodesic: midpoints, perpendiculars and bisectors."""

from typing import NamedTuple

from ..geodesy.problems import Midpoint, OnBisector, OnPerpendicular
from .answers import Exact
from .earth import CONTACT_M, Earth, NoAnswerError, Real, Spot
from .geodesics import Path, Ray, inverse
from .roots import Trial, find_root
from .sights import Foot, nearest_path
from .tracks import Site, Station, Track, rough_site, site_of


class Meeting(NamedTuple):
    """A spot on a ray, with the paths from the ray's start to it and from it to the other site."""

    spot: Spot
    outward: Path
    onward: Path
    foot: Foot | None


def midpoint(earth: Earth, problem: Midpoint) -> Exact:
    point, other = earth.spot(problem.point), site_of(earth, problem.other)
    path, foot = nearest_path(earth, point, other)
    residual = max(path.residual, _square_residual(earth, foot))
    middle, half = Ray.towards(earth, point, path.start_azimuth).follow(path.length / 2)
    condition = 2 * half.reduced_length / max(path.reduced_length, earth.tiny)
    if foot and isinstance(other, Track):
        condition *= max(foot_condition(other, foot) / 2, other.lever)
    return Exact(
        positions=(earth.position(middle),),
        distance_m=path.length / 2,
        residual_m=max(residual, half.residual),
        condition=condition,
    )


def foot_condition(track: Track, foot: Foot) -> Real:
    """The metres that a foot can move when its spot and the track's ends move by a metre."""
    return (1 + track.swing * abs(foot.path.reduced_length)) / max(abs(foot.focus), track.earth.tiny)


def on_perpendicular(earth: Earth, problem: OnPerpendicular) -> Exact:
    track, fraction = _directed(Track.of(earth, problem.segment)), earth.number(problem.fraction)
    if not 0 <= fraction <= 1:
        raise NoAnswerError(f"a fraction of {problem.fraction} is beyond the segment's ends")
    other = site_of(earth, problem.other)
    sides = {"left": [-1], "right": [1], None: [-1, 1]}[problem.side]
    meetings = perpendicular_meetings(track.at(track.length * fraction), sides, other, earth)
    return nearest_meeting(earth, meetings, track.swing, other)


def perpendicular_meetings(station: Station, sides: list[int], other: Site, earth: Earth) -> list[Meeting]:
    found = (_meet(earth, station.spot, station.azimuth + side * earth.pi / 2, other) for side in sides)
    return [each for each in found if each]


def on_bisector(earth: Earth, problem: OnBisector) -> Exact:
    first, second = (_directed(Track.of(earth, leg)) for leg in (problem.first, problem.second))
    if earth.chord(first.end, second.start) > CONTACT_M:
        raise NoAnswerError("the second segment does not start where the first one ends")
    onward = second.azimuth + earth.azimuth_gain(second.start, first.end)
    bend = earth.degrees(onward - first.end_azimuth) * earth.degree
    straight = abs(bend) * min(first.length, second.length) <= CONTACT_M
    sides = [-1, 1] if straight else [-1 if bend > 0 else 1]
    corner = Station(first.length, first.end, first.end_azimuth + bend / 2, 0)
    other = site_of(earth, problem.other)
    meetings = perpendicular_meetings(corner, sides, other, earth)
    return nearest_meeting(earth, meetings, (first.swing + second.swing) / 2, other)


def nearest_meeting(earth: Earth, meetings: list[Meeting], swing: Real, other: Site) -> Exact:
    """The answer, where a metre of input error turns the ray by `swing` radians."""
    if not meetings:
        raise NoAnswerError("no point of that line is equidistant with its foot within the segment")
    spot, outward, onward, foot = min(meetings, key=lambda each: each.outward.length)
    cos, sin = earth.math.cos_sin(onward.start_azimuth - outward.end_azimuth)
    aside = abs(outward.start_scale) + swing * abs(outward.reduced_length)
    pushed = 1 + (other.lever if isinstance(other, Track) else 1) + aside * abs(sin)
    return Exact(
        positions=(earth.position(spot),),
        distance_m=outward.length,
        residual_m=max(abs(outward.length - onward.length), _square_residual(earth, foot)),
        condition=earth.math.hypot(aside, pushed / max(1 + cos, earth.tiny)),
    )


def _directed(track: Track) -> Track:
    if track.length <= CONTACT_M:
        raise NoAnswerError("a segment of no length has no direction")
    return track


def _square_residual(earth: Earth, foot: Foot | None) -> Real:
    if foot and not abs(foot.ahead) <= earth.tolerance:
        raise NoAnswerError("the foot of the perpendicular falls beyond the segment's ends")
    return abs(foot.ahead) if foot else 0


def _meet(earth: Earth, start: Spot, azimuth: Real, other: Site) -> Meeting | None:
    """The spot on a ray that is as far from its start as from a site, if there is one."""
    rough = earth.rough
    excess, _, first = _search(rough, rough.adopt(start), float(azimuth), rough_site(earth, other), 0.0)
    if abs(excess) > 1 or (first.foot and abs(first.foot.ahead) > 1 + first.outward.length / 100):
        return None
    excess, _, meeting = _search(earth, start, azimuth, other, earth.math.mpf(first.outward.length))
    if not abs(excess) <= earth.tolerance or (meeting.foot and abs(meeting.foot.ahead) > earth.tolerance):
        return None
    # Beyond half the polar circumference a ray may have ceased to be the shortest way.
    length = meeting.outward.length
    if length > earth.pi * earth.b and length - inverse(earth, start, meeting.spot).length > earth.tolerance:
        return None
    return meeting


def _search(earth: Earth, start: Spot, azimuth: Real, other: Site, length: Real) -> Trial[Meeting]:
    """No distance grows faster than the ray's own length, so their difference has one root at most."""
    ray = Ray.towards(earth, start, azimuth)

    def evaluate(length: Real) -> Trial[Meeting]:
        spot, outward = ray.follow(length)
        onward, foot = nearest_path(earth, spot, other)
        slope = 1 + earth.math.cos(onward.start_azimuth - outward.end_azimuth)
        excess = length - onward.length
        return Trial(excess, -excess / slope if slope else None, Meeting(spot, outward, onward, foot))

    return find_root(earth, evaluate, (earth.zero, earth.pi * earth.a), length, earth.tolerance)
