"""The points that two legs share, and those where a leg meets a line of a map grid."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from ..geodesy.problems import Crossing, GridCrossing
from .answers import Exact
from .earth import CONTACT_M, Earth, NoAnswerError, Real, Spot
from .geodesics import inverse
from .loxodromes import rise_between
from .planes import Lambert, projection_of
from .tracks import Station, Track
from .zeros import Profile

_SAME_POINT_M = 1e-12


class Contact(NamedTuple):
    """A shared point, its distance along the first leg, and the sine of the angle between the lines."""

    along: Real
    spot: Spot
    sine: Real
    residual: Real


def cross_legs(earth: Earth, problem: Crossing) -> Exact:
    first, second = Track.of(earth, problem.first), Track.of(earth, problem.second)
    ends = _shared(first, second, (first.start, first.end, second.start, second.end))
    if len(ends) > 1 and _run_together(first, second, ends[0].along, ends[-1].along):
        return _answer(earth, [ends[0], ends[-1]], overlap=True)
    spots = [each.spot for each in ends]
    if min(first.length, second.length) > CONTACT_M:
        if first.rhumb and second.rhumb:
            spots += _on_mercator(first, second)
        else:
            spots += _on_geodesic(*((second, first) if second.rhumb else (first, second)))
    return _answer(earth, _shared(first, second, spots), push=first.lever + second.lever)


def cross_grid(earth: Earth, problem: GridCrossing) -> Exact:
    track, wanted = Track.of(earth, problem.leg), earth.number(problem.value_m)
    projection = projection_of(earth, problem.plane)
    reach = earth.wrap(track.start.lon - projection.origin_lon) + earth.wrap(track.end.lon - track.start.lon)
    if isinstance(projection, Lambert) and abs(reach) > 180:
        raise NoAnswerError("the leg crosses the meridian along which the cone is cut open")

    def field(station: Station) -> tuple[Real, Real]:
        place, rate = projection.project(station.spot)
        rate *= earth.math.expj(station.azimuth) / (earth.a * station.spot.cos)
        return (place.imag - wanted, rate.imag) if problem.axis == "x" else (place.real - wanted, rate.real)

    profile = Profile(track, field)
    readings = [profile.read(knot) for knot in track.knots]
    overlap = track.length > CONTACT_M and all(
        each.is_zero for each in (*readings, profile.read(track.at(track.length / 3)))
    )
    if overlap:
        zeros = [readings[0], readings[-1]]
    elif track.length <= CONTACT_M:
        zeros = [each for each in readings if each.is_zero]
    else:
        zeros = [zero for pair in pairwise(readings) for zero in profile.zeros(*pair)]
    contacts = [Contact(each.station.along, each.station.spot, each.slope, abs(each.value)) for each in zeros]
    return _answer(earth, _in_order(contacts), push=track.lever, overlap=overlap)


def _answer(earth: Earth, contacts: list[Contact], *, push: Real = 1, overlap: bool = False) -> Exact:
    sine = 1 if overlap else min((abs(each.sine) for each in contacts), default=push)
    return Exact(
        positions=tuple(earth.position(each.spot) for each in contacts),
        overlap=overlap,
        residual_m=max((each.residual for each in contacts), default=0),
        condition=push / sine if sine > CONTACT_M else earth.math.inf,
    )


def _shared(first: Track, second: Track, spots: Iterable[Spot]) -> list[Contact]:
    """Those of the spots that lie on both legs, by a test that owes nothing to how they were found."""
    earth, contacts = first.earth, []
    for spot in spots:
        if (other := second.place(spot)) and (own := first.place(spot)):
            angle = own.azimuth - other.azimuth - earth.azimuth_gain(other.spot, own.spot)
            residual = max(earth.chord(each.spot, spot) for each in (own, other))
            contacts.append(Contact(own.along, spot, earth.math.sin(angle), residual))
    return _in_order(contacts)


def _in_order(contacts: list[Contact]) -> list[Contact]:
    ordered = sorted(contacts, key=lambda each: each.along)
    return ordered[:1] + [
        after for before, after in pairwise(ordered) if after.along - before.along > _SAME_POINT_M
    ]


def _run_together(first: Track, second: Track, low: Real, high: Real) -> bool:
    # Not the middle: a loxodrome and a geodesic that straddle the equator alike share that too.
    return second.place(first.at(low + (high - low) / 3).spot) is not None


def _on_mercator(first: Track, second: Track) -> Iterator[Spot]:
    """Where two loxodromes meet as straight lines on Mercator's chart, in each sheet that both may reach."""
    earth = first.earth
    (north1, east1), (north2, east2) = (earth.math.cos_sin(each.azimuth) for each in (first, second))
    sine = north1 * east2 - east1 * north2
    if abs(sine) <= earth.noise:
        return
    north = rise_between(earth, first.start, second.start).isometric
    span = first.length / rise_between(earth, first.start, first.end).radius
    for sheet in (-360, 0, 360):
        east = (earth.wrap(second.start.lon - first.start.lon) + sheet) * earth.degree
        along = (north * east2 - east * north2) / sine
        if 0 < along < span:
            yield earth.spot_on_mercator(first.start, along * north1, along * east1)


def _on_geodesic(track: Track, geodesic: Track) -> Iterator[Spot]:
    """Where a track meets a geodesic: seen from the geodesic's middle, it then has the geodesic's azimuth."""
    earth, middle = track.earth, geodesic.at(geodesic.length / 2)

    def field(station: Station) -> tuple[Real, Real]:
        path = inverse(earth, middle.spot, station.spot)
        cos, sin = earth.math.cos_sin(path.start_azimuth - middle.azimuth)
        outward, sideways = earth.math.cos_sin(station.azimuth - path.end_azimuth)
        return path.reduced_length * sin, path.end_scale * outward * sin + sideways * cos

    profile = Profile(track, field)
    readings = [profile.read(knot) for knot in track.knots]
    for before, after in pairwise(readings):
        # This also keeps clear of the middle's antipode, where the field jumps.
        reach = geodesic.length / 2 + after.station.along - before.station.along
        if (
            inverse(earth.rough, *map(earth.rough.adopt, (middle.spot, before.station.spot))).length
            <= reach + 1
        ):
            yield from (zero.station.spot for zero in profile.zeros(before, after))
