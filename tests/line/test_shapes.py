"""Lines whose shape is known in advance, and baselines that must be refused."""

import math

import numpy as np
import pytest

import boundaryqa
from boundaryqa import InputError, reference
from boundaryqa.geodesy import WGS84, Leg, LineType, Position
from support import SHIPPED, apart, bearing, shoot
from support.coasts import PLACES, codes, frame, placed, vertices_of

HERE = Position(40, 20)


def solve(table, **options):
    return boundaryqa.solve(table, crs="WGS84", **options)


def at(*kilometres):
    return [placed(HERE, 1e3 * x, 1e3 * y) for x, y in kilometres]


def square(x, y, half):
    return at(
        (x - half, y - half),
        (x + half, y - half),
        (x + half, y + half),
        (x - half, y + half),
        (x - half, y - half),
    )


@pytest.mark.parametrize("part", ["", "1"])
def test_a_wedge_at_a_land_terminus_is_bisected_and_says_so(part):
    solved = solve(
        frame(("A", part, [shoot(HERE, 120, 3e4), HERE]), ("B", part, [HERE, shoot(HERE, 260, 5e4)]))
    )
    (line,) = solved.lines
    seaward = max(line.vertices, key=lambda vertex: vertex.lat)
    assert bearing(HERE, seaward) == pytest.approx(10, abs=1e-9)
    assert apart(HERE, seaward) == pytest.approx(370_400, abs=1e-6)
    assert min(apart(HERE, vertex) for vertex in line.vertices) < 1e-6
    assert "land-terminus" in codes(solved)


def test_a_straight_coast_is_left_at_a_right_angle():
    table = frame(("A", "1", [Position(0, -1), Position(0, 0)]), ("B", "1", [Position(0, 0), Position(0, 2)]))
    (line,) = solve(table).lines
    assert [vertex.kind for vertex in line.vertices] == ["end", "turning", "end"]
    assert max(abs(vertex.lon) for vertex in line.vertices) < 1e-11


def test_the_line_closes_around_an_island_and_other_lines_stay_apart():
    shore = at(*((60 * math.sin(k), 60 * math.cos(k)) for k in range(6)))
    solved = solve(frame(("A", "", shore), ("B", "island", square(0, 0, 5)), ("B", "", at((400, 0)))))
    assert sorted(line.closed for line in solved.lines) == [False, True]


def test_three_lines_meet_at_a_tripoint():
    solved = solve(
        frame(
            *(
                (party, "", [shoot(HERE, azimuth, 5e4)])
                for party, azimuth in zip("ABC", (0, 100, 230), strict=True)
            )
        )
    )
    assert [line.parties for line in solved.lines] == [("A", "B"), ("A", "C"), ("B", "C")]
    tripoints = vertices_of(solved, "tripoint")
    assert len(tripoints) == 3
    assert all(apart(each, HERE) < 1e-6 and each.controls == ("A1", "B2", "C3") for each in tripoints)


def test_four_points_equally_far_give_one_vertex_with_four_controls():
    table = frame(
        ("A", "", [shoot(HERE, a, 5e4) for a in (300, 40, 40)]),
        ("B", "", [shoot(HERE, a, 5e4) for a in (130, 200)]),
    )
    (vertex,) = vertices_of(solve(table), "turning")
    assert vertex.controls == ("A1", "A2", "B4", "B5")
    assert apart(vertex, HERE) < 1e-6


def test_the_first_party_is_on_the_left():
    (line,) = solve(frame(("B", "", at((0, -9))), ("A", "", at((0, 9))))).lines
    assert line.vertices[0].lon < line.vertices[-1].lon


