"""Case files: JSON Lines, with the format's name on the first line and a case on each of the others."""

import json
import math
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from ...formats.own_files import read_text
from ...geodesy import InputError, Position
from ...geodesy.problems import Problem, Solution
from .. import DATA_FOLDER
from .answers import answer_record, read_answer
from .records import KINDS, Record, problem_record, read_problem, variant_of

FORMAT = "boundaryqa-cases/1"
FILE_NAME = "cases.jsonl"
_KEYS = ("id", "regime", "problem", "truth", "condition", "size_m", "chord_model")


@dataclass(frozen=True)
class Case:
    """A problem and its true answer, whose figures are `Decimal`.

    `condition` is the metres that the answer moves when the inputs move by a metre. `size_m` is the
    common distance of an equidistant point, or else the longest line. `chord_model` is the exact answer of
    Ball's model. `source` is the dataset's name, or the name of the file.
    """

    id: str
    regime: str
    problem: Problem
    truth: Solution
    condition: float
    size_m: float
    chord_model: Position | None = None
    source: str = ""

    @property
    def problem_name(self) -> str:
        """Kind and variant, such as "turning-point/P2P1"."""
        return f"{KINDS[type(self.problem)]}/{variant_of(self.problem)}"

    def question(self) -> Record:
        """The problem as other people's solvers get it."""
        return {"id": self.id, **problem_record(self.problem)}


def case_datasets() -> list[str]:
    """The names of the shipped datasets that hold cases."""
    return sorted(path.parent.name for path in DATA_FOLDER.glob(f"*/{FILE_NAME}"))


def is_shipped(dataset: str | os.PathLike[str]) -> bool:
    return isinstance(dataset, str) and dataset in case_datasets()


def load_cases(datasets: Iterable[str | os.PathLike[str]] = ()) -> list[Case]:
    """The cases of shipped datasets or of case files; of every shipped dataset if none is named."""
    cases: dict[str, Case] = {}
    for dataset in dict.fromkeys(datasets) or case_datasets():
        if not is_shipped(dataset) and not Path(dataset).is_file():
            raise InputError(
                f"{dataset}: is neither a case file nor a dataset of cases; "
                f"choose from {', '.join(case_datasets())}"
            )
        for case in (
            _shipped(str(dataset)) if is_shipped(dataset) else _read_file(Path(dataset), Path(dataset).name)
        ):
            if cases.setdefault(case.id, case) is not case:
                raise InputError(f"{dataset}: the case {case.id!r} is also in {cases[case.id].source}")
    return list(cases.values())


def select_cases(
    cases: Sequence[Case],
    *,
    problems: Sequence[str] = (),
    regimes: Sequence[str] = (),
    ids: Sequence[str] = (),
    max_size_m: float | None = None,
    max_condition: float | None = None,
) -> list[Case]:
    """The cases that pass every filter. Each name given must select one, so that a slip cannot go unseen."""
    filters: list[tuple[str, Sequence[str], Callable[[Case], list[str]]]] = [
        ("--problem", problems, lambda case: [case.problem_name, *case.problem_name.split("/")]),
        ("--regime", regimes, lambda case: [case.regime]),
        ("--case", ids, lambda case: [case.id]),
    ]
    chosen = [
        case
        for case in cases
        if all(not wanted or not set(wanted).isdisjoint(names(case)) for _, wanted, names in filters)
        and (max_size_m is None or case.size_m <= max_size_m)
        and (max_condition is None or case.condition <= max_condition)
    ]
    for option, wanted, names in filters:
        if unmatched := set(wanted).difference(*map(names, chosen)):
            known = sorted({names(case)[0] for case in cases})
            hint = f"; these datasets have {', '.join(known)}" if len(known) < 50 else ""
            raise InputError(f"{option}: {min(unmatched)!r} selects no case{hint}")
    if not chosen:
        raise InputError("the options select no case")
    return chosen


def case_file_text(cases: Iterable[Case]) -> str:
    return json_lines([{"format": FORMAT}, *map(case_record, cases)])


def case_record(case: Case) -> Record:
    truth = {key: value for key, value in answer_record(case.truth).items() if value != []}
    record = {
        "id": case.id,
        "regime": case.regime,
        "problem": problem_record(case.problem),
        "truth": truth or {"points": []},
        "condition": case.condition,
        "size_m": case.size_m,
    }
    if case.chord_model:
        record["chord_model"] = {"lat": case.chord_model.lat, "lon": case.chord_model.lon}
    return record


def json_lines(records: Iterable[Record]) -> str:
    """A `Decimal` is written as text, which no reader will round."""
    encoder = json.JSONEncoder(separators=(",", ":"), allow_nan=False, default=lambda figure: f"{figure:f}")
    return "".join(encoder.encode(record) + "\n" for record in records)


def read_json_lines(path: Path) -> Iterator[tuple[int, Record]]:
    """Each object with its row."""
    for row, line in enumerate(read_text(path).split("\n"), start=1):
        if not line.strip():
            continue
        try:
            record = json.loads(line)
        except (ValueError, RecursionError) as error:
            raise InputError(f"{path}, row {row}: is not JSON: {getattr(error, 'msg', error)}") from None
        if not isinstance(record, dict):
            raise InputError(f"{path}, row {row}: is not a JSON object")
        yield row, record


@cache
def _shipped(name: str) -> list[Case]:
    return _read_file(DATA_FOLDER / name / FILE_NAME, name)


def _read_file(path: Path, source: str) -> list[Case]:
    records = read_json_lines(path)
    try:
        stated = next(records, (1, {}))[1].get("format")
    except InputError as error:
        raise InputError(f'{error}; a case file starts with {{"format": "{FORMAT}"}}') from None
    if stated != FORMAT:
        raise InputError(f"{path}, row 1: the format is {stated!r}, but {FORMAT!r} is needed")
    cases: dict[str, Case] = {}
    for row, record in records:
        try:
            case = _read_case(record, source)
            if cases.setdefault(case.id, case) is not case:
                raise InputError(f"the id {case.id!r} is repeated")
        except InputError as error:
            raise InputError(f"{path}, row {row}: {error}") from None
    if not cases:
        raise InputError(f"{path}: has no case")
    return list(cases.values())


def _read_case(record: Record, source: str) -> Case:
    if unknown := record.keys() - set(_KEYS):
        raise InputError(f"{min(unknown)!r} is not one of {', '.join(_KEYS)}")
    for key, kind in (("id", str), ("regime", str), ("problem", dict), ("truth", dict)):
        if not isinstance(record.get(key), kind):
            raise InputError(f"{key} is missing, or is not {'text' if kind is str else 'an object'}")
    problem = read_problem(record["problem"])
    truth = read_answer(record["truth"], problem, lambda figure: Decimal(str(figure)))
    if not truth.solved or (truth.area_m2 is not None and not (truth.distance_m or 0) > 0):
        raise InputError("truth: an answer is needed, and for an area its perimeter as distance_m")
    chord_model = read_answer(record.get("chord_model"), problem).positions
    return Case(
        record["id"],
        record["regime"],
        problem,
        truth,
        _at_least(1, record.get("condition", 1), "condition"),
        _at_least(0, record.get("size_m", abs(float(truth.distance_m or 0))), "size_m"),
        chord_model[0] if chord_model else None,
        source,
    )


def _at_least(least: float, value: Any, key: str) -> float:
    if type(value) not in (int, float) or not least <= value < math.inf:
        raise InputError(f"{key}: {value!r} is not a finite number of {least} or more")
    return float(value)
