"""GeoPackages and Shapefiles, through pyogrio."""

import struct
import tempfile
import warnings
from pathlib import Path, PurePosixPath

import numpy as np

from ..geodesy import InputError, Severity
from ..geodesy.crs import find_crs
from ..geodesy.wording import counted, first_few
from .archives import Archive
from .geometry import from_shapely
from .headings import role_of
from .limits import MOST_ROWS, check_limit
from .options import ReadingOptions
from .table import Table, quoted

SHAPEFILE_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
# GDAL goes by content, and some of its formats open other files. So only these two reach it.
SHAPEFILE_START, GEOPACKAGE_START = b"\0\0\x27\x0a", b"SQLite format 3\0"
_INDEX_HEADER_BYTES, _INDEX_ENTRY_BYTES = 100, 8


def read_layer(path: Path, name: str, options: ReadingOptions) -> Table:
    try:
        import pyogrio
    except ImportError:
        raise InputError(f"{name}: needs the GIS extra: pip install 'boundaryqa[gis]'") from None
    import shapely

    source, is_shapefile = str(path.resolve()), path.suffix.lower() == ".shp"
    try:
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always")
            layers = [layer for layer, geometry_type in pyogrio.list_layers(source) if geometry_type]
            wanted = None if is_shapefile else options.get("layer")
            layer = _chosen(layers, name, wanted)
            encoding = options.get("encoding") if is_shapefile and not sidecar(path, ".cpg") else None
            meta, keys, shapes, columns = pyogrio.raw.read(
                source,
                layer=layer,
                encoding=encoding,
                force_2d=True,
                return_fids=True,
                datetime_as_string=True,
            )
            key_name = "" if is_shapefile else pyogrio.read_info(source, layer=layer)["fid_column"]
            check_limit(name, len(shapes), MOST_ROWS, "features")
            geometries = shapely.from_wkb(shapes)
    except InputError:
        raise
    except (RuntimeError, ValueError, LookupError, shapely.errors.ShapelyError) as error:
        raise InputError(f"{name}: cannot be read: {str(error).replace(source, name)}") from None
    attributes = Table(name, list(meta["fields"]), list(columns), np.arange(1, len(shapes) + 1))
    if role_of(key_name) == "id":  # GDAL lists no primary key among the fields
        attributes.headings.append(key_name)
        attributes.columns.append(keys)
    if is_shapefile:
        _check_records(path, attributes)
    _note_other_layer(attributes, wanted, layer)
    if meta["crs"] and not meta["crs"].partition('"')[2].lower().startswith("undefined"):
        attributes.crs = find_crs(meta["crs"], name)
    for doubt in dict.fromkeys(str(doubt.message).replace(source, name) for doubt in doubts):
        attributes.remark("layer-doubt", None, doubt, Severity.WARNING)
    return from_shapely(attributes, geometries, options)


def _check_records(path: Path, attributes: Table) -> None:
    """GDAL says nothing when the attributes are missing, cut short, or those of fewer shapes."""
    index, records = (sidecar(path, suffix) for suffix in (".shx", ".dbf"))
    if not index or not records:
        raise InputError(f"{attributes.name}: its .shx or .dbf file is missing; keep them beside the .shp")
    with records.open("rb") as file:
        count, start, length = struct.unpack("<4xIHH", file.read(12).ljust(12, b"\xff"))
    if records.stat().st_size < start + count * length:
        raise InputError(f"{attributes.name}: its .dbf file is cut short")
    shapes = (index.stat().st_size - _INDEX_HEADER_BYTES) // _INDEX_ENTRY_BYTES
    if count != shapes:
        raise InputError(
            f"{attributes.name}: has {counted(shapes, 'shape')}, but its .dbf file has "
            f"{counted(count, 'record')}; export the layer again"
        )
    if deleted := shapes - len(attributes):
        text = f"{deleted:,} of its {shapes:,} features are marked as deleted, and are not read"
        attributes.remark("layer-doubt", None, text, Severity.WARNING)


def sidecar(path: Path, suffix: str) -> Path | None:
    return next(filter(Path.is_file, map(path.with_suffix, (suffix, suffix.upper()))), None)


def _note_other_layer(table: Table, wanted: str | None, layer: str) -> None:
    if wanted not in (None, layer):
        text = f"has no layer {quoted(wanted)}, so its only one, {quoted(layer)}, is read"
        table.remark("layer-missing", None, text, Severity.WARNING)


def _chosen(layers: list[str], name: str, wanted: str | None) -> str:
    if len(layers) == 1:  # The option may be for another of the command's files
        return layers[0]
    if wanted and wanted in layers:
        return wanted
    if not layers:
        raise InputError(f"{name}: has no layer with geometries")
    raise InputError(
        f"{name}: has the layers {first_few(list(map(quoted, layers)))}; give --layer with one of them"
    )


def read_zipped_shapefile(archive: Archive, options: ReadingOptions) -> Table:
    stems = {PurePosixPath(member).stem: member[:-4] for member in archive.ending(".shp")}
    if len(stems) < len(archive.ending(".shp")):
        raise InputError(f"{archive.name}: has Shapefiles of one name in several folders; unpack it")
    layer = _chosen(list(stems), archive.name, options.get("layer"))
    with tempfile.TemporaryDirectory() as folder:
        for member in archive.members:
            if member[:-4] == stems[layer] and member[-4:].lower() in (".shp", *SHAPEFILE_SIDECARS):
                content = archive.read(member)
                if member[-4:].lower() == ".shp" and not content.startswith(SHAPEFILE_START):
                    raise InputError(f"{archive.name}: {quoted(member)} is not a Shapefile")
                Path(folder, "layer" + member[-4:].lower()).write_bytes(content)
        table = read_layer(Path(folder, "layer.shp"), archive.name, options)
    _note_other_layer(table, options.get("layer"), layer)
    return table
