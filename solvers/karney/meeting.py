"""The point that is equally far from three sites, on arrays.

This is Newton's method with a better local model than a plane. At the current estimate each site's
geodesic distance and azimuth place it on a sphere as a circle, where the problem has a closed form
with two roots. The model is exact to first order, so it converges at least quadratically; and it keeps
the two roots apart (as branches 1 and -1) even where they almost coincide.

In place of a site's distance, an equation may ask that the point lie *on* a leg (`on_leg`). That states
well what distances state badly, such as the tie between a segment and its own end.

Symbols, in radians: δ distance to a site, ρ its girth, (x, y, z) the answer with z at the estimate, t its
distance. With z + cos t = 2 and q = z - cos t, each site is linear in (x, y, sin t, q), and
x² + y² - sin² t + 2q = 0.
"""

from typing import NamedTuple

import numpy as np

from ...geodesy import lines
from ...geodesy.arrays import Flags, Floats, Indices
from .feet import mean_radius
from .sites import LIMIT, Sight, Sites

NOISE_M = 3e-8
"""Two geodesic distances that are truly equal differ by less than this as computed."""

_MOST_STEPS = 24
_EXACT_M = 4e-9
_STALLED_M = 1e-3
_SHORT_SHARE = 1e-6  # Of the distance: a longer step could reach the other branch.


class Meeting(NamedTuple):
    lat: Floats
    lon: Floats
    sight: Sight
    solved: Flags
    steps: int


def meet(sites: Sites, triples: Indices, on_leg: Flags, branch: Floats, lat: Floats, lon: Floats) -> Meeting:
    """Solves each row of `triples`, starting from `lat` and `lon`. The first site is never `on_leg`."""
    lat, lon = lat.astype(float), lon.astype(float)
    final = Sight(*np.full((5, *triples.shape), np.nan))
    misfit = np.full(len(lat), np.inf)
    active = np.arange(len(lat))
    for steps in range(_MOST_STEPS + 1):
        sight = sites.sight(triples[active], lat[active], lon[active])
        for column, values in zip(final, sight, strict=True):
            column[active] = values
        before = misfit[active]
        wanted = np.where(on_leg[active], 0, sight.distance[:, :1])
        misfit[active] = now = np.abs(sight.distance - wanted).max(axis=1)
        going = (now > NOISE_M) | ((now > _EXACT_M) & (now < before / 2))
        active = active[going]
        if not active.size or steps == _MOST_STEPS:
            break
        azimuth, length = step(sites, sight.take(going), triples[active], on_leg[active], branch[active])
        # Close to a root the model's own rounding can exceed what is left, and a plane does better.
        stalled = np.flatnonzero(((now < _STALLED_M) & (now > before / 2))[going])
        if stalled.size:
            close = sight.take(going).take(stalled)
            plane_azimuth, plane_length = _plane_step(close, on_leg[active[stalled]])
            short = plane_length < _SHORT_SHARE * np.abs(close.distance[:, 0])
            azimuth[stalled[short]], length[stalled[short]] = plane_azimuth[short], plane_length[short]
        lat[active], lon[active], _ = lines.direct(sites.ellipsoid, lat[active], lon[active], azimuth, length)
        # Where the two roots are not real, the steps end at their common real part.
        stuck = ~(length > misfit[active] / 100)
        misfit[active[stuck & ~np.isfinite(length)]] = np.inf
        active = active[~stuck]
    return Meeting(lat, lon, final, misfit <= NOISE_M, steps)


def step(
    sites: Sites, sight: Sight, triples: Indices, on_leg: Flags, branch: Floats
) -> tuple[Floats, Floats]:
    """Azimuth and distance to the model's root; NaN where the three sites do not fix one.

    `branch` is broadcast, so a column of 1 and -1 gives both roots.
    """
    radius = mean_radius(sites.ellipsoid)
    scale = np.maximum(np.abs(sight.distance).max(axis=1), 1e-6) / radius
    with np.errstate(all="ignore"):
        base, direction = _solution_line(_equations(sight, triples == LIMIT, on_leg, radius, scale))
        along = _along_to_quadric(base, direction, branch)
        x, y, sine, q = (start + slope * along for start, slope in zip(base, direction, strict=True))
        # A negative distance stands for the antipode, at a positive one.
        sign = np.where(sine < 0, -1, 1)
        arc = np.arctan2(np.hypot(x, y) * scale, sign * (1 + q * scale**2 / 2))
        return np.degrees(np.arctan2(sign * x, sign * y)), radius * arc


