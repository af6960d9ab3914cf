import pytest
from hypothesis import given
from hypothesis import strategies as st

from boundaryqa.formats import read_baselines, read_points
from boundaryqa.geodesy import InputError, Severity

WGS84 = {"crs": "WGS84"}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("prose") / "text.txt"

    def read(text, reader=read_points, **options):
        path.write_text(text, encoding="utf-8")
        return reader(path, WGS84 | options)

    return read


def rows(points):
    return list(zip(points.ids, points.parts, points.lines, points.lat, points.lon, strict=True))


def test_a_description_by_clauses(read):
    points = read(
        "The area bounded by the line:\n"
        "(a) commencing at the point of Latitude 10° 30' South, Longitude\n139° 15' East;\n"
        "(b) thence east along the parallel of Latitude 10° 30' South to its intersection by the meridian\n"
        "of Longitude 140° 00' East;\n"
        "(c) thence along the loxodrome to the point of Longitude 141° East, Latitude 11° South; and\n"
        "(d) thence along the geodesic to the point of commencement.\n"
    )
    assert rows(points) == [
        ("a", "1", "", -10.5, 139.25),
        ("b", "1", "parallel", -10.5, 140),
        ("c", "1", "loxodrome", -11, 141),
        ("a", "1", "geodesic", -10.5, 139.25),
    ]
    assert list(points.rows) == [2, 4, 6, 7]


@pytest.mark.parametrize(
    "text",
    [
        "A 28°30′N 90°15′W\nE 27°45′N 91°00′W",
        "A N 28°30′ W 90°15′\nE N 27°45′ W 91°00′",
        "Point A: 28 30 00 N, 90 15 00 W\nPoint E: 27 45 00 N, 91 00 00 W",
        "(A) 28-30.0N 090-15.0W\n(E) 27-45.0N 091-00.0W",
        "A 28.5 N 90.25 W\nE 27.75 N 91.0 W",
        "A,28.5°N,90.25°W\nE,27.75°N,91°W",
        "A. lat 28.5, lon -90.25\nE. lat 27.75, lon -91.0",
        "All latitudes are north and all longitudes west.\nA 28°30′ 90°15′\nE 27°45′ 91°00′",
        "Nr | Longitude (W) | Latitude (N)\nA | 90 | 15 | 00 | 28 | 30 | 00\nE | 91 | 00 | 00 | 27 | 45 | 00",
        "Du point A (28° 30' de latitude nord et 90° 15' de longitude ouest) au point E (27° 45' N, 91° W).",
        "From point A at 28 degrees 30 minutes North, 90 degrees 15 minutes West to point E at 27°45′N 91°W.",
    ],
)
def test_ways_to_print_two_points(read, text):
    assert [(row[0], *row[3:]) for row in rows(read(text))] == [("A", 28.5, -90.25), ("E", 27.75, -91)]


@pytest.mark.parametrize(
    "line",
    [
        "B 28°30′N",
        "1,28°N,90°W",
        "B 90°15′W\nC 28°30′N",
        "B 2 8°30′N 90°15′W",
        "B 28°30′N 9 0°15′W",
        "B 2830′15″N 9015′00″W",
        "B 28 30 15 N 90 1S 00 W",
        "B 28.512345 -90.251234",
        "B 28.5° -90.25°",
        "B 28°30′N 27°15′N",
        "thence along the meridian to the parallel of 27°15′N",
    ],
)
def test_a_damaged_position_is_reported(read, line):
    with pytest.raises(InputError, match=r"rows? 2\b"):
        read(f"A 29°00′N 91°00′W\n{line}\nD 26°00′N 92°00′W\n")


def test_an_arc_is_not_passed_off_as_a_straight_leg(read):
    points = read("From 1°N 2°E along the arc of a circle of 12 miles radius to 1°10′N 2°10′E.")
    assert [(f.code, f.severity) for f in points.findings] == [("arc-not-read", Severity.UNDECIDED)]


def test_sections_of_base_points_are_not_lines(read):
    text = "Part 1\nA 1°N 2°E\nB 1°N 3°E\nPart 2\nC 5°N 2°E\n"
    assert list(read(text).parts) == ["1", "1", "2"]
    assert list(read(text, read_baselines).parts) == ["", "", ""]


LEGAL = """EQUIDISTANCE LINE BETWEEN Cuba AND Florida
DATUM: an unnamed datum on the ellipsoid Clarke (1866) (+proj=longlat +ellps=clrk66 +type=crs)
LINE TYPE: LOXODROME

PART 1
BEGINNING AT POINT 1: 46°30′00.0000″N 64°15′00.0000″W
BY STRAIGHT LINE TO POINT 2: 46°45′00.0000″N 64°30′00.0000″W
BY CURVED LINE TO POINT 3: 47°00′00.0000″N 64°30′00.0000″W

PART 2
BEGINNING AT POINT a: b: 0°30′00.0000″S 1°00′00.0000″E
"""


def test_our_legal_description(read):
    points = read(LEGAL, crs=None)
    assert rows(points) == [
        ("1", "1", "", 46.5, -64.25),
        ("2", "1", "loxodrome", 46.75, -64.5),
        ("3", "1", "geodesic", 47, -64.5),
        ("a: b", "2", "", -0.5, 1),
    ]
    assert (points.datum.ellipsoid.semi_major_axis, points.lat_step[0]) == (6378206.4, 1 / 36e6)
    for sound, damaged in (("BY CURVED", "BY CURVY"), ("47°00′", "47 0 0′")):
        with pytest.raises(InputError, match="row 8"):
            read(LEGAL.replace(sound, damaged), crs=None)


@given(st.integers(0, 26), st.sampled_from(["", " ", "J", "]", "/", "?", "\n", "|"]), st.booleans())
def test_damage_that_adds_no_digit_is_never_misread(read, place, intruder, replaces):
    sound = "19°52′40.02″S 157°40′49.36″W"
    replaces = replaces and not sound[place].isdigit() and sound[place] != "."
    damaged = sound[:place] + intruder + sound[place + replaces :]
    try:
        points = read(f"P1 19°00′00″S 157°00′00″W\nP2 {damaged}\nP3 20°00′00″S 158°00′00″W")
    except InputError as error:
        assert "row" in str(error)
    else:
        expected = -(19 + 52 / 60 + 40.02 / 3600), -(157 + 40 / 60 + 49.36 / 3600)
        assert (len(points), points.lat[1], points.lon[1]) == pytest.approx((3, *expected), abs=1e-12)
