"""The ground truth: every problem solved from its definition, in mpmath, to 40 digits or more.

Inputs are exact decimals. A float stands for its shortest decimal; a Decimal, a string or an mpf may take
its place anywhere in a problem. mpmath's global precision is neither read nor changed.
"""

import math

from ..geodesy import ComputationError, Ellipsoid, Feature, InputError, Leg, Position
from ..geodesy import problems as kinds
from ..geodesy.problems import Problem, Solution, Status
from . import areas, crossings, legs, rays, shifts, vertices
from .answers import Exact, plain_mpf, published, rounded
from .earth import Earth, NoAnswerError, Real, Spot, earth_of
from .geodesics import inverse
from .loci import nearest_on_locus
from .sights import nearest_foot
from .tracks import site_of

__all__ = ["Exact", "distance", "offset", "separation", "solve", "solve_exactly"]

_DIGITS = 40
# Up to here a chord and its geodesic are the same double.
_CHORD_LIMIT_M = 0.1


def solve(problem: Problem, *, guess: Position | None = None, digits: int = _DIGITS) -> Solution:
    """The answer of `solve_exactly`, rounded to floats.

    >>> from boundaryqa.geodesy import WGS84
    >>> solve(kinds.Inverse(WGS84, Leg(Position(0, 0), Position(90, 0)))).distance_m
    10001965.729312724
    """
    return rounded(solve_exactly(problem, guess=guess, digits=digits), problem.ellipsoid)


def solve_exactly(problem: Problem, *, guess: Position | None = None, digits: int = _DIGITS) -> Exact:
    """The answer to `digits` digits of the Earth's radius, or a failure that says why there is none.

    A `guess` is one more start for the search, and chooses between roots that the problem's rules rank
    equal. It never overrides those rules.
    """
    if digits < _DIGITS:
        raise InputError(f"the reference works at {_DIGITS} digits or more, not {digits}")
    try:
        earth = earth_of(problem.ellipsoid, digits)
        exact = _answer(earth, problem, guess)
        if exact.area_m2 is None and exact.condition > 1e4:
            # Weak geometry magnifies the residual, and at a touch takes half its digits.
            lost = math.ceil(min(earth.math.log10(exact.condition), digits) / 10) * 10
            exact = _answer(earth_of(problem.ellipsoid, digits + lost), problem, guess)
    except ArithmeticError as error:
        return _failure(error)
    return published(exact)


def distance(ellipsoid: Ellipsoid, point: Position, feature: Feature) -> Real:
    """Metres, as an mpf, from a point to another or to the nearest point of a segment, ends included."""
    earth = earth_of(ellipsoid, _DIGITS)
    spot, site = earth.spot(point), site_of(earth, feature)
    path = inverse(earth, spot, site) if isinstance(site, Spot) else nearest_foot(site, spot).path
    return plain_mpf(path.length)


def separation(ellipsoid: Ellipsoid, position: Position, exact_position: Position) -> float:
    """Metres between two positions, neither of them rounded first. It is NaN if either is no position."""
    earth = earth_of(ellipsoid, _DIGITS)
    try:
        first, second = earth.spot(position), earth.spot(exact_position)
    except ComputationError:
        return math.nan
    chord = earth.chord(first, second)
    return float(chord if chord < _CHORD_LIMIT_M else inverse(earth, first, second).length)


def offset(
    ellipsoid: Ellipsoid, point: Position, first: Feature, second: Feature | float, *, guess: Position
) -> Solution:
    """The point nearest to `point` that is equally far from two features, or `second` metres from one.

    `distance_m` is its distance from `point`. Segments count as extended beyond their ends, and the line
    meant is the one on the same side of each as `guess`.
    """
    earth = earth_of(ellipsoid, _DIGITS)
    try:
        sites, wanted = [site_of(earth, first)], earth.zero
        if isinstance(second, Position | Leg):
            sites.append(site_of(earth, second))
        else:
            wanted = earth.number(second)
        exact = nearest_on_locus(earth, earth.spot(point), sites, wanted, earth.spot(guess))
    except ArithmeticError as error:
        exact = _failure(error)
    return rounded(exact, ellipsoid)


def _failure(error: ArithmeticError) -> Exact:
    reason = str(error) if isinstance(error, NoAnswerError) else "the geometry is singular"
    return Exact(Status.FAILED, reason=reason, residual_m=math.inf, condition=math.inf)


def _answer(earth: Earth, problem: Problem, guess: Position | None) -> Exact:
    match problem:
        case kinds.Inverse():
            return legs.measure_leg(earth, problem)
        case kinds.Direct():
            return legs.find_end(earth, problem)
        case kinds.Nearest():
            return legs.nearest_point(earth, problem)
        case kinds.Midpoint():
            return rays.midpoint(earth, problem)
        case kinds.OnPerpendicular():
            return rays.on_perpendicular(earth, problem)
        case kinds.OnBisector():
            return rays.on_bisector(earth, problem)
        case kinds.TurningPoint():
            return vertices.turning_point(earth, problem, guess)
        case kinds.AtDistance():
            return vertices.at_distance(earth, problem, guess)
        case kinds.Crossing():
            return crossings.cross_legs(earth, problem)
        case kinds.GridCrossing():
            return crossings.cross_grid(earth, problem)
        case kinds.Area():
            return areas.ring_area(earth, problem)
        case kinds.HelmertShift():
            return shifts.helmert_shift(earth, problem)
        case kinds.GridShift():
            return shifts.grid_shift(earth, problem)
