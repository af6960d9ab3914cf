import argparse

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod

from boundaryqa.cli.reading import add_reading_options
from boundaryqa.formats import ReadingOptions, coordinates, read_baselines, read_points
from boundaryqa.formats.csv_output import csv_text
from boundaryqa.geodesy import InputError, Position, Severity
from support import shoot

WGS84 = {"crs": "WGS84"}
TWO = [(28.5, -90.25), (-0.5, 3.75)]


@pytest.fixture
def read(tmp_path):
    def read(content, *, out_of_range_fails=False, **options):
        path = tmp_path / "list.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_points(path, WGS84 | options, out_of_range_fails=out_of_range_fails)

    return read


def positions(points):
    return list(zip(points.lat.tolist(), points.lon.tolist(), strict=True))


def codes(points):
    return [finding.code for finding in points.findings]


def test_every_field(read):
    points = read(
        "Point,State,part,lat,lon,line,accuracy_m,chart\n007,A,x,28°30′00.0″N,-90.25,Rhumb line,2,4003\n"
    )
    row = [points.ids, points.parties, points.parts, points.lines, points.lat_text, points.lon_text]
    assert [column[0] for column in row] == ["007", "A", "x", "loxodrome", "28°30′00.0″N", "-90.25"]
    assert (points.lat_step[0], points.lon_step[0], points.accuracy_m[0]) == (1 / 36_000, 0.01, 2)
    assert points.where(0) == "list.csv, row 2"
    assert {heading: list(cells) for heading, cells in points.extra.items()} == {"chart": ["4003"]}


@pytest.mark.parametrize(
    "content",
    [
        "lat,lon\n28.5,-90.25\n-0.5,3.75",
        "\ufeffLongitude;Latitude\r\n-90,25;28,5\r\n3,75;-0,5\r\n",
        "sep=;\nlat;lon\n28,5;-90,25\n-0,5;3,75\n",
        'lat,lon\n"28,5","-90,25"\n"-0,5","3,75"\n',
        "Breite\tLänge\r28.5\t-90.25\r-0.5\t3.75\r",
        " LAT_DD , LONG_DD \n 28.5 , −90.25 \n -0.5 , +3.75 \n",
        "lat,lon,h\n28.5,-90.25,12\n-0.5,3.75,0\n",
        "lat,lon,NS,EW\n28.5,90.25,N,W\n0.5,3.75,S,E\n",
        "N,Latitud,Longitud\n1,28.5,-90.25\n2,-0.5,3.75\n",
        "id,lat,lon\n1,２８.５,-90.25\n2,-0.5,3.75\nTotal,28.0,-86.5\n",
        "```csv\nlat,lon\n28.5,-90.25\n-0.5,3.75\n```\n",
        "X,Y\n-90.25,28.5\n3.75,-0.5\n",
        "id lat lon\n1 28.5 -90.25\n2 -0.5 3.75\n",
        "No.   Latitude     Longitude\n1     28 30 00 N   90 15 00 W\n2     0 30 00 S    3 45 00 E\n",
        "| id | lat | lon |\n|---|---|---|\n| 1 | 28.5 | -90.25 |\n| 2 | -0.5 | 3.75 |\n",
        "Latitude, longitude\n\nid,lat,lon\n1,28.5,-90.25\n,,\n2,-0.5,3.75\n\nGazette, 2020, p. 4\n",
        "Line along 10°S\nlat,lon,,\n28.5,-90.25,,\n# checked\nlat,lon,,\n-0.5,3.75,,\nNote: as printed\n",
        "lat,lon,remark\n28.5,-90.25\n-0.5,3.75,Cape\n",
        'lat,lon,remark\n28.5,-90.25,"two\nlines"\n-0.5,3.75,\n',
        'lat,lon,remark\n28.5,-90.25,"\n-0.5,3.75,"\n',
        "lat,lon\n28°30'00\"N,90°15'00\"W\n0°30'00\"S,3°45'00\"E\n",
        'lat,lon\n"+28°30\'00"","90°15\'00"W"\n"-0°30\'00"","3°45\'00"E"\n',
        "lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec\n28,30,0,-90,15,0\n-0,30,0,3,45,0\n",
        "LatD,LatM,LatS,N/S,LonD,LonM,LonS,E/W\n28,30,0,N,90,15,0,W\n0,30,0,S,3,45,0,E\n",
        "id,Latitude,,,Longitude,,\n,deg,min,sec,deg,min,sec\n1,28,30,0,-90,15,0\n2,-0,30,0,3,45,0\n",
        "id,Latitude,,,Longitude,,\n1,28,30,0,-90,15,0\n2,-0,30,0,3,45,0\n",
        "lat,NS,lon,EW\n28.5,N,90.25,W\n0.5,S,3.75,E\n",
        "lat,lon\n(°N),(°E)\n28.5,-90.25\n-0.5,3.75\n",
        "id,Position\n1,28°30′N 90°15′W\n2,3°45′E 0°30′S\n",
        'id,"Lon/Lat"\n1,"-90.25, 28.5"\n2,"3.75, -0.5"\n',
        "WKT,id\nPOINT (-90.25 28.5),1\nPOINT (3.75 -0.5),2\n",
        "1,28°30′N,90°15′W\n2,0°30′S,3°45′E\n",
    ],
)
def test_ordinary_files_read_as_a_clean_one(read, content):
    points = read(content)
    assert positions(points) == TWO
    assert list(points.ids) == ["1", "2"]
    assert {finding.severity for finding in points.findings} <= {Severity.NOTE}


