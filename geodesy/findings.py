"""What a reader or a check has to say."""

from dataclasses import dataclass
from enum import StrEnum


class Severity(StrEnum):
    """How a finding bears on the verdict."""

    FAIL = "fail"
    UNDECIDED = "undecided"
    WARNING = "warning"
    NOTE = "note"


@dataclass(frozen=True)
class Finding:
    """One statement about the input. `code` is stable; `message` is for people and stands alone."""

    code: str
    severity: Severity
    message: str
    id: str | None = None
    file: str | None = None
    row: int | None = None
