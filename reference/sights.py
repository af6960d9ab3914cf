"""How far a spot is from a point or a segment, and in which direction."""

from itertools import pairwise
from typing import NamedTuple

from ..geodesy.problems import FOOT_SLACK_M
from .earth import Earth, Real, Spot
from .geodesics import Path, inverse
from .roots import Trial, find_root
from .tracks import Site, Station, Track

ROUGH_ERROR_M = 1e-6
"""A generous bound on the error of a distance computed in doubles."""


class Foot(NamedTuple):
    """The geodesic from a spot to a station, and the spot's place ahead of it and to its right.

    `ahead` is zero at the foot of a perpendicular. `focus` is the rate at which it shrinks as the
    station advances: zero where the spot is at a centre of curvature of the track.
    """

    station: Station
    path: Path
    ahead: Real
    right: Real
    focus: Real


class Sight(NamedTuple):
    """A site seen from a spot: its distance, and the azimuth in which that falls fastest.

    A segment counts as extended, and its distance is negative from the wrong side. Near its foot the
    site follows a circle, whose centre lies beyond the foot by `radius`, in radians of the mean sphere.
    """

    distance: Real
    azimuth: Real
    radius: Real = 0
    foot: Foot | None = None

    def from_side(self, earth: Earth, side: int) -> "Sight":
        """The sight with distances positive to the right (1), as they are at first, or to the left (-1)."""
        if side > 0:
            return self
        return Sight(-self.distance, self.azimuth + earth.pi, earth.pi - self.radius, self.foot)


def find_foot(track: Track, spot: Spot, bounds: tuple[Real, Real], start: Real) -> Foot:
    """A station within `bounds` whose distance from a spot is a local minimum."""
    return find_root(
        track.earth,
        lambda along: _try_foot(track, spot, track.at(along)),
        bounds,
        track.earth.math.mpf(start),
        track.earth.tolerance / 4,
    ).found


def _try_foot(track: Track, spot: Spot, station: Station) -> Trial[Foot]:
    math = track.earth.math
    path = inverse(track.earth, spot, station.spot)
    cos, sin = math.cos_sin(path.end_azimuth - station.azimuth)
    focus = path.end_scale + station.curvature * path.reduced_length * sin
    foot = Foot(station, path, -path.length * cos, -path.length * sin, focus)
    # This step is exact for any circle on a sphere, and is Newton's near the foot.
    radius = track.turning_radius(station)
    return Trial(-foot.ahead, radius * math.atan2(-path.reduced_length * cos / radius, focus), foot)


def nearest_foot(track: Track, spot: Spot, slack: float = 0.0) -> Foot:
    """The station nearest to a spot, on a track that is lengthened by `slack` at each end."""
    earth = track.earth
    bounds = (earth.zero - slack, track.length + slack)
    minima = _local_minima(track.rough, earth.rough.adopt(spot))
    least = min(each.path.length for each in minima)
    starts = [each.station.along for each in minima if each.path.length <= least + slack + ROUGH_ERROR_M]
    starts = [track.length if each == track.rough.length else each for each in starts]
    return min((find_foot(track, spot, bounds, each) for each in starts), key=lambda foot: foot.path.length)


def _local_minima(track: Track, spot: Spot) -> list[Foot]:
    feet = [_try_foot(track, spot, knot).found for knot in track.knots]
    minima = [end for end, outward in ((feet[0], -1), (feet[-1], 1)) if end.ahead * outward >= 0]
    for before, after in pairwise(feet):
        if before.ahead > 0 >= after.ahead:
            bounds = (before.station.along, after.station.along)
            minima.append(find_foot(track, spot, bounds, sum(bounds) / 2))
    return minima


def nearest_path(earth: Earth, spot: Spot, site: Site) -> tuple[Path, Foot | None]:
    """The shortest geodesic to a site, whose foot may lie `FOOT_SLACK_M` beyond a segment's end."""
    if isinstance(site, Spot):
        return inverse(earth, spot, site), None
    foot = nearest_foot(site, spot, FOOT_SLACK_M)
    return foot.path, foot


def sight_of(earth: Earth, spot: Spot, site: Site, earlier: Sight | None = None) -> Sight:
    """The sight of a point, or of an extended segment whose foot is followed on from an earlier sight."""
    if isinstance(site, Spot):
        path = inverse(earth, spot, site)
        return Sight(path.length, path.start_azimuth)
    known = earlier.foot if earlier and earlier.foot else nearest_foot(site.rough, earth.rough.adopt(spot))
    foot = find_foot(site, spot, site.extent, known.station.along)
    # Carrying the track's normal back to the spot gives a direction even at no distance.
    azimuth = foot.station.azimuth - earth.pi / 2 + foot.path.start_azimuth - foot.path.end_azimuth
    radius = earth.math.atan2(1, -foot.station.curvature * earth.mean_radius)
    return Sight(foot.right, azimuth, radius, foot)


def foot_residual(sights: list[Sight]) -> Real:
    """How far any of the sights is from meeting its segment at a right angle."""
    return max((abs(each.foot.ahead) for each in sights if each.foot), default=0)
