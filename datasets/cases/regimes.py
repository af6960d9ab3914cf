"""The regimes: where the known answers lie, how far the features are, and in which directions."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from random import Random

from ...geodesy import CLARKE_1866, GRS80, INTERNATIONAL_1924, WGS72, WGS84, Ellipsoid, Position
from ...geodesy.units import NAUTICAL_MILE
from .recipes import BALL_OPTIONS, RECIPES
from .scenes import Bearings, log_uniform, written

_ELLIPSOIDS = (WGS84, CLARKE_1866, GRS80, INTERNATIONAL_1924, WGS72, Ellipsoid("Sphere", 6371000.0, 0.0))
_SPECIAL = ("antipodal-inverse", "antipodal-midpoint", "conus", "alaska")
_EVERY_KIND = {name: 6 for name in RECIPES if name not in _SPECIAL} | {"P2P1": 24}
_ANGULAR = (
    "P2L1", "P1L2", "L2L1", "P2D2", "P1L1P1", "L1P1L1", "L2BL1", "turning-loxodrome", "at-distance-segment",
    "crossing", "crossing-mixed", "crossing-loxodrome",
)  # fmt: skip
_SHAPED_BY_ANGLES = dict.fromkeys(_ANGULAR, 10) | {"P2P1": 48}


def _sign(random: Random) -> int:
    return random.choice((-1, 1))


def _anywhere(random: Random) -> Position:
    return written(math.degrees(math.asin(random.uniform(-0.97, 0.97))), random.uniform(-180, 180))


def _near_a_pole(random: Random) -> Position:
    gap = 0 if random.random() < 0.2 else log_uniform(random, 1e-4, 5)
    return written(_sign(random) * (90 - gap), random.uniform(-180, 180))


def _near_the_equator(random: Random) -> Position:
    lat = 0 if random.random() < 0.5 else _sign(random) * log_uniform(random, 1e-8, 0.1)
    return written(lat, random.uniform(-180, 180))


def _near_the_antimeridian(random: Random) -> Position:
    gap = 0 if random.random() < 0.3 else log_uniform(random, 1e-8, 0.1)
    return written(_anywhere(random).lat, _sign(random) * (180 - gap))


def _off_north_america(random: Random) -> Position:
    return written(random.uniform(24, 49), random.uniform(-125, -66))


def _all_around(random: Random) -> list[float]:
    first, sense = random.uniform(0, 360), _sign(random)
    return [first + sense * (120 * k + random.uniform(-25, 25)) for k in range(3)]


def _east_and_west(random: Random) -> list[float]:
    """One feature is due east or west, or within a hair of it; for half of the cases another is opposite."""
    hair = 0 if random.random() < 0.6 else _sign(random) * log_uniform(random, 1e-9, 1e-2)
    first, sense = _sign(random) * 90 + hair, _sign(random)
    second = 180 if random.random() < 0.5 else random.uniform(100, 160)
    return [first, first + sense * second, first - sense * random.uniform(50, 130)]


def _often_along_the_equator(random: Random) -> list[float]:
    return (_east_and_west if random.random() < 0.5 else _all_around)(random)


def _fan(narrowest: float, widest: float) -> Bearings:
    def bearings(random: Random) -> list[float]:
        first, width = random.uniform(0, 360), _sign(random) * log_uniform(random, narrowest, widest)
        return [first, first + width, first + width * random.uniform(0.3, 0.7)]

    return bearings


@dataclass(frozen=True)
class Regime:
    """`counts` says how many cases each recipe gives. They take the ellipsoids in turn."""

    name: str
    reach_m: tuple[float, float]
    centre: Callable[[Random], Position] = _anywhere
    bearings: Bearings = _all_around
    counts: Mapping[str, int] = field(default_factory=lambda: _EVERY_KIND)
    ellipsoids: tuple[Ellipsoid, ...] = _ELLIPSOIDS


def _at_miles(miles: int) -> Regime:
    reach = (miles * NAUTICAL_MILE,) * 2
    return Regime(f"{miles}M", reach, counts=dict.fromkeys(BALL_OPTIONS, 10), ellipsoids=(WGS84,))


_NAMED = (
    Regime("short", (1, 1e3)),
    Regime("territorial-sea", (1e3, 12 * NAUTICAL_MILE)),
    Regime("eez", (12 * NAUTICAL_MILE, 200 * NAUTICAL_MILE)),
    Regime("long-lines", (1e6, 19e6)),
    Regime("polar", (1e3, 2e6), _near_a_pole),
    Regime("equatorial", (1e3, 2e6), _near_the_equator, _often_along_the_equator),
    Regime("antimeridian", (1e4, 2e6), _near_the_antimeridian),
    Regime("due-east-west", (1e3, 2e6), bearings=_east_and_west),
    Regime("lateral", (1e4, 7e5), bearings=_fan(5, 60), counts=_SHAPED_BY_ANGLES),
    Regime("near-collinear", (1e5, 8e6), bearings=_fan(0.05, 2), counts=_SHAPED_BY_ANGLES),
    Regime(
        "near-antipodal",
        (19e6, 19.95e6),
        counts={"antipodal-inverse": 36, "antipodal-midpoint": 24, "P2P1": 24}
        | dict.fromkeys(("inverse", "direct", "P2D2", "crossing"), 12),
    ),
    Regime(
        "nad27-nad83",
        (1, 1),
        _off_north_america,
        counts={"conus": 60, "alaska": 30, "helmert": 30},
        ellipsoids=(CLARKE_1866,),
    ),
)
DATASETS: dict[str, tuple[Regime, ...]] = {
    **{regime.name: (regime,) for regime in _NAMED},
    "ball-options": tuple(map(_at_miles, (3, 12, 24, 100, 200))),
}
