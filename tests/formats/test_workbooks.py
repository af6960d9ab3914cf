"""What a sheet shows and its bare values do not: merged cells, errors, formats and other sheets."""

import re
import zipfile
from datetime import timedelta
from typing import NamedTuple
from xml.sax.saxutils import escape

import openpyxl
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st

import boundaryqa
from boundaryqa.formats import read_baselines, read_points
from boundaryqa.formats.workbooks.display import settle
from boundaryqa.formats.workbooks.number_formats import formatted
from boundaryqa.geodesy import InputError, Position, Severity
from support import shoot

WGS84 = {"crs": "WGS84"}
HEADINGS = ["id", "lat", "lon"]


class Cell(NamedTuple):
    value: object = None
    code: str = "General"
    shown: str = ""
    """What a spreadsheet makes of the value and the code."""
    rows: int = 1
    columns: int = 1
    error: str = ""
    formula: str = ""
    """With no saved result."""
    hides_row: bool = False


def cells_of(rows):
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell is not None:
                yield row, column, cell if isinstance(cell, Cell) else Cell(cell)


def write_xlsx(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, start=1):
        sheet = book.create_sheet(f"page {number}")
        for row, column, cell in cells_of(rows):
            content = cell.error or (f"={cell.formula}" if cell.formula else cell.value)
            sheet.cell(row + 1, column + 1, content).number_format = cell.code
            sheet.row_dimensions[row + 1].hidden |= cell.hides_row
            if cell.rows * cell.columns > 1:
                sheet.merge_cells(None, row + 1, column + 1, row + cell.rows, column + cell.columns)
    book.save(path)


def write_xls(path, sheets):
    book = xlwt.Workbook(style_compression=2)
    for number, rows in enumerate(sheets, start=1):
        sheet = book.add_sheet(f"page {number}")
        for row, column, cell in cells_of(rows):
            value = cell.value / timedelta(1) if isinstance(cell.value, timedelta) else cell.value
            style = xlwt.easyxf(num_format_str=cell.code)
            sheet.row(row).hidden |= cell.hides_row
            if cell.error:
                sheet.row(row).set_cell_error(column, {"#N/A": 0x2A, "#REF!": 0x17}[cell.error])
            elif cell.rows * cell.columns > 1:
                sheet.write_merge(row, row + cell.rows - 1, column, column + cell.columns - 1, value, style)
            else:
                sheet.write(row, column, xlwt.Formula(cell.formula) if cell.formula else value, style)
    book.save(path)


def ods_cell(cell):
    if cell is None:
        return "<table:covered-table-cell/>"
    cell = cell if isinstance(cell, Cell) else Cell(cell)
    if cell.formula:
        return f'<table:table-cell table:formula="of:={cell.formula}"/>'
    if cell.error:
        about = 'table:formula="of:=NA()" office:value-type="string" office:string-value=""'
    elif isinstance(cell.value, timedelta):
        minutes, seconds = divmod(int(cell.value.total_seconds()), 60)
        about = f'office:value-type="time" office:time-value="PT{minutes // 60}H{minutes % 60}M{seconds}S"'
    elif isinstance(cell.value, str):
        about = 'office:value-type="string"'
        about += f' office:string-value="{cell.value}"' if cell.shown else ""
    else:
        about = f'office:value-type="float" office:value="{cell.value}"'
    about += f' table:number-rows-spanned="{cell.rows}" table:number-columns-spanned="{cell.columns}"'
    text = escape(cell.error or cell.shown or str(cell.value))
    return f"<table:table-cell {about}><text:p>{text}</text:p></table:table-cell>"


def ods_row(cells):
    about = ' table:visibility="collapse"' if any(getattr(cell, "hides_row", 0) for cell in cells) else ""
    return f"<table:table-row{about}>{''.join(map(ods_cell, cells or [None]))}</table:table-row>"


def write_ods(path, sheets):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    tables = "".join(
        f'<table:table table:name="page {number}">{"".join(map(ods_row, rows))}</table:table>'
        for number, rows in enumerate(sheets, start=1)
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>{tables}"
            "</office:spreadsheet></office:body></office:document-content>",
        )


WRITERS = {"xlsx": write_xlsx, "xls": write_xls, "ods": write_ods}


