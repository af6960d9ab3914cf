"""The columns that describe legs: their type, or their azimuth and length."""

import re

import numpy as np

from ..geodesy import InputError, LineType, Severity, lines
from ..geodesy.arrays import Flags, Floats, Texts
from ..geodesy.units import METRES_PER_UNIT, parse_length
from .angles import read_angle
from .headings import Roles
from .options import ReadingOptions
from .spelling import UnreadableError
from .systems import System, cached_datum
from .table import Table, constant, quoted, spans, text_of, texts
from .words import GREAT_CIRCLE, LOW_WATER, line_kinds, words_of

_FILLERS = {"line", "lines", "arc", "arcs", "of", "a", "the", "latitude", "longitude", "ligne", "de", "linea"}
_ROWS_SAMPLED = 1000
_NO_TYPE = {"", "straight", "start", "none", "unstated", "droite", "recta"}


def read_line_types(table: Table, roles: Roles, chains: list[Texts]) -> Texts:
    """The type of the leg that ends at each row. `chains` are the columns that tell lines apart."""
    if not {"line", "line_to_next"} & roles.keys():
        _warn_of_unread_types(table, roles)
    own = _types(table, roles["line"][0]) if "line" in roles else constant("", len(table))
    if "line_to_next" not in roles:
        return own
    place = roles["line_to_next"][0]
    onward, result = _types(table, place), own.copy()
    members: dict[tuple[str, ...], list[int]] = {}
    for index, key in enumerate(zip(*chains, strict=True)):
        members.setdefault(key, []).append(index)
    for rows in members.values():
        # What the last row names can only be the leg back to the first.
        for start, end in zip(rows, rows[1:] + rows[:1], strict=True):
            if onward[start] and own[end] and onward[start] != own[end]:
                table.reject(
                    start, table.headings[place], f"says {onward[start]}; the next row says {own[end]}"
                )
            result[end] = onward[start] or own[end]
    return result


def _warn_of_unread_types(table: Table, roles: Roles) -> None:
    """A column of line types under a heading that is not known would be carried along in silence."""
    for place in sorted(set(range(len(table.columns))).difference(*roles.values())):
        if table.columns[place].dtype.kind in "fiu":
            continue
        cells = {text_of(cell) for cell in table.columns[place][:_ROWS_SAMPLED]}
        kinds = set(map(_kind, cells)) if len(cells) < 10 else set()
        if "?" not in kinds and kinds & {LineType.GEODESIC, LineType.LOXODROME, LineType.PARALLEL}:
            text = (
                f"the column {quoted(table.headings[place])} seems to hold line types, but is not read; "
                "give --columns line=HEADING or --columns line_to_next=HEADING"
            )
            table.remark("column-ignored", None, text, Severity.WARNING)


def _types(table: Table, place: int) -> Texts:
    cells = texts(table.columns[place])
    kinds = {words: _kind(words) for words in set(cells.tolist())}
    meanings = np.array([kinds[words] for words in cells.tolist()], object)
    for index in np.flatnonzero(meanings == "?"):
        cause = f"{quoted(cells[index])} is not a line type ({', '.join(LineType)})"
        table.reject(index, table.headings[place], cause)
    if (great := meanings == GREAT_CIRCLE).any():
        meanings[great] = LineType.GEODESIC.value
        table.remark(
            "great-circle", None, f"great circles are read as geodesics (rows {spans(table.rows[great])})"
        )
    if (shore := meanings == LOW_WATER).any():
        meanings[shore] = ""
        text = f"the low-water line is not given, so only its ends are used (rows {spans(table.rows[shore])})"
        table.remark("low-water-line", None, text, Severity.WARNING)
    return meanings


def _kind(text: str) -> str:
    """A kind of line, "" for none, or "?"."""
    words = [word for word in words_of(text) if word not in _FILLERS]
    kinds = set(line_kinds(f"{text} line"))
    if len(kinds) == 1 and len(words) <= 3 and not {"not", "non", "no"}.intersection(words):
        return kinds.pop()
    return "" if " ".join(words) in _NO_TYPE and (words or not words_of(text)) else "?"


