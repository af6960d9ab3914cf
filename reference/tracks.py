"""A leg of either kind as a curve, by distance from its start."""

from functools import cached_property
from typing import NamedTuple, TypeAlias

from ..geodesy import Feature, Leg
from .earth import CONTACT_M, Earth, Real, Spot
from .geodesics import Ray, inverse
from .loxodromes import rhumb_direct, rhumb_inverse, to_pole

# Knots are at most this far apart on Mercator's chart, in radians: 1,900 km at most, less near a pole.
_KNOT_SPACING = 0.3
_KNOT_HALVINGS = 14


class Station(NamedTuple):
    """A point of a track, with the azimuth there and the geodesic curvature, positive to the right."""

    along: Real
    spot: Spot
    azimuth: Real
    curvature: Real


class Track:
    """A geodesic or a loxodrome between two spots, which can be followed beyond them.

    `span` is how far the end moves aside for each radian that the line turns about its start.
    """

    def __init__(self, earth: Earth, start: Spot, end: Spot, rhumb: bool = False) -> None:
        self.earth, self.start, self.end = earth, start, end
        self.rhumb = rhumb and not earth.is_pole(start) and not earth.is_pole(end)
        if self.rhumb:
            self.length, self.azimuth = rhumb_inverse(earth, start, end)
            self.end_azimuth, self.span, self.residual = self.azimuth, self.length, earth.zero
        else:
            self.length, self.azimuth, self.end_azimuth, self.span, *_, self.residual = inverse(
                earth, start, end
            )

    @classmethod
    def of(cls, earth: Earth, leg: Leg) -> "Track":
        return cls(earth, earth.spot(leg.start), earth.spot(leg.end), leg.line.is_rhumb)

    @cached_property
    def rough(self) -> "Track":
        """The same track in doubles."""
        rough = self.earth.rough
        if rough is self.earth:
            return self
        start = rough.adopt(self.start)
        twin = Track(rough, start, rough.adopt(self.end), self.rhumb)
        # Rounded ends could give another line between near antipodes, or no direction at all.
        twin.length, twin.azimuth, twin.end_azimuth = map(
            float, (self.length, self.azimuth, self.end_azimuth)
        )
        return twin

    @cached_property
    def ray(self) -> Ray:
        return Ray.towards(self.earth, self.start, self.azimuth)

    def at(self, along: Real) -> Station:
        earth = self.earth
        if along == 0:
            spot, azimuth = self.start, self.azimuth
        elif along == self.length:
            spot, azimuth = self.end, self.end_azimuth
        elif self.rhumb:
            spot, azimuth = rhumb_direct(earth, self.start, self.azimuth, along)[0], self.azimuth
        else:
            spot, path = self.ray.follow(along)
            azimuth = path.end_azimuth
        bend = -earth.math.sin(azimuth) * earth.latitude(spot)[0] / (earth.a * spot.cos) if self.rhumb else 0
        return Station(along, spot, azimuth, bend)

    def turning_radius(self, station: Station) -> Real:
        """The radius in space of the circle that the track follows at a station."""
        return 1 / self.earth.math.hypot(station.curvature, 1 / self.earth.mean_radius)

    @cached_property
    def extent(self) -> tuple[Real, Real]:
        """How far the track may be extended: up to half a turn from its middle, and short of a pole."""
        earth = self.earth
        northing = earth.math.cos(self.azimuth)
        beyond = []
        for station, northward in ((self.at(0), northing < 0), (self.at(self.length), northing > 0)):
            half_turn = earth.pi * self.turning_radius(station)
            room = max(half_turn - self.length / 2, half_turn / 2)
            if self.rhumb and northing:
                room = min(room, 0.99 * to_pole(earth, station.spot, northward) / abs(northing))
            beyond.append(room)
        return -beyond[0], self.length + beyond[1]

    @cached_property
    def knots(self) -> list[Station]:
        """Stations from end to end, close enough for the track to be nearly straight between them."""
        if self.earth.digits:
            inner = [self.at(self.earth.math.mpf(each.along)) for each in self.rough.knots[1:-1]]
            return [self.at(self.earth.zero), *inner, self.at(self.length)]
        first = self.at(0.0)
        return [first, *self._knots_after(first, self.at(self.length), _KNOT_HALVINGS)]

    def _knots_after(self, first: Station, last: Station, halvings: int) -> list[Station]:
        earth = self.earth
        north = earth.isometric(last.spot) - earth.isometric(first.spot)
        east = earth.wrap(last.spot.lon - first.spot.lon) * earth.degree
        if not halvings or earth.math.hypot(north, east) <= _KNOT_SPACING:
            return [last]
        middle = self.at((first.along + last.along) / 2)
        return self._knots_after(first, middle, halvings - 1) + self._knots_after(middle, last, halvings - 1)

    def place(self, spot: Spot) -> Station | None:
        """The station at a spot, if that is on the track."""
        station = self.at(min(Track(self.earth, self.start, spot, self.rhumb).length, self.length))
        return station if self.earth.chord(station.spot, spot) <= CONTACT_M else None

    @property
    def swing(self) -> Real:
        """The radians that the track can turn when each end moves by a metre."""
        return 2 / max(self.span, self.earth.tiny)

    @property
    def lever(self) -> Real:
        """The metres that the track can move aside when each end moves by a metre."""
        radius = self.earth.mean_radius
        return max(self.swing * radius * self.earth.math.sin(self.length / radius / 2), self.earth.one)


Site: TypeAlias = Spot | Track
"""A feature in the reference's own terms."""


def site_of(earth: Earth, feature: Feature) -> Site:
    """A segment of no length is a point."""
    if not isinstance(feature, Leg):
        return earth.spot(feature)
    track = Track.of(earth, feature)
    return track if track.length > CONTACT_M else track.start


def rough_site(earth: Earth, site: Site) -> Site:
    return site.rough if isinstance(site, Track) else earth.rough.adopt(site)