@pytest.fixture(params=WRITERS)
def book(request, tmp_path):
    def book(*sheets):
        path = tmp_path / f"book.{request.param}"
        WRITERS[request.param](path, sheets)
        return path

    return book


def edited(path, member, *replacements):
    """The workbook as another program would have written it."""
    with zipfile.ZipFile(path) as archive:
        contents = {name: archive.read(name).decode() for name in archive.namelist()}
    for old, new in replacements:
        contents[member], count = re.subn(old, new, contents[member])
        assert count
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return path


def positions(points):
    return list(zip(points.lat.tolist(), points.lon.tolist(), strict=True))


def remarks(points):
    return [(finding.code, finding.severity) for finding in points.findings]


def test_a_merged_part_joins_the_baseline_that_a_limit_runs_into(book):
    baselines = book([["part", *HEADINGS], [Cell("main", rows=2), "a1", 10, 20], [None, "a2", 11, 20]])
    arc = [shoot(Position(10, 20), azimuth, 22_224) for azimuth in (5, 5.5)]
    assert boundaryqa.certify(arc, baselines, distance="12M", line="geodesic", **WGS84).verdict == "fail"


def test_merged_cells_apply_to_every_row(book):
    down = [Cell(text, rows=2) for text in ("Cuba", "main", "loxodrome", "NAD27")]
    west = Cell(90, '0"°W"', "90°W", rows=2)
    rows = [["party", "part", "line", "datum", "lat", "lon"], [*down, 28, west], [*[None] * 4, 29]]
    points = read_baselines(book(rows), WGS84)
    columns = points.parties, points.parts, points.lines, points.datums
    assert [list(column) for column in columns] == [
        [x] * 2 for x in ("Cuba", "main", "loxodrome", "EPSG:4267")
    ]
    assert (positions(points), remarks(points)) == ([(28, -90), (29, -90)], [])


def test_merged_titles_headings_notes_and_tall_rows(book):
    headings = [
        [Cell("Point", rows=2), Cell("Latitude N", columns=2), None, Cell("Longitude W", columns=2)],
        [None, "deg", "min", "deg", "min"],
    ]
    tall = [Cell(value, rows=2) for value in ("a", 28, 30, 90, 15)]
    title, note = (Cell(text, rows=2, columns=5) for text in ("The line", "Note: as printed"))
    rows = [[title], [], *headings, tall, [], *headings, ["b", 29, 0, 91, 0], [note], []]
    points = read_points(book(rows), WGS84)
    assert (list(points.ids), positions(points)) == (["a", "b"], [(28.5, -90.25), (29, -91)])
    assert [finding.message[-9:] for finding in points.findings] == ["row 1, 10"]


def test_a_value_hidden_under_a_merged_cell(tmp_path):
    write_ods(path := tmp_path / "a.ods", [[["part", "lat", "lon"], [Cell("a", rows=2), 1, 2], ["b", 3, 4]]])
    with pytest.raises(InputError, match="row 3, column part: “b” lies hidden under the merged cell “a”"):
        read_points(path, WGS84)


REF, MISSING, FORMULA = Cell(error="#REF!"), Cell(error="#N/A"), Cell(formula="1+1")


@pytest.mark.parametrize("last", [False, True])
@pytest.mark.parametrize(
    ("row", "message"),
    [
        ([REF] * 4, "column lat: “#REF!”"),
        ([REF], "column id: “#REF!”"),
        ([FORMULA] * 4, "column lat: “#formula with no saved result”.*save it"),
        (["Northern terminal point", MISSING, MISSING], "column lon: “#N/A”"),
        (["c", 5, 6, MISSING], "column part: “#N/A”"),
        (["c", 5, 6, FORMULA], "column part: “#formula with no saved result”"),
    ],
)
def test_a_row_whose_formulas_failed_is_not_blank(book, row, message, last):
    good = [["a", 1, 2, "x"], ["b", 3, 4, "x"]]
    path = book([[*HEADINGS, "part"], *good, row, *([] if last else good)])
    with pytest.raises(InputError, match=rf"(?s){path.name}.*row 4, {message}"):
        read_points(path, WGS84)
    assert remarks(read_points(path, WGS84 | {"skip_bad_rows": True})) == [
        ("row-skipped", Severity.UNDECIDED)
    ]


