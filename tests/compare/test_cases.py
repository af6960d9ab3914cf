"""The shipped case files, their generator and their format."""

import json
import math
from collections import Counter
from dataclasses import replace
from decimal import Decimal

import pytest

from boundaryqa import InputError
from boundaryqa.datasets import find_dataset
from boundaryqa.datasets.cases import case_datasets, generator, load_cases, read_problem
from boundaryqa.datasets.cases.files import case_file_text, case_record
from boundaryqa.datasets.cases.records import KINDS
from boundaryqa.datasets.cases.truth import make_case, rounded
from boundaryqa.geodesy import WGS72, WGS84, ComputationError, Leg, Position, problems
from support import apart, carrera_table

REGIMES = (
    "short territorial-sea eez long-lines polar equatorial antimeridian due-east-west lateral "
    "near-collinear near-antipodal nad27-nad83"
)


def test_the_datasets_cover_every_kind_regime_and_option():
    cases = load_cases()
    assert len(cases) >= 2000
    assert set(REGIMES.split()) <= {case.regime for case in cases} & set(case_datasets())
    assert {type(case.problem) for case in cases} == set(KINDS)
    assert len({problems.ball_option(case.problem) for case in cases} - {None}) == 10
    assert len({case.problem.ellipsoid.semi_major_axis for case in cases}) >= 5
    assert all(1 <= case.condition < math.inf for case in cases)
    assert sorted(generator.NAMES) == case_datasets()
    assert all("cases.jsonl" in find_dataset(name).files for name in case_datasets())


def test_truth_has_thirty_digits():
    lengths = Counter(
        len(case.truth.distance_m.as_tuple().digits) for case in load_cases(["eez"]) if case.truth.distance_m
    )
    assert lengths.most_common(1)[0][0] == 30


@pytest.mark.parametrize("dataset", generator.NAMES)
def test_a_sample_is_built_again_to_the_last_digit(dataset):
    builders, shipped = generator.builders(dataset), load_cases([dataset])
    assert list(builders) == [case.id for case in shipped]
    for case in shipped[len(dataset) % 7 :: 23]:
        rebuilt = builders[case.id]()
        # The size and the condition pass through doubles, whose last digits a platform may change.
        assert (rebuilt.size_m, rebuilt.condition) == pytest.approx((case.size_m, case.condition), rel=1e-4)
        assert case_record(replace(rebuilt, size_m=case.size_m, condition=case.condition)) == case_record(
            case
        )


def test_another_seed_gives_other_cases():
    assert (
        generator.builders("eez", 1)["eez-P2P1-1"]().problem
        != generator.builders("eez")["eez-P2P1-1"]().problem
    )


def test_a_reference_that_misses_the_known_answer_gives_no_case(monkeypatch):
    def astray(name, regime, problem, guess, source):
        return make_case(name, regime, replace(problem, other=Position(1, 2)), guess, source)

    monkeypatch.setattr(generator, "make_case", astray)
    monkeypatch.setattr(generator, "_MOST_DRAWS", 3)
    with pytest.raises(ComputationError, match="not the point that the problem was built around"):
        generator.builders("eez")["eez-P1P1-1"]()


def test_turning_points_are_equidistant_by_geographiclib():
    cases = [case for case in load_cases() if case.problem_name == "turning-point/P2P1"]
    assert len(cases) > 300
    for case in cases:
        for base in case.problem.features:
            distance = apart(rounded(case.truth.position), base, case.problem.ellipsoid)
            assert distance == pytest.approx(float(case.truth.distance_m), abs=3e-8, rel=0), case.id


def test_the_papers_cases_give_the_printed_answers():
    cases = {case.id: rounded(case.truth.position) for case in load_cases(["papers"])}
    gaps = {name: apart(point, cases[f"carrera-{name}"], WGS72) for name, point in carrera_table(2).items()}
    assert {name for name, gap in gaps.items() if gap > 0.05} == {"22", "24", "25", "26", "27", "28", "29"}
    assert gaps["27"] == pytest.approx(116.848, abs=0.002)
    assert apart(cases["mugnier-1"], Position(27 + 55 / 60 + 26.8778 / 3600, -91 - 20 / 60)) < 0.003


