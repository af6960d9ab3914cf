"""Shifts against figures that others have published."""

import json

import numpy as np
import pytest
from pyproj import Geod, Transformer

import boundaryqa
from boundaryqa.cli.main import main
from boundaryqa.geodesy import InputError, Position
from boundaryqa.geodesy.crs import find_datum
from boundaryqa.validators.datum import OperationChoice, epsg, registry, transform
from support import SHIPPED, apart, external, gigs, read_rows

STUDY = SHIPPED / "mugnier-study"
NADCON5 = "us_noaa_nadcon5_nad27_nad83_1986_conus.tif"
AGD66_GRID = "au_icsm_A66_National_13_09_01.tif"
GIGS_DEGREES, GIGS_METRES = 3e-7, 0.03


def test_mugniers_four_shifts_and_his_limit(capsys):
    arguments = ["shift", str(STUDY / "points.csv"), "--from", "NAD27", "--to", "NAD83", "--json"]
    assert main([*arguments, "--max-shift", "38m"]) == 1
    result = json.loads(capsys.readouterr().out)
    assert [round(each["shift_m"], 2) for each in result["points"]] == [42.37, 29.11, 27.00, 38.53]
    assert [each["verdict"] for each in result["points"]] == ["fail", "pass", "pass", "fail"]
    assert [each["id"] for each in result["findings"] if each["severity"] == "fail"] == ["27-1-1", "48-1-1"]
    assert (result["operation"]["code"], result["operation"]["grids"][0]["name"]) == ("EPSG:1241", "conus")
    assert main([*arguments, "--max-shift", "43m"]) == 0
    assert json.loads(capsys.readouterr().out)["verdict"] == "pass"
    assert main(arguments) == 0
    assert "verdict" not in json.loads(capsys.readouterr().out)


def test_noaas_samples_both_ways():
    rows = read_rows(external("geodesy", "nadcon_web_samples", "points.csv"))
    old, new = ([Position(float(row[f"lat{n}"]), float(row[f"lon{n}"])) for row in rows] for n in (27, 83))
    forward = boundaryqa.shift(old, from_="NAD27", to="NAD83", unordered=True).points
    backward = boundaryqa.shift(new, from_="NAD83", to="NAD27", unordered=True).points
    misses = list(map(apart, [*forward, *backward], new + old))
    assert len(misses) == 12
    assert all(miss < 0.002 for miss in misses)


@pytest.mark.parametrize(("grid", "median"), [(None, 0.083), (NADCON5, 0.087)])
def test_ngs_marks(grid, median):
    rows = read_rows(external("geodesy", "ngs_nad27_nad83_marks", "gulf_states.csv"))
    kept = [row for row in rows if row["rejected_by_ngs"] == "0"]
    lat27, lon27, lat83, lon83 = (
        np.array([float(row[k]) for row in kept]) for k in ("lat27", "lon27", "lat83", "lon83")
    )
    choice = OperationChoice(grid_files=(external("grids", grid),) if grid else ())
    moved = transform(lat27, lon27, find_datum("NAD27"), find_datum("NAD83"), choice)
    assert len(kept) == 35_362
    assert round(np.median(Geod(ellps="GRS80").inv(moved.lon, moved.lat, lon83, lat83)[2]), 3) == median


def test_nadcon5_is_named_and_is_not_nadcon():
    point, grid = [(25.5, -90)], external("grids", NADCON5)
    old = boundaryqa.shift(point, from_="NAD27", to="NAD83")
    new = boundaryqa.shift(point, from_="NAD27", to="NAD83", grid_file=grid)
    assert apart(old.points[0], new.points[0]) == pytest.approx(7.8, abs=0.05)
    assert new.points[0].spread_m == pytest.approx(7.8, abs=0.05)
    assert (new.operation.code, new.operation.accuracy_m) == ("EPSG:8555", 0.15)
    assert old.operation.grids[0].sha256 != new.operation.grids[0].sha256


