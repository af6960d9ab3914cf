"""Each value of each command's report is changed in turn."""

import copy
import math
import re

import pytest

from boundaryqa.validators.verify.differences import differences
from support.reports import JOBS, report_of

PROSE = {"message", "not_checked", "summary", "subject", "reason", "obstacle", "explanation"}
INCIDENTAL = {"seconds", "median_iterations", "max_iterations", "worst", "worst_case", "widest_at"}


def leaves(value, path=()):
    if isinstance(value, dict | list) and value:
        for key, each in value.items() if isinstance(value, dict) else list(enumerate(value))[:2]:
            yield from leaves(each, (*path, key))
    else:
        yield path, value


def with_value(data, path, value):
    changed = copy.copy(data)
    changed[path[0]] = with_value(data[path[0]], path[1:], value) if path[1:] else value
    return changed


def altered(key, value):
    """By a millimetre, a square metre or the like."""
    if isinstance(value, float):
        return value + (1e-8 if key in ("lat", "lon") else 1 if str(key).endswith("_m2") else 1e-3)
    if isinstance(value, int):
        return not value if isinstance(value, bool) else value + 1
    return value + "x" if isinstance(value, str) else "x"


def kinds(reported, found, same_release=True):
    return {each.kind for each in differences(reported, found, same_release=same_release)}


@pytest.mark.parametrize("job", JOBS)
def test_any_changed_value_fails_and_nanometres_do_not(job, tmp_path_factory):
    data = report_of(job, tmp_path_factory)[0].to_dict()
    for path, value in leaves(data):
        if (PROSE | INCIDENTAL) & set(path) or (path[0] == "provenance" and path[1] not in ("crs", "inputs")):
            continue
        assert "changed" in kinds(with_value(data, path, altered(path[-1], value)), data), path
        if isinstance(value, float):
            for wrong in (None, math.nan, math.inf, 10**400, str(value)):
                assert "changed" in kinds(with_value(data, path, wrong), data), path
            if path[0] in ("points", "legs", "lines", "crossings", "solvers", "marks"):
                noisy = value + (5e-14 if path[-1] in ("lat", "lon") else 5e-9)
                assert kinds(with_value(data, path, noisy), data) <= {"noise"}, path


@pytest.fixture
def data(tmp_path_factory):
    return report_of("certify", tmp_path_factory)[0].to_dict()


@pytest.mark.parametrize(
    "change",
    [
        lambda d: d.pop("verdict"),
        lambda d: d.pop("points"),
        lambda d: d["points"].pop(),
        lambda d: d["points"].reverse(),
        lambda d: d["points"][0].pop("offset_m"),
        lambda d: d["points"][0]["distances_m"].update(worst=1.0),
        lambda d: d.update(findings=[f for f in d["findings"] if f["severity"] != "fail"]),
        lambda d: d["findings"].append([]),
        lambda d: d.update(tolerance_m=d["tolerance_m"] + 1e-7),
    ],
)
def test_what_no_release_may_change(data, change):
    reported = copy.deepcopy(data)
    change(reported)
    assert "changed" in kinds(reported, data, same_release=False)


@pytest.mark.parametrize(
    "change",
    [
        lambda d: d["not_checked"].pop(),
        lambda d: d["points"][0].update(cause="sphere"),
        lambda d: d["findings"].append({"code": "new", "severity": "warning", "message": ""}),
        lambda d: d["findings"][-1].update(message=re.sub(r"\d", "9", d["findings"][-1]["message"])),
    ],
)
def test_what_only_another_release_may_change(data, change):
    reported = copy.deepcopy(data)
    change(reported)
    assert kinds(reported, data) == {"changed"}
    assert kinds(reported, data, same_release=False) == {"other-release"}


def test_a_leg_s_offset_is_held_to_the_resolution_of_its_search(data):
    reported = with_value(data, ("legs", 0, "max_offset_m"), data["legs"][0]["max_offset_m"] + 7e-5)
    assert kinds(reported, data) == {"noise"}


def test_nanometres_in_a_message_are_noise(data):
    reported, found = ({**data, "not_checked": [f"It is {each} off."]} for each in ("1.9 nm", "0 m"))
    assert kinds(reported, found) == {"noise"}
