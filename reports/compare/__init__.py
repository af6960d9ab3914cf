"""The discrepancy report: solvers against the truth and against each other."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ...formats.csv_output import records_text
from ...validators.compare.comparison import Comparison, Export
from ...validators.compare.summary import WELL_SHAPED
from ...validators.result import plain
from ..document import Block, Bullets, Document, Picture, Section, Table
from . import tables

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def document(result: Comparison | Export) -> Document:
    if isinstance(result, Export):
        rows = [(name, f"{count:,}") for name, count in result.problems.items()]
        return Document(
            "Problems for other software", [Section("Problems", [Table(("Problem", "Cases"), rows)])]
        )
    regimes = {group.regime for group in result.groups}
    few = len(result.solvers) == 1 or len(regimes) == 1
    sections = [
        Section("Solvers", [tables.by_solver(result), tables.limits_in_words(result)], in_terminal=True),
        Section("Error against distance", [_errors(result)]),
        Section("Solver by regime", [_heat_map(result, len(regimes))]),
        Section("How far each method can be trusted", [tables.trust(result), _TRUST_NOTE]),
        Section("Method error and implementation error", [tables.method_error(result), _METHOD_NOTE]),
        Section("Solver against solver", [tables.pairs(result)]),
        Section("By regime", [tables.by_regime(result)], in_terminal=few and len(regimes) > 1),
        Section("The worst cases", [tables.worst(result)], in_terminal=len(result.solvers) == 1),
        Section("By problem", [tables.by_problem(result), "groups.csv has each problem in each regime."]),
    ]
    filled = [each for each in sections if not _is_empty(each.blocks[0])]
    return Document("Solvers against the ground truth", filled)


def files(result: Comparison | Export) -> Mapping[str, str]:
    if isinstance(result, Export):
        return {}
    lists: dict[str, Sequence[Any]] = {
        "groups": result.groups,
        "cases": result.scores,
        "pairs": result.pairs,
        "trust": result.trust,
    }
    return {f"{name}.csv": records_text(plain(records)) for name, records in lists.items() if records}


_TRUST_NOTE = (
    "Every case that was solved, up to the distance shown, is within the tolerance. “All” means that no case "
    "exceeded it, so the distance is the greatest tried. In brackets are the unsolved cases up to "
    f"there. Only condition numbers up to {WELL_SHAPED:g} count: weaker geometry magnifies any error."
)
_METHOD_NOTE = (
    "Method error is how far the exact answer of Ball's chord model is from the truth. Implementation "
    "error is how far the solver is from that exact answer. karney and sjoberg have no method error; "
    "for other solvers the two are not told apart."
)


def _is_empty(block: Block) -> bool:
    return (isinstance(block, Table) and not block.rows) or (isinstance(block, Bullets) and not block.items)


def _errors(result: Comparison) -> Picture:
    def draw(figure: "Figure") -> None:
        from .drawing import draw_errors

        draw_errors(figure, result)

    caption = "Each solved case by its distance, or its longest line. Errors under 0.01 nm are drawn there."
    return Picture(caption, draw, 0.7 + 2.7 * ((len(result.solvers) + 2) // 3))


def _heat_map(result: Comparison, regimes: int) -> Picture:
    def draw(figure: "Figure") -> None:
        from .drawing import draw_heat_map

        draw_heat_map(figure, result)

    caption = "The greatest error, and the cases solved of all. Red frames a wrong or unusable answer."
    return Picture(caption, draw, 1.3 + 0.36 * regimes)
