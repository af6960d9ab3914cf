"""Ball's polynomial: one grid coordinate of a line as a function of the other."""

from collections.abc import Iterator

import numpy as np
from numpy.polynomial import Polynomial

from ...geodesy.arrays import Floats, Indices
from ...solvers.karney.measuring.planes import GridPlane, place, projector
from ..tenement.boundary import Boundary, Chain
from .results import GridPolynomial

HIGHEST_DEGREE = 12
_HIGHEST_CHOSEN = 6
_GOOD_FIT_M = 1e-3
_STATIONS = 2000


def fit_polynomials(boundary: Boundary, plane: GridPlane, degree: int | None) -> Iterator[GridPolynomial]:
    """One for each part, or for each stretch of legs along which one coordinate keeps its direction."""
    for chain in boundary.chains:
        which, places = _stations(boundary, chain, plane)
        for start, end in _stretches(which, places):
            if fit := _fit(
                places[start:end] / plane.metres_per_unit, degree, _GOOD_FIT_M / plane.metres_per_unit
            ):
                column, polynomial, residual = fit
                low, high = polynomial.domain.tolist()
                yield GridPolynomial(
                    part=chain.name,
                    from_=boundary.ids(which[start])[0],
                    to=boundary.ids(which[end - 1])[1],
                    gives="xy"[column],
                    centre=(low + high) / 2,
                    half_range=(high - low) / 2,
                    coefficients=tuple(map(float, polynomial.coef)),
                    max_residual_m=residual * plane.metres_per_unit,
                )


def _stations(boundary: Boundary, chain: Chain, plane: GridPlane) -> tuple[Indices, Floats]:
    """Evenly spaced points and every vertex, where a polynomial strays most."""
    legs = boundary.legs_of(chain)
    pieces = (
        np.ceil(_STATIONS * legs.length / max(legs.length.sum(), 1e-9))
        .clip(2 * HIGHEST_DEGREE)
        .astype(np.intp)
    )
    which, along = legs.divide(pieces)
    return chain.legs[which], place(legs, projector(legs.ellipsoid, plane.plane), which, along)


def _stretches(which: Indices, places: Floats) -> Iterator[tuple[int, int]]:
    """The longest runs of whole legs in which X, or Y, only rises or only falls."""
    steps = np.diff(places, axis=0, prepend=places[:1])
    firsts = np.flatnonzero(np.diff(which, prepend=-1))
    onward = np.hstack([steps, -steps]) > 1e-3 * np.linalg.norm(steps, axis=1, keepdims=True)
    onward |= np.linalg.norm(steps, axis=1, keepdims=True) < 1e-6
    start, possible = 0, np.ones(4, bool)
    for first, own in zip(firsts.tolist(), np.logical_and.reduceat(onward, firsts), strict=True):
        if first and not (possible & own).any():
            yield start, first
            start, possible = first, own
        possible = possible & own
    yield start, len(which)


def _fit(places: Floats, degree: int | None, good: float) -> tuple[int, Polynomial, float] | None:
    """The coordinate given, its least-squares polynomial and the greatest residual; None for a mere point."""
    travel = np.abs(np.diff(places, axis=0)).sum(axis=0)
    if not travel.any():
        return None
    # The argument is a coordinate that never turns back; of two such, the one that travels farther.
    net = np.abs(places[-1] - places[0])
    free = int(np.argmax(net + travel.sum() * (net > travel * (1 - 1e-9))))
    argument, value = places[:, free], places[:, 1 - free]
    for trial in range(1, _HIGHEST_CHOSEN + 1) if degree is None else [degree]:
        polynomial, _ = Polynomial.fit(argument, value, trial, full=True)
        residual = float(np.abs(polynomial(argument) - value).max())
        if residual <= good:
            break
    return 1 - free, polynomial, residual
