"""The flags that settle how files are read, shared by every command."""

import argparse


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    """Adds a flag for each key of `ReadingOptions`. A flag that is not given is None."""
    add = parser.add_argument_group("reading files").add_argument
    add("--crs", help="EPSG code, name (WGS84, NAD27), WKT or PROJ string; needed unless the file has one")
    add(
        "--hemisphere",
        type=str.upper,
        choices=["NE", "NW", "SE", "SW"],
        help='for coordinates with no sign or letter; also settles "O"',
    )
    add("--line", choices=["geodesic", "loxodrome"], help="type of legs that name none (default: geodesic)")
    add("--columns", metavar="ROLE=COLUMN,...", help="columns by heading or number, such as lat=B_ED50,lon=3")
    add("--encoding", metavar="NAME", help="of a text file that is not Unicode, such as cp1252")
    add("--decimal", choices=[".", ","], metavar="MARK", help='"." or ",", for numbers such as 1,234')
    add("--sheet", metavar="NAME", help="the sheet of a workbook, by name or number")
    add("--layer", metavar="NAME", help="the layer of a GeoPackage")
    for flag, meaning in [
        ("--packed", "angles are written ddmmss.sss"),
        ("--longitude-360", "longitudes run from 0 to 360"),
        ("--skip-bad-rows", "go on without unreadable rows; the verdict then cannot be a pass"),
    ]:
        add(flag, action="store_true", default=None, help=meaning)