def condition(sight: Sight, on_leg: Flags) -> Floats:
    """Metres that the point moves for a metre of error in the equations, at most."""
    east, north = _differences(sight.east, on_leg), _differences(sight.north, on_leg)
    determinant = np.abs(east[:, 0] * north[:, 1] - east[:, 1] * north[:, 0])
    size = np.sqrt((east**2 + north**2).sum(axis=1))
    return np.asarray(np.maximum(1, size / np.maximum(determinant, 1e-300)))


def _differences(values: Floats, on_leg: Flags) -> Floats:
    """The second and the third site less the first, as the two equations have them."""
    return np.asarray(values[:, 1:] - np.where(on_leg[:, 1:], 0, values[:, :1]))


def _plane_step(sight: Sight, on_leg: Flags) -> tuple[Floats, Floats]:
    """Azimuth and length of Newton's plain step."""
    miss, east, north = (_differences(each, on_leg).T for each in (sight.distance, sight.east, sight.north))
    with np.errstate(all="ignore"):
        move = np.array([miss[1] * north[0] - miss[0] * north[1], miss[0] * east[1] - miss[1] * east[0]])
        move /= east[0] * north[1] - east[1] * north[0]
    return np.degrees(np.arctan2(*move)), np.hypot(*move)


def _equations(sight: Sight, is_limit: Flags, on_leg: Flags, radius: float, scale: Floats) -> Floats:
    """By equation, term and problem. The terms are those of x, y, sin t and q, then the right side."""
    delta, rho, is_limit = sight.distance.T / radius, sight.girth.T, is_limit.T
    reach = -np.sin(delta + rho)
    terms = [
        reach * sight.east.T,
        reach * sight.north.T,
        np.where(is_limit, np.cos(delta), np.sin(rho) * ~on_leg.T),
        np.where(is_limit, np.sin(delta), np.cos(delta + rho) + np.cos(rho)) * scale / 2,
        np.where(is_limit, np.sin(delta), 2 * np.sin(rho + delta / 2) * np.sin(delta / 2)) / scale,
    ]
    return np.stack(terms, axis=1)


def _solution_line(equations: Floats) -> tuple[Floats, Floats]:
    """The solutions of three equations in four unknowns: the one nearest the origin, and their direction."""
    # Gram-Schmidt, as it keeps the orientation that names the branches.
    for index, row in enumerate(equations):
        for earlier in equations[:index]:
            row -= earlier * (row[:4] * earlier[:4]).sum(axis=0)
        row /= np.sqrt((row[:4] ** 2).sum(axis=0))
    a, b, c = equations
    minors = {(i, j): b[i] * c[j] - b[j] * c[i] for i in range(4) for j in range(i + 1, 4)}
    direction = [
        sign * (a[i] * minors[j, k] - a[j] * minors[i, k] + a[k] * minors[i, j])
        for sign, (i, j, k) in ((1, (1, 2, 3)), (-1, (0, 2, 3)), (1, (0, 1, 3)), (-1, (0, 1, 2)))
    ]
    return a[:4] * a[4] + b[:4] * b[4] + c[:4] * c[4], np.array(direction)


def _along_to_quadric(base: Floats, direction: Floats, branch: Floats) -> Floats:
    def form(u: Floats, v: Floats) -> Floats:
        return np.asarray(u[0] * v[0] + u[1] * v[1] - u[2] * v[2])

    a, b, c = form(direction, direction), form(base, direction) + direction[3], form(base, base) + 2 * base[3]
    root = branch * np.sqrt(np.maximum(b * b - a * c, 0))
    return np.asarray(np.where(root * b > 0, -c / (root + b), (root - b) / a))
