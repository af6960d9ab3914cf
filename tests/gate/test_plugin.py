"""The pytest plug-in, as a user meets it: installed, and run in a project of their own."""

import shutil
import subprocess
import sys

import pytest

import boundaryqa
from boundaryqa.testing import assert_accurate, cases
from support import SHIPPED
from support.gates import EXAMPLE, edit, write_gate

CASE = cases("eez", problem="P1P1")[0].values[0]
LAT, LON = float(CASE.truth.position.lat), float(CASE.truth.position.lon)


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(EXAMPLE, tmp_path / "project")


def run_pytest(folder, *arguments):
    command = [sys.executable, "-X", "utf8", "-m", "pytest", "-v", *arguments]
    run = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
    return run.returncode, run.stdout


def test_the_example_passes(project):
    status, shown = run_pytest(project)
    assert status == 0, shown
    assert "gate.toml::strait boundary PASSED" in shown
    assert "test_midpoint[polar-P1P1-1] PASSED" in shown


def test_a_fault_is_explained_in_metres(project):
    edit(project / "midpoint.py", "/ 2)", "/ 2 + 0.25)")
    status, shown = run_pytest(project)
    assert status == 1
    assert "In eez-P1P1-1, the solver is 0.250 m from the truth; the limit is 100 µm." in shown
    assert "gate.toml::our midpoints FAILED" in shown
    assert "midpoint:solve in polar" in shown


def test_a_bad_gate_file_stops_the_run(tmp_path):
    write_gate(tmp_path / "accuracy.gate.toml", {"kind": "compare", "colour": "red"})
    status, shown = run_pytest(tmp_path)
    assert status == 2
    assert "'colour' is not a key" in shown


@pytest.mark.parametrize("by_setting", [False, True])
def test_a_gate_file_named_beside_its_folder_is_run(tmp_path, by_setting):
    (tmp_path / "tests").mkdir()
    write_gate(tmp_path / "tests" / "gate.toml", {"kind": "compare", "colour": "red"})
    paths = ["tests", "tests/gate.toml"]
    (tmp_path / "pytest.ini").write_text(f"[pytest]\ntestpaths = {' '.join(paths * by_setting)}", "utf-8")
    status, shown = run_pytest(tmp_path, *([] if by_setting else paths))
    assert status == 2
    assert "'colour' is not a key" in shown


def test_a_known_failure_is_expected_and_a_removed_check_fails(tmp_path):
    points = str(SHIPPED / "mugnier-study" / "points.csv")
    known = {"name": "known", "kind": "shift", "file": points, "from": "NAD27", "to": "NAD83"}
    known |= {"unordered": True, "max_shift": "38 m"}
    gate = write_gate(tmp_path / "lists.toml", known, {**known, "name": "gone"})
    boundaryqa.gate(gate, save_baseline=tmp_path / "stored.json")
    write_gate(gate, known, head='baseline = "stored.json"')
    status, shown = run_pytest(tmp_path, "lists.toml")
    assert status == 1
    assert "known XFAIL" in shown
    assert "gone FAILED" in shown


def test_a_run_that_does_not_use_it_is_left_alone(tmp_path):
    (tmp_path / "gate.toml").write_text("not even TOML", encoding="utf-8")
    (tmp_path / "test_imports.py").write_text(
        "import sys\n"
        "def test_imports():\n"
        "    loaded = {name for name in sys.modules if name.startswith(('boundaryqa', 'pyproj', 'numpy'))}\n"
        "    assert loaded == {'boundaryqa', 'boundaryqa.testing'}\n",
        encoding="utf-8",
    )
    status, shown = run_pytest(tmp_path, "-W", "error")
    assert status == 0, shown
    assert "collected 1 item\n" in shown


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (None, "the solver declined"),
        ((float("nan"), LON), "cannot be used"),
        ((LAT + 1e-7, LON), "is 0.011 m from the truth"),
        ({"lat": LAT + 1e-9, "lon": LON, "accuracy": 1e-6}, "it states 1 µm"),
    ],
)
def test_the_assertion_refuses(answer, words):
    assert_accurate(CASE, (LAT, LON))
    with pytest.raises(AssertionError, match=words):
        assert_accurate(CASE, answer)


def test_a_choice_of_no_case_is_an_error_and_not_a_skip():
    with pytest.raises(boundaryqa.InputError, match="selects no case"):
        cases("nad27-nad83", problem="P2P1")


@pytest.mark.parametrize("out", ["report", "."])
def test_the_copy_in_a_report_is_skipped_and_no_other_gate_file(tmp_path, out):
    check = {"name": "lists", "kind": "shift", "file": "points.csv", "from": "NAD27", "to": "NAD83"}
    for folder in (tmp_path / "ci", tmp_path / "inputs"):
        folder.mkdir()
        shutil.copy(SHIPPED / "mugnier-study" / "points.csv", folder)
        gate = write_gate(folder / "a.gate.toml", {**check, "unordered": True, "max_shift": "50 m"})
    boundaryqa.gate(gate, out=tmp_path / out)
    assert (tmp_path / out / "inputs" / "file" / "a.gate.toml").exists()
    status, shown = run_pytest(tmp_path)
    assert status == 0, shown
    assert "2 passed" in shown
