"""Points fixed by distances alone: the turning point of three features, and one at a distance from two.

A *branch* is a choice of side for each segment and of the order in which the features lie around the
answer. Each has one root. All are followed in doubles; those that may be the answer are refined, and
then held to the problem's rules.
"""

from contextlib import suppress
from dataclasses import dataclass
from itertools import permutations, product
from typing import NamedTuple

from ..geodesy import Position
from ..geodesy.problems import FOOT_SLACK_M, AtDistance, TurningPoint
from .answers import Exact
from .circles import move_to_root
from .earth import CONTACT_M, Earth, NoAnswerError, Real, Spot
from .geodesics import Ray
from .rays import Meeting, nearest_meeting, perpendicular_meetings
from .sights import ROUGH_ERROR_M, Sight, foot_residual, nearest_path, sight_of
from .tracks import Site, Track, rough_site, site_of

_MOST_STEPS = 30


class Branch(NamedTuple):
    sides: tuple[int, ...]
    clockwise: bool


class Root(NamedTuple):
    branch: Branch
    spot: Spot
    sights: list[Sight]
    distance: Real
    residual: Real


@dataclass(frozen=True)
class Figure:
    """Three sites, or two and the distance wanted from them."""

    earth: Earth
    sites: list[Site]
    distance: Real | None = None

    def rough(self) -> "Figure":
        sites = [rough_site(self.earth, each) for each in self.sites]
        return Figure(self.earth.rough, sites, None if self.distance is None else float(self.distance))

    def look(self, spot: Spot, earlier: list[Sight] | None = None) -> list[Sight]:
        return [
            sight_of(self.earth, spot, site, earlier[index] if earlier else None)
            for index, site in enumerate(self.sites)
        ]

    def sided(self, sights: list[Sight], branch: Branch) -> list[Sight]:
        return [each.from_side(self.earth, side) for each, side in zip(sights, branch.sides, strict=True)]

    def follow(self, branch: Branch, spot: Spot, sights: list[Sight], limit: Real) -> Root | None:
        """The root of a branch, unless it has none or it is clearly farther than `limit`."""
        earth = self.earth
        for _ in range(_MOST_STEPS):
            sights = self.sided(sights, branch)
            distance = sights[0].distance if self.distance is None else self.distance
            residual = max(foot_residual(sights), *(abs(each.distance - distance) for each in sights))
            if residual <= earth.tolerance and self._turns_as(sights, branch.clockwise):
                return Root(branch, spot, sights, distance, residual)
            move = move_to_root(earth, sights, branch.clockwise, self.distance)
            if move.distance > limit + earth.mean_radius or move.length < earth.noise * earth.a:
                break
            spot = Ray.towards(earth, spot, move.azimuth).follow(move.length)[0]
            sights = self.look(spot, sights)
        return None

    def _turns_as(self, sights: list[Sight], clockwise: bool) -> bool:
        """At a touch the two roots are one, which serves for either order."""
        turn = orientation(self.earth, [each.azimuth for each in sights])
        return bool((turn > 0) == clockwise or abs(turn) <= self.earth.noise)

    def condition(self, root: Root) -> Real:
        math, azimuths = self.earth.math, [each.azimuth for each in root.sights]
        pushes = [site.lever if isinstance(site, Track) else 1 for site in self.sites]
        if self.distance is None:
            opposite = (azimuths[index - 1] - azimuths[index - 2] for index in range(3))
            pushes = [push * 2 * abs(math.sin(gap / 2)) for push, gap in zip(pushes, opposite, strict=True)]
        turn = abs(orientation(self.earth, azimuths))
        return sum(pushes) / turn if turn > self.earth.noise else math.inf

    def admits(self, root: Root, doubt: Real) -> bool:
        """Whether each foot is within its segment, and no other part of that segment is nearer."""
        rough = self.earth.rough
        for site, sight in zip(self.sites, root.sights, strict=True):
            if isinstance(site, Track) and sight.foot:
                beyond = abs(sight.foot.station.along - site.length / 2) - site.length / 2
                if beyond > FOOT_SLACK_M + doubt:
                    return False
                nearest = nearest_path(rough, rough.adopt(root.spot), site.rough)[0].length
                if nearest < root.distance - ROUGH_ERROR_M - doubt:
                    return False
        return bool(root.distance >= -self.earth.tolerance - doubt)


def orientation(earth: Earth, azimuths: list[Real]) -> Real:
    """The determinant of the distance equations: positive if the azimuths run clockwise."""
    if len(azimuths) == 2:
        return earth.math.sin(azimuths[1] - azimuths[0])
    return sum(earth.math.sin(azimuths[index] - azimuths[index - 1]) for index in range(3))


def turning_point(earth: Earth, problem: TurningPoint, guess: Position | None) -> Exact:
    sites = [site_of(earth, each) for each in problem.features]
    for point, track, other in permutations(sites):
        if isinstance(point, Spot) and isinstance(track, Track):
            if isinstance(other, Spot) and earth.chord(point, other) <= CONTACT_M:
                raise NoAnswerError("the features do not fix a point")
            if (along := end_at(track, point)) is not None:
                return _beside_end(track, along, other, sites, problem.clockwise)
    orders = [True, False] if problem.clockwise is None else [problem.clockwise]
    return _solve(Figure(earth, sites), orders, guess)


