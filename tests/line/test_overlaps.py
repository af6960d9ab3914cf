"""Overlaps that leave a line computable must still be reported."""

import pytest

import boundaryqa
from support import shoot
from support.coasts import PLACES, as_list, frame, placed, vertices_of

COARSE = {"crs": "WGS84", "tolerance": "100m"}
WAYS = [{"distance": "12M"}, {"points_only": True}, {"distance": "12M", "points_only": True}]


def overlaps(result):
    return [finding.message for finding in result.findings if finding.code == "baselines-overlap"]


def kilometres(centre, *places):
    return [placed(centre, 1e3 * x, 1e3 * y) for x, y in places]


def ring(centre, radius):
    return [shoot(centre, azimuth, radius) for azimuth in (0, 90, 180, 270, 0)]


@pytest.mark.parametrize("centre", PLACES)
@pytest.mark.parametrize("options", WAYS, ids=str)
@pytest.mark.parametrize(("reach", "crosses"), [(0.001, True), (-0.001, False)])
def test_a_crossing_by_a_metre_is_named_and_a_miss_by_a_metre_is_not(centre, options, reach, crosses):
    across, towards = kilometres(centre, (-90, 0), (70, 0)), kilometres(centre, (0, -80), (0, reach))
    solved = boundaryqa.solve(frame(("A", "a", across), ("B", "b", towards)), **COARSE, **options)
    assert [" crosses segment B3..B4" in message for message in overlaps(solved)] == [True] * crosses


@pytest.mark.parametrize("options", WAYS, ids=str)
def test_a_land_terminus_is_no_overlap(options):
    west, east = kilometres(PLACES[0], (0, 0), (-50, 9)), kilometres(PLACES[0], (0, 0), (50, 4))
    assert not overlaps(boundaryqa.solve(frame(("A", "a", west), ("B", "b", east)), **COARSE, **options))


@pytest.mark.parametrize("centre", PLACES)
@pytest.mark.parametrize("options", [{"distance": "3M"}, {"limit": "12M"}], ids=str)
@pytest.mark.parametrize("part", ["", "islet"])
def test_a_foreign_feature_deep_inside_a_closed_part_is_named(centre, options, part):
    around = ("A", "ring", ring(centre, 200e3)), ("B", "", [shoot(centre, 0, 220e3)])
    assert not overlaps(boundaryqa.solve(frame(*around), **COARSE, **options))
    inside = "B", part, kilometres(centre, (0, 0), (1, 1))
    (message,) = overlaps(boundaryqa.solve(frame(*around, inside), **COARSE, **options))
    assert "B7" in message
    assert "inside the closed part ring of A" in message


def test_a_partys_own_island_and_a_terminus_on_the_ring_are_not_foreign():
    centre = PLACES[0]
    corners = ring(centre, 200e3)
    baselines = frame(("A", "ring", corners), ("A", "", [centre]), ("B", "", corners[1:2]))
    assert not overlaps(boundaryqa.solve(baselines, distance="3M", **COARSE))


def test_certify_warns_of_an_overlap_too():
    baselines = frame(("A", "ring", ring(PLACES[0], 200e3)), ("B", "", PLACES[:1]))
    limit = as_list(vertices_of(boundaryqa.solve(baselines, distance="3M", **COARSE)))
    assert overlaps(boundaryqa.certify(limit, baselines, crs="WGS84", distance="3M", unordered=True))