def test_grid_shifts_agree_with_proj():
    from pyproj import Transformer

    for case in load_cases(["nad27-nad83"])[:90:5]:
        grid = find_dataset("nadcon").path(case.id.split("-")[2])
        shift, point = Transformer.from_pipeline(f'+proj=hgridshift +grids="{grid}"'), case.problem.point
        lon, lat = shift.transform(point.lon, point.lat)
        assert apart(Position(lat, lon), rounded(case.truth.position)) < 1e-5, case.id


@pytest.mark.parametrize("dataset", ["polar", "nad27-nad83"])
def test_a_file_is_written_as_it_was_read(dataset):
    text = find_dataset(dataset).path("cases.jsonl").read_text(encoding="utf-8")
    assert case_file_text(load_cases([dataset])) == text


def test_a_question_holds_the_whole_problem():
    for case in load_cases(["eez", "nad27-nad83"]):
        assert read_problem(json.loads(json.dumps(case.question()))) == case.problem


HEADER = '{"format": "boundaryqa-cases/1"}'
CASE = (
    '{"id": "a", "regime": "mine", "truth": {"distance_m": "10001965.7293127228"}, "problem": {'
    '"kind": "inverse", '
    '"ellipsoid": {"name": "WGS 84", "semi_major_axis": 6378137, "inverse_flattening": 298.257223563},'
    ' "leg": {"start": {"lat": 0, "lon": 0}, "end": {"lat": 90, "lon": 0}}}}'
)


def load(tmp_path, *lines):
    (tmp_path / "own.jsonl").write_text("\n".join(lines), encoding="utf-8")
    return load_cases([tmp_path / "own.jsonl"])


def test_a_case_written_by_hand(tmp_path):
    (case,) = load(tmp_path, HEADER, "", CASE)
    assert case.problem == problems.Inverse(WGS84, Leg(Position(0, 0), Position(90, 0)))
    assert (case.truth.distance_m, case.condition) == (Decimal("10001965.7293127228"), 1)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"inverse"', '"reverse"', "'reverse' is not one of inverse"),
        ('"lat": 90', '"lat": 91', "leg.end: a latitude of 91.0"),
        ('"lat": 90', '"lat": NaN', "leg.end.lat: nan is not a finite number"),
        ('"lat": 90', '"lat": "90"', "not a finite number"),
        ('"lat": 90, ', "", "lat is missing"),
        ('"leg"', '"line"', "'line' is not one of ellipsoid, leg"),
        ('"end"', '"line": "arc", "end"', "'arc' is not one of geodesic"),
        ('"10001965.7293127228"', '"NaN"', "distance_m: 'NaN' is not a finite number"),
        ('"distance_m"', '"area_m2"', "distance_m is missing"),
        ('"distance_m": "10001965.7293127228"', '"status": "failed"', "an answer is needed"),
        ('"id": "a"', '"id": "a", "condition": 0', "condition: 0"),
        ('"id": "a"', '"id": "a", "colour": 0', "'colour' is not one of"),
        ('"id": "a"', '"id": 1', "id is missing, or is not text"),
        ("}}}}", "}}}", "is not JSON"),
    ],
)
def test_a_bad_case_is_refused_with_its_row(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=rf"own\.jsonl, row 2: .*{cause}"):
        load(tmp_path, HEADER, CASE.replace(old, new))


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ((HEADER.replace("/1", "/2"), CASE), "the format is 'boundaryqa-cases/2'"),
        (("id,lat,lon",), "a case file starts with"),
        ((HEADER,), "has no case"),
        ((HEADER, CASE, CASE), "row 3: the id 'a' is repeated"),
    ],
)
def test_a_bad_file_is_refused(tmp_path, lines, cause):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, *lines)
