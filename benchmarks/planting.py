"""Seeded boundaries with one planted fault each, built with pyproj and NumPy and nothing of boundaryqa.

Positions are arrays with a row for latitude and a row for longitude.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from random import Random

import numpy as np
from numpy.typing import NDArray
from pyproj import Geod, Proj, Transformer

Array = NDArray[np.float64]
Measure = Callable[[Array, Array, Array], Array]
"""Distances from positions to the segments between pairs of positions, which may be of no length."""

WGS84 = Geod(ellps="WGS84")
MOVED, SLID = "point moved at random", "list moved at random"
STYLES = ("0.001s", "0.01s", "0.000001deg", "binary")
SEAS = {
    "+ellps=intl +towgs84=-87,-98,-121": (56.0, 3.0),  # ED50, EPSG:1133
    "+ellps=clrk66 +towgs84=-8,160,176": (27.5, -88.0),  # NAD27, EPSG:1173
    "+ellps=aust_SA +towgs84=-133,-48,148": (-39.0, 146.0),  # AGD66, EPSG:1108
    "+ellps=bessel +towgs84=-148,507,685": (34.0, 135.0),  # Tokyo, EPSG:1230
    "+ellps=intl +towgs84=84,-22,209": (-41.0, 174.0),  # NZGD49, EPSG:1151
}


def on_figure(geod: Geod) -> Measure:
    def measure(place: Array, start: Array, end: Array) -> Array:
        heading, _, length = geod.inv(*start[::-1], *end[::-1])
        along = length / 2
        for _ in range(4 if length.any() else 1):
            lon, lat, back = geod.fwd(start[1], start[0], heading, along)
            toward, _, distance = geod.inv(lon, lat, *place[::-1])
            along = np.clip(along - distance * np.cos(np.radians(toward - back)), 0, length)
        return np.asarray(distance)

    return measure


def in_plane(project: Callable[[Array, Array], tuple[Array, Array]]) -> Measure:
    def measure(*positions: Array) -> Array:
        place, start, end = (np.array(project(each[1], each[0])) for each in positions)
        chord = end - start
        share = ((place - start) * chord).sum(0) / ((chord**2).sum(0) + 1e-30)
        return np.asarray(np.hypot(*(start + share.clip(0, 1) * chord - place)))

    return measure


TRUE_MEASURE = on_figure(WGS84)


@dataclass(frozen=True, eq=False)
class Scene:
    """Two facing coasts, or one island with a limit at `distance`. The list has a point at each station,
    or with `turning` one wherever the controls change."""

    centre: tuple[float, float]
    spin: float
    size: float
    coasts: tuple[Array, ...]
    joined: bool
    distance: float | None
    stations: Array
    turning: bool
    style: str
    old_datum: str

    @classmethod
    def drawn(cls, random: Random, style: str, *, limit: bool) -> "Scene":
        datum, (lat, lon) = random.choice(list(SEAS.items()))
        centre, spin = (lat + random.uniform(-1, 1), lon + random.uniform(-1, 1)), random.uniform(0, 360)
        size, joined = random.uniform(8e3, 60e3), random.random() < 0.35

        def jittered(count: int) -> Array:
            return (np.arange(count) + [random.uniform(0.1, 0.9) for _ in range(count)]) / count

        def ragged(count: int) -> Array:
            return np.array([random.uniform(0.55, 1) * size for _ in range(count)])

        if limit:
            azimuth = jittered(7) * 2 * math.pi
            coasts = [placed(centre, spin, *np.array([np.sin(azimuth), np.cos(azimuth)]) * ragged(7) / 3)]
        else:
            coasts = [
                placed(centre, spin, (jittered(7) - 0.5) * 7 * size, side * ragged(7)) for side in (1, -1)
            ]
        distance = random.choice((12, 24, 200)) * 1852.0 if limit else None
        turning = not (limit or joined) and random.random() < 0.6
        stations = np.linspace(0, 1, 120) if turning else jittered(random.randint(12, 30))
        return cls(centre, spin, size, tuple(coasts), joined, distance, stations, turning, style, datum)

    def line(self, measure: Measure = TRUE_MEASURE) -> Array:
        """Each station's point is found along a transversal, by the secant method."""

        def at(out: Array) -> Array:
            if self.distance:
                azimuth = self.stations * 1.8 * math.pi
                return placed(self.centre, self.spin, out * np.sin(azimuth), out * np.cos(azimuth))
            return placed(self.centre, self.spin, (self.stations - 0.5) * 5 * self.size, out)

        def excess(out: Array) -> Array:
            first, *second = (self.distances(at(out), coast, measure).min(1) for coast in self.coasts)
            return np.asarray(first - (second[0] if second else self.distance))

        old = np.full(len(self.stations), self.distance or 0.0)
        new, old_excess = old + self.size / 4, excess(old)
        for _ in range(20):
            new_excess = excess(new)
            if np.abs(new_excess).max() < 1e-6:
                return self._turning_points(at(new), measure) if self.turning else at(new)
            going = np.abs(new_excess) >= 1e-6
            step = going * new_excess * (new - old) / np.where(going, new_excess - old_excess, 1)
            old, old_excess, new = new, new_excess, new - step
        raise ArithmeticError("a station has no point on the line")

    def distances(self, places: Array, coast: Array, measure: Measure) -> Array:
        start, end = (coast[:, :-1], coast[:, 1:]) if self.joined else (coast, coast)
        count = places.shape[1]
        found = measure(np.repeat(places, start.shape[1], 1), np.tile(start, count), np.tile(end, count))
        return found.reshape(count, -1)

    def _turning_points(self, samples: Array, measure: Measure) -> Array:
        """By Newton's method, between samples that differ in one control."""
        controls = np.array([self.distances(samples, each, measure).argmin(1) for each in self.coasts])
        controls[1] += self.coasts[0].shape[1]
        changed = controls[:, 1:] != controls[:, :-1]
        before = np.flatnonzero(changed.sum(0) == 1)
        third = controls[changed[:, before].argmax(0), before + 1]
        triplets = [np.hstack(self.coasts)[:, each] for each in (*controls[:, before], third)]

        def excess(place: Array) -> Array:
            return np.diff([measure(place, each, each) for each in triplets], axis=0)

        place = samples[:, before]
        for _ in range(5):
            here = excess(place)
            slopes = np.array([excess(place + nudge[:, None]) - here for nudge in np.eye(2) * 1e-6]) / 1e-6
            place = place - np.linalg.solve(slopes.T, here.T[..., None])[..., 0].T
        return place


