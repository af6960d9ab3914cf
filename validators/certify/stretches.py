"""The stretches of the true line that the list covers, and what it should have in them."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from ...geodesy import lines
from ...geodesy.arrays import Flags, Floats, Indices
from ...geodesy.proximity import closest
from ...solvers.karney.feet import distance_to_legs
from ..line.survey import Survey
from ..line.vertices import Kind
from .course import Course
from .result import CorrectedPoint

_OPEN_GAP_SHARE = 0.5
"""Points in no order go all round a closed line unless they leave this much of it in one gap."""


class Stretch(NamedTuple):
    """Published points in order along one true line, and the trace's vertices between them."""

    points: Indices
    """The first is repeated last if the stretch goes all round."""
    vertices: Indices
    gap: Indices
    """For each of those vertices, the place in `points` of the one before it."""
    start: float
    """The least chainage. On a closed line the stretch may run on past the greatest."""
    length: float
    part: int
    line: int

    def reversed(self) -> "Stretch":
        gap = len(self.points) - 2 - self.gap[::-1]
        return self._replace(points=self.points[::-1], vertices=self.vertices[::-1], gap=gap)


def covered_stretches(survey: Survey, course: Course | None) -> list[Stretch]:
    """With the list's `course`, the stretches come in its order and run its way."""
    lines_rows, found = survey.gauge.trace.rows_of_lines(), []
    for part, rows in enumerate(survey.points.chains()):
        for line, on_line in _by_line(survey, course, part, rows):
            stretch = _stretch(survey, course, part, on_line, line, lines_rows[line])
            is_against = course and course.advance[course.legs_along(part, line)].sum() < 0
            found.append(stretch.reversed() if is_against else stretch)
    return found


def _by_line(survey: Survey, course: Course | None, part: int, rows: Indices) -> list[tuple[int, Indices]]:
    """A part's rows on each line. A tripoint goes with every line that the list follows from it."""
    own, is_tripoint = survey.line[rows], survey.is_tripoint[rows]
    line, row = own[~is_tripoint], rows[~is_tripoint]
    if course:
        legs = course.boundary.chains[part].legs
        legs = legs[np.abs(course.advance[legs]) > 0]
        line = np.append(line, np.tile(course.line[legs], 2))
        row = np.concatenate([row, course.boundary.start[legs], course.boundary.end[legs]])
    else:
        other, fork = (each.ravel() for each in np.meshgrid(np.unique(line), rows[is_tripoint]))
        meets = np.isfinite(survey.chainage_on(fork, other))
        line, row = np.append(line, other[meets]), np.append(row, fork[meets])
    alone = ~np.isin(rows, row)
    line, row = np.append(line, own[alone]), np.append(row, rows[alone])
    groups = [(each, np.unique(row[line == each])) for each in np.unique(line).tolist()]
    return sorted(groups, key=lambda group: group[1][0]) if course else groups


def _stretch(
    survey: Survey, course: Course | None, part: int, rows: Indices, line: int, vertices: Indices
) -> Stretch:
    length, at = survey.gauge.lengths[line], survey.gauge.chainage[vertices]
    chainage = survey.chainage_on(rows, np.full(len(rows), line))
    all_round, first, origin = False, rows[0], 0.0
    if survey.network.chains[line].closed:
        ordered = np.unique(chainage % length)
        gaps = np.diff(ordered, append=ordered[0] + length)
        is_open = _open_gaps(course, part, line, ordered, gaps)
        is_ring = course is not None and course.boundary.chains[part].is_ring
        all_round = not is_open.any() and (course is None or is_ring)
        widest = np.lexsort((gaps, is_open))[-1]
        origin = chainage[0] if all_round else ordered[(widest + 1) % len(gaps)]
        vertices, at, chainage = vertices[:-1], (at[:-1] - origin) % length, (chainage - origin) % length
        if all_round and is_ring:
            rows, chainage = rows[:-1], chainage[:-1]
    order, by_chainage = np.argsort(chainage, kind="stable"), np.argsort(at, kind="stable")
    rows, chainage, vertices, at = rows[order], chainage[order], vertices[by_chainage], at[by_chainage]
    if all_round:
        rows, chainage = np.append(rows, first), np.append(chainage, length)
    inside = (at > chainage[0]) & (at < chainage[-1])
    gap = np.searchsorted(chainage, at[inside]) - 1
    return Stretch(rows, vertices[inside], gap, origin + chainage[0], chainage[-1] - chainage[0], part, line)


