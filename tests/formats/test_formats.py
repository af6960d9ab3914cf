"""One boundary in every format and encoding, and what is particular to each."""

import json
import sys
import zipfile
from pathlib import Path

import geopandas
import numpy as np
import openpyxl
import pandas as pd
import pytest
import shapely
import xlwt
from pyproj import Transformer

import boundaryqa
from boundaryqa.formats import archives, files, input_files, read_points
from boundaryqa.geodesy import InputError, Severity
from support import SHIPPED, carrera_table, read_rows

WGS84 = {"crs": "WGS84"}
PRINTED = [[row["id"], row["lat"], row["lon"]] for row in read_rows(SHIPPED / "carrera" / "table2.csv")]
NUMBERS = [[int(name), point.lat, point.lon] for name, point in carrera_table(2).items()]
XY = [(lon, lat) for _, lat, lon in NUMBERS]
HEADINGS = ["id", "lat", "lon"]
WRITERS = {}


def writes(name, **options):
    return lambda writer: WRITERS.setdefault(name, (writer, options))


def write_text(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def delimited(rows, separator=",", headings=HEADINGS):
    return "".join(separator.join(map(str, row)) + "\r\n" for row in [headings, *rows])


def pieces(text):
    return text.replace("°", " ").replace("′", " ").replace("″", " ").split()


for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp932", "gb18030"):
    writes(f"{encoding}.csv")(lambda path, e=encoding: path.write_bytes(delimited(PRINTED).encode(e)))
for encoding in ("cp1252", "latin-1", "cp850", "mac_roman"):
    plain = delimited(PRINTED, ";").replace("′", "'").replace("″", '"').replace(".", ",")
    writes(f"{encoding}.csv")(lambda path, e=encoding, text=plain: path.write_bytes(text.encode(e)))
writes("decimal.tsv")(lambda path: write_text(path, delimited(NUMBERS, "\t")))
writes("line.wkt")(lambda path: write_text(path, shapely.LineString(XY).wkt.replace(", ", ",\n")))
writes("line.geojson")(lambda path: write_text(path, json.dumps({"type": "LineString", "coordinates": XY})))
writes("book.xlsx")(
    lambda path: pd.DataFrame(NUMBERS, columns=HEADINGS).to_excel(path, index=False, startrow=2)
)
writes("book.ods")(
    lambda path: pd.DataFrame(PRINTED, columns=HEADINGS).to_excel(path, index=False, startcol=1)
)
writes("points.kml")(lambda path: named_points().to_file(path, driver="KML"))
for name in ("points.gpkg", "points.shp", "points.geojson", "points.shp.zip"):
    writes(name)(lambda path: named_points().to_file(path))


def named_points():
    return layer(shapely.points(XY), name=[name for name, *_ in PRINTED])


def layer(geometries, crs=4326, **columns):
    return geopandas.GeoDataFrame(columns, geometry=list(geometries), crs=crs)


@writes("cells.xls")
def three_cells(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Line")
    rows = [["Point", "Latitude N", "", "", "Longitude W"], ["", *["°", "′", "″"] * 2]]
    rows += [[int(name), *map(float, pieces(lat)[:3] + pieces(lon)[:3])] for name, lat, lon in PRINTED]
    for number, row in enumerate(rows):
        for place, cell in enumerate(row):
            sheet.write(number, place, cell)
    book.save(path)


@writes("packed.csv", packed=True)
def packed(path):
    write_text(
        path, delimited([[name, "".join(pieces(lat)), "".join(pieces(lon))] for name, lat, lon in PRINTED])
    )


@writes("utm.csv", crs="EPSG:32620")
def projected(path):
    forward = Transformer.from_crs(4326, 32620, always_xy=True).transform
    write_text(path, delimited([forward(*xy) for xy in XY], headings=["Easting (m)", "Northing (m)"]))


@writes("utm.gpkg")
def projected_layer(path):
    layer([shapely.LineString(XY)]).to_crs(32620).to_file(path)


@writes("treaty.txt")
def treaty(path):
    clauses = [f"to point {name}, at Latitude {lat},\nLongitude {lon}" for name, lat, lon in PRINTED]
    write_text(path, "The line runs " + "; thence along the geodesic ".join(clauses) + ".")


@writes("legal.txt")
def legal(path):
    legs = "BY STRAIGHT LINE TO ".join(f"POINT {name}: {lat} {lon}\n" for name, lat, lon in PRINTED)
    write_text(
        path, f"A AND B\nDATUM: WGS 84 (EPSG:4326)\nLINE TYPE: GEODESIC\n\nPART 1\nBEGINNING AT {legs}"
    )


def kml(*placemarks):
    marks = "".join(f"<Placemark>{placemark}</Placemark>" for placemark in placemarks)
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{marks}</Document></kml>'


@writes("line.kmz")
def kmz(path):
    tuples = " ".join(f"{lon},{lat},0" for lon, lat in XY)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("doc.kml", kml(f"<LineString><coordinates>{tuples}</coordinates></LineString>"))


def assert_is_the_boundary(points):
    assert list(points.ids) == [name for name, *_ in PRINTED]
    assert points.datum.code == "EPSG:4326"
    np.testing.assert_allclose(np.c_[points.lon, points.lat], XY, rtol=0, atol=1e-12, equal_nan=False)
    assert len(points.chains()) == 1
    assert {finding.severity for finding in points.findings} <= {Severity.NOTE}


@pytest.mark.parametrize("name", WRITERS)
def test_one_boundary_in_every_format(name, tmp_path):
    writer, options = WRITERS[name]
    writer(tmp_path / name)
    points = read_points(tmp_path / name, WGS84 | options)
    assert_is_the_boundary(points)
    binary = Path(name).suffix not in (".csv", ".tsv", ".txt", ".ods")
    assert (points.lat_step == 0).all() == binary


def certified(boundary, **options):
    """Point 26 passes only by its rounding, so it shows whether `precision` was granted."""
    baselines = SHIPPED / "carrera" / "table1.csv"
    result = boundaryqa.certify(boundary, baselines, unordered=True, precision="0.001s", **options)
    return [point.offset_m for point in result.points], [point.verdict for point in result.points]


@pytest.fixture(scope="module")
def as_printed():
    return certified(SHIPPED / "carrera" / "table2.csv", **WGS84)


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_offsets_and_verdicts(name, tmp_path, as_printed):
    writer, options = WRITERS[name]
    writer(tmp_path / name)
    offsets, verdicts = certified(tmp_path / name, **WGS84 | options, baselines_crs="WGS84")
    assert offsets == pytest.approx(as_printed[0], abs=1e-6)
    assert verdicts == as_printed[1]


def test_one_boundary_in_frames():
    assert_is_the_boundary(read_points(pd.DataFrame(PRINTED, columns=HEADINGS), WGS84))
    assert_is_the_boundary(read_points(layer(shapely.points(XY)), {}))
    assert_is_the_boundary(read_points(layer([shapely.LineString(XY)]).to_crs(3857), {}))


@pytest.mark.parametrize("name", ["line.geojson", "line.kmz", "points.shp", "utm.gpkg", "legal.txt"])
def test_a_files_own_crs(name, tmp_path):
    WRITERS[name][0](tmp_path / name)
    assert_is_the_boundary(read_points(tmp_path / name, {}))
    with pytest.raises(InputError, match="but --crs says NAD27"):
        read_points(tmp_path / name, {"crs": "NAD27"})


@pytest.mark.parametrize(
    "name", ["book.xlsx", "cells.xls", "book.ods", "points.gpkg", "points.shp", "line.kmz"]
)
def test_a_file_cut_short(name, tmp_path):
    path = tmp_path / name
    WRITERS[name][0](path)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 4])
    with pytest.raises(InputError, match=name):
        read_points(path, WGS84)


