"""The installed package holds every module and data file of the source folders."""

import tomllib
from importlib import import_module
from pathlib import Path

import pytest

import boundaryqa
from support import ROOT, SHIPPED

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize(("package", "folder"), PROJECT["tool"]["setuptools"]["package-dir"].items())
def test_every_file_is_installed(package, folder):
    installed = Path(import_module(package).__file__).parent
    files = [
        path for path in (ROOT / folder).rglob("*") if path.is_file() and "__pycache__" not in path.parts
    ]
    assert files
    assert [path for path in files if not (installed / path.relative_to(ROOT / folder)).is_file()] == []


def test_every_public_name_is_documented():
    assert [name for name in boundaryqa.__all__ if not getattr(boundaryqa, name).__doc__] == []


def test_a_result_shows_in_a_notebook_with_its_text_as_text():
    table = SHIPPED / "carrera" / "table1.csv"
    page = boundaryqa.solve(
        {"<b>": table, "other": [(47.0, -63.0)]}, crs="WGS72", distance="12M"
    )._repr_html_()
    assert "12 M limit" in page
    assert "<table" in page
    assert "<b>" not in page
