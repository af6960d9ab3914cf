"""The tables of the discrepancy report."""

import shlex
from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePosixPath
from typing import Any

from ...geodesy.options import flag_of, members
from ...geodesy.units import format_length
from ...validators.compare.comparison import Comparison
from ...validators.compare.scoring import DEFAULT_ERROR_M, ROUNDING_M, Score
from ...validators.compare.summary import TOLERANCES_M, Tally, Trust, grouped
from ..document import BLANK, Bullets, Table

_UNITS = ((1e3, "km"), (1.0, "m"), (1e-3, "mm"), (1e-6, "µm"), (1e-9, "nm"))
_NOT_REPEATED = (
    "datasets", "solver", "results", "problem", "regime", "case", "max_size", "max_condition", "min_solved",
    "timeout", "timings",
)  # fmt: skip


def length(metres: float | None, digits: int = 3) -> str:
    """A length to so many significant digits, in the unit that suits it."""
    if metres is None:
        return BLANK
    metres = float(f"{metres:.{digits}g}")
    scale, unit = next((each for each in _UNITS if metres >= each[0]), _UNITS[-1])
    return f"{round(metres / scale, 3):,g} {unit}"


def limits_in_words(result: Comparison) -> str:
    limits, terms = result.limits, ["the accuracy that it states"]
    if limits.max_error_m is not None:
        terms.append(f"{format_length(limits.max_error_m)} from the truth")
    if limits.max_error_per_condition_m is not None:
        each = format_length(limits.max_error_per_condition_m)
        terms.append(f"{each} times the condition number")
    if not limits.bound_error:
        default = f"{length(DEFAULT_ERROR_M)} plus {length(ROUNDING_M)} times the condition number"
        terms[0] += f" or, if it states none, to {default}"
    return (
        f"Each answer is held to {', and to '.join(terms)}. "
        "“Wrong” means beyond that, so a large error is not wrong if the method states it and no limit "
        "forbids it. Errors are those of the solved cases, and steps are their median and their most. "
        "“nm” is nanometres, not nautical miles."
    )


def by_solver(result: Comparison) -> Table:
    return _tallies(("Solver",), {(name,): tally for name, tally in result.solvers.items()})


def by_regime(result: Comparison) -> Table:
    return _tallies(("Solver", "Regime"), tallied(result, lambda each: each.regime))


def by_problem(result: Comparison) -> Table:
    found = tallied(result, lambda each: each.problem)
    return _tallies(
        ("Solver", "Problem"), {key: each for key, each in found.items() if each.declined < each.cases}
    )


def tallied(result: Comparison, key: Callable[[Score], str]) -> dict[tuple[str, ...], Tally]:
    found = grouped(result.scores, lambda each: (each.solver, key(each)))
    return {names: Tally.of(members) for names, members in found.items()}


def method_error(result: Comparison) -> Table:
    rows = [
        (
            *names,
            f"{tally.solved:,}",
            length(tally.max_method_error_m),
            length(tally.max_implementation_error_m),
            length(tally.max_error_per_condition_m),
        )
        for names, tally in tallied(result, lambda each: each.regime).items()
        if tally.max_method_error_m
    ]
    headings = ("Greatest method error", "Greatest implementation error", "The same per unit of condition")
    return Table(("Solver", "Regime", "Solved", *headings), rows)


def pairs(result: Comparison) -> Table:
    rows = [
        (
            each.first,
            each.second,
            f"{each.cases:,}",
            length(each.median_m),
            length(each.max_m),
            each.worst_case,
        )
        for each in result.pairs
    ]
    return Table(("Solver", "Against", "Cases", "Median apart", "Most apart", "Worst case"), rows)


def trust(result: Comparison) -> Table:
    cells: dict[tuple[str, str], list[str]] = {}
    for each in result.trust:
        cells.setdefault((each.solver, each.problem), []).append(_reach(each))
    headings = ("Solver", "Problem", *(f"Within {length(each)}" for each in TOLERANCES_M))
    return Table(headings, [(*names, *reaches) for names, reaches in cells.items()])


def worst(result: Comparison) -> Bullets:
    """Not a table, which a narrow terminal would fold in the middle of a command."""
    return Bullets(
        [
            f"{each.solver} {each.reason or f'is {length(each.error_m)} from the truth'}: "
            + _command(each, result.provenance.options)
            for each in result.worst
        ]
    )


def _reach(trust: Trust) -> str:
    if trust.up_to_m is None:
        return "never"
    unsolved = f" ({trust.unsolved:,} unsolved)" if trust.unsolved else ""
    return f"{'all, to' if trust.exceeded_at_m is None else 'to'} {length(trust.up_to_m)}{unsolved}"


def _command(score: Score, options: Mapping[str, Any]) -> str:
    """Files are named without their folders, as everywhere in a report."""
    words = ["boundaryqa", "compare", *filter(None, [score.dataset])]
    for key, value in options.items():
        if key not in _NOT_REPEATED and value:
            words += _flag(key, value)
    is_solver = score.solver in options.get("solver", ()) or "results" not in options
    words += ["--solver" if is_solver else "--results", score.solver, "--case", score.case]
    return shlex.join(words)


def _flag(key: str, value: Any) -> list[str]:
    flag = flag_of(key)
    values = members(value)
    if key in ("baselines", "grid_file"):
        values = [PurePosixPath(str(each)).name for each in values]
    if key == "baselines" or value is True:
        return [flag] if value is True else [flag, *values]
    unit = "m" if key.startswith("max_error") and not isinstance(value, str) else ""
    return [word for each in values for word in (flag, f"{each}{unit}")]


def _tallies(names: Sequence[str], tallies: Mapping[tuple[str, ...], Tally]) -> Table:
    timed = any(each.seconds is not None for each in tallies.values())
    rows = [
        (
            *key,
            *(f"{count:,}" for count in (each.cases, each.solved, each.wrong, each.declined, each.failed)),
            *map(length, (each.median_error_m, each.p99_error_m, each.max_error_m)),
            f"{each.median_iterations:g}, {each.max_iterations}" if each.max_iterations else BLANK,
            *([f"{each.seconds or 0:.3f} s"] if timed else []),
        )
        for key, each in tallies.items()
    ]
    figures = (
        "Cases",
        "Solved",
        "Wrong",
        "Declined",
        "Failed",
        "Median",
        "99%",
        "Greatest",
        "Steps",
    )
    return Table((*names, *figures, *(["Time"] if timed else [])), rows)
