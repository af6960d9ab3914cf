"""What `certify` returns."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

from ...geodesy import Position, Severity
from ...geodesy.points import PointList
from ...geodesy.wording import counted
from ..datum import OperationRecord
from ..diagnosis.cause import Cause
from ..line.truth import Reach
from ..line.vertices import Kind, Vertices
from ..result import FOR_REPORTS, JudgedResult, Verdict, frame_of
from ..tenement.boundary import Boundary

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, slots=True)
class PointCheck:
    """One published point. Without baselines, nothing is measured and the figures are None."""

    id: str
    lat: float
    lon: float
    verdict: Verdict
    file: str
    row: int
    offset_m: float | None = None
    allowance_m: float | None = None
    controls: tuple[str, ...] = ()
    correct: Position | None = None
    """The vertex that the point stands for, or else the nearest point of the true line."""
    correction_m: float | None = None
    stands_for: Kind | None = None
    cause: str | None = None
    """The code of the cause of a failure; None if no cause fits, or if several do."""
    causes: tuple[Cause, ...] = ()
    """Every cause that fits, the least likely accident first."""
    distances_m: Mapping[str, float] = field(default_factory=dict)
    """To each party's baselines."""
    difference_m: float | None = None
    """Between the distances to the two nearest parties, or between the distance and the limit."""
    datum_accuracy_m: float | None = None
    """What the datum operations' stated accuracy could do to the offset; None if that is unknown."""
    reference_offset_m: float | None = None
    """The offset by the reference, for a failing or a borderline point."""
    line: int | None = None
    """Which true line is nearest, counted from 1."""
    chainage_m: float | None = None


@dataclass(frozen=True, slots=True)
class LegCheck:
    from_: str
    to: str
    line: str
    max_offset_m: float
    allowance_m: float
    verdict: Verdict
    worst: Position
    """Where the leg is farthest from the true line."""


@dataclass(frozen=True, slots=True)
class OmittedPoint:
    """A true turning point that no published point stands for."""

    lat: float
    lon: float
    kind: Kind
    controls: tuple[str, ...]
    within_list: bool
    """Whether it lies between published points, and not beyond the last of them."""


@dataclass(frozen=True, slots=True)
class CorrectedPoint:
    id: str
    part: int
    lat: float
    lon: float
    moved_m: float | None
    """None for a point that is added."""


@dataclass(frozen=True)
class SolverOpinion:
    """One method's answers for the sampled turning points, against the reference."""

    solver: str
    solved: int
    declined: int
    failed: int
    max_error_m: float | None
    stated_accuracy_m: float | None
    """For the turning point with the greatest error."""
    agrees: bool
    errors_m: tuple[float | None, ...]
    """For each sampled turning point."""


@dataclass(frozen=True)
class SampledPoint:
    lat: float
    lon: float
    controls: tuple[str, ...]
    option: str | None


@dataclass(frozen=True)
class SecondOpinions:
    turning_points: int
    sample: tuple[SampledPoint, ...]
    solvers: tuple[SolverOpinion, ...]
    every_triplet_agrees: bool | None
    """Whether Carrera's trial of every triplet finds the same turning points; None if it was not run."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Certification(JudgedResult):
    command: ClassVar[str] = "certify"
    tolerance_m: float
    leg_tolerance_m: float | None = None
    limit_m: float | None = None
    distance_m: float | None = None
    precision_deg: Position | None = None
    """The unit of the last place that the list is taken to be rounded to, in each coordinate."""
    points: tuple[PointCheck, ...]
    legs: tuple[LegCheck, ...] = ()
    omitted: tuple[OmittedPoint, ...] = ()
    second_opinions: SecondOpinions | None = None
    operations: tuple[OperationRecord, ...] = ()
    corrected: tuple[CorrectedPoint, ...] = field(default=(), metadata=FOR_REPORTS)
    controlling: tuple[list[int], ...] = field(default=(), metadata=FOR_REPORTS)
    """For each point, its controls as features of the baselines."""
    published: PointList = field(metadata=FOR_REPORTS)
    boundary: Boundary | None = field(metadata=FOR_REPORTS)
    """None if the points are in no order."""
    truth: Vertices | None = field(default=None, metadata=FOR_REPORTS)
    reach: Reach | None = field(default=None, metadata=FOR_REPORTS)

    @property
    def headline(self) -> str:
        if self.reach is None:
            faults = sum(finding.severity is Severity.FAIL for finding in self.findings)
            found = counted(faults, "fault") if faults else "No fault"
            return f"{found} found in {counted(len(self.points), 'point')}. Equidistance was not checked."
        legs = _tally("legs", [leg.verdict for leg in self.legs]) if self.legs else "legs were not checked"
        points = _tally("points", [point.verdict for point in self.points])
        judged = [point.verdict for point in self.points] + [leg.verdict for leg in self.legs]
        more = " The findings give the reason for the verdict." * (Verdict.worst(judged) is not self.verdict)
        return f"Against the {self.reach.line_name}, {points}; {legs}.{more}"

    def to_frame(self) -> "pandas.DataFrame":
        """A row a published point."""
        return frame_of(self.points)


def _tally(things: str, verdicts: list[Verdict]) -> str:
    counts = Counter(verdicts)
    words = {Verdict.FAIL: ("fails", "fail"), Verdict.UNDECIDED: ("is undecided", "are undecided")}
    others = "".join(f", {counts[v]:,} {word[counts[v] > 1]}" for v, word in words.items() if counts[v])
    return f"{counts[Verdict.PASS]:,} of {len(verdicts):,} {things} pass{others}"
