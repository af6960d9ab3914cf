"""Operations that depend on the epoch of the coordinates."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pyproj import Transformer

import boundaryqa
from boundaryqa.cli.main import main
from boundaryqa.geodesy import ComputationError, InputError, Position
from boundaryqa.validators.datum import epsg, registry, steps
from support import apart, write_rows
from support.gates import write_gate
from support.grids import ntv2


def geodetic(*xyz):
    lon, lat, _ = Transformer.from_pipeline("+proj=cart +ellps=GRS80").transform(*xyz, direction="INVERSE")
    return Position(lat, lon)


# Alice Springs in the GDA2020 Technical Manual, section 3.3.1: on ITRF2014 at 2018.0, and on GDA2020.
ALICE = geodetic(-4052052.6588, 4212835.9938, -2545104.6946)
ALICE_2020 = geodetic(-4052052.7373, 4212835.9835, -2545104.5867)
TO_GDA2020 = {"from_": "ITRF2014", "to": "GDA2020"}
# The time-dependent example of EPSG Guidance Note 7-2: on ITRF2008 at 2013.90, and on GDA94.
GUIDANCE = (
    geodetic(-3789470.710, 4841770.404, -1690893.952),
    geodetic(-3789470.004, 4841770.686, -1690895.108),
)


@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize(
    ("datums", "code", "epoch", "ends", "printed_to"),
    [
        (("ITRF2014", "GDA2020"), 8049, 2018, (ALICE, ALICE_2020), 1e-4),
        (("ITRF2008", "GDA94"), 6276, 2013.9, GUIDANCE, 1e-3),
    ],
)
def test_published_examples(datums, code, epoch, ends, printed_to, way):
    (source, target), (given, expected) = datums[::way], ends[::way]
    result = boundaryqa.shift([given], from_=source, to=target, operation=code, epoch=epoch)
    assert apart(result.points[0], expected) < printed_to
    assert result.operation.epoch == epoch
    assert [check.by for check in result.checks] == ["carrera", "reference", "round trip"]
    again = Transformer.from_pipeline(result.operation.pipeline).transform(given.lat, given.lon)
    assert again == (result.points[0].lat, result.points[0].lon)


# To ETRF and NAD83(2011), between ITRFs, in centimetres, with rates alone, and at the reference epoch.
@pytest.mark.parametrize("code", [8405, 8970, 9991, 7932, 8366, 7807])
@pytest.mark.parametrize("epoch", [1995.25, 2010.0, 2031.5])
def test_operations_are_built_as_proj_builds_them(code, epoch):
    entry = registry.entries()[code]
    lat, lon = entry.area.south + 1, entry.area.west + 1
    place = Transformer.from_pipeline("+proj=cart +ellps=GRS80").transform(lon, lat, 0)
    theirs = Transformer.from_pipeline(f"urn:ogc:def:coordinateOperation:EPSG::{code}").transform(
        *place, epoch
    )
    ours = epsg.build(entry, entry.datums[0], (), epoch).apply(np.array([lat]), np.array([lon]))
    assert apart(Position(*np.ravel(ours)), geodetic(*theirs[:3])) < 1e-7


def test_an_engine_that_ignores_the_epoch_gives_no_result(monkeypatch):
    run = steps._run
    monkeypatch.setattr(
        steps, "_run", lambda given, *place: run([each for each in given if "v_4" not in each], *place)
    )
    with pytest.raises(ComputationError, match=r"PROJ and carrera are 0\.134 m apart"):
        boundaryqa.shift([ALICE], **TO_GDA2020, epoch=2018)


def test_no_epoch_is_assumed_and_no_other_operation_stands_in():
    with pytest.raises(InputError, match=r"EPSG:8049 .* give it with --epoch"):
        boundaryqa.shift([ALICE], **TO_GDA2020)
    result = boundaryqa.shift([ALICE], **TO_GDA2020, epoch=2018)
    assert str(result.operation) == "ITRF2014 to GDA2020 (1) [EPSG:8049] at epoch 2018.0"
    assert [each.operation.epoch for each in result.alternatives] == [2018]


@pytest.mark.parametrize("epoch", ["2018", True, 18, float("inf")])
def test_an_epoch_is_a_year(epoch):
    with pytest.raises(InputError, match=r"--epoch: .* is not a number from 1900 to 2100"):
        boundaryqa.shift([ALICE], **TO_GDA2020, epoch=epoch)


def test_a_chain_takes_the_epoch():
    result = boundaryqa.shift([ALICE], from_="ITRF2014", to="GDA94", operation="8049+8048", epoch=2018)
    expected = boundaryqa.shift([ALICE_2020], from_="GDA2020", to="GDA94", operation=8048).points[0]
    assert apart(result.points[0], expected) < 1e-4
    assert (result.operation.epoch, expected.shift_m > 1) == (2018, True)


def test_the_grid_of_a_chain_does_not_stand_in_for_its_epoch(tmp_path):
    grid = tmp_path / "GDA94_GDA2020_conformal_and_distortion.gsb"
    grid.write_bytes(ntv2([((-30, 130, -20, 140), 5, lambda *_: (0.05, 0.03))], axes=(6378137.0, 6378137.0)))
    options = {"from_": "ITRF2014", "to": "GDA94", "grid_file": grid}
    with pytest.raises(InputError, match=r"is a step of .*EPSG:9683.* give it with --epoch"):
        boundaryqa.shift([ALICE], **options)
    result = boundaryqa.shift([ALICE], **options, epoch=2018)
    assert (
        apart(result.points[0], Position(ALICE_2020.lat - 0.05 / 3600, ALICE_2020.lon - 0.03 / 3600)) < 1e-4
    )
    assert (result.operation.code, result.operation.epoch) == ("EPSG:9683", 2018)


def test_a_deformation_model_is_refused_at_any_epoch():
    entry = replace(registry.entries()[8049], method=1079, method_name="New Zealand Deformation Model")
    operation = epsg.build(entry, entry.datums[0], (), 2018)
    assert operation.obstacle == "uses a method that is not supported: New Zealand Deformation Model"
    assert np.isnan(operation.apply(np.array([ALICE.lat]), np.array([ALICE.lon]))).all()


def test_a_time_specific_operation_holds_at_its_own_epoch_only():
    options = {"from_": "PZ-90.11", "to": "ITRF2008", "operation": 7960}
    for epoch in (None, 2010.1):
        with pytest.raises(InputError, match=r"holds only for coordinates at --epoch 2010\.0"):
            boundaryqa.shift([(0, 0)], **options, epoch=epoch)
    # At (a, 0, 0), east is ty - a rz and north is tz + a ry; ty is -1 mm, rz 0.002 mas and ry -0.042 mas.
    point, metres_per_mas = boundaryqa.shift([(0, 0)], **options, epoch=2010).points[0], 0.030922
    expected = -0.001 - 0.002 * metres_per_mas, -0.042 * metres_per_mas
    assert (point.east_m, point.north_m) == pytest.approx(expected, abs=1e-7)


def test_two_lists_are_related_at_the_right_epoch_only():
    def verdict(**epoch):
        return boundaryqa.shift([ALICE], **TO_GDA2020, against=[ALICE_2020], tolerance="1mm", **epoch).verdict

    assert (verdict(epoch=2018), verdict(epoch=2019)) == ("pass", "fail")
    assert verdict() == "undecided"


def test_an_epoch_moves_nothing_within_one_datum():
    result = boundaryqa.measure("legs", [ALICE, (-24, 134)], crs="ITRF2014", epoch=2018)
    assert [each.code for each in result.findings if "epoch that was given" in each.message] == [
        "operation-not-used"
    ]


@pytest.mark.parametrize(
    "command",
    [
        "shift mixed.csv --to GDA2020",
        "measure legs leg.csv",
        "solve mixed.csv --limit 20M",
        "certify line.csv --baselines mixed.csv --limit 20M",
    ],
)
def test_each_command_takes_it_and_verify_runs_it_again(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rows = [("West", -12, 129.8, "GDA2020"), ("East", -12, 130.2, "ITRF2014")]
    write_rows("mixed.csv", "party,lat,lon,datum", rows)
    write_rows("leg.csv", "id,lat,lon,datum", rows)
    write_rows("line.csv", "lat,lon,datum", [(-12.1, 130, "GDA2020"), (-11.9, 130, "GDA2020")])
    assert main(command.split()) == 2
    assert "--epoch" in capsys.readouterr().err
    main([*command.split(), "--epoch", "2024.5", "--out", "out", "--json"])
    report = json.loads(capsys.readouterr().out)
    assert [(each["code"], each["epoch"]) for each in report["operations"]] == [("EPSG:8049", 2024.5)]
    assert "at epoch 2024.5" in (tmp_path / "out" / "report.html").read_text("utf-8")
    verified = boundaryqa.verify("out")
    assert (verified.verdict, verified.ran_again) == ("pass", True)


def test_a_gate_file_takes_it(tmp_path):
    write_rows(tmp_path / "a.csv", "lat,lon", [(ALICE.lat, ALICE.lon)])

    def gate(epoch, **options):
        check = {"kind": "shift", "file": "a.csv", "from": "ITRF2014", "to": "GDA2020", "max_shift": "0.2 m"}
        return boundaryqa.gate(write_gate(tmp_path / "gate.toml", check | {"epoch": epoch}), **options)

    # Alice Springs moves 67 mm a year.
    assert (gate(2018, out=tmp_path / "out").verdict, gate(2016.5).verdict) == ("pass", "fail")
    assert boundaryqa.verify(tmp_path / "out").verdict == "pass"
    for wrong in ("2018", 18):
        with pytest.raises(InputError, match=r"epoch: .* is not a"):
            gate(wrong)
