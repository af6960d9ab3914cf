"""Writes CSV that a spreadsheet opens as data."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence

# A spreadsheet that is set for another locale also starts a cell after a semicolon, a tab or a line break.
_FORMULA_START = re.compile(r"""^(?=[\t\r])|(?:^|(?<=[;\t\r\n]))(?=[ "]*[=+\-@])""")
FORMULA_GUARD = re.compile(r"""'(?<![^;\t\r\n]')(?=[\t\r]|[ "]*[=+\-@])""")
"""The apostrophes that `csv_text` adds, for a reader to take out."""
_PLAIN_NUMBER = re.compile(r"[+-]?\d+(\.\d*)?")


def csv_text(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Floats are written in full. Text that would run as a formula gets a leading apostrophe."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, headings))
    writer.writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def records_text(records: Sequence[Mapping[str, object]]) -> str:
    """A row for each of one or more records that have the same keys."""
    return csv_text(list(records[0]), (list(record.values()) for record in records))


def _cell(value: object) -> object:
    if isinstance(value, float):
        return repr(float(value)) if math.isfinite(value) else ""
    if isinstance(value, str) and not _PLAIN_NUMBER.fullmatch(value):
        return _FORMULA_START.sub("'", value)
    return value
