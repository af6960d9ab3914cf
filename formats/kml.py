"""KML, which is always on WGS 84."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

import numpy as np

from ..geodesy import InputError
from ..geodesy.arrays import Floats
from ..geodesy.crs import find_crs
from .geometry import Piece, attribute_table, from_pieces
from .limits import MOST_NESTING, check_limit
from .options import ReadingOptions
from .table import Table

_NUMBER = r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_TUPLE = re.compile(rf"({_NUMBER}),({_NUMBER})(?:,(?:{_NUMBER})?)?")


def read_kml(text: str, name: str, options: ReadingOptions) -> Table:
    from defusedxml import DefusedXmlException, ElementTree

    try:
        root = ElementTree.fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError(f"{name}: declares XML entities, which are not expanded; remove them") from None
    except (ParseError, ValueError) as error:
        raise InputError(f"{name}: is not well-formed XML: {error}") from None
    level, depth = [root], 0
    while level:
        check_limit(name, depth := depth + 1, MOST_NESTING, "levels of nesting")
        for element in level:
            element.tag = element.tag.rpartition("}")[2]
        level = [child for element in level for child in element]
    if root.tag not in ("kml", "Document", "Folder", "Placemark"):
        raise InputError(f"{name}: is XML, but not KML")
    if root.find(".//NetworkLink") is not None:
        raise InputError(f"{name}: has a NetworkLink, which is not followed; save its contents in the file")
    placemarks = list(root.iter("Placemark"))
    attributes = attribute_table(name, [_properties(placemark) for placemark in placemarks])
    attributes.crs = find_crs("EPSG:4326")
    return from_pieces(attributes, [list(_pieces(placemark)) for placemark in placemarks], options)


def _properties(placemark: Element) -> dict[str, str]:
    own = {tag: text for tag in ("name", "description") if (text := placemark.findtext(tag))}
    own |= {data.get("name", ""): data.findtext("value", "") for data in placemark.iter("Data")}
    return own | {data.get("name", ""): data.text or "" for data in placemark.iter("SimpleData")}


def _pieces(parent: Element) -> Iterator[Piece]:
    for element in parent:
        if element.tag == "Point":
            yield Piece("points", _positions(element))
        elif element.tag in ("LineString", "LinearRing"):
            yield Piece("line", _positions(element))
        elif element.tag == "Polygon":
            yield from (
                Piece("outer", _positions(ring)) for ring in element.findall("outerBoundaryIs/LinearRing")
            )
            yield from (
                Piece("hole", _positions(ring)) for ring in element.findall("innerBoundaryIs/LinearRing")
            )
        elif element.tag == "MultiGeometry":
            yield from _pieces(element)


def _positions(element: Element) -> Floats:
    """A tuple that is not longitude,latitude[,height] is NaN, and so is reported by its row."""
    text = ",".join(piece.strip() for piece in element.findtext("coordinates", "").split(","))
    matches = map(_TUPLE.fullmatch, text.split())
    return (
        np.array([m.groups() if m else ("nan", "nan") for m in matches], object).astype(float).reshape(-1, 2)
    )
