"""The pytest plug-in: gate files as tests, the datasets as parameters, and an assertion in metres.

Every pytest run loads this module wherever the package is installed, so the rest is imported on first use.
"""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from .datasets.cases import Case
    from .validators.gate.plan import Plan

__all__ = ["assert_accurate", "cases"]


def cases(
    *datasets: str | os.PathLike[str],
    problem: str | Sequence[str] = (),
    regime: str | Sequence[str] = (),
    max_size: str | float | None = None,
    max_condition: float | None = None,
) -> list[Any]:
    """Cases for `pytest.mark.parametrize`, named by their ids and chosen as by `compare`.

    `case.question()` is the problem as a dict. A choice of no case is an InputError, never a skipped test.
    """
    from .datasets.cases import load_cases, select_cases

    chosen = select_cases(
        load_cases(datasets),
        problems=[problem] if isinstance(problem, str) else problem,
        regimes=[regime] if isinstance(regime, str) else regime,
        max_size_m=_metres(max_size, "max_size", at_sea=True),
        max_condition=max_condition,
    )
    return [pytest.param(case, id=case.id) for case in chosen]


def assert_accurate(
    case: "Case",
    answer: object,
    *,
    max_error: str | float | None = None,
    max_error_per_condition: str | float | None = None,
) -> None:
    """Raises AssertionError, with the error as a length, unless `compare` would call the answer right.

    `answer` is what a solver returns for `case.question()`. To decline is to fail.
    """
    __tracebackhide__ = True
    from .reports.gate.explanation import case_explanation
    from .validators.compare.contenders import checked
    from .validators.compare.scoring import Limits, Outcome, score

    limits = Limits(
        _metres(max_error, "max_error"), _metres(max_error_per_condition, "max_error_per_condition")
    )
    scored = score("the solver", case, checked(answer, case.problem), limits)
    if scored.outcome is not Outcome.RIGHT:
        raise AssertionError(case_explanation(case, scored, answer))


def _metres(length: str | float | None, name: str, *, at_sea: bool = False) -> float | None:
    from .geodesy.units import parse_length

    return None if length is None else parse_length(length, name, at_sea=at_sea)


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    """A gate file is a test file if its name ends in .gate.toml, or if pytest was given it by name."""
    if file_path.suffix != ".toml":
        return None
    is_asked_for = _is_named(file_path, parent.session) and (
        "gate" in file_path.stem or b"[[check]]" in file_path.read_bytes()
    )
    if is_asked_for or (file_path.name.endswith(".gate.toml") and not _is_copy_in_report(file_path)):
        return GateFile.from_parent(parent, path=file_path)
    return None


def _is_named(path: Path, session: pytest.Session) -> bool:
    """The arguments are read too, as pytest forgets a file that lies in a folder that is also given."""
    config = session.config
    named = (config.invocation_params.dir / argument.partition("::")[0] for argument in config.args)
    return session.isinitpath(path) or any(each.resolve() == path.resolve() for each in named)


def _is_copy_in_report(path: Path) -> bool:
    """Only what a report lists is passed over, since `--out` may be a folder that holds real gate files."""
    from .formats.manifest import read_manifest
    from .geodesy import InputError

    for folder in (each.parent for each in path.parents if each.name == "inputs"):
        with suppress(InputError):
            if {"report.json", path.relative_to(folder).as_posix()} <= set(read_manifest(folder) or ()):
                return True
    return False


class GateFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        from ._gate import open_gate
        from .geodesy import InputError
        from .reports.document import printable

        try:
            plan = open_gate(self.path)
        except InputError as error:
            raise self.CollectError(str(error)) from error
        for name in plan.names:
            yield GateCheck.from_parent(self, name=printable(name), plan=plan, check=name)


class GateCheck(pytest.Item):
    def __init__(self, *, plan: "Plan", check: str, **arguments: Any) -> None:
        super().__init__(**arguments)
        self._plan, self._check = plan, check

    def runtest(self) -> None:
        from .geodesy import InputError
        from .reports.gate.explanation import explanation
        from .validators.result import Verdict

        try:
            check = self._plan.run_check(self._check)
        except InputError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        if check.verdict is not Verdict.PASS:
            pytest.fail(explanation(check), pytrace=False)
        if check.is_excused:
            pytest.xfail("known failures, no worse than in the stored run")

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name
