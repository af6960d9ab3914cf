"""A report of every command, from inputs whose ids, parties and file names try to be more than text."""

import json
import shutil
from functools import cache
from pathlib import Path

import boundaryqa

from . import write_rows
from .gates import write_gate

FORMULA = "=1+1"
MARKUP = "<img src=x onerror=a()>"
IDS = [
    FORMULA,
    MARKUP,
    "]]>--></svg><script>a()</script>",
    "\x1b[2J\x07\u202eevil",
    "$\\frac{$ [bold]x[/] {{7*7}}",
    "a;=2+2\n@SUM(1)|[x](y)",
    "島 جزيرة \uffff🌊",
    ") Tj /JavaScript (\\",
]
PARTIES = ["-2+3<b>&amp;", "_$x^\nDATUM: NAD27"]
LIST = "=a&amp;b $x_$ [red] é'.csv"
"""As hostile as every file system allows."""


def write_inputs(folder):
    """A ring that two coasts face, with its first point far from their equidistance line."""
    folder.mkdir(parents=True, exist_ok=True)
    ring = [(27.0, -92.9), (27.1, -93), (27.2, -93), (27.3, -93), (27.3, -92.6), (27.2, -92.5), (27.1, -92.5)]
    write_rows(folder / LIST, "id,lat,lon", [(n, *p) for n, p in zip(IDS, [*ring, (27, -92.6)], strict=True)])
    coasts = [(IDS[k], PARTIES[k % 2], 27 + 0.3 * (k // 2), -93.2 + 0.4 * (k % 2)) for k in range(3)]
    write_rows(folder / "coasts.csv", "id,party,lat,lon", coasts)
    write_rows(folder / "other.csv", "id,lat,lon", [(MARKUP, 27.15, -93.3), (FORMULA, 27.16, -92.1)])
    clearance = {"kind": "measure nearest", "file": f"../{LIST}", "other": "../other.csv", "crs": "WGS84"}
    checks = [{**clearance, "name": name, "min_clearance": "99km", "sample": 1} for name in IDS[1:3]]
    (folder / "ci").mkdir(exist_ok=True)
    write_gate(folder / "ci" / "gate.toml", checks[0], {**checks[1], "name": " ".join(IDS[2:6])})
    return folder


def _measure(kind, *other, **options):
    return lambda d, out: boundaryqa.measure(
        kind, d / LIST, *(d / each for each in other), crs="NAD83", sample=1, out=out, **options
    )


JOBS = {
    "certify": lambda d, out: boundaryqa.certify(
        d / LIST, d / "coasts.csv", crs="WGS84", limit="30M", out=out
    ),
    "certify alone": lambda d, out: boundaryqa.certify(d / LIST, crs="WGS84", out=out),
    "solve": lambda d, out: boundaryqa.solve(d / "coasts.csv", crs="WGS84", limit="30M", out=out),
    "measure area": _measure("area"),
    "measure legs": _measure("legs", at="1km"),
    "measure crossings": _measure("crossings", "other.csv"),
    "measure nearest": _measure("nearest", "other.csv"),
    "measure grid": _measure("grid", plane="EPSG:26982", spacing="30km"),
    "shift": lambda d, out: boundaryqa.shift(d / LIST, from_="NAD27", to="NAD83", max_shift="1m", out=out),
    "shift against": lambda d, out: boundaryqa.shift(
        d / LIST, from_="NAD27", to="NAD83", against=d / LIST, out=out
    ),
    "compare": lambda d, out: boundaryqa.compare(
        "papers", solver=["karney", "sphere"], problem="midpoint", jobs=1, timings=True, out=out
    ),
    "compare export": lambda d, out: boundaryqa.compare("papers", export=d / "problems.csv", out=out),
    "gate": lambda d, out: boundaryqa.gate(d / "ci" / "gate.toml", out=out),
}


def report_of(job, tmp_path_factory):
    """The result and its folder, made once. The original inputs are gone."""
    return _made(job, tmp_path_factory.getbasetemp())


@cache
def _made(job, base):
    inputs, out = write_inputs(base / "originals"), base / "reports" / job
    result = JOBS[job](inputs, out)
    shutil.rmtree(inputs)
    return result, out


@cache
def carrera_report(base):
    boundaryqa.demo(base / "carrera")
    return base / "carrera"


def edit_report(folder, change):
    path = Path(folder, "report.json")
    data = json.loads(path.read_text(encoding="utf-8"))
    change(data)
    path.write_text(json.dumps(data), encoding="utf-8")
    return path


def snapshot(folder):
    return {path.relative_to(folder): path.is_file() and path.read_bytes() for path in folder.rglob("*")}
