"""Ball's options against the exact chord model, and against truth shot with GeographicLib."""

import itertools
import math
import random
from dataclasses import replace

import mpmath
import pytest

from boundaryqa.geodesy import CLARKE_1866, WGS72, WGS84, Ellipsoid, Leg, LineType, Position
from boundaryqa.geodesy.problems import (
    AtDistance,
    Inverse,
    Midpoint,
    OnBisector,
    OnPerpendicular,
    Status,
    TurningPoint,
    ball_option,
)
from boundaryqa.reference.chords import solve_chord_model
from boundaryqa.solvers.ball import solve
from support import apart, bearing, carrera_table, geodesic, shoot

OPTIONS = ("P1P1", "P2P1", "P2D2", "P1L1", "P1L1P1", "L1P1L1", "L2BL1", "P1L2", "P2L1", "L2L1")
MILE = 1852.0
SPHERE = Ellipsoid("sphere", 6371000.0, 0)
ELLIPSOIDS = (WGS84, CLARKE_1866, SPHERE, Ellipsoid("flattest", 6378137.0, 100.0))
PLACES = tuple(
    Position(*each) for each in ((46, -64), (0, 0), (0, 90), (-17, 180), (-60, -90), (89.9, 30), (-90, 0))
)
OPEN_SEA = Position(27.0, -91.0)


def build(option, centre, distance, azimuths, ellipsoid=WGS84, reaches=(0.2, 0.3)):
    """A problem whose true answer is `centre`, with its features at `azimuths`, in clockwise order.

    A segment runs clockwise, from `reaches[0]` times the distance before its foot to `reaches[1]` after.
    """

    def point(azimuth):
        return shoot(centre, azimuth, distance, ellipsoid)

    def branch(azimuth, turn, reach):
        onward = geodesic(ellipsoid).Direct(centre.lat, centre.lon, azimuth, distance)["azi2"]
        return shoot(point(azimuth), onward + turn, reach * distance, ellipsoid)

    def segment(azimuth):
        return Leg(branch(azimuth, -90, reaches[0]), branch(azimuth, 90, reaches[1]))

    first, second, _ = azimuths
    feature = segment if option in ("P1L1", "L1P1L1") else point
    match option:
        case "P1P1" | "P1L1":
            return Midpoint(ellipsoid, point(first + 180), feature(first))
        case "P2D2":
            side = "right" if (second - first) % 360 < 180 else "left"
            return AtDistance(ellipsoid, point(first), point(second), distance, side)
        case "P1L1P1" | "L1P1L1":
            fraction = reaches[0] / sum(reaches)
            return OnPerpendicular(ellipsoid, segment(first), fraction, feature(second), "right")
        case "L2BL1":
            before, after = branch(first, -50, reaches[0]), branch(first, 50, reaches[1])
            return OnBisector(ellipsoid, Leg(before, point(first)), Leg(point(first), after), segment(second))
    segments = ("P2P1", "P2L1", "P1L2", "L2L1").index(option)
    features = tuple((segment if index < segments else point)(each) for index, each in enumerate(azimuths))
    return TurningPoint(ellipsoid, features, clockwise=True)


def spread(first):
    return first, first + 130, first + 235


def implementation_error(problem, guess):
    solution, exact = solve(problem), solve_chord_model(problem, guess=guess)
    assert solution.solved, solution.reason
    assert exact.solved, exact.reason
    return apart(solution.position, exact.position, problem.ellipsoid)


def assert_within_accuracy(problem, truth):
    solution = solve(problem)
    assert solution.solved, solution.reason
    assert apart(solution.position, truth, problem.ellipsoid) <= solution.accuracy
    return solution