def _open_gaps(course: Course | None, part: int, line: int, start: Floats, width: Floats) -> Flags:
    """Which gaps between neighbouring points on a closed line the list leaves out."""
    if course:
        return ~course.passes(part, line, start + width / 2)
    return np.asarray(width >= _OPEN_GAP_SHARE * width.sum())


def unlisted_corners(survey: Survey) -> Indices:
    """The turning points and tripoints that no published point is on or stands for."""
    vertices, points, trace = survey.vertices, survey.points, survey.gauge.trace
    corners = np.flatnonzero(vertices.is_corner & (vertices.kind != Kind.END) & ~vertices.is_repeat)
    ellipsoid, (lat, lon) = points.datum.ellipsoid, survey.correct
    # A tripoint is a vertex of three lines, and listed if it is listed on any.
    true, listed = (
        lines.geocentric(ellipsoid, trace.lat[corners], trace.lon[corners]),
        lines.geocentric(ellipsoid, lat, lon),
    )
    nearest = closest(listed, true)
    unlisted = corners[np.linalg.norm(true - listed[nearest], axis=1) > survey.radius[nearest] + 1e-6]
    return np.sort(unlisted[np.unique(trace.node[unlisted], return_index=True)[1]])


def strays_from_legs(survey: Survey, stretch: Stretch) -> Floats:
    """How far each true vertex is from the geodesic between the corrected points around it."""
    lat, lon = (each[stretch.points] for each in survey.correct)
    legs = lines.Legs.between(
        survey.points.datum.ellipsoid,
        lat[:-1],
        lon[:-1],
        lat[1:],
        lon[1:],
        np.zeros(len(lat) - 1, dtype=bool),
    )
    trace = survey.gauge.trace
    return distance_to_legs(legs, stretch.gap, trace.lat[stretch.vertices], trace.lon[stretch.vertices])[0]


def corrected_list(
    survey: Survey,
    stretches: list[Stretch],
    unlisted: Indices,
    leg_tolerance: float,
    moved: list[float | None],
) -> Iterator[CorrectedPoint]:
    """Every point at its correct position, in order, with what must be added for the legs to pass."""
    points, trace, (lat, lon) = survey.points, survey.gauge.trace, survey.correct
    taken = set(points.ids.tolist())
    new_ids = (name for number in count(1) if (name := f"added-{number}") not in taken)
    part, last = 0, -1
    for stretch in stretches:
        goes_on = bool(stretch.points[0] == last)  # At a tripoint.
        part, last = part + (not goes_on), stretch.points[-1]
        too_far = strays_from_legs(survey, stretch) > leg_tolerance - 2 * survey.gauge.tolerance
        added = np.isin(stretch.gap, stretch.gap[too_far]) | np.isin(stretch.vertices, unlisted)
        added &= ~np.isin(stretch.vertices, survey.stands_for[stretch.points])
        extra = np.split(
            stretch.vertices[added], np.searchsorted(stretch.gap[added], np.arange(1, len(stretch.points)))
        )
        for place, (row, vertices) in enumerate(zip(stretch.points.tolist(), extra, strict=True)):
            if place or not goes_on:
                yield CorrectedPoint(points.ids[row], part, float(lat[row]), float(lon[row]), moved[row])
            for vertex in vertices:
                yield CorrectedPoint(
                    next(new_ids), part, float(trace.lat[vertex]), float(trace.lon[vertex]), None
                )