def test_names_in_a_code_page(tmp_path):
    (tmp_path / "a.csv").write_bytes("id,lat,lon\nCuraçao,12°N,69°W\n".encode("cp1252"))
    points = read_points(tmp_path / "a.csv", WGS84)
    assert (points.ids[0], points.findings[0].code) == ("Curaçao", "encoding-assumed")


def test_the_encoding_that_xml_declares(tmp_path):
    point = kml("<name>Мыс</name><Point><coordinates>1,2</coordinates></Point>")
    (tmp_path / "a.kml").write_bytes(f'<?xml version="1.0" encoding="koi8-r"?>{point}'.encode("koi8-r"))
    assert list(read_points(tmp_path / "a.kml", {}).ids) == ["Мыс"]


def test_shapefile_sidecars(tmp_path):
    path = tmp_path / "points.shp"
    WRITERS[path.name][0](path)
    assert [each.suffix for each in input_files(path)] == [".shp", ".shx", ".dbf", ".prj", ".cpg"]
    path.with_suffix(".prj").unlink()
    with pytest.raises(InputError, match="states no CRS"):
        read_points(path, {})


def test_a_shapefile_loses_no_feature_or_attribute_in_silence(tmp_path):
    path, records = tmp_path / "a.shp", tmp_path / "a.dbf"
    layer(shapely.points(XY[:3]), part=["main"] * 3).to_file(path)
    whole = records.read_bytes()
    first = int.from_bytes(whole[8:10], "little")
    records.write_bytes(whole[:first] + b"*" + whole[first + 1 :])
    assert "1 of its 3 features are marked as deleted" in read_points(path, {}).findings[0].message
    for content, message in [
        (whole[:4] + b"\2" + whole[5:], "3 shapes, but its .dbf file has 2 records"),
        (whole[:-50], "a.shp"),
        (whole[:20], "a.shp"),
    ]:
        records.write_bytes(content)
        with pytest.raises(InputError, match=message):
            read_points(path, {})
    records.unlink()
    with pytest.raises(InputError, match="dbf file is missing"):
        read_points(path, {})


