"""Faults in the course of one line: it crosses itself, doubles back, or fails to close."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from ...geodesy import Finding, Severity
from ...geodesy.arrays import Indices, take
from ...geodesy.units import format_length
from ...solvers.karney.measuring.crossings import Contact, Crossings, find_crossings
from ..findings import finding_at, place_text
from .boundary import FEWEST_RING_ROWS, Boundary, Chain

DOUBLING_BACK_DEG = 3.0
SHARP_TURN_DEG = 10.0
NEAR_MISS_SHARE = 0.05
_AT_VERTEX_M = 1e-6


def open_rings(boundary: Boundary, *, closed: bool) -> Iterator[Finding]:
    points = boundary.points
    for chain in boundary.chains:
        if closed and chain.is_ring and not boundary.legs.length[chain.legs].max() > _AT_VERTEX_M:
            message = f"{boundary.chain_label(chain)} encloses nothing: all its points are one."
            yield finding_at(points, chain.rows[-1], "open-ring", Severity.FAIL, message)
        if (chain.is_ring and not chain.closing_leg_added) or np.isnan(chain.gap):
            continue
        last = chain.rows[-1]
        if len(chain.rows) < FEWEST_RING_ROWS:
            if closed:
                message = f"{boundary.chain_label(chain)} has too few points for a ring."
                yield finding_at(points, last, "open-ring", Severity.FAIL, message)
        elif chain.gap > 0 and (
            why := "every part is to be a ring" if closed else _meant_to_close(boundary, chain)
        ):
            message = (
                f"{boundary.chain_label(chain)} is left open: its last {points.label(last)} is "
                f"{format_length(chain.gap)} from its first, though {why}."
            )
            yield finding_at(points, last, "open-ring", Severity.FAIL, message)


def _meant_to_close(boundary: Boundary, chain: Chain) -> str | None:
    given = chain.legs[:-1] if chain.closing_leg_added else chain.legs
    if len(given) < 3:
        return None
    if (
        boundary.points.ids[chain.rows[0]]
        == boundary.points.ids[chain.rows[-1]]
        != boundary.points.ids[chain.rows[1]]
    ):
        return "the two have the same id"
    if chain.gap < NEAR_MISS_SHARE * boundary.legs.length[given[[0, -1]]].min():
        return "it comes so near that it seems meant to close"
    return None


def course_faults(boundary: Boundary, *, judge_turns: bool = True) -> list[Finding]:
    """Where a line crosses, touches or retraces itself, and with `judge_turns` where it nearly reverses."""
    course = _Course.of(boundary)
    met = find_crossings(take(boundary.legs, course.legs), groups=boundary.chain[course.legs])
    by_place: dict[tuple[str, object], Finding] = {}
    for place, finding in [*course.contacts(met), *(course.sharp_turns() if judge_turns else ())]:
        by_place.setdefault((finding.code, place), finding)
    return list(by_place.values())


@dataclass(frozen=True, eq=False)
class _Course:
    """The legs that have a length, and each one's neighbours among them: -1 where it has none."""

    boundary: Boundary
    legs: Indices
    following: Indices
    preceding: Indices

    @classmethod
    def of(cls, boundary: Boundary) -> Self:
        legs = np.flatnonzero(boundary.legs.length > _AT_VERTEX_M)
        chain, solid = boundary.chain[legs], take(boundary.legs, legs)
        firsts, lasts = np.searchsorted(chain, chain), np.searchsorted(chain, chain, side="right") - 1
        own = np.arange(len(legs))
        following = np.where(own == lasts, firsts, own + 1)
        is_ring = np.array([each.is_ring for each in boundary.chains], bool)[chain]
        unbroken = (
            np.abs(solid.end_lat - solid.start_lat[following])
            + np.abs(solid.end_lon - solid.start_lon[following]) % 360
            < 1e-9
        )
        following[~np.where(own == lasts, is_ring, unbroken | (np.abs(solid.end_lat) == 90))] = -1
        preceding = np.full(len(legs), -1)
        preceding[following[following >= 0]] = own[following >= 0]
        return cls(boundary, legs, following, preceding)

    def sharp_turns(self) -> Iterator[tuple[object, Finding]]:
        legs, points = take(self.boundary.legs, self.legs), self.boundary.points
        # At a pole, azimuths are reckoned from the meridian of the row's own longitude.
        twist = np.sign(legs.end_lat) * (legs.end_lon - legs.start_lon[self.following])
        corner = np.abs((legs.start_azimuth[self.following] + twist - legs.end_azimuth) % 360 - 180)
        for leg in np.flatnonzero((self.following >= 0) & (corner < SHARP_TURN_DEG)).tolist():
            row = self.boundary.end[self.legs[leg]]
            if corner[leg] < DOUBLING_BACK_DEG:
                code, severity, verb = "doubles-back", Severity.FAIL, "doubles back"
            else:
                code, severity, verb = "sharp-turn", Severity.WARNING, "turns sharply"
            message = (
                f"The line {verb} at {points.label(row)}: its two legs there are {corner[leg]:.2f}° apart."
            )
            yield (leg, self.following[leg]), finding_at(points, row, code, severity, message)

    def contacts(self, met: Crossings) -> Iterator[tuple[object, Finding]]:
        length = self.boundary.legs.length[self.legs]
        onward = (self.following[met.first] == met.second) & (met.along_second <= _AT_VERTEX_M)
        closing = (self.following[met.second] == met.first) & (
            met.along_second >= length[met.second] - _AT_VERTEX_M
        )
        for hit in np.flatnonzero(~(onward | closing) | (met.contact == Contact.OVERLAP)).tolist():
            earlier, later = self.legs[met.first[hit]], self.legs[met.second[hit]]
            place: object = (self.boundary.chain[later], round(met.lat[hit], 9), round(met.lon[hit], 9))
            if met.contact[hit] == Contact.OVERLAP:
                code, severity, verb = "doubles-back", Severity.FAIL, "doubles back along"
                place = (met.first[hit], met.second[hit])
            elif met.contact[hit] == Contact.CROSSING or self._passes_through(met, hit):
                code, severity, verb = "self-crossing", Severity.FAIL, "crosses"
            else:
                code, severity, verb = "self-touch", Severity.WARNING, "touches"
            where = place_text(met.lat[hit], met.lon[hit])
            message = f"{self.boundary.label(later)} {verb} {self.boundary.label(earlier)} at {where}."
            yield place, finding_at(self.boundary.points, self.boundary.end[later], code, severity, message)

    def _passes_through(self, met: Crossings, hit: int) -> bool:
        """Whether, at a vertex, the line passes from one side of its earlier self to the other."""
        earlier = self._arms(met.first[hit], met.along_first[hit])
        later = self._arms(met.second[hit], met.along_second[hit])
        if earlier is None or later is None or met.contact[hit] == Contact.TOUCH:
            return False
        behind, ahead = earlier
        return len({(arm - behind) % 360 < (ahead - behind) % 360 for arm in later}) == 2

    def _arms(self, leg: int, along: float) -> tuple[float, float] | None:
        """The azimuths back and onward from a point of the line; None at its ends."""
        legs, own = self.boundary.legs, self.legs[leg]
        if _AT_VERTEX_M < along < legs.length[own] - _AT_VERTEX_M:
            azimuth = legs.at(np.array([own]), np.array([along])).azimuth.item()
            return azimuth + 180, azimuth
        arriving, leaving = (
            (self.preceding[leg], leg) if along <= _AT_VERTEX_M else (leg, self.following[leg])
        )
        if min(arriving, leaving) < 0:
            return None
        return legs.end_azimuth[self.legs[arriving]] + 180, legs.start_azimuth[self.legs[leaving]]
