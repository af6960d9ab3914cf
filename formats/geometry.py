"""Points, lines and polygons as rows, for every format that has geometries. A row is a vertex."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from pyproj import CRS

from ..geodesy import InputError, Severity
from ..geodesy.arrays import Floats, Indices, Texts
from .headings import Roles, attribute_roles, chosen_columns, role_of
from .limits import MOST_NESTING, MOST_ROWS, check_limit
from .options import ReadingOptions
from .statements import crs_stated, may_be_a_datum
from .systems import cached_datum, degrees_per_unit
from .table import Table, names, objects, quoted, texts

_LEAST_VERTICES = {"points": 1, "line": 2, "outer": 3, "hole": 3}


class Piece(NamedTuple):
    """Some separate points, a line, or a ring. A polygon is an outer ring and the holes that follow it."""

    kind: Literal["points", "line", "outer", "hole"]
    xy: Floats


def attribute_table(name: str, features: Sequence[Mapping[str, object]]) -> Table:
    """A row for each feature, from its properties."""
    headings = list(dict.fromkeys(key for properties in features for key in properties))
    check_limit(name, len(headings) * len(features), 10 * MOST_ROWS, "cells")
    columns = [objects(properties.get(key, "") for properties in features) for key in headings]
    return Table(name, headings, columns, np.arange(1, len(features) + 1))


def from_shapely(attributes: Table, geometries: Texts, options: ReadingOptions) -> Table:
    import shapely

    if (shapely.get_type_id(geometries) == 0).all() and not shapely.is_empty(geometries).any():
        roles = attribute_roles(attributes, options)
        return _vertex_table(
            attributes, roles, options, np.arange(len(geometries)), shapely.get_coordinates(geometries)
        )
    return from_pieces(attributes, [list(_pieces(each, attributes.name, 0)) for each in geometries], options)


def _pieces(geometry: Any, name: str, depth: int) -> Iterator[Piece]:
    import shapely

    check_limit(name, depth, MOST_NESTING, "levels of nesting")
    if geometry is None:
        return
    if geometry.geom_type in ("Point", "MultiPoint"):
        yield Piece("points", shapely.get_coordinates(geometry))
    elif geometry.geom_type in ("LineString", "LinearRing"):
        yield Piece("line", shapely.get_coordinates(geometry))
    elif geometry.geom_type == "Polygon":
        yield Piece("outer", shapely.get_coordinates(geometry.exterior))
        yield from (Piece("hole", shapely.get_coordinates(ring)) for ring in geometry.interiors)
    else:
        for member in geometry.geoms:
            yield from _pieces(member, name, depth + 1)


def from_pieces(attributes: Table, features: Sequence[Sequence[Piece]], options: ReadingOptions) -> Table:
    """The vertices of features, each with its feature's attributes. Lines and rings are parts."""
    roles = attribute_roles(attributes, options)
    ids, parties, parts = (
        names(attributes.columns[roles[role][0]]) if role in roles else np.full(len(features), "", object)
        for role in ("id", "party", "part")
    )
    vertices = _Vertices()
    for owner, pieces in enumerate(features):
        vertices.add_feature(owner, pieces, ids[owner], parties[owner], parts[owner])
    counts = np.array([len(xy) for xy in vertices.xy], np.intp)
    check_limit(attributes.name, int(counts.sum()), MOST_ROWS, "vertices")
    owners = np.repeat(np.array(vertices.owners, np.intp), counts)
    point_ids, part_names, polygons, rings = np.repeat(
        np.array(vertices.labels, object).reshape(-1, 4), counts, 0
    ).T
    # A line's own id names its part, not each of its vertices.
    added = {"id": point_ids, "part": part_names} | (
        {"polygon": polygons, "ring": rings} if any(rings) else {}
    )
    table = _vertex_table(
        attributes, roles, options, owners, np.concatenate([np.empty((0, 2)), *vertices.xy]), added=added
    )
    table.has_lines = any(piece.kind != "points" for pieces in features for piece in pieces)
    starts = np.cumsum(counts) - counts
    for piece, cause in vertices.faults:
        table.reject(int(starts[piece]), "", cause)
    for piece, part in vertices.left_open:
        text = f"the ring {quoted(part)} does not end where it starts"
        table.remark("ring-open", int(starts[piece]) + 1, text, Severity.FAIL)
    return table