@pytest.mark.parametrize("option", OPTIONS)
def test_every_orientation_is_within_a_micrometre_of_the_chord_model(option):
    distances = itertools.cycle([3 * MILE, 12 * MILE, 24 * MILE, 100 * MILE, 200 * MILE])
    for centre, azimuth in itertools.product(PLACES, range(0, 360, 45)):
        problem = build(option, centre, next(distances), spread(azimuth))
        assert ball_option(problem) == option
        assert implementation_error(problem, centre) < 1e-6


@pytest.mark.parametrize("lat", [0.0, 45.0, -70.0])
@pytest.mark.parametrize("lon", [0.0, 90.0, 180.0, -37.0])
@pytest.mark.parametrize("quarter_turns", range(4))
def test_segments_exactly_east_west_and_north_south(lat, lon, quarter_turns):
    """Here the printed slopes divide by zero."""

    def at(east, north):
        turned = complex(east, north) * (1, 1j, -1, -1j)[quarter_turns]
        return Position(lat + turned.imag / 8, lon + turned.real / 8 / math.cos(math.radians(lat)))

    south, north = Leg(at(-1, -1), at(1, -1)), Leg(at(-1, 1), at(1, 1))
    west = Leg(at(-1, -0.75), at(-1, 0.75))
    problems = [
        Midpoint(WGS84, at(-1, 0), at(1, 0)),
        Midpoint(WGS84, at(0, 1), south),
        TurningPoint(WGS84, (at(-1, -1), at(1, -1), at(1, 1))),
        TurningPoint(WGS84, (south, at(-0.75, 0.75), at(0.75, 0.75))),
        TurningPoint(WGS84, (south, at(1, 0), north)),
        TurningPoint(WGS84, (south, west, north)),
        AtDistance(WGS84, at(-1, -1), at(1, -1), 20_000.0),
        OnPerpendicular(WGS84, south, 0.5, at(0, 1)),
        OnPerpendicular(WGS84, south, 0.4, north),
        OnBisector(WGS84, Leg(at(0.5, 1), at(0.5, 0.5)), Leg(at(0.5, 0.5), at(1, 0.5)), south),
    ]
    assert {ball_option(problem) for problem in problems} == set(OPTIONS)
    for problem in problems:
        assert implementation_error(problem, at(0, 0)) < 1e-6


def test_carreras_seventeen_turning_points():
    table, found = carrera_table(1), 0
    for names in itertools.combinations(table, 3):
        if len({name[0] for name in names}) == 1:
            continue
        problem = TurningPoint(WGS72, tuple(table[name] for name in names))
        solution = solve(problem)
        if solution.solved and all(
            apart(solution.position, each, WGS72) > solution.distance_m - 1 for each in table.values()
        ):
            found += 1
            printed = min(carrera_table(2).values(), key=lambda each: apart(each, solution.position, WGS72))
            assert implementation_error(problem, printed) < 1e-6
    assert found == 17


@pytest.mark.parametrize(
    ("distance", "figure"), [(12 * MILE, 0.14e-3), (100 * MILE, 0.08), (200 * MILE, 0.66), (1e6, 12.9)]
)
def test_method_error_of_three_points_is_left_in_the_answer(distance, figure):
    centres = [Position(lat, 10.0) for lat in (0, 30, 60)]
    errors = [
        apart(solve(build("P2P1", centre, distance, spread(azimuth))).position, centre)
        for centre, azimuth in itertools.product(centres, range(0, 360, 30))
    ]
    assert figure / 3 < max(errors) < figure * 3


def test_a_given_distance_is_a_chord_and_the_reported_one_is_not():
    problem = build("P2D2", OPEN_SEA, 200 * MILE, spread(20), SPHERE)
    radius = SPHERE.semi_major_axis
    arc = 2 * radius * math.asin(200 * MILE / (2 * radius))
    solution = solve(problem)
    assert apart(solution.position, problem.first, SPHERE) == pytest.approx(arc, abs=1e-6)
    assert solution.distance_m == pytest.approx(arc, abs=1e-6)


