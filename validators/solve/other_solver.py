"""`solve --solver`: the engine says which features control each vertex, and another method places it."""

from dataclasses import replace

from ...geodesy import Finding, InputError, Severity, lines
from ...geodesy.units import format_length
from ...solvers import find_solver
from ..line.vertices import Vertices
from ..progress import track
from .result import ENGINE, Vertex


def solved_again(
    vertices: Vertices, records: list[Vertex], name: str, tolerance: float
) -> tuple[list[Vertex], list[Finding]]:
    """A vertex that the method does not solve keeps the engine's position, and says so in `solver`."""
    solver, ellipsoid = find_solver(name), vertices.network.baselines.ellipsoid
    placed, moves, reasons = list(records), [], []
    for vertex in track((~vertices.is_repeat).nonzero()[0].tolist(), name, len(records)):
        problem = vertices.problem(vertex)
        if problem and vertices.rests_on_crossing(vertex):
            reasons.append("their segments cross, which leaves two answers")
            continue
        solution = solver(problem) if problem else None
        if solution and solution.solved:
            lat, lon = solution.position.lat, solution.position.lon
            placed[vertex] = replace(records[vertex], lat=lat, lon=lon, solver=name)
            moves.append(lines.distance(ellipsoid, solution.position, vertices.position(vertex)))
        else:
            reasons.append(solution.reason if solution else "they lie on an arc or a bisector")
    if not moves:
        raise InputError(f"--solver {name} solves no vertex of this line: {reasons[0]}")
    message = (
        f"{name} placed {len(moves):,} vertices, at most {format_length(max(moves))} from the exact ones."
    )
    findings = [
        Finding("other-solver", Severity.NOTE if max(moves) <= tolerance else Severity.WARNING, message)
    ]
    if reasons:
        message = f"{name} left {len(reasons):,} vertices to {ENGINE}: {reasons[0].rstrip('.')}."
        findings.append(Finding("solver-declined", Severity.WARNING, message))
    return placed, findings