@pytest.mark.parametrize(
    ("content", "flag", "options", "expected"),
    [
        ("lat,lon\n28 30 00,90 15 00\n", "--hemisphere", {"hemisphere": "NW"}, (28.5, -90.25)),
        ('lat,lon\n51°22\'30"N,"03°21\'00,0""O"\n', "--hemisphere", {"hemisphere": "NE"}, (51.375, 3.35)),
        ("lat,lon\n28°N,90°15′\n28°N,91°W\n", "--hemisphere", {"hemisphere": "NW"}, (28, -90.25)),
        ("Lat N,Long W\n28.5,-90.25\n", "--hemisphere", {"hemisphere": "NW"}, (28.5, -90.25)),
        ("lat,lon\n283000.0N,0901500.0W\n", "--packed", {"packed": True}, (28.5, -90.25)),
        ("lat,lon\n28.5,269.75\n", "--longitude-360", {"longitude_360": True}, (28.5, -90.25)),
        ("1,28.5,-90.25\n", "--columns", {"columns": "id,lat,lon"}, (28.5, -90.25)),
        ("1;28,5;-90,25\n", "--columns", {"columns": "id,lat,lon"}, (28.5, -90.25)),
        ("lat,lon,id,Hemisphere\n28.5,90.25,a,W\n", "--columns", {"columns": "lon=2+4"}, (28.5, -90.25)),
        ("a,b\n-90.25,28.5\n", "--columns", {"columns": {"lat": "b", "lon": 1}}, (28.5, -90.25)),
        ("lat27,lat83,lon\n1,28.5,-90.25\n", "--columns", {"columns": "lat=lat83"}, (28.5, -90.25)),
        ("lat,lon,Datum\n1,2,3.4.2020\n", "--columns", {"columns": "datum="}, (1, 2)),
        ("lat,lon,name\n1,2,Мыс Нос\n".encode("cp1251"), "--encoding", {"encoding": "cp1251"}, (1, 2)),
        (
            "x;y\n500,000;0,000\n",
            "--decimal",
            {"decimal": ",", "crs": "+proj=tmerc +x_0=500 +ellps=WGS84"},
            (0, 0),
        ),
        ("X,Y\n0,3500000\n", "--columns", {"columns": "northing=X,easting=Y", "crs": 31467}, (0, 9)),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(read, content, flag, options, expected):
    with pytest.raises(InputError, match=flag):
        read(content, crs=options.get("crs", "WGS84"))
    assert positions(read(content, **options))[0] == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "list.csv: is empty"),
        ("lat,lon\n", "no rows"),
        ("lat,lon\nNaN,1\n", "row 2, column lat: “NaN” is not a number"),
        ("lat,lon\n1,2\n91,1\n", "row 3, column lat: “91” is a latitude beyond 90"),
        ("\ufefflat;lon\n28504167;-90,25\n", "row 2, column lat: “28504167”"),
        ("lat,lon\n18°S,149°30′61″W\n", "row 2, column lon: .* 61 seconds"),
        ("lat,lon\n90°W,28°N\n", "is a longitude, where a latitude"),
        ("id,lat,lon\n1,28,5,-90,25\n", "row 2: .* 5 cells under 3 headings"),
        ("id,lat,lon,depth\n1,2.5,3.5,10\n2,3.5,12\n", "row 3: .* 3 cells under 4 headings"),
        ("id,lat,lon\n1,2,3\n2,,\n", "row 3, column lat: is empty"),
        ("id,lat,lon\na,2,3\n\nb,n/a,n/a\n", "row 4, column lat"),
        ("id,lat,lon\na,2,3\n\nb,,\n", "row 4, column lat"),
        ("id,lat,lon\nP 1,2,3\n\nP 2,,\n", "row 4, column lat: is empty"),
        ("id,lat,lon\n1,2,3\nSecond island\n2,3,4\n", "row 3"),
        ("id,lat,lon\nA,2,3\nCape of Storms,2P37,16J027\n", "row 3"),
        ("A,1°N,2°E\nid,lat,lon\nB,2,3\n", "row 1: has coordinates, but is above"),
        ("lat,min,sec,lon,min,sec\n+1,,3,+4,5,6\n", "empty cell"),
        ("lat,lon,line\n1,2,wiggly\n", "row 2, column line: “wiggly” is not a line type"),
        ("lat,lon,accuracy\n1,2,3 ft\n", "row 2: accuracy: .* ftUS"),
        ("easting,northing\n500000,3000000\n", "not a projected CRS"),
        ("Datum: NAD27\nlat,lon\n1,2\n", "the file is in NAD27, but --crs says WGS 84"),
        ("Lat (ED50),Lon (ED50)\n1,2\n", "the file is in ED50"),
        (b"%PDF-1.4", "is a PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "list.csv"),
    ],
)
def test_bad_input(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_no_datum_is_assumed(read):
    with pytest.raises(InputError, match="states no CRS; give --crs"):
        read("lat,lon\n1,2\n", crs=None)
    assert "other-datum-named" in codes(read("Positions on ED 50\nlat,lon\n1,2\n"))


def test_bad_options_and_paths(read, tmp_path):
    for options in ({"hemisphere": "N"}, {"hemishpere": "NE"}, {"encoding": "nope"}, {"columns": "lot=1"}):
        with pytest.raises(InputError, match=next(iter(options))):
            read("lat,lon\n1,2\n", **options)
    for path in (tmp_path, tmp_path / "missing.csv"):
        with pytest.raises(InputError, match="cannot be read"):
            read_points(path, WGS84)
    assert codes(read("lat,lon\n1,2\n", columns="party=Contry")) == ["column-missing"]


def test_flags_are_the_options():
    parser = argparse.ArgumentParser()
    add_reading_options(parser)
    assert vars(parser.parse_args([])) == dict.fromkeys(ReadingOptions.__annotations__)


def test_units_in_headings(read):
    for heading in ("Accuracy M", "ACCURACY_M", "accuracy_m\n,,m"):
        assert read(f"lat,lon,{heading}\n1,2,3\n").accuracy_m[0] == 3
    with pytest.raises(InputError, match="not a length"):
        read("lat,lon,azimuth,Length M\n0,0,,\n,,90,60\n")
    assert read("lat,lon,azimuth,Length (M)\n0,0,,\n,,90,60\n").lon[1] == pytest.approx(1, abs=0.01)


def test_sixty_seconds_are_carried_with_a_note(read):
    points = read("lat,lon\n18°56′60.00″S,0°E\n")
    assert (points.lat[0], codes(points)) == (-18.95, ["angle-spelling"])


def test_hemispheres_in_headings(read):
    assert positions(read("All longitudes are west\nlat,lon\n28.5,90.25\n")) == [(28.5, -90.25)]
    assert positions(read("Longitude, West Timor\nlat,lon\n-9.5,124.25\n")) == [(-9.5, 124.25)]
    assert positions(read("Latitude (S),Longitude West\n28 30 00,90.25\n")) == [(-28.5, -90.25)]
    assert positions(read("Lat (d m s) N,Lon (+E/-W)\n28 30 00,90.25\n")) == [(28.5, 90.25)]
    assert positions(read("lat,lon (west negative)\n28.5,90.25\n")) == [(28.5, 90.25)]


def test_options_leave_alone_the_files_that_do_not_need_them(read):
    assert positions(read("lat,lon\n28.5,-90.25\n-0.5,3.75\n", hemisphere="SW", packed=True)) == TWO
    assert read("lat,lon,id\n1,2,Curaçao\n", encoding="cp1251").ids[0] == "Curaçao"


BAD_ROWS = "id,lat,lon\na,1,2\nb,x,2\nc,91,2\nd,1,2,3\ne,3,4\n"


def test_all_bad_rows_are_listed_at_once(read):
    with pytest.raises(
        InputError, match=r"(?s)3 rows.*row 3, column lat.*row 4, column lat.*row 5.*--skip-bad"
    ):
        read(BAD_ROWS)


def test_skipped_rows_leave_the_verdict_undecided(read):
    points = read(BAD_ROWS, skip_bad_rows=True)
    assert list(points.ids) == ["a", "e"]
    assert [(f.code, f.severity, f.row) for f in points.findings] == [
        ("row-skipped", Severity.UNDECIDED, row) for row in (3, 4, 5)
    ]
    with pytest.raises(InputError):
        read("lat,lon\nx,y\n", skip_bad_rows=True)


def test_impossible_values_as_findings(read):
    points = read("id,lat,lon\na,91°N,2°E\nb,1°N,188°W\nc,1°N,1°2′61″E\n", out_of_range_fails=True)
    assert [(f.code, f.severity, f.id, f.file, f.row) for f in points.findings] == [
        ("out-of-range", Severity.FAIL, name, "list.csv", row) for row, name in enumerate("abc", start=2)
    ]
    np.testing.assert_equal(positions(points), [(np.nan, 2), (1, np.nan), (1, np.nan)])
    with pytest.raises(InputError, match="row 3"):
        read(BAD_ROWS, out_of_range_fails=True)


def test_rows_with_their_own_datums(read):
    content = "lat,lon,datum\n1,2,PSAD56\n3,4,NAD27\n5,6,EPSG:4248\n"
    own, common = read(content, crs=None), read(content, crs="NAD27")
    assert (own.datum.name, list(own.datums)) == ("PSAD56", ["", "EPSG:4267", ""])
    assert (common.datum.name, list(common.datums)) == ("NAD27", ["EPSG:4248", "", "EPSG:4248"])
    with pytest.raises(InputError, match="row 5, column datum: states no datum"):
        read(content + "7,8,\n", crs=None)


def test_our_own_csv_reads_back(read):
    row = ["=1+1", "@A", "-x", -1e-5, "-0 30 00", "+proj=longlat +ellps=intl"]
    points = read(csv_text(["id", "party", "part", "lat", "lon", "datum"], [row]), crs=None)
    assert [points.ids[0], points.parties[0], points.parts[0]] == row[:3]
    assert (positions(points), points.datum.ellipsoid.inverse_flattening) == ([(-1e-5, -0.5)], 297)


@pytest.mark.parametrize(
    "row", ["1477658.180;9797770.026", "1.477.658,180;9 797 770,026", "1,477,658.180;9.797770026E+06"]
)
def test_survey_feet(read, row):
    points = read(f"Easting;Northing\n{row}\n", crs="EPSG:32065")
    assert points.datum.code == "EPSG:4267"
    assert positions(points)[0] == pytest.approx((27, -93.5), abs=3e-9)
    assert points.lat_step[0] * 110_800 == pytest.approx(0.0003048, rel=0.01)
    assert points.lon_step[0] * 99_260 == pytest.approx(0.0003048, rel=0.01)


def test_a_plane_on_a_datum_in_grads_gives_degrees(read):
    assert positions(read("x,y\n600000,2200000\n", crs="EPSG:27572"))[0] == pytest.approx((46.8, 0), abs=1e-9)


def test_grid_values_that_cannot_be(read):
    with pytest.raises(InputError, match="look like degrees"):
        read("x,y\n-90.25,28.5\n", crs="EPSG:32615")
    with pytest.raises(InputError, match=r"row 2: .* is outside"):
        read("x,y\n500000,93000000\n", crs="EPSG:32615")


def test_line_to_next_belongs_to_the_following_row(read):
    points = read("part,lat,lon,line_to_next\na,1,1,Loxodromie\nb,1,2,meridian\na,2,2,\nb,2,2,\n")
    assert list(points.lines) == ["", "", "loxodrome", "meridian"]


def test_legs_by_azimuth_and_length(read):
    content = "lat,lon,azimuth,length,line\n45,-130,,,\n,,90,394234.175 m,{}\n,,180°30′,12M,geodesic\n"
    for points in (read(content.format("rhumb")), read(content.format(""), line="loxodrome")):
        assert positions(points)[1] == pytest.approx((45, -125), abs=1e-8)
        end = shoot(Position(45, -125), 180.5, 22_224)
        assert positions(points)[2] == pytest.approx((end.lat, end.lon), abs=1e-8)
    lon, lat, _ = Geod(ellps="WGS84").fwd(-130, 45, 90, 394234.175)
    assert positions(read(content.format("")))[1] == pytest.approx((lat, lon), abs=1e-12)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (",,90,1M", "needs a row before"),
        ("1,2,,\n,,90,12", "not a length"),
        ("1,2,,\n,,90,12nm", "nanometres"),
        ("1,2,,\n,,400,1M", "azimuth"),
        ("1,2,,\n,,90,30000km", "halfway"),
    ],
)
def test_bad_legs(read, rows, message):
    with pytest.raises(InputError, match=message):
        read(f"lat,lon,azimuth,length\n{rows}\n")


