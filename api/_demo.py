"""The `demo` function."""

from ._certify import certify
from ._job import PathLike
from .datasets import find_dataset
from .validators.certify.result import Certification


def demo(out: PathLike | None = "boundaryqa-demo") -> Certification:
    """Certifies the boundary of Carrera's Table 2 against the base points of his Table 1.

    Args:
        out: A folder for the report; with None, nothing is written.

    Returns:
        What `certify` does. The verdict is a fail, since the table has faults.

    Raises:
        InputError: The report cannot be written.
    """
    tables = find_dataset("carrera")
    return certify(
        tables.path("table2.csv"), tables.path("table1.csv"), crs="EPSG:4322", unordered=True, out=out
    )
