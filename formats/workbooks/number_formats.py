"""The text that a number format of xlsx or xls makes of a cell, as far as coordinates can need it."""

import operator
import re
from datetime import time, timedelta
from decimal import ROUND_HALF_UP, Decimal, localcontext
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from ..table import text_of

BUILT_IN = {1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00"}
BUILT_IN |= {21: "h:mm:ss", 46: "[h]:mm:ss", 48: "##0.0E+0"}
BUILT_IN |= dict.fromkeys((37, 38), "#,##0;(#,##0)") | dict.fromkeys((39, 40), "#,##0.00;(#,##0.00)")

_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|general|e[+-][0#]+|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[0-9]+\.?[0-9]*)\]")
_TESTS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_DIGITS = ("0", "#", "?")
_LONGEST_CODE = 255


class _Section(NamedTuple):
    """One of the parts of a format that semicolons divide."""

    tokens: list[str]
    condition: tuple[str, float] | None


def is_general(code: str) -> bool:
    return code.lower() in ("", "general", "@")


def formatted(cell: object, code: str) -> str:
    """Thousands are not grouped, and a time is always hours, minutes and seconds.

    >>> formatted(-90.25, '0.000"°E";0.000"°W"'), formatted(283015.26, '00°00′00.0″')
    ('90.250°W', '28°30′15.3″')
    """
    sections = _sections(code)
    if isinstance(cell, str):
        tokens = sections[-1].tokens if "@" in sections[-1].tokens else ["@"]
        return "".join(cell if token == "@" else _literal(token) for token in tokens)
    if (value := _number(cell)) is None:
        return text_of(cell)
    tokens, sign = _chosen(sections, value)
    if any(re.fullmatch(r"(?i)h|\[h+\]", token) for token in tokens):
        return sign + _clock(abs(value), tokens)
    return sign + _figures(abs(value), tokens) if isinstance(cell, int | float) else text_of(cell)


def _number(cell: object) -> float | None:
    """A time is stored in days."""
    if isinstance(cell, time):
        cell = timedelta(0, cell.second, cell.microsecond, minutes=cell.minute, hours=cell.hour)
    if isinstance(cell, timedelta):
        return cell / timedelta(1)
    return cell if isinstance(cell, int | float) and not isinstance(cell, bool) and abs(cell) < 1e20 else None


@lru_cache(256)
def _sections(code: str) -> list[_Section]:
    sections = [_Section([], None)]
    for token in _TOKEN.findall(code[:_LONGEST_CODE]):
        if token == ";":
            sections.append(_Section([], None))
        elif condition := _CONDITION.fullmatch(token):
            sections[-1] = sections[-1]._replace(condition=(condition[1], float(condition[2])))
        else:
            sections[-1].tokens.append(token)
    return sections


def _chosen(sections: list[_Section], value: float) -> tuple[list[str], str]:
    """The section that shows a value, and its sign. A section for negative numbers alone shows none."""
    numeric = [section for section in sections[:3] if "@" not in section.tokens] or sections[:1]
    usual = {1: [], 2: [(">=", 0.0)], 3: [(">", 0.0), ("<", 0.0)]}[len(numeric)]
    conditions = [section.condition for section in numeric]
    conditions[: len(usual)] = [own or default for own, default in zip(conditions, usual, strict=False)]
    for section, condition in zip(numeric, conditions, strict=True):
        if condition is None or _TESTS[condition[0]](value, condition[1]):
            only_negative = (condition and condition[0] in ("<", "<=") and condition[1] <= 0) or (
                condition is None and conditions[0] in ((">=", 0), (">", 0))
            )
            return section.tokens, "-" if value < 0 and not only_negative else ""
    return ["General"], "-" if value < 0 else ""


def _literal(token: str) -> str:
    if token.startswith("[$"):  # A currency's symbol, which may be any text
        return token[2:-1].partition("-")[0]
    if token[0] in "[_*":
        return ""
    return token.strip('"') if token[0] == '"' else token.removeprefix("\\")


def _clock(days: float, tokens: list[str]) -> str:
    has_seconds = "s" in map(str.lower, tokens)
    decimals = min(tokens.count("0"), 6) if has_seconds else 3
    whole, fraction = divmod(round(days * 86_400 * 10**decimals), 10**decimals)
    words = re.findall(r"[^\W\d_º]+", " ".join(_literal(t) for t in tokens if t.lower() not in "hms"))
    clock = f"{whole // 3600}:{whole // 60 % 60:02d}:{whole % 60:02d}"
    # The d, m and s of 28d30m15s are marks, not a hemisphere.
    words = words[3:] if words[:3] == ["d", "m", "s"] else words
    return " ".join([f"{clock}.{fraction:0{decimals}d}" if decimals else clock, *words])


def _figures(size: float, tokens: list[str]) -> str:
    places = [place for place, token in enumerate(tokens) if token in _DIGITS]
    if not places:
        return "".join(text_of(size) if t.lower() in ("general", "@") else _literal(t) for t in tokens)
    shown = [_literal(token) if token != "," else "" for token in tokens]
    point = tokens.index(".") if "." in tokens else len(tokens)
    before, after = [p for p in places if p < point], [p for p in places if p > point]
    thousands = len(list(takewhile(",".__eq__, tokens[places[-1] + 1 :])))
    size *= 100.0 ** min(tokens.count("%"), 9) / 1000.0 ** min(thousands, 9)
    exponent = next((p for p, token in enumerate(tokens) if re.fullmatch("(?i)e[+-].+", token)), None)
    with localcontext(rounding=ROUND_HALF_UP):  # Of 15 digits, as a spreadsheet rounds
        rounded = format(Decimal(f"{size:.15g}"), f".{len(after)}{'f' if exponent is None else 'e'}")
    digits, _, power = rounded.partition("e")
    if exponent is not None:
        shown[exponent] = f"E{power}"
    whole, _, fraction = digits.partition(".")
    whole = whole.zfill(len(before))
    for place, digit in zip(before[::-1] + after, [*whole[::-1][: len(before)], *fraction], strict=True):
        shown[place] = digit
    first = before[0] if before else point  # It takes the digits that have no place of their own
    shown[first] = whole[: len(whole) - len(before)] + shown[first]
    return "".join(shown)
