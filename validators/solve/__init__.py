"""`solve`: the whole line, described vertex by vertex."""

from collections.abc import Iterator

import numpy as np

from ...geodesy import Finding, Severity, lines
from ...geodesy.baselines import Baselines
from ...geodesy.problems import ball_option
from ...solvers.karney.network.trace import trace
from ..findings import place_text
from ..line.cover import overruns
from ..line.sensitivity import WEAK_GEOMETRY, error_ellipses, movements, sensitivities
from ..line.truth import Reach, baseline_findings, parties_of, true_line
from ..line.vertices import Vertices
from ..progress import track
from .other_solver import solved_again
from .result import ENGINE, Foot, Line, Solved, Vertex


def solve_lines(baselines: Baselines, reach: Reach, tolerance: float, solver: str) -> Solved:
    network = true_line(baselines, reach)
    vertices = Vertices.of(network, trace(network, tolerance))
    records = _records(vertices)
    findings = [*baseline_findings(network), *_cover_findings(vertices, records)]
    if solver != ENGINE:
        records, more = solved_again(vertices, records, solver, tolerance)
        findings += more
    features = np.unique(network.coast.feature[vertices.site[vertices.site >= 0]]).tolist()
    rows = sorted({row for feature in features for row in baselines.rows_of(feature)})
    solved = tuple(_lines(vertices, records))
    return Solved(
        findings=(*findings, *_weak_geometry(solved)),
        lines=solved,
        limit_m=None if reach.is_limit else reach.metres,
        distance_m=reach.metres if reach.is_limit else None,
        tolerance_m=tolerance,
        controlling_points=tuple(baselines.points.ids[rows]),
        controlling_rows=rows,
        baselines=baselines,
        reach=reach,
    )


def _records(vertices: Vertices) -> list[Vertex]:
    network, traced, sites = vertices.network, vertices.trace, vertices.network.coast.sites
    moves = movements(vertices)
    sensitivity, ellipses = sensitivities(vertices, moves).tolist(), error_ellipses(vertices, moves)
    on_leg = np.flatnonzero(sites.is_leg(vertices.site))
    foot = sites.legs.at(sites.leg_of(vertices.site[on_leg]), vertices.sight.bearing[on_leg])
    feet = dict(zip(on_leg.tolist(), zip(foot.lat.tolist(), foot.lon.tolist(), strict=True), strict=True))
    numbers = np.cumsum(~vertices.is_repeat).tolist()
    columns = zip(
        traced.lat.tolist(), traced.lon.tolist(), traced.distance.tolist(), _curved(vertices), strict=True
    )
    records = []
    for vertex, (lat, lon, distance, curved) in enumerate(track(columns, "vertices", len(traced))):
        entries = [
            (network.baselines.name_of(feature), k) for feature, k in vertices.controls(vertex).items()
        ]
        problem, moved = vertices.problem(vertex), tuple(sensitivity[k] for _, k in entries)
        records.append(
            Vertex(
                id=str(numbers[vertex]),
                lat=lat,
                lon=lon,
                kind=vertices.kind[vertex],
                controls=tuple(name for name, _ in entries),
                distance_m=distance,
                feet=tuple(Foot(name, *feet[k]) for name, k in entries if k in feet),
                option=ball_option(problem) if problem else None,
                solver=ENGINE,
                curved=curved,
                sensitivity=moved,
                weak=max(moved) > WEAK_GEOMETRY,
                error_ellipse=ellipses[vertex],
            )
        )
    return records


def _curved(vertices: Vertices) -> list[bool]:
    """Whether each vertex is reached on an arc or a parabola."""
    edges, traced = vertices.network.edges, vertices.trace
    is_curve = edges.is_fan & (edges.sites.is_point(edges.first) | edges.sites.is_point(edges.second))
    curved = np.roll(is_curve[traced.edge], 1)
    for chain, rows in zip(vertices.network.chains, traced.rows_of_lines(), strict=True):
        curved[rows[0]] = chain.closed and curved[rows[-1]]
    return list(map(bool, curved))


def _lines(vertices: Vertices, records: list[Vertex]) -> Iterator[Line]:
    network, traced = vertices.network, vertices.trace
    baselines = network.baselines
    for chain, rows in zip(network.chains, traced.rows_of_lines(), strict=True):
        lat, lon = traced.lat[rows], traced.lon[rows]
        length = lines.inverse(baselines.ellipsoid, lat[:-1], lon[:-1], lat[1:], lon[1:]).length.sum()
        listed = tuple(records[rows[0] : rows[-1] + (not chain.closed)])
        yield Line(parties_of(network, chain), chain.closed, float(length), listed)


def _cover_findings(vertices: Vertices, records: list[Vertex]) -> Iterator[Finding]:
    for overrun in overruns(vertices):
        inner, end = records[overrun.inner], records[overrun.end]
        features = " and ".join(map(vertices.network.baselines.label_of, overrun.features))
        message = (
            f"From vertex {inner.id} ({place_text(inner.lat, inner.lon)}) to its end at vertex {end.id}, the "
            f"line reaches beyond the baselines' cover: it rests on {features}, at the end of what was "
            "given. If the coast goes on, this stretch is wrong."
        )
        yield Finding("beyond-cover", Severity.WARNING, message, inner.id)


def _weak_geometry(solved: tuple[Line, ...]) -> Iterator[Finding]:
    if weak := [vertex for line in solved for vertex in line.vertices if vertex.weak]:
        worst = max(weak, key=lambda vertex: max(vertex.sensitivity))
        message = (
            f"The geometry is weak at {len(weak):,} of the vertices: a metre of error in a control "
            "moves them "
            f"over {WEAK_GEOMETRY:g} m. Vertex {worst.id} ({', '.join(worst.controls)}) moves most, "
            f"{max(worst.sensitivity):,.1f} m."
        )
        yield Finding("weak-geometry", Severity.WARNING, message, worst.id)
