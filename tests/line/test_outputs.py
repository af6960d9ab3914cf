"""What `solve` writes reads back, and certifies as passing."""

import json
from itertools import pairwise

import pytest

import boundaryqa
from boundaryqa.geodesy import Position
from support import SHIPPED
from support.coasts import PLACES, BruteForce, codes, frame, placed


def coasts(centre):
    def at(*kilometres):
        return [placed(centre, 1e3 * x, 1e3 * y) for x, y in kilometres]

    return frame(
        ("A", "a", at((-9, 4), (1, 2), (8, 5))), ("B", "b", at((-7, -3), (9, -2))), ("C", "", at((14, 1)))
    )


@pytest.mark.parametrize(
    ("centre", "option"), [(PLACES[1], "limit"), (PLACES[2], "limit"), (PLACES[1], "distance")]
)
def test_every_list_certifies_as_passing(tmp_path, centre, option):
    reach = {option: "12M" if option == "limit" else "1M"}
    boundaryqa.solve(coasts(centre), crs="WGS84", out=tmp_path, **reach)
    for name in ("line.csv", "line-dms.csv", "legal-description.txt", "line.geojson"):
        result = boundaryqa.certify(
            tmp_path / name, coasts(centre), crs="WGS84", leg_tolerance="0.11m", **reach
        )
        assert result.verdict == "pass", (name, result.findings[:2])
        assert result.legs
        assert not result.omitted


def test_geojson_is_cut_at_the_antimeridian_and_straight_lines_follow_the_geodesic(tmp_path):
    table = frame(("A", "", [Position(61, 180)]), ("B", "", [Position(60, 180)]))
    boundaryqa.solve(table, crs="WGS84", out=tmp_path)
    (feature,) = json.loads((tmp_path / "line.geojson").read_text(encoding="utf-8"))["features"]
    west, east = feature["geometry"]["coordinates"]
    assert (west[-1][0], east[0][0], west[-1][1]) == (180, -180, east[0][1])
    for (x1, y1), (x2, y2) in list(pairwise(east))[::20]:
        to_a, to_b = BruteForce(table).to_parties((y1 + y2) / 2, (x1 + x2) / 2).values()
        assert abs(to_a - to_b) < 0.4


def test_another_datum_is_never_written_as_geojson(tmp_path):
    boundaryqa.solve(SHIPPED / "carrera" / "table1.csv", crs="WGS72", out=tmp_path)
    assert not (tmp_path / "line.geojson").exists()
    assert "--to WGS84" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_the_legal_description_tells_curves_from_straight_lines(tmp_path):
    table = frame(("A", "", [Position(0.1, 0)]), ("B", "b", [Position(0, -0.1), Position(0, 0.1)]))
    boundaryqa.solve(table, crs="NAD27", limit="50km", tolerance="300m", out=tmp_path)
    title, datum, line_type, _, _, *steps = (
        (tmp_path / "legal-description.txt").read_text(encoding="utf-8").splitlines()
    )
    assert (title, datum, line_type) == (
        "EQUIDISTANCE LINE BETWEEN A AND B",
        "DATUM: NAD27 (EPSG:4267)",
        "LINE TYPE: GEODESIC",
    )
    ways = [step.split(" POINT")[0] for step in steps]
    assert ways == [
        "BEGINNING AT",
        "BY STRAIGHT LINE TO",
        *["BY CURVED LINE TO"] * (len(ways) - 3),
        "BY STRAIGHT LINE TO",
    ]


def test_another_method_s_line_does_not_claim_the_tolerance(tmp_path):
    coasts = frame(("A", "", [Position(40, 0), Position(41, 2)]), ("B", "", [Position(38, 3)]))
    solved = boundaryqa.solve(coasts, crs="WGS84", solver="ball", tolerance="1mm", out=tmp_path)
    assert "other-solver" in codes(solved, "warning")
    assert "plus the error of ball" in (tmp_path / "report.html").read_text(encoding="utf-8")
    legal = tmp_path / "legal-description.txt"
    assert "METHOD: BALL" in legal.read_text(encoding="utf-8")
    assert len(boundaryqa.certify(legal).points) == len(solved.lines[0].vertices)
