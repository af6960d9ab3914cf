"""NADCON5's interpolation, on grids that hold known polynomials."""

import pytest

import boundaryqa
from boundaryqa.geodesy import ComputationError
from boundaryqa.validators.datum.steps import GridStep
from support.grids import geotiff

FORWARD, BACKWARD = {"from_": "ED50", "to": "WGS84"}, {"from_": "WGS84", "to": "ED50"}
SOUTH, WEST = 50, 0


def curved(north, east):
    """Biquadratic, so that every window gives it exactly."""
    return -3 + north**2 / 32 + north * east / 64, -4 + north**2 * east**2 / 512


def cubic(north, east):
    """The parabola through k - 1, k and k + 1 falls short of x³ by (x - k)³ - (x - k), which tells k."""
    return north**3 / 256, east**3 / 256


@pytest.fixture
def moved(tmp_path):
    """Shifts a point given in degrees from the grid's first node, and returns the arc-seconds it moved."""

    def run(surface, north, east, datums=FORWARD, west=WEST):
        box, grid = (SOUTH, west, SOUTH + 6, west + 8), tmp_path / "grid.tif"
        grid.write_bytes(
            geotiff(box, 1, lambda lat, lon: surface(lat - SOUTH, lon - west), method="biquadratic")
        )
        lat, lon = SOUTH + north, (west + east + 180) % 360 - 180
        result = boundaryqa.shift([(lat, lon)], **datums, grid_file=grid)
        assert result.checks[0].by == "reference"
        assert not any("interpolation" in each for each in result.not_checked)
        return 3600 * (result.points[0].lat - lat), 3600 * (result.points[0].lon - lon)

    return run


@pytest.mark.parametrize("west", [WEST, 177])
@pytest.mark.parametrize("place", [(2.3, 3.7), (0.2, 0.1), (5.9, 7.6), (6, 8), (3, 4)])
def test_a_biquadratic_surface_is_given_exactly(moved, place, west):
    assert moved(curved, *place, west=west) == pytest.approx(curved(*place), abs=1e-6)


def test_the_way_back_subtracts_the_shift_at_the_new_position(moved):
    assert moved(curved, 2.3, 3.7, BACKWARD) == pytest.approx([-each for each in curved(2.3, 3.7)], abs=1e-6)


def by_parabola(place, node):
    return (place**3 - (place - node) ** 3 + (place - node)) / 256


@pytest.mark.parametrize(
    ("place", "node"),
    [((2.49, 3.51), (2, 4)), ((2.51, 3.49), (3, 3)), ((0.2, 7.9), (1, 7)), ((5.7, 0.3), (5, 1))],
)
def test_the_window_is_about_the_nearest_inner_node(moved, place, node):
    assert moved(cubic, *place) == pytest.approx(list(map(by_parabola, place, node)), abs=1e-6)


@pytest.mark.parametrize("place", [(1.5, 1.5), (2.5, 3.5), (3.5, 6.5), (4.5, 2.5)])
def test_midway_between_nodes_either_window_is_right(moved, place):
    for shift, along in zip(moved(cubic, *place), place, strict=True):
        assert min(abs(shift - by_parabola(along, along + side)) for side in (-0.5, 0.5)) < 1e-6


@pytest.mark.parametrize(
    ("north", "accuracy", "verdict"),
    [(2.5, None, "undecided"), (2.5, "8cm", "undecided"), (2.5, "10cm", "pass"), (2.49, None, "pass")],
)
def test_a_jump_beyond_the_stated_accuracy_leaves_a_verdict_undecided(north, accuracy, verdict, tmp_path):
    """The two parabolas are 0.75 / 256 of a second apart, which is 0.091 m."""
    grid = tmp_path / "grid.tif"
    grid.write_bytes(geotiff((50, 0, 56, 8), 1, lambda lat, lon: cubic(lat - 50, lon), method="biquadratic"))
    options = {"grid_file": grid, "operation_accuracy": accuracy, "max_shift": "1km"}
    result = boundaryqa.shift([(50 + north, 3)], **FORWARD, **options)
    doubts = [each.code for each in result.findings if each.severity == "undecided"]
    assert (result.verdict, doubts) == (verdict, ["grid-seam"] * (verdict == "undecided"))


@pytest.mark.parametrize("datums", [FORWARD, BACKWARD])
@pytest.mark.parametrize(("surface", "place"), [(curved, (2.3, 3.7)), (cubic, (2.5, 3.5))])
def test_bilinear_interpolation_in_its_place_gives_no_result(moved, surface, place, datums, monkeypatch):
    honest = GridStep.proj_steps
    monkeypatch.setattr(
        GridStep, "proj_steps", lambda *arguments: [f"{honest(*arguments)[0]} +interpolation=bilinear"]
    )
    with pytest.raises(ComputationError, match=r"PROJ and reference are .* apart"):
        moved(surface, *place, datums)
