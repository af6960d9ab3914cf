"""Installs from a wheel, an sdist and the checkout's git URL, each in a clean environment, and uses each."""

import json
import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def try_install(source, folder):
    venv.create(folder, with_pip=True)
    scripts = folder / ("Scripts" if os.name == "nt" else "bin")

    def run(program, *arguments):
        return subprocess.run(
            [scripts / program, *arguments], cwd=folder, check=True, stdout=subprocess.PIPE
        ).stdout

    run("python", "-m", "pip", "install", "--quiet", source)
    assert b"24 of 30 points pass" in run("boundaryqa", "demo")
    (folder / "point.csv").write_text("lat,lon\n42,-67\n")
    (point,) = json.loads(
        run("boundaryqa", "shift", "point.csv", "--from", "NAD27", "--to", "NAD83", "--json")
    )["points"]
    assert (round(point["lat"], 8), round(point["lon"], 8)) == (42.00012243, -66.99938010)
    assert json.loads(run("boundaryqa", "compare", "eez", "--json"))["verdict"] == "pass"
    print(f"{source}: demo, shift and compare ran")


with tempfile.TemporaryDirectory() as scratch:
    built = Path(scratch, "dist")
    subprocess.run([sys.executable, "-m", "build", "--outdir", built, ROOT], check=True, capture_output=True)
    for number, source in enumerate([*sorted(map(str, built.iterdir())), f"git+{ROOT.as_uri()}"]):
        try_install(source, Path(scratch, str(number)))
