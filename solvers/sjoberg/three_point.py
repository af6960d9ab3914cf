"""The four-unknown iteration of the paper's section 3. Symbols are those of `geodesic`.

The unknowns are (s, α1, α2, α3) in place of the printed (β, h1, h2, h3). Where the paper ends three
geodesics on one parallel and asks for equal lengths and longitudes, these have one length and must end
at one point: four equations again, with the same solution.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, permutations
from typing import NamedTuple

from ...geodesy import ComputationError, Ellipsoid, Position
from ...geodesy.problems import Solution
from .geodesic import Base, Ray, dot, rounding
from .sphere import Triplet, azimuth_and_arc, circumcentre
from .two_point import shortest

_MOST_STEPS = 30
_LARGEST_STEP = 0.5  # Radians, of an azimuth or of arc.


class _Unknowns(NamedTuple):
    length: float
    azimuths: tuple[float, ...]


class _Gap(NamedTuple):
    """The first ray's end as another ray sees it, in metres, and the angle between the two rays."""

    ahead: float
    right: float
    angle: float


def turning_point(ellipsoid: Ellipsoid, points: Triplet, clockwise: bool | None) -> Solution:
    """Three points have two equidistant points, one for each sense in which they can lie around it."""
    bases = [Base(ellipsoid, point) for point in points]
    if min(_sides(points)) < 1e-15:
        raise ComputationError("two of the base points coincide")
    if clockwise is not None:
        return _solve(bases, clockwise)
    likely = azimuth_and_arc(points[0], circumcentre(points, True))[1] < math.pi / 2
    first = _solve(bases, likely)
    # A circle this small is convex, so the other, which runs the opposite way, is not.
    if _distance(first) + first.accuracy < 1.5 * ellipsoid.semi_minor_axis:
        return first
    nearer, farther = sorted((first, _solve(bases, not likely)), key=_distance)
    if not _distance(farther) - _distance(nearer) > nearer.accuracy + farther.accuracy:
        raise ComputationError("both equidistant points are equally near: say which by `clockwise`")
    return nearer


def _distance(solution: Solution) -> float:
    return solution.distance_m or 0.0


def _solve(bases: Sequence[Base], clockwise: bool) -> Solution:
    """Any root of the right sense whose three geodesics are shortest lines is the answer."""
    total = 0
    for start in _starts(bases, clockwise):
        rays, steps = _iterate(bases, start)
        total += steps
        if rays and all(ray.is_shortest for ray in rays) and (_spread(_gaps(rays)) > 0) == clockwise:
            return replace(_solution(bases, rays), iterations=total)
    raise ComputationError("the iteration found no point that three shortest lines of one length reach")


def _starts(bases: Sequence[Base], clockwise: bool) -> Iterator[_Unknowns]:
    """The spherical solution; then others, for an answer near the base points' antipodes."""
    ellipsoid = bases[0].ellipsoid
    first, second, third = (
        Position(math.degrees(math.atan2(base.sin_reduced, base.cos_reduced)), base.position.lon)
        for base in bases
    )
    centre = circumcentre((first, second, third), clockwise)
    courses = [azimuth_and_arc(point, centre) for point in (first, second, third)]
    ray = bases[0].trace(*courses[0])
    yield _Unknowns(ray.length, tuple(azimuth for azimuth, _ in courses))
    if ellipsoid.flattening:
        yield from _mirrored_starts(bases)
        yield from _ring_starts(bases, Base(ellipsoid, centre))


def _mirrored_starts(bases: Sequence[Base]) -> Iterator[_Unknowns]:
    """Two rays square to the line between their base points; the third goes round by the other pole."""
    for one, other in permutations(range(3), 2):
        line = shortest(bases[one], bases[other])
        square = line.azimuth + math.pi / 2
        azimuths = [math.pi - square] * 3
        azimuths[one], azimuths[other] = square, bases[other].azimuth_of(line) + math.pi / 2
        yield _Unknowns(bases[one].trace(square, math.pi).length, tuple(azimuths))


def _ring_starts(bases: Sequence[Base], hub: Base) -> Iterator[_Unknowns]:
    """Shortest lines to trial points, as far around the spherical solution as the flattening can move it."""
    reach = math.pi * hub.ellipsoid.flattening
    for arc in (reach / 8, reach / 2, reach, 2 * reach):
        for spoke in range(8):
            trial = Base(hub.ellipsoid, hub.locate(hub.trace((spoke + 0.5) * math.pi / 4, arc)))
            rays = [shortest(base, trial) for base in bases]
            yield _Unknowns(sum(ray.length for ray in rays) / 3, tuple(ray.azimuth for ray in rays))