def placed(centre: tuple[float, float], spin: float, x: Array, y: Array) -> Array:
    start = np.full((len(x), 2), centre[::-1]).T
    return np.array(WGS84.fwd(start[0], start[1], np.degrees(np.arctan2(x, y)) + spin, np.hypot(x, y))[1::-1])


def written(value: float, axis: int, style: str) -> str:
    if style == "binary":
        return repr(float(value))
    if style.endswith("deg"):
        return f"{value:.6f}"
    decimals = round(-math.log10(float(style[:-1])))
    minutes, units = divmod(round(abs(value) * 3600 * 10**decimals), 60 * 10**decimals)
    seconds = f"{units / 10**decimals:0{decimals + 2 + bool(decimals)}.{decimals}f}"
    return f"{minutes // 60}°{minutes % 60:02d}′{seconds}″{('NS', 'EW')[axis][int(value < 0)]}"


def rows_of(line: Array, style: str) -> list[list[str]]:
    return [[written(lat, 0, style), written(lon, 1, style)] for lat, lon in line.T]


def planted(code: str, scene: Scene, random: Random) -> tuple[list[list[str]], int | None]:
    """The list's cells, and the faulty row; None if the fault is in the construction."""
    if code in ("missed-base-point", "wrong-datum", "sphere", "projection", "wrong-unit", SLID):
        return rows_of(_misconstructed(code, scene, random), scene.style), None
    line = scene.line()
    rows, row, axis = rows_of(line, scene.style), random.randrange(line.shape[1]), random.randrange(2)
    if code == "typo":
        rows[row][axis] = _mistyped(rows[row][axis], random)
    elif code == "copied-cell":
        neighbours = [each for each in (row - 1, row + 1) if 0 <= each < len(rows)]
        rows[row][axis] = rows[random.choice(neighbours)][axis]
    elif code == "hemisphere":
        rows[row][axis] = written(-line[axis, row], axis, scene.style)
    elif code == "swapped-axes":
        rows[row] = [written(line[1 - each, row], each, scene.style) for each in (0, 1)]
    elif code == "dms-as-decimal":
        for each in random.choice([(0,), (1,), (0, 1)]):
            rows[row][each] = _misread(line[each, row], each, scene.style)
    else:
        lon, lat, _ = WGS84.fwd(
            line[1, row], line[0, row], random.uniform(0, 360), 10 ** random.uniform(0, 4)
        )
        rows[row] = [written(lat, 0, scene.style), written(lon, 1, scene.style)]
    return rows, row


