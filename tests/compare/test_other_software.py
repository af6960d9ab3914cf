"""A new user's solver, in a folder of its own: by name, as a callable, and through files."""

import csv
import json
import re
import runpy
import shlex
import subprocess
import sys
import threading

import pytest

from boundaryqa import InputError, compare
from boundaryqa.cli.main import main
from boundaryqa.datasets.cases import load_cases
from boundaryqa.datasets.cases.answers import answer_record
from support import ROOT, SHIPPED, read_rows, write_rows

MIDPOINTS = ["compare", "eez", "--problem", "P1P1"]
UNRULY = """
import os, sys
from mine import solve as proper

def solve(problem):
    print("chatter")
    os.write(1, b"[1, 2]\\n")
    if problem["id"].endswith("-1"):
        raise RuntimeError("<b>broken</b>")
    while problem["id"].endswith("-2"):
        pass
    if problem["id"].endswith("-3"):
        os._exit(3)
    if problem["id"].endswith("-4"):
        sys.exit(input())
    return proper(problem)
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The current folder, with the manual's own solver in it."""
    manual = (ROOT / "docs" / "compare.md").read_text(encoding="utf-8")
    source = re.search(r"```python\n(.*?)\nimport boundaryqa", manual, re.S)[1]
    assert len([line for line in source.splitlines() if line]) <= 10
    (tmp_path / "mine.py").write_text(source, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def solve():
    return runpy.run_path("mine.py")["solve"]


def run(capsys, *arguments):
    status = main([*arguments, "--json"])
    return status, json.loads(capsys.readouterr().out)


def counts(tally):
    return [tally[name] for name in ("cases", "solved", "declined", "failed")]


@pytest.mark.parametrize("name", ["mine:solve", "mine.py:solve"])
def test_ten_lines_by_name(capsys, name):
    status, report = run(capsys, "compare", "eez", "--solver", name)
    assert (status, counts(report["solvers"][name])) == (0, [192, 6, 186, 0])
    assert report["solvers"][name]["max_error_m"] < 2e-8


def test_from_a_script_with_no_main_guard(folder):
    script = "import boundaryqa\nprint(boundaryqa.compare('eez', solver='mine:solve', jobs=2).verdict)"
    (folder / "script.py").write_text(script, encoding="utf-8")
    done = subprocess.run([sys.executable, "script.py"], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["pass"]


def test_raising_hanging_or_dying_costs_that_case_only(folder):
    (folder / "unruly.py").write_text(UNRULY, encoding="utf-8")
    result = compare("eez", solver="unruly:solve", problem="P1P1", timeout=2, out="report")
    assert [score.reason for score in result.scores] == [
        "raised RuntimeError: <b>broken</b> (unruly.py, line 9)",
        "gave no answer in 2 s",
        "ended its process",
        "raised EOFError: EOF when reading a line (unruly.py, line 15)",
        "",
        "",
    ]
    assert (result.verdict, result.solvers["unruly:solve"].failed) == ("fail", 4)
    assert "<b>broken" not in (folder / "report" / "report.html").read_text(encoding="utf-8")


def test_a_callable_that_hangs_is_stopped(solve):
    stopped = threading.Event()

    def looping(problem):
        try:
            while problem["id"].endswith("-2"):
                pass
        except SystemExit:
            stopped.set()
            raise
        return sys.exit() if problem["id"].endswith("-3") else solve(problem)

    result = compare("eez", solver=looping, problem="P1P1", timeout=1)
    assert [score.solved for score in result.scores] == [True, False, False, True, True, True]
    assert stopped.wait(30)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("absent:solve", "No module named 'absent'"),
        ("mine:absent", "no attribute 'absent'"),
        ("mine:__name__", "is not callable"),
        ("fatal:solve", "it hung or ended"),
    ],
)
def test_a_solver_that_cannot_be_loaded_is_bad_input(folder, capsys, name, cause):
    (folder / "fatal.py").write_text("import os; os._exit(1)", encoding="utf-8")
    assert main([*MIDPOINTS, "--solver", name]) == 2
    assert cause in capsys.readouterr().err


def exported_and_answered(capsys, solve):
    assert run(capsys, *MIDPOINTS, "--export", "problems.jsonl")[0] == 0
    with open("problems.jsonl", encoding="utf-8") as file:  # noqa: PTH123
        problems = list(map(json.loads, file))
    assert not any("truth" in problem for problem in problems)
    return [problem | solve(problem) for problem in problems]


def scored(capsys, folder, answers):
    (folder / "answers.jsonl").write_text("\n".join(map(json.dumps, answers)), encoding="utf-8")
    return run(capsys, *MIDPOINTS, "--results", "answers.jsonl")


def test_export_and_results(capsys, folder, solve):
    status, report = scored(capsys, folder, exported_and_answered(capsys, solve))
    assert (status, counts(report["solvers"]["answers.jsonl"])) == (0, [6, 6, 0, 0])


def test_missing_repeated_and_non_finite_answers_fail(capsys, folder, solve):
    _, twice, nan, declined, *rest = exported_and_answered(capsys, solve)
    answers = [
        twice,
        twice,
        nan | {"lat": float("nan")},
        declined | {"status": "declined"},
        *rest,
        {"id": "other"},
    ]
    status, report = scored(capsys, folder, answers)
    assert (status, counts(report["solvers"]["answers.jsonl"])) == (1, [6, 2, 1, 3])
    assert {finding["code"] for finding in report["findings"]} == {
        "missing-answers",
        "unknown-case",
        "solver-fault",
    }
    assert "rows 1 and 2" in report["worst"][1]["reason"]