def test_ids_that_are_a_geopackages_primary_key(tmp_path):
    layer(shapely.points(XY[:2]), id=[10, 20]).to_file(tmp_path / "a.gpkg", FID="id")
    assert list(read_points(tmp_path / "a.gpkg", {}).ids) == ["10", "20"]


def test_lines_stay_apart_whatever_their_names():
    lines = layer([shapely.LineString(XY[:2]), shapely.LineString(XY[2:4])], name=["Main", "main"])
    assert len(read_points(lines, {}).chains()) == 2


@pytest.mark.parametrize(
    ("name", "option"), [("book.xlsx", "sheet"), ("points.gpkg", "layer"), ("points.shp.zip", "layer")]
)
def test_a_choice_that_is_meant_for_another_file(name, option, tmp_path):
    WRITERS[name][0](tmp_path / name)
    points = read_points(tmp_path / name, WGS84 | {option: "coasts"})
    assert [(f.code, f.severity) for f in points.findings] == [(f"{option}-missing", Severity.WARNING)]


def test_without_the_gis_extra(tmp_path, monkeypatch):
    WRITERS["points.gpkg"][0](tmp_path / "a.gpkg")
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    with pytest.raises(InputError, match=r"boundaryqa\[gis\]"):
        read_points(tmp_path / "a.gpkg", {})


def test_several_sheets_or_layers(tmp_path):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        for lat, name in enumerate(("old", "new")):
            pd.DataFrame({"lat": [lat], "lon": [5]}).to_excel(book, sheet_name=name)
            layer([shapely.Point(5, lat)]).to_file(tmp_path / "a.gpkg", layer=name)
    for name, option in (("a.xlsx", "sheet"), ("a.gpkg", "layer")):
        for wrong in (None, "newer"):
            with pytest.raises(InputError, match=f"(?=.*--{option}).*“old”, “new”"):
                read_points(tmp_path / name, WGS84 | {option: wrong})
        assert list(read_points(tmp_path / name, WGS84 | {option: "new"}).lat) == [1]


