"""Lengths and azimuths of legs, points along them, and what the choice of line type costs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...geodesy import Finding, InputError, Leg, LineType, Position, Severity
from ...geodesy.arrays import Flags, Floats, Indices
from ...geodesy.lines import Legs
from ...geodesy.problems import Area, Direct, Inverse, Nearest, Problem, Solution
from ...geodesy.units import format_length
from ...solvers.karney.measuring.areas import area_accuracy, ring_area
from ...solvers.karney.measuring.pieces import bisect
from ...solvers.karney.measuring.precision import leg_noise
from ...solvers.karney.measuring.separation import Separations, find_separations
from ..findings import finding_at
from ..tenement.boundary import Boundary
from .common import TOLERANCE_M, compass, judged
from .cross_check import Answer, Checker
from .results import LegsMeasurement, LinePoint, MeasuredLeg


def measure_legs(
    boundary: Boundary,
    checker: Checker,
    *,
    at: Sequence[float] = (),
    trace: float | None = None,
    max_separation: float | None = None,
) -> LegsMeasurement:
    legs, apart = boundary.legs, find_separations(boundary.legs)
    columns = (
        legs.length.tolist(),
        compass(legs.start_azimuth),
        compass(legs.end_azimuth),
        apart.distance.tolist(),
        apart.area.tolist(),
    )
    widest = map(Position, apart.lat.tolist(), apart.lon.tolist())
    rows = tuple(
        MeasuredLeg(
            *boundary.ids(leg), boundary.chains[boundary.chain[leg]].name, boundary.types[leg], *figures
        )
        for leg, figures in enumerate(zip(*columns, widest, strict=True))
    )
    _check_legs(boundary, apart, checker)
    result = LegsMeasurement(
        boundary=boundary,
        length_m=math.fsum(legs.length),
        legs=rows,
        points=_line_points(boundary, *_stations_at(boundary, at), checker, "points at a distance"),
        trace=_line_points(boundary, *_trace(boundary, trace), checker, "trace points") if trace else (),
    )
    return judged(
        result, () if max_separation is None else _too_far_apart(boundary, apart, max_separation), checker
    )


def _too_far_apart(boundary: Boundary, apart: Separations, limit: float) -> Iterator[Finding]:
    for leg in np.flatnonzero(~(apart.distance <= limit)).tolist():
        message = (
            f"On {boundary.label(leg)}, geodesic and loxodrome are "
            f"{format_length(apart.distance[leg])} apart; {format_length(limit)} is allowed."
        )
        yield finding_at(boundary.points, boundary.end[leg], "separation", Severity.FAIL, message)


def _leg_starts(boundary: Boundary) -> Floats:
    """How far along its own chain each leg starts."""
    lengths = [boundary.legs.length[chain.legs] for chain in boundary.chains]
    return np.concatenate([np.append(0.0, np.cumsum(each[:-1])) for each in lengths])


def _stations_at(boundary: Boundary, distances: Sequence[float]) -> tuple[Indices, Floats]:
    starts, which, along = _leg_starts(boundary), [], []
    for distance in distances:
        reaching = [
            chain
            for chain in boundary.chains
            if distance <= boundary.legs.length[chain.legs].sum() + TOLERANCE_M
        ]
        if not reaching:
            raise InputError(f"--at: no line of {boundary.points.files[0]} is {format_length(distance)} long")
        for chain in reaching:
            which.append(chain.legs[np.searchsorted(starts[chain.legs], distance, side="right") - 1])
            along.append(distance - starts[which[-1]])
    return np.array(which, dtype=np.intp), np.array(along, dtype=float)


def _trace(boundary: Boundary, tolerance: float) -> tuple[Indices, Floats]:
    """Points so close that geodesics between them, or loxodromes, keep within `tolerance` of the line."""
    legs = boundary.legs

    def strays(leg: Indices, low: Floats, high: Floats) -> Flags:
        start, end = legs.at(leg, low), legs.at(leg, high)
        chords = Legs.between(legs.ellipsoid, start.lat, start.lon, end.lat, end.lon, np.ones(len(leg), bool))
        return np.asarray(chords.greatest_curvature() * chords.length**2 / 8 > tolerance)

    which, along = bisect(*legs.divide(np.ones(len(legs), np.intp)), strays)
    repeats_vertex = np.append(False, (np.diff(which) > 0) & (np.diff(boundary.chain[which]) == 0))
    return which[~repeats_vertex], along[~repeats_vertex]


def _line_points(
    boundary: Boundary, which: Indices, along: Floats, checker: Checker, quantity: str
) -> tuple[LinePoint, ...]:
    legs = boundary.legs
    station = legs.at(which, along)
    names = [boundary.chains[chain].name for chain in boundary.chain[which]]
    distances = (_leg_starts(boundary)[which] + along).tolist()
    points = tuple(
        map(LinePoint, names, distances, station.lat.tolist(), station.lon.tolist(), compass(station.azimuth))
    )
    noise = leg_noise(legs)

    def answer(index: int, _: int) -> Answer:
        leg, line = which[index], LineType.LOXODROME if legs.rhumb[which[index]] else LineType.GEODESIC
        problem = Direct(
            legs.ellipsoid, boundary.leg(leg).start, float(legs.start_azimuth[leg]), float(along[index]), line
        )
        ours = Solution(positions=(Position(points[index].lat, points[index].lon),), accuracy=noise[leg])
        return Answer(f"a point on {boundary.label(leg)}", boundary.points, boundary.end[leg], problem, ours)

    checker.check(quantity, along.tolist(), answer)
    return points


def _check_legs(boundary: Boundary, apart: Separations, checker: Checker) -> None:
    legs, ellipsoid, noise = boundary.legs, boundary.legs.ellipsoid, leg_noise(boundary.legs)
    parted = np.flatnonzero(apart.distance > 0)
    # A ring's area is the difference of two lobes, not their sum, so only single lobes are compared.
    lenses = parted[(legs.start_lat * legs.end_lat >= 0)[parted]]

    def about(leg: int, what: str, problem: Problem, ours: Solution) -> Answer:
        return Answer(
            f"the {what} of {boundary.label(leg)}", boundary.points, boundary.end[leg], problem, ours
        )

    def length(leg: int, _: int) -> Answer:
        azimuths = legs.start_azimuth[leg], legs.end_azimuth[leg]
        ours = Solution(distance_m=legs.length[leg], azimuths_deg=azimuths, accuracy=noise[leg])
        return about(leg, "length and azimuths", Inverse(ellipsoid, boundary.leg(leg)), ours)

    def separation(index: int, _: int) -> Answer:
        leg = parted[index]
        geodesic = replace(boundary.leg(leg), line=LineType.GEODESIC)
        problem = Nearest(ellipsoid, geodesic, Position(float(apart.lat[leg]), float(apart.lon[leg])))
        ours = Solution(
            distance_m=apart.distance[leg], accuracy=leg_noise(Legs.of(ellipsoid, [geodesic])).item()
        )
        return about(leg, "separation", problem, ours)

    def area_between(index: int, _: int) -> Answer:
        leg = lenses[index]
        start, end = boundary.leg(leg).start, boundary.leg(leg).end
        ring = Leg(start, end, LineType.LOXODROME), Leg(end, start)
        lens = Legs.of(ellipsoid, ring)
        ours = Solution(area_m2=math.copysign(apart.area[leg], ring_area(lens)), accuracy=area_accuracy(lens))
        return about(leg, "area between geodesic and loxodrome", Area(ellipsoid, ring), ours)

    checker.check("lengths and azimuths", legs.length.tolist(), length)
    checker.check("separations", apart.distance[parted].tolist(), separation)
    checker.check("areas between", apart.area[lenses].tolist(), area_between)
    if len(lenses) < len(parted):
        checker.not_checked.append("The area between geodesic and loxodrome, on legs that cross the equator.")
