"""Ball's ten options on geocentric chords, with the option and the root chosen automatically.

W. E. Ball Jr., "Three-Dimensional Equidistant Line Computational Techniques for Determining the
Location of Offshore Boundaries". See docs/methods/ball.md.
"""

from ...geodesy.problems import (
    AtDistance,
    Midpoint,
    OnBisector,
    OnPerpendicular,
    Problem,
    Solution,
    TurningPoint,
)
from . import options
from .surface import NoRootError, OutOfScopeError, Surface

__all__ = ["solve"]

# Beyond this share of the distance to the features, the chords' root no longer stands for the true one.
GREATEST_RELATIVE_ERROR = 0.1


def solve(problem: Problem) -> Solution:
    """The answer of Ball's chord model, with a bound on its distance from the geodesic answer.

    `distance_m` is measured over the surface, from the answer to one of its features.
    """
    surface = Surface(problem.ellipsoid)
    try:
        return _report(surface, _answer(surface, problem))
    except OutOfScopeError as error:
        return Solution.declined(str(error))
    except NoRootError as error:
        return Solution.failed(str(error))
    except (ZeroDivisionError, OverflowError):
        return Solution.failed("the features do not fix a single point")


def _answer(surface: Surface, problem: Problem) -> options.Answer:
    match problem:
        case Midpoint():
            return options.midpoint(surface, problem)
        case TurningPoint():
            return options.turning_point(surface, problem)
        case AtDistance():
            return options.at_distance(surface, problem)
        case OnPerpendicular():
            return options.on_perpendicular(surface, problem)
        case OnBisector():
            return options.on_bisector(surface, problem)
    raise OutOfScopeError(f"Ball has no option for the problem {type(problem).__name__}")


def _report(surface: Surface, answer: options.Answer) -> Solution:
    method_error = surface.length(answer.point, answer.estimate.point)
    if not method_error <= GREATEST_RELATIVE_ERROR * answer.estimate.distance:
        raise OutOfScopeError("the chords stray too far from the surface to stand for this root")
    foot = answer.control.foot(answer.point)
    # The twentieth leaves room for the error of whatever this answer is compared with.
    accuracy = 1.05 * method_error + answer.estimate.slack + surface.length_slack(foot.distance)
    return Solution(
        positions=(surface.position(answer.point),),
        distance_m=foot.distance,
        accuracy=accuracy + surface.rounding,
        iterations=answer.steps,
    )
