"""The published JSON Schema against what the commands really write."""

import json

import pytest
from jsonschema import Draft202012Validator

import boundaryqa
from boundaryqa.cli.main import main
from boundaryqa.reports.schema import schema_text
from support import SHIPPED
from support.reports import JOBS, report_of

PUBLISHED = (SHIPPED / "schema" / "report.schema.json").read_text(encoding="utf-8")
OPEN = Draft202012Validator(json.loads(PUBLISHED))


def closed():
    """The same schema, refusing any field that it does not describe."""
    schema = json.loads(PUBLISHED)
    for definition in schema["$defs"].values():
        definition["properties"] |= {"schema": {}, "command": {}}
        definition["additionalProperties"] = False
    return Draft202012Validator(schema)


def test_the_published_schema_is_that_of_the_result_classes(tmp_path):
    boundaryqa.export_dataset("schema", tmp_path)
    hint = "run: python -m boundaryqa.reports.schema datasets/data/schema/report.schema.json"
    is_current = (tmp_path / "report.schema.json").read_text(encoding="utf-8") == schema_text()
    assert is_current, hint
    Draft202012Validator.check_schema(OPEN.schema)


@pytest.mark.parametrize("job", JOBS)
def test_every_field_of_every_report_is_described(job, tmp_path_factory):
    data = json.loads((report_of(job, tmp_path_factory)[1] / "report.json").read_bytes())
    closed().validate(data)
    OPEN.validate(data | {"added_later": 1})
    assert not OPEN.is_valid({key: data[key] for key in ("schema", "command", "findings", "provenance")})


def test_verify_and_datasets_follow_it_too(tmp_path_factory, tmp_path, capsys):
    report = str(report_of("compare", tmp_path_factory)[1])
    for command in (["verify", report], ["datasets"], ["datasets", "export", "schema", str(tmp_path)]):
        assert main([*command, "--json"]) == 0
        OPEN.validate(json.loads(capsys.readouterr().out))


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data.update(verdict="maybe"),
        lambda data: data.update(schema="boundaryqa-report/2"),
        lambda data: data["points"][0].update(offset_m="1 m"),
        lambda data: data["points"][0].pop("lat"),
        lambda data: data["findings"][0].pop("code"),
    ],
)
def test_a_faulty_report_is_invalid(change, tmp_path_factory):
    data = report_of("certify", tmp_path_factory)[0].to_dict()
    change(data)
    assert not OPEN.is_valid(data)
