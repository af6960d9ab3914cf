"""`boundaryqa measure`."""

import argparse

from .arguments import add_command, add_output_options
from .operations import add_operation_options
from .reading import add_reading_options

SUMMARY = "measure areas, legs, crossings, clearances and lease grids, each cross-checked"
EXAMPLE = "boundaryqa measure area lease.csv --crs WGS84 --line loxodrome"


def configure(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(dest="kind", metavar="KIND", required=True)
    for name, summary, example, add_own in (
        ("area", "area and perimeter of rings, less their holes", "lease.csv --crs WGS84", _area),
        ("legs", "lengths, azimuths, and geodesic against loxodrome", "line.csv --crs NAD27", _legs),
        ("crossings", "where the lines of two files meet", "line.csv other.csv --crs WGS84", _crossings),
        ("nearest", "distance from points to a boundary", "lease.csv wells.csv --crs WGS84", _nearest),
        (
            "grid",
            "where a line meets a lease grid",
            "line.csv --crs NAD83 --plane EPSG:26982 --spacing 4800m",
            _grid,
        ),
    ):
        kind = add_command(kinds, name, summary, f"boundaryqa measure {name} {example}")
        kind.add_argument("file", metavar="FILE", help="the boundary")
        add_own(kind)
        if name != "area":
            kind.add_argument(
                "--closed", action="store_true", default=None, help="close each part of FILE into a ring"
            )
        kind.add_argument(
            "--sample",
            type=int,
            metavar="N",
            help="the most answers of each sort that the reference checks (default: 10)",
        )
        add_reading_options(kind)
        add_operation_options(kind)
        add_output_options(kind)


def _area(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--expect-area", metavar="AREA", help="fail unless the area is this, such as 2627.54km2"
    )
    parser.add_argument(
        "--area-tolerance", metavar="AREA", help="for --expect-area (default: half its last printed place)"
    )


def _legs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--at", action="append", metavar="LENGTH", help="give the point this far along; may be repeated"
    )
    parser.add_argument("--trace", metavar="LENGTH", help="give points that follow the line this closely")
    parser.add_argument(
        "--max-separation", metavar="LENGTH", help="fail a leg whose geodesic and loxodrome part by more"
    )


def _crossings(parser: argparse.ArgumentParser) -> None:
    _second_file(parser, "OTHER", "the other lines")
    _expect_crossings(parser)


def _nearest(parser: argparse.ArgumentParser) -> None:
    _second_file(parser, "POINTS", "the facilities")
    parser.add_argument(
        "--by", choices=["geodesic", "loxodrome"], help="type of the shortest lines (default: geodesic)"
    )
    parser.add_argument("--min-clearance", metavar="LENGTH", help="fail a point nearer than this")


def _grid(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--plane", required=True, metavar="CRS", help="a Lambert, Transverse Mercator or UTM CRS"
    )
    for flag, name in (("--x", "an easting"), ("--y", "a northing")):
        parser.add_argument(
            flag, action="append", metavar="VALUE", help=f"{name}, in the plane's unit; may be repeated"
        )
    parser.add_argument("--spacing", metavar="LENGTH", help="the side of a block, such as 4800m or 15840ftUS")
    parser.add_argument("--origin", metavar="X,Y", help="a corner of any block (default: 0,0)")
    parser.add_argument(
        "--degree", type=int, metavar="N", help="of Ball's polynomial (default: the lowest that fits)"
    )
    _expect_crossings(parser)


def _second_file(parser: argparse.ArgumentParser, name: str, meaning: str) -> None:
    parser.add_argument("other", metavar=name, help=meaning)
    parser.add_argument("--other-crs", metavar="CRS", help=f"the CRS of {name}, if it is not that of FILE")


def _expect_crossings(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--expect-crossings", type=int, metavar="N", help="fail unless there are this many")
