"""The pasted text of a treaty or a regulation: sentences, or tables that have lost their columns.

Whatever looks like a coordinate becomes a row or a problem. The words before a position give its name,
the type of the leg that leads to it, and whether it starts a new line.
"""

import re
from bisect import bisect_right
from dataclasses import dataclass, replace

import numpy as np

from ..geodesy import InputError, LineType, Severity
from .angles import read_angle
from .mentions import Mention, Pair, find_pairs, traces
from .spelling import UnreadableError
from .statements import DATUM_NAME, hemispheres_named, take_statements
from .table import Problem, Table, objects, quoted, spans
from .words import AXIS_WORDS, HEMISPHERES, LOW_WATER, line_kinds, words_of

_POINT = r"(?i:point|punt|punkt|punto|ponto|position)s? (?i:no\.? ?|nr\.? ?|n[°º] ?|number )?"
_NAME = r"[(\"“]?([A-Z]{0,20}-?[0-9]{1,9}[A-Za-z]?|[A-Z]{1,2})(?![\w°])"
_NAMED = re.compile(rf"\b{_POINT}{_NAME}")
_FROM_NAMED = re.compile(rf"\b(?i:from|van|vanaf|du|desde) (?:(?i:the|het|dit|el) )?{_POINT}{_NAME}")
_ITEM = re.compile(r"^[ \t*•-]{0,12}(?:\((\w{1,5})\)|(\w{1,3})[.)] )", re.MULTILINE)
_BEGINS = re.compile(
    r"(?i)\b(commenc(ing|es)|beginning|begins|starting|starts|beginnend|vanaf|partant|partiendo)\b"
)
_CLOSES = re.compile(
    r"(?i)\b(point|place) of (commencement|beginning|origin)|\bto the (starting|first) point"
    r"|\bbeginpunt|point de départ"
)
_ARC = re.compile(r"(?i)\barcs? of (an? )?circles?|\bradius\b|\bcirkelboog|\barcs? de cercle")
_SECTION = re.compile(
    r"^\W{0,3}(?:(?i:part|area|schedule|annex|zone) [0-9IVXA-Z]+(?![a-z]{2} )"
    r"|\[(?=[^\]\n]*\w)[^\]\n]*\] *$)",
    re.MULTILINE,
)
_ELISION = re.compile(r"\[(\.\.\.|…)\]")
_LONGEST_LEAD = 2000


@dataclass(frozen=True)
class _Point:
    row: int
    id: str
    part: int
    line: str
    lat: str
    lon: str
    datum: str
    note: str


def read_prose(text: str, name: str) -> Table:
    pairs, lone = find_pairs(text)
    if not pairs and not lone:
        raise InputError(
            f"{name}: has no headings for latitude and longitude, and no coordinates with their hemispheres; "
            "head the columns lat and lon, or give --columns, such as --columns lat=2,lon=3"
        )
    return _Reader(text, name).read(pairs, lone)


