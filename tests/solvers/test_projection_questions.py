"""The benchmark that answers the tenement paper's open questions, on a tiny setting."""

import runpy
import subprocess
import sys

from boundaryqa.solvers.projection.surface import Surface
from support import ROOT

SCRIPT = ROOT / "benchmarks" / "tenement_questions.py"
METRES = {"nm": 1e-9, "µm": 1e-6, "mm": 1e-3, "m": 1, "km": 1e3}


def run(*arguments):
    return subprocess.run([sys.executable, SCRIPT, *arguments], capture_output=True, encoding="utf-8")


def tables(text):
    """Each table's rows of cells, without its heading."""
    blocks = [block.strip().splitlines()[4:] for block in text.split("### ")[1:]]
    return [[line.strip("| ").split(" | ") for line in block] for block in blocks]


def metres(cell):
    value, unit = cell.split()
    return float(value.replace(",", "")) * METRES[unit]


def test_the_tables_show_the_papers_breakdown_and_the_rule():
    result = run("--cases", "1", "--lengths-km", "100", "10000")
    assert result.returncode == 0, result.stderr
    paper, solver, segmenting, sizes = tables(result.stdout)
    assert [row[0] for row in paper] == ["100 km", "10,000 km"]
    assert metres(paper[0][3]) < 1e-4 < 0.1 < metres(paper[1][3])
    assert all(metres(cell) < 1e-7 for row in solver for cell in row[1:-1])
    assert all(0 < float(row[-1]) < 1 for row in segmenting)
    assert 99 < metres(sizes[1][2]) / metres(sizes[1][4]) < 101


def test_a_fault_in_the_solver_shows_in_the_tables(monkeypatch):
    honest = Surface.meridian_arc
    monkeypatch.setattr(Surface, "meridian_arc", lambda *arguments: honest(*arguments) * 1.001)
    report = runpy.run_path(str(SCRIPT))["report"]
    assert tables(report([10], 1, 99))[1][0][1] == "10 m"


def test_a_bad_setting_is_refused():
    result = run("--cases", "0")
    assert (result.returncode, "at least one case" in result.stderr) == (2, True)
