"""The tables of each kind of measurement."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol

from ...formats.angles import format_dms
from ...geodesy.units import format_length
from ...validators.measure.results import (
    AreaMeasurement,
    CrossCheck,
    CrossingsMeasurement,
    GridMeasurement,
    GridPolynomial,
    LegsMeasurement,
    Measurement,
    NearestMeasurement,
)
from ..cells import figure, length_cell
from ..common import shortened
from ..document import Section, Table


class _Placed(Protocol):
    @property
    def lat(self) -> float: ...
    @property
    def lon(self) -> float: ...


def sections(result: Measurement) -> Iterator[Section]:
    match result:
        case AreaMeasurement():
            yield from _area(result)
        case LegsMeasurement():
            yield from _legs(result)
        case CrossingsMeasurement():
            yield from _crossings(result)
        case NearestMeasurement():
            yield from _nearest(result)
        case GridMeasurement():
            yield from _grid(result)
    yield from _section(
        "Cross-checks of karney",
        ("Quantity", "Method", "Compared", "Disagree", "Greatest discrepancy"),
        (
            (
                each.quantity,
                each.solver,
                f"{each.compared:,} of {each.answers:,}",
                f"{each.disagreements:,}",
                _discrepancy(each),
            )
            for each in result.cross_checks
        ),
    )


def _section(
    heading: str, columns: Sequence[str], rows: Iterable[Sequence[str]], *notes: str
) -> Iterator[Section]:
    """A section unless there are no rows. A column with nothing in it is left out."""
    if cells := list(rows):
        used = [k for k in range(len(columns)) if any(row[k] for row in cells)]
        table = Table([columns[k] for k in used], [[row[k] for k in used] for row in cells])
        yield Section(heading, [*notes, *shortened(table)], in_terminal=True)


def _place(point: _Placed) -> tuple[str, str]:
    return format_dms(point.lat, "lat", 4), format_dms(point.lon, "lon", 4)


def _azimuth(degrees: float) -> str:
    return f"{round(degrees, 6) % 360:.6f}°"


def _discrepancy(check: CrossCheck) -> str:
    if check.max_discrepancy_m2 is not None:
        return f"{check.max_discrepancy_m2:,.4f} m²"
    return length_cell(check.max_discrepancy_m)


def _area(result: AreaMeasurement) -> Iterator[Section]:
    return _section(
        "Rings",
        ("Part", "Role", "Direction", "Legs", "Area (m²)", "Perimeter (m)"),
        (
            (
                ring.part,
                "hole" if ring.hole else "outline",
                "clockwise" if ring.clockwise else "counter-clockwise",
                f"{ring.legs:,}",
                figure(ring.area_m2, "z,.1f"),
                figure(ring.perimeter_m),
            )
            for ring in result.rings
        ),
    )


def _legs(result: LegsMeasurement) -> Iterator[Section]:
    yield from _section(
        "Legs",
        ("From", "To", "Line", "Length (m)", "Azimuth", "At the end", "Separation (m)", "Area between (m²)"),
        (
            (
                leg.from_,
                leg.to,
                leg.line,
                figure(leg.length_m),
                _azimuth(leg.azimuth_deg),
                _azimuth(leg.end_azimuth_deg),
                figure(leg.separation_m),
                figure(leg.area_between_m2, "z,.1f"),
            )
            for leg in result.legs
        ),
        "The last two columns set each leg's geodesic against its loxodrome.",
    )
    for heading, points in (("Points at a distance", result.points), ("Trace", result.trace)):
        yield from _section(
            heading,
            ("Part", "Distance (m)", "Latitude", "Longitude", "Azimuth"),
            (
                (each.part, figure(each.distance_m), *_place(each), _azimuth(each.azimuth_deg))
                for each in points
            ),
        )


def _crossings(result: CrossingsMeasurement) -> Iterator[Section]:
    yield from _section(
        f"Crossings with {result.other.points.files[0]}",
        ("Leg", "Other leg", "Contact", "Latitude", "Longitude", "Angle", "Condition"),
        (
            (
                each.leg,
                each.other_leg,
                each.contact,
                *_place(each),
                f"{each.angle_deg:.4f}°",
                figure(each.condition, "z,.1f"),
            )
            for each in result.crossings
        ),
    )
    yield from _section(
        "Overlaps",
        ("Leg", "Other leg", "From", "To", "Length (m)"),
        (
            (
                each.leg,
                each.other_leg,
                " ".join(_place(each.start)),
                " ".join(_place(each.end)),
                figure(each.length_m),
            )
            for each in result.overlaps
        ),
    )


def _nearest(result: NearestMeasurement) -> Iterator[Section]:
    sides = {True: "inside", False: "outside", None: ""}
    return _section(
        f"Nearest points, by {result.by}",
        ("Point", "Side", "Leg", "Distance (m)", "Azimuth", "Foot latitude", "Foot longitude"),
        (
            (
                each.id,
                sides[each.inside],
                each.leg,
                figure(each.distance_m),
                _azimuth(each.azimuth_deg),
                *_place(each.foot),
            )
            for each in result.points
        ),
    )


def _grid(result: GridMeasurement) -> Iterator[Section]:
    plane = result.plane
    yield from _section(
        "Crossings",
        ("Leg", "Line", "Contact", "Latitude", "Longitude", "X", "Y"),
        (
            (each.leg, each.axis.upper(), each.contact, *_place(each), figure(each.x), figure(each.y))
            for each in result.crossings
        ),
        f"{plane.name}{f' ({plane.code})' if plane.code else ''}. X is the easting; "
        f"the unit is the {plane.unit}.",
    )
    yield from _section(
        "Blocks",
        ("Part", "Column", "Row", "X", "Y", "Left (m²)", "Right (m²)"),
        (
            (
                each.part,
                str(each.column),
                str(each.row),
                figure(each.x),
                figure(each.y),
                figure(each.left_area_m2, "z,.1f"),
                figure(each.right_area_m2, "z,.1f"),
            )
            for each in result.blocks
        ),
        "X and Y are the south-west corner. Areas are in the plane, left and right as the line runs; a block "
        "that the line does not part in two has none.",
    )
    yield from _section(
        "Ball's polynomial",
        ("From", "To", "Polynomial", "Greatest residual"),
        (
            (each.from_, each.to, _equation(each), format_length(each.max_residual_m))
            for each in result.polynomials
        ),
    )


def _equation(fit: GridPolynomial) -> str:
    powers = ["", " t", *(f" t^{k}" for k in range(2, len(fit.coefficients)))]
    terms = " + ".join(f"{value:z.5f}{power}" for value, power in zip(fit.coefficients, powers, strict=True))
    argument = f"({'X' if fit.gives == 'y' else 'Y'} - {fit.centre:z.5f}) / {fit.half_range:.5f}"
    return f"{fit.gives.upper()} = {terms}; t = {argument}".replace("+ -", "- ").replace("- -", "+ ")
