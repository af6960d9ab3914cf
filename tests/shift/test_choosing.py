"""Which operation is used, which points are refused, and lists on several datums."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest
from pyproj import Transformer

import boundaryqa
from boundaryqa.cli.main import main
from boundaryqa.formats import read_points
from boundaryqa.geodesy import InputError, Position
from boundaryqa.geodesy.crs import find_datum
from boundaryqa.validators.datum import OperationChoice, find_candidates, to_common_datum
from support import SHIPPED, apart, write_rows
from support.grids import ntv2

NADCON = {"from_": "NAD27", "to": "NAD83"}


def codes(result):
    return {finding.code: finding.severity for finding in result.findings}


def by_proj(code, lat, lon):
    return Position(
        *Transformer.from_pipeline(f"urn:ogc:def:coordinateOperation:EPSG::{code}").transform(lat, lon)
    )


def test_nadcon_is_the_default_and_says_so():
    result = boundaryqa.shift([(42, -67)], **NADCON)
    assert (round(result.points[0].lat, 8), round(result.points[0].lon, 8)) == (42.00012243, -66.99938010)
    assert codes(result)["default-operation"] == "note"


def test_the_recorded_pipeline_gives_the_result():
    result = boundaryqa.shift([(42, -67)], **NADCON)
    pipeline = result.operation.pipeline.replace("conus", f'"{SHIPPED / "nadcon" / "conus"}"')
    assert Transformer.from_pipeline(pipeline).transform(42, -67) == (
        result.points[0].lat,
        result.points[0].lon,
    )


@pytest.mark.parametrize("point", [(19, -93), (30, -140), (21, -157.8), (18.2, -66.5)])
@pytest.mark.parametrize("outside_area", [False, True])
def test_a_point_outside_the_grids_is_named_with_their_extent(point, outside_area):
    with pytest.raises(InputError, match=r"point 2 \(file, row 2\).*outside.*20°N to 50°N, 131°W to 63°W"):
        boundaryqa.shift([(27, -93), point], **NADCON, outside_area=outside_area)


def test_inside_the_grid_but_outside_the_area_of_use():
    result = boundaryqa.shift([(23, -82)], **NADCON)
    assert result.points[0].shift_m == pytest.approx(57, abs=0.5)
    assert codes(result)["outside-area"] == "warning"
    for limit in ("10m", "100m"):
        assert boundaryqa.shift([(23, -82)], **NADCON, max_shift=limit).verdict == "undecided"


def test_where_both_grids_cover_a_point_the_area_of_use_decides():
    result = boundaryqa.shift([(48.5, -130.5), (48.5, -128.5), (47, -128.2)], **NADCON, unordered=True)
    assert [point.operation for point in result.points] == ["EPSG:1243", "EPSG:1241", "EPSG:1241"]
    assert (result.operation.code, len(result.operations)) == ("EPSG:1241", 2)


def test_alaska_across_the_antimeridian_and_back():
    given = [Position(52, lon) for lon in (179, 180, -179.999, -179)]
    there = boundaryqa.shift(given, **NADCON)
    assert [point.lon > 0 for point in there.points] == [True, True, True, False]
    assert all(240 < point.shift_m < 260 for point in there.points)
    assert there.lines[0].length_m == pytest.approx(137_360, abs=20)
    back = boundaryqa.shift([(each.lat, each.lon) for each in there.points], from_="NAD83", to="NAD27")
    assert all(apart(first, second) < 1e-5 for first, second in zip(given, back.points, strict=True))


@pytest.mark.parametrize(
    ("datum", "point", "grid"),
    [("Old Hawaiian", (21.3, -157.8), "hawaii"), ("Puerto Rico", (18.2, -66.5), "prvi")],
)
def test_island_grids_serve_only_their_own_datums(datum, point, grid):
    assert boundaryqa.shift([point], from_=datum, to="NAD83").operation.grids[0].name == grid
    with pytest.raises(InputError, match="nothing given leads from NAD27"):
        boundaryqa.shift([point], **NADCON, grid_file=SHIPPED / "nadcon" / grid)


def test_several_candidates_are_listed_and_none_is_picked(tmp_path, capsys):
    file = write_rows(tmp_path / "a.csv", "lat,lon", [(56.5, 3.0)])
    assert main(["shift", str(file), "--from", "ED50", "--to", "WGS84", "--out", str(tmp_path / "out")]) == 2
    listed = {line.split()[0]: line for line in capsys.readouterr().err.splitlines()[1:]}
    shift = apart(Position(56.5, 3), by_proj(1311, 56.5, 3))
    assert f"accuracy 1 m; shift {shift:.2f} m; area of use Europe - common offshore" in listed["EPSG:1311"]
    assert {"EPSG:1133", "EPSG:1613"} < listed.keys()
    assert not (tmp_path / "out").exists()


def test_a_better_operation_with_no_grid_prevents_a_fallback():
    with pytest.raises(
        InputError, match=r"(?s)choose an operation.*EPSG:1188.*needs the grid us_noaa_lahpgn"
    ):
        boundaryqa.shift([(29, -91)], from_="NAD83", to="WGS84")
    at_sea = boundaryqa.shift([(26, -91)], from_="NAD83", to="WGS84")
    assert (at_sea.operation.code, at_sea.points[0].shift_m) == ("EPSG:1188", 0)


def test_chains_are_offered_where_no_single_operation_applies():
    found = find_candidates(np.array([56.0]), np.array([3.0]), find_datum("ED50"), find_datum("ETRS89"))
    assert (found[0].operation.code, found[0].operation.accuracy_m) == ("EPSG:1311+EPSG:1149", 2)
    result = boundaryqa.shift([(56, 3)], from_="ED50", to="ETRS89", operation=found[0].operation.code)
    assert apart(result.points[0], by_proj(1311, 56, 3)) < 1e-6


@pytest.mark.parametrize("source", ["+proj=longlat +ellps=intl", "AGD66"])
def test_there_is_no_ballpark_operation(source):
    with pytest.raises(InputError, match="EPSG has no operation"):
        boundaryqa.shift([(56, 3)], from_=source, to="WGS84")


def test_outside_the_area_of_an_operation_with_no_grid():
    options = {"from_": "ED50", "to": "WGS84", "operation": "EPSG:1311"}
    with pytest.raises(InputError, match=r"point 1 .* outside the area of use .* --outside-area"):
        boundaryqa.shift([(36, 14)], **options)
    result = boundaryqa.shift([(36, 14)], **options, outside_area=True, max_shift="1km")
    assert apart(result.points[0], by_proj(1311, 36, 14)) < 1e-6
    assert result.verdict == "undecided"


def test_own_helmert_parameters_follow_their_convention():
    numbers = "446.448,-125.157,542.06,0.15,0.247,0.842,-20.489"

    def miss(convention):
        result = boundaryqa.shift(
            [(55, -2)], from_="OSGB36", to="WGS84", helmert=numbers, convention=convention
        )
        return apart(result.points[0], by_proj(1314, 55, -2))

    assert miss("position-vector") < 1e-6
    assert miss("coordinate-frame") > 10
    with pytest.raises(InputError, match="--convention position-vector or"):
        miss(None)


def test_a_change_of_prime_meridian_is_no_shift():
    point = boundaryqa.shift([(48, 0)], from_="NTF (Paris)", to="NTF", operation=1763).points[0]
    assert point.lon == pytest.approx(2.33722917, abs=1e-8)
    assert point.shift_m < 1e-3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--from NAD72 --to NAD83", "--from: 'NAD72' is not a known CRS"),
        ("--from NAD27 --to foo", "--to: 'foo' is not a known CRS"),
        ("--from EPSG:32065 --to NAD83", "--from: NAD27 / BLM 15N (ftUS) is a Projected CRS"),
        ("--from NAD27 --to EPSG:26982", "a geographic CRS"),
        ("--to NAD83", "states no CRS; give --from"),
        ("--from NAD27 --crs ED50 --to NAD83", "but --from says NAD27"),
        ("--from NAD83 --to NAD83", "nothing to shift"),
        ("--from NAD27 --to NAD83 --operation EPSG:1454", "EPSG:1454 is Old Hawaiian to NAD83"),
        ("--from NAD27 --to NAD83 --operation EPSG:4326", "not an operation"),
        ("--from NAD27 --to NAD83 --operation conus", "not an EPSG code"),
        ("--from NAD27 --to NAD83 --operation 8555", "needs the grid us_noaa_nadcon5"),
        ("--from NAD27 --to NAD83 --operation 1241 --operation 1311", "EPSG:1311: would have no effect"),
        ("--from NAD27 --to NAD83 --operation 1241 --helmert 1,2,3", "--helmert: would have no effect"),
        ("--from NAD27 --to NAD83 --operation-accuracy 1m", "would have no effect"),
        ("--from ITRF2014 --to GDA2020 --operation 8049", "give it with --epoch"),
        ("--from ITRF2014 --to GDA2020 --operation 8049 --epoch 20.5", "not a number from 1900 to 2100"),
        ("--from ITRF2014 --to GDA2020 --operation 8049 --epoch nan", "--epoch: nan is not a number"),
        ("--from NAD27 --to NAD83 --epoch 2020", "--epoch: would have no effect"),
        ("--from NAD27 --to NAD83 --epoch 2020 --helmert 1,2,3", "--epoch: would have no effect"),
        ("--from NAD27 --to WGS84 --epoch 2020 --against a.csv", "--epoch: would have no effect"),
        ("--from NAD27 --to NAD83 --helmert 1,2", "not 3, 7 or 10 numbers"),
        ("--from NAD27 --to NAD83 --helmert 1,2,nan", "nan is not within"),
        ("--from NAD27 --to NAD83 --grid-file missing.gsb", "missing.gsb: cannot be read"),
        ("--from NAD27 --to NAD83 --max-shift 38", "--max-shift"),
        ("--from NAD27 --to NAD83 --plane EPSG:26982", "needs --spacing"),
        ("--from NAD27 --to NAD83 --plane EPSG:32615 --spacing 1km", "is on neither"),
        ("--from NAD27 --to NAD83 --plane EPSG:26982 --spacing 50m", "4 times as wide"),
        ("--from NAD27 --to NAD83 --plane EPSG:26982 --spacing 1km --origin 5", "not two coordinates"),
        ("--from NAD27 --to NAD83 --plane EPSG:26982 --spacing 1km --unordered", "needs a line"),
        ("--from NAD27 --to NAD83 --facilities a.csv", "give --facilities-crs"),
        ("--from NAD27 --to NAD83 --against a.csv --max-shift 1m", "cannot be used with --against"),
    ],
)
def test_bad_input_is_one_message_and_no_file(arguments, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_rows("a.csv", "lat,lon", [(28.0, -91.0), (28.0, -90.9)])
    assert main(["shift", "a.csv", *arguments.split(), "--out", "out"]) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert (printed.out, printed.err.count("\n"), (tmp_path / "out").exists()) == ("", 1, False)


def test_the_users_proj_settings_change_nothing(tmp_path):
    """The network is on, but its address is an empty folder; false grids lie wherever PROJ would look."""
    decoys = tmp_path / "decoys"
    decoys.mkdir()
    for name in ("conus", "us_noaa_conus.tif", "us_noaa_nadcon5_nad27_nad83_1986_conus.tif"):
        (decoys / name).write_bytes(ntv2([((20, -100, 50, -60), 10, lambda *_: (9, 9))]))
    settings = dict.fromkeys(("PROJ_DATA", "PROJ_LIB", "PROJ_USER_WRITABLE_DIRECTORY"), str(decoys))
    settings |= {"PROJ_NETWORK": "ON", "PROJ_NETWORK_ENDPOINT": (tmp_path / "nowhere").as_uri()}
    script = (
        "import boundaryqa, pyproj;"
        "print(boundaryqa.shift([(42, -67)], from_='NAD27', to='NAD83').to_json());"
        "assert pyproj.network.is_network_enabled()"
    )
    run = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | settings, cwd=decoys, capture_output=True, check=True
    )
    theirs, ours = json.loads(run.stdout), boundaryqa.shift([(42, -67)], **NADCON).to_dict()
    assert theirs | {"provenance": None} == ours | {"provenance": None}


@pytest.fixture
def mixed(tmp_path):
    rows = [
        ("a", "27°00′00″N", "93°00′00″W", "NAD27"),
        ("b", "27.1N", "93.1W", "WGS84"),
        ("c", "27.2N", "93.2W", "NAD83"),
    ]
    return write_rows(tmp_path / "mixed.csv", "id,lat,lon,datum", rows)


def test_rows_on_several_datums_go_to_one(mixed):
    points, other = read_points(mixed, {}), read_points([(23, -82)], {"crs": "NAD27"})
    common = to_common_datum([points, other], find_datum("WGS84"), OperationChoice((1241, 1188)))
    assert [each.code for each in common.operations] == ["EPSG:1241+EPSG:1188", "EPSG:1188"]
    assert [each.tolist() for each in common.accuracy_m] == [[4.15, 0, 4], [np.inf]]
    moved = common.lists[0]
    assert apart(moved.position(0), points.position(0)) == pytest.approx(33.73, abs=0.01)
    assert (moved.lat[1:] == points.lat[1:]).all()
    assert (moved.lat_step == points.lat_step).all()
    assert (moved.lat_text.tolist(), set(moved.datums), moved.datum.code) == (
        ["", "27.1N", ""],
        {""},
        "EPSG:4326",
    )
    assert points.lat[0] == 27


def test_every_datum_needs_its_operation(mixed):
    lists, target = [read_points(mixed, {})], find_datum("WGS84")
    with pytest.raises(InputError, match="nothing given leads from NAD83"):
        to_common_datum(lists, target, OperationChoice((15851,)))
    with pytest.raises(InputError, match="one datum only"):
        to_common_datum(lists, target, OperationChoice.from_options({"helmert": "1,2,3"}))


def test_a_row_that_the_reader_has_failed_stays_as_it_is():
    points = read_points([(27, -93), (27, -188)], {"crs": "NAD27"}, out_of_range_fails=True)
    common = to_common_datum([points], find_datum("NAD83"))
    assert common.lists[0].lat[0] > 27
    assert np.isnan(common.lists[0].lon[1])


def test_shift_takes_rows_on_several_datums(mixed):
    result = boundaryqa.shift(mixed, to="WGS84", operation=[15851, 1188])
    assert [point.operation for point in result.points] == ["EPSG:15851", None, "EPSG:1188"]
    assert not result.legs
    assert any("different datums" in each for each in result.not_checked)


def test_nothing_moves_between_spellings_of_one_datum():
    points = read_points([(1, 2)], {"crs": "OGC:CRS84"})
    common = to_common_datum([points], find_datum("EPSG:4979"), OperationChoice((1188,)))
    assert common.lists[0].lat is points.lat
    assert (common.operations, list(codes(common))) == ((), ["operation-not-used"])
