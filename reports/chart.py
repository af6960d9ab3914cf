"""A map on the azimuthal equidistant projection, which has no trouble with a pole or the antimeridian."""

from collections.abc import Iterable, Sequence
from typing import Any, cast

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar
from numpy.typing import ArrayLike

from ..geodesy import Ellipsoid, lines
from ..geodesy.arrays import Floats
from ..geodesy.loxodrome import longitude_difference
from .document import printable
from .pictures import INK, MUTED, WIDTH_INCHES, Label, place_labels

MOST_VECTOR_POINTS = 4000
"""Above this a layer is drawn as pixels, so that the page stays small."""

_MARGIN = 1.16
_LEGEND_INCHES = 0.8


class Chart:
    """Frames the positions given. Draw layers on it, then call `finish`. Coordinates on it are km."""

    def __init__(self, figure: Figure, ellipsoid: Ellipsoid, lat: ArrayLike, lon: ArrayLike) -> None:
        self.figure, self.axes, self.ellipsoid = figure, figure.add_subplot(), ellipsoid
        self._labels: list[Label] = []
        lat, lon = np.asarray(lat, dtype=float), np.asarray(lon, dtype=float)
        known = np.isfinite(lat) & np.isfinite(lon)
        lat, lon = (lat[known], lon[known]) if known.any() else (np.zeros(1), np.zeros(1))
        x, y, z = lines.geocentric(ellipsoid, lat, lon).mean(axis=0)
        self._centre = np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))
        self._frame(*self.project(lat, lon))

    def project(self, lat: ArrayLike, lon: ArrayLike) -> tuple[Floats, Floats]:
        lat, lon = np.array(lat, dtype=float, ndmin=1), np.array(lon, dtype=float, ndmin=1)
        centre_lat, centre_lon = (np.full(len(lat), each) for each in self._centre)
        span = lines.inverse(self.ellipsoid, centre_lat, centre_lon, lat, lon)
        azimuth = np.radians(span.start_azimuth)
        return span.length * np.sin(azimuth) / 1e3, span.length * np.cos(azimuth) / 1e3

    def legs(self, legs: lines.Legs, **style: Any) -> None:
        """Legs in their true shape. `style` goes to matplotlib; a `label` enters the legend."""
        if not len(legs):
            return
        pieces = np.clip(np.nan_to_num(legs.length) / (20 * self._width), 1, 200).astype(np.intp)
        which, along = legs.divide(pieces)
        station = legs.at(which, along)
        x, y = self.project(station.lat, station.lon)
        starts = np.flatnonzero(np.diff(which)) + 1
        jumps = starts[np.hypot(x[starts] - x[starts - 1], y[starts] - y[starts - 1]) > 1e-6]
        self._plot(np.insert(x, jumps, np.nan), np.insert(y, jumps, np.nan), style)

    def paths(self, paths: Iterable[tuple[ArrayLike, ArrayLike]], **style: Any) -> None:
        """Lines given as (latitudes, longitudes), dense enough to be drawn straight between them."""
        broken = [[np.append(column, np.nan) for column in path] for path in paths]
        if broken:
            self._plot(*self.project(*np.concatenate(broken, axis=1)), style)

    def points(self, lat: ArrayLike, lon: ArrayLike, **style: Any) -> None:
        if np.size(lat):
            self._plot(*self.project(lat, lon), {"linestyle": "", "marker": "o", "markersize": 3, **style})

    def labels(self, texts: Sequence[str], lat: ArrayLike, lon: ArrayLike, colour: str = INK) -> None:
        """Names for points. Earlier ones win the room; one that fits nowhere is left out."""
        for text, x, y in zip(texts, *self.project(lat, lon), strict=True):
            self._labels.append((text, x, y, colour))

    def finish(self) -> None:
        self._graticule()
        handles, names = self.axes.get_legend_handles_labels()
        if handles:
            shown = [printable(name)[:40] for name in names]
            self.figure.legend(handles, shown, loc="outside lower center", ncols=min(4, len(handles)))
        place_labels(self.axes, self._labels, [self._scale_bar()])

    def _frame(self, x: Floats, y: Floats) -> None:
        shape = (self.figure.get_figheight() - _LEGEND_INCHES) / (WIDTH_INCHES - 0.5)
        self._width = max(float(np.ptp(x)), float(np.ptp(y)) / shape, 0.05) * _MARGIN
        middle_x, middle_y = (x.min() + x.max()) / 2, (y.min() + y.max()) / 2
        self.axes.set_xlim(middle_x - self._width / 2, middle_x + self._width / 2)
        self.axes.set_ylim(middle_y - self._width * shape / 2, middle_y + self._width * shape / 2)
        self.axes.set_aspect("equal")
        self.axes.spines[:].set_visible(True)

    def _plot(self, x: Floats, y: Floats, style: dict[str, Any]) -> None:
        if style.get("label", "").startswith("_"):  # matplotlib would hide it from the legend
            style = {**style, "label": " " + style["label"]}
        self.axes.plot(x, y, rasterized=len(x) > MOST_VECTOR_POINTS, **style)

    def _graticule(self) -> None:
        (left, right), (bottom, top) = self.axes.get_xlim(), self.axes.get_ylim()
        x, y = (
            each.ravel() for each in np.meshgrid(np.linspace(left, right, 21), np.linspace(bottom, top, 21))
        )
        centre_lat, centre_lon = (np.full(len(x), each) for each in self._centre)
        seen = lines.direct(
            self.ellipsoid, centre_lat, centre_lon, np.degrees(np.arctan2(x, y)), 1e3 * np.hypot(x, y)
        )
        lats = np.linspace(seen.lat.min(), seen.lat.max(), 120)
        turns = longitude_difference(centre_lon, seen.lon)
        lons = centre_lon[0] + np.linspace(turns.min(), turns.max(), 120)
        locator = MaxNLocator(6, steps=[1, 2, 3, 5, 10])
        parallels = {
            _degrees(lat, "NS"): self.project(np.full(len(lons), lat), lons)
            for lat in locator.tick_values(lats[0], lats[-1])
            if abs(lat) < 90
        }
        meridians = {
            _degrees((lon + 180) % 360 - 180, "EW"): self.project(lats, np.full(len(lats), lon))
            for lon in locator.tick_values(lons[0], lons[-1])
        }
        for path in [*parallels.values(), *meridians.values()]:
            self.axes.plot(*path, color="#e1e5ea", linewidth=0.6, zorder=0)
        self.axes.set_xticks(
            *_edge_ticks({name: (y, x) for name, (x, y) in meridians.items()}, bottom, left, right)
        )
        self.axes.set_yticks(*_edge_ticks(parallels, left, bottom, top))
        self.axes.tick_params(colors=MUTED, labelsize=8)

    def _scale_bar(self) -> Artist:
        length = float(MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(0, self._width)[1])
        bar = AnchoredSizeBar(
            self.axes.transData, length, f"{length:g} km", "lower left", frameon=False, pad=0.6
        )
        self.axes.add_artist(bar)
        return cast(Artist, bar)


def _degrees(value: float, letters: str) -> str:
    return f"{round(abs(value), 6):.10g}°{letters[int(value < 0)]}"


def _edge_ticks(
    paths: dict[str, tuple[Floats, Floats]], edge: float, low: float, high: float
) -> tuple[list[float], list[str]]:
    """Where each path, given as (across the edge, along it), first meets an edge of the frame."""
    ticks: dict[float, str] = {}
    for name, (across, along) in paths.items():
        # The path may stop just short of the edge, as the frame's corners bound it.
        nearest = int(np.argmin(np.abs(across - edge)))
        place = float(along[nearest])
        crowded = any(abs(place - other) < (high - low) / 14 for other in ticks)
        if abs(across[nearest] - edge) < (high - low) / 50 and low < place < high and not crowded:
            ticks[place] = name
    return list(ticks), list(ticks.values())
