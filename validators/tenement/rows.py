"""Warnings about the rows of a list: repeats, strays and mixed precision."""

from collections import Counter
from collections.abc import Hashable, Iterator

import numpy as np

from ...geodesy import Finding, Severity, lines
from ...geodesy.arrays import Floats, Indices
from ...geodesy.points import PointList
from ...geodesy.units import ARC_SECOND, format_length
from ...geodesy.wording import first_few
from ..findings import finding_at
from .boundary import FEWEST_RING_ROWS, Boundary, Chain

_FAR_RATIO = 5
_NEARBY_LEGS = 4
_LONGEST_LINK_M = 1e6
_MOST_NAMED = 8


def repeats(points: PointList) -> Iterator[Finding]:
    """Within a part. Parts may share points and ids, and a ring's last row may repeat its first."""
    places = list(zip(points.lat.tolist(), (points.lon % 360).tolist(), strict=True))
    for chain in points.chains():
        rows = chain.tolist()
        if len(rows) >= FEWEST_RING_ROWS and places[rows[0]] == places[rows[-1]]:
            rows.pop()
        for row, earlier in _repeated({row: places[row] for row in rows if np.isfinite(places[row]).all()}):
            message = f"{points.label(row)} repeats the position of {points.label(earlier)}."
            yield finding_at(points, row, "repeated-point", Severity.WARNING, message)
        for row, earlier in _repeated({row: points.ids[row] for row in rows}):
            message = f"{points.label(row)} has the same id as row {points.rows[earlier]}."
            yield finding_at(points, row, "repeated-id", Severity.WARNING, message)


def _repeated(keys: dict[int, Hashable]) -> Iterator[tuple[int, int]]:
    first: dict[Hashable, int] = {}
    for row, key in keys.items():
        if first.setdefault(key, row) != row:
            yield row, first[key]


def broken_parts(boundary: Boundary) -> Iterator[Finding]:
    """Where rows may be joined that should not be, or the reverse."""
    points = boundary.points
    ends = [
        chain.rows[-1] for chain in boundary.chains if not chain.is_ring and chain.rows[-1] + 1 < len(points)
    ]
    if split := [row + 1 for row in ends if points.parts[row + 1] == points.parts[row]]:
        message = (
            f"The party changes within a part at {first_few([points.label(row) for row in split], 3)}. A new "
            "line is taken to start there, so no leg leads to it. If the line goes on, remove that column."
        )
        yield finding_at(points, split[0], "split-part", Severity.WARNING, message)
    for chain in boundary.chains:
        for row in chain.rows[1:][np.diff(chain.rows) > 1][:1]:
            message = (
                f"{boundary.chain_label(chain)} resumes at {points.label(row)}, after other parts, and is "
                "joined up as one line. If these are separate lines, give each a part of its own."
            )
            yield finding_at(points, row, "scattered-part", Severity.WARNING, message)


def mixed_precision(points: PointList) -> Iterator[Finding]:
    steps = np.column_stack([points.lat_step, points.lon_step])
    counts = Counter(steps[steps > 0].tolist())
    if len(counts) < 2:
        return
    ((commonest, _),) = counts.most_common(1)
    odd = np.flatnonzero(((steps > 0) & (steps != commonest)).any(axis=1))
    named = ", ".join(points.ids[odd[:_MOST_NAMED]]) + (", ..." if len(odd) > _MOST_NAMED else "")
    others = ", ".join(_step_text(step) for step in sorted(counts) if step != commonest)
    message = (
        f"{points.files[odd[0]]} is mostly printed to {_step_text(commonest)}, but {len(odd):,} of its "
        f"{len(points):,} points use {others}: {named}."
    )
    yield finding_at(points, odd[0], "mixed-precision", Severity.WARNING, message)


def _step_text(step: float) -> str:
    units = ((1, "°"), (60 * ARC_SECOND, "′"), (ARC_SECOND, "″"))
    texts = [
        f"{step / unit:.3g}{mark}"
        for unit, mark in units
        if abs((np.log10(step / unit) + 0.5) % 1 - 0.5) < 1e-6
    ]
    return texts[0] if texts else f"{step:.3g}°"


def far_points(boundary: Boundary) -> Iterator[Finding]:
    """Points many times farther from their neighbours than the legs near them are long."""
    points = boundary.points
    for chain in boundary.chains:
        for row, usual in _suspects(boundary, chain):
            apart = _distances(points, np.full(len(points), row), np.arange(len(points)))
            nearest = apart[chain.rows][apart[chain.rows] > 0].min()
            # A long leg that reaches another part is ordinary, as where a fairway joins the next.
            joins_another = nearest < _LONGEST_LINK_M and apart[apart > 0].min() <= _FAR_RATIO * usual
            if nearest > _FAR_RATIO * usual and not joins_another:
                message = (
                    f"{points.label(row)} is {nearest / 1e3:,.3f} km from its neighbours; without it, no "
                    f"leg nearby is longer than {format_length(usual)}."
                )
                yield finding_at(points, row, "far-point", Severity.WARNING, message)


def _suspects(boundary: Boundary, chain: Chain) -> Iterator[tuple[int, float]]:
    """Rows whose own legs are far longer than the longest nearby with the row left out, and that length."""
    legs = chain.legs[boundary.legs.length[chain.legs] > 0]
    if len(legs) < 3:
        return
    rows = np.append(boundary.start[legs], boundary.end[legs[-1:]])
    padded = np.pad(boundary.legs.length[legs], _NEARBY_LEGS + 1, "wrap" if chain.is_ring else "constant")
    around = np.lib.stride_tricks.sliding_window_view(padded, 2 * _NEARBY_LEGS + 2)
    offsets = np.arange(around.shape[1]) - _NEARBY_LEGS
    is_own = np.isin(offsets % len(legs) if chain.is_ring else offsets, (0, 1))
    around_ring = (rows[-2], rows[1]) if chain.is_ring else (rows[1], rows[-2])
    bypass = _distances(
        boundary.points, np.append(around_ring[0], rows[:-1]), np.append(rows[1:], around_ring[1])
    )
    usual = np.maximum(around[:, ~is_own].max(axis=1), bypass)
    suspect = around[:, is_own].max(axis=1) > _FAR_RATIO * usual
    suspect[-1] &= not chain.is_ring
    yield from zip(rows[suspect].tolist(), usual[suspect].tolist(), strict=True)


def _distances(points: PointList, first: Indices, second: Indices) -> Floats:
    ends = points.lat[first], points.lon[first], points.lat[second], points.lon[second]
    return lines.inverse(points.datum.ellipsoid, *ends).length
