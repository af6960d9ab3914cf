"""The tables of a certification."""

from itertools import starmap

from ...formats.angles import format_dms, format_like
from ...formats.csv_output import csv_text
from ...formats.standalone import standalone
from ...formats.systems import datum_words
from ...geodesy import Position
from ...validators.certify.result import Certification, PointCheck, SecondOpinions
from ...validators.result import Verdict
from ..cells import figure, length_cell
from ..document import BLANK, Table
from . import causes

_DMS_DECIMALS = 4


def points_table(result: Certification) -> Table:
    if result.truth is None:
        rows = [(p.id, *_as_printed(result, k), p.verdict) for k, p in enumerate(result.points)]
        return Table(("Point", "Latitude", "Longitude", "Verdict"), rows)
    shifted = bool(result.operations)
    headings = (
        "Point",
        "Latitude",
        "Longitude",
        "Verdict",
        "Offset (m)",
        "Allowed (m)",
        *["Datum accuracy (m)"] * shifted,
        "To the coast (m)",
        "Difference (m)",
        "Controls",
    )
    return Table(
        headings,
        [
            (
                p.id,
                *_as_printed(result, k),
                p.verdict,
                figure(p.offset_m),
                figure(p.allowance_m),
                *[figure(p.datum_accuracy_m)] * shifted,
                figure(min(p.distances_m.values())),
                figure(p.difference_m),
                ", ".join(p.controls),
            )
            for k, p in enumerate(result.points)
        ],
    )


def corrections_table(result: Certification) -> Table:
    """Every point that does not pass, or has a warning about its place."""
    misplaced = _misplaced(result)
    rows = [
        (
            p.id,
            p.verdict,
            *_dms(p.correct),
            figure(p.correction_m),
            p.stands_for.words if p.stands_for else "nearest point",
        )
        for k, p in enumerate(result.points)
        if p.correct and (p.verdict is not Verdict.PASS or k in misplaced)
    ]
    return Table(("Point", "Verdict", "Correct latitude", "Correct longitude", "Move (m)", "Which is"), rows)


def legs_table(result: Certification) -> Table:
    rows = [
        (f"{g.from_} to {g.to}", g.line, g.verdict, figure(g.max_offset_m), figure(g.allowance_m))
        for g in result.legs
    ]
    return Table(("Leg", "Line", "Verdict", "Greatest offset (m)", "Allowed (m)"), rows)


def solvers_table(opinions: SecondOpinions) -> Table:
    rows = [
        (
            each.solver,
            str(each.solved),
            str(each.declined),
            str(each.failed),
            length_cell(each.max_error_m),
            length_cell(each.stated_accuracy_m),
            BLANK if not each.solved else "yes" if each.agrees else "no",
        )
        for each in opinions.solvers
    ]
    return Table(
        (
            "Method",
            "Solved",
            "Declined",
            "Failed",
            "Farthest from the reference",
            "Its stated accuracy there",
            "Agrees",
        ),
        rows,
    )


def discrepancies_table(opinions: SecondOpinions) -> Table:
    solvers = [each for each in opinions.solvers if each.solved]
    rows = [
        (
            ", ".join(point.controls),
            point.option or BLANK,
            *(length_cell(each.errors_m[k]) for each in solvers),
        )
        for k, point in enumerate(opinions.sample)
    ]
    return Table(("Turning point of", "Option", *(each.solver for each in solvers)), rows)


def points_csv(result: Certification) -> str:
    parties, datum = list(result.points[0].distances_m), datum_words(result.published.datum)
    headings = (
        "id",
        "lat",
        "lon",
        "datum",
        "verdict",
        "offset_m",
        "allowance_m",
        "controls",
        "correct_lat",
        "correct_lon",
        "cause",
        *causes.CSV_HEADINGS,
    )

    def row(p: PointCheck) -> tuple[object, ...]:
        correct = (p.correct.lat, p.correct.lon) if p.correct else (None, None)
        return (
            p.id,
            p.lat,
            p.lon,
            datum,
            p.verdict,
            p.offset_m,
            p.allowance_m,
            " ".join(p.controls),
            *correct,
            p.cause,
            *causes.csv_cells(p),
            *p.distances_m.values(),
        )

    return csv_text((*headings, *(f"to {party} (m)" for party in parties)), map(row, result.points))


def legs_csv(result: Certification) -> str:
    rows = ((g.from_, g.to, g.line, g.verdict, g.max_offset_m, g.allowance_m) for g in result.legs)
    return csv_text(("from", "to", "line", "verdict", "max_offset_m", "allowance_m"), rows)


def corrected_csv(result: Certification) -> str:
    datum = datum_words(result.published.datum)
    rows = (
        (
            p.id,
            p.part,
            f"{p.lat:z.14f}",
            f"{p.lon:z.14f}",
            "geodesic",
            datum,
            " ".join(_dms(Position(p.lat, p.lon))),
            "added" if p.moved_m is None else f"moved {p.moved_m:.3f} m",
        )
        for p in result.corrected
    )
    return csv_text(("id", "part", "lat", "lon", "line", "datum", "rounded", "change"), rows)


def mended_csv(result: Certification) -> str:
    """The list in its own order and spelling, with only the misplaced rows changed."""
    points, misplaced, types = result.published, _misplaced(result), result.published.lines.copy()
    if boundary := result.boundary:
        types[boundary.end[~boundary.assumed]] = boundary.types[~boundary.assumed]
    has_parties, datum = any(points.parties), datum_words(points.datum)

    def row(k: int, point: PointCheck) -> tuple[object, ...]:
        lat, lon, at = points.lat_text[k], points.lon_text[k], points.position(k)
        if k in misplaced and len(point.causes) == 1:
            lat, lon, at = point.causes[0].lat_text, point.causes[0].lon_text, point.causes[0].mended
        elif k in misplaced and point.correct:
            at = point.correct
            lat, lon = format_like(lat, at.lat, "lat"), format_like(lon, at.lon, "lon")
        place = standalone(lat, at.lat, "lat"), standalone(lon, at.lon, "lon")
        owner = [points.parties[k]] * has_parties
        return point.id, *owner, points.parts[k], *place, types[k], datum, "changed" * (k in misplaced)

    headings = ("id", *["party"] * has_parties, "part", "lat", "lon", "line", "datum", "change")
    return csv_text(headings, starmap(row, enumerate(result.points)))


def _misplaced(result: Certification) -> set[int]:
    """The rows that fail, or have a warning about their place."""
    warned = {(f.file, f.row, f.id) for f in result.findings if f.code == "not-at-turning-point"}
    return {
        k for k, p in enumerate(result.points) if p.verdict is Verdict.FAIL or (p.file, p.row, p.id) in warned
    }


def _dms(position: Position) -> tuple[str, str]:
    return format_dms(position.lat, "lat", _DMS_DECIMALS), format_dms(position.lon, "lon", _DMS_DECIMALS)


def _as_printed(result: Certification, row: int) -> tuple[str, str]:
    points, at = result.published, result.published.position(row)
    lat, lon = points.lat_text[row], points.lon_text[row]
    return (
        standalone(lat, at.lat, "lat") if lat else figure(at.lat, ".9f"),
        standalone(lon, at.lon, "lon") if lon else figure(at.lon, ".9f"),
    )
