"""How far an answer is from the truth, as one length."""

import math
from collections.abc import Iterator
from decimal import Decimal

from geographiclib.geodesic import Geodesic

from ... import reference
from ...datasets.cases import Case
from ...datasets.cases.truth import rounded
from ...geodesy import Ellipsoid, Leg, Position, lines, problems
from ...geodesy.problems import Solution
from ...geodesy.wording import counted

_DOUBLES_SUFFICE_M = 1.0


def separation(ellipsoid: Ellipsoid, first: Position, second: Position) -> float:
    """Metres between two positions. Close ones are measured with all their digits."""
    rough = lines.distance(ellipsoid, rounded(first), rounded(second))
    return rough if rough > _DOUBLES_SUFFICE_M else reference.separation(ellipsoid, first, second)


def mismatch(case: Case, answer: Solution) -> str:
    """What makes the answer another one than the truth, whatever its figures are."""
    given, wanted = len(answer.positions), len(case.truth.positions)
    if given != wanted:
        return f"gave {counted(given, 'point')} where the answer has {wanted}"
    if answer.overlap != case.truth.overlap:
        return "missed an overlap" if case.truth.overlap else "reported an overlap that is not there"
    return ""


def error_of(case: Case, answer: Solution) -> float:
    """The greatest error of the figures given: points, length, azimuths as a miss, area as a width."""
    errors = [error for error, _ in _errors(case, answer)]
    return max(errors, default=0.0) if all(map(math.isfinite, errors)) else math.inf


def worst_figure(case: Case, answer: Solution) -> str:
    """The key that has the greatest error, with its given and true values. Empty if that is a point."""
    return max(_errors(case, answer), default=(0.0, ""))[1]


def _errors(case: Case, answer: Solution) -> Iterator[tuple[float, str]]:
    truth, problem = case.truth, case.problem
    for point, true_point in zip(answer.positions, truth.positions, strict=True):
        yield separation(problem.ellipsoid, point, true_point), ""
    legs = len(problem.ring) if isinstance(problem, problems.Area) else 1
    for key, divisor in (("distance_m", legs), ("area_m2", perimeter(case))):
        given, wanted = getattr(answer, key), getattr(truth, key)
        if given is not None and wanted is not None:
            yield abs(_difference(given, wanted)) / divisor, _contrast(key, given, wanted)
    if answer.azimuths_deg and truth.azimuths_deg:
        ends = zip(("start", "end"), answer.azimuths_deg, truth.azimuths_deg, _levers(case), strict=True)
        for end, given, wanted, lever in ends:
            turn = _difference(math.fmod(given, 360), wanted, period=360)
            yield math.radians(abs(turn)) * lever, _contrast(f"{end}_azimuth_deg", given, wanted)


def _contrast(key: str, given: float, wanted: float) -> str:
    return f"{key} is {float(given)!r} and should be {float(wanted)!r}"


def perimeter(case: Case) -> float:
    """What an area's error and accuracy are divided by, to make them lengths; 1 for any other problem."""
    return float(case.truth.distance_m or 1) if isinstance(case.problem, problems.Area) else 1.0


def _difference(given: float, wanted: float, period: int | None = None) -> float:
    difference = Decimal(repr(given)) - Decimal(wanted)
    return float(difference.remainder_near(period) if period else difference)


def _levers(case: Case) -> tuple[float, float]:
    """For each end, the least that an end must move to turn the azimuth there by a radian.

    That is the reduced length, or less close to a pole, where north itself swings as a point moves.
    """
    match case.problem:
        case problems.Inverse(leg=leg):
            pass
        case problems.Direct(start=start, line=line):
            leg = Leg(start, rounded(case.truth.position), line)
        case problems.Nearest(point=point, by=line):
            leg = Leg(point, rounded(case.truth.position), line)
        case _:
            return 0.0, 0.0
    radius, length = case.problem.ellipsoid.semi_major_axis, abs(float(case.truth.distance_m or 0))
    first, second = (radius * math.cos(math.radians(each.lat)) for each in (leg.start, leg.end))
    if leg.line.is_rhumb:
        return (length * min(first, second) / max(first, second),) * 2
    figure = Geodesic(radius, case.problem.ellipsoid.flattening)
    line_between = figure.Inverse(
        leg.start.lat, leg.start.lon, leg.end.lat, leg.end.lon, Geodesic.REDUCEDLENGTH
    )
    reduced = abs(line_between["m12"])
    # A given end is exact, even on a pole, where its longitude says which way is north.
    given_end = isinstance(case.problem, problems.Inverse) and abs(leg.end.lat) == 90
    return (
        reduced if abs(leg.start.lat) == 90 else min(reduced, first),
        reduced if given_end else min(reduced, second),
    )
