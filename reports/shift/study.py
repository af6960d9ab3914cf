"""The report of an impact study."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...geodesy.units import format_length
from ...validators.result import Verdict
from ...validators.shift import JudgedShift, Shift
from ..cells import figure, operation_cells, operation_facts, signed
from ..common import shortened
from ..document import Block, Bullets, Document, Facts, Picture, Section, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def document(result: Shift) -> Document:
    sections = [
        Section("Map", [_map(result, "The shift at each point. Arrows have their own scale.")]),
        Section("Operation", [operation_facts(each) for each in result.operations], in_terminal=True),
        Section("Points", shortened(_points(result)), in_terminal=True),
        *_lines(result),
        *_facilities(result),
        *_blocks(result),
        _alternatives(result),
        _checks(result),
    ]
    if not isinstance(result, JudgedShift):
        sections.append(Section("What was not checked", [Bullets(result.not_checked)], in_terminal=True))
    return Document(f"Datum shift from {result.operation.from_} to {result.operation.to}", sections)


def _map(result: Shift, caption: str) -> Picture:
    def draw(canvas: "Figure") -> None:
        from .drawing import draw_shifts

        draw_shifts(canvas, result)

    return Picture(caption, draw, 5.0)


def _profile(result: Shift, caption: str) -> Picture:
    def draw(canvas: "Figure") -> None:
        from .drawing import draw_profile

        draw_profile(canvas, result)

    return Picture(caption, draw, 4.6)


def _with_verdicts(
    headings: Sequence[str], rows: list[tuple[str, ...]], verdicts: list[Verdict | None]
) -> Table:
    if not any(verdicts):
        return Table(headings, rows)
    return Table(
        (*headings, "Verdict"), [(*row, str(each)) for row, each in zip(rows, verdicts, strict=True)]
    )


def _points(result: Shift) -> Table:
    rows: list[tuple[str, ...]] = [
        (
            *(each.id, f"{each.lat:.9f}", f"{each.lon:.9f}", figure(each.shift_m)),
            *(signed(each.east_m), signed(each.north_m), signed(each.across_m), figure(each.spread_m)),
        )
        for each in result.points
    ]
    headings = (
        "Point",
        "Latitude",
        "Longitude",
        "Shift (m)",
        "East (m)",
        "North (m)",
        "To the left (m)",
        "Spread (m)",
    )
    return _with_verdicts(headings, rows, [each.verdict for each in result.points])


def _lines(result: Shift) -> list[Section]:
    if not result.legs:
        return []
    lines = Table(
        (
            "Line",
            "Length (m)",
            "Change (m)",
            "Swept leftward (m²)",
            "Swept rightward (m²)",
            "Area (m²)",
            "Change (m²)",
        ),
        [
            (
                *(each.name, figure(each.length_m), signed(each.length_change_m)),
                *(figure(area, ",.0f") for area in (each.area_left_m2, each.area_right_m2, each.area_m2)),
                signed(each.area_change_m2, 0),
            )
            for each in result.lines
        ],
    )
    if all(each.area_m2 is None for each in result.lines):
        lines = Table(lines.headings[:-2], [row[:-2] for row in lines.rows])
    swept = sum(each.area_left_m2 + each.area_right_m2 for each in result.lines)
    summary = Facts(
        [
            ("Greatest shift across a line", format_length(max(leg.max_across_m for leg in result.legs))),
            ("Area that changes sides", f"{swept:,.0f} m²"),
        ]
    )
    caption = (
        "Above: the shift at each station, and how far the line through the shifted points lies from the "
        "relabelled one. Below: how far a leg shifted whole lies from the leg between its shifted ends."
    )
    profile = _profile(result, caption)
    return [
        Section("Lines", [summary, *shortened(lines)], in_terminal=True),
        Section("Legs", [profile, *shortened(_legs(result))]),
    ]


def _legs(result: Shift) -> Table:
    rows: list[tuple[str, ...]] = [
        (
            *(each.from_, each.to, each.line, figure(each.length_m), signed(each.length_change_m)),
            *(figure(each.max_across_m), figure(each.area_left_m2 + each.area_right_m2, ",.0f")),
            figure(each.departure_m),
        )
        for each in result.legs
    ]
    headings = (
        "From",
        "To",
        "Type",
        "Length (m)",
        "Change (m)",
        "Across (m)",
        "Swept (m²)",
        "Whole leg off (m)",
    )
    return _with_verdicts(headings, rows, [each.verdict for each in result.legs])


def _facilities(result: Shift) -> list[Section]:
    if result.facilities is None:
        return []
    rows = [
        (
            each.id,
            each.line,
            each.before,
            figure(each.distance_before_m),
            each.after,
            figure(each.distance_after_m),
        )
        for each in result.facilities
    ]
    table = Table(("Facility", "Line", "Before", "Distance (m)", "After", "Distance (m)"), rows)
    return [
        Section("Facilities that change sides", shortened(table) if rows else ["None."], in_terminal=True)
    ]


def _blocks(result: Shift) -> list[Section]:
    if result.blocks is None:
        return []
    rows = [
        (
            *(each.line, figure(each.x, ",.1f"), figure(each.y, ",.1f"), each.change),
            *(figure(each.left_before_m2, ",.0f"), figure(each.left_after_m2, ",.0f")),
        )
        for each in result.blocks
    ]
    table = Table(("Line", "West edge", "South edge", "Change", "Left before (m²)", "Left after (m²)"), rows)
    changes = [each.change for each in result.blocks]
    counts = Facts(
        [
            ("Divided differently", f"{changes.count('redivided'):,}"),
            ("Newly divided", f"{changes.count('newly-divided'):,}"),
            ("No longer divided", f"{changes.count('no-longer-divided'):,}"),
        ]
    )
    listed = [Section("Each block that changes", shortened(table))] if rows else []
    return [Section("Lease blocks", [counts], in_terminal=True), *listed]


def _alternatives(result: Shift) -> Section:
    rows = [
        (
            *(*operation_cells(each.operation), f"{each.points:,}"),
            *map(figure, (each.least_shift_m, each.greatest_shift_m, each.max_difference_m)),
        )
        for each in result.alternatives
        if not each.obstacle
    ]
    headings = (
        "Code",
        "Operation",
        "Accuracy",
        "Points",
        "Least shift (m)",
        "Greatest (m)",
        "From this result (m)",
    )
    spread = format_length(max(point.spread_m for point in result.points))
    blocks: list[Block] = ["No operation of the registry could be compared here."]
    if rows:
        blocks = [Table(headings, rows), f"At one point, two of these differ by up to {spread}."]
    if len(rows) == 1 and not any(point.spread_m for point in result.points):
        blocks = ["No other operation at hand applies to these points."]
    untried = [
        f"Not tried: {each.operation}: {each.obstacle}." for each in result.alternatives if each.obstacle
    ]
    return Section("Other operations", [*blocks, *[Bullets(untried)] * bool(untried)], in_terminal=True)


def _checks(result: Shift) -> Section:
    rows = [
        (each.operation, each.by, f"{each.points:,}", format_length(each.max_difference_m))
        for each in result.checks
    ]
    pipelines = Facts([(f"Pipeline of {each}", each.pipeline or "") for each in result.operations])
    return Section(
        "Checks of the shift",
        [Table(("Operation", "Check", "Points", "Greatest difference"), rows), pipelines],
    )