def test_errors_in_other_columns_do_no_harm(book):
    rows = [[*HEADINGS, "distance", "chart"], ["a", 1, 2, MISSING, FORMULA], ["b", 3, 4, 5, REF]]
    points = read_points(book(rows), WGS84)
    assert (positions(points), points.extra["chart"][1]) == ([(1, 2), (3, 4)], "#REF!")


def test_saved_results_are_read_but_not_the_zeros_of_a_program_that_calculates_nothing(tmp_path):
    def saved(result):
        write_xlsx(path := tmp_path / "a.xlsx", [[HEADINGS, ["a", FORMULA, 2], [Cell(formula='""')] * 3]])
        empty = r'><f>""</f><v ?(/|></v)>', ' t="str"><f>""</f><v></v>'
        return edited(
            path, "xl/worksheets/sheet1.xml", empty, (r"1</f><v ?(/|></v)>", f"1</f><v>{result}</v>")
        )

    assert positions(read_points(saved(2), WGS84)) == [(2, 2)]
    with pytest.raises(InputError, match="column lat: “#formula with no saved result”"):
        read_points(saved(0), WGS84)
    calculated = edited(saved(0), "xl/workbook.xml", ('fullCalcOnLoad="1"', ""))
    assert positions(read_points(calculated, WGS84)) == [(0, 2)]


def test_an_error_that_ods_stores_as_zero(tmp_path):
    write_ods(path := tmp_path / "a.ods", [[HEADINGS, ["a", Cell(0, shown="Err:502"), 2]]])
    with pytest.raises(InputError, match="row 2, column lat: “Err:502”"):
        read_points(path, WGS84)


@pytest.mark.parametrize(
    "rows",
    [
        [["c", 10.5, 0.1]],
        [["Continued"], [], [None, None, "c", 10, 1]],
        [["c", "10 30 N", "0 06 E"]],
        [["Point c is at 10°30′N 0°06′E"]],
        [["10.5, 0.1"]],
        [[REF] * 3],
    ],
)
def test_a_sheet_that_goes_on_with_no_headings(book, rows):
    path = book([HEADINGS, ["a", 1, 2]], rows)
    with pytest.raises(InputError, match=f"{path.name}, sheet “page 2”, row {len(rows)}: .*--sheet"):
        read_points(path, WGS84)
    assert remarks(read_points(path, WGS84 | {"sheet": "page 1"})) == []


def test_other_sheets_are_named(book):
    path = book([["Gazette"], ["Edition", 2]], [HEADINGS, ["a", 1, 2]], [["B", "L"], [3, 4]], [])
    assert remarks(read_points(path, WGS84)) == [
        ("sheet-ignored", s) for s in (Severity.NOTE, Severity.WARNING)
    ]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        (Cell(90, '0.0000"°W"', "90.0000°W"), -90),
        (Cell(90.25, r"0.00\°\ \W", "90,25° W"), -90.25),
        (Cell(90.25, '"West "General', "West 90.25"), -90.25),
        (Cell(-90.25, '0.00"°E";0.00"°W"', "90.25°W"), -90.25),
        (Cell(-90.25, '0.00"°W";0.00"°E"', "90.25°E"), 90.25),
        (Cell(-90.25, '[<0]0.00" W";0.00" E"', "90.25 W"), -90.25),
        (Cell(90.25, '"-"0.00', "-90.25"), -90.25),
        (Cell(-90.25, "0.00_);[Red](0.00)", "(90.25)"), -90.25),
        (Cell(-90.125, '0.000"°"', "−90.125°"), -90.125),
        (Cell(-90.25, "0.000E+00", "-9.025E+01"), -90.25),
        (Cell(901500, '000"°"00"′"00.0"″W"', "090°15′00.0″W"), -90.25),
        (Cell(90_250_000, r"0\.000000", "90.250000"), 90.25),
        (Cell(timedelta(hours=90.25), '[h]"°"mm"′"ss"″W"', "90°15′00″W"), -90.25),
        (Cell(timedelta(hours=9.25), '[h]"°"mm"′"ss"″W"', "9°15′00″W"), -9.25),
        (Cell("90.25", '@"W"', "90.25W"), -90.25),
    ],
    ids=str,
)
def test_a_number_format_is_read_as_it_shows(book, cell, expected):
    points = read_points(book([HEADINGS, ["a", 28, cell]]), WGS84)
    assert (positions(points), remarks(points)) == ([(28, expected)], [])


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (Cell(-90, '0"°W"', "-90°W"), "both a sign and a hemisphere"),
        (Cell(28, '0"°N"', "28°N"), "is a latitude"),
        (Cell(1.251, '0"°".00"′"00"″"', "1°.25′10″"), "“1°.25′10″”"),
        (Cell(3, '0"°O"', "3°O"), "--hemisphere"),
        (Cell(0.5, "0%", "50%"), "“50%”"),
    ],
)
def test_a_number_format_that_shows_no_clear_angle(book, cell, message):
    with pytest.raises(InputError, match=f"row 2, column lon: .*{message}"):
        read_points(book([HEADINGS, ["a", 28, cell]]), WGS84)