def _iterate(bases: Sequence[Base], unknowns: _Unknowns) -> tuple[list[Ray] | None, int]:
    """The three rays once they meet to within rounding, or None; and the number of steps taken."""
    ellipsoid = bases[0].ellipsoid
    best, least = None, math.inf
    for steps in range(_MOST_STEPS):
        rays = [
            base.shoot(each, unknowns.length) for base, each in zip(bases, unknowns.azimuths, strict=True)
        ]
        gaps = _gaps(rays)
        if not (_spread(gaps) and all(ray.reduced_length for ray in rays)):
            break
        misclosure = _misclosure(rays, gaps)
        if best:  # One step more than rounding asks for usually gains a little.
            return (rays if misclosure < least else best), steps
        if misclosure < rounding(ellipsoid, rays[0].arc):
            best, least = rays, misclosure
        unknowns = _improve(unknowns, rays, gaps, ellipsoid.semi_major_axis)
    return best, steps


def _gaps(rays: Sequence[Ray]) -> list[_Gap]:
    x, y, z = rays[0].end
    offsets = [(x - ray.end[0], y - ray.end[1], z - ray.end[2]) for ray in rays]
    return [
        _Gap(dot(offset, ray.forward), dot(offset, ray.right), rays[0].angle_to(ray))
        for ray, offset in zip(rays, offsets, strict=True)
    ]


def _misclosure(rays: Sequence[Ray], gaps: Sequence[_Gap]) -> float:
    """How far the distances to the first ray's end can differ: a gap to one side counts only squared."""
    return max(
        abs(gap.ahead) + (math.dist(ray.end, rays[0].end) ** 2) / abs(ray.reduced_length)
        for ray, gap in zip(rays, gaps, strict=True)
    )


def _half_angle_sines(gaps: Sequence[_Gap]) -> list[float]:
    return [math.sin((later.angle - earlier.angle) / 2) for earlier, later in combinations(gaps, 2)]


def _spread(gaps: Sequence[_Gap]) -> float:
    """The determinant of the reduced system; positive if the base points lie clockwise."""
    return 4 * math.prod(_half_angle_sines(gaps))


def _improve(unknowns: _Unknowns, rays: Sequence[Ray], gaps: Sequence[_Gap], radius: float) -> _Unknowns:
    """Solve (19a). An end moves Δs ahead and m Δα to the right, so each Δα can be eliminated.

    That leaves the move of the first end, `ahead` (which is Δs) and `right`, from two equations.
    """
    _, second, third = gaps
    versines = [2 * math.sin(gap.angle / 2) ** 2 for gap in (second, third)]
    determinant = _spread(gaps)
    ahead = (third.ahead * math.sin(second.angle) - second.ahead * math.sin(third.angle)) / determinant
    right = (third.ahead * versines[0] - second.ahead * versines[1]) / determinant
    turns = [
        (gap.right + right * math.cos(gap.angle) - ahead * math.sin(gap.angle)) / ray.reduced_length
        for ray, gap in zip(rays, gaps, strict=True)
    ]
    size = max(abs(ahead) / min(radius, unknowns.length), *map(abs, turns))
    damping = _LARGEST_STEP / max(size, _LARGEST_STEP)
    return _Unknowns(
        unknowns.length + damping * ahead,
        tuple(
            math.remainder(azimuth + damping * turn, math.tau)
            for azimuth, turn in zip(unknowns.azimuths, turns, strict=True)
        ),
    )


def _solution(bases: Sequence[Base], rays: Sequence[Ray]) -> Solution:
    noise = rounding(bases[0].ellipsoid, rays[0].arc)
    gaps = _gaps(rays)
    readings = [gaps, *map(_gaps, _rivals(bases, rays, noise))]
    strength = min(_strength(each) if _spread(each) * _spread(gaps) > 0 else 0 for each in readings)
    error = noise + _misclosure(rays, gaps) / 2
    # The bound is of first order: it holds only while the geometry is much the same throughout it.
    if not error < 0.1 * strength * min(ray.reduced_length for ray in rays):
        raise ComputationError("the geometry is too weak to fix the point in double precision")
    position = bases[0].locate(rays[0])
    return Solution(positions=(position,), distance_m=rays[0].length, accuracy=noise + error / strength)


def _strength(gaps: Sequence[_Gap]) -> float:
    """The least error in the distances that can move the answer by a metre."""
    least, middle, _ = sorted(map(abs, _half_angle_sines(gaps)))
    return least * middle


def _rivals(bases: Sequence[Base], rays: Sequence[Ray], noise: float) -> Iterator[list[Ray]]:
    """The rays with one sent round by the other pole, wherever rounding could make that way the shorter."""
    sides = _sides([base.position for base in bases])
    doubt = 4 * noise * max(sides) / min(sides) / bases[0].ellipsoid.semi_major_axis
    for index, (base, ray) in enumerate(zip(bases, rays, strict=True)):
        short_of_half_turn = math.pi - ray.arc
        if short_of_half_turn < 1e-3 and short_of_half_turn * math.cos(ray.azimuth) ** 2 < doubt:
            yield [*rays[:index], base.trace(math.pi - ray.azimuth, ray.arc), *rays[index + 1 :]]


def _sides(points: Sequence[Position]) -> list[float]:
    """The triangle's sides, roughly, in radians."""
    return [azimuth_and_arc(*pair)[1] for pair in combinations(points, 2)]
