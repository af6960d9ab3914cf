"""The whole line against brute force, against every triplet, and under changes that must not move it."""

import random
from itertools import combinations, pairwise

import numpy as np
import pandas
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import boundaryqa
from boundaryqa.geodesy import WGS84, Position, lines
from boundaryqa.geodesy.problems import TurningPoint
from boundaryqa.solvers import find_solver
from boundaryqa.solvers.carrera import whole_line
from boundaryqa.solvers.karney.network import linking, nodes, tree
from support import SHIPPED, apart, bearing, external, shoot
from support.coasts import GEOD, PLACES, BruteForce, awkward, frame, placed, strait, vertices_of

LIMIT = 370_400


def solve(table, **options):
    return boundaryqa.solve(table, crs="WGS84", **options)


def assert_equidistant(vertices, brute, limit=None):
    for vertex in vertices:
        nearest, *others = sorted(brute.to_parties(vertex.lat, vertex.lon).values())
        assert abs(nearest - (limit or others[0])) < 1e-6, vertex
        assert abs(nearest - vertex.distance_m) < 1e-6, vertex


def assert_same_places(found, expected, tolerance):
    assert len(found) == len(expected)
    assert all(min(apart(each, other) for other in expected) < tolerance for each in found)
    assert all(min(apart(each, other) for other in found) < tolerance for each in expected)


def middle_of(first, second):
    return shoot(first, bearing(first, second), apart(first, second) / 2)


def test_carreras_table_gives_his_turning_points_and_midpoints():
    (line,) = boundaryqa.solve(SHIPPED / "carrera" / "table1.csv", crs="WGS72").lines
    kinds = [vertex.kind for vertex in line.vertices]
    assert (kinds.count("turning"), kinds.count("midpoint")) == (17, 13)
    assert [(end.kind, end.distance_m) for end in (line.vertices[0], line.vertices[-1])] == [
        ("end", LIMIT)
    ] * 2
    assert ("PEI5", "PEI6", "NB6") in [vertex.controls for vertex in line.vertices]


@pytest.mark.parametrize("seed", range(15))
def test_it_finds_what_every_pair_and_triplet_finds(seed):
    table = strait(random.Random(seed), PLACES[seed % 5], count=5)
    table.loc[: seed % 3 - 1, "party"] = "C"
    parties = [
        [Position(*row) for row in group[["lat", "lon"]].to_numpy()] for _, group in table.groupby("party")
    ]
    expected = [each.position for each in whole_line(WGS84, parties) if each.distance_m < LIMIT]
    found = {(v.lat, v.lon): v for v in vertices_of(solve(table), "turning", "tripoint", "midpoint")}
    assert_same_places(list(found.values()), expected, 1e-3)


@pytest.mark.parametrize("seed", range(5))
def test_with_segments_no_triplet_gives_a_vertex_that_it_lacks(seed):
    from boundaryqa.geodesy import Leg

    table = strait(random.Random(seed), PLACES[seed], count=3, joined=True)
    brute, found = BruteForce(table), vertices_of(solve(table), "turning")
    points = [Position(*row) for row in table[["lat", "lon"]].to_numpy()]
    features = [(party, point) for party, point in zip(table.party, points, strict=True)]
    features += [
        (table.party[a], Leg(points[a], points[b])) for a, b in zip(brute.start, brute.end, strict=True)
    ]
    for triplet in combinations(features, 3):
        parties, shapes = zip(*triplet, strict=True)
        for clockwise in (True, False) if len(set(parties)) > 1 else ():
            root = find_solver("karney")(TurningPoint(WGS84, shapes, clockwise))
            if root.solved and root.distance_m < LIMIT and root.accuracy < 1e-4:
                nearest = min(brute.to_parties(root.position.lat, root.position.lon).values())
                assert nearest < root.distance_m - 1e-7 or min(apart(root.position, v) for v in found) < 1e-3
    assert_equidistant(found, brute)


@pytest.mark.parametrize("seed", range(40))
def test_awkward_baselines_give_a_true_line_with_nothing_missing(seed):
    table, centre, size = awkward(seed)
    limit = size / 2 if seed >= 30 else None
    solved = solve(table, tolerance=size / 1e4, **({"distance": limit} if limit else {"limit": 12 * size}))
    brute, vertices, dice = BruteForce(table), vertices_of(solved), random.Random(seed)
    assert_equidistant(dice.sample(vertices, min(12, len(vertices))), brute, limit)

    def side(position):
        distances = brute.to_parties(position.lat, position.lon)
        nearest, *others = sorted(distances.values())
        if limit:
            return nearest < limit
        return min(distances, key=distances.get) if others[0] - nearest > 1e-6 else None

    # Wherever the side changes between two places, the line must pass between them.
    places = [placed(centre, dice.uniform(-2, 2) * size, dice.uniform(-2, 2) * size) for _ in range(8)]
    for one, other in pairwise(places):
        if side(one) != side(other):
            for _ in range(7):
                middle = middle_of(one, other)
                one, other = (middle, other) if side(middle) == side(one) else (one, middle)
            if None not in (side(one), side(other)):
                assert distance_from(solved, one) < apart(one, other) + size / 1e3


