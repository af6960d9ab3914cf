"""The options that say how coordinates go from one datum to another."""

import argparse


def add_operation_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("change of datum")
    group.add_argument(
        "--operation",
        action="append",
        metavar="EPSG:CODE",
        help="the datum operation to use; repeat it for several datums, or for a chain",
    )
    group.add_argument(
        "--grid-file",
        action="append",
        metavar="FILE",
        help="a shift grid: NTv2, NTv1, GeoTIFF or CTable2; may be repeated",
    )
    group.add_argument(
        "--helmert",
        metavar="TX,TY,TZ[,RX,RY,RZ,S[,PX,PY,PZ]]",
        help="your own parameters in metres, arc-seconds and ppm, such as -87,-98,-121",
    )
    group.add_argument(
        "--convention",
        choices=("position-vector", "coordinate-frame"),
        help="that of the rotations of --helmert",
    )
    group.add_argument(
        "--operation-accuracy", metavar="LENGTH", help="the accuracy of your own parameters or grid"
    )
    group.add_argument(
        "--epoch",
        type=float,
        metavar="YEAR",
        help="when the coordinates hold, such as 2020.5, for an operation that depends on time",
    )
    group.add_argument(
        "--outside-area",
        action="store_true",
        default=None,
        help="apply an operation that has no grid even outside its area of use",
    )
