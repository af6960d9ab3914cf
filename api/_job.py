"""One run of a command: reads its inputs, records where they came from, and writes its report."""

import hashlib
import os
import platform
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, Union

import pyproj

from . import formats
from .formats.manifest import checksum
from .formats.output import write_files
from .geodesy import InputError, LineType
from .geodesy.crs import Datum
from .geodesy.points import PointList
from .validators.datum import CommonDatum, DatumOptions, OperationChoice, to_common_datum
from .validators.result import InputRecord, Provenance, Result

Outcome = TypeVar("Outcome", bound=Result)
PathLike: TypeAlias = str | os.PathLike[str]
BaselineSources: TypeAlias = Union[formats.Source, Sequence[PathLike], Mapping[str, formats.Source]]  # noqa: UP007

NOT_RECORDED = ("out", "jobs")  # They cannot change a result.


class Job:
    """Make it first thing, from `locals()`. A `reading` argument holds the command's `InputOptions`.

    The recorded options are the function's own keywords, with each input replaced by its place under
    the report's `inputs/` folder, so that `verify` can call the function again.
    """

    def __init__(self, arguments: Mapping[str, Any]) -> None:
        inputs: Any = arguments.get("reading", {})
        self._reading: Any = {key: inputs[key] for key in inputs if key not in DatumOptions.__annotations__}
        if unknown := self._reading.keys() - formats.ReadingOptions.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
        self._out = arguments.get("out")
        given = {**{key: value for key, value in arguments.items() if key != "reading"}, **inputs}
        self._options = {k: v for k, v in given.items() if v is not None and k not in NOT_RECORDED}
        self._records: list[InputRecord] = []
        self._copies: dict[Path, Path] = {}
        self._beside: dict[Path, Callable[[Any], str]] = {}
        self.choice = OperationChoice.from_options(inputs)
        if self.choice.grids:
            self._options["grid_file"] = [self.keep("grid_file", path) for path in self.choice.grid_files]

    @property
    def line(self) -> LineType | None:
        """The type of legs that name none, if the user gave one."""
        return LineType.named(self._reading.get("line"))

    def read(
        self, role: str, source: formats.Source, *, out_of_range_fails: bool = False, **overrides: Any
    ) -> PointList:
        """The list that the argument `role` names. `overrides` replace reading options for this list."""
        options: Any = {**self._reading, **overrides}
        points = formats.read_points(source, options, name=role, out_of_range_fails=out_of_range_fails)
        self._options[role] = self._keep_list(role, source, points)
        return points

    def read_baselines(self, sources: BaselineSources, **overrides: Any) -> PointList:
        options: Any = {**self._reading, **overrides}
        points = formats.read_baselines(sources, options)
        if isinstance(sources, Mapping):
            places: Any = {
                party: self._keep_list("baselines", each, points) for party, each in sources.items()
            }
        elif isinstance(sources, list | tuple) and all(map(_is_path, sources)):
            places = [self._keep_list("baselines", each, points) for each in sources]
        else:
            places = self._keep_list("baselines", sources, points)
        self._options["baselines"] = places
        return points

    def common_datum(self, *lists: PointList, target: Datum | None = None) -> CommonDatum:
        """The lists on `target`, or else on the first one's datum, by the operations that the user chose."""
        return to_common_datum(lists, target or lists[0].datum, self.choice)

    def attach(self, role: str, path: PathLike) -> None:
        """Records a file that the command reads by other means than `read`."""
        self._options[role] = self.keep(role, path)

    def keep(self, role: str, path: PathLike) -> str:
        """Lists a file among the inputs, and returns its place in the report, for `record`."""
        path = Path(path)
        folder = Path(role)
        while folder / path.name in self._copies:
            folder /= "next"
        for each in formats.input_files(path):
            self._copies[folder / each.name] = each
            name = (folder / each.name).relative_to(role).as_posix()
            self._records.append(InputRecord(role, name, checksum(each), each.stat().st_size))
        return (folder / path.name).as_posix()

    def record(self, role: str, value: Any) -> None:
        """Records an argument in another form than it was given in."""
        self._options[role] = value

    def write(self, path: Path, render: Callable[[Any], str]) -> None:
        """Has `finish` write one more file from the result, so that all are written or none."""
        self._beside[path] = render

    def finish(self, result: Outcome, datum: Datum | None = None) -> Outcome:
        """The result with its provenance. Writes the report folder if `out` was given."""
        options = {key: _as_data(value) for key, value in self._options.items()}
        crs = str(datum) if datum else None
        result = replace(
            result, provenance=Provenance(_now(), crs, tuple(self._records), options, versions())
        )
        beside = {path: render(result) for path, render in self._beside.items()}
        if self._out is None:
            write_files(beside, self._copies.values())
        else:
            from .reports.folder import write_report

            write_report(result, Path(self._out), self._copies, beside)
        return result

    def _keep_list(self, role: str, source: Any, points: PointList) -> str | None:
        if _is_path(source):
            return self.keep(role, source)
        digest = hashlib.sha256(points.lat.tobytes() + points.lon.tobytes()).hexdigest()
        self._records.append(InputRecord(role, "coordinates given in memory", digest, None))
        return None


def _is_path(source: object) -> bool:
    return isinstance(source, str | os.PathLike)


def _as_data(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _as_data(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_as_data(each) for each in value]
    if isinstance(value, os.PathLike):
        return Path(value).name
    return value if value is None or isinstance(value, str | int | float) else str(value)


def _now() -> str:
    fixed = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        moment = datetime.fromtimestamp(int(fixed), UTC) if fixed else datetime.now(UTC)
    except (ValueError, OverflowError, OSError):
        raise InputError(f"SOURCE_DATE_EPOCH: {fixed!r} is not a count of seconds since 1970") from None
    return moment.strftime("%Y-%m-%dT%H:%M:%SZ")


@cache
def versions() -> dict[str, str]:
    return {
        **{name: version(name) for name in ("boundaryqa", "pyproj", "geographiclib", "mpmath", "numpy")},
        "PROJ": pyproj.proj_version_str,
        "EPSG": str(pyproj.database.get_database_metadata("EPSG.VERSION")),
        "Python": platform.python_version(),
    }
