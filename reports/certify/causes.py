"""The causes of the failing points."""

from collections.abc import Iterator

from ...geodesy.wording import counted
from ...validators.certify.result import Certification, PointCheck
from ...validators.result import Verdict
from ..common import shortened
from ..document import Block, Section, Table

CSV_HEADINGS = ("causes", "mended_lat", "mended_lon", "reconstructed")
_FAINTEST = 1e-6


def causes_section(result: Certification) -> Iterator[Section]:
    """Nothing unless a cause was found: each point's finding says when none was."""
    explained = [point for point in result.points if point.causes]
    if not explained:
        return
    rows = [
        (
            point.id,
            cause.code,
            cause.lat_text,
            cause.lon_text,
            "reconstructed" if cause.reconstructed else "restored",
            _odds(cause.chance),
        )
        for point in explained
        for cause in point.causes
    ]
    failing = sum(point.verdict is Verdict.FAIL for point in result.points)
    summary = f"A cause was found for {len(explained):,} of {counted(failing, 'failing point')}."
    if shared := [each.message for each in result.findings if each.code == "systematic-cause"]:
        summary = " ".join(shared)
    table = Table(("Point", "Cause", "Mended latitude", "Mended longitude", "Value", "By chance"), rows)
    blocks: list[Block] = [summary, *shortened(table)]
    if any(cause.reconstructed for point in explained for cause in point.causes):
        blocks.append("A reconstructed value comes from the true line; it may not be what the author had.")
    yield Section("Causes", blocks, in_terminal=True)


def csv_cells(point: PointCheck) -> tuple[object, ...]:
    """Every code that fits, and the mended text if there is only one way to mend the row."""
    codes = " ".join(dict.fromkeys(cause.code for cause in point.causes))
    if len(point.causes) != 1:
        return codes, None, None, None
    (cause,) = point.causes
    return codes, cause.lat_text, cause.lon_text, "yes" if cause.reconstructed else "no"


def _odds(chance: float) -> str:
    """
    >>> _odds(0.0031), _odds(1e-9)
    ('1 in 320', '1 in over 1,000,000')
    """
    return f"1 in {'over ' * (chance < _FAINTEST)}{float(f'{1 / max(chance, _FAINTEST):.2g}'):,.0f}"
