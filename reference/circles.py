"""Apollonius's problem on a sphere: the step of the search for a point equally far from several sites.

Seen from the present spot, each site is replaced by a circle (a point is one of radius zero) that has
its true distance and azimuth. The circle that touches them all is found in closed form. The model is
right to first order, so repeating it converges as Newton's method does; unlike Newton's method it sees
both roots from afar, and tells them apart by the order in which the sites lie around them.

Symbols, in radians: D distance to a circle's centre; ε the trial distance less the site's own; r, α the
length and azimuth of the move; δ the change of the trial distance. The unknowns are
(N, E, S, W) = (sin r cos α, sin r sin α, sin δ, cos r - cos δ) / cos δ. The law of cosines makes each
site a linear equation in them, and N² + E² - S² + W² + 2W = 0. None of this cancels on small figures.
"""

from typing import NamedTuple

from .earth import Earth, NoAnswerError, Real
from .sights import Sight


class Move(NamedTuple):
    """The way to the model's root, and the common distance there."""

    azimuth: Real
    length: Real
    distance: Real


def move_to_root(earth: Earth, sights: list[Sight], clockwise: bool, distance: Real | None) -> Move:
    """The move to the point equally far from three sites, or at `distance` from two."""
    math, radius = earth.math, earth.mean_radius
    trial = max(abs(each.distance) for each in sights) if distance is None else distance
    rows = [_equation(earth, each, trial) for each in sights]
    if distance is not None:
        rows.append([0, 0, 1, 0, 0])
    north, east, sine, excess = _meet_quadric(earth, rows, -1 if clockwise else 1)
    reached = trial + radius * math.atan(sine)
    azimuth, arc = math.atan2(east, north), math.atan2(math.hypot(north, east), 1 + excess)
    if not -earth.tolerance <= reached <= earth.pi * radius:
        # Dividing by cos δ lost its sign: the root is the antipode.
        return Move(azimuth + earth.pi, radius * (earth.pi - arc), reached % (earth.pi * radius))
    return Move(azimuth, radius * arc, reached)


def _equation(earth: Earth, sight: Sight, trial: Real) -> list[Real]:
    math = earth.math
    centre = sight.radius + sight.distance / earth.mean_radius
    shortfall = (trial - sight.distance) / earth.mean_radius
    cos, sin = math.cos_sin(centre)
    north, east = math.cos_sin(sight.azimuth)
    right_side = -2 * math.sin(centre + shortfall / 2) * math.sin(shortfall / 2)
    return [sin * north, sin * east, math.sin(centre + shortfall), cos, right_side]


def _meet_quadric(earth: Earth, rows: list[list[Real]], branch: int) -> list[Real]:
    """Where the line of solutions meets the quadric or, if it passes by, comes nearest to doing so."""
    others = [[column for column in range(4) if column != left_out] for left_out in range(4)]
    minors = [_determinant(rows, columns) for columns in others]
    direction = [minors[0], -minors[1], minors[2], -minors[3]]
    free = max(range(4), key=lambda column: abs(minors[column]))
    if not minors[free]:
        raise NoAnswerError("the features do not fix a point")
    base = [earth.zero] * 4
    for column in others[free]:
        base[column] = _determinant(rows, [4 if each == column else each for each in others[free]])
        base[column] /= minors[free]
    square, half_linear = _inner(direction, direction), _inner(base, direction) + direction[3]
    constant = _inner(base, base) + 2 * base[3]
    root = branch * earth.math.sqrt(max(half_linear**2 - square * constant, 0))
    along = -constant / (half_linear + root) if half_linear * root > 0 else (root - half_linear) / square
    return [start + along * step for start, step in zip(base, direction, strict=True)]


def _inner(first: list[Real], second: list[Real]) -> Real:
    return first[0] * second[0] + first[1] * second[1] - first[2] * second[2] + first[3] * second[3]


def _determinant(rows: list[list[Real]], columns: list[int]) -> Real:
    (a, b, c), (d, e, f), (g, h, i) = ([row[column] for column in columns] for row in rows)
    return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
