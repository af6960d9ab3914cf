"""The everyday engine: Newton's method on Karney's geodesics. It takes every kind of problem."""

from ...geodesy import problems
from ...geodesy.problems import Problem, Solution


def solve(problem: Problem) -> Solution:
    # Each family is loaded on first use, so that a job pays only for the libraries it needs.
    match problem:
        case problems.HelmertShift() | problems.GridShift():
            from . import shifting

            return shifting.solve(problem)
        case (
            problems.Midpoint()
            | problems.TurningPoint()
            | problems.AtDistance()
            | problems.OnPerpendicular()
            | problems.OnBisector()
        ):
            from . import equidistant

            return equidistant.solve(problem)
    from . import measuring

    return measuring.solve(problem)
