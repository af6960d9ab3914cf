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
from .clauses import (
    BEGINS,
    CLOSES,
    FROM_NAMED,
    ONWARD,
    POINT,
    SECTION,
    Step,
    clause_name,
    is_bare,
    last_clause,
    leg_kinds,
    runs_into_position,
    steps,
    trailing_kinds,
)
from .datum_names import datums_named
from .mentions import Mention, Pair, find_pairs, traces
from .spelling import UnreadableError
from .statements import hemispheres_named, take_labelled_datums
from .table import Problem, Table, objects, quoted, spans
from .words import AXIS_WORDS, HEMISPHERES, line_kinds, words_of
from .wrapping import unwrapped

_ELISION = re.compile(r"\[(\.\.\.|…)\]")
_LONGEST_LEAD = 2000
# These are the type of one leg, never of a whole table.
_SINGLE_LEGS = (LineType.MERIDIAN, LineType.PARALLEL)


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
    reader = _Reader(text, name)
    pairs, lone = find_pairs(reader.text)
    if not pairs and not lone:
        raise InputError(
            f"{name}: has no headings for latitude and longitude, and no coordinates with their hemispheres; "
            "head the columns lat and lon, or give --columns, such as --columns lat=2,lon=3"
        )
    return reader.read(pairs, lone)


class _Reader:
    """Goes through the positions in order, keeping what the text has said so far."""

    def __init__(self, text: str, name: str) -> None:
        self.lines = text.split("\n")
        self.text, self.line_starts = unwrapped(text)
        self.table = Table(name, ["id", "part", "line", "lat", "lon"], [], np.empty(0, np.intp), is_text=True)
        self.points: list[_Point] = []
        self.by_name: dict[str, _Point] = {}
        self.part, self.part_start, self.joined_parts = 1, 0, set[int]()
        self.table_line = ""
        """The type of line that the last sentence gave to the rows below it."""
        self.running_line = ""
        """That of the last leg, which a plain list of further positions keeps."""
        self.section, self.follows_row = "", False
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
            self._take(pair, done, following, is_first=number == 0)
            done = pair.second.end
        self._take_steps(done, len(self.text), leads_to="")
        self._report_leftovers(pairs, lone)
        return self._finished()

    def _take(self, pair: Pair, done: int, following: int, *, is_first: bool) -> None:
        start, row = pair.first.start, self.row(pair.first.start)
        lead = self.text[max(done, start - _LONGEST_LEAD) : start].rpartition("\n")[2]
        in_table = (is_first or self.text.find("\n", done, start) >= 0) and not (
            re.search(r"\b[a-z]{2,} [a-z]{2,}|\w point |(?i:latitude)", lead) or runs_into_position(lead)
        )
        taken = self._take_steps(done, start - len(lead) * in_table, "row" if in_table else "position")
        gap = self.text[max(taken, start - _LONGEST_LEAD) : start]
        rest, _, below = ("", "", gap) if is_first else gap.partition("\n")
        # The rest of a row's line is its own, up to any words that say how to go on.
        onward = ONWARD.search(rest)
        rest = rest if taken > done or not self.follows_row else rest[onward.start() :] if onward else ""
        above = below.rpartition("\n")[0]
        clause = f"{rest}\n{above}" if in_table else last_clause(gap)
        self.follows_row = in_table
        after = self.text[pair.second.end : following][:_LONGEST_LEAD]
        if is_first and not in_table and _is_aside(clause, after):
            text = (
                f"{quoted(pair.first.text)} comes before the line begins, and is not taken as a point of it"
            )
            self.table.remark("position-ignored", row, text, Severity.WARNING)
            return
        self._note_headings(clause if in_table else gap.removesuffix(clause), in_table)
        if cause := _doubt(pair, lead, bool(self.heading_order)):
            self.table.problems.append(Problem(row, "", cause))
            return
        self._note_section(above, "" if in_table else below)
        if (
            in_table
            and re.search(r"\w", above or ONWARD.split(rest)[0])
            and len(self.points) > self.part_start
        ):
            self.interruptions.append(row)
        line = self._lead_in(clause, row, in_table)
        lat, lon = pair.ordered(self.heading_order[:1] == ["lon"])
        trail = ONWARD.split(after.partition("\n")[0])[0]
        name, note = _row_name(lead, trail) if in_table else (clause_name(clause), "")
        texts = self._lettered(lat, "lat"), self._lettered(lon, "lon")
        datum = _own_datum(trail, ends_sentence=pair.second.text.endswith(".") and not in_table)
        self._add(_Point(row, name, self.part, line, *texts, datum, note))

    def _add(self, point: _Point) -> None:
        self.points.append(point)
        self.by_name[point.id] = point
        if point.line:
            self.joined_parts.add(point.part)

    def _new_part(self) -> None:
        if len(self.points) > self.part_start:
            self.part, self.part_start = self.part + 1, len(self.points)

    def _note_section(self, above: str, sentences: str) -> None:
        """A section's name may be a heading, or the first words of a sentence."""
        opening = SECTION.search(sentences)
        if SECTION.search(above) or (opening and opening[0].strip() != self.section):
            self._new_part()
            self.table_line = self.running_line = ""
        self.section = opening[0].strip() if opening else self.section

    def _lead_in(self, clause: str, row: int, in_table: bool) -> str:
        """Starts a new part where the text does. Gives the type of the leg to this position."""
        origin = FROM_NAMED.search(clause)
        known = self.by_name.get(origin[1]) if origin and origin[1] != clause_name(clause) else None
        if known and known.id != self.points[-1].id:
            self._new_part()
            self._add(replace(known, part=self.part, line="", row=row))
        elif BEGINS.search(CLOSES.sub("", clause)) and not known:
            self.table_line = "" if len(self.points) > self.part_start else self.table_line
            self._new_part()
            self.joined_parts.add(self.part)
        kinds = leg_kinds(SECTION.split(clause)[-1])
        starts = len(self.points) == self.part_start
        general = {kind for kind in kinds if kind not in _SINGLE_LEGS}
        if general and (in_table or starts):
            self.table_line = general.pop() if len(general) == 1 else ""
        if kinds and not starts and (not in_table or ONWARD.search(clause)):
            line = kinds[0]
        else:
            line = self.running_line if is_bare(clause) and not starts else self.table_line
        self.running_line = self.table_line if line in _SINGLE_LEGS else line
        return "" if starts else self._leg_type(line, row)

    def _leg_type(self, kind: str, row: int) -> str:
        if kind == "arc":
            self.arc_rows.append(row)
        return "" if kind == "arc" else kind

    def _take_steps(self, start: int, end: int, leads_to: str) -> int:
        """Deals with the legs between two positions that lead to neither. Gives where their words end."""
        taken = start
        if (trailing := trailing_kinds(self.text[start:end])) and len(self.points) > self.part_start + 1:
            last = self.points.pop()
            self._add(replace(last, line=self._leg_type(trailing[0], last.row)))
            taken += trailing[1]
        for step in steps(self.text, start, end):
            row = self.row(step.end - 1)
            if target := self._target(step, leads_to):
                line = self._leg_type(next(iter(leg_kinds(step.text)), self.table_line), row)
                closes = target is self.points[self.part_start]
                self._add(replace(target, part=self.part, row=row, line=line))
                if closes:
                    self._new_part()
                taken = step.end
            elif step.is_onward and not step.leads_on(leads_to):
                cause = f"{quoted(step.text)} leads to no position; give the coordinates of the leg's end"
                self.table.problems.append(Problem(self.row(step.start), "", cause))
        return taken

    def _target(self, step: Step, leads_to: str) -> _Point | None:
        """The earlier point that a leg returns to."""
        count, name = len(self.points) - self.part_start, step.destination
        if not count:
            return None
        first = self.points[self.part_start]
        if CLOSES.search(step.text):
            return first if count > 1 and not (leads_to == "position" and step.restates_start) else None
        if name in ("", self.points[-1].id) or (leads_to and step.introduces_table):
            return None
        if leads_to == "position" and step.leads_on(leads_to):
            return None
        return first if name == first.id else self.by_name.get(name)

    def _note_headings(self, above: str, in_table: bool) -> None:
        """Such as "Latitude (N)  Longitude (W)", which holds until the next heading."""
        words = words_of(above)
        order = [AXIS_WORDS[word] for word in words if word in AXIS_WORDS][-2:]
        if (order or "koordinat" in words) and ((letters := hemispheres_named(above)) or in_table):
            self.letters = letters
        if len(set(order)) == 2 or (in_table and (order or "koordinat" in words)):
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
            line = self.lines[row - 1]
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
        for row, line in enumerate(self.lines, start=1):
            take_labelled_datums(table, row, line)
        table.mentioned += [(self.row(naming.start), naming.crs) for naming in datums_named(self.text)]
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


