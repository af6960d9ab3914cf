"""Exit statuses, standard output and messages, as scripts rely on them."""

import json
import os
import subprocess
import sys

import pytest

from boundaryqa.cli.main import COMMANDS, main
from support import SHIPPED

TABLE_1, TABLE_2 = (str(SHIPPED / "carrera" / f"table{number}.csv") for number in (1, 2))
CARRERA = ["certify", TABLE_2, "--baselines", TABLE_1, "--crs", "EPSG:4322", "--unordered"]
TWO_PARTIES = "id,party,lat,lon\na,A,1,0\nb,B,-1,0\n"


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_failing_list_exits_with_1_and_json_stands_alone(capsys, tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    assert main([*CARRERA, "--json"]) == 1
    printed = capsys.readouterr()
    report = json.loads(printed.out)
    assert (report["command"], report["verdict"], printed.err) == ("certify", "fail", "")
    assert report["points"][0].keys() >= {
        "id",
        "lat",
        "lon",
        "verdict",
        "offset_m",
        "allowance_m",
        "controls",
        "correct",
        "cause",
    }
    assert report["provenance"]["created"] == "1970-01-01T00:00:00Z"
    assert not list(tmp_path.iterdir())
    main([*CARRERA, "--json"])
    assert capsys.readouterr().out == printed.out


def test_the_demo_exits_with_0_in_any_locale_and_says_where_its_report_is(tmp_path):
    ascii_only = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    run = subprocess.run(
        [sys.executable, "-m", "boundaryqa", "demo"], capture_output=True, text=True, env=ascii_only
    )
    assert (run.returncode, run.stderr) == (0, "")
    page = tmp_path / run.stdout.split()[-1]
    assert "99.058" in page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("boundary", "baselines", "options", "words"),
    [
        ("lat,lon\n0,0\n", TWO_PARTIES, [], ["boundary.csv", "--crs"]),
        (
            "lat,lon\n0,0\n",
            "id,party,lat,lon\na,A,1,0\nb,A,-1,0\n",
            ["--crs", "WGS84"],
            ["baselines.csv", "one party"],
        ),
        ("", TWO_PARTIES, ["--crs", "WGS84"], ["boundary.csv", "empty"]),
        ("lat,lon\n0,0\nNaN,0\n", TWO_PARTIES, ["--crs", "WGS84"], ["boundary.csv", "row 3", "NaN"]),
        ("lat,lon\n0,0\n91,0\n", TWO_PARTIES, ["--crs", "WGS84"], ["boundary.csv", "row 3", "91"]),
        ("lat,lon\n0,0\n", TWO_PARTIES, ["--crs", "foo"], ["'foo' is not a known CRS"]),
        ("lat,lon\n0,0\n", TWO_PARTIES, ["--crs", "WGS84", "--distance", "12nm"], ["nautical miles"]),
        ("lat,lon\n0,0\n", TWO_PARTIES, ["--crs", "WGS84", "--tolerance", "1ft"], ["ftUS"]),
        ("lat,lon\n0,0\n", TWO_PARTIES, ["--crs", "WGS84", "--tolerance", "1"], ["--tolerance"]),
        ("lat,lon\n0,0\n", TWO_PARTIES, ["--crs", "WGS84", "--precision", "1m"], ["--precision"]),
        ("lat,lon\n0,0\n", TWO_PARTIES, ["--crs", "WGS84", "--closed"], ["without --baselines"]),
    ],
)
def test_bad_input_exits_with_2_and_one_message(capsys, tmp_path, boundary, baselines, options, words):
    (tmp_path / "boundary.csv").write_text(boundary)
    (tmp_path / "baselines.csv").write_text(baselines)
    assert main(["certify", "boundary.csv", "--baselines", "baselines.csv", "--out", "report", *options]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("error:")) == ("", 1)
    assert all(word in printed.err for word in words), printed.err
    assert not (tmp_path / "report").exists()


def test_a_limit_cannot_be_checked_without_baselines(capsys):
    assert main(["certify", TABLE_2, "--crs", "WGS72", "--distance", "12M"]) == 2
    assert "--distance needs --baselines" in capsys.readouterr().err


def test_without_baselines_a_value_out_of_range_fails_and_the_rest_is_checked(capsys, tmp_path):
    (tmp_path / "list.csv").write_text("lat,lon\n10,20\n11,21\n12,188\n13,23\n")
    assert main(["certify", "list.csv", "--crs", "WGS84", "--json", "--out", "report"]) == 1
    report = json.loads(capsys.readouterr().out)
    assert [point["verdict"] for point in report["points"]] == ["pass", "pass", "fail", "pass"]
    assert "Equidistance" in report["not_checked"][0]


def test_datasets_are_listed_and_exported_but_never_over_another_file(capsys, tmp_path):
    assert main(["datasets"]) == 0
    assert "florida-cuba" in capsys.readouterr().out
    assert main(["datasets", "export", "carrera", "tables"]) == 0
    assert (tmp_path / "tables" / "table1.csv").read_bytes() == (
        SHIPPED / "carrera" / "table1.csv"
    ).read_bytes()
    (tmp_path / "tables" / "table1.csv").write_text("mine")
    assert main(["datasets", "export", "carrera", "tables"]) == 2
    assert (tmp_path / "tables" / "table1.csv").read_text() == "mine"
    assert main(["datasets", "export", "nothing", "tables"]) == 2


@pytest.mark.parametrize("command", COMMANDS)
def test_every_help_has_an_example(capsys, command):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert f"example:\n  boundaryqa {command}" in capsys.readouterr().out


def test_help_loads_no_heavy_library():
    code = "import sys; from boundaryqa.cli.main import build_parser; build_parser(); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"numpy", "pyproj", "rich", "pandas"} & set(loaded)


def test_a_negative_value_may_carry_a_unit(capsys):
    line = str(SHIPPED / "mugnier" / "loxodrome.csv")
    plane = ["--crs", "NAD83", "--plane", "EPSG:26982"]
    assert main(["measure", "grid", line, *plane, "--y", "-63845.566m", "--json"]) == 0
    (crossing,) = json.loads(capsys.readouterr().out)["crossings"]
    assert crossing["x"] == pytest.approx(1_000_000, abs=0.05)


@pytest.mark.parametrize(
    "words",
    [
        "papers --solver karney sjoberg",
        "--solver karney sjoberg papers",
        "--solver karney papers --solver sjoberg",
    ],
)
def test_solvers_and_datasets_come_in_any_order(words, capsys):
    assert main(["compare", *words.split(), "--problem", "midpoint", "--jobs", "0", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert list(report["solvers"]) == ["karney", "sjoberg"]
    assert report["provenance"]["options"]["datasets"] == ["papers"]