@pytest.mark.parametrize("line", ["geodesic", "loxodrome"])
def test_vertices_name_their_option_and_their_feet(line):
    table = frame(
        ("A", "a", at((-60, 40), (0, 15), (30, 45), (70, 20))),
        ("B", "b", at((-80, -10), (10, -40), (90, -15))),
    )
    vertices = vertices_of(solve(table, line=line, tolerance="20m"))
    assert {"P1L1", "P1L1P1", "L1P1L1", "P1L2"} <= {vertex.option for vertex in vertices}
    places = {row.id: Position(row.lat, row.lon) for row in table.itertuples()}
    for vertex in vertices[::5]:
        assert [foot.control for foot in vertex.feet] == [name for name in vertex.controls if ".." in name]
        for foot in vertex.feet:
            segment = Leg(*map(places.get, foot.control.split("..")), LineType(line))
            assert (
                abs(reference.distance(WGS84, Position(vertex.lat, vertex.lon), segment) - vertex.distance_m)
                < 1e-6
            )
            assert reference.distance(WGS84, Position(foot.lat, foot.lon), segment) < 1e-6
            assert apart(vertex, foot) == pytest.approx(vertex.distance_m, abs=1e-6)


@pytest.mark.parametrize("centre", PLACES)
def test_the_limit_of_one_point_is_a_circle(centre):
    (line,) = solve(frame(("A", "", [centre])), distance="12M").lines
    assert line.closed
    assert {vertex.kind for vertex in line.vertices} == {"curve"}
    assert all(abs(apart(centre, vertex) - 22_224) < 1e-6 for vertex in line.vertices[::50])
    assert line.length_m == pytest.approx(2 * math.pi * 22_224, abs=1)


@pytest.mark.parametrize("centre", PLACES)
@pytest.mark.parametrize("azimuth", [0, 45])
def test_the_limit_of_two_close_points_is_two_arcs_even_on_either_side_of_a_pole(centre, azimuth):
    (line,) = solve(frame(("A", "", [centre, shoot(centre, azimuth, 1000)])), distance="3M").lines
    assert line.length_m == pytest.approx(4 * 5556 * (math.pi - math.acos(500 / 5556)), abs=1)


@pytest.mark.parametrize("part", ["", "sector"])
@pytest.mark.parametrize("pole", [90, -90])
def test_two_sectors_that_meet_at_a_pole_are_parted_by_the_meridian_between_them(pole, part):
    coasts = [
        (party, part, [Position(pole * 0.99, lon), Position(pole, lon)])
        for party, lon in (("A", 10), ("B", 70))
    ]
    vertices = [each for each in vertices_of(solve(frame(*coasts))) if each.distance_m > 1]
    assert {round(each.lon, 6) for each in vertices} == {40, -140}


def test_a_limit_has_its_arc_junctions_and_takes_in_several_parties():
    solved = solve(frame(("A", "", at((0, 0))), ("B", "", at((30, 0), (300, 0)))), distance="12M")
    assert sorted(line.parties for line in solved.lines) == [("A", "B"), ("B",)]
    assert "joint-limit" in codes(solved)
    assert [(vertex.controls, vertex.option) for vertex in vertices_of(solved, "turning")] == [
        (("A1", "B2"), "P2D2")
    ] * 2


def test_a_limit_does_not_run_inside_a_closed_baseline():
    (line,) = solve(frame(("A", "a", square(0, 0, 50))), distance="12M", tolerance="1m").lines
    assert line.length_m == pytest.approx(400e3 + 2 * math.pi * 22_224, rel=1e-4)
    assert sum(vertex.kind == "turning" for vertex in line.vertices) == 8


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (at((5, -30), (5, 30)), "segment A1..A2 of A .* crosses segment B6..B7 of B"),
        (at((0, 0), (1, 1)), "overlap: .* inside the closed part a"),
        (square(0, 0, 20)[:2], "overlaps|overlap or cross"),
        (
            [shoot(*(lambda a, b: (a, bearing(a, b), 9e3))(*square(0, 0, 20)[:2])), *at((0, -60))],
            "base point B6 .* lies on segment A1..A2",
        ),
        (at((2000, 0)), "more than twice 200 M apart"),
    ],
)
def test_baselines_with_no_true_line_are_refused(other, message):
    with pytest.raises(InputError, match=message):
        solve(frame(("A", "a", square(0, 0, 20)), ("B", "b", other)))