def collection(*features, **members):
    features = [
        {"type": "Feature", "geometry": shape, "properties": properties} for shape, properties in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": features, **members})


def test_parts_polygons_and_attributes(tmp_path):
    ring, hole = [[0, 0], [4, 0], [4, 4], [0, 0]], [[2, 1], [3, 1], [3, 2], [2, 1]]
    text = collection(
        ({"type": "Polygon", "coordinates": [ring, hole]}, {"name": "Block 7", "lat": 99}),
        ({"type": "MultiLineString", "coordinates": [ring[:2], ring[2:]]}, {"party": "A", "line": "rhumb"}),
        ({"type": "Point", "coordinates": [1, 2, 30]}, {"name": "Rock"}),
        crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::4267"}},
    )
    points = read_points(write_text(tmp_path / "a.json", text), {"hemisphere": "SW"})
    assert [len(chain) for chain in points.chains()] == [4, 4, 2, 2, 1]
    assert list(points.extra["polygon"]) == ["Block 7"] * 8 + [""] * 5
    assert list(points.extra["ring"]) == ["outer"] * 4 + ["hole"] * 4 + [""] * 5
    assert (points.ids[-1], points.parts[-1], points.lat[-1], points.lon[-1]) == ("Rock", "", 2, 1)
    assert (points.parties[8], points.lines[9], points.extra["lat"][0]) == ("A", "loxodrome", "99")
    assert points.datum.name == "NAD27"


def test_an_open_ring_is_closed_and_fails(tmp_path):
    ring = "<LinearRing><coordinates>0,0 1, 0 1,1</coordinates></LinearRing>"
    path = write_text(
        tmp_path / "a.kml", kml(f"<Polygon><outerBoundaryIs>{ring}</outerBoundaryIs></Polygon>")
    )
    points = read_points(path, {})
    assert list(points.lon) == [0, 1, 1, 0]
    assert [(f.code, f.severity) for f in points.findings] == [("ring-open", Severity.FAIL)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"type": "Point",\n"coordinates": [1, 2}', "line 2: is not valid JSON"),
        ('{"type": "LineString", "coordinates": [[1, 2], [NaN, 3]]}', "row 2, column x"),
        ('{"type": "LineString", "coordinates": [[1, 2], [2, true]]}', "row 2, column y"),
        ('{"type": "LineString", "coordinates": [1, 2]}', "feature 1"),
        ('{"type": "LineString", "coordinates": [[1, 2]]}', "only 1"),
        ('{"type": "Point", "coordinates": [500000, 3000000]}', "beyond"),
        (collection((None, {"name": "lost"})), "“lost” has no coordinates"),
        (collection(), "no rows"),
        ('{"a": ' + "[" * 100_000, "nested too deeply"),
        ("GEOMETRYCOLLECTION(" * 100_000, "levels of nesting"),
        ("<kml>" + "<Folder>" * 100 + "</Folder>" * 100 + "</kml>", "levels of nesting"),
        ('<!DOCTYPE kml [<!ENTITY a "1,2">]><kml>&a;</kml>', "entities"),
        (kml("<Point><coordinates>1,5,2,5</coordinates></Point>"), "row 1"),
        ("<kml><NetworkLink/></kml>", "not followed"),
        ("<html></html>", "not KML"),
        ("POINT (1 2)\nPOLYGON ((0 0, 1 1, 1 0))", "row 2: .* is not valid WKT"),
        ("SRID=4267;POINT (1 2)", "the file is in NAD27"),
        ("lat,lon\n1,2" + "," * 20_000, "16,384 columns"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_files(text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_points(write_text(tmp_path / "bad", text), WGS84)


def test_limits_on_size(tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1000000"] = 1
    book.save(path := tmp_path / "far.xlsx")
    with pytest.raises(InputError, match="200,000,000 cells"):
        read_points(path, WGS84)
    monkeypatch.setattr(archives, "MOST_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="1,000 bytes when unpacked"):
        read_points(path, WGS84)
    monkeypatch.setattr(files, "MOST_FILE_BYTES", 100)
    with pytest.raises(InputError, match="100 bytes, which"):
        read_points(path, WGS84)