def _own_datum(trail: str, *, ends_sentence: bool) -> str:
    """The datum that is named straight after a position."""
    named = datums_named(trail.lstrip(" (|,")[:100])
    belongs = named and named[0].start == 0 and (not ends_sentence or trail.lstrip().startswith("("))
    return named[0].text if belongs else ""


def _is_aside(clause: str, after: str) -> bool:
    """Such as the datum's origin, given before the description starts."""
    return bool(BEGINS.search(CLOSES.sub("", after))) and not (
        BEGINS.search(clause) or re.search(r"(?i)\b(point|punt|line)", clause)
    )


def _doubt(pair: Pair, lead: str, has_heading: bool) -> str:
    """Why a position cannot be trusted, if it cannot."""
    if not pair.order_is_clear and not has_heading:
        return f"nothing says whether {quoted(pair.first.text)} is the latitude or the longitude"
    # A number just before the degrees is the point's name, or else a piece of the degrees: "1 7°49′".
    number = re.search(r"(?<!\S)[0-9]{1,3} \Z", lead)
    rest = lead[: number.start()] if number else ""
    glued = re.search(r"\w\Z", lead) and pair.first.text[0].isdigit()
    if glued or (re.search(r"\w", rest) and not re.search(rf"{POINT}\Z", rest)):
        return f"{quoted(lead[-30:] + pair.first.text)} could have a damaged name or damaged degrees"
    return ""


def _row_name(lead: str, trail: str) -> tuple[str, str]:
    """The first cell of a row, and all its other words."""
    cells = [cell for cell in (each.strip(" *•.:,;-–") for each in re.split(r"[|\t,;]|\s{2,}", lead)) if cell]
    name = re.sub(rf"^{POINT}|^\((\w+)\)$|\.? (?i:lat)$", r"\1", cells[0]) if cells else ""
    return name, " ".join([*cells[1:], *trail.replace("|", " ").strip(" ,;.").split()])


def _size(text: str) -> float | None:
    try:
        return read_angle(text).size
    except UnreadableError:
        return None
