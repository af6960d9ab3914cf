"""Grids of geocentric translations, on the worked example of IGN's note on GR3DF97A."""

import pytest

import boundaryqa
from boundaryqa.geodesy import ComputationError, InputError, Position
from boundaryqa.validators.datum import steps
from support import apart
from support.grids import geotiff

NODES = {
    (48.8, 2.4): (-168.252, -58.630, 320.170),
    (48.9, 2.4): (-168.275, -58.606, 320.189),
    (48.8, 2.5): (-168.204, -58.594, 320.125),
    (48.9, 2.5): (-168.253, -58.554, 320.165),
}
NTF = Position(48 + 50 / 60 + 40.2441 / 3600, 2 + 25 / 60 + 32.4187 / 3600)
RGF93 = Position(48 + 50 / 60 + 40.00502 / 3600, 2 + 25 / 60 + 29.89599 / 3600)
FORWARD, BACKWARD = {"from_": "EPSG:4275", "to": "EPSG:4171"}, {"from_": "EPSG:4171", "to": "EPSG:4275"}
CELL = geotiff(
    (48.8, 2.4, 48.9, 2.5),
    0.1,
    lambda lat, lon: NODES[round(lat, 1), round(lon, 1)],
    kind="GEOCENTRIC_TRANSLATION",
)


@pytest.fixture
def grid(tmp_path):
    (tmp_path / "fr_ign_gr3df97a.tif").write_bytes(CELL)
    return tmp_path / "fr_ign_gr3df97a.tif"


@pytest.mark.parametrize(("datums", "given", "expected"), [(FORWARD, NTF, RGF93), (BACKWARD, RGF93, NTF)])
def test_the_worked_example(datums, given, expected, grid):
    result = boundaryqa.shift([given], **datums, grid_file=grid)
    assert apart(result.points[0], expected) < 0.002
    assert (result.operation.code, result.operation.grids[0].name) == ("EPSG:9327", grid.name)
    assert [check.by for check in result.checks] == ["carrera", "reference", "round trip"]
    assert "round-trip" not in [each.code for each in result.findings]


def test_it_is_a_step_of_the_operation_from_paris(grid):
    from_paris = Position(NTF.lat, NTF.lon - 2.33722917)
    result = boundaryqa.shift(
        [from_paris], from_="NTF (Paris)", to="EPSG:4171", operation=9337, grid_file=grid
    )
    assert apart(result.points[0], RGF93) < 0.002


@pytest.mark.parametrize(("datums", "given"), [(FORWARD, NTF), (BACKWARD, RGF93)])
def test_nodes_taken_on_the_wrong_datum_give_no_result(datums, given, grid, monkeypatch):
    run = steps._run
    monkeypatch.setattr(
        steps,
        "_run",
        lambda given, *place: run([each.replace("output_crs", "input_crs") for each in given], *place),
    )
    with pytest.raises(ComputationError, match="PROJ and carrera are"):
        boundaryqa.shift([given], **datums, grid_file=grid)


@pytest.mark.parametrize("datums", [FORWARD, BACKWARD])
def test_a_point_outside_is_named(datums, grid):
    with pytest.raises(InputError, match=r"point 2 .* is outside the .* shift grid"):
        boundaryqa.shift([NTF, (48.85, 2.51)], **datums, grid_file=grid)


@pytest.mark.parametrize(
    ("name", "operation"), [("mine.tif", None), ("mine.tif", 9327), ("fr_ign_ntf_r93.tif", 15940)]
)
def test_it_serves_no_operation_under_another_name(name, operation, grid):
    with pytest.raises(InputError, match="holds geocentric translations"):
        boundaryqa.shift([NTF], **FORWARD, operation=operation, grid_file=grid.rename(grid.with_name(name)))


def test_shifts_in_degrees_are_not_taken_for_translations(grid):
    grid.write_bytes(geotiff((48, 2, 49, 3), 1, lambda *_: (1, 2)))
    with pytest.raises(InputError, match="needs the grid fr_ign_gr3df97a"):
        boundaryqa.shift([NTF], **FORWARD, operation=9327, grid_file=grid)
