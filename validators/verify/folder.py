"""The files beside a report: its inputs, its certificate and its tables."""

import re
from collections.abc import Mapping
from pathlib import Path

from ...formats import limits, manifest
from ...formats.output import as_bytes
from ...geodesy import InputError, Severity
from ..result import job_mark
from .judging import Evidence
from .report import Report

_CERTIFICATE, _PAGE, _JSON = "certificate.pdf", "report.html", "report.json"
_UNREPEATABLE = re.compile(rb'<figure><svg.*?</svg>|"created": "[^"]*"', re.DOTALL)
# Their bytes can differ between machines whose report.json is the same.
_MACHINE_BOUND = (_CERTIFICATE, "checks.jsonl")


def check_inputs(report: Report, evidence: Evidence) -> dict[str, Path] | None:
    """Each input's file by its place under `inputs/`; None if one is not there."""
    found: dict[str, Path] = {}
    complete = True
    for record in report.provenance.inputs:
        place = f"{record.role}/{record.name}"
        name = f"inputs/{place}"
        path = manifest.file_within(report.folder, name)
        if {"", ".", ".."} & set(place.split("/")):
            raise InputError(f"{report.path}: its input {place[:200]!r} is not a file of its own folder")
        if record.size is None:
            message = f"The {record.role} was given in memory, so the report's folder has no copy of it."
            evidence.add("input-missing", Severity.UNDECIDED, message)
        elif path is None:
            message = f"{name} is missing, or is a link; verify needs the whole folder that --out writes."
            evidence.add("input-missing", Severity.UNDECIDED, message, name)
        else:
            found[place] = path
            if (digest := manifest.checksum(_within_limit(path))) != record.sha256:
                message = f"{name} has changed: its SHA-256 is {digest}; the report has {record.sha256[:64]}."
                evidence.add("input-changed", Severity.FAIL, message, name)
        complete &= place in found
    return found if complete else None


def check_listed_files(report: Report, evidence: Evidence) -> None:
    """Against the checksums that were written with them, and the job that the certificate names."""
    mark = job_mark(report.command, report.verdict, report.provenance).encode()
    for name in (_CERTIFICATE, _PAGE):
        if (content := _content(report, name)) is not None and mark not in content:
            message = (
                f"{name} is not of this report: it is of other inputs, other options or another verdict."
            )
            evidence.add("other-job", Severity.FAIL, message, name)
    listed = manifest.read_manifest(report.folder)
    if listed is None:
        evidence.not_checked.append(f"The other files' checksums: the folder has no {manifest.NAME}.")
        return
    if listed.get(_JSON) != report.sha256:
        message = f"{report.path.name} was edited or saved anew: {manifest.NAME} has another checksum."
        evidence.add("report-rewritten", Severity.WARNING, message, report.path.name)
    for name, digest in listed.items():
        if name == _JSON or name.startswith("inputs/"):
            continue
        if (path := manifest.file_within(report.folder, name)) is None:
            evidence.not_checked.append(
                f"{name[:200]}: it was written with the report, but is not in the folder."
            )
        elif manifest.checksum(_within_limit(path)) != digest:
            message = (
                f"{name} has changed since it was written: its checksum is not the one in {manifest.NAME}."
            )
            evidence.add("file-changed", Severity.FAIL, message, name)
    known = {*listed, manifest.NAME, report.path.name, "inputs"}
    if others := sorted(each.name for each in report.folder.iterdir() if each.name not in known):
        evidence.not_checked.append(f"Files that are no part of the report: {', '.join(others[:20])}.")


def check_contents(
    report: Report, written: Mapping[str, str | bytes], evidence: Evidence, *, same_result: bool
) -> None:
    """Against the files that the new run would write, since anyone can make a new list of checksums.

    With `same_result`, the same software found the same figures, so only an edit explains a difference.
    """
    # The page names the JSON's checksum, and lists its options in their order.
    is_verbatim = manifest.checksum(written[_JSON]) == report.sha256
    may_differ = _MACHINE_BOUND if is_verbatim else (*_MACHINE_BOUND, _PAGE)
    settled = {_JSON, *(each.file for each in evidence.findings if each.code == "file-changed")}
    listed = manifest.read_manifest(report.folder) or {}
    for name in sorted(written.keys() - listed.keys() - {_JSON}):
        if manifest.file_within(report.folder, name) is None:
            evidence.not_checked.append(f"{name}: such a report has this file, but the folder does not.")
    for name, expected in written.items():
        content = None if name in settled else _content(report, name)
        if content is None or _UNREPEATABLE.sub(b"", content) == _UNREPEATABLE.sub(b"", as_bytes(expected)):
            continue
        if same_result and name not in may_differ:
            evidence.add("file-changed", Severity.FAIL, f"{name} is not what this result gives.", name)
        else:
            message = (
                f"{name} is not what this result gives here. Other software, rounding or timings may "
                "explain that; so may an edit."
            )
            evidence.add("file-not-reproduced", Severity.WARNING, message, name)
            evidence.not_checked.append(f"That {name} says what the JSON says.")


def _content(report: Report, name: str) -> bytes | None:
    if (path := manifest.file_within(report.folder, name)) is None:
        return None
    try:
        return _within_limit(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def _within_limit(path: Path) -> Path:
    limits.check_limit(str(path), path.stat().st_size, limits.MOST_FILE_BYTES, "bytes")
    return path
