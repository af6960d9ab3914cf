"""`wrong-datum`: every EPSG operation that brings another datum to the stated one, where the list lies."""

from collections.abc import Iterator
from functools import cache, partial

import numpy as np
from pyproj import CRS

from ...geodesy.arrays import Indices
from ..datum import Operation, epsg, registry
from ..datum.operation import prime_meridian
from ..datum.registry import Entry
from ..line.survey import Survey
from .cause import Code
from .course import Course
from .hypotheses import Hypothesis, Misses

_WGS84 = "EPSG:6326"
_AREA_MARGIN_DEG = 4.0
"""Many areas of use stop at the coast, and a boundary lies up to 200 M off it."""
_MOST_LINKS = 2


def other_datums(course: Course) -> Iterator[Hypothesis]:
    survey = course.survey
    for source, path in _paths(survey):
        operation = _operation(source, path)
        if not operation.obstacle:
            name = _name(path[0].crs_codes[path[0].datums.index(source)])
            words = f"is on {name}, not {survey.points.datum.name}: it fits once shifted by {operation}"
            yield Hypothesis(Code.WRONG_DATUM, words, partial(_misses, course, operation), operation.apply)


def _paths(survey: Survey) -> Iterator[tuple[str, tuple[Entry, ...]]]:
    """Each other datum with one operation from it, or with two by way of WGS 84."""
    points = survey.points
    stated = registry.datum_key(points.datum)
    probes = np.linspace(0, len(points) - 1, 5).astype(np.intp)
    lat, lon = survey.feet.lat[probes], survey.feet.lon[probes] + prime_meridian(points.datum.crs)

    def arriving(datum: str | None) -> list[tuple[str, Entry]]:
        return [
            (source, entry)
            for entry in registry.entries().values()
            if (source := entry.leads_from(datum))
            and source not in (datum, stated)
            and not entry.deprecated
            and entry.area.degrees_outside(lat, lon).min() <= _AREA_MARGIN_DEG
        ]

    direct = arriving(stated)
    yield from ((source, (entry,)) for source, entry in direct)
    links = [each for source, each in direct if source == _WGS84 and not _operation(source, (each,)).obstacle]
    links.sort(key=lambda entry: (entry.area.degrees_outside(lat, lon).min(), entry.accuracy_m))
    for source, entry in arriving(_WGS84) if links else []:
        yield from ((source, (entry, link)) for link in links[:_MOST_LINKS])


@cache
def _operation(source: str, path: tuple[Entry, ...]) -> Operation:
    return epsg.build_path(path, source, ())


@cache
def _name(code: int) -> str:
    return str(CRS.from_epsg(code).name)


def _misses(course: Course, operation: Operation, rows: Indices) -> Misses:
    survey = course.survey
    lat, lon = operation.apply(survey.points.lat[rows], survey.points.lon[rows])
    if not np.isfinite(lat + lon).all():
        return Misses(np.full(len(rows), np.inf), np.zeros(len(rows)))
    rough = course.place(lat, lon).offset
    if (rough > survey.radius[rows] + course.roughness).any():
        return Misses(rough, np.zeros(len(rows)))
    feet = survey.gauge.offsets(lat, lon)
    return Misses(feet.offset, feet.normal)