class _Reader:
    """Goes through the positions in order, keeping what the text has said so far."""

    def __init__(self, text: str, name: str) -> None:
        self.text = text
        self.line_starts = [0, *(match.end() for match in re.finditer("\n", text))]
        self.table = Table(name, ["id", "part", "line", "lat", "lon"], [], np.empty(0, np.intp), is_text=True)
        self.points: list[_Point] = []
        self.by_name: dict[str, _Point] = {}
        self.part, self.part_start, self.joined_parts = 1, 0, set[int]()
        self.table_line = ""
        """The type of line that the last sentence gave to the rows below it."""
        self.letters: dict[str, str] = {}
        self.heading_order: list[str] = []
        self.arc_rows: list[int] = []
        self.interruptions: list[int] = []

    def row(self, offset: int) -> int:
        return bisect_right(self.line_starts, offset)

    def read(self, pairs: list[Pair], lone: list[Mention]) -> Table:
        done = 0
        for number, pair in enumerate(pairs):
            following = pairs[number + 1].first.start if number + 1 < len(pairs) else len(self.text)
            self._close_ring(done, pair.first.start)
            self._take(pair, done, following, is_first=number == 0)
            done = pair.second.end
        self._close_ring(done, len(self.text))
        self._report_leftovers(pairs, lone)
        return self._finished()

    def _take(self, pair: Pair, done: int, following: int, *, is_first: bool) -> None:
        start, row = pair.first.start, self.row(pair.first.start)
        gap = self.text[max(done, start - _LONGEST_LEAD) : start]
        above, _, lead = gap.rpartition("\n")
        above = above if is_first else above.partition("\n")[2]
        after = self.text[pair.second.end : following][:_LONGEST_LEAD]
        in_table = ("\n" in gap or is_first) and not re.search(
            r"\b[a-z]{2,} [a-z]{2,}|\w point |(?i:latitude)", lead
        )
        clause = above if in_table else re.split(r";|\.\s+(?=[A-Z(][^.]{3})", gap)[-1]
        if is_first and not in_table and _is_aside(clause, after):
            text = (
                f"{quoted(pair.first.text)} comes before the line begins, and is not taken as a point of it"
            )
            self.table.remark("position-ignored", row, text, Severity.WARNING)
            return
        self._note_headings(above)
        if cause := _doubt(pair, lead, bool(self.heading_order)):
            self.table.problems.append(Problem(row, "", cause))
            return
        line = self._lead_in(clause, above, row, in_table)
        lat, lon = pair.ordered(self.heading_order[:1] == ["lon"])
        trail = after.partition("\n")[0]
        datum = DATUM_NAME.match(trail.lstrip(" (|,"))
        name, note = _row_name(lead, trail) if in_table else (_clause_name(clause), "")
        texts = self._lettered(lat, "lat"), self._lettered(lon, "lon")
        self._add(_Point(row, name, self.part, line, *texts, datum[0] if datum else "", note))

    def _add(self, point: _Point) -> None:
        self.points.append(point)
        self.by_name[point.id] = point
        if point.line:
            self.joined_parts.add(point.part)

    def _new_part(self) -> None:
        if len(self.points) > self.part_start:
            self.part, self.part_start = self.part + 1, len(self.points)

    def _lead_in(self, clause: str, above: str, row: int, in_table: bool) -> str:
        """Starts a new part where the text does. Gives the type of the leg to this position."""
        if _SECTION.search(above):
            self._new_part()
            self.table_line = ""
        elif in_table and re.search(r"\w", above) and len(self.points) > self.part_start:
            self.interruptions.append(row)
        origin = _FROM_NAMED.search(clause)
        known = self.by_name.get(origin[1]) if origin and origin[1] != _clause_name(clause) else None
        if known and known.id != self.points[-1].id:
            self._new_part()
            self._add(replace(known, part=self.part, line="", row=row))
        elif _BEGINS.search(_CLOSES.sub("", clause)) and not known:
            self.table_line = "" if len(self.points) > self.part_start else self.table_line
            self._new_part()
            self.joined_parts.add(self.part)
        kinds = _leg_kinds(_SECTION.split(clause)[-1])
        starts = len(self.points) == self.part_start
        # A meridian or a parallel is the type of one leg, never of a whole table.
        general = {kind for kind in kinds if kind not in (LineType.MERIDIAN, LineType.PARALLEL)}
        if general and (in_table or starts):
            self.table_line = general.pop() if len(general) == 1 else ""
        line = "" if starts else kinds[0] if kinds and not in_table else self.table_line
        if line == "arc":
            self.arc_rows.append(row)
        return "" if line == "arc" else line

    def _close_ring(self, start: int, end: int) -> None:
        closing = _CLOSES.search(self.text, start, end)
        if closing and len(self.points) > self.part_start + 1:
            clause, row = self.text[start : closing.start()].rpartition(";")[2], self.row(closing.start())
            self.arc_rows += [row] if _ARC.search(clause) else []
            line = next(iter(line_kinds(clause)), "")
            self._add(replace(self.points[self.part_start], row=row, line=line))
            self._new_part()

    def _note_headings(self, above: str) -> None:
        """Such as "Latitude (N)  Longitude (W)", which holds until the next heading."""
        words = words_of(above)
        order = [AXIS_WORDS[word] for word in words if word in AXIS_WORDS][-2:]
        if order or "koordinat" in words:
            self.letters = hemispheres_named(above)
            self.heading_order = order if len(set(order)) == 2 else []

    def _lettered(self, mention: Mention, axis: str) -> str:
        has_letter = any(word in HEMISPHERES for word in words_of(mention.text))
        letter = "" if has_letter else self.letters.get(axis, "")
        return f"{mention.text} {letter}".strip()

    def _report_leftovers(self, pairs: list[Pair], lone: list[Mention]) -> None:
        sizes = {_size(text) for point in self.points for text in (point.lat, point.lon)} if lone else set()
        offsets = [
            mention.start
            for mention in lone
            # "Along the meridian of 70°25′W" only repeats a coordinate of the leg's ends.
            if not (
                _size(mention.text) in sizes - {None}
                and line_kinds(self.text[max(0, mention.start - 40) : mention.start])
            )
        ]
        offsets += traces(self.text, pairs, lone)
        for row in sorted(set(map(self.row, offsets))):
            start = self.line_starts[row - 1]
            line = self.text[start : start + 200].partition("\n")[0]
            self.table.problems.append(
                Problem(row, "", f"{quoted(line)} has a damaged or incomplete position")
            )

    def _finished(self) -> Table:
        table, points = self.table, self.points
        several = len({point.part for point in points}) > 1
        parts = [str(point.part) if several or point.part in self.joined_parts else "" for point in points]
        table.rows = np.array([point.row for point in points], np.intp)
        table.columns = [objects(getattr(point, heading) for point in points) for heading in table.headings]
        table.columns[1] = objects(parts)
        table.sections = {str(point.part) for point in points if point.part not in self.joined_parts}
        for heading in ("datum", "note"):
            if any(cells := [getattr(point, heading) for point in points]):
                table.headings.append(heading)
                table.columns.append(objects(cells))
        own_datum = {point.row for point in points if point.datum}
        take_statements(
            table, (item for item in enumerate(self.text.split("\n"), 1) if item[0] not in own_datum)
        )
        if self.arc_rows:
            text = (
                f"the legs to row {spans(self.arc_rows)} are arcs of circles, of which only the ends are read"
            )
            table.remark("arc-not-read", None, text, Severity.UNDECIDED)
        if self.interruptions:
            text = f"the line is taken to run on across the text above row {spans(self.interruptions)}"
            table.remark("text-between-rows", None, text, Severity.WARNING)
        if elided := [self.row(match.start()) for match in _ELISION.finditer(self.text)]:
            table.remark(
                "text-elided", None, f"text has been left out at row {spans(elided)}", Severity.WARNING
            )
        return table