@pytest.mark.parametrize("option", OPTIONS)
def test_accuracy_bounds_the_method_error_and_is_close_to_it(option):
    for distance, centre in itertools.product((5.0, 12 * MILE, 200 * MILE, 1e6), PLACES):
        for index, ellipsoid in enumerate(ELLIPSOIDS):
            problem = build(option, centre, distance, spread(37 * index + centre.lon), ellipsoid)
            solution = assert_within_accuracy(problem, centre)
            assert abs(solution.distance_m - distance) <= solution.accuracy
            next_order = ellipsoid.eccentricity_squared * distance * (distance / 6.4e6) ** 2 / 4
            assert solution.accuracy < 1.2 * apart(solution.position, centre, ellipsoid) + next_order + 1e-5


@pytest.mark.parametrize("option", OPTIONS)
def test_weak_geometry_never_gives_a_wrong_point(option):
    generator, solved = random.Random(option), 0
    for _ in range(150):
        centre = Position(generator.uniform(-90, 90), generator.uniform(-180, 180))
        first, gap = generator.uniform(0, 360), 10 ** generator.uniform(-2, 2)
        reaches = [math.radians(gap) * generator.uniform(0.01, 0.4) for _ in range(2)]
        distance, ellipsoid = 10 ** generator.uniform(0, 7), generator.choice(ELLIPSOIDS)
        problem = build(option, centre, distance, (first, first + gap, first + 2.3 * gap), ellipsoid, reaches)
        if (solution := solve(problem)).solved:
            solved += 1
            assert apart(solution.position, centre, ellipsoid) <= solution.accuracy
    assert solved > 60


def test_the_sense_chooses_between_two_roots():
    shore = Leg(Position(0.0, -3.0), Position(0.0, 3.0))
    features = (shore, Position(0.2, 0.0), Position(0.6, 0.1))
    roots = {sense: solve(TurningPoint(WGS84, features, sense)) for sense in (True, False)}
    for sense, root in roots.items():
        to_shore, first, second = 180.0, *(bearing(root.position, each) for each in features[1:])
        assert ((first - to_shore) % 360 < (second - to_shore) % 360) is sense
    assert solve(TurningPoint(WGS84, features)) == min(roots.values(), key=lambda root: root.distance_m)


@pytest.mark.parametrize("option", ["P2P1", "P2L1", "P1L2", "L2L1"])
def test_features_come_in_any_order(option):
    features = build(option, OPEN_SEA, 12 * MILE, spread(10)).features
    for order in itertools.permutations(range(3)):
        clockwise = (order[1] - order[0]) % 3 == 1
        problem = TurningPoint(WGS84, tuple(features[index] for index in order), clockwise)
        assert_within_accuracy(problem, OPEN_SEA)
        assert not solve(replace(problem, clockwise=not clockwise)).solved


def test_a_nearer_root_with_its_foot_off_the_segment_is_passed_over():
    problem = build("P2L1", OPEN_SEA, 12 * MILE, (0, 60, 90), reaches=(0.05, 0.05))
    longer = build("P2L1", OPEN_SEA, 12 * MILE, (0, 60, 90), reaches=(3, 3))
    assert solve(replace(longer, clockwise=None)).distance_m < 11 * MILE
    assert_within_accuracy(replace(problem, clockwise=None), OPEN_SEA)


@pytest.mark.parametrize("option", ["P1L1", "P2L1", "P1L2", "L2L1"])
def test_a_foot_may_be_at_an_end_but_not_beyond_it(option):
    distance = 3 * MILE
    assert_within_accuracy(build(option, OPEN_SEA, distance, spread(15), reaches=(0, 0.3)), OPEN_SEA)
    beyond = build(option, OPEN_SEA, distance, spread(15), reaches=(-0.002 / distance, 0.3))
    assert not solve(beyond).solved


