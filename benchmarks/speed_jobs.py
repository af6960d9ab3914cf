"""The jobs that speed.py times, and their peers."""

import os
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas
from numpy.typing import NDArray
from pyproj import Geod, Proj

import boundaryqa

GEOD = Geod(ellps="WGS84")
MILLION = 1_000_000
Floats: TypeAlias = NDArray[np.float64]


class NotAvailableError(Exception):
    pass


class Job(NamedTuple):
    run: Callable[[], Any]
    remark: Callable[[Any], str] = lambda answer: ""
    in_process: bool = True


Side: TypeAlias = Callable[[float], Job]


class Row(NamedTuple):
    work: str
    ours: Side
    peer: Side
    target: float | None


def external(*parts: str) -> Path:
    if not (folder := os.environ.get("BOUNDARYQA_EXTERNAL_DATA")):
        raise NotAvailableError("BOUNDARYQA_EXTERNAL_DATA is not set")
    return Path(folder, *parts)


def florida_cuba(_scale: float) -> pandas.DataFrame:
    return pandas.read_csv(external("coasts", "florida-cuba-full.csv"))


def rough_coasts(count: int, scale: float) -> pandas.DataFrame:
    """Two coasts 1,000 km long and 170 km apart, each a seeded random walk that is the same at any count."""
    coasts = []
    for seed, (party, lat) in enumerate((("A", 25.0), ("B", 23.5))):
        walk = np.random.default_rng(seed).normal(size=(2, MILLION // 2)).cumsum(axis=1)
        walk = 4e-4 * (walk - np.outer(walk[:, -1], np.linspace(0, 1, MILLION // 2)))
        columns = {"party": party, "lat": lat + walk[0], "lon": np.linspace(-86, -76, MILLION // 2) + walk[1]}
        coasts.append(pandas.DataFrame(columns)[:: round(MILLION / count / scale)])
    return pandas.concat(coasts, ignore_index=True)


def smooth_coasts(scale: float) -> pandas.DataFrame:
    """The hardest case: every one of 30,000 points controls the line."""
    lon = np.linspace(-86, -76, round(15_000 * scale))
    north = pandas.DataFrame({"party": "A", "lat": 25 + 0.1 * np.sin(3 * lon), "lon": lon})
    south = pandas.DataFrame({"party": "B", "lat": 23.5 + 0.1 * np.sin(2 * lon), "lon": lon + 1e-5})
    return pandas.concat([north, south], ignore_index=True)


def solving(coasts: Callable[[float], pandas.DataFrame], scale: float, *, points_only: bool = True) -> Job:
    table = coasts(scale)

    def remark(solved: Any) -> str:
        vertices = [vertex for line in solved.lines for vertex in line.vertices]
        error = (
            f", {imbalance(table, np.array([(v.lon, v.lat) for v in vertices])):.1g} m" if points_only else ""
        )
        return f"{len(vertices):,} vertices{error}"

    return Job(lambda: boundaryqa.solve(table, crs="WGS84", points_only=points_only), remark)


def voronoi(coasts: Callable[[float], pandas.DataFrame], scale: float) -> Job:
    """In UTM. Whole cells are asked for, as GEOS gives those several times faster than bare edges."""
    import shapely

    table, utm = coasts(scale).drop_duplicates(["lat", "lon"]), Proj(proj="utm", zone=17, ellps="WGS84")
    lon, lat, is_first = (
        table.lon.to_numpy(),
        table.lat.to_numpy(),
        (table.party == table.party.iloc[0]).to_numpy(),
    )

    def run() -> Floats:
        cells = shapely.voronoi_polygons(shapely.multipoints(np.column_stack(utm(lon, lat))), ordered=True)
        corners, cell = shapely.get_coordinates(shapely.get_parts(cells), return_index=True)
        x, ours = corners[:, 0], is_first[cell]
        maybe = np.isin(x, np.intersect1d(x[ours], x[~ours]))
        as_one = corners[maybe].view(complex).ravel()
        shared = np.intersect1d(as_one[ours[maybe]], as_one[~ours[maybe]])
        return np.column_stack(utm(shared.real, shared.imag, inverse=True))

    return Job(run, lambda corners: f"{imbalance(table, corners):,.0f} m")


def imbalance(table: pandas.DataFrame, vertices: Floats) -> float:
    """The greatest difference between the two coasts' distances, over up to 40 vertices within 200 M."""
    worst, sample = 0.0, vertices[:: 1 + len(vertices) // 40]
    coasts = [(rows.lon.to_numpy(), rows.lat.to_numpy()) for _, rows in table.groupby("party")]
    for x, y in sample:
        one, other = (
            GEOD.inv(np.full(len(lon), x), np.full(len(lon), y), lon, lat)[2].min() for lon, lat in coasts
        )
        worst = max(worst, abs(one - other)) if one < 370_401 else worst
    return worst


def certifying(count: int, scale: float) -> Job:
    """A true list with a point for every twenty base points, and its legs."""
    table = rough_coasts(count, scale)
    line = max(boundaryqa.solve(table, crs="WGS84").lines, key=lambda each: each.length_m)
    lat, lon = np.array([(vertex.lat, vertex.lon) for vertex in line.vertices]).T
    azimuth, _, length = GEOD.inv(lon[:-1], lat[:-1], lon[1:], lat[1:])
    ends = np.append(0, np.cumsum(length))
    along = np.union1d(ends[:-1], np.linspace(0, ends[-1], len(table) // 20, endpoint=False))
    leg = np.searchsorted(ends, along, "right") - 1
    listed = np.column_stack(GEOD.fwd(lon[leg], lat[leg], azimuth[leg], along - ends[leg])[1::-1])
    return Job(
        lambda: boundaryqa.certify(listed, table, crs="WGS84"),
        lambda result: f"{len(listed):,} points {result.verdict}",
    )


def triplets(scale: float) -> tuple[Floats, Floats, Floats, Floats]:
    """Centres anywhere, and three base points 12 to 200 M from each."""
    dice, count = np.random.default_rng(0), round(100_000 * scale)
    lat, lon = np.degrees(np.arcsin(dice.uniform(-1, 1, count))), dice.uniform(-180, 180, count)
    azimuth = dice.uniform(0, 360, (count, 1)) + np.cumsum(dice.uniform(20, 115, (count, 3)), axis=1)
    reach = np.repeat(dice.uniform(22_224, 370_400, count), 3)
    base_lon, base_lat, _ = GEOD.fwd(np.repeat(lon, 3), np.repeat(lat, 3), azimuth.ravel(), reach)
    return lat, lon, base_lat.reshape(-1, 3), base_lon.reshape(-1, 3)


def turning(scale: float) -> Job:
    from boundaryqa.geodesy import WGS84
    from boundaryqa.geodesy.cores import using_cores
    from boundaryqa.solvers.karney.batch import turning_points

    lat, lon, base_lat, base_lon = triplets(scale)

    def run() -> tuple[Floats, Floats]:
        with using_cores(None):
            return turning_points(WGS84, base_lat, base_lon)

    return Job(run, lambda found: f"{GEOD.inv(lon, lat, found[1], found[0])[2].max():.1g} m")


def inverses(scale: float) -> Job:
    lat, lon, base_lat, base_lon = triplets(scale)
    return Job(partial(GEOD.inv, lon, lat, base_lon[:, 0].copy(), base_lat[:, 0].copy()))


def random_lines() -> list[list[float]]:
    return list((np.random.default_rng(0).uniform(-1, 1, (100, 4)) * [90, 180, 90, 180]).tolist())


def reference_inverses(_scale: float) -> Job:
    from boundaryqa import reference
    from boundaryqa.geodesy import WGS84, Leg, Position
    from boundaryqa.geodesy.problems import Inverse

    problems = [Inverse(WGS84, Leg(Position(a, b), Position(c, d))) for a, b, c, d in random_lines()]
    return Job(lambda: [reference.solve_exactly(problem) for problem in problems])


def geographiclib_inverses(_scale: float) -> Job:
    from geographiclib.geodesic import Geodesic

    ends = random_lines()
    return Job(lambda: [Geodesic.WGS84.Inverse(*each) for each in ends])


def cook_islands() -> tuple[Path, Path]:
    folder = external("boundaries", "cook_islands_2020")
    return folder / "limit_12M.csv", folder / "basepoints.csv"


def certifying_cook(_scale: float) -> Job:
    options: dict[str, Any] = {"crs": "WGS84", "distance": "12M", "unordered": True, "tolerance": "1m"}
    return Job(partial(boundaryqa.certify, *cook_islands(), **options))


def all_against_all(_scale: float) -> Job:
    from boundaryqa.formats import read_points

    limit, base = (read_points(path, {"crs": "WGS84"}) for path in cook_islands())
    ones = np.ones(len(base))
    return Job(
        lambda: [
            GEOD.inv(lon * ones, lat * ones, base.lon, base.lat)[2].min()
            for lat, lon in zip(limit.lat, limit.lon, strict=True)
        ]
    )


def starting(arguments: list[str], _scale: float) -> Job:
    return Job(
        partial(subprocess.run, [sys.executable, *arguments], capture_output=True, check=True),
        in_process=False,
    )


_MILLION, _TENTH = partial(rough_coasts, MILLION), partial(rough_coasts, MILLION // 10)
ROWS = {
    "points": Row(
        "`solve`, Florida and Cuba, 31,047 points",
        partial(solving, florida_cuba),
        partial(voronoi, florida_cuba),
        1,
    ),
    "segments": Row(
        "The same as segments",
        partial(solving, florida_cuba, points_only=False),
        partial(voronoi, florida_cuba),
        3,
    ),
    "million": Row("`solve`, a million points", partial(solving, _MILLION), partial(voronoi, _MILLION), 0.5),
    "smooth": Row(
        "`solve`, 30,000 points that all control",
        partial(solving, smooth_coasts),
        partial(voronoi, smooth_coasts),
        None,
    ),
    "solve-growth": Row(
        "`solve`, ten times the input", partial(solving, _MILLION), partial(solving, _TENTH), 12
    ),
    "certify-growth": Row(
        "`certify`, ten times the input", partial(certifying, MILLION), partial(certifying, MILLION // 10), 12
    ),
    "turning": Row("100,000 turning points", turning, inverses, 15),
    "reference": Row("100 inverses at 40 digits", reference_inverses, geographiclib_inverses, 1000),
    "cook": Row("`certify`, Cook Islands 12 M", certifying_cook, all_against_all, 0.5),
    "help": Row(
        "`boundaryqa --help`",
        partial(starting, ["-m", "boundaryqa", "--help"]),
        partial(starting, ["-c", "import numpy"]),
        2,
    ),
}
