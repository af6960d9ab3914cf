"""Writes files whole or not at all, and never over an input."""

import contextlib
import secrets
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from ..geodesy import InputError

Content = str | bytes | Path
"""Text (written as UTF-8), bytes, or a file to copy."""


def write_files(
    files: Mapping[Path, Content], inputs: Iterable[Path] = (), *, remove: Iterable[Path] = ()
) -> None:
    """Writes `files` and deletes `remove`, as one change: a full disk or Ctrl-C leaves all as it was."""
    protected = list(inputs)
    wanted = {path: content for path, content in files.items() if not _same_file(path, content)}
    unwanted = [path for path in remove if not any(_same_file(path, each) for each in protected)]
    staged = {path: _beside(path, "part") for path in wanted}
    set_aside: dict[Path, Path] = {}
    placed: list[Path] = []
    new_folders: set[Path] = set()
    try:
        for path in wanted:
            _check_place(path, protected)
            new_folders |= {folder for folder in path.parents if not folder.exists()}
        for path, content in wanted.items():
            _stage(staged[path], content)
        for path in filter(Path.exists, [*wanted, *unwanted]):
            set_aside[path] = _beside(path, "old")
            path.replace(set_aside[path])
        for path, part in staged.items():
            placed.append(path)
            part.replace(path)
    except BaseException as error:
        _discard([*staged.values(), *placed])
        for place, old in set_aside.items():
            with contextlib.suppress(OSError):
                old.replace(place)
        _discard_empty(new_folders)
        if isinstance(error, OSError):
            raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error
        raise
    _discard(set_aside.values())
    _discard_empty(path.parent for path in unwanted)


def as_bytes(content: str | bytes) -> bytes:
    return content.encode(errors="backslashreplace") if isinstance(content, str) else content


def _check_place(path: Path, inputs: Iterable[Path]) -> None:
    if any(_same_file(path, each) for each in inputs):
        raise InputError(f"{path}: this is an input, and would be overwritten; choose another output")
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: cannot be written, as it is a {'folder' if path.is_dir() else 'device'}")


def _same_file(path: Path, other: Content) -> bool:
    try:
        return isinstance(other, Path) and path.samefile(other)
    except OSError:
        return False


def _beside(path: Path, suffix: str) -> Path:
    # Not made from the file's own name, which may already be as long as a name can be.
    return path.parent / f".{secrets.token_hex(8)}.{suffix}"


def _stage(path: Path, content: Content) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, Path):
        shutil.copyfile(content, path)
    else:
        path.write_bytes(as_bytes(content))


def _discard(files: Iterable[Path]) -> None:
    for file in files:
        with contextlib.suppress(OSError):
            file.unlink()


def _discard_empty(folders: Iterable[Path]) -> None:
    for folder in sorted(folders, reverse=True):
        with contextlib.suppress(OSError):
            folder.rmdir()
