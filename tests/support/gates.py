"""Gate files for tests."""

import json
import tomllib

from boundaryqa.cli.main import main

from . import ROOT

EXAMPLE = ROOT / "examples" / "ci"


def write_gate(path, *checks, head=""):
    """A key whose value is None is left out."""
    tables = (
        "[[check]]\n"
        + "".join(
            f"{json.dumps(key)} = {json.dumps(value)}\n" for key, value in check.items() if value is not None
        )
        for check in checks
    )
    path.write_text(head + "\n" + "\n".join(tables), encoding="utf-8")
    return path


def checks_of(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))["check"]


def run_gate(*arguments):
    """The exit status of the command."""
    return main(["gate", *map(str, arguments)])


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1, f"{path} has {text.count(old)} of {old!r}"
    path.write_text(text.replace(old, new), encoding="utf-8")
