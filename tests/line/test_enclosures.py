"""Which side of the baselines is the sea: closed parts say, and open ones do not."""

from itertools import pairwise
from random import Random

import pytest
from scipy.cluster.hierarchy import DisjointSet

import boundaryqa
from boundaryqa.geodesy import InputError, Position
from boundaryqa.geodesy.rings import circuits
from support import apart, shoot
from support.coasts import PLACES, as_list, codes, frame


def archipelago(centre):
    return "A", "ring", [shoot(centre, azimuth, 100_000) for azimuth in (0, 90, 180, 270, 0)]


@pytest.mark.parametrize("centre", PLACES)
def test_an_island_inside_closed_baselines_has_no_limit_of_its_own(centre):
    baselines = frame(archipelago(centre), ("A", "", [centre, shoot(centre, 45, 99_000)]))
    solved = boundaryqa.solve(baselines, crs="WGS84", distance="3M", tolerance="10m")
    controls = {name for line in solved.lines for vertex in line.vertices for name in vertex.controls}
    assert len(solved.lines) == 2
    assert "A7" in controls
    assert "A6" not in controls
    assert "open-baseline" not in codes(solved)


def test_a_point_in_archipelagic_waters_is_not_on_the_limit():
    centre = Position(-17, 178)
    baselines = frame(archipelago(centre), ("A", "", [centre]))
    result = boundaryqa.certify(as_list([shoot(centre, 10, 5556)]), baselines, crs="WGS84", distance="3M")
    assert result.verdict == "fail"


def test_a_foreign_point_inside_closed_baselines_is_refused_though_islands_screen_it():
    centre = Position(-17, 178)
    screen = [shoot(centre, azimuth, 10_000) for azimuth in (0, 120, 240)]
    with pytest.raises(InputError, match="runs inside the closed part ring"):
        boundaryqa.solve(frame(archipelago(centre), ("A", "", screen), ("B", "", [centre])), crs="WGS84")


def test_a_limit_around_an_open_baseline_says_that_it_runs_on_the_landward_side():
    coast = frame(("A", "coast", [Position(60, 5), Position(60.1, 5)]))
    assert "open-baseline" in codes(boundaryqa.solve(coast, crs="WGS84", distance="1M"), "note")


@pytest.mark.parametrize(
    ("corners", "line"),
    [
        ([(0, 0), (2, 2), (0, 2), (2, 0)], "geodesic"),
        ([(0, 0), (3, 3), (0, 3), (1, 0)], "geodesic"),
        ([(0, 0), (0, 1), (0, 2), (0, 1)], "geodesic"),
        ([(60, 0), (60, 40), (60.5, 40), (60.5, 0)], "loxodrome"),
        ([(-60, 0), (-60, 90), (-60, 180), (-60, -90)], "loxodrome"),
    ],
)
@pytest.mark.parametrize("way", [1, -1])
def test_a_ring_keeps_its_outer_limit_alone_though_it_crosses_or_retraces_itself(corners, line, way):
    ring = [Position(*each) for each in [*corners, corners[0]][::way]]
    options = {"crs": "WGS84", "line": line, "distance": "3M", "tolerance": "100m"}
    (limit,) = boundaryqa.solve(frame(("A", "ring", ring)), **options).lines
    assert max(vertex.lat for vertex in limit.vertices) > max(each.lat for each in ring) + 0.04


def sides_in_any_order(corners, seed):
    """A part for each side, shuffled and some reversed, with a spur at one corner."""
    random = Random(seed)
    sides = [list(side)[:: random.choice([1, -1])] for side in pairwise(corners)]
    sides.append([corners[1], shoot(corners[1], 100, 1000)])
    return [("A", f"side {k}", side) for k, side in enumerate(random.sample(sides, len(sides)))]


@pytest.mark.parametrize(("seed", "centre"), list(enumerate(PLACES)))
def test_parts_that_join_into_a_ring_have_no_landward_limit(seed, centre):
    sides = sides_in_any_order(archipelago(centre)[2], seed)
    (limit,) = boundaryqa.solve(frame(*sides), crs="WGS84", distance="3M", tolerance="100m").lines
    assert all(apart(centre, vertex) > 70_711 for vertex in limit.vertices)
    with pytest.raises(InputError, match="runs inside the ring that starts with part side"):
        boundaryqa.solve(frame(*sides, ("B", "", [centre])), crs="WGS84")


def test_a_point_on_the_landward_side_fails_with_no_false_cause_or_is_said_to_be_unchecked():
    corners = [Position(0, 0), Position(0, 2), Position(2, 2), Position(2, 0), Position(0, 0)]
    landward = as_list(shoot(Position(lat, 0), 90, 22_224) for lat in (0.9, 1.1))
    sides = [("A", str(k), side) for k, side in enumerate(pairwise(corners))]
    closed, opened = (
        boundaryqa.certify(landward, frame(*parts), crs="WGS84", distance="12M")
        for parts in (sides, sides[1:])
    )
    assert (closed.verdict, opened.verdict) == ("fail", "pass")
    assert "sphere" not in {cause.code for point in closed.points for cause in point.causes}
    assert [any("seaward" in each for each in result.not_checked) for result in (closed, opened)] == [
        False,
        True,
    ]


@pytest.mark.parametrize("extra", [(0, 2), (0, 1)], ids=["a dividing line", "a side twice"])
@pytest.mark.parametrize("seed", range(4))
def test_no_order_of_parts_leaves_a_piece_of_an_island_open(extra, seed):
    corners = archipelago(PLACES[0])[2]
    parts = [*sides_in_any_order(corners, seed), ("A", "extra", [corners[k] for k in extra])]
    baselines = frame(*Random(seed).sample(parts, len(parts)))
    assert len(boundaryqa.solve(baselines, crs="WGS84", distance="3M", tolerance="100m").lines) == 1


def test_circuits_are_closed_distinct_and_as_many_as_euler_says():
    for seed in range(300):
        random = Random(seed)
        tips = [random.randrange(7) for _ in range(2 * random.randint(1, 10))]
        walks = list(circuits(tips))
        assert all(tips[one ^ 1] == tips[other] for walk in walks for one, other in pairwise(walk + walk[:1]))
        joined = DisjointSet(tips)
        closing = sum(not joined.merge(*ends) for ends in zip(tips[::2], tips[1::2], strict=True))
        assert len({frozenset(tip // 2 for tip in walk) for walk in walks}) == len(walks) == closing


def test_a_ring_does_not_enclose_its_antipodes():
    antarctic = "A", "ring", [Position(-60, lon) for lon in (0, 90, 180, -90, 0)]
    baselines = frame(antarctic, ("A", "", [Position(80, 0)]))
    assert len(boundaryqa.solve(baselines, crs="WGS84", distance="3M", tolerance="100m").lines) == 2


def test_with_salient_points_the_seaward_side_is_not_checked():
    centre, options = PLACES[0], {"crs": "WGS84", "distance": "12M", "points_only": True}
    inland = as_list([shoot(centre, 0, 100_000 - 22_224)])
    result = boundaryqa.certify(inland, frame(archipelago(centre)), **options)
    assert result.verdict == "pass"
    assert any("seaward" in each for each in result.not_checked)
