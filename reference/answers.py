"""The reference's answer before it is rounded to floats."""

import math
from dataclasses import dataclass, replace
from typing import Self

import mpmath

from ..geodesy import Ellipsoid, Position
from ..geodesy.problems import Solution, Status
from .earth import Real


@dataclass(frozen=True)
class Exact:
    """The answers of a `Solution` as mpf, coordinates included.

    `residual_m` is the most by which the answer misses any equation that defines it. `condition` is the
    metres that it can move, to first order, when every input point moves by a metre: at least 1, and
    infinite at a touch. For an area it is square metres per metre.

    mpmath rounds to its global precision when it computes, prints or unpickles, so do those within
    `mpmath.workdps`.
    """

    status: Status = Status.SOLVED
    positions: tuple[Position, ...] = ()
    distance_m: Real | None = None
    azimuths_deg: tuple[Real, Real] | None = None
    area_m2: Real | None = None
    overlap: bool = False
    residual_m: Real = 0
    condition: Real = 1
    reason: str = ""

    @property
    def solved(self) -> bool:
        return self.status is Status.SOLVED

    @property
    def position(self) -> Position:
        """The answer of a problem that has exactly one."""
        return Solution(positions=self.positions).position

    def _converted(self, convert: Real) -> Self:
        return replace(
            self,
            positions=tuple(Position(convert(each.lat), convert(each.lon)) for each in self.positions),
            distance_m=None if self.distance_m is None else convert(self.distance_m),
            azimuths_deg=self.azimuths_deg and (convert(self.azimuths_deg[0]), convert(self.azimuths_deg[1])),
            area_m2=None if self.area_m2 is None else convert(self.area_m2),
            residual_m=convert(self.residual_m),
            condition=convert(max(self.condition, 1)),
        )


def plain_mpf(value: Real) -> Real:
    """A number of a private context as an ordinary `mpmath.mpf`, with every digit kept."""
    return mpmath.mp.make_mpf(value._mpf_) if hasattr(value, "_mpf_") else mpmath.mpf(value)


def published(exact: Exact) -> Exact:
    return exact._converted(plain_mpf)


def rounded(exact: Exact, ellipsoid: Ellipsoid) -> Solution:
    """The answer in floats. Its accuracy is the last place of those floats, plus what the residual costs."""
    if not exact.solved:
        return Solution(exact.status, reason=exact.reason)
    near = exact._converted(float)
    # No radius of curvature is greater than a²/b.
    metres_per_degree = math.radians(float(ellipsoid.semi_major_axis)) * 1.02
    places = [
        math.hypot(math.ulp(each.lat), math.ulp(each.lon)) * metres_per_degree for each in near.positions
    ]
    places += [math.ulp(each) for each in (near.distance_m, near.area_m2) if each is not None]
    unproved = near.residual_m * near.condition if math.isfinite(near.condition) else near.residual_m
    return Solution(
        positions=near.positions,
        distance_m=near.distance_m,
        azimuths_deg=near.azimuths_deg,
        area_m2=near.area_m2,
        overlap=near.overlap,
        accuracy=max(places, default=0.0) + unproved,
    )
