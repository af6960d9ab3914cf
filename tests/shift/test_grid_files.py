"""Users' grids: each format, damaged files, awkward paths."""

import json
import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

import boundaryqa
from boundaryqa.cli.main import main
from boundaryqa.geodesy import InputError
from support import SHIPPED, external, write_rows
from support.grids import geotiff, ntv1, ntv2

BOX = (50, -2, 56, 8)
TO_WGS84 = {"from_": "ED50", "to": "WGS84"}


def sloping(lat, lon):
    """Bilinear, so that interpolation gives it exactly."""
    return -3 + 0.02 * (lat - 50) + 0.01 * lon, -4 + 0.003 * (lat - 50) * lon


def bumped(lat, lon):
    north, east = sloping(lat, lon)
    return north + 0.05 * ((lat, lon) == (52.5, 3.5)), east


GRIDS = {
    "ntv2": ntv2([(BOX, 1, sloping)]),
    "ntv2 big-endian": ntv2([(BOX, 1, sloping)], order=">"),
    "tiff": geotiff(BOX, 1, sloping),
    "tiff big-endian deflate": geotiff(BOX, 1, sloping, order=">", compression=8),
    "tiff tiled": geotiff(BOX, 0.25, sloping, tile=16, compression=8),
}


def written(folder, data, name="grid"):
    (folder / name).write_bytes(data)
    return folder / name


def seconds_moved(result, lat, lon, index=0):
    return 3600 * (result.points[index].lat - lat), 3600 * (result.points[index].lon - lon)


@pytest.mark.parametrize("kind", GRIDS)
def test_each_format_is_applied_and_checked_both_ways(kind, tmp_path):
    grid, places = written(tmp_path, GRIDS[kind]), [(52.3, 3.7), (56, 8), (55.9, -1.2)]
    result = boundaryqa.shift(places, **TO_WGS84, grid_file=grid, operation_accuracy="2m")
    for index, place in enumerate(places):
        assert seconds_moved(result, *place, index) == pytest.approx(sloping(*place), abs=2e-6)
    assert [(check.by, check.points) for check in result.checks] == [("reference", 3), ("round trip", 3)]
    assert (result.operation.code, result.operation.accuracy_m) == (None, 2)
    there = result.points[0]
    back = boundaryqa.shift([(there.lat, there.lon)], from_="WGS84", to="ED50", grid_file=grid)
    assert seconds_moved(back, *places[0]) == pytest.approx((0, 0), abs=1e-6)


def test_ntv1_under_its_usual_name_is_canadas_operation(tmp_path):
    grid = written(tmp_path, ntv1((44, -80, 60, -60), 2, sloping), "ntv1_can.dat")
    result = boundaryqa.shift([(51.3, -70.7)], from_="NAD27", to="NAD83", grid_file=grid)
    assert seconds_moved(result, 51.3, -70.7) == pytest.approx(sloping(51.3, -70.7), abs=2e-6)
    assert (result.operation.code, result.checks[0].by) == ("EPSG:1312", "reference")


def test_a_nested_subgrid_wins(tmp_path):
    grid = written(tmp_path, ntv2([(BOX, 1, sloping), ((52, 3, 53, 4), 0.5, bumped)]))
    result = boundaryqa.shift([(52.5, 3.5)], **TO_WGS84, grid_file=grid)
    assert seconds_moved(result, 52.5, 3.5) == pytest.approx(bumped(52.5, 3.5), abs=2e-6)


def test_a_point_carried_off_the_grid_has_no_round_trip(tmp_path):
    result = boundaryqa.shift([(50, 3)], **TO_WGS84, grid_file=written(tmp_path, GRIDS["ntv2"]))
    assert any("off the edge of the grid" in each for each in result.not_checked)


def test_the_way_back_must_end_inside_the_grid(tmp_path):
    with pytest.raises(InputError, match="outside the WGS 84 shift grid"):
        boundaryqa.shift([(55.9999, 3)], from_="WGS84", to="ED50", grid_file=written(tmp_path, GRIDS["ntv2"]))


def test_an_encoding_that_only_proj_reads_is_listed_as_not_checked(tmp_path):
    grid = written(tmp_path, geotiff(BOX, 1, sloping, compression=32773))
    result = boundaryqa.shift([(52, 3)], **TO_WGS84, grid_file=grid)
    assert seconds_moved(result, 52, 3) == pytest.approx(sloping(52, 3), abs=2e-6)
    assert any("only PROJ can decode" in each for each in result.not_checked)


def test_a_national_grid_of_many_subgrids_is_checked_in_each():
    places = [
        (-42.88, 147.33),
        (-37.81, 144.96),
        (-33.87, 151.21),
        (-31.95, 115.86),
        (-12.46, 130.84),
        (-27.125, 138.05),
    ]
    grid = external("grids", "au_icsm_A66_National_13_09_01.tif")
    result = boundaryqa.shift(places, from_="AGD66", to="GDA94", grid_file=grid, unordered=True)
    assert (result.operation.code, result.checks[0].by, result.checks[0].points) == (
        "EPSG:1803",
        "reference",
        6,
    )


@pytest.mark.parametrize("kind", ["ntv2", "tiff"])
def test_a_grid_for_other_datums_is_refused(kind, tmp_path):
    with pytest.raises(InputError, match=r"nothing given leads from OSGB36.*grid goes from"):
        boundaryqa.shift([(52, 0)], from_="OSGB36", to="WGS84", grid_file=written(tmp_path, GRIDS[kind]))


