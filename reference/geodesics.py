"""The direct and inverse problems of the geodesic, on Bessel's auxiliary sphere.

Symbols, after Karney, "Algorithms for geodesics": α azimuth; α₀ azimuth at the equator; β reduced
latitude; σ arc and ω longitude on the auxiliary sphere; λ longitude; k² = e′² cos² α₀; m reduced length;
M geodesic scale. Azimuths are radians.
"""

from typing import NamedTuple

from .earth import Earth, Real, Spot
from .roots import Trial, find_root
from .series import power_integrals, series_of

# Below this arc the spherical start is already better than one solved in doubles.
_SHORT_ARC = 1e-5


class Path(NamedTuple):
    """A stretch of a geodesic. `end_scale` is dm/ds at its end, and `start_scale` that of its reverse."""

    length: Real
    start_azimuth: Real
    end_azimuth: Real
    reduced_length: Real
    start_scale: Real
    end_scale: Real
    residual: Real = 0


class Ray:
    """The geodesic that leaves a spot at an azimuth, given by its sine and cosine."""

    def __init__(self, earth: Earth, start: Spot, sin_azimuth: Real, cos_azimuth: Real) -> None:
        self.earth, self.start = earth, start
        self.azimuth = earth.math.atan2(sin_azimuth, cos_azimuth)
        self.sin_node = sin_azimuth * start.cos
        self.cos_node = earth.math.hypot(cos_azimuth, sin_azimuth * start.sin)
        self.k2 = earth.second_e2 * self.cos_node**2
        self.first = earth.unit(start.sin, cos_azimuth * start.cos)

    @classmethod
    def towards(cls, earth: Earth, start: Spot, azimuth: Real) -> "Ray":
        cos, sin = earth.math.cos_sin(azimuth)
        return cls(earth, start, sin, cos)

    def follow(self, length: Real) -> tuple[Spot, Path]:
        """The direct problem. A negative length runs backwards."""
        earth = self.earth
        missed, _, (_, second, integrals) = self._reach(length)
        path, turn = self.measure(second, integrals)
        cos = earth.math.hypot(self.sin_node, self.cos_node * second[1])
        end = Spot(self.cos_node * second[0], max(cos, earth.tiny), self.start.lon + turn / earth.degree)
        return end, path._replace(residual=earth.prove(missed * earth.b, "a direct geodesic"))

    def advance(self, arc: Real) -> tuple[Real, Real]:
        """The sine and cosine of σ after an arc."""
        cos, sin = self.earth.math.cos_sin(arc)
        return self.first[0] * cos + self.first[1] * sin, self.first[1] * cos - self.first[0] * sin

    def integrals(self, second: tuple[Real, Real], arc: Real) -> list[Real]:
        return power_integrals(self.earth, self.k2, self.first, second, arc)

    def measure(self, second: tuple[Real, Real], integrals: list[Real]) -> tuple[Path, Real]:
        """The path as far as σ = `second`, and its change of longitude, give or take whole turns."""
        earth, math, series = self.earth, self.earth.math, series_of(self.earth)
        (sin1, cos1), (sin2, cos2) = self.first, second
        rate1, rate2 = self._rate(sin1), self._rate(sin2)
        lag = math.fdot(series.reduced_length, integrals)
        sin_arc, cos_arc = cos1 * sin2 - sin1 * cos2, cos1 * cos2 + sin1 * sin2
        path = Path(
            length=earth.b * math.fdot(series.length, integrals),
            start_azimuth=self.azimuth,
            end_azimuth=math.atan2(self.sin_node, self.cos_node * cos2),
            reduced_length=earth.b * (rate2 * cos1 * sin2 - rate1 * sin1 * cos2 - cos1 * cos2 * lag),
            start_scale=cos_arc + ((rate2 - rate1) * sin2 - cos2 * lag) * sin1 / rate1,
            end_scale=cos_arc - ((rate2 - rate1) * sin1 - cos1 * lag) * sin2 / rate2,
        )
        omega = math.atan2(self.sin_node * sin_arc, cos1 * cos2 + self.sin_node**2 * sin1 * sin2)
        return path, omega - earth.f * self.sin_node * math.fdot(series.longitude, integrals)

    def _rate(self, sin: Real) -> Real:
        return self.earth.math.sqrt(1 + self.k2 * sin * sin)

    def _reach(self, length: Real) -> Trial[tuple[Real, tuple[Real, Real], list[Real]]]:
        earth = self.earth
        wanted = start = length / earth.b

        def evaluate(arc: Real) -> Trial[tuple[Real, tuple[Real, Real], list[Real]]]:
            second = self.advance(arc)
            integrals = self.integrals(second, arc)
            excess = earth.math.fdot(series_of(earth).length, integrals) - wanted
            return Trial(excess, -excess / self._rate(second[0]), (arc, second, integrals))

        if earth.digits and length:
            rough = Ray.towards(earth.rough, earth.rough.adopt(self.start), float(self.azimuth))
            start = earth.math.mpf(rough._reach(float(length)).found[0])
        return find_root(earth, evaluate, (wanted - abs(wanted), wanted + abs(wanted)), start, earth.noise)


