"""`boundaryqa datasets`."""

import argparse
import json
import textwrap
from typing import Any

from .arguments import add_command

SUMMARY = "list the shipped datasets, or copy one out"
EXAMPLE = "boundaryqa datasets export carrera tables"


def configure(parser: argparse.ArgumentParser) -> None:
    export = add_command(parser.add_subparsers(metavar="export"), "export", "copy a dataset's files", EXAMPLE)
    export.add_argument("name", metavar="NAME")
    export.add_argument("folder", metavar="DIR")
    for each in (parser, export):
        each.add_argument("--json", action="store_true", default=argparse.SUPPRESS, help="print JSON")


def run(arguments: dict[str, Any]) -> int:
    from .. import export_dataset, list_datasets
    from ..validators.result import SCHEMA

    if "name" in arguments:
        files = [str(path) for path in export_dataset(arguments["name"], arguments["folder"])]
        data: dict[str, Any] = {"files": files}
        text = "\n".join(files)
    else:
        data = {"datasets": [{**vars(each), "files": each.files} for each in list_datasets()]}
        text = "\n".join(
            f"{each.name}\n"
            + textwrap.indent(textwrap.fill(f"{each.description} Source: {each.source}", 96), "    ")
            for each in list_datasets()
        )
    envelope = {"schema": SCHEMA, "command": "datasets", "findings": [], "provenance": {}}
    print(json.dumps(envelope | data, indent=1) if arguments.get("json") else text)
    return 0
