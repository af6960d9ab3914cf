"""How rings lie to one another: holes, overlaps and gaps.

Neighbouring rings are traced into one azimuthal equidistant plane, where Shapely compares them.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import shapely

from ...geodesy import Ellipsoid, Finding, Severity, lines
from ...geodesy.arrays import Floats, Indices, take
from ...geodesy.proximity import touching_balls
from ...geodesy.units import ARC_SECOND, format_length
from ...solvers.karney.measuring.areas import ring_area
from ...solvers.karney.measuring.planes import outline, place
from ..findings import finding_at, place_text
from .boundary import Boundary, Chain
from .slivers import Shape, Sliver, gaps_between, is_hole, sliver_of

WIDEST_GAP_SHARE = 0.05
"""Of the smaller polygon's size, the root of its area. Anything wider is taken as open water."""

_FINEST_M = 1e-3
_FARTHEST_RADIANS = 2.0


@dataclass(eq=False)
class Layout:
    """For each of the boundary's `rings`: its signed area, and how many others it lies inside."""

    areas: list[float]
    depths: list[int]
    shells: list[int] | None
    """If the file says which rings are holes: the outer ring of each one's polygon, or -1 if it has none."""
    seated: set[int] = field(default_factory=set)
    """Those of the stated holes that are not found to stray from their polygon."""
    findings: list[Finding] = field(default_factory=list)

    @property
    def holes(self) -> list[bool]:
        return [depth % 2 == 1 for depth in self.depths]

    @property
    def net_area(self) -> float:
        return abs(
            math.fsum(
                -abs(area) if hole else abs(area) for area, hole in zip(self.areas, self.holes, strict=True)
            )
        )


def lay_out(boundary: Boundary, tolerance: float, *, seek_gaps: bool = False) -> Layout:
    """A ring inside another is a hole, whichever way it runs, unless the file says which are."""
    rings, shells = boundary.rings, _stated_shells(boundary)
    depths = [int(shell != ring) for ring, shell in enumerate(shells)] if shells else [0] * len(rings)
    layout = Layout([ring_area(boundary.legs_of(ring)) for ring in rings], depths, shells)
    for members, centre in _neighbourhoods(boundary, layout.areas) if len(rings) > 1 else ():
        sheet = _Sheet(boundary, layout, members, centre, max(tolerance, _FINEST_M))
        layout.findings += sheet.compare(seek_gaps)
    for number, ring in enumerate(rings) if shells else ():
        if depths[number] and number not in layout.seated:
            message = (
                f"{boundary.chain_label(ring)} is given as a hole, but is not within its polygon, or "
                "overlaps another hole."
            )
            layout.findings.append(
                finding_at(boundary.points, ring.rows[0], "stray-hole", Severity.FAIL, message)
            )
    return layout


def _stated_shells(boundary: Boundary) -> list[int] | None:
    """From the columns that the readers of polygons add. A closed line among polygons is no hole."""
    points, rows = boundary.points, [ring.rows[0] for ring in boundary.rings]
    roles, polygons = points.extra.get("ring"), points.extra.get("polygon")
    if roles is None or polygons is None or "outer" not in roles[rows]:
        return None
    owners = [(points.parties[row], polygons[row]) for row in rows]
    outer = {owners[number]: number for number, row in enumerate(rows) if roles[row] == "outer"}
    return [
        outer.get(owners[number], -1) if roles[row] == "hole" else number for number, row in enumerate(rows)
    ]