class _Vertices:
    """Gathers pieces, and names them."""

    def __init__(self) -> None:
        self.xy: list[Floats] = []
        self.owners: list[int] = []
        self.labels: list[tuple[str, str, str, str]] = []
        self.faults: list[tuple[int, str]] = []
        self.left_open: list[tuple[int, str]] = []
        self._uses: Counter[tuple[str, str]] = Counter()

    def add_feature(self, owner: int, pieces: Sequence[Piece], name: str, party: str, part: str) -> None:
        polygon = ""
        for kind, xy in pieces or [Piece("points", np.empty((0, 2)))]:
            if len(xy) < _LEAST_VERTICES[kind]:
                what = (
                    f"a line or ring of only {len(xy)} of the vertices it needs"
                    if len(xy)
                    else "no coordinates"
                )
                self.faults.append((len(self.xy), f"feature {quoted(name or owner + 1)} has {what}"))
                xy = xy[:1] if len(xy) else np.zeros((1, 2))
            if kind == "points":
                labels = (name if len(pieces) == len(xy) == 1 else "", part, "", "")
            elif kind == "line":
                labels = ("", self._unused(party, part or name or str(owner + 1)), "", "")
            else:
                ring = self._unused(
                    party, f"{polygon} hole" if kind == "hole" else part or name or str(owner + 1)
                )
                polygon = ring if kind == "outer" else polygon
                labels = ("", ring, polygon, kind)
                if not np.array_equal(xy[0], xy[-1], equal_nan=True):
                    self.left_open.append((len(self.xy), ring))
                    xy = np.vstack([xy, xy[:1]])
            self.xy.append(xy)
            self.owners.append(owner)
            self.labels.append(labels)

    def _unused(self, party: str, name: str) -> str:
        """Two lines of one name must not be joined."""
        candidate = name
        while self._uses[party, candidate]:
            self._uses[party, name] += 1
            candidate = f"{name} ({self._uses[party, name]})"
        self._uses[party, candidate] = 1
        return candidate


def _vertex_table(
    attributes: Table,
    roles: Roles,
    options: ReadingOptions,
    owners: Indices,
    xy: Floats,
    *,
    added: Mapping[str, Texts | Floats] = {},
) -> Table:
    crs = attributes.crs
    scale = degrees_per_unit(crs) if crs is not None and crs.is_geographic else 1.0
    added = {"x": xy[:, 0] * scale, "y": xy[:, 1] * scale, **added}
    headings = [*added, *attributes.headings]
    table = Table(
        attributes.name,
        headings,
        [*added.values(), *(column[owners] for column in attributes.columns)],
        np.arange(1, len(xy) + 1),
        crs,
        problems=attributes.problems,
        findings=attributes.findings,
        mentioned=attributes.mentioned,
        unknown_datums=attributes.unknown_datums,
    )
    table.fixed_roles = {role: [place + len(added) for place in places] for role, places in roles.items()}
    for place, role in enumerate(added):
        if role in ("x", "y", "id", "part"):
            table.fixed_roles[role] = [place, *table.fixed_roles.get(role, [])]
    if crs is not None and "datum" in roles and "datum" not in chosen_columns(options):
        del table.fixed_roles["datum"]
        for place, heading in enumerate(attributes.headings, start=len(added)):
            if role_of(heading) == "datum":
                _check_datum_attribute(table, place, crs)
    return table


def _check_datum_attribute(table: Table, place: int, own: CRS) -> None:
    """Another datum may be that of the coordinates, or the one that they were converted from."""
    heading, cells = table.headings[place], texts(table.columns[place]).tolist()
    for value in dict.fromkeys(cells):
        crs = crs_stated(value, heading)
        if crs and cached_datum(crs, table.name).same_as(cached_datum(own, table.name)):
            continue
        if crs or may_be_a_datum(value):
            other = f", or --columns datum={heading} if they are on {crs.name}" if crs else ""
            raise InputError(
                f"{table.name}, row {cells.index(value) + 1}, column {heading}: says {quoted(value)}, but "
                f"the file is in {own.name}; give --columns datum= if the coordinates are too{other}"
            )
