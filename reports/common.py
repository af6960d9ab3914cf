"""The sections that every report has."""

from ..geodesy import Finding, Severity
from ..validators.result import JudgedResult, Result
from .document import Block, Bullets, Document, Facts, Section, Table

MOST_ROWS = 10_000
"""More rows than a page can usefully hold; the JSON and CSV files have them all."""


def gravest_first(result: Result) -> list[Finding]:
    rank = {severity: index for index, severity in enumerate(Severity)}
    return sorted(result.findings, key=lambda finding: rank[finding.severity])


def shortened(table: Table, most: int = MOST_ROWS) -> list[Block]:
    """The table, or its first rows and a sentence that says so."""
    if len(table.rows) <= most:
        return [table]
    note = f"The first {most:,} of {len(table.rows):,} rows are shown; report.json has them all."
    return [Table(table.headings, table.rows[:most]), note]


def findings_section(result: Result) -> list[Section]:
    rows = [(finding.severity, finding.message) for finding in gravest_first(result)]
    return [Section("Findings", shortened(Table(("Kind", "Finding"), rows), 1000))] if rows else []


def not_checked_section(result: Result) -> list[Section]:
    if isinstance(result, JudgedResult) and result.not_checked:
        return [Section("What was not checked", [Bullets(result.not_checked)], in_terminal=True)]
    return []


def provenance_section(result: Result) -> list[Section]:
    provenance = result.provenance
    facts = [
        ("Command", result.command),
        ("Created", provenance.created),
        ("CRS", provenance.crs or "none"),
        ("Options", "; ".join(f"{key} = {value}" for key, value in provenance.options.items()) or "none"),
        ("Versions", ", ".join(f"{name} {version}" for name, version in provenance.versions.items())),
        *((f"Input: {each.role}", f"{each.name}, SHA-256 {each.sha256}") for each in provenance.inputs),
    ]
    return [Section("Provenance", [Facts(facts)])]


def all_sections(result: Result, document: Document) -> list[Section]:
    """A page's sections in order. The document's first one, its scope or its map, leads."""
    lead, rest = document.sections[:1], document.sections[1:]
    return [
        *lead,
        *findings_section(result),
        *rest,
        *not_checked_section(result),
        *provenance_section(result),
    ]
