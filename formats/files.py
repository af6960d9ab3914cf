"""Which reader a file goes to."""

import os
from pathlib import Path

from ..geodesy import InputError
from .decoding import decode
from .delimited import read_delimited
from .limits import MOST_FILE_BYTES, check_limit
from .options import ReadingOptions
from .table import Table

_SHAPEFILE_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")


def input_files(path: str | os.PathLike[str]) -> list[Path]:
    """A file, and the files beside it that are read with it."""
    main = Path(path)
    if main.suffix.lower() != ".shp":
        return [main]
    spellings = ([main.with_suffix(each), main.with_suffix(each.upper())] for each in _SHAPEFILE_SIDECARS)
    found = (next((sidecar for sidecar in pair if sidecar.is_file()), None) for pair in spellings)
    return [main, *filter(None, found)]


def read_file(path: Path, options: ReadingOptions) -> Table:
    try:
        check_limit(path.name, path.stat().st_size, MOST_FILE_BYTES, "bytes")
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    return read_delimited(decode(data, path.name, options), path.name, options)
