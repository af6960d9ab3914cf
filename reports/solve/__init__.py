"""The report of `solve`."""

from typing import TYPE_CHECKING

from ...formats.angles import format_dms
from ...formats.csv_output import csv_text
from ...formats.systems import datum_words
from ...geodesy.crs import find_datum
from ...geodesy.units import format_length
from ...geodesy.wording import first_few
from ...validators.line.vertices import Kind
from ...validators.solve.result import Solved, Vertex
from ..cells import figure, operation_facts
from ..common import shortened
from ..document import BLANK, Document, Facts, Picture, Section, Table
from . import lists

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_VERTICES, _MOST_NAMED = 2000, 500
_ACROSS_ONLY = "Where the line does not turn, as where a curve begins, only the move across it is counted."


def document(result: Solved) -> Document:
    def draw(on: "Figure") -> None:
        from .drawing import draw_map

        draw_map(on, result)

    datum, names = result.baselines.points.datum, result.controlling_points
    error = f", plus the error of {name}, which placed the vertices" if (name := result.other_solver) else ""
    facts = [
        ("Datum", str(datum)),
        ("Legs", f"geodesics, within {format_length(result.tolerance_m)} of the true line{error}"),
        (
            "Ends",
            "none"
            if all(line.closed for line in result.lines)
            else f"{result.reach} from the baselines, or at a tripoint",
        ),
    ]
    if not _is_wgs84(result):
        facts.append(("GeoJSON", "not written, as it must be on WGS 84; --to WGS84 gives it"))
    parts = [
        (
            str(k),
            ", ".join(line.parties),
            "closed" if line.closed else "open",
            f"{len(line.vertices):,}",
            figure(line.length_m / 1e3),
        )
        for k, line in enumerate(result.lines, 1)
    ]
    corners = [_row(v) for line in result.lines for v in line.vertices if v.kind is not Kind.CURVE]
    headings = (
        "Vertex",
        "Kind",
        "Latitude",
        "Longitude",
        "Distance (m)",
        "Controls",
        "Option",
        "Sensitivity (m/m)",
    )
    ellipses = [
        (v.id, figure(ellipse.semi_major_m), figure(ellipse.semi_minor_m), figure(ellipse.azimuth_deg, ".1f"))
        for line in result.lines
        for v in line.vertices
        if v.kind is not Kind.CURVE and (ellipse := v.error_ellipse)
    ]
    sections = [
        Section(
            "Map",
            [Picture("The baselines that control the line, and the line as far as it turns.", draw, 6.0)],
        ),
        Section(
            "The line",
            [Facts(facts), *shortened(Table(("Part", "Parties", "Shape", "Vertices", "Length (km)"), parts))],
            in_terminal=True,
        ),
        Section(
            "Vertices, without the points on curves",
            shortened(Table(headings, corners), _MOST_VERTICES) if corners else ["There are none."],
            in_terminal=True,
        ),
        Section("Base points that control the line", [f"{first_few(names, _MOST_NAMED)}."]),
    ]
    if ellipses:
        table = Table(("Vertex", "Semi-major (m)", "Semi-minor (m)", "Azimuth (°)"), ellipses)
        sections.append(
            Section(
                "Error ellipses, at one standard deviation", [_ACROSS_ONLY, *shortened(table, _MOST_VERTICES)]
            )
        )
    if result.operations:
        sections.append(Section("Datum operations", list(map(operation_facts, result.operations))))
    return Document(f"The {result.reach.line_name}", sections)


def files(result: Solved) -> dict[str, str]:
    points = result.baselines.points
    controls = (
        (points.ids[k], points.parties[k], points.lat[k], points.lon[k], datum_words(points.datum))
        for k in result.controlling_rows
    )
    written = {
        "line.csv": lists.csv_list(result, in_dms=False),
        "line-dms.csv": lists.csv_list(result, in_dms=True),
        "legal-description.txt": lists.legal_description(result),
        "controlling-points.csv": csv_text(("id", "party", "lat", "lon", "datum"), controls),
    }
    return written | {"line.geojson": lists.geojson(result)} if _is_wgs84(result) else written


def _is_wgs84(result: Solved) -> bool:
    return result.baselines.points.datum.same_as(find_datum("WGS84"))


def _row(vertex: Vertex) -> tuple[str, ...]:
    return (
        vertex.id,
        vertex.kind,
        format_dms(vertex.lat, "lat", lists.DMS_DECIMALS),
        format_dms(vertex.lon, "lon", lists.DMS_DECIMALS),
        figure(vertex.distance_m),
        ", ".join(vertex.controls),
        vertex.option or BLANK,
        figure(max(vertex.sensitivity), ",.1f"),
    )
