"""Where the lines of two files meet."""

import numpy as np

from ...geodesy import Position
from ...geodesy.arrays import take
from ...geodesy.problems import Crossing
from ...solvers.karney.measuring import as_solution
from ...solvers.karney.measuring.crossings import Contact, Crossings, find_crossings
from ...solvers.karney.measuring.pieces import cut, neighbours
from ..tenement.boundary import Boundary
from .common import (
    ILL_CONDITIONED,
    check_count,
    condition_of,
    ill_conditioned,
    input_findings,
    judged,
    leg_name,
    repeats_of,
)
from .cross_check import Answer, Checker
from .results import CrossingsMeasurement, LineCrossing, Overlap


def measure_crossings(
    boundary: Boundary, other: Boundary, checker: Checker, *, expected: int | None = None
) -> CrossingsMeasurement:
    met = find_crossings(boundary.legs, other.legs)
    findings, crossings = input_findings(other), []
    distinct = _distinct(boundary, other, met)
    columns = distinct.lat, distinct.lon, distinct.angle, condition_of(distinct.accuracy)
    for hit, (lat, lon, angle, condition) in enumerate(np.column_stack(columns).tolist()):
        ours, theirs, weak = distinct.first[hit], distinct.second[hit], condition > ILL_CONDITIONED
        names = leg_name(boundary, ours), leg_name(other, theirs)
        crossings.append(LineCrossing(lat, lon, distinct.contact[hit].value, *names, angle, condition, weak))
        if weak:
            findings.append(ill_conditioned(boundary, ours, other.label(theirs), lat, lon, angle, condition))
    _cross_check(boundary, other, met, checker)
    result = CrossingsMeasurement(
        boundary=boundary, other=other, crossings=tuple(crossings), overlaps=_overlaps(boundary, other, met)
    )
    return judged(result, findings + check_count(expected, _count, boundary, other), checker)


def _count(boundary: Boundary, other: Boundary) -> int:
    return len(_distinct(boundary, other, find_crossings(boundary.legs, other.legs)).lat)


def _distinct(boundary: Boundary, other: Boundary, met: Crossings) -> Crossings:
    """Each place where two chains meet, once, in order. An overlap's end outranks another contact there."""
    met = take(met, np.argsort(met.contact != Contact.OVERLAP, kind="stable"))
    chains = boundary.chain[met.first] * len(other.chains) + other.chain[met.second]
    met = take(met, np.unique(repeats_of(boundary, chains, met.lat, met.lon)))
    return take(met, np.lexsort((met.along_first, met.first)))


def _overlaps(boundary: Boundary, other: Boundary, met: Crossings) -> tuple[Overlap, ...]:
    return tuple(
        Overlap(
            Position(float(met.lat[start]), float(met.lon[start])),
            Position(float(met.lat[end]), float(met.lon[end])),
            float(met.along_first[end] - met.along_first[start]),
            leg_name(boundary, met.first[start]),
            leg_name(other, met.second[start]),
        )
        for start, end in np.flatnonzero(met.contact == Contact.OVERLAP).reshape(-1, 2)
    )


def _cross_check(boundary: Boundary, other: Boundary, met: Crossings, checker: Checker) -> None:
    """Pairs of legs that meet, and pairs that come near but were found not to."""
    ours, theirs = cut(boundary.legs), cut(other.legs)
    our, their = neighbours(ours, theirs)
    count = len(other.legs)
    pair = met.first * count + met.second
    meeting, first_hit = np.unique(pair, return_index=True)
    missing = np.setdiff1d(ours.leg[our] * count + theirs.leg[their], meeting)

    def answer(key: int) -> Answer:
        first, second = divmod(key, count)
        hits = take(met, pair == key)
        problem = Crossing(boundary.legs.ellipsoid, boundary.leg(first), other.leg(second))
        label = f"{boundary.label(first)} against {other.label(second)}"
        grazing = Contact.TOUCH in hits.contact.tolist()
        return Answer(label, boundary.points, boundary.end[first], problem, as_solution(hits), grazing)

    checker.check("crossings", met.accuracy[first_hit].tolist(), lambda index, _: answer(meeting[index]))
    checker.check("near misses", [0.0] * len(missing), lambda index, _: answer(missing[index]))
