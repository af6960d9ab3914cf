"""`boundaryqa solve`."""

import argparse

from .arguments import add_line_options, add_output_options
from .operations import add_operation_options
from .reading import add_reading_options

SUMMARY = "compute the equidistance line between baselines, or a limit around them"
EXAMPLE = "boundaryqa solve coasts.csv --crs WGS84 --limit 200M --out line"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "baselines", nargs="+", metavar="BASELINES", help="one file with a party column, or one a party"
    )
    add_line_options(parser)
    parser.add_argument(
        "--tolerance", metavar="LENGTH", help="how far legs may stray from the true line (0.1m)"
    )
    parser.add_argument("--solver", metavar="NAME", help="karney (the default), ball, carrera or sjoberg")
    parser.add_argument("--to", metavar="CRS", help="shift the baselines to this datum first")
    add_reading_options(parser)
    add_operation_options(parser)
    add_output_options(parser)