@pytest.mark.parametrize("datums", [("NAD27", "NAD83"), ("NAD83", "NAD27")])
def test_the_reference_confirms_nadcon5(datums):
    scattered = np.random.default_rng(5).uniform((24.1, -124.9), (49.9, -66.1), (200, 2))
    # Corners of 7.5′ map sheets are nodes of the grid, or midway between them.
    corners = [(28 + row / 8, -91 + column / 8) for row in range(7) for column in range(7)]
    grid = external("grids", NADCON5)
    result = boundaryqa.shift(
        [*scattered.tolist(), *corners], from_=datums[0], to=datums[1], grid_file=grid, unordered=True
    )
    assert (result.checks[0].by, result.checks[0].points) == ("reference", 249)
    assert result.checks[0].max_difference_m < 1e-5


def test_nadcon5_jumps_at_the_centres_of_its_cells():
    lat, lon = map(np.ravel, np.meshgrid(np.arange(24.125, 50, 0.25), np.arange(-124.875, -66, 0.25)))
    way = find_datum("NAD27"), find_datum("NAD83"), OperationChoice(grid_files=(external("grids", NADCON5),))
    before, after = (transform(lat + hair, lon + hair, *way) for hair in (-1e-10, 1e-10))
    jumps = Geod(ellps="GRS80").inv(before.lon, before.lat, after.lon, after.lat)[2]
    assert (len(jumps), round(np.median(jumps), 2), round(jumps.max(), 1)) == (24_544, 0.03, 6.4)


def gigs_cases(name):
    """Each row's number, whether it runs forward, and its two positions; None stands for "must fail"."""
    for cells in gigs.rows(f"tfm_{name}"):
        ends = [
            None if cells[k] == "NULL" else Position(float(cells[k]), float(cells[k + 1])) for k in (1, 3)
        ]
        forward = cells[6] == "FORWARD"
        yield int(cells[0][-2:]), cells[5], forward, *(ends if forward else ends[::-1])


def gigs_exceptions(name, datums, options_for):
    """The rows that are not within GIGS's tolerance in metres, with what happened instead."""
    exceptions, count = {}, 0
    for number, transect, forward, given, expected in gigs_cases(name):
        count += 1
        source, target = map(find_datum, datums if forward else datums[::-1])
        choice = options_for(number, transect, forward)
        try:
            moved = transform([given.lat], [given.lon], source, target, choice)
        except InputError:
            exceptions |= {number: "refused"} if expected else {}
            continue
        got = Position(moved.lat[0], moved.lon[0])
        if expected is None:
            exceptions[number] = "shifted"
        elif not apart(got, expected) <= GIGS_METRES:
            degrees = max(abs(got.lat - expected.lat), abs(got.lon - expected.lon))
            exceptions[number] = (
                "within the degrees" if degrees <= GIGS_DEGREES else round(apart(got, expected), 3)
            )
    return count, exceptions


def test_gigs_nadcon():
    def grid(number, transect, _forward):
        return OperationChoice((1243 if transect in "AB" or number in (18, 19, 23, 24, 25) else 1241,))

    # 16 is exactly on the grid's east edge, where a shift is defined.
    expected = {16: "shifted", 47: "within the degrees"}
    assert gigs_exceptions("5206_Nadcon_output", ("NAD27", "NAD83"), grid) == (49, expected)


def test_gigs_ntv2():
    choice = OperationChoice((1803,), (external("grids", AGD66_GRID),))
    # 9 starts north of one subgrid and east of the next, so the way back has nowhere to begin.
    assert gigs_exceptions("5207_NTv2_output_part1", ("AGD66", "GDA94"), lambda *_: choice) == (
        22,
        {9: "refused"},
    )


