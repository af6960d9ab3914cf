"""The lists, words and pictures of a study."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver

import boundaryqa
from boundaryqa.reports.pictures import WIDTH_INCHES
from boundaryqa.reports.shift.drawing import draw_profile, draw_shifts
from support import read_rows, write_rows

NADCON = {"from_": "NAD27", "to": "NAD83"}
LEASE = {"NW": (28.21, -90.75), "NE": (28.21, -90.7), "SE": (28.16, -90.7)}


def lease(path, heading="id", names=LEASE):
    write_rows(path, f"{heading},lat,lon", [[name, *LEASE[name]] for name in names])
    return path


def drawn(draw):
    figure = Figure(figsize=(WIDTH_INCHES, 5), layout="constrained")
    draw(figure, boundaryqa.shift(list(LEASE.values()), **NADCON))
    figure.draw_without_rendering()
    return figure.axes


@pytest.mark.parametrize("heading", ["Corner", "Vertex", "Station", "Turning point", "TP"])
def test_a_surveyors_heading_is_the_id(tmp_path, heading):
    result = boundaryqa.shift(lease(tmp_path / "lease.csv", heading), **NADCON)
    assert [point.id for point in result.points] == list(LEASE)


def test_the_list_is_also_in_degrees_minutes_and_seconds(tmp_path):
    source = lease(tmp_path / "lease.csv")
    result = boundaryqa.shift(source, **NADCON, out=tmp_path / "out")
    listed = tmp_path / "out" / "shifted-dms.csv"
    for row, point in zip(read_rows(listed), result.points, strict=True):
        degrees, minutes, seconds, letter = row["lon"].translate(str.maketrans("°′″", "   ")).split()
        assert (row["id"], letter) == (point.id, "W")
        assert int(degrees) * 3600 + int(minutes) * 60 + float(seconds) == pytest.approx(
            -point.lon * 3600, abs=5.1e-6
        )
    assert boundaryqa.shift(source, **NADCON, against=listed, tolerance="1 mm").verdict == "pass"


def test_one_point_is_counted_in_the_singular(tmp_path):
    first, second = lease(tmp_path / "a.csv"), lease(tmp_path / "b.csv", names=["NW", "NE"])
    findings = boundaryqa.shift(first, **NADCON, against=second).findings
    assert any("lacks 1 point, such as" in each.message for each in findings)


def test_every_arrow_is_inside_the_map():
    (axes,) = drawn(draw_shifts)
    (arrows,) = (each for each in axes.collections if isinstance(each, Quiver))
    for start, path in zip(axes.transData.transform(arrows.get_offsets()), arrows.get_paths(), strict=True):
        outline = start + arrows.get_transform().transform(path.vertices)
        assert np.all((outline > axes.bbox.min) & (outline < axes.bbox.max))


def test_the_profile_has_units_and_no_power_of_ten():
    for axes in drawn(draw_profile):
        assert not axes.yaxis.get_offset_text().get_text()
        assert all(label.get_text().endswith("m") for label in axes.get_yticklabels())
