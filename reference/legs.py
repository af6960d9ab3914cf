"""The problems of one leg: its length, its end, and its point nearest to another."""

from itertools import pairwise

from ..geodesy.problems import Direct, Inverse, Nearest
from .answers import Exact
from .earth import CONTACT_M, Earth, Real, Spot
from .geodesics import Ray
from .loxodromes import check_clear_of_poles, rhumb_direct, rhumb_inverse, rise_between
from .rays import foot_condition
from .roots import Trial, find_root
from .sights import nearest_foot
from .tracks import Station, Track


def measure_leg(earth: Earth, problem: Inverse) -> Exact:
    track = Track.of(earth, problem.leg)
    azimuths = (track.azimuth, track.end_azimuth)
    if problem.leg.line.is_rhumb and not track.rhumb:
        azimuths = (rhumb_inverse(earth, track.start, track.end)[1],) * 2
    return Exact(
        distance_m=track.length,
        azimuths_deg=(earth.degrees(azimuths[0]), earth.degrees(azimuths[1])),
        residual_m=track.residual,
    )


def find_end(earth: Earth, problem: Direct) -> Exact:
    start, length = earth.spot(problem.start), earth.number(problem.length_m)
    azimuth = end_azimuth = earth.number(problem.azimuth_deg) * earth.degree
    if problem.line.is_rhumb:
        check_clear_of_poles(earth, start, azimuth, length)
        end, residual = rhumb_direct(earth, start, azimuth, length)
        turn = abs(end.lon - start.lon) * earth.degree
        condition = 1 if earth.is_pole(start) else (1 + turn) * end.cos / start.cos
    else:
        end, path = Ray.towards(earth, start, azimuth).follow(length)
        end_azimuth, residual, condition = path.end_azimuth, path.residual, 1
    return Exact(
        positions=(earth.position(end),),
        distance_m=length,
        azimuths_deg=(earth.degrees(azimuth), earth.degrees(end_azimuth)),
        residual_m=residual,
        condition=condition,
    )


def nearest_point(earth: Earth, problem: Nearest) -> Exact:
    track, point = Track.of(earth, problem.leg), earth.spot(problem.point)
    if problem.by.is_rhumb and not earth.is_pole(point):
        return _nearest_by_loxodrome(track, point)
    foot = nearest_foot(track, point)
    inside = 0 < foot.station.along < track.length
    azimuths = (foot.path.start_azimuth, foot.path.end_azimuth)
    if problem.by.is_rhumb:
        azimuths = (rhumb_inverse(earth, point, foot.station.spot)[1],) * 2
    return Exact(
        positions=(earth.position(foot.station.spot),),
        distance_m=foot.path.length,
        azimuths_deg=(earth.degrees(azimuths[0]), earth.degrees(azimuths[1])),
        residual_m=earth.prove(foot.ahead, "the foot") if inside else foot.path.residual,
        condition=foot_condition(track, foot) + track.lever if inside else 1,
    )


def _nearest_by_loxodrome(track: Track, point: Spot) -> Exact:
    earth = track.earth

    def evaluate(along: Real) -> Trial[Station]:
        station = track.at(along)
        return Trial(_receding(earth, point, station), None, station)

    # The length of a loxodrome has a cusp at a pole, so a pole on the leg is a candidate like its ends.
    poles = [Spot(sign * earth.one, earth.tiny, point.lon) for sign in (1, -1)]
    spots = [track.start, track.end, *(each for each in poles if track.place(each) is not None)]
    candidates: list[tuple[Spot, Trial[Station] | None]] = [(each, None) for each in spots]
    rates = [(knot.along, _receding(earth, point, knot)) for knot in track.knots]
    for (low, before), (high, after) in pairwise(rates):
        if before < 0 <= after:
            trial = find_root(earth, evaluate, (low, high), (low + high) / 2, earth.tolerance)
            candidates.append((trial.found.spot, trial))
    spot, inner = min(candidates, key=lambda each: rhumb_inverse(earth, point, each[0])[0])
    length, azimuth = rhumb_inverse(earth, point, spot)
    condition = 1
    if inner:
        focus = abs(evaluate(inner.found.along + CONTACT_M).value - inner.value) / CONTACT_M
        condition = (1 + track.swing * length) / max(focus, earth.tiny) + track.lever
    return Exact(
        positions=(earth.position(spot),),
        distance_m=length,
        azimuths_deg=(earth.degrees(azimuth),) * 2,
        residual_m=earth.prove(inner.value, "the nearest point") if inner else 0,
        condition=condition,
    )


def _receding(earth: Earth, point: Spot, station: Station) -> Real:
    """Half the rate at which the squared length of the loxodrome from a point grows along a track."""
    rise = rise_between(earth, point, station.spot)
    turn = earth.wrap(station.spot.lon - point.lon) * earth.degree
    parallel = earth.a * station.spot.cos
    if abs(rise.isometric) ** 2 > earth.math.eps:
        widening = (parallel - rise.radius) / rise.isometric
    else:
        widening = -parallel * earth.latitude(station.spot)[0] / 2
    north, east = earth.math.cos_sin(station.azimuth)
    return (
        rise.meridian * north + turn * rise.radius * (rise.radius * east + turn * widening * north) / parallel
    )
