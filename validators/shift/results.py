"""The results of `shift`. Left and right are as seen along a line, in the order of its rows.

"Before" is the list relabelled: its old figures read on the new datum. "After" is the list shifted.
"""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

from ...geodesy.arrays import Floats
from ...geodesy.lines import Legs
from ...geodesy.points import PointList
from ...geodesy.units import format_length
from ..datum import OperationRecord
from ..result import FOR_REPORTS, JudgedResult, Result, Verdict, frame_of

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, slots=True)
class ShiftedPoint:
    id: str
    lat: float
    lon: float
    shift_m: float
    east_m: float
    north_m: float
    across_m: float | None
    """To the left, across whichever of the point's legs gives the greater figure."""
    spread_m: float
    """The greatest distance between the results of any two operations that apply here."""
    operation: str | None
    in_area: bool
    verdict: Verdict | None


@dataclass(frozen=True, slots=True)
class ShiftedLeg:
    from_: str
    to: str
    line: str
    length_m: float
    """On the old datum."""
    length_change_m: float
    max_shift_m: float
    max_across_m: float
    area_left_m2: float
    """The area that the leg sweeps where it moves to its left; that area passes to its right side."""
    area_right_m2: float
    departure_m: float
    """The greatest distance of the leg shifted whole from the leg between its shifted ends."""
    verdict: Verdict | None


@dataclass(frozen=True)
class ShiftedLine:
    """Totals over the legs of one line. A ring that does not cross itself has an area."""

    name: str
    length_m: float
    length_change_m: float
    area_left_m2: float
    area_right_m2: float
    area_m2: float | None
    area_change_m2: float | None


@dataclass(frozen=True)
class MovedFacility:
    id: str
    lat: float
    lon: float
    line: str
    before: str
    """left, right, inside, outside or on."""
    after: str
    distance_before_m: float
    distance_after_m: float


@dataclass(frozen=True)
class MovedBlock:
    """`x` and `y` are its south-west corner, in the plane's unit. Areas are grid areas left of the line."""

    line: str
    column: int
    row: int
    x: float
    y: float
    change: str
    """redivided, newly-divided or no-longer-divided."""
    left_before_m2: float | None
    left_after_m2: float | None


@dataclass(frozen=True)
class Alternative:
    """A registry operation whose area of use holds `points` of the list. Figures are over those."""

    operation: OperationRecord
    points: int
    least_shift_m: float | None
    greatest_shift_m: float | None
    max_difference_m: float | None
    """From the shift that was made."""
    obstacle: str | None


@dataclass(frozen=True)
class Check:
    """`by` is carrera, reference or round trip."""

    operation: str
    by: str
    points: int
    max_difference_m: float


@dataclass(frozen=True, eq=False)
class Profile:
    """Stations along the legs. NaN parts one line from the next."""

    along_m: Floats
    shift_m: Floats
    across_m: Floats
    departure_m: Floats


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Shift(Result):
    """A list on its new datum, and what the shift does to it."""

    command: ClassVar[str] = "shift"
    operation: OperationRecord
    """The one of `operations` that moved the most points."""
    operations: tuple[OperationRecord, ...]
    points: tuple[ShiftedPoint, ...]
    legs: tuple[ShiftedLeg, ...]
    lines: tuple[ShiftedLine, ...]
    facilities: tuple[MovedFacility, ...] | None
    """Those that change sides; None if none were given."""
    blocks: tuple[MovedBlock, ...] | None
    alternatives: tuple[Alternative, ...]
    checks: tuple[Check, ...]
    not_checked: tuple[str, ...] = ()
    shifted: PointList = field(metadata=FOR_REPORTS)
    drawn_legs: tuple[Legs, ...] = field(metadata=FOR_REPORTS)
    profile: Profile = field(metadata=FOR_REPORTS)

    @property
    def headline(self) -> str:
        shifts = [point.shift_m for point in self.points]
        least, most = format_length(min(shifts)), format_length(max(shifts))
        count = "1 point moves" if len(shifts) == 1 else f"{len(shifts):,} points move"
        size = most if least == most else f"{least} to {most}"
        return f"{count} {size} by {' and '.join(map(str, self.operations))}."

    def to_frame(self) -> "pandas.DataFrame":
        return frame_of(self.points)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class JudgedShift(Shift, JudgedResult):
    """A shift held to a limit."""

    max_shift_m: float

    @property
    def headline(self) -> str:
        failed = sum(point.verdict is Verdict.FAIL for point in self.points)
        limit = format_length(self.max_shift_m)
        return (
            f"{super().headline} The limit is {limit}, and {failed:,} {'fails' if failed == 1 else 'fail'}."
        )


@dataclass(frozen=True, slots=True)
class PairedPoint:
    """A point of the first list shifted by the operation, against its fellow in the second."""

    id: str
    lat: float
    lon: float
    shift_m: float
    unshifted_m: float
    """How far apart the two lists' figures are as they stand."""
    residual_m: float
    residual_east_m: float
    residual_north_m: float
    explained: bool
    """Whether the residual is within the tolerance and the second list's rounding."""


@dataclass(frozen=True)
class Fit:
    """How well an operation relates the two lists. Residuals are over the `points` that it can move."""

    operation: OperationRecord
    points: int
    outside_area: int
    explained: int
    rms_residual_m: float | None
    max_residual_m: float | None
    obstacle: str | None


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Relation(JudgedResult):
    """Two lists of one boundary on two datums. It passes if an operation turns the first into the second."""

    command: ClassVar[str] = "shift"
    relation: str
    """transformed, relabelled or unexplained."""
    operation: OperationRecord | None
    """The one named, or else the best; None if none could be tried."""
    candidates: tuple[Fit, ...]
    """Best first."""
    points: tuple[PairedPoint, ...]
    tolerance_m: float
    second: PointList = field(metadata=FOR_REPORTS)

    @property
    def headline(self) -> str:
        if self.relation == "relabelled":
            return "The lists have the same figures: the datum was relabelled, and nothing was transformed."
        fit = next((each for each in self.candidates if each.operation == self.operation), None)
        if fit is None or fit.max_residual_m is None:
            return "No operation could be tried on the lists."
        outcome = (
            "relates the lists, with"
            if self.relation == "transformed"
            else "does not relate the lists: it leaves"
        )
        return f"{self.operation} {outcome} residuals of up to {format_length(fit.max_residual_m)}."

    def to_frame(self) -> "pandas.DataFrame":
        return frame_of(self.points)
