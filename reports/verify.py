"""The report of `verify`."""

from ..validators.verify.result import Verification
from .document import BLANK, Document, Facts, Section, Table


def document(result: Verification) -> Document:
    facts = [
        ("Command", result.report_command),
        ("Its verdict", result.report_verdict or "none"),
        ("SHA-256", result.report_sha256),
    ]
    sections = [Section("The report", [Facts(facts)], in_terminal=True)]
    if rows := [
        (each.path, each.kind, each.reported or BLANK, each.found or BLANK) for each in result.differences
    ]:
        sections.append(
            Section("Differences", [Table(("Path", "Kind", "In the report", "In the new run"), rows)])
        )
    return Document(f"Verification of {result.report}", sections)


def files(result: Verification) -> dict[str, str]:
    return {}
