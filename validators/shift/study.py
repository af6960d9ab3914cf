"""Shifts a list, checks the shift, and gathers what it does to points, lines, blocks and facilities."""

from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...geodesy import Finding, InputError, LineType, Severity
from ...geodesy.crs import Datum
from ...geodesy.points import PointList
from ...geodesy.wording import counted
from ..datum import OperationChoice, OperationRecord, datums_of, displacement, same_datum, to_common_datum
from ..datum.common import Batch, CommonDatum
from ..result import Verdict
from . import limit
from .alternatives import compare_operations
from .blocks import Leases, moved_blocks
from .checks import Checked, check_shift
from .course import Course, runs_within
from .facilities import moved_facilities
from .results import Alternative, JudgedShift, MovedBlock, MovedFacility, Shift, ShiftedLeg, ShiftedPoint
from .sweep import Sweep, profile_of


@dataclass(frozen=True)
class StudyOptions:
    line: LineType | None = None
    """The type of legs that name none."""
    unordered: bool = False
    closed: bool = False
    max_shift_m: float | None = None
    facilities: PointList | None = None
    leases: Leases | None = None


def study_shift(points: PointList, target: Datum, choice: OperationChoice, options: StudyOptions) -> Shift:
    if all(same_datum(datum, target) for datum, _ in datums_of(points)):
        raise InputError(f"{points.files[0]}: is on {target} already, so there is nothing to shift")
    study = _Study(points, to_common_datum([points], target, choice), choice, options)
    for batch in study.common.batches:
        study.add(batch)
    return study.result()


