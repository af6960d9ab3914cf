"""Which geocentric points are near which, by chord. SciPy is loaded only when there are many."""

from itertools import chain

import numpy as np

from .arrays import Floats, Indices

_FEW_PAIRS = 100_000


def within(centres: Floats, places: Floats, reach: Floats) -> tuple[Indices, Indices]:
    """Each pair of a place and a centre no more than that place's `reach` apart, as their indices."""
    if len(centres) * len(places) <= _FEW_PAIRS:
        place, centre = np.nonzero(np.linalg.norm(places[:, None] - centres, axis=2) <= reach[:, None])
        return place, centre
    from scipy.spatial import KDTree

    found = KDTree(centres).query_ball_point(places, reach)
    counts = np.fromiter(map(len, found), np.intp, len(found))
    return np.repeat(np.arange(len(places)), counts), np.fromiter(chain.from_iterable(found), np.intp)


def closest(centres: Floats, places: Floats) -> Indices:
    """The centre that is nearest by chord to each place."""
    if len(centres) * len(places) <= _FEW_PAIRS:
        return np.asarray(np.linalg.norm(places[:, None] - centres, axis=2).argmin(axis=1))
    from scipy.spatial import KDTree

    return np.asarray(KDTree(centres).query(places)[1], dtype=np.intp)


def touching_balls(
    centres: Floats, radii: Floats, other_centres: Floats, other_radii: Floats
) -> tuple[Indices, Indices]:
    """Each pair of balls that meet. The larger of two looks for the smaller, which keeps searches short."""
    first, second = within(other_centres, centres, 2 * radii)
    larger = radii[first] >= other_radii[second]
    other_second, other_first = within(centres, other_centres, 2 * other_radii)
    smaller = radii[other_first] < other_radii[other_second]
    first, second = (
        np.append(first[larger], other_first[smaller]),
        np.append(second[larger], other_second[smaller]),
    )
    meet = (
        np.linalg.norm(centres[first] - other_centres[second], axis=1) <= radii[first] + other_radii[second]
    )
    return first[meet], second[meet]
