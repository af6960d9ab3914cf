"""Cases made from a user's own baselines: the vertices of their equidistance line."""

from dataclasses import replace

import numpy as np

from ...datasets.cases import Case
from ...datasets.cases.truth import make_case
from ...geodesy import ComputationError, Finding, LineType, Severity
from ...geodesy.points import PointList
from ..progress import track
from .vertex_problems import vertex_problems

REGIME = "baselines"


def own_cases(
    points: PointList, *, points_only: bool, line: LineType | None
) -> tuple[list[Case], list[Finding]]:
    """`line` is for segments that name no type. A vertex with no provable answer leaves the verdict open."""
    if line:
        points = replace(points, lines=np.where(points.lines == "", str(line), points.lines))
    cases, findings = [], []
    vertices = vertex_problems(points, points_only=points_only)
    for name, problem, guess in track(vertices, "reference", len(vertices)):
        try:
            cases.append(make_case(name, REGIME, problem, guess))
        except ComputationError as error:
            message = f"Vertex {name} was put to no solver, as the reference has no answer: {error}."
            findings.append(Finding("no-truth", Severity.UNDECIDED, message, name))
    return cases, findings
