"""Plant faults of every cause, and print what the diagnosis makes of them, as Markdown tables.

A fault that leaves the list unreadable, or leaves every point passing, is drawn again. Where a fault makes
several points fail, one of them is drawn and scored.

    python benchmarks/diagnosis.py [--each N] [--moved N] [--seed N] [--styles 0.01s 1s ...]
"""

import argparse
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np
import pandas
from planting import MOVED, SLID, STYLES, Scene, planted

from boundaryqa.formats import read_points
from boundaryqa.geodesy import InputError
from boundaryqa.geodesy.baselines import Baselines
from boundaryqa.solvers.karney.network.gauge import Gauge
from boundaryqa.validators.diagnosis.cause import Code
from boundaryqa.validators.diagnosis.diagnosing import diagnose
from boundaryqa.validators.line.survey import Survey
from boundaryqa.validators.line.truth import Reach, true_line

SEVERAL, NONE = "several", "none"
TRIES_A_FAULT = 3
TOLERANCE_M = 0.1


@dataclass(frozen=True)
class Outcome:
    planted: str
    named: str
    style: str
    offset: float

    @property
    def is_fault(self) -> bool:
        return self.planted not in (MOVED, SLID)


def baselines_of(scene: Scene) -> pandas.DataFrame:
    rows = [
        (f"{party}{number}", party, party * scene.joined, lat, lon)
        for party, coast in zip("AB", scene.coasts, strict=False)
        for number, (lat, lon) in enumerate(coast.T, 1)
    ]
    return pandas.DataFrame(rows, columns=["id", "party", "part", "lat", "lon"])


def boundary_of(scene: Scene, rows: list[list[str]]) -> pandas.DataFrame:
    return pandas.DataFrame(rows, columns=["lat", "lon"]).astype(float if scene.style == "binary" else str)


def gauge_of(scene: Scene) -> Gauge:
    baselines = Baselines.from_points(read_points(baselines_of(scene), {"crs": "WGS84"}))
    return Gauge.of(true_line(baselines, Reach.from_options(None, scene.distance)), 0.25)


def trial(code: str, scene: Scene, gauge: Gauge, random: Random) -> Outcome | None:
    try:
        rows, faulty = planted(code, scene, random)
        points = read_points(boundary_of(scene, rows), {"crs": "WGS84"})
    except (ArithmeticError, InputError):
        return None
    survey = Survey.of(points, gauge, TOLERANCE_M, None)
    failing = np.flatnonzero(survey.feet.offset > survey.allowance)
    if not len(failing) or faulty not in (None, *failing):
        return None
    row = random.choice(failing.tolist()) if faulty is None else faulty
    codes = {str(cause.code) for cause in diagnose(survey, failing)[row]}
    named = SEVERAL if len(codes) > 1 else next(iter(codes), NONE)
    return Outcome(code, named, scene.style, float(survey.feet.offset[row]))


def outcomes(wanted: dict[str, int], seed: int, styles: Sequence[str] = STYLES) -> Iterator[Outcome]:
    random, left = Random(seed), Counter(wanted)
    per_scene = {code: -(-count // min(wanted.values())) for code, count in wanted.items()}
    while left := +left:
        scene = Scene.drawn(random, random.choice(styles), limit=random.random() < 0.4)
        gauge = gauge_of(scene)
        for code in left:
            if scene.distance or code != Code.WRONG_UNIT:
                tries = (trial(code, scene, gauge, random) for _ in range(TRIES_A_FAULT * per_scene[code]))
                for _, outcome in zip(
                    range(min(per_scene[code], left[code])), filter(None, tries), strict=False
                ):
                    left[code] -= 1
                    yield outcome


def shares(results: Iterable[Outcome]) -> tuple[float, float]:
    """Of planted faults, the shares that are named rightly and wrongly."""
    faults = [each for each in results if each.is_fault]
    right = sum(each.named == each.planted for each in faults)
    wrong = sum(each.named not in (each.planted, SEVERAL, NONE) for each in faults)
    return right / len(faults), wrong / len(faults)


def unexplained(results: Iterable[Outcome]) -> float:
    """Of points moved at random, the share that get no cause."""
    return float(np.mean([each.named == NONE for each in results if each.planted == MOVED]))


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (headings, ["---"] * len(headings), *rows):
        print("|", " | ".join(map(str, row)), "|")
    print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--each", type=int, default=52, help="faults of each cause")
    parser.add_argument("--moved", type=int, default=260, help="points moved at random, by 1 m to 10 km")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--styles", nargs="+", default=STYLES, choices=(*STYLES, "0.1s", "1s"))
    options = parser.parse_args()
    wanted = {**dict.fromkeys(map(str, Code), options.each), MOVED: options.moved, SLID: options.each}
    results = list(outcomes(wanted, options.seed, options.styles))

    counts, names = Counter((each.planted, each.named) for each in results), [*Code, SEVERAL, NONE]
    print_table(
        ["Planted", *names], ([code, *(counts[code, name] or "" for name in names)] for code in wanted)
    )
    groups = {style: [each for each in results if each.style == style] for style in options.styles}
    print_table(
        ["Written to", "Faults", "Named rightly", "Named wrongly", "Moved points with no cause"],
        (
            [
                name,
                sum(each.is_fault for each in group),
                *(f"{x:.1%}" for x in (*shares(group), unexplained(group))),
            ]
            for name, group in (groups | {"all": results}).items()
            if group
        ),
    )
    missed = sorted(each.offset for each in results if each.is_fault and each.named == NONE)
    print("Offsets of the faults that got no cause (m):", ", ".join(f"{each:.1f}" for each in missed))


if __name__ == "__main__":
    main()
