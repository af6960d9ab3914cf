"""A datum that a file states is used, or refused, but never passed over."""

import json

import pytest

from boundaryqa.formats import read_points
from boundaryqa.geodesy import InputError, Severity

TABLE = "lat,lon\n54,2\n"
TEXT = "The geodesics joining:\nA 54°N 2°E\nB 55°N 3°E\n"


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "list.txt").write_text(text, encoding="utf-8")
        return read_points(tmp_path / "list.txt", options)

    return read


def warned(points):
    return [finding.code for finding in points.findings if finding.severity != Severity.NOTE]


def feature(**properties):
    geometry = {"type": "Point", "coordinates": [2, 54]}
    return json.dumps({"type": "Feature", "properties": properties, "geometry": geometry})


@pytest.mark.parametrize("body", [TABLE, TEXT], ids=["table", "text"])
@pytest.mark.parametrize(
    ("title", "code"),
    [
        ("Datum: European Datum 1950", 4230),
        ("Datum: ED 1950", 4230),
        ("Datum: North American Datum 1927", 4267),
        ("Horizontal datum: North American Datum of 1927 (NAD 27)", 4267),
        ("Datum: Tokyo Datum", 4301),
        ("Datum: ED50 (International 1924); depths below LAT", 4230),
        ("Datum: LAT / ED50", 4230),
        ("Annex 2. Datum: Tokyo. Units: degrees", 4301),
        ("Reference system: GCS_European_1950", 4230),
        ("EPSG: 4230", 4230),
        ("Datum Tokyo", 4301),
    ],
)
def test_a_stated_datum(read, body, title, code):
    assert read(f"{title}\n{body}").datum.code == f"EPSG:{code}"
    with pytest.raises(InputError, match="but --crs says WGS 84"):
        read(f"{title}\n{body}", crs="WGS84")


@pytest.mark.parametrize("body", [TABLE, TEXT], ids=["table", "text"])
@pytest.mark.parametrize("value", ["Old Harbour 1931", "ED50 / WGS84", "EPSG:99999", "1950", "Local; LAT"])
def test_an_unknown_datum_stops_the_reading_until_it_is_set_aside(read, body, value):
    text = f"Datum: {value}\n{body}"
    with pytest.raises(InputError, match=f"list.txt, row 1: the datum “{value}”.*--columns datum="):
        read(text, crs="WGS84")
    assert "datum-ignored" in warned(read(text, crs="WGS84", columns="datum="))


@pytest.mark.parametrize(
    "title",
    [
        "Datum: LAT",
        "Datum: Lowest Astronomical Tide (LAT)",
        "Datum: NAVD 88",
        "Datum: EPSG:5861",
        "Chart Datum: Harbour zero",
        "Vertical datum: Newlyn",
        "Datum: 12.03.2020",
        "Datum: 2020-03-12 00:00:00",
        "Datum: 12. März 2020",
        "Datum: dinsdag 3 mei 2022",
        "Datum: ______",
        "Datum: World Geodetic System 1984",
        "Datum: WGS 1984",
        "Coordinate system: decimal degrees",
    ],
)
def test_what_contradicts_nothing(read, title):
    assert warned(read(f"{title}\n{TABLE}", crs="WGS84")) == []


@pytest.mark.parametrize("title", ["Positions on European Datum 1950", "Source datum: EPSG:4230"])
def test_a_mention_is_a_warning(read, title):
    assert warned(read(f"{title}\n{TABLE}", crs="WGS84")) == ["other-datum-named"]


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("EPSG:4230", 4230),
        ("ED 1950", 4230),
        ("Tokyo", 4301),
        ("NAD83(CSRS)", 4617),
        ("South American Datum 1969", 4618),
    ],
)
def test_a_datum_in_the_headings(read, name, code):
    text = f"Latitude ({name}),Longitude ({name})\n4,2\n"
    assert (read(text).datum.code, read(text).lat[0]) == (f"EPSG:{code}", 4)
    with pytest.raises(InputError, match="but --crs says WGS 84"):
        read(text, crs="WGS84")


def test_an_unknown_datum_in_the_headings(read):
    with pytest.raises(InputError, match="headings: the datum “Harbour datum”"):
        read("Latitude (Harbour datum),Longitude\n54,2\n", crs="WGS84")


@pytest.mark.parametrize("top", ["Datum: European Datum 1950\nEasting,Northing", "X (ED50),Y (ED50)"])
def test_grid_coordinates_that_name_only_their_datum(read, top):
    assert read(f"{top}\n500000,0\n", crs="EPSG:23031").lon[0] == pytest.approx(3)
    with pytest.raises(InputError, match="the file is in ED50"):
        read(f"{top}\n500000,0\n", crs="EPSG:32631")


@pytest.mark.parametrize(
    ("heading", "value", "code"),
    [("crs", "EPSG:4230", 4230), ("epsg", 4230, 4230), ("datum", "Tokyo", 4301), ("datum", "ED50", 4230)],
)
def test_an_attribute_that_contradicts_its_layer(read, heading, value, code):
    text = feature(**{"datum": "LAT", heading: value})
    with pytest.raises(InputError, match=f"row 1, column {heading}: says “{value}”.*datum={heading}"):
        read(text)
    assert list(read(text, columns="datum=").datums) == [""]
    assert list(read(text, columns=f"datum={heading}").datums) == [f"EPSG:{code}"]


def test_other_attributes(read):
    for value in ("WGS 84", 4326, "EPSG:32631", "2020-03-12", "MSL", None):
        assert warned(read(feature(datum=value))) == []
    with pytest.raises(InputError, match=r"says “Harbour”.*--columns datum="):
        read(feature(datum="Harbour"))
