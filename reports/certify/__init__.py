"""The report of `certify`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...geodesy.units import ARC_SECOND, format_length
from ...geodesy.wording import counted
from ...validators.certify.result import Certification, SecondOpinions
from ..cells import operation_facts
from ..common import shortened
from ..document import Block, Document, Facts, Picture, Section
from . import tables
from .causes import causes_section
from .certificate import method_section, signature_section

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_MOST_LISTED = 25_000
"""About 400 pages of the certificate."""


def document(result: Certification) -> Document:
    closing = [
        signature_section(result),
        Section("Points", shortened(tables.points_table(result), _MOST_LISTED)),
    ]
    if result.legs:
        closing.append(Section("Legs", shortened(tables.legs_table(result), _MOST_LISTED)))
    title = f"Certification of {result.published.files[0]}"
    return Document(title, list(_sections(result)), closing, is_certificate=True)


def files(result: Certification) -> dict[str, str | bytes]:
    written: dict[str, str | bytes] = {"points.csv": tables.points_csv(result)}
    if result.legs:
        written["legs.csv"] = tables.legs_csv(result)
    if result.corrected:
        written["corrected.csv"] = tables.corrected_csv(result)
        written["mended.csv"] = tables.mended_csv(result)
    return written


def _sections(result: Certification) -> Iterator[Section]:
    def draw_map(figure: "Figure") -> None:
        from . import drawing

        drawing.draw_map(figure, result)

    def draw_offsets(figure: "Figure") -> None:
        from . import drawing

        drawing.draw_offsets(figure, result)

    yield Section(
        "Scope",
        [Facts(list(_scope(result))), Picture("The published points and their verdicts.", draw_map, 6.0)],
    )
    yield from causes_section(result)
    if (corrections := tables.corrections_table(result)).rows:
        yield Section("Correct positions", shortened(corrections), in_terminal=True)
    if result.truth:
        caption = "Each point's offset against its allowance. Offsets under 0.1 mm are drawn at 0.1 mm."
        yield Section("Offsets", [Picture(caption, draw_offsets, 3.4)])
    if result.second_opinions and result.second_opinions.sample:
        yield Section("Second opinions", _opinions(result, result.second_opinions), in_terminal=True)
        yield Section(
            "Each method's distance from the reference", [tables.discrepancies_table(result.second_opinions)]
        )
    yield method_section(result)
    if result.operations:
        yield Section("Datum operations", list(map(operation_facts, result.operations)))


def _scope(result: Certification) -> Iterator[tuple[str, str]]:
    yield "Boundary", f"{counted(len(result.points), 'point')} of {result.published.files[0]}"
    yield "Datum", f"{result.published.datum}, on the ellipsoid {result.published.datum.ellipsoid.name}"
    if not (result.truth and result.reach and result.precision_deg):
        yield "Checked", "the list's own soundness; no baselines were given"
        return
    baselines = result.truth.network.baselines
    owners = " of " + "; ".join(baselines.party_names) if baselines.party_names[0] else ""
    segments = f" and {counted(len(baselines.starts), 'segment')}" if len(baselines.starts) else ""
    yield "Baselines", f"{counted(len(baselines.points), 'point')}{segments}{owners}"
    yield (
        "True line",
        f"the {result.reach.line_name}" + ("" if result.reach.is_limit else f", out to {result.reach}"),
    )
    steps = dict.fromkeys(
        f"{step / ARC_SECOND:.3g}″" for step in (result.precision_deg.lat, result.precision_deg.lon) if step
    )
    rounding = (
        f", plus what rounding to {' and '.join(steps)} explains"
        if steps
        else "; its figures are taken as unrounded"
    )
    yield "A point is allowed", format_length(result.tolerance_m) + rounding
    if result.legs:
        yield (
            "A leg is allowed",
            f"{format_length(result.leg_tolerance_m or 0)}, plus the larger of its ends' allowances",
        )


def _opinions(result: Certification, opinions: SecondOpinions) -> list[Block]:
    confirmed = sum(point.reference_offset_m is not None for point in result.points)
    count = len(opinions.sample)
    sample = (
        f"{count} of the {opinions.turning_points:,} true turning points"
        if opinions.turning_points
        else "the line's ends"
    )
    text = f"Each method solved {sample} again, and so did the 40-digit reference."
    if confirmed:
        text += f" The reference also measured each failing or borderline point ({confirmed:,})."
    if opinions.every_triplet_agrees:
        text += " Trying every triplet of base points finds the same turning points."
    return [text, tables.solvers_table(opinions)]
