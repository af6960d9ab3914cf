"""Against a stored run only a regression fails, and every regression does."""

import json
import shutil
from pathlib import Path

import pytest

import boundaryqa
from boundaryqa.datasets.cases import load_cases
from boundaryqa.geodesy import Position
from support import SHIPPED, shoot, write_rows
from support.gates import edit, run_gate, write_gate

CASES = [case for case in load_cases(["eez"]) if case.problem_name == "midpoint/P1P1"][:4]
ANSWERS = {
    "name": "answers",
    "kind": "compare",
    "results": "answers.jsonl",
    "case": [case.id for case in CASES],
    "max_error": "1 mm",
}
KNOWN = [0, 1e-4, 2.0, "declined"]
TABLE = {
    "name": "table",
    "kind": "certify",
    "boundary": "table2.csv",
    "baselines": "table1.csv",
    "crs": "EPSG:4322",
    "unordered": True,
}


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def stored_table(tmp_path_factory):
    folder = shutil.copytree(SHIPPED / "carrera", tmp_path_factory.mktemp("stored") / "carrera")
    result = boundaryqa.gate(write_gate(folder / "gate.toml", TABLE), save_baseline=folder / "stored.json")
    assert result.verdict == "fail"
    return folder


def write_answers(errors):
    """Each is the metres by which that case is missed, a status, or None for no answer."""
    lines = []
    for case, error in zip(CASES, errors, strict=True):
        if isinstance(error, str):
            lines.append({"id": case.id, "status": error})
        elif error is not None:
            truth = Position(float(case.truth.position.lat), float(case.truth.position.lon))
            point = shoot(truth, 30, error, case.problem.ellipsoid)
            lines.append({"id": case.id, "lat": point.lat, "lon": point.lon})
    Path("answers.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines), encoding="utf-8")


def store(*checks):
    return boundaryqa.gate(write_gate(Path("gate.toml"), *checks), save_baseline="stored.json")


def rerun(*checks):
    return boundaryqa.gate(write_gate(Path("gate.toml"), *checks, head='baseline = "stored.json"'))


def failures(result):
    return "\n".join(each.message for each in result.findings if each.severity == "fail")


@pytest.mark.parametrize(
    "errors", [KNOWN, [1e-8, 1e-4, 2.0, "declined"], [0, 0, 1.0, "declined"], [0, 0, 0, 0]]
)
def test_no_worse_passes(errors):
    write_answers(KNOWN)
    assert store(ANSWERS).verdict == "fail"
    write_answers(errors)
    result = rerun(ANSWERS)
    assert result.verdict == "pass"
    assert ("known failures" in result.headline) == (errors[2] > 0)


@pytest.mark.parametrize(
    ("errors", "words"),
    [
        ([0, 1e-4, 2.001, "declined"], "was wrong at 2.000 m, and is wrong at 2.001 m"),
        ([0, 5e-4, 2.0, "declined"], "was right at 100 µm, and is right at 500 µm"),
        ([0, 1.0, 0, "declined"], "was right at 100 µm, and is wrong at 1.000 m"),
        (["declined", 1e-4, 2.0, 0], "and is declined"),
        ([0, 1e-4, "declined", "declined"], "was wrong at 2.000 m, and is declined"),
        ([0, 1e-4, None, "declined"], "and is without an answer"),
        ([0, 1e-4, 2.0, 1.0], "was declined, and is wrong"),
        ([0, 1e-4, 2.0, "failed"], "was declined, and is failed"),
    ],
)
def test_a_worse_case_fails_and_names_solver_and_regime(errors, words):
    write_answers(KNOWN)
    store(ANSWERS)
    write_answers(errors)
    result = rerun(ANSWERS)
    assert result.verdict == "fail"
    assert "answers.jsonl in eez" in failures(result)
    assert words in failures(result)


def test_declining_more_fails_a_check_that_passes_by_itself():
    write_answers([0, 0, 0, 0])
    store(ANSWERS)
    write_answers([0, 0, 0, "declined"])
    (check,) = rerun(ANSWERS).checks
    assert (check.own_verdict, check.verdict) == ("pass", "fail")


@pytest.mark.parametrize("errors", [["declined"] * 4, [None] * 4])
def test_solving_nothing_is_never_excused(errors):
    write_answers(errors)
    store(ANSWERS)
    assert rerun(ANSWERS).verdict == "fail"


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({"max_error": "3 m"}, "fail"),
        ({"max_error": None}, "fail"),
        ({"min_solved": 0}, "fail"),
        ({"case": ANSWERS["case"][:2]}, "fail"),
        ({"max_error": "0.05 mm"}, "fail"),
        ({"max_error": "0.5 mm"}, "pass"),
        ({"max_error": None, "max-error": "0.001m", "jobs": 1}, "pass"),
    ],
)
def test_options_may_only_tighten(change, verdict):
    write_answers(KNOWN)
    store(ANSWERS)
    assert rerun(ANSWERS | change).verdict == verdict


