"""A sample of benchmarks/diagnosis.py, and its scenes through `certify` itself."""

import runpy
from random import Random
from types import SimpleNamespace

import pytest

import boundaryqa
from support import ROOT

CODES = [
    "typo",
    "copied-cell",
    "hemisphere",
    "swapped-axes",
    "dms-as-decimal",
    "missed-base-point",
    "wrong-datum",
    "sphere",
    "projection",
    "wrong-unit",
]


@pytest.fixture(scope="module")
def benchmark():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT / "benchmarks")
        return SimpleNamespace(**runpy.run_path(str(ROOT / "benchmarks" / "diagnosis.py")))


def test_planted_faults_are_named_and_moved_points_are_not(benchmark):
    results = list(benchmark.outcomes({**dict.fromkeys(CODES, 7), benchmark.MOVED: 21}, seed=2))
    right, wrong = benchmark.shares(results)
    assert len(results) == 91
    assert right >= 0.9
    assert wrong <= 0.01
    assert benchmark.unexplained(results) >= 0.95
    assert {each.named for each in results if each.named == each.planted} == set(CODES)


@pytest.mark.parametrize("code", ["wrong-datum", "sphere", "projection"])
def test_a_fault_of_the_whole_list_is_one_finding(benchmark, code):
    random = Random(4)
    scene = benchmark.Scene.drawn(random, "0.001s", limit=False)
    rows, _ = benchmark.planted(code, scene, random)
    result = boundaryqa.certify(
        benchmark.boundary_of(scene, rows[:8]), benchmark.baselines_of(scene), crs="WGS84", unordered=True
    )
    (finding,) = (each for each in result.findings if each.code == "systematic-cause")
    assert code in finding.message
    assert result.verdict == "fail"
    failing = [
        (point, true) for point, true in zip(result.points, scene.line().T, strict=False) if point.causes
    ]
    assert {point.cause for point in result.points if point.verdict == "fail"} == {code}
    for point, (lat, lon) in failing:
        (cause,) = point.causes
        assert cause.reconstructed == (code != "wrong-datum")
        if not cause.reconstructed:
            assert (cause.mended.lat, cause.mended.lon) == pytest.approx((lat, lon), abs=5e-7)
