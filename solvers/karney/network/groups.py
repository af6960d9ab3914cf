"""Grouping on arrays."""

import numpy as np

from ....geodesy import lines
from ....geodesy.arrays import Indices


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
    query, rank = lines.spread(high - low)
    return query, low[query] + rank


def distinct(*columns: Indices) -> Indices:
    """The first of each distinct row, in sorted order."""
    order = np.lexsort(columns[::-1])
    differs = np.ones(len(order), dtype=bool)
    differs[1:] = np.any([column[order[1:]] != column[order[:-1]] for column in columns], axis=0)
    return np.asarray(order[differs])
