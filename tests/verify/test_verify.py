"""`verify` confirms an honest report anywhere, and no report that was changed."""

import hashlib
import json
import shutil

import pytest

import boundaryqa
from boundaryqa.cli.main import main
from support import SHIPPED, write_rows
from support.gates import edit, write_gate
from support.reports import JOBS, carrera_report, edit_report, report_of, snapshot


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    return carrera_report(tmp_path_factory.getbasetemp())


@pytest.fixture
def folder(original, tmp_path):
    return shutil.copytree(original, tmp_path / "moved")


@pytest.fixture
def small(tmp_path_factory, tmp_path):
    return shutil.copytree(report_of("certify alone", tmp_path_factory)[1], tmp_path / "small")


def codes(result):
    return {finding.code for finding in result.findings}


def changed(result):
    return [each.path for each in result.differences if each.kind == "changed"]


def relist(folder, name):
    """What a forger would do to the list of checksums."""
    lines = (folder / "SHA256SUMS").read_text(encoding="utf-8").splitlines()
    digest = hashlib.sha256((folder / name).read_bytes()).hexdigest()
    lines = [digest + line[64:] if line[66:] == name else line for line in lines]
    (folder / "SHA256SUMS").write_text("\n".join(lines), encoding="utf-8")


@pytest.mark.parametrize("job", JOBS)
def test_every_command_s_report_is_confirmed_from_its_folder_alone(job, tmp_path_factory):
    folder = report_of(job, tmp_path_factory)[1]
    before = snapshot(folder)
    result = boundaryqa.verify(folder)
    assert (result.verdict, result.ran_again) == ("pass", True)
    # That job records timings, in its tables too.
    assert codes(result) <= ({"incidental", "file-not-reproduced"} if job == "compare" else set())
    assert snapshot(folder) == before


