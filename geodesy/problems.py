"""The one interface of every solver and of the reference: a problem in, a solution out.

The distance to a segment is measured along the geodesic that meets it at a right angle, at its
*foot*. A root whose foot falls beyond a segment's ends (by more than `FOOT_SLACK_M`) is no answer.
"""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, Protocol, Self, TypeAlias

from .ellipsoid import Ellipsoid
from .planes import Plane
from .shapes import Feature, Leg, LineType, Position
from .shifts import GridCell, Helmert

FOOT_SLACK_M = 1e-3
Side: TypeAlias = Literal["left", "right"]


@dataclass(frozen=True)
class Inverse:
    """The length of a leg (`distance_m`) and its forward azimuth at each end (`azimuths_deg`)."""

    ellipsoid: Ellipsoid
    leg: Leg


@dataclass(frozen=True)
class Direct:
    """The end of a line of given start, azimuth and length, and its forward azimuth at each end."""

    ellipsoid: Ellipsoid
    start: Position
    azimuth_deg: float
    length_m: float
    line: LineType = LineType.GEODESIC


@dataclass(frozen=True)
class Midpoint:
    """The middle of the shortest line from a point to a feature (Ball's P1P1 and P1L1)."""

    ellipsoid: Ellipsoid
    point: Position
    other: Feature


@dataclass(frozen=True)
class TurningPoint:
    """The point equally far from three features (Ball's P2P1, P2L1, P1L2 and L2L1).

    There can be two. `clockwise` says whether the features, in the order given, lie clockwise around
    the one wanted; without it, the answer is the one nearer to them.
    """

    ellipsoid: Ellipsoid
    features: tuple[Feature, Feature, Feature]
    clockwise: bool | None = None


@dataclass(frozen=True)
class AtDistance:
    """The point at a given distance from each of two features (Ball's P2D2, for two points).

    It lies on `side` of the line from the first feature's nearest point to the second's.
    """

    ellipsoid: Ellipsoid
    first: Feature
    second: Feature
    distance_m: float
    side: Side = "left"


@dataclass(frozen=True)
class OnPerpendicular:
    """The point on a segment's perpendicular that is as far from its foot as from another feature.

    These are Ball's P1L1P1 and L1P1L1. The foot is at `fraction` of the segment's length, so 0 and 1
    give the points where a curve meets a straight piece. `side` is seen along the segment; without it,
    the answer is the nearest one.
    """

    ellipsoid: Ellipsoid
    segment: Leg
    fraction: float
    other: Feature
    side: Side | None = None


@dataclass(frozen=True)
class OnBisector:
    """The point on the outer bisector of a corner that is as far from the corner as from a segment.

    This is Ball's L2BL1. `first` ends at the corner and `second` starts there; the bisector points
    away from both.
    """

    ellipsoid: Ellipsoid
    first: Leg
    second: Leg
    other: Leg


@dataclass(frozen=True)
class Crossing:
    """Every point that two legs share, ends included, in order along the first; possibly none.

    Where they run together, `overlap` is set and the positions are the ends of the shared stretch.
    """

    ellipsoid: Ellipsoid
    first: Leg
    second: Leg


@dataclass(frozen=True)
class Nearest:
    """The point of a leg, ends included, that is nearest to `point` along a line of type `by`.

    The solution has that line's length, and its forward azimuths from `point` to the leg.
    """

    ellipsoid: Ellipsoid
    leg: Leg
    point: Position
    by: LineType = LineType.GEODESIC


@dataclass(frozen=True)
class Area:
    """The area of the smaller region that a closed ring bounds, positive if it runs counter-clockwise.

    `distance_m` is the perimeter.
    """

    ellipsoid: Ellipsoid
    ring: tuple[Leg, ...]


@dataclass(frozen=True)
class GridCrossing:
    """Every point, in order, where a leg meets the line X = `value_m` (easting) or Y = `value_m`."""

    ellipsoid: Ellipsoid
    leg: Leg
    plane: Plane
    axis: Literal["x", "y"]
    value_m: float


@dataclass(frozen=True)
class HelmertShift:
    """A position at height zero on `ellipsoid`, moved to `target`. The new height is dropped."""

    ellipsoid: Ellipsoid
    target: Ellipsoid
    helmert: Helmert
    point: Position


@dataclass(frozen=True)
class GridShift:
    """A position plus the shift interpolated bilinearly in the grid cell that holds it."""

    ellipsoid: Ellipsoid
    cell: GridCell
    point: Position


Problem: TypeAlias = (
    Inverse
    | Direct
    | Midpoint
    | TurningPoint
    | AtDistance
    | OnPerpendicular
    | OnBisector
    | Crossing
    | Nearest
    | Area
    | GridCrossing
    | HelmertShift
    | GridShift
)


def ball_option(problem: Problem) -> str | None:
    """Ball's name for a problem, or None where his paper has none."""
    match problem:
        case Midpoint(other=other):
            return "P1L1" if isinstance(other, Leg) else "P1P1"
        case TurningPoint(features=features):
            return ("P2P1", "P2L1", "P1L2", "L2L1")[sum(isinstance(each, Leg) for each in features)]
        case AtDistance(first=Position(), second=Position()):
            return "P2D2"
        case OnPerpendicular(other=other):
            return "L1P1L1" if isinstance(other, Leg) else "P1L1P1"
        case OnBisector():
            return "L2BL1"
    return None


class Status(StrEnum):
    """Declined: outside the method's scope. Failed: within it, but no answer was found."""

    SOLVED = "solved"
    DECLINED = "declined"
    FAILED = "failed"


@dataclass(frozen=True)
class Solution:
    """A solver's answer with its diagnostics. Fields that a problem does not ask for stay empty.

    `distance_m` is the common distance of an equidistant point. `accuracy` is the solver's own bound
    on its distance from the true answer, method error and weak geometry included: metres, or square
    metres for an area. An answer beyond it is a wrong answer.
    """

    status: Status = Status.SOLVED
    positions: tuple[Position, ...] = ()
    distance_m: float | None = None
    azimuths_deg: tuple[float, float] | None = None
    area_m2: float | None = None
    overlap: bool = False
    accuracy: float = 0.0
    iterations: int = 0
    reason: str = ""

    @classmethod
    def declined(cls, reason: str) -> Self:
        return cls(Status.DECLINED, reason=reason)

    @classmethod
    def failed(cls, reason: str, iterations: int = 0) -> Self:
        return cls(Status.FAILED, reason=reason, iterations=iterations)

    @property
    def solved(self) -> bool:
        return self.status is Status.SOLVED

    @property
    def position(self) -> Position:
        """The answer of a problem that has exactly one."""
        (only,) = self.positions
        return only


class Solver(Protocol):
    """A solver is a function. It neither raises nor returns a wrong point as solved."""

    def __call__(self, problem: Problem, /) -> Solution: ...
