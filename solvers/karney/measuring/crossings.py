"""Where legs of any types cross, touch or run together.

One leg is walked and the other is the ruler: the walker's signed offset from the ruler is zero at a
crossing. A piece bends one way only, so splitting it where the two are parallel isolates every root.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from ....geodesy import lines
from ....geodesy.arrays import Flags, Floats, Indices, Texts, first_of_each, take
from ....geodesy.lines import Legs, Station
from .pieces import Pieces, cut, neighbours
from .precision import NOISE_M, crossing_error, leg_noise
from .roots import sign_changes

_AT_END, _AT_TANGENT, _AT_ROOT = range(3)


class Contact(StrEnum):
    """How two lines meet. An overlap is given as its two ends, one after the other."""

    CROSSING = "crossing"
    TOUCH = "touch"
    END = "end"
    OVERLAP = "overlap"


@dataclass(frozen=True, eq=False)
class Crossings:
    """Shared points, by leg of the first set, then leg of the second, then distance along the first."""

    first: Indices
    second: Indices
    along_first: Floats
    along_second: Floats
    lat: Floats
    lon: Floats
    contact: Texts
    angle: Floats
    """Between the lines, from 0 to 90 degrees."""
    accuracy: Floats


class _Hits(NamedTuple):
    """Shared points as they are found, perhaps more than once each."""

    piece: Indices
    other_piece: Indices
    along: Floats
    other_along: Floats
    lat: Floats
    lon: Floats
    found_at: Indices

    def swapped(self) -> "_Hits":
        return _Hits(self.other_piece, self.piece, self.other_along, self.along, *self[4:])


def find_crossings(first: Legs, second: Legs | None = None, *, groups: Indices | None = None) -> Crossings:
    """Every point that a leg of `first` shares with one of `second`, or else with a later one of its own.

    With `groups`, a number for each leg of `first`, only its own legs of the same number are paired.
    """
    ours = cut(first)
    theirs = ours if second is None else cut(second)
    our, their = neighbours(ours, theirs)
    if second is None:
        wanted = ours.leg[our] < ours.leg[their]
        if groups is not None:
            wanted &= groups[ours.leg[our]] == groups[ours.leg[their]]
        our, their = our[wanted], their[wanted]
    # A geodesic makes the better ruler, since offsets from a loxodrome are singular at the poles.
    we_walk = first.rhumb[ours.leg[our]] | ~theirs.legs.rhumb[theirs.leg[their]]
    found = [
        *_ends_on(ours, our, theirs, their),
        *(hits.swapped() for hits in _ends_on(theirs, their, ours, our)),
        _walk(ours, our[we_walk], theirs, their[we_walk]),
        _walk(theirs, their[~we_walk], ours, our[~we_walk]).swapped(),
    ]
    return _merged(_Hits(*map(np.concatenate, zip(*found, strict=True))), ours, theirs)


def _against(ruler: Pieces, piece: Indices, station: Station) -> tuple[Floats, Floats, Floats]:
    """Stations' distance along the ruler's leg, their offset from it, and the sine of their angle to it."""
    lat, lon, azimuth = (column[piece] for column in ruler.middle)
    rhumb = ruler.legs.rhumb[ruler.leg[piece]]
    span = lines.inverse(ruler.legs.ellipsoid, lat, lon, station.lat, station.lon, rhumb)
    turn = np.radians(span.start_azimuth - azimuth)
    along = (ruler.low[piece] + ruler.high[piece]) / 2 + span.length * np.cos(turn)
    return along, span.length * np.sin(turn), np.sin(np.radians(station.azimuth - span.end_azimuth) + turn)


def _on_ruler(
    walker: Indices, along: Floats, station: Station, ruler: Pieces, piece: Indices, found_at: Indices
) -> _Hits:
    """Those of the stations that lie on their piece of the ruler."""
    other_along, offset, _ = _against(ruler, piece, station)
    on_piece = np.clip(other_along, ruler.low[piece], ruler.high[piece])
    on = (np.abs(offset) <= NOISE_M) & (np.abs(other_along - on_piece) <= NOISE_M)
    return _Hits(
        walker[on], piece[on], along[on], on_piece[on], station.lat[on], station.lon[on], found_at[on]
    )


def _ends_on(walker: Pieces, our: Indices, ruler: Pieces, their: Indices) -> list[_Hits]:
    legs, leg = walker.legs, walker.leg[our]
    ends = (
        (walker.low[our], 0.0, Station(legs.start_lat, legs.start_lon, legs.start_azimuth)),
        (walker.high[our], legs.length[leg], Station(legs.end_lat, legs.end_lon, legs.end_azimuth)),
    )
    found = []
    for along, at_end, stations in ends:
        has = along == at_end
        station = Station(*(column[leg[has]] for column in stations))
        found.append(_on_ruler(our[has], along[has], station, ruler, their[has], np.full(has.sum(), _AT_END)))
    return found


def _walk(walker: Pieces, our: Indices, ruler: Pieces, their: Indices) -> _Hits:
    leg, low, high = walker.leg[our], walker.low[our], walker.high[our]

    def offset(pair: Indices, along: Floats) -> Floats:
        return _against(ruler, their[pair], walker.legs.at(leg[pair], along))[1]

    def divergence(pair: Indices, along: Floats) -> Floats:
        return _against(ruler, their[pair], walker.legs.at(leg[pair], along))[2] * (high - low)[pair]

    curved = np.flatnonzero(walker.legs.rhumb[leg] & ~ruler.legs.rhumb[ruler.leg[their]] & (high > low))
    found, tangent = sign_changes(divergence, curved, low[curved], high[curved])
    split = curved[found]
    middle = high.copy()
    middle[split] = tangent
    pairs = np.append(np.arange(len(our)), split)
    found, root = sign_changes(offset, pairs, np.append(low, tangent), np.append(middle, high[split]))
    pair, along = np.append(split, pairs[found]), np.append(tangent, root)
    found_at = np.repeat([_AT_TANGENT, _AT_ROOT], [len(split), len(found)])
    return _on_ruler(our[pair], along, walker.legs.at(leg[pair], along), ruler, their[pair], found_at)


def _merged(hits: _Hits, ours: Pieces, theirs: Pieces) -> Crossings:
    """One point for each run of hits between which the legs do not part; two if the run is an overlap."""
    order = np.lexsort((hits.along, theirs.leg[hits.other_piece], ours.leg[hits.piece]))
    hits = _Hits._make(column[order] for column in hits)
    every = _described(hits, ours, theirs)
    run = np.cumsum(_starts_run(every, ours.legs, theirs.legs)) - 1
    chosen = first_of_each(run, hits.found_at, hits.along)
    last = first_of_each(run, hits.found_at, -hits.along)
    overlap = (hits.found_at[chosen] == _AT_END) & (hits.along[last] - hits.along[chosen] > 4 * NOISE_M)
    stretch_ends = np.append(chosen[overlap], last[overlap])
    every.contact[stretch_ends] = Contact.OVERLAP
    every.accuracy[stretch_ends] = NOISE_M
    return take(every, np.union1d(chosen, stretch_ends))


def _starts_run(hits: Crossings, first: Legs, second: Legs) -> Flags:
    starts = np.ones(len(hits.first), bool)
    pair = np.flatnonzero((np.diff(hits.first) == 0) & (np.diff(hits.second) == 0))
    ours = first.at(hits.first[pair], (hits.along_first[pair] + hits.along_first[pair + 1]) / 2)
    theirs = second.at(hits.second[pair], (hits.along_second[pair] + hits.along_second[pair + 1]) / 2)
    apart = lines.inverse(first.ellipsoid, ours.lat, ours.lon, theirs.lat, theirs.lon).length
    starts[pair + 1] = ~(apart <= 2 * NOISE_M)
    return starts


def _described(hits: _Hits, ours: Pieces, theirs: Pieces) -> Crossings:
    first, second = ours.leg[hits.piece], theirs.leg[hits.other_piece]
    here, there = ours.legs.at(first, hits.along), theirs.legs.at(second, hits.other_along)
    # Azimuths at a pole have no common north, so the angle is taken through the line that joins the two.
    link = lines.inverse(ours.legs.ellipsoid, here.lat, here.lon, there.lat, there.lon)
    turn = np.radians(there.azimuth - link.end_azimuth - here.azimuth + link.start_azimuth)
    curvature = ours.legs.curvature(first, here) - np.cos(turn) * theirs.legs.curvature(second, there)
    noise = np.maximum(leg_noise(ours.legs)[first], leg_noise(theirs.legs)[second])
    shorter = np.minimum(ours.legs.length[first], theirs.legs.length[second])
    shared_end = _is_end(ours.legs, first, hits) & _is_end(theirs.legs, second, hits)
    accuracy = np.where(shared_end, NOISE_M, crossing_error(noise, np.sin(turn), curvature, shorter))
    contact = np.array([Contact.END, Contact.TOUCH, Contact.CROSSING], dtype=object)[hits.found_at]
    angle = np.degrees(np.arctan2(np.abs(np.sin(turn)), np.abs(np.cos(turn))))
    return Crossings(
        first, second, hits.along, hits.other_along, hits.lat, hits.lon, contact, angle, accuracy
    )


def _is_end(legs: Legs, leg: Indices, hits: _Hits) -> Flags:
    at_start = (legs.start_lat[leg] == hits.lat) & (legs.start_lon[leg] == hits.lon)
    return np.asarray(at_start | ((legs.end_lat[leg] == hits.lat) & (legs.end_lon[leg] == hits.lon)))
