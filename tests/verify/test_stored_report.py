"""A report of format 1, less its page, which every later release must confirm. Never write it again."""

import json
from pathlib import Path

from jsonschema import validate

import boundaryqa
from boundaryqa import _verify
from support import SHIPPED

STORED = Path(__file__).parent / "format-1"


def test_a_later_release_confirms_it(monkeypatch):
    later = _verify.versions() | {"boundaryqa": "later"}
    monkeypatch.setattr(_verify, "versions", lambda: later)
    result = boundaryqa.verify(STORED)
    assert (result.verdict, result.report_verdict) == ("pass", "fail"), result.findings
    assert "unknown-field" not in {each.kind for each in result.differences}, "a field has been removed"


def test_the_schema_admits_it():
    schema = SHIPPED / "schema" / "report.schema.json"
    validate(json.loads((STORED / "report.json").read_bytes()), json.loads(schema.read_bytes()))