@pytest.mark.parametrize("option", ["P1L1P1", "L1P1L1"])
@pytest.mark.parametrize("fraction", [0.0, 1.0])
def test_perpendiculars_at_the_ends(option, fraction):
    problem = build(option, OPEN_SEA, 12 * MILE, spread(70))
    segment = build(option, OPEN_SEA, 12 * MILE, spread(70), reaches=(fraction, 1 - fraction)).segment
    problem = replace(problem, segment=segment, fraction=fraction)
    assert_within_accuracy(replace(problem, side=None), OPEN_SEA)
    assert implementation_error(problem, OPEN_SEA) < 1e-6
    assert not solve(replace(problem, side="left")).solved


@pytest.mark.parametrize("option", ["P1L2", "L2L1"])
@pytest.mark.parametrize("half_turn", [0.5, 10, 60])
def test_segments_that_meet_in_a_bay(option, half_turn):
    for azimuth in range(0, 360, 45):
        problem = build(
            option, OPEN_SEA, 12 * MILE, (azimuth - half_turn, azimuth + half_turn, azimuth + 170), SPHERE
        )
        first, second, third = problem.features
        radius = SPHERE.semi_major_axis
        to_corner = radius * math.atan(math.tan(12 * MILE / radius) / math.cos(math.radians(half_turn)))
        corner = shoot(OPEN_SEA, azimuth, to_corner, SPHERE)
        problem = replace(problem, features=(Leg(first.start, corner), Leg(corner, second.end), third))
        assert_within_accuracy(problem, OPEN_SEA)
        assert implementation_error(problem, OPEN_SEA) < 1e-6
        assert implementation_error(replace(problem, ellipsoid=WGS84), OPEN_SEA) < 1e-6


def test_a_corner_may_be_walked_either_way():
    problem = build("L2BL1", OPEN_SEA, 12 * MILE, spread(200))
    first, second = (Leg(leg.end, leg.start) for leg in (problem.second, problem.first))
    assert_within_accuracy(replace(problem, first=first, second=second), OPEN_SEA)


def test_the_midpoint_of_a_point_and_itself():
    assert_within_accuracy(Midpoint(WGS84, OPEN_SEA, OPEN_SEA), OPEN_SEA)


SHORE = Leg(Position(0.0, -1.0), Position(0.0, 1.0))
ROCK, REEF = Position(0.2, 0.0), Position(0.6, 0.0)


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (Inverse(WGS84, SHORE), "no option"),
        (AtDistance(WGS84, ROCK, SHORE, 30_000.0), "no option"),
        (Midpoint(WGS84, ROCK, replace(SHORE, line=LineType.LOXODROME)), "loxodrome"),
        (TurningPoint(WGS84, (ROCK, REEF, replace(SHORE, line=LineType.PARALLEL))), "parallel"),
        (Midpoint(WGS84, ROCK, Position(math.nan, 0.0)), "not a latitude"),
        (Midpoint(WGS84, ROCK, Position(91.0, 0.0)), "not a latitude"),
        (Midpoint(WGS84, ROCK, Leg(REEF, REEF)), "longer than 0"),
        (Midpoint(WGS84, Position(10.0, 20.0), Position(-10.1, -160.2)), "too far"),
        (Midpoint(WGS84, Position(1.0, 180.0), SHORE), "too far"),
        (Midpoint(WGS84, Position(0.001, 0.0), SHORE), "stray"),
        (AtDistance(WGS84, ROCK, REEF, math.nan), "distance"),
        (AtDistance(WGS84, ROCK, REEF, 1.9e7), "distance"),
        (TurningPoint(WGS84, (ROCK, REEF, Position(1.0, 0.0))), "too far"),
        (TurningPoint(WGS84, (ROCK, REEF, ROCK)), "coincides"),
        (TurningPoint(WGS84, (ROCK, SHORE.end, SHORE)), "coincides"),
        (OnPerpendicular(WGS84, SHORE, 1.5, ROCK), "fraction"),
        (OnBisector(WGS84, SHORE, Leg(ROCK, REEF), SHORE), "does not end"),
        (OnBisector(WGS84, SHORE, Leg(SHORE.end, Position(0.0, 2.0)), Leg(ROCK, REEF)), "in line"),
    ],
)
def test_declined(problem, reason):
    solution = solve(problem)
    assert solution.status is Status.DECLINED
    assert reason in solution.reason


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (TurningPoint(WGS84, (ROCK, REEF, SHORE)), "equally near"),
        (TurningPoint(WGS84, (ROCK, Position(-0.3, 0.1), SHORE)), "no root"),
        (AtDistance(WGS84, ROCK, REEF, 1000.0), "no root"),
        (Midpoint(WGS84, Position(0.5, 2.0), SHORE), "beyond"),
    ],
)
def test_failed(problem, reason):
    solution = solve(problem)
    assert solution.status is Status.FAILED
    assert reason in solution.reason


