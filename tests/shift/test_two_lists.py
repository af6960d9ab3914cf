"""Two lists of one boundary. Second lists are made by PROJ's own pipelines."""

import pytest
from pyproj import Transformer

import boundaryqa
from boundaryqa.cli.main import main
from boundaryqa.geodesy import InputError
from support import SHIPPED, write_rows

STUDY = SHIPPED / "mugnier-study"
ED50 = [("a", 56.5, 3.0), ("b", 57.25, 2.5), ("c", 57.75, 2.0), ("d", 57.5, 1.5)]


def shifted(code, rows=ED50, direction="FORWARD", places=8):
    operation = Transformer.from_pipeline(f"urn:ogc:def:coordinateOperation:EPSG::{code}")
    return [
        (name, *(f"{each:.{places}f}" for each in operation.transform(*at, direction=direction)))
        for name, *at in rows
    ]


@pytest.fixture
def relate(tmp_path):
    def run(second, first=ED50, **options):
        one, two = (
            write_rows(tmp_path / name, "id,lat,lon", rows)
            for name, rows in (("1.csv", first), ("2.csv", second))
        )
        return boundaryqa.shift(one, against=two, **{"from_": "ED50", "to": "WGS84", **options})

    return run


def faults(result):
    return [(each.code, each.id) for each in result.findings if each.severity in ("fail", "undecided")]


@pytest.mark.parametrize("code", [1133, 1134, 1311])
def test_the_operation_that_was_used_comes_first(code, relate):
    result = relate(shifted(code)[::-1])
    assert (result.verdict, result.relation, result.operation.code) == ("pass", "transformed", f"EPSG:{code}")
    assert result.candidates[0].max_residual_m < 1e-3 < result.candidates[1].max_residual_m


@pytest.mark.parametrize(
    ("order", "line", "change"),
    [
        ("dcba", "geodesic", None),
        ("acbd", "geodesic", "between other points"),
        ("abcd", "rhumb", "another type"),
    ],
)
def test_the_same_points_joined_in_another_way_are_warned_of(tmp_path, order, line, change):
    rows = {row[0]: row for row in shifted(1133)}
    first = write_rows(tmp_path / "1.csv", "id,lat,lon,line", [(*row, "geodesic") for row in ED50])
    second = write_rows(tmp_path / "2.csv", "id,lat,lon,line", [(*rows[name], line) for name in order])
    result = boundaryqa.shift(first, against=second, from_="ED50", to="WGS84")
    found = [change in each.message for each in result.findings if each.code == "legs-differ"]
    assert found == [True] * bool(change)


def test_mugniers_before_and_after(tmp_path, capsys):
    lists = [str(STUDY / "before.csv"), "--against", str(STUDY / "after.csv")]
    assert main(["shift", *lists, "--to", "NAD83", "--out", str(tmp_path)]) == 1
    assert "the datum was relabelled" in capsys.readouterr().out
    assert (tmp_path / "residuals.csv").is_file()


def test_relabelled_figures_printed_in_another_form(relate):
    first = [("a", "56°20′10″N", "3°10′20″E"), ("b", "57°10′50″N", "2°40′40″E")]
    result = relate([("a", "56.33611", "3.17222"), ("b", "57.18056", "2.67778")], first)
    assert (result.relation, result.verdict) == ("relabelled", "fail")


def test_the_same_figures_are_right_where_the_operation_is_null(relate):
    assert relate(ED50, from_="ETRS89").verdict == "pass"


def test_a_relabelling_that_rounding_could_hide_is_undecided(relate):
    rows = [("a", "60°00′00″N", "3°00′00″E")]
    assert faults(relate(rows, rows, helmert="0,0,0", from_="WGS72", tolerance="1m")) == []
    assert faults(relate(rows, rows, helmert="0,0,4.5", from_="WGS72")) == [("relabelled", None)]
    assert relate(rows, rows, helmert="0,0,4.5", from_="WGS72").verdict == "undecided"


def test_one_row_left_unshifted_and_one_mistyped(relate):
    second = shifted(1311)
    second[1], second[2] = ED50[1], ("c", f"{float(second[2][1]) + 2e-6:.8f}", second[2][2])
    assert faults(relate(second, operation=1311)) == [("relabelled", "b"), ("residual", "c")]


def test_a_shift_applied_backwards(relate):
    assert ("wrong-direction", None) in faults(relate(shifted(1311, direction="INVERSE"), operation=1311))


def test_coarse_figures_cannot_tell_operations_apart(relate):
    result = relate(shifted(1311, places=4))
    assert result.verdict == "pass"
    assert "several-operations" in [each.code for each in result.findings]


def test_a_fit_outside_the_area_of_use_is_undecided(relate):
    first = [*ED50, ("e", 36.0, 14.0)]
    assert faults(relate(shifted(1311, first), first)) == [("outside-area", None)]


def test_points_without_a_fellow_are_not_passed(relate):
    assert faults(relate(shifted(1311)[:3])) == [("unpaired", "d")]
    renamed = [(name.upper(), *rest) for name, *rest in shifted(1311)]
    assert relate(renamed).verdict == "pass"
    with pytest.raises(InputError, match="ids do not pair"):
        relate(renamed[:3])


def test_with_no_operation_nothing_passes(relate, tmp_path):
    result = relate(ED50, from_="AGD66", out=tmp_path / "out")
    assert (result.verdict, result.operation) == ("undecided", None)