def at_distance(earth: Earth, problem: AtDistance, guess: Position | None) -> Exact:
    sites = [site_of(earth, each) for each in (problem.first, problem.second)]
    return _solve(Figure(earth, sites, earth.number(problem.distance_m)), [problem.side == "right"], guess)


def end_at(track: Track, point: Spot) -> Real | None:
    """The distance along a track of the end that is at a point, if one is."""
    ends = ((track.earth.zero, track.start), (track.length, track.end))
    return next((along for along, end in ends if track.earth.chord(end, point) <= CONTACT_M), None)


def _beside_end(track: Track, along: Real, other: Site, sites: list[Site], clockwise: bool | None) -> Exact:
    """A segment and its own end are equally far only on the perpendicular there, which is a double root."""
    earth = track.earth
    # The segment lies on its own side of the end, which settles the order of the two.
    inside = track.at(abs(along - min(track.length / 2, FOOT_SLACK_M))).spot

    def in_order(meeting: Meeting) -> bool:
        paths = [nearest_path(earth, meeting.spot, inside if each is track else each)[0] for each in sites]
        return bool((orientation(earth, [each.start_azimuth for each in paths]) > 0) == clockwise)

    meetings = perpendicular_meetings(track.at(along), [-1, 1], other, earth)
    meetings = [each for each in meetings if clockwise is None or in_order(each)]
    return nearest_meeting(earth, meetings, track.swing, other)


def _solve(figure: Figure, orders: list[bool], guess: Position | None) -> Exact:
    earth, rough = figure.earth, figure.rough()
    hint = None if guess is None else earth.rough.spot(guess)
    roots: list[Root] = []
    for first in sorted(_search(rough, orders, hint), key=lambda each: each.distance):
        if any(root.distance < first.distance - _doubt(rough, first) for root in roots):
            continue
        with suppress(ArithmeticError):
            spot = earth.adopt(first.spot)
            root = figure.follow(first.branch, spot, figure.look(spot, first.sights), earth.math.inf)
            if root and figure.admits(root, 0):
                roots.append(root)
    if not roots:
        raise NoAnswerError("no point at those distances, in that order and with its feet on the segments")
    least = min(each.distance for each in roots)
    tied = [each for each in roots if each.distance - least <= CONTACT_M]
    best = min(tied, key=lambda each: earth.chord(each.spot, earth.adopt(hint)) if hint else 0)
    return Exact(
        positions=(earth.position(best.spot),),
        distance_m=max(best.distance, earth.zero),
        residual_m=best.residual,
        condition=figure.condition(best),
    )


def _doubt(figure: Figure, root: Root) -> Real:
    """How far a root found in doubles may be from the true one."""
    return 10 * ROUGH_ERROR_M * figure.condition(root)


def _search(figure: Figure, orders: list[bool], hint: Spot | None) -> list[Root]:
    """The roots that may obey the rules, from the first viewpoint that shows any.

    A loxodrome strays from the circle that stands for it, so with one every viewpoint is tried.
    """
    choices = [(1, -1) if isinstance(site, Track) else (1,) for site in figure.sites]
    branches = [Branch(sides, order) for sides in product(*choices) for order in orders]
    thorough = any(isinstance(site, Track) and site.rhumb for site in figure.sites)
    roots: list[Root] = []
    for viewpoint in _viewpoints(figure):
        roots += _roots_from(figure, viewpoint, branches, roots)
        if roots and not thorough:
            break
    # The caller's guess comes last: it can add a root, but cannot hide one.
    return roots + (_roots_from(figure, hint, branches, roots) if hint else [])


def _viewpoints(figure: Figure) -> list[Spot]:
    spots = [site.at(site.length / 2).spot if isinstance(site, Track) else site for site in figure.sites]
    for site in figure.sites:
        if isinstance(site, Track) and site.rhumb and len(site.knots) > 2:
            spots += [site.start, site.end]
    return spots


def _roots_from(figure: Figure, viewpoint: Spot, branches: list[Branch], known: list[Root]) -> list[Root]:
    sights = figure.look(viewpoint)
    prospects = []
    for branch in branches:
        with suppress(ArithmeticError):
            move = move_to_root(figure.earth, figure.sided(sights, branch), branch.clockwise, figure.distance)
            prospects.append((move.distance, branch))
    roots = list(known)
    for _, branch in sorted(prospects):
        limit = min((each.distance + _doubt(figure, each) for each in roots), default=figure.earth.math.inf)
        with suppress(ArithmeticError):
            root = figure.follow(branch, viewpoint, sights, limit)
            if root and figure.admits(root, _doubt(figure, root)) and _is_new(figure, root, roots):
                roots.append(root)
    return roots[len(known) :]


def _is_new(figure: Figure, root: Root, known: list[Root]) -> bool:
    rivals = (each.spot for each in known if each.branch == root.branch)
    return all(figure.earth.chord(each, root.spot) > _doubt(figure, root) for each in rivals)
