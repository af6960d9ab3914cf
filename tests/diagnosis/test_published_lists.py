"""Real lists, with the faults that they were published with."""

import boundaryqa
from boundaryqa.geodesy import Position
from support import SHIPPED, apart, external


def cook_islands(miles):
    folder = external("boundaries", "cook_islands_2020")
    result = boundaryqa.certify(
        folder / f"limit_{miles}M.csv",
        folder / "basepoints.csv",
        crs="WGS84",
        distance=f"{miles}M",
        unordered=True,
        skip_bad_rows=True,
    )
    return result.points


def between_its_neighbours(points, row):
    """The lists are evenly spaced, which the diagnosis makes no use of. Metres from the middle."""
    before, after = points[row - 1], points[row + 1]
    middle = Position((before.lat + after.lat) / 2, (before.lon + after.lon) / 2)
    return apart(points[row].causes[0].mended, middle)


def test_the_copied_longitude_in_the_cook_islands_territorial_sea():
    points = cook_islands(12)
    (row,) = (row for row, point in enumerate(points) if point.causes)
    assert (points[row].id, points[row].cause) == ("CKRHMHTS0227", "copied-cell")
    assert points[row].causes[0].explanation.startswith("Its longitude repeats the row above")
    assert between_its_neighbours(points, row) < 5


def test_the_cook_islands_200_mile_outliers_are_typos_and_its_offset_arcs_have_no_cause(monkeypatch):
    # The 40-digit check of 880 offsets takes far longer than all the rest, and bears on no cause.
    monkeypatch.setattr("boundaryqa.validators.certify.points.confirmed_offsets", lambda *_: {})
    points = cook_islands(200)
    named = {point.id: row for row, point in enumerate(points) if point.causes}
    assert list(named) == [f"CKEEZ{number:05d}" for number in (24, 116, 771, 812, 928, 1438)]
    for row in named.values():
        assert points[row].cause == "typo"
        assert between_its_neighbours(points, row) < 10


def test_carreras_misplaced_points_have_no_cause():
    folder = SHIPPED / "carrera"
    result = boundaryqa.certify(folder / "table2.csv", folder / "table1.csv", crs="WGS72", unordered=True)
    unexplained = [each.id for each in result.findings if each.message.endswith("No cause was found.")]
    assert unexplained == ["22", "24", "25", "27", "28", "29"]
    assert not any(point.causes for point in result.points)
