"""The legal description that `solve` writes."""

import re

import numpy as np

from ..geodesy import InputError, LineType
from .datum_names import crs_named
from .mentions import has_coordinate, split_position
from .statements import state_crs
from .table import Problem, Table, objects, quoted

_POINT = re.compile(r"(BEGINNING AT|BY STRAIGHT LINE TO|BY CURVED LINE TO) POINT (.+): (.+)")


def is_legal_description(text: str) -> bool:
    return all(
        re.search(f"^ *{start}", text, re.MULTILINE)
        for start in ("DATUM:", "LINE TYPE:", "BEGINNING AT POINT")
    )


def read_legal_description(text: str, name: str) -> Table:
    table = Table(name, ["id", "part", "line", "lat", "lon"], [], np.empty(0, np.intp), is_text=True)
    rows, records = [], []
    straight, title, part, parts = "", "", "", set[str]()
    for row, line in enumerate(map(str.strip, text.split("\n")), start=1):
        key, _, value = map(str.strip, line.partition(":"))
        if key == "DATUM":
            if (crs := crs_named(value)) is None:
                raise InputError(f"{name}, row {row}: {quoted(value)} is not a known CRS")
            state_crs(table, crs)
        elif key == "LINE TYPE":
            straight = value.lower()
        elif re.fullmatch(r"PART \S+", line):
            title, part = line.removeprefix("PART "), ""
        elif point := _POINT.fullmatch(line):
            begins = point[1] == "BEGINNING AT"
            if begins or not part:
                part = title if title and title not in parts else f"{title or 'row'} ({row})"
                parts.add(part)
            kind = "" if begins else straight if "STRAIGHT" in point[1] else LineType.GEODESIC.value
            rows.append(row)
            records.append((point[2], part, kind, *split_position(point[3], "")))
        elif has_coordinate(line) or line.startswith(("BY ", "BEGINNING")):
            table.problems.append(Problem(row, "", f"{quoted(line)} is not in the form of the other points"))
    table.columns, table.rows = (
        [objects(column) for column in zip(*records, strict=True)],
        np.array(rows, np.intp),
    )
    return table
