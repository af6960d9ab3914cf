"""Answer the two questions that the tenement-boundary paper leaves open, as Markdown tables.

How accurate are its algorithms on long lines? What segment size does an area need?
Every figure is the worst over seeded random figures on WGS 84, measured against the reference.

    python benchmarks/tenement_questions.py [--cases N] [--seed N] [--lengths-km KM ...]
"""

import argparse
import math
import random
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

from boundaryqa import reference
from boundaryqa.geodesy import WGS84, Leg, LineType, Position
from boundaryqa.geodesy.problems import Area, Crossing, Direct, Inverse, Nearest, Problem, Solution, Solver
from boundaryqa.solvers import projection
from boundaryqa.solvers.projection.area import enclosed, lune_strip, projected_strip
from boundaryqa.solvers.projection.crossing import cross_tracks
from boundaryqa.solvers.projection.geodesic import Geodesic
from boundaryqa.solvers.projection.legs import track_of
from boundaryqa.solvers.projection.surface import eastward, surface_of
from boundaryqa.solvers.projection.track import Station

SURFACE = surface_of(WGS84)
LENGTHS_KM = (10, 100, 500, 1000, 2000, 3000, 5000, 10_000)
SEGMENTS_A_SIDE = (10, 100, 1000)
TOLERANCES_M2 = {"1 km²": 1e6, "1 ha": 1e4, "100 m²": 100.0, "1 m²": 1.0}


@dataclass(frozen=True)
class Figure:
    """A geodesic leg, and problems of the same size built on it."""

    leg: Leg
    direct: Direct
    crossing: Crossing
    nearest: Nearest
    triangle: Area


@cache
def answer(solver: Solver, problem: Problem) -> Solution:
    solution = solver(problem)
    if not solution.solved:
        raise SystemExit(f"{problem} was {solution.status}: {solution.reason}")
    return solution


def truth(problem: Problem) -> Solution:
    return answer(reference.solve, problem)


def ours(problem: Problem) -> Solution:
    return answer(projection.solve, problem)


def draw_figure(draw: random.Random, length_m: float) -> Figure:
    """A leg centred within 60° of the equator, another across it, and a point half a length abeam."""
    centre = Position(draw.uniform(-60, 60), draw.uniform(-180, 180))
    azimuth = draw.uniform(0, 360)

    def point(turn: float, share: float) -> Position:
        return ours(Direct(WGS84, centre, azimuth + turn, share * length_m)).position

    leg = Leg(point(0, -0.5), point(0, 0.5))
    turn, share = draw.uniform(45, 135), draw.uniform(0.2, 0.8)
    across = Leg(point(turn, share - 1), point(turn, share))
    apex = point(90, math.sqrt(0.75))
    return Figure(
        leg,
        Direct(WGS84, centre, azimuth, length_m),
        Crossing(WGS84, leg, across),
        Nearest(WGS84, leg, point(draw.uniform(60, 120), 0.5)),
        Area(WGS84, (leg, Leg(leg.end, apex), Leg(apex, leg.start))),
    )


def number(value: float | None) -> float:
    if value is None or not math.isfinite(value):
        raise SystemExit(f"a solution holds {value} where a number belongs")
    return value


def papers_geodesic(leg: Leg) -> Geodesic:
    """The line shot along the corrected plane curve, with no step to close it on the far terminal."""
    curve = ours(Inverse(WGS84, leg))
    assert curve.azimuths_deg is not None
    return Geodesic(SURFACE, leg.start, math.radians(curve.azimuths_deg[0]), number(curve.distance_m))


def papers_foot(problem: Nearest) -> Position:
    """Cut again the section with the least sum of plane-curve distances, until it is a millimetre long."""
    line = papers_geodesic(problem.leg)
    low, high = 0.0, 1.0
    while (high - low) * line.length_m > 1e-3:
        string = [low + (high - low) * index / 10 for index in range(11)]
        sights = (Inverse(WGS84, Leg(problem.point, line.position(fraction))) for fraction in string)
        sums = [sum(pair) for pair in pairwise(number(ours(sight).distance_m) for sight in sights)]
        least = sums.index(min(sums))
        low, high = string[least], string[least + 1]
    return line.position((low + high) / 2)


def position_error(position: Position, problem: Problem) -> float:
    return SURFACE.chord(position, truth(problem).position)


def length_error(problem: Problem) -> float:
    return abs(number(ours(problem).distance_m) - number(truth(problem).distance_m))


def area_error(solution: Solution, problem: Area) -> float:
    return abs(number(solution.area_m2) - number(truth(problem).area_m2))


def papers_errors(figure: Figure) -> list[float]:
    line = papers_geodesic(figure.leg)
    crossing = cross_tracks(line, papers_geodesic(figure.crossing.second), {})
    return [
        length_error(Inverse(WGS84, figure.leg)),
        SURFACE.chord(line.position(1.0), figure.leg.end),
        position_error(crossing.position, figure.crossing),
        position_error(papers_foot(figure.nearest), figure.nearest),
        area_error(enclosed([papers_geodesic(leg) for leg in figure.triangle.ring]), figure.triangle),
    ]


