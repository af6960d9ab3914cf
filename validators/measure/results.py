"""What `measure` returns: one result class for each kind."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, Literal

from ...geodesy import Position
from ...geodesy.arrays import Floats
from ...geodesy.units import format_length
from ...geodesy.wording import counted
from ..datum import OperationRecord
from ..result import FOR_REPORTS, JudgedResult, Verdict, frame_of
from ..tenement.boundary import Boundary

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class CrossCheck:
    """How one independent method compares with `karney` on one quantity.

    Of `answers`, `sampled` were put to it and it solved `compared`. `disagreements` counts those that
    differ by more than the two methods' stated accuracies together.
    """

    solver: str
    quantity: str
    answers: int
    sampled: int
    compared: int
    disagreements: int
    max_discrepancy_m: float | None
    max_discrepancy_m2: float | None


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Measurement(JudgedResult):
    """It passes if the input is sound, the methods agree, and every limit that was given is met."""

    command: ClassVar[str] = "measure"
    kind: str
    verdict: Verdict = Verdict.UNDECIDED
    cross_checks: tuple[CrossCheck, ...] = ()
    operations: tuple[OperationRecord, ...] = ()
    boundary: Boundary = field(metadata=FOR_REPORTS)


@dataclass(frozen=True)
class Ring:
    part: str
    legs: int
    area_m2: float
    perimeter_m: float
    clockwise: bool
    hole: bool


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class AreaMeasurement(Measurement):
    """`area_m2` is that of all rings less their holes; `perimeter_m` includes the holes' edges."""

    kind: Literal["area"] = "area"
    area_m2: float
    accuracy_m2: float
    perimeter_m: float
    rings: tuple[Ring, ...]

    @property
    def headline(self) -> str:
        area = f"{self.area_m2:,.1f} m² ({self.area_m2 / 1e6:,.3f} km²)"
        return f"The area is {area}, and the perimeter {format_length(self.perimeter_m)}."

    def to_frame(self) -> "pandas.DataFrame":
        return frame_of(self.rings)


@dataclass(frozen=True)
class MeasuredLeg:
    """Azimuths run forward, from 0 to 360. The last three fields set the geodesic against the loxodrome."""

    from_: str
    to: str
    part: str
    line: str
    length_m: float
    azimuth_deg: float
    end_azimuth_deg: float
    separation_m: float
    area_between_m2: float
    widest_at: Position


@dataclass(frozen=True)
class LinePoint:
    """The point `distance_m` along a part from its start, and the line's azimuth there."""

    part: str
    distance_m: float
    lat: float
    lon: float
    azimuth_deg: float


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class LegsMeasurement(Measurement):
    """`points` answers `at`, and `trace` answers `trace`."""

    kind: Literal["legs"] = "legs"
    length_m: float
    legs: tuple[MeasuredLeg, ...]
    points: tuple[LinePoint, ...]
    trace: tuple[LinePoint, ...]

    @property
    def headline(self) -> str:
        widest = max(self.legs, key=lambda leg: leg.separation_m)
        return (
            f"{counted(len(self.legs), 'leg')}, {format_length(self.length_m)} in all. Geodesic and "
            f"loxodrome are up to {format_length(widest.separation_m)} apart, "
            f"from {widest.from_} to {widest.to}."
        )

    def to_frame(self) -> "pandas.DataFrame":
        return frame_of(self.legs)


@dataclass(frozen=True)
class LineCrossing:
    """`leg` and `other_leg` are FROM..TO. `condition` is how far it moves for a unit move of either line."""

    lat: float
    lon: float
    contact: str
    leg: str
    other_leg: str
    angle_deg: float
    condition: float
    ill_conditioned: bool


@dataclass(frozen=True)
class Overlap:
    start: Position
    end: Position
    length_m: float
    leg: str
    other_leg: str


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class CrossingsMeasurement(Measurement):
    """In order along the first file's lines. The ends of each overlap are among the `crossings` too."""

    kind: Literal["crossings"] = "crossings"
    crossings: tuple[LineCrossing, ...]
    overlaps: tuple[Overlap, ...]
    other: Boundary = field(metadata=FOR_REPORTS)

    @property
    def headline(self) -> str:
        if not self.crossings:
            return "The lines do not meet."
        shared = format_length(sum(overlap.length_m for overlap in self.overlaps))
        return f"The lines meet at {counted(len(self.crossings), 'point')}" + (
            f", and run together for {shared}." if self.overlaps else "."
        )

    def to_frame(self) -> "pandas.DataFrame":
        return frame_of(self.crossings)


@dataclass(frozen=True)
class Clearance:
    """The shortest line from a point to the boundary. `inside` is None if the boundary has no ring."""

    id: str
    lat: float
    lon: float
    distance_m: float
    azimuth_deg: float
    foot: Position
    leg: str
    inside: bool | None


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class NearestMeasurement(Measurement):
    """`by` is the type of the shortest lines."""

    kind: Literal["nearest"] = "nearest"
    by: str
    points: tuple[Clearance, ...]

    @property
    def headline(self) -> str:
        least = min(self.points, key=lambda point: point.distance_m)
        return (
            f"Of {counted(len(self.points), 'point')}, point {least.id} is nearest to the boundary: "
            f"{format_length(least.distance_m)} by {self.by}."
        )

    def to_frame(self) -> "pandas.DataFrame":
        return frame_of(self.points)


@dataclass(frozen=True)
class PlaneRecord:
    name: str
    code: str | None
    unit: str
    metres_per_unit: float


@dataclass(frozen=True)
class GridLineCrossing:
    """`x` and `y` are in the plane's unit. `axis` names the grid line: x, y, or xy at a corner."""

    lat: float
    lon: float
    x: float
    y: float
    axis: str
    contact: str
    leg: str
    angle_deg: float
    condition: float
    ill_conditioned: bool


@dataclass(frozen=True)
class Block:
    """`x` and `y` are its south-west corner. Areas are grid areas, left and right as the line runs."""

    part: str
    column: int
    row: int
    x: float
    y: float
    left_area_m2: float | None
    right_area_m2: float | None


@dataclass(frozen=True)
class GridPolynomial:
    """`gives` = Σ coefficients[k] tᵏ, where t = (the other coordinate - centre) / half_range."""

    part: str
    from_: str
    to: str
    gives: str
    centre: float
    half_range: float
    coefficients: tuple[float, ...]
    max_residual_m: float


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class GridMeasurement(Measurement):
    """Latitudes and longitudes are on the plane's datum. `blocks` needs a spacing."""

    kind: Literal["grid"] = "grid"
    plane: PlaneRecord
    spacing_m: float | None
    crossings: tuple[GridLineCrossing, ...]
    blocks: tuple[Block, ...]
    polynomials: tuple[GridPolynomial, ...]
    block_outlines: tuple[tuple[Floats, Floats], ...] = field(metadata=FOR_REPORTS)

    @property
    def headline(self) -> str:
        blocks = counted(len({(block.column, block.row) for block in self.blocks}), "block")
        through = f", and passes through {blocks}" if self.spacing_m else ""
        return f"The line meets the grid at {counted(len(self.crossings), 'point')}{through}."

    def to_frame(self) -> "pandas.DataFrame":
        return frame_of(self.crossings)
