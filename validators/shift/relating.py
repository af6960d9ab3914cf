"""Two lists of one boundary on two datums: which operation turns the first into the second, if any does."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...geodesy import Finding, InputError, Severity, lines
from ...geodesy.arrays import Flags, Floats
from ...geodesy.crs import Datum
from ...geodesy.points import PointList
from ...geodesy.units import ARC_SECOND, format_length
from ...geodesy.wording import counted
from ..datum import (
    Operation,
    OperationChoice,
    Transformed,
    datums_of,
    displacement,
    find_candidates,
    same_datum,
)
from ..datum.choosing import choose, default_operations, require_all_used
from ..datum.moving import share_out
from ..findings import finding_at
from ..result import Verdict
from .checks import Checked, check_shift
from .joins import leg_changes
from .results import Fit, PairedPoint, Relation

_SAME_FIGURES_M = 1e-3


@dataclass(frozen=True, eq=False)
class _Trial:
    """`residual` is the second list less the first shifted: a row of metres east, and one of metres north."""

    moved: Transformed
    residual: Floats
    explained: Flags

    @property
    def operation(self) -> Operation:
        return self.moved.choices[int(np.bincount(self.moved.which).argmax())]

    @property
    def rank(self) -> tuple[bool, int, float]:
        fit = self.fit()
        return not (self.explained & self.moved.in_area).all(), -fit.points, fit.rms_residual_m or 0.0

    def fit(self) -> Fit:
        sizes = np.hypot(*self.residual)
        sizes = sizes[np.isfinite(sizes)]
        rms, most = (float(np.sqrt(np.mean(sizes**2))), float(sizes.max())) if len(sizes) else (None, None)
        counts = len(sizes), int((~self.moved.in_area).sum()), int(self.explained.sum())
        record = self.operation.record(self.moved.source, self.moved.target)
        if len(used := self.moved.used) > 1:
            record = replace(record, name=" and ".join(each.name for each in used))
        return Fit(record, *counts, rms, most, self.operation.obstacle)


@dataclass(frozen=True, eq=False)
class _Pairs:
    """Lists whose rows match one for one, each on its own `datum`."""

    first: PointList
    second: PointList
    tolerance_m: float

    def attempt(self, operations: list[Operation]) -> _Trial:
        first, second = self.first, self.second
        moved = share_out(operations, first.lat, first.lon, first.datum, second.datum)
        residual = np.array(
            displacement(second.datum, moved.lat, moved.lon, second.datum, second.lat, second.lon)
        )
        return _Trial(moved, residual, self.within_allowance(residual))

    def within_allowance(self, east_and_north: Floats) -> Flags:
        """The first list is exact, and the second is its shift, rounded."""
        north, east = lines.metres_per_degree(self.second.datum.ellipsoid, self.second.lat)
        rounding = (
            np.array([east * _held_step(self.second.lon_step), north * _held_step(self.second.lat_step)]) / 2
        )
        return np.asarray(np.hypot(*(np.abs(east_and_north) - rounding).clip(0)) <= self.tolerance_m)

    def way_to(self, lat: Floats, lon: Floats) -> Floats:
        """Metres east and north from the first list's figures."""
        return np.array(
            displacement(self.first.datum, self.first.lat, self.first.lon, self.second.datum, lat, lon)
        )


def relate(
    first: PointList, second: PointList, target: Datum, choice: OperationChoice, tolerance_m: float
) -> Relation:
    pairs, findings = _pair(first, second, target, tolerance_m)
    trials, judged = _try_all(pairs, choice)
    checked = Checked()
    points: tuple[PairedPoint, ...] = ()
    if judged is None:
        relation = "unexplained"
        findings.append(_nothing_to_try(pairs))
    else:
        if np.isfinite(judged.moved.lat).all():
            check_shift(pairs.first, judged.moved, checked)
        relation, points, found = _judge(pairs, judged, trials)
        findings += [*found, *(replace(each, severity=Severity.UNDECIDED) for each in checked.findings)]
    untried = [
        f"{each.operation}, which {each.operation.obstacle}." for each in trials if each.operation.obstacle
    ]
    return Relation(
        findings=tuple(findings),
        verdict=Verdict.of(findings),
        not_checked=("The legs: only the points were compared.", *checked.not_checked, *untried),
        relation=relation,
        operation=judged.fit().operation if judged else None,
        candidates=tuple(each.fit() for each in trials),
        points=points,
        tolerance_m=tolerance_m,
        second=pairs.second,
    )


def _judge(
    pairs: _Pairs, trial: _Trial, trials: list[_Trial]
) -> tuple[str, tuple[PairedPoint, ...], list[Finding]]:
    as_they_stand = pairs.way_to(pairs.second.lat, pairs.second.lon)
    unshifted, shift = np.hypot(*as_they_stand), np.hypot(*pairs.way_to(trial.moved.lat, trial.moved.lon))
    columns = (pairs.first.ids, trial.moved.lat, trial.moved.lon, shift, unshifted, np.hypot(*trial.residual))
    points = tuple(
        map(PairedPoint, *(each.tolist() for each in (*columns, *trial.residual, trial.explained)))
    )
    # The same figures may have been printed in another form, and so rounded.
    same = (unshifted <= _SAME_FIGURES_M) | (pairs.within_allowance(as_they_stand) & ~trial.explained)
    if same.all() and not (shift <= pairs.tolerance_m).all():
        return "relabelled", points, [_relabelling(pairs, trial, shift)]
    if trial.explained.all():
        return "transformed", points, list(_doubts(pairs, trial, trials))
    return "unexplained", points, list(_misfits(pairs, trial, same))


