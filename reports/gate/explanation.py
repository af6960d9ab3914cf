"""One check or one case in lines of plain text, for a test runner to show."""

from ...datasets.cases import Case
from ...datasets.cases.files import case_record, json_lines
from ...geodesy import Severity
from ...geodesy.units import format_length
from ...validators.compare.scoring import Score
from ...validators.gate.result import Check
from ..document import printable

_MOST_FINDINGS = 100


def finding_lines(check: Check, most: int = _MOST_FINDINGS) -> list[str]:
    """The gravest first, each led by its severity."""
    order = list(Severity)
    findings = sorted(check.findings, key=lambda finding: order.index(finding.severity))
    lines = [f"{each.severity.upper()}  {printable(each.message)}" for each in findings[:most]]
    return [*lines, f"and {len(findings) - most:,} more findings."] if len(findings) > most else lines


def explanation(check: Check) -> str:
    not_checked = (f"NOT CHECKED  {printable(words)}" for words in check.not_checked)
    return "\n".join([*finding_lines(check), *not_checked, printable(check.summary)])


def case_explanation(case: Case, score: Score, answer: object) -> str:
    error = [] if score.error_m is None else [f"error:   {score.error_m:.6g} m"]
    lines = [
        f"In {case.id}, {score.solver} {score.reason.rstrip('.')}.",
        *error,
        f"case:    {case.problem_name} in {case.regime}, on {case.problem.ellipsoid.name}; "
        f"size {format_length(case.size_m)}, condition number {case.condition:,.1f}",
        f"answer:  {answer!r}",
        f"truth:   {json_lines([case_record(case)['truth']]).strip()}",
        f"problem: {case.question()}",
    ]
    return "\n".join(map(printable, lines))