def inverse(earth: Earth, start: Spot, end: Spot) -> Path:
    """The shortest geodesic. Both azimuths lie in [0, π] if it runs east, and in [-π, 0] if west."""
    turn = earth.wrap(end.lon - start.lon)
    swapped = abs(start.sin) * end.cos < abs(end.sin) * start.cos
    first, second = (end, start) if swapped else (start, end)
    mirrored = first.sin >= 0
    if mirrored:
        first, second = first._replace(sin=-first.sin), second._replace(sin=-second.sin)
    path = _eastward(earth, first, second, abs(turn))
    azimuths, scales = [path.start_azimuth, path.end_azimuth], [path.start_scale, path.end_scale]
    if swapped:
        azimuths.reverse()
        scales.reverse()
    if swapped != mirrored:
        azimuths = [earth.pi - each for each in azimuths]
    if turn < 0:
        azimuths = [-each for each in azimuths]
    return Path(
        path.length, azimuths[0], azimuths[1], path.reduced_length, scales[0], scales[1], path.residual
    )


def _eastward(earth: Earth, first: Spot, second: Spot, turn_deg: Real) -> Path:
    """The inverse problem from a southern spot to one that is no farther from the equator."""
    turn = turn_deg * earth.degree
    if -first.sin < earth.math.eps:
        first, second = (Spot(earth.zero, earth.one, each.lon) for each in (first, second))
        if turn_deg <= 180 * earth.axis_ratio:
            ray, arc = Ray(earth, first, earth.one, earth.zero), turn / earth.axis_ratio
            return ray.measure(ray.advance(arc), [arc])[0]
    missed, _, (_, path) = _aim(earth, first, second, turn)
    return path._replace(residual=earth.prove(missed * earth.a * second.cos, "an inverse geodesic"))


def _aim(earth: Earth, first: Spot, second: Spot, turn: Real) -> Trial[tuple[Real, Path]]:
    """Solve for the start's azimuth less 90°, which keeps its digits on lines near the equator.

    The longitude at which the geodesic first rises through the second latitude grows with the azimuth,
    from 0 to π, so the root is unique and is the shortest line, however near the antipode.
    """
    math = earth.math
    if first.cos < -first.sin:
        widening = max((second.cos - first.cos) * (second.cos + first.cos), earth.zero)
    else:
        widening = max((first.sin - second.sin) * (first.sin + second.sin), earth.zero)

    def evaluate(dip: Real) -> Trial[tuple[Real, Path]]:
        cos_dip, sin_dip = math.cos_sin(dip)
        ray = Ray(earth, first, max(cos_dip, earth.tiny), -sin_dip)
        northing = math.sqrt((sin_dip * first.cos) ** 2 + widening)
        (sin1, cos1), (sin2, cos2) = ray.first, earth.unit(second.sin, northing)
        arc = math.atan2(abs(cos1 * sin2 - sin1 * cos2), cos1 * cos2 + sin1 * sin2)
        path, reached = ray.measure((sin2, cos2), ray.integrals((sin2, cos2), arc))
        excess = reached - turn + (2 * earth.pi if reached < -1 else 0)
        steep = northing and path.reduced_length > 0
        return Trial(
            excess, -excess * earth.a * northing / path.reduced_length if steep else None, (dip, path)
        )

    bounds = (-earth.pi / 2 if first.sin else earth.tiny, earth.pi / 2)
    return find_root(earth, evaluate, bounds, _first_dip(earth, first, second, turn), earth.noise)


def _first_dip(earth: Earth, first: Spot, second: Spot, turn: Real) -> Real:
    math = earth.math
    if turn >= earth.pi - earth.noise:
        return earth.pi / 2
    rise = second.sin * first.cos - second.cos * first.sin
    if earth.digits and turn and abs(rise) + turn * second.cos > _SHORT_ARC:
        rough = earth.rough
        if -first.sin > rough.noise:
            return math.mpf(_aim(rough, rough.adopt(first), rough.adopt(second), float(turn)).found[0])
    omega = turn / math.sqrt(1 - earth.e2 * ((first.cos + second.cos) / 2) ** 2)
    if omega >= earth.pi:
        return earth.pi / 4
    north = rise + 2 * first.sin * second.cos * math.sin(omega / 2) ** 2
    return math.atan2(-north, second.cos * math.sin(omega)) if turn else -earth.pi / 2
