"""A file of polygons says which rings are holes, and is held to it."""

import json

import pytest
from pyproj import Geod

import boundaryqa


def square(west, south, side):
    return [
        [west, south],
        [west + side, south],
        [west + side, south + side],
        [west, south + side],
        [west, south],
    ]


LEASE, HOLE, NEIGHBOUR = square(0, 0, 1), square(0.2, 0.2, 0.2), square(1, 0, 1)


@pytest.fixture
def layer(tmp_path):
    def write(*polygons, lines=()):
        shapes = [{"type": "Polygon", "coordinates": rings} for rings in polygons]
        shapes += [{"type": "LineString", "coordinates": line} for line in lines]
        features = [{"type": "Feature", "properties": {}, "geometry": shape} for shape in shapes]
        path = tmp_path / "leases.geojson"
        path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize(
    ("polygons", "faults"),
    [
        ([[LEASE, HOLE]], []),
        ([[LEASE, HOLE], [NEIGHBOUR]], []),
        ([[LEASE, HOLE], [HOLE]], []),
        ([[LEASE, HOLE], [square(0.28, 0.28, 0.04)]], []),
        ([[LEASE], [HOLE]], ["overlap"]),
        ([[LEASE, HOLE], [square(0.21, 0.2, 0.2)]], ["overlap"]),
        ([[LEASE, HOLE], [square(0.201, 0.201, 0.198)]], ["gap"]),
        ([[LEASE, square(20, 20, 0.2)]], ["stray-hole"]),
        ([[LEASE, square(0.9, 0.2, 0.2)]], ["stray-hole"]),
        ([[LEASE, HOLE, square(0.3, 0.3, 0.2)]], ["stray-hole"]),
    ],
)
def test_holes_and_enclaves(layer, polygons, faults):
    result = boundaryqa.certify(layer(*polygons), line="loxodrome")
    assert [finding.code for finding in result.findings] == faults
    assert result.verdict == ("fail" if faults else "pass")


def test_a_closed_line_elsewhere_turns_no_polygon_into_a_hole(layer):
    result = boundaryqa.certify(layer([LEASE], [HOLE], lines=[square(20, 20, 1)]), line="loxodrome")
    assert [finding.code for finding in result.findings] == ["overlap"]


def test_an_enclave_that_fills_a_hole_restores_the_area(layer):
    whole = Geod(ellps="WGS84").polygon_area_perimeter(*zip(*LEASE, strict=True))[0]
    result = boundaryqa.measure("area", layer([LEASE, HOLE], [HOLE]), line="geodesic", sample=1)
    assert (result.verdict, result.area_m2) == ("pass", pytest.approx(whole, abs=0.01))


def test_what_three_polygons_enclose_is_listed_as_not_checked(layer):
    result = boundaryqa.certify(layer([LEASE], [NEIGHBOUR], [square(0, 1, 1)]), line="loxodrome")
    assert any("three or more polygons" in each for each in result.not_checked)