def test_a_renamed_removed_or_new_check():
    write_answers(KNOWN)
    passing = {**ANSWERS, "name": "passing", "case": CASES[0].id}
    store(ANSWERS, passing)

    def verdicts(*checks):
        return {check.name: check.verdict for check in rerun(*checks).checks}

    assert verdicts(ANSWERS) == {"answers": "pass", "passing": "fail"}
    assert verdicts({**ANSWERS, "name": "new"}, passing) == {
        "new": "fail",
        "passing": "pass",
        "answers": "fail",
    }
    assert set(verdicts(ANSWERS, passing, {**passing, "name": "new"}).values()) == {"pass"}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("id,lat,lon\n", "id,lat,lon\n\n", None),
        ("46°56′22.353″N", "46°56′22.453″N", "point 1 was passing"),
        ("\n27,", "\n27a,", "point 27 is no longer checked"),
        (
            "id,lat,lon\n",
            "id,lat,lon\n27,46°00′00.000″N,63°20′00.000″W\n",
            "point 27 was failing at 99.058 m",
        ),
    ],
)
def test_a_published_list_with_seven_known_faults(old, new, words, stored_table):
    shutil.copytree(stored_table, ".", dirs_exist_ok=True)
    edit(Path("table2.csv"), old, new)
    result = rerun(TABLE)
    assert result.verdict == ("fail" if words else "pass")
    assert (words or "") in failures(result)


@pytest.mark.parametrize(
    ("check", "better", "worse"),
    [
        ({"kind": "measure nearest", "other": "wells.csv", "min_clearance": "500 km"}, 27.9, 28.1),
        ({"kind": "measure legs", "max_separation": "1 m"}, 27.9, 28.1),
        ({"kind": "measure area", "expect_area": "1 km2"}, 28, 28.1),
        ({"kind": "shift", "to": "NAD83", "max_shift": "1 m", "unordered": True}, 28.1, 27.9),
    ],
)
def test_a_known_failure_of_measure_or_shift_may_not_grow(check, better, worse):
    def write_line(lat):
        write_rows("line.csv", "lat,lon", [(26, -93), (lat, -92), (lat, -91), (26, -90)])

    check = {**check, "file": "line.csv", "crs": "NAD27"}
    write_rows("wells.csv", "lat,lon", [(29, -91.5)])
    write_line(28)
    assert store(check).verdict == "fail"
    write_line(better)
    assert rerun(check).verdict == "pass"
    write_line(worse)
    assert rerun(check).verdict == "fail"


def test_a_report_serves_as_a_stored_run_and_is_not_overwritten():
    write_answers(KNOWN)
    write_gate(Path("gate.toml"), ANSWERS)
    assert run_gate("--out", "first") == 1
    assert run_gate("--baseline", "first/report.json", "--out", "second") == 0
    assert "Known" in Path("second/summary.md").read_text(encoding="utf-8")
    assert run_gate("--baseline", "second/report.json") == 0
    assert run_gate("--baseline", "first/report.json", "--out", "first") == 2


def test_a_stored_run_of_version_1_still_opens():
    """Written out, since every later release must read this. An absent version means 1."""
    options = {"results": "answers.jsonl", "case": "eez-P1P1-3", "max_error": "1 mm"}
    mark = {"group": "answers.jsonl in eez", "subject": "case eez-P1P1-3", "state": "wrong", "figure_m": 2.0}
    run = {
        "schema": "boundaryqa-report/1",
        "command": "gate",
        "checks": [{"name": "answers", "kind": "compare", "own_verdict": "fail", "options": options}],
        "marks": [{"check": "answers", **mark}],
    }
    Path("stored.json").write_text(json.dumps(run), encoding="utf-8")
    write_answers(KNOWN)
    assert rerun(ANSWERS | options).verdict == "pass"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"version": 1', '"version": 2', "upgrade boundaryqa"),
        ("boundaryqa-report/1", "boundaryqa-report/2", "its schema is"),
        ('"command": "gate"', '"command": "certify"', "is not the JSON of a gate's run"),
        ('"marks"', '"mark"', "'marks' is missing"),
        ('"own_verdict": "fail"', '"own_verdict": "red"', "'red'"),
        ('"figure_m": null', '"figure_m": Infinity', "not finite"),
        ('"figure_m": null', '"figure_m": NaN', "not finite"),
        ("\n}\n", "", "cannot be read as a stored run"),
    ],
)
def test_a_damaged_or_newer_stored_run_exits_with_2(old, new, words, capsys):
    write_answers(KNOWN)
    store(ANSWERS)
    edit(Path("stored.json"), old, new)
    assert run_gate("--baseline", "stored.json") == 2
    assert words in capsys.readouterr().err


def test_a_known_failing_leg_does_not_excuse_a_new_doubling_back():
    def publish(last_lat):
        rows = [("9.0000000", "0.0000000"), ("10.0000000", "0.0000200"), (f"{last_lat:.7f}", "0.0000000")]
        write_rows(Path("line.csv"), "lat,lon", rows)

    write_rows(Path("coasts.csv"), "party,lat,lon", [("A", 10, -0.5), ("B", 10, 0.5)])
    check = {"kind": "certify", "boundary": "line.csv", "baselines": "coasts.csv", "crs": "WGS84"}
    gate = write_gate(Path("gate.toml"), check)
    publish(11)
    boundaryqa.gate(gate, save_baseline="stored.json")
    assert boundaryqa.gate(gate, baseline="stored.json").verdict == "pass"
    publish(9.5)
    assert boundaryqa.gate(gate, baseline="stored.json").verdict == "fail"
