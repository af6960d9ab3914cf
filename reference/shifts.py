"""Datum shifts: a Helmert transformation, and interpolation in a grid."""

from collections.abc import Sequence

from ..geodesy import Position
from ..geodesy.problems import GridShift, HelmertShift
from ..geodesy.shifts import GridWindow, Helmert
from .answers import Exact
from .earth import Earth, NoAnswerError, Real, Spot, earth_of
from .roots import Trial, find_root


def helmert_shift(earth: Earth, problem: HelmertShift) -> Exact:
    target = earth_of(problem.target, earth.digits)
    moved = _transform(earth, problem.helmert, earth.geocentric(earth.spot(problem.point)))
    spot, residual = _beneath(target, *moved)
    return Exact(positions=(target.position(spot),), residual_m=residual)


def _transform(earth: Earth, helmert: Helmert, place: tuple[Real, Real, Real]) -> list[Real]:
    sense = -1 if helmert.convention == "coordinate-frame" else 1
    rotation = [sense * earth.number(each) * earth.degree / 3600 for each in helmert.rotation_arcsec]
    scale = 1 + earth.number(helmert.scale_ppm) / 10**6
    pivot = [earth.number(each) for each in helmert.pivot_m]
    arm = [each - centre for each, centre in zip(place, pivot, strict=True)]
    turned = [
        arm[axis] + rotation[axis - 2] * arm[axis - 1] - rotation[axis - 1] * arm[axis - 2]
        for axis in range(3)
    ]
    return [
        scale * turned[axis] + pivot[axis] + earth.number(helmert.translation_m[axis]) for axis in range(3)
    ]


def _beneath(earth: Earth, x: Real, y: Real, z: Real) -> tuple[Spot, Real]:
    """The spot whose normal passes through a point in space, and the distance by which it misses."""
    math = earth.math
    from_axis = math.hypot(x, y)

    def evaluate(lat: Real) -> Trial[Spot]:
        cos, sin = math.cos_sin(lat)
        normal = earth.a / math.sqrt(1 - earth.e2 * sin**2)
        miss = from_axis * sin - z * cos - earth.e2 * normal * sin * cos
        return Trial(miss, None, earth.spot_at(sin, cos, math.atan2(y, x) / earth.degree))

    start = math.atan2(z, (1 - earth.e2) * from_axis)
    miss, _, spot = find_root(earth, evaluate, (-earth.pi / 2, earth.pi / 2), start, earth.tolerance)
    return spot, earth.prove(miss, "the latitude")


def grid_shift(earth: Earth, problem: GridShift) -> Exact:
    cell, number = problem.cell, earth.number
    lat, lon = number(problem.point.lat), number(problem.point.lon)
    lon_step = number(cell.lon_step)
    north = (lat - number(cell.south)) / number(cell.lat_step)
    east = earth.wrap(lon - number(cell.west) - lon_step / 2) / lon_step + 0.5
    # A cell's edges are often rounded, as 1/12° must be, so a point on one may seem just outside.
    if max(abs(north - 0.5), abs(east - 0.5)) > 0.5 + 1e-9:
        raise NoAnswerError("the point is outside the grid cell")
    lat += bilinear(earth, north, east, cell.lat_shifts)
    lon += bilinear(earth, north, east, cell.lon_shifts)
    if abs(lat) > 90:
        raise NoAnswerError("the shift carries the point beyond a pole")
    return Exact(positions=(Position(lat, earth.wrap(lon)),))


def bilinear(earth: Earth, north: Real, east: Real, corners: Sequence[float]) -> Real:
    """`north` and `east` run from 0 to 1, and the corners as in a GridCell."""
    weights = [(1 - north) * (1 - east), (1 - north) * east, north * (1 - east), north * east]
    return earth.math.fdot(weights, map(earth.number, corners))


def biquadratic_shift(earth: Earth, window: GridWindow, point: Position) -> tuple[Real, Real]:
    """Degrees north and east, by NADCON5's method: parabolas along the rows, then one across them."""
    number = earth.number
    north = (number(point.lat) - number(window.lat)) / number(window.lat_step)
    east = earth.wrap(number(point.lon) - number(window.lon)) / number(window.lon_step)
    weights = [row * column for row in _parabola_weights(north) for column in _parabola_weights(east)]
    return (
        earth.math.fdot(weights, map(number, window.lat_shifts)),
        earth.math.fdot(weights, map(number, window.lon_shifts)),
    )


def _parabola_weights(place: Real) -> list[Real]:
    """Lagrange's, for nodes at -1, 0 and 1."""
    return [place * (place - 1) / 2, 1 - place**2, place * (place + 1) / 2]
