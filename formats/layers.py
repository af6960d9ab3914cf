"""GeoPackages and Shapefiles, through pyogrio."""

import tempfile
import warnings
from pathlib import Path, PurePosixPath

import numpy as np

from ..geodesy import InputError, Severity
from ..geodesy.crs import find_crs
from ..geodesy.wording import first_few
from .archives import Archive
from .geometry import from_shapely
from .limits import MOST_ROWS, check_limit
from .options import ReadingOptions
from .table import Table, quoted

SHAPEFILE_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
# GDAL goes by content, and some of its formats open other files. So only these two reach it.
SHAPEFILE_START, GEOPACKAGE_START = b"\0\0\x27\x0a", b"SQLite format 3\0"


def read_layer(path: Path, name: str, options: ReadingOptions) -> Table:
    try:
        import pyogrio
    except ImportError:
        raise InputError(f"{name}: needs the GIS extra: pip install 'boundaryqa[gis]'") from None
    import shapely

    source = str(path.resolve())
    try:
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always")
            layers = [layer for layer, geometry_type in pyogrio.list_layers(source) if geometry_type]
            layer = _chosen(layers, name, options.get("layer") if path.suffix.lower() != ".shp" else None)
            encoding = options.get("encoding") if _lacks_encoding(path) else None
            meta, _, shapes, columns = pyogrio.raw.read(
                source, layer=layer, encoding=encoding, force_2d=True, datetime_as_string=True
            )
            check_limit(name, len(shapes), MOST_ROWS, "features")
            geometries = shapely.from_wkb(shapes)
    except InputError:
        raise
    except (RuntimeError, ValueError, LookupError, shapely.errors.ShapelyError) as error:
        raise InputError(f"{name}: cannot be read: {str(error).replace(source, name)}") from None
    attributes = Table(name, list(meta["fields"]), list(columns), np.arange(1, len(shapes) + 1))
    if meta["crs"] and not meta["crs"].partition('"')[2].lower().startswith("undefined"):
        attributes.crs = find_crs(meta["crs"], name)
    for doubt in dict.fromkeys(str(doubt.message).replace(source, name) for doubt in doubts):
        attributes.remark("layer-doubt", None, doubt, Severity.WARNING)
    return from_shapely(attributes, geometries, options)


def _lacks_encoding(path: Path) -> bool:
    return path.suffix.lower() == ".shp" and not any(path.with_suffix(s).is_file() for s in (".cpg", ".CPG"))


def _chosen(layers: list[str], name: str, wanted: str | None) -> str:
    if wanted in layers or (wanted is None and len(layers) == 1):
        return wanted or layers[0]
    if not layers:
        raise InputError(f"{name}: has no layer with geometries")
    raise InputError(
        f"{name}: has the layers {first_few(list(map(quoted, layers)))}; give --layer with one of them"
    )


def read_zipped_shapefile(archive: Archive, options: ReadingOptions) -> Table:
    stems = {PurePosixPath(member).stem: member[:-4] for member in archive.ending(".shp")}
    if len(stems) < len(archive.ending(".shp")):
        raise InputError(f"{archive.name}: has Shapefiles of one name in several folders; unpack it")
    stem = stems[_chosen(list(stems), archive.name, options.get("layer"))]
    with tempfile.TemporaryDirectory() as folder:
        for member in archive.members:
            if member[:-4] == stem and member[-4:].lower() in (".shp", *SHAPEFILE_SIDECARS):
                content = archive.read(member)
                if member[-4:].lower() == ".shp" and not content.startswith(SHAPEFILE_START):
                    raise InputError(f"{archive.name}: {quoted(member)} is not a Shapefile")
                Path(folder, "layer" + member[-4:].lower()).write_bytes(content)
        return read_layer(Path(folder, "layer.shp"), archive.name, options)