@pytest.mark.parametrize("delimiter", [",", ";"])
def test_columns_added_to_the_exported_csv(capsys, folder, solve, delimiter):
    run(capsys, *MIDPOINTS, "--export", "problems.csv")
    rows = read_rows("problems.csv")
    for row in rows:
        shape = {name: float(row[f"ellipsoid_{name}"]) for name in ("semi_major_axis", "inverse_flattening")}
        ends = {
            end: {key: float(row[f"{end}_{key}"]) for key in ("lat", "lon")} for end in ("point", "other")
        }
        answer = solve({"variant": row["variant"], "ellipsoid": shape, **ends})
        row |= {
            key: str(value).replace(".", "," if delimiter == ";" else ".") for key, value in answer.items()
        }
    with (folder / "answers.csv").open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows([rows[0], *(row.values() for row in rows)])
    status, report = run(capsys, *MIDPOINTS, "--results", "answers.csv")
    assert (status, counts(report["solvers"]["answers.csv"])) == (0, [6, 6, 0, 0])


def test_csv_can_answer_every_kind():
    names = "id,points,lat,lon,lat_2,lon_2,overlap,distance_m,start_azimuth_deg,end_azimuth_deg,area_m2"
    rows = []
    for case in load_cases(["eez"]):
        cells = answer_record(case.truth) | {"id": case.id, "points": len(case.truth.positions)}
        for suffix, point in zip(("", "_2"), case.truth.positions, strict=False):
            cells |= {f"lat{suffix}": point.lat, f"lon{suffix}": point.lon}
        rows.append([cells.get(name) for name in names.split(",")])
    assert {row[1] for row in rows} == {0, 1, 2}
    result = compare("eez", results=write_rows("truth.csv", names, rows), max_error="5nm", min_solved=1)
    assert result.verdict == "pass"


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.csv", "name,lat,lon\n", "row 1: one column called id"),
        ("a.csv", "id,lat,lat\n", "row 1: one column called lat"),
        ("a.csv", "id,lat,lon\nx,1,5,2,5\n", "row 2: has more cells"),
        ("a.jsonl", '{"id": "x"}\n{"id":', "row 2: is not JSON"),
        ("a.jsonl", '{"lat": 1}', "row 1: the id of a case is needed"),
        ("a.jsonl", '{"format": "boundaryqa-results/2"}', "row 1: the format is"),
    ],
)
def test_a_results_file_that_cannot_be_read(folder, name, text, cause):
    (folder / name).write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=cause):
        compare("eez", results=name)


def test_an_export_never_overwrites_its_case_file(folder):
    text = (SHIPPED / "papers" / "cases.jsonl").read_bytes()
    (folder / "own.jsonl").write_bytes(text)
    with pytest.raises(InputError, match="would be overwritten"):
        compare("own.jsonl", export="own.jsonl")
    assert (folder / "own.jsonl").read_bytes() == text


def test_the_examples_are_exact_only_where_their_model_is():
    result = compare("eez", solver=["sphere", "utm"], problem=["P1P1", "P2P1"])
    on_sphere = {case.id for case in load_cases(["eez"]) if not case.problem.ellipsoid.flattening}
    assert result.verdict == "fail"
    for score in result.scores:
        if score.solver == "sphere" and score.case in on_sphere:
            assert score.error_m < 1e-6
        else:
            assert 1e-3 < score.error_m < score.size_m / 100


@pytest.mark.parametrize(
    "source",
    [["eez"], ["--baselines", "table1.csv", "--crs", "WGS72", "--points-only"]],
    ids=["shipped", "own"],
)
def test_the_command_of_the_worst_case_repeats_it(capsys, folder, source):
    (folder / "table1.csv").write_bytes((SHIPPED / "carrera" / "table1.csv").read_bytes())
    arguments = ["compare", *source, "--solver", "ball", "--max-error", "1m", "--jobs", "0"]
    worst = run(capsys, *arguments)[1]["worst"][0]
    assert main(arguments) == 1
    command = re.search(r"boundaryqa (compare .*\S)", capsys.readouterr().out)[1]
    status, report = run(capsys, *shlex.split(command))
    assert (status, report["worst"]) == (1, [worst])


def test_own_baselines_give_carreras_thirty_points_and_two_ends():
    table = SHIPPED / "carrera" / "table1.csv"
    result = compare(baselines=table, crs="WGS72", solver="sjoberg", jobs=0, max_error="1um", min_solved=1)
    found = {group.problem: group.solved for group in result.groups}
    assert found == {"midpoint/P1P1": 13, "turning-point/P2P1": 17, "at-distance/P2D2": 2}
    assert result.verdict == "pass"


def test_the_same_bytes_however_it_is_run(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    first, second = (compare("polar", solver="sjoberg", jobs=jobs) for jobs in (0, 2))
    assert first.to_json() == second.to_json()
    assert first.solvers["sjoberg"].seconds is None
    assert compare("polar", solver="sjoberg", jobs=0, timings=True).solvers["sjoberg"].seconds > 0