@pytest.mark.parametrize(
    ("name", "datum", "code"),
    [
        ("5203_PosVec_output_part1", "OSGB36", 1314),
        ("5204_CoordFrame_output_part1", "EPSG:4313", 15929),
        ("5213_3trnslt_Geog2D_output_EPSGconcat", "OSGB36", 1196),
    ],
)
def test_gigs_helmert(name, datum, code):
    choice = OperationChoice((code,), outside_area=True)
    assert gigs_exceptions(name, (datum, "WGS84"), lambda *_: choice) == (14, {})
    first = next(gigs_cases(name))[3]
    theirs = Transformer.from_pipeline(f"urn:ogc:def:coordinateOperation:EPSG::{code}")
    closure = apart(
        first, Position(*theirs.transform(*theirs.transform(first.lat, first.lon, direction="INVERSE")))
    )
    result = boundaryqa.shift([first], from_="WGS84", to=datum, operation=code, outside_area=True)
    assert [check.by for check in result.checks] == ["carrera", "reference", "round trip"]
    # GIGS asks for 6 mm, which a 2D operation cannot give where it drops a height of 100 m or more.
    assert result.checks[-1].max_difference_m == pytest.approx(closure, abs=1e-4)
    assert "round-trip" not in [each.code for each in result.findings]


def test_gigs_molodensky_badekas():
    """GIGS's own parameters, which no EPSG operation has between these datums."""
    text = external("geodesy", "gigs", "GIGS_user_3208_CoordTfm.txt").read_text("utf-8")
    cells = next(line for line in text.splitlines() if line.startswith("61003")).split("\t")
    numbers = [
        cells[k + 1]
        for k, cell in enumerate(cells)
        if cell.endswith(("translation", "rotation", "difference", "point"))
    ]
    # EPSG reverses this method by changing every sign but the pivot's.
    ways = {True: numbers, False: [-float(each) for each in numbers[:7]] + numbers[7:]}

    def choice(_number, _transect, forward):
        return OperationChoice.from_options({"helmert": ways[forward], "convention": "coordinate-frame"})

    assert gigs_exceptions("5205_MolBad_output_part1", ("Amersfoort", "WGS84"), choice) == (14, {})
    first = next(gigs_cases("5205_MolBad_output_part1"))[4]
    result = boundaryqa.shift(
        [first], from_="Amersfoort", to="WGS84", helmert=numbers, convention="coordinate-frame"
    )
    assert round(result.checks[-1].max_difference_m, 3) == 0.027
    assert "round-trip" not in [each.code for each in result.findings]


def test_timor_sea(capsys):
    pairs = str(external("boundaries", "timor_sea", "datum_pairs.csv"))
    first = [pairs, "--from", "AGD66", "--columns", "lat=agd66_lat,lon=agd66_lon"]
    second = ["--against", pairs, "--to", "GDA94", "--against-columns", "lat=gda94_lat,lon=gda94_lon"]
    assert main(["shift", *first, *second, "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (
        result["candidates"][0]["operation"]["name"] == result["operation"]["name"] == "AGD66 to GDA94 (12)"
    )
    assert [point["residual_m"] < 0.2 for point in result["points"]] == [True] * 5
    assert main(["shift", *first, *second, "--operation", "EPSG:1278"]) == 1


# Translations, both conventions, microradians, both Molodensky-Badekas, Paris and grads, offsets, chains.
@pytest.mark.parametrize("code", [1133, 1314, 15929, 1147, 6889, 15740, 8094, 1447, 8047, 4837, 1188, 8048])
@pytest.mark.parametrize("backward", [False, True])
def test_operations_are_built_as_proj_builds_them(code, backward):
    entry = registry.entries()[code]
    theirs = Transformer.from_pipeline(f"urn:ogc:def:coordinateOperation:EPSG::{code}")
    ends = [find_datum(each) for each in entry.crs_codes][:: -1 if backward else 1]
    given, wanted = (np.degrees(end.crs.axis_info[0].unit_conversion_factor) for end in ends)
    lat, lon = entry.area.south + 0.1, entry.area.west + 0.1
    expected = theirs.transform(lat / given, lon / given, direction="INVERSE" if backward else "FORWARD")
    ours = epsg.build(entry, entry.datums[backward], ()).apply(np.array([lat]), np.array([lon]))
    # PROJ carries the height from one Helmert step to the next, and EPSG's 2D methods drop it.
    assert apart(Position(*np.ravel(ours)), Position(*(wanted * each for each in expected))) < 1e-3
