"""`boundaryqa gate`."""

import argparse

from .arguments import add_output_options

SUMMARY = "run a file of checks, and fail the build if one of them fails"
EXAMPLE = "boundaryqa gate gate.toml --junit gate.xml"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="the gate file (default: gate.toml)")
    add("--check", action="append", metavar="NAME", help="run only this check; may be repeated")
    add("--baseline", metavar="FILE", help="a stored run: then only a regression fails")
    add("--save-baseline", metavar="FILE", help="store this run, to be the baseline of later ones")
    add("--junit", metavar="FILE", help="write JUnit XML, with a test case for each check")
    add("--markdown", metavar="FILE", help="write a summary in Markdown")
    add_output_options(parser)
