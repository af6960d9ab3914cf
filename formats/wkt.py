"""Well-known text, x (longitude) first: a file of geometries, or a column of them."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..geodesy import InputError
from ..geodesy.crs import find_crs
from .geometry import from_shapely
from .limits import MOST_NESTING, check_limit
from .options import ReadingOptions
from .statements import state_crs
from .table import Table, objects, quoted, texts

STARTS_AS_WKT = re.compile(
    r"\s*(SRID=\d+;\s*)?((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s?(ZM?|M)?"
    r"\s*(EMPTY|\([\s(]*([-+.0-9eE]+\s+[-+.0-9]|[A-Z]{5}))",
    re.IGNORECASE,
)


def read_wkt(text: str, name: str, options: ReadingOptions) -> Table:
    rows, cells = zip(*_statements(text), strict=True)
    return read_wkt_column(Table(name, ["wkt"], [objects(cells)], np.array(rows)), 0, options)


def _statements(text: str) -> Iterator[tuple[int, str]]:
    """Each geometry with its first line. One may run over many lines."""
    first, depth, lines = 1, 0, list[str]()
    for number, line in enumerate(text.split("\n"), start=1):
        if line.strip():
            first, depth = first if lines else number, depth + line.count("(") - line.count(")")
            lines.append(line)
            if depth <= 0 and (")" in line or "EMPTY" in line.upper()):
                yield first, " ".join(lines)
                depth, lines = 0, []
    if lines:
        yield first, " ".join(lines)


def read_wkt_column(table: Table, place: int, options: ReadingOptions) -> Table:
    geometries, codes = [], set()
    for row, cell in zip(table.rows.tolist(), texts(table.columns[place]).tolist(), strict=True):
        if prefix := re.match(r"SRID=([0-9]{1,9});", cell, re.IGNORECASE):
            codes.add(prefix[1])
        geometries.append(_geometry(cell[prefix.end() if prefix else 0 :], f"{table.name}, row {row}"))
    for code in sorted(codes - {"0"}):
        state_crs(table, find_crs(f"EPSG:{code}", table.name))
    others = [other for other in range(len(table.columns)) if other != place]
    attributes = replace(
        table,
        headings=[table.headings[each] for each in others],
        columns=[table.columns[each] for each in others],
    )
    return from_shapely(attributes, objects(geometries), options)


def _geometry(text: str, where: str) -> Any:
    import shapely

    depth = 0
    for bracket in re.findall("[()]", text):  # GEOS recurses without a limit
        depth += 1 if bracket == "(" else -1
        check_limit(where, depth, MOST_NESTING, "levels of nesting")
    try:
        if re.search("CURVE|CIRCULAR|SURFACE", text, re.IGNORECASE):
            raise NotImplementedError("curves are not supported")
        with np.errstate(all="ignore"):
            return shapely.from_wkt(text) if text else None
    except (shapely.errors.ShapelyError, NotImplementedError, ValueError) as error:
        raise InputError(f"{where}: {quoted(text)} is not valid WKT: {quoted(error)}") from None
