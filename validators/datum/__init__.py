"""Datum operations: chosen by rule or by the user, run offline as explicit pipelines, and recorded."""

from .candidates import Candidate, displacement, find_candidates
from .choice import DatumOptions, InputOptions, OperationChoice
from .common import CommonDatum, datums_of, to_common_datum
from .moving import Transformed, transform
from .operation import Operation, OperationRecord
from .registry import same_datum

__all__ = [
    "Candidate",
    "CommonDatum",
    "DatumOptions",
    "InputOptions",
    "Operation",
    "OperationChoice",
    "OperationRecord",
    "Transformed",
    "datums_of",
    "displacement",
    "find_candidates",
    "same_datum",
    "to_common_datum",
    "transform",
]