def shot_rows(table: Table, roles: Roles, coordinates: list[int]) -> Flags:
    """The rows that have an azimuth or a length in place of coordinates."""
    if "azimuth" not in roles or "length" not in roles:
        return np.zeros(len(table), bool)
    filled = [texts(table.columns[place]) != "" for place in roles["azimuth"] + roles["length"] + coordinates]
    return np.asarray((filled[0] | filled[1]) & ~np.any(filled[2:], axis=0))


def shoot_legs(
    table: Table,
    roles: Roles,
    options: ReadingOptions,
    *,
    shot: Flags,
    position: tuple[Floats, Floats],
    types: Texts,
    chains: list[Texts],
    systems: list[System],
) -> None:
    """Fills in the `position` of each `shot` row, from the row before."""
    lat, lon = position
    lost = {problem.row for problem in table.problems if problem.index is None}
    for index in np.flatnonzero(shot).tolist():
        before = slice(index - 1, index)
        crs = next((crs for crs, members in systems if members[index] and members[index - 1]), None)
        try:
            joined = index and all(column[index] == column[index - 1] for column in chains)
            if (
                not joined
                or crs is None
                or lost.intersection(range(table.rows[index - 1], table.rows[index]))
            ):
                raise InputError("a leg needs a row before it, in the same line and on the same datum")
            if np.isnan(lat[before] + lon[before]).any():
                raise InputError("the leg starts from a row that has no position")
            azimuth = _azimuth(text_of(table.columns[roles["azimuth"][0]][index]))
            length = read_length(table, roles["length"][0], index, at_sea=True)
            rhumb = LineType(types[index] or LineType.named(options.get("line")) or "geodesic").is_rhumb
            leg = np.array([azimuth]), np.array([length]), np.array([rhumb])
            ellipsoid = cached_datum(crs).ellipsoid
            end = lines.direct(ellipsoid, lat[before], lon[before], *leg)
            back = lines.inverse(ellipsoid, lat[before], lon[before], end.lat, end.lon, leg[2])
            if not abs(back.length[0] - length) < 1e-3:
                raise InputError("the leg passes a pole or goes more than halfway round; divide it")
            lat[index], lon[index] = end.lat[0], end.lon[0]
        except (InputError, ValueError) as error:
            table.reject(index, "", str(error))


def _azimuth(text: str) -> float:
    try:
        angle = read_angle(text)
        if angle.side not in ("", "+", "-") or angle.impossible or angle.size > 360:
            raise UnreadableError("is not an angle of at most 360°, clockwise from north")
    except UnreadableError as error:
        raise InputError(f"the azimuth {quoted(text)} {error}") from None
    return -angle.size if angle.side == "-" else angle.size


def read_length(table: Table, place: int, index: int, *, at_sea: bool = False, unit: str = "") -> float:
    """Metres from a cell. A bare number has the unit that ends its heading, or else `unit`."""
    heading, text = table.headings[place], text_of(table.columns[place][index])
    last_word = re.split(r"[\W_]+", heading.strip(" )]"))[-1]
    # The M of LENGTH_M or "Length M" may be an m in capitals, and no accuracy is in nautical miles.
    capitalised = not at_sea or heading.isupper() or (heading.istitle() and heading.endswith("M"))
    if last_word in METRES_PER_UNIT and not (last_word == "M" and capitalised):
        unit = last_word
    if not re.match(r"[1-9][0-9]{0,2},[0-9]{3}(?![0-9])", text):  # 1,852 stays unreadable
        text = text.replace(",", ".")
    return parse_length(text + unit if text[-1:].isdigit() else text, heading, at_sea=at_sea)


def read_accuracies(table: Table, roles: Roles) -> Floats:
    if "accuracy" not in roles:
        return constant(np.nan, len(table))
    place = roles["accuracy"][0]
    cells, known = texts(table.columns[place]), {"": np.nan}
    for index, cell in enumerate(cells.tolist()):
        try:
            if cell not in known:
                known[cell] = read_length(table, place, index, unit="m")
        except InputError as error:
            table.reject(index, "", str(error))
    return np.array([known.get(cell, np.nan) for cell in cells.tolist()])