def test_formats_of_pieces_grids_and_lengths(book):
    pieces = [Cell(90, '0"°"', "90°"), Cell(15, '00"′"', "15′"), Cell(0, '00"″W"', "00″W")]
    points = read_points(book([["lat", "lon", "min", "sec"], [28, *pieces]]), WGS84)
    assert (positions(points), points.lon_step[0]) == ([(28, -90.25)], 0)
    grid = [Cell(500_000, '#,##0" m E"', "500,000 m E"), 0, Cell(2, '"±"0" km"', "±2 km")]
    points = read_points(book([["easting", "northing", "accuracy"], grid]), {"crs": 32615})
    assert (positions(points)[0], points.accuracy_m[0]) == (pytest.approx((0, -93)), 2000)


@pytest.mark.parametrize(
    "cell", [Cell(20.2036, "0.00", "20.20"), Cell(20.2036, "0.000", "20.204"), Cell(-20.2, "0.0;0.0", "20.2")]
)
def test_what_a_format_hides_is_used_with_a_warning(book, cell):
    points = read_points(book([HEADINGS, ["a", Cell(10, "0.00", "10.00"), 20], ["b", 10, cell]]), WGS84)
    assert (points.lon[1], remarks(points)) == (cell.value, [("digits-hidden", Severity.WARNING)])
    assert f"row 3: column lon shows “{cell.shown}” but stores “{cell.value}”" in points.findings[0].message


def test_hidden_rows_are_read_with_a_warning(book):
    points = read_points(book([HEADINGS, ["a", 1, 2], [Cell("b", hides_row=True), 3, 4]]), WGS84)
    assert (len(points), remarks(points)) == (2, [("rows-hidden", Severity.WARNING)])
    assert points.findings[0].message.endswith("row 3")


@given(
    st.floats() | st.integers() | st.text(max_size=3) | st.timedeltas() | st.times() | st.booleans(),
    st.lists(st.sampled_from([*'0#?.,;%@"\\_*[]hsW- ', "E+0", "[<0]", "[h]", "General", "[$W-1]"])).map(
        "".join
    ),
)
def test_any_format_leaves_a_cell_or_a_warning_but_no_traceback(cell, code):
    assert not settle(cell, formatted(cell, code)).hidden < 0


@pytest.mark.parametrize(
    ("kind", "member", "old", "new", "message"),
    [
        (
            "xlsx",
            "xl/worksheets/sheet1.xml",
            "<worksheet",
            '<!DOCTYPE w [<!ENTITY a "1">]><worksheet',
            "entities",
        ),
        (
            "xlsx",
            "xl/worksheets/sheet1.xml",
            "<sheetData>",
            "<a>" * 99 + "</a>" * 99 + "<sheetData>",
            "nesting",
        ),
        ("ods", "content.xml", "^", '<!DOCTYPE w [<!ENTITY a "1">]>', "entities"),
        ("ods", "content.xml", "<table:table-row", r'\g<0> table:number-rows-repeated="99999999"', "cells"),
    ],
    ids=lambda value: value[:12],
)
def test_limits(tmp_path, kind, member, old, new, message):
    WRITERS[kind](path := tmp_path / "book", [[HEADINGS, ["a", 1, 2]]])
    with pytest.raises(InputError, match=message):
        read_points(edited(path, member, (old, new)), WGS84)
