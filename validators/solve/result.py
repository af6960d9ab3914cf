"""What `solve` returns."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

from ...geodesy.baselines import Baselines
from ..datum import OperationRecord
from ..line.sensitivity import ErrorEllipse
from ..line.truth import Reach
from ..line.vertices import Kind
from ..result import FOR_REPORTS, Result, frame_of

if TYPE_CHECKING:
    import pandas

ENGINE = "karney"


@dataclass(frozen=True, slots=True)
class Foot:
    """The point of a controlling segment that is nearest to a vertex."""

    control: str
    lat: float
    lon: float


@dataclass(frozen=True, slots=True)
class Vertex:
    """`sensitivity` gives, for each control, the metres that the vertex moves for a metre of error in it."""

    id: str
    lat: float
    lon: float
    kind: Kind
    controls: tuple[str, ...]
    distance_m: float
    feet: tuple[Foot, ...]
    option: str | None
    """Ball's name for the problem that the vertex answers."""
    solver: str
    curved: bool
    """Whether the line arrives here on a curve."""
    sensitivity: tuple[float, ...]
    weak: bool
    error_ellipse: ErrorEllipse | None


@dataclass(frozen=True)
class Line:
    """The first party, or for a limit the land, is on its left. A closed line does not repeat its start."""

    parties: tuple[str, ...]
    closed: bool
    length_m: float
    vertices: tuple[Vertex, ...]

    @property
    def path(self) -> tuple[Vertex, ...]:
        """The vertices, and the first again if the line is closed."""
        return self.vertices + self.vertices[: self.closed]


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Solved(Result):
    """Geodesics between the engine's vertices stay within `tolerance_m` of the true line."""

    command: ClassVar[str] = "solve"
    lines: tuple[Line, ...]
    limit_m: float | None
    distance_m: float | None
    tolerance_m: float
    controlling_points: tuple[str, ...]
    operations: tuple[OperationRecord, ...] = ()
    solve_then_shift_offset_m: float | None = None
    """How far the line solved on the baselines' own datum and then shifted lies from this one."""
    controlling_rows: list[int] = field(metadata=FOR_REPORTS)
    baselines: Baselines = field(metadata=FOR_REPORTS)
    reach: Reach = field(metadata=FOR_REPORTS)

    @property
    def other_solver(self) -> str | None:
        """The method that placed vertices in the engine's stead."""
        return next((v.solver for line in self.lines for v in line.vertices if v.solver != ENGINE), None)

    @property
    def headline(self) -> str:
        count = sum(len(line.vertices) for line in self.lines)
        parts = f" in {len(self.lines):,} parts" if len(self.lines) > 1 else ""
        length = sum(line.length_m for line in self.lines) / 1e3
        return f"The {self.reach.line_name} has {count:,} vertices{parts} and is {length:,.3f} km long."

    def to_frame(self) -> "pandas.DataFrame":
        """A row a vertex; `part` numbers the lines from 1."""
        frame = frame_of(vertex for line in self.lines for vertex in line.vertices)
        frame.insert(1, "part", [k for k, line in enumerate(self.lines, 1) for _ in line.vertices])
        return frame
