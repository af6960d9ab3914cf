"""Ids, parties and file names stay text in every output of every command."""

import csv
import io
import json
import os
import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from rich.console import Console

import boundaryqa
from boundaryqa.cli.main import main
from boundaryqa.reports.terminal import show
from support import write_rows
from support.pages import Page
from support.reports import FORMULA, IDS, JOBS, LIST, MARKUP, PARTIES, report_of, write_inputs

CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]")


@pytest.fixture(params=JOBS)
def report(request, tmp_path_factory):
    return report_of(request.param, tmp_path_factory)


def assert_inert(path):
    page, source = Page(path), path.read_text(encoding="utf-8")
    assert not page.tags & {"img", "script", "b", "a", "iframe"}
    for name, value in page.attributes:
        assert not name.startswith("on")
        assert not name.endswith(("href", "src")) or value.startswith(("#", "data:"))
    assert source.count("<svg") == source.count("</svg>")
    assert not CONTROL.search(source)


def test_in_the_page_and_its_pictures(report):
    assert_inert(report[1] / "report.html")


def test_in_a_spreadsheet_of_any_locale(report):
    for path in report[1].glob("*.csv"):
        for separator in ",;\t":
            with path.open(encoding="utf-8", newline="") as file:
                cells = [cell for row in csv.reader(file, delimiter=separator) for cell in row]
            formulas = [cell for cell in cells if re.match(r"\s*[=+@-]", cell)]
            assert all(re.fullmatch(r"-[\d.e-]+", cell) for cell in formulas), (path.name, formulas)


def test_in_the_terminal_and_a_notebook(report):
    shown = io.StringIO()
    show(report[0], Console(file=shown, width=400, color_system=None))
    assert not CONTROL.search(shown.getvalue())
    assert not re.search("<(img|script|b>)", report[0]._repr_html_())


def test_the_text_is_still_there(tmp_path_factory):
    result, folder = report_of("certify", tmp_path_factory)
    assert [each["id"] for each in json.loads((folder / "report.json").read_bytes())["points"]] == IDS
    assert {FORMULA, MARKUP, IDS[2], IDS[4], f"Certification of {LIST}"} <= set(
        Page(folder / "report.html").texts
    )
    show(result, Console(file=(shown := io.StringIO()), width=400))
    assert IDS[4] in shown.getvalue()


def test_a_list_that_we_write_reads_back_with_its_ids(tmp_path_factory):
    shifted = report_of("shift", tmp_path_factory)[1] / "shifted.csv"
    assert [point.id for point in boundaryqa.certify(shifted).points] == IDS


def test_in_the_legal_description_and_geojson(tmp_path_factory):
    folder = report_of("solve", tmp_path_factory)[1]
    text = (folder / "legal-description.txt").read_text(encoding="utf-8")
    assert len(re.findall("^DATUM:", text, re.MULTILINE)) == 1
    assert boundaryqa.certify(folder / "legal-description.txt").provenance.crs == "WGS 84 (EPSG:4326)"
    properties = json.loads((folder / "line.geojson").read_bytes())["features"][0]["properties"]
    assert sorted(properties["between"]) == sorted(PARTIES)


def test_in_junit_and_markdown(tmp_path_factory):
    folder = report_of("gate", tmp_path_factory)[1]
    root = ElementTree.parse(folder / "junit.xml").getroot()
    assert {each.tag for each in root.iter()} == {"testsuites", "testsuite", "testcase", "failure"}
    assert root.find(".//testcase").get("name") == MARKUP
    lines = (folder / "summary.md").read_text(encoding="utf-8").split("\n")
    unescaped = [re.sub(r"\\.", "", line) for line in lines if not line.startswith("    ")]
    assert not any(re.search(r"[<\[$]", line) or CONTROL.search(line) for line in unescaped)
    assert {line.count("|") for line in unescaped if "|" in line} == {5}


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
@pytest.mark.parametrize(
    "name", [f"{MARKUP}\x1b[2J\n\\.csv", "caf\udce9.csv", "n" * 251 + ".csv"], ids=range(3)
)
def test_any_file_name_is_reported_and_verified(name, tmp_path, capsys):
    points = write_rows(tmp_path / name, "lat,lon", [(1, 2), (3, 4)])
    assert (
        main(["certify", str(points), "--crs", "WGS84", "--unordered", "--out", str(tmp_path / "\x1b[2J")])
        == 0
    )
    assert_inert(tmp_path / "\x1b[2J" / "report.html")
    assert main(["verify", str(tmp_path / "\x1b[2J")]) == 0
    assert main(["certify", str(points)]) == 2
    shown = capsys.readouterr()
    assert "WARNING" not in shown.out
    assert not CONTROL.search(shown.out + shown.err)


def test_on_a_system_that_knows_only_ascii(tmp_path):
    points = (write_inputs(tmp_path) / LIST).rename(tmp_path / "list.csv")
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": "ascii"}
    command = ["shift", points, "--from", "NAD27", "--to", "NAD83", "--out", tmp_path / "out"]
    done = subprocess.run(
        [sys.executable, "-m", "boundaryqa", *command], env=os.environ | plain, capture_output=True
    )
    assert (done.returncode, done.stderr) == (0, b"")
    assert r"\u5cf6" in done.stdout.decode("ascii")
    assert "島" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
