"""Sources in memory: pandas and GeoPandas frames, arrays and sequences of (lat, lon)."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ..geodesy import InputError, Position
from .geometry import from_shapely
from .options import ReadingOptions
from .table import Table, objects

if TYPE_CHECKING:
    import pandas as pd


def read_frame(frame: "pd.DataFrame", name: str, options: ReadingOptions) -> Table:
    """Rows are counted from 1. A named index is a column."""
    if any(level is not None and level not in frame.columns for level in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    geometry = getattr(frame, "active_geometry_name", None)
    series = [(str(heading), column) for heading, column in frame.items() if heading != geometry]
    columns = [_cells(column) for _, column in series]
    table = Table(name, [heading for heading, _ in series], columns, np.arange(1, len(frame) + 1))
    if geometry is None:
        return table
    table.crs = getattr(frame, "crs", None)
    return from_shapely(table, np.asarray(frame[geometry].array), options)


def _cells(series: "pd.Series[Any]") -> NDArray[Any]:
    if isinstance(series.dtype, np.dtype) and series.dtype.kind in "fiu":
        return series.to_numpy()
    cells = np.array(series.array, dtype=object)
    try:
        "".join(cells.tolist())  # Far quicker than a search for missing values
    except TypeError:
        cells[series.isna().to_numpy()] = ""
    return cells


def read_pairs(source: Any, name: str) -> Table:
    if isinstance(source, np.ndarray) and source.ndim == 2 and source.shape[1] == 2:
        cells = (
            np.ma.filled(source.astype(float), np.nan) if np.ma.isMaskedArray(source) else np.asarray(source)
        )
        columns = list(cells.T if cells.dtype.kind in "fiu" else cells.astype(object).T)
    else:
        try:
            pairs = [_pair(row, name, number) for number, row in enumerate(source, start=1)]
        except TypeError:
            kind = type(source).__name__
            raise InputError(f"{name}: a {kind} is not a path, a frame or a sequence of (lat, lon)") from None
        columns = [objects(pair[axis] for pair in pairs) for axis in (0, 1)]
    return Table(name, ["lat", "lon"], columns, np.arange(1, len(columns[0]) + 1))


def _pair(row: object, name: str, number: int) -> tuple[object, object]:
    if isinstance(row, Position):
        return row.lat, row.lon
    if isinstance(row, tuple | list | np.ndarray) and len(row) == 2:
        return row[0], row[1]
    raise InputError(f"{name}, row {number}: {repr(row)[:60]} is not a pair (lat, lon)")
