"""Names for the array types, and ways to select rows."""

from dataclasses import fields, replace
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Texts: TypeAlias = NDArray[np.object_]
Columns = TypeVar("Columns", bound=Any)


def take(record: Columns, selection: Indices | Flags) -> Columns:
    """The selected rows of a dataclass of arrays, such as `Legs`."""
    columns = {each.name: getattr(record, each.name) for each in fields(record)}
    chosen = {name: column[selection] for name, column in columns.items() if isinstance(column, np.ndarray)}
    selected: Columns = replace(record, **chosen)
    return selected


def first_of_each(group: Indices, *ranks: Floats | Flags | Indices) -> Indices:
    """The row of each group that sorts first by `ranks`, in order of group."""
    order = np.lexsort((*reversed(ranks), group))
    return np.asarray(order[np.diff(group[order], prepend=-1) != 0])
