"""The independent solvers. Each is a function from a problem to a solution, loaded on first use."""

from importlib import import_module

from ..geodesy import InputError
from ..geodesy.problems import Solver

_REGISTRY = {
    "karney": "karney:solve",
    "ball": "ball:solve",
    "carrera": "carrera:solve",
    "carrera-printed": "carrera:solve_as_printed",
    "sjoberg": "sjoberg:solve",
    "projection": "projection:solve",
}
SOLVER_NAMES = tuple(_REGISTRY)


def find_solver(name: str) -> Solver:
    """The shipped solver of this name."""
    if name not in _REGISTRY:
        raise InputError(f"--solver: {name!r} is not a solver; choose from {', '.join(SOLVER_NAMES)}")
    folder, function = _REGISTRY[name].split(":")
    solver: Solver = getattr(import_module(f".{folder}", __name__), function)
    return solver
