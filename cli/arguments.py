"""Pieces of the argument parsers that commands share."""

import argparse
import re


def add_command(
    commands: "argparse._SubParsersAction[argparse.ArgumentParser]", name: str, summary: str, example: str
) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        name,
        help=summary,
        description=summary[0].upper() + summary[1:] + ".",
        epilog=f"example:\n  {example}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # An abbreviation in a script would break when an option is added.
    )
    # Otherwise only a bare number may be negative, and -500m or -100,0 is taken for an option.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    return parser


def add_output_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="print the result as JSON, and nothing else")
    group.add_argument("--out", metavar="DIR", help="write report.html, report.json and the tables here")


def add_line_options(parser: argparse.ArgumentParser) -> None:
    """The options that say which line the baselines define."""
    parser.add_argument("--limit", metavar="LENGTH", help="where an equidistance line ends (200M)")
    parser.add_argument(
        "--distance", metavar="LENGTH", help="the limit at this distance, such as 12M, instead"
    )
    parser.add_argument(
        "--points-only",
        action="store_true",
        default=None,
        help="take every baseline vertex as a salient point",
    )
    parser.add_argument("--jobs", type=int, metavar="N", help="how many cores to use (all, up to 8)")
