"""What every command returns, and its JSON form."""

import hashlib
import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, is_dataclass
from enum import StrEnum
from functools import cache
from html import escape
from typing import TYPE_CHECKING, Any, ClassVar

from ..geodesy import Finding, Severity

if TYPE_CHECKING:
    import pandas

SCHEMA = "boundaryqa-report/1"

_REQUIRED = """
    findings code severity message provenance created crs inputs role name sha256 size options versions
    verdict not_checked tolerance_m operations operation grids points legs lines id lat lon from to line
    offset_m allowance_m controls correct max_offset_m parties closed vertices kind distance_m area_m2
    perimeter_m length_m azimuth_deg separation_m area_between_m2 crossings x y foot shift_m relation
    residual_m solvers cases solved declined failed max_error_m problems checks marks differences
"""
REQUIRED_KEYS = frozenset(_REQUIRED.split())
"""A record with one of these has it in every release of this format. Other keys may be later additions."""

FOR_REPORTS = {"json": False}
"""Metadata of a field that only the reports draw on. It is left out of the JSON and is not public."""


class Verdict(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    UNDECIDED = "undecided"

    @classmethod
    def worst(cls, verdicts: Iterable["Verdict"]) -> "Verdict":
        found = set(verdicts)
        return cls.FAIL if cls.FAIL in found else cls.UNDECIDED if cls.UNDECIDED in found else cls.PASS

    @classmethod
    def of(cls, findings: Iterable[Finding]) -> "Verdict":
        by_severity = {Severity.FAIL: cls.FAIL, Severity.UNDECIDED: cls.UNDECIDED}
        return cls.worst(by_severity.get(finding.severity, cls.PASS) for finding in findings)


@dataclass(frozen=True)
class InputRecord:
    """One input. `role` is the argument that named it; `size` is None for data given in memory."""

    role: str
    name: str
    sha256: str
    size: int | None


@dataclass(frozen=True)
class Provenance:
    """All that is needed to run the job again."""

    created: str = ""
    crs: str | None = None
    inputs: tuple[InputRecord, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    versions: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Result:
    """The fields of a result are those of its JSON; a trailing underscore (`from_`) is dropped there."""

    command: ClassVar[str]
    findings: tuple[Finding, ...] = ()
    provenance: Provenance = field(default_factory=Provenance)

    @property
    def headline(self) -> str:
        """The outcome in one sentence."""
        raise NotImplementedError

    def to_frame(self) -> "pandas.DataFrame":
        """The result's main table."""
        raise NotImplementedError

    def to_dict(self) -> dict[str, Any]:
        """The result as plain data. A number that is not finite becomes None."""
        return {"schema": SCHEMA, "command": self.command, **plain(self)}

    def to_json(self) -> str:
        """The result as JSON, a row of each table to a line."""
        entries = (f"{_json(key)}: {_json_block(value)}" for key, value in self.to_dict().items())
        return "{\n" + ",\n".join(entries) + "\n}\n"

    def __repr__(self) -> str:
        return f"<{self.command}: {self.headline}>"

    def _repr_html_(self) -> str:
        return f"<p><strong>{escape(self.headline)}</strong></p>{self.to_frame().to_html(max_rows=40)}"


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class JudgedResult(Result):
    """A result with a verdict, and with what that verdict does not cover."""

    verdict: Verdict
    not_checked: tuple[str, ...] = ()


def job_mark(command: str, verdict: str | None, provenance: Provenance) -> str:
    """Names a job and its outcome, however the JSON is spelt. The page and the certificate carry it."""
    job = [command, verdict, provenance.options, [each.sha256 for each in provenance.inputs]]
    return "boundaryqa-job-" + hashlib.sha256(json.dumps(job, sort_keys=True).encode()).hexdigest()


def plain(value: Any) -> Any:
    """Records, sequences and NumPy scalars as JSON data."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, str):
        return str(value)
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, Mapping):
        return {str(key): plain(each) for key, each in value.items()}
    if is_dataclass(value):
        kind: type = type(value)
        return {key: plain(getattr(value, name)) for key, name in _json_keys(kind)}
    return plain(value.tolist())


def frame_of(records: Iterable[Any]) -> "pandas.DataFrame":
    """A row a record; a nested record becomes columns such as `correct_lat`."""
    import pandas

    return pandas.json_normalize([plain(record) for record in records], sep="_")


@cache
def _json_keys(kind: type) -> list[tuple[str, str]]:
    return [(each.name.rstrip("_"), each.name) for each in fields(kind) if each.metadata.get("json", True)]


def _json(value: Any) -> str:
    return json.dumps(value, allow_nan=False)


def _json_block(value: Any) -> str:
    if isinstance(value, list) and value:
        return "[\n " + ",\n ".join(map(_json, value)) + "\n]"
    return _json(value)