def _pair(
    first: PointList, second: PointList, target: Datum, tolerance_m: float
) -> tuple[_Pairs, list[Finding]]:
    """By id where the ids allow it, and otherwise in order."""
    first, second = _on_one_datum(first), _on_one_datum(second)
    if not same_datum(second.datum, target):
        raise InputError(f"{second.files[0]}: is on {second.datum}, but --to says {target}")
    if same_datum(first.datum, target):
        raise InputError(f"{first.files[0]}: is on {target} too, so no operation lies between the lists")
    findings = [*first.findings, *second.findings]
    ours, theirs = ({name: row for row, name in enumerate(each.ids.tolist())} for each in (first, second))
    shared = [name for name in ours if name in theirs]
    if shared and len(ours) == len(first) and len(theirs) == len(second):
        for points in (first, second):
            if len(alone := np.flatnonzero([name not in ours or name not in theirs for name in points.ids])):
                message = (
                    f"The other list lacks {counted(len(alone), 'point')}, such as {points.label(alone[0])}."
                )
                findings.append(Finding("unpaired", Severity.UNDECIDED, message, points.ids[alone[0]]))
        findings += leg_changes(first, second, by_id=True)
        first, second = (
            each.take(np.array([rows[k] for k in shared])) for each, rows in ((first, ours), (second, theirs))
        )
    elif len(first) != len(second):
        raise InputError(
            f"{first.files[0]} has {len(first):,} points and {second.files[0]} has {len(second):,}, "
            "and their ids do not pair them; give each point the same id in both"
        )
    else:
        findings.append(
            Finding("paired-in-order", Severity.NOTE, "The ids do not pair the lists, so their order does.")
        )
        findings += leg_changes(first, second, by_id=False)
    return _Pairs(first, second, tolerance_m), findings


def _on_one_datum(points: PointList) -> PointList:
    (datum, _), *others = datums_of(points)
    for other, rows in others:
        if not same_datum(datum, other):
            raise InputError(
                f"{points.where(rows[0])}: is on {other}, but --against needs every row on {datum}"
            )
    return replace(points, datum=datum)


def _held_step(steps: Floats) -> Floats:
    """A row's own precision, but no coarser than the list's commonest, nor than a second."""
    return np.minimum(steps, min(Counter(steps.tolist()).most_common(1)[0][0], ARC_SECOND))


def _try_all(pairs: _Pairs, choice: OperationChoice) -> tuple[list[_Trial], _Trial | None]:
    """Every trial, best first; and the one to judge by, which is the user's or else the best."""
    place = pairs.first.lat, pairs.first.lon, pairs.first.datum, pairs.second.datum
    trials = [pairs.attempt([each.operation]) for each in find_candidates(*place, choice.grids, choice.epoch)]
    own = None
    if operations := choose(*place, choice) if choice.is_stated else default_operations(*place[2:]):
        require_all_used(choice, operations)
        own = pairs.attempt(operations)
        trials = [own, *(each for each in trials if each.fit().operation != own.fit().operation)]
    elif choice.epoch is not None and all(each.operation.epoch is None for each in trials):
        raise InputError(
            f"--epoch: would have no effect, as no operation at hand from {place[2]} to {place[3]} takes it"
        )
    trials.sort(key=lambda each: each.rank)
    judged = own if choice.codes or choice.helmert else next(iter(trials), None)
    return trials, judged if judged and judged.fit().points else None


def _nothing_to_try(pairs: _Pairs) -> Finding:
    message = (
        f"No operation at hand from {pairs.first.datum} to {pairs.second.datum} covers any of the points."
    )
    return Finding("no-operation", Severity.UNDECIDED, message)


def _relabelling(pairs: _Pairs, trial: _Trial, shift: Floats) -> Finding:
    message = (
        f"{pairs.second.files[0]} has the figures of {pairs.first.files[0]} under another datum's name; "
        f"{trial.operation} would have moved them by up to {format_length(np.fmax.reduce(shift))}."
    )
    if (trial.explained | np.isnan(shift)).all():
        return Finding("relabelled", Severity.UNDECIDED, f"{message} Their rounding could hide that.")
    return Finding("relabelled", Severity.FAIL, message)


def _misfits(pairs: _Pairs, trial: _Trial, same: Flags) -> Iterator[Finding]:
    second, sizes = pairs.second, np.hypot(*trial.residual)
    for row in np.flatnonzero(~trial.explained).tolist():
        if np.isnan(sizes[row]):
            code, severity, fault = (
                "outside-grid",
                Severity.UNDECIDED,
                f"is outside the grid of {trial.operation}",
            )
        else:
            code, severity = "relabelled" if same[row] else "residual", Severity.FAIL
            fault = f"is {format_length(sizes[row])} from where {trial.operation} puts it"
            fault += ", and has the figures of the first list" * bool(same[row])
        yield finding_at(second, row, code, severity, f"{second.label(row)} {fault}.")
    if (
        not trial.explained.any()
        and pairs.attempt([each.reversed() for each in trial.moved.choices]).explained.all()
    ):
        yield Finding(
            "wrong-direction",
            Severity.FAIL,
            f"The second list is the first with {trial.operation} applied backwards.",
        )


def _doubts(pairs: _Pairs, judged: _Trial, trials: list[_Trial]) -> Iterator[Finding]:
    if len(outside := np.flatnonzero(~judged.moved.in_area)):
        message = (
            f"{judged.operation} fits, but its area of use leaves out {counted(len(outside), 'point')}, "
            f"such as {pairs.first.label(outside[0])}."
        )
        yield Finding("outside-area", Severity.UNDECIDED, message)
    if rivals := [str(each.operation) for each in trials if each is not judged and each.explained.all()]:
        message = f"The figures cannot tell {judged.operation} from {', '.join(rivals)}, which fit as well."
        yield Finding("several-operations", Severity.NOTE, message)