def test_a_grid_that_does_not_tell_its_direction_is_flagged(tmp_path):
    def warnings(axes):
        grid = written(tmp_path, ntv2([(BOX, 1, sloping)], axes))
        result = boundaryqa.shift([(52, 3)], **TO_WGS84, grid_file=grid)
        return [each.code for each in result.findings if each.severity == "warning"]

    assert (warnings((0.0, 0.0)), warnings((6378388.0, 6378137.0))) == (["grid-direction"], [])


def test_a_named_operation_takes_its_grid_under_another_name(tmp_path):
    grid = written(tmp_path, ntv2([((44, -80, 60, -60), 2, sloping)], axes=(6378206.4, 6378137.0)))
    result = boundaryqa.shift([(50, -70)], from_="NAD27", to="NAD83", operation=1313, grid_file=grid)
    assert result.operation.code == "EPSG:1313"
    assert "grid-name" in [finding.code for finding in result.findings]


@pytest.mark.parametrize("name", ["my grid.gsb", "Nordsjø 網 +inv.gsb", "a,b  #c;@.gsb", "öl und gas.gsb"])
def test_awkward_paths(name, tmp_path):
    folder = tmp_path / "données géo"
    folder.mkdir()
    grid = written(folder, GRIDS["ntv2"], name)
    result = boundaryqa.shift([(52, 3)], **TO_WGS84, grid_file=grid, out=tmp_path / "out")
    assert seconds_moved(result, 52, 3) == pytest.approx(sloping(52, 3), abs=2e-6)
    report = json.loads((tmp_path / "out" / "report.json").read_text("utf-8"))
    assert report["operation"]["grids"][0]["name"] == name
    assert "donn" not in json.dumps(report)
    assert (
        tmp_path / "out" / "inputs" / report["provenance"]["options"]["grid_file"][0]
    ).read_bytes() == GRIDS["ntv2"]


def spoilt(data, at, new):
    return data[:at] + new + data[at + len(new) :]


CONUS = (SHIPPED / "nadcon" / "conus").read_bytes()
DAMAGED = {
    "empty": b"",
    "text": b"<html>Not found</html>",
    "ctable2 cut": CONUS[:-8],
    "ctable2 header only": CONUS[:100],
    "ctable2 not a number": spoilt(CONUS, 1000, b"\xff" * 8),
    "ctable2 extent": spoilt(CONUS, 104, struct.pack("<d", 50.0)),
    "ntv1 cut": ntv1(BOX, 1, sloping)[:-8],
    "ntv1 step": spoilt(ntv1(BOX, 1, sloping), 88, bytes(8)),
    "ntv2 cut": GRIDS["ntv2"][:-40],
    "ntv2 count": spoilt(GRIDS["ntv2"], 40, struct.pack("<i", 2)),
    "ntv2 value": spoilt(GRIDS["ntv2"], 368, struct.pack("<f", 1e9)),
    "tiff cut": GRIDS["tiff"][:300],
    "tiff block": spoilt(GRIDS["tiff tiled"], 60, b"\x55" * 4),
    "tiff of two translations": geotiff(BOX, 1, sloping, kind="GEOCENTRIC_TRANSLATION"),
    "tiff translation": geotiff(BOX, 1, lambda *_: (1, 2, 1e9), kind="GEOCENTRIC_TRANSLATION"),
    "tiff bicubic": geotiff(BOX, 1, sloping, method="bicubic"),
    "tiff too small for parabolas": geotiff((50, 0, 54, 8), 4, sloping, method="biquadratic"),
    "tiff of heights": geotiff(BOX, 1, sloping, kind="VERTICAL_OFFSET_GEOGRAPHIC_TO_VERTICAL"),
}


@pytest.mark.parametrize("kind", DAMAGED)
def test_a_damaged_grid_is_one_message_and_no_file(kind, tmp_path, capfd):
    file, grid = write_rows(tmp_path / "a.csv", "lat,lon", [(52, 3)]), written(tmp_path, DAMAGED[kind])
    arguments = ["shift", str(file), "--from", "ED50", "--to", "WGS84", "--grid-file", str(grid)]
    assert main([*arguments, "--out", str(tmp_path / "out")]) == 2
    printed = capfd.readouterr()
    assert printed.err.startswith(f"error: {grid}: cannot be used as a shift grid: ")
    assert (printed.out, printed.err.count("\n"), (tmp_path / "out").exists()) == ("", 1, False)


def test_a_nadcon_grid_with_one_plausible_wrong_value_is_refused(tmp_path):
    grid = written(tmp_path, spoilt(CONUS, 1000, bytes(4)), "conus")
    with pytest.raises(InputError, match="checksum"):
        boundaryqa.shift([(27, -93)], from_="NAD27", to="NAD83", grid_file=grid)


@given(st.sampled_from(sorted(GRIDS)), st.integers(0, 400), st.binary(min_size=1, max_size=4))
def test_no_damage_to_a_header_escapes_as_another_exception(tmp_path_factory, kind, at, new):
    data = GRIDS[kind]
    grid = written(
        tmp_path_factory.mktemp("grid"), spoilt(data, len(data) - at if "tiff" in kind else at, new)
    )
    try:
        result = boundaryqa.shift([(52, 3)], **TO_WGS84, grid_file=grid)
    except boundaryqa.BoundaryQAError as error:
        assert "grid" in str(error)
    else:
        assert result.checks or result.not_checked[1:]
