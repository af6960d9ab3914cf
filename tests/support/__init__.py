"""Helpers that tests share. Expected values come from GeographicLib or from files, not from the package."""

import csv
import os
from pathlib import Path

import pytest
from geographiclib.geodesic import Geodesic

from boundaryqa.geodesy import WGS84, Leg, LineType, Position

ROOT = Path(__file__).parents[2]
SHIPPED = ROOT / "datasets" / "data"


def external(*parts):
    """A path in the folder of other people's data; the test skips if no such folder is named."""
    folder = os.environ.get("BOUNDARYQA_EXTERNAL_DATA")
    if not folder:
        pytest.skip("BOUNDARYQA_EXTERNAL_DATA is not set")
    if not Path(folder).is_dir():
        pytest.fail(f"BOUNDARYQA_EXTERNAL_DATA names a missing folder: {folder}")
    return Path(folder, *parts)


def read_rows(path):
    with Path(path).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def write_rows(path, header, rows):
    with Path(path).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header.split(","), *rows])
    return path


def geodesic(ellipsoid=WGS84):
    return Geodesic(ellipsoid.semi_major_axis, ellipsoid.flattening)


def apart(first, second, ellipsoid=WGS84):
    """Metres between two things that have `lat` and `lon`."""
    return geodesic(ellipsoid).Inverse(first.lat, first.lon, second.lat, second.lon)["s12"]


def bearing(first, second, ellipsoid=WGS84):
    return geodesic(ellipsoid).Inverse(first.lat, first.lon, second.lat, second.lon)["azi1"]


def shoot(start, azimuth, length, ellipsoid=WGS84):
    end = geodesic(ellipsoid).Direct(start.lat, start.lon, azimuth, length)
    return Position(end["lat2"], end["lon2"])


def leg(lat1, lon1, lat2, lon2, line=LineType.GEODESIC):
    return Leg(Position(lat1, lon1), Position(lat2, lon2), line)


def ring(corners, line=LineType.GEODESIC):
    return tuple(
        leg(*start, *end, line) for start, end in zip(corners, corners[1:] + corners[:1], strict=True)
    )


def carrera_table(number):
    """Carrera's Table 1 or 2 as {id: Position}, on WGS 72."""

    def degrees(text):
        whole, rest = text[:-2].split("°")
        minutes, seconds = rest.split("′")
        return (int(whole) + int(minutes) / 60 + float(seconds) / 3600) * (-1 if text[-1] == "W" else 1)

    rows = read_rows(SHIPPED / "carrera" / f"table{number}.csv")
    return {row["id"]: Position(degrees(row["lat"]), degrees(row["lon"])) for row in rows}
