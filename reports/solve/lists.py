"""A solved line as coordinate lists. Each states its datum and line type, so it reads back as it is."""

import numpy as np

from ...formats.angles import format_dms
from ...formats.csv_output import csv_text
from ...formats.geojson_output import geojson_text
from ...formats.systems import datum_words
from ...validators.solve.result import Solved
from ..document import printable

DMS_DECIMALS = 4
"""Rounds by at most 1.6 mm."""


def csv_list(result: Solved, *, in_dms: bool) -> str:
    datum = datum_words(result.baselines.points.datum)
    rows = (
        (
            vertex.id,
            part,
            format_dms(vertex.lat, "lat", DMS_DECIMALS) if in_dms else f"{vertex.lat:z.14f}",
            format_dms(vertex.lon, "lon", DMS_DECIMALS) if in_dms else f"{vertex.lon:z.14f}",
            "geodesic",
            datum,
            vertex.kind,
            " ".join(vertex.controls),
            f"{vertex.distance_m:.6f}",
            vertex.option,
        )
        for part, line in enumerate(result.lines, 1)
        for vertex in line.path
    )
    return csv_text(
        ("id", "part", "lat", "lon", "line", "datum", "kind", "controls", "from_baselines_m", "option"), rows
    )


def geojson(result: Solved) -> str:
    paths = (
        (
            np.array([v.lat for v in line.path]),
            np.array([v.lon for v in line.path]),
            {"part": part, "between": list(line.parties)},
        )
        for part, line in enumerate(result.lines, 1)
    )
    return geojson_text(paths, result.tolerance_m)


def legal_description(result: Solved) -> str:
    """In the words of Ball's "Legal Description of an Equidistant Line"."""
    datum, reach = result.baselines.points.datum, result.reach
    parties = " AND ".join(map(printable, filter(None, result.baselines.party_names)))
    title = (
        f"LIMIT AT {reach} FROM THE BASELINES{' OF ' * bool(parties)}"
        if reach.is_limit
        else "EQUIDISTANCE LINE BETWEEN "
    )
    text = [title + parties, f"DATUM: {datum.name} ({datum_words(datum)})", "LINE TYPE: GEODESIC"]
    if name := result.other_solver:
        text.append(f"METHOD: {name.upper()}, WHOSE POINTS ARE NOT THE EXACT ONES")
    for part, line in enumerate(result.lines, 1):
        text += ["", f"PART {part}"]
        for number, vertex in enumerate(line.path):
            way = "BEGINNING AT" if not number else f"BY {'CURVED' if vertex.curved else 'STRAIGHT'} LINE TO"
            place = (
                f"{format_dms(vertex.lat, 'lat', DMS_DECIMALS)} {format_dms(vertex.lon, 'lon', DMS_DECIMALS)}"
            )
            text.append(f"{way} POINT {vertex.id}: {place}")
    return "\n".join(text) + "\n"
