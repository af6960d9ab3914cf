"""What a sheet shows a person that its values do not tell, and which python-calamine leaves out."""

import io
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse

from ...geodesy import InputError
from ..archives import Archive
from ..limits import MOST_NESTING, check_limit
from .number_formats import formatted


class Block(NamedTuple):
    """A rectangle of cells, counted from 0, with a text that holds for each."""

    top: int
    left: int
    text: str = ""
    height: int = 1
    width: int = 1

    @property
    def area(self) -> tuple[slice, slice]:
        return slice(self.top, self.top + self.height), slice(self.left, self.left + self.width)


@dataclass
class Markup:
    """Of one sheet."""

    merged: list[Block] = field(default_factory=list)
    errors: list[Block] = field(default_factory=list)
    """Such as #REF!, and formulas with no saved result."""
    displays: list[Block] = field(default_factory=list)
    show: Callable[[object, str], str] = formatted
    """The text on screen, from a cell's value and its entry in `displays`."""
    hidden_rows: list[range] = field(default_factory=list)


def local(name: str) -> str:
    """Without its namespace, which differs between the editions of a format."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.items()}


def elements(archive: Archive, member: str, *names: str) -> Iterator[tuple[str, Element]]:
    """The elements of these names, each as it ends. It is emptied afterwards, to spare memory."""
    import defusedxml.ElementTree

    content = archive.read(member)
    try:  # Entities are declared before the root, so past its start the quick parser is safe.
        next(defusedxml.ElementTree.iterparse(io.BytesIO(content), ("start",)))
    except defusedxml.DefusedXmlException:
        raise InputError(f"{archive.name}: declares XML entities, which are not expanded") from None
    depth, endings = 0, tuple(f"}}{name}" for name in names)
    for event, element in iterparse(io.BytesIO(content), ("start", "end")):
        if event == "start":
            depth += 1
            if depth > MOST_NESTING:
                check_limit(archive.name, depth, MOST_NESTING, "levels of nesting")
        else:
            depth -= 1
            if element.tag.endswith(endings) or element.tag in names:
                yield local(element.tag), element
                element.clear()
