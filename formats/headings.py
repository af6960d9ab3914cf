"""Which column is which."""

import re
from collections.abc import Sequence
from typing import TypeAlias

from ..geodesy import InputError, Severity
from ..geodesy.wording import first_few
from .options import ReadingOptions
from .table import Table, quoted, text_of
from .words import AXIS_OF, AXIS_WORDS, HEMISPHERES, Axis, by_word, fold, words_of

Roles: TypeAlias = dict[str, list[int]]
"""The columns of each role. Only a coordinate has several: degrees, minutes, seconds, hemisphere."""

# Headings without their spaces. Where a table has several of one role, the earliest here wins.
_NAMES = {
    "id": "id pointid pointidentifier identifier point pointno pointnumber pointname pt ptid pid punt punkt "
    "punto ponto no nr n° number num nummer numero vertex station corner turningpoint tp "
    "label name nom naam navn nombre",
    "party": "party parties state country nation province partie etat pays estado pais staat land",
    "part": "part partid partno",
    "line": "line linetype linetopoint typeofline legtype linefromprevious ligne typedeligne",
    "line_to_next": "linetonext linetonextpoint linetypetonext",
    "datum": "datum crs geodeticdatum horizontaldatum srs epsg",
    "accuracy": "accuracym accuracy",
    "azimuth": "azimuth azimuthdeg bearing",
    "length": "length lengthm lengthkm lengthnmi distance distancem distancekm distancenmi",
    "easting": "easting eastings eastingm rechtswert",
    "northing": "northing northings northingm hochwert",
    "x": "x xm xcoord xcoordinate coordx pointx",
    "y": "y ym ycoord ycoordinate coordy pointy",
    "position": "position coordinates coordinate coords coordonnees coordenadas koordinaten",
    "wkt": "wkt geometry geom thegeom wktgeom",
}
_ROLE_OF = by_word(_NAMES)
_RANK = {name: rank for rank, name in enumerate(_ROLE_OF)}
ROLES = ("lat", "lon", *_NAMES)
COORDINATE_ROLES = [("lat", "lon"), ("easting", "northing"), ("x", "y"), ("position",), ("wkt",)]
_ATTRIBUTE_ROLES = ("id", "party", "part", "line", "line_to_next", "datum", "accuracy")
_SHAPEFILE_NAME_LENGTH = 10

_PIECES = ("degrees", "minutes", "seconds", "hemisphere")
_PIECE_OF = by_word(
    {
        "degrees": "d deg degs degree degrees degres gr grad graden grados °",
        "minutes": "m min mins minute minutes minuten minutos ' ′ ’",
        "seconds": "s sec secs second seconds secondes seconden sek sekund sekunden seg segundos \" ″ ” ''",
        "hemisphere": "h hem hemi hemisphere dir direction ns ew we eo ref sign",
    }
)
_LETTER_COLUMNS = {"ns": "lat", "ew": "lon", "we": "lon", "eo": "lon"}
_MEASURES = {"error", "err", "sigma", "diff", "difference", "shift", "delta", "accuracy", "step", "correct"}


def role_of(heading: str) -> str | None:
    words = words_of(heading)
    if words and len(words) <= 10:
        if role := _ROLE_OF.get(_squeezed(heading)) or _LETTER_COLUMNS.get(_squeezed(heading)):
            return role
        axes = {AXIS_WORDS[word] for word in _axis_words(words)}
        if axes and not _MEASURES.intersection(words):
            return axes.pop() if len(axes) == 1 else "position"
        if words[0] in ("easting", "northing", "x", "y") and words[1:2] not in (["y"], ["x"]):
            return words[0]
        if _is_compass_heading(words):
            return AXIS_OF[HEMISPHERES[words[0]]]
        if len(roles := _roles_before_cutting(heading)) == 1:
            return roles.pop()
    return "id" if heading.strip() == "#" else None


def _roles_before_cutting(heading: str) -> set[str]:
    """What a heading may have named, if a Shapefile has cut it short, as in line_to_po."""
    if len(heading) != _SHAPEFILE_NAME_LENGTH or " " in heading:
        return set()
    start = _squeezed(heading)
    # Not "horizontal", which is a word of its own.
    if len(start) < 7 or (heading.isalpha() and not start.startswith(("line", "typeof"))):
        return set()
    return {role for name, role in _ROLE_OF.items() if name.startswith(start) and role in _ATTRIBUTE_ROLES}


def _squeezed(heading: str) -> str:
    return "n°" if heading.strip().lower() in ("n°", "nº") else "".join(words_of(heading))


