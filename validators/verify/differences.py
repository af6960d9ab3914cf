"""Where a report's JSON differs from that of a new run, and whether it matters.

A field matters unless it is named here, so a new one is held strictly from the start.
"""

import json
import re
from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from ...geodesy import Severity
from ...solvers.karney.network.gauge import LEG_RESOLUTION_M
from ..result import REQUIRED_KEYS
from .result import Change, Difference

_PROSE = {"message", "not_checked", "summary", "subject", "reason", "obstacle", "explanation"}
# Timings, and whatever is picked from near-equals, which the last bit of arithmetic can reorder.
_INCIDENTAL = {"seconds", "median_iterations", "max_iterations", "worst", "worst_case", "widest_at"}
# Explanations, cross-checks and registry entries. They are no part of the answer, and releases improve them.
_ADVISORY = {
    *("cause", "causes", "not_checked", "second_opinions", "reference_offset_m", "cross_checks"),
    *("alternatives", "candidates", "spread_m", "area_of_use", "pipeline"),
}
_NAMED_BY_USERS = {"solvers", "distances_m", "problems", "options"}
_SETTINGS = {"tolerance_m", "leg_tolerance_m", "limits", "precision_deg", "options", "metres_per_unit"}

# Rounding moves a point by nanometres, and weak geometry magnifies that up to a thousand times.
_NOISE_M, _NOISE_DEG, _NOISE_AZIMUTH_DEG, _NOISE_M2 = 1e-5, 1e-10, 1e-6, 0.1
# A leg's greatest offset, which a gate's marks repeat, is sought only to LEG_RESOLUTION_M.
_LEG_OFFSETS = {"max_offset_m", "figure_m"}
_RATIOS = {"condition", "sensitivity"}
_TINY_LENGTH = re.compile(r"[\d.]+(e-\d+)? [nµu]m\b|\b0(\.0+)? m\b|\b0\.00000\d+ m\b")
_FIGURE = re.compile(r"[-+]?\d+([.,]\d+)*( [mck]?m\b)?|TINY")
_ABSENT: Any = object()
_LONGEST_SHOWN = 300


@dataclass(frozen=True)
class _Place:
    """`key` is the name of the nearest field; `kind` is what a change here amounts to."""

    path: str
    key: str
    kind: Change
    advisory: Change
    exact: bool = False

    def field(self, key: str) -> "_Place":
        kind = Change.INCIDENTAL if key in _INCIDENTAL else self.kind
        if key in _ADVISORY and kind is Change.CHANGED:
            kind = self.advisory
        path = f"{self.path}.{key[:60]}".lstrip(".")
        return _Place(path, key, kind, self.advisory, self.exact or key in _SETTINGS)

    def member(self, index: int | str) -> "_Place":
        return replace(self, path=f"{self.path}[{_shown(index)}]")

    def differs(self, reported: Any, found: Any, kind: Change | None = None) -> Difference:
        return Difference(self.path, kind or self.kind, _shown(reported), _shown(found))


def differences(
    reported: dict[str, Any], found: dict[str, Any], *, same_release: bool
) -> Iterator[Difference]:
    """Of the provenance, only the CRS and the inputs are compared: the new run was given the rest."""

    def compared(data: dict[str, Any]) -> dict[str, Any]:
        return {**data, "provenance": {key: data["provenance"][key] for key in ("crs", "inputs")}}

    root = _Place("", "", Change.CHANGED, Change.CHANGED if same_release else Change.OTHER_RELEASE)
    return _compare(compared(reported), compared(found), root)


