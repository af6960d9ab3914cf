"""The checks of a boundary that has no baselines, each with a planted fault."""

import pytest

from boundaryqa import InputError
from boundaryqa.formats import read_points
from boundaryqa.geodesy import LineType
from boundaryqa.validators.tenement import check_boundary
from support import SHIPPED, external, write_rows

BOX_LESS_HOLE_M2 = 8212101416.7


def box(south, west, north, east, part="a"):
    return path([(south, west), (south, east), (north, east), (north, west), (south, west)], part)


def path(places, part="a", line=""):
    return [(f"{part}{k}", f"{lat:.7f}", f"{lon:.7f}", part, line) for k, (lat, lon) in enumerate(places, 1)]


def check_file(file, reading=None, *, line=LineType.GEODESIC, **options):
    points = read_points(file, {"crs": "WGS84", **(reading or {})}, out_of_range_fails=True)
    findings, not_checked = check_boundary(points, line=line, tolerance=0.1, **options)
    return [*points.findings, *findings], not_checked


@pytest.fixture
def check(tmp_path):
    def run(rows, **options):
        findings, _ = check_file(write_rows(tmp_path / "list.csv", "id,lat,lon,part,line", rows), **options)
        assert all(finding.file == "list.csv" and finding.row for finding in findings)
        return [(finding.severity.value, finding.code, finding.id) for finding in findings]

    return run


@pytest.mark.parametrize(
    "rows",
    [
        box(27, -91, 28, -90),
        box(-17, 179, -16, -179),
        path([(85, 0), (85, 90), (85, 180), (85, -90), (85, 0)]),
        path([(80, 0), (90, 0), (90, 60), (80, 60), (80, 0)]),
        path([(0, 0), (0, 1), (1, 1), (1, 0)]),
        path([(5, 5)]),
        box(27, -91, 28, -90) + box(27, -90, 28, -89, "b") + box(28, -91, 29, -90, "c"),
        box(27, -91, 28, -90) + box(27.2, -90, 27.7, -89, "b"),
        box(27, -91, 28, -90) + box(27, -89.7, 28, -89, "b"),
        box(27, -91, 28, -90) + box(27, -90, 28, -89.99, "b") + box(27, -89.99, 28, -89, "c"),
        path([(0, 0), (1, 1)]) + path([(0, 1), (1, 0)], "b"),
    ],
    ids=[
        "box",
        "antimeridian",
        "round a pole",
        "sector",
        "open",
        "point",
        "neighbours",
        "T-junction",
        "open water",
        "thin neighbour",
        "two lines",
    ],
)
def test_sound_lists_have_no_findings(check, rows):
    assert check(rows) == []


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (path([(0, 0), (1, 1), (0, 1), (1, 0)]), ("fail", "self-crossing", "a4")),
        (path([(0, 179), (1, -179), (0, -179), (1, 179)]), ("fail", "self-crossing", "a4")),
        (path([(0, 0), (0, 2), (1, 1), (0, 1), (-1, 1)]), ("fail", "self-crossing", "a4")),
        (path([(0, 0), (0, 2), (1, 2), (0, 1), (1, 0)]), ("warning", "self-touch", "a4")),
        (path([(0, 0), (0, 2), (0, 1), (1, 1)][:3]), ("fail", "doubles-back", "a3")),
        (path([(0, 0), (0, 2), (0.01, 1), (1, 1)]), ("fail", "doubles-back", "a2")),
        (path([(0, 0), (0, 2), (0.1, 1), (1, 1)]), ("warning", "sharp-turn", "a2")),
        (path([(0, 0), (0, 1), (1, 1), (1, 0), (0.001, 0)]), ("fail", "open-ring", "a5")),
        (
            [*path([(0, 0), (0, 1), (1, 1), (1, 0)]), ("a1", "0.5000000", "0.0000000", "a", "")],
            ("fail", "open-ring", "a1"),
        ),
        (path([(10, 0), (10.0001, 1)], line="parallel"), ("fail", "not-a-parallel", "a2")),
        (path([(10, 0), (11, 0.0001)], line="meridian"), ("fail", "not-a-meridian", "a2")),
        (path([(60, 0), (60, 180)], line="parallel"), ("undecided", "ambiguous-leg", "a2")),
        (path([(10, 0), (-10, 180)]), ("undecided", "ambiguous-leg", "a2")),
        (box(27, -91, 28, -90) + box(27, -90.00002, 28, -89, "b"), ("fail", "overlap", "b1")),
        (box(27, -91, 28, -90) + box(27, -91, 28, -90, "b"), ("fail", "overlap", "b1")),
        (box(27, -91, 28, -90) + box(27.2, -90.5, 27.8, -90, "b"), ("fail", "overlap", "b1")),
        (box(27, -91, 28, -90) + box(27, -89.99998, 28, -89, "b"), ("fail", "gap", "b1")),
        (box(27, -91, 28, -90) + box(27, -89.98, 28, -89, "b"), ("fail", "gap", "b1")),
        (
            box(27, -91, 28, -90)
            + path([(27, -90), (27, -89), (28, -89), (28, -90), (27.5, -89.7), (27, -90)], "b"),
            ("fail", "gap", "b1"),
        ),
        (box(27, -91, 28, -90) + box(27.25, -90.75, 27.75, -90.25, "b"), ("warning", "hole", "b1")),
        (path([(0, 0), (0, 1), (0, 1), (1, 1)]), ("warning", "repeated-point", "a3")),
        (path([(0, 0), (0, 1)]) + path([(1, 1)]), ("warning", "repeated-id", "a1")),
        (path([(0, 0), (0, 0.1), (0.1, 0.2), (0.1, 0.3), (9, 9)]), ("warning", "far-point", "a5")),
        ([*path([(0, 0), (0, 1)]), ("z", "1.25", "1.25", "a", "")], ("warning", "mixed-precision", "z")),
        (
            path([(0, 0), (0, 1)])[:1] + path([(5, 5), (5, 6)], "b") + path([(0, 0), (0, 1)])[1:],
            ("warning", "scattered-part", "a2"),
        ),
    ],
)
def test_each_planted_fault_is_found(check, rows, expected):
    found = check(rows)
    assert expected in found
    assert [each for each in found if each[0] == "fail"] == [expected][: expected[0] == "fail"]


