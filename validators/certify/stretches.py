"""The stretches of the true line that the list covers, and what it should have in them."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from ...geodesy import lines
from ...geodesy.arrays import Floats, Indices
from ...geodesy.proximity import closest
from ...solvers.karney.feet import distance_to_legs
from ..line.vertices import Kind
from .result import CorrectedPoint
from .survey import Survey

_OPEN_GAP_SHARE = 0.5
"""Points in no order go all round a closed line unless they leave this much of it in one gap."""


class Stretch(NamedTuple):
    """Published points in order along one true line, and the trace's vertices between them."""

    points: Indices
    """The first is repeated last if the stretch goes all round."""
    vertices: Indices
    gap: Indices
    """For each of those vertices, the place in `points` of the one before it."""
    length: float


def covered_stretches(survey: Survey, closed_parts: list[bool] | None) -> list[Stretch]:
    """`closed_parts` says of each part of the list whether it is a ring; None if it is in no order."""
    line, chainage, found = survey.line, survey.chainage, []
    lines_rows = survey.gauge.trace.rows_of_lines()
    for number, part in enumerate(survey.points.chains()):
        for each in np.unique(line[part]).tolist():
            rows = part[line[part] == each]
            is_ring = None if closed_parts is None else closed_parts[number]
            found.append(_stretch(survey, rows, chainage[rows], each, lines_rows[each], is_ring))
    return found


def _stretch(
    survey: Survey, rows: Indices, chainage: Floats, line: int, vertices: Indices, is_ring: bool | None
) -> Stretch:
    length, at = survey.gauge.lengths[line], survey.gauge.chainage[vertices]
    all_round, first = False, rows[0]
    if survey.network.chains[line].closed:
        ordered = np.sort(chainage)
        gaps = np.diff(ordered, append=ordered[0] + length)
        all_round = gaps.max() < _OPEN_GAP_SHARE * length if is_ring is None else is_ring
        origin = chainage[0] if all_round else ordered[(np.argmax(gaps) + 1) % len(gaps)]
        vertices, at, chainage = vertices[:-1], (at[:-1] - origin) % length, (chainage - origin) % length
        if is_ring:
            rows, chainage = rows[: max(1, len(rows) - 1)], chainage[: max(1, len(rows) - 1)]
    order, by_chainage = np.argsort(chainage, kind="stable"), np.argsort(at, kind="stable")
    rows, chainage, vertices, at = rows[order], chainage[order], vertices[by_chainage], at[by_chainage]
    if all_round:
        rows, chainage = np.append(rows, first), np.append(chainage, length)
    inside = (at > chainage[0]) & (at < chainage[-1])
    return Stretch(
        rows, vertices[inside], np.searchsorted(chainage, at[inside]) - 1, chainage[-1] - chainage[0]
    )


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
    for part, stretch in enumerate(stretches, 1):
        too_far = strays_from_legs(survey, stretch) > leg_tolerance - 2 * survey.gauge.tolerance
        added = np.isin(stretch.gap, stretch.gap[too_far]) | np.isin(stretch.vertices, unlisted)
        added &= ~np.isin(stretch.vertices, survey.stands_for[stretch.points])
        extra = np.split(
            stretch.vertices[added], np.searchsorted(stretch.gap[added], np.arange(1, len(stretch.points)))
        )
        for row, vertices in zip(stretch.points.tolist(), extra, strict=True):
            yield CorrectedPoint(points.ids[row], part, float(lat[row]), float(lon[row]), moved[row])
            for vertex in vertices:
                yield CorrectedPoint(
                    next(new_ids), part, float(trace.lat[vertex]), float(trace.lon[vertex]), None
                )
