"""The report folder that `--out` writes."""

from collections.abc import Mapping
from pathlib import Path

from ..formats.csv_output import csv_text
from ..formats.output import Content, write_files
from ..validators.result import Result
from . import presenter
from .page import html


def write_report(result: Result, folder: Path, inputs: Mapping[Path, Path]) -> None:
    """`inputs` maps a place under `inputs/` to the file to copy there, so the folder stands on its own."""
    findings = csv_text(
        ("severity", "code", "id", "file", "row", "message"),
        ((f.severity, f.code, f.id, f.file, f.row, f.message) for f in result.findings),
    )
    files: dict[str, Content] = {
        "report.html": html(result),
        "report.json": result.to_json(),
        "findings.csv": findings,
        **presenter(result).files(result),
        **{f"inputs/{place.as_posix()}": source for place, source in inputs.items()},
    }
    write_files({folder / name: content for name, content in files.items()}, inputs.values())