def _misconstructed(code: str, scene: Scene, random: Random) -> Array:
    if code == "missed-base-point":
        short = np.delete(scene.coasts[0], random.randint(1, 5), axis=1)
        line = replace(scene, coasts=(short, *scene.coasts[1:])).line()
        whole, without = (
            scene.distances(line, each, TRUE_MEASURE).min(1) for each in (scene.coasts[0], short)
        )
        if (without < whole - 1e-3).any():
            raise ArithmeticError("the shortened coast cuts across a bay: nothing nearer is overlooked")
        return line
    if code == "wrong-datum":
        shift = Transformer.from_crs("+proj=longlat +datum=WGS84", f"+proj=longlat {scene.old_datum}")
        return np.array(shift.transform(*scene.line()[::-1])[::-1])
    if code == SLID:
        line = scene.line()
        azimuth, length = (
            np.full(line.shape[1], each) for each in (random.uniform(0, 360), 10 ** random.uniform(0, 3))
        )
        return np.array(WGS84.fwd(line[1], line[0], azimuth, length)[1::-1])
    if code == "sphere":
        return scene.line(on_figure(Geod(a=random.choice((6_371_000, 6_378_137)), f=0)))
    if code == "wrong-unit":
        mile = random.choice((1609.344, 6080 * 0.3048, 1853.248))
        return replace(scene, distance=(scene.distance or 0) / 1852 * mile).line()
    zone = int(scene.centre[1] + 180) // 6 + 1
    planes = Proj("EPSG:3395"), Proj("EPSG:3857"), Proj(f"EPSG:{32600 + zone}"), _plain_degrees
    return scene.line(in_plane(random.choice(planes)))


def _plain_degrees(lon: Array, lat: Array) -> tuple[Array, Array]:
    return lon * 111_120, lat * 111_120


def _mistyped(text: str, random: Random) -> str:
    characters, digits = list(text), [k for k, each in enumerate(text) if each.isdigit()]
    if random.random() < 0.3:
        k = random.randrange(len(digits) - 1)
        characters[digits[k]], characters[digits[k + 1]] = text[digits[k + 1]], text[digits[k]]
    else:
        characters[random.choice(digits)] = random.choice("0123456789")
    return "".join(characters)


def _misread(value: float, axis: int, style: str) -> str:
    """A decimal list is given sexagesimal figures, and a sexagesimal list decimal ones."""
    if style.endswith("s"):
        whole, figures = f"{abs(value):.{4 + round(-math.log10(float(style[:-1])))}f}".split(".")
        seconds = f"{figures[2:4]}.{figures[4:]}".rstrip(".")
        return f"{whole}°{figures[:2]}′{seconds}″{written(value, axis, style)[-1]}"
    degrees, rest = written(value, axis, "0.000001s" if style == "binary" else "0.01s").split("°")
    return f"{'-' * int(value < 0)}{degrees}.{''.join(filter(str.isdigit, rest))}"
