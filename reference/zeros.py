"""Every zero of a smooth function along a track, touches included."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from .earth import CONTACT_M, Real
from .roots import Trial, find_root
from .tracks import Station, Track

Field: TypeAlias = Callable[[Station], tuple[Real, Real]]
"""A function in metres, and its rate of change along the track."""

_MOST_SPLITS = 12


class Reading(NamedTuple):
    station: Station
    value: Real
    slope: Real

    @property
    def is_zero(self) -> bool:
        return bool(abs(self.value) <= CONTACT_M)


class Profile(NamedTuple):
    """A field along a track."""

    track: Track
    field: Field

    def read(self, station: Station) -> Reading:
        return Reading(station, *self.field(station))

    def zeros(self, first: Reading, last: Reading) -> Iterator[Reading]:
        """The zeros from one knot to the next, in order. One may come twice."""
        for before, after in pairwise([first, *self._turns(first, last, _MOST_SPLITS), last]):
            yield from (each for each in (before, after) if each.is_zero)
            if before.value * after.value < 0 and not before.is_zero and not after.is_zero:
                zero = self._solve(before, after, turn=False)
                self.track.earth.prove(zero.value, "a crossing")
                yield zero

    def _turns(self, first: Reading, last: Reading, splits: int) -> list[Reading]:
        """Readings that cut a stretch into pieces on which the field only rises or only falls."""
        if first.slope * last.slope < 0 and min(abs(first.slope), abs(last.slope)) > CONTACT_M:
            return [self._solve(first, last, turn=True)]
        if splits and (share := _flat_inflection(first, last)):
            along = first.station.along + share * (last.station.along - first.station.along)
            middle = self.read(self.track.at(along))
            return [*self._turns(first, middle, splits - 1), middle, *self._turns(middle, last, splits - 1)]
        return []

    def _solve(self, first: Reading, last: Reading, *, turn: bool) -> Reading:
        """The zero of the slope, or of the value, between readings where it has opposite signs."""
        earth = self.track.earth
        before, after = (each.slope * earth.a if turn else each.value for each in (first, last))
        sign = 1 if before < 0 else -1

        def evaluate(along: Real) -> Trial[Reading]:
            reading = self.read(self.track.at(along))
            if turn:
                return Trial(sign * reading.slope * earth.a, None, reading)
            return Trial(sign * reading.value, -reading.value / (reading.slope or earth.tiny), reading)

        low, high = first.station.along, last.station.along
        start = low + (high - low) * before / (before - after)
        return find_root(earth, evaluate, (low, high), start, earth.tolerance).found


def _flat_inflection(first: Reading, last: Reading) -> Real | None:
    """The share of the way at which the cubic through two readings flattens enough to hide two turns."""
    if max(abs(first.slope), abs(last.slope)) <= CONTACT_M:
        return None
    mean = (last.value - first.value) / (last.station.along - first.station.along)
    square = 3 * (first.slope + last.slope - 2 * mean)
    linear = last.slope - first.slope - square
    if not square or not 0 < -linear / (2 * square) < 1:
        return None
    extreme = first.slope - linear**2 / (4 * square)
    sign = 1 if first.slope + last.slope > 0 else -1
    return -linear / (2 * square) if sign * extreme < min(abs(first.slope), abs(last.slope)) / 2 else None
