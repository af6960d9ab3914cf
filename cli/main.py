"""Parses the command line, runs the command, and turns its outcome into an exit status.

Each command has a module of its name here, with `SUMMARY`, `EXAMPLE` and `configure(parser)`. An
argument's `dest` is the keyword of the function of the same name; a module may define `run(arguments)`
to do more than call it. These modules import nothing heavy, so that `--help` is quick.
"""

import argparse
import contextlib
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from ..geodesy.errors import BoundaryQAError, InputError
from .arguments import add_command

COMMANDS = ("demo", "certify", "solve", "measure", "shift", "compare", "gate", "verify", "datasets")
BAD_INPUT, INTERRUPTED = 2, 130


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="boundaryqa",
        description="Accuracy validation and cross-datum QA for maritime boundaries.",
        epilog=(
            "example:\n  boundaryqa demo\n\nexit status: 0 pass or done; 1 failed or undecided; 2 bad input"
        ),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name in COMMANDS:
        module = import_module(f".{name}", __package__)
        module.configure(add_command(commands, name, module.SUMMARY, module.EXAMPLE))
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # ″ and µ on a terminal that has neither
    parser = build_parser()
    arguments = {key: value for key, value in vars(parser.parse_args(argv)).items() if value is not None}
    if arguments.pop("version"):
        from importlib.metadata import version

        print(f"boundaryqa {version('boundaryqa')}")
        return 0
    if "command" not in arguments:
        parser.print_help(sys.stderr)
        return BAD_INPUT
    try:
        status = _run(arguments.pop("command"), arguments)
        sys.stdout.flush()
        return status
    except BoundaryQAError as error:
        from ..reports.document import printable

        print("error: " + "\n".join(map(printable, str(error).split("\n"))), file=sys.stderr)
        return BAD_INPUT if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # The reader has gone, as with `| head`.
        _abandon_output()
        return 1
    except OSError as error:  # Such as standard output on a full disk
        _abandon_output()
        print(f"error: {error}", file=sys.stderr)
        return BAD_INPUT


def _abandon_output() -> None:
    """Python would complain again when it flushes at exit."""
    with contextlib.suppress(io.UnsupportedOperation):  # It is no file.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _run(command: str, arguments: dict[str, Any]) -> int:
    from .running import call_and_show

    module = import_module(f".{command}", __package__)
    return int(module.run(arguments)) if hasattr(module, "run") else call_and_show(command, arguments)
