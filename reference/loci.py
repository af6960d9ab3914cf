"""The point of an equidistance line, or of a limit, that is nearest to a given point."""

from contextlib import suppress
from typing import NamedTuple

from .answers import Exact
from .earth import Earth, NoAnswerError, Real, Spot
from .geodesics import Ray, inverse
from .sights import ROUGH_ERROR_M, Sight, find_foot, foot_residual, sight_of
from .tracks import Site, Track, rough_site
from .vertices import end_at

_MOST_STEPS = 60


class Landing(NamedTuple):
    spot: Spot
    offset: Real
    residual: Real


class Locus(NamedTuple):
    """The points whose distance from the first site exceeds that from the second, if any, by `distance`."""

    earth: Earth
    sites: list[Site]
    sides: list[int]
    distance: Real

    def nearest(self, point: Spot, spot: Spot) -> Landing:
        """Step from `spot` onto the locus, and along its osculating circle towards `point`."""
        earth, math = self.earth, self.earth.math
        sights: list[Sight] = []
        for _ in range(_MOST_STEPS):
            sights = [
                sight_of(earth, spot, site, sights[index] if sights else None).from_side(earth, side)
                for index, (site, side) in enumerate(zip(self.sites, self.sides, strict=True))
            ]
            excess, normal, slope, curvature = self._shape(sights)
            path = inverse(earth, spot, point)
            cos, sin = math.cos_sin(path.start_azimuth - normal)
            residual = max(abs(excess), abs(path.length * sin) * min(slope, 1), foot_residual(sights))
            focus = path.start_scale + curvature * path.reduced_length * cos
            if residual <= earth.tolerance and focus >= 0:
                return Landing(spot, path.length, residual)
            radius = 1 / math.hypot(curvature, 1 / earth.mean_radius)
            turn = math.atan2(path.reduced_length * sin / radius, focus)
            along = radius * math.sin(turn)
            across = -excess / slope - 2 * curvature * (radius * math.sin(turn / 2)) ** 2
            heading = normal + math.atan2(along, across)
            spot = Ray.towards(earth, spot, heading).follow(min(math.hypot(along, across), earth.a))[0]
        raise NoAnswerError("the search for the nearest point of the line did not converge")

    def _shape(self, sights: list[Sight]) -> tuple[Real, Real, Real, Real]:
        """The equation's excess, the azimuth and size of its gradient, and its level line's curvature."""
        earth, math = self.earth, self.earth.math
        signed = list(zip((1, -1), sights, strict=False))
        north = -sum(sign * math.cos(each.azimuth) for sign, each in signed)
        east = -sum(sign * math.sin(each.azimuth) for sign, each in signed)
        normal, slope = math.atan2(east, north), math.hypot(east, north)
        if slope <= earth.noise:
            raise NoAnswerError("the features are equally far over a whole region, not along a line")
        bending = sum(
            sign
            * math.cos(each.azimuth - normal) ** 2
            / (math.tan(each.radius + each.distance / earth.mean_radius) or earth.noise)
            for sign, each in signed
        )
        excess = sum(sign * each.distance for sign, each in signed) - self.distance
        return excess, normal, slope, bending / (slope * earth.mean_radius)


def nearest_on_locus(earth: Earth, point: Spot, sites: list[Site], distance: Real, guess: Spot) -> Exact:
    """`guess` says on which side of each segment the locus runs."""
    landing = _on_perpendicular(earth, point, sites) or _on_curve(earth, point, sites, distance, guess)
    return Exact(
        positions=(earth.position(landing.spot),), distance_m=landing.offset, residual_m=landing.residual
    )


def _on_curve(earth: Earth, point: Spot, sites: list[Site], distance: Real, guess: Spot) -> Landing:
    rough, rough_sites = earth.rough, [rough_site(earth, each) for each in sites]
    starts = [rough.adopt(guess), rough.adopt(point)]
    sides = [_side(rough, site, starts) for site in rough_sites]
    landings = []
    for start in starts:
        with suppress(ArithmeticError):
            landings.append(Locus(rough, rough_sites, sides, float(distance)).nearest(starts[1], start))
    spot = earth.adopt(min(landings, key=lambda each: each.offset).spot) if landings else guess
    return Locus(earth, sites, sides, distance).nearest(point, spot)


def _side(earth: Earth, site: Site, spots: list[Spot]) -> int:
    """The side of a site on which the first spot that is clear of it lies."""
    distances = (sight_of(earth, spot, site).distance for spot in spots)
    return next((1 if each > 0 else -1 for each in distances if abs(each) > ROUGH_ERROR_M), 1)


def _on_perpendicular(earth: Earth, point: Spot, sites: list[Site]) -> Landing | None:
    """The locus of a segment and its own end is the perpendicular there."""
    for track, end in zip(sites, reversed(sites), strict=True):
        if isinstance(track, Track) and isinstance(end, Spot) and (along := end_at(track, end)) is not None:
            station = track.at(along)
            aside = Ray.towards(earth, station.spot, station.azimuth + earth.pi / 2).follow(earth.a)[0]
            perpendicular = Track(earth, station.spot, aside)
            foot = find_foot(perpendicular, point, perpendicular.extent, 0)
            return Landing(foot.station.spot, foot.path.length, earth.prove(foot.ahead, "the foot"))
    return None