def _axis_words(words: list[str]) -> list[str]:
    """Also finds the lat of LATDEG or declat, but not the long of "long name"."""
    stems = [
        re.sub(r"^(dec|dd)(?=la|lo)|(?<=lat|lon|ong)(d|m|s|dd|dms|deg|min|sec|hem)$", "", w) for w in words
    ]
    return [] if words == ["long", "name"] else [stem for stem in stems if stem in AXIS_WORDS]


def _is_compass_heading(words: list[str]) -> bool:
    """Such as "North" or "Øst-koordinat"."""
    rest = {"koordinat", "coordinate", "coord", "m", *(w for w, p in _PIECE_OF.items() if p == "degrees")}
    return words[0] in HEMISPHERES and words[0] not in ("z", "v", "s") and rest.issuperset(words[1:])


def piece_of(heading: str) -> str | None:
    """Which piece of an angle a heading names, if just one."""
    if bare := _PIECE_OF.get(_squeezed(heading) or heading.strip()):
        return bare
    words = [re.sub(r"^(lat|long?)(?=d$|m$|s$|deg|min|sec|hem)", "", word) for word in words_of(heading)]
    pieces = {_PIECE_OF[word] for word in words + re.findall(r"''|\W", heading) if word in _PIECE_OF}
    if {"n", "s"} <= set(words) or {"e", "w"} <= set(words):
        return "hemisphere"
    return pieces.pop() if len(pieces) == 1 else None


def heading_letter(heading: str, axis: Axis) -> str:
    """The hemisphere that the heading of a coordinate states, if just one."""
    words = words_of(re.sub(r"(?i)(north|south)[ _]?america", "", heading))  # A datum's name
    if {"positive", "negative"}.intersection(words) and not re.search(
        r"(?i)(west|south)\W+positive", heading
    ):
        return ""
    if "m" in words:  # "Lat (d m s)"
        words = [word for word in words if word != "s"]
    letters = {HEMISPHERES[word] for word in words if word in HEMISPHERES}
    letters = {letter for letter in letters if AXIS_OF[letter] == axis}
    return letters.pop() if len(letters) == 1 else ""


def is_subheading(cell: str) -> bool:
    """Whether a cell can only be the second row of a heading, such as "min" or "(° N)"."""
    units = {"decimal", "dd", "dms", "mm", "ss", "metres", "meters", "km", *_PIECE_OF, *HEMISPHERES}
    return units.issuperset(words_of(cell)) and bool(re.search(r"[^\s:=|+-]", cell))


def has_coordinates(roles: Roles) -> bool:
    return any(all(role in roles for role in needed) for needed in COORDINATE_ROLES)


def chosen_columns(options: ReadingOptions) -> dict[str, str]:
    """The `columns` option as a mapping. "id,lat,lon" names the columns in order."""
    given = options.get("columns") or {}
    if isinstance(given, str):
        items = enumerate((item.partition("=") for item in given.split(",")), start=1)
        given = {role.strip(): column if equals else place for place, (role, equals, column) in items if role}
    for role in given:
        if role not in ROLES:
            raise InputError(f"--columns: {role!r} is not one of {', '.join(ROLES)}")
    return {role: str(column).strip() for role, column in given.items()}


def _chosen_roles(headings: Sequence[str], options: ReadingOptions) -> Roles:
    """A heading that this table lacks is passed over, as one option serves all of a command's files."""
    lowered = [heading.strip().casefold() for heading in headings]
    roles: Roles = {}
    for role, column in chosen_columns(options).items():
        wanted = [column] if column.casefold() in lowered else column.split("+")
        places = [
            lowered.index(each.casefold()) if each.casefold() in lowered else int(each) - 1
            for each in wanted
            if each and (each.casefold() in lowered or (each.isdecimal() and 0 < int(each) <= len(headings)))
        ]
        if not column or len(places) == len(wanted):
            roles[role] = places
    return roles


def candidate_roles(headings: Sequence[str], options: ReadingOptions) -> Roles:
    """Every column that could play each role."""
    chosen = _chosen_roles(headings, options)
    taken = {place for places in chosen.values() for place in places}
    found: Roles = {}
    previous = None
    for place, heading in enumerate(headings):
        role = role_of(heading)
        bare_piece = (_squeezed(heading) or heading.strip()) in _PIECE_OF
        if previous in ("lat", "lon") and not role and (bare_piece or not heading.strip()):
            role = previous
        previous = role
        if role and role not in chosen and place not in taken:
            found.setdefault(role, []).append(place)
    return found | {role: places for role, places in chosen.items() if places}


