"""What a comparison says must be enough to find the fault."""

import json
import re
from itertools import pairwise

import pytest
from matplotlib.figure import Figure
from pyproj import CRS

from boundaryqa import compare
from boundaryqa.datasets.cases import load_cases
from boundaryqa.reports.compare.drawing import draw_errors
from boundaryqa.reports.compare.tables import limits_in_words
from boundaryqa.reports.pictures import WIDTH_INCHES
from support import read_rows, write_rows

CASE = next(each for each in load_cases(["eez"]) if each.id == "eez-inverse-1")
KEYS = ("distance_m", "start_azimuth_deg", "end_azimuth_deg")
TRUTH = dict(zip(KEYS, map(float, (CASE.truth.distance_m, *CASE.truth.azimuths_deg)), strict=True))


def message(solver):
    return compare("eez", case=CASE.id, solver=solver).findings[0].message


@pytest.mark.parametrize("key", KEYS)
def test_the_wrong_figure_is_named_with_both_values(key):
    given = TRUTH[key] + 180
    assert f"{key} is {given} and should be {TRUTH[key]}." in message(lambda _: {**TRUTH, key: given})


def test_an_exception_has_its_file_and_line():
    def own(problem):
        return problem["start"]

    line = own.__code__.co_firstlineno + 1
    assert f"KeyError: 'start' (test_explanations.py, line {line})." in message(own)
    in_library = message(lambda _: json.loads("?"))
    assert re.search(r"\(decoder.py, line \d+, from test_explanations.py, line \d+\)", in_library)


def test_missing_answers_fail_with_a_hint(tmp_path):
    answers = tmp_path / "a.csv"
    write_rows(answers, ",".join(["id", *TRUTH]), [[CASE.id, *TRUTH.values()]])
    result = compare("eez", results=answers)
    assert result.verdict == "fail"
    (hint,) = (each for each in result.findings if each.code == "missing-answers")
    assert "repeat the export's datasets and selection" in hint.message
    assert "It solved no case of " in result.not_checked[0]
    assert not compare("eez", case=CASE.id, results=answers).findings


def test_the_exported_datum_is_read_by_proj(tmp_path):
    compare("eez", export=tmp_path / "p.csv")
    for datum, row in {row["datum"]: row for row in read_rows(tmp_path / "p.csv")}.items():
        assert " +proj=longlat " in datum
        ellipsoid = CRS(datum).ellipsoid
        assert ellipsoid.semi_major_metre == float(row["ellipsoid_semi_major_axis"])
        assert ellipsoid.inverse_flattening == pytest.approx(float(row["ellipsoid_inverse_flattening"]))


def test_wrong_and_nm_are_explained():
    result = compare("eez", case=CASE.id, solver=lambda _: TRUTH)
    assert "0 of them wrongly (beyond the stated accuracy or the limit)" in result.headline
    assert "“nm” is nanometres" in limits_in_words(result)


@pytest.mark.parametrize("datasets", [["eez", "long-lines"], ["territorial-sea", "long-lines"], ["short"]])
def test_tick_labels_stand_apart(datasets):
    figure = Figure(figsize=(WIDTH_INCHES, 3.4), layout="constrained")
    draw_errors(figure, compare(datasets, problem="P1P1", solver=dict.fromkeys("abc", "sjoberg"), jobs=0))
    figure.draw_without_rendering()
    boxes = [label.get_window_extent() for label in figure.axes[0].get_xticklabels()]
    assert len(boxes) > 1
    assert all(right.x0 - left.x1 > 5 for left, right in pairwise(boxes))
