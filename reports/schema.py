"""The JSON Schema of every command's result, made from the result classes.

`python -m boundaryqa.reports.schema FILE` writes it; the dataset `schema` ships it.
"""

import inspect
import json
import sys
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from enum import Enum
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from ..datasets import Dataset
from ..formats.output import write_files
from ..geodesy import Finding
from ..validators.certify.result import Certification
from ..validators.compare.comparison import Comparison, Export
from ..validators.gate.result import Gate
from ..validators.measure.results import Measurement
from ..validators.result import REQUIRED_KEYS, SCHEMA, Result, Verdict
from ..validators.shift import JudgedShift, Relation, Shift
from ..validators.solve.result import Solved
from ..validators.verify.result import Verification

Schema = dict[str, Any]

_RESULTS: tuple[type[Result], ...] = (
    *(Certification, Solved, *Measurement.__subclasses__(), Shift, JudgedShift, Relation),
    *(Comparison, Export, Gate, Verification),
)
# A number that is not finite is written as null.
_SCALARS = {str: "string", bool: "boolean", int: "integer", float: ["number", "null"], NoneType: "null"}


def schema_text() -> str:
    definitions = _Definitions()
    forms: dict[str, list[Schema]] = {}
    for result in _RESULTS:
        forms.setdefault(result.command, []).append(definitions.of(result))
    forms["datasets"] = [
        {"properties": {key: definitions.of(kind)}, "required": [key]}
        for key, kind in (("datasets", list[Dataset]), ("files", list[str]))
    ]
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": SCHEMA,
        "description": "The result of a boundaryqa command. Later releases may add fields to any object.",
        "type": "object",
        "required": ["schema", "command", "findings", "provenance"],
        "properties": {
            "schema": {"const": SCHEMA},
            "command": {"type": "string"},
            "findings": definitions.of(list[Finding]),
            "provenance": {"type": "object"},
            "verdict": definitions.of(Verdict),
        },
        "allOf": [
            {"if": {"properties": {"command": {"const": command}}}, "then": _any_of(choices)}
            for command, choices in forms.items()
        ],
        "$defs": dict(sorted(definitions.by_name.items())),
    }
    return json.dumps(schema, indent=1) + "\n"


class _Definitions:
    """Gathers each record's schema as it is first met."""

    def __init__(self) -> None:
        self.by_name: dict[str, Schema] = {}
        self._names: dict[type, str] = {}

    def of(self, kind: Any) -> Schema:
        origin, arguments = get_origin(kind), get_args(kind)
        if kind is Any:
            return {}
        if kind in _SCALARS:
            return {"type": _SCALARS[kind]}
        if origin in (Union, UnionType):
            needed = [each for each in arguments if each is not NoneType or float not in arguments]
            return _any_of([self.of(each) for each in needed])
        if origin is Literal:
            return {"enum": list(arguments)}
        if origin in (tuple, list, Sequence):
            return {"type": "array", "items": self.of(arguments[0])}
        if origin in (dict, Mapping):
            return {"type": "object", "additionalProperties": self.of(arguments[1])}
        if issubclass(kind, Enum):
            return {"enum": [each.value for each in kind]}
        return {"$ref": f"#/$defs/{self._define(kind)}"}

    def _define(self, kind: type) -> str:
        if kind in self._names:
            return self._names[kind]
        if not is_dataclass(kind):
            raise TypeError(f"{kind} has no JSON form")
        name = kind.__name__
        if name in self._names.values():
            name = kind.__module__.split(".")[-2].title() + name
        self._names[kind] = name
        hints = get_type_hints(kind)
        properties = {
            each.name.rstrip("_"): self.of(hints[each.name])
            for each in fields(kind)
            if each.metadata.get("json", True)
        }
        words = " ".join(inspect.cleandoc(kind.__doc__ or "").split())
        self.by_name[name] = {
            # A dataclass with no docstring is given its signature as one.
            **({} if words.startswith(kind.__name__ + "(") or not words else {"description": words}),
            "type": "object",
            "required": [key for key in properties if key in REQUIRED_KEYS],
            "properties": properties,
        }
        return name


def _any_of(choices: list[Schema]) -> Schema:
    return choices[0] if len(choices) == 1 else {"anyOf": choices}


if __name__ == "__main__":
    write_files({Path(sys.argv[1]): schema_text()})
