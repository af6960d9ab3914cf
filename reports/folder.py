"""The report folder that `--out` writes."""

from collections.abc import Mapping
from pathlib import Path

from ..formats import manifest
from ..formats.csv_output import csv_text
from ..formats.output import Content, write_files
from ..geodesy import InputError
from ..validators.result import Result
from . import presenter
from .common import Contents
from .page import html


def write_report(
    result: Result, folder: Path, inputs: Mapping[Path, Path], beside: Mapping[Path, str]
) -> None:
    """`inputs` maps a place under `inputs/` to the file to copy there, so the folder stands on its own.

    `beside` holds further files to write with it.
    The files of an earlier report go, unless they have been edited or are inputs of this one.
    """
    files: dict[str, Content] = {
        **report_files(result),
        **{f"inputs/{place.as_posix()}": source for place, source in inputs.items()},
    }
    stale = manifest.intact_files(folder, but=files)
    files[manifest.NAME] = manifest.manifest_bytes(files)
    placed = {folder / name: content for name, content in files.items()}
    taken = {path.resolve(): content for path, content in placed.items()}
    for path, text in beside.items():
        if path.resolve() not in taken:
            placed[path] = text
        elif taken[path.resolve()] != text:
            raise InputError(f"{path}: the report has a file of this name; choose another output")
    write_files(placed, inputs.values(), remove=stale)


def report_files(result: Result) -> dict[str, str | bytes]:
    """Everything that is made from the result, by name."""
    data, document = result.to_json(), presenter(result).document(result)
    contents = Contents.of(result, document, manifest.checksum(data))
    files: dict[str, str | bytes] = {
        "report.json": data,
        "report.html": html(contents),
        "findings.csv": csv_text(
            ("severity", "code", "id", "file", "row", "message"),
            ((f.severity, f.code, f.id, f.file, f.row, f.message) for f in result.findings),
        ),
        **presenter(result).files(result),
    }
    if document.is_certificate:
        from .pdf import pdf

        files["certificate.pdf"] = pdf(contents)
    return files