def test_a_geodesic_and_a_parallel_between_the_same_corners_part(check):
    north = path([(28, -91), (28, -90), (29, -90), (29, -91), (28, -91)], "b", "loxodrome")
    assert check(box(27, -91, 28, -90) + north) == [("fail", "overlap", "b1")]


def test_closed_makes_every_part_a_ring(check):
    assert check(box(27, -91, 28, -90), closed=True) == []
    assert check(box(27, -91, 28, -90)[:-1], closed=True) == [("fail", "open-ring", "a4")]
    assert check(path([(0, 0), (0, 1)]), closed=True) == [("fail", "open-ring", "a2")]


def test_a_stated_area_is_held_to_its_last_place_and_the_tolerance(check):
    rows = box(27, -91, 28, -90)[:-1] + box(27.25, -90.75, 27.75, -90.25, "b")
    for stated, agrees in [
        ("8212km2", True),
        ("8212.1 km²", True),
        (BOX_LESS_HOLE_M2, True),
        ("8213km2", False),
        ("8212.3km2", False),
    ]:
        assert (("fail", "area-disagrees", "a1") not in check(rows, stated_area=stated)) == agrees
    assert check(path([(0, 0), (0, 1)]), stated_area="1km2") == [("undecided", "not-a-ring", "a1")]
    with pytest.raises(InputError, match="is not an area"):
        check(rows, stated_area="8212")


def test_rows_beside_one_out_of_range_are_still_checked(check):
    found = check(path([(0, 0), (1, 1), (0, 1), (1, 0), (95, 0), (3, 3), (3, 4)]))
    assert found == [("fail", "out-of-range", "a5"), ("fail", "self-crossing", "a4")]


def test_unordered_points_have_no_legs(check):
    rows = path([(0, 0), (1, 1), (0, 1), (1, 0)])
    assert check(rows, ordered=False, line=None) == []
    assert check(rows, ordered=False, stated_area="1km2") == [("undecided", "not-a-ring", "a1")]


def test_an_assumed_line_type_is_priced(tmp_path):
    file = write_rows(tmp_path / "list.csv", "lat,lon", [(45, -130), (45, -125)])
    (finding,), not_checked = check_file(file, line=None)
    assert (finding.code, finding.severity) == ("assumed-line-type", "warning")
    assert "3,041.8" in finding.message
    assert "Equidistance" in not_checked[0]


def test_a_stray_point_is_found_though_it_lands_beside_another_part(check):
    stray = path([(9, 9), *((k % 2 / 50, k / 10) for k in range(8))])
    assert check(stray + path([(9.01, 9), (9.1, 9)], "b")) == [("warning", "far-point", "a1")]


def test_the_three_faults_of_the_fairways():
    findings, _ = check_file(SHIPPED / "gulf-fairways" / "fairways.csv", {"crs": "NAD27"})
    assert [(each.code, each.id) for each in findings] == [
        ("out-of-range", "37-3-1"),
        ("out-of-range", "37-3-2"),
        ("doubles-back", "50-2-3"),
    ]
    (finding,), _ = check_file(SHIPPED / "gulf-fairways" / "nantucket-to-ambrose.csv", {"crs": "NAD27"})
    assert (finding.code, finding.severity, finding.id) == ("far-point", "warning", "1")


@pytest.mark.parametrize(
    "name",
    [
        "north_sea/nl_uk_wgs84",
        "north_sea/nl_be_1996_ed50",
        "north_sea/nl_de_1971_ed50",
        "north_sea/nl_baselines_ed50",
        "torres_strait_1978/seabed_line_agd66",
        "torres_strait_1978/territorial_sea_agd66",
        "norway_baselines/mainland",
    ],
)
def test_clean_published_lists_fail_nothing(name):
    hemisphere = "SE" if "torres" in name else "NE"
    findings, _ = check_file(external("boundaries", f"{name}.csv"), {"hemisphere": hemisphere}, line=None)
    assert {finding.severity for finding in findings} <= {"warning", "note"}


def test_one_point_repeated_is_no_ring(check):
    assert ("fail", "open-ring", "a4") in check(path([(1, 1)] * 4), closed=True)
