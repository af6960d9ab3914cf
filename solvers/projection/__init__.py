"""The map-projection methods of the tenement-boundary paper and of Mugnier's fairway intersections.

See docs/methods/projection.md.
"""

from ...geodesy.problems import Area, Crossing, Direct, GridCrossing, Inverse, Nearest, Problem, Solution
from .area import ring_area
from .crossing import cross_legs
from .grid import grid_crossing
from .legs import direct, inverse
from .nearest import nearest_point
from .numerics import OutOfScopeError
from .surface import surface_of

__all__ = ["solve"]


def solve(problem: Problem) -> Solution:
    """Solve a problem of lines, crossings, clearances or areas; decline any other."""
    try:
        return _dispatch(problem)
    except OutOfScopeError as reason:
        return Solution.declined(str(reason))
    except (ArithmeticError, ValueError) as reason:
        return Solution.failed(str(reason))


def _dispatch(problem: Problem) -> Solution:
    surface = surface_of(problem.ellipsoid)
    match problem:
        case Inverse():
            return inverse(surface, problem.leg)
        case Direct():
            return direct(surface, problem)
        case Crossing():
            return cross_legs(surface, problem.first, problem.second)
        case Nearest():
            return nearest_point(surface, problem)
        case Area():
            return ring_area(surface, problem.ring)
        case GridCrossing():
            return grid_crossing(surface, problem)
    return Solution.declined(f"the projection methods do not cover {type(problem).__name__}")
