"""The reference's work, shared among processes."""

import math
import os

import pytest

import boundaryqa
from boundaryqa.geodesy import ComputationError, Position
from boundaryqa.geodesy.cores import using_cores
from boundaryqa.validators.processes import in_processes
from support import shoot
from support.coasts import as_list, frame


def test_each_failure_gets_its_own_confirmation_on_any_number_of_cores():
    island, beyond = Position(10, 20), [1 + k / 100 for k in range(301)]
    limit = as_list(shoot(island, k, 22_224 + metres) for k, metres in enumerate(beyond))
    options = {"crs": "WGS84", "distance": "12M", "unordered": True}
    alone, shared = (
        boundaryqa.certify(limit, frame(("A", "", [island])), jobs=jobs, **options) for jobs in (1, 2)
    )
    assert [point.reference_offset_m for point in shared.points] == pytest.approx(beyond, abs=1e-7)
    assert shared.points == alone.points


def test_workers_run_no_file_of_the_working_folder(tmp_path, monkeypatch):
    (tmp_path / "pickle.py").write_text("raise SystemExit(3)", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    with using_cores(2):
        assert list(in_processes(math.sqrt, [1, 4, 9], 1)) == [1, 2, 3]


def test_a_worker_that_dies_is_an_error_and_no_answer():
    with using_cores(2), pytest.raises(ComputationError, match="--jobs 1"):
        list(in_processes(os._exit, [0, 0], 1))
