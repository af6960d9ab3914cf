"""Problems with their true answers: the file format, its loader and the seeded generator.

`python -m boundaryqa.datasets.cases FOLDER` builds the shipped case files again.
"""

from .files import Case, case_datasets, load_cases, select_cases
from .records import read_problem

__all__ = ["Case", "case_datasets", "load_cases", "read_problem", "select_cases"]