def assign_roles(table: Table, options: ReadingOptions) -> Roles:
    """The column or columns of each role."""
    if table.fixed_roles is not None:
        return table.fixed_roles
    roles = _decided(table, candidate_roles(table.headings, options), options)
    if not has_coordinates(roles):
        columns = first_few([quoted(heading) for heading in table.headings])
        raise InputError(
            f"{table.name}: no latitude and longitude among the columns {columns}; "
            "head them lat and lon, or give --columns lat=HEADING,lon=HEADING"
        )
    if set(roles.get("lat", [])) & set(roles.get("lon", [])):
        raise InputError(f"{table.name}: --columns gives one column for both lat and lon")
    used = {place for places in roles.values() for place in places}
    for place, heading in enumerate(table.headings):
        if (
            place not in used
            and "hemi" in heading.lower()
            and "lat" in roles
            and not options.get("hemisphere")
        ):
            raise InputError(
                f"{table.name}: the column {quoted(heading)} does not follow a coordinate; "
                "give --columns lat=HEADING+HEADING,lon=HEADING+HEADING, or --hemisphere"
            )
    return roles


def attribute_roles(attributes: Table, options: ReadingOptions) -> Roles:
    """The roles of a layer's attributes, none of which is a coordinate."""
    roles = candidate_roles(attributes.headings, options)
    return _decided(attributes, {role: roles[role] for role in _ATTRIBUTE_ROLES if role in roles}, options)


def note_missing_columns(table: Table, options: ReadingOptions) -> None:
    found = _chosen_roles(table.headings, options)
    for role, column in chosen_columns(options).items():
        if role not in found and (role in _ATTRIBUTE_ROLES or not table.is_geometry):
            table.remark(
                "column-missing", None, f"has no column {quoted(column)} for {role}", Severity.WARNING
            )


def _decided(table: Table, roles: Roles, options: ReadingOptions) -> Roles:
    chosen = _chosen_roles(table.headings, options)
    for heading in (table.headings[place] for place in roles.get("line", []) if "line" not in chosen):
        if heading.endswith("_") and len(_roles_before_cutting(heading)) > 1:
            raise InputError(
                f"{table.name}: the heading {quoted(heading)} is cut short, and may be for the leg before or "
                f"after each point; give --columns line={heading} or --columns line_to_next={heading}"
            )
    for axis, other in (("lat", "lon"), ("lon", "lat")):
        places = roles.get(axis, []) if axis not in chosen else []
        while len(places) > max(1, len(roles.get(other, []))) and _is_bystander(table, places[-1]):
            places.pop()
    return {
        role: places
        if len(places) == 1 or role in chosen
        else _choose(table.name, role, places, table.headings)
        for role, places in roles.items()
    }


def _is_bystander(table: Table, place: int) -> bool:
    """Such as the height in "lat, lon, h", which only happens to follow a coordinate."""
    has_letters = any(fold(text_of(cell)) in HEMISPHERES for cell in table.columns[place][:1000])
    return (
        _squeezed(table.headings[place]) in ("", "h", "d", "m", "dir", "direction", "ref") and not has_letters
    )


def _choose(name: str, role: str, places: list[int], headings: Sequence[str]) -> list[int]:
    if role in ("lat", "lon"):
        pieces = [piece_of(headings[place]) for place in places]
        if not any(headings[place].strip() for place in places[1:]):
            return places
        order = [_PIECES.index(piece or "degrees") for piece in pieces]
        if len(set(order)) == len(order) and 0 in order and (1 in order or 2 not in order):
            return [place for _, place in sorted(zip(order, places, strict=True))]
        letters = [place for place, piece in zip(places, pieces, strict=True) if piece == "hemisphere"]
        named = [place for place in places if place not in letters and _axis_words(words_of(headings[place]))]
        best = [place for place in named if headings[place].strip().lower() == role] or named
        if len(best) == 1 and all(role_of(headings[place]) for place in places):
            return best + letters
        best = []
    else:
        ranks = [_RANK.get(_squeezed(headings[place]), len(_RANK)) for place in places]
        best = [place for place, rank in zip(places, ranks, strict=True) if rank == min(ranks)]
    if len(best) != 1:
        rivals = first_few([f"{quoted(headings[place])} (column {place + 1})" for place in places])
        raise InputError(f"{name}: {role} could be any of {rivals}; choose with --columns {role}=HEADING")
    return best
