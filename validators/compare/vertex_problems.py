"""The vertices of a user's own equidistance line, as problems that any solver can be tried on."""

from ...geodesy import Position
from ...geodesy.baselines import Baselines
from ...geodesy.points import PointList
from ...geodesy.problems import Problem
from ...solvers.karney.network.trace import trace
from ..line.truth import DEFAULT_LIMIT_M, Reach, true_line
from ..line.vertices import Kind, Vertices


def vertex_problems(points: PointList, *, points_only: bool) -> list[tuple[str, Problem, Position]]:
    """For each turning point, midpoint and end: a name, its problem, and the engine's answer."""
    network = true_line(Baselines.from_points(points, points_only=points_only), Reach(DEFAULT_LIMIT_M, False))
    vertices = Vertices.of(network, trace(network, DEFAULT_LIMIT_M))
    wanted = (vertices.kind != Kind.CURVE) & ~vertices.is_repeat
    return [
        (
            f"{vertex + 1} {vertices.kind[vertex]} {' '.join(vertices.control_names(vertex))}",
            problem,
            vertices.position(vertex),
        )
        for vertex in wanted.nonzero()[0].tolist()
        if (problem := vertices.problem(vertex))
    ]