def distance_from(solved, position):
    paths = frame(*(("line", str(k), line.path) for k, line in enumerate(solved.lines)))
    return BruteForce(paths).to_parties(position.lat, position.lon)["line"]


@pytest.mark.parametrize("points_only", [True, False])
@pytest.mark.parametrize("source", ["shipped", "full"])
def test_florida_and_cuba(source, points_only):
    path = (
        SHIPPED / "florida-cuba" / "coasts.csv"
        if source == "shipped"
        else external("coasts", "florida-cuba-full.csv")
    )
    (line,) = solve(path, points_only=points_only).lines
    assert_equidistant(line.vertices, BruteForce(pandas.read_csv(path), points_only))
    assert (line.vertices[0].kind, line.vertices[-1].kind, line.parties) == ("end", "end", ("CU", "US"))
    for one, other in pairwise(line.vertices):  # No gap: neighbours share a control of each party.
        assert len({name[:2] for name in set(one.controls) & set(other.controls)}) == 2


@pytest.mark.parametrize("tolerance", [0.01, 0.1, 5])
def test_geodesics_between_vertices_stay_within_the_tolerance(tolerance):
    table = frame(("A", "", [Position(60, 10)]), ("B", "b", [Position(59.8, 9), Position(59.7, 11.5)]))
    brute, (line,) = BruteForce(table), solve(table, tolerance=tolerance, limit="60M").lines
    gaps = []
    for one, other in list(pairwise(line.vertices))[:: 1 + len(line.vertices) // 40]:
        middle = middle_of(one, other)
        across = shoot(middle, bearing(middle, other) + 90, 1)
        here, there = (np.diff(list(brute.to_parties(p.lat, p.lon).values()))[0] for p in (middle, across))
        gaps.append(abs(here / (there - here)))
    assert tolerance / 4 < max(gaps) <= tolerance


@settings(max_examples=25)
@given(
    st.integers(0, 10_000), st.sampled_from(["swap", "shuffle", "reverse", "turn"]), st.integers(-179, 179)
)
def test_the_line_does_not_depend_on_how_it_is_given(seed, change, turn):
    dice = random.Random(seed)
    table = strait(
        dice, dice.choice(PLACES), count=4, joined=change == "reverse" or (change != "shuffle" and seed % 2)
    )
    changed = {
        "swap": table.assign(party=table.party.map({"A": "B", "B": "A"})),
        "shuffle": table.sample(frac=1, random_state=seed),
        "reverse": pandas.concat([table[table.party == "A"][::-1], table[table.party == "B"]]),
        "turn": table.assign(lon=(table.lon + turn + 180) % 360 - 180),
    }[change]
    kinds = ("turning", "midpoint", "end")
    before, after = (
        vertices_of(solve(each, limit="100km", tolerance=10), *kinds) for each in (table, changed)
    )
    back = [Position(vertex.lat, vertex.lon - turn * (change == "turn")) for vertex in after]
    assert_same_places(back, before, 1e-6)


def test_a_missed_node_is_an_error_and_not_a_line_with_a_gap(monkeypatch):
    true_edges = linking._true_edges
    monkeypatch.setattr(linking, "_true_edges", lambda *arguments: np.delete(true_edges(*arguments), 5))
    with pytest.raises(boundaryqa.ComputationError, match="could not be followed"):
        boundaryqa.solve(SHIPPED / "carrera" / "table1.csv", crs="WGS72")


def test_a_false_node_is_harmless(monkeypatch):
    expected = boundaryqa.solve(SHIPPED / "carrera" / "table1.csv", crs="WGS72").lines[0].length_m
    monkeypatch.setattr(nodes, "NOISE_M", 300.0)
    assert boundaryqa.solve(SHIPPED / "carrera" / "table1.csv", crs="WGS72").lines[
        0
    ].length_m == pytest.approx(expected)


@pytest.mark.parametrize("distance", [2e4, 4e5, 3e6, 8e6, 1.9e7])
def test_the_chord_slack_covers_what_chords_get_wrong(distance):
    dice, count = np.random.default_rng(1), 20_000
    lat, lon, azimuth = dice.uniform(-90, 90, count), np.zeros(count), dice.uniform(0, 360, count)
    place, reach = lines.geocentric(WGS84, lat, lon), np.full(count, distance)
    turned = azimuth + 10 ** dice.uniform(-2, 2.25, count)
    one, other = (
        lines.geocentric(WGS84, *GEOD.fwd(lon, lat, each, reach)[1::-1]) for each in (azimuth, turned)
    )
    chords = [np.linalg.norm(each - place, axis=1) for each in (one, other)]
    needed = np.abs(chords[0] ** 2 - chords[1] ** 2) / (2 * np.linalg.norm(one - other, axis=1))
    assert (needed < tree.chord_slack(WGS84, np.minimum(*chords)) / 2).all()
