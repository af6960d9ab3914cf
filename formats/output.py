"""Writes files whole or not at all, and never over an input."""

import contextlib
import os
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from ..geodesy import InputError

Content = str | bytes | Path
"""Text (written as UTF-8), bytes, or a file to copy."""


def write_files(files: Mapping[Path, Content], inputs: Iterable[Path] = ()) -> None:
    """Every file is staged beside its place first, so a full disk or Ctrl-C leaves the old ones as they were."""
    wanted = {path: content for path, content in files.items() if not _same_file(path, content)}
    protected = list(inputs)
    for path in wanted:
        if any(_same_file(path, each) for each in protected):
            raise InputError(f"{path}: this is an input, and would be overwritten; choose another output")
        if path.is_dir():
            raise InputError(f"{path}: cannot be written, as it is a folder")
    staged = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in wanted}
    new_folders = {folder for path in wanted for folder in path.parents if not folder.exists()}
    try:
        for path, content in wanted.items():
            _stage(staged[path], content)
        _put_in_place(staged)
    except BaseException as error:
        _discard(staged.values(), new_folders)
        if isinstance(error, OSError):
            raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error
        raise


def _same_file(path: Path, other: Content) -> bool:
    return isinstance(other, Path) and path.exists() and other.exists() and path.samefile(other)


def _stage(path: Path, content: Content) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, Path):
        shutil.copyfile(content, path)
    else:
        path.write_bytes(content.encode(errors="backslashreplace") if isinstance(content, str) else content)


def _put_in_place(staged: Mapping[Path, Path]) -> None:
    try:
        for path, part in staged.items():
            part.replace(path)
    except KeyboardInterrupt:
        # Half a report would be worse than either the old one or the new.
        _put_in_place({path: part for path, part in staged.items() if part.exists()})
        raise


def _discard(parts: Iterable[Path], folders: Iterable[Path]) -> None:
    for part in parts:
        with contextlib.suppress(OSError):
            part.unlink()
    for folder in sorted(folders, reverse=True):
        with contextlib.suppress(OSError):
            folder.rmdir()
