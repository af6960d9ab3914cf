"""Names for the array types, and ways to select and group rows."""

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


def spread(counts: Indices) -> tuple[Indices, Indices]:
    """For groups of these sizes laid end to end: each member's group, and its rank within the group."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def clusters(count: int, first: Indices, second: Indices) -> Indices:
    """For each of `count` things, the lowest one that a chain of the given links leads to."""
    label = np.arange(count)
    while (differ := label[first] != label[second]).any():
        ends = label[first[differ]], label[second[differ]]
        np.minimum.at(label, np.maximum(*ends), np.minimum(*ends))
        while (label[label] != label).any():
            label = label[label]
    return label


def matches(keys: Indices, queries: Indices) -> tuple[Indices, Indices]:
    """Every pair of a query and an entry of the sorted `keys` that are equal, as their indices."""
    low, high = np.searchsorted(keys, queries, "left"), np.searchsorted(keys, queries, "right")
    query, rank = spread(high - low)
    return query, low[query] + rank


def distinct(*columns: Indices) -> Indices:
    """The first of each distinct row, in sorted order."""
    order = np.lexsort(columns[::-1])
    return np.asarray(order[run_starts(*(column[order] for column in columns))])


def run_starts(*columns: Indices) -> Indices:
    """Where each run of equal rows begins."""
    differs = np.zeros(len(columns[0]), dtype=bool)
    differs[:1] = True
    for column in columns:
        differs[1:] |= column[1:] != column[:-1]
    return np.flatnonzero(differs)


def least_of_run(starts: Indices, values: Floats) -> Indices:
    """For each entry, one of its run that has the least value."""
    counts = np.diff(starts, append=len(values))
    winners = np.flatnonzero(values == np.repeat(np.fmin.reduceat(values, starts), counts))
    best = starts.copy()
    best[np.searchsorted(starts, winners, "right") - 1] = winners
    return np.repeat(best, counts)
