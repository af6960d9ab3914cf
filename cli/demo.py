"""`boundaryqa demo`."""

import argparse
from typing import Any

from .arguments import add_output_options

SUMMARY = "certify a published boundary (Carrera's Table 2), and write its report"
EXAMPLE = "boundaryqa demo --out boundaryqa-demo"


def configure(parser: argparse.ArgumentParser) -> None:
    add_output_options(parser)
    parser.set_defaults(out="boundaryqa-demo")


def run(arguments: dict[str, Any]) -> int:
    from .running import call_and_show

    call_and_show("demo", arguments)
    return 0  # The table's faults are what the demo is there to show.
