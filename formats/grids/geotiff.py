"""Shift grids in PROJ's Geodetic TIFF profile, the form in which NADCON5 is distributed."""

import math
import re
from collections.abc import Callable

import numpy as np

from ...geodesy.arrays import Floats
from .model import Contents, GridError, Subgrid
from .tiff import HEIGHT, WIDTH, Image, images

_SUBFILE_TYPE, _PIXEL_SCALE, _TIE_POINT, _GEO_KEYS, _METADATA = 254, 33550, 33922, 34735, 42112
_MODEL_KEY, _RASTER_KEY, _CRS_KEY = 1024, 1025, 2048
_GEOGRAPHIC_MODEL, _PIXEL_IS_POINT, _USER_DEFINED = 2, 2, 32767
_HORIZONTAL_TYPES = ("HORIZONTAL_OFFSET", "GEOGRAPHIC_3D_OFFSET")
_GEOCENTRIC_TYPE = "GEOCENTRIC_TRANSLATION"
_DEGREES_PER_UNIT = {"arc-second": 1 / 3600, "degree": 1.0, "radian": math.degrees(1)}
_ITEM = re.compile(r'<Item name="(\w+)"(?: sample="(\d+)")?[^>]*>([^<]*)<')

_Metadata = dict[tuple[str, int | None], str]


def read_geotiff(data: bytes) -> Contents:
    full_size = [image for image in images(data) if not image.number(_SUBFILE_TYPE, 0) & 1]
    first, keys = _metadata(full_size[0]), _geo_keys(full_size[0])
    described = [(image, {**first, **_metadata(image)}) for image in full_size]
    if first.get(("TYPE", None)) == _GEOCENTRIC_TYPE:
        # Its keys give the CRS of its nodes, which is the new one.
        return Contents(tuple(_subgrid(*each, _translations) for each in described), is_geocentric=True)
    horizontal = [each for each in described if each[1].get(("TYPE", None)) in _HORIZONTAL_TYPES]
    if not horizontal or keys.get(_MODEL_KEY, _GEOGRAPHIC_MODEL) != _GEOGRAPHIC_MODEL:
        raise GridError("it is a TIFF file, but holds no shifts of latitude and longitude")
    source, target = keys.get(_CRS_KEY, _USER_DEFINED), first.get(("target_crs_epsg_code", None))
    return Contents(
        tuple(_subgrid(image, metadata, _shifts) for image, metadata in horizontal),
        first.get(("interpolation_method", None), "bilinear"),
        (source, int(target)) if target and source != _USER_DEFINED else None,
    )


def _metadata(image: Image) -> _Metadata:
    text = image.tags.get(_METADATA, (b"",))[0].decode("latin-1")
    return {(name, int(sample) if sample else None): value for name, sample, value in _ITEM.findall(text)}


def _geo_keys(image: Image) -> dict[int, int]:
    directory = image.tags.get(_GEO_KEYS, ())
    return dict(zip(directory[4::4], directory[7::4], strict=True))


def _subgrid(image: Image, metadata: _Metadata, arrange: Callable[[Floats, _Metadata], Floats]) -> Subgrid:
    lon_step, lat_step = image.tags[_PIXEL_SCALE][:2]
    column, row, _, lon, lat = image.tags[_TIE_POINT][:5]
    inset = 0.0 if _geo_keys(image).get(_RASTER_KEY) == _PIXEL_IS_POINT else 0.5
    west, north = lon + (inset - column) * lon_step, lat - (inset - row) * lat_step
    rows, columns = image.number(HEIGHT), image.number(WIDTH)
    south = north - (rows - 1) * lat_step
    samples, is_scaled = image.samples(), any(name in ("SCALE", "OFFSET") for name, _ in metadata)
    shifts = None if samples is None or is_scaled else arrange(samples[::-1], metadata)
    return Subgrid(south, west, lat_step, lon_step, rows, columns, shifts)


def _sample_numbers(metadata: _Metadata) -> dict[str, int | None]:
    return {value: sample for (name, sample), value in metadata.items() if name == "DESCRIPTION"}


def _translations(samples: Floats, metadata: _Metadata) -> Floats:
    named = _sample_numbers(metadata)
    order = [named.get(f"{axis}_translation", place) for place, axis in enumerate("xyz")]
    if any(metadata.get(("UNITTYPE", each), "metre") != "metre" for each in order):
        raise GridError("its translations are not in metres")
    return np.stack([samples[:, :, each] for each in order], axis=-1)


def _shifts(samples: Floats, metadata: _Metadata) -> Floats:
    named = _sample_numbers(metadata)
    north, east = named.get("latitude_offset", 0), named.get("longitude_offset", 1)
    unit = _DEGREES_PER_UNIT[metadata.get(("UNITTYPE", north), "arc-second")]
    sign = -1 if metadata.get(("positive_value", east)) == "west" else 1
    return np.stack([samples[:, :, north], sign * samples[:, :, east]], axis=-1) * unit
