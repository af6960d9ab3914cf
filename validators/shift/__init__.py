"""The study of a datum shift, and the comparison of two lists of one boundary."""

from .blocks import Leases
from .relating import relate
from .results import JudgedShift, Relation, Shift
from .study import StudyOptions, study_shift

__all__ = ["JudgedShift", "Leases", "Relation", "Shift", "StudyOptions", "relate", "study_shift"]
