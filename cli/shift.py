"""`boundaryqa shift`."""

import argparse

from .arguments import add_output_options
from .operations import add_operation_options
from .reading import add_reading_options

SUMMARY = "move a list to another datum, and say what the shift does to it"
EXAMPLE = "boundaryqa shift fairway.csv --from NAD27 --to NAD83 --max-shift 38m --out study"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="the list of coordinates")
    add("--from", dest="from_", metavar="DATUM", help="its datum; needed unless the file states one")
    add("--to", required=True, metavar="DATUM", help="the new datum")

    add = parser.add_argument_group("the study").add_argument
    add("--max-shift", metavar="LENGTH", help="fail if a point or a leg moves farther, such as 38m")
    add("--unordered", action="store_true", help="take the points as a set, with no legs")
    add("--closed", action="store_true", help="join the last point of each line to its first")
    add("--facilities", metavar="FILE", help="list those of these points that change sides")
    add("--facilities-crs", metavar="CRS", help="their CRS; needed unless their file states one")
    add("--plane", metavar="CRS", help="list the lease blocks of this projected CRS that change")
    add("--spacing", metavar="LENGTH", help="the side of a block, such as 4800m")
    add("--origin", metavar="X,Y", help="a corner of a block, in the plane's unit (default: 0,0)")

    add = parser.add_argument_group("two lists of one boundary").add_argument
    add("--against", metavar="FILE", help="the list on the new datum: say which operation leads to it")
    add("--against-columns", metavar="ROLE=COLUMN,...", help="as --columns, for that list")
    add("--tolerance", metavar="LENGTH", help="allowed beyond that list's rounding (default: 0.1m)")

    add_operation_options(parser)
    add_reading_options(parser)
    add_output_options(parser)
