"""The list of a report folder's files and their checksums, in the form that `sha256sum --check` reads."""

import hashlib
import re
from collections.abc import Container, Mapping
from pathlib import Path

from ..geodesy import InputError
from .limits import check_limit
from .output import Content, as_bytes

NAME = "SHA256SUMS"
_MOST_BYTES = 2**24
_LINE = re.compile(r"(\\?)([0-9a-f]{64}) [ *](.+)")
_ESCAPES = {"\\": "\\\\", "\n": "\\n", "\r": "\\r"}


def checksum(content: Content) -> str:
    """The SHA-256 of a file, or of what would be written to one."""
    if not isinstance(content, Path):
        return hashlib.sha256(as_bytes(content)).hexdigest()
    try:
        with content.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{content}: cannot be read: {error.strerror}") from error


def manifest_bytes(files: Mapping[str, Content]) -> bytes:
    lines = []
    for name in sorted(files):
        escaped = name.translate(str.maketrans(_ESCAPES))
        lines.append("\\" * (escaped != name) + f"{checksum(files[name])}  {escaped}\n")
    return "".join(lines).encode(errors="surrogateescape")


def read_manifest(folder: Path) -> dict[str, str] | None:
    """Checksums by name; None if the folder has no such list."""
    if (path := file_within(folder, NAME)) is None:
        return None
    try:
        check_limit(str(path), path.stat().st_size, _MOST_BYTES, "bytes")
        lines = re.split("\r?\n", path.read_bytes().decode(errors="surrogateescape"))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    listed, plain = {}, {escape: character for character, escape in _ESCAPES.items()}
    for row, line in enumerate(lines, 1):
        if match := _LINE.fullmatch(line):
            name = re.sub(r"\\[\\nr]", lambda found: plain[found[0]], match[3]) if match[1] else match[3]
            listed[name] = match[2]
        elif line:
            raise InputError(f"{path}, row {row}: is not a SHA-256 checksum and a file name")
    return listed


def intact_files(folder: Path, *, but: Container[str]) -> list[Path]:
    """The files of the report in a folder that are still as they were written."""
    try:
        listed = read_manifest(folder) or {}
        if "report.json" not in listed:  # Someone else's list
            return []
        found = {name: file_within(folder, name) for name in listed if name not in but}
        return [path for name, path in found.items() if path and checksum(path) == listed[name]]
    except InputError:
        return []


def file_within(folder: Path, name: str) -> Path | None:
    """The regular file of this name, if it is inside the folder with no link or `..` on the way."""
    try:
        path = folder / name
        inside = path.resolve().relative_to(folder.resolve()).as_posix() == name
        return path if inside and path.is_file() else None
    except (OSError, ValueError, RuntimeError):
        return None
