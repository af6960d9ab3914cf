"""Reading a gate file, running it, and what it writes."""

import json
import shutil
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

import boundaryqa
from boundaryqa._gate import COMMANDS
from boundaryqa.validators.gate.values import RULES
from support import SHIPPED, write_rows
from support.gates import EXAMPLE, checks_of, edit, run_gate, write_gate

SOLVER = {"kind": "compare", "solver": "midpoint:solve", "dataset": "eez", "problem": "P1P1"}
STRAIT = checks_of(EXAMPLE / "gate.toml")[1]
AREA = {"kind": "measure", "measure": "area", "file": "ring.csv", "crs": "WGS84"}
SHIFT = {"kind": "shift", "file": "points.csv", "from": "NAD27", "to": "NAD83", "unordered": True}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The example project, seen from a folder beside it."""
    project = shutil.copytree(EXAMPLE, tmp_path / "project")
    shutil.copy(SHIPPED / "mugnier-study" / "points.csv", project)
    write_rows(project / "ring.csv", "lat,lon", [(-17, 179), (-17, -179), (-16, -179), (-16, 179)])
    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path / "elsewhere")
    return project


@pytest.fixture
def nothing_runs(monkeypatch):
    for kind, command in COMMANDS.items():
        monkeypatch.setitem(COMMANDS, kind, replace(command, run=lambda **_: pytest.fail("a check ran")))


def test_every_option_of_every_command_has_a_rule():
    assert {key for command in COMMANDS.values() for key in command.keys} == RULES.keys()


def test_each_kind_passes_and_fails_by_its_limit(folder, capsys):
    # GeographicLib gives the ring 23,631.4138 km², and Mugnier the greatest shift as 42 m.
    gate = write_gate(
        folder / "gate.toml",
        {**AREA, "expect-area": "23631.414 km2"},
        {**AREA, "kind": "measure area", "measure": None, "expect_area": "23631.412 km2"},
        {**SHIFT, "max-shift": "43 m"},
        {**SHIFT, "max_shift": "42 m"},
        STRAIT,
        {**STRAIT, "name": "on another ellipsoid", "crs": "NAD27"},
    )
    assert run_gate(gate, "--json") == 1
    checks = json.loads(capsys.readouterr().out)["checks"]
    assert [check["verdict"] for check in checks] == ["pass", "fail"] * 3
    assert [check["name"] for check in checks][3:5] == ["shift 4", "strait boundary"]


def test_a_solver_is_the_one_beside_the_gate_file(folder):
    shutil.copy(folder / "midpoint.py", "midpoint.py")
    gate = write_gate(folder / "gate.toml", SOLVER)
    assert run_gate(gate) == 0
    edit(folder / "midpoint.py", "/ 2)", "/ 2 + 0.01)")
    assert run_gate(gate) == 1


def test_undecided_is_red(folder):
    with (folder / "ring.csv").open("a", encoding="utf-8") as file:
        file.write("north,east\n")
    result = boundaryqa.gate(write_gate(folder / "g.toml", {**AREA, "skip_bad_rows": True}), junit="j.xml")
    assert result.verdict == "undecided"
    assert ElementTree.parse("j.xml").find(".//failure").get("type") == "undecided"
    assert run_gate(folder / "g.toml") == 1


def test_a_failed_computation_is_red_and_the_other_checks_still_run(folder, monkeypatch):
    def give_up(**_):
        raise boundaryqa.ComputationError("no agreement")

    monkeypatch.setitem(COMMANDS, "shift", replace(COMMANDS["shift"], run=give_up))
    gate = write_gate(folder / "gate.toml", {**SHIFT, "max_shift": "50 m"}, AREA)
    boundaryqa.gate(gate, save_baseline="stored.json")
    result = boundaryqa.gate(gate, baseline="stored.json")
    assert list(result.to_frame().verdict) == ["undecided", "pass"]


def test_what_is_not_judged_is_said(folder):
    gate = write_gate(folder / "gate.toml", AREA, STRAIT)
    said = "\n".join(boundaryqa.gate(gate, check="measure 1").not_checked)
    assert "strait boundary: the whole check" in said
    assert "measure 1: The figures: no limit is set" in said


@pytest.mark.parametrize(
    ("check", "words"),
    [
        (
            {**SOLVER, "max_eror": "1 mm"},
            "'max_eror' is not a key of a compare check; did you mean 'max_error'",
        ),
        ({**SOLVER, "tolerance": "1 mm"}, "'tolerance' is not a key of a compare check"),
        ({**SOLVER, "kind": "solve"}, "'solve' is not a kind of check"),
        ({**SOLVER, "kind": None}, "kind is missing"),
        ({**SOLVER, "kind": 3}, "kind: 3 is not text"),
        ({**SOLVER, "name": "strait boundary"}, "the same name"),
        ({**SOLVER, "dataset": "eezz"}, "eezz: is neither a case file nor a dataset"),
        ({**SOLVER, "dataset": "nad27-nad83"}, "selects no case"),
        ({**SOLVER, "problem": None, "max_size": "1 mm"}, "select no case"),
        ({**SOLVER, "dataset": []}, "dataset: is empty"),
        ({**SOLVER, "datasets": "polar"}, "given twice"),
        ({**SOLVER, "solver": "karnay"}, "is not a solver"),
        ({**SOLVER, "solver": "absent:solve"}, "no module 'absent'"),
        ({**SOLVER, "solver": "absent.py:solve"}, "no file 'absent.py'"),
        ({**SOLVER, "max_error": 0.001}, "max_error: 0.001 is not text with a unit"),
        ({**SOLVER, "max_error": "nan m"}, "is not a length"),
        ({**SOLVER, "min_solved": 95}, "from 0 to 1"),
        ({**SOLVER, "min_solved": True}, "from 0 to 1"),
        ({**SOLVER, "jobs": 0}, "1 or more"),
        ({**SOLVER, "export": "problems.csv"}, "a check writes nothing"),
        ({**SOLVER, "baseline": "stored.json"}, "above the first [[check]]"),
        ({**STRAIT, "name": "b", "boundary": "absent.csv"}, "no file 'absent.csv'"),
        ({**STRAIT, "name": "b", "boundary": None}, "needs `boundary`"),
        ({**STRAIT, "name": "b", "unordered": "false"}, "is not true or false"),
        ({**STRAIT, "name": "b", "distance": "12 nm"}, "nanometres"),
        ({**STRAIT, "name": "b", "crs": "WGS 48"}, "crs: "),
        ({**STRAIT, "name": "b", "hemisphere": "up"}, "is not one of"),
        ({**STRAIT, "name": "b", "area": "1 km2"}, "only without --baselines"),
        ({**AREA, "measure": None}, "needs `measure`: area, legs"),
        ({**AREA, "min_clearance": "1 m"}, "does not take --min-clearance"),
        (SHIFT, "would judge nothing"),
    ],
)
def test_a_bad_check_stops_the_gate_before_any_runs(check, words, folder, nothing_runs, capsys):
    assert run_gate(write_gate(folder / "gate.toml", STRAIT, check), "--out", "report") == 2
    shown = capsys.readouterr()
    assert "gate.toml, check 2" in shown.err
    assert words in shown.err
    assert not shown.out
    assert not any((folder.parent / "elsewhere").iterdir())


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "cannot be read"),
        (b"", "has no [[check]]"),
        (b"check = []", "has no [[check]]"),
        (b"[check]\nkind = 'compare'", "double brackets"),
        (b"[[checks]]\nkind = 'compare'", "did you mean 'check'"),
        (b"\n[[check]\n", "line 2"),
        (b"# \xe9\n", "not UTF-8"),
        (b"version = 2\nnew_key = 1", "upgrade boundaryqa"),
        (b"version = '1'", "not a whole number"),
        (b"[[check]]\nkind = 'compare'\nmax_condition = nan", "nan is not a number"),
        (b"baseline = 'absent.json'\n[[check]]\nkind = 'compare'", "no such stored run"),
    ],
)
def test_a_bad_file_exits_with_2(content, words, tmp_path, nothing_runs, capsys):
    if content is not None:
        (tmp_path / "gate.toml").write_bytes(content)
    assert run_gate(tmp_path / "gate.toml") == 2
    assert words in capsys.readouterr().err


def test_all_faulty_checks_are_listed_at_once(folder):
    with pytest.raises(boundaryqa.InputError, match=r"check 1: .*\n.*check 3: "):
        boundaryqa.gate(write_gate(folder / "gate.toml", SHIFT, AREA, {}))


def test_an_unreadable_list_names_its_check_and_row(folder, capsys):
    write_rows(folder / "ring.csv", "lat,lon", [(1, 1), (2, 2), ("x", 3)])
    assert run_gate(write_gate(folder / "gate.toml", AREA)) == 2
    assert "check 'measure 1': ring.csv, row 4" in capsys.readouterr().err


def test_bad_options_exit_with_2_and_no_input_is_overwritten(folder):
    gate = write_gate(folder / "gate.toml", AREA)
    before = {path: path.read_bytes() for path in (gate, folder / "ring.csv")}
    assert run_gate(gate, "--check", "absent") == 2
    assert run_gate(gate, "--check", "measure 1", "--save-baseline", "part.json") == 2
    assert run_gate(gate, "--junit", "same", "--markdown", "same") == 2
    for path in before:
        assert run_gate(gate, "--junit", path) == 2
    assert before == {path: path.read_bytes() for path in before}


def test_a_red_gate_writes_its_reports_and_names_stay_text(folder, tmp_path):
    name = "<b>a</b> | *b* `c` [d](e) ]]> &amp; \\ ~~f~~ www.example.org\n# g\x00\x1b\uffff"
    spelt = name.replace("\n", r"\n").replace("\x00", r"\x00").replace("\x1b", r"\x1b")
    write_rows(folder / "points.csv", "id,lat,lon", [("<i>\x01_p_", 27, -93)])
    gate = write_gate(folder / "gate.toml", {**SHIFT, "name": name, "max_shift": "1 m"}, AREA)
    assert run_gate(gate, "--junit", "j.xml", "--markdown", "s.md", "--out", "report") == 1

    here = tmp_path / "elsewhere"
    suite = ElementTree.parse("j.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    assert suite[0].get("name") == spelt.replace("\uffff", r"\uffff")
    assert r"<i>\x01_p_" in suite[0].find("failure").text
    assert suite[1].find("failure") is None

    tokens = (
        MarkdownIt().enable(["table", "strikethrough"]).parse((here / "s.md").read_text(encoding="utf-8"))
    )
    inline = [token.children for token in tokens if token.children]
    assert {each.type for parts in inline for each in parts} == {"text", "strong_open", "strong_close"}
    assert spelt in ["".join(each.content for each in parts) for parts in inline]

    assert (here / "report" / "junit.xml").read_bytes() == (here / "j.xml").read_bytes()
    assert (here / "report" / "summary.md").read_bytes() == (here / "s.md").read_bytes()
    assert "<b>a" not in (here / "report" / "report.html").read_text(encoding="utf-8")
    whole = (here / "report" / "checks.jsonl").read_text(encoding="utf-8").splitlines()
    assert [json.loads(line)["command"] for line in whole] == ["shift", "measure"]


def test_the_same_inputs_give_the_same_json_from_any_folder(folder, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    first = boundaryqa.gate(write_gate(folder / "gate.toml", STRAIT, AREA)).to_json()
    monkeypatch.chdir(folder)
    assert boundaryqa.gate().to_json() == first


def test_a_report_can_be_verified_later(folder, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    boundaryqa.gate(write_gate(folder / "gate.toml", AREA), out="report")
    monkeypatch.delenv("SOURCE_DATE_EPOCH")
    assert boundaryqa.verify("report").verdict == "pass"
