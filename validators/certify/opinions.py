"""Second opinions: every method solves the turning points again, and the reference scores them."""

import math
from collections.abc import Iterator

import numpy as np

from ... import reference
from ...geodesy import BoundaryQAError, Finding, Position, Severity, lines
from ...geodesy.arrays import Floats, Indices
from ...geodesy.problems import Problem, Solution, Status, ball_option
from ...geodesy.units import format_length
from ...solvers import SOLVER_NAMES, find_solver
from ...solvers.carrera import whole_line
from ...solvers.karney.equidistant import ACCURACY_M
from ..line.sensitivity import movements
from ..line.survey import Survey
from ..line.vertices import Kind, Vertices
from ..progress import track
from .points import listed
from .result import SampledPoint, SecondOpinions, SolverOpinion

SAMPLE_SIZE = 20
MOST_POINTS_FOR_TRIPLETS = 24
ENGINE = "whole-line engine"
_TRIPLET_AGREEMENT_M = 1e-3


def second_opinions(survey: Survey) -> tuple[SecondOpinions, list[Finding], list[str]]:
    """The opinions, the findings where they part, and what they leave unchecked."""
    vertices = survey.vertices
    corners = np.flatnonzero(vertices.is_corner & ~vertices.is_repeat)
    turning = corners[vertices.kind[corners] != Kind.END]
    problems = _sample(survey, turning if len(turning) else corners)
    truths = {
        vertex: reference.solve_exactly(problem)
        for vertex, problem in track(problems.items(), "second opinions", len(problems))
    }
    findings = [
        Finding(
            "reference-failed",
            Severity.UNDECIDED,
            f"The reference could not solve {_named(vertices, vertex)}: {truth.reason}.",
        )
        for vertex, truth in truths.items()
        if not truth.solved
    ]
    truths = {vertex: truth for vertex, truth in truths.items() if truth.solved}
    moves = np.fmax(np.linalg.norm(movements(vertices), axis=2).sum(axis=1), 1)
    answers = {
        ENGINE: [
            Solution(
                positions=(vertices.position(k),),
                accuracy=20 * ACCURACY_M * max(moves[k], float(truths[k].condition)),
            )
            for k in truths
        ],
        **{name: [find_solver(name)(problems[vertex]) for vertex in truths] for name in SOLVER_NAMES},
    }
    opinions = []
    for name, solutions in answers.items():
        errors = [
            reference.separation(problems[vertex].ellipsoid, solution.position, truth.positions[0])
            if solution.solved
            else None
            for (vertex, truth), solution in zip(truths.items(), solutions, strict=True)
        ]
        apart = list(_disagreements(name, vertices, dict(zip(truths, solutions, strict=True)), errors))
        opinions.append(_opinion(name, solutions, errors, agrees=not apart))
        findings += apart
    agrees = _every_triplet_agrees(vertices, turning, moves)
    if agrees is False:
        message = (
            "Trying every triplet of base points, by Carrera's method, gives other turning points than "
            "the engine's."
        )
        findings.append(Finding("solvers-disagree", Severity.UNDECIDED, message))
    sample = tuple(
        SampledPoint(
            float(vertices.trace.lat[k]),
            float(vertices.trace.lon[k]),
            vertices.control_names(k),
            ball_option(problems[k]),
        )
        for k in truths
    )
    unchecked = []
    if len(sample) < len(turning):
        unchecked.append(
            f"By a second method: {len(turning) - len(sample):,} of the {len(turning):,} true turning "
            "points, outside the sample."
        )
    elif not sample:
        unchecked.append("By a second method: the line has no turning point to solve again.")
    return SecondOpinions(len(turning), sample, tuple(opinions), agrees), findings, unchecked


def _sample(survey: Survey, corners: Indices) -> dict[int, Problem]:
    """Evenly spread along the line, after up to half for the turning points that failing points stand for."""
    if len(corners) > SAMPLE_SIZE:
        failing = np.intersect1d(corners, survey.stands_for[survey.feet.offset > survey.allowance])[
            : SAMPLE_SIZE // 2
        ]
        others = np.setdiff1d(corners, failing)
        corners = np.union1d(
            failing, others[np.linspace(0, len(others) - 1, SAMPLE_SIZE - len(failing)).astype(int)]
        )
    vertices = survey.vertices
    return {
        vertex: problem
        for vertex in corners.tolist()
        if (problem := vertices.problem(vertex)) and not vertices.rests_on_crossing(vertex)
    }


def _named(vertices: Vertices, vertex: int) -> str:
    return f"the turning point of {listed(vertices.control_names(vertex))}"


def _disagreements(
    name: str, vertices: Vertices, solutions: dict[int, Solution], errors: list[float | None]
) -> Iterator[Finding]:
    for (vertex, solution), error in zip(solutions.items(), errors, strict=True):
        if error is not None and not error <= solution.accuracy:
            message = (
                f"{name} puts {_named(vertices, vertex)} {format_length(error)} from the reference's answer, "
                f"beyond its stated accuracy of {format_length(solution.accuracy)}."
            )
            yield Finding("solvers-disagree", Severity.UNDECIDED, message)


def _opinion(
    name: str, solutions: list[Solution], errors: list[float | None], *, agrees: bool
) -> SolverOpinion:
    scored = [
        (error, each.accuracy) for error, each in zip(errors, solutions, strict=True) if error is not None
    ]
    error, accuracy = max(
        scored, key=lambda each: math.inf if math.isnan(each[0]) else each[0], default=(None, None)
    )
    solved, declined, failed = (sum(each.status is status for each in solutions) for status in Status)
    return SolverOpinion(name, solved, declined, failed, error, accuracy, agrees, tuple(errors))


def _every_triplet_agrees(vertices: Vertices, turning: Indices, moves: Floats) -> bool | None:
    """Checks that no turning point is missing or extra. None where there are segments, or too many points."""
    network, trace = vertices.network, vertices.trace
    baselines, limit = network.baselines, network.coast.sites.limit
    if network.envelope or len(baselines.starts) or len(baselines.points) > MOST_POINTS_FOR_TRIPLETS:
        return None
    parties = [
        [baselines.points.position(row) for row in np.flatnonzero(baselines.party == party).tolist()]
        for party in range(len(baselines.party_names))
    ]
    try:
        theirs = [each for each in whole_line(baselines.ellipsoid, parties) if each.kind == "turning"]
    except BoundaryQAError:
        return None

    def same(vertex: int, position: Position) -> bool:
        apart = lines.distance(baselines.ellipsoid, vertices.position(vertex), position)
        return bool(apart <= _TRIPLET_AGREEMENT_M * moves[vertex])

    none_extra = all(
        any(same(k, each.position) for each in theirs) for k in turning[trace.distance[turning] < limit - 1]
    )
    return none_extra and all(
        any(same(k, each.position) for k in turning) for each in theirs if each.distance_m < limit - 1
    )
