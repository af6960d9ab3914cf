"""The formats of fixed records: CTable2, NTv1 and NTv2. All store longitude shifts positive to the west."""

import math
import struct

import numpy as np

from ...geodesy.arrays import Floats
from .model import Contents, GridError, Subgrid

_CTABLE2_HEADER = 160
_RECORD = 16
_NTV1_HEADER, _NTV2_HEADER = 12 * _RECORD, 11 * _RECORD
_NORTH_EAST = np.array([1.0, -1.0])


def read_ctable2(data: bytes) -> Contents:
    *angles, columns, rows = struct.unpack_from("<4d2i", data, 96)
    west, south, lon_step, lat_step = map(math.degrees, angles)
    expected = _CTABLE2_HEADER + 8 * rows * columns
    if len(data) != expected:
        raise GridError(f"its header calls for {expected:,} bytes, and it has {len(data):,}")
    radians = np.frombuffer(data, "<f4", offset=_CTABLE2_HEADER).reshape(rows, columns, 2).astype(float)
    shifts = np.degrees(radians[..., ::-1]) * _NORTH_EAST
    return Contents((Subgrid(south, west, lat_step, lon_step, rows, columns, shifts),))


def read_ntv1(data: bytes) -> Contents:
    south, north, east, west, lat_step, lon_step = struct.unpack_from(f">{'8xd' * 6}", data, _RECORD)
    rows, columns = round((north - south) / lat_step) + 1, round((west - east) / lon_step) + 1
    shifts = _nodes(data, _NTV1_HEADER, rows, columns, ">f8")
    return Contents((Subgrid(south, -west, lat_step, lon_step, rows, columns, shifts),))


def read_ntv2(data: bytes) -> Contents:
    order = "<" if data[8] == 11 else ">"
    count, unit = struct.unpack_from(f"{order}40xi12x8s", data)
    if not unit.startswith(b"SECONDS"):
        raise GridError(f"its unit is {unit.decode('latin-1').strip()!r}, and only SECONDS is supported")
    source_axis, target_axis = struct.unpack_from(f"{order}8xd24xd", data, 7 * _RECORD)
    subgrids, offset = [], _NTV2_HEADER
    for _ in range(count):
        subgrid = _read_subgrid(data, offset, order)
        subgrids.append(subgrid)
        offset += _NTV2_HEADER + _RECORD * subgrid.rows * subgrid.columns
    stated = source_axis > 6e6 and target_axis > 6e6
    return Contents(tuple(subgrids), semi_major_axes=(source_axis, target_axis) if stated else None)


def _read_subgrid(data: bytes, offset: int, order: str) -> Subgrid:
    name, *seconds, nodes = struct.unpack_from(f"{order}8s56x{'8xd' * 6}8xi", data, offset)
    if name != b"SUB_NAME":
        raise GridError(f"no subgrid starts at byte {offset:,}")
    south, north, east, west, lat_step, lon_step = (each / 3600 for each in seconds)
    rows, columns = round((north - south) / lat_step) + 1, round((west - east) / lon_step) + 1
    if nodes != rows * columns:
        raise GridError(f"a subgrid of {rows} by {columns} nodes claims to have {nodes:,}")
    shifts = _nodes(data, offset + _NTV2_HEADER, rows, columns, f"{order}f4")
    return Subgrid(south, -west, lat_step, lon_step, rows, columns, shifts)


def _nodes(data: bytes, start: int, rows: int, columns: int, number_type: str) -> Floats:
    """A record a node, each row from the east. A record opens with the two shifts, in arc-seconds."""
    if len(data) < (end := start + _RECORD * rows * columns):
        raise GridError(f"its header calls for {end:,} bytes, and it has {len(data):,}")
    records = np.frombuffer(data[start:end], number_type).reshape(rows, columns, -1)
    return np.asarray(records[:, ::-1, :2].astype(float) / 3600 * _NORTH_EAST)