def _leg_kinds(clause: str) -> list[str]:
    """The kinds of line that a clause says are followed, as against those that only fix its point."""
    if _ARC.search(clause):
        return ["arc"]
    kinds = line_kinds(re.split(r"intersection (?:of|by|with)|point (?:on|where)", clause)[0])
    followed = re.search(r"\b(along|following|langs|suivant|le long)\b", clause)
    return [kind for kind in kinds if kind != LOW_WATER or followed]


def _is_aside(clause: str, after: str) -> bool:
    """Such as the datum's origin, given before the description starts."""
    return bool(_BEGINS.search(after)) and not (
        _BEGINS.search(clause) or re.search(r"(?i)\b(point|punt|line)", clause)
    )


def _doubt(pair: Pair, lead: str, has_heading: bool) -> str:
    """Why a position cannot be trusted, if it cannot."""
    if not pair.order_is_clear and not has_heading:
        return f"nothing says whether {quoted(pair.first.text)} is the latitude or the longitude"
    # A number just before the degrees is the point's name, or else a piece of the degrees: "1 7°49′".
    number = re.search(r"(?<!\S)[0-9]{1,3} \Z", lead)
    rest = lead[: number.start()] if number else ""
    glued = re.search(r"\w\Z", lead) and pair.first.text[0].isdigit()
    if glued or (re.search(r"\w", rest) and not re.search(rf"{_POINT}\Z", rest)):
        return f"{quoted(lead[-30:] + pair.first.text)} could have a damaged name or damaged degrees"
    return ""


def _row_name(lead: str, trail: str) -> tuple[str, str]:
    """The first cell of a row, and all its other words."""
    cells = [cell for cell in (each.strip(" *•.:,;-–") for each in re.split(r"[|\t,;]|\s{2,}", lead)) if cell]
    name = re.sub(rf"^{_POINT}|^\((\w+)\)$|\.? (?i:lat)$", r"\1", cells[0]) if cells else ""
    return name, " ".join([*cells[1:], *trail.replace("|", " ").strip(" ,;.").split()])


def _clause_name(clause: str) -> str:
    origins = {match.end() for match in _FROM_NAMED.finditer(clause)}
    named = [
        match
        for match in _NAMED.finditer(clause)
        if match.end() not in origins or len(clause) - match.end() < 12
    ]
    items = list(_ITEM.finditer(clause))
    return named[-1][1] if named else (items[-1][1] or items[-1][2]) if items else ""


def _size(text: str) -> float | None:
    try:
        return read_angle(text).size
    except UnreadableError:
        return None
