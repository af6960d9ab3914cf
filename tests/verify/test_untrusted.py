"""A report is data from a stranger."""

import hashlib
import shutil

import pytest

import boundaryqa
from boundaryqa.cli.main import main
from boundaryqa.formats import limits
from support import write_rows
from support.gates import write_gate
from support.reports import edit_report, report_of, snapshot


@pytest.fixture
def copy_of(tmp_path_factory, tmp_path):
    return lambda job: shutil.copytree(report_of(job, tmp_path_factory)[1], tmp_path / "report")


@pytest.fixture
def trap(tmp_path, monkeypatch):
    """A module in the working folder, and the file that it leaves if it is imported."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    sprung = tmp_path / "sprung"
    (tmp_path / "trap.py").write_text(f"open({str(sprung)!r}, 'w').close()\nsolve = print", encoding="utf-8")
    return sprung


def with_options(folder, **options):
    return edit_report(folder, lambda data: data["provenance"]["options"].update(options))


def assert_refused(path, words, capsys):
    assert main(["verify", str(path)]) == 2
    shown = capsys.readouterr()
    assert (shown.out, shown.err.count("\n")) == ("", 1)
    assert words in shown.err


def with_gate(folder, check):
    """Another gate file, with its checksum, and with no page to contradict it."""
    gate = write_gate(folder / "inputs" / "file" / "gate.toml", check)
    digest = hashlib.sha256(gate.read_bytes()).hexdigest()
    (folder / "report.html").unlink()
    return edit_report(folder, lambda data: data["provenance"]["inputs"][0].update(sha256=digest))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is not a report"),
        (b"\xff\x00\x01", "is not a report"),
        (b"[1]", "lacks 'schema'"),
        (b'{"schema": "boundaryqa-report/1", "command": 3}', "'command' is not text"),
        (b'{"schema": "boundaryqa-report/2"}', "upgrade boundaryqa"),
        (b'{"schema": "other"}', "its schema is 'other'"),
        (b'{"verdict": "pass", "verdict": "fail"}', "same key twice"),
        (b'{"a": NaN}', "NaN"),
        pytest.param(b"[" * 100_000, "nested too deeply", id="deep"),
    ],
)
def test_what_is_not_a_report_is_refused(content, words, tmp_path, capsys):
    (tmp_path / "report.json").write_bytes(content)
    assert_refused(tmp_path / "report.json", words, capsys)


def test_a_missing_or_oversized_report_is_refused(copy_of, tmp_path, capsys, monkeypatch):
    assert_refused(tmp_path / "none.json", "cannot be read", capsys)
    folder = copy_of("solve")
    monkeypatch.setattr(limits, "MOST_FILE_BYTES", 1000)
    assert_refused(folder, "more than 1,000 bytes", capsys)


@pytest.mark.parametrize("command", ["export_dataset", "demo", "verify", "os.system"])
def test_only_a_command_can_be_named(command, copy_of, capsys):
    assert_refused(edit_report(copy_of("solve"), lambda d: d.update(command=command)), "verify takes", capsys)


@pytest.mark.parametrize(
    ("job", "option", "words"),
    [
        ("solve", "out", "'out' is not an option"),
        ("solve", "baselines", "not among the inputs"),
        ("solve", "grid_file", "not among the inputs"),
        ("shift", "facilities", "not among the inputs"),
        ("compare", "results", "not among the inputs"),
        ("compare", "datasets", "not among the inputs"),
        ("compare export", "export", "is a path"),
        ("gate", "junit", "'junit' is not an option"),
        ("gate", "save_baseline", "'save_baseline' is not an option"),
        ("gate", "baseline", "not among the inputs"),
    ],
)
def test_no_path_outside_the_folder_is_read_or_written(job, option, words, copy_of, tmp_path, capsys):
    outside = write_rows(tmp_path / "outside.csv", "lat,lon", [(1, 2)])
    folder = copy_of(job)
    (folder / "report.html").unlink()
    path = with_options(folder, **{option: str(outside)})
    before = snapshot(tmp_path)
    assert_refused(path, words, capsys)
    assert snapshot(tmp_path) == before


@pytest.mark.parametrize("place", [{"name": "../../../outside.csv"}, {"role": "/tmp"}])
def test_no_input_is_listed_outside_the_folder(place, copy_of, capsys):
    path = edit_report(copy_of("solve"), lambda data: data["provenance"]["inputs"][0].update(place))
    assert_refused(path, "not a file of its own folder", capsys)


def test_a_link_out_of_the_folder_is_not_followed(copy_of, tmp_path):
    folder = copy_of("solve")
    link = folder / "inputs" / "baselines" / "coasts.csv"
    outside = link.rename(tmp_path / "coasts.csv")
    try:
        link.symlink_to(outside)
    except OSError:
        pytest.skip("this system makes no links")
    assert boundaryqa.verify(folder).verdict == "undecided"


def test_a_crs_names_no_file(copy_of, tmp_path):
    result = boundaryqa.verify(with_options(copy_of("solve"), crs=f"+init={tmp_path / 'mine'}:1"))
    assert not result.ran_again
    assert "names a file" in result.findings[0].message


@pytest.mark.parametrize("options", [{"limit": [1]}, {"baselines": 7}, {"solver": [[]]}, {"to": {}}])
def test_options_of_the_wrong_type_give_no_traceback(options, copy_of):
    assert main(["verify", str(with_options(copy_of("solve"), **options))]) in (1, 2)


@pytest.mark.parametrize("solver", ["trap:solve", ["trap.py:solve"], {"karney": "trap:solve"}])
def test_no_solver_is_imported(solver, copy_of, trap):
    result = boundaryqa.verify(with_options(copy_of("compare"), solver=solver))
    assert result.verdict != "pass"
    assert "runs no code" in result.findings[0].message
    assert not trap.exists()


@pytest.mark.parametrize("key", ["solver", "solvers"])
def test_no_solver_is_imported_through_a_gate(key, copy_of, trap):
    result = boundaryqa.verify(with_gate(copy_of("gate"), {"kind": "compare", key: "trap:solve"}))
    assert result.verdict == "undecided"
    assert "runs no code" in result.findings[0].message
    assert not trap.exists()


def test_a_gate_reads_no_file_outside_the_folder(copy_of, tmp_path):
    outside = write_rows(tmp_path / "outside.csv", "lat,lon", [(1, 2), (3, 4)])
    check = {"kind": "measure legs", "file": str(outside), "crs": "WGS84"}
    result = boundaryqa.verify(with_gate(copy_of("gate"), check))
    assert (result.verdict, result.ran_again) == ("undecided", False)


def test_a_gate_s_data_is_laid_out_nowhere_else(copy_of, tmp_path):
    target = tmp_path / "elsewhere" / "other.csv"
    result = boundaryqa.verify(with_options(copy_of("gate"), data_files={str(target): "checks/other.csv"}))
    assert not result.ran_again
    assert not target.parent.exists()