def test_sources_in_memory():
    frame = pd.DataFrame({"Lat": [28.5, -0.5], "Lon": [-90.25, 3.75], "part": [None, 1.0]}, index=[" a", "b"])
    for source in (TWO, np.array(TWO), [Position(*pair) for pair in TWO], frame):
        points = read_points(source, WGS84, name="line")
        assert (positions(points), points.where(1)) == (TWO, "line, row 2")
        assert not points.lat_step.any() and not any(points.lon_text)
    points = read_points(frame.rename_axis("id"), WGS84)
    assert (list(points.ids), list(points.parts)) == (["a", "b"], ["", "1"])
    points.lat[0] = 0
    assert frame["Lat"].iloc[0] == 28.5


@pytest.mark.parametrize(
    "source",
    [
        [],
        None,
        [(1, 2, 3)],
        [(True, 2)],
        [(10**400, 2)],
        np.array([[1, np.inf]]),
        np.ma.array([[1, 2]], mask=[[0, 1]]),
        pd.DataFrame({"lat": pd.array([1, None], "Float64"), "lon": [1, 2]}),
        pd.DataFrame({"a": [1], "b": [2]}),
        pd.DataFrame({"lat": ["1", "2"], "lon_deg": [-1, 0], "lon_min": [30, 30]}),
    ],
)
def test_bad_sources_in_memory(source):
    with pytest.raises(InputError, match="points"):
        read_points(source, WGS84)


