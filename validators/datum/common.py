"""Brings lists whose files, parties or rows are on several datums to one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...geodesy import Finding, Severity
from ...geodesy.arrays import Floats, Indices
from ...geodesy.crs import Datum, find_datum
from ...geodesy.points import PointList
from ...geodesy.wording import counted
from ..findings import finding_at
from .choice import OperationChoice
from .choosing import require_all_used
from .moving import Transformed, transform
from .operation import OperationRecord, stated_accuracy
from .registry import same_datum

_MOST_NAMED_POINTS = 20


@dataclass(frozen=True, eq=False)
class Batch:
    """The rows that were on one datum, by their place in all the lists laid end to end."""

    rows: Indices
    moved: Transformed


@dataclass(frozen=True, eq=False)
class CommonDatum:
    datum: Datum
    lists: tuple[PointList, ...]
    """All on `datum`. A moved row keeps its printed steps, and loses its text, which is now untrue."""
    accuracy_m: tuple[Floats, ...]
    """For each list, an entry a row: 0 if not moved; infinite if no stated accuracy holds for the row."""
    operations: tuple[OperationRecord, ...] = ()
    findings: tuple[Finding, ...] = ()
    batches: tuple[Batch, ...] = ()


def to_common_datum(
    lists: Sequence[PointList], target: Datum, choice: OperationChoice | None = None
) -> CommonDatum:
    """Rows of one datum go by the same choice of operation, whichever list they are in."""
    choice = choice or OperationChoice()
    starts = np.cumsum([0, *map(len, lists)])
    foreign = _foreign_rows(lists, starts, target)
    if not foreign:
        given = "operation" if choice.is_stated else "epoch"
        message = f"Every point is on {target} already, so the {given} that was given was not used."
        is_idle = choice.is_stated or choice.epoch is not None
        unused = (Finding("operation-not-used", Severity.WARNING, message),) if is_idle else ()
        unmoved = tuple(_relabelled(each, target) for each in lists)
        return CommonDatum(target, unmoved, tuple(np.zeros(len(each)) for each in lists), findings=unused)

    def locate(row: int) -> tuple[PointList, int]:
        number = int(np.searchsorted(starts, row, side="right")) - 1
        return lists[number], int(row - starts[number])

    def move(source: Datum, rows: Indices) -> Transformed:
        return transform(
            lat[rows], lon[rows], source, target, choice, lambda k: PointList.label(*locate(rows[k]))
        )

    lat, lon = np.concatenate([each.lat for each in lists]), np.concatenate([each.lon for each in lists])
    accuracy, was_moved = np.zeros(len(lat)), np.zeros(len(lat), dtype=bool)
    batches = tuple(Batch(rows, move(source, rows)) for source, rows in foreign)
    require_all_used(choice, [each for batch in batches for each in batch.moved.choices])
    findings: list[Finding] = []
    for batch in batches:
        lat[batch.rows], lon[batch.rows] = batch.moved.lat, batch.moved.lon
        accuracy[batch.rows], was_moved[batch.rows] = batch.moved.accuracy_m, True
        findings += _operation_findings(batch.moved)
        findings += _area_findings(batch, [locate(row) for row in _outside(batch)[:_MOST_NAMED_POINTS]])
    spans = [slice(start, start + len(each)) for start, each in zip(starts, lists, strict=False)]
    moved = tuple(
        replace(
            _relabelled(each, target),
            lat=lat[span],
            lon=lon[span],
            lat_text=np.where(was_moved[span], "", each.lat_text),
            lon_text=np.where(was_moved[span], "", each.lon_text),
        )
        for each, span in zip(lists, spans, strict=True)
    )
    records = tuple(record for batch in batches for record in batch.moved.operations)
    return CommonDatum(
        target, moved, tuple(accuracy[span] for span in spans), records, tuple(findings), batches
    )


def datums_of(points: PointList) -> list[tuple[Datum, Indices]]:
    """Each way in which rows state their datum, with those rows."""
    stated = list(dict.fromkeys(points.datums.tolist()))
    groups = [
        np.flatnonzero(points.datums == text) if len(stated) > 1 else np.arange(len(points))
        for text in stated
    ]
    return [
        (find_datum(text, points.where(rows[0])) if text else points.datum, rows)
        for text, rows in zip(stated, groups, strict=True)
    ]


def _foreign_rows(lists: Sequence[PointList], starts: Indices, target: Datum) -> list[tuple[Datum, Indices]]:
    groups: list[tuple[Datum, list[Indices]]] = []
    for points, start in zip(lists, starts, strict=False):
        for datum, rows in datums_of(points):
            # A row with no position has been failed by the reader already.
            rows = rows[np.isfinite(points.lat[rows] + points.lon[rows])]
            if same_datum(datum, target) or not len(rows):
                continue
            if not any(same_datum(datum, known) for known, _ in groups):
                groups.append((datum, []))
            next(parts for known, parts in groups if same_datum(datum, known)).append(rows + start)
    return [(datum, np.sort(np.concatenate(parts))) for datum, parts in groups]


def _relabelled(points: PointList, target: Datum) -> PointList:
    if points.datum is target and not any(points.datums):
        return points
    return replace(points, datum=target, datums=np.full(len(points), "", dtype=object))


def _operation_findings(moved: Transformed) -> Iterator[Finding]:
    for operation, count in zip(moved.choices, np.bincount(moved.which), strict=False):
        if count:
            yield from operation.findings
            yield Finding(
                "datum-shift",
                Severity.NOTE,
                f"{counted(count, 'point')} went from {moved.source} to {moved.target} "
                f"by {operation}, whose accuracy is {stated_accuracy(operation.accuracy_m)}.",
            )


def _outside(batch: Batch) -> Indices:
    return batch.rows[~batch.moved.in_area]


def _area_findings(batch: Batch, named: Sequence[tuple[PointList, int]]) -> Iterator[Finding]:
    for (points, row), which in zip(named, batch.moved.which[~batch.moved.in_area], strict=False):
        operation = batch.moved.choices[which]
        message = (
            f"{points.label(row)} was shifted, but is outside the area of use of {operation}, which is "
            f"{operation.area_of_use}; the stated accuracy does not hold there."
        )
        yield finding_at(points, row, "outside-area", Severity.WARNING, message)
    if more := len(_outside(batch)) - len(named):
        yield Finding("outside-area", Severity.WARNING, f"{more:,} more points are outside the area of use.")
