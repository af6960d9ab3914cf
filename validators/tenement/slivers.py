"""Overlaps and gaps between Shapely polygons in a plane. Lengths are metres."""

from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import shapely

Shape: TypeAlias = Any

_GAP_ELONGATION = 5
_PROBES_A_WIDTH = 4
_MOST_PROBES = 100_000


class Sliver(NamedTuple):
    """An overlap or a gap, with the place where it is widest."""

    area: float
    width: float
    x: float
    y: float


def sliver_of(shape: Shape, tolerance: float) -> Sliver | None:
    """None if the shape is nowhere wider than `tolerance`."""
    core = shape.buffer(-tolerance / 2)
    if core.is_empty:
        return None
    radius = shapely.maximum_inscribed_circle(core, tolerance / 4)
    return Sliver(shape.area, 2 * radius.length + tolerance, *radius.coords[0])


def is_hole(inner: Shape, outer: Shape, tolerance: float) -> bool:
    """A ring that shares an edge with the one around it is a second claim on the area, not a hole."""
    if not inner.intersects(outer) or not (inner - outer).buffer(-tolerance / 2).is_empty:
        return False
    shared_edge = (inner.boundary & outer.boundary.buffer(tolerance)).length
    return bool(shared_edge <= min(100 * tolerance, inner.length / 2))


def gaps_between(small: Shape, large: Shape, tree: Any, width: float, tolerance: float) -> Iterator[Sliver]:
    """What two polygons enclose between them, or else a long strip between them no wider than `width`.

    `tree` holds every ring of the plane, since a third polygon may fill the space.
    """
    around = tree.query(small.buffer(width, quad_segs=2))
    fillers = [each for each in tree.geometries[around] if not is_hole(small, each, tolerance)]
    sealed = shapely.get_parts((small | large).buffer(tolerance / 2))
    rims = (rim for part in sealed for rim in part.interiors)
    # A hole of one polygon alone is no gap.
    voids = [shapely.Polygon(rim) for rim in rims if shapely.dwithin(rim, [small, large], tolerance).all()]
    unfilled = (void - shapely.union_all(fillers) for void in voids)
    enclosed = [sliver for void in unfilled if (sliver := sliver_of(void, tolerance))]
    yield from enclosed or _strip(small, large, fillers, width, tolerance)


def _strip(
    small: Shape, large: Shape, fillers: list[Shape], width: float, tolerance: float
) -> Iterator[Sliver]:
    """Probes along the smaller polygon's edge look across to the larger, over water that none covers."""
    step = max(width / _PROBES_A_WIDTH, small.length / _MOST_PROBES, tolerance)
    probes = shapely.line_interpolate_point(small.boundary, np.arange(0, small.length, step))
    shapely.prepare(large)
    links = shapely.shortest_line(large, probes[shapely.dwithin(large, probes, width)])
    links = links[shapely.length(links) > tolerance]
    for filler in fillers:
        links = links[shapely.distance(filler, shapely.centroid(links)) > shapely.length(links) / 4]
    if len(links) * step > _GAP_ELONGATION * width:
        lengths = shapely.length(links)
        yield Sliver(step * lengths.sum(), lengths.max(), *links[lengths.argmax()].centroid.coords[0])