def test_baselines_one_file_a_party(tmp_path):
    cuba, florida, both = (tmp_path / f"{name}.csv" for name in ("Cuba", "Florida", "both"))
    cuba.write_text("lat,lon,part\n23,-82,1\n23,-81,1\n")
    florida.write_text("Datum: NAD27\nlat,lon,chart\n24.5,-82,11\n")
    both.write_text("party,part,lat,lon\nCuba,1,22,-84\nUS,,25,-80\n")
    points = read_baselines([cuba, florida, both], WGS84)
    assert list(points.parties) == ["Cuba", "Cuba", "Florida", "Cuba", "US"]
    assert list(points.ids) == ["1", "2", "3", "4", "5"]
    assert list(points.datums) == ["", "", "EPSG:4267", "", ""]
    assert list(points.extra["chart"]) == ["", "", "11", "", ""]
    assert [len(chain) for chain in points.chains()] == [2, 1, 1, 1]
    assert list(read_baselines({"A": both, "B": TWO}, WGS84).parties) == ["A", "A", "B", "B"]
    assert list(read_baselines(cuba, WGS84).parties) == ["", ""]
    with pytest.raises(InputError, match="--crs says"):
        read_baselines(florida, WGS84)
    both.write_text("party,lat,lon\nCuba,22,-84\n,25,-80\n")
    with pytest.raises(InputError, match="no party is named in row 3"):
        read_baselines(both, WGS84)


@given(st.lists(st.from_regex(r"-?[0-8]?[0-9]?(\.[0-9]{0,18})?", fullmatch=True), min_size=1, max_size=5))
def test_the_vectorised_path_agrees_with_the_careful_one(cells):
    def outcome():
        try:
            points = read_points([(cell, "1") for cell in cells], WGS84)
        except InputError as error:
            return str(error)
        return points.lat.tobytes(), points.lat_step.tobytes(), list(points.lat_text)

    quick = outcome()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(coordinates, "plain_numbers", lambda cells: None)
        assert outcome() == quick