def solvers_errors(figure: Figure) -> list[float]:
    placed = (figure.direct, figure.crossing, figure.nearest)
    return [
        length_error(Inverse(WGS84, replace(figure.leg, line=LineType.LOXODROME))),
        *(position_error(ours(problem).position, problem) for problem in placed),
        area_error(ours(figure.triangle), figure.triangle),
    ]


def string_of(leg: Leg, segments: int) -> list[Station]:
    """The leg in equal segments, ending exactly on its far terminal's meridian."""
    track = track_of(SURFACE, leg)
    string = [track.at(index / segments) for index in range(segments)]
    return [*string, track.at(1.0)._replace(lon=eastward(leg.start.lon, leg.end.lon))]


def segmenting_errors(triangle: Area, segments: int) -> list[float]:
    """The error of the plain sums by projection and by lunes, and the larger as a share of the rule."""
    strings = [string_of(leg, segments) for leg in triangle.ring]
    hemisphere = math.tau * SURFACE.lune(math.pi / 2)  # what a pole inside the ring adds to a sum
    true_m2 = number(truth(triangle).area_m2)
    errors = [
        abs(math.remainder(math.fsum(strip(SURFACE, each) for each in strings) + true_m2, hemisphere))
        for strip in (projected_strip, lune_strip)
    ]
    sides = [track_of(SURFACE, leg).length_m for leg in triangle.ring]
    highest = max(abs(station.lat) for string in strings for station in string)
    rule = sum(sides) * (max(sides) / segments) ** 2 * math.tan(highest) / (8 * SURFACE.a)
    return [*errors, max(errors) / rule]


def worst(rows: Iterable[Sequence[float]]) -> list[float]:
    return [max(map(number, column)) for column in zip(*rows, strict=True)]


def figures(value: float) -> str:
    """Two significant figures."""
    rounded = float(f"{value:.2g}")
    if rounded >= 10:
        return f"{rounded:,.0f}"
    return f"{rounded:.2g}" if rounded >= 1e-3 or rounded == 0 else f"{rounded:.1e}"


def metres(value: float) -> str:
    units = ((1e3, "km"), (1.0, "m"), (1e-3, "mm"), (1e-6, "µm"), (1e-9, "nm"))
    size, name = next((unit for unit in units if float(f"{value:.2g}") >= unit[0]), units[-1])
    return f"{figures(value / size)} {name}"


def square_metres(value: float) -> str:
    return f"{figures(value / 1e6)} km²" if value >= 1e6 else f"{figures(value)} m²"


def table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---:"] * len(headings), *rows]
    return "\n".join([f"### {title}", "", *(f"| {' | '.join(cells)} |" for cells in lines)])


def error_row(length_m: float, errors: Sequence[float]) -> list[str]:
    return [metres(length_m), *map(metres, errors[:-1]), square_metres(errors[-1])]


def segment_tables(sets: dict[float, list[Figure]]) -> list[str]:
    measured, needed = [], []
    for length_m, drawn in sets.items():
        errors = [worst(segmenting_errors(each.triangle, n) for each in drawn) for n in SEGMENTS_A_SIDE]
        cells = (f"{square_metres(projected)} / {square_metres(lunes)}" for projected, lunes, _ in errors)
        measured.append([metres(length_m), *cells, figures(max(share for *_, share in errors))])
        # The error goes as the square of the segment, so scale from the finest cut.
        segment_m, error_m2 = length_m / SEGMENTS_A_SIDE[-1], max(errors[-1][:2])
        sizes = (segment_m * math.sqrt(tolerance / error_m2) for tolerance in TOLERANCES_M2.values())
        needed.append([metres(length_m), *(metres(size) if size < length_m else "whole" for size in sizes)])
    headings = ["Side", *(f"{count:,} segments a side" for count in SEGMENTS_A_SIDE), "Share of the rule"]
    return [
        table("Area error of plain segmenting (projection / lunes)", headings, measured),
        table("Segment size for an area of a given accuracy", ["Side", *TOLERANCES_M2], needed),
    ]


def report(lengths_km: Sequence[float], cases: int, seed: int) -> str:
    draw = random.Random(seed)
    sets = {km * 1e3: [draw_figure(draw, km * 1e3) for _ in range(cases)] for km in lengths_km}
    paper = table(
        "Error of the paper's algorithms",
        ["Line", "Plane-curve length", "Miss at the far terminal", "Crossing", "Nearest point", "Area"],
        (error_row(length_m, worst(map(papers_errors, drawn))) for length_m, drawn in sets.items()),
    )
    solver = table(
        "Error with the geodesic closed on its terminal",
        ["Line", "Loxodrome length", "Direct geodesic", "Crossing", "Nearest point", "Area"],
        (error_row(length_m, worst(map(solvers_errors, drawn))) for length_m, drawn in sets.items()),
    )
    return "\n\n".join([paper, solver, *segment_tables(sets)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--cases", type=int, default=30, help="figures of each length (default 30)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--lengths-km", type=float, nargs="+", default=LENGTHS_KM, metavar="KM")
    options = parser.parse_args()
    if options.cases < 1 or not all(1 <= km <= 10_000 for km in options.lengths_km):
        parser.error("give at least one case, and lengths from 1 to 10000 km")
    sys.stdout.buffer.write(f"{report(options.lengths_km, options.cases, options.seed)}\n".encode())


if __name__ == "__main__":
    main()
