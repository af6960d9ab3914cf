"""The papers' own examples as problems."""

from ...formats import read_points
from ...geodesy import lines, problems
from ...geodesy.points import PointList
from ...geodesy.shapes import Leg, LineType, Position
from ...solvers.karney.measuring.planes import find_plane
from .. import find_dataset
from .scenes import Draft, written

_LAST_MIDPOINT = 13
"""Carrera's Table 2 has its midpoints first, then its turning points."""


def paper_drafts() -> dict[str, tuple[str, Draft]]:
    """By id, the regime and the problem. The printed answers are not taken as known: seven are wrong."""
    drafts = {f"carrera-{number}": ("carrera", draft) for number, draft in enumerate(_carrera(), start=1)}
    return drafts | {"mugnier-1": ("mugnier", _mugnier())}


def _read(dataset: str, file: str, crs: str) -> tuple[PointList, list[Position]]:
    points = read_points(find_dataset(dataset).path(file), {"crs": crs})
    return points, list(map(written, points.lat.tolist(), points.lon.tolist()))


def _carrera() -> list[Draft]:
    """Each point of Table 2, from the base points of Table 1 that are nearest to it."""
    table, bases = _read("carrera", "table1.csv", "WGS72")
    ellipsoid, drafts = table.datum.ellipsoid, []
    for number, printed in enumerate(_read("carrera", "table2.csv", "WGS72")[1], start=1):
        nearest = sorted(bases, key=lambda base: lines.distance(ellipsoid, printed, base))
        if number <= _LAST_MIDPOINT:
            drafts.append(Draft(problems.Midpoint(ellipsoid, *sorted(nearest[:2], key=bases.index))))
        else:
            first, second, third = sorted(nearest[:3], key=bases.index)
            drafts.append(Draft(problems.TurningPoint(ellipsoid, (first, second, third))))
    return drafts


def _mugnier() -> Draft:
    table, (start, end) = _read("mugnier", "loxodrome.csv", "NAD83")
    leg, plane = Leg(start, end, LineType.LOXODROME), find_plane("EPSG:26982").plane
    return Draft(problems.GridCrossing(table.datum.ellipsoid, leg, plane, "x", 1e6))
