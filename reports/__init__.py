"""A result as terminal text, HTML, PDF, JSON or CSV. Nothing here judges.

Each command has a module of its name here with two functions: `document(result)`, the report's
content, and `files(result)`, the further files of its report folder by name.
"""

from collections.abc import Mapping
from importlib import import_module
from typing import Any, Protocol, cast

from ..validators.result import Result
from .document import Document


class Presenter(Protocol):
    def document(self, result: Any) -> Document: ...

    def files(self, result: Any) -> Mapping[str, str | bytes]: ...


def presenter(result: Result) -> Presenter:
    """The module that presents this result."""
    return cast(Presenter, import_module(f".{result.command.split()[0]}", __name__))