def _neighbourhoods(boundary: Boundary, areas: list[float]) -> Iterator[tuple[Indices, Floats]]:
    """Groups of rings that could meet, by balls that hold them, each with its geocentric centre."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    legs = boundary.legs
    middle = legs.at(np.arange(len(legs)), legs.length / 2)
    middles = lines.geocentric(legs.ellipsoid, middle.lat, middle.lon)
    centres, radii = np.zeros((len(areas), 3)), WIDEST_GAP_SHARE * np.sqrt(np.abs(areas))
    for number, ring in enumerate(boundary.rings):
        centres[number] = np.average(middles[ring.legs], axis=0, weights=legs.length[ring.legs] + 1)
        radii[number] += (
            np.linalg.norm(middles[ring.legs] - centres[number], axis=1) + legs.length[ring.legs] / 2
        ).max()
    first, second = touching_balls(centres, radii, centres, radii)
    count, group = connected_components(coo_array((np.ones(len(first)), (first, second))), directed=False)
    for members in (np.flatnonzero(group == number) for number in range(count)):
        if len(members) > 1:
            yield members, np.average(centres[members], axis=0, weights=radii[members] + 1)


@dataclass(frozen=True)
class _AzimuthalPlane:
    ellipsoid: Ellipsoid
    lat: float
    lon: float

    def __call__(self, lat: Floats, lon: Floats) -> Floats:
        span = lines.inverse(
            self.ellipsoid, np.full(len(lat), self.lat), np.full(len(lat), self.lon), lat, lon
        )
        azimuth = np.radians(span.start_azimuth)
        reached = span.length < _FARTHEST_RADIANS * self.ellipsoid.semi_major_axis
        radius = np.where(reached, span.length, np.nan)
        return np.column_stack([radius * np.sin(azimuth), radius * np.cos(azimuth)])

    def text(self, x: float, y: float) -> str:
        azimuth = math.degrees(math.atan2(x, y))
        lon, lat, _ = lines.geod(self.ellipsoid).fwd(self.lon, self.lat, azimuth, math.hypot(x, y))
        return place_text(lat, lon)


class _Sheet:
    """One neighbourhood of rings as plane polygons."""

    def __init__(
        self, boundary: Boundary, layout: Layout, members: Indices, centre: Floats, tolerance: float
    ) -> None:
        self.boundary, self.layout, self.tolerance = boundary, layout, tolerance
        self.members = sorted(members.tolist(), key=lambda ring: -abs(layout.areas[ring]))
        rings = boundary.rings
        self.rings = [rings[ring] for ring in self.members]
        x, y, z = centre
        lat, lon = math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x))
        self.plane = _AzimuthalPlane(boundary.legs.ellipsoid, lat, lon)

    def compare(self, seek_gaps: bool) -> Iterator[Finding]:
        paths = self._paths()
        if not all(np.isfinite(path).all() for path in paths):
            label = self.boundary.chain_label(self.rings[0])
            message = f"{label} and its neighbours cover too much of the Earth to be compared."
            self.layout.seated.update(self.members)
            yield self._finding(self.rings[0], "rings-not-compared", Severity.UNDECIDED, message)
            return
        shapes = [
            shapely.make_valid(shapely.Polygon(path), method="structure", keep_collapsed=False)
            for path in paths
        ]
        if self.layout.shells:
            self._cut_holes(shapes, self.layout.shells)
        tree = shapely.STRtree(shapes)
        widths = WIDEST_GAP_SHARE * np.sqrt(shapely.area(shapes))
        near = tree.query(shapes, predicate="dwithin", distance=widths).T.tolist()
        apart = []
        for small, large in sorted(pair for pair in near if pair[0] > pair[1]):
            if not self.layout.shells and is_hole(shapes[small], shapes[large], self.tolerance):
                self.layout.depths[self.members[small]] += 1
            elif overlap := sliver_of(shapes[small] & shapes[large], self.tolerance):
                yield self._flaw("overlap", small, large, overlap)
            else:
                apart.append((small, large))
        holes = self.layout.holes
        for small, large in apart if seek_gaps else ():
            if not holes[self.members[small]] and not holes[self.members[large]]:
                for gap in gaps_between(shapes[small], shapes[large], tree, widths[small], self.tolerance):
                    yield self._flaw("gap", small, large, gap)

    def _cut_holes(self, shapes: list[Shape], shells: list[int]) -> None:
        """Takes each stated hole out of its polygon, and out of the comparison."""
        indices = {ring: index for index, ring in enumerate(self.members)}
        for ring, index in indices.items():
            if shells[ring] == ring:
                continue
            hole, shapes[index] = shapes[index], shapely.Polygon()
            if (shell := indices.get(shells[ring])) is not None:
                if sliver_of(hole - shapes[shell], self.tolerance) is None:
                    self.layout.seated.add(ring)
                shapes[shell] -= hole

    def _paths(self) -> list[Floats]:
        legs = take(self.boundary.legs, np.concatenate([ring.legs for ring in self.rings]))
        which, along = outline(legs, self.plane, self.tolerance / 4)
        starts = np.searchsorted(which, np.cumsum([len(ring.legs) for ring in self.rings[:-1]]))
        return np.split(place(legs, self.plane, which, along), starts)

    def _flaw(self, kind: str, small: int, large: int, sliver: Sliver) -> Finding:
        earlier, later = sorted((self.rings[small], self.rings[large]), key=lambda ring: ring.rows[0])
        explained = sliver.width <= self.tolerance + self._rounding(np.append(earlier.rows, later.rows))
        message = (
            f"{self.boundary.chain_label(earlier)} and {self.boundary.chain_label(later)} "
            f"{'overlap by' if kind == 'overlap' else 'leave a gap of'} about {sliver.area:,.0f} m², up to "
            f"{format_length(sliver.width)} wide, near {self.plane.text(sliver.x, sliver.y)}"
            f"{'; rounding could explain it' if explained else ''}."
        )
        return self._finding(later, kind, Severity.WARNING if explained else Severity.FAIL, message)

    def _rounding(self, rows: Indices) -> float:
        """How far the finest printing among these rows could put a vertex off its neighbour's edge."""
        points = self.boundary.points
        step = min(points.lat_step[rows].min(), points.lon_step[rows].min(), ARC_SECOND)
        north, east = lines.metres_per_degree(points.datum.ellipsoid, points.lat[rows[:1]])
        return float(step / 2 * np.hypot(north, east).item())

    def _finding(self, ring: Chain, code: str, severity: Severity, message: str) -> Finding:
        return finding_at(self.boundary.points, ring.rows[0], code, severity, message)
