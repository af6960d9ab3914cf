"""The project's own gate.toml can fail.

Each fault is an edit to a solver's source in a copy of the package, which the worker processes then load.
For speed only the check that should catch it is run, on one regime: each regime is judged by itself, and one
red check makes a gate red.
"""

import json
import re
import shutil
from pathlib import Path

import pytest

import boundaryqa
from boundaryqa import solvers
from support import ROOT
from support.gates import checks_of, edit, run_gate, write_gate

GATE = ROOT / "gate.toml"
WRONG, UNSOLVED = "wrong-answer", "too-few-solved"

# The fault: its file, the text and what replaces it; the check, finding and regime that must show it.
FAULTS = {
    "a term dropped from Vincenty's series": (
        "carrera/vincenty.py", "(-768 + u2 * (320 - 175 * u2))", "-768",
        "carrera: to 200 M", WRONG, "eez",
    ),
    "a term dropped from the Gauss-Krüger series": (
        "projection/planes.py", " + w**5 / 120 * fifth", "",
        "projection: grid crossings", WRONG, "eez",
    ),
    "Carrera's -1 in the last row of the rotation": (
        "carrera/appendix_a.py", "about_y * x - about_x * y", "about_y * x - about_x * y - x",
        "carrera: Helmert shifts", WRONG, "nad27-nad83",
    ),
    "Sjöberg's derivative with a factor a too many": (
        "sjoberg/three_point.py", "math.sin(gap.angle)) / ray.reduced_length",
        "math.sin(gap.angle)) / (radius * ray.reduced_length)",
        "sjoberg: points and geodesics", UNSOLVED, "eez",
    ),
    "the tenement paper's meridian distance for the Mercator northing": (
        "projection/loxodrome.py", "end.lon), surface.isometric_step(first, last)",
        "end.lon), surface.meridian_arc(first, last) / surface.a",
        "projection: lines", WRONG, "territorial-sea",
    ),
    "WGS 84 for every ellipsoid": (
        "ball/__init__.py", "Surface(problem.ellipsoid)",
        "Surface(type(problem.ellipsoid)('WGS 84', 6378137.0, 298.257223563))",
        "ball: points to 200 M", WRONG, "eez",
    ),
    "the root on the wrong side": (
        "karney/equidistant.py", 'on_left = side == "left"', 'on_left = side == "right"',
        "karney: every case", WRONG, "territorial-sea",
    ),
    "float32": (
        "ball/surface.py", "Position(math.degrees(lat), ",
        "Position(float(__import__('numpy').float32(math.degrees(lat))), ",
        "ball: points to 12 M", WRONG, "territorial-sea",
    ),
    "swapped axes": (
        "carrera/appendix_a.py", "Position(math.degrees(lat), math.degrees(math.atan2(y, x)))",
        "Position(math.degrees(math.atan2(y, x)), math.degrees(lat))",
        "carrera: Helmert shifts", "solver-fault", "antimeridian",
    ),
    "a reversed Helmert rotation": (
        "carrera/appendix_a.py", 'convention == "coordinate-frame"', 'convention != "coordinate-frame"',
        "carrera: Helmert shifts", WRONG, "nad27-nad83",
    ),
    "an early stop, with an honest accuracy": (
        "carrera/adjustment.py", "abs(misclosure) <= line.rounding", "abs(misclosure) <= 1e-3",
        "carrera: to 200 M", WRONG, "territorial-sea",
    ),
    "NaN": (
        "ball/__init__.py", "distance_m=foot.distance", "distance_m=float('nan')",
        "ball: points to 12 M", "solver-fault", "short",
    ),
    "declining every case": (
        "projection/planes.py", "if not (all(map(math.isfinite, astuple(plane)))", "if not (False",
        "projection: grid crossings", "nothing-solved", "eez",
    ),
    "declining only near a pole": (
        "carrera/vincenty.py", "abs(point.lat) <= 90", "abs(point.lat) <= 89",
        "carrera: to 200 M", UNSOLVED, "polar",
    ),
    "the long way round at the antimeridian": (
        "projection/surface.py", "-360 * round((end_lon - start_lon) / 360)", "0",
        "projection: areas", UNSOLVED, "antimeridian",
    ),
}  # fmt: skip


@pytest.fixture
def copied_solvers(tmp_path, monkeypatch):
    """This process has imported the real package already; a fresh interpreter finds the copy first."""
    copy = tmp_path / "boundaryqa"
    ignore = shutil.ignore_patterns("data")
    shutil.copytree(Path(boundaryqa.__file__).parent, copy, ignore=ignore)
    for folder in ("datasets", "formats", "geodesy", "reference", "solvers", "validators"):
        source = Path(solvers.__file__).parents[1] / folder
        shutil.copytree(source, copy / folder, ignore=ignore, dirs_exist_ok=True)
    monkeypatch.syspath_prepend(tmp_path)
    return copy / "solvers"


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_turns_the_gate_red(fault, copied_solvers, tmp_path, capsys):
    file, old, new, check, code, regime = FAULTS[fault]
    edit(copied_solvers / file, old, new)
    (keys,) = (each for each in checks_of(GATE) if each["name"] == check)
    assert run_gate(write_gate(tmp_path / "gate.toml", {**keys, "regime": regime}), "--json") == 1
    found = {
        (each["code"], re.match(rf"{check}: (\S+ in \S+): ", each["message"])[1])
        for each in json.loads(capsys.readouterr().out)["findings"]
        if each["severity"] == "fail"
    }
    assert (code, f"{file.partition('/')[0]} in {regime}") in found


def test_the_copy_passes_with_no_fault(copied_solvers):
    commands = [check["name"] for check in checks_of(GATE) if check["kind"] != "compare"]
    result = boundaryqa.gate(GATE, check=["carrera: Helmert shifts", *commands])
    assert result.verdict == "pass"
    assert {check.kind for check in result.checks} == {"certify", "compare", "measure", "shift"}


def test_the_gate_holds_each_solver_to_the_documented_accuracy():
    page = (ROOT / "docs" / "accuracy.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `.*", page.split("\n## ")[1], re.MULTILINE)
    gated = [
        {key: value for key, value in check.items() if key not in ("name", "kind")}
        for check in checks_of(GATE)
        if "min_solved" in check
    ]
    assert gated == [stated_limits(row) for row in rows]
    assert {check["solver"] for check in gated} == set(solvers.SOLVER_NAMES)


def stated_limits(row):
    solver, problems, size, condition, share, within = map(str.strip, row.replace("`", "").split("|")[1:-1])
    length, per_condition, _ = within.replace("µ", "u").partition(" × κ")
    limits = {
        "solver": solver,
        "problem": None if problems == "all" else problems.split() if " " in problems else problems,
        "max_size": None if size == "any" else size,
        "max_condition": None if condition == "any" else float(condition),
        "min_solved": {"all": 1, "some": 0}[share],
        "max_error_per_condition" if per_condition else "max_error": length,
    }
    return {key: value for key, value in limits.items() if value is not None}