def _compare(reported: Any, found: Any, place: _Place) -> Iterator[Difference]:
    if reported == found:
        return
    if isinstance(reported, dict) and isinstance(found, dict):
        yield from _compare_objects(reported, found, place)
    elif isinstance(reported, list) and isinstance(found, list):
        yield from (_compare_findings if place.key == "findings" else _compare_lists)(reported, found, place)
    elif isinstance(reported, str) and isinstance(found, str) and place.key in _PROSE:
        yield place.differs(reported, found, _change_in_prose(reported, found, place))
    else:
        is_noise = (
            not place.exact
            and place.kind is not Change.INCIDENTAL
            and _within_noise(reported, found, place.key)
        )
        yield place.differs(reported, found, Change.NOISE if is_noise else None)


def _compare_objects(reported: dict[str, Any], found: dict[str, Any], place: _Place) -> Iterator[Difference]:
    is_table = place.key in _NAMED_BY_USERS and not place.path.endswith("]")
    for key in found | reported:
        was, now = reported.get(key, _ABSENT), found.get(key, _ABSENT)
        if was == now:
            continue
        inner = place.member(key) if is_table else place.field(key)
        if is_table or key in REQUIRED_KEYS or (was is not _ABSENT and now is not _ABSENT):
            yield from _compare(was, now, inner)
        else:
            yield inner.differs(was, now, Change.ADDED_FIELD if was is _ABSENT else Change.UNKNOWN_FIELD)


def _compare_lists(reported: list[Any], found: list[Any], place: _Place) -> Iterator[Difference]:
    if len(reported) != len(found):
        yield Difference(place.path, place.kind, f"a list of {len(reported):,}", f"a list of {len(found):,}")
        return
    for index, (was, now) in enumerate(zip(reported, found, strict=True)):
        if was != now:
            yield from _compare(was, now, place.member(index))


def _compare_findings(reported: list[Any], found: list[Any], place: _Place) -> Iterator[Difference]:
    """They are paired by what they are about, so that one more or less does not displace the rest."""

    def subject(finding: Any) -> str:
        keys = ("code", "severity", "id", "file", "row")
        return repr([finding.get(key) for key in keys]) if isinstance(finding, dict) else ""

    def unpaired(finding: Any) -> Change:
        is_remark = isinstance(finding, dict) and finding.get("severity") in (Severity.WARNING, Severity.NOTE)
        return place.advisory if is_remark else Change.CHANGED

    waiting: dict[str, deque[Any]] = defaultdict(deque)
    for now in found:
        waiting[subject(now)].append(now)
    for index, was in enumerate(reported):
        if fellows := waiting[subject(was)]:
            yield from _compare(was, fellows.popleft(), place.member(index))
        else:
            yield place.member(index).differs(was, _ABSENT, unpaired(was))
    yield from (place.differs(_ABSENT, now, unpaired(now)) for rest in waiting.values() for now in rest)


def _change_in_prose(reported: str, found: str, place: _Place) -> Change:
    """The same words around other figures are no rewording."""
    was, now = (_TINY_LENGTH.sub("TINY", text) for text in (reported, found))
    if was == now:
        return Change.NOISE
    if place.kind is Change.INCIDENTAL:
        return place.kind
    return place.advisory if _FIGURE.sub("#", was) == _FIGURE.sub("#", now) else Change.REWORDED


def _within_noise(reported: Any, found: Any, key: str) -> bool:
    if type(found) is not float or type(reported) not in (int, float) or not abs(reported) < 1e300:
        return False
    gap: float = abs(reported - found)
    if key in ("lat", "lon") or key.endswith("_deg"):
        return min(gap, abs(gap - 360)) <= (_NOISE_AZIMUTH_DEG if key.endswith("_deg") else _NOISE_DEG)
    if key in _LEG_OFFSETS:
        return gap <= LEG_RESOLUTION_M
    if key in _RATIOS:
        return gap <= 1e-6 * max(1, abs(found))
    return gap <= (_NOISE_M2 if key.endswith("_m2") else _NOISE_M) + 1e-13 * abs(found)


def _shown(value: Any) -> str | None:
    if value is _ABSENT:
        return None
    try:
        text = json.dumps(value, ensure_ascii=False)
    except RecursionError:
        return "…"
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…"
