"""Builds the shipped cases. Each has a random stream of its own, so any one can be built alone.

Only the reference can reject a draw: no solver's answer has a say in which cases there are.
"""

from collections.abc import Callable
from functools import partial
from random import Random

from ...geodesy import ComputationError, lines
from .files import Case
from .papers import paper_drafts
from .recipes import RECIPES
from .regimes import DATASETS, Regime
from .scenes import Draft, Scene
from .truth import make_case, rounded

SEED = 1982
NAMES = (*DATASETS, "papers")

_MOST_DRAWS = 200
_ROUNDING_M = 5e-4  # Inputs are rounded to 0.1 mm, which moves the answer by that times its condition.


def builders(dataset: str, seed: int = SEED) -> dict[str, Callable[[], Case]]:
    """By id, in the order of the file, a function that builds the case."""
    if dataset == "papers":
        return {name: partial(_proved, name, *each, dataset) for name, each in paper_drafts().items()}
    return {
        (name := f"{regime.name}-{recipe}-{index + 1}"): partial(
            _drawn, name, regime, recipe, index, seed, dataset
        )
        for regime in DATASETS[dataset]
        for recipe, count in regime.counts.items()
        for index in range(count)
    }


def _drawn(name: str, regime: Regime, recipe: str, index: int, seed: int, dataset: str) -> Case:
    """Draws again while the figure is not the one meant, as when another root is nearer."""
    random = Random(f"{seed}/{name}")
    ellipsoid = regime.ellipsoids[index % len(regime.ellipsoids)]
    for _ in range(_MOST_DRAWS):
        scene = Scene(random, ellipsoid, regime.centre(random), regime.bearings(random), regime.reach_m)
        try:
            return _proved(name, regime.name, RECIPES[recipe](scene), dataset)
        except ComputationError as error:
            reason = error
    raise ComputationError(f"{name}: no draw gave a case: {reason}")


def _proved(name: str, regime: str, draft: Draft, dataset: str) -> Case:
    """The case, if the reference, which is not told the known answer, arrives at it."""
    case = make_case(name, regime, draft.problem, None, dataset)
    if draft.known and not any(
        lines.distance(draft.problem.ellipsoid, draft.known, rounded(each)) <= _ROUNDING_M * case.condition
        for each in case.truth.positions
    ):
        raise ComputationError("the answer is not the point that the problem was built around")
    return case
