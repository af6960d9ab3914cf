import csv
import io

import numpy as np

from ..geodesy import InputError
from .options import ReadingOptions
from .table import Table, objects


def read_delimited(text: str, name: str, options: ReadingOptions) -> Table:
    rows = list(csv.reader(io.StringIO(text, newline="")))
    if len(rows) < 2:
        raise InputError(f"{name}: has no rows of coordinates")
    return Table(
        name, rows[0], [objects(c) for c in zip(*rows[1:], strict=True)], np.arange(2, len(rows) + 1)
    )