def test_a_loxodrome_too_near_a_pole_is_refused():
    table = frame(("A", "a", [Position(89, 0), Position(89, 40)]), ("B", "", [Position(88, 20)]))
    with pytest.raises(InputError, match="loxodrome so near a pole"):
        solve(table, line="loxodrome")


def test_a_parallel_that_is_none_is_refused():
    with pytest.raises(InputError, match="row 2: the ends of this parallel differ in latitude"):
        solve(frame(("A", "a", at((0, 0), (9, 9))), ("B", "", at((0, 30)))).assign(line="parallel"))


def test_a_line_beyond_the_cover_gets_a_finding_but_one_between_islands_does_not():
    coasts = frame(("A", "a", at((-50, 20), (50, 20))), ("B", "b", at((-50, -20), (50, -25))))
    assert codes(solve(coasts)).count("beyond-cover") == 2
    assert "beyond-cover" not in codes(
        solve(frame(("A", "a", square(0, 30, 9)), ("B", "b", square(0, -30, 9))))
    )


def test_sensitivity_and_error_ellipse_match_moving_each_control():
    azimuths, accuracies = (10, 70, 215), (1.0, 2.0, 3.0)

    def turning_point(moved=None):
        points = [shoot(HERE, azimuth, 4e4 + 0.01 * (k == moved)) for k, azimuth in enumerate(azimuths)]
        table = frame(("A", "", points[:2]), ("B", "", points[2:])).assign(accuracy_m=accuracies)
        return vertices_of(solve(table), "turning")[0]

    vertex, moves = turning_point(), []
    for k in range(3):
        moved = turning_point(k)
        angle = math.radians(bearing(vertex, moved))
        moves.append(100 * apart(vertex, moved) * np.array([math.sin(angle), math.cos(angle)]))
    assert vertex.sensitivity == pytest.approx(np.linalg.norm(moves, axis=1), rel=1e-4)
    axes, sizes, _ = np.linalg.svd(np.transpose(moves) * accuracies)
    ellipse = vertex.error_ellipse
    assert (ellipse.semi_major_m, ellipse.semi_minor_m) == pytest.approx(sizes, rel=1e-4)
    assert ellipse.azimuth_deg == pytest.approx(math.degrees(math.atan2(*axes[:, 0])) % 180, abs=0.01)


def test_weak_geometry_is_flagged():
    solved = solve(frame(("A", "", at((-1, 0))), ("B", "", at((1, 0)))))
    assert [vertex.weak for vertex in vertices_of(solved, "end", "midpoint")] == [True, False, True]
    assert solved.lines[0].vertices[0].sensitivity[0] == pytest.approx(370.4 / 2, rel=1e-2)
    assert "weak-geometry" in codes(solved)


@pytest.mark.parametrize(
    ("solver", "least", "most"), [("ball", 1e-5, 1e-3), ("carrera", 1e-8, 1e-5), ("sjoberg", 0, 1e-6)]
)
def test_another_method_places_the_vertices(solver, least, most):
    path = SHIPPED / "carrera" / "table1.csv"
    exact, other = (
        vertices_of(boundaryqa.solve(path, crs="WGS72", solver=name), "turning")
        for name in ("karney", solver)
    )
    assert {vertex.solver for vertex in other} == {solver}
    assert least < max(map(apart, exact, other)) < most


def test_a_method_that_solves_nothing_is_refused():
    with pytest.raises(InputError, match="projection solves no vertex"):
        boundaryqa.solve(SHIPPED / "carrera" / "table1.csv", crs="WGS72", solver="projection")


def test_solving_then_shifting_is_compared_with_shifting_then_solving():
    table = frame(("A", "", [Position(29, -90), Position(29.2, -89)]), ("B", "", [Position(28, -89.6)]))
    solved = boundaryqa.solve(table, crs="NAD27", to="NAD83", limit="100km")
    moved = boundaryqa.shift(table, from_="NAD27", to="NAD83").points
    (vertex,) = vertices_of(solved, "turning")
    assert all(abs(apart(vertex, each) - vertex.distance_m) < 1e-3 for each in moved)
    assert solved.operations[0].code == "EPSG:1241"
    assert 1e-3 < solved.solve_then_shift_offset_m < 2
