"""`boundaryqa certify`."""

import argparse

from .arguments import add_line_options, add_output_options
from .operations import add_operation_options
from .reading import add_reading_options

SUMMARY = "say which points of a boundary are right, which are wrong, and what they should be"
EXAMPLE = "boundaryqa certify boundary.csv --baselines coasts.csv --crs WGS84 --out report"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("boundary", metavar="BOUNDARY", help="the list of coordinates to check")
    add(
        "--baselines",
        action="append",
        metavar="FILE",
        help="one file with a party column; or repeat it, one a party",
    )
    add_line_options(parser)
    add("--tolerance", metavar="LENGTH", help="what a point is allowed beyond its rounding (0.1m)")
    add("--leg-tolerance", metavar="LENGTH", help="what a leg is allowed beyond its ends' allowance (1m)")
    add("--precision", metavar="ANGLE", help="what the list was rounded to, such as 0.01s or 0.000001deg")
    add("--unordered", action="store_true", default=None, help="take the points as a set; check no legs")
    add("--baselines-crs", metavar="CRS", help="the baselines' CRS, if it is not the boundary's")
    add(
        "--baselines-line",
        choices=("geodesic", "loxodrome"),
        help="their line type, if it is not that of --line",
    )
    add("--closed", action="store_true", default=None, help="with no baselines: every part must be a ring")
    add("--area", metavar="AREA", help="with no baselines: the stated area, such as 2627.54km2")
    add_reading_options(parser)
    add_operation_options(parser)
    add_output_options(parser)