def degenerate_problems(count):
    """Features on a coarse grid, so that they repeat, cross, run parallel, and lie on poles and antipodes."""
    generator = random.Random(0)

    def point():
        return Position(generator.choice(lats), generator.choice(lons))

    def leg():
        return Leg(point(), point())

    def feature():
        return generator.choice((point, leg))()

    for _ in range(count):
        ellipsoid, corner = generator.choice(ELLIPSOIDS), Position(0.0, 0.0)
        lats, lons = generator.choice([((-1, 0, 1, 2),) * 2, ((-90, 0, 1, 89, 90), (0, 1, 90, 180))])
        yield Midpoint(ellipsoid, point(), feature())
        yield TurningPoint(ellipsoid, (feature(), feature(), feature()))
        yield AtDistance(ellipsoid, point(), point(), 2e5)
        yield OnPerpendicular(ellipsoid, leg(), generator.choice((0, 0.5, 1)), feature())
        yield OnBisector(ellipsoid, Leg(point(), corner), Leg(corner, point()), leg())


def test_degenerate_features_give_a_finite_answer_or_a_reason():
    for problem in degenerate_problems(500):
        solution = solve(problem)
        if solution.solved:
            assert math.isfinite(solution.position.lat + solution.position.lon + solution.accuracy)
        else:
            assert solution.reason


def test_the_chord_model_is_exact_for_points_on_a_sphere():
    for option in ("P1P1", "P2P1"):
        problem = build(option, OPEN_SEA, 1e6, spread(25), SPHERE)
        exact = solve_chord_model(problem, guess=Position(28.0, -90.0))
        assert apart(exact.position, OPEN_SEA, SPHERE) < 1e-8
        assert exact.distance_m == pytest.approx(2 * 6371000 * math.sin(1e6 / 2 / 6371000), abs=1e-8)


@pytest.mark.parametrize("option", OPTIONS)
def test_the_chord_model_holds_when_its_digits_are_doubled(option):
    problem, precision = build(option, OPEN_SEA, 200 * MILE, spread(25)), mpmath.mp.prec
    exact = solve_chord_model(problem, guess=OPEN_SEA)
    assert exact.solved
    assert exact.positions == solve_chord_model(problem, guess=Position(27.1, -91.1), digits=80).positions
    assert mpmath.mp.prec == precision


def test_the_chord_model_gives_no_point_without_a_root():
    assert solve_chord_model(AtDistance(WGS84, ROCK, REEF, 1000.0), guess=OPEN_SEA).status is Status.FAILED
    assert solve_chord_model(TurningPoint(WGS84, (ROCK, ROCK, REEF)), guess=OPEN_SEA).status is Status.FAILED
    for problem in (
        Inverse(WGS84, SHORE),
        Midpoint(WGS84, ROCK, replace(SHORE, line=LineType.LOXODROME)),
        Midpoint(WGS84, ROCK, Position(math.nan, 0.0)),
    ):
        assert solve_chord_model(problem, guess=OPEN_SEA).status is Status.DECLINED
