"""The solvers under test: shipped ones, other people's by name, and Python callables."""

import importlib
import sys
import time
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from ...datasets.cases.answers import answer_record, read_answer
from ...datasets.cases.records import Record, read_problem
from ...geodesy import InputError
from ...geodesy.problems import Problem, Solution
from ...solvers import SOLVER_NAMES, find_solver

PlainSolver: TypeAlias = Callable[[Record], Any]
"""Takes a problem as plain data. Returns its answer as a mapping or a (lat, lon) pair, or None to decline."""

SolverChoice: TypeAlias = str | PlainSolver | Sequence[str | PlainSolver] | Mapping[str, str | PlainSolver]

EXAMPLES = {
    "sphere": "boundaryqa.solvers.examples.sphere:solve",
    "utm": "boundaryqa.solvers.examples.utm:solve",
}


class Reply(NamedTuple):
    """A well-formed answer record, or else the fault that took its place."""

    answer: Record | None = None
    fault: str = ""
    seconds: float | None = None


@dataclass(frozen=True)
class Contender:
    name: str
    target: str | PlainSolver


def contenders(choice: SolverChoice) -> list[Contender]:
    if isinstance(choice, Mapping):
        found = [Contender(str(name), target) for name, target in choice.items()]
    else:
        targets = choice if isinstance(choice, Sequence) and not isinstance(choice, str) else [choice]
        found = [Contender(_name_of(target), target) for target in targets]
    if not found:
        raise InputError("--solver: no solver is named")
    for each in found:
        if not callable(each.target) and not _is_solver_name(each.target):
            raise InputError(
                f"--solver: {each.target!r} is not a solver; write module:callable or file.py:callable, "
                f"or choose from {', '.join([*SOLVER_NAMES, *EXAMPLES])}"
            )
        if sum(other.name == each.name for other in found) > 1:
            raise InputError(f"--solver: two solvers are called {each.name!r}")
    return found


def load(target: str | PlainSolver) -> Callable[[Record], Reply]:
    """A function that puts a question to the solver, and never raises."""
    is_shipped = isinstance(target, str) and target in SOLVER_NAMES
    solver: Callable[[Any], Any] = (
        target if callable(target) else find_solver(target) if is_shipped else _imported(target)
    )

    def ask(question: Record) -> Reply:
        problem = read_problem(question)
        started = time.perf_counter()
        try:
            answer = solver(problem if is_shipped else question)
        except BaseException as error:
            return Reply(fault=f"raised {_described(error)}")
        return checked(answer, problem, time.perf_counter() - started)

    return ask


def checked(answer: Any, problem: Problem, seconds: float | None = None) -> Reply:
    try:
        if isinstance(answer, Solution):
            answer = answer_record(answer)
        elif hasattr(answer, "tolist"):
            answer = answer.tolist()
        return Reply(answer_record(read_answer(answer, problem)), seconds=seconds)
    except Exception as error:
        return Reply(fault=f"gave an answer that cannot be used: {error}", seconds=seconds)


def _name_of(target: object) -> str:
    return target if isinstance(target, str) else getattr(target, "__name__", type(target).__name__)


def _is_solver_name(target: object) -> bool:
    return isinstance(target, str) and (target in SOLVER_NAMES or target in EXAMPLES or ":" in target)


def _imported(target: str) -> PlainSolver:
    """The current folder, or the file's own, is searched first."""
    module, _, attribute = EXAMPLES.get(target, target).rpartition(":")
    folder, name = (Path(module).parent, Path(module).stem) if module.endswith(".py") else (Path(), module)
    if target not in EXAMPLES and (place := str(folder.resolve())) not in sys.path[:1]:
        sys.path.insert(0, place)
    try:
        found: Any = importlib.import_module(name)
        if module.endswith(".py") and not Path(module).samefile(found.__file__):
            raise ImportError(f"another module is already called {name}; rename the file")
        for part in attribute.split("."):
            found = getattr(found, part)
    except (Exception, SystemExit) as error:
        raise InputError(f"--solver: {target} cannot be loaded: {_described(error)}") from error
    if not callable(found):
        raise InputError(f"--solver: {target} is not callable")
    solver: PlainSolver = found
    return solver


def _described(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"[:300].removesuffix(": ") + _place(error)


def _place(error: BaseException) -> str:
    """Where it was raised and, if that is another file, the last line reached in the solver's own."""
    frames = [
        each
        for each in traceback.extract_tb(error.__traceback__)
        if each.filename not in (__file__, importlib.__file__) and not each.filename.startswith("<frozen")
    ]
    if not frames:
        return ""
    own = [each for each in frames if each.filename == frames[0].filename]
    places = (f"{Path(each.filename).name}, line {each.lineno}" for each in (frames[-1], own[-1]))
    return f" ({', from '.join(dict.fromkeys(places))})"
