"""The report on two lists of one boundary."""

from typing import TYPE_CHECKING

from ...validators.shift import Relation
from ..cells import figure, operation_cells, operation_facts, signed
from ..common import shortened
from ..document import Document, Picture, Section, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def document(result: Relation) -> Document:
    title = "Two lists of one boundary"
    if result.operation is None:
        return Document(title, [])
    caption = f"From where {result.operation} puts each point to where the second list has it."
    return Document(
        title,
        [
            Section("Residuals", [_map(result, caption)]),
            Section("Operations, best first", [_candidates(result)], in_terminal=True),
            Section(
                "Points", [operation_facts(result.operation), *shortened(_points(result))], in_terminal=True
            ),
        ],
    )


def _map(result: Relation, caption: str) -> Picture:
    def draw(canvas: "Figure") -> None:
        from .drawing import draw_residuals

        draw_residuals(canvas, result)

    return Picture(caption, draw, 4.5)


def _candidates(result: Relation) -> Table:
    rows = [
        (
            *operation_cells(each.operation),
            *(figure(each.rms_residual_m), figure(each.max_residual_m)),
            *(f"{each.explained:,} of {len(result.points):,}", f"{each.outside_area:,}"),
        )
        for each in result.candidates
        if each.points
    ]
    return Table(
        (
            "Code",
            "Operation",
            "Accuracy",
            "RMS residual (m)",
            "Greatest (m)",
            "Explained",
            "Outside its area",
        ),
        rows,
    )


def _points(result: Relation) -> Table:
    rows = [
        (
            *(each.id, figure(each.unshifted_m), figure(each.shift_m), figure(each.residual_m)),
            *(signed(each.residual_east_m), signed(each.residual_north_m), "yes" if each.explained else "no"),
        )
        for each in result.points
    ]
    return Table(
        ("Point", "Figures apart (m)", "Shift (m)", "Residual (m)", "East (m)", "North (m)", "Explained"),
        rows,
    )
