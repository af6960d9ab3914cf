"""Pieces that the findings of several checks are made from."""

from dataclasses import replace

from ..geodesy import Finding, Severity
from ..geodesy.points import PointList


def finding_at(points: PointList, row: int, code: str, severity: Severity, message: str) -> Finding:
    return Finding(code, severity, message, points.ids[row], points.files[row], int(points.rows[row]))


def against_limit(failure: Finding, excess: float, doubt: float) -> list[Finding]:
    """Nothing if a limit is met, `failure` if it is not, and undecided if a datum shift leaves doubt."""
    if excess <= -doubt:
        return []
    if excess > doubt:
        return [failure]
    message = f"{failure.message} The datum operation is not accurate enough to decide."
    return [replace(failure, severity=Severity.UNDECIDED, message=message)]


def place_text(lat: float, lon: float) -> str:
    """
    >>> place_text(27.5, -91.25)
    '27.500000°N 91.250000°W'
    """
    return f"{abs(lat):.6f}°{'NS'[int(lat < 0)]} {abs(lon):.6f}°{'EW'[int(lon < 0)]}"
