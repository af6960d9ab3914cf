"""`boundaryqa verify`."""

import argparse

from .arguments import add_output_options

SUMMARY = "check a report's inputs, run its job again, and say what differs"
EXAMPLE = "boundaryqa verify report/report.json"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("report", metavar="REPORT.json", help="in the folder that --out wrote")
    add_output_options(parser)