class _Study:
    """Gathers the results of each datum that rows are on."""

    def __init__(
        self, points: PointList, common: CommonDatum, choice: OperationChoice, options: StudyOptions
    ) -> None:
        self.points, self.common, self.choice, self.options = points, common, choice, options
        self.checked = Checked()
        self.findings = [*points.findings, *common.findings]
        self.shifted_points: dict[int, ShiftedPoint] = {}
        self.legs: list[ShiftedLeg] = []
        self.sweeps: list[Sweep] = []
        self.alternatives: list[Alternative] = []
        self.points_moved: Counter[OperationRecord] = Counter()

    def add(self, batch: Batch) -> None:
        moved, most = batch.moved, self.options.max_shift_m
        points = replace(self.points.take(batch.rows), datum=moved.source)
        check_shift(points, moved, self.checked)
        self.points_moved.update(
            dict(zip(moved.operations, np.unique_counts(moved.which).counts.tolist(), strict=True))
        )
        alternatives, spread = compare_operations(points, moved, self.choice)
        self.alternatives += alternatives
        east, north = displacement(moved.source, points.lat, points.lon, moved.target, moved.lat, moved.lon)
        shift = np.hypot(east, north)
        verdicts: list[Any] = [None] * len(points)
        if most is not None:
            verdicts = limit.judge_points(moved, shift, most)
            self.findings += limit.point_findings(points, moved, shift, verdicts, most)
        runs = (
            []
            if self.options.unordered
            else list(runs_within(self.points, batch.rows, closed=self.options.closed))
        )
        course = Course.of(points, moved, runs, self.options.line or LineType.GEODESIC)
        across = self._add_legs(course, verdicts) if course.chains else [None] * len(points)
        codes = [moved.choices[which].code for which in moved.which.tolist()]
        figures = (each.tolist() for each in (points.ids, moved.lat, moved.lon, shift, east, north))
        records = map(
            ShiftedPoint, *figures, across, spread.tolist(), codes, moved.in_area.tolist(), verdicts
        )
        self.shifted_points.update(zip(batch.rows.tolist(), records, strict=True))

    def _add_legs(self, course: Course, end_verdicts: list[Verdict]) -> list[Any]:
        """Returns the shift across the line at each point."""
        sweep, most, ids = Sweep.of(course), self.options.max_shift_m, course.points.ids
        verdicts: list[Any] = [None] * len(course.start)
        if most is not None:
            verdicts = limit.judge_legs(sweep, most)
            self.findings += limit.leg_findings(sweep, verdicts, end_verdicts, most)
        columns = (
            ids[course.start], ids[course.end], course.types,
            sweep.given.length, sweep.shifted.length - sweep.given.length,
            sweep.greatest(sweep.shift), sweep.greatest(sweep.across), sweep.area_left, sweep.area_right,
            sweep.greatest(sweep.departure),
        )  # fmt: skip
        self.legs += map(ShiftedLeg, *(column.tolist() for column in columns), verdicts)
        self.sweeps.append(sweep)
        across = sweep.across_at_points()
        return [None if np.isnan(each) else each for each in across.tolist()]

    def result(self) -> Shift:
        most = self.options.max_shift_m
        facilities, blocks = self._facilities(), self._blocks()
        # A verdict cannot rest on a shift that does not undo itself.
        doubts = [
            f if most is None else replace(f, severity=Severity.UNDECIDED) for f in self.checked.findings
        ]
        findings = (*self.findings, *doubts, *self._line_findings())
        fields: dict[str, Any] = {
            "findings": findings,
            "operation": self.points_moved.most_common(1)[0][0],
            "operations": self.common.operations,
            "points": tuple(
                self.shifted_points.get(row) or self._unmoved(row) for row in range(len(self.points))
            ),
            "legs": tuple(self.legs),
            "lines": tuple(sweep.line(chain) for sweep in self.sweeps for chain in sweep.course.chains),
            "facilities": facilities,
            "blocks": blocks,
            "alternatives": tuple(self.alternatives),
            "checks": tuple(self.checked.checks),
            "not_checked": (*self.checked.not_checked, *self._not_studied()),
            "shifted": replace(self.common.lists[0], lines=self._shifted_line_types()),
            "drawn_legs": tuple(sweep.shifted for sweep in self.sweeps),
            "profile": profile_of(self.sweeps),
        }
        if most is None:
            return Shift(**fields)
        return JudgedShift(**fields, verdict=Verdict.of(findings), max_shift_m=most)

    def _unmoved(self, row: int) -> ShiftedPoint:
        place, verdict = self.points.position(row), None if self.options.max_shift_m is None else Verdict.PASS
        return ShiftedPoint(
            self.points.ids[row], place.lat, place.lon, 0.0, 0.0, 0.0, None, 0.0, None, True, verdict
        )

    def _facilities(self) -> tuple[MovedFacility, ...] | None:
        given = self.options.facilities
        if given is None:
            return None
        self._require_legs("--facilities")
        on_target = all(same_datum(datum, self.common.datum) for datum, _ in datums_of(given))
        common = to_common_datum([given], self.common.datum, None if on_target else self.choice)
        found = [each for sweep in self.sweeps for each in moved_facilities(sweep, common.lists[0])]
        self.findings += [*given.findings, *common.findings, *(finding for _, finding in found)]
        return tuple(facility for facility, _ in found)

    def _blocks(self) -> tuple[MovedBlock, ...] | None:
        if self.options.leases is None:
            return None
        self._require_legs("--plane")
        return tuple(block for sweep in self.sweeps for block in moved_blocks(sweep, self.options.leases))

    def _require_legs(self, option: str) -> None:
        if not self.legs:
            raise InputError(f"{option}: needs a line to have sides, and {self.points.files[0]} gives no leg")

    def _shifted_line_types(self) -> Any:
        """Shifted ends no longer share a meridian or a parallel."""
        renamed = {"": (self.options.line or ""), "meridian": "geodesic", "parallel": "loxodrome"}
        return np.array([str(renamed.get(kind, kind)) for kind in self.points.lines.tolist()], dtype=object)

    def _line_findings(self) -> list[Finding]:
        stated = {
            kind for sweep in self.sweeps for kind in sweep.course.points.lines[sweep.course.end].tolist()
        }
        findings = []
        if "" in stated and self.options.line is None:
            message = "Legs that name no type were taken as geodesics; --line says otherwise."
            findings.append(Finding("assumed-line-type", Severity.NOTE, message))
        if stated & {"meridian", "parallel"}:
            message = (
                "A meridian or a parallel of one datum is not one of another; "
                "the shifted list calls those legs geodesics and loxodromes."
            )
            findings.append(Finding("line-renamed", Severity.NOTE, message))
        return findings

    def _not_studied(self) -> list[str]:
        gaps = ["Whether the operation suits the survey that the coordinates came from."]
        if self.options.unordered:
            gaps.append("The legs, since the points were taken as a set.")
        elif len(self.common.batches) > 1 or len(self.shifted_points) < len(self.points):
            gaps.append("Legs whose ends are on different datums, or on the new one already.")
        if self.sweeps:
            spacing = max(sweep.spacing_m for sweep in self.sweeps)
            gaps.append(f"The shift between stations on the legs, which are up to {spacing:,.0f} m apart.")
        if off_grid := [leg for leg in self.legs if np.isnan(leg.departure_m)]:
            gaps.append(
                f"{counted(len(off_grid), 'leg')} with a stretch off the grid between the ends, "
                f"such as {off_grid[0].from_} to {off_grid[0].to}."
            )
        return gaps
