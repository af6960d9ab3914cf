"""Where a leg meets a line of a lease grid: Mugnier's GRIDLOX, for any leg and every crossing."""

import math
from collections.abc import Iterator
from functools import cache

from ...geodesy.problems import GridCrossing, Solution
from .legs import track_of
from .mercator import Section, poles_reached, short_sections
from .numerics import EPSILON, OutOfScopeError, doubtful_range, find_root
from .planes import GridPoint, projection_of
from .surface import Surface, eastward

# On the Mercator plane a line turns by at most 1 radian per radian; either map adds at most 1.1 more.
_TURN_PER_RADIAN = 2.5
_MOST_SECTIONS = 10_000
_GRAZING = "ill-conditioned: the leg grazes the grid line within the error of the projection"


class _Profile:
    """A leg's offset from a grid line, as a function of its fraction."""

    def __init__(self, surface: Surface, problem: GridCrossing) -> None:
        self.track = track_of(surface, problem.leg)
        self._problem = problem
        self._projection = projection_of(surface, problem.plane)
        self._start_lon = eastward(problem.plane.origin_lon, self.track.start.lon)
        self.point = cache(self._point)
        if poles_reached(self.track):
            raise OutOfScopeError("the leg reaches a pole, where longitudes and their series mean nothing")
        farthest = math.degrees(max(abs(self._start_lon), abs(self._start_lon + self.track.at(1.0).lon)))
        if farthest > self._projection.reach_deg:
            raise OutOfScopeError(
                f"the leg goes {farthest:.1f}° from the central meridian, "
                f"and the projection holds to {self._projection.reach_deg:g}°"
            )

    def _point(self, fraction: float) -> GridPoint:
        """The point on the grid, with the track's blur in its error."""
        station = self.track.at(fraction)
        lon = self._start_lon + station.lon
        x, y, error = self._projection.project(station.lat, lon)
        beside = self._projection.project(station.lat, lon + 1e-6)
        scale = math.dist((x, y), beside[:2]) / (1e-6 * self.track.surface.parallel_radius(station.lat))
        return GridPoint(x, y, error + scale * self.track.blur_m)

    def offset(self, fraction: float) -> float:
        problem, point = self._problem, self.point(fraction)
        offset = (point.x if problem.axis == "x" else point.y) - problem.value_m
        if fraction not in (0, 1) or abs(offset) > point.error:
            return offset
        end = problem.leg.end if fraction else problem.leg.start
        is_central_meridian = (problem.axis, problem.value_m) == ("x", problem.plane.false_easting_m)
        if is_central_meridian and eastward(problem.plane.origin_lon, end.lon) == 0:
            return 0.0
        raise OutOfScopeError(f"the leg ends within the projection's error, {point.error:.2g} m, of the line")


def grid_crossing(surface: Surface, problem: GridCrossing) -> Solution:
    if not math.isfinite(problem.value_m):
        raise OutOfScopeError(f"{problem.value_m} m is not a grid line")
    profile = _Profile(surface, problem)
    roots: dict[float, float] = {}
    for section in _crossed_sections(profile):
        fraction, accuracy = _root(profile, section.start.fraction, section.end.fraction)
        roots[fraction] = accuracy
    return Solution(
        positions=tuple(profile.track.position(fraction) for fraction in sorted(roots)),
        accuracy=max(roots.values(), default=profile.track.blur_m),
    )


def _crossed_sections(profile: _Profile) -> Iterator[Section]:
    """Cut the leg until each section is clear of the grid line or heads steadily across it."""
    waiting = short_sections(profile.track)
    for _ in range(_MOST_SECTIONS):
        if not waiting:
            return
        section = waiting.pop()
        start, end = profile.point(section.start.fraction), profile.point(section.end.fraction)
        before, after = profile.offset(section.start.fraction), profile.offset(section.end.fraction)
        bend = _TURN_PER_RADIAN * section.length * math.dist(start[:2], end[:2])
        error = max(start.error, end.error)
        if before * after > 0 and min(abs(before), abs(after)) > bend / 4 + error:
            continue
        if abs(after - before) > bend + 2 * profile.track.blur_m:
            if before * after <= 0:
                yield section
        elif bend > profile.track.blur_m:
            waiting.extend(section.halves)
        else:
            break
    raise OutOfScopeError(_GRAZING)


def _root(profile: _Profile, low: float, high: float) -> tuple[float, float]:
    """The fraction of the one crossing between two others, and its accuracy."""
    track = profile.track
    on_line = [fraction for fraction in (low, high) if profile.offset(fraction) == 0]
    root = on_line[0] if on_line else find_root(profile.offset, low, high, track.surface.rounding_m / 4)
    rate = (profile.offset(high) - profile.offset(low)) / (high - low)
    error = profile.point(root).error
    bounds = doubtful_range(
        lambda fraction: math.copysign(1, rate) * profile.offset(fraction),
        root,
        error,
        max(1.5 * error / abs(rate), EPSILON),
    )
    return root, track.spread_m(root, bounds) + track.blur_m
