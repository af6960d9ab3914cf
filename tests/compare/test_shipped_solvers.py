"""Every shipped solver on every shipped case."""

import csv
import re

import pytest

import boundaryqa
from boundaryqa.datasets.cases import generator
from boundaryqa.reports.compare.tables import length
from boundaryqa.solvers import find_solver
from boundaryqa.validators.compare.errors import error_of
from support import ROOT


def test_everything_shipped():
    result = boundaryqa.compare(timeout=60)
    cases = result.cases_frame()
    assert result.verdict == "pass"
    assert not cases.outcome.isin(["wrong", "fault"]).any()
    solved = cases[cases.outcome == "right"]
    assert (solved.error_m <= solved.accuracy_m).all()

    karney = cases[cases.solver == "karney"]
    assert len(karney) >= 2000
    assert (karney.error_m <= 50e-9 * karney.condition).all()

    its_problems = "P1P1|P2P1|P2D2|inverse/geodesic|direct/geodesic"
    sjoberg = cases[(cases.solver == "sjoberg") & cases.problem.str.contains(its_problems)]
    assert {"due-east-west", "equatorial", "polar"} <= set(sjoberg.regime)
    assert (sjoberg.outcome == "right").all()


def test_the_report_folder(tmp_path):
    cases = boundaryqa.compare("papers", solver=["ball", "sjoberg"], jobs=0, out=tmp_path).cases_frame()
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for heading in ("Error against distance", "Solver by regime", "Solver against solver", "Within 1 mm"):
        assert heading in page
    with (tmp_path / "cases.csv").open(encoding="utf-8", newline="") as file:
        assert len(list(csv.DictReader(file))) == len(cases) == 62


def test_the_documented_method_error_of_ball_is_the_measured_one():
    result = boundaryqa.compare(
        "ball-options", solver="ball", jobs=0, max_error_per_condition="20nm", min_solved=1
    )
    assert result.verdict == "pass"
    page = (ROOT / "docs" / "accuracy.md").read_text(encoding="utf-8")
    rows = {name: cells.split(" | ") for name, cells in re.findall(r"^\| ([PL]\w+) \| (.*) \|$", page, re.M)}
    assert len(result.groups) == 50
    for group in result.groups:
        column = ["3M", "12M", "24M", "100M", "200M"].index(group.regime)
        assert rows[group.problem.split("/")[1]][column] == length(group.max_method_error_m, 2)


@pytest.mark.parametrize(
    ("dataset", "recipe"), [("polar", "turning-loxodrome"), ("near-collinear", "P1L1P1")]
)
def test_karney_settles_where_its_spherical_model_rounds_badly(dataset, recipe):
    case = generator.builders(dataset, 7)[f"{dataset}-{recipe}-1"]()
    solution = find_solver("karney")(case.problem)
    assert solution.solved
    assert error_of(case, solution) <= 50e-9 * case.condition


def test_the_frames_of_pairs_and_of_trust():
    result = boundaryqa.compare("papers", solver=["ball", "sjoberg"], jobs=0)
    (pair,) = result.pairs_frame().itertuples()
    assert (pair.first, pair.second, pair.cases) == ("ball", "sjoberg", 30)  # The rows of Carrera's Table 2
    assert 0 < pair.median_m <= pair.max_m < 1e-3
    trust = result.trust_frame()
    assert (set(trust.solver), set(trust.tolerance_m)) == ({"ball", "sjoberg"}, {0.001, 0.01, 1})