def test_a_moved_report_of_a_failing_boundary_passes_and_prints_its_checksum(folder, capsys, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    assert main(["verify", str(folder / "report.json")]) == 0
    shown = capsys.readouterr().out
    assert hashlib.sha256((folder / "report.json").read_bytes()).hexdigest() in shown
    assert "“fail”" in shown
    assert "WARNING" not in shown


def test_one_digit_of_an_input_fails_and_its_effect_is_shown(folder, capsys):
    edit(folder / "inputs" / "boundary" / "table2.csv", "22.353", "22.354")
    assert main(["verify", str(folder / "report.json")]) == 1
    shown = capsys.readouterr().out
    assert "inputs/boundary/table2.csv has changed" in shown
    assert "points[0].lat: the report has" in shown


def test_a_changed_input_fails_even_with_its_checksum_forged(folder):
    table = folder / "inputs" / "boundary" / "table2.csv"
    edit(table, "22.353", "22.354")
    digest = hashlib.sha256(table.read_bytes()).hexdigest()
    result = boundaryqa.verify(
        edit_report(folder, lambda d: d["provenance"]["inputs"][0].update(sha256=digest))
    )
    assert result.verdict == "fail"
    assert "points[0].offset_m" in changed(result)


def test_an_input_that_no_longer_reads_fails(folder):
    (folder / "inputs" / "boundary" / "table2.csv").write_bytes(b"")
    result = boundaryqa.verify(folder)
    assert (result.verdict, result.ran_again) == ("fail", False)


def test_one_changed_verdict_fails_by_its_path(folder, capsys):
    path = edit_report(folder, lambda data: data["points"][26].update(verdict="pass"))
    assert main(["verify", str(path), "--json"]) == 1
    assert json.loads(capsys.readouterr().out)["differences"] == [
        {"path": "points[26].verdict", "kind": "changed", "reported": '"pass"', "found": '"fail"'}
    ]


def test_what_another_machine_or_release_changes_is_tolerated_and_told(folder):
    def age(data):
        data["provenance"].update(created="2031-01-01T00:00:00Z", versions={"boundaryqa": "9.0"})
        data["points"][3]["offset_m"] += 4e-9
        data["points"][3]["novelty"] = 1
        data["findings"][0]["message"] = "Point 22 lies off the line."
        del data["points"][4]["chainage_m"], data["not_checked"][0]

    result = boundaryqa.verify(edit_report(folder, age))
    assert result.verdict == "pass"
    kinds = {"noise", "unknown-field", "added-field", "reworded", "other-release"}
    assert codes(result) == {*kinds, "other-versions", "report-rewritten", "file-not-reproduced"}
    assert any("points[3].novelty" in each for each in result.not_checked)


@pytest.mark.parametrize("name", ["certificate.pdf", "report.html", "points.csv"])
def test_an_edited_file_beside_the_report_fails(small, name):
    (small / name).write_bytes((small / name).read_bytes() + b" ")
    result = boundaryqa.verify(edit_report(small, lambda data: None))
    assert (result.verdict, [f.file for f in result.findings if f.code == "file-changed"]) == ("fail", [name])


def test_files_forged_with_their_checksums_are_made_again(small):
    for name in ("points.csv", "report.html", "certificate.pdf"):
        (small / name).write_bytes((small / name).read_bytes().replace(b"pass", b"fail") + b" ")
        relist(small, name)
    found = {(f.file, f.severity) for f in boundaryqa.verify(small).findings}
    assert found == {("points.csv", "fail"), ("report.html", "fail"), ("certificate.pdf", "warning")}


@pytest.mark.parametrize(("noise", "severity"), [(0, "fail"), (1e-12, "warning")])
def test_saving_the_json_anew_does_not_hide_a_forged_table(small, noise, severity):
    def nudge(data):
        data["points"][0]["lat"] += noise

    edit_report(small, nudge)
    (small / "points.csv").write_bytes((small / "points.csv").read_bytes().replace(b"1", b"2"))
    for name in ("report.json", "points.csv"):
        relist(small, name)
    assert [f.severity for f in boundaryqa.verify(small).findings if f.file == "points.csv"] == [severity]


def test_the_certificate_of_another_job_fails(small, original):
    shutil.copy(original / "certificate.pdf", small)
    relist(small, "certificate.pdf")
    result = boundaryqa.verify(edit_report(small, lambda data: None))
    assert (result.verdict, "other-job" in codes(result)) == ("fail", True)


def test_missing_and_foreign_files_are_listed_as_not_checked(small):
    (small / "points.csv").rename(small / "legs.csv")
    unchecked = " ".join(boundaryqa.verify(edit_report(small, lambda data: None)).not_checked)
    assert "points.csv: it was written" in unchecked
    assert "no part of the report: legs.csv" in unchecked


def test_a_file_that_is_removed_with_its_checksum_is_still_missed(small):
    (small / "certificate.pdf").unlink()
    lines = (small / "SHA256SUMS").read_text(encoding="utf-8").splitlines()
    (small / "SHA256SUMS").write_text("\n".join(line for line in lines if "pdf" not in line), "utf-8")
    assert any(each.startswith("certificate.pdf:") for each in boundaryqa.verify(small).not_checked)


def test_a_report_without_its_inputs_never_passes(small, tmp_path):
    shutil.rmtree(small / "inputs")
    memory = boundaryqa.measure("legs", [(1, 2), (3, 4)], crs="WGS84", sample=1)
    (tmp_path / "report.json").write_text(memory.to_json(), encoding="utf-8")
    for each in (small, tmp_path):
        result = boundaryqa.verify(each)
        assert (result.verdict, result.ran_again, codes(result)) == ("undecided", False, {"input-missing"})


def test_files_of_one_name_and_a_grid_travel_with_the_report(tmp_path):
    files = {}
    for party, lon in (("West", -93.2), ("East", -92.8)):
        (tmp_path / party).mkdir()
        files[party] = write_rows(tmp_path / party / "coast.csv", "id,lat,lon", [(party, 27, lon)])
    grid = SHIPPED / "nadcon" / "conus"
    boundaryqa.solve(files, crs="NAD27", to="NAD83", grid_file=grid, limit="20M", out=tmp_path / "out")
    assert boundaryqa.verify(edit_report(tmp_path / "out", lambda data: None)).verdict == "pass"


def test_a_gate_is_confirmed_both_as_it_stores_a_run_and_against_one(tmp_path):
    write_rows(tmp_path / "a.csv", "lat,lon", [(1, 2), (3, 4)])
    check = {"kind": "measure legs", "file": "./a.csv", "crs": "WGS84", "max_separation": "1m", "sample": 1}
    gate = write_gate(tmp_path / "gate.toml", check, head='baseline = "run.json"')
    assert boundaryqa.gate(gate, save_baseline=tmp_path / "run.json", out=tmp_path / "1").verdict == "fail"
    assert boundaryqa.gate(gate, out=tmp_path / "2").verdict == "pass"
    assert [boundaryqa.verify(tmp_path / each).verdict for each in "12"] == ["pass", "pass"]


def test_the_verification_is_never_written_over_its_subject(small):
    with pytest.raises(boundaryqa.InputError, match="choose another folder"):
        boundaryqa.verify(small, out=small)
