"""The whole line, by every pair and every triplet of base points."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, combinations
from typing import Literal, TypeAlias

from ...geodesy import ComputationError, Ellipsoid, InputError, Position
from .algorithms import Root, coincide, three_point, two_point
from .appendix_b import heading
from .vincenty import inverse, is_position

Control: TypeAlias = tuple[int, int]


@dataclass(frozen=True)
class Candidate:
    """A point equally far from its controls, with no base point nearer."""

    kind: Literal["midpoint", "turning"]
    position: Position
    distance_m: float
    controls: tuple[Control, ...]
    """(party index, point index) of each base point, counted from 0, in ascending order."""


def whole_line(ellipsoid: Ellipsoid, parties: Sequence[Sequence[Position]]) -> list[Candidate]:
    """The midpoints, then the turning points, of the lines between two or more parties.

    They come in the order of their controls, not along the line. A triplet gives its nearer root, so
    the line is followed for a quarter of the way round the Earth. The work grows as the cube of the
    number of points. A pair or triplet that cannot be solved raises ComputationError, which names it.
    """
    points = _distinct_points(ellipsoid, parties)
    return [
        Candidate("midpoint" if len(controls) == 2 else "turning", root.position, root.distance, controls)
        for controls in chain(combinations(points, 2), combinations(points, 3))
        if len({party for party, _ in controls}) > 1
        for root in _roots(ellipsoid, points, controls)
        if _none_nearer(
            ellipsoid, root, points[controls[0]], (points[each] for each in points if each not in controls)
        )
    ]


def _distinct_points(ellipsoid: Ellipsoid, parties: Sequence[Sequence[Position]]) -> dict[Control, Position]:
    """Every base point by its indices. One that a party repeats, as a ring does, counts the first time."""
    if len(parties) < 2 or not all(len(party) for party in parties):
        raise InputError("an equidistance line needs two or more parties, each with a base point")
    points: dict[Control, Position] = {}
    for party, positions in enumerate(parties):
        for index, point in enumerate(positions):
            control = (party, index)
            if not is_position(point):
                raise InputError(f"{_named(control)}: ({point.lat}, {point.lon}) is not a position")
            twin = next((each for each in points if coincide(ellipsoid, points[each], point)), None)
            if twin is None:
                points[control] = point
            elif twin[0] != party:
                raise InputError(f"{_named(twin, control)} coincide, so no line runs between them")
    return points


def _roots(
    ellipsoid: Ellipsoid, points: dict[Control, Position], controls: tuple[Control, ...]
) -> list[Root]:
    first, second, *rest = (points[each] for each in controls)
    try:
        if rest:
            return three_point(ellipsoid, (first, second, rest[0]), None)
        return [two_point(ellipsoid, first, second)]
    except ComputationError as error:
        raise ComputationError(f"{_named(*controls)} could not be solved: {error}") from error


def _none_nearer(ellipsoid: Ellipsoid, root: Root, control: Position, others: Iterable[Position]) -> bool:
    """The paper's condition. A base point that is as near as the controls, within the errors, is allowed."""
    own = inverse(ellipsoid, root.position, control)
    for point in others:
        try:
            line = inverse(ellipsoid, root.position, point)
        except ComputationError:
            continue  # Almost antipodal, so farther than any control.
        spread = abs(heading(line.start_azimuth) - heading(own.start_azimuth))
        if line.length < own.length - (spread * root.accuracy + own.error + line.error):
            return False
    return True


def _named(*controls: Control) -> str:
    return " and ".join(f"parties[{party}][{index}]" for party, index in controls)
