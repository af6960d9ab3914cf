"""Cells that may stand for another, and line types under headings that hide them."""

import geopandas
import pytest
import shapely

from boundaryqa.formats import read_baselines, read_points
from boundaryqa.geodesy import InputError, Severity

WGS84 = {"crs": "WGS84"}


@pytest.fixture
def table(tmp_path):
    def table(headings, *rows):
        lines = [f"{headings},lat,lon", *(f"{row},{number},5" for number, row in enumerate(rows))]
        (tmp_path / "list.csv").write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / "list.csv"

    return table


def warned(points):
    return [finding.code for finding in points.findings if finding.severity == Severity.WARNING]


@pytest.mark.parametrize("read", [read_points, read_baselines])
@pytest.mark.parametrize(
    ("rows", "message", "options"),
    [
        (["part", "main", ""], "row 2, column part: “main”.*--columns part=", {"columns": "part="}),
        (["part", "main", "", "main", ""], "row 2, 4, column part", {"columns": "part="}),
        (["party,part", "A,1", "A,", "B,1", "B,"], "row 2, 4, column part", {"columns": "part="}),
        (["party,part", "A,1", ",1", "B,2", ",2"], "party", {"columns": "party="}),
        (["part", "a", "a", "b", "", "b", ""], "row 4, 6, column part", {"columns": "part="}),
        (["datum", "NAD27", "", ""], "row 2, column datum: “NAD27”.*--columns datum=", {"columns": "datum="}),
        (["datum", "", "NAD27", ""], "row 3, column datum", {"columns": "datum="}),
        (["line", "rhumb", "", ""], "row 2, column line: .*--line loxodrome", {"line": "loxodrome"}),
        (["part", "main", "〃", "〃"], "rows 3-4, column part: “〃” is a ditto mark", {"columns": "part="}),
        (
            ["part", "Main", "Main", "main."],
            "row 4, column part: “main.” may be the “Main”",
            {"columns": "part="},
        ),
        (["party", "Curaçao", "B", "Curacao"], "row 4, column party: .* of row 2", {"columns": "party="}),
        (["party", "A", "#N/A"], "row 3, column party: “#N/A”", {"columns": "party="}),
    ],
)
def test_a_value_that_may_be_meant_for_the_rows_below(table, read, rows, message, options):
    with pytest.raises(InputError, match=f"list.csv.*{message}"):
        read(table(*rows), WGS84)
    assert len(read(table(*rows), WGS84 | options)) == len(rows) - 1


@pytest.mark.parametrize(
    ("rows", "codes"),
    [
        (["part", "main", "main", "", ""], []),
        (["part", "a", "b", "a", "b"], []),
        (["party,part", "A,Main", "A,Main", "B,main", "B,main"], []),
        (["part", "Cura\u00e7ao", "Curac\u0327ao"], []),
        (["part", "main", "main", "mian"], ["part-alone"]),
        (["part", "main", "main", "rock", ""], ["part-alone"]),
        (["party,part", "A,rock", "B,"], ["part-alone"]),
        (["datum", "WGS 84", "", ""], []),
        (["datum", "NAD27", "NAD27", ""], ["datum-blank"]),
        (["line", "", "rhumb", ""], []),
        (["Segment", "", "Rhumb line", "geodesic"], ["column-ignored"]),
        (["Remark", "Cape", "geodesic"], []),
    ],
)
def test_what_is_clear_is_read_and_what_is_odd_is_warned_of(table, rows, codes):
    assert warned(read_baselines(table(*rows), WGS84)) == codes


def test_a_boundary_has_no_salient_points(table):
    with pytest.raises(InputError, match="row 4, column part: “rock”"):
        read_points(table("part", "main", "main", "rock", ""), WGS84)


def test_parties_do_not_divide_a_boundary_that_has_no_parts(table):
    points = read_points(table("party,line_to_next", "A,rhumb", ",geodesic", "B,rhumb", ","), WGS84)
    assert (len(points.chains()), list(points.lines)) == (1, ["", "loxodrome", "geodesic", "loxodrome"])


def test_a_type_for_the_closing_leg_alone(table):
    path = table("line", "rhumb", "", "")
    with pytest.raises(InputError, match="--line geodesic if only for a ring's closing leg"):
        read_points(path, WGS84)
    points = read_points(path, WGS84 | {"line": "geodesic"})
    assert (list(points.lines), warned(points)) == (["loxodrome", "", ""], ["line-first-row"])


def test_a_row_of_errors_is_no_comment(tmp_path):
    (tmp_path / "a.csv").write_text("id,lat,lon\n#1,1,2\n# checked\n#REF!,#REF!,#REF!\n")
    with pytest.raises(InputError, match=r"(?s)1 row cannot.*row 4, column lat"):
        read_points(tmp_path / "a.csv", WGS84)


def layer(path, **columns):
    geopandas.GeoDataFrame(columns, geometry=shapely.points([(0, 50), (1, 50), (2, 51)]), crs=4326).to_file(
        path
    )
    return path


@pytest.mark.filterwarnings("ignore:Column names longer", "ignore:Normalized/laundered")
@pytest.mark.parametrize("name", ["a.gpkg", "a.geojson", "a.shp", "a.shp.zip"])
@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        *((heading, ["loxodrome", None, None]) for heading in ("line_to_next", "LineToNextPoint")),
        *(
            (heading, ["", "loxodrome", ""])
            for heading in ("line_to_point", "TYPE_OF_LINE", "line_from_previous")
        ),
    ],
)
def test_layers_keep_their_line_types(tmp_path, name, heading, cells):
    points = read_points(layer(tmp_path / name, **{heading: cells, "point_number": [7, 8, 9]}), {})
    assert (list(points.lines), list(points.ids)) == (["", "loxodrome", ""], ["7", "8", "9"])


def test_a_heading_cut_too_short_to_tell(tmp_path):
    path = layer(tmp_path / "a.shp", line_type_=["rhumb", "", ""])
    with pytest.raises(InputError, match=r"“line_type_” is cut short.*--columns line_to_next=line_type_"):
        read_points(path, {})
    assert list(read_points(path, {"columns": "line_to_next=line_type_"}).lines) == ["", "loxodrome", ""]
    path = layer(tmp_path / "b.shp", leg_after_=["rhumb", "", ""])
    assert warned(read_points(path, {"columns": "line_to_next=leg_after_point"})) == [
        "column-missing",
        "column-ignored",
    ]
