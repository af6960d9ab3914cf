"""Outputs are written whole or not at all, never over an input, and leave nothing stale."""

import errno
import hashlib
import io
import itertools
import os
import shutil
import sys
from pathlib import Path

import pytest

import boundaryqa
from boundaryqa import InputError
from boundaryqa.cli.main import main
from boundaryqa.formats.output import write_files
from support import write_rows
from support.reports import JOBS, report_of, snapshot, write_inputs

FULL = OSError(errno.ENOSPC, "No space left on device")


def fail_after(monkeypatch, calls, error, methods=("write_bytes", "replace")):
    """The call after `calls` good ones does its work, and then raises."""
    count = itertools.count()

    def failing(real):
        def method(*arguments):
            result = real(*arguments)
            if next(count) == calls:
                raise error
            return result

        return method

    for name in methods:
        monkeypatch.setattr(Path, name, failing(getattr(Path, name)))


@pytest.mark.parametrize(("error", "raised"), [(FULL, InputError), (KeyboardInterrupt(), KeyboardInterrupt)])
@pytest.mark.parametrize("calls", range(9))
def test_a_failure_at_any_step_leaves_all_as_it_was(calls, error, raised, tmp_path, monkeypatch):
    for name in ("a", "b", "stale"):
        (tmp_path / name).write_bytes(b"old")
    before = snapshot(tmp_path)
    fail_after(monkeypatch, calls, error)
    with pytest.raises(raised):
        write_files({tmp_path / name: "new" for name in ("a", "b", "in/c")}, remove=[tmp_path / "stale"])
    assert snapshot(tmp_path) == before


@pytest.mark.parametrize("job", ["certify alone", "solve", "measure area", "compare export", "gate"])
def test_a_command_on_a_full_disk_leaves_nothing(job, tmp_path, monkeypatch):
    before = snapshot(write_inputs(tmp_path))
    fail_after(monkeypatch, 0, FULL, ["replace"])
    with pytest.raises(InputError, match="cannot be written: No space left"):
        JOBS[job](tmp_path, tmp_path / "new" / "out")
    assert snapshot(tmp_path) == before


def test_ctrl_c_is_one_word_and_no_files(tmp_path, monkeypatch, capsys):
    fail_after(monkeypatch, 1, KeyboardInterrupt())
    assert main(["datasets", "export", "carrera", str(tmp_path / "out")]) == 130
    assert (capsys.readouterr().err, snapshot(tmp_path)) == ("interrupted\n", {})


def test_standard_output_on_a_full_disk_is_one_message(monkeypatch, capsys):
    class Full(io.StringIO):
        def flush(self):
            raise FULL

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", Full())
        assert main(["datasets", "--json"]) == 2
    assert capsys.readouterr().err == "error: [Errno 28] No space left on device\n"


@pytest.mark.parametrize(
    ("name", "run"),
    [
        ("points.csv", lambda path: boundaryqa.certify(path, crs="WGS84", out=path.parent)),
        ("line.csv", lambda path: boundaryqa.solve(path, crs="WGS84", limit="30M", out=path.parent)),
        (
            "legs.csv",
            lambda path: boundaryqa.measure("legs", path, crs="WGS84", columns="party=", out=path.parent),
        ),
        ("shifted.csv", lambda path: boundaryqa.shift(path, from_="NAD27", to="NAD83", out=path.parent)),
        ("mine.csv", lambda path: boundaryqa.compare(baselines=path, crs="WGS84", export=path)),
    ],
)
def test_no_command_writes_over_its_input(name, run, tmp_path):
    path = write_rows(
        tmp_path / name, "party,lat,lon", [("A", 27, -93.2), ("B", 27, -92.8), ("B", 27.3, -92.8)]
    )
    before = snapshot(tmp_path)
    with pytest.raises(InputError, match="this is an input"):
        run(path)
    assert snapshot(tmp_path) == before


def test_a_gate_that_would_write_over_its_input_writes_nothing(tmp_path):
    before = snapshot(write_inputs(tmp_path))
    with pytest.raises(InputError, match="this is an input"):
        boundaryqa.gate(tmp_path / "ci" / "gate.toml", junit=tmp_path / "other.csv", out=tmp_path / "out")
    assert snapshot(tmp_path) == before


def test_two_outputs_cannot_share_a_name(tmp_path):
    with pytest.raises(InputError, match="the report has a file of this name"):
        boundaryqa.compare("papers", export=tmp_path / "findings.csv", out=tmp_path)


def test_an_input_under_another_name_is_still_an_input(tmp_path):
    (tmp_path / "input").write_bytes(b"kept")
    os.link(tmp_path / "input", tmp_path / "output")
    with pytest.raises(InputError, match="this is an input"):
        write_files({tmp_path / "output": "new"}, [tmp_path / "input"])


def test_a_second_run_clears_the_first_but_keeps_edits_and_inputs(tmp_path_factory, tmp_path):
    out = shutil.copytree(report_of("certify", tmp_path_factory)[1], tmp_path / "out")
    (out / "notes.txt").write_bytes(b"mine")
    (out / "points.csv").write_bytes(b"edited")
    assert {"legs.csv", "corrected.csv", "certificate.pdf"} <= {each.name for each in out.iterdir()}
    boundaryqa.compare(
        baselines=out / "inputs/baselines/coasts.csv", crs="WGS84", export=out / "x.csv", out=out
    )
    assert {each.as_posix() for each in snapshot(out)} == {
        *("report.json", "report.html", "findings.csv", "SHA256SUMS", "x.csv", "notes.txt", "points.csv"),
        *("inputs", "inputs/baselines", "inputs/baselines/coasts.csv"),
    }


def test_a_list_of_checksums_removes_nothing_outside_its_folder(tmp_path):
    (tmp_path / "out").mkdir()
    (outside := tmp_path / "precious").write_bytes(b"")
    names = ("report.json", "../precious", outside.as_posix())
    listing = "".join(f"{hashlib.sha256().hexdigest()}  {name}\n" for name in names)
    (tmp_path / "out" / "SHA256SUMS").write_text(listing, encoding="utf-8")
    boundaryqa.compare("papers", export=tmp_path / "x.csv", out=tmp_path / "out")
    assert outside.exists()
