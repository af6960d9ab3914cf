"""The report of `gate`."""

import json

from ...validators.gate.result import Gate
from ..document import Document, Section, Table
from .junit import junit_text
from .markdown import markdown_text


def document(result: Gate) -> Document:
    rows = [(check.name, check.kind, check.verdict, check.summary) for check in result.checks]
    table = Table(("Check", "Kind", "Verdict", "Outcome"), rows)
    return Document(f"The gate {result.file}", [Section("Checks", [table], in_terminal=True)])


def files(result: Gate) -> dict[str, str]:
    # The gate's provenance serves for all; each check's own would add a time stamp that never repeats.
    whole = (
        {"check": each.name, **{k: v for k, v in each.result.to_dict().items() if k != "provenance"}}
        for each in result.checks
        if each.result
    )
    return {
        "junit.xml": junit_text(result),
        "summary.md": markdown_text(result),
        "checks.jsonl": "".join(json.dumps(each) + "\n" for each in whole),
    }
