"""The kinds of step that datum operations are made of, each run as an explicit PROJ pipeline.

A step gives NaN for a point that it cannot move.
"""

import contextlib
import re
import shutil
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self, TypeAlias

import numpy as np
from pyproj import Transformer
from pyproj.exceptions import ProjError
from pyproj.network import is_network_enabled, set_network_enabled  # type: ignore[attr-defined]

from ...formats.grids import ShiftGrid
from ...geodesy import Ellipsoid, InputError
from ...geodesy.arrays import Floats
from ...geodesy.shifts import Drift, Helmert
from ...solvers.karney.shifting import helmert_steps, pipeline, translation_grid_steps

# PROJ splits a list of grids at commas, and has its own uses for other punctuation.
_PLAIN_PATH = re.compile(r"(?:[\w./\\:()~-] ?)+")


@contextlib.contextmanager
def offline() -> Iterator[None]:
    """PROJ with its network switched off, whatever the user has set."""
    if not is_network_enabled():
        yield
        return
    set_network_enabled(False)
    try:
        yield
    finally:
        set_network_enabled(True)


@dataclass(frozen=True)
class HelmertStep:
    """A point at height zero goes through geocentric coordinates, and its new height is dropped."""

    source: Ellipsoid
    target: Ellipsoid
    helmert: Helmert
    drift: Drift | None = None
    backward: bool = False
    """Whether the step runs from `target` to `source`."""

    def reversed(self) -> Self:
        return replace(self, backward=not self.backward)

    def proj_steps(self) -> list[str]:
        return _keeping_height(self._through_space())

    def apply(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        return _run(self.proj_steps(), lat, lon)[:2]

    def dropped_height(self, lat: Floats, lon: Floats) -> Floats:
        return _run(self._through_space(), lat, lon)[2]

    def _through_space(self) -> list[str]:
        steps = helmert_steps(self.source, self.target, self.helmert, self.drift)
        dated = [f"+proj=set +v_4={self.drift.epoch!r}"] if self.drift else []
        return dated + (_inverted(steps) if self.backward else steps)


@dataclass(frozen=True)
class GridStep:
    grid: ShiftGrid
    backward: bool = False

    def reversed(self) -> Self:
        return replace(self, backward=not self.backward)

    @property
    def is_biquadratic(self) -> bool:
        return self.grid.contents.interpolation == "biquadratic"

    def proj_steps(self, path: Path | None = None) -> list[str]:
        """Without a `path`, the grid goes by its file name alone, as in reports."""
        # hgridshift would interpolate NADCON5 bilinearly, and say nothing.
        method = "+proj=gridshift +no_z_transform" if self.is_biquadratic else "+proj=hgridshift"
        return [f"{'+inv ' if self.backward else ''}{method} +grids={_quoted(path or self.grid.name)}"]

    def apply(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        new_lat, new_lon, _ = _run_with_grid(self.grid, self.proj_steps, lat, lon)
        # Where its backward search leaves the grid, PROJ settles for a first guess.
        covered = self.grid.covers(new_lat, new_lon) if self.backward else self.grid.covers(lat, lon)
        return np.where(covered, new_lat, np.nan), np.where(covered, new_lon, np.nan)


@dataclass(frozen=True)
class TranslationGridStep:
    """As a HelmertStep, by the translation that a grid gives at the point's position on `target`."""

    source: Ellipsoid
    target: Ellipsoid
    grid: ShiftGrid
    backward: bool = False

    def reversed(self) -> Self:
        return replace(self, backward=not self.backward)

    def proj_steps(self, path: Path | None = None) -> list[str]:
        return _keeping_height(self._through_space(path))

    def apply(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        return _run_with_grid(self.grid, self.proj_steps, lat, lon)[:2]

    def dropped_height(self, lat: Floats, lon: Floats) -> Floats:
        return _run_with_grid(self.grid, self._through_space, lat, lon)[2]

    def _through_space(self, path: Path | None) -> list[str]:
        steps = translation_grid_steps(self.source, self.target, _quoted(path or self.grid.name))
        return _inverted(steps) if self.backward else steps


@dataclass(frozen=True)
class OffsetStep:
    """Constants added to latitude and longitude, in degrees, as for a change of prime meridian."""

    lat: float
    lon: float

    def reversed(self) -> Self:
        return replace(self, lat=-self.lat, lon=-self.lon)

    def proj_steps(self) -> list[str]:
        return [f"+proj=geogoffset +dlat={self.lat * 3600:z.12g} +dlon={self.lon * 3600:z.12g}"]

    def apply(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        return _run(self.proj_steps(), lat, lon)[:2]


Step: TypeAlias = HelmertStep | GridStep | TranslationGridStep | OffsetStep


def _inverted(steps: list[str]) -> list[str]:
    return [
        step.removeprefix("+inv ") if step.startswith("+inv ") else f"+inv {step}" for step in steps[::-1]
    ]


def _keeping_height(steps: list[str]) -> list[str]:
    return ["+proj=push +v_3", *steps, "+proj=pop +v_3"]


def _quoted(path: Path | str) -> str:
    return f'"{path}"' if " " in str(path) else str(path)


def _run_with_grid(
    grid: ShiftGrid, steps_for: Callable[[Path], list[str]], lat: Floats, lon: Floats
) -> tuple[Floats, Floats, Floats]:
    try:
        with _path_for_proj(grid.path) as path:
            return _run(steps_for(path), lat, lon)
    except (ProjError, OSError) as error:
        raise InputError(f"{grid.path}: cannot be used as a shift grid: PROJ refuses it") from error


def _run(steps: list[str], lat: Floats, lon: Floats) -> tuple[Floats, Floats, Floats]:
    # One spare point, as pyproj would take an array of one element for a scalar.
    lat, lon = np.append(lat, 0.0), np.append(lon, 0.0)
    with offline():
        moved = np.array(Transformer.from_pipeline(pipeline(steps)).transform(lat, lon, np.zeros(len(lat))))[
            :, :-1
        ]
    lat, lon, height = np.where(np.isfinite(moved).all(axis=0), moved, np.nan)
    return lat, np.where(np.abs(lon) > 180, (lon + 180) % 360 - 180, lon), height


@contextlib.contextmanager
def _path_for_proj(path: Path) -> Iterator[Path]:
    if _PLAIN_PATH.fullmatch(str(path)):
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        yield shutil.copyfile(path, Path(folder, "grid"))
