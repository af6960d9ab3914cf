"""Which reader a file goes to. Its content decides, not its name."""

import os
import re
from pathlib import Path

from ..geodesy import InputError
from .archives import Archive
from .decoding import decode
from .delimited import read_delimited
from .geojson import read_geojson
from .kml import read_kml
from .layers import (
    GEOPACKAGE_START,
    SHAPEFILE_SIDECARS,
    SHAPEFILE_START,
    read_layer,
    read_zipped_shapefile,
    sidecar,
)
from .legal import is_legal_description, read_legal_description
from .limits import MOST_FILE_BYTES, MOST_ROWS, check_limit
from .options import ReadingOptions
from .prose import read_prose
from .table import Table
from .wkt import STARTS_AS_WKT, read_wkt
from .workbooks import read_workbook

_FORMATS = "CSV, text, xlsx, xls, ods, GeoJSON, KML, WKT, GeoPackage or Shapefile"


def input_files(path: str | os.PathLike[str]) -> list[Path]:
    """A file, and the files beside it that are read with it."""
    main = Path(path)
    if main.suffix.lower() != ".shp":
        return [main]
    return [main, *filter(None, (sidecar(main, suffix) for suffix in SHAPEFILE_SIDECARS))]


def read_file(path: Path, options: ReadingOptions) -> Table:
    try:
        size = sum(each.stat().st_size for each in input_files(path))
        check_limit(path.name, size, MOST_FILE_BYTES, "bytes")
        with path.open("rb") as file:
            data = file.read(size or MOST_FILE_BYTES + 1)  # A pipe has no size
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}") from None
    check_limit(path.name, len(data), MOST_FILE_BYTES, "bytes")
    if data.startswith((SHAPEFILE_START, GEOPACKAGE_START)):
        return read_layer(path, path.name, options)
    return read_bytes(data, path.name, options)


def read_bytes(data: bytes, name: str, options: ReadingOptions) -> Table:
    if data.startswith(b"PK\3\4"):
        return _read_archive(data, name, options)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return read_workbook(data, name, options)
    if data.startswith((b"%PDF", b"{\\rtf", b"\x1f\x8b")):
        raise InputError(f"{name}: is a PDF, an RTF or a gzip file; give its contents as {_FORMATS}")
    text, findings = decode(data, name, options)
    table = _read_text(text, name, options)
    table.findings[:0] = findings
    return table


def _read_archive(data: bytes, name: str, options: ReadingOptions) -> Table:
    archive = Archive(data, name)
    if archive.ending(".shp"):
        return read_zipped_shapefile(archive, options)
    if len(documents := archive.ending(".kml")) == 1:
        return read_kml(decode(archive.read(documents[0]), name, options)[0], name, options)
    if not archive.ending("workbook.xml") and "content.xml" not in archive.members:
        raise InputError(f"{name}: holds no workbook, Shapefile or single KML file; give {_FORMATS}")
    return read_workbook(data, name, options, archive)


def _read_text(text: str, name: str, options: ReadingOptions) -> Table:
    start = text.lstrip()[:1000]
    if not start:
        raise InputError(f"{name}: is empty")
    if re.match(r"\{|\[\s*[\[{]", start):
        return read_geojson(text, name, options)
    if re.match(r"<[?!A-Za-z]", start):
        return read_kml(text, name, options)
    check_limit(name, text.count("\n"), MOST_ROWS, "rows")
    if STARTS_AS_WKT.match(start):
        return read_wkt(text, name, options)
    if is_legal_description(text):
        return read_legal_description(text, name)
    table = read_delimited(text, name, options)
    return read_prose(text, name) if table is None else table
