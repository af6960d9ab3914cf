"""The sections that every report has."""

from dataclasses import dataclass
from typing import Self

from ..geodesy import Finding, Severity
from ..validators.result import JudgedResult, Result, Verdict, job_mark
from .document import Block, Bullets, Document, Facts, Section, Table

MOST_ROWS = 10_000
"""More rows than a page can usefully hold; the JSON and CSV files have them all."""
_MOST_FAULTS, _MOST_REMARKS = 200, 10


def gravest_first(result: Result) -> list[Finding]:
    rank = {severity: index for index, severity in enumerate(Severity)}
    return sorted(result.findings, key=lambda finding: rank[finding.severity])


def shortened(table: Table, most: int = MOST_ROWS) -> list[Block]:
    """The table, or a sentence that says it is cut and the rows that are kept: faults before all others."""
    rows = table.rows
    if len(rows) <= most:
        return [table]
    faults = [k for k, row in enumerate(rows) if Verdict.FAIL in row or Verdict.UNDECIDED in row]
    kept = sorted(list(dict.fromkeys([*faults[:most], *range(most)]))[:most])
    which = "the first ones"
    if kept[-1] >= most:
        which = (
            "the first that do not pass"
            if len(faults) >= most
            else "all that do not pass, and the first others"
        )
    note = f"Only {most:,} of {len(rows):,} rows are shown: {which}. report.json has them all."
    return [note, Table(table.headings, [rows[k] for k in kept])]


def _findings_section(result: Result) -> list[Section]:
    """A flood of one kind is cut short, so that it cannot bury the others."""
    kinds: dict[tuple[Severity, str], list[Finding]] = {}
    for finding in gravest_first(result):
        kinds.setdefault((finding.severity, finding.code), []).append(finding)
    rows: list[tuple[str, str]] = []
    for (severity, code), findings in kinds.items():
        most = _MOST_FAULTS if severity in (Severity.FAIL, Severity.UNDECIDED) else _MOST_REMARKS
        rows += [(severity, finding.message) for finding in findings[:most]]
        if (more := len(findings) - most) > 0:
            rows.append((severity, f"… and {more:,} more of this kind ({code}); findings.csv has them all."))
    return [Section("Findings", [Table(("Kind", "Finding"), rows)])] if rows else []


def not_checked_section(result: Result) -> list[Section]:
    if isinstance(result, JudgedResult) and result.not_checked:
        return [Section("What was not checked", [Bullets(result.not_checked)], in_terminal=True)]
    return []


def _provenance_section(result: Result, sha256: str) -> Section:
    provenance = result.provenance
    facts = [
        ("Command", result.command),
        ("Created", provenance.created),
        ("CRS", provenance.crs or "none"),
        ("Options", "; ".join(f"{key} = {value}" for key, value in provenance.options.items()) or "none"),
        ("Versions", ", ".join(f"{name} {version}" for name, version in provenance.versions.items())),
        *((f"Input: {each.role}", f"{each.name}, SHA-256 {each.sha256}") for each in provenance.inputs),
        ("Result", f"report.json, SHA-256 {sha256}"),
    ]
    return Section("Provenance", [Facts(facts)])


@dataclass(frozen=True)
class Contents:
    """All that the HTML page and the PDF show. `sha256` is that of report.json; `verdict` may be empty."""

    title: str
    verdict: str
    headline: str
    sections: list[Section]
    created: str
    sha256: str
    mark: str

    @classmethod
    def of(cls, result: Result, document: Document, sha256: str) -> Self:
        """The document's first section, its scope or its map, leads."""
        sections = [
            *document.sections[:1],
            *_findings_section(result),
            *document.sections[1:],
            *not_checked_section(result),
            _provenance_section(result, sha256),
            *document.closing,
        ]
        verdict = result.verdict if isinstance(result, JudgedResult) else None
        created, mark = result.provenance.created, job_mark(result.command, verdict, result.provenance)
        return cls(document.title, verdict or "", result.headline, sections, created, sha256, mark)
