"""`boundaryqa compare`."""

import argparse
from pathlib import Path
from typing import Any

from .arguments import add_output_options
from .operations import add_operation_options
from .reading import add_reading_options

SUMMARY = "measure solvers, shipped or your own, against the ground truth"
EXAMPLE = "boundaryqa compare eez --solver ball --solver mine:solve --out report"


class _Datasets(argparse.Action):
    """No dataset named means all of them, as None does for the function."""

    def __call__(self, _: object, namespace: argparse.Namespace, values: object, __: object = None) -> None:
        namespace.datasets = values or None


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "datasets",
        nargs="*",
        action=_Datasets,
        metavar="DATASET",
        help="a shipped name or a case file (default: all)",
    )
    add = parser.add_argument_group("what to test").add_argument
    add(
        "--solver",
        action="append",
        nargs="+",
        metavar="NAME",
        help="karney, ball, carrera, carrera-printed, sjoberg, projection (default: these), sphere, utm, "
        "or module:callable; may be repeated",
    )
    add("--export", metavar="FILE", help="write the problems for other software, as .jsonl or .csv")
    add("--results", metavar="FILE", help="score the answers of other software")

    add = parser.add_argument_group("which cases").add_argument
    add("--baselines", nargs="+", metavar="FILE", help="the vertices of your own equidistance line")
    add("--points-only", action="store_true", default=None, help="ignore the baselines' segments")
    add("--problem", action="append", metavar="NAME", help="such as midpoint, P2P1 or inverse/geodesic")
    add("--regime", action="append", metavar="NAME", help="such as polar; each filter may be repeated")
    add("--case", action="append", metavar="ID", help="one case")
    add("--max-size", metavar="LENGTH", help="only distances, or longest lines, up to this")
    add("--max-condition", type=float, metavar="NUMBER", help="only condition numbers up to this")

    add = parser.add_argument_group("limits, beside the accuracy that a solver states").add_argument
    add(
        "--max-error",
        metavar="LENGTH",
        help="from the truth (default: 1mm, for answers that state no accuracy)",
    )
    add(
        "--max-error-per-condition",
        metavar="LENGTH",
        help="over the condition number; for ball, its implementation error",
    )
    add("--min-solved", type=float, metavar="SHARE", help="of each problem in each regime, from 0 to 1")

    add = parser.add_argument_group("running").add_argument
    add("--jobs", type=int, metavar="N", help="worker processes (default: one a core; 0: none)")
    add("--timeout", type=float, metavar="SECONDS", help="for one case (default: 10)")
    add("--timings", action="store_true", default=None, help="report times, which differ from run to run")
    add_reading_options(parser)
    add_operation_options(parser)
    add_output_options(parser)


def run(arguments: dict[str, Any]) -> int:
    """`--solver` takes several names, so it also takes in any dataset that follows them."""
    from ..datasets.cases.files import is_shipped
    from .running import call_and_show

    for first, *others in arguments.pop("solver", ()):
        arguments.setdefault("solver", []).append(first)
        for word in others:
            is_dataset = is_shipped(word) or Path(word).is_file()
            arguments.setdefault("datasets" if is_dataset else "solver", []).append(word)
    return call_and_show("compare", arguments)
